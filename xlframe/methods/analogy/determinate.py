"""The statically determinate moments Md, and each column under them as its load."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlframe.mechanics.members import built_in_moments, each_times
from xlframe.mechanics.prismatic import load_shares
from xlframe.methods.analogy.columns import CLOCKWISE, Outline, Sections
from xlframe.methods.analogy.releases import Release
from xlframe.methods.kinematics import chord_rotation
from xlframe.methods.statics import loads_at_nodes
from xlframe.model.arrays import Floats, Ints, freeze, largest
from xlframe.model.frame import Frame, Loading

_TRACE = 1e-4


@dataclass(frozen=True, eq=False)
class Loaded:
    """Columns under Md. Along a side, Md is a straight line plus the side's own free diagram."""

    sections: Sections
    determinate: Floats  # at each end of each side
    forces: Floats  # ΣFx and ΣFy behind each side, whose moments make that line, in its axes
    free: Floats  # the area of the free M/EI diagram, shared between the ends by the lever rule
    imposed: Floats  # each column's P, Mx and My from movements of its ends
    cuts: Ints  # where each column is cut to find Md, as 2 * side + 0 or 1

    def __post_init__(self) -> None:
        freeze(self)

    @cached_property
    def weights(self) -> Floats:
        """The area of each side's whole Md/EI diagram, shared between its ends."""
        return each_times(self.sections.strips.flexibility, self.determinate) + self.free

    @cached_property
    def load(self) -> Floats:
        return self.sections.load_of(self.weights) + self.imposed

    @cached_property
    def moments(self) -> Floats:
        """M = Md - Mi."""
        return self.determinate - self.sections.terms(self.load).sum(axis=-1)


def member_load_shares(frame: Frame, loading: Loading) -> Floats:
    """The x and y forces that each member end would pass to its node, if simply supported."""
    members = frame.members
    across, along = load_shares(members.length, loading.on_members)
    forces = across[..., None] * members.normal[:, None]
    return (forces + along[..., None] * members.direction[:, None]).reshape(-1, 2)


def _cut(
    sections: Sections, loading: Loading, at_corners: Floats, cuts: Ints
) -> tuple[Floats, Floats]:
    """The moment at each section, and the force along each side, of the loads since the cut."""
    outline = sections.outline
    x, y = np.moveaxis(sections.xy, 2, 0)
    shares = member_load_shares(outline.frame, loading)[outline.ends] * outline.share[:, None, None]
    # Along each side come the load at its first corner, and then the two shares of its own loads.
    met = np.zeros((len(x), 3, 3))
    met[:, 0], met[:, 1:, :2] = at_corners, shares
    met[..., :2] = sections.resolved(met[..., :2])
    met[..., 2] += met[..., 0] * y[:, (0, 0, 1)] - met[..., 1] * x[:, (0, 0, 1)]
    behind = met.reshape(-1, 3).cumsum(axis=0).reshape(-1, 3, 3)
    behind -= behind[:, ::2].reshape(-1, 3)[cuts][outline.column, None]
    Fx, Fy, moment = behind[:, 1].T[..., None]
    return moment - Fx * y + Fy * x, behind[:, 1, :2]


def loaded(
    sections: Sections,
    loading: Loading,
    at_corners: Floats,
    settled: Floats,
    cuts: Ints,
    releases: Sequence[Sequence[Release]] = (),
) -> Loaded:
    """Cut each column, and load it with the Md that results.

    `at_corners` has the forces and the moment at each side's first node, and `settled` the
    movement of every node. Md is made to satisfy each column's own `releases`.
    """
    outline, frame = sections.outline, sections.outline.frame
    moments, forces = _cut(sections, loading, at_corners, cuts)
    for column, own in enumerate(releases):
        if own:
            sides = outline.sides(column)
            plane = _releasing(sections, sides, moments, own)
            moments[sides] -= sections.arms[sides] @ plane
            forces[sides] += plane[1:] * CLOCKWISE
    # By Mohr's theorems the free diagram's areas are equal and opposite to the fixing moments'.
    fixing = outline.from_clockwise(built_in_moments(frame.members, loading.on_members))
    free = -each_times(sections.strips.flexibility, fixing * outline.share[:, None])
    imposed = sections.imposed(np.repeat(chord_rotation(frame, settled)[:, None], 2, axis=1))
    return Loaded(sections, moments, forces, free, imposed, cuts)


def _releasing(
    sections: Sections, sides: range, moments: Floats, releases: Sequence[Release]
) -> Floats:
    """The plane of moments, from the least force at the cut, that satisfies the releases."""
    ends = sections.outline.ends[sides].ravel().tolist()
    by_end = [dict(zip(each.ends, each.weights, strict=True)) for each in releases]
    weights = np.array([[each.get(end, 0.0) for end in ends] for each in by_end])
    weights *= np.tile(CLOCKWISE, len(sides))
    left = weights @ moments[sides].ravel() + [each.constant for each in releases]
    size = np.abs(sections.xy[sides]).max()
    scale = np.array([1.0, size, size])
    rows = weights @ sections.arms[sides].reshape(-1, 3) / scale
    norms = np.abs(rows).max(axis=1)
    return np.linalg.lstsq(rows / norms[:, None], left / norms, rcond=1e-13)[0] / scale


def hinged_columns(
    outline: Outline, releases: Sequence[Release], known: Floats, cuts: Ints
) -> tuple[Sections, Ints, list[list[Release]]]:
    """Sections with their hinges, for columns that share no member, and each one's releases.

    `known` has the end moments of the members that are in no column. A column with a hinge is cut
    there instead of at `cuts`. A release that reaches into two columns is left out.
    """
    xy = outline.frame.nodes.xy
    place = {end: index for index, end in enumerate(outline.ends.ravel().tolist())}
    own: list[list[Release]] = [[] for _ in range(outline.count)]
    points: dict[int, list[Floats]] = {}
    cuts = cuts.copy()
    for release in releases:
        within = [place[end] for end in release.ends if end in place]
        if len(within) != 1 and release.axis is None:
            continue
        column = int(outline.column[within[0] // 2])
        outside = float(known.ravel()[release.ends] @ release.weights)
        own[column].append(release._replace(constant=release.constant + outside))
        if release.axis is None:
            cuts[column] = within[0]
            points.setdefault(column, []).insert(0, xy[release.node])
        else:
            # A roller is a link with a second hinge, anywhere on the line of its reaction.
            along = np.eye(2)[1 - release.axis] * outline.frame.nodes.size
            points.setdefault(column, []).append(xy[release.node] + along)
    return Sections(outline, points), cuts, own


def trace_of_loads(loading: Loading, columns: Loaded) -> float:
    """A small part of the moments that the loads could cause, to judge lesser moments against."""
    frame = columns.sections.outline.frame
    lever = frame.members.length.mean()
    of_loads = largest(loads_at_nodes(frame, loading) * (lever, lever, 1.0))
    return _TRACE * max(of_loads, largest(columns.moments))
