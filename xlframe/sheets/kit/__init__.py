"""The parts that every calc sheet is built from.

Make cells, and formulas on them with ordinary arithmetic. Place them on a sheet in any order:
addresses, page breaks and styles are settled when the book is written.
"""

from xlframe.sheets.kit.book import Book
from xlframe.sheets.kit.charts import Chart, Label, Line
from xlframe.sheets.kit.formulas import (
    Cell,
    Expression,
    Name,
    Operand,
    area,
    array,
    formula,
    linear,
    magnitude,
    total,
    xl,
)
from xlframe.sheets.kit.page import Sheet
from xlframe.sheets.kit.styles import SCIENTIFIC, figures

__all__ = [
    "SCIENTIFIC",
    "Book",
    "Cell",
    "Chart",
    "Expression",
    "Label",
    "Line",
    "Name",
    "Operand",
    "Sheet",
    "area",
    "array",
    "figures",
    "formula",
    "linear",
    "magnitude",
    "total",
    "xl",
]
