"""Checks a frame's three tables, column by column, and makes the frame.

In a column, a blank is "" among words and NaN among numbers.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlframe.model import limits
from xlframe.model.arrays import Floats, Ints, components, side_by_side
from xlframe.model.errors import InputError, Source, listed, quoted
from xlframe.model.frame import (
    DIRECTIONS,
    LOAD_TYPES,
    ONLY_CASE,
    RELEASES,
    SUPPORTS,
    Frame,
    LoadColumns,
    Loads,
    Members,
    Nodes,
    Sections,
    Typed,
)
from xlframe.model.loads import COUPLE, POINT, SPREAD, MemberLoads, carried_to_end, place_loads
from xlframe.model.lookup import BLANK, choose, index_names, look_up
from xlframe.model.runs import straightened
from xlframe.model.sections import Haunch
from xlframe.model.units import Units

_SAME_POINT = 1e-9  # of the frame's size

# The last entry of each of these is what a BLANK choice picks.
_HELD = np.array([*SUPPORTS.values(), (False, False, False)])
_RELEASED = np.array([*RELEASES.values(), (False, False)])
_VECTORS = np.array([(0.0, -1.0), (0, 1), (-1, 0), (1, 0), (0, 0), (0, -1)])
_KINDS = np.array([POINT, COUPLE, SPREAD, SPREAD, POINT])
_POINT, _MOMENT, _UDL, _PROJECTED, _SETTLEMENT = range(len(LOAD_TYPES))
_NORMAL = DIRECTIONS.index("normal")


class NodeColumns(NamedTuple):
    source: Source
    name: Sequence[str]
    x: Floats
    y: Floats
    support: Sequence[str]


class MemberColumns(NamedTuple):
    source: Source
    name: Sequence[str]
    start: Sequence[str]
    end: Sequence[str]
    EI: Floats
    EA: Floats
    release: Sequence[str]
    haunches: Mapping[int, Haunch]
    sections: Sections | None = None


def frame_from_columns(
    nodes: NodeColumns,
    members: MemberColumns,
    loads: LoadColumns,
    units: Units | None = None,
    stated: tuple[str, ...] = (),
    named_units: Units | None = None,
) -> Frame:
    """The frame, or an InputError with its problems. The three sources share one list of them.

    The numbers are in `units`, whichever units the headings `stated`.
    """
    for source, least, most in (
        (nodes.source, 2, limits.NODES),
        (members.source, 1, limits.MEMBERS),
        (loads.source, 0, limits.LOADS),
    ):
        if not least <= len(source.rows) <= most:
            raise InputError(
                f"{source.table}: the table has {len(source.rows):,} rows below its header. "
                f"Give from {least} to {most:,}."
            )
    node_index = index_names(nodes.name, nodes.source, "node")
    member_index = index_names(members.name, members.source, "member")
    support = choose(nodes.support, tuple(SUPPORTS), nodes.source, "support")
    ends = side_by_side(
        look_up(members.start, node_index, members.source, "start", "node"),
        look_up(members.end, node_index, members.source, "end", "node"),
    )
    release = choose(members.release, tuple(RELEASES), members.source, "release")
    _check_stiffness(members)
    loaded_member = look_up(loads.member, member_index, loads.source, "member", "member")
    loaded_node = look_up(loads.node, node_index, loads.source, "node", "node")
    load_type = choose(loads.type, LOAD_TYPES, loads.source, "type")
    direction = choose(loads.direction, DIRECTIONS, loads.source, "direction")
    nodes.source.check()

    built_nodes = Nodes(tuple(nodes.name), side_by_side(nodes.x, nodes.y), _HELD[support])
    _check_points_differ(built_nodes, nodes.source)
    typed_xy, typed_length = built_nodes.xy, _lengths(members, built_nodes, ends)
    xy = straightened(typed_xy, ends, support != BLANK)
    if xy is not typed_xy:
        built_nodes = replace(built_nodes, xy=xy)
    built_members = _members(members, xy, ends, release, typed_length)
    if xy is not typed_xy:
        lengths = typed_length[loaded_member], built_members.length[loaded_member]
        loads = loads._replace(
            at=carried_to_end(loads.at, *lengths), to=carried_to_end(loads.to, *lengths)
        )
    _check_connected(built_nodes, ends, nodes.source)
    _check_load_columns(loads, loaded_member, loaded_node, load_type, direction)
    nodes.source.check()

    built_loads = _loads(
        loads, built_nodes, built_members, loaded_member, loaded_node, load_type, direction
    )
    nodes.source.check()
    typed = Typed(typed_xy, loads, members.haunches, members.sections, stated, named_units)
    return Frame(built_nodes, built_members, built_loads, typed, units)


def _check_stiffness(members: MemberColumns) -> None:
    members.source.flag(
        ~(members.EI >= 1 / limits.MAGNITUDE),
        "EI",
        lambda i: f"the stiffness of {members.name[i]} must be more than 0, not {members.EI[i]:g}.",
    )
    members.source.flag(
        members.EA < 1 / limits.MAGNITUDE,
        "EA",
        lambda i: (
            f"the axial stiffness of {members.name[i]} must be more than 0, not "
            f"{members.EA[i]:g}. Leave it blank for a member that does not shorten."
        ),
    )


def _check_points_differ(nodes: Nodes, source: Source) -> None:
    gap = _SAME_POINT * nodes.size
    # Points that coincide are neighbours when sorted along a line that no grid follows.
    order = np.argsort(nodes.xy @ (0.8017837, 0.5976143), kind="stable")
    steps = np.abs(nodes.xy[order[1:]] - nodes.xy[order[:-1]])
    for position in np.flatnonzero((steps[:, 0] <= gap) & (steps[:, 1] <= gap)).tolist():
        first, second = sorted(order[position : position + 2].tolist())
        x, y = nodes.xy[first]
        source.add(
            second,
            "x",
            f"nodes {nodes.names[first]} and {nodes.names[second]} are at the same point "
            f"({x:g}, {y:g}). Use one node there, with a release if it is a hinge.",
        )


def _chords(xy: Floats, ends: Ints) -> tuple[Floats, Floats]:
    chord = xy.take(ends[:, 1], axis=0) - xy.take(ends[:, 0], axis=0)
    return chord, np.hypot(chord[:, 0], chord[:, 1])


def _lengths(members: MemberColumns, nodes: Nodes, ends: Ints) -> Floats:
    _, length = _chords(nodes.xy, ends)
    members.source.flag(
        length <= max(_SAME_POINT * nodes.size, 1 / limits.MAGNITUDE),
        "end",
        lambda i: (
            f"member {members.name[i]} has zero length, from {members.start[i]} to "
            f"{members.end[i]}. Its ends must be two nodes at different points."
        ),
    )
    members.source.check()
    return length


def _members(
    members: MemberColumns, xy: Floats, ends: Ints, release: Ints, typed_length: Floats
) -> Members:
    chord, length = _chords(xy, ends)
    profiles = {}
    for index, haunch in members.haunches.items():
        problems = haunch.problems(max(length[index], typed_length[index]))
        for column, problem in problems:
            members.source.add(index, column, problem)
        if not problems and (profile := haunch.profile(float(length[index]))):
            profiles[index] = profile
    return Members(
        names=tuple(members.name),
        ends=ends,
        length=length,
        direction=chord / length[:, None],
        EI=members.EI,
        EA=np.where(np.isnan(members.EA), np.inf, members.EA),
        released=_RELEASED.take(release, axis=0),
        profiles=profiles,
    )


def _check_connected(nodes: Nodes, ends: Ints, source: Source) -> None:
    part = components(len(nodes), ends[:, 0], ends[:, 1])
    if not part.any():
        return
    main = np.bincount(part).argmax()
    for first in np.unique(part[part != main])[:10].tolist():
        names = [nodes.names[i] for i in np.flatnonzero(part == first)]
        subject = f"node {names[0]} is" if len(names) == 1 else f"nodes {listed(names)} are"
        source.add(
            first,
            "node",
            f"{subject} not connected to the rest of the frame. Add a member, or remove the part. "
            "Members join only at their ends.",
        )


def _check_load_columns(
    loads: LoadColumns, member: Ints, node: Ints, load_type: Ints, direction: Ints
) -> None:
    flag = loads.source.flag
    on_member, at_node = member != BLANK, node != BLANK
    flag(on_member & at_node, "node", "the load names both a member and a node. Clear one.")
    flag(~on_member & ~at_node, "member", "is blank. Name the member or node that is loaded.")
    flag(
        ~on_member & at_node & (_KINDS[load_type] == SPREAD),
        "type",
        lambda i: f"a {loads.type[i]} load acts on a member. Name one, or use point.",
    )
    flag(
        on_member & (load_type == _SETTLEMENT),
        "type",
        "a settlement is that of a supported node. Name the node, not a member.",
    )
    flag(
        at_node & (direction == _NORMAL),
        "direction",
        "normal needs a member. At a node use down, up, left or right.",
    )
    flag(
        (load_type == _MOMENT) & (direction > 0),
        "direction",
        "a moment has no direction. Clear it: a positive moment is clockwise.",
    )
    for column, values in (("at", loads.at), ("to", loads.to), ("value_end", loads.value_end)):
        flag(
            ~on_member & ~np.isnan(values), column, "means nothing for a load at a node. Clear it."
        )


def _cases(loads: LoadColumns) -> tuple[tuple[str, ...], Ints]:
    names = tuple(name for name in dict.fromkeys(loads.case) if name)
    if not names:
        return (ONLY_CASE,), np.zeros(len(loads.case), np.intp)
    if len(names) > limits.LOAD_CASES:
        raise InputError(f"loads: there are {len(names):,} cases. Use {limits.LOAD_CASES} at most.")
    spelling: dict[str, str] = {}
    for name in names:
        if (other := spelling.setdefault(name.casefold(), name)) != name:
            loads.source.add(
                loads.case.index(name),
                "case",
                f"{quoted(name)} and {quoted(other)} differ only in capitals. Spell them alike, "
                "or rename one.",
            )
    case = choose(loads.case, names, loads.source, "case")
    loads.source.flag(
        case == BLANK, "case", f"is blank, but other loads have a case. Use {listed(names, 'or')}."
    )
    return names, case


def _loads(
    loads: LoadColumns,
    nodes: Nodes,
    members: Members,
    member: Ints,
    node: Ints,
    load_type: Ints,
    direction: Ints,
) -> Loads:
    cases, case = _cases(loads)
    on = np.flatnonzero(member != BLANK)
    at = np.flatnonzero(node != BLANK)

    is_moment = load_type[at, None] == _MOMENT
    unit = np.concatenate([_VECTORS[direction[at]] * ~is_moment, is_moment], axis=1)
    settles = load_type[at] == _SETTLEMENT
    _part(loads.source, at).flag(
        settles & ~(nodes.held[node[at]] & (unit != 0)).any(axis=1),
        "node",
        lambda i: (
            f"no support holds node {nodes.names[node[at[i]]]} in the direction of the "
            "settlement. Support it, or change the direction."
        ),
    )
    return Loads(
        cases=cases,
        on_members=_member_loads(loads, on, members, member[on], load_type[on], direction[on]),
        member_case=case[on],
        node=node[at],
        node_case=case[at],
        node_action=unit * loads.value[at, None],
        node_settles=settles,
    )


def _member_loads(
    loads: LoadColumns, rows: Ints, members: Members, member: Ints, load_type: Ints, direction: Ints
) -> MemberLoads:
    kind, value = _KINDS[load_type], loads.value[rows]
    source = _part(loads.source, rows)
    at, to, value_end = place_loads(
        kind,
        loads.at[rows],
        loads.to[rows],
        value,
        loads.value_end[rows],
        members.length[member],
        source,
        lambda i: f"member {members.names[member[i]]}",
    )
    x, y = _VECTORS[direction].T
    cos, sin = members.direction[member].T
    square = (direction == _NORMAL) | (kind == COUPLE)
    across = np.where(square, 1.0, x * sin - y * cos)
    along = np.where(square, 0.0, x * cos + y * sin)
    share = np.where(load_type == _PROJECTED, np.abs(across), 1.0)
    source.flag(
        share < _SAME_POINT,
        "direction",
        lambda i: (
            f"member {members.names[member[i]]} lies along the load, so its projected length is "
            "0. Change the direction, or use udl."
        ),
    )
    return MemberLoads(member, kind, at, to, value, value_end, across * share, along * share)


def _part(source: Source, chosen: Ints) -> Source:
    return Source(source.table, [source.rows[index] for index in chosen.tolist()], source.problems)
