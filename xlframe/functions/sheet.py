"""Functions that fit results to a printed sheet."""

from itertools import chain

from xlframe.functions.diagnosis import NO_ROOM
from xlframe.functions.registry import xf
from xlframe.model import limits
from xlframe.model.errors import InputError
from xlframe.tables.cells import (
    Cell,
    Grid,
    as_grid,
    count,
    first_error,
    fold,
    is_omitted,
    optional_count,
)
from xlframe.tables.output import rectangular, require_showable

HELP = {
    "table": "A table, such as the result of another XF_ function.",
    "height": "The number of rows to fill.",
    "width": "The number of columns to fill.",
    "part": "Which part of a table that is too wide to show: 1, 2 and so on. Or all, for one below "
    "another, each of that height, with a blank row between.",
    "parts": "How many parts the sheet has room for. 1 if omitted.",
    "labels": "How many columns at the left each part repeats. 1 if omitted.",
    "headings": "Two rows: some of the table's headings, and under each the words to show for it.",
    "figures": "How many significant figures to keep. 5 if omitted.",
}


def _rows(table: Cell) -> Grid:
    rows = rectangular(as_grid(table))
    if error := first_error(chain.from_iterable(rows)):
        raise InputError(f"table: it holds the error {error}. Fix the formula that gives it.")
    return rows


def _headed(rows: Grid, headings: Cell) -> Grid:
    if is_omitted(headings):
        return rows
    pairs = as_grid(headings)
    if len(pairs) != 2:
        raise InputError("headings: give two rows, with the words to show under each heading.")
    shown = dict(zip(*pairs, strict=False))
    return [[shown.get(cell) or cell for cell in rows[0]], *rows[1:]]


@xf(HELP, ([["member", "start"], ["A-B", 1.5]], 3, 3))
def XF_FIT(
    table: Cell,
    height: Cell,
    width: Cell,
    part: Cell = None,
    parts: Cell = None,
    labels: Cell = None,
    headings: Cell = None,
) -> Grid:
    """Pads a table with blanks to fill an array formula of a fixed size.

    A table that does not fit is never cut short: a note of the room it needs takes its place.
    """
    rows = _headed(_rows(table), headings)
    tall, wide = count(height, "height", limits.LOADS), count(width, "width", 16_384)
    total = optional_count(parts, "parts", 1000) or 1
    is_all = isinstance(part, str) and fold(part) == "all"
    chosen = range(total) if is_all else [(optional_count(part, "part", total) or 1) - 1]
    require_showable(tall * len(chosen), wide)
    repeated = optional_count(labels, "labels", wide) or 1
    step = wide - repeated
    has_room = len(rows) <= tall and len(rows[0]) <= repeated + step * total
    note = f"{NO_ROOM} the table needs {len(rows)} rows and {len(rows[0])} columns."
    filled: Grid = []
    for index in chosen:
        first = repeated + step * index
        if not has_room:
            shown = [[note], ["Choose Resize, or Report, in the xlframe menu."]][:tall]
        elif index and first >= len(rows[0]):
            shown = []
        else:
            shown = [row[:repeated] + row[first : first + step] for row in rows]
        filled += [["" if cell is None else cell for cell in row] for row in shown]
        filled += [[]] * (tall + 1 - len(shown))
    filled[-1] = [""] * wide
    return rectangular(filled)[:-1]


@xf(HELP, ([["A", "Ix"], [0.000409736, 14347.66]], 4))
def XF_FIGURES(table: Cell, figures: Cell = None) -> Grid:
    """Rounds a table's numbers to so many significant figures, to show in the General format.

    A section's properties may be 10,000 or 0.0001, with the unit of EI: no fixed format suits both.
    """
    rows, kept = _rows(table), optional_count(figures, "figures", 15) or 5
    return [
        [float(f"{cell:.{kept}g}") if isinstance(cell, int | float) else cell or "" for cell in row]
        for row in rows
    ]
