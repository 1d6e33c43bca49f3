"""The report on any frame: summary, input, and for each case its working, results and check."""

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

from xlframe.calcsheet import Book, Cell, Expression, Sheet, figures, magnitude, total, xl
from xlframe.calcsheet.conventions import (
    BENDING_SIGN,
    FIXED_RECORD,
    FRAME_ASSUMPTIONS,
    UNSTATED_UNITS,
    UnitLabels,
    extremes_formats,
)
from xlframe.calcsheet.drawings import fixed_drawing
from xlframe.calcsheet.page import PORTRAIT
from xlframe.mechanics.prismatic import load_shares
from xlframe.methods import catalogue
from xlframe.methods.statics import FrameForces
from xlframe.methods.stiffness import StiffnessSolution, StiffnessSolver
from xlframe.model.arrays import largest
from xlframe.model.frame import Frame
from xlframe.reports.frame_context import FrameReport, Worked
from xlframe.reports.frame_parts.loads import write_factors, write_loads
from xlframe.reports.frame_parts.members import write_members
from xlframe.reports.frame_parts.typed import LIVE_INPUT, TypedInput
from xlframe.tables import frame_drawing, frame_results

_AGREEMENT = 1e-4  # working is laid out only as far as a checker can read it


class _Case(NamedTuple):
    forces: FrameForces
    end_moments: Sequence[Sequence[Cell]]
    verdict: Cell
    balance: Cell


def solve_cases(
    frame: Frame, cases: Sequence[str | None], method: str
) -> list[tuple[FrameForces, StiffnessSolution]]:
    """Each case by the method, and by the stiffness method."""
    solver = StiffnessSolver(frame)
    by_method = (catalogue.solve(frame, case, method) for case in cases)
    return [(forces, solver.solve(forces.loading)) for forces in by_method]


def frame_report(
    solved: Sequence[tuple[FrameForces, StiffnessSolution]],
    method: str,
    units: UnitLabels,
    title: Mapping[str, Any],
    setting: Callable[[str], Any],
    tables: Sequence[Any] = (),
    findings: Sequence[str] = (),
) -> Book:
    frame, loadings = solved[0][0].frame, [forces.loading for forces, _ in solved]
    about = catalogue.METHODS[method]
    writer = import_module(f"xlframe.reports.{about.module}")
    report = FrameReport(Book("frame report", title), frame, loadings, units, setting)
    report.require_room(40 * len(frame.members))
    report.moment_format = figures(max(frame_results.moment_scale(exact) for _, exact in solved))
    summary = report.book.sheet("Summary", f"Summary: {about.title.lower()}")
    for finding in findings:
        summary.check(finding, lines=3)
    report.force_format = figures(max(largest(forces.reactions[:, :2]) for forces, _ in solved))
    report.length_format = figures(frame.members.length.tolist(), 4)
    typed = TypedInput(frame, tables)
    sheet = report.book.sheet("Input", "Input", typed.columns)
    sheet.gap()
    sheet.text(LIVE_INPUT, style="note")
    typed.write(report.book, sheet, units)
    factors = write_factors(report, sheet)
    write_members(report, sheet, typed.members)
    written = []
    for number, (loading, (forces, exact)) in enumerate(zip(loadings, solved, strict=True), 1):
        suffix = f" {number}" if len(solved) > 1 else ""
        heading = f"{about.title}: {loading.name}"
        columns = writer.columns(frame) if hasattr(writer, "columns") else PORTRAIT
        sheet = report.book.sheet(f"Working{suffix}", heading, columns)
        write_loads(report, sheet, loading, typed.loads, factors[number - 1])
        worked = writer.write_working(report, sheet, loading)
        sheet = report.book.sheet(f"Results{suffix}", f"Results: {loading.name}")
        written.append(_results(report, sheet, method, forces, exact, worked))
    _summary(report, summary, [*writer.ASSUMPTIONS, *FRAME_ASSUMPTIONS], written)
    return report.book


def _height(report: FrameReport, sheet: Sheet) -> int:
    return frame_drawing.natural_height(report.frame, sheet.page_height - 120)


