"""Rewrites a stored formula so that the engine gives it the meaning that a spreadsheet does.

The engine treats every formula as a dynamic array, reads an omitted argument as 0, and lets IFERROR
hide a function that it does not know.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from xlframe.sheets.files.addresses import Area, Place, Position
from xlframe.sheets.files.references import Unsupported, place_of, resolve
from xlframe.sheets.files.tokens import CELL, NUMBER, STRING, Token
from xlframe.sheets.files.workbook import Workbook

CALL = "XLFRAME.CALL"
OMITTED = "xlframe: omitted argument"

# These take their arguments as arrays even in an ordinary formula.
_TAKE_ARRAYS = """SUMPRODUCT MMULT MINVERSE MDETERM INDEX LOOKUP AGGREGATE FREQUENCY SUMX2MY2
    SUMX2PY2 SUMXMY2 LINEST TREND FORECAST SLOPE INTERCEPT CORREL RSQ XLOOKUP XMATCH FILTER SORT
    SORTBY UNIQUE LET LAMBDA HSTACK VSTACK TAKE DROP"""
# These take one value for each argument, so an ordinary formula gives them one cell of a range.
_TAKE_VALUES = """ABS SQRT ROUND ROUNDUP ROUNDDOWN MROUND CEILING FLOOR INT TRUNC SIGN MOD POWER EXP
    LN LOG LOG10 SIN COS TAN ASIN ACOS ATAN ATAN2 SINH COSH TANH RADIANS DEGREES NOT TEXT FIXED LEN
    LEFT RIGHT MID UPPER LOWER TRIM VALUE CONCATENATE ISNUMBER ISTEXT ISBLANK ISERROR ISNA"""
_TAKE_VALUE_FIRST = "IF IFERROR IFNA CHOOSE VLOOKUP HLOOKUP MATCH"
_ARRAY_FUNCTIONS = {*_TAKE_ARRAYS.split(), CALL}
_VALUE_FUNCTIONS, _VALUE_FIRST_FUNCTIONS = set(_TAKE_VALUES.split()), set(_TAKE_VALUE_FIRST.split())
# What these give depends on hidden rows, formats or formula text, which the engine is not told.
_NEED_THE_SPREADSHEET = {"CELL", "INFO", "FORMULATEXT", "ISFORMULA", "TABLE"}

_SHEET = r"(?:'[^'\[:]++'!|\w++!)?"
_RANGE = rf"{_SHEET}{CELL}(?::{CELL})?"
_NEEDS_NO_CHANGE = re.compile(
    rf"(?:[-+*/^&=<>(), ]|{_SHEET}\$?[A-Z]{{1,2}}\$?\d{{1,6}}(?![\w.(])|{NUMBER}|{STRING}"
    rf"|(?:SUM|MAX|MIN)\({_RANGE}(?:,{_RANGE})*+\)"
    r"|(?:IF|ABS|MAX|MIN|SUM|SQRT|ROUND|AND|OR)\()++"
)
# Excel puts the add-in's file before the name, and LibreOffice may put its service.
_OURS = re.compile(r"(?:.*\.)?(XF_\w+)", re.IGNORECASE)
_NEWER_FUNCTION = re.compile(r"^(?:_XLFN\.|_XLWS\.)+")


@dataclass
class Call:
    """One use of an XF_ function. `ranges` are those of its arguments that are plain references."""

    name: str
    sheet: str
    at: Position
    ranges: dict[int, Place] = field(default_factory=dict)


@dataclass
class _Bracket:
    function: str = ""
    takes_arrays: bool = False
    argument: int = 0
    call: Call | None = None


class Translator:
    """`calls` gathers the XF_ calls. The engine passes each one's index as its first argument."""

    def __init__(self, book: Workbook, is_known: Callable[[str], bool]) -> None:
        self.calls: list[Call] = []
        self._book, self._is_known = book, is_known

    def __call__(self, formula: str, sheet: str, at: Position, array: Area | None) -> str:
        if _NEEDS_NO_CHANGE.fullmatch(formula):
            return formula
        tokens = self._with_spills(_tidied(resolve(self._book, formula, sheet, at)))
        pieces, brackets = [], [_Bracket(takes_arrays=array is not None)]
        edge = Token("mark", "")
        for before, token, after in zip([edge, *tokens], tokens, [*tokens[1:], edge], strict=False):
            inside = brackets[-1]
            if token.kind == "function":
                brackets.append(self._open(token, inside, sheet, at))
                pieces.append(self._opening(brackets[-1], after, array))
            elif token.kind == "area":
                pieces.append(_reference(before, token, after, inside, at))
            elif token.text == "(":
                brackets.append(_Bracket(takes_arrays=inside.takes_arrays))
                pieces.append("(")
            elif token.text in (",", ")"):
                is_omitted = before.text == "," or (before.kind, token.text) == ("function", ",")
                pieces.append(f'"{OMITTED}"' * bool(inside.call and is_omitted) + token.text)
                inside.argument += 1
                if token.text == ")" and len(brackets) > 1:
                    brackets.pop()
            else:
                pieces.append(token.text)
        return "".join(pieces) if array else f"@({''.join(pieces)})"

    def _open(self, token: Token, outer: _Bracket, sheet: str, at: Position) -> _Bracket:
        if ours := _OURS.fullmatch(token.text):
            self.calls.append(Call(ours[1].upper(), sheet, at))
            if not self._is_known(self.calls[-1].name):
                raise Unsupported(f"this xlframe has no function {self.calls[-1].name}")
            return _Bracket(CALL, takes_arrays=True, call=self.calls[-1])
        name = _function_name(token)
        if name == "SINGLE":
            return _Bracket("@")
        if token.owner or name in _NEED_THE_SPREADSHEET or not self._is_known(name):
            raise Unsupported(
                f"it uses {name}, which is a macro, another add-in's function, or one that "
                "xlframe does not calculate"
            )
        return _Bracket(name, outer.takes_arrays or name in _ARRAY_FUNCTIONS)

    def _opening(self, bracket: _Bracket, after: Token, array: Area | None) -> str:
        if bracket.call:
            return f"{CALL}({len(self.calls) - 1}{'' if after.text == ')' else ','}"
        if array and bracket.function in ("ROW", "COLUMN") and after.text == ")":
            return f"{bracket.function}({array}"
        return f"{bracket.function}("

    def _with_spills(self, tokens: list[Token]) -> list[Token]:
        """Put a dynamic array's cells for each A1#, which is stored as ANCHORARRAY(A1)."""
        for index in range(len(tokens) - 3, -1, -1):
            token, anchor = tokens[index : index + 2]
            is_spill = token.kind == "function" and _function_name(token) == "ANCHORARRAY"
            if is_spill and anchor.kind == "area":
                cell = self._book.sheet(anchor.owner).cells.get(place_of(anchor).area.corner)
                spill = anchor._replace(text=str(cell.array)) if cell and cell.array else None
                tokens[index : index + 3] = [spill or Token("constant", "#REF!")]
        return tokens


