"""What the yellow cells come to in the units of the results, and what may be wrong with them."""

from collections.abc import Iterator, Mapping, Sequence
from math import ceil
from typing import Any, NamedTuple

import numpy as np

from xlframe.calcsheet import Book, Cell, Expression, Sheet, area, total, xl
from xlframe.model.combination import parse_combination
from xlframe.model.frame import ONLY_CASE
from xlframe.model.loads import SPREAD
from xlframe.model.sections import HAUNCH_SHAPES, Haunch, rectangle_inertia
from xlframe.reports.frame_context import GivenLoad
from xlframe.reports.frame_parts.typed import FIXED, Table, TypedInput
from xlframe.tables.header import REMARKS

Factors = Mapping[str, Cell]  # by the name of the case

_STIFFNESS = ("EI", "E", "I", "b", "h")
_DEPTHS = ("h_start", "h_end")
# What a live report has formulas for. Any other column that is filled in, or load, it has not.
_FOLLOWED = {
    *("node", "x", "y", "support", "member", "start", "end", "EA", "release", REMARKS),
    *("l_start", "l_end", "haunch", *_STIFFNESS, *_DEPTHS),
    *("case", "type", "direction", "value", "value_end", "at", "to"),
    *("point", "moment", "udl", "projected", "settlement"),
}
_AXES = {"down": (1, -1.0), "up": (1, 1.0), "left": (0, -1.0), "right": (0, 1.0)}
_STEEPEST_PIECE = 3  # gain in depth, over the least, that eight Gauss points take to six figures
_UNPRINTED = "Input checks"


class GivenHaunch(NamedTuple):
    shape: Haunch  # as it was written
    h: Expression
    ends: Sequence[Expression | None]  # the depths at the start and the end
    parts: Sequence[int]  # how many equal pieces each end's haunch is integrated in


class GivenMember(NamedTuple):
    EI: Expression
    EA: Expression | None = None
    haunch: GivenHaunch | None = None
    parts: dict[str, Expression] | None = None  # those of E, I, b and h that EI was made from


def not_followed(typed: TypedInput) -> list[str]:
    """The columns and the types of load in the input that a live report could not follow."""
    used = [
        name
        for table in typed.tables
        for name, cells in zip(table.names, table.columns, strict=True)
        if any(cell.value is not None for cell in cells)
    ]
    found = [each for each in (*used, *typed.loads.read.text("type")) if each not in _FOLLOWED]
    without_EI = typed.frame.members.without_EI
    return [*dict.fromkeys(found), *["bars with no EI"] * bool(np.any(without_EI))]


