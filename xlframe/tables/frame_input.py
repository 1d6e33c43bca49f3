"""A frame's three tables of cells, read into a frame."""

from collections.abc import Sequence

import numpy as np

from xlframe.methods.catalogue import METHODS
from xlframe.model.arrays import Floats
from xlframe.model.errors import InputError
from xlframe.model.frame import (
    DIRECTIONS,
    LOAD_TYPES,
    RELEASES,
    SUPPORTS,
    Frame,
    LoadColumns,
    Sections,
)
from xlframe.model.frame_builder import MemberColumns, NodeColumns, frame_from_columns
from xlframe.model.sections import HAUNCH_SHAPES, Haunch
from xlframe.model.units import Units
from xlframe.tables.cells import Cell, Words, argument, filled_cells, is_omitted, to_name
from xlframe.tables.frame_units import FrameNumbers
from xlframe.tables.header import Column, Layout
from xlframe.tables.reader import InputTable

METHOD_WORDS = Words(METHODS)
FIXED_WORDS = "fix,built-in,encastre,encastré,clamped"
PINNED_WORDS = "pin,hinge,hinged"
LOAD_TYPE_WORDS = {
    "point": "point load,force,concentrated",
    "moment": "couple",
    "udl": "uniform,distributed,line,line load,spread",
}
LOAD_POSITION_COLUMNS = (
    Column("value", "load,magnitude,value_start", required=True, unit="kN, kN/m, kNm, m"),
    Column("value_end", "end value,value2", unit="kN/m, kN, kNm, m"),
    Column("at", "from,position,distance,a", unit="m"),
    Column("to", "until", unit="m"),
)
HAUNCH_WORDS = Words(HAUNCH_SHAPES, {"straight": "linear,tapered,taper", "stepped": "step"})

NODES = Layout(
    "nodes",
    Column("node", "name,id,joint,label,node name,node id,node no", required=True),
    Column("x", "x coordinate,x coord", required=True, unit="m"),
    Column("y", "y coordinate,y coord", required=True, unit="m"),
    Column(
        "support",
        "restraint,fixity,support type",
        words=Words(
            SUPPORTS,
            {"fixed": FIXED_WORDS, "pinned": PINNED_WORDS, "brace": "braced", "": "free,none"},
        ),
    ),
)
MEMBERS = Layout(
    "members",
    Column("member", "name,id,element,label,member name,member id,member no", required=True),
    Column("start", "from,start node,from node,node i,node 1", required=True),
    Column("end", "to,end node,to node,node j,node 2", required=True),
    Column("EI", "flexural rigidity,flexural stiffness", unit="kNm2"),
    Column("E", "modulus,young's modulus,elastic modulus", unit="kN/m2"),
    Column("I", "inertia,second moment,second moment of area,moment of inertia", unit="m4"),
    Column("b", "width,breadth", unit="m"),
    Column("h", "depth", unit="m"),
    Column("EA", "axial rigidity,axial stiffness", unit="kN"),
    Column("release", "releases,hinge,hinges", words=Words(RELEASES, {"": "none,no"})),
    Column("h_start", unit="m"),
    Column("l_start", unit="m"),
    Column("h_end", unit="m"),
    Column("l_end", unit="m"),
    Column("haunch", "shape,haunch shape", words=HAUNCH_WORDS),
)
LOADS = Layout(
    "loads",
    Column("case", "load case,lc"),
    Column("member", "element"),
    Column("node", "joint"),
    Column("type", "load type,kind", required=True, words=Words(LOAD_TYPES, LOAD_TYPE_WORDS)),
    Column(
        "direction",
        "dir",
        words=Words(
            DIRECTIONS,
            {
                "down": "downward,downwards,gravity",
                "up": "upward,upwards",
                "normal": "perpendicular",
            },
        ),
    ),
    *LOAD_POSITION_COLUMNS,
)

_HAUNCH_COLUMNS = ("h_start", "l_start", "h_end", "l_end")
_APART = 1e3  # an EI and a bare I that differ by more are not on one scale
_GREATEST_RATIO = 5  # an E of no more is relative to other members'
_NO_LOADS = [["type", "value"]]


def read_frame(
    nodes: Cell,
    members: Cell,
    loads: Cell,
    units: Units | None = None,
    typed_in: Units | None = None,
) -> Frame:
    """The frame that three ranges describe, in `units` if given. `loads` may be None."""
    problems: list[str] = []
    node = InputTable(nodes, NODES, problems)
    member = InputTable(members, MEMBERS, problems)
    load = InputTable(_NO_LOADS if loads is None else loads, LOADS, problems)
    numbers = FrameNumbers(node, member, load, units, typed_in)
    node_columns = NodeColumns(
        node.source, node.text("node"), numbers(node, "x"), numbers(node, "y"), node.text("support")
    )
    load_type = load.text("type")
    load_columns = LoadColumns(
        load.source,
        load.text("case"),
        load.text("member"),
        load.text("node"),
        load_type,
        load.text("direction"),
        numbers.load_values("value", load_type),
        numbers.load_values("value_end", load_type),
        numbers(load, "at"),
        numbers(load, "to"),
    )
    member_columns = _member_columns(member, numbers, load_type)
    node.source.check()
    return frame_from_columns(
        node_columns, member_columns, load_columns, numbers.units, numbers.stated, typed_in
    )


