"""The sections of analogous columns, and the stresses that elastic loads cause in them.

A frame's columns are held together. A side is one member of one column, and arrays of sides have
its first and its last end in the order of the walk. Elastic loads are in the order P, Mx, My.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from xlframe.mechanics.nonprismatic import analogous_strip
from xlframe.methods.analogy import equations
from xlframe.methods.analogy.equations import Quantity
from xlframe.model.arrays import Bools, Floats, Ints, freeze
from xlframe.model.frame import Frame, Members

Walk = list[int]
"""The member end, 2 * member + 0 or 1, by which each side of a column is entered."""

CLOCKWISE = np.array([1.0, -1.0])  # turns a side's two moments into clockwise ones, and back
EVERY = slice(None)

_IN_LINE = 3e-9  # of a column's size
_CANCELLED = 1e-13
_SLENDER = 1e-4  # 1 - Ixy²/(Ix·Iy), below which I'x and I'y would lose their digits


def apart(values: Quantity) -> Any:
    """The entries along the last axis, such as x and y, each as an array of its own."""
    return [values[..., index] for index in range(values.shape[-1])]


def together(values: Sequence[Quantity]) -> Quantity:
    """The reverse of `apart`. The last of the values has the shape that they all take."""
    joined = np.empty((*values[-1].shape, len(values)), np.result_type(*values))
    for index, each in enumerate(values):
        joined[..., index] = each
    return joined


def gathered(index: Ints, values: Quantity, count: int) -> Quantity:
    """The sum of the rows that have each index from 0 to count - 1."""
    sums = np.zeros((count, *values.shape[index.ndim :]), values.dtype)
    np.add.at(sums, index, values)
    return sums


class Outline:
    """The members round each column. One that two columns share is sliced into halves."""

    def __init__(self, frame: Frame, walks: Sequence[Walk]) -> None:
        self.frame = frame
        self.count = len(walks)
        self.sizes: Ints = np.array([len(walk) for walk in walks], np.intp)
        entered = np.array([end for walk in walks for end in walk], np.intp)
        self.first: Ints = np.cumsum(self.sizes) - self.sizes
        self.last: Ints = self.first + self.sizes - 1
        self.column: Ints = np.repeat(np.arange(self.count), self.sizes)
        self.member: Ints = entered // 2
        self.ends: Ints = np.column_stack([entered, entered ^ 1])
        self.nodes: Ints = frame.members.ends.ravel()[self.ends]
        self.share: Floats = 1 / np.bincount(self.member)[self.member]
        freeze(self)

    def sides(self, column: int) -> range:
        return range(self.first[column], self.last[column] + 1)

    def total(self, by_side: Quantity, axis: int = 0) -> Quantity:
        """The sum over each column's sides."""
        return np.add.reduceat(by_side, self.first, axis)

    def running(self, steps: Quantity, known_at: Ints, known: Quantity) -> Quantity:
        """The value after each step of each column's walk, from its `known` value after one.

        A side may have several steps, which `known_at` numbers through all the columns.
        """
        per_side, flat = int(np.prod(steps.shape[1:])), steps.ravel()
        values = np.empty(len(flat), np.result_type(steps, known))
        for size in set(self.sizes.tolist()):
            alike = self.sizes == size
            own = per_side * self.first[alike, None] + np.arange(per_side * size)
            beyond = own - known_at[alike, None]
            start = np.where(beyond == 0, known[alike, None], 0.0)
            onwards = np.where(beyond > 0, flat[own], start).cumsum(axis=1)
            back = np.where(beyond < 0, -flat.take(own + 1, mode="clip"), start)
            values[own] = np.where(beyond < 0, back[:, ::-1].cumsum(axis=1)[:, ::-1], onwards)
        return values.reshape(steps.shape)

    def from_clockwise(self, at_member_ends: Quantity) -> Quantity:
        """Clockwise moments, with a row for each member, at the ends of each side."""
        return at_member_ends.ravel()[self.ends] * CLOCKWISE

    def end_moments(self, moments: Quantity) -> Quantity:
        """Each member's clockwise end moments, with the halves of a sliced one put together."""
        size = self.frame.members.ends.size
        return gathered(self.ends.ravel(), (moments * CLOCKWISE).ravel(), size).reshape(-1, 2)


