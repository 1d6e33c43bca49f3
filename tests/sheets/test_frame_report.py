"""Reports on frames: their native formulas reach the method's answer, here and in Calc."""

from pathlib import Path

import pytest
from openpyxl import load_workbook
from pytest import approx

from tests.frames.test_wind import building
from tests.support.frames import assert_same, paper, random_frame, table, values
from tests.support.office import recalculate
from tests.support.workbooks import (
    assert_same_cells,
    cached,
    checks,
    formulas,
    frame_folder,
    named_values,
)
from xlframe import udfs as xf
from xlframe.methods import moment_distribution

WORKBOOKS = Path(__file__).parents[2] / "workbooks"


def end_moments(report, members):
    rows = load_workbook(report, data_only=True)["Summary"].iter_rows(values_only=True)
    found = {row[1]: row[2:4] for row in rows}
    return [found[str(row[0])] for row in members[1:]]


def report_on(run, folder, tables, *options):
    outcome = run("report", frame_folder(folder, tables), *options)
    assert outcome.status == 0, outcome.err
    return folder.with_name(f"{folder.name}_report.xlsx")


CASES = [(random_frame(seed, stretchy=True), "stiffness") for seed in range(4)]
CASES += [(random_frame(seed), "moment-distribution") for seed in (0, 2, 3, 8)]
CASES += [(paper("cheng_double_gable"), "moment-distribution")]
SET_BACK = building(
    [0, 7, 10, 15], [4, 3, 3], [30, 20, 10], "pinned", [range(4), range(1, 4), range(1, 3)]
)
CASES += [(SET_BACK, "cantilever"), (SET_BACK, "portal")]


@pytest.mark.parametrize(("tables", "method"), CASES, ids=[method for _, method in CASES])
def test_the_working_reaches_the_methods_answer(run, tmp_path, tables, method):
    report = report_on(run, tmp_path / "frame", tables, "--method", method)
    assert_same(end_moments(report, tables[1]), values(xf.XF_END_MOMENTS(*tables, method)), 1e-5)
    assert {text[:2] for text in checks(report)} == {"OK"}
    assert not [text for text in formulas(report).values() if "XF_" in text]


def test_calc_gets_the_values_that_were_cached(run, tmp_path):
    reports = [
        report_on(run, tmp_path / f"f{i}", CASES[i][0], "--method", CASES[i][1])
        for i in (1, -3, -2, -1)
    ]
    reports.append(tmp_path / "unbraced.xlsx")
    assert run("report", WORKBOOKS / "unbraced_frame.xlsx", "-o", reports[-1]).status == 0
    for ours, theirs in zip(reports, recalculate(reports, tmp_path), strict=True):
        assert_same_cells(cached(theirs), cached(ours))


def test_working_that_is_stopped_early_is_not_given_as_the_result(run, tmp_path):
    tables = paper("cheng_double_gable")
    report = report_on(
        run, tmp_path / "frame", tables, "--method", "moment-distribution", "--cycles", 2
    )
    assert_same(end_moments(report, tables[1]), values(xf.XF_END_MOMENTS(*tables)), 1e-9)
    assert "The working stops after 2 balances" in checks(report)[0]


def test_stopping_early_does_not_excuse_a_wrong_result(run, tmp_path, monkeypatch):
    right = moment_distribution.solve_sway_equations
    monkeypatch.setattr(moment_distribution, "solve_sway_equations", lambda *a: 1.1 * right(*a))
    options = "--method", "moment-distribution", "--cycles", 2
    report = report_on(run, tmp_path / "frame", paper("cheng_double_gable"), *options)
    assert checks(report)[0].startswith("CHECK FAILS")


def test_each_case_has_its_sheets_and_they_share_the_sways(run, tmp_path):
    report = tmp_path / "cases.xlsx"
    run(
        "report",
        WORKBOOKS / "plane_frame.xlsx",
        "-o",
        report,
        "--case",
        "1.35G + 1.5Q",
        "--case",
        "W",
    )
    visible = [sheet.title for sheet in load_workbook(report) if sheet.sheet_state == "visible"]
    assert visible == [
        "Summary",
        "Input",
        "Working 1",
        "Sways",
        "Results 1",
        "Working 2",
        "Results 2",
    ]


def test_names_that_look_like_formulas_stay_text(run, tmp_path):
    nodes = [["node", "x", "y", "support"], ["=1+1", 0, 0, "fixed"], ["@B", 3, 0, None]]
    members = table([{"member": '=A1&"x"', "start": "=1+1", "end": "@B", "EI": 1}])
    loads = [["case", "node", "type", "value"], ["=SUM(1)", "@B", "point", 2]]
    for method in ("stiffness", "moment-distribution"):
        report = report_on(run, tmp_path / method, (nodes, members, loads), "--method", method)
        assert not [
            text
            for text in formulas(report).values()
            if text in ("=1+1", "=SUM(1)") or "A1&" in text
        ]
        assert end_moments(report, members) == [approx((-6, 0))]


@pytest.mark.parametrize("method", ["cantilever", "portal", "stiffness"])
def test_the_unbraced_report_matches_the_library(run, tmp_path, method):
    source, report = WORKBOOKS / "unbraced_frame.xlsx", tmp_path / "report.xlsx"
    assert run("report", source, "-o", report, "--method", method).status == 0
    given = [
        named_values(source, name)
        for name in ("spans", "columns", "levels", "spacing", "base", "level")
    ]
    expected = values(xf.XF_UNBRACED_ENVELOPE(*given, method))
    assert_same(values(named_values(report, "envelope")), expected[:, :6])
    rows = {
        row[1]: row[2:8]
        for row in load_workbook(report, data_only=True)["Summary"].iter_rows(values_only=True)
    }
    for name, *moments in xf.XF_UNBRACED_COLUMNS(*given, method)[1:]:
        assert rows[name] == approx(moments, abs=1e-5)
