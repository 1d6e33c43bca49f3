"""Live blocks that the sub-frame and the unbraced frame templates share."""

from collections.abc import Callable, Sequence
from typing import Any

from xlframe.sheets.beam_charts import beam_charts
from xlframe.sheets.kit import Book, Cell, Expression, Name, Sheet, array, total, xl
from xlframe.sheets.kit.blocks import call, live_table, named_result

CYCLES = 4
FACTOR_FORMATS = ["", "", "", "0.00", "0.00E+00", "0.00E+00", "0.000", "0.0"]


def span_count(spans: Name) -> Expression:
    """However many rows the table comes to have."""
    return xl.COUNTA(xl.INDEX(spans, 0, 1)) - 1


def every_span(spans: Name) -> Name:
    """The pattern with every span loaded."""
    return Name(xl.REPT("max ", span_count(spans)).text(""), "max " * (len(spans.value) - 1))


def greatest_values(book: Book, sheet: Sheet, envelope: Sequence[Sequence[Cell]]) -> None:
    """Name a live envelope, and show and name its three design values, which `fill` reports."""
    book.name("envelope", envelope)
    _, start, sagging, _, end, *shears = zip(*envelope[1:], strict=True)
    for name, label, value, unit in (
        ("greatest_hogging", "Greatest hogging moment", total([*start, *end], "MIN"), "kNm"),
        ("greatest_sagging", "Greatest sagging moment", total(sagging, "MAX"), "kNm"),
        ("greatest_shear", "Greatest shear", total([*shears[0], *shears[1]], "MAX"), "kN"),
    ):
        named_result(book, sheet, name, label, value, envelope[1][1], unit)
    sheet.gap()


def live_distribution(sheet: Sheet, table: Name) -> None:
    """With room for one more balance. Its headings are in the middle, wherever that falls."""
    sheet.caption("Moment distribution", output="kNm")
    stacked = table.value[0][0] != "Joint"
    bold = ("Joint", "Member", "Total", "Upper: total")
    live_table(sheet, table, "0.00", spare_rows=3 if stacked else 2, headers=0, bold=bold)


def live_beam_charts(
    book: Book,
    sheet: Sheet,
    function: Callable[..., Any],
    arguments: Sequence[Any],
    rows: int,
    height: int,
) -> None:
    """`function` takes the arguments, then the number of rows to fill."""
    points = book.chart_data(array(call(function, *arguments, rows), rows, 5))
    x, *curves = zip(*points[1:], strict=True)
    beam_charts(sheet, x, curves[:2], curves[2:], height)