@dataclass(frozen=True, eq=False)
class Strips:
    """Each side as a strip 1/EI wide. Its shape factors are `equations.PRISMATIC` if it is."""

    length: Quantity
    EI: Quantity
    s: Quantity  # its area over L/EI
    c: Quantity  # its centroid, as a fraction of its length from its first end
    n: Quantity  # A·L² over its own second moment

    @cached_property
    def area(self) -> Quantity:
        return equations.strip_area(self.length, self.EI, self.s)

    @cached_property
    def factors(self) -> equations.Two:
        return equations.diagram_factors(together([1 - self.c, self.c]), self.n[:, None])

    def weights(self, moments: Quantity, sides: Any = EVERY) -> Quantity:
        """The elastic load that each end takes, from moments that run straight between the ends."""
        near, far = self.factors
        area = self.area[sides, None]
        return equations.end_weight(area, moments, moments[..., ::-1], (near[sides], far[sides]))

    def centres(self, xy: Quantity) -> Quantity:
        return equations.strip_centre(xy[:, 0], xy[:, 1], self.c[:, None])

    def inertias(self, centres: Quantity, run: Quantity) -> Quantity:
        (x, y), (dx, dy) = centres.T, run.T
        return together(equations.strip_inertias(self.area, x, y, dx, dy, self.n))


def shape_factors(members: Members) -> Floats:
    """s, c and n of each member, with c from its start."""
    shapes = np.full((len(members), 3), equations.PRISMATIC)
    for index, profile in members.profiles.items():
        unit = analogous_strip(1.0, 1.0, profile)
        shapes[index] = equations.shape_factors(unit.area, unit.centroid, unit.inertia, 1.0, 1.0)
    return shapes


def find_strips(outline: Outline, length: Quantity, EI: Quantity, shapes: Quantity) -> Strips:
    """From the values of each member."""
    member, backwards = outline.member, outline.ends[:, 0] % 2
    s, c, n = shapes[member].T
    return Strips(length[member], EI[member] * outline.share, s, np.where(backwards, 1 - c, c), n)


@dataclass(frozen=True, eq=False)
class Axes:
    """What the geometry settles about each column's section.

    A hinge is a point of infinite area. With one, the axes pass through it and P/A vanishes. With
    two, only bending about the line through them is left, and with three nothing is. A straight
    column has no depth, and so no term across itself. The axes are turned only to follow a sloping
    line of either kind.
    """

    outline: Outline
    hinges: Ints  # how many
    datum: Floats  # a hinge, or else the first corner
    angle: Floats  # of the x axis, anticlockwise
    allowed: Bools  # which of A, Ix and Iy the hinges leave to act

    def resolved(self, vectors: Quantity, column: Any) -> Quantity:
        """Vectors along the axes of their columns."""
        if not self.angle.any():
            return vectors
        (x, y), cos, sin = apart(vectors), np.cos(self.angle[column]), np.sin(self.angle[column])
        return together([x * cos + y * sin, y * cos - x * sin])

    @cached_property
    def XY(self) -> Floats:
        """Each end of each side, from the datum."""
        outline, column = self.outline, self.outline.column[:, None]
        XY = self.resolved(outline.frame.nodes.xy[outline.nodes] - self.datum[column], column)
        reach = np.maximum.reduceat(np.abs(XY).max(axis=1), outline.first)[column]
        size = reach.max(axis=2, keepdims=True)
        return np.where((reach > _IN_LINE * size) & (np.abs(XY) > _CANCELLED * size), XY, 0.0)

    @cached_property
    def run(self) -> Floats:
        """Δx and Δy of each side."""
        return self.XY[:, 1] - self.XY[:, 0]

    @cached_property
    def acts(self) -> Bools:
        """Which of A, Ix and Iy have a term in the stress."""
        wide, deep = np.logical_or.reduceat(self.XY.any(axis=1), self.outline.first).T
        return self.allowed & together([True, deep, wide])

    def imposed(self, rotation: Quantity) -> Quantity:
        """Each column's elastic load when the members' chords turn clockwise, and no joint does."""
        dx, dy = self.run.T
        by_side = together([0.0, *equations.chord_load(rotation[..., self.outline.member], dx, dy)])
        load = self.outline.total(by_side, axis=-2)
        if load.dtype == object:
            return load
        # A column that only moves bodily has no load, but rounding would leave it some.
        gross = self.outline.total(np.abs(by_side), axis=-2)
        return np.where(np.abs(load) <= _CANCELLED * gross, 0.0, load)


def _axes(outline: Outline, hinges: Mapping[int, Sequence[Floats]]) -> Axes:
    datum = outline.frame.nodes.xy[outline.nodes[outline.first, 0]]
    count, angle = np.zeros(outline.count, np.intp), np.zeros(outline.count)
    allowed = np.ones((outline.count, 3), bool)
    for column, at in hinges.items():
        datum[column], count[column] = at[0], len(at)
        allowed[column] = (False, len(at) < 3, len(at) < 2)
        if len(at) == 2:
            dx, dy = at[1] - at[0]
            if abs(dx) <= _IN_LINE * abs(dy):
                allowed[column] = (False, False, True)
            elif abs(dy) > _IN_LINE * abs(dx):
                angle[column] = np.arctan(dy / dx)
    return Axes(outline, count, datum, angle, allowed)


