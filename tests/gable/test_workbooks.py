"""The templates, and reports whose formulas are recalculated by LibreOffice."""

import re
from contextlib import closing
from functools import cache

import pytest
from openpyxl import load_workbook
from pytest import approx

from tests.gable.gables import random_gable, shed
from tests.gable.validation_page import CYCLES
from tests.support.frames import assert_same, by_name, paper, values
from tests.support.office import recalculate
from tests.support.workbooks import frame_folder
from xlframe.calcsheet.writer import workbook_bytes
from xlframe.functions import gable
from xlframe.functions.frame import XF_END_MOMENTS
from xlframe.jobs.job import Request, open_job
from xlframe.recalc import recalculation
from xlframe.templates import template_bytes
from xlframe.xlsx.named_cells import find_named
from xlframe.xlsx.workbook import Workbook

FRAMES = {
    "plain": paper("cheng_single_gable"),
    "shallow": shed(2, 1.0),
    "hinged": random_gable(28),
    "braced": random_gable(34),
    "wide": shed(6, 3.0, "fixed"),
}


@cache
def rows_of(path, sheet, formulas=False):
    """Each row of the Calculation band, without its blanks. One sheet is quick to read."""
    with closing(load_workbook(path, read_only=True, data_only=not formulas)) as book:
        rows = list(book[sheet].iter_rows(min_col=2, values_only=True))
    return [cells for row in rows if (cells := [c for c in row[:-1] if c not in (None, "")])]


def cells_of(path, *sheets, formulas=False):
    return [cell for sheet in sheets for row in rows_of(path, sheet, formulas) for cell in row]


def checks(path, *sheets):
    return [cell for cell in cells_of(path, *sheets) if str(cell).startswith(("OK", "CHECK"))]


def about(cells):
    return [c if isinstance(c, str) else approx(c, abs=1e-6, rel=1e-6) for c in cells if c != ""]


def assert_shows(path, sheet, table):
    """The sheet has each of the table's rows, in their order."""
    rows = iter(rows_of(path, sheet))
    for row in table:
        assert about(row) in rows, row


def write_report(folder, name, tables, **request):
    job, _ = open_job(frame_folder(folder / name, tables), Request("gable-iteration", **request))
    path = folder / f"{name}.xlsx"
    path.write_bytes(workbook_bytes(job.report()[0]))
    return path


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    """Each report as written and as recalculated. One has had a cycle's value overtyped."""
    folder = tmp_path_factory.mktemp("reports")
    paths = {name: write_report(folder, name, tables) for name, tables in FRAMES.items()}
    for name in ("plain", "shallow"):
        book = load_workbook(paths[name])
        row = next(
            row for row in book["Working"].iter_rows(min_col=2) if row[0].value == "Cycle 2 M″"
        )
        row[3].value = 100 if name == "plain" else 1e5
        paths[f"{name} overtyped"] = folder / f"{name}_overtyped.xlsx"
        book.save(paths[f"{name} overtyped"])
    again = recalculate(list(paths.values()), folder)
    return dict(zip(paths, zip(paths.values(), again, strict=True), strict=True))


@pytest.mark.parametrize("name", FRAMES)
def test_report_recalculates_to_the_stiffness_solution_without_the_add_in(reports, name):
    written, recalculated = reports[name]
    assert [text[:2] for text in checks(recalculated, "Summary", "Working")] == ["OK"] * 3
    exact = XF_END_MOMENTS(*FRAMES[name])
    summary = {row[0]: row[1:] for row in rows_of(recalculated, "Summary")}
    assert_same([summary[row[0]] for row in exact[1:]], values(exact))
    before, after = (cells_of(path, "Working") for path in (written, recalculated))
    assert after == about(before)


@pytest.mark.parametrize("name", ["plain", "shallow", "hinged"])
def test_report_shows_the_same_working_as_the_functions(reports, name):
    tables, path = FRAMES[name], reports[name][1]
    working = gable.XF_GABLE_STIFFNESS(*tables[:2]) + gable.XF_GABLE_FACTORS(*tables)[2:10]
    working += gable.XF_GABLE_CYCLES(*tables)[:-1] + gable.XF_GABLE_RESULTS(*tables)[:6]
    assert_shows(path, "Working", working + gable.XF_GABLE_ERRORS(*tables))


