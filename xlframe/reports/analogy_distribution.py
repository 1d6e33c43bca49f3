"""Cheng's two stages, as native formulas."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from xlframe.calcsheet import Cell, Expression, Sheet, linear, total
from xlframe.calcsheet import analogy_wording as wording
from xlframe.calcsheet.page import LANDSCAPE, PORTRAIT
from xlframe.methods.analogy.columns import CLOCKWISE
from xlframe.methods.analogy_distribution import AnalogyDistribution, analyse
from xlframe.model.arrays import largest
from xlframe.model.frame import Frame, Loading
from xlframe.reports import analogous_column as native
from xlframe.reports.analogous_column import NativeColumn
from xlframe.reports.distribution import native_distribution, table_by_joint
from xlframe.reports.frame_context import FrameReport, Worked
from xlframe.reports.sway import correct_for_sway
from xlframe.tables import analogy_distribution as tables
from xlframe.tables.analogous_column import tidy
from xlframe.tables.cells import read_cycles
from xlframe.tables.moment_distribution import FIXED_END_ROW, TOTAL_ROW

ASSUMPTIONS = (wording.TWO_STAGES,)

_CLOSE_ENOUGH = 2e-6  # of the largest moment

ByEnd = dict[int, Cell]


class _Parts(NamedTuple):
    """What does not depend on the loads, and so is written once. Part ends are its keys."""

    cycles: int
    stopped: str
    columns: list[NativeColumn]
    stiffness: ByEnd
    carry_over: dict[int, dict[int, Expression]]  # and then the member end that it reaches
    rotation: list[dict[int, Cell]]  # for each sway, by member
    swayed: list[ByEnd]  # for each sway, distributed, by member end


def columns(frame: Frame) -> int:
    return PORTRAIT if 2 * len(frame.members) < PORTRAIT else LANDSCAPE


def _cycles_needed(report: FrameReport, loading: Loading) -> int:
    """The fewest, near enough, that bring the final moments to their converged values."""
    converged = analyse(report.frame, loading)
    scale = max(largest(converged.end_moments), largest(converged.tables.fixed_end[0]) / 100)
    enough, too_few = max(converged.tables.count, 1), 0
    while enough - too_few > 1:
        middle = (enough + too_few + 1) // 2
        error = analyse(report.frame, loading, middle).end_moments - converged.end_moments
        enough, too_few = (
            (middle, too_few) if largest(error) <= _CLOSE_ENOUGH * scale else (enough, middle)
        )
    return enough


def _parts(report: FrameReport, loading: Loading) -> _Parts:
    frame, units = report.frame, report.units
    asked = read_cycles(report.setting("cycles"))
    needed = max(_cycles_needed(report, each) for each in report.loadings)
    cycles = min(asked or needed, needed)
    worked = analyse(frame, loading, cycles)
    report.require_room(worked.tables.final.size * (2 * cycles + 20) + 100 * len(frame.members))
    parts = _Parts(
        cycles,
        f"after {cycles} balance{'s' * (cycles > 1)}" if cycles < needed else "",
        [],
        {},
        {},
        [],
        [],
    )
    sections, outline = worked.fixed.sections, worked.fixed.sections.outline
    sheet = report.book.sheet("Parts", "Parts and their constants, for every load case")
    sheet.heading("Method")
    native.section_notes(report, sheet, sections)
    sheet.note(wording.UNIT_ROTATION)
    for part, name in enumerate(tables.part_names(worked)[1:]):
        sheet.heading(f"Part {name}")
        column = NativeColumn(report, sheet, sections, part)
        parts.columns.append(column)
        for turned in tables.turning_ends(worked, part):
            joint = tables.joint_name(worked, turned)
            sheet.caption(
                f"One radian at {joint} on {name}: {wording.INSIDE}", "Table 2", units.moment
            )
            at = 2 * column.sides[-(turned % 2)] + turned % 2
            load = [Cell(1), Cell(column.y[at]), Cell(column.x[at])]
            plane = column.write_plane(
                sheet, f"At {joint}", load, worked.parts.unit_loads[turned % 2, part]
            )
            number_format = wording.fine(float(worked.parts.joints.stiffness[turned]))
            moments = column.write_joints(
                sheet, plane, {}, np.zeros_like(worked.fixed.free), number_format
            )
            stiffness = parts.stiffness[turned] = Cell(-moments[at], number_format)
            sheet.line(f"Stiffness at {joint}", stiffness)
            sheet.gap()
            ends = native.clockwise(outline, moments)
            parts.carry_over[turned] = {
                end: -float(CLOCKWISE[turned % 2]) * ends[end] / stiffness
                for end in tables.carried_to(worked, turned)
            }
    return parts


def _sway(
    report: FrameReport, sheet: Sheet, worked: AnalogyDistribution, parts: _Parts, sway: int
) -> None:
    units, names, outline = report.units, tables.part_names(worked), worked.fixed.sections.outline
    sheet.heading(f"Sway {sway}: node {worked.sway_name(sway - 1)}")
    size = Cell(float(worked.size[sway - 1]), "General", native.GIVEN)
    sheet.line("Trial size of the sway", None, size, f" {units.length}", joined=True)
    turns = worked.rotation[sway - 1]
    rotation = {
        m: Cell(float(turns[m]), wording.fine(largest(turns)), native.GIVEN)
        for m in np.flatnonzero(turns).tolist()
    }
    sheet.caption("Chord rotations ψ in a unit sway, clockwise", output=f"1/{units.length}")
    rows = [[report.frame.members.names[member], turn] for member, turn in rotation.items()]
    sheet.table([["Member", "ψ"], *rows])
    sheet.note(f"{wording.PART_SWAY} These are Mx = -ΣψΔy and My = -ΣψΔx, times the trial size.")
    fixed_end: dict[int, Expression] = {}
    for part in tables.swayed_parts(worked, sway):
        column = parts.columns[part]
        sheet.caption(f"Part {names[part + 1]}: {wording.INSIDE}", "Table 6", units.moment)
        turning = [
            (2 * s, rotation[m]) for s in column.sides if (m := int(outline.member[s])) in rotation
        ]
        Mx, My = (
            Cell(size * linear((1, turn * (arm[at] - arm[at + 1])) for at, turn in turning))
            for arm in (column.y, column.x)
        )
        plane = column.write_plane(
            sheet, f"Sway {sway}", [None, Mx, My], tidy(worked.sway_loads[sway - 1, part])
        )
        moments = column.write_joints(sheet, plane, {}, np.zeros_like(worked.fixed.free), "0.00")
        fixed_end.update(native.clockwise(outline, moments))
    sheet.caption(f"Sway {sway} distributed: clockwise end moments", "Table 9", units.moment)
    parts.rotation.append(rotation)
    parts.swayed.append(_distribute(sheet, worked, parts, sway, fixed_end, "0.00"))


def _by_joint(
    sheet: Sheet, worked: AnalogyDistribution, lines: list[tables.Line], number_format: str
) -> None:
    table_by_joint(sheet, tables.by_joint(worked, lines, None), number_format)


def _totals(lines: list[tables.Line], ends: int) -> ByEnd:
    return {end: Cell(total(line.get(end) for _, line in lines)) for end in range(ends)}


def _distribute(
    sheet: Sheet,
    worked: AnalogyDistribution,
    parts: _Parts,
    index: int,
    starting: Mapping[int, Expression],
    number_format: str,
) -> ByEnd:
    joints, at = worked.parts.joints, worked.parts.ends.tolist()
    stiffness = {end: Cell(cell, cell.number_format) for end, cell in parts.stiffness.items()}
    meeting: dict[int, list[Cell]] = {}
    for end, cell in stiffness.items():
        meeting.setdefault(joints.joint[end], []).append(cell)
    factor = {e: Cell(k / total(meeting[joints.joint[e]]), "0.000") for e, k in stiffness.items()}
    passed = {
        turned: {end: Cell(ratio, "0.000") for end, ratio in reached.items()}
        for turned, reached in parts.carry_over.items()
    }
    head: list[tables.Line] = [
        (tables.STIFFNESS_ROW, {at[end]: cell for end, cell in stiffness.items()}),
        (tables.FACTOR_ROW, {at[end]: cell for end, cell in factor.items()}),
    ]
    for source in tables.sources(worked):
        head.append(
            (tables.FROM_ROW, {e: tables.joint_name(worked, by) for e, by in source.items()})
        )
        head.append((tables.CARRY_OVER_ROW, {e: passed[by][e] for e, by in source.items()}))
    applied = {
        end: Cell(moment, style=native.GIVEN)
        for end, moment in tables.applied_moments(worked, index).items()
    }
    if applied:
        head.append((tables.APPLIED_ROW, {at[end]: cell for end, cell in applied.items()}))

    fixed_end = {end: Cell(moment) for end, moment in starting.items()}
    # One more balance is asked for than is shown, so that the last shown has its carry-overs.
    at_joints = native_distribution(
        joints,
        [factor.get(end) for end in range(len(at))],
        [passed.get(end, {}).get(at[end ^ 1]) for end in range(len(at))],
        [fixed_end.get(end) for end in at],
        parts.cycles + 1,
        {int(joints.joint[end]): cell for end, cell in applied.items()},
    ).lines
    lines: list[tables.Line] = [(FIXED_END_ROW, fixed_end)]
    for number, (name, balance) in enumerate(at_joints[: 2 * parts.cycles : 2], 1):
        balanced = {end: cell for end, cell in enumerate(balance) if cell}
        reaching: dict[int, list[tuple[float, Expression]]] = {}
        for turned, cell in balanced.items():
            for end, ratio in passed[turned].items():
                reaching.setdefault(end, []).append((1, ratio * cell))
        carried = {end: Cell(linear(terms)) for end, terms in reaching.items()}
        for _, far_ends in at_joints[2 * number - 1 : 2 * number]:
            carried.update((at[end], cell) for end, cell in enumerate(far_ends) if cell)
        lines += [(name, {at[end]: cell for end, cell in balanced.items()})]
        lines += [(f"Carry-over {number}", carried)]
    lines = [line for line in lines if line[1] or line[0] == FIXED_END_ROW]
    final = _totals(lines, len(worked.parts.part))
    head = [line for line in head if line[1]]
    _by_joint(sheet, worked, [*head, *lines, (TOTAL_ROW, final)], number_format)
    return final


def _correct_for_sway(
    report: FrameReport, sheet: Sheet, worked: AnalogyDistribution, parts: _Parts, propped: ByEnd
) -> ByEnd:
    in_order = [
        [moments[end] for end in range(len(propped))] for moments in (propped, *parts.swayed)
    ]
    summed = correct_for_sway(report, sheet, worked, parts.rotation, in_order[0], in_order[1:])
    lines = [(name, dict(enumerate(cells))) for name, cells in summed]
    _by_joint(sheet, worked, [*lines], report.moment_format)
    return lines[-1][1]


def _shared(report: FrameReport, sheet: Sheet, loading: Loading) -> _Parts:
    parts = _parts(report, loading)
    native.put_before(report, sheet)
    worked = analyse(report.frame, loading, parts.cycles)
    if len(worked.size):
        sways = report.book.sheet("Sways", "Sways, for every load case", columns(report.frame))
        native.put_before(report, sheet)
        for sway in range(1, len(worked.size) + 1):
            _sway(report, sways, worked, parts, sway)
    return parts


def write_working(report: FrameReport, sheet: Sheet, loading: Loading) -> Worked:
    if "parts" not in report.shared:
        report.shared["parts"] = _shared(report, sheet, loading)
    parts: _Parts = report.shared["parts"]
    worked = analyse(report.frame, loading, parts.cycles)
    outline = worked.fixed.sections.outline
    starting: dict[int, Expression] = {}
    starting.update(native.write_known(report, sheet, outline, worked.known))
    sheet.heading("The loads, with the joints held", "Tables 3, 5")
    native.load_notes(sheet)
    bent = tidy(worked.fixed.moments)
    for name, column in zip(tables.part_names(worked)[1:], parts.columns, strict=True):
        sheet.heading(f"Part {name}")
        if bent[column.sides].any():
            starting.update(
                native.clockwise(outline, column.write_loaded(sheet, worked.fixed, name))
            )
        else:
            sheet.text("The loads cause no moment at its joints.")
    sheet.heading("The loads distributed, with any sway propped", "Table 8")
    sheet.note(wording.PART_DISTRIBUTION)
    sheet.caption("Clockwise end moments", output=report.units.moment)
    final = _distribute(sheet, worked, parts, 0, starting, report.moment_format)
    if parts.swayed:
        final = _correct_for_sway(report, sheet, worked, parts, final)
    return Worked([(final[end], final[end + 1]) for end in range(0, len(final), 2)], parts.stopped)
