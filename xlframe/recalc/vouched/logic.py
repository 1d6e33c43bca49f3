"""Operators that the engine works differently, and the functions that test a value."""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any

from xlframe.recalc.values import (
    ERRORS,
    Context,
    Failure,
    Unvouched,
    as_rows,
    engine_error,
    fifteen_digits,
    flat,
    rank,
    sound,
    to_number,
    to_stored,
    to_truth,
)
from xlframe.recalc.vouched.signatures import FUNCTIONS, borrow, vouch

ORDERS: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}


def _compare(order: Callable[[Any, Any], bool], left: Any, right: Any) -> bool:
    if type(left) is float and type(right) is float:
        if abs(left - right) < 1e-13 * abs(left):
            return order(fifteen_digits(left), fifteen_digits(right))
        return order(left, right)
    # A blank is 0, "" or FALSE, to suit the other side.
    left = type(0.0 if right is None else right)() if left is None else left
    return order(rank(left), rank(type(left)() if right is None else right))


for _sign, _order in ORDERS.items():
    vouch(_sign, "v v", gives_number=True)(partial(_compare, _order))
vouch("(number)", "n", gives_number=True)(float)
vouch("(truth)", "b", gives_number=True)(bool)


@vouch("(same)", "e e")
def _same(first: Any, second: Any) -> Any:
    """A formula's results with its whole columns cut at two lengths."""
    if to_stored(first) != to_stored(second):
        raise Unvouched("its result depends on all the blank cells of a whole column")
    return first


@vouch("(last_sum)", "n n", gives_number=True)
def last_sum(first: float, second: float) -> float:
    """Excel takes a formula's last sum as 0 if it is only what binary fractions leave over."""
    return 0.0 if abs(first + second) < abs(first) * 2**-49 else first + second


def _logical(combine: Callable[[list[bool]], bool], context: Context, *arguments: Any) -> bool:
    truths = []
    for value in arguments:
        if isinstance(value, list):
            truths += [bool(cell) for cell in flat(value) if type(sound(cell)) in (float, bool)]
        elif type(value) is not str or value.upper() in ("TRUE", "FALSE"):
            truths.append(to_truth(value, context))
    if not truths:
        raise Failure("#VALUE!")
    return combine(truths)


def _is_missing(value: Any) -> bool:
    return type(value) is dict and value["kind"] == "Na"


test = partial(vouch, gives_number=True)
test("AND", "r*", needs_context=True)(partial(_logical, all))
test("OR", "r*", needs_context=True)(partial(_logical, any))
test("XOR", "r*", needs_context=True)(partial(_logical, lambda truths: sum(truths) % 2 == 1))
test("NOT", "b")(operator.not_)
test("TRUE", "")(lambda: True)
test("FALSE", "")(lambda: False)
test("ISNUMBER", "e")(lambda value: type(value) is float)
test("ISTEXT", "e")(lambda value: type(value) is str)
test("ISNONTEXT", "e")(lambda value: type(value) is not str)
test("ISLOGICAL", "e")(lambda value: type(value) is bool)
test("ISBLANK", "e")(lambda value: value is None)
test("ISERROR", "e")(lambda value: type(value) is dict)
test("ISERR", "e")(lambda value: type(value) is dict and not _is_missing(value))
test("ISNA", "e")(_is_missing)
test("ISEVEN", "x")(lambda number: int(number) % 2 == 0)
test("ISODD", "x")(lambda number: int(number) % 2 == 1)
test("N", "v")(lambda value: float(value) if type(value) in (float, bool) else 0)
test("NA", "")(lambda: engine_error("#N/A"))
vouch("T", "v")(lambda value: value if type(value) is str else "")


@test("ERROR.TYPE", "e")
def _error_type(value: Any) -> int:
    if type(value) is not dict:
        raise Failure("#N/A")
    return list(ERRORS).index(value["kind"]) + 1 if value["kind"] in ERRORS else 14


@vouch("(each_row)", "r", needs_context=True)
def _each_row(context: Context, truths: Any) -> Any:
    """IF's test on a range, inside a function such as SUMPRODUCT, in an ordinary formula."""
    context.warning = (
        "its IF tests a whole range, but it is no array formula, so Excel may test only the cell "
        "in its own row. Enter it with Ctrl+Shift+Enter."
    )
    return truths


vouch("(value)", "r")(lambda value: value)
# The translation leaves these to the engine, which skips the branches that are not taken.
borrow("IF", "b r r=False")
borrow("IFERROR IFNA", "r r")


@vouch("(choice)", "n e*")
def _choice(number: float, *choices: Any) -> Any:
    if not 1 <= number < len(choices) + 1:
        raise Failure("#VALUE!")
    return choices[int(number) - 1]


@vouch("CHOOSE", "r r*", needs_context=True)
def _choose(context: Context, numbers: Any, *choices: Any) -> Any:
    """One number takes a whole choice, and an array of them takes elements."""
    if len(flat(as_rows(numbers))) == 1:
        return _choice(to_number(as_rows(numbers)[0][0], context), *choices)
    return FUNCTIONS["(choice)"].call("n" + "e" * len(choices), [numbers, *choices], context)


@vouch("IFS", "e* e*", needs_context=True)
def _first_true(context: Context, *pairs: Any) -> Any:
    for truth, result in zip(pairs[::2], pairs[1::2], strict=True):
        if to_truth(truth, context):
            return result
    raise Failure("#N/A")


@vouch("SWITCH", "v e e*")
def _switch(value: Any, *pairs: Any) -> Any:
    for case, result in zip(pairs[::2], pairs[1::2], strict=False):
        if _compare(operator.eq, value, sound(case)):
            return result
    return pairs[-1] if len(pairs) % 2 else engine_error("#N/A")
