"""Rewrites a stored formula so that the engine gives it the meaning that a spreadsheet does.

The engine treats every formula as a dynamic array, gives most functions only one element of an
array, compares and prints 17 digits, reads an omitted argument as 0, and lets IFERROR hide a
function that it does not know.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from xlframe.model import limits
from xlframe.recalc import signatures
from xlframe.recalc.own_functions import AS_COMPARED, AS_TEXT, EACH, RANKED, SORTED_MATCH
from xlframe.xlsx.addresses import LAST_COLUMN, Area, Place, Position
from xlframe.xlsx.references import Unsupported, place_of, resolve
from xlframe.xlsx.tokens import NUMBER, STRING, Token
from xlframe.xlsx.workbook import Workbook

CALL = "XLFRAME.CALL"
OMITTED = "xlframe: omitted argument"

_DEEPEST_BRACKETS = 100
_COMPARISONS = {"=", "<", ">", "<=", ">=", "<>"}
_SHEET = r"(?:'[^'\[:]++'!|\w++!)?"
_CELL = r"\$?[A-Z]{1,2}\$?\d{1,6}(?![\w.( ])"
_RANGE = rf"{_SHEET}{_CELL}(?::{_CELL})?"
# Most formulas of a long calculation are arithmetic on single cells, which needs no change.
_PLAIN = (
    rf"[-+*/^(),]|{_SHEET}{_CELL}|{NUMBER}|{STRING}"
    rf"|(?:SUM|MAX|MIN|SUMPRODUCT)\({_RANGE}(?:,{_RANGE})*+\)"
    r'|(?:IF|ABS|MAX|MIN|SUM|SQRT|ROUND|AND|OR)\(|(?:=|<>|<|>)(?:0|"")(?=[,)])'
)
_FIXED_CELL = re.compile(rf"{_SHEET}\$[A-Z]+\$\d+")
# A range this long stands for a whole column, of which only the used rows matter.
_WHOLE_COLUMN = 60_000
_SHORT_CONSTANT = re.compile(rf"{STRING}|\d{{0,9}}")
# Excel puts the add-in's file before the name, and LibreOffice may put its service.
_OURS = re.compile(r"(?:.*\.)?(XF_\w+)")
_NEWER_FUNCTION = re.compile(r"^(?:_XLFN\.|_XLWS\.)+")


@dataclass
class Call:
    """One use of an XF_ function. `ranges` are those of its arguments that are plain references."""

    name: str
    sheet: str
    at: Position
    ranges: dict[int, Place] = field(default_factory=dict)


class _Group(NamedTuple):
    """A function with its arguments, or plain brackets when `function` is ""."""

    function: str
    arguments: list[list["Token | _Group"]]


_Nodes = list[Token | _Group]


class Translator:
    """`calls` gathers the XF_ calls. The engine passes each one's index as its first argument."""

    def __init__(self, book: Workbook, is_known: Callable[[str], bool]) -> None:
        self.calls: list[Call] = []
        self._book, self._is_known = book, is_known
        self._sheet, self._area = "", Area(1, 1, 1, 1)
        local = {key for scope, key in book.names if scope}
        cells = "".join(
            rf"|{re.escape(name.name)}(?![\w.(])"
            for (_, key), name in book.names.items()
            if key not in local and _FIXED_CELL.fullmatch(name.formula)
        )
        self._is_plain = re.compile(f"(?:{_PLAIN}{cells})++").fullmatch

    def __call__(self, formula: str, sheet: str, at: Position, array: Area | None) -> str:
        if self._is_plain(formula):
            return formula
        self._sheet, self._area = sheet, array or Area(*at, *at)
        tokens = _without_spaces(resolve(self._book, formula, sheet, at))
        arguments = _parsed(iter([*tokens, Token("end", "")]), depth=0)
        text = self._group(_Group("", arguments), in_array=array is not None, needs_value=True)
        return text if array else f"@{text}"

    def _expression(self, nodes: _Nodes, in_array: bool, needs_value: bool) -> str:
        for operators, wrapper in ((_COMPARISONS, AS_COMPARED), ({"&"}, AS_TEXT)):
            cuts = [i for i, n in enumerate(nodes) if isinstance(n, Token) and n.text in operators]
            if cuts:
                ends = zip([-1, *cuts], [*cuts, len(nodes)], strict=True)
                sides = [self._wrapped(wrapper, nodes[a + 1 : b], in_array) for a, b in ends]
                signs = [*(str(nodes[cut]) for cut in cuts), ""]
                return "".join(side + sign for side, sign in zip(sides, signs, strict=True))
        kinds = {node.text if node.kind == "mark" else node.kind for node in _tokens(nodes)}
        if "space" in kinds:
            raise Unsupported("it takes the intersection of two ranges")
        needs_value = (needs_value or "operator" in kinds) and ":" not in kinds
        return "".join(
            self._group(node, in_array, needs_value)
            if isinstance(node, _Group)
            else self._token(node, in_array, needs_value)
            for node in nodes
        )

    def _wrapped(self, wrapper: str, nodes: _Nodes, in_array: bool) -> str:
        text = self._expression(nodes, in_array, needs_value=True)
        return text if _SHORT_CONSTANT.fullmatch(text) else f"{wrapper}({text})"

    def _token(self, token: Token, in_array: bool, needs_value: bool) -> str:
        """Where one value is needed, a range gives its cell in the formula's row or column."""
        if token.kind != "area" or ":" not in token.text:
            return str(token)
        area = place_of(token).area
        if in_array or area.size > limits.SHEET_AREA:
            return str(token._replace(text=str(self._used_part(area))))
        if not needs_value:
            return str(token)
        row = area.top if len(area.rows) == 1 else self._area.top
        column = area.left if len(area.columns) == 1 else self._area.left
        if not area.holds((row, column)):
            return "#VALUE!"
        return str(token._replace(text=str(Area(row, column, row, column))))

    def _used_part(self, area: Area) -> Area:
        if len(area.rows) > _WHOLE_COLUMN:
            area = area._replace(bottom=max(area.top + 1, min(area.bottom, self._extent[0])))
        if area.right == LAST_COLUMN:
            area = area._replace(right=max(area.left, self._extent[1]))
        if area.size > limits.SHEET_AREA:
            raise Unsupported(f"it works on each of the {area.size:,} cells of {area}")
        return area

    @cached_property
    def _extent(self) -> Position:
        """The last row and column used on any sheet, so that whole columns stay of one length."""
        used = [sheet.used_area() for sheet in self._book.sheets()]
        return max(area.bottom for area in used), max(area.right for area in used)

    def _group(self, group: _Group, in_array: bool, needs_value: bool) -> str:
        name, arguments = group
        if ours := _OURS.fullmatch(name):
            return self._our_function(ours[1], arguments)
        if name == "ANCHORARRAY":
            return self._spill(arguments)
        if name in ("", "SINGLE"):
            if len(arguments) != 1:
                raise Unsupported("it has a list of ranges in brackets")
            inside = self._expression(
                arguments[0], in_array and not name, needs_value or bool(name)
            )
            return f"(@({inside}))" if name else f"({inside})"
        if name in signatures.NEED_THE_SPREADSHEET or not self._is_known(name):
            raise Unsupported(
                f"it uses {name}, which is a macro, another add-in's function, or one that "
                "xlframe does not calculate"
            )
        return self._function(name, arguments, in_array)

    def _function(self, name: str, arguments: list[_Nodes], in_array: bool) -> str:
        only = _only_reference(arguments[0]) if len(arguments) == 1 else None
        if name in ("ROW", "COLUMN", "ROWS", "COLUMNS") and (only or not arguments):
            return self._measure(name, only.area if only else self._area, in_array)
        single = signatures.single_values(name, len(arguments))
        as_arrays = in_array or name in signatures.TAKE_ARRAYS
        texts = []
        for index, nodes in enumerate(arguments):
            place = _only_reference(nodes)
            if place and name in ("SUBTOTAL", "AGGREGATE"):
                self._refuse_hidden(name, place)
            is_whole = place is not None and name == "INDEX" and not index
            text = self._expression(nodes, as_arrays and not is_whole, needs_value=index in single)
            is_text = name in signatures.JOIN_TEXT or (name in signatures.READ_TEXT and not index)
            texts.append(f"{AS_TEXT}({text})" if is_text and text else text)
        if in_array and name in ("ROW", "COLUMN"):
            return _numbering(name, f"{name}S({texts[0]})", f"{name}({texts[0]})")
        if name == "INDIRECT" and texts[1:] not in ([], ["TRUE"], ["1"]):
            raise Unsupported("it uses INDIRECT with an R1C1 address")
        if name == "MATCH" and texts[2:] not in (["0"], [""]):
            name = SORTED_MATCH
        elif name == "AGGREGATE" and texts[:1] in (["14"], ["15"]):
            name = RANKED
        may_be_array = r"[:{(]|_xlpm" if as_arrays else r"^\{"
        spread = [index for index in single if re.search(may_be_array, texts[index])]
        if spread and name not in signatures.SPREAD_BY_THE_ENGINE:
            given = ",".join(text or "0" for text in texts)
            return f'{EACH}("{name}",{sum(2**index for index in spread)},{given})'
        return f"{name}({','.join(texts)})"

    def _refuse_hidden(self, name: str, place: Place) -> None:
        if self._book.sheet(place.sheet).hides_any(place.area.rows):
            raise Unsupported(f"it uses {name} on rows that are hidden")

    def _measure(self, name: str, area: Area, in_array: bool) -> str:
        """The engine would read the cells, and call ROWS(A$1:A2) in A2 a circular reference."""
        is_count = name.endswith("S")
        area = self._used_part(area) if in_array and not is_count else area
        lines = area.rows if name.startswith("ROW") else area.columns
        if is_count:
            return str(len(lines))
        return _numbering(name, len(lines), lines[0]) if in_array else str(lines[0])

    def _our_function(self, name: str, arguments: list[_Nodes]) -> str:
        if not self._is_known(name):
            raise Unsupported(f"this xlframe has no function {name}")
        call, texts = Call(name, self._sheet, self._area.corner), [str(len(self.calls))]
        self.calls.append(call)
        for index, nodes in enumerate(arguments):
            if place := _only_reference(nodes):
                call.ranges[index] = place
            texts.append(
                self._expression(nodes, in_array=True, needs_value=False) or f'"{OMITTED}"'
            )
        return f"{CALL}({','.join(texts)})"

    def _spill(self, arguments: list[_Nodes]) -> str:
        """The cells of a dynamic array, which a user writes as A1#."""
        place = _only_reference(arguments[0]) if arguments else None
        cell = place and self._book.sheet(place.sheet).cells.get(place.area.corner)
        if place and cell and cell.array:
            return str(Token("area", str(cell.array), place.sheet))
        return "#REF!"


