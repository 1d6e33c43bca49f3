"""The iteration equations for the rotation moments M' and the translation moments M''.

The member ends at the joints are numbered as the columns of the paper's tables: joint by joint,
the roof on the left, the column, and the roof on the right. So end 3n is joint n's column.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlframe.methods.gable_iteration.assembly import Stiffness
from xlframe.methods.gable_iteration.elements import Entries, Pair, Quantity
from xlframe.model.arrays import Bools, Floats, freeze, sum_by

_VANISHES = 1e-9  # of the entry with the hinges locked


class Factors(NamedTuple):
    """H and J multiply the far end's M' and M'' in eqs 23 and 34. They are 1 but for a hinge."""

    A: Quantity
    B: Quantity
    C: Quantity
    E: Quantity
    R: Quantity
    D: Quantity
    F: Quantity
    G: Quantity
    H: Quantity
    J: Quantity


def factors(S: Entries, own: Pair, far: Pair, joint: Pair) -> Factors:
    """Eqs 24, 25 and 27 to 32.

    `own` and `far` are each end's S24 and S14, which turn its joint's rotation and translation into
    M' and M'' (eqs 15 to 18). `joint` is ΣS22 and ΣS11 at the near end.
    """
    S24, S14 = own
    return Factors(
        A=S.S12 / S14,
        B=S.S12 / S24,
        C=S.S14 / far[0],
        E=-S.S11 / far[1],
        R=-S24 / joint[0],
        D=-S14 / joint[1],
        F=S.S22 / S24,
        G=S.S11 / S14,
        H=S.S24 / far[0],
        J=-S.S12 / far[1],
    )


def by_end(columns: Floats, roofs_at_i: Floats, roofs_at_j: Floats) -> Floats:
    """Values of the columns and of the roofs' two ends, in the order of the tables."""
    values = np.empty(len(columns) + 2 * len(roofs_at_i))
    values[0::3], values[1::3], values[2::3] = columns, roofs_at_i, roofs_at_j
    return values


def _entries(stiffness: Stiffness) -> Entries:
    roofs = stiffness.roofs
    return Entries(*map(by_end, stiffness.columns, roofs, roofs.from_j()))


def _measure(S: Entries, locked: Entries) -> tuple[Floats, Bools]:
    """S24 and S14, and where a pin or a hinge makes one vanish.

    The ratios cannot divide by zero, so there M' or M'' is measured with the hinges locked.
    """
    actual, spare = np.array([S.S24, S.S14]), np.array([locked.S24, locked.S14])
    vanishes = np.abs(actual) <= _VANISHES * np.abs(spare)
    return np.where(vanishes, spare, actual), vanishes


class Equations:
    """`moments` has two rows, M' and M''. Actions and movements have moment or rotation first."""

    def __init__(self, stiffness: Stiffness, locked: Stiffness, braced: Bools) -> None:
        self.entries = S = _entries(stiffness)
        S_locked = _entries(locked)
        end = np.arange(len(S.S11))
        self.joint = (end + 1) // 3
        self.is_roof = end % 3 > 0
        self.far = np.where(self.is_roof, end + 3 - 2 * (end % 3), len(end))  # a base stays still
        self.measure, self.by_locked = _measure(S, S_locked)
        self.far_measure, self.far_by_locked = _measure(S.from_j(), S_locked.from_j())
        sums = self.at_joints(np.array([S.S22, S.S11]))
        self.moves = np.array([sums[0] > 0, ~braced])  # a hinge has no rotation of its own
        sums[~self.moves] = np.inf
        self.factors = f = factors(S, self.measure, self.far_measure, sums[:, self.joint])
        self._ends: list[list[tuple[int, int, list[float]]]] = [[] for _ in braced]
        rows = np.column_stack([f.A, f.B, f.C, f.E, f.H, f.J]).tolist()
        for ij, (i, ji) in enumerate(zip(self.joint.tolist(), self.far.tolist(), strict=True)):
            self._ends[i].append((ij, ji, rows[ij]))
        self._R, self._D = f.R.tolist(), f.D.tolist()
        freeze(self)

    def at_joints(self, actions: Floats) -> Floats:
        return np.array([sum_by(self.joint, row, int(self.joint[-1]) + 1) for row in actions])

    def cycle(self, moments: Floats, joint_actions: Floats, order: Sequence[int]) -> Floats:
        """Eqs 23 and 26 at each joint in turn, both from the values that are held on arrival."""
        rotation, translation = ([*row, 0.0] for row in moments.tolist())
        FEM, FEP = joint_actions.tolist()
        R, D = self._R, self._D
        for i in order:
            moment, force = FEM[i], FEP[i]
            for ij, ji, (A, B, C, E, H, J) in self._ends[i]:
                moment += H * rotation[ji] + A * translation[ij] + J * translation[ji]
                force += B * rotation[ij] + C * rotation[ji] + E * translation[ji]
            for ij, _, _ in self._ends[i]:
                rotation[ij], translation[ij] = R[ij] * moment, D[ij] * force
        return np.array([rotation[:-1], translation[:-1]])

    def end_actions(self, moments: Floats) -> Floats:
        """Eqs 34 and 33, without the fixed-end actions: Mij and Pij."""
        f, (rotation, translation) = self.factors, moments
        far_rotation, far_translation = moments.take(self.far, axis=1, mode="clip") * self.is_roof
        M = f.A * translation + f.F * rotation + f.J * far_translation + f.H * far_rotation
        P = f.G * translation + f.B * rotation + f.E * far_translation + f.C * far_rotation
        return np.array([M, P])

    def unbalanced(self, moments: Floats, joint_actions: Floats | float = 0.0) -> Floats:
        """ΣMij - Mi and ΣPij - Pi at each joint, but for what a brace takes."""
        return (joint_actions + self.at_joints(self.end_actions(moments))) * self.moves

    def movements(self, moments: Floats) -> Floats:
        """Eqs 15 and 17: each joint's rotation and translation, from its column."""
        return moments[:, ::3] / self.measure[:, ::3]

    def moments(self, movements: Floats) -> Floats:
        return self.measure * movements[:, self.joint]
