"""References that a formula works out. Each is carried as the text of its address until it is read.

That way every cell that INDIRECT or OFFSET reads is known, and the engine only sees plain ranges.
"""

import re
from functools import lru_cache
from math import ceil
from pathlib import PurePath
from typing import Any

from xlframe.recalc.values import Context, Failure, Rows, Unvouched
from xlframe.recalc.vouched.arrays import chosen_lines
from xlframe.recalc.vouched.signatures import vouch
from xlframe.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, Place, column_letters, on_sheet
from xlframe.xlsx.references import Unsupported, place_of, resolve
from xlframe.xlsx.tokens import tokenize

_TWO_CORNERS = ["area", ":", "area"]
_R1C1 = re.compile(r"(?i)R(\[-?\d+\]|\d*)C(\[-?\d+\]|\d*)")


@lru_cache(maxsize=4096)
def place_at(address: str) -> Place:
    sheet, _, cells = address.rpartition("!")
    return Place(sheet, Area.parse(cells))


def address_of(place: Place) -> str:
    return f"{place.sheet}!{place.area}"


def _on_sheet(sheet: str, top: int, left: int, bottom: int, right: int) -> str:
    if min(top, left) < 1 or bottom > LAST_ROW or right > LAST_COLUMN:
        raise Failure("#REF!")
    return address_of(Place(sheet, Area(top, left, bottom, right)))


def _from_r1c1(text: str, here: Place) -> str:
    def number(given: str, own: int) -> int:
        return int(given) if given.isdigit() else own + int(given.strip("[]") or 0)

    sheet, mark, cells = text.rpartition("!")
    corners = [found for corner in cells.split(":") if (found := _R1C1.fullmatch(corner))]
    if len(corners) != cells.count(":") + 1:
        raise Unvouched("it gives INDIRECT an R1C1 address that is not of cells")
    numbers = [(number(c[1], here.area.top), number(c[2], here.area.left)) for c in corners]
    if min(map(min, numbers)) < 1 or max(column for _, column in numbers) > LAST_COLUMN:
        raise Failure("#REF!")
    return sheet + mark + ":".join(f"{column_letters(column)}{row}" for row, column in numbers)


@vouch("INDIRECT", "p t b=True", needs_context=True)
def _indirect(context: Context, caller: str, text: str, is_a1: bool) -> str:
    """The translation puts the formula's own cell first."""
    here = place_at(caller)
    text = text.strip() if is_a1 else _from_r1c1(text.strip(), here)
    given = tokenize(text)
    if any("[" in token.owner for token in given) or re.search(r"(?i)\.xls[xmb]?'?!", text):
        raise Unsupported("it reads another workbook")
    try:
        tokens = resolve(context.book, text, here.sheet, here.area.corner)
    except Unsupported:
        raise Failure("#REF!") from None
    if [token.kind for token in tokens] == ["area"]:
        return address_of(place_of(tokens[0]))
    if [token.text if token.kind == "mark" else token.kind for token in tokens] == _TWO_CORNERS:
        return _spanning(*(address_of(place_of(token)) for token in tokens[::2]))
    raise Failure("#REF!")


@vouch("OFFSET", "p n n n~ n~")
def _offset(address: str, down: float, across: float, height: Any, width: Any) -> str:
    def span(lines: range, by: float, count: Any) -> tuple[int, int]:
        """A negative count reaches back from the first line."""
        first, count = lines[0] + int(by), len(lines) if count is ... else int(count) or ceil(count)
        if not count:
            raise Failure("#REF!")
        return (first, first + count - 1) if count > 0 else (first + count + 1, first)

    sheet, area = place_at(address)
    (top, bottom), (left, right) = span(area.rows, down, height), span(area.columns, across, width)
    return _on_sheet(sheet, top, left, bottom, right)


@vouch("(index)", "p n n= n~1")
def _part_of(address: str, row: float, column: Any, which: float) -> str:
    if int(which) != 1:
        raise Failure("#REF!")
    sheet, area = place_at(address)
    size = len(area.rows), len(area.columns)
    if column is ... and min(size) > 1:
        raise Failure("#REF!")
    down, across = chosen_lines(size, row, column)
    top, left = area.corner
    return _on_sheet(sheet, top + down[0], left + across[0], top + down[-1], left + across[-1])