def _numbering(name: str, count: object, first: object) -> str:
    """ROW or COLUMN as an array."""
    return f"SEQUENCE({count},1,{first})" if name == "ROW" else f"SEQUENCE(1,{count},{first})"


def _tokens(nodes: _Nodes) -> list[Token]:
    return [node for node in nodes if isinstance(node, Token)]


def _only_reference(nodes: _Nodes) -> Place | None:
    is_one = len(nodes) == 1 and isinstance(nodes[0], Token) and nodes[0].kind == "area"
    return place_of(_tokens(nodes)[0]) if is_one else None


def _without_spaces(tokens: list[Token]) -> list[Token]:
    """A space between two references is an operator, and is kept."""
    kinds = ["", *(token.kind for token in tokens), ""]
    return [
        token
        for index, token in enumerate(tokens)
        if token.kind != "space" or kinds[index] == kinds[index + 2] == "area"
    ]


def _parsed(tokens: Iterator[Token], depth: int) -> list[_Nodes]:
    """The arguments up to the closing bracket, or at depth 0 up to the end."""
    arguments: list[_Nodes] = [[]]
    for token in tokens if depth < _DEEPEST_BRACKETS else ():
        if (token.text == ")" and depth) or (token.kind == "end" and not depth):
            return arguments if arguments != [[]] else []
        if token.text == ",":
            arguments.append([])
        elif token.kind == "function" or token.text == "(":
            name = _NEWER_FUNCTION.sub("", token.text.upper()).removeprefix("(")
            # A function of another file is a macro, even if it has a built-in's name.
            name = f"{token.owner}!{name}" if token.owner and not _OURS.fullmatch(name) else name
            arguments[-1].append(_Group(name, _parsed(tokens, depth + 1)))
        else:
            arguments[-1].append(token)
    raise Unsupported("the formula cannot be read")
