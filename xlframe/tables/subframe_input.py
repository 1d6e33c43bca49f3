"""A sub-frame's tables and arguments, read from cells."""

import re
from collections.abc import Sequence
from dataclasses import replace

from xlframe.codes.factors import FACTORS, Factors, own_factors
from xlframe.codes.patterns import PATTERN_SETS, Pattern
from xlframe.methods.subframe.schemes import SUBFRAME_METHODS
from xlframe.model import limits
from xlframe.model.errors import InputError, listed, quoted, suggestion
from xlframe.model.sections import Section
from xlframe.model.subframe import (
    ACTIONS,
    FAR_ENDS,
    LEVELS,
    SPAN_LOAD_TYPES,
    SUPPORT_TYPES,
    Span,
    SpanLoad,
    SubFrame,
    Support,
    subframe_from_records,
)
from xlframe.model.subframe import Column as FloorColumn
from xlframe.tables.cells import (
    Cell,
    Words,
    argument,
    as_grid,
    filled_cells,
    fold,
    is_blank,
    is_omitted,
    numbers,
    word,
)
from xlframe.tables.frame_input import (
    FIXED_WORDS,
    LOAD_POSITION_COLUMNS,
    LOAD_TYPE_WORDS,
    PINNED_WORDS,
)
from xlframe.tables.frame_units import load_powers
from xlframe.tables.header import Column, Layout
from xlframe.tables.reader import InputTable, optional

METHOD_WORDS = Words(SUBFRAME_METHODS, {"one-point": "continuous,continuous beam"})
ACTION_WORDS = Words(ACTIONS, {"G": "Gk,dead,permanent", "Q": "Qk,live,imposed,variable"})
SPAN_LOAD_WORDS = Words(SPAN_LOAD_TYPES, LOAD_TYPE_WORDS)
FAR_END_WORDS = Words(FAR_ENDS, {"fixed": FIXED_WORDS, "pinned": PINNED_WORDS})
_FACTOR_WORDS = Words(FACTORS, {"ec2": "eurocode,en1990,en1992", "bs8110": "bs"})
_SET_WORDS = Words(PATTERN_SETS, {"ec2": "eurocode", "uk": "bs8110"})
_LOADED_WORDS = Words(("max", "min"), {"max": "maximum", "min": "minimum"})
_SEPARATORS = re.compile(r"[\s,;/|\[\]()]+")

SPAN_NAME = Column("span", "name,id,beam,member,label,span name", required=True)
SPAN_LENGTH = Column("L", "length,span length", required=True, unit="m")
WEB = (Column("b", "width,breadth,bw", unit="mm"), Column("h", "depth", unit="mm"))
SUPPORT_NAME = Column("support", "name,id,joint,node,grid,label,column", required=True)

SPANS = Layout(
    "spans",
    SPAN_NAME,
    SPAN_LENGTH,
    *WEB,
    Column("bf", "flange width,beff", unit="mm"),
    Column("hf", "flange depth,flange thickness", unit="mm"),
    Column("I", "inertia,second moment,second moment of area,moment of inertia", unit="mm4"),
    Column("Gk", "G,dead,dead load,permanent,permanent load,DL", required=True, unit="kN/m"),
    Column("Qk", "Q,live,live load,imposed,imposed load,variable,LL", required=True, unit="kN/m"),
)
SUPPORTS = Layout(
    "supports",
    SUPPORT_NAME,
    *(
        column
        for level in LEVELS
        for column in (
            Column(f"{level}_L", f"{level} length,{level} height", unit="m"),
            Column(f"{level}_b", f"{level} width", unit="mm"),
            Column(f"{level}_h", f"{level} depth", unit="mm"),
            Column(f"{level}_end", f"{level} far end,{level} fixity", words=FAR_END_WORDS),
        )
    ),
    Column(
        "type",
        "support type,fixity",
        words=Words(
            SUPPORT_TYPES,
            {
                "fixed": FIXED_WORDS,
                "free": "tip,cantilever",
                "pinned": f"{PINNED_WORDS},knife edge,simple,roller",
            },
        ),
    ),
)
SPAN_LOADS = Layout(
    "loads",
    Column("span", "beam,member", required=True),
    Column("action", "case,load case", required=True, words=ACTION_WORDS),
    Column("type", "load type,kind", required=True, words=SPAN_LOAD_WORDS),
    *LOAD_POSITION_COLUMNS,
)


def number_columns(table: InputTable, *names: str) -> list[list[Cell]]:
    """Columns of numbers as lists, with None for a blank."""
    return [table.listed_numbers(name) for name in names]


def read_subframe(spans: Cell, supports: Cell, loads: Cell = None) -> SubFrame:
    problems: list[str] = []
    span, support = InputTable(spans, SPANS, problems), InputTable(supports, SUPPORTS, problems)
    load = None if is_omitted(loads) else InputTable(loads, SPAN_LOADS, problems)
    records = read_spans(span), _supports(support), _loads(load) if load else []
    span.source.check()
    tables = span, support, load or span
    subframe = subframe_from_records(*records, [table.source for table in tables])
    return replace(subframe, converted=True) if any(t.is_converted for t in tables) else subframe


def read_spans(table: InputTable) -> list[Span]:
    columns = number_columns(table, "L", "Gk", "Qk", "I", "b", "h", "bf", "hf")
    return [
        Span(name, L, Gk, Qk, Section(*sizes) if sizes.count(None) < 4 else None, I)
        for name, L, Gk, Qk, I, *sizes in zip(table.text("span"), *columns, strict=True)
    ]


