"""Calculates a report without the engine, which is slow to load and takes 3 kB for each formula.

A report repeats a few hundred forms of formula. Each form is parsed once and made into a function
of its operands, from the same vouched functions that the engine calls.
"""

import math
import operator
import re
from collections.abc import Callable
from functools import cache, partial
from itertools import chain
from typing import Any, NamedTuple

from xlframe.recalc.values import Cells, Context, as_rows, element, one_if_alone, to_stored
from xlframe.recalc.vouched import FUNCTIONS
from xlframe.recalc.vouched.signatures import SINGLE_VALUES, Parameter, Vouched
from xlframe.xlsx.addresses import Area, address, column_letters
from xlframe.xlsx.references import Unsupported
from xlframe.xlsx.syntax import BRACKETS, COMPARISONS, Node, Operation, parse
from xlframe.xlsx.tokens import NUMBER, STRING, Token, tokenize
from xlframe.xlsx.workbook import Workbook
from xlframe.xlsx.worksheet import ErrorValue, StoredCell, Worksheet

Form = Callable[[list[Any]], Any]

_CELL = r"[A-Z]{1,3}\d+"
_OPERAND = re.compile(rf"({STRING}|(?:'[^']+'!|\b){_CELL}(?::{_CELL})?(?![\w(])|\b{NUMBER})")
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_TWO_NUMBERS = [Parameter("n", "!", None)] * 2
_OPERATORS = {
    **{sign: Vouched(work, _TWO_NUMBERS) for sign, work in _ARITHMETIC.items()},
    **{sign: FUNCTIONS[sign] for sign in COMPARISONS},
    "^": FUNCTIONS["POWER"],
    "&": FUNCTIONS["CONCATENATE"],
}


class _Waiting(NamedTuple):
    """In place of a value: the formula that will give it."""

    values: "_Values"
    address: str
    cell: StoredCell


class _Values(dict[str, Any]):
    """What each operand of a sheet's formulas stands for. Its own cells are here by address."""

    def __init__(self, sheet: Worksheet, every: dict[str, "_Values"]) -> None:
        self._every = every
        for at, cell in sheet.cells.items():
            if cell.formula or cell.value is not None:
                name = address(at)
                self[name] = _Waiting(self, name, cell) if cell.formula else cell.value
        for area in sheet.arrays():
            self.update(dict.fromkeys(map(address, area.positions()), self[address(area.corner)]))

    def __missing__(self, operand: str) -> Any:
        if operand[0] == "'":
            sheet, _, cells = operand[1:].partition("'!")
            if sheet not in self._every:
                raise Unsupported("it names a sheet in other letters")
            return self._every[sheet][cells]
        if operand[0] == '"':
            return operand[1:-1].replace('""', '"')
        if operand[0].isdigit():
            return self.setdefault(operand, float(operand))
        if ":" not in operand:
            return None
        area = Area.parse(operand)
        letters = list(map(column_letters, area.columns))
        rows = [[self.get(f"{column}{row}") for column in letters] for row in area.rows]
        if _Waiting not in map(type, chain.from_iterable(rows)):
            return Cells(rows)
        return _Unready(each for row in rows for each in row if type(each) is _Waiting)


class _Unready(list[_Waiting]):
    """In place of a range: the formulas that it waits for."""


_NOT_READY = {_Waiting, _Unready}


def calculate_directly(book: Workbook) -> bool:
    """Store every formula's value. If one gives an error, or needs more than cells, constants and
    vouched functions, nothing is stored and the result is False."""
    every: dict[str, _Values] = {}
    every.update((sheet.name, _Values(sheet, every)) for sheet in book.sheets())
    forms = cache(partial(_form, Context(book)))
    try:
        for values in every.values():
            _settle([each for each in reversed(values.values()) if type(each) is _Waiting], forms)
        for sheet in book.sheets():
            values = every[sheet.name]
            for first, cell in sheet.formulas():
                for at in cell.array.positions() if cell.array else (first,):
                    sheet.set_value(at, values[address(at)], is_result=True)
    except Unsupported:
        return False
    finally:
        every.clear()  # it is in a cycle, and large
    return True


