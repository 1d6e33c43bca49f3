"""The sections of analogous columns, and the stresses that elastic loads cause in them.

A frame's columns are held together. A side is one member of one column, and arrays of sides have
its first and its last end in the order of the walk. Elastic loads are in the order P, Mx, My.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlframe.mechanics.nonprismatic import analogous_strip
from xlframe.model.arrays import Bools, Floats, Ints, freeze, sum_by
from xlframe.model.frame import Frame

Walk = list[int]
"""The member end, 2 * member + 0 or 1, by which each side of a column is entered."""

CLOCKWISE = np.array([1.0, -1.0])  # turns a side's two moments into clockwise ones, and back

_IN_LINE = 3e-9  # of a column's size
_CANCELLED = 1e-13
_SLENDER = 1e-4  # 1 - Ixy²/(Ix·Iy), below which I'x and I'y would lose their digits


class Outline:
    """The members round each column. One that two columns share is sliced into halves."""

    def __init__(self, frame: Frame, walks: Sequence[Walk]) -> None:
        self.frame = frame
        self.count = len(walks)
        sizes = np.array([len(walk) for walk in walks], np.intp)
        entered = np.array([end for walk in walks for end in walk], np.intp)
        self.first: Ints = np.cumsum(sizes) - sizes
        self.last: Ints = self.first + sizes - 1
        self.column: Ints = np.repeat(np.arange(self.count), sizes)
        self.member: Ints = entered // 2
        self.ends: Ints = np.column_stack([entered, entered ^ 1])
        self.nodes: Ints = frame.members.ends.ravel()[self.ends]
        self.share: Floats = 1 / np.bincount(self.member)[self.member]
        freeze(self)

    def sides(self, column: int) -> range:
        return range(self.first[column], self.last[column] + 1)

    def total(self, by_side: Floats, axis: int = 0) -> Floats:
        """The sum over each column's sides."""
        return np.add.reduceat(by_side, self.first, axis)

    def from_clockwise(self, at_member_ends: Floats) -> Floats:
        """Clockwise moments or angles, with a row for each member, at the ends of each side."""
        flat = at_member_ends.reshape(*at_member_ends.shape[:-2], self.frame.members.ends.size)
        return flat[..., self.ends] * CLOCKWISE

    def end_moments(self, moments: Floats) -> Floats:
        """Each member's clockwise end moments, with the halves of a sliced one put together."""
        size = self.frame.members.ends.size
        return sum_by(self.ends.ravel(), (moments * CLOCKWISE).ravel(), size).reshape(-1, 2)


@dataclass(frozen=True, eq=False)
class Strips:
    """Each side as a strip 1/EI wide."""

    area: Floats
    centroid: Floats  # as a fraction of its length, from its first end: 1/2 if prismatic
    spread: Floats  # its own second moment over A·L²: 1/12 if prismatic

    @cached_property
    def flexibility(self) -> Floats:
        """The elastic load that each end takes, for a moment of 1 at one end and 0 at the other."""
        lever = np.column_stack([1 - self.centroid, self.centroid])
        own = self.spread[:, None, None] * np.outer(CLOCKWISE, CLOCKWISE)
        return self.area[:, None, None] * (lever[:, :, None] * lever[:, None, :] + own)

    def centres(self, xy: Floats) -> Floats:
        return xy[:, 0] + self.centroid[:, None] * (xy[:, 1] - xy[:, 0])

    def inertias(self, xy: Floats) -> Floats:
        """Each strip's Ix, Iy and Ixy, about its own centroid and carried to the axes."""
        (x, y), (dx, dy) = self.centres(xy).T, (xy[:, 1] - xy[:, 0]).T
        carried = np.column_stack([y * y, x * x, x * y])
        own = self.spread[:, None] * np.column_stack([dy * dy, dx * dx, dx * dy])
        return self.area[:, None] * (carried + own)


def _strips(outline: Outline) -> Strips:
    members = outline.frame.members
    area = members.length / members.EI
    centroid, spread = np.full(len(members), 1 / 2), np.full(len(members), 1 / 12)
    for index, profile in members.profiles.items():
        strip = analogous_strip(members.length[index], members.EI[index], profile)
        area[index], centroid[index] = strip.area, strip.centroid / strip.length
        spread[index] = strip.inertia / (strip.area * strip.length**2)
    member, backwards = outline.member, outline.ends[:, 0] % 2
    return Strips(
        area[member] / outline.share, np.abs(backwards - centroid[member]), spread[member]
    )


