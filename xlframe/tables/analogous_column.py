"""The tables of an analogous column, as Cheng sets them out. Tension inside is positive.

Each takes `names` for a set of parts or cells: their heading, and then a name for each. These make
an extra first column. One cell has none.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from xlframe.methods.analogy.columns import Outline, Sections
from xlframe.methods.analogy.determinate import Loaded
from xlframe.model.arrays import Floats, largest
from xlframe.tables.cells import Cell, Grid
from xlframe.tables.output import rectangular

INFINITE = "∞"
TOTAL, PRIMED, MOVEMENT = "Total", "M'x, M'y", "Settlement"
STATICS = ("Fx", "Fy", "M", "ΣFx", "ΣFy", "Md from", "Md to")
LOAD = ("F from", "F to", "W from", "W to", "P", "Mx", "My")
TERMS = ("P/A", "M'y·x/I'y", "M'x·y/I'x")
PAPER_ORDER = [0, 2, 1]  # of the terms of Mi

_ROUNDING = 1e-12


class Station(NamedTuple):
    """A row of a joint table. It is two sections where the moment runs on round a corner."""

    joint: str
    member: str
    sections: list[int]  # each is 2 * side + 0 or 1


def tidy(values: Floats, scale: float | None = None) -> Floats:
    """Without the traces that rounding leaves of zero, which would print as -0.00."""
    least = _ROUNDING * (largest(values) if scale is None else scale)
    return np.where(np.abs(values) <= least, 0.0, values)


def stations(outline: Outline, column: int, determinate: Floats) -> list[Station]:
    frame, sides = outline.frame, outline.sides(column)
    sections = range(2 * sides.start, 2 * sides.stop)
    node, moment = outline.nodes.ravel(), determinate.ravel()
    least = _ROUNDING * largest(determinate[sides])

    def runs_on(one: int, other: int) -> bool:
        whole = outline.share[one // 2] == outline.share[other // 2] == 1
        return bool(
            whole and node[one] == node[other] and abs(moment[one] - moment[other]) <= least
        )

    groups: list[list[int]] = []
    for section in sections:
        if groups and runs_on(section - 1, section):
            groups[-1].append(section)
        else:
            groups.append([section])
    if runs_on(sections[-1], sections[0]):
        groups[0] += groups.pop()
    return [
        Station(
            frame.nodes.names[node[group[0]]],
            frame.members.names[outline.member[group[0] // 2]] if len(group) == 1 else "",
            group,
        )
        for group in groups
    ]


def side_names(outline: Outline, side: int) -> list[str]:
    """Its member, and the nodes that the walk goes from and to."""
    frame = outline.frame
    nodes = [frame.nodes.names[node] for node in outline.nodes[side]]
    return [frame.members.names[outline.member[side]], *nodes]


def stacked(
    outline: Outline, names: Sequence[str], header: Sequence[str], rows: Callable[[int], Grid]
) -> Grid:
    """Each column's rows in turn."""
    table: Grid = [[*names[:1], *header]]
    for column in range(outline.count):
        table += [[*names[column + 1 : column + 2], *row] for row in rows(column)]
    return rectangular(table)


def _inertias(sections: Sections, values: Floats, column: int) -> list[Cell]:
    return tidy(values, largest(sections.inertia[column])).tolist()


def section(sections: Sections, names: Sequence[str] = ()) -> Grid:
    outline, members = sections.outline, sections.outline.frame.members
    centres = tidy(sections.strips.centres(sections.xy), largest(sections.xy))
    length, EI = members.length[outline.member], members.EI[outline.member] * outline.share
    strips = np.column_stack([length, EI, sections.strips.area, centres]).tolist()

    def rows(column: int) -> Grid:
        body: Grid = [
            [
                members.names[outline.member[side]],
                *strips[side],
                *_inertias(sections, sections.inertia_by_side[side], column),
            ]
            for side in outline.sides(column)
        ]
        inertia = _inertias(sections, sections.inertia[column], column)
        return [*body, [TOTAL, "", "", float(sections.area[column]), "", "", *inertia]]

    return stacked(outline, names, ["member", "L", "EI", "A", "x", "y", "Ix", "Iy", "Ixy"], rows)


