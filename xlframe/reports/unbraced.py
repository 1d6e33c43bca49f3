"""The report on one level of an unbraced frame."""

from collections.abc import Mapping, Sequence
from typing import Any

from xlframe.calcsheet import Book, Cell, Expression, Sheet, conventions, linear, total, xl
from xlframe.calcsheet.blocks import setting
from xlframe.calcsheet.conventions import UnitLabels
from xlframe.calcsheet.drawings import fixed_drawing
from xlframe.codes.factors import WITH_WIND, Factors
from xlframe.codes.patterns import Pattern
from xlframe.methods import stiffness
from xlframe.methods.statics import FrameForces
from xlframe.methods.subframe.schemes import scheme
from xlframe.methods.unbraced import (
    WIND_SIDES,
    AtLevel,
    approximate,
    at_level,
    characteristic_wind,
    wind_frame,
)
from xlframe.model.arrays import largest
from xlframe.model.subframe import LEVELS
from xlframe.model.unbraced import UnbracedFrame, storey_heights
from xlframe.reports.storeys import write_storeys
from xlframe.reports.subframe.cases import Case, CaseWriter, Governing
from xlframe.reports.subframe.inputs import write_inputs
from xlframe.reports.subframe.report import verdict, write_beam_summary, write_envelopes
from xlframe.reports.subframe.spans import Loading, SpanCase
from xlframe.tables import frame_drawing

