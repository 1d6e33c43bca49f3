"""Finds the formulas that the engine can take as they stand, and the cells that would mislead it.

Most formulas of a long calculation are arithmetic on single cells, and translating one takes
longer than calculating it.
"""

import math
import re
from collections import defaultdict
from collections.abc import Mapping
from functools import cache, lru_cache

from xlframe.recalc.values import may_be_number
from xlframe.xlsx.addresses import Area, Key, Place, Position, address
from xlframe.xlsx.references import single_place
from xlframe.xlsx.tokens import NUMBER
from xlframe.xlsx.workbook import Workbook
from xlframe.xlsx.worksheet import Value

_CELL = r"\$?[A-Z]{1,2}\$?[1-9]\d{0,5}(?![\w.( !])"
_REFERENCE = re.compile(rf"(?:'([^']+)'!|(\w+)!)?({_CELL}(?::{_CELL})?)|([\w.]+)")
_WITH_RANGES = re.compile(r"(SUM|MAX|MIN|SUMPRODUCT)\(([^()]*:[^()]*)\)")
_WORD = re.compile(r"[\w.]+")
_TEXT_AS_ARGUMENT = re.compile(r'(?:MAX|MIN)\(.*"|(?:AND|OR)\((?:[^()]*,)?"|IF\("')


class PlainFormulas:
    def __init__(self, book: Workbook) -> None:
        self._book = book
        local = {key for scope, key in book.names if scope}
        self._names = {
            name.name: place
            for (_, key), name in book.names.items()
            if key not in local and name.formula.count("$") == 2 and ":" not in name.formula
            if re.fullmatch(r"[\w.]+", key) and (place := single_place(book, name.formula))
        }
        sheets = [re.escape(name) for name in book.sheet_parts if not re.search(r"['():,]", name)]
        owners = [f"'{name}'!" for name in sheets] + [f"{n}!" for n in sheets if n.isalnum()]
        cell = f"(?:{'|'.join(owners)})?{_CELL}"
        cells = f"{cell}(?::{_CELL})?"
        pieces = [
            rf'[-+*/(),]|\^(?=[1-9]|0\.5(?!\d))|{cell}|{NUMBER}|"[^"\d]*"',
            rf"(?:SUM|MAX|MIN|SUMPRODUCT)\({cells}(?:,{cells})*+\)",
            r'(?:IF|ABS|MAX|MIN|SUM|SQRT|AND|OR)\(|(?:[<>]=|<>|[=<>])(?:0|"")(?=[,)])',
            *(rf"{re.escape(name)}(?![\w.(])" for name in self._names),
        ]
        self._match = re.compile(f"(?:{'|'.join(pieces)})++").fullmatch

    def __contains__(self, formula: str) -> bool:
        if not self._match(formula) or ('"' in formula and _TEXT_AS_ARGUMENT.search(formula)):
            return False
        return ":" not in formula or all(map(_is_regular, _WITH_RANGES.findall(formula)))

    def readers(self, cells: set[Key], hasty: Mapping[Key, list[Place] | None]) -> list[Key]:
        """The formulas that take one of some cells as a number. A plain one's places are None."""
        on_sheet: dict[str, set[Position]] = defaultdict(set)
        for sheet, at in cells:
            on_sheet[sheet].add(at)
        is_hit = cache(lambda place: any(place.area.among(on_sheet[place.sheet])))
        words = {address(at) for _, at in cells} | {"SUMPRODUCT"}
        words |= {name for name, place in self._names.items() if is_hit(place)}
        found = []
        for key, places in hasty.items():
            if places is None:
                formula = self._book.formula(key).replace("$", "")
                is_clear = words.isdisjoint(_WORD.findall(formula))
                places = [] if is_clear else self._places(self._book.formula(key), key[0])
            if any(map(is_hit, places)):
                found.append(key)
        return found

    def _places(self, formula: str, sheet: str) -> list[Place]:
        found = _REFERENCE.findall(formula)
        places = [Place(q or s or sheet, Area.parse(cells)) for q, s, cells, _ in found if cells]
        return places + [self._names[each[3]] for each in found if each[3] in self._names]


def _is_regular(call: tuple[str, str]) -> bool:
    """The engine cannot load a range such as A3:A2, and stretches SUMPRODUCT's ranges to fit."""
    shapes = [_shape(each[2]) for each in _REFERENCE.findall(call[1]) if each[2]]
    return None not in shapes and (call[0] != "SUMPRODUCT" or len(set(shapes)) == 1)


@lru_cache(maxsize=4096)
def _shape(cells: str) -> tuple[int, int] | None:
    area = Area.parse(cells)
    return (len(area.rows), len(area.columns)) if str(area) == cells.replace("$", "") else None


def misleads(value: Value) -> bool:
    """Whether the engine would make a number of a value where a spreadsheet might not."""
    return type(value) is bool or (type(value) is str and may_be_number(value))


def may_be_left_over(value: Value) -> bool:
    """Whether a result may be a difference's rounding: small, and of a few binary digits."""
    return type(value) is float and 0 < abs(value) < 0.01 and (math.frexp(value)[0] * 32) % 1 == 0
