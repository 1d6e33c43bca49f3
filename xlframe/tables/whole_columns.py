"""Takes a range's rows and columns all at once, where no cell needs reading by itself."""

import re
import struct
from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from operator import iconcat
from typing import NamedTuple

import numpy as np

from xlframe.model import limits
from xlframe.model.arrays import Floats, packed
from xlframe.model.errors import InputError
from xlframe.tables.cells import COM_ERRORS, Cell, as_grid

_NONE = type(None)
_PLAIN_NUMBERS = {float, int, _NONE}
PLAIN_CELLS = {str, *_PLAIN_NUMBERS}
_COM_ERROR = max(COM_ERRORS)  # a number this far below 0 may stand for an error
_SHORT_NAMES = re.compile(r"(?:.{0,99}\|)++")  # no stretch of 100 characters without a break
_MOST_ROWS = limits.LOADS + 100


class UsedRows(NamedTuple):
    numbers: Sequence[int]
    rows: Sequence[Sequence[Cell]]
    flat: list[Cell]  # one row after another, each as wide as the widest


def used_rows(cells: Cell, table: str) -> UsedRows:
    """The rows that hold anything. A whole column has a million that do not."""
    first = getattr(cells, "first_row", 1)
    # Every pass over a long table's rows shows in its time, and a full block needs only two.
    with suppress(TypeError, ValueError):
        if isinstance(cells, list) and len(cells) <= _MOST_ROWS:
            (width,) = set(map(list.__len__, cells))
            flat = reduce(iconcat, cells, list[Cell]())
            if all(flat[::width]) or all(flat[width - 1 :: width]):
                return UsedRows(range(first, first + len(cells)), cells, flat)
    grid = as_grid(cells)
    try:
        used = [i for i, row in enumerate(grid) if any(row) or 0 in row]
    except (ValueError, TypeError):
        raise InputError(f"{table}: each cell must hold one value, not a range.") from None
    if len(used) > _MOST_ROWS:
        raise InputError(
            f"{table}: the table has {len(used):,} rows. Use {limits.LOADS:,} at most."
        )
    rows = [grid[i] for i in used]
    width = max(map(len, rows), default=0)
    padded = (row if len(row) == width else [*row, *[None] * (width - len(row))] for row in rows)
    return UsedRows([first + i for i in used], rows, reduce(iconcat, padded, []))


def plain_numbers(cells: Sequence[Cell], required: bool) -> Floats | None:
    """A column's numbers, with NaN for a blank, if none needs converting or refusing; else None."""
    with suppress(struct.error, OverflowError):
        values = packed(cells, "d")
        least, most = np.minimum.reduce(values, initial=2), np.maximum.reduce(values, initial=2)
        # A truth value would have passed for 0 or 1.
        is_plain = least > 1 or set(map(type, cells)) <= _PLAIN_NUMBERS
        return values if is_plain and least > _COM_ERROR and most <= limits.MAGNITUDE else None
    with suppress(OverflowError):
        if not required and set(map(type, cells)) <= _PLAIN_NUMBERS:
            values = np.array(cells, dtype=float)
            sound = np.count_nonzero((values > _COM_ERROR) & (values <= limits.MAGNITUDE))
            return values if sound + cells.count(None) == len(cells) else None
    return None


def tidy_names(cells: Sequence[Cell], required: bool) -> Sequence[str] | None:
    """A column's names if none needs cleaning or refusing, tested all at once; else None."""
    try:
        joined = "|".join(cells)
    except TypeError:
        types = set(map(type, cells))
        if not types <= PLAIN_CELLS:
            return None
        if str in types:
            cells = [cell if type(cell) is str else _NUMBERED[cell] for cell in cells]
        else:
            cells = list(map(_NUMBERED.__getitem__, cells))
        joined = "|".join(cells)
    joined = f"|{joined}|"
    untidy = (
        not (joined.isascii() and joined.isprintable())
        or (" " in joined and any(mark in joined for mark in ("| ", " |", "  ")))
        or "#" in joined
        or (":" in joined and "Err:" in joined)
        or "|-|" in joined
        or (required and "||" in joined)
        or not _SHORT_NAMES.fullmatch(joined)
    )
    return None if untidy else cells


class _NumberedNames(dict[Cell, str]):
    """Numbers as names, remembered, since sheets use the same few. "#" marks an untidy one."""

    def __missing__(self, number: float) -> str:
        if not 0 <= number < 1e9 or number % 1:
            return "#"
        name = str(int(number))
        if len(self) < 2 * limits.NODES:
            self[number] = name
        return name


_NUMBERED = _NumberedNames({None: ""})
