"""Live blocks that the sub-frame and the unbraced frame templates share."""

from collections.abc import Callable, Sequence
from typing import Any

from xlframe.sheets.beam_charts import beam_charts
from xlframe.sheets.kit import Book, Name, Sheet, array, xl
from xlframe.sheets.kit.blocks import call, live_table

CYCLES = 4
FACTOR_FORMATS = ["", "", "", "0.00", "0.00E+00", "0.00E+00", "0.000", "0.0"]


def every_span(spans: Name) -> Name:
    """The pattern with every span loaded, however many rows the table comes to have."""
    count = xl.COUNTA(xl.INDEX(spans, 0, 1)) - 1
    return Name(xl.REPT("max ", count).text(""), "max " * (len(spans.value) - 1))


def live_distribution(sheet: Sheet, table: Name, caption: Any = "Moment distribution") -> None:
    """With room for one more balance. Its headings are in the middle, wherever that falls."""
    sheet.caption(caption, output="kNm")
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
