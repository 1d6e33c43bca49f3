"""A sub-frame calc sheet's input and actions, and the calls that its working makes on them."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from xlframe.calcsheet import SCIENTIFIC, Book, Cell, Expression, Name, Sheet, conventions, xl
from xlframe.calcsheet.blocks import call, input_table, live_table, setting, unless_bad_cycles
from xlframe.calcsheet.drawings import live_drawing
from xlframe.codes.factors import FACTORS
from xlframe.codes.patterns import PATTERN_SETS
from xlframe.functions import subframe as functions
from xlframe.functions import subframe_cells
from xlframe.functions.diagnosis import XF_WHY
from xlframe.methods.subframe.schemes import SUBFRAME_METHODS
from xlframe.tables.actions import PANELS_TABLE, SLAB_FIELDS, WALLS
from xlframe.tables.output import grid_line
from xlframe.tables.subframe_drawing import HEIGHT
from xlframe.tables.subframe_input import SPAN_LOADS, SPANS, SUPPORTS
from xlframe.templates.beams import (
    CYCLES,
    every_span,
)

_SLAB = (150, 0.75, 4.0, 0.5, 25)
SPARE_LOADS = 4


def is_blank(text: Name) -> Expression:
    """Calc finds no text from an add-in equal to any other, even when both are empty."""
    return xl.LEN(text).equals(0)


class SubFrameInput:
    """Making one writes the Input, Loading and Actions sheets."""

    def __init__(self, book: Book, count: int, source: str) -> None:
        self.supports = [grid_line(index) for index in range(count + 1)]
        self.spans = [f"{a}-{b}" for a, b in pairwise(self.supports)]
        self.book = book
        self.names: dict[str, Name] = {}
        self._specification(book.sheet("Input", "Specification"), source)
        self._actions(book.sheet("Actions", "Actions and stiffness"))

    def named(self, *names: str) -> list[Name]:
        return [self.names[name] for name in names]

    def call(self, function: Callable[..., Any], *arguments: Any) -> Name:
        return call(function, *self.named("spans", "supports"), *arguments)

    def analysis(self, function: Callable[..., Any], pattern: Any, method: Any, *more: Any) -> Name:
        """Of one pattern or a set. A case whose pattern is blank shows nothing."""
        return self.unless_blank(
            pattern, self.call(function, pattern, method, *self.named("factors", "loads"), *more)
        )

    def unless_blank(self, pattern: Any, result: Name) -> Name:
        if not isinstance(pattern, Name) or pattern is self.names["patterns"]:
            return result
        return Name(xl.IF(is_blank(pattern), "", result).text(""), result.value)

    def _specification(self, sheet: Sheet, source: str) -> None:
        book, names = self.book, self.names
        sheet.heading("Basis")
        sheet.text(source)
        for assumption in conventions.SUBFRAME_BASIS:
            sheet.text(f"• {assumption}")
        sheet.text("Type in the yellow cells only. All else follows from them.", style="note")
        sheet.heading("Specification")
        for (name, (label, unit)), size in zip(SLAB_FIELDS.items(), _SLAB, strict=True):
            names[name] = setting(book, sheet, name, label, size, unit)
        for name, label, value, remark, choices in (
            ("method", "Method", "one-level", "for the envelope and the report", SUBFRAME_METHODS),
            (
                "factors",
                "Partial factors",
                "ec2",
                "or three numbers: max G, min G and Q",
                tuple(FACTORS),
            ),
            (
                "patterns",
                "Load patterns",
                "ec2",
                "or your own: max,min,max; min,max,min",
                PATTERN_SETS,
            ),
            (
                "cycles",
                "Balances shown",
                CYCLES,
                f"up to {CYCLES + 1}. Envelopes are converged",
                (),
            ),
        ):
            names[name] = setting(book, sheet, name, label, value, remark, choices, span=2)

        sheet.heading("Spans")
        sheet.note("Gk and Qk come from the Actions sheet. Type over them to give your own.")
        loads = [[Cell(None, "0.00", "body") for _ in "GQ"] for _ in self.spans]
        rows = [
            [span, 6.0, 250, 600, None, None, *pair]
            for span, pair in zip(self.spans, loads, strict=True)
        ]
        input_table(book, sheet, SPANS, [["span", "L", "b", "h", "bf", "hf", "Gk", "Qk"], *rows])
        names["beams"] = book.name("beams", [row[:4] for row in book.names["spans"]])
        sheet.heading("Supports, from left to right")
        sheet.note(
            "With no columns a support is a knife edge. type: fixed is built in, free a "
            "cantilever's tip."
        )
        rows = [
            [name, 3.5, 300, 400, "fixed", 4.0, 300, 400, "fixed", None] for name in self.supports
        ]
        names["supports"] = input_table(book, sheet, SUPPORTS, [list(SUPPORTS.columns), *rows])
        self._load_tables(book.sheet("Loading", "Slabs, walls and further loads"))

        for span, pair in zip(self.spans, loads, strict=True):
            name_cell = next(row[0] for row in book.names["spans"] if row[0].value == span)
            for action, cell in zip("GQ", pair, strict=True):
                load = xl.XF_BEAM_LOAD(name_cell, action, *self._take_down())
                cell.value = xl.IF(name_cell.equals(""), "", load)
        given = [each.value for each in self._take_down()]
        rows = [
            [*row, None, None, *(subframe_cells.XF_BEAM_LOAD(row[0], a, *given) for a in "GQ")]
            for row in names["beams"].value[1:]
        ]
        names["spans"] = Name("spans", [[cell.value for cell in book.names["spans"][0]], *rows])

        sheet.heading("Sub-frame to scale")
        self.check(sheet, names["method"])
        sheet.caption("Every span at its maximum design load", output="kN/m, kN")
        every = every_span(names["beams"])
        arguments = (*self.named("spans", "supports"), every, *self.named("factors", "loads"))
        live_drawing(book, sheet, functions.XF_SUBFRAME_SKETCH, arguments, HEIGHT)

    def _load_tables(self, sheet: Sheet) -> None:
        book, names = self.book, self.names
        sheet.heading("Slab panels beside the beam", "BS 8110 T3.15")
        sheet.note(
            "panel names its discontinuous edges. across is its size at right angles to the beam."
        )
        ends = (self.spans[0], self.spans[-1])
        outer = "one short" if len(self.spans) > 1 else "two short"
        panels = [
            [outer if span in ends else "interior", span, across, "continuous"]
            for span in self.spans
            for across in (4.0, 5.0)
        ]
        names["panels"] = input_table(
            book, sheet, PANELS_TABLE, [list(PANELS_TABLE.columns), *panels], 1
        )
        sheet.heading("Walls on the beam")
        names["walls"] = input_table(
            book, sheet, WALLS, [list(WALLS.columns)], min(len(self.spans), 6)
        )
        sheet.heading("Further loads")
        sheet.note("Characteristic point loads, partial or varying loads, and clockwise moments.")
        header = list(SPAN_LOADS.columns)
        units = {"value": "kN, kN/m", "value_end": "kN/m"}
        names["loads"] = input_table(book, sheet, SPAN_LOADS, [header], SPARE_LOADS, units)

    def _take_down(self) -> list[Name]:
        return self.named("beams", "panels", *SLAB_FIELDS, "walls")

    def check(self, sheet: Sheet, method: Any) -> Cell:
        """A fault in the actions is told first, since it makes errors of Gk and Qk."""
        problems = self.analysis(functions.XF_SUBFRAME_CHECK, self.names["patterns"], method)
        message = unless_bad_cycles(self.names["cycles"], xl.INDEX(problems, 2, 1))
        spoilt = xl.NOT(xl.ISNUMBER(xl.SUM(self.names["spans"])))
        why = call(XF_WHY, "XF_BEAM_ACTIONS", *self._take_down())
        return sheet.check(xl.IF(spoilt, "Gk and Qk: " & why, message), lines=2, joined=True)

    def _actions(self, sheet: Sheet) -> None:
        sheet.heading("Actions on the slab")
        sheet.caption("Characteristic loads", output="kN/m²")
        slab = call(subframe_cells.XF_SLAB_ACTIONS, *self.named(*SLAB_FIELDS))
        live_table(sheet, slab, "0.00", bold=("Total",))
        sheet.heading("Actions on the beam", "BS 8110 T3.15")
        sheet.note(conventions.TAKE_DOWN)
        sheet.caption("Characteristic loads, with lx in m", output="kN/m")
        take_down = call(subframe_cells.XF_BEAM_ACTIONS, *self._take_down())
        live_table(
            sheet,
            take_down,
            ["", "", "0.00", "0.000", "0.00"],
            spare_rows=1 + min(len(self.spans), 6),
            bold=("Total",),
        )
        sheet.heading("Design loads", "EN 1990 6.10")
        sheet.caption("Maximum and minimum uniform load", output="kN/m")
        live_table(sheet, self.call(functions.XF_SUBFRAME_LOADS, self.names["factors"]), "0.00")
        sheet.heading("Stiffness")
        sheet.caption(
            "I = bh³/12 and k = I/L, or 0.75 I/L if the far end is pinned", output="m, mm⁴, mm³"
        )
        live_table(
            sheet,
            self.call(functions.XF_SUBFRAME_STIFFNESS),
            ["", "0.00", SCIENTIFIC, "0.00", SCIENTIFIC],
        )
