"""The ribbon's VBA on the model of Excel, talking to Python through xlwings' own server."""

from functools import cached_property
from pathlib import Path

import openpyxl
import pytest
from pyopenvba.apps.excel import Application, Workbook
from pyopenvba.apps.excel._model import Workbooks
from pyopenvba.interpreter import VBARuntimeError, method, setter

from tests.hosts.simulated_excel import PythonServer, Thing, extend, load
from tests.support.workbooks import cached, named_cells, named_values
from xlframe.hosts.excel import addin
from xlframe.hosts.menu import work
from xlframe.programs import libreoffice

RELEASED = Path(__file__).parents[1] / "data" / "format_1" / "rezaiee_example_1.xlsx"
MODULES = ("xlwings", "XlframeCalls", "XlframeHelp", "XlframeLinks", "XlframeMenu")


class Desk:
    """Excel with job.xlsx open. The model cannot hold a whole calc sheet, so `edited` stands for
    the workbook as it is on the screen, and other workbooks are only noted as they are opened."""

    def __init__(self, xlam, folder, monkeypatch):
        self.job = folder / "job.xlsx"
        blank = openpyxl.Workbook()
        blank.active.title = "Input"
        blank.save(self.job)
        self.excel = load(xlam, *MODULES, book=self.job)
        self.typed, self.asked, self.done, self.status = [], [], [], []

        def InputBox(_, Prompt, Title, Default, Type):
            self.asked.append((Prompt, Default))
            return self.typed.pop(0)

        def GetSaveAsFilename(_, suggested, kinds):
            return self.typed.pop(0) if self.typed else suggested

        def Open(books, path):
            self.done.append(("open", Path(path).name, Path(path).exists()))
            return add(books)

        def ExportAsFixedFormat(_, Type, Filename, OpenAfterPublish):
            self.done.append(("export", Path(Filename).name, OpenAfterPublish))

        add = Workbooks._vba_members["add"].getter
        extend(monkeypatch, Workbooks, method(Open), method(lambda s, p: Open(s, p), name="Add"))
        extend(
            monkeypatch,
            Application,
            method(InputBox),
            method(GetSaveAsFilename),
            method(lambda _: self.done.append("calculate"), name="CalculateFull"),
            setter("StatusBar")(lambda _, text: self.status.append(text)),
        )
        copy = method(lambda _, path: self.edited.save(path), name="SaveCopyAs")
        extend(monkeypatch, Workbook, copy, method(ExportAsFixedFormat))

    @cached_property
    def edited(self):
        return openpyxl.load_workbook(RELEASED)

    def click(self, command):
        """Gives the messages that were shown."""
        before = len(self.excel.dialogs)
        self.excel.run("XlframeButton", Thing(Tag=command))
        assert self.status[-1] is False
        return [text for _, text, *_ in self.excel.dialogs[before:]]


@pytest.fixture
def desk(xlam, xlwings, tmp_path, monkeypatch, fuller_excel):
    desk = Desk(xlam, tmp_path, monkeypatch)
    desk.excel.run("Serve", PythonServer(xlwings))
    return desk


def test_pdf_is_printed_by_excel_from_the_workbook_as_it_stands(desk, monkeypatch):
    monkeypatch.setattr(libreoffice, "program_folder", lambda: None)
    named_cells(desk.edited, "project")[0][0].value = "Unsaved Hall"
    assert desk.click("pdf") == []
    assert desk.done == [("open", "job_report.xlsx", True), ("export", "job_report.pdf", True)]
    assert desk.excel.evaluate("Workbooks.Count") == 1
    assert "Unsaved Hall" in cached(desk.job.with_name("job_report.xlsx")).values()
    assert "xlframe: Solving... 20%" in desk.status


def test_report_with_a_doubt_is_opened_and_the_doubt_is_shown(desk):
    desk.edited = openpyxl.load_workbook(RELEASED.with_name("unbraced_frame.xlsx"))
    (said,) = desk.click("report")
    assert said.startswith("OK, but approximate: the cantilever method")
    assert desk.done == [("open", "job_report.xlsx", True)]


def test_new_asks_each_size_and_will_not_replace_a_file(desk):
    kept = desk.job.read_bytes()
    desk.typed = ["1", "10", "4", "", str(desk.job), str(desk.job.with_name("shed"))]
    (said,) = desk.click("new.gable")
    assert "job.xlsx exists" in said and desk.job.read_bytes() == kept
    assert desk.asked[:2] == [("Number of spans", "2"), ("Length of each span (m)", "18")]
    assert desk.done == [("open", "shed.xlsx", True)]
    assert ["B", 10, 4, None] in named_values(desk.job.with_name("shed.xlsx"), "nodes")


@pytest.mark.parametrize("typed", [["1", False], ["1", "10", "4", "", False]])
def test_cancel_ends_a_command_in_silence(typed, desk):
    desk.typed = typed
    assert desk.click("new.gable") == desk.done == []
    assert [path.name for path in desk.job.parent.iterdir()] == ["job.xlsx"]


def test_each_kind_of_failure_is_a_plain_message(desk, monkeypatch):
    named_cells(desk.edited, "loads")[1][5].value = "heavy"
    (said,) = desk.click("report")
    assert said.startswith("loads, row") and '"heavy" is not a number' in said

    monkeypatch.setattr(work, "open_job", lambda *_: 1 / 0)
    assert "fault in xlframe" in desk.click("report")[0]

    def refuse(self, path):
        raise VBARuntimeError(1004, "The disk is full.")

    extend(monkeypatch, Workbook, method(refuse, name="SaveCopyAs"))
    assert desk.click("resize") == ["Excel could not finish that: The disk is full."]

    desk.excel.evaluate("ActiveWorkbook.Close(False)")
    assert desk.click("explain") == ["Open a calc sheet, and enable editing, first."]


def test_restart_ends_python_and_works_after_a_failed_start(
    xlam, xlwings, tmp_path, monkeypatch, fuller_excel
):
    desk = Desk(xlam, tmp_path, monkeypatch)
    assert desk.click("help")[0].startswith("Python could not be started")
    desk.excel.run("Serve", PythonServer(xlwings))
    assert desk.click("restart")[0].startswith("Python has been restarted")
    assert (desk.excel.evaluate("Kills"), desk.done) == (1, ["calculate"])


def test_check_tells_a_stale_add_in(desk, monkeypatch):
    monkeypatch.setattr(work, "selftest_bytes", bytes)
    assert "up to date" in desk.click("check")[0]
    assert desk.done == [("open", "Self-test.xlsx", True)]
    monkeypatch.setattr(addin.ribbon, "xml", lambda: "a later ribbon")
    assert "another version of xlframe or xlwings" in desk.click("check")[0]
