"""Puts a drawing's table of points on a sheet as a native chart."""

from collections.abc import Callable, Sequence
from typing import Any

from xlframe.calcsheet import styles
from xlframe.calcsheet.blocks import call
from xlframe.calcsheet.book import Book
from xlframe.calcsheet.charts import Chart, Label, Line
from xlframe.calcsheet.formulas import Cell, array
from xlframe.calcsheet.page import Sheet
from xlframe.tables.canvas import WIDTH, Drawing

_PENS = {
    "loads": (styles.RED, 0.75),
    "moments": (styles.BLUE, 0.75),
    "supports": (styles.INK, 0.75),
    "frame": (styles.INK, 2.0),
}
_LETTERING = {"nodes": styles.INK, "members": styles.GREY}
_SPARE_LABELS = 6


def _show(
    sheet: Sheet, height: int, lines: Sequence[Line], labels: dict[str, list[list[Cell]]]
) -> None:
    texts = [
        Label(x, y, text, _LETTERING.get(layer, lines[0].colour))
        for layer, rows in labels.items()
        for x, y, text in rows
    ]
    # A wider page gets more paper round the drawing, so that it stays to scale.
    box = (max(sheet.width, WIDTH), height)
    # Excel draws the last line on top and Calc the first, and the frame must cover the others.
    sheet.chart(Chart([lines[-1], *lines], texts, box=box), height)


def fixed_drawing(book: Book, sheet: Sheet, drawing: Drawing) -> None:
    lines = []
    for name, points in drawing.lines.items():
        cells = book.chart_data([[round(p.real, 1), round(p.imag, 1)] for p in points])
        lines.append(Line([x for x, _ in cells], [y for _, y in cells], name, *_PENS[name]))
    labels = {
        name: book.chart_data(
            [[round(at.real, 1), round(at.imag, 1), words] for at, words in texts]
        )
        for name, texts in drawing.labels.items()
    }
    _show(sheet, int(drawing.height), lines, labels)


def live_drawing(
    book: Book, sheet: Sheet, function: Callable[..., Any], arguments: Sequence[Any], height: int
) -> None:
    """`function` takes the arguments, then the drawing's height and the number of rows to fill."""
    header, *points = call(function, *arguments, height).value
    count = 2 * len(points) + 60
    cells = array(call(function, *arguments, height, count), count, len(header))
    body = book.chart_data(cells)[1:]
    lines, labels = [], {}
    for column, heading in enumerate(header):
        name = heading.removesuffix(" x")
        if name in _PENS and heading != name:
            x, y = ([row[column + axis] for row in body] for axis in (0, 1))
            lines.append(Line(x, y, name, *_PENS[name]))
        elif " " not in heading:
            used = sum(row[column] != " " for row in points)
            shown = body[: used + max(_SPARE_LABELS, used // 3)]
            labels[heading] = [row[column - 2 : column + 1] for row in shown]
    _show(sheet, height, lines, labels)
