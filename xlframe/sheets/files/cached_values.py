"""Stores each formula's value in a workbook, so that it reads correctly without recalculation."""

from xlframe.sheets.files.charts import refresh_charts
from xlframe.sheets.files.recalculation import RecalculationError, recalculate
from xlframe.sheets.files.workbook import Workbook


def with_cached_values(data: bytes) -> bytes:
    """The workbook with every formula calculated. Any error but a deliberate NA() is raised."""
    book = Workbook(data, "the workbook")
    if problems := recalculate(book):
        raise RecalculationError(*problems)
    refresh_charts(book)
    return book.to_bytes()
