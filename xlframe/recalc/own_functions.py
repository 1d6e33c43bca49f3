"""Spreadsheet functions that the engine lacks, or calculates differently from a spreadsheet."""

import math
import re
from bisect import bisect_right
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from typing import Any

import formualizer
import numpy as np

from xlframe.model.arrays import Floats
from xlframe.xlsx.addresses import Area

AS_COMPARED, AS_TEXT, EACH = "XLFRAME.COMPARED", "XLFRAME.TEXT", "XLFRAME.EACH"
SORTED_MATCH, RANKED = "XLFRAME.MATCH", "XLFRAME.AGGREGATE"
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
_SCIENTIFIC = re.compile(r"([#0]+)(?:\.(0*))?[Ee]\+(0+)")
_SHEET = "trial"


def engine_error(text: str) -> dict[str, str]:
    return {"type": "Error", "kind": _KINDS.get(text, "Value")}


def _rows(value: Any) -> list[list[Any]]:
    return value if isinstance(value, list) else [[value]]


def element(rows: list[list[Any]], row: int, column: int) -> Any:
    """An element of an array, whose one row or one column is repeated as far as is needed."""
    try:
        line = rows[row if len(rows) > 1 else 0]
        return line[column if len(line) > 1 else 0]
    except IndexError:
        return engine_error("#N/A")


@cache
def _spare_engine() -> formualizer.Workbook:
    settings = formualizer.EvaluationConfig()
    settings.enable_parallel = False
    mode = formualizer.WorkbookMode.Ephemeral
    config = formualizer.WorkbookConfig(mode=mode, eval_config=settings, enable_changelog=False)
    engine = formualizer.Workbook(config=config)
    engine.add_sheet(_SHEET)
    engine.set_temporal_egress("serial")
    return engine


def built_in(function: str, *arguments: Any) -> Any:
    """The engine's own answer. A function cannot call the engine that is calling it."""
    engine, references, top = _spare_engine(), [], 2
    for rows in map(_rows, arguments):
        rows = rows or [[None]]
        engine.set_values_batch(_SHEET, top, 1, rows)
        references.append(str(Area(top, 1, top + len(rows) - 1, len(rows[0]))))
        top += len(rows)
    engine.set_formula(_SHEET, 1, 1, f"=@({function}({','.join(references)}))")
    return engine.evaluate_cell(_SHEET, 1, 1)


def _each(function: str, spread: float, *arguments: Any) -> Any:
    """A function repeated over the arguments that the bits of `spread` pick."""
    call = OVERRIDES.get(function) or _QUICK.get(function) or (lambda *a: built_in(function, *a))
    arrays = {i: a for i, a in enumerate(arguments) if int(spread) >> i & 1 and isinstance(a, list)}
    if not arrays:
        return call(*arguments)
    height = max(map(len, arrays.values()))
    width = max(len(rows[0]) if rows else 0 for rows in arrays.values())
    return [
        [
            call(*(element(a, row, column) if i in arrays else a for i, a in enumerate(arguments)))
            for column in range(width)
        ]
        for row in range(height)
    ]


def _on_numbers(change: Callable[[float], Any]) -> Callable[[Any], Any]:
    def function(value: Any) -> Any:
        if isinstance(value, list):
            return [[change(c) if type(c) is float else c for c in row] for row in value]
        return change(value) if type(value) is float else value

    return function


def _fifteen_digits(number: float) -> float:
    """A spreadsheet compares, truncates and prints a number as its first 15 digits."""
    return float(f"{number:.15g}")


def _general(number: float) -> str:
    digits = Decimal(f"{number + 0.0:.15g}")
    return f"{digits:f}" if 1e-9 <= abs(number) < 1e20 or not number else f"{number:.15G}"


def _to_multiple(function: str) -> Callable[..., Any]:
    """CEILING(0.1 + 0.2, 0.1) is 0.3, although in binary the sum is a little more."""

    def rounded(*arguments: Any) -> Any:
        number, step = (*arguments, 1.0, 1.0)[:2]
        if type(number) is float and type(step) is float and step and math.isfinite(number / step):
            steps = _fifteen_digits(number / step)
            if steps.is_integer():
                return _fifteen_digits(steps * step)
        answer = built_in(function, *arguments)
        return _fifteen_digits(answer) if type(answer) is float else answer

    return rounded


