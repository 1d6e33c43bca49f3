"""The translations that supports and inextensible members leave free: a frame's sways."""

from functools import cached_property

import numpy as np

from xlframe.methods.constraints import Constraints
from xlframe.model.arrays import Floats, Ints, components, largest
from xlframe.model.errors import InputError
from xlframe.model.frame import Frame

_ALIGNED = 1e-10  # the sine below which a member lies along an axis


class Kinematics:
    """Translation `2 * node + axis` in terms of the independent ones.

    Level and plumb members tie translations into groups that move as one, each known by its lowest
    translation. Sloping members then make some groups depend on others, by `dependent`.
    """

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        members, count = frame.members, 2 * len(frame.nodes)
        self.inextensible = np.isinf(members.EA)
        aligned = self.inextensible[:, None] & (np.abs(members.direction[:, ::-1]) <= _ALIGNED)
        tie, axis = np.divmod(np.flatnonzero(aligned), 2)
        tied = 2 * members.ends.take(tie, axis=0) + axis[:, None]
        self.group = components(count, tied[:, 0], tied[:, 1])
        self._supported = frame.nodes.held[:, :2].ravel()
        held = np.zeros(count, bool)
        held[self.group[self._supported]] = True
        self.moving = ~held[self.group]

        self.dependent: dict[int, dict[int, float]] = {}
        sloping = np.flatnonzero(self.inextensible & ~(aligned[:, 0] | aligned[:, 1]))
        if len(sloping):
            self.dependent = self._solve_sloping(sloping)
        independent = self.moving & (self.group == np.arange(count))
        independent[list(self.dependent)] = False
        self.independent: Ints = np.flatnonzero(independent)

    def _solve_sloping(self, sloping: Ints) -> dict[int, dict[int, float]]:
        members = self.frame.members
        # Solving for ridges leaves the eaves as the sways, and keeps each equation local.
        alone = self.moving & (np.bincount(self.group)[self.group] == 1)
        ridges = np.flatnonzero(np.repeat(alone.reshape(-1, 2).all(axis=1), 2))
        constraints = Constraints(set(self.group[~self.moving].tolist()), set(ridges.tolist()))
        groups = self.group.reshape(-1, 2)[members.ends[sloping]].reshape(-1, 4).tolist()
        for group, (x, y) in zip(groups, members.direction[sloping].tolist(), strict=True):
            constraints.add(list(zip(group, (-x, -y, x, y), strict=True)))
        return constraints.solved

    @cached_property
    def dependence(self) -> tuple[Ints, Ints, Floats]:
        """`dependent` as three arrays: the group, the group it depends on, and the weight."""
        entries = [(g, on, w) for g, terms in self.dependent.items() for on, w in terms.items()]
        table = np.array(entries, float).reshape(-1, 3)
        return table[:, 0].astype(np.intp), table[:, 1].astype(np.intp), table[:, 2]

    def _spread(self, by_group: Floats) -> Floats:
        group, on, weight = self.dependence
        np.add.at(by_group, group, weight[:, None] * by_group[on])
        return by_group[self.group].T.reshape(by_group.shape[1], len(self.frame.nodes), 2)

    def sways(self) -> Floats:
        """Every node's x and y movement, for a unit of each independent translation alone."""
        by_group = np.zeros((len(self.group), len(self.independent)))
        by_group[self.independent, np.arange(len(self.independent))] = 1.0
        return self._spread(by_group)

    def imposed(self, settlement: Floats) -> Floats:
        """Every node's x and y movement when the supports settle and no sway takes place."""
        given = settlement[:, :2].ravel()[self._supported]
        if not given.any():
            return np.zeros((len(settlement), 2))
        by_group = np.zeros((len(self.group), 1))
        by_group[self.group[self._supported], 0] = given
        moved = self._spread(by_group)[0].copy()
        moved[self._supported.reshape(-1, 2)] = given
        strained = self.inextensible & (np.abs(stretch(self.frame, moved)) > 1e-7 * largest(given))
        if strained.any():
            name = self.frame.members.names[int(strained.argmax())]
            raise InputError(
                f"loads: the settlement would change the length of member {name}, which has no "
                "EA and so cannot stretch. Give it an EA, or let the other support move too."
            )
        return moved


def _relative(frame: Frame, moved: Floats, along: Floats) -> Floats:
    start, end = frame.members.ends.T
    x, y = moved[..., 0], moved[..., 1]
    return (x[..., end] - x[..., start]) * along[:, 0] + (y[..., end] - y[..., start]) * along[:, 1]


def stretch(frame: Frame, moved: Floats) -> Floats:
    """Each member's gain in length when the nodes move."""
    return _relative(frame, moved, frame.members.direction)


def chord_rotation(frame: Frame, moved: Floats) -> Floats:
    """Each member's clockwise rotation as a straight line when the nodes move."""
    return _relative(frame, moved, frame.members.normal) / frame.members.length
