"""Stores each formula's value in a workbook, so that it reads correctly without recalculation."""

from xlframe.recalc.chart_caches import refresh_charts
from xlframe.recalc.recalculation import RecalculationError, calculate
from xlframe.recalc.values import Context
from xlframe.xlsx.workbook import Workbook


def with_cached_values(data: bytes) -> bytes:
    """The workbook with every formula calculated. Any error but a deliberate NA() is raised."""
    book = Workbook(data, "the workbook")
    if problems := calculate(Context(book, is_new=True)).problems():
        raise RecalculationError(*problems)
    refresh_charts(book)
    return book.to_bytes()
