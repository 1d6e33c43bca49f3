"""The report on one level of an unbraced frame."""

from collections.abc import Mapping, Sequence
from typing import Any

from xlframe.calcsheet import Book, Cell, Sheet, conventions, worked, xl
from xlframe.calcsheet.headings import with_headings
from xlframe.calcsheet.verdicts import write_verdicts
from xlframe.codes.factors import WITH_WIND, Factors
from xlframe.codes.patterns import Pattern
from xlframe.methods.subframe.schemes import scheme
from xlframe.methods.unbraced import (
    WIND_SIDES,
    AtLevel,
    at_level,
)
from xlframe.model.subframe import LEVELS
from xlframe.model.unbraced import UnbracedFrame
from xlframe.reports.subframe.cases import Case, CaseWriter, Governing, start_cases
from xlframe.reports.subframe.check import write_check
from xlframe.reports.subframe.envelope import write_envelopes
from xlframe.reports.subframe.inputs import write_inputs
from xlframe.reports.subframe.members import write_members
from xlframe.reports.subframe.report import write_beam_summary
from xlframe.reports.subframe.spans import Item, Loading, SpanCase, write_spans
from xlframe.reports.unbraced_wind import UNITS, write_wind

_COLUMNS = ("column", "gravity", "wind", "braced_max", "braced_min", "M_max", "M_min")


def unbraced_report(
    building: UnbracedFrame,
    level: int,
    method: str,
    patterns: str | Sequence[Pattern],
    factors: Factors,
    cycles: int,
    title: Mapping[str, Any],
    findings: Sequence[str] = (),
) -> Book:
    book, floor = Book("unbraced report", title, UNITS.in_words), building.floor(level)
    summary = book.sheet("Summary", f"Summary: level {building.levels[level].name}")
    given = book.sheet("Input", "Input")
    given.gap()
    given.text(conventions.LIVE_INPUT, style="note")
    inputs = write_inputs(book, given, floor, factors, "input")
    whole = write_wind(book, given, building, inputs, method)
    with_wind, wind = whole.factor, at_level(building, level, whole.end_moments)

    members = write_members(book, inputs, scheme(floor, "one-level"))
    writer = start_cases(book, members, cycles)
    braced = writer.patterns(patterns)
    loading = Loading(with_wind, with_wind)
    gravity = writer.case(
        "Gravity", [loading] * len(floor.spans), f"{WITH_WIND}Gk + {WITH_WIND}Qk on every span"
    )
    by_span = _with_wind(writer, gravity, wind, braced)
    sheet = book.sheet("Envelope", "Envelope")
    worst, diagrams = write_envelopes(book, sheet, inputs, by_span)

    beam = book.aside(write_check(book, members, writer.written))
    both = xl.IF(xl.LEFT(beam, 3).equals("OK:"), whole.verdict, beam)
    write_verdicts(summary, findings, [("", [both])])
    for name, error in whole.errors.items():
        words = f"The {name} method's wind moments are out by up to"
        summary.line(words, *[None] * 4, error, " of the largest.")
    summary.heading("Basis")
    for line in (
        *conventions.UNBRACED_BASIS,
        conventions.WIND_METHODS.get(method, "Wind by the stiffness method."),
        conventions.SUBFRAME_BASIS[1],
    ):
        summary.text(f"• {line}")
    write_beam_summary(book, summary, inputs, worst)
    _columns(book, summary, building, braced, gravity, wind)
    summary.gap()
    diagrams.draw(summary, min(max(summary.room_left // 2, 130), 280))
    return book


def _with_wind(
    writer: CaseWriter, gravity: Case, wind: AtLevel, braced: Governing
) -> list[list[tuple[str, SpanCase]]]:
    by_span = [list(cases) for cases in braced.spans]
    spans = writer.members.inputs.spans
    for side, sign in WIND_SIDES.items():
        writer.sheet.heading(f"Gravity, with wind {side}")
        items = [
            Item(span.name, design, [own + sign * by for own, by in zip(*pairs, strict=True)])
            for span, design, *pairs in zip(
                spans, gravity.designs, gravity.beams, wind.spans, strict=True
            )
        ]
        found = write_spans(writer.sheet, writer.members, f"Wind {side}", items)
        for cases, case in zip(by_span, found, strict=True):
            cases.append((f"Wind {side}", case))
    return by_span


def _columns(
    book: Book,
    sheet: Sheet,
    building: UnbracedFrame,
    braced: Governing,
    gravity: Case,
    wind: AtLevel,
) -> None:
    rows: list[list[Any]] = []
    for index, line in enumerate(building.columns):
        for place, name in enumerate(LEVELS):
            if moment := gravity.columns[0, index, place]:
                own, blown = Cell(moment), Cell(wind.columns[index][place])
                by_case = [case.columns[0, index, place] for case in braced.cases]
                most, least = map(Cell, braced.bounds(by_case))
                worst = xl.MAX(most, own + xl.ABS(blown)), xl.MIN(least, own - xl.ABS(blown))
                rows.append([f"{line.name} {name}", own, blown, most, least, *map(Cell, worst)])
    sheet.heading("Column moments")
    sheet.note("They are clockwise, at the beam. The wind may blow from either side.")
    name, own, blown, most, _, greatest, _ = rows[0]
    values = {"braced max": most, "gravity": own, "wind": blown}
    worked(
        sheet,
        name,
        "Greatest M = max({braced max}, {gravity} + |{wind}|)",
        values,
        greatest,
        UNITS.moment,
    )
    book.name(
        "column_moments", sheet.table(with_headings([_COLUMNS, *rows], UNITS), "0.00", split=False)
    )
