"""Engineers' headings, with their units, for the columns that the functions return."""

from collections.abc import Sequence
from typing import Any

from xlframe.calcsheet import analogy_headings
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
        "M_face_start": "M face start",
        "M_face_end": "M face end",
        "M_elastic": "Elastic",
        "M_design": "Design",
        "M_centre": "At centre",
        "M_reduced": "At face",
        "M_floor": "Floor",
        "M_face": "M face",
        "M_kept": "M kept",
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
        "V_face_start": "V face start",
        "V_face_end": "V face end",
        "V_d_start": "V at d start",
        "V_d_end": "V at d end",
        "V_face": "V face",
        "V_d": "V at d",
        "R_Gk": "Gk",
        "R_Qk_max": "Qk max",
        "R_Qk_min": "Qk min",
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
        "x_face": "To face",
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
        "at": "At",
        "percent": "Taken off (%)",
        "delta": "δ",
        "xu_d_max": "xu/d at most",
        "I_gross": "Gross I (mm⁴)",
        "bf": "bf (mm)",
        "d": "d (mm)",
    },
}
_COLUMNS = {name: (words, kind) for kind, each in _WORDS.items() for name, words in each.items()}


def _in(kind: str, *columns: str) -> dict[str, tuple[str, str]]:
    return {column: (_tidied(column), kind) for column in columns}


def _tidied(column: str) -> str:
    words, first = column.replace("_", " "), column.replace("_", " ").partition(" ")[0]
    is_word = len(first) > 2 and first.isalpha() and first.isascii() and first.islower()
    return words[0].upper() + words[1:] if is_word else words


# The columns whose meaning is their own function's. A unit that is no kind stands as it is.
_OF_FUNCTION = {
    "XF_COMPARE": {**_in("moment", "method", "stiffness"), "difference": ("Differ", "moment")},
    "XF_SWAY_MOMENTS": _in("length", "Δ across"),
    "XF_SWAYS": _in("length", "trial size", "sway Δ"),
    "XF_SLAB_ACTIONS": {"gk": ("gk", "kN/m²"), "qk": ("qk", "kN/m²")},
    "XF_BEAM_ACTIONS": _in("length", "lx"),
    "XF_SUBFRAME_STIFFNESS": {**_in("mm⁴", "I"), **_in("mm³", "k")},
    "XF_SUBFRAME_FACTORS": _in("mm³", "k", "Σk"),
    "XF_SUBFRAME_COMPARE": {
        **_in("moment", "stiffness", "one-level"),
        "distributed": ("By hand", "moment"),
        "difference": ("Differ", "moment"),
        "departure": ("Depart", "moment"),
    },
    "XF_UNBRACED_SUPPORTS": {
        **_in("length", "upper_L", "lower_L"),
        **_in("mm", "upper_b", "upper_h", "lower_b", "lower_h"),
    },
    "XF_UNBRACED_FRAME": {**_in("m⁴", "I"), **_in("force", "value")},
    "XF_UNBRACED_WIND": {**_in("length", "storey"), **_in("kN/m²", "pressure")},
    "XF_WIND_COMPARE": _in(
        "moment", "start", "end", "cant. start", "cant. end", "portal start", "portal end"
    ),
}


def heading(column: str, units: UnitLabels, function: str = "") -> Any:
    """The heading of a result's column: text, or a formula if the units are formulas."""
    if function.startswith(analogy_headings.FUNCTIONS):
        return analogy_headings.heading(column, units, function)
    known = _OF_FUNCTION.get(function, {}).get(column) or _COLUMNS.get(column)
    words, kind = known or (_tidied(column), "")
    return units.heading(words, getattr(units, kind, kind)) if kind else words


def with_headings(table: Sequence[Sequence[Any]], units: UnitLabels) -> list[Sequence[Any]]:
    """A result table, with its first row turned into headings."""
    return [[heading(column, units) for column in table[0]], *table[1:]]