def _results(
    report: FrameReport,
    sheet: Sheet,
    method: str,
    forces: FrameForces,
    exact: StiffnessSolution,
    worked: Worked,
) -> _Case:
    units, height = report.units, _height(report, sheet)
    if len(report.loadings) > 1:  # a lone case's loads are on the summary's sketch
        sheet.heading("Loads")
        sheet.caption(f"{forces.loading.name}, in {units.loads}")
        loaded = frame_drawing.sketch(report.frame, forces.loading, height)
        fixed_drawing(report.book, sheet, loaded)
    sheet.heading("Bending moments")
    sheet.caption(
        "Drawn on the tension side, with the values that there is room for", output=units.moment
    )
    fixed_drawing(report.book, sheet, frame_drawing.moment_diagram(forces, height))
    moments = _end_forces(report, sheet, forces, worked)
    sheet.heading("Extremes along the members")
    sheet.caption(f"At x from the start. {BENDING_SIGN}", output=units.extremes)
    formats = extremes_formats(report.frame, report.moment_format)
    sheet.table(frame_results.member_extremes(forces), formats)
    balance = _equilibrium(report, sheet, forces)
    # Stopping early excuses a difference only if the converged results themselves agree.
    if frame_results.relative_difference(forces.end_moments, exact) > frame_results.AGREEMENT:
        worked = worked._replace(stopped="")
    return _Case(forces, moments, _comparison(report, sheet, method, exact, worked), balance)


def _end_forces(
    report: FrameReport, sheet: Sheet, forces: FrameForces, worked: Worked
) -> list[list[Cell]]:
    members, units = report.frame.members, report.units
    sheet.heading("End forces")
    sheet.note(
        "V = V0 - (M start + M end)/L, where V0 is the shear if simply supported. N is tension."
    )
    if worked.stopped:
        sheet.note(f"The working stops {worked.stopped}. These are the method's converged moments.")
    sheet.caption("Clockwise end moments", output=f"{units.moment}, {units.force}")
    free = (load_shares(members.length, forces.loading.on_members)[0] * (1, -1) + 0.0).tolist()
    ends = ("start", "end")
    rows: list[list[Any]] = [
        [
            "Member",
            f"L ({units.length})",
            *(f"{each} {end}" for each in ("M", "V0", "V", "N") for end in ends),
        ]
    ]
    source = forces.end_moments.tolist() if worked.stopped else worked.end_moments
    for index, name in enumerate(members.names):
        length = Cell(float(members.length[index]), figures(members.length.tolist(), 4))
        start, end = (Cell(moment, style="total") for moment in source[index])
        simple = [Cell(shear) for shear in free[index]]
        shears = [shear - (start + end) / length for shear in simple]
        rows.append(
            [name, length, start, end, *simple, *shears, *forces.axial_forces[index].tolist()]
        )
    return [row[2:4] for row in sheet.table(rows, report.moment_format)[1:]]


def _equilibrium(report: FrameReport, sheet: Sheet, forces: FrameForces) -> Cell:
    nodes, units = report.frame.nodes, report.units
    sheet.heading("Reactions and equilibrium")
    sheet.caption(
        f"To the right, up and clockwise. x and y are from node {nodes.names[0]}",
        output=f"{units.force}, {units.moment}",
    )
    rows: list[list[Any]] = []
    for node, (name, *reaction) in zip(
        nodes.supported, frame_results.reactions(forces)[1:], strict=True
    ):
        x, y, Rx, Ry, M = map(Cell, [*(nodes.xy[node] - nodes.xy[0]).tolist(), *reaction])
        rows.append([name, x, y, Rx, Ry, M, Cell(M + Rx * y - Ry * x)])
    supports = [Cell(total(row[column] for row in rows)) for column in (3, 4, 6)]
    loads = [Cell(value) for value in (forces.equilibrium()[0] + 0.0).tolist()]
    left = [Cell(one + other) for one, other in zip(supports, loads, strict=True)]
    for name, (x, y, moment) in (
        ("Reactions", supports),
        ("Loads", loads),
        ("Out of balance", left),
    ):
        rows.append([name, None, None, x, y, None, moment])
    header = [
        "Node",
        f"x ({units.length})",
        f"y ({units.length})",
        "Rx",
        "Ry",
        "M",
        f"M about {nodes.names[0]}",
    ]
    sheet.table([header, *rows], report.moment_format, totals=(-3, -1))
    worst = xl.MAX(xl.ABS(left[0]) * nodes.size, xl.ABS(left[1]) * nodes.size, xl.ABS(left[2]))
    allowed = float(f"{1e-6 * forces.equilibrium_scale() * len(nodes) or 1e-9:.0e}")
    return sheet.check(
        xl.IF(
            worst <= allowed,
            "OK: the reactions balance the loads.",
            "CHECK FAILS: the reactions do not balance the loads.",
        )
    )


