"""The tables of gable iteration, as Rezaiee's Tables 1 to 7. Anticlockwise is positive."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from xlframe.methods.gable_iteration.elements import Entries, Quantity
from xlframe.methods.gable_iteration.iteration import CONVERGED, GableIteration, Step
from xlframe.methods.gable_iteration.problem import Problem
from xlframe.methods.gable_iteration.shape import Gable
from xlframe.methods.statics import FrameForces
from xlframe.model.arrays import Floats, largest
from xlframe.tables.cells import Grid
from xlframe.tables.frame_results import moment_scale
from xlframe.tables.output import labelled, rectangular, require_showable

Lines = list[tuple[str, Sequence[Any]]]  # each label, with an entry for each member end

FACTOR_ROWS = "ABCERDFG"
HINGE_ROWS = "HJ"
JOINT_ROWS = ("FEMi", "FEPi")
FIXED_END_ROWS = ("FEMij", "FEFij")
APPLIED_ROWS = ("Mi on joint", "Pi on joint")
EXACT_ROW = "Exact moment"
RESULT_ROWS = ("Moment", "Force", "Rotation", "Translation")
UNBALANCED_ROWS = ("ΣMij - Mi", "ΣPij - Pi")
MOMENT_NAMES = ("M′", "M″")
_ENTRY_HEADER = ["member", "S11", "S12", "S13", "S14", "S22", "S23", "S24", "S33", "S34", "S44"]
_LEAST_PLOTTED = 1e-9  # a logarithmic axis has no zero
_NO_MOMENT = 1e-9  # of the largest: an error relative to less than this is rounding alone


class InnerEnd(NamedTuple):
    """The end of a bar at a base or a ridge."""

    name: str
    place: str
    bar: int
    side: int


def pair_name(gable: Gable, near: int, far: int) -> str:
    return f"{gable.frame.nodes.names[near]}-{gable.frame.nodes.names[far]}"


def end_headings(gable: Gable) -> Grid:
    """A roof goes by its two joints, and a column by its joint and its base."""
    joints, ends = gable.joints, []
    for n, (joint, base) in enumerate(zip(joints, gable.bases, strict=True)):
        left, right = joints[max(n - 1, 0) : n], joints[n + 1 : n + 2]
        ends += [(joint, far) for far in (*left, base, *right)]
    return [
        ["Joint", *(gable.frame.nodes.names[joint] for joint, _ in ends)],
        ["Member", *(pair_name(gable, *end) for end in ends)],
    ]


def joint_lines(names: Sequence[str], rows: Sequence[Sequence[Any]]) -> Lines:
    """Lines with one entry for each joint, set under that joint's column."""
    return [
        (name, [entry for value in row for entry in (value, "", "")][:-2])
        for name, row in zip(names, rows, strict=True)
    ]


def _table(gable: Gable, lines: Lines) -> Grid:
    return rectangular([*end_headings(gable), *([name, *line] for name, line in lines)])


def _plain(values: Floats) -> Any:
    return (values + 0.0).tolist()


def upper_triangle(entries: Entries) -> list[Any]:
    return [entry for r, row in enumerate(entries.matrix()) for entry in row[r:]]


def stiffness(problem: Problem) -> Grid:
    """A row for each column and each roof, from left to right."""
    names = end_headings(problem.gable)[1][1:]
    chosen = [end for end in range(len(names)) if end % 3 < 2]
    entries = np.column_stack(upper_triangle(problem.equations.entries))
    return labelled(_ENTRY_HEADER, [names[end] for end in chosen], entries[chosen])


def fixed_end(problem: Problem) -> Grid:
    of_ends: Lines = list(zip(FIXED_END_ROWS, _plain(problem.fixed_end), strict=True))
    of_joints = np.vstack([problem.applied, problem.joint_actions])
    lines = joint_lines([*APPLIED_ROWS, *JOINT_ROWS], _plain(of_joints))
    return _table(problem.gable, of_ends + lines)


def has_hinged_roof(problem: Problem) -> bool:
    equations = problem.equations
    return bool(equations.by_locked[:, equations.is_roof].any())


def factors(problem: Problem) -> Grid:
    values = problem.equations.factors._asdict()
    lines: Lines = [(name, _plain(values[name])) for name in FACTOR_ROWS]
    lines += joint_lines(JOINT_ROWS, _plain(problem.joint_actions))
    if has_hinged_roof(problem):
        lines += [(name, _plain(values[name])) for name in HINGE_ROWS]
    return _table(problem.gable, lines)


def step_name(step: Step) -> str:
    return "Estimate" if step.correction else f"Cycle {step.cycle}" if step.cycle else "Start"


def shown_steps(worked: GableIteration) -> tuple[Step, ...]:
    """Starting values of zero are left out, as in the paper."""
    require_showable(2 * len(worked.steps), worked.last.moments.shape[1])
    return worked.steps if worked.steps[0].moments.any() else worked.steps[1:]


