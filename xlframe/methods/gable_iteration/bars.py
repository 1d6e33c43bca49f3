"""Each column and rafter as one straight bar, in the paper's signs: anticlockwise is positive.

This is all that the method needs to know of haunches, hinges, nodes along a bar, overhangs and the
kinds of load. Arrays with two entries for a bar hold its start and its end.
"""

from dataclasses import dataclass

import numpy as np

from xlframe.mechanics.members import (
    bending_stiffness,
    built_in_moments,
    each_times,
    release_operator,
)
from xlframe.mechanics.prismatic import load_shares
from xlframe.methods.gable_iteration.shape import Bar, Gable
from xlframe.model.arrays import Floats, freeze
from xlframe.model.frame import Loading


@dataclass(frozen=True, eq=False)
class BarLoads:
    """A member's end moments are `free`, plus what its bar's end moments add by statics."""

    applied: Floats  # on each node, with what its overhangs bring: x, y and moment
    shares: Floats  # the force (x, y) that each end of each bar takes when simply supported
    built_in: Floats  # each bar's end moments with both ends fixed
    free: Floats  # each member's end moments with its bar simply supported

    def __post_init__(self) -> None:
        freeze(self)


class Bars:
    def __init__(self, gable: Gable) -> None:
        self.gable = gable
        frame, bars = gable.frame, gable.bars
        members, xy = frame.members, frame.nodes.xy
        self.ends = np.array([(bar.nodes[0], bar.nodes[-1]) for bar in bars])
        self.chord = xy[self.ends[:, 1]] - xy[self.ends[:, 0]]

        # An overhang belongs to no bar, so its rows of `statics` stay zero.
        self.bar_of = np.zeros(len(members), np.intp)
        inside = np.array([member for bar in bars for member in bar.members])
        self.bar_of[inside] = [index for index, bar in enumerate(bars) for _ in bar.members]
        self._first = np.zeros(len(members), np.intp)  # the side that is nearer its bar's start
        self._first[inside] = members.ends[inside, 0] != [n for b in bars for n in b.nodes[:-1]]
        along = np.linalg.norm(xy[members.ends] - xy[self.ends[self.bar_of, :1]], axis=2)
        self._fraction = along / np.linalg.norm(self.chord, axis=1)[self.bar_of, None]
        sign = np.where(self._first[:, None] == (0, 1), 1.0, -1.0)
        sign[gable.overhangs.members] = 0.0
        self.statics = sign[..., None] * np.stack([1 - self._fraction, -self._fraction], axis=2)

        # Virtual work: a bar's flexibility is the sum of its members', each seen from its ends.
        self._bends = self.statics.transpose(0, 2, 1) @ np.linalg.inv(bending_stiffness(members))
        self.locked: Floats = np.linalg.inv(self._by_bar(self._bends @ self.statics)).astype(float)

        # The member at each end of each bar, and which of its own ends that is.
        self.outer = np.array([(bar.members[0], bar.members[-1]) for bar in bars])
        self.outer_side = self._first[self.outer] ^ (0, 1)
        self.hinged = members.released[self.outer, self.outer_side]
        self.hinged[gable.columns, 1] |= ~frame.nodes.held[gable.bases, 2]
        self.release = release_operator(self.locked, self.hinged)
        self.stiffness: Floats = self.release @ self.locked * ~self.hinged[:, None, :]
        freeze(self)

    def _by_bar(self, of_members: Floats) -> Floats:
        sums = np.zeros((len(self.ends), *of_members.shape[1:]))
        np.add.at(sums, self.bar_of, of_members)
        return sums

    def loads(self, loading: Loading) -> BarLoads:
        gable = self.gable
        members = gable.frame.members
        across, along = load_shares(members.length, loading.on_members)
        taken = across[..., None] * members.normal[:, None]
        taken += along[..., None] * members.direction[:, None]

        free = -gable.overhangs.end_moments(loading)
        applied = loading.on_nodes * (1, 1, -1)
        for member, outer, inner in gable.overhangs.order:
            applied[inner, :2] += applied[outer, :2] + taken[member].sum(axis=0)
            applied[inner, 2] -= free[member, int(members.ends[member, 1] == inner)]

        shares = taken[self.outer, self.outer_side]
        for index, bar in enumerate(gable.bars):
            if len(bar.members) > 1:
                ends = np.array(bar.members)[:, None], self._first[bar.members, None] ^ (0, 1)
                between = applied[bar.nodes[1:-1]]
                between[:, :2] += taken[ends][:-1, 1] + taken[ends][1:, 0]
                passed_on, free[ends] = self._simply_supported(index, bar, between)
                shares[index] += passed_on

        built_in = -built_in_moments(members, loading.on_members)
        turned = self._by_bar(each_times(self._bends, free - built_in))
        return BarLoads(applied, shares, -each_times(self.locked, turned), free)

    def _simply_supported(self, index: int, bar: Bar, loads: Floats) -> tuple[Floats, Floats]:
        """The end shares and the members' end moments, under loads at a bar's inner nodes."""
        dx, dy = self.chord[index]
        length = float(np.hypot(dx, dy))
        left_hand = np.array([-dy, dx]) / length
        pieces = self.gable.frame.members.length[bar.members]
        fraction = np.cumsum(pieces)[:-1] / length
        force, couple = loads[:, :2], loads[:, 2]
        at_end = fraction @ force + left_hand * couple.sum() / length
        at_start = force.sum(axis=0) - at_end
        shear = np.cumsum([-at_start @ left_hand, *(force @ left_hand)])
        jump = np.array([0.0, *couple])
        far = np.cumsum(shear * pieces - jump)
        return np.array([at_start, at_end]), np.column_stack([shear * pieces - far, far])

    def member_moments(self, loads: BarLoads, bar_moments: Floats) -> Floats:
        return loads.free + each_times(self.statics, bar_moments[self.bar_of])