def properties(sections: Sections, names: Sequence[str] = ()) -> Grid:
    origins = tidy(sections.origin, sections.outline.frame.nodes.size)

    def rows(column: int) -> Grid:
        inertia = _inertias(sections, sections.inertia[column], column)
        area, *reduced = (
            resistance if np.isfinite(resistance) else INFINITE if own else 0.0
            for resistance, own in zip(
                sections.resistance[column].tolist(), [1, *inertia[:2]], strict=True
            )
        )
        axes = [*origins[column].tolist(), float(np.degrees(sections.angle[column])) + 0.0]
        return [[area, *axes, *inertia, *reduced, float(sections.hinges[column])]]

    header = ["A", "X0", "Y0", "angle", "Ix", "Iy", "Ixy", "I'x", "I'y", "hinges"]
    return stacked(sections.outline, names, header, rows)


def met_at_corners(loaded: Loaded, column: int) -> Floats:
    """The Fx, Fy and M that the walk meets as it enters each side. The first has all before it."""
    sides = loaded.sections.outline.sides(column)
    forces, moments = loaded.forces[sides], loaded.determinate[sides]
    jumps = moments[:, 0] - np.append(0.0, moments[:-1, 1])
    added = np.diff(forces, axis=0, prepend=0.0)
    return np.column_stack([tidy(added, largest(forces)), tidy(jumps, largest(moments))])


def statics(loaded: Loaded, names: Sequence[str] = ()) -> Grid:
    outline = loaded.sections.outline

    def rows(column: int) -> Grid:
        sides = outline.sides(column)
        running = [tidy(each[sides]) for each in (loaded.forces, loaded.determinate)]
        values = np.hstack([met_at_corners(loaded, column), *running]).tolist()
        return [[*side_names(outline, side), *row] for side, row in zip(sides, values, strict=True)]

    return stacked(outline, names, ["member", "from", "to", *STATICS], rows)


def elastic_load(loaded: Loaded, names: Sequence[str] = ()) -> Grid:
    sections, outline = loaded.sections, loaded.sections.outline
    by_side = (loaded.weights[..., None] * sections.arms).sum(axis=1)
    primed = sections.primed(loaded.load)

    def rows(column: int) -> Grid:
        sides = outline.sides(column)
        values = np.hstack([loaded.free[sides], loaded.weights[sides], by_side[sides]])
        scale = max(largest(values), largest(loaded.imposed[column]))
        body: Grid = [
            [*side_names(outline, side), *row]
            for side, row in zip(sides, tidy(values, scale).tolist(), strict=True)
        ]
        for label, load in ((MOVEMENT, loaded.imposed), (TOTAL, loaded.load), (PRIMED, primed)):
            sums: list[Cell] = tidy(load[column], scale).tolist()
            if label != MOVEMENT or any(sums):
                body.append([label, *[""] * 6, "" if label == PRIMED else sums[0], *sums[1:]])
        return body

    return stacked(outline, names, ["member", "from", "to", *LOAD], rows)


JOINT_HEADER = ("joint", "member", "x", "y", "Md", *TERMS, "Mi", "M")


def joint_rows(sections: Sections, column: int, determinate: Floats, terms: Floats) -> Grid:
    """Cheng's Table 1, for one column. `terms` are those of `Sections.terms`."""
    found = stations(sections.outline, column, determinate)
    at = [station.sections[0] for station in found]
    Md, parts = determinate.ravel()[at], terms.reshape(-1, 3)[at][:, PAPER_ORDER]
    Mi = parts.sum(axis=1)
    moments = tidy(np.column_stack([Md, parts, Mi, Md - Mi]))
    values = np.hstack([tidy(sections.xy.reshape(-1, 2)[at]), moments]).tolist()
    return [[each.joint, each.member, *row] for each, row in zip(found, values, strict=True)]


def joints(loaded: Loaded, names: Sequence[str] = ()) -> Grid:
    sections, terms = loaded.sections, loaded.sections.terms(loaded.load)
    return stacked(
        sections.outline,
        names,
        JOINT_HEADER,
        lambda column: joint_rows(sections, column, loaded.determinate, terms),
    )