def format_value(*arguments: Any) -> Any:
    """TEXT. The engine passes over a scientific, fraction or conditional format in silence."""
    number, code = (*arguments, None, None)[:2]
    if type(number) is not float or not isinstance(code, str):
        return built_in("TEXT", *arguments)
    if code.casefold() == "general":
        return _general(number)
    if scientific := _SCIENTIFIC.fullmatch(code):
        whole, places, exponent_digits = map(len, scientific.groups(""))
        digits, unit = Decimal(f"{number + 0.0:.15g}"), Decimal(1).scaleb(-places)
        power = digits.adjusted() // whole * whole
        if abs(digits.scaleb(-power).quantize(unit, ROUND_HALF_UP)) >= 10**whole:
            power += whole
        mantissa = digits.scaleb(-power).quantize(unit, ROUND_HALF_UP)
        return f"{mantissa:f}E{power:+0{exponent_digits + 1}d}"
    if re.search(r"[0#.][Ee][-+][0#]|[?#0]/[?#\d]|\[[<>=]", re.sub(r'"[^"]*"', "", code)):
        return engine_error("#VALUE!")
    return built_in("TEXT", number, code)


def _on_text(function: str, change: Callable[[str], str]) -> Callable[..., Any]:
    def changed(*arguments: Any) -> Any:
        is_text = len(arguments) == 1 and isinstance(arguments[0], str)
        return change(arguments[0]) if is_text else built_in(function, *arguments)

    return changed


def _flat(value: Any) -> list[Any]:
    return [cell for row in _rows(value) for cell in row]


def _sorted_match(wanted: Any = None, cells: Any = None, order: Any = 1.0) -> Any:
    """MATCH by bisection among cells of the same type, which finds "the last number" too."""
    if type(order) is not float or order <= 0 or type(wanted) not in (float, str):
        return built_in("MATCH", wanted, cells, order)
    key: Callable[[Any], Any] = str.casefold if type(wanted) is str else _fifteen_digits
    alike = [(key(c), place) for place, c in enumerate(_flat(cells), 1) if type(c) is type(wanted)]
    found = bisect_right(alike, key(wanted), key=lambda pair: pair[0])
    return float(alike[found - 1][1]) if found else engine_error("#N/A")


def _lookup(wanted: Any = None, cells: Any = None, results: Any = None) -> Any:
    if results is None:
        rows = _rows(cells) or [[None]]
        lines = rows if len(rows[0]) > len(rows) else [list(c) for c in zip(*rows, strict=True)]
        cells, results = [lines[0]], [lines[-1]]
    place = _sorted_match(wanted, cells)
    return place if isinstance(place, dict) else element([_flat(results)], 0, int(place) - 1)


def _ranked(which: float, options: Any = None, cells: Any = None, rank: Any = None) -> Any:
    """AGGREGATE as LARGE (14) or SMALL (15)."""
    kept = [c for c in _flat(cells) if not (isinstance(c, dict) and options in (2, 3, 6, 7))]
    return built_in("LARGE" if which == 14 else "SMALL", [[cell] for cell in kept], rank)


def _on_matrices(operation: Callable[..., Floats]) -> Callable[..., Any]:
    def function(*arguments: Any) -> Any:
        grids = list(map(_rows, arguments))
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


_ROUNDINGS = "INT CEILING FLOOR CEILING.MATH FLOOR.MATH CEILING.PRECISE FLOOR.PRECISE"
OVERRIDES: dict[str, Callable[..., Any]] = {
    AS_COMPARED: _on_numbers(_fifteen_digits),
    AS_TEXT: _on_numbers(_general),
    EACH: _each,
    "MMULT": _on_matrices(lambda first, second: first @ second),
    "MINVERSE": _on_matrices(_inverse),
    "MDETERM": _on_matrices(np.linalg.det),
    SORTED_MATCH: _sorted_match,
    RANKED: _ranked,
    "LOOKUP": _lookup,
    "TEXT": format_value,
    "UPPER": _on_text("UPPER", str.upper),
    "LOWER": _on_text("LOWER", str.lower),
    **{function: _to_multiple(function) for function in _ROUNDINGS.split()},
}
# These are the ones that checks repeat over whole tables.
_QUICK: dict[str, Callable[..., Any]] = {
    "ABS": lambda *a: abs(a[0]) if [*map(type, a)] == [float] else built_in("ABS", *a),
    "ISNUMBER": lambda value, *_: type(value) in (float, int),
}