def _comparison(
    report: FrameReport, sheet: Sheet, method: str, exact: StiffnessSolution, worked: Worked
) -> Cell:
    sheet.heading("Check by the stiffness method")
    sheet.caption(
        "End moments from the working, and from a direct solution", output=report.units.moment
    )
    rows: list[list[Any]] = [
        [
            "Member",
            *(
                f"{each} {end}"
                for end in ("start", "end")
                for each in ("Working", "Direct", "Differ")
            ),
        ]
    ]
    differences: list[list[Cell]] = [[], []]
    for index, name in enumerate(report.frame.members.names):
        rows.append([name])
        for side in (0, 1):
            ours, theirs = (
                Cell(worked.end_moments[index][side]),
                Cell(float(exact.end_moments[index, side])),
            )
            differences[side].append(Cell(ours - theirs))
            rows[-1] += [ours, theirs, differences[side][-1]]
    sheet.table(rows, report.moment_format)
    every = differences[0] + differences[1]
    scale = Cell(frame_results.moment_scale(exact), report.moment_format)
    share = Cell(magnitude(every) / scale, "0.000%")
    sheet.line(
        "Greatest difference", None, share, "  of", scale, f" {report.units.moment}", joined=True
    )
    return sheet.check(_verdict(method, share, worked.stopped))


def _verdict(method: str, share: Cell, stopped: str) -> Expression:
    percent = xl.ROUND(100 * share, 2) & "% of the largest moment."
    if not catalogue.METHODS[method].exact:
        return f"OK, but approximate: the {method} method is out by up to " & percent
    agrees = "OK: the working agrees with the stiffness solution to 0.01% of the largest moment."
    if stopped:
        differs = f"OK: the results are converged. The working stops {stopped}, out by " & percent
    else:
        differs = "CHECK FAILS: the working differs from the stiffness solution by " & percent
    return xl.IF(share <= _AGREEMENT, agrees, differs)


def _summary(
    report: FrameReport, sheet: Sheet, assumptions: Sequence[str], cases: Sequence[_Case]
) -> None:
    frame, units = report.frame, report.units
    sheet.heading("Basis")
    for assumption in assumptions:
        sheet.text(f"• {assumption}")
    if units == UNSTATED_UNITS:
        sheet.text("• The input states no units. Results are in its own, whichever they are.")
    sheet.text(FIXED_RECORD, style="note")
    sheet.heading("Frame to scale")
    across, up = np.ptp(frame.nodes.xy, axis=0)
    only = cases[0].forces.loading if len(cases) == 1 else None
    size = f"{across:.5g} wide and {up:.5g} high"
    sheet.caption(
        f"{size}. Case: {only.name}, in {units.loads}" if only else size, output=units.length
    )
    fixed_drawing(report.book, sheet, frame_drawing.sketch(frame, only, _height(report, sheet)))
    sheet.heading("Checks")
    for number, case in enumerate(cases, 1):
        sheet.caption(
            f"Case {number}: {case.forces.loading.name}"
            if len(cases) > 1
            else "Accuracy and equilibrium"
        )
        sheet.check(case.verdict)
        sheet.check(case.balance)
    sheet.heading("End moments")
    sheet.caption("Clockwise-positive", output=units.moment)
    numbers = [f"Case {n} " if len(cases) > 1 else "" for n in range(1, len(cases) + 1)]
    header = ["Member", *(f"{number}{end}" for number in numbers for end in ("start", "end"))]
    rows = [
        [name, *(cell for case in cases for cell in case.end_moments[index])]
        for index, name in enumerate(frame.members.names)
    ]
    sheet.table([header, *rows], report.moment_format, part_starts=range(1, len(header), 2))
    sheet.heading("Reactions")
    sheet.caption("To the right, up and clockwise", output=f"{units.force}, {units.moment}")
    tables = [frame_results.reactions(case.forces) for case in cases]
    header = ["Node", *(f"{number}{name}" for number in numbers for name in tables[0][0][1:])]
    rows = [
        [each[0][0], *(v for row in each for v in row[1:])] for each in zip(*tables, strict=True)
    ]
    sheet.table([header, *rows[1:]], report.moment_format, part_starts=range(1, len(header), 3))