class Sections:
    """The properties of each column's section.

    A hinge is a point of infinite area. With one, the axes pass through it and P/A vanishes. With
    two, only bending about the line through them is left, and with three nothing is. A straight
    column has no depth, and so no term across itself. `acts` says which terms remain, in the order
    P/A, M'x·y/I'x, M'y·x/I'y. The axes are turned only to follow a sloping line of either kind.
    """

    def __init__(self, outline: Outline, hinges: Mapping[int, Sequence[Floats]]) -> None:
        self.outline = outline
        self.strips = strips = _strips(outline)
        points = outline.frame.nodes.xy[outline.nodes]
        self.area = outline.total(strips.area)
        corner = points[outline.first, 0]
        centres = strips.centres(points - corner[outline.column, None])
        self.origin = corner + outline.total(strips.area[:, None] * centres) / self.area[:, None]
        self.angle = np.zeros(outline.count)  # of the x axis, anticlockwise
        self.acts: Bools = np.ones((outline.count, 3), bool)
        self.hinges: Ints = np.zeros(outline.count, np.intp)
        for column, at in hinges.items():
            self._hinge(column, at)
        self._measure(points)
        Ix, Iy, Ixy = self.inertia.T
        slender = self.acts[:, 1] & self.acts[:, 2] & (Ixy**2 > (1 - _SLENDER) * Ix * Iy)
        if slender.any():
            self.angle[slender] = np.arctan2(2 * Ixy, Iy - Ix)[slender] / 2
            self._measure(points)
        freeze(self)

    def _hinge(self, column: int, at: Sequence[Floats]) -> None:
        self.origin[column], self.hinges[column] = at[0], len(at)
        self.acts[column] = (False, len(at) < 3, len(at) < 2)
        if len(at) == 2:
            dx, dy = at[1] - at[0]
            if abs(dx) <= _IN_LINE * abs(dy):
                self.acts[column] = (False, False, True)
            elif abs(dy) > _IN_LINE * abs(dx):
                self.angle[column] = np.arctan(dy / dx)

    def resolved(self, vectors: Floats) -> Floats:
        """Vectors at each end of each side, along its column's own axes."""
        x, y = np.moveaxis(vectors, 2, 0)
        cos, sin = (turn(self.angle)[self.outline.column, None] for turn in (np.cos, np.sin))
        return np.stack([x * cos + y * sin, y * cos - x * sin], axis=2)

    def _measure(self, points: Floats) -> None:
        outline = self.outline
        xy = self.resolved(points - self.origin[outline.column, None])
        reach = np.maximum.reduceat(np.abs(xy).max(axis=1), outline.first)
        extends = reach > _IN_LINE * reach.max(axis=1, keepdims=True)
        self.xy: Floats = xy * extends[outline.column, None]
        self.inertia_by_side = self.strips.inertias(self.xy)
        self.inertia = outline.total(self.inertia_by_side)  # Ix, Iy, Ixy
        self.acts[:, 1:] &= extends[:, ::-1]

    @cached_property
    def arms(self) -> Floats:
        """1, y and x at each end of each side: the P, Mx and My of a unit load there."""
        return np.concatenate([np.ones((len(self.xy), 2, 1)), self.xy[..., ::-1]], axis=2)

    @cached_property
    def skew(self) -> Floats:
        """Ixy/Iy and Ixy/Ix, where a column bends about both axes."""
        both = self.acts[:, 1:].all(axis=1, keepdims=True)
        divisor = np.where(both, self.inertia[:, 1::-1], np.inf)
        return self.inertia[:, 2:] / divisor

    @cached_property
    def resistance(self) -> Floats:
        """A, I'x = Ix - Ixy²/Iy and I'y = Iy - Ixy²/Ix. That of a term that is gone is infinite."""
        reduced = self.inertia[:, :2] - self.skew * self.inertia[:, 2:]
        return np.where(self.acts, np.column_stack([self.area, reduced]), np.inf)

    def primed(self, load: Floats) -> Floats:
        """P, M'x = Mx - My·Ixy/Iy and M'y = My - Mx·Ixy/Ix."""
        return np.concatenate([load[..., :1], load[..., 1:] - load[..., :0:-1] * self.skew], -1)

    def plane(self, load: Floats) -> Floats:
        """P/A, M'x/I'x and M'y/I'y: the stress at the origin, and its slopes along y and x."""
        return self.primed(load) / self.resistance

    def load_of(self, at_ends: Floats) -> Floats:
        """Each column's P, Mx and My, from loads at the ends of its sides."""
        return self.outline.total((at_ends[..., None] * self.arms).sum(axis=-2), axis=-2)

    def terms(self, load: Floats) -> Floats:
        """The three terms of Mi = P/A + M'x·y/I'x + M'y·x/I'y (Cheng, eq. 30) at each end."""
        return self.plane(load)[..., self.outline.column, None, :] * self.arms

    def imposed(self, angles: Floats) -> Floats:
        """The elastic load when each member's chord turns clockwise past its ends by `angles`."""
        at_ends = self.outline.from_clockwise(angles)
        load = self.load_of(at_ends)
        # A column that only moves bodily has no load, but rounding would leave it some.
        gross = self.outline.total(np.abs(at_ends[..., None] * self.arms).sum(axis=-2), axis=-2)
        return np.where(np.abs(load) <= _CANCELLED * gross, 0.0, load)