class LiveInput:
    """Turns the cells that are followed yellow. `members` and `loads` are formulas on them."""

    def __init__(self, typed: TypedInput) -> None:
        self._frame, self._numbers, self._tables = typed.frame, typed.numbers, typed.tables
        self._members, self._loads = typed.members, typed.loads
        self._faults: list[tuple[Expression, str]] = []
        self.members = [self._member(row) for row in range(len(typed.frame.members))]
        self.loads = list(self._given_loads())

    def write_factors(self, book: Book, sheet: Sheet, names: Sequence[str]) -> list[Factors]:
        """A yellow cell for each factor of each combination, in the range `combination_factors`."""
        cases = self._frame.loads.cases
        factors: list[Factors] = [
            {case: Cell(each, "General", "input") for case, each in given.items()}
            for given in (parse_combination(name, cases) for name in names)
        ]
        used = [case for case in cases if any(case in each for each in factors)]
        rows: list[list[Any]] = [["Combination", *used]]
        for own in factors:
            absent = {case: Cell(style=FIXED) for case in used if case not in own}
            rows.append([combination_name(own), *({**own, **absent}[case] for case in used)])
            wrong = total(own.values(), "COUNT") < len(own)
            self._faults.append((wrong, "a case's factor is no number"))
            if absent:
                words = "a grey factor has been filled in. Name that case in the combination"
                self._faults.append((total(absent.values(), "COUNT") > 0, words))
        sheet.heading("Factors on the load cases")
        is_whole = len(used) < sheet.columns
        placed = sheet.table(rows, "General", split=not is_whole)
        if is_whole:
            book.name("combination_factors", placed)
        return factors

    def problem(self, book: Book) -> Cell:
        """What is wrong with the input as it now stands, or empty text."""
        faults = [
            *self._faults,
            *(each for table in self._tables for each in _changed(book, table)),
        ]
        rows = book.unprinted(
            _UNPRINTED, [[xl.IFERROR(xl.IF(wrong, 1, 0), 1), words] for wrong, words in faults]
        )
        flags, messages = (area([[row[column]] for row in rows]) for column in (0, 1))
        return book.aside(xl.IF(xl.SUM(flags) > 0, xl.INDEX(messages, xl.MATCH(1, flags, 0)), ""))

    def _scale(self, name: str) -> float:
        return self._numbers.factor(self._members.read, name)

    def _member(self, row: int) -> GivenMember:
        table, name = self._members, self._frame.members.names[row]
        cells = {each: table.live(each, row, even_if_blank=True) for each in _STIFFNESS}
        cells.update({each: table.live(each, row) for each in ("EA", *_DEPTHS)})
        typed = {each: cell for each, cell in cells.items() if cell is not None}
        values = {each: cell * self._scale(each) for each, cell in typed.items()}
        EI, disagree = _rigidity(typed, values, self._numbers.blank_E)
        given = [cell for each, cell in typed.items() if each not in _STIFFNESS]
        optional = [cell for each, cell in typed.items() if each in _STIFFNESS]
        sound = [
            EI > 0,
            *(xl.N(cell) > 0 for cell in given),
            *(xl.OR(cell.equals(""), xl.N(cell) > 0) for cell in optional),
        ]
        self._faults.append(
            (xl.NOT(xl.AND(*sound)), f"members, {name}: each stiffness and size must be above 0")
        )
        if "E" in typed:
            others = total(table.columns[table.names.index("E")], "COUNT") > 0
            unstated = [typed[each].equals("") for each in ("EI", "E") if each in typed]
            disagree.append(xl.AND(others, *unstated))
        if disagree:
            words = f"members, {name}: EI, E, I, b and h disagree, or E is missing"
            self._faults.append((xl.OR(*disagree), words))
        written = [each for each in _STIFFNESS if each in typed and typed[each].value is not None]
        used = [each for each in written if each == "E" or ("I" in written) == (each == "I")]
        parts = None if "EI" in written else {each: values[each] for each in used}
        return GivenMember(EI, values.get("EA"), self._haunch(row, values), parts)

    def _haunch(self, row: int, values: dict[str, Expression]) -> GivenHaunch | None:
        sizes = {}
        for name in ("h", "h_start", "l_start", "h_end", "l_end"):
            cell = self._members.cell(name, row)
            sizes[name] = cell and cell.value and cell.value * self._scale(name)
        ends = [values.get(f"h_{end}") if sizes[f"l_{end}"] else None for end in ("start", "end")]
        if not any(ends):
            return None
        shape = self._members.read.text("haunch")[row] or HAUNCH_SHAPES[0]
        haunch, h = Haunch(**sizes, shape=shape), values["h"]  # type: ignore[arg-type]
        ratios = [(each or haunch.h) / haunch.h for each in (haunch.h_start, haunch.h_end)]
        parts = [ceil(max(ratio, 1 / ratio)) for ratio in ratios]
        name, steepness = self._frame.members.names[row], 2 if shape == "parabolic" else 1
        for depth, count in zip(ends, parts, strict=True):
            if depth and shape != "stepped":
                most = _STEEPEST_PIECE * count
                beyond = xl.OR(depth / h > 1 + most, h / depth > 1 + most / steepness)
                words = "its haunch is now too steep for its strips. Write the report again"
                self._faults.append((beyond, f"members, {name}: {words}"))
        return GivenHaunch(haunch, h, ends, parts)

    def _given_loads(self) -> Iterator[GivenLoad]:
        table, loads = self._loads, self._frame.loads
        scales, end_scales = (
            self._numbers.load_factors(name, table.read.text("type")).tolist()
            for name in ("value", "value_end")
        )
        on_members, at_nodes = iter(range(len(loads.on_members))), iter(loads.node.tolist())
        words = (table.read.text(name) for name in ("case", "member", "type", "direction"))
        for row, (case, member, kind, direction) in enumerate(zip(*words, strict=True)):
            cell = table.live("value", row)
            assert cell is not None
            name = f"{row + 1}: {kind} {'' if kind == 'moment' else direction or 'down'}".strip()
            load = GivenLoad(name, case or ONLY_CASE, cell * scales[row])
            wrong = xl.NOT(xl.ISNUMBER(cell))
            if member:
                load = load._replace(
                    shape=(shape := loads.on_members.select(np.array([next(on_members)])))
                )
                if shape.kind[0] == SPREAD and (end := table.live("value_end", row, True)):
                    value_end = xl.IF(end.equals(""), load.value, end * end_scales[row])
                    load = load._replace(value_end=value_end)
                    wrong = xl.OR(wrong, xl.NOT(xl.OR(end.equals(""), xl.ISNUMBER(end))))
            else:
                axis, sign = (2, 1.0) if kind == "moment" else _AXES[direction or "down"]
                settles = kind == "settlement"
                load = load._replace(node=next(at_nodes), axis=axis, sign=sign, settles=settles)
            self._faults.append((wrong, f"load {row + 1}: its value is no number"))
            yield load


