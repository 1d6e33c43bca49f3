"""The lines of a moment distribution table as native formulas, for any joints."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from xlframe.calcsheet import Cell, Expression, Sheet, total
from xlframe.methods.distribution import Joints

Line = list[Cell | None]  # an entry for each member end


class NativeDistribution(NamedTuple):
    lines: list[tuple[str, Line]]  # below the fixed-end moments
    final: list[Cell]


def native_distribution(
    joints: Joints,
    factor: Sequence[Cell | None],
    carry_over: Sequence[Cell | float | None],
    fixed_end: Sequence[Cell | None],
    cycles: int,
    applied: Mapping[int, Cell] | None = None,
) -> NativeDistribution:
    """The same steps as `Joints.cycles`. An end whose factor is None takes no part in them."""
    joint, far = joints.joint.tolist(), joints.far.tolist()
    meeting: list[list[int]] = [[] for _ in joints.locked]
    for end, at in enumerate(joint):
        meeting[at].append(end)
    lines: list[tuple[str, Line]] = []
    arrived, on_joint = fixed_end, applied or {}
    for number in range(1, cycles + 1):
        unbalanced: dict[int, Expression] = {}
        for at, ends in enumerate(meeting):
            if at in on_joint:
                unbalanced[at] = total(arrived[end] for end in ends) - on_joint[at]
            elif any(arrived[end] for end in ends):
                unbalanced[at] = total(arrived[end] for end in ends)
        balance: Line = [
            Cell(-share * unbalanced[at]) if share and at in unbalanced else None
            for share, at in zip(factor, joint, strict=True)
        ]
        lines.append((f"Balance {number}", balance))
        carried: Line = []
        for other in far:
            moment, passed = balance[other], carry_over[other]
            carried.append(Cell(passed * moment) if moment and passed else None)
        if number == cycles or not any(carried):
            break
        lines.append((f"Carry-over {number}", carried))
        arrived, on_joint = carried, {}
    columns = zip(fixed_end, *(line for _, line in lines), strict=True)
    return NativeDistribution(lines, [Cell(total(column)) for column in columns])


def table_by_joint(sheet: Sheet, rows: Sequence[Sequence[Any]], number_format: str) -> None:
    """A table headed by joints and members that ends in a total. A page never parts a joint."""
    joints = rows[0]
    starts = [c for c in range(1, len(joints)) if c == 1 or joints[c] != joints[c - 1]]
    sheet.table(rows, number_format, headers=2, totals=(-1,), part_starts=starts)
