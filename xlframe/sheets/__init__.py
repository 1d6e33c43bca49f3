"""Fills an office's own workbooks, singly or from a schedule."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from xlframe.sheets.bulk import fill_each
    from xlframe.sheets.filling import fill

__all__ = ["fill", "fill_each"]

_HOMES = {"fill": "filling", "fill_each": "bulk"}


def __getattr__(name: str) -> Any:
    """Import on first use, since the formula engine would slow every command's start."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
