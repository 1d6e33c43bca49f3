"""Equations set out for a checker who has only the paper: in symbols, and then in live numbers."""

import re
from collections.abc import Mapping
from typing import Any

from xlframe.calcsheet.formulas import Cell, Expression, Operand, xl
from xlframe.calcsheet.page import Sheet

_FIGURES = 5
_SYMBOL = re.compile(r"\{([^{}]+)\}")
_INDENT = "      "


def equation(sheet: Sheet, text: str, ref: str = "") -> None:
    """An equation on a line of its own. It stays on the page of what follows."""
    sheet.line(Cell(_INDENT + text, style="equation", span=sheet.columns), ref=ref, joined=True)


def worked(
    sheet: Sheet,
    where: str,
    pattern: str,
    values: Mapping[str, Operand],
    result: Cell,
    unit: str = "",
    ref: str = "",
) -> None:
    """An equation in symbols, then one row of the next table in numbers, with its Output.

    `pattern` reads like "FEM = {w}·{L}²/12", with a key of `values` in each pair of braces. None
    among them is 0. `where` names the row. `result` is the table's own cell, which this only shows.
    """
    equation(sheet, _SYMBOL.sub(r"\1", pattern), ref)
    name, _, right = pattern.partition(" = ")
    numbers = in_numbers(right.replace("·", " × "), values)
    lead = f"{_INDENT}{where}:  {name} = " if where else f"{_INDENT}{name} = "
    line = Cell(lead & numbers & " = " & shown(result), style="numbers", span=sheet.columns)
    sheet.line(line, output=quantity(result, unit), joined=True)
    sheet.add_row(4, joined=True)


def in_numbers(pattern: str, values: Mapping[str, Operand]) -> Expression:
    """The pattern as live text, with each {symbol} replaced by its value."""
    pieces = _SYMBOL.split(pattern)
    text: Any = Expression(['""']) & pieces[0]
    for index in range(1, len(pieces), 2):
        before, after = pieces[index - 1].rstrip(), pieces[index + 1]
        bare = not before[-1:].strip("(") and not after.startswith(("²", "³"))
        text = text & _term(values[pieces[index]], bare and (index == 1 or bool(before)))
        text = text & after if after else text
    return text


def _term(value: Operand, bare: bool) -> Operand:
    """A negative number takes brackets after a sign or before a power."""
    if isinstance(value, str):
        return value
    if not isinstance(value, Expression):
        text = f"{value or 0:.{_FIGURES}g}"
        return text if bare or text[0] != "-" else f"({text})"
    if bare:
        return shown(value)
    return xl.IF(_rounded(value) < 0, "(" & shown(value) & ")", shown(value))


def quantity(value: Expression, unit: Any = "") -> Expression:
    """A value and its unit as live text, for the Output column."""
    return shown(value) & f" {unit}" if unit else shown(value)


def _decimals(value: Expression) -> int | None:
    number_format = value.number_format if isinstance(value, Cell) else ""
    return (
        len(number_format.partition(".")[2]) if re.fullmatch(r"0(\.0+)?", number_format) else None
    )


def _rounded(value: Expression) -> Expression:
    # A cell may get its format only when it is placed, so the choice waits for the writer.
    def text(sheet: str) -> str:
        if (decimals := _decimals(value)) is not None:
            return xl.ROUND(value, decimals).text(sheet)
        kept = _FIGURES - 1 - xl.INT(xl.LOG10(xl.ABS(value)))
        return xl.IF(value.equals(0), 0, xl.ROUND(value, kept)).text(sheet)

    return Expression([text])


def shown(value: Expression) -> Expression:
    """A value as text: to its cell's decimals, or else to five figures.

    TEXT is avoided, since its format codes depend on the reader's language.
    """

    def text(sheet: str) -> str:
        if (decimals := _decimals(value)) is None:
            return (_rounded(value) & "").text(sheet)
        return xl.FIXED(_rounded(value), decimals, 1).text(sheet)

    return Expression([text])