@dataclass(frozen=True, eq=False)
class Sections:
    """The properties of each column's section."""

    axes: Axes
    strips: Strips

    @property
    def outline(self) -> Outline:
        return self.axes.outline

    @cached_property
    def area(self) -> Quantity:
        return self.outline.total(self.strips.area)

    @cached_property
    def centres_from_datum(self) -> Quantity:
        return self.strips.centres(self.axes.XY)

    @cached_property
    def first_moments(self) -> Quantity:
        """A·X and A·Y of each side."""
        return self.strips.area[:, None] * self.centres_from_datum

    @cached_property
    def centroid(self) -> Quantity:
        """From the datum. A hinge's infinite area draws it there."""
        area = np.where(self.axes.hinges, np.inf, self.area)
        return self.outline.total(self.first_moments) / area[:, None]

    @cached_property
    def xy(self) -> Quantity:
        """Each end of each side, from the centroid."""
        return self.axes.XY - self.centroid[self.outline.column, None]

    @cached_property
    def centres(self) -> Quantity:
        return self.centres_from_datum - self.centroid[self.outline.column]

    @cached_property
    def inertia_by_side(self) -> Quantity:
        return self.strips.inertias(self.centres, self.axes.run)

    @cached_property
    def inertia(self) -> Quantity:
        """Ix, Iy and Ixy."""
        return self.outline.total(self.inertia_by_side)

    @cached_property
    def _acting(self) -> Quantity:
        """A, Ix, Iy and Ixy. What has no term is infinite, and Ixy counts only beside the two."""
        acts, (Ix, Iy, Ixy) = self.axes.acts, self.inertia.T
        both = acts[:, 1] & acts[:, 2]
        acting = np.where(acts, together([self.area, Ix, Iy]), np.inf)
        return np.column_stack([acting, np.where(both, Ixy, 0.0)])

    @cached_property
    def resistance(self) -> Quantity:
        """A, I'x and I'y."""
        A, Ix, Iy, Ixy = self._acting.T
        return together([A, *equations.reduced_inertias(Ix, Iy, Ixy)])

    def load_of(self, weights: Quantity, sides: Any = EVERY) -> Quantity:
        """Each side's P, Mx and My, from loads at its two ends."""
        x, y = apart(self.xy[sides])
        return together(equations.elastic_load(weights, x, y)).sum(axis=-2)

    def primed(self, load: Quantity, columns: Any = EVERY) -> Quantity:
        """P, M'x and M'y."""
        (P, Mx, My), (_, Ix, Iy, Ixy) = apart(load), self._acting[columns].T
        return together([P, *equations.reduced_moments(Mx, My, Ix, Iy, Ixy)])

    def plane(self, load: Quantity, columns: Any = EVERY) -> Quantity:
        """The stress at the centroid, and its slopes along x and y."""
        primed, section = apart(self.primed(load, columns)), apart(self.resistance[columns])
        return together(equations.stress_plane(primed, section))

    def terms_on(self, planes: Quantity, sides: Any = EVERY) -> Quantity:
        """The three terms of Mi at both ends of some sides, given a plane for each."""
        (a, b, c), (x, y) = apart(planes[..., None, :]), apart(self.xy[sides])
        return together(equations.stress_terms(a, b, c, x, y))

    def terms(self, load: Quantity) -> Quantity:
        return self.terms_on(self.plane(load)[..., self.outline.column, :])

    def moments(self, load: Quantity, determinate: Quantity = 0.0) -> Quantity:
        return equations.final_moment(determinate, self.terms(load).sum(axis=-1))


def find_sections(outline: Outline, hinges: Mapping[int, Sequence[Floats]]) -> Sections:
    """`hinges` has the points at which any column is hinged."""
    axes, members = _axes(outline, hinges), outline.frame.members
    sections = Sections(
        axes, find_strips(outline, members.length, members.EI, shape_factors(members))
    )
    Ix, Iy, Ixy = sections.inertia.T
    slender = axes.acts[:, 1] & axes.acts[:, 2] & (Ixy**2 > (1 - _SLENDER) * Ix * Iy)
    if slender.any():  # any angle is right, so a report that keeps this one suits any EI
        axes = replace(axes, angle=np.where(slender, np.arctan2(2 * Ixy, Iy - Ix) / 2, axes.angle))
        return replace(sections, axes=axes)
    return sections


def unit_loads(xy: Quantity) -> Quantity:
    """P, Mx and My of a load of 1 at each point."""
    return together(equations.elastic_load(1.0, *apart(xy)))
