"""Rounding, elementary functions, distributions and dates."""

import math
import random
from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from functools import partial
from typing import Any

from xlframe.recalc.number_formats import places_shown
from xlframe.recalc.values import Failure, as_decimal, fifteen_digits
from xlframe.recalc.vouched.signatures import borrow, vouch

numeric = partial(vouch, gives_number=True)


def rounded(way: str, number: float, places: float) -> float:
    digits, power = as_decimal(number), -int(max(places, -400))
    if power < digits.adjusted() - 14:
        return number
    return float(digits.quantize(Decimal(1).scaleb(power), way)) + 0.0


numeric("ROUND", "n n")(partial(rounded, ROUND_HALF_UP))
numeric("ROUNDUP", "n n")(partial(rounded, ROUND_UP))
numeric("ROUNDDOWN", "n n")(partial(rounded, ROUND_DOWN))
numeric("TRUNC", "n n=0")(partial(rounded, ROUND_DOWN))


@vouch("(as_shown)", "e t")
def _as_shown(value: Any, code: str) -> Any:
    """A result in a workbook that is set to "precision as displayed"."""
    places = places_shown(value, code) if type(value) is float else None
    return value if places is None else rounded(ROUND_HALF_UP, value, places)


def _whole(way: Callable[[float], float], number: float) -> float:
    return number if number.is_integer() else way(fifteen_digits(number))


def _to_multiple(way: Callable[[float], float], number: float, step: float) -> float:
    """CEILING(0.1 + 0.2, 0.1) is 0.3, although in binary the sum is a little more."""
    return fifteen_digits(_whole(way, number / step) * step) if number and step else 0


def _with_signed_step(way: Callable[[float], float], number: float, step: float) -> float:
    if number > 0 > step:
        raise Failure("#NUM!")
    if way is math.floor and number and not step:
        raise Failure("#DIV/0!")
    return _to_multiple(way, number, step)


def _with_mode(way: Callable[[float], float], number: float, step: float, mode: float = 0) -> float:
    return _to_multiple(way, number, -abs(step) if mode and number < 0 else abs(step))


for _name, _way in (("CEILING", math.ceil), ("FLOOR", math.floor)):
    numeric(_name, "n n")(partial(_with_signed_step, _way))
    numeric(f"{_name}.MATH", "n n~1 n~0")(partial(_with_mode, _way))
    numeric(f"{_name}.PRECISE", "n n~1")(partial(_with_mode, _way))
numeric("ISO.CEILING", "n n~1")(partial(_with_mode, math.ceil))
numeric("INT", "n")(partial(_whole, math.floor))
numeric("EVEN", "n")(lambda x: math.copysign(_to_multiple(math.ceil, abs(x), 2), x))
numeric("ODD", "n")(lambda x: (_to_multiple(math.ceil, abs(x) + 1, 2) - 1) * (-1 if x < 0 else 1))
numeric("QUOTIENT", "x x")(lambda x, y: math.trunc(x / y))
numeric("MOD", "n n")(lambda x, y: x % y)


@numeric("MROUND", "x x")
def _nearest_multiple(number: float, step: float) -> float:
    if number * step < 0:
        raise Failure("#NUM!")
    return _to_multiple(lambda steps: math.floor(steps + 0.5), number, step)


@numeric("POWER", "n n")
def _power(base: float, power: float) -> float:
    if not base and power <= 0:
        raise Failure("#DIV/0!" if power else "#NUM!")
    if base < 0 and power and fifteen_digits(1 / power) % 2 == 1:
        return -math.pow(-base, power)
    return math.pow(base, power)


@numeric("ATAN2", "n n")
def _angle(x: float, y: float) -> float:
    if not x and not y:
        raise Failure("#DIV/0!")
    return math.atan2(y + 0.0, x)


for _name in "SQRT EXP LOG10 SIN COS TAN ASIN ACOS ATAN SINH COSH TANH ASINH ACOSH ATANH".split():  # noqa: SIM905
    numeric(_name, "n")(getattr(math, _name.lower()))
numeric("ABS", "n")(abs)
numeric("SIGN", "n")(lambda x: (x > 0) - (x < 0))
numeric("LN", "n")(math.log)
numeric("LOG", "n n=10")(lambda x, base: math.log10(x) / math.log10(base))
numeric("RADIANS", "n")(math.radians)
numeric("DEGREES", "n")(math.degrees)
numeric("PI", "")(lambda: math.pi)
numeric("RAND", "", volatile=True)(random.random)
numeric("RANDBETWEEN", "n n", volatile=True)(lambda a, b: random.randint(math.ceil(a), int(b // 1)))
numeric("NOW", "", needs_context=True, volatile=True)(lambda context: context.serial(context.now))
numeric("TODAY", "", needs_context=True, volatile=True)(lambda c: c.serial(c.now) // 1)


def _is_day(serial: float, *_: float) -> bool:
    return 0 <= serial < 2_958_466


@numeric("DAYS", "n n")
def _days(last: float, first: float) -> float:
    if not (_is_day(last) and _is_day(first)):
        raise Failure("#NUM!")
    return last // 1 - first // 1


borrow("COT SEC CSC ACOT SQRTPI FACT GAMMALN NORMSDIST NORMSINV NORM.S.INV", "n")
borrow("ERF ERFC", "x")
borrow("COMBIN PERMUT", "n n")
borrow("NORMINV NORM.INV LOGNORM.INV STANDARDIZE", "n n n")
borrow("NORMDIST NORM.DIST LOGNORM.DIST WEIBULL.DIST", "n n n b")
borrow("NORM.S.DIST", "n b")
borrow("PV FV", "n n n n=0 n=0")
borrow("PMT", "n n n n=0 n=0", lambda _, rate, *rest: rate > -1)
borrow("YEAR MONTH DAY HOUR MINUTE SECOND", "n")
borrow("WEEKDAY", "n n=1")
borrow("WEEKNUM", "x x=1")
borrow("NETWORKDAYS", "x x")
borrow("EDATE EOMONTH WORKDAY", "x x", _is_day)
borrow("DATE", "n n n", _is_day)
borrow(
    "TIME", "n n n", lambda _, hours, minutes, seconds: (hours * 60 + minutes) * 60 + seconds >= 0
)
