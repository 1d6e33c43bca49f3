"""Badir and Badir's multi-cell method, as native formulas."""

from typing import Any, NamedTuple

import numpy as np

from xlframe.calcsheet import Cell, Expression, Sheet, figures, linear, total
from xlframe.calcsheet import analogy_wording as wording
from xlframe.calcsheet.blocks import equations
from xlframe.calcsheet.page import PORTRAIT
from xlframe.methods.multi_cell import MultiCell, analyse
from xlframe.model.arrays import largest
from xlframe.model.frame import Frame, Loading
from xlframe.reports import analogous_column as native
from xlframe.reports.analogous_column import BySection, NativeColumn
from xlframe.reports.frame_context import FrameReport, Worked
from xlframe.tables import multi_cell as tables
from xlframe.tables.analogous_column import stations

ASSUMPTIONS = (wording.MULTI_CELL,)

_COEFFICIENT = "0.00000"
_SECTION_HEADER = [name.capitalize() for name in tables.SECTION_HEADER]


class _Cells(NamedTuple):
    """What does not depend on the loads, and so is written once."""

    columns: list[NativeColumn]
    coefficients: dict[int, dict[int, Cell]]  # by section, and then by case


def columns(frame: Frame) -> int:
    return PORTRAIT


def _entries(matrix: Any, index: int) -> dict[int, float]:
    """A row of a matrix that is stored by rows, or a column of one stored by columns."""
    stored = slice(matrix.indptr[index], matrix.indptr[index + 1])
    found = zip(matrix.indices[stored].tolist(), matrix.data[stored].tolist(), strict=True)
    return {place: value for place, value in found if value}


def _cells(report: FrameReport, worked: MultiCell) -> _Cells:
    sections, cases = worked.case_0.sections, worked.cases
    sheet = report.book.sheet("Cells", "Cells and unit cases, for every load case")
    sheet.heading("Method")
    sheet.note(f"{wording.SLICING} {wording.UNIT_CASES}")
    native.section_notes(report, sheet, sections)
    listed = enumerate(tables.corrections(worked)[1:], 1)
    rows: list[list[Any]] = [
        [f"Case {number}", *row[1:4], Cell(row[4], style=native.GIVEN)] for number, row in listed
    ]
    if rows:
        sheet.caption("The unit cases. A turn is clockwise, and a slide to the right or up")
        sheet.note(f"Sizes are in {report.units.moment}, in radians or in {report.units.length}.")
        sheet.table([["Case", "Joint", "Member", "Kind", "Size"], *rows], "General")
    sizes = [row[-1] for row in rows]
    found = _Cells([], {})
    unit = (cases.determinate.tocsc(), cases.imposed.tocsc(), cases.loads.tocsc())
    names, in_cells = tables.cell_names(worked)[1:], tables.cases_in_cells(worked)
    for cell, (name, own) in enumerate(zip(names, in_cells, strict=True)):
        sheet.heading(f"Cell {name}")
        column = NativeColumn(report, sheet, sections, cell)
        found.columns.append(column)
        by_case = {case: [_entries(matrix, case) for matrix in unit] for case in own}
        found.coefficients.update(_unit_cases(sheet, worked, column, by_case, sizes))
    return found


