"""Hastens a slow iteration, by estimating where its cycles are heading (Rezaiee, section 6).

A shallow roof is so stiff against spreading that each cycle moves a joint only a little further
than its neighbours. Each pass here makes a cycle out and back on what is still unbalanced, and
takes the result as a direction. It clears that of the directions taken before, and goes as far
along it as lowers the frame's energy: the method of conjugate gradients.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlframe.methods.gable_iteration.equations import Equations
from xlframe.model.arrays import Floats

_MOST_PASSES = 2000
_SETTLED = 1e-12  # of the first unbalance


class Correction(NamedTuple):
    movements: Floats  # the rotation and translation that each joint still lacks
    passes: int


def correction(equations: Equations, unbalanced: Floats, order: Sequence[int]) -> Correction:
    out_and_back = [*order, *reversed(order)]
    at_rest = np.zeros_like(equations.measure)
    movements, direction = np.zeros((2, *unbalanced.shape))
    first = before = 0.0
    for passes in range(_MOST_PASSES):
        trial = equations.movements(equations.cycle(at_rest, unbalanced, out_and_back))
        work = -float((unbalanced * trial).sum())
        first = first or work
        if not work > _SETTLED**2 * first:
            return Correction(movements, passes)
        direction = trial + direction * (work / before if passes else 0.0)
        resisted = equations.unbalanced(equations.moments(direction))
        strain = float((direction * resisted).sum())
        if not strain > 0:  # rounding has swamped the frame's stiffness
            return Correction(movements, passes)
        movements = movements + work / strain * direction
        unbalanced = unbalanced + work / strain * resisted
        before = work
    return Correction(movements, _MOST_PASSES)
