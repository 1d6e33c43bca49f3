"""Step 4 of the paper's procedure: the cycles, and when to stop."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlframe.methods.gable_iteration.acceleration import Correction, correction
from xlframe.methods.gable_iteration.problem import Problem
from xlframe.model.arrays import Floats
from xlframe.model.errors import ConvergenceError, InputError, listed, not_one_of, quoted
from xlframe.model.frame import Frame, Loading

CONVERGED = 1e-6  # the unbalance above which no result is called final
PLAIN_CYCLES = 60
_AIM, _ACCEPTABLE = 1e-11, 1e-7  # with no tolerance given
_BEFORE_ESTIMATE, _AFTER_ESTIMATE = 4, 2  # cycles
_MOST_ESTIMATES = 3


class Plan(NamedTuple):
    """How to iterate.

    With `cycles`, the working stops there, or sooner if it meets a `tolerance`. Without, it goes on
    until the unbalance is within the tolerance, and is hastened if `plain_cycles` are not enough.
    `order` names the joints to visit first; the others follow from left to right. The starting
    values are M' and M'' at each column's head, from left to right.
    """

    cycles: int | None = None
    tolerance: float | None = None
    order: Sequence[str] = ()
    start_rotation: Sequence[float] = ()
    start_translation: Sequence[float] = ()
    plain_cycles: int = PLAIN_CYCLES


class Step(NamedTuple):
    """M' and M'' at the start, after a cycle, or as estimated with a `correction`."""

    cycle: int  # how many have been made
    moments: Floats
    unbalance: float
    correction: Correction | None = None


@dataclass(frozen=True, eq=False)
class GableIteration:
    problem: Problem
    order: tuple[int, ...]
    steps: tuple[Step, ...]  # the first holds the starting values

    def __post_init__(self) -> None:
        for step in self.steps:
            step.moments.flags.writeable = False

    @property
    def last(self) -> Step:
        return self.steps[-1]

    @property
    def converged(self) -> bool:
        return self.last.unbalance <= CONVERGED

    @property
    def estimate(self) -> Step | None:
        return next((step for step in self.steps if step.correction), None)

    @property
    def end_moments(self) -> Floats:
        """Each member's converged end moments, clockwise as in every method."""
        if not self.converged:
            raise ConvergenceError(
                f"The iteration has not converged by cycle {self.last.cycle}. Leave out the "
                "number of cycles and the tolerance, to let it go on."
            )
        problem = self.problem
        bar_moments = problem.bar_moments(self.last.moments)
        return 0.0 - problem.bars.member_moments(problem.fixed.loads, bar_moments)


def analyse(frame: Frame, loading: Loading, plan: Plan | None = None) -> GableIteration:
    """The working as planned or, without a plan, to convergence."""
    problem, plan = Problem(frame, loading), plan or Plan()
    names = [frame.nodes.names[node] for node in problem.gable.joints]
    order = _order(names, plan.order)
    start = _start(problem, names, plan)
    steps = [Step(0, start, problem.unbalance(start))]

    def cycle() -> None:
        moments = problem.equations.cycle(steps[-1].moments, problem.joint_actions, order)
        steps.append(Step(steps[-1].cycle + 1, moments, problem.unbalance(moments)))

    aim = plan.tolerance or (-1.0 if plan.cycles else _AIM)
    for _ in range(plan.cycles or plan.plain_cycles):
        cycle()
        if steps[-1].unbalance <= aim:
            break
    if not plan.cycles and not steps[-1].unbalance <= aim:
        del steps[_BEFORE_ESTIMATE + 1 :]
        steps.append(_estimate(problem, steps[-1], order, aim))
        for _ in range(_AFTER_ESTIMATE):
            cycle()
        _require_converged(steps[-1].unbalance, plan.tolerance or _ACCEPTABLE)
    return GableIteration(problem, order, tuple(steps))


def _order(names: list[str], first: Sequence[str]) -> tuple[int, ...]:
    others = {name: joint for joint, name in enumerate(names)}
    order = []
    for name in first:
        if name not in others:
            if name in names:
                raise InputError(f"joint_order: {quoted(name)} is there twice. Name it once.")
            raise InputError(f"joint_order: among the eaves and valleys, {not_one_of(name, names)}")
        order.append(others.pop(name))
    return (*order, *others.values())


def _start(problem: Problem, names: list[str], plan: Plan) -> Floats:
    """The roofs' starting values follow from the columns', since a joint moves as one."""
    equations = problem.equations
    heads = np.zeros((2, len(names)))
    given = {"start_rotation": plan.start_rotation, "start_translation": plan.start_translation}
    for row, (argument, values) in enumerate(given.items()):
        if len(values) not in (0, len(names)):
            raise InputError(
                f"{argument}: give {len(names)} values, not {len(values)}: one for the head of "
                f"each column, at {listed(names)}."
            )
        heads[row, : len(values)] = values
    return equations.moments(heads / equations.measure[:, ::3])


def _estimate(problem: Problem, step: Step, order: Sequence[int], aim: float) -> Step:
    """The correction is itself corrected, which wins back digits that rounding has lost."""
    equations, moments = problem.equations, step.moments
    movements, passes = np.zeros_like(problem.joint_actions), 0
    for _ in range(_MOST_ESTIMATES):
        more = correction(equations, problem.unbalanced(moments), order)
        movements, passes = movements + more.movements, passes + more.passes
        moments = step.moments + equations.moments(movements)
        if problem.unbalance(moments) <= aim:
            break
    return Step(step.cycle, moments, problem.unbalance(moments), Correction(movements, passes))


def _require_converged(unbalance: float, tolerance: float) -> None:
    if not unbalance <= tolerance:
        mend = (
            "Use a larger tolerance."
            if unbalance <= CONVERGED and tolerance != _ACCEPTABLE
            else "A roof is all but flat, or the stiffnesses differ too widely. Check the ridges' "
            "levels and the units of EI, or use stiffness."
        )
        raise ConvergenceError(
            f"The gable iteration has not converged: the joints are out of balance by "
            f"{unbalance:.1e} of the largest moment, and the tolerance is {tolerance:g}. {mend}"
        )