def _settle(stack: list[_Waiting], forms: Callable[..., Form]) -> None:
    """Work out each formula after any that it reads. A chain of them is too long to recurse."""
    begun: dict[int, list[str]] = {}
    while stack:
        values, name, cell = formula = stack.pop()
        if values[name] is not formula:
            continue
        earlier = begun.pop(id(cell), None)
        pieces = earlier or _OPERAND.split(cell.formula or "")
        form = forms(cell.array is not None, *pieces[::2])
        operands = list(map(values.__getitem__, pieces[1::2]))
        if not _NOT_READY.isdisjoint(map(type, operands)):
            if earlier:
                raise Unsupported("it reads itself")
            begun[id(cell)] = pieces
            stack.append(formula)
            for each in operands:
                stack += each if type(each) is _Unready else [each] * (type(each) is _Waiting)
        elif area := cell.array:
            rows = as_rows(form(operands))
            for row, column in area.positions():
                found = element(rows, row - area.top, column - area.left)
                values[address((row, column))] = _sound(found)
        else:
            values[name] = _sound(form(operands))


def _sound(result: Any) -> Any:
    if type(result) is float and math.isfinite(result):
        return result
    if isinstance(result, list) or type(value := to_stored(result)) is ErrorValue:
        raise Unsupported("it gives no one value")
    return value


def _form(context: Context, in_array: bool, *between: str) -> Form:
    """From the text between a formula's operands, with each operand's number in its place."""
    numbered = "".join(f"{text}{place}" for place, text in enumerate(between[:-1])) + between[-1]
    return _Compiler(context, in_array).form(parse(list(tokenize(numbered))))


class _Compiler(NamedTuple):
    context: Context
    in_array: bool

    def form(self, node: Node | None) -> Form:
        if isinstance(node, Token) and node.text.isdigit() and not node.owner:
            return operator.itemgetter(int(node.text))
        if node is None or isinstance(node, Token):
            raise Unsupported("it has an argument that is no cell, number or text")
        if isinstance(node, Operation):
            form, *rest = map(self.form, node.operands)
            for sign, right in zip(node.signs, rest, strict=True):
                form = self._operation(sign, form, right)
            return form
        parts = list(map(self.form, node.arguments))
        match node.name, parts:
            case name, [only] if name == BRACKETS:
                return only
            case "-", [only]:
                return self._operation("-", lambda _: 0.0, only)
            case "IF", [test, first, second]:
                return partial(_chosen, self._call(FUNCTIONS["(truth)"], [test]), first, second)
            case "IFERROR", [first, second]:
                return partial(_unless_error, first, second)
        if node.name in ("SUBTOTAL", "AGGREGATE"):
            raise Unsupported("it needs to know which rows are hidden")
        return self._call(FUNCTIONS.get(node.name), parts)

    def _operation(self, sign: str, left: Form, right: Form) -> Form:
        in_full = self._call(_OPERATORS.get(sign), list(map(operator.itemgetter, (0, 1))))
        if sign not in (*_ARITHMETIC, *COMPARISONS):
            return lambda operands: in_full([left(operands), right(operands)])
        work = _OPERATORS[sign].work

        def form(operands: list[Any]) -> Any:
            one, other = left(operands), right(operands)
            if type(one) is type(other) is float and (other or sign != "/"):
                return work(one, other)
            return in_full([one, other])

        return form

    def _call(self, function: Vouched | None, parts: list[Form]) -> Form:
        parameters = function.parameters_for(len(parts)) if function else None
        if function is None or parameters is None or any(each.kind == "p" for each in parameters):
            raise Unsupported("it uses a function that is not vouched for, or needs an address")
        kinds = "".join(each.kind for each in parameters)
        defaults = [each.default for each in parameters[len(parts) :]]
        # A cell in place of a range is a range of one, in which text and blanks do not count.
        steps = [
            (part, kind in SINGLE_VALUES, isinstance(part, operator.itemgetter))
            for part, kind in zip(parts, kinds, strict=False)
        ]

        def form(operands: list[Any]) -> Any:
            arguments = []
            for part, is_single, is_operand in steps:
                value = part(operands)
                if not isinstance(value, list):
                    value = Cells([[value]]) if is_operand and not is_single else value
                elif is_single and not self.in_array:
                    raise Unsupported("it has a range in place of one value")
                arguments.append(value)
            return one_if_alone(function.call(kinds, arguments + defaults, self.context))

        return form


def _chosen(test: Form, first: Form, second: Form, operands: list[Any]) -> Any:
    truth = test(operands)
    if isinstance(truth, list):
        raise Unsupported("it chooses for each element of an array")
    return truth if type(truth) is dict else (first if truth else second)(operands)


def _unless_error(first: Form, second: Form, operands: list[Any]) -> Any:
    value = first(operands)
    if isinstance(value, list):
        raise Unsupported("it looks for an error in each element of an array")
    return second(operands) if type(value) is dict else value
