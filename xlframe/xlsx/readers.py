"""Which formulas depend on which cells."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

from xlframe.xlsx.addresses import Area, Key, Place, Position
from xlframe.xlsx.references import Unsupported, places_read, resolve
from xlframe.xlsx.syntax import function_name
from xlframe.xlsx.workbook import Workbook

# These, and the range operator, read cells that a formula does not name.
_REACHING = ("INDIRECT", "OFFSET", "SUMIF", "AVERAGEIF")
_LARGE = 20  # cells


def read_in_arrays(book: Workbook) -> dict[Key, set[Position]]:
    """For each large array formula, its cells that formulas read; none if that is uncertain."""
    arrays = [Place(s.name, a) for s in book.sheets() for a in s.arrays() if a.size >= _LARGE]
    keys = book.formula_keys()
    # It takes longer to search a formula than to calculate a cell of an array.
    if sum(area.size for _, area in arrays) < len(keys):
        return {}
    named: dict[str, set[Area]] = defaultdict(set)
    try:
        for token in chain.from_iterable(resolve(book, book.formula(key), *key) for key in keys):
            if token.kind == "area":
                named[token.owner].add(Area.parse(token.text))
            elif token.text == ":" or (
                token.kind == "function" and function_name(token) in _REACHING
            ):
                return {}
    except Unsupported:
        return {}
    return {
        (sheet, area.corner): {at for each in named[sheet] for at in area.within(each).positions()}
        for sheet, area in arrays
    }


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
