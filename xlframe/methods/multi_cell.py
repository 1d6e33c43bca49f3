"""The method of Badir and Badir, Column Analogy in Multi-Cell Structures with Fixed Columns.

Members that two cells share are sliced, and each cell is solved alone: Case 0. A correction X at
each end of each sliced member then makes its halves bend alike: M*k = Mk + M'k = 0 (their eq. 5).

The paper's cells have no hinges. Here a hinge, pin or roller is locked in Case 0, and its movement
is one more X, whose equation is that it takes no moment, or no force.

Section 2 * side is at a side's first end, and the next at its last. The matrices are sparse.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from xlframe.methods.analogy.cells import find_cells
from xlframe.methods.analogy.columns import CLOCKWISE, Outline, Sections
from xlframe.methods.analogy.determinate import Loaded, loaded, trace_of_loads
from xlframe.methods.analogy.equilibrants import Isolated, isolate
from xlframe.methods.analogy.redundancy import redundant
from xlframe.methods.analogy.releases import Release, cell_releases, settled
from xlframe.methods.kinematics import Kinematics
from xlframe.methods.linear import ill_conditioned
from xlframe.methods.scope import require_classical
from xlframe.model.arrays import Floats, Ints, freeze, largest
from xlframe.model.frame import Frame, Loading

METHOD = "multi-cell"
_ACCURACY = 1e-8  # of the largest moment
_MOST_SOLUTIONS = 8

Sparse = Any


@dataclass(frozen=True, eq=False)
class UnitCases:
    """Each matrix has a column for each X: first those of `pairs`, then those of `releases`."""

    pairs: Ints  # the sections k and k'
    releases: list[Release]
    size: Floats  # the clockwise turn, or the slide, that X = 1 stands for at each release
    determinate: Sparse  # Md at each section
    imposed: Sparse  # the angle change at each section
    loads: Sparse  # P, Mx and My of each cell in turn
    moments: Sparse  # m at each section
    conditions: Sparse  # a row for each equation: what it takes of the moment at each section


@dataclass(frozen=True, eq=False)
class MultiCell:
    isolated: Isolated
    case_0: Loaded
    cases: UnitCases
    outside: Floats  # what loads and overhangs add to each equation
    mismatch: Floats  # M*k0
    continuity: Sparse  # m*kn
    idle: list[int]  # corrections that the equations leave open, which are taken as zero
    repeated: list[int]  # equations that follow from the others
    corrections: Floats
    moments: Floats  # at the ends of each side
    end_moments: Floats

    def __post_init__(self) -> None:
        freeze(self)


def _sparse(values: Any, rows: Any, columns: Any, shape: tuple[int, int]) -> Sparse:
    from scipy.sparse import csr_array

    values, rows, columns = (each.ravel() for each in np.broadcast_arrays(values, rows, columns))
    return csr_array((values, (rows.astype(np.intp), columns.astype(np.intp))), shape, float)


def _blocks(blocks: Floats) -> Sparse:
    count, size, _ = blocks.shape
    place = np.arange(count * size).reshape(count, size)
    return _sparse(blocks, place[:, :, None], place[:, None, :], (place.size, place.size))


def _pairs(outline: Outline) -> Ints:
    """The two sections at each end of each sliced member: its top first, or else its left."""
    sliced = np.flatnonzero(outline.share < 1)
    one, other = sliced[np.argsort(outline.member[sliced], kind="stable")].reshape(-1, 2).T
    order = np.lexsort((one, outline.column[other], outline.column[one]))
    one, other = one[order], other[order]
    first, last = outline.frame.nodes.xy[outline.nodes[one]].transpose(1, 0, 2)
    dx, dy = (last - first).T
    lead = np.where(np.abs(dy) > np.abs(dx), dy > 0, dx < 0)
    end = lead[:, None] ^ np.array([0, 1])
    return np.column_stack(
        [(2 * one[:, None] + end).ravel(), (2 * other[:, None] + 1 - end).ravel()]
    )


def _unit_cases(sections: Sections, releases: list[Release]) -> UnitCases:
    outline = sections.outline
    pairs = _pairs(outline)
    count, places = len(pairs) + len(releases), outline.ends.size
    member_ends = outline.frame.members.ends.size
    halves = _sparse(1.0, np.arange(len(pairs))[:, None], pairs, (count, places))
    on_member_ends = _sparse(
        np.array([weight for each in releases for weight in each.weights]),
        np.array([row for row, each in enumerate(releases, len(pairs)) for _ in each.ends]),
        np.array([end for each in releases for end in each.ends]),
        (count, member_ends),
    )
    section = np.arange(places).reshape(-1, 2)
    released = on_member_ends @ _sparse(CLOCKWISE, outline.ends, section, (member_ends, places))

    cell = 3 * outline.column[:, None, None] + np.arange(3)
    arms = _sparse(sections.arms, section[..., None], cell, (places, 3 * outline.count))
    unit_loads = np.broadcast_to(np.eye(3)[:, None], (3, outline.count, 3))
    stress = arms @ _blocks(sections.plane(unit_loads).transpose(1, 2, 0))

    # A joint that turns clockwise is a chord that turns back. A size is a power of ten that gives
    # moments of about 1, like those of the other cases.
    sense = np.array([-1.0 if each.axis is None else 1.0 for each in releases])
    size = np.ones(len(releases))
    if releases:
        greatest = abs(stress @ (released @ arms).T).max(axis=0).toarray().ravel()
        size = 10.0 ** -np.round(np.log10(greatest[len(pairs) :]))
    own = np.arange(len(pairs), count)
    imposed = released.T @ _sparse(sense * size, own, own, (count, count))
    determinate = -halves.T  # the paper's unit diagrams are negative
    loads = arms.T @ (_blocks(sections.strips.flexibility) @ determinate + imposed)
    moments = determinate - stress @ loads
    return UnitCases(pairs, releases, size, determinate, imposed, loads, moments, halves + released)


def _axial_redundants(isolated: Isolated, releases: list[Release]) -> int:
    """By Maxwell's count, with the rollers locked."""
    frame = isolated.outline.frame
    restraints = 2 * len(frame.nodes.supported) if isolated.on_ground else 3
    sways = len(Kinematics(frame).independent) - sum(each.axis is not None for each in releases)
    return len(frame.members) + restraints + sways - 2 * len(frame.nodes)


