"""Puts the sub-frame report together, with its one-page summary first."""

from collections.abc import Mapping, Sequence
from typing import Any

from xlframe.calcsheet import Book, Cell, Sheet, conventions, quantity, total
from xlframe.calcsheet.drawings import fixed_drawing
from xlframe.calcsheet.verdicts import write_verdicts
from xlframe.codes.factors import Factors
from xlframe.codes.patterns import Pattern
from xlframe.methods.subframe.schemes import Scheme
from xlframe.reports.subframe.cases import start_cases
from xlframe.reports.subframe.check import write_check
from xlframe.reports.subframe.envelope import write_envelopes, write_support_envelopes
from xlframe.reports.subframe.inputs import Inputs, TakeDown, write_inputs
from xlframe.reports.subframe.members import JAINI, write_members
from xlframe.reports.subframe.take_down import write_take_down
from xlframe.tables.subframe_drawing import HEIGHT, subframe_sketch

# Each named range starts at the second row of its headings.
_ENVELOPE_HEADER = (
    ["", "Hogging (kNm)", "Sagging (kNm)", "Its place (m)", "Hogging (kNm)", *["Shear (kN)"] * 2],
    ["Span", "M start", "M span", "x span", "M end", "V start", "V end"],
)
_SUPPORT_HEADER = (
    ["", *["Reaction (kN)"] * 2, *["Column (kNm)"] * 4],
    ["Support", "R max", "R min", "Upper max", "Upper min", "Lower max", "Lower min"],
)


def subframe_report(
    cut: Scheme,
    patterns: str | Sequence[Pattern],
    factors: Factors,
    cycles: int,
    take_down: TakeDown | None,
    title: Mapping[str, Any],
    findings: Sequence[str] = (),
) -> Book:
    book = Book("subframe report", title)
    summary = book.sheet("Summary", f"Summary: {cut.method} sub-frame")
    given = book.sheet("Input", "Input")
    given.gap()
    given.text(
        "Change any yellow cell, and the whole report follows, charts included. Grey cells are a "
        "fixed record: to change them, or to add a load, write the report again.",
        style="note",
    )
    inputs = write_inputs(book, given, cut.subframe, factors, "input")
    if take_down:
        write_take_down(book, given, inputs, take_down)
    given.heading("Arrangement")
    given.note("This sketch is a fixed record. Take the dimensions from the tables above.")
    fixed_drawing(book, given, subframe_sketch(cut.subframe, None, HEIGHT - 60))

    members = write_members(book, inputs, cut)
    writer = start_cases(book, members, cycles)
    governing = writer.patterns(patterns)
    sheet = book.sheet("Envelope", "Envelope")
    worst, diagrams = write_envelopes(book, sheet, inputs, governing.spans)
    at_supports = write_support_envelopes(sheet, members, governing)

    write_verdicts(summary, findings, [("", [write_check(book, members, writer.written)])])
    _write_basis(summary, inputs, cut.method, patterns)
    write_beam_summary(book, summary, inputs, worst)
    summary.heading("Reactions, and column moments (clockwise, at the beam)")
    rows = [
        [support.name, *(0.0 if cell is None and n < 2 else cell for n, cell in enumerate(cells))]
        for support, cells in zip(inputs.supports, at_supports, strict=True)
    ]
    _named_table(book, summary, "support_envelope", [*_SUPPORT_HEADER, *rows])
    diagrams.draw(summary, min(max(summary.room_left // 2, 130), 280))
    return book


def _write_basis(
    sheet: Sheet, inputs: Inputs, method: str, patterns: str | Sequence[Pattern]
) -> None:
    sheet.heading("Basis")
    sheet.text(f"• {conventions.SUBFRAME_METHODS[method]}", JAINI)
    sheet.text(f"• {conventions.SUBFRAME_BASIS[0]}", "EN 1992 5.4")
    sheet.text(f"• {conventions.SUBFRAME_BASIS[1]}")
    own = f"Patterns: your own {len(patterns)}."
    sheet.text(f"• {conventions.PATTERN_SETS.get(str(patterns), own)}")
    G_max, G_min, Q = inputs.factors
    loads = (
        "• Design loads: " & G_max & " Gk + " & Q & " Qk at most, and " & G_min & " Gk at least."
    )
    sheet.line(Cell(loads, style="text"), ref=inputs.factors_source)
    sheet.text(f"The method is that of {conventions.JAINI}.", style="note")


def _named_table(book: Book, sheet: Sheet, name: str, rows: Sequence[Sequence[Any]]) -> None:
    book.name(name, sheet.table(rows, "0.00", headers=2, split=False)[1:])


def write_beam_summary(
    book: Book, sheet: Sheet, inputs: Inputs, worst: Sequence[Sequence[Cell]]
) -> None:
    sheet.heading("Envelope of the beam")
    start, peak, _, end, first, last = zip(*worst, strict=True)
    for label, cells, bound, unit in (
        ("hogging moment", start + end, "MIN", "kNm"),
        ("sagging moment", peak, "MAX", "kNm"),
        ("shear", first + last, "MAX", "kN"),
    ):
        ((greatest,),) = book.chart_data([[Cell(total(cells, bound), "0.00")]])
        sheet.line(f"Greatest {label}", output=quantity(greatest, unit), joined=True)
    rows = [[span.name, *cells] for span, cells in zip(inputs.spans, worst, strict=True)]
    _named_table(book, sheet, "envelope", [*_ENVELOPE_HEADER, *rows])
