"""The input as it was typed, and what its yellow cells come to in the units of the results."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from math import ceil, isnan
from typing import Any, NamedTuple

import numpy as np

from xlframe.calcsheet import Book, Cell, Expression, Sheet, area, figures, total, xl
from xlframe.calcsheet.conventions import UnitLabels
from xlframe.calcsheet.page import PORTRAIT
from xlframe.model.frame import ONLY_CASE, Frame
from xlframe.model.loads import SPREAD
from xlframe.model.sections import HAUNCH_SHAPES, Haunch, rectangle_inertia
from xlframe.reports.frame_context import GivenLoad
from xlframe.tables.cells import as_grid, is_blank
from xlframe.tables.frame_input import LOADS, MEMBERS, NODES
from xlframe.tables.frame_units import FrameNumbers
from xlframe.tables.header import REMARKS, Layout
from xlframe.tables.reader import InputTable

_STIFFNESS = ("EI", "E", "I", "b", "h")
_DEPTHS = ("h_start", "h_end")
_AXES = {"down": (1, -1.0), "up": (1, 1.0), "left": (0, -1.0), "right": (0, 1.0)}
_FIXED = "as typed"  # the style of a grey cell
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


class _Table:
    """One input table, with a cell for each that was typed under a heading."""

    def __init__(self, typed: Any, layout: Layout) -> None:
        self.read = read = InputTable(typed, layout)
        grid, first = as_grid(typed), getattr(typed, "first_row", 1)
        rows = [grid[number - first] for number in read.source.rows]
        above = grid[: read.source.rows[0] - first] if rows else grid
        above = [row for row in above if not all(map(is_blank, row))]
        top = layout.find_header(above)
        self.header: list[str] = []
        self.names: list[str] = []
        self.columns: list[list[Cell]] = []
        for place, heading in enumerate(above[top]):
            if not is_blank(heading):
                name, unit = layout.meaning(heading) or ("", "")
                if name in read.units and not unit:  # it stood in the row below or above
                    beside = _entry(above[top + 1 if top + 1 < len(above) else top - 1], place)
                    heading = f"{heading} ({str(beside).strip('()[] ')})"
                values = [_entry(row, place) for row in rows]
                if name != REMARKS and layout.columns[name].unit:
                    values = [None if isnan(v) else v for v in read.typed_numbers(name).tolist()]
                self.header.append(str(heading))
                self.names.append(name)
                self.columns.append([Cell(value, "General", _FIXED) for value in values])

    def cell(self, name: str, row: int) -> Cell | None:
        return self.columns[self.names.index(name)][row] if name in self.names else None

    def live(self, name: str, row: int, even_if_blank: bool = False) -> Cell | None:
        """The cell, made yellow."""
        cell = self.cell(name, row)
        if cell is None or (cell.value is None and not even_if_blank):
            return None
        cell.style = "input"
        return cell

    def write(self, book: Book, sheet: Sheet, units: Mapping[str, str], row_name: str = "") -> None:
        """`units` are shown over the columns whose headings state none."""
        stated = {*self.read.units, *["value_end"] * ("value" in self.read.units)}
        if shown := {at: units[n] for at, n in enumerate(self.names) if n in units.keys() - stated}:
            sheet.add_row(14, joined=True)
            for place, unit in shown.items():
                sheet.put(unit, place, "unit")
        rows = [[Cell(each) for each in self.header], *map(list, zip(*self.columns, strict=True))]
        if self.names[-1] == REMARKS:
            for row in rows:
                row[-1].span = sheet.columns - len(row) + 1
        sheet.table(rows, "General", split=False)
        book.name(self.read.layout.table, rows)
        for number, row in enumerate(rows[1:] if row_name else (), 1):
            sheet.refer(row[0], f"{row_name} {number}")

    def changed(self, book: Book) -> Iterator[tuple[int, Expression]]:
        """For each row, whether any of its grey cells differs from what was written."""
        kept = [
            each for name, each in zip(self.names, self.columns, strict=True) if name != REMARKS
        ]
        for index, row in enumerate(zip(*kept, strict=True)):
            fixed = [cell for cell in row if cell.style == _FIXED]
            (copies,) = book.unprinted(_UNPRINTED, [[cell.value for cell in fixed]])
            yield index, xl.NOT(xl.AND(*map(Expression.equals, fixed, copies)))


def _entry(row: Sequence[Any], place: int) -> Any:
    return None if place >= len(row) or is_blank(row[place]) else row[place]


class TypedInput:
    """The three tables. `members` and `loads` are formulas on their cells."""

    def __init__(self, frame: Frame, tables: Sequence[Any]) -> None:
        self._frame = frame
        self._tables = [*map(_Table, tables, (NODES, MEMBERS, LOADS))]
        _, self._members, self._loads = self._tables
        nodes, members, loads = (table.read for table in self._tables)
        self._numbers = FrameNumbers(nodes, members, loads, frame.units, frame.typed.named_units)
        self._faults: list[tuple[Expression, str]] = []
        self.members = [self._member(row) for row in range(len(frame.members))]
        self.loads = list(self._given_loads())

    @property
    def columns(self) -> int:
        return max(PORTRAIT, *(len(table.header) for table in self._tables))

    def write(self, book: Book, sheet: Sheet, units: UnitLabels, is_live: bool) -> None:
        own = UnitLabels(*self._numbers.own) if self._numbers.own else units
        for table in self._tables:
            name = table.read.layout.table
            for cell in () if is_live else chain(*table.columns):
                cell.style = _FIXED
            sheet.heading(f"{name.capitalize()}, as typed")
            table.write(book, sheet, own.of_columns() if own.are_stated else {}, "Load" if table is self._loads else "")
            if table is self._tables[0]:
                self._write_moved(sheet, units)

        if factors := ", ".join(self._conversions()):
            sheet.text(f"Typed values are converted to {units.force} and {units.length}: {factors}.")

    def _conversions(self) -> Iterator[str]:
        factors = {
            name: self._numbers.factor(table.read, name)
            for table in self._tables
            for name in table.names
            if name != REMARKS and table.read.layout.columns[name].unit and "value" not in name
        }
        kinds = self._loads.read.text("type")
        scales = self._numbers.load_factors("value", kinds).tolist()
        factors.update(zip(kinds, scales, strict=True))
        return (f"{name} × {each:.6g}" for name, each in factors.items() if abs(each - 1) > 1e-12)

    def _write_moved(self, sheet: Sheet, units: UnitLabels) -> None:
        nodes = self._frame.nodes
        if len(moved := np.flatnonzero((self._frame.typed.xy != nodes.xy).any(axis=1))):
            sheet.note(
                "These nodes were within rounding of a straight run, and are taken as on it."
            )
            header = ["Node", *(units.heading(f"{axis} used", units.length) for axis in "xy")]
            rows = [[nodes.names[node], *nodes.xy[node].tolist()] for node in moved]
            sheet.table([header, *rows], figures(nodes.size, 7), style="record")

    def problem(self, book: Book, factors: Sequence[Cell]) -> Cell:
        """What is wrong with the input as it now stands, or empty text."""
        faults = list(self._faults)
        for table in self._tables:
            for row, changed in table.changed(book):
                where = f"{table.read.layout.table}, row {row + 1}"
                faults.append((changed, f"{where}: a grey cell has been changed. Undo that"))
        faults += [(xl.NOT(xl.ISNUMBER(each)), "a case's factor is no number") for each in factors]
        rows = book.unprinted(
            _UNPRINTED, [[xl.IFERROR(xl.IF(wrong, 1, 0), 1), words] for wrong, words in faults]
        )
        flags, messages = (area([[row[column]] for row in rows]) for column in (0, 1))
        first = xl.IF(xl.SUM(flags) > 0, xl.INDEX(messages, xl.MATCH(1, flags, 0)), "")
        return book.unprinted(_UNPRINTED, [[first]])[0][0]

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