def _solve(
    case_0: Loaded,
    cases: UnitCases,
    outside: Floats,
    matrix: Sparse,
    kept: tuple[Ints, Ints],
    least: float,
) -> tuple[Floats, Floats]:
    """The corrections, and the moments by eq. 8.

    Stiffnesses far apart cost digits. So the answer is taken as a new Md and solved again, which
    wins them back, until it stays as it is.
    """
    from scipy.sparse.linalg import splu

    rows, columns = kept
    try:
        solve = splu(matrix[rows][:, columns].tocsc()).solve if len(rows) else np.asarray
    except RuntimeError:
        raise ill_conditioned() from None
    sections, outline = case_0.sections, case_0.sections.outline
    corrections, step = np.zeros((2, matrix.shape[1]))
    case = case_0
    for _ in range(_MOST_SOLUTIONS):
        step[columns] = solve(-(cases.conditions @ case.moments.ravel() + outside)[rows])
        corrections += step
        moments = case.moments + (cases.moments @ step).reshape(-1, 2)
        change = largest(moments - case.determinate)
        if case is not case_0 and change <= _ACCURACY * max(largest(moments), least):
            return corrections, moments
        halved = outline.from_clockwise(outline.end_moments(moments)) * outline.share[:, None]
        released = sections.load_of((cases.imposed @ corrections).reshape(-1, 2))
        case = replace(case_0, determinate=halved, imposed=case_0.imposed + released)
    raise ill_conditioned()


def analyse(frame: Frame, loading: Loading) -> MultiCell:
    require_classical(frame, loading, METHOD)
    isolated = isolate(frame, loading, find_cells(frame, METHOD))
    outline = isolated.outline
    sections = Sections(outline, {})
    at_corners = isolated.loads + isolated.equilibrants
    case_0 = loaded(sections, loading, at_corners, settled(frame, loading), 2 * outline.last + 1)

    releases = cell_releases(frame, loading, isolated.on_ground)
    cases = _unit_cases(sections, releases)
    known = isolated.known.ravel()
    of_releases = [each.constant + known[each.ends] @ each.weights for each in releases]
    outside = np.concatenate([np.zeros(len(cases.pairs)), of_releases])
    continuity = cases.conditions @ cases.moments

    idle: list[int] = []
    repeated: list[int] = []
    if len(cases.pairs) and _axial_redundants(isolated, releases):
        idle, repeated = redundant(sections, cases.pairs)
    every = np.arange(len(outside))
    kept = (np.delete(every, repeated), np.delete(every, idle))
    least = trace_of_loads(loading, case_0)
    corrections, moments = _solve(case_0, cases, outside, continuity, kept, least)
    return MultiCell(
        isolated,
        case_0,
        cases,
        outside,
        cases.conditions @ case_0.moments.ravel() + outside,
        continuity,
        idle,
        repeated,
        corrections,
        moments,
        isolated.known + outline.end_moments(moments),  # eq. 9
    )
