"""The templates' cached values, and the reports' formulas as LibreOffice works them out."""

from io import BytesIO
from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.column_analogy.awkward import BENT, BUILDING
from tests.support.frames import PAPERS, assert_same, paper, values
from tests.support.office import recalculate
from xlframe.calcsheet.conventions import UnitLabels
from xlframe.calcsheet.writer import workbook_bytes
from xlframe.functions.frame import XF_END_MOMENTS
from xlframe.reports.frame import frame_report, solve_cases
from xlframe.tables.frame_input import read_frame

WORKBOOKS = Path(__file__).parents[2] / "workbooks"
TEMPLATES = ["cheng_single_gable", "cheng_double_gable", "box_culvert", "haunched_beam"]
TEMPLATES += [f"badir_example_{number}" for number in (1, 2, 3)]

CANTILEVER = (
    [["node", "x", "y", "support"], ["A", 0, 0, "fixed"], ["B", 3, 1, None]],
    [["member", "start", "end", "EI"], ["A-B", "A", "B", 1]],
    [["member", "type", "value"], ["A-B", "udl", 2]],
)
REPORTS = {
    "gable": (paper("cheng_single_gable"), "column-analogy", [None]),
    "bent": (BENT, "column-analogy", ["G", "1.2G + 1.5W"]),
    "gables": (paper("rezaiee_example_4"), "analogy-distribution", [None]),
    "parts": (BUILDING, "analogy-distribution", ["G + W"]),
    "girder": (paper("badir_example_1"), "multi-cell", [None, "2 loads"]),
    "cells": (BUILDING, "multi-cell", ["G + W"]),
    "no cell": (CANTILEVER, "column-analogy", [None]),
    "no cells": (CANTILEVER, "multi-cell", [None]),
    "no parts": (CANTILEVER, "analogy-distribution", [None]),
}
STIFFENED = {"gable": "A-B", "gables": "3-4", "girder": "3-4"}  # unloaded, so F does not change


def read(source):
    """Each sheet's rows of cached values."""
    book = load_workbook(source, data_only=True, read_only=True)
    sheets = {sheet.title: list(sheet.values) for sheet in book}
    book.close()
    return sheets


def texts(sheets):
    return [v for rows in sheets.values() for row in rows for v in row if isinstance(v, str)]


def below(rows, first_heading, count):
    """The header row that starts so, and so many rows under it, without the Ref column."""
    first = [row[1] if row else None for row in rows].index(first_heading)
    return [list(row[1:]) for row in rows[first : first + 1 + count]]


@pytest.mark.parametrize("name", TEMPLATES)
def test_shipped_template_has_room_for_its_working_and_passes_its_checks(name):
    sheets = read(WORKBOOKS / f"{name}.xlsx")
    assert not [text for text in texts(sheets) if text.startswith(("#", "No room", "CHECK"))]
    assert sum("agrees with the stiffness solution" in text for text in texts(sheets)) >= 3
    if name in PAPERS:
        exact = PAPERS[name]["exact"]
        header, *rows = below(sheets["Results"], "member", len(exact))
        start = header.index("M_start")
        assert_same([row[start : start + 2] for row in rows], [exact[row[0]] for row in rows])


def report(tables, method, cases, settings=None):
    units = UnitLabels("kN", "m")
    return frame_report(
        solve_cases(read_frame(*tables), cases, method), method, units, {}, (settings or {}).get
    )


def stiffen(source, target, member):
    """Double a member's EI wherever the working gives it."""
    book = load_workbook(source)
    for sheet in (each for each in book if each.title in ("Working", "Parts", "Cells")):
        column = None
        for row in sheet.iter_rows():
            texts = [cell.value for cell in row]
            if texts[1] == "Member":
                column = texts.index("EI") if "EI" in texts else None
            elif column and texts[1] == member:
                row[column].value *= 2
    book.save(target)


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reports")
    for name, arguments in REPORTS.items():
        (folder / f"{name}.xlsx").write_bytes(workbook_bytes(report(*arguments), cached=False))
    for name, member in STIFFENED.items():
        stiffen(folder / f"{name}.xlsx", folder / f"{name} stiffened.xlsx", member)
    return {path.stem: read(path) for path in recalculate(sorted(folder.glob("*.xlsx")), folder)}


def summary_moments(sheets, members, case=0):
    rows = below(sheets["Summary"], "Member", members)[1:]
    return [row[1 + 2 * case : 3 + 2 * case] for row in rows]


@pytest.mark.parametrize("name", REPORTS)
def test_report_formulas_come_to_the_stiffness_solution(name, recalculated):
    tables, method, cases = REPORTS[name]
    sheets, within = recalculated[name], 1e-5 if method == "analogy-distribution" else 1e-9
    for number, case in enumerate(cases):
        exact = values(XF_END_MOMENTS(*tables, None, case))
        assert_same(summary_moments(sheets, len(exact), number), exact, within)
    # LibreOffice has no add-in here, so an XF_ formula would be an error.
    assert not [text for text in texts(sheets) if text.startswith(("#", "CHECK"))]
    assert any(text.startswith("OK: the working agrees") for text in texts(sheets))


@pytest.mark.parametrize("name", STIFFENED)
def test_report_chains_from_a_members_rigidity_to_the_end_moments(name, recalculated):
    (nodes, members, loads), _, _ = REPORTS[name]
    stiffer = [[*row[:3], 2 * row[3]] if row[0] == STIFFENED[name] else row for row in members]
    found = summary_moments(recalculated[f"{name} stiffened"], len(members) - 1)
    assert_same(found, values(XF_END_MOMENTS(nodes, stiffer, loads)), 1e-4)


def test_report_says_which_corrections_it_takes_as_zero(recalculated):
    assert "Taken as zero: X" in " ".join(texts(recalculated["cells"]))


def test_report_keeps_each_unit_case_under_its_headings(recalculated):
    """A turn has no diagram, so its row must leave the two columns of W blank."""
    rows = recalculated["cells"]["Cells"]
    turns = {row[1] for row in rows if row[4:5] == ("turn",)}
    loads = [row for row in rows if row[1:2] and row[1] in turns and row[4] != "turn"]
    assert loads
    assert {row[2:4] for row in loads} == {(None, None)}


def test_report_that_stops_early_says_so_and_gives_converged_results():
    tables = paper("rezaiee_example_4")
    book = report(tables, "analogy-distribution", [None], {"cycles": 1})
    sheets = read(BytesIO(workbook_bytes(book)))
    assert any("The working stops after 1 balance," in text for text in texts(sheets))
    exact = values(XF_END_MOMENTS(*tables))
    assert_same(summary_moments(sheets, len(exact)), exact)