def _unit_cases(
    sheet: Sheet,
    worked: MultiCell,
    column: NativeColumn,
    cases: dict[int, list[dict[int, float]]],
    sizes: list[Cell],
) -> dict[int, dict[int, Cell]]:
    """`cases` has each one's Md and angle changes by section, and its elastic loads."""
    planes, loads, name = {}, [], tables.cell_name(column.column)
    for case, (Md, angles, values) in cases.items():
        at: dict[int, Expression] = {
            s: a / sizes[case].value * sizes[case] for s, a in angles.items() if s in column.x
        }
        load = np.array([values.get(3 * column.column + term, 0.0) for term in range(3)])
        weights: list[Any] = [None, None]
        for k in Md.keys() & column.x.keys():
            strip, shown = column.strips[k // 2], wording.fine(float(load[0]))
            weights = [
                Cell(strip.weight(k % 2, Md[k], 0), shown),
                Cell(strip.weight(1 - k % 2, 0, Md[k]), shown),
            ]
            at[k], at[k ^ 1] = weights
        row = column.plane_row(column.load_of(at), load)
        planes[case] = row[-3:]
        loads.append([f"Case {case + 1}", *weights, *row])
    found: dict[int, dict[int, Cell]] = {section: {} for section in column.x}
    if not cases:
        return found
    sheet.caption(f"Elastic loads of the unit cases on cell {name}")
    sheet.table([["Load", "W at k", "W far", *native.PLANE_HEADER], *loads])
    rows, names = [], tables.section_names(worked)
    for station in stations(column.outline, column.column, np.zeros_like(worked.moments)):
        section, own = station.sections[0], {}
        for case, plane in planes.items():
            Mi = linear((1, term) for term in column.terms(plane, section) if term)
            own[case] = Cell(cases[case][0].get(section, 0) - Mi, _COEFFICIENT)
        found.update(dict.fromkeys(station.sections, own))
        rows.append([*tables.station_names(station, names), *own.values()])
    sheet.caption(f"Coefficients m = Md - Mi in cell {name}: {wording.INSIDE}", "Table 1")
    sheet.table([[*_SECTION_HEADER, *(f"m{case + 1}" for case in cases)], *rows], labels=3)
    return found


def _case_0(
    report: FrameReport, sheet: Sheet, worked: MultiCell, loading: Loading, cells: _Cells
) -> BySection:
    sheet.heading("Case 0: each cell alone")
    sheet.note(f"{wording.EQUILIBRANTS} The cells' sections are on their own sheet.")
    sheet.caption(
        "Loads and equilibrants: to the right, up and clockwise",
        output=wording.force_units(report.units),
    )
    header, *rows = tables.equilibrants(worked, loading)
    number_format = figures(value for row in rows for value in row)
    sheet.table(
        [[name[0].upper() + name[1:] for name in header], *rows],
        number_format,
        labels=2,
        style=native.GIVEN,
    )
    native.load_notes(sheet)
    moments: BySection = {}
    for name, column in zip(tables.cell_names(worked)[1:], cells.columns, strict=True):
        sheet.heading(f"Case 0 in cell {name}")
        moments.update(column.write_loaded(sheet, worked.case_0, f"Cell {name}"))
    return moments


def _corrections(
    report: FrameReport, sheet: Sheet, worked: MultiCell, cells: _Cells, isolated: BySection
) -> dict[int, Cell]:
    conditions, names = worked.cases.conditions.tocsr(), tables.equation_names(worked)
    taken = [_entries(conditions, row) for row in range(len(names))]
    rows: list[list[Any]] = []
    for index, (name, place) in enumerate(zip(names, tables.places(worked), strict=True)):
        terms = [(weight, isolated[section]) for section, weight in taken[index].items()]
        parts: list[Cell | None] = [
            None,
            None,
            Cell(linear(terms)),
            Cell(float(worked.outside[index]), style=native.GIVEN),
        ]
        if index < len(worked.cases.pairs):
            parts = [*(Cell(isolated[k]) for k in worked.cases.pairs[index].tolist()), None, None]
        rows.append([name, *place[:2], *parts, Cell(total(parts), style="total")])
    sheet.heading("Continuity")
    sheet.note(wording.CONTINUITY)
    sheet.caption("The mismatch in Case 0", "Table 2", report.units.moment)
    header = [
        "Equation",
        "Joint",
        "Member",
        "Mk0",
        "M'k0",
        "Cells at release",
        "Loads at release",
        "M*0",
    ]
    shown = [0, 1, 2, 3, 4, *([5, 6] if worked.cases.releases else []), 7]
    moment = figures(max(largest(worked.mismatch), largest(worked.case_0.moments)))
    sheet.table([[row[c] for c in shown] for row in (header, *rows)], moment)
    if worked.idle:
        sheet.text(
            "The members can carry axial forces with no load, which leaves some corrections open "
            f"and changes no moment. Taken as zero: {', '.join(f'X{n + 1}' for n in worked.idle)}. "
            f"Left out, as following from the rest: {', '.join(names[n] for n in worked.repeated)}."
        )
    unknown = np.delete(np.arange(len(names)), worked.idle).tolist()
    kept = np.delete(np.arange(len(names)), worked.repeated).tolist()
    matrix: list[list[Expression | float]] = []
    for row in kept:
        by_case: dict[int, list[tuple[float, Expression]]] = {}
        for section, weight in taken[row].items():
            for case, coefficient in cells.coefficients[section].items():
                by_case.setdefault(case, []).append((weight, coefficient))
        matrix.append([linear(by_case[case]) if case in by_case else 0 for case in unknown])
    sheet.caption("The coefficients m*, and the corrections X", "eq. 7", report.units.moment)
    solution = equations(
        report.book,
        sheet,
        [names[row] for row in kept],
        [f"X{case + 1}" for case in unknown],
        matrix,
        [rows[row][-1] for row in kept],
        (f"{_COEFFICIENT};-{_COEFFICIENT};0", moment, figures(largest(worked.corrections), 6)),
    )
    found = dict(zip(unknown, solution, strict=True))
    listed = enumerate(tables.corrections(worked)[1:])
    rows = [[*row[:4], found.get(case, 0)] for case, row in listed]
    sheet.caption("The corrections, as multiples of the unit cases")
    sheet.table([["Correction", "Joint", "Member", "Kind", "X"], *rows], "General")
    return found


def _superposition(
    report: FrameReport,
    sheet: Sheet,
    worked: MultiCell,
    cells: _Cells,
    isolated: BySection,
    corrections: dict[int, Cell],
) -> BySection:
    final: BySection = {}
    names, outline = tables.section_names(worked), worked.isolated.outline
    number_format = figures([largest(worked.case_0.moments), largest(worked.moments)])
    sheet.heading(f"Superposition: {wording.INSIDE}", "Table 3")
    for cell, name in enumerate(tables.cell_names(worked)[1:]):
        cases = [c for c in cells.coefficients[2 * outline.first[cell]] if c in corrections]
        rows: list[list[Any]] = [
            [*_SECTION_HEADER, "M", "M0", *(f"m{c + 1}·X{c + 1}" for c in cases)]
        ]
        for station in stations(outline, cell, worked.case_0.determinate):
            section = station.sections[0]
            terms = [Cell(cells.coefficients[section][c] * corrections[c]) for c in cases]
            terms.insert(0, Cell(isolated[section]))
            moment = Cell(total(terms), style="total")
            final.update(dict.fromkeys(station.sections, moment))
            rows.append([*tables.station_names(station, names), moment, *terms])
        sheet.caption(f"Cell {name}: M = M0 + Σ m·X", "eq. 8", report.units.moment)
        sheet.table(rows, number_format, labels=3)
    rows = [["Section", "Joint", "Member", "Mk", "M'k", "M* = 0", "Whole"]]
    for (k, other), place in zip(worked.cases.pairs.tolist(), tables.places(worked), strict=False):
        one, two = Cell(final[k]), Cell(final[other])
        rows.append(
            [names[k], *place[:2], one, two, Cell(one + two), Cell(one - two, style="total")]
        )
    if len(rows) > 1:
        sheet.caption(
            "Sliced members: the halves fit, and the whole is Mk - M'k",
            "eq. 9",
            report.units.moment,
        )
        sheet.table(rows, number_format)
    return final


def write_working(report: FrameReport, sheet: Sheet, loading: Loading) -> Worked:
    worked = analyse(report.frame, loading)
    outline = worked.isolated.outline
    count = len(worked.corrections)
    report.require_room(count**2 + 2 * worked.cases.moments.nnz + 70 * len(outline.member))
    moments: dict[int, Expression] = {}
    moments.update(native.write_known(report, sheet, outline, worked.isolated.known))
    if outline.count:
        if "cells" not in report.shared:
            report.shared["cells"] = _cells(report, worked)
            native.put_before(report, sheet)
        cells: _Cells = report.shared["cells"]
        final = _case_0(report, sheet, worked, loading, cells)
        if count:
            corrections = _corrections(report, sheet, worked, cells, final)
            final = _superposition(report, sheet, worked, cells, final, corrections)
        moments.update(native.clockwise(outline, final))
    return Worked(native.write_end_moments(report, sheet, moments))