def test_every_cycle_is_a_formula_and_a_slow_frame_stays_short(reports):
    for name, count in (("plain", 31), ("shallow", 6)):
        rows = rows_of(reports[name][0], "Working", formulas=True)
        cycles = [row[1:] for row in rows if re.fullmatch("Cycle .* M[′″]", str(row[0]))]
        assert len(cycles) == 2 * count
        assert {str(cell)[0] for row in cycles for cell in row} == {"="}


def test_slip_in_an_early_cycle_dies_away_or_fails_the_check(reports):
    changed, whole = (
        by_name(rows_of(reports[n][1], "Working")) for n in ("plain overtyped", "plain")
    )
    assert changed["Cycle 3 M′"] != approx(whole["Cycle 3 M′"], abs=0.1)
    assert changed["Moment"] == approx(whole["Moment"], abs=0.01)
    assert "CHECK FAILS: the joints are out of balance." in checks(
        reports["shallow overtyped"][1], "Working"
    )


def test_report_that_stops_early_says_so_and_gives_converged_results(tmp_path):
    tables = paper("rezaiee_example_1")
    path = write_report(tmp_path, "early", tables, cycles=3)
    assert "The working stops at cycle 3" in checks(path, "Summary")[0]
    assert any(str(row[0]).startswith("Not converged") for row in rows_of(path, "Working"))
    assert_shows(path, "Working", gable.XF_GABLE_RESULTS(*tables, 3)[:-1])
    assert ["2-1", approx(-202.55895), approx(-422.90806)] in rows_of(path, "Summary")


@pytest.mark.parametrize("example", CYCLES)
def test_paper_template_holds_the_papers_frame_and_cycles(example, tmp_path):
    name, cycles = f"rezaiee_example_{example}", CYCLES[example]
    path, tables = tmp_path / "template.xlsx", paper(name)
    path.write_bytes(template_bytes(name))
    working = gable.XF_GABLE_FACTORS(*tables) + gable.XF_GABLE_CYCLES(*tables, cycles)
    assert_shows(path, "Working", working + gable.XF_GABLE_RESULTS(*tables, cycles))
    assert_shows(path, "Errors", gable.XF_GABLE_ERRORS(*tables, cycles))
    assert {text[:2] for text in checks(path, "Input", "Working", "Results")} == {"OK"}


def test_gable_template_converges_within_its_room(tmp_path, run):
    path = tmp_path / "gable.xlsx"
    assert run("new", "gable", "--spans", 4, "-o", path).status == 0
    texts = [str(cell) for cell in cells_of(path, "Working", "Errors", "Results")]
    assert not [text for text in texts if text.startswith(("#", "No room", "Not converged"))]
    assert sum(text.startswith("Converged at cycle") for text in texts) == 2


def test_report_obeys_the_templates_settings_in_every_case(tmp_path, run):
    template, filled, report = (tmp_path / f"{name}.xlsx" for name in "abc")
    run("new", "rezaiee_example_1", "-o", template)
    plan = {"tolerance": 0.1, "joint_order": "3; 2", "start_translation": "600; 300"}
    settings = [word for name, value in plan.items() for word in ("--set", f"{name}={value}")]
    assert run("fill", template, *settings, "-o", filled).status == 0
    assert run("report", filled, "--case", "2 loads", "--case", "loads", "-o", report).status == 0
    expected = gable.XF_GABLE_CYCLES(*paper("rezaiee_example_1"), 14, **plan)
    assert expected[2][0] == "Start M′"
    assert_shows(filled, "Working", expected)
    assert_shows(report, "Working 2", expected[:-1])


def test_template_says_what_is_wrong_with_a_setting():
    book = Workbook(template_bytes("rezaiee_example_1"), "template")
    place = find_named(book, "joint_order")
    book.sheet(place.sheet).set_value((place.area.top, place.area.left), "K1")
    recalculation.recalculate(book)
    texts = [str(cell.value) for cell in book.sheet("Working").cells.values()]
    assert any(text.startswith("joint_order: among the eaves") for text in texts)
