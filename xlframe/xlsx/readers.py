"""Which formulas depend on which cells."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from xlframe.xlsx.addresses import Area, Key, Place
from xlframe.xlsx.references import Unsupported, place_of, places_read, resolve
from xlframe.xlsx.syntax import function_name
from xlframe.xlsx.workbook import Workbook

# These, and the range operator, read cells that a formula does not name.
_REACHING = ("INDIRECT", "OFFSET", "SUMIF", "AVERAGEIF")


def unread_arrays(book: Workbook) -> set[Key]:
    """Array formulas of which no formula can read a cell. With few such cells, none is sought."""
    arrays = {sheet.name: sheet.arrays() for sheet in book.sheets()}
    keys, places = book.formula_keys(), set[Place]()
    if sum(area.size for areas in arrays.values() for area in areas) < len(keys):
        return set()
    for key in keys:
        try:
            tokens = resolve(book, book.formula(key), *key)
        except Unsupported:
            return set()
        for token in tokens:
            if token.kind == "area":
                places.add(place_of(token))
            elif token.text == ":" or (
                token.kind == "function" and function_name(token) in _REACHING
            ):
                return set()
    for sheet, area in places:
        arrays[sheet] = [each for each in arrays[sheet] if not each.overlaps(area)]
    return {(sheet, area.corner) for sheet, areas in arrays.items() for area in areas}


class Readers:
    """`reached` has the cells that formulas read without naming them, as INDIRECT does."""

    def __init__(self, book: Workbook, reached: Mapping[Key, Sequence[Place]]) -> None:
        self._book, self._reached = book, reached

    def places(self, key: Key) -> list[Place]:
        named = places_read(self._book, self._book.formula(key), *key)
        return [*named, *self._reached.get(key, ())]

    def dependents(self, cells: Iterable[Key]) -> dict[Key, Key]:
        """Each formula that reads one of the cells, however indirectly, with that cell."""
        waiting, found = [(key, key) for key in cells], dict[Key, Key]()
        readers: dict[Place, list[Key]] = defaultdict(list)
        for key in self._book.formula_keys() if waiting else ():
            for place in self.places(key):
                readers[place].append(key)
        ranges = [place for place in readers if place.area.size > 1]
        while waiting:
            (sheet, first), cause = waiting.pop()
            cell = self._book.sheet(sheet).cells.get(first)
            area = (cell and cell.array) or Area(*first, *first)
            places = [p for p in ranges if p.sheet == sheet and p.area.overlaps(area)]
            for place in (*(Place(sheet, Area(*at, *at)) for at in area.positions()), *places):
                new = [reader for reader in readers.pop(place, ()) if reader not in found]
                found.update(dict.fromkeys(new, cause))
                waiting += [(reader, cause) for reader in new]
            if places:
                ranges = [place for place in ranges if place in readers]
        return found