_SHORT = {"cantilever": "Cant.", "portal": "Portal"}
_UNITS = UnitLabels("kN", "m")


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
    book, floor = Book("unbraced report", title), building.floor(level)
    summary = book.sheet("Summary", f"Summary: level {building.levels[level].name}")
    given = book.sheet("Input", "Input: a fixed record")
    given.gap()
    given.text(conventions.FIXED_RECORD, style="note")
    inputs = write_inputs(book, given, floor, factors, "record")
    with_wind, forces = _design_wind(book, given, building)
    moments, errors = _whole_frame(book, given, building, method, forces)
    wind = at_level(building, level, moments)

    writer = CaseWriter(book, inputs, scheme(floor, "one-level"), cycles)
    braced = writer.patterns(patterns)
    loading = Loading(with_wind, with_wind)
    gravity = writer.case(
        "Gravity", [loading] * len(floor.spans), f"{WITH_WIND}Gk + {WITH_WIND}Qk on every span"
    )
    by_span = _with_wind(writer, loading, gravity, wind, braced)
    sheet = book.sheet("Envelope", "Envelope")
    worst, diagrams = write_envelopes(book, sheet, inputs, by_span)
    writer.distributor.finish(book)

    for finding in findings:
        summary.check(finding, lines=3)
    summary.heading("Basis")
    for line in (
        *conventions.UNBRACED_BASIS,
        conventions.WIND_METHODS.get(method, "Wind by the stiffness method."),
        conventions.SUBFRAME_BASIS[1],
    ):
        summary.text(f"• {line}")
    write_beam_summary(book, summary, inputs, worst)
    _columns(summary, building, braced, gravity, wind)
    summary.heading("Checks")
    summary.check(verdict(book, inputs, writer.distributor.greatest_difference()))
    for name, error in errors.items():
        summary.line(
            f"The {name} method differs from the stiffness solution by up to",
            *[None] * 5,
            Cell(error, "0%"),
            " of its largest moment.",
        )
    summary.gap()
    diagrams.draw(summary, min(max(summary.room_left // 2, 130), 280))
    return book


def _design_wind(book: Book, sheet: Sheet, building: UnbracedFrame) -> tuple[Cell, list[Cell]]:
    """The factor on loads that act with wind, and the design force at each level from the top."""
    sheet.heading("Design wind")
    setting(book, sheet, "spacing", "Spacing of the frames", building.spacing, "m", style="record")
    setting(book, sheet, "factor_W", "Factor on G, Q and W together", WITH_WIND, style="record")
    spacing, factor = (book.names[name][0][0] for name in ("spacing", "factor_W"))
    sizes = zip(building.levels, storey_heights(building.levels), strict=True)
    rows = [
        [Cell(value, style="record") for value in (each.y, height, each.pressure, each.force)]
        for each, height in sizes
    ]
    _, heights, pressures, forces = zip(*rows, strict=True)
    characteristic = [
        Cell(each) for each in characteristic_wind(heights, pressures, forces, spacing)
    ]
    design = [Cell(factor * each) for each in characteristic]
    body = [
        [each.name, *row, *wind]
        for each, row, *wind in zip(building.levels, rows, characteristic, design, strict=True)
    ]
    sheet.caption(conventions.WIND_AT_LEVELS, output="kN")
    sheet.table(
        [["Level", "y (m)", "Storey (m)", "Pressure (kN/m²)", "Force", "Wk", "Wd"], *body[::-1]],
        "0.00",
    )
    return factor, design[::-1]


def _whole_frame(
    book: Book, given: Sheet, building: UnbracedFrame, chosen: str, forces: Sequence[Cell]
) -> tuple[list[list[Cell]], dict[str, Expression]]:
    """The end moments by the chosen method, and each approximate method's greatest error."""
    frame = wind_frame(building)
    exact = stiffness.analyse(frame, frame.loading())
    height = frame_drawing.natural_height(frame, given.page_height - 120)
    given.heading(f"Frame to scale, on {building.base} bases")
    given.caption("Design wind. A column is named by the node at its head", output="kN")
    fixed_drawing(book, given, frame_drawing.sketch(frame, exact.loading, height))

    sheet = book.sheet("Wind", "Wind from the left on the whole frame")
    moments = {"stiffness": [[Cell(each) for each in pair] for pair in exact.end_moments.tolist()]}
    drawn: FrameForces = exact
    for method, basis in conventions.WIND_METHODS.items():
        worked = approximate(frame, method, building.areas)
        sheet.heading(f"{method.capitalize()} method")
        sheet.note(basis)
        moments[method] = write_storeys(sheet, worked, _UNITS, forces)
        if method == chosen:
            drawn = FrameForces(frame, exact.loading, worked.end_moments)
    sheet.heading(f"Bending moments by the {chosen} method")
    sheet.caption("Drawn on the tension side, with the values that there is room for", output="kNm")
    fixed_drawing(book, sheet, frame_drawing.moment_diagram(drawn, height))

    scale = Cell(largest(exact.end_moments) or 1.0)
    header = ["Member", "Stiffness start", "Stiffness end"]
    rows: list[list[Any]] = [
        [name, *pair] for name, pair in zip(frame.members.names, moments["stiffness"], strict=True)
    ]
    errors = {}
    for method in conventions.WIND_METHODS:
        header += [f"{_SHORT[method]} {what}" for what in ("start", "end", "error")]
        for row, (start, end) in zip(rows, moments[method], strict=True):
            row += [
                start,
                end,
                Cell(xl.MAX(xl.ABS(start - row[1]), xl.ABS(end - row[2])) / scale, "0%"),
            ]
        errors[method] = total((row[-1] for row in rows), "MAX")
    sheet.heading("How far each is from the stiffness solution")
    sheet.line(
        "Errors are as a percentage of",
        None,
        scale,
        " kNm, the largest moment",
        output="kNm",
        joined=True,
    )
    sheet.table([header, *rows], "0.00")
    return moments[chosen], errors


def _with_wind(
    writer: CaseWriter, loading: Loading, gravity: Case, wind: AtLevel, braced: Governing
) -> list[list[tuple[str, SpanCase]]]:
    by_span = [list(cases) for cases in braced.spans]
    spans = writer.inputs.subframe.spans
    for side, sign in WIND_SIDES.items():
        writer.sheet.heading(f"Gravity, with wind {side}")
        items = [
            (
                span.name,
                index,
                loading,
                [linear([(1, own), (sign, blown)]) for own, blown in zip(*pairs, strict=True)],
            )
            for index, (span, *pairs) in enumerate(
                zip(spans, gravity.moments.spans, wind.spans, strict=True)
            )
        ]
        for cases, case in zip(by_span, writer.spans.write(writer.sheet, items), strict=True):
            cases.append((f"Wind {side}", case))
    return by_span


def _columns(
    sheet: Sheet, building: UnbracedFrame, braced: Governing, gravity: Case, wind: AtLevel
) -> None:
    rows = []
    for index, line in enumerate(building.columns):
        for place, name in enumerate(LEVELS):
            if moment := gravity.moments.columns[index][0][place]:
                own, blown = Cell(moment), Cell(wind.columns[index][place])
                most, least = map(Cell, braced.column_bounds(index, place))
                worst = xl.MAX(most, own + xl.ABS(blown)), xl.MIN(least, own - xl.ABS(blown))
                rows.append([f"{line.name} {name}", own, blown, most, least, *worst])
    sheet.heading("Column moments")
    sheet.caption("Clockwise, at the beam", output="kNm")
    sheet.table(
        [
            ["Column", "Gravity", "Wind from left", "Braced max", "Braced min", "M max", "M min"],
            *rows,
        ],
        "0.00",
    )