def read_load_case(load_case: Cell, frame: Frame) -> str | None:
    """A case's name or a combination, as text; None when it was left out."""
    if is_omitted(load_case) and not (filled_cells(load_case) and "0" in frame.loads.cases):
        return None
    return argument(load_case, "load_case", to_name)


def _member_columns(
    table: InputTable, numbers: FrameNumbers, load_types: Sequence[str]
) -> MemberColumns:
    names = table.text("member"), table.text("start"), table.text("end")
    EA, release = numbers(table, "EA"), table.text("release")
    if not any(name in table for name in ("EI", "I", "h")):
        raise InputError('members: there is no stiffness. Add a column "EI", "I", or "b" and "h".')
    EI, E, I, b, h = (numbers(table, name) for name in ("EI", "E", "I", "b", "h"))
    haunches = _haunches(table, numbers, h)
    table.source.check()
    rigidity, sections = _flexural_rigidity(table, EI, E, I, b, h, load_types, numbers.blank_E)
    return MemberColumns(table.source, *names, rigidity, EA, release, haunches, sections)


def _flexural_rigidity(
    table: InputTable,
    EI: Floats,
    E: Floats,
    I: Floats,
    b: Floats,
    h: Floats,
    load_types: Sequence[str],
    blank_E: float,
) -> tuple[Floats, Sections | None]:
    flag = table.source.flag
    direct = ~np.isnan(EI)
    if direct.all() and not table.units and not any(name in table for name in ("E", "I", "b", "h")):
        return EI, None
    for name, values in (("E", E), ("I", I), ("b", b), ("h", h)):
        flag(values <= 0, name, "must be more than 0. Give the member its stiffness.")
    flag(np.isnan(b) & ~np.isnan(h), "b", 'is blank. Give the width as well as the depth "h".')
    flag(np.isnan(h) & ~np.isnan(b), "h", 'is blank. Give the depth as well as the width "b".')
    table.source.check()

    rectangle = b * h**3 / 12
    flag(_disagree(I, rectangle), "I", "is not b·h³/12. Give either I, or b and h.")
    inertia = np.where(np.isnan(I), rectangle, I)
    flag(_disagree(EI, E * inertia), "EI", "is not E times I. Give either EI, or its parts.")
    flag(~direct & np.isnan(inertia), "EI", "is blank. Give EI, or I, or b and h.")
    # A blank E means 1, which serves while stiffnesses are only relative.
    relative = ~direct & np.isnan(E) & ~np.isnan(inertia)
    rigidity = np.where(direct, EI, np.where(relative, blank_E, E) * inertia)
    if relative.all():
        if "settlement" in load_types:
            problem = (
                "is blank, but a settlement's moments are in proportion to it. Give E for every "
                'member, or give "EI".'
            )
            table.source.add(0, "E", problem)
    elif relative.any():
        own, others = rigidity[relative], rigidity[~relative]
        apart = others.min() > _APART * own.max() or own.min() > _APART * others.max()
        if apart or not np.isnan(E).all() or "settlement" in load_types:
            flag(relative, "E", "is blank, but other members' stiffness includes E. Give it here.")
    real = (direct.any() and "EI" in table.units) or (
        table.typed_numbers("E") > _GREATEST_RATIO
    ).any()
    return rigidity, Sections(E, inertia, h, relative, bool(real))


def _disagree(one: Floats, other: Floats) -> np.ndarray:
    return np.abs(one - other) > 1e-3 * np.abs(other)


def _haunches(table: InputTable, numbers: FrameNumbers, h: Floats) -> dict[int, Haunch]:
    if not any(name in table for name in (*_HAUNCH_COLUMNS, "haunch")):
        return {}
    sizes = np.column_stack([numbers(table, name) for name in _HAUNCH_COLUMNS])
    shapes = table.text("haunch")
    haunched = ~np.isnan(sizes).all(axis=1)
    table.source.flag(haunched & np.isnan(h), "h", 'is blank. A haunch needs "b" and "h".')
    haunches = {}
    for index in np.flatnonzero(haunched).tolist():
        h_start, l_start, h_end, l_end = (None if np.isnan(v) else v for v in sizes[index].tolist())
        shape = shapes[index] or HAUNCH_SHAPES[0]
        haunches[index] = Haunch(float(h[index]), h_start, l_start, h_end, l_end, shape)
    return haunches
