"""The sub-frame calc sheet, in the order of Jaini's notes."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from xlframe.codes.factors import FACTORS
from xlframe.codes.patterns import PATTERN_SETS, named_patterns, pattern_text
from xlframe.functions import subframe as functions
from xlframe.functions import subframe_cells
from xlframe.functions.diagnosis import XF_WHY
from xlframe.methods.subframe.schemes import SUBFRAME_METHODS
from xlframe.sheets import conventions
from xlframe.sheets.kit import Book, Cell, Expression, Name, Sheet, xl
from xlframe.sheets.kit.blocks import call, input_table, live_table, setting, unless_bad_cycles
from xlframe.sheets.kit.drawings import live_drawing
from xlframe.sheets.kit.page import LANDSCAPE, PORTRAIT
from xlframe.sheets.templates.beams import (
    CYCLES,
    FACTOR_FORMATS,
    every_span,
    greatest_values,
    live_beam_charts,
    live_distribution,
    span_count,
)
from xlframe.tables.actions import PANELS_TABLE, SLAB_FIELDS, WALLS
from xlframe.tables.output import grid_line
from xlframe.tables.subframe_drawing import HEIGHT
from xlframe.tables.subframe_input import SPAN_LOADS, SPANS, SUPPORTS

_SLAB = (150, 0.75, 4.0, 0.5, 25)
_SPARE_LOADS = 4
_MOST_CASES_SHOWN = 10


def uthm_subframe() -> Book:
    source = f"The worked example of {conventions.JAINI}."
    return _SubFrameSheet(3, "Sub-frame 3/A-D, level 1", source).write()


def subframe(spans: int = 3) -> Book:
    return _SubFrameSheet(
        spans, "Sub-frame", f"The procedure is that of {conventions.JAINI}."
    ).write()


def _is_blank(text: Name) -> Expression:
    """Calc finds no text from an add-in equal to any other, even when both are empty."""
    return xl.LEN(text).equals(0)


class _SubFrameSheet:
    def __init__(self, count: int, element: str, source: str) -> None:
        self.supports = [grid_line(index) for index in range(count + 1)]
        self.spans = [f"{a}-{b}" for a, b in pairwise(self.supports)]
        self.book = Book("subframe", {"element": element})
        self.names: dict[str, Name] = {}
        self.cases: list[Name] = []
        self.source = source

    def write(self) -> Book:
        self._specification(self.book.sheet("Input", "Specification"))
        self._actions(self.book.sheet("Actions", "Actions and stiffness"))
        # The notes' table has three columns at each inner support, and two at each end.
        fits = 3 * len(self.spans) + 2 <= PORTRAIT
        self._one_level(
            self.book.sheet("One-level", "One-level sub-frame", PORTRAIT if fits else LANDSCAPE)
        )
        sheet = self.book.sheet("Envelope", "Envelope, by the chosen method")
        self._envelope(sheet, self.names["method"])
        self._two_point(self.book.sheet("Two-point", "Two-point sub-frames"))
        fits = 2 * len(self.spans) + 1 <= PORTRAIT
        self._one_point(
            self.book.sheet(
                "One-point", "Continuous beam and one-point frames", PORTRAIT if fits else LANDSCAPE
            )
        )
        return self.book

    def _named(self, *names: str) -> list[Name]:
        return [self.names[name] for name in names]

    def _call(self, function: Callable[..., Any], *arguments: Any) -> Name:
        return call(function, *self._named("spans", "supports"), *arguments)

    def _analysis(
        self, function: Callable[..., Any], pattern: Any, method: Any, *more: Any
    ) -> Name:
        """Of one pattern or a set. A case whose pattern is blank shows nothing."""
        return self._unless_blank(
            pattern, self._call(function, pattern, method, *self._named("factors", "loads"), *more)
        )

    def _unless_blank(self, pattern: Any, result: Name) -> Name:
        if not isinstance(pattern, Name) or pattern is self.names["patterns"]:
            return result
        return Name(xl.IF(_is_blank(pattern), "", result).text(""), result.value)

    def _specification(self, sheet: Sheet) -> None:
        book, names = self.book, self.names
        sheet.heading("Basis")
        sheet.text(self.source)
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
        self._check(sheet, names["method"])
        sheet.caption("Every span at its maximum design load", output="kN/m, kN")
        every = every_span(names["beams"])
        arguments = (*self._named("spans", "supports"), every, *self._named("factors", "loads"))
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
        names["loads"] = input_table(book, sheet, SPAN_LOADS, [header], _SPARE_LOADS, units)

    def _take_down(self) -> list[Name]:
        return self._named("beams", "panels", *SLAB_FIELDS, "walls")

    def _check(self, sheet: Sheet, method: Any) -> Cell:
        """A fault in the actions is told first, since it makes errors of Gk and Qk."""
        problems = self._analysis(functions.XF_SUBFRAME_CHECK, self.names["patterns"], method)
        message = unless_bad_cycles(self.names["cycles"], xl.INDEX(problems, 2, 1))
        spoilt = xl.NOT(xl.ISNUMBER(xl.SUM(self.names["spans"])))
        why = call(XF_WHY, "XF_BEAM_ACTIONS", *self._take_down())
        return sheet.check(xl.IF(spoilt, "Gk and Qk: " & why, message), lines=2, joined=True)

    def _actions(self, sheet: Sheet) -> None:
        sheet.heading("Actions on the slab")
        sheet.caption("Characteristic loads", output="kN/m²")
        slab = call(subframe_cells.XF_SLAB_ACTIONS, *self._named(*SLAB_FIELDS))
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
        live_table(sheet, self._call(functions.XF_SUBFRAME_LOADS, self.names["factors"]), "0.00")
        sheet.heading("Stiffness")
        sheet.caption(
            "I = bh³/12 and k = I/L, or 0.75 I/L if the far end is pinned", output="m, mm⁴, mm³"
        )
        live_table(
            sheet,
            self._call(functions.XF_SUBFRAME_STIFFNESS),
            ["", "0.00", "0.00E+00", "0.00", "0.00E+00"],
        )

    def _factors(self, sheet: Sheet, method: str, part: Name | None = None) -> None:
        sheet.caption("Distribution factor = k/Σk", output="k in mm³")
        factors = self._call(functions.XF_SUBFRAME_FACTORS, method, part)
        live_table(sheet, self._unless_blank(part, factors), FACTOR_FORMATS)

    def _pattern_line(self, sheet: Sheet, label: str, pattern: Name, joined: bool = False) -> Name:
        """Show a pattern in a cell, which the formulas that use it then refer to."""
        cell = sheet.line(label, Cell(pattern, style="text"), joined=joined)[1]
        return Name(cell.text(""), pattern.value)

    def _one_level(self, sheet: Sheet) -> None:
        sheet.heading("Distribution factors", "EN 1992 5.1")
        sheet.text(conventions.SUBFRAME_METHODS["one-level"], joined=True)
        self._factors(sheet, "one-level")
        sheet.heading("Load cases", "EN 1992 5.1.3")
        count = min(len(named_patterns("ec2", len(self.spans))), _MOST_CASES_SHOWN)
        sheet.note(
            f"Up to {count} cases are set out here. The envelope takes every case of the set."
        )
        for number in range(1, count + 1):
            pattern = self._call(functions.XF_SUBFRAME_PATTERN, self.names["patterns"], number)
            self.cases.append(self._pattern_line(sheet, f"Case {number}", pattern))
        for number, pattern in enumerate(self.cases, 1):
            sheet.new_page()
            self._case(sheet, number, pattern, "one-level")
            sheet.caption("Column moments and reactions", output="kNm, kN")
            live_table(
                sheet,
                self._analysis(
                    functions.XF_SUBFRAME_COLUMNS, pattern, "one-level", self.names["cycles"]
                ),
                "0.00",
            )
            # A chart cannot be blank, so a case that is not in the set repeats the first.
            drawn = Name(xl.IF(_is_blank(pattern), self.cases[0], pattern).text(""), pattern.value)
            self._charts(sheet, drawn, "one-level", 140)
        sheet.heading("Check by the stiffness method")
        for number, pattern in enumerate(self.cases, 1):
            self._compare(sheet, number, pattern, "one-level", self.names["cycles"])

    def _case(self, sheet: Sheet, number: int, pattern: Name, method: str, more: int = 0) -> None:
        sheet.heading(f"Case {number}: " & xl.IF(_is_blank(pattern), "not in this set", pattern))
        sheet.caption(
            "Fixed-end moments: wL²/12, and those of any further loads", output="m, kN/m, kNm"
        )
        moments = self._call(functions.XF_SUBFRAME_FEM, pattern, *self._named("factors", "loads"))
        live_table(sheet, self._unless_blank(pattern, moments), "0.00")
        cycles = self.names["cycles"]
        cycles = Name(f"cycles+{more}", cycles.value + more) if more else cycles
        live_distribution(
            sheet, self._analysis(functions.XF_SUBFRAME_DISTRIBUTION, pattern, method, cycles)
        )
        sheet.caption("Shears, peak moments and points of contraflexure", output="kNm, m, kN")
        spans = self._analysis(functions.XF_SUBFRAME_SPANS, pattern, method, cycles)
        live_table(sheet, spans, ["0.00"] * 9 + ["0"])

    def _compare(self, sheet: Sheet, number: int, pattern: Name, method: str, cycles: Any) -> None:
        sheet.caption(f"Case {number}: end moments", output="kNm")
        live_table(
            sheet, self._analysis(functions.XF_SUBFRAME_COMPARE, pattern, method, cycles), "0.00"
        )

    def _charts(self, sheet: Sheet, patterns: Name, method: Any, height: int) -> None:
        arguments = (
            *self._named("spans", "supports"),
            patterns,
            method,
            *self._named("factors", "loads"),
        )
        pieces = len(self.spans) + 2 * _SPARE_LOADS
        live_beam_charts(
            self.book,
            sheet,
            functions.XF_SUBFRAME_DIAGRAM,
            arguments,
            14 * len(self.spans) + 5 * pieces,
            height,
        )

    def _span_envelope(self, sheet: Sheet, method: Any) -> list[list[Cell]]:
        sheet.caption("Beam: most hogging, most sagging, and greatest shears", output="kNm, m, kN")
        envelope = live_table(
            sheet,
            self._analysis(functions.XF_SUBFRAME_ENVELOPE, self.names["patterns"], method),
            "0.00",
        )
        sheet.caption("Supports: reactions, and clockwise column moments", output="kN, kNm")
        live_table(
            sheet,
            self._analysis(functions.XF_SUBFRAME_SUPPORTS, self.names["patterns"], method),
            "0.00",
        )
        return envelope

    def _envelope(self, sheet: Sheet, method: Name) -> None:
        patterns = self.names["patterns"]
        sheet.heading("Envelope: " & method & ", converged")
        self.book.name("check", self._check(sheet, method))
        greatest_values(self.book, sheet, self._span_envelope(sheet, method))
        sheet.caption("Extent of hogging and of sagging, from the span's left support", output="m")
        live_table(
            sheet, self._analysis(functions.XF_SUBFRAME_CONTRAFLEXURE, patterns, method), "0.00"
        )
        self._charts(sheet, patterns, method, 290)

    def _two_point(self, sheet: Sheet) -> None:
        sheet.heading("Basis")
        sheet.text(conventions.SUBFRAME_METHODS["two-point"])
        sheet.text("The span itself has its maximum load. The envelope takes every case.")
        patterns = named_patterns("ec2", len(self.spans))
        for index, span in enumerate(self.spans):
            name = Name(f"INDEX(spans,{index + 2},1)", span)
            sheet.heading("Beam " & name)
            self._factors(sheet, "two-point", name)
            nearby = slice(max(index - 1, 0), index + 2)
            for pattern in {each[nearby]: each for each in patterns if each[index]}.values():
                # The pattern is cut or padded to the spans that the table has now.
                text, count = pattern_text(pattern), span_count(self.names["beams"])
                fitted = xl.LEFT(text & xl.REPT(",min", count), 4 * count - 1)
                shown = self._pattern_line(
                    sheet,
                    "Loads",
                    Name(xl.IF(name.equals(""), "", fitted).text(""), text),
                    joined=True,
                )
                arguments = (shown, "two-point", self.names["cycles"], name)
                live_distribution(
                    sheet, self._analysis(functions.XF_SUBFRAME_DISTRIBUTION, *arguments)
                )
        sheet.heading("Envelope of the two-point sub-frames, converged")
        self._span_envelope(sheet, "two-point")
        self._compare(sheet, 1, self.cases[0], "two-point", None)

    def _one_point(self, sheet: Sheet) -> None:
        sheet.heading("Distribution factors")
        sheet.text(conventions.SUBFRAME_METHODS["one-point"], joined=True)
        sheet.note("The beam has no columns to damp it, so its tables show one more balance.")
        self._factors(sheet, "one-point")
        for number, pattern in enumerate(self.cases, 1):
            self._case(sheet, number, pattern, "one-point", more=1)
            sheet.caption("One-point frames: column moment = -ΣFEM × k/Σk", output="kNm, kN")
            live_table(
                sheet, self._analysis(functions.XF_SUBFRAME_COLUMNS, pattern, "one-point"), "0.00"
            )
        sheet.heading("Envelope of the continuous beam, converged")
        self._span_envelope(sheet, "one-point")
        self._compare(sheet, 1, self.cases[0], "one-point", None)
        self._charts(sheet, self.names["patterns"], "one-point", 200)
