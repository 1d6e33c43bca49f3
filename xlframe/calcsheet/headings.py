"""Engineers' headings, with their units, for the columns that the functions return."""

from collections.abc import Sequence
from typing import Any

from xlframe.calcsheet.conventions import UnitLabels

# For each kind of unit, the columns that have it and their words. A column whose meaning depends
# on its table, such as "start" or "factor", gets words here but no unit.
_WORDS = {
    "moment": {
        "M": "M",
        "M_start": "M start",
        "M_end": "M end",
        "M_span": "Span moment",
        "M_max": "Greatest M",
        "M_min": "Least M",
        "M_head": "M head",
        "M_foot": "M foot",
        "M_beam": "M beam",
        "FEM start": "FEM start",
        "FEM end": "FEM end",
        "FEM_start": "FEM start",
        "FEM_end": "FEM end",
        "upper": "Upper column",
        "lower": "Lower column",
        "upper_max": "Upper column max",
        "upper_min": "Upper column min",
        "lower_max": "Lower column max",
        "lower_min": "Lower column min",
        "sag_start": "Sagging at start",
        "sag_end": "Sagging at end",
        "gravity": "Gravity",
        "wind": "Wind from left",
        "braced_max": "Braced max",
        "braced_min": "Braced min",
        "moment": "Moment",
    },
    "force": {
        "N": "N",
        "V": "V",
        "R": "Reaction",
        "Rx": "Rx",
        "Ry": "Ry",
        "Fx": "Fx",
        "Fy": "Fy",
        "N_start": "N start",
        "N_end": "N end",
        "V_start": "V start",
        "V_end": "V end",
        "V_max": "Greatest V",
        "V_min": "Least V",
        "V_beam": "V beam",
        "R_max": "Greatest reaction",
        "R_min": "Least reaction",
        "force": "Force",
        "shear": "Shear",
        "Wk": "Wk",
        "Wd": "Wd",
    },
    "length": {
        "L": "L",
        "x": "x",
        "y": "y",
        "x_span": "at x",
        "x_M_max": "at x",
        "x_M_min": "at x",
        "x_d_max": "at x",
        "x_d_min": "at x",
        "x_zero_1": "First zero at",
        "x_zero_2": "Last zero at",
        "hogs_to": "Hogs up to",
        "sags_from": "Sags from",
        "sags_to": "Sags up to",
        "hogs_from": "Hogs from",
        "dx": "Moves right",
        "dy": "Moves up",
        "d_max": "Greatest across",
        "d_min": "Least across",
        "deflection": "Moves across",
        "height": "Height",
        "arm": "Arm",
        "offset": "Offset",
    },
    "per_length": {"Gk": "Gk", "Qk": "Qk", "w": "w", "max": "w max", "min": "w min"},
    "angle": {"rotation": "Turns"},
    "": {
        "zeros": "No. of zeros",
        "S_start": "S start",
        "S_end": "S end",
        "k_start": "k start",
        "k_end": "k end",
        "C_start": "C start",
        "C_end": "C end",
    },
}
_COLUMNS = {name: (words, kind) for kind, each in _WORDS.items() for name, words in each.items()}


def heading(column: str, units: UnitLabels) -> Any:
    """The heading of a result's column: text, or a formula if the units are formulas."""
    if column in _COLUMNS:
        words, kind = _COLUMNS[column]
        return units.heading(words, getattr(units, kind)) if kind else words
    words, first = column.replace("_", " "), column.replace("_", " ").partition(" ")[0]
    is_word = len(first) > 2 and first.isalpha() and first.isascii() and first.islower()
    return words[0].upper() + words[1:] if is_word else words


def with_headings(table: Sequence[Sequence[Any]], units: UnitLabels) -> list[Sequence[Any]]:
    """A result table, with its first row turned into headings."""
    return [[heading(column, units) for column in table[0]], *table[1:]]