def state(worked: GableIteration) -> str:
    return "Converged" if worked.converged else "Not converged"


def cycles(worked: GableIteration) -> Grid:
    lines: Lines = [
        (f"{step_name(step)} {name}", values)
        for step in shown_steps(worked)
        for name, values in zip(MOMENT_NAMES, _plain(step.moments), strict=True)
    ]
    return _table(worked.problem.gable, [*lines, (state(worked), [])])


def result_names(worked: GableIteration) -> list[str]:
    suffix = "" if worked.converged else f", cycle {worked.last.cycle}"
    return [name + suffix for name in RESULT_ROWS]


def results(worked: GableIteration) -> Grid:
    problem, moments, names = worked.problem, worked.last.moments, result_names(worked)
    rotation, translation = problem.equations.movements(moments)
    turns = zip(_plain(rotation), problem.equations.moves[0], strict=True)
    movements = [
        [angle if turning else "hinge" for angle, turning in turns],
        _plain(translation + problem.fixed.imposed),
    ]
    lines: Lines = list(zip(names[:2], _plain(problem.end_actions(moments)), strict=True))
    lines += joint_lines(names[2:], movements)
    lines += joint_lines(UNBALANCED_ROWS, _plain(problem.unbalanced(moments)))
    return _table(problem.gable, [*lines, (state(worked), [])])


def inner_ends(gable: Gable) -> list[InnerEnd]:
    """From left to right."""

    def end(bar: int, side: int, place: str) -> InnerEnd:
        nodes = gable.bars[bar].nodes
        return InnerEnd(pair_name(gable, nodes[-side], nodes[side - 1]), place, bar, side)

    ends = [end(0, 1, "base")]
    for n in range(gable.spans):
        ends += [end(gable.left.start + n, 1, "ridge"), end(gable.right.start + n, 0, "ridge")]
        ends.append(end(n + 1, 1, "base"))
    return ends


def ridges_and_bases(worked: GableIteration) -> Grid:
    moments = _plain(worked.problem.bar_moments(worked.last.moments))
    ends = inner_ends(worked.problem.gable)
    return [
        ["member", "at", "moment"],
        *([end.name, end.place, moments[end.bar][end.side]] for end in ends),
        [state(worked), "", ""],
    ]


def exact_moments(problem: Problem, exact: FrameForces) -> Floats:
    """The stiffness solution at the joints, in the order and the signs of the tables."""
    bars = problem.bars
    moments = problem.at_ends(-exact.end_moments[bars.outer, bars.outer_side])
    return np.where(np.abs(moments) > _NO_MOMENT * moment_scale(exact), moments, 0.0)


def per_cent(exact: Quantity, calculated: Quantity) -> Quantity:
    return 100 * (exact - calculated) / exact


def error_lines(step: Step, moments: Sequence[Any], errors: Sequence[Any]) -> Lines:
    return [(f"{step_name(step)} M", moments), ("Error %", errors)]


def errors(worked: GableIteration, exact: FrameForces) -> Grid:
    """The error is blank where the exact moment is zero."""
    target = _plain(exact_moments(worked.problem, exact))
    lines: Lines = [(EXACT_ROW, target)]
    for step in shown_steps(worked):
        reached = _plain(worked.problem.end_actions(step.moments)[0])
        error = [per_cent(e, m) if e else "" for e, m in zip(target, reached, strict=True)]
        lines += error_lines(step, reached, error)
    return _table(worked.problem.gable, lines)


def convergence(worked: GableIteration, exact: FrameForces, height: int | None = None) -> Grid:
    """With a `height`, the last row is repeated to fill it, so that a chart has no stray point."""
    target, scale = exact_moments(worked.problem, exact), moment_scale(exact)
    rows: Grid = []
    for step in shown_steps(worked):
        error = largest(worked.problem.end_actions(step.moments)[0] - target) / scale
        shares = (max(each, _LEAST_PLOTTED) for each in (error, step.unbalance))
        rows.append([float(step.cycle), *shares])
    if height and len(rows) >= height:
        rows = [rows[round(at)] for at in np.linspace(len(rows) - 1, 0, height - 1)[::-1].tolist()]
    elif height:
        rows += [list(rows[-1]) for _ in range(height - 1 - len(rows))]
    return [["cycle", "error", "unbalance"], *rows]


def estimate_note(worked: GableIteration) -> str:
    step = worked.estimate
    if step is None or step.correction is None:
        return ""
    return (
        f"Plain cycles would take many rows, so the estimate after cycle {step.cycle} is made from "
        f"{step.correction.passes} more, each out and back, combined by conjugate gradients."
    )


def status(worked: GableIteration) -> str:
    last = worked.last
    left = f"the joints are out of balance by {last.unbalance:.1e} of the largest moment"
    if worked.converged:
        return f"Converged at cycle {last.cycle}: {left}. {estimate_note(worked)}".strip()
    return (
        f"Not converged at cycle {last.cycle}: {left}, where {CONVERGED:.0e} is wanted. "
        "These values are not final."
    )