def _rigidity(
    typed: dict[str, Cell], values: dict[str, Expression], blank_E: float
) -> tuple[Expression, list[Expression]]:
    """EI from whichever columns are filled in, and tests that two ways to it disagree."""
    disagree: list[Expression] = []

    def either(name: str, otherwise: Any, needs: Sequence[str] = ()) -> Any:
        if name not in typed or otherwise is None:
            return values.get(name, otherwise)
        if needs and all(each in typed for each in needs):
            both = xl.COUNT(*(typed[each] for each in (name, *needs))) > len(needs)
            apart = xl.ABS(values[name] - otherwise) > 1e-3 * otherwise
            disagree.append(xl.AND(both, apart))
        return xl.IF(typed[name].equals(""), otherwise, values[name])

    rectangle = rectangle_inertia(values["b"], values["h"]) if {"b", "h"} <= {*typed} else None
    inertia = either("I", rectangle, ("b", "h"))
    if inertia is None:
        return values["EI"], disagree
    product = either("E", blank_E) * inertia
    if "EI" in typed and "E" in typed:
        given = xl.AND(xl.COUNT(typed["EI"], typed["E"]) > 1, inertia > 0)
        disagree.append(xl.AND(given, xl.ABS(values["EI"] - product) > 1e-3 * product))
    return either("EI", product), disagree


def _changed(book: Book, table: Table) -> Iterator[tuple[Expression, str]]:
    """For each row, whether any of its grey cells differs from what was written."""
    kept = [each for name, each in zip(table.names, table.columns, strict=True) if name != REMARKS]
    for number, row in enumerate(zip(*kept, strict=True), 1):
        fixed = [cell for cell in row if cell.style == FIXED]
        (copies,) = book.unprinted(_UNPRINTED, [[cell.value for cell in fixed]])
        words = f"{table.read.layout.table}, row {number}: a grey cell has been changed. Undo that"
        yield xl.NOT(xl.AND(*map(Expression.equals, fixed, copies))), words


def combination_name(factors: Factors) -> Any:
    """Such as "1.35 G + 1.5 Q", from the factors as they stand."""
    name: Any = None
    for case, factor in factors.items():
        sign = xl.IF(factor < 0, "-" if name is None else " - ", "" if name is None else " + ")
        term = sign & xl.IF(xl.ABS(factor).equals(1), "", xl.ABS(factor) & " ") & case
        name = term if name is None else name & term
    return name