def _function_name(token: Token) -> str:
    return _NEWER_FUNCTION.sub("", token.text.upper())


def _tidied(tokens: list[Token]) -> list[Token]:
    """Without spaces, except one between references, which takes their intersection."""
    return [
        token
        for index, token in enumerate(tokens)
        if token.kind != "space"
        or (
            0 < index < len(tokens) - 1
            and tokens[index - 1].kind == tokens[index + 1].kind == "area"
        )
    ]


def _reference(before: Token, token: Token, after: Token, inside: _Bracket, at: Position) -> str:
    """A reference, cut to the formula's own row or column where one value is needed."""
    is_argument = (before.kind == "function" or before.text == ",") and after.text in (",", ")")
    if inside.call and is_argument:
        inside.call.ranges[inside.argument] = place_of(token)
    needs_value = (
        "operator" in (before.kind, after.kind)
        or inside.function in _VALUE_FUNCTIONS
        or (inside.function in _VALUE_FIRST_FUNCTIONS and inside.argument == 0)
    )
    is_joined = ":" in (before.text, after.text) or "space" in (before.kind, after.kind)
    if inside.takes_arrays or not needs_value or is_joined or ":" not in token.text:
        return str(token)
    area = place_of(token).area
    row = area.top if len(area.rows) == 1 else at[0]
    column = area.left if len(area.columns) == 1 else at[1]
    if not area.holds((row, column)):
        return "#VALUE!"
    return str(token._replace(text=str(Area(row, column, row, column))))
