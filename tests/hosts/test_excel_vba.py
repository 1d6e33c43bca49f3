"""The add-in's VBA at work: from a wrapper, through xlwings' server, to the library and back."""

import sys
from datetime import datetime, timedelta

import pytest
from pyopenvba.interpreter import MISSING, VBAErrorValue

from tests.hosts.examples import every_function, like, rows, with_cell
from tests.hosts.simulated_excel import PythonServer, from_vba, load, to_vba
from xlframe.functions import frame
from xlframe.functions.frame_arguments import PORTAL
from xlframe.hosts.excel import addin

NODES, MEMBERS, LOADS = PORTAL
VALUE_ERROR, NOT_AVAILABLE = VBAErrorValue(2015), VBAErrorValue(2042)


def without_python(xlam):
    return load(xlam, "xlwings", "XlframeFunctions", "XlframeCalls")


@pytest.fixture(scope="module")
def excel(xlam, xlwings):
    excel = without_python(xlam)
    excel.server = PythonServer(xlwings)
    excel.run("Serve", excel.server)
    return excel


def on_a_sheet(excel, cells):
    """A Range on a new sheet that holds these cells."""
    cells = [[None if cell == "" else cell for cell in row] for row in rows(cells)]
    sheet = excel.workbook.vba_get("Worksheets").vba_get("Add")
    for r, row in enumerate(cells, 1):
        for c, cell in enumerate(row, 1):
            if cell is not None:
                typed = f"'{cell}" if isinstance(cell, str) else cell
                sheet.vba_get("Cells", [r, c]).vba_set("Value", typed)
    return sheet.vba_get("Cells", [1, 1]).vba_get("Resize", [len(cells), len(cells[0])])


def call(excel, name, *arguments):
    given = [on_a_sheet(excel, a) if isinstance(a, list) else a for a in arguments]
    return excel.interpreter.run(name, [MISSING if a is None else a for a in given])


@every_function
def test_wrapper_gives_the_library_result(function, excel):
    result = call(excel, function.name, *function.example)
    assert rows(from_vba(result)) == like(function.call(*function.example))


def test_bad_input_is_a_true_error_whose_cause_can_be_read(excel):
    loads = with_cell(LOADS, 1, 4, VBAErrorValue(2023))
    assert call(excel, "XF_END_MOMENTS", NODES, MEMBERS, loads) == VALUE_ERROR
    cause = call(excel, "XF_WHY", "XF_END_MOMENTS", NODES, MEMBERS, loads)
    assert cause.startswith('loads, row 2, "value": the cell holds the error #REF!')


def test_one_function_takes_the_result_of_another(excel):
    moments = call(excel, "XF_END_MOMENTS", *PORTAL)
    expected = [*frame.XF_END_MOMENTS(*PORTAL), [""] * 3]
    assert rows(from_vba(call(excel, "XF_FIT", moments, 5, 3))) == like(expected)
    assert from_vba(call(excel, "XF_FIT", to_vba([1, 2]), 2, 2)) == ((1, 2), ("", ""))
    assert call(excel, "XF_FIT", VALUE_ERROR, 2, 2) == VALUE_ERROR


def test_range_in_several_pieces_is_refused_not_cut_short(excel):
    pieces = excel.application.vba_get("Range", ["A1:B2,A4:B5"])
    assert call(excel, "XF_FIT", pieces, 9, 9) == VALUE_ERROR
    assert "several pieces" in call(excel, "XF_WHY", "XF_FIT", pieces, 9, 9)


def test_whole_columns_are_passed_only_as_far_as_they_are_used(excel):
    columns = on_a_sheet(excel, LOADS).vba_get("EntireColumn")
    result = call(excel, "XF_REACTIONS", NODES, MEMBERS, columns)
    assert len(excel.server.given[2]) == len(LOADS)
    assert rows(from_vba(result)) == like(frame.XF_REACTIONS(*PORTAL))


def test_python_that_will_not_start_freezes_nothing_and_is_tried_again_only_when_asked(
    xlam, xlwings
):
    excel, now = without_python(xlam), datetime(2026, 1, 1, 9)
    excel.freeze_clock(now)
    assert call(excel, "XF_FIT", 7, 1, 1) == NOT_AVAILABLE
    excel.freeze_clock(now + timedelta(hours=1))
    assert call(excel, "XF_WHY", "XF_FIT").endswith("Restart Python. Python process exited.")
    assert (excel.evaluate("Starts"), excel.evaluate("SecondsFrozen")) == (1, 0)

    excel.run("Serve", PythonServer(xlwings))
    excel.run("XlframeTryAgain", False)
    assert call(excel, "XF_FIT", 7, 1, 1) == 7


def test_broken_installation_is_not_taken_for_bad_input(excel, xlwings, monkeypatch):
    monkeypatch.setattr(xlwings.udfs, "udf_modules", {})
    monkeypatch.setitem(sys.modules, "xlframe.udfs", None)
    assert call(excel, "XF_FIT", 7, 1, 1) == NOT_AVAILABLE
    assert call(excel, "XF_WHY", "XF_FIT", 7, 1, 1) == (
        "Python failed. Run: xlframe doctor. "
        "ModuleNotFoundError: import of xlframe.udfs halted; None in sys.modules"
    )


def test_command_that_starts_python(xlwings, tmp_path, monkeypatch):
    python = r"C:\Users\Zoë Smith\venv\Scripts\python.exe"
    monkeypatch.setattr(sys, "executable", python)
    monkeypatch.setattr(addin, "import_path", lambda: "")  # as when installed by pip
    (tmp_path / "xlframe.xlam").write_bytes(addin.build())
    command = load(tmp_path / "xlframe.xlam", "xlwings").run("XLPyCommand")
    assert command.startswith(f'cmd.exe  /C ""{python}" -B -E -P -c "import sys')
    assert command.endswith("xlwings.serve('$(CLSID)')\"\"")

    usual = list(sys.path)
    monkeypatch.setattr(sys, "path", [])
    xlwings.utils.prepare_sys_path(command.split('\\"')[1])
    assert "" not in sys.path and set(sys.path) <= set(usual)
