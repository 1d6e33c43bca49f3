"""Writing input for the commands, and reading what they write."""

import csv
from math import isclose

from openpyxl import load_workbook
from openpyxl.worksheet.formula import ArrayFormula


def csv_folder(folder, **tables):
    folder.mkdir(exist_ok=True)
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
    return folder


def frame_folder(folder, tables):
    return csv_folder(folder, **dict(zip(("nodes", "members", "loads"), tables, strict=True)))


def named_cells(workbook, name):
    """The rows of cells of a defined name."""
    ((sheet, cells),) = workbook.defined_names[name].destinations
    found = workbook[sheet][cells.replace("$", "")]
    return found if isinstance(found, tuple) else ((found,),)


def named_values(path, name):
    rows = named_cells(load_workbook(path, data_only=True), name)
    return [[cell.value for cell in row] for row in rows]


def formulas(path):
    """Every formula of a workbook, by sheet and cell."""
    return {
        (sheet.title, cell.coordinate): getattr(cell.value, "text", cell.value)
        for sheet in load_workbook(path)
        for row in sheet.iter_rows()
        for cell in row
        if cell.data_type == "f" or isinstance(cell.value, ArrayFormula)
    }


def cached(path):
    """Every cached value and constant of a workbook, by sheet and cell."""
    return {
        (sheet.title, cell.coordinate): cell.value
        for sheet in load_workbook(path, data_only=True)
        for row in sheet.iter_rows()
        for cell in row
        if cell.value not in (None, "")
    }


def assert_same_cells(ours, theirs):
    def same(one, other):
        if isinstance(one, int | float) and isinstance(other, int | float):
            return isclose(one, other, rel_tol=1e-7, abs_tol=1e-6)
        return one == other

    pairs = {place: (ours.get(place), theirs.get(place)) for place in ours.keys() | theirs.keys()}
    assert {place: pair for place, pair in pairs.items() if not same(*pair)} == {}


def checks(path):
    """The text of a workbook's check boxes."""
    texts = (value for value in cached(path).values() if isinstance(value, str))
    return [text for text in texts if text.startswith(("OK", "CHECK"))]
