"""The list of vouched functions, and how each takes its arguments.

A signature has a letter for each argument:

    n, t, b   one number, text or truth value, converted as a spreadsheet does
    x         one number, where a truth value is refused
    v, e      one value as it is; e may be an error too
    r         a range or an array, or else one value
    a         a range or an array, worked out as an array even in an ordinary formula
    s         the numbers in such a range, as one row
    p         a reference, passed as its address

An array in place of one value repeats the function. After the letter, `=1` gives a default, for
which an argument left empty is still a blank, and `~1` a default that an empty one takes too.
`*` marks the last arguments, which may be repeated. A name in brackets is a step that only the
translation uses.
"""

import math
import re
from ast import literal_eval
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, NamedTuple, TypeVar

import formualizer

from xlframe.recalc.values import (
    Cells,
    Context,
    Failure,
    Unvouched,
    as_rows,
    element,
    engine_error,
    sound,
    to_number,
    to_text,
    to_truth,
)

F = TypeVar("F", bound=Callable[..., Any])

SINGLE_VALUES = "nxtbvep"
_LONGEST_TEXT = 32_767


class Parameter(NamedTuple):
    kind: str
    mark: str
    default: Any


@dataclass(frozen=True)
class Vouched:
    """`work` takes the context first if `needs_context`. A `volatile` result cannot be proved."""

    work: Callable[..., Any]
    parameters: list[Parameter]
    gives_number: bool = False
    needs_context: bool = False
    volatile: bool = False

    def parameters_for(self, count: int) -> list[Parameter] | None:
        """Those that a number of arguments fill, and the rest, if it takes that many."""
        repeated = [each for each in self.parameters if each.mark == "*"]
        extra = count - len(self.parameters)
        if extra <= 0:
            return self.parameters if all(p.mark in "=~" for p in self.parameters[count:]) else None
        if not repeated or extra % len(repeated):
            return None
        return self.parameters + repeated * (extra // len(repeated))

    def call(self, kinds: str, arguments: list[Any], context: Context) -> Any:
        arrays = {
            index: value
            for index, value in enumerate(arguments)
            if isinstance(value, list) and kinds[index] in SINGLE_VALUES
        }
        if not arrays:
            return self._once(kinds, arguments, context)

        def at(row: int, column: int) -> Any:
            for index, rows in arrays.items():
                arguments[index] = element(rows, row, column)
            result = self._once(kinds, arguments, context)
            return result[0][0] if isinstance(result, list) else result

        height = max(map(len, arrays.values()))
        width = max(len(rows[0]) for rows in arrays.values())
        return [[at(row, column) for column in range(width)] for row in range(height)]

    def _once(self, kinds: str, arguments: list[Any], context: Context) -> Any:
        try:
            given = [
                value if value is ... else _CONVERSIONS[kind](value, context)
                for kind, value in zip(kinds, arguments, strict=True)
            ]
            result = self.work(context, *given) if self.needs_context else self.work(*given)
        except Failure as failure:
            return failure.value
        except ZeroDivisionError:
            return engine_error("#DIV/0!")
        except (ArithmeticError, ValueError):
            return engine_error("#NUM!")
        if type(result) in (int, float):
            return float(result) if math.isfinite(result) else engine_error("#NUM!")
        is_too_long = type(result) is str and len(result) > _LONGEST_TEXT
        return engine_error("#VALUE!") if is_too_long else result


def numbers_in(context: Context, *arguments: Any) -> list[float]:
    """What SUM adds: a range's numbers, and any other argument converted."""
    numbers: list[Any] = []
    for value in arguments:
        if not isinstance(value, list):
            numbers.append(to_number(value, context))
            continue
        blank = None if isinstance(value, Cells) else 0.0
        cells = (blank if cell is None else cell for row in value for cell in row)
        numbers += [cell for cell in cells if type(sound(cell)) is float]
    return numbers


_CONVERSIONS: dict[str, Callable[[Any, Context], Any]] = {
    "n": to_number,
    "x": lambda value, context: to_number("" if type(value) is bool else value, context),
    "t": to_text,
    "p": to_text,
    "b": to_truth,
    "v": lambda value, _: sound(value),
    "e": lambda value, _: value,
    "r": lambda value, _: value,
    "a": lambda value, _: as_rows(sound(value)),
    "s": lambda value, context: [numbers_in(context, value)],
}
FUNCTIONS: dict[str, Vouched] = {}


def vouch(names: str, signature: str, **more: bool) -> Callable[[F], F]:
    """Adds a function under each of its names. `=` or `~` alone gives the default `...`."""
    parameters = [
        Parameter(kind, mark or "!", literal_eval(default or "..."))
        for kind, mark, default in re.findall(r"(\w)([=~*]?)(\S*)", signature)
    ]

    def add(work: F) -> F:
        FUNCTIONS.update(dict.fromkeys(names.split(), Vouched(work, parameters, **more)))
        return work

    return add


def borrow(names: str, signature: str, domain: Callable[..., bool] = lambda *_: True) -> None:
    """Vouches for the engine's own functions of numbers, once their arguments are converted.

    `domain` is given the answer and the arguments. Outside it a spreadsheet gives #NUM!.
    """

    def work(name: str, context: Context, *arguments: Any) -> Any:
        answer = sound(_built_in(name, context, *arguments))
        return answer if domain(answer, *arguments) else engine_error("#NUM!")

    for name in names.split():
        vouch(name, signature, needs_context=True, gives_number=True)(partial(work, name))


def _built_in(name: str, context: Context, *arguments: Any) -> Any:
    """The engine says #VALUE! for what it cannot do, so that is not believed."""
    answer = _spare_engine(context.book.epoch.year).ask(name, arguments)
    if type(answer) is dict and answer["kind"] not in ("Num", "Div"):
        raise Unvouched(f"xlframe does not vouch for {name} with these arguments")
    return answer


def engine_settings() -> formualizer.EvaluationConfig:
    settings = formualizer.EvaluationConfig()
    settings.enable_parallel = False
    settings.cycle_detection = "runtime"
    return settings


def engine_config(settings: formualizer.EvaluationConfig) -> formualizer.WorkbookConfig:
    mode = formualizer.WorkbookMode.Ephemeral
    return formualizer.WorkbookConfig(mode=mode, eval_config=settings, enable_changelog=False)


class _SpareEngine:
    """A function cannot call the engine that is calling it."""

    def __init__(self, first_year: int) -> None:
        settings = engine_settings()
        settings.date_system = "1904" if first_year == 1904 else "1900"
        self._engine = engine = formualizer.Workbook(config=engine_config(settings))
        self._arguments: list[Any] = []
        self._answer: Any = None
        engine.add_sheet("spare")
        engine.set_temporal_egress("serial")
        engine.register_function("GIVEN", lambda n: self._arguments[int(n)], volatile=True)
        engine.register_function("KEEP", partial(setattr, self, "_answer"), volatile=True)

    def ask(self, name: str, arguments: tuple[Any, ...]) -> Any:
        self._arguments = list(arguments)
        self._answer = engine_error("#VALUE!")
        given = ",".join(f"GIVEN({index})" for index in range(len(self._arguments)))
        self._engine.set_formula("spare", 1, 1, f"=KEEP({name}({given}))")
        self._engine.evaluate_cell("spare", 1, 1)
        return self._answer


_spare_engine = cache(_SpareEngine)