def _supports(table: InputTable) -> list[Support]:
    columns: list[list[FloorColumn | None]] = []
    for level in LEVELS:
        sizes = number_columns(table, f"{level}_L", f"{level}_b", f"{level}_h")
        columns.append(
            [
                None if L is b is h is None else FloorColumn(L, b, h, end or "fixed")
                for L, b, h, end in zip(*sizes, table.text(f"{level}_end"), strict=True)
            ]
        )
    supports = list(map(Support, table.text("support"), *columns, table.text("type")))
    if None in columns[0] or None in columns[1]:
        _question_far_ends(table, supports)
    return supports


def _question_far_ends(table: InputTable, supports: Sequence[Support]) -> None:
    """Note a far end that has no column, where it may be meant for something that is there.

    Elsewhere it is what remains of a column that was cleared, as at a roof or a knife edge.
    """
    if ("upper_end" not in table and "lower_end" not in table) or table.source.problems:
        return
    ends = zip(*(table.text(f"{level}_end") for level in LEVELS), strict=True)
    for row, (support, words) in enumerate(zip(supports, ends, strict=True)):
        columns = support.upper, support.lower
        for own, level in enumerate(LEVELS):
            if columns[own]:
                continue
            if words[own] == "fixed" and not (words[1 - own] or columns[1 - own] or support.type):
                mend = 'Clear this for a knife edge, or give "type" as fixed for a built-in end.'
            elif words[own] == "pinned" and columns[1 - own] and not words[1 - own]:
                mend = f'Clear this, or move it to "{LEVELS[1 - own]}_end".'
            else:
                continue
            table.source.add(row, f"{level}_end", f"there is no {level} column. {mend}")


def _loads(table: InputTable) -> list[SpanLoad]:
    types = table.text("type")
    values = (optional(table.load_values(n, *load_powers(types))) for n in ("value", "value_end"))
    positions = number_columns(table, "at", "to")
    rows = zip(table.text("span"), table.text("action"), types, *values, *positions, strict=True)
    return [SpanLoad(*row) for row in rows]


def read_method(method: Cell, name: str = "method") -> str:
    return word(method, name, METHOD_WORDS, SUBFRAME_METHODS[0])


def _items(cells: Cell) -> list[Cell]:
    """The cells of a range, with the words of any text taken one by one."""
    return [
        item
        for cell in filled_cells(cells)
        for item in (
            filter(None, _SEPARATORS.split(cell))
            if isinstance(cell, str) and cell[0] != "#"
            else [cell]
        )
    ]


def read_factors(factors: Cell) -> Factors:
    if is_omitted(factors):
        return FACTORS["ec2"]
    cells = filled_cells(factors)
    if len(cells) == 1 and isinstance(cells[0], str):
        if cells[0].strip()[:1].isalpha():
            return FACTORS[word(cells, "factors", _FACTOR_WORDS)]
        # Beside semicolons, a comma is a decimal comma.
        cells = cells[0].split(";") if ";" in cells[0] else _items(cells)
    return own_factors(numbers(cells, "factors"))


def read_pattern(pattern: Cell, count: int, name: str = "pattern") -> Pattern:
    if type(pattern) is str and len(pattern) == 4 * count - 1:  # as xlframe itself writes one
        words = pattern.split(",")
        if {"max", "min"}.issuperset(words):
            return tuple(each == "max" for each in words)
    items = _items(pattern)
    if len(items) <= limits.SPANS:
        places = enumerate(items, 1)
        words = [argument(item, f"{name}, span {place}", _LOADED_WORDS) for place, item in places]
        if len(words) == count and all(words):
            return tuple(each == "max" for each in words)
    raise InputError(
        f"{name}: it has {len(items)} entries for {count} span{'s' * (count > 1)}. Give max or min "
        "for each span, as in max,max,min."
    )


def read_patterns(patterns: Cell, count: int) -> str | tuple[Pattern, ...]:
    """A set's name; or patterns, one to a row of a range or parted by semicolons in one cell."""
    if is_omitted(patterns):
        return PATTERN_SETS[0]
    cells = filled_cells(patterns)
    rows: Sequence[Cell] = [row for row in as_grid(patterns) if filled_cells([row])]
    if len(cells) == 1 and isinstance(cells[0], str):
        if not fold(cells[0]).lstrip("[(").startswith(("max", "min")):
            return _set_name(cells[0])
        rows = list(filter(str.strip, cells[0].split(";")))
    elif len(rows) == 1 and len(_items(cells[0])) == count:
        rows = cells
    if len(rows) == count and all(len(_items([row])) == 1 for row in rows):
        rows = [cells]  # one pattern, down a column
    if len(rows) > limits.SPANS + 1:
        raise InputError(
            f"patterns: there are {len(rows):,}. Use {limits.SPANS + 1} at most, or all."
        )
    read = tuple(read_pattern(row, count, f"patterns, row {n}") for n, row in enumerate(rows, 1))
    if len(cells) > len(rows) > 1:
        _require_aligned(rows)
    return read


def _require_aligned(rows: Sequence[Cell]) -> None:
    """A blank among the patterns of a range would move the words after it to other spans."""
    places = [[i for i, cell in enumerate(row) if not is_blank(cell)] for row in rows]
    for number, own in enumerate(places, 1):
        if len(own) == len(places[0]) > 1 and own != places[0]:
            raise InputError(
                f"patterns, row {number}: its words are not under those of row 1. Give each span "
                "one column, with max or min in every row."
            )


def _set_name(text: str) -> str:
    try:
        return word(text, "patterns", _SET_WORDS)
    except InputError:
        raise InputError(
            f"patterns: {quoted(text)} is not known.{suggestion(text, PATTERN_SETS)} Use "
            f"{listed(PATTERN_SETS, 'or')}, or give your own, as in max,min,max; min,max,min."
        ) from None
