"""Every shipped template in real Calc, with the installed extension."""

import re
from pathlib import Path

import openpyxl
import pytest

from tests.hosts.examples import close_to
from xlframe.sheets.files.recalculation import recalculate
from xlframe.sheets.files.workbook import Workbook
from xlframe.sheets.files.worksheet import ErrorValue
from xlframe.sheets.kit.styles import STYLES

WORKBOOKS = sorted((Path(__file__).parents[2] / "workbooks").glob("*.xlsx"))


def test_there_are_templates_to_try():
    assert WORKBOOKS


def an_input(path):
    """A span or a load, or else the first number that is there to be typed over."""

    def heading(cell):
        above = (cell.parent.cell(row, cell.column).value for row in range(cell.row, 0, -1))
        return next((value for value in above if value in ("L", "value")), None)

    inputs = [
        cell
        for row in openpyxl.load_workbook(path).worksheets[0].iter_rows()
        for cell in row
        if cell.data_type == "n"
        and cell.value
        and cell.fill.fgColor.rgb[2:] == STYLES["input"].fill
    ]
    return next(filter(heading, inputs), inputs[0])


def formula_values(book):
    """The value of each cell that a formula fills, by sheet, row and column."""
    return {
        (sheet.name, *position): sheet.value(position)
        for sheet in book.sheets()
        for at, cell in sheet.cells.items()
        if cell.formula is not None
        for position in (cell.array.positions() if cell.array else [at])
    }


def differences(shown, expected):
    found = {}
    for (sheet, row, column), value in expected.items():
        got = shown[sheet][row - 1][column - 1]
        is_an_error_in_both = got is None and isinstance(value, ErrorValue)
        if not is_an_error_in_both and got != close_to(value):
            found[sheet, row, column] = (got, value)
    return found


def add_in_formulas(path):
    """Each formula that calls an XF_ function, with the range that it fills."""
    book = Workbook(path.read_bytes(), path.name)
    return {
        # Calc quotes a sheet's name only where it must.
        (sheet.name, at): (re.sub(r"'(\w+)'!", r"\1!", cell.formula), cell.array)
        for sheet in book.sheets()
        for at, cell in sheet.cells.items()
        if "XF_" in (cell.formula or "").upper()
    }


@pytest.mark.parametrize("path", WORKBOOKS, ids=lambda path: path.stem)
def test_template_follows_its_input_refuses_a_bad_one_and_is_saved_for_excel(path, calc, tmp_path):
    cell = an_input(path)
    place, changed = (cell.parent.title, cell.coordinate), cell.value * 1.25
    library = Workbook(path.read_bytes(), path.name)
    before = formula_values(library)
    library.sheet(cell.parent.title).set_value((cell.row, cell.column), changed)
    assert recalculate(library) == []
    expected = formula_values(library)

    (tmp_path / path.name).write_bytes(path.read_bytes())  # Calc puts a lock file beside it
    calc.open(tmp_path / path.name)
    calc.do("type", *place, repr(changed))
    calc.do("recalculate")
    shown = calc.do("values")
    assert differences(shown, expected) == {}
    assert differences(shown, before), "the input changed nothing"

    calc.do("type", *place, "heavy")
    texts = {str(cell) for rows in calc.do("values").values() for row in rows for cell in row}
    assert "#VALUE!" in texts
    assert any('"heavy" is not a number' in text for text in texts)

    calc.do("type", *place, repr(changed))
    assert differences(calc.do("values"), expected) == {}

    saved = calc.save(tmp_path / "saved.xlsx")
    assert add_in_formulas(saved) == add_in_formulas(path) != {}
    reopened = Workbook(saved.read_bytes(), saved.name)
    assert recalculate(reopened) == []
    assert differences(shown, formula_values(reopened)) == {}
