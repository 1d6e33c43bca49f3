"""The SUMIF family."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from xlframe.recalc.values import (
    ERRORS,
    Cells,
    Context,
    Failure,
    Rows,
    engine_error,
    flat,
    may_be_number,
    plain_number,
    rank,
    shape,
    sound,
    to_number,
    warn_of_near_miss,
    wildcards,
)
from xlframe.recalc.vouched.logic import ORDERS
from xlframe.recalc.vouched.signatures import vouch

_SIGN = re.compile("<=|>=|<>|[<>=]|")
_WORDS = {"TRUE": True, "FALSE": False} | {text: engine_error(text) for text in ERRORS.values()}

conditional = partial(vouch, needs_context=True, gives_number=True)


def _read(criterion: Any, cells: list[Any], context: Context) -> tuple[str, Any]:
    """A criterion's sign, if it has one, and the value after it."""
    if type(criterion) is not str:
        return "", 0.0 if criterion is None else criterion
    sign = _SIGN.findall(criterion)[0]
    text = criterion[len(sign) :]
    # A member called 1-2 is text among texts, but among numbers it may be a date.
    if plain_number(text, context) is not None or (
        may_be_number(text) and float in map(type, cells)
    ):
        return sign, to_number(text, context)
    return sign, _WORDS.get(text.upper(), text)


def _equal_to(wanted: Any, sign: str, context: Context) -> Callable[[Any], Any]:
    if wanted == "":
        return lambda cell: cell is None or (cell == "" and not sign)
    if type(wanted) is str:
        matches = wildcards(wanted).fullmatch
        return lambda cell: type(cell) is str and matches(cell)
    if type(wanted) is dict:
        return lambda cell: type(cell) is dict and cell["kind"] == wanted["kind"]
    if type(wanted) is float and sign != "<>":
        return lambda cell: (
            type(cell) is not bool
            and wanted == (plain_number(cell, context) if type(cell) is str else cell)
        )
    return lambda cell: type(cell) is type(wanted) and cell == wanted


def _meeting(criterion: Any, cells: list[Any], context: Context) -> list[bool]:
    sign, wanted = _read(criterion, cells, context)
    if type(wanted) is float:
        warn_of_near_miss(wanted, cells, context)
    if sign in ("", "=", "<>"):
        is_equal = _equal_to(wanted, sign, context)
        return [bool(is_equal(cell)) != (sign == "<>") for cell in cells]
    if wanted == "" or type(wanted) is dict:
        return [False] * len(cells)
    order, key = ORDERS[sign], rank(wanted)
    return [type(cell) is type(wanted) and order(rank(cell), key) for cell in cells]


def _chosen(context: Context, size: tuple[int, int], pairs: tuple[Any, ...]) -> list[bool]:
    """Whether each cell meets every criterion, and last whether a blank would."""
    if any(shape(rows) != size for rows in pairs[::2]):
        raise Failure("#VALUE!")
    tests = (
        _meeting(criterion, [*flat(rows), None], context)
        for rows, criterion in zip(pairs[::2], pairs[1::2], strict=True)
    )
    return list(map(all, zip(*tests, strict=True)))


@conditional("COUNTIF", "a e")
@conditional("COUNTIFS", "a* e*")
def _count(context: Context, *pairs: Any) -> int:
    *chosen, takes_blanks = _chosen(context, shape(pairs[0]), pairs)
    place = pairs[0].place if isinstance(pairs[0], Cells) else None
    return sum(chosen) + takes_blanks * (place.area.size - len(chosen) if place else 0)


def _where(
    combine: Callable[[list[float]], float], context: Context, rows: Rows, *pairs: Any
) -> Any:
    chosen = zip(flat(rows), _chosen(context, shape(rows), pairs), strict=False)
    return combine([cell for cell, is_in in chosen if is_in and type(sound(cell)) is float])


def _where_one(
    combine: Callable[[list[float]], float], context: Context, rows: Rows, test: Any, values: Any
) -> Any:
    return _where(combine, context, rows if values is ... else values, rows, test)


def _mean(numbers: list[float]) -> float:
    return sum(numbers) / len(numbers)


conditional("COUNTBLANK", "a")(lambda context, rows: _count(context, rows, ""))
conditional("SUMIF", "a e a~")(partial(_where_one, sum))
conditional("AVERAGEIF", "a e a~")(partial(_where_one, _mean))
conditional("SUMIFS", "a a* e*")(partial(_where, sum))
conditional("AVERAGEIFS", "a a* e*")(partial(_where, _mean))
conditional("MAXIFS", "a a* e*")(partial(_where, partial(max, default=0)))
conditional("MINIFS", "a a* e*")(partial(_where, partial(min, default=0)))
