"""Moment distribution with sway, as native formulas."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlframe.calcsheet import Cell, Sheet, figures, total
from xlframe.calcsheet.conventions import MOMENT_DISTRIBUTION
from xlframe.calcsheet.page import LANDSCAPE, PORTRAIT
from xlframe.methods.moment_distribution import MomentDistribution, analyse
from xlframe.model.arrays import largest
from xlframe.model.frame import Frame, Loading
from xlframe.reports.distribution import native_distribution, table_by_joint
from xlframe.reports.frame_context import FrameReport, Worked
from xlframe.reports.sway import correct_for_sway
from xlframe.tables import moment_distribution as tables
from xlframe.tables.cells import read_cycles

ASSUMPTIONS = (f"Moment distribution, with a table for each sway. {MOMENT_DISTRIBUTION}",)

_CLOSE_ENOUGH = 2e-6  # of the largest moment


class _Sways(NamedTuple):
    """What does not depend on the loads, and so is written once."""

    cycles: int
    stopped: str
    rotation: list[dict[int, Cell]]
    final: list[list[Cell]]


def columns(frame: Frame) -> int:
    return PORTRAIT if 2 * len(frame.members) < PORTRAIT else LANDSCAPE


def _cycles_needed(report: FrameReport) -> int:
    cycles = 1
    for loading in report.loadings:
        converged = analyse(report.frame, loading)
        scale = max(largest(converged.end_moments), largest(converged.tables.fixed_end[0]) / 100)
        cycles = max(cycles, analyse(report.frame, loading, tolerance=1e-4).tables.count)
        while cycles < converged.tables.count:
            error = analyse(report.frame, loading, cycles).end_moments - converged.end_moments
            if largest(error) <= _CLOSE_ENOUGH * scale:
                break
            cycles += 1 + cycles // 20
    return cycles


def _sways(report: FrameReport, loading: Loading) -> _Sways:
    asked = read_cycles(report.setting("cycles"))
    cycles = asked or _cycles_needed(report)
    worked = analyse(report.frame, loading, cycles)
    report.require_room(worked.tables.final.size * (2 * cycles + 7))
    sways = _Sways(cycles, f"after {asked} balances" if asked else "", [], [])
    if len(worked.size):
        sheet = report.book.sheet("Sways", "Sways, for every load case", columns(report.frame))
        for sway in range(1, len(worked.size) + 1):
            _sway(report, sheet, worked, sway, sways)
    return sways


def _sway(
    report: FrameReport, sheet: Sheet, worked: MomentDistribution, sway: int, sways: _Sways
) -> None:
    units, size = report.units, Cell(float(worked.size[sway - 1]), "General")
    sheet.heading(f"Sway {sway}: node {worked.sway_name(sway - 1)}")
    sheet.line("Trial size of the sway", None, size, f" {units.length}", joined=True)
    sheet.note(
        "Δ and ψ = Δ/L are for a unit sway. FEM = -K·ψ × trial size; K is 6EI/L if prismatic."
    )
    rows: list[list[Any]] = [
        [
            "Member",
            f"L ({units.length})",
            "Δ across",
            "ψ",
            "K start",
            "K end",
            "FEM start",
            "FEM end",
        ]
    ]
    rotations: dict[int, Cell] = {}
    fixed_end: list[Cell | None] = []
    lengths = report.frame.members.length.tolist()
    for L, (name, across, turn, trial, *moments) in zip(
        lengths, tables.sway_moments(worked, sway)[1:], strict=True
    ):
        if not turn:
            fixed_end += [None, None]
            continue
        length, moved = Cell(L, figures(L, 4)), Cell(across, "0.000")
        rotation = Cell(moved / length, figures(turn, 4))
        k = [Cell(-moment / trial + 0.0, figures(moment / trial)) for moment in moments]
        pair = [Cell(-each * rotation * size, "0.00") for each in k]
        rotations[len(fixed_end) // 2] = rotation
        fixed_end += pair
        rows.append([name, length, moved, rotation, *k, *pair])
    sheet.table(rows)
    sheet.caption(f"Sway {sway} distributed", output=units.moment)
    sways.rotation.append(rotations)
    sways.final.append(
        _table(sheet, worked, sway, [each and Cell(each) for each in fixed_end], "0.00")
    )


def _by_joint(
    sheet: Sheet, frame: Frame, lines: Sequence[tuple[str, Sequence[Any]]], number_format: str
) -> None:
    order, headings = tables.end_order(frame), tables.end_headings(frame)
    rows = [[name, *(line[end] for end in order)] for name, line in lines]
    table_by_joint(sheet, [*headings, *rows], number_format)


def _table(
    sheet: Sheet,
    worked: MomentDistribution,
    index: int,
    fixed_end: Sequence[Cell | None],
    number_format: str,
) -> list[Cell]:
    joints = worked.tables.joints
    at = joints.joint.tolist()
    stiffness = [
        Cell(k + 0.0, figures(largest(joints.stiffness))) for k in joints.stiffness.tolist()
    ]
    meeting: dict[int, list[Cell]] = {}
    for joint, k in zip(at, stiffness, strict=True):
        meeting.setdefault(joint, []).append(k)
    factor = [
        Cell(k / total(meeting[joint]), "0.000") if share else None
        for k, joint, share in zip(stiffness, at, joints.factor, strict=True)
    ]
    carry_over = [Cell(c, "0.000") if c else None for c in joints.carry_over.tolist()]
    on_joints = [Cell(m) if m else None for m in tables.applied_moments(worked, index).tolist()]
    applied = {joint: moment for joint, moment in zip(at, on_joints, strict=True) if moment}
    native = native_distribution(
        joints, factor, carry_over, fixed_end, worked.tables.count, applied
    )
    factors: list[Sequence[Any]] = [stiffness, carry_over, factor]
    lines: list[tuple[str, Sequence[Any]]] = [
        *zip(tables.FACTOR_ROWS, factors, strict=True),
        *([(tables.APPLIED_ROW, on_joints)] if applied else []),
        (tables.FIXED_END_ROW, fixed_end),
        *native.lines,
        (tables.TOTAL_ROW, native.final),
    ]
    _by_joint(sheet, worked.frame, lines, number_format)
    return native.final


def write_working(report: FrameReport, sheet: Sheet, loading: Loading) -> Worked:
    if "sways" not in report.shared:
        report.shared["sways"] = _sways(report, loading)
    sways: _Sways = report.shared["sways"]
    worked, units = analyse(report.frame, loading, sways.cycles), report.units
    sheet.heading(
        "The loads, with every sway propped" if sways.final else "The loads (no sway is possible)"
    )
    sheet.caption("Clockwise end moments", output=units.moment)
    fixed_end = [Cell(m) if m else None for m in worked.tables.fixed_end[0].tolist()]
    final = _table(sheet, worked, 0, fixed_end, report.moment_format)
    if sways.final:
        lines = correct_for_sway(report, sheet, worked, sways.rotation, final, sways.final)
        _by_joint(sheet, report.frame, lines, report.moment_format)
        final = lines[-1][1]
    return Worked(list(zip(final[0::2], final[1::2], strict=True)), sways.stopped)
