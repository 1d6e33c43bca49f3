"""Blocks that many calc sheets have: inputs, live tables of XF_ results, and equations."""

from collections.abc import Callable, Mapping, Sequence
from math import ceil
from typing import Any

from xlframe.calcsheet.book import Book
from xlframe.calcsheet.formulas import Cell, Expression, Name, area, array, xl
from xlframe.calcsheet.page import LANDSCAPE, Formats, Sheet
from xlframe.calcsheet.styles import figures
from xlframe.tables.header import Layout


def setting(
    book: Book,
    sheet: Sheet,
    name: str,
    label: str,
    value: Any,
    remark: str = "",
    choices: Sequence[str] = (),
    span: int = 1,
    style: str = "input",
) -> Name:
    """A named input cell, with its label before it and its unit or a remark after."""
    cell = Cell(value, "General", style, span, choices)
    sheet.line(label, None, None, cell, Cell(f" {remark}", style="note") if remark else None)
    return book.name(name, cell)


def unless_bad_cycles(cycles: Name, message: Expression) -> Expression:
    """A check's message; or, since only the working uses it, that the count of cycles is wrong."""
    counts = xl.IF(
        xl.ISNUMBER(cycles), xl.AND(cycles >= 0, cycles.equals(xl.INT(cycles))), cycles.equals("")
    )
    return xl.IF(counts, message, "cycles: type a whole number, or clear the cell.")


def named_result(
    book: Book, sheet: Sheet, name: str, label: str, value: Expression, first: Cell, unit: Any
) -> None:
    """A result drawn from a live table. It is an error unless the table's `first` value is there.

    MAX and MIN would give 0 for a table that shows a note in place of its numbers.
    """
    cell = Cell(xl.IF(xl.ISNUMBER(first), value, xl.NA()), first.number_format, "total")
    sheet.line(label, None, None, cell, output=unit)
    book.name(name, cell)


def input_table(
    book: Book,
    sheet: Sheet,
    layout: Layout,
    rows: Sequence[Sequence[Any]],
    spare: int = 0,
    units: Mapping[str, Any] | None = None,
    style: str = "input",
) -> Name:
    """A named input table with spare rows, its units above it, and lists of the words it takes.

    The units are the layout's, but for the columns in `units`.
    """
    columns = [layout.columns[heading] for heading in rows[0]]
    sheet.add_row(14, joined=True)
    for place, column in enumerate(columns):
        sheet.put((units or {}).get(column.name, column.unit), place, "unit")
    cells: list[list[Any]] = [list(rows[0])]
    for row in [*rows[1:], *[[None] * len(columns)] * spare]:
        cells.append([item if isinstance(item, Cell) else Cell(item) for item in row])
        for cell, column in zip(cells[-1], columns, strict=True):
            # Text format stops a name such as 1-2 from turning into a date.
            cell.number_format = cell.number_format or ("General" if column.unit else "@")
            cell.choices = column.words.words if column.words and style == "input" else ()
    return book.name(layout.table, sheet.table(cells, style=style, split=False))


def call(function: Callable[..., Any], *arguments: Any) -> Name:
    """A formula that calls an XF_ function on names and constants, with the value that it has."""
    values = (each.value if isinstance(each, Name) else each for each in arguments)
    return Name(getattr(xl, function.__name__)(*arguments).text(""), function(*values))


def live_table(
    sheet: Sheet,
    result: Name,
    formats: Formats = None,
    *,
    spare_rows: int = 0,
    spare_columns: int = 0,
    headers: int = 1,
    labels: int = 1,
    by_row: bool = False,
    bold: Sequence[str] = (),
    ref: str = "",
) -> list[list[Cell]]:
    """The table that a `call` gives, as array formulas with room for it to grow.

    It is cut into parts if it is wider than the page. Without `formats`, each column's comes from
    its present values, or each row's with `by_row`. Rows whose label starts with one of `bold` are
    set in bold. Returns the cells, as one table.
    """
    values = result.value
    height, used = len(values) + spare_rows, len(values[0])
    step = min(used + spare_columns, sheet.columns) - labels
    parts = max(ceil((used + spare_columns - labels) / step), 1) if step else 1
    if formats is None:
        lines = values if by_row else list(zip(*values, strict=True))
        own = [figures(line) for line in lines]
        formats = (lambda row, column: own[min(row, len(own) - 1)]) if by_row else own
    whole: list[list[Cell]] = [[] for _ in range(height)]
    for part in range(parts):
        split = (part + 1, parts, labels) if parts > 1 else ()
        cells = array(xl.XF_FIT(result, height, labels + step, *split), height, labels + step)
        for r, row in enumerate(cells):
            for place, cell in enumerate(row):
                c = place if place < labels else place + part * step
                cell.style = _live_style(r < len(values) and c < used, r < headers, c < labels)
                cell.number_format = _format_at(formats, r, c)
            whole[r] += row[labels if part else 0 :]
        sheet.table(cells, headers=0, split=False, ref="" if part else ref)
        if bold:
            sheet.emphasis.append((cells, bold))
    return whole


def _live_style(used: bool, header: bool, label: bool) -> str:
    if not used:
        return "spare label" if label else "spare"
    return "live header" if header else "label" if label else "body"


def _format_at(formats: Formats, row: int, column: int) -> str:
    if formats is None or isinstance(formats, str):
        return formats or ""
    return formats(row, column) if callable(formats) else formats[min(column, len(formats) - 1)]


def equations(
    book: Book,
    sheet: Sheet,
    names: Sequence[str],
    unknowns: Sequence[str],
    matrix: Sequence[Sequence[Expression | float]],
    constants: Sequence[Expression | float],
    formats: tuple[str, str, str],
) -> list[Cell]:
    """Lay out matrix · unknowns + constants = 0, and solve it by a native array formula.

    `names` label the equations. `formats` are those of the matrix, the constants and the unknowns.
    Equations too wide for the sheet go on one of their own. Returns the unknowns' cells.
    """
    count = len(unknowns)
    if count + 4 > sheet.columns:
        own = book.sheet(f"{sheet.name} equations", "Equations", max(count + 4, LANDSCAPE))
        sheet.text(f'The {count} equations are set out and solved on the sheet "{own.name}".')
        sheet.gap()
        sheet = own
        sheet.gap()
    left = [[Cell(entry, formats[0]) for entry in row] for row in matrix]
    right = [[Cell(entry, formats[1])] for entry in constants]
    solution = array(-xl.MMULT(xl.MINVERSE(area(left)), area(right)), count, 1)
    for (cell,) in solution:
        cell.number_format, cell.style = formats[2], "total"
    body = zip(names, left, right, unknowns, solution, strict=True)
    rows = [
        [name, *row, *constant, unknown, *value] for name, row, constant, unknown, value in body
    ]
    header = ["Equation", *(f"× {unknown}" for unknown in unknowns), "+ … = 0", "", "Solution"]
    sheet.table([header, *rows], split=False)
    return [cell for (cell,) in solution]