@vouch(":", "p p")
def _spanning(first: str, second: str) -> str:
    (sheet, one), (other_sheet, other) = place_at(first), place_at(second)
    if sheet != other_sheet:
        raise Failure("#VALUE!")
    return _on_sheet(sheet, *map(min, one[:2], other[:2]), *map(max, one[2:], other[2:]))


@vouch("(resized)", "p p")
def resized(address: str, like: str) -> str:
    """SUMIF adds a range of the size that it tests, whatever size it is given."""
    (sheet, area), size = place_at(address), place_at(like).area
    bottom = min(area.top + len(size.rows) - 1, LAST_ROW)
    return _on_sheet(
        sheet, *area.corner, bottom, min(area.left + len(size.columns) - 1, LAST_COLUMN)
    )


vouch("ROWS", "p", gives_number=True)(lambda address: len(place_at(address).area.rows))
vouch("COLUMNS", "p", gives_number=True)(lambda address: len(place_at(address).area.columns))
vouch("(rows)", "a", gives_number=True)(len)
vouch("(columns)", "a", gives_number=True)(lambda rows: len(rows[0]))


@vouch("ROW", "p", gives_number=True)
def _row(address: str) -> Rows:
    return [[float(row)] for row in place_at(address).area.rows]


@vouch("COLUMN", "p", gives_number=True)
def _column(address: str) -> Rows:
    return [list(map(float, place_at(address).area.columns))]


@vouch("ADDRESS", "n n n~1 b~True t~")
def _address(row: float, column: float, fixing: float, is_a1: bool, sheet: Any) -> str:
    if not (1 <= row < LAST_ROW + 1 and 1 <= column < LAST_COLUMN + 1 and 1 <= fixing < 5):
        raise Failure("#VALUE!")
    row, column, fixes_row, fixes_column = int(row), int(column), fixing < 3, int(fixing) % 2
    if is_a1:
        cell = f"{'$' * fixes_column}{column_letters(column)}{'$' * fixes_row}{row}"
    else:
        cell = f"R{row if fixes_row else [row]}C{column if fixes_column else [column]}"
    return cell if sheet is ... else on_sheet(sheet, cell) if sheet else f"!{cell}"


def _formula_at(context: Context, address: str) -> tuple[str | None, bool]:
    sheet, area = place_at(address)
    cell = context.book.sheet(sheet).cells.get(area.corner)
    if area.size > 1 or any(
        each.holds(area.corner) and each.size > 1 for each in context.book.sheet(sheet).arrays()
    ):
        raise Unsupported("it asks for the formulas of a range")
    return (cell.formula, bool(cell.array and not cell.is_dynamic)) if cell else (None, False)


vouch("ISFORMULA", "p", needs_context=True)(lambda *given: _formula_at(*given)[0] is not None)


@vouch("FORMULATEXT", "p", needs_context=True)
def _formula_text(context: Context, address: str) -> str:
    formula, is_array = _formula_at(context, address)
    if formula is None:
        raise Failure("#N/A")
    shown = "=" + re.sub(r"_xl(?:fn|ws|pm)\.", "", formula)
    return f"{{{shown}}}" if is_array else shown


@vouch("CELL", "p t p", needs_context=True, volatile=True)
def _cell(context: Context, caller: str, about: str, address: str) -> Any:
    """The translation puts the formula's own cell first."""
    sheet, area = place_at(address)
    name = PurePath(context.file).name
    answers = {
        "filename": f"{context.file.removesuffix(name)}[{name}]{sheet}",
        "row": area.top,
        "col": area.left,
    }
    if sheet == place_at(caller).sheet:
        answers["address"] = f"${column_letters(area.left)}${area.top}"
    if about.lower() not in answers:
        raise Unsupported(f'it uses CELL("{about}")')
    return answers[about.lower()]
