"""Spreadsheet functions that the engine lacks, or calculates differently from a spreadsheet."""

from collections.abc import Callable
from typing import Any

import numpy as np

from xlframe.model.arrays import Floats

# The engine's names for the errors that a file can store.
ERRORS = {
    "Null": "#NULL!",
    "Div": "#DIV/0!",
    "Value": "#VALUE!",
    "Ref": "#REF!",
    "Name": "#NAME?",
    "Num": "#NUM!",
    "Na": "#N/A",
}
_KINDS = {text: kind for kind, text in ERRORS.items()}


def engine_error(text: str) -> dict[str, str]:
    return {"type": "Error", "kind": _KINDS.get(text, "Value")}


def _on_matrices(operation: Callable[..., Floats]) -> Callable[..., Any]:
    def function(*arguments: Any) -> Any:
        grids = [each if isinstance(each, list) else [[each]] for each in arguments]
        for cell in (cell for grid in grids for row in grid for cell in row):
            if type(cell) not in (float, int):
                return cell if isinstance(cell, dict) else engine_error("#VALUE!")
        try:
            with np.errstate(all="ignore"):
                return operation(*(np.array(grid, float) for grid in grids)).tolist()
        except ZeroDivisionError:
            return engine_error("#NUM!")
        except (ValueError, TypeError):
            return engine_error("#VALUE!")

    return function


def _inverse(matrix: Floats) -> Floats:
    if matrix.shape[0] == matrix.shape[1] and np.linalg.slogdet(matrix).sign == 0:
        raise ZeroDivisionError
    return np.linalg.inv(matrix).astype(float)


OVERRIDES: dict[str, Callable[..., Any]] = {
    "MMULT": _on_matrices(lambda first, second: first @ second),
    "MINVERSE": _on_matrices(_inverse),
    "MDETERM": _on_matrices(np.linalg.det),
}
