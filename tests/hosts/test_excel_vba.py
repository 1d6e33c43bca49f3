"""The add-in's VBA at work: from a wrapper, through xlwings' server, to the library and back."""

import sys
from datetime import datetime, timedelta

import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula
from pyopenvba.apps.excel import Application, Workbook
from pyopenvba.interpreter import MISSING, VBAErrorValue, VBARuntimeError, method

from tests.hosts.examples import every_function, like, rows, with_cell
from tests.hosts.simulated_excel import STARTER, PythonServer, from_vba, load, to_vba
from xlframe.functions import frame
from xlframe.functions.frame_arguments import PORTAL
from xlframe.functions.registry import functions
from xlframe.hosts.excel import addin

NODES, MEMBERS, LOADS = PORTAL
VALUE_ERROR, NOT_AVAILABLE = VBAErrorValue(2015), VBAErrorValue(2042)


def without_python(xlam):
    excel = load(xlam, "XlframeFunctions", "XlframeCalls")
    excel.add_module(STARTER, name="Starter")
    return excel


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


def test_python_that_will_not_start_is_explained_and_tried_again_later(xlam, xlwings):
    excel, now = without_python(xlam), datetime(2026, 1, 1, 9)
    excel.freeze_clock(now)
    assert call(excel, "XF_FIT", 7, 1, 1) == NOT_AVAILABLE
    assert "xlframe doctor. Python process exited" in call(excel, "XF_WHY", "XF_FIT")
    assert excel.evaluate("Starts") == 1

    excel.run("Serve", PythonServer(xlwings))
    excel.freeze_clock(now + timedelta(minutes=1))
    assert call(excel, "XF_FIT", 7, 1, 1) == 7


def test_command_that_starts_python(xlwings, tmp_path, monkeypatch):
    python = r"C:\Users\Zoë Smith\venv\Scripts\python.exe"
    monkeypatch.setattr(sys, "executable", python)
    monkeypatch.setattr(addin, "import_path", lambda: "")  # as when installed by pip
    (tmp_path / "xlframe.xlam").write_bytes(addin.build())
    command = load(tmp_path / "xlframe.xlam", "xlwings").run("XLPyCommand")
    assert command.startswith(f'cmd.exe  /K ""{python}" -B -E -P -c "import sys')
    assert command.endswith("xlwings.serve('$(CLSID)')\"\"")

    usual = list(sys.path)
    monkeypatch.setattr(sys, "path", [])
    xlwings.utils.prepare_sys_path(command.split('\\"')[1])
    assert "" not in sys.path and set(sys.path) <= set(usual)


def add_method(monkeypatch, owner, function):
    """Gives the model of Excel a method that it lacks."""
    extended = type("Extended", (owner,), {function.__name__: method(function)})
    monkeypatch.setattr(owner, "_vba_members", extended._vba_members)


def test_wizard_gets_its_help_as_soon_as_excel_will_take_it(xlam, monkeypatch):
    told, willing = [], []

    def MacroOptions(self, Macro, Description, Category, ArgumentDescriptions):
        if not willing:
            raise VBARuntimeError(1004, "Cannot edit a macro on a hidden workbook.")
        name = Macro.rpartition("!")[2]
        told.append([name, Category, Description, *ArgumentDescriptions.items])

    add_method(monkeypatch, Application, MacroOptions)
    excel = load(xlam, "XlframeHelp", "ThisWorkbook")
    excel.run("ThisWorkbook.Workbook_Open")
    assert told == []
    willing.append(True)
    excel.run("ThisWorkbook.waitingExcel_WorkbookActivate", excel.workbook)
    assert told == [
        [f.name, "xlframe", f.help, *(a.help for a in f.arguments)] for f in functions().values()
    ]


ELSEWHERE = r"'C:\Users\O''Neil (2)\XLSTART\xlframe.xlam'!"


@pytest.mark.parametrize(
    ("saved", "bare"),
    [
        (f"={ELSEWHERE}XF_FIT({ELSEWHERE}XF_CHECK(a,b,c),5,1)", "=XF_FIT(XF_CHECK(a,b,c),5,1)"),
        ("=2*xlframe.xlam!XF_A(1)+[1]!XF_B(,2)", "=2*XF_A(1)+XF_B(,2)"),
        ("=@_xludf.XF_A('My (job)'!A1:B2)", "=@XF_A('My (job)'!A1:B2)"),
        ('=XF_WHY("x!XF_A(""",Data!XF_name)', '=XF_WHY("x!XF_A(""",Data!XF_name)'),
        ("=other.xlam!SUMXF_A(1)+STDEV.S(A1)", "=other.xlam!SUMXF_A(1)+STDEV.S(A1)"),
    ],
)
def test_relinking_takes_the_path_off_xf_calls_alone(saved, bare, xlam):
    assert load(xlam, "XlframeLinks").run("XlframeLinks.Unlinked", saved) == bare


@pytest.fixture
def relinked(xlam, tmp_path, monkeypatch):
    """Excel, after the macro has run on a workbook with an open sheet and a protected one."""
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("Locked")):
        # The model cannot calculate an add-in's function, so each is in a branch not taken.
        sheet["A1"], sheet["A2"], sheet["A3"] = "=IF(1,0,_xludf.XF_A(C1))", "=SUM(C1:C2)", "XF_A"
        sheet["E1"] = ArrayFormula("E1:F3", "=IF(1,0,_xludf.XF_B(_xludf.XF_A(C1)))")
    book["Locked"].protection.sheet = True
    book.create_sheet("Empty")
    book.save(tmp_path / "job.xlsx")
    changed = []

    def LinkSources(self, kind):
        return to_vba([r"C:\old\XLFRAME.xlam", r"C:\jobs\loads.xlsx", r"C:\not-xlframe.xlam"])

    def ChangeLink(self, old, new, kind):
        changed.append(old)

    add_method(monkeypatch, Workbook, LinkSources)
    add_method(monkeypatch, Workbook, ChangeLink)
    excel = load(xlam, "XlframeLinks", book=tmp_path / "job.xlsx")
    excel.run("XlframeRelink")
    excel.changed_links = changed
    return excel


def test_relink_enters_formulas_again_and_keeps_arrays_whole(relinked):
    sheet = relinked.sheet(1)
    assert [sheet.formula(cell) for cell in ("A2", "A3")] == ["=SUM(C1:C2)", "XF_A"]
    assert relinked.evaluate('Sheets(1).Range("A1").Formula') == "=IF(1,0,XF_A(C1))"
    assert relinked.evaluate('Sheets(1).Range("F3").FormulaArray') == "=IF(1,0,XF_B(XF_A(C1)))"
    assert relinked.evaluate('Sheets(1).Range("F3").CurrentArray.Address') == "$E$1:$F$3"
    assert relinked.evaluate("Application.Calculation = xlCalculationAutomatic")


def test_relink_redirects_only_our_link_and_names_what_it_could_not_change(relinked):
    assert relinked.changed_links == [r"C:\old\XLFRAME.xlam"]
    assert "entered again: 2. Not changed: 2." in str(relinked.dialogs)
    assert "Locked!A1" in str(relinked.dialogs) and "Locked!E1" in str(relinked.dialogs)
