"""Puts the sub-frame report together, with its one-page summary first."""

from collections.abc import Mapping, Sequence
from typing import Any

from xlframe.calcsheet import Book, Cell, Expression, Sheet, conventions, total, xl
from xlframe.calcsheet.drawings import fixed_drawing
from xlframe.codes.factors import Factors
from xlframe.codes.patterns import Pattern
from xlframe.methods.subframe.schemes import Scheme
from xlframe.reports.subframe.cases import CaseWriter, Governing
from xlframe.reports.subframe.inputs import Inputs, TakeDown, write_inputs, write_take_down
from xlframe.reports.subframe.spans import ENVELOPE_HEADER, Diagrams, write_envelope
from xlframe.tables.subframe_drawing import HEIGHT, subframe_sketch

SUPPORT_HEADER = ["R max", "R min", "Upper max", "Upper min", "Lower max", "Lower min"]
_AGREEMENT = 0.005  # kNm: half the last digit shown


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

    writer = CaseWriter(book, inputs, cut, cycles)
    governing = writer.patterns(patterns)
    sheet = book.sheet("Envelope", "Envelope")
    worst, diagrams = write_envelopes(book, sheet, inputs, governing.spans)
    writer.distributor.finish(book)

    for finding in findings:
        summary.check(finding, lines=3)
    summary.heading("Basis")
    patterns_used = conventions.PATTERN_SETS.get(
        str(patterns), f"Patterns: your own {len(patterns)}."
    )
    for line in (
        conventions.SUBFRAME_METHODS[cut.method],
        *conventions.SUBFRAME_BASIS,
        patterns_used,
    ):
        summary.text(f"• {line}")
    G_max, G_min, Q = inputs.factors.values()
    summary.line(
        Cell(
            "• Design loads: "
            & G_max
            & " Gk + "
            & Q
            & " Qk at most, and "
            & G_min
            & " Gk at least.",
            style="text",
        )
    )
    write_beam_summary(book, summary, inputs, worst)
    _support_summary(book, summary, inputs, governing)
    summary.heading("Check")
    summary.check(verdict(book, inputs, writer.distributor.greatest_difference()))
    summary.gap()
    diagrams.draw(summary, min(max(summary.room_left // 2, 130), 280))
    return book


def write_envelopes(
    book: Book, sheet: Sheet, inputs: Inputs, by_span: Sequence[Sequence[Any]]
) -> tuple[list[list[Cell]], Diagrams]:
    sheet.heading("The worst of the cases in each span")
    worst = [
        write_envelope(sheet, span.name, cases)
        for span, cases in zip(inputs.subframe.spans, by_span, strict=True)
    ]
    diagrams = Diagrams(book, inputs, [[case for _, case in cases] for cases in by_span], worst)
    sheet.heading("Diagrams: the cases and their envelope")
    diagrams.draw(sheet, 260, with_cases=True)
    return worst, diagrams


def write_beam_summary(
    book: Book, sheet: Sheet, inputs: Inputs, worst: Sequence[Sequence[Cell]]
) -> None:
    sheet.heading("Envelope of the beam")
    sheet.caption(
        "Most hogging, most sagging at x from the left, and greatest shears", output="kNm, m, kN"
    )
    rows = [[span.name, *cells] for span, cells in zip(inputs.subframe.spans, worst, strict=True)]
    book.name("envelope", sheet.table([["Span", *ENVELOPE_HEADER], *rows], "0.00", split=False))


def _support_summary(book: Book, sheet: Sheet, inputs: Inputs, governing: Governing) -> None:
    sheet.heading("Reactions and column moments")
    sheet.caption("Column moments are clockwise, at the beam", output="kN, kNm")
    rows = [
        [
            support.name,
            *governing.bounds([case.reactions[index] for case in governing.cases]),
            *(bound for level in (0, 1) for bound in governing.column_bounds(index, level)),
        ]
        for index, support in enumerate(inputs.subframe.supports)
    ]
    book.name(
        "support_envelope", sheet.table([["Support", *SUPPORT_HEADER], *rows], "0.00", split=False)
    )


def verdict(book: Book, inputs: Inputs, difference: Expression) -> Expression:
    broken = [
        cell for (cell,) in book.chart_data([[xl.IF(each, 0, 1)] for each in inputs.must_hold])
    ]
    agreement = xl.IF(
        difference <= _AGREEMENT,
        "OK: every converged moment agrees with the stiffness solution to 0.01 kNm.",
        "CHECK FAILS: the distribution and the stiffness solution differ.",
    )
    bad_input = "CHECK FAILS: an input is blank, not positive, or beyond its span or section."
    return xl.IFERROR(xl.IF(total(broken).equals(0), agreement, bad_input), bad_input)
