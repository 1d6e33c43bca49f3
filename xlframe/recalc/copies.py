"""Translates a formula once for all its copies, which differ only in the single cells they read."""

import re
from typing import NamedTuple

from xlframe.recalc.terms import CALL, READ, Call
from xlframe.recalc.translation import Translator
from xlframe.xlsx.addresses import LAST_COLUMN, Area, Key, Place, column_letters
from xlframe.xlsx.references import Unsupported
from xlframe.xlsx.tokens import STRING, moved, tokenize
from xlframe.xlsx.workbook import Workbook

_SINGLE_CELL = re.compile(
    rf"{STRING}|'[^']*'|(?<![\w.:$\\])(\$?[A-Z]{{1,2}}\$?[1-9]\d{{0,5}})(?![\w.(:!?])"
)
# In the pattern, the nth cell is stood in for by row n of the last column.
_STAND_IN = column_letters(LAST_COLUMN)
_SLOT = re.compile(rf"{STRING}|'[^']*'|(?<=!){_STAND_IN}(\d+)|(?:(?<={CALL}\()|(?<={READ}\())(\d+)")


class _Pattern(NamedTuple):
    """`text` takes the numbers of its calls, which began at `first`, and then the cells."""

    text: str
    calls: list[Call]
    first: int
    trusted: list[Place]


class Copies:
    def __init__(self, book: Workbook, translator: Translator) -> None:
        self._book, self._translator = book, translator
        # A table's row or a relative name is another cell in each copy, and so may be a name
        # that uses one. The stand-ins must not be in use either.
        names = book.names.values()
        is_loose = any(_is_loose(name.formula) for name in names if not name.name.startswith("_xl"))
        words = [name.name for name in names if is_loose] + ["[", _STAND_IN]
        self._depends_on_place = re.compile("|".join(map(re.escape, words)), re.IGNORECASE).search
        self._seen: set[tuple[str, str]] = set()
        self._patterns: dict[tuple[str, str], _Pattern | None] = {}

    def translated(self, key: Key) -> tuple[str, list[Place]]:
        """A formula's translation in haste, and the cells that it takes as numbers."""
        formula, cells = self._book.formula(key), list[str]()

        def stand_in(found: re.Match[str]) -> str:
            cells.extend(filter(None, found.groups()))
            return f"{_STAND_IN}{len(cells)}" if found[1] else found[0]

        shape = key[0], _SINGLE_CELL.sub(stand_in, formula)
        is_simple = self._book.has_full_precision and not self._depends_on_place(formula)
        if is_simple and not self._book.sheet(key[0]).cells[key[1]].array:
            if shape in self._seen and shape not in self._patterns:
                self._patterns[shape] = self._pattern(key, shape[1])
            self._seen.add(shape)
            if pattern := self._patterns.get(shape):
                return self._copy(pattern, key, cells)
        return self._translator(key, formula), self._translator.trusted

    def _pattern(self, key: Key, formula: str) -> _Pattern | None:
        """None if the translation depends on where the formula or its single cells are."""
        translator, first = self._translator, len(self._translator.calls)
        try:
            text = translator(key, formula)
        except Unsupported:
            return None
        calls = translator.calls[first:]
        sources = (source for call in calls for source in call.sources.values())
        if translator.is_bound or any(map(_stands_in, sources)):
            return None

        def slot(found: re.Match[str]) -> str:
            if found[1]:
                return f"{{{len(calls) + int(found[1]) - 1}}}"
            return f"{{{int(found[2]) - first}}}" if found[2] else found[0]

        text = _SLOT.sub(slot, text.replace("{", "{{").replace("}", "}}"))
        return _Pattern(text, calls, first, translator.trusted)

    def _copy(self, pattern: _Pattern, key: Key, cells: list[str]) -> tuple[str, list[Place]]:
        calls = self._translator.calls
        first, shift = len(calls), len(calls) - pattern.first
        for call in pattern.calls:
            sources = {i: s + shift if type(s) is int else s for i, s in call.sources.items()}
            calls.append(Call(call.name, key, call.kinds, call.given, sources))
        trusted = [
            Place(place.sheet, Area.parse(cells[place.area.top - 1]))
            if _stands_in(place)
            else place
            for place in pattern.trusted
        ]
        return pattern.text.format(*range(first, len(calls)), *cells), trusted


def _is_loose(formula: str) -> bool:
    tokens = list(tokenize(formula))
    return moved(tokens, 1, 1) != tokens or "[" in formula or _STAND_IN in formula


def _stands_in(source: Place | int) -> bool:
    return isinstance(source, Place) and source.area.left == LAST_COLUMN
