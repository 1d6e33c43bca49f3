"""Lets the many formulas of a sheet that share a model share one reading and one solve."""

import marshal
from collections.abc import Callable
from functools import wraps
from threading import Lock
from typing import TypeVar

import numpy as np

from xlframe.tables.cells import Cell

T = TypeVar("T")

ENTRIES = 8
_MOST_ROWS = 30_000


def cached_on_values(read: Callable[..., T]) -> Callable[..., T]:
    """Remember the last few results of a function of cells. Its results must be immutable."""
    results: dict[bytes, T] = {}
    lock = Lock()

    @wraps(read)
    def cached(*cells: Cell) -> T:
        key = _key(cells)
        if key is None:
            return read(*cells)
        with lock:
            result = results.pop(key, None)
        if result is None:
            result = read(*cells)
        with lock:
            results[key] = result
            if len(results) > ENTRIES:
                del results[next(iter(results))]
        return result

    return cached


def _key(cells: tuple[Cell, ...]) -> bytes | None:
    """The exact values, types included: a tuple would take TRUE for 1."""
    for each in cells:
        if type(each) in (list, tuple):
            if len(each) > _MOST_ROWS:
                return None
        elif isinstance(each, np.ndarray):
            # Its bytes have no shape, and in an array of objects are only their addresses.
            return None
    try:
        return marshal.dumps(cells, 2)  # later versions depend on which objects are shared
    except ValueError:
        return None
