"""Lets a method's own array code write a report's formulas.

Run on arrays of `Traced`, the code records its arithmetic. Whichever results a table then shows
become cells, and the steps between them are written out in those cells' formulas.
"""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from math import inf
from typing import Any

import numpy as np

from xlframe.calcsheet.book import Book
from xlframe.calcsheet.formulas import Cell, Expression, total

_MOST_PARTS = 200  # of one formula. Any more go to a hidden cell, to stay within a formula's limit
_MOST_SUMMED = 100  # cells in one SUM

Operation = Callable[[Any, Any], Any]


class Traced:
    """A quantity that follows the input, with the value that it has today.

    It cannot be compared, so no code can choose its steps by that value. What is zero by
    construction stays the plain number 0, and the same step taken twice gives the same object.
    """

    __slots__ = ("_steps", "cell", "operands", "operation", "value")

    def __init__(self, value: float, operation: Operation | None, operands: Sequence[Any]) -> None:
        self.value, self.operation, self.operands = value, operation, operands
        self.cell: Cell | None = None  # where it is first shown
        self._steps: dict[tuple[Any, ...], Traced] = {}

    def _step(self, operation: Operation, *operands: Any) -> Any:
        if any(isinstance(each, np.ndarray) for each in operands):
            return NotImplemented
        key = (operation, *operands)
        if key not in self._steps:
            value = operation(*map(value_of, operands))
            self._steps[key] = Traced(value, operation, operands)
        return self._steps[key]

    def __add__(self, other: Any) -> Any:
        return self if _is(other, 0) else self._step(operator.add, self, other)

    def __sub__(self, other: Any) -> Any:
        if other is self:
            return 0.0
        return self if _is(other, 0) else self._step(operator.sub, self, other)

    def __rsub__(self, other: Any) -> Any:
        return -self if _is(other, 0) else self._step(operator.sub, other, self)

    def __neg__(self) -> Any:
        return self.operands[1] if _is_negation(self) else self._step(operator.sub, 0.0, self)

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Traced):
            return self._step(operator.mul, self, other)
        if _is(other, 0) or _is(other, 1):
            return self if other else 0.0
        if isinstance(other, int | float) and other < 0:
            return -(self * -other)
        return self._step(operator.mul, other, self)

    def __truediv__(self, other: Any) -> Any:
        if _is(other, inf) or other is self:
            return float(other is self)
        return self if _is(other, 1) else self._step(operator.truediv, self, other)

    def __rtruediv__(self, other: Any) -> Any:
        return 0.0 if _is(other, 0) else self._step(operator.truediv, other, self)

    def __pow__(self, other: Any) -> Any:
        return self._step(operator.pow, self, other)

    __radd__, __rmul__ = __add__, __mul__


def _is(operand: Any, number: float) -> bool:
    return isinstance(operand, int | float) and operand == number


def _is_negation(step: Traced) -> bool:
    return step.operation is operator.sub and _is(step.operands[0], 0)


def value_of(quantity: Any) -> Any:
    return quantity.value if isinstance(quantity, Traced) else quantity


def traced(formulas: Any, values: Any) -> Any:
    """An array of cells or formulas, given the values that they have. None stands for 0."""

    def one(formula: Any, value: float) -> Any:
        if isinstance(formula, Expression):
            return Traced(value, None, [formula])
        return float(formula or 0)

    return np.frompyfunc(one, 2, 1)(np.array(formulas, object), values)


class Ledger:
    """Gives cells to the quantities that are shown and, on `settle`, their formulas."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._waiting: list[tuple[Cell, Traced, Mapping[Traced, Cell]]] = []

    def row(self, entries: Sequence[Any], formats: Sequence[str]) -> list[Any]:
        """A row of a table, with a cell for each number. Its formulas look along it first."""
        beside: dict[Traced, Cell] = {}
        cells = []
        for entry, number_format in zip(entries, formats, strict=True):
            cell = entry
            if isinstance(entry, Traced):
                cell = beside[entry] = Cell(entry.cell, number_format)
                if entry.cell is None:
                    entry.cell = cell
                    self._waiting.append((cell, entry, beside))
            elif isinstance(entry, int | float):
                cell = Cell(entry + 0.0, number_format)
            cells.append(cell)
        return cells

    def later(self, quantity: Any) -> Cell:
        """A hidden cell, for a quantity that is needed before the tables that it comes from."""
        cell = self._hidden(None)
        self._waiting.append((cell, Traced(0.0, operator.add, (quantity, 0.0)), {}))
        return cell

    def settle(self) -> None:
        """Call it once every table is laid out, since a formula may use a later one's cell."""
        for cell, quantity, beside in self._waiting:
            cell.value = self._written_out(quantity, beside)
        self._waiting.clear()

    def formula(self, quantity: Any, beside: Mapping[Traced, Cell] | None = None) -> Any:
        """Its cell, if it has been shown; or else its formula. A number is left as it is."""
        if not isinstance(quantity, Traced):
            return quantity
        if quantity.cell is None:
            formula = self._written_out(quantity, beside or {})
            if len(formula.parts) <= _MOST_PARTS:
                return formula
            quantity.cell = self._hidden(formula)
        return (beside or {}).get(quantity, quantity.cell)

    def _hidden(self, formula: Expression | None) -> Cell:
        return self._book.unprinted("Steps", [[formula]])[0][0]

    def _written_out(self, quantity: Traced, beside: Mapping[Traced, Cell]) -> Any:
        if quantity.operation is None:
            return quantity.operands[0]
        if quantity.operation not in (operator.add, operator.sub):
            return quantity.operation(*(self.formula(each, beside) for each in quantity.operands))
        terms = [(sign, self.formula(term, beside)) for sign, term in _terms(quantity)]
        for sign in (1, -1):
            cells = [term for own, term in terms if own == sign and isinstance(term, Cell)]
            if len(cells) > 3:
                terms = [each for each in terms if each[0] != sign or not isinstance(each[1], Cell)]
                starts = range(0, len(cells), _MOST_SUMMED)
                terms += [(sign, total(cells[i : i + _MOST_SUMMED])) for i in starts]
        formula: Any = 0
        for sign, term in terms:
            if isinstance(formula, Expression) and len(formula.parts) > _MOST_PARTS:
                formula = self._hidden(formula)
            formula = formula + term if sign > 0 else formula - term
        return formula


def _terms(whole: Traced) -> Iterator[tuple[int, Any]]:
    """The signed terms of a sum, through any partial sums that are not shown."""
    left: list[tuple[int, Any]] = [(1, whole)]
    while left:
        sign, term = left.pop()
        is_sum = isinstance(term, Traced) and term.operation in (operator.add, operator.sub)
        if is_sum and (term is whole or term.cell is None):
            first, second = term.operands
            left += [(-sign if term.operation is operator.sub else sign, second), (sign, first)]
        elif not _is(term, 0):
            yield sign, term
