"""A loaded gable frame, set up for iteration: what any M' and M'' mean, and how good they are."""

import numpy as np

from xlframe.methods.gable_iteration.assembly import fixed_end_actions, frame_stiffness
from xlframe.methods.gable_iteration.bars import Bars
from xlframe.methods.gable_iteration.equations import Equations, by_end
from xlframe.methods.gable_iteration.shape import METHOD, recognise
from xlframe.methods.scope import require_classical
from xlframe.model.arrays import Floats, freeze, largest
from xlframe.model.frame import Frame, Loading

_NEGLIGIBLE = 1e-4  # of the moments that the loads could cause


class Problem:
    """Steps 1 to 3 of the paper's procedure. Moments are anticlockwise, and forces to the right."""

    def __init__(self, frame: Frame, loading: Loading) -> None:
        require_classical(frame, loading, METHOD)
        self.gable = gable = recognise(frame)
        self.bars = bars = Bars(gable)
        self.stiffness = frame_stiffness(bars)
        locked = frame_stiffness(bars, hinges_locked=True)
        self.equations = Equations(self.stiffness, locked, frame.nodes.held[gable.joints, 0])
        self.fixed = fixed = fixed_end_actions(bars, self.stiffness, loading)
        self.fixed_end = np.array(
            [self.at_ends(fixed.moments), by_end(fixed.column_force, *fixed.roof_forces.T)]
        )
        self.applied = fixed.loads.applied[gable.joints][:, (2, 0)].T  # Mi and Pi
        self.joint_actions = self.equations.at_joints(self.fixed_end) - self.applied  # eqs 9, 10
        height = np.abs(bars.chord[:, 1])
        self.lever = float(height[gable.columns].max() + height[gable.columns.stop :].max())
        # A frame may carry its loads with no moment at all, and rounding is then judged by these.
        actions = largest(self.joint_actions * self.equations.moves * [[1.0], [self.lever]])
        self._least_moment = _NEGLIGIBLE * max(actions, largest(fixed.ridges_locked)) or 1.0
        freeze(self)

    def at_ends(self, bar_moments: Floats) -> Floats:
        """Those of the bars' end moments that are at the joints, in the order of the tables."""
        gable = self.gable
        return by_end(
            bar_moments[gable.columns, 0], bar_moments[gable.left, 0], bar_moments[gable.right, 1]
        )

    def end_actions(self, moments: Floats) -> Floats:
        """Mij and Pij (eqs 34 and 33)."""
        return self.fixed_end + self.equations.end_actions(moments)

    def unbalanced(self, moments: Floats) -> Floats:
        return self.equations.unbalanced(moments, self.joint_actions)

    def bar_moments(self, moments: Floats) -> Floats:
        """Both end moments of every bar: those at the bases and the ridges too."""
        gable, column, fixed = self.gable, self.stiffness.columns, self.fixed
        M = self.end_actions(moments)[0]
        turn, sway = self.equations.movements(moments)
        base = fixed.moments[gable.columns, 1] + column.S14 * sway + column.S24 * turn
        closing, at_i, at_j = self.stiffness.at_ridge
        ridge = fixed.moments[gable.left, 1] - closing * np.diff(sway)
        ridge += at_i * turn[:-1] + at_j * turn[1:]
        starts = np.concatenate([M[0::3], M[1::3], fixed.on_ridge[:, 2] - ridge])
        return np.column_stack([starts, np.concatenate([base, ridge, M[2::3]])])

    def unbalance(self, moments: Floats) -> float:
        """The worst lack of equilibrium, as a fraction of the largest end moment.

        A force, at one joint or summed over them all, counts by its moment over the frame's height.
        Unlike the change in a cycle, this is small only when the answer is near.
        """
        moment, force = self.unbalanced(moments)
        worst = max(largest(moment), self.lever * max(largest(force), abs(float(force.sum()))))
        return worst / self.moment_scale(moments)

    def moment_scale(self, moments: Floats) -> float:
        return max(largest(self.bar_moments(moments)), self._least_moment)
