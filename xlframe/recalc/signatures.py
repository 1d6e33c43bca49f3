"""How spreadsheet functions take their arguments."""

from collections.abc import Sequence


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


# These work on arrays even in a formula that is not an array formula.
TAKE_ARRAYS = _names(
    """SUMPRODUCT MMULT MINVERSE MDETERM INDEX LOOKUP AGGREGATE FREQUENCY SUMX2MY2 SUMX2PY2 SUMXMY2
    LINEST TREND FORECAST SLOPE INTERCEPT CORREL RSQ XLOOKUP XMATCH FILTER SORT SORTBY UNIQUE LET
    LAMBDA HSTACK VSTACK TAKE DROP"""
)
JOIN_TEXT = _names("CONCAT CONCATENATE TEXTJOIN")
READ_TEXT = _names("LEN LEFT RIGHT MID UPPER LOWER PROPER TRIM SUBSTITUTE REPLACE REPT")
SPREAD_BY_THE_ENGINE = _names("IF IFERROR IFNA CHOOSE INDEX")
# What these give depends on formats, formula text or what-if tables, which the engine is not told.
NEED_THE_SPREADSHEET = _names("CELL INFO FORMULATEXT ISFORMULA TABLE")

_ALL_SINGLE = READ_TEXT | _names(
    """ABS SQRT ROUND ROUNDUP ROUNDDOWN MROUND CEILING FLOOR CEILING.MATH FLOOR.MATH CEILING.PRECISE
    FLOOR.PRECISE INT TRUNC SIGN MOD QUOTIENT EVEN ODD POWER EXP LN LOG LOG10 FACT COMBIN SIN COS
    TAN COT SEC CSC ASIN ACOS ATAN ACOT ATAN2 SINH COSH TANH ASINH ACOSH ATANH RADIANS DEGREES NOT
    TEXT FIXED VALUE NUMBERVALUE CONCATENATE FIND SEARCH EXACT CHAR CODE UNICHAR UNICODE CLEAN
    ISNUMBER ISTEXT ISNONTEXT ISLOGICAL ISBLANK ISERROR ISERR ISNA ISEVEN ISODD ERROR.TYPE N T DATE
    YEAR MONTH DAY WEEKDAY TIME HOUR MINUTE SECOND ADDRESS CONVERT IFS SWITCH NORMDIST NORM.DIST
    NORMSDIST NORM.S.DIST NORMINV NORM.INV NORMSINV NORM.S.INV"""
)
_ONE_SINGLE = {
    **dict.fromkeys(_names("IF IFERROR IFNA CHOOSE MATCH XMATCH LOOKUP XLOOKUP RANK FORECAST"), 0),
    **dict.fromkeys(_names("COUNTIF SUMIF AVERAGEIF LARGE SMALL"), 1),
}


def single_values(function: str, count: int) -> Sequence[int]:
    """Which arguments are each one value, so that an array there repeats the function."""
    every = range(count)
    if function in _ALL_SINGLE:
        return every
    if function in _ONE_SINGLE:
        return every[_ONE_SINGLE[function] :][:1]
    if function in ("VLOOKUP", "HLOOKUP"):
        return every[:3:2]
    if function in ("SUMIFS", "AVERAGEIFS", "MAXIFS", "MINIFS"):
        return every[2::2]
    return every[1::2] if function == "COUNTIFS" else ()
