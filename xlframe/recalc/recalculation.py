"""Recalculates a workbook in place, and says which cells have no sound value and why."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import islice

from xlframe.model.errors import MOST_PROBLEMS, InputError, quoted
from xlframe.recalc.engine import Engine, Key
from xlframe.recalc.own_functions import ERRORS
from xlframe.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, Place, Position, cell_name
from xlframe.xlsx.references import places_read
from xlframe.xlsx.tokens import tokenize
from xlframe.xlsx.workbook import Workbook
from xlframe.xlsx.worksheet import ErrorValue, Worksheet

_NO_VALUE = ErrorValue("#N/A")
# A dynamic array may take its size from another's, so sizes can need several passes to settle.
_MOST_PASSES = 10
_BY_HAND = "Rewrite it, or open the workbook in a spreadsheet program to calculate it."
_ENGINE_ERRORS = {
    "Circ": "it is part of a circular reference. Break the circle, or turn on iteration.",
    "Calc": "the formula gives #CALC!. Check the cells that it reads.",
}


class RecalculationError(InputError):
    """Some formulas have no value. Each problem names a cell."""


def recalculate(book: Workbook, wanted: Collection[Key] | None = None) -> list[str]:
    """Store the result of every formula, or of those wanted. Returns the problems, causes first.

    A cell that cannot be calculated, or that depends on one, is given an error value.
    """
    engine, blocked = _settled(book, wanted)
    failures = _Failures(book, engine)
    for key, reason in engine.unsupported.items():
        failures.uncalculated[key] = f"it cannot be recalculated, because {reason}. {_BY_HAND}"
    failures.uncalculated.update(blocked)
    doubtful = failures.dependents()
    every = ((sheet, at) for sheet, formulas in engine.formulas.items() for at in formulas)
    for key in every if wanted is None else wanted:
        sheet, at = key
        value = _NO_VALUE if key in doubtful else engine.result(sheet, at)
        if type(value) is ErrorValue:
            failures.errors[sheet][at] = value
            value = value if value in ERRORS.values() else _NO_VALUE
        book.sheet(sheet).set_value(at, value, is_result=True)
    if wanted is not None:
        return failures.behind(wanted)
    return failures.problems()


def _settled(book: Workbook, wanted: Collection[Key] | None) -> tuple[Engine, dict[Key, str]]:
    """A calculation in which each dynamic array has its result's size, and those that cannot."""
    for _ in range(_MOST_PASSES):
        engine = Engine(book)
        engine.evaluate(wanted)
        resized, blocked = {}, {}
        for (name, at), rows in engine.arrays.items():
            sheet = book.sheet(name)
            area = Area(*at, at[0] + max(len(rows), 1) - 1, at[1] + len((rows or [[0]])[0]) - 1)
            if not sheet.cells[at].is_dynamic or area == sheet.cells[at].array:
                continue
            if _has_room(sheet, area):
                book.count_cells(area.size)
                sheet.resize_array(area)
                resized[name, at] = "the size of its result does not settle. Check its formula."
            else:
                blocked[name, at] = f"its result needs {area}, which is not empty. Clear room."
        if not resized:
            break
    return engine, blocked | resized


def _has_room(sheet: Worksheet, area: Area) -> bool:
    own = sheet.cells[area.corner].array
    others = [each for each in (*sheet.arrays(), *sheet.merged) if each != own]
    return (
        area.bottom <= LAST_ROW
        and area.right <= LAST_COLUMN
        and not any(area.overlaps(other) for other in others)
        and all(sheet.is_empty(at) or (own and own.holds(at)) for at in area.among(sheet.cells))
    )


class _Failures:
    """Traces errors to their causes, so that one bad input is not reported for every cell."""

    def __init__(self, book: Workbook, engine: Engine) -> None:
        self._book, self._engine = book, engine
        self.uncalculated: dict[Key, str] = {}
        self._causes: dict[Key, Key] = {}
        self.errors: dict[str, dict[Position, str]] = defaultdict(dict)

    def _formula_cells(self) -> Iterator[tuple[Key, Iterable[Position]]]:
        for sheet in self._book.sheets():
            for at, cell in sheet.cells.items():
                if cell.formula is not None:
                    yield (sheet.name, at), cell.array.positions() if cell.array else [at]

    def _formula(self, key: Key) -> str:
        return self._book.sheet(key[0]).cells[key[1]].formula or ""

    def _reads(self, key: Key) -> list[Place]:
        return places_read(self._book, self._formula(key), *key)

    def dependents(self) -> dict[Key, Key]:
        """Each cell that depends on an uncalculated one, even through IFERROR, with that cause."""
        if not self.uncalculated:
            return {}
        filled = dict(self._formula_cells())
        readers: dict[Place, list[Key]] = defaultdict(list)
        for key in filled:
            for place in self._reads(key):
                readers[place].append(key)
        ranges = [place for place in readers if place.area.size > 1]
        waiting = [(key, key) for key in self.uncalculated]
        while waiting:
            key, cause = waiting.pop()
            for at in filled.pop(key, ()):
                self._causes[key[0], at] = cause
                places = [p for p in ranges if p.sheet == key[0] and p.area.holds(at)]
                for place in (Place(key[0], Area(*at, *at)), *places):
                    waiting += [(reader, cause) for reader in readers.pop(place, ())]
                if places:
                    ranges = [place for place in ranges if place in readers]
        return self._causes

    def behind(self, wanted: Iterable[Key]) -> list[str]:
        """Why some cells have no value, where there is more to say than their errors do."""
        failed = [key for key in wanted if key[1] in self.errors[key[0]]]
        causes = [self._causes[key] for key in failed if key in self._causes]
        # Only what those cells depend on has been calculated, so any refusal is behind them.
        refused = self._engine.refusals if failed else ()
        return self._messages(dict.fromkeys([*causes, *refused]))

    def problems(self) -> list[str]:
        if not self.errors and not self._engine.arrays:
            return []
        failed = [key for key, cells in self._formula_cells() if self._has_failed(key, cells)]
        causes = list(islice(filter(self._is_cause, failed), 20 * MOST_PROBLEMS)) or failed[:1]
        problems = self._messages(causes)
        if len(failed) > len(causes):
            named = set(causes)
            others = [key for key in failed if key not in named]
            names = ", ".join(cell_name(*key) for key in others[:5])
            more = f" and {len(others) - 5:,} more" if len(others) > 5 else ""
            problems.append(f"{names}{more}: no value, because of the above.")
        return problems

    def _has_failed(self, key: Key, cells: Iterable[Position]) -> bool:
        if key in self.uncalculated or self._cut_short(key):
            return True
        errors = self.errors[key[0]]
        found = [at for at in cells if at in errors]
        if rows := self._engine.arrays.get(key):
            # A range larger than its result is padded with #N/A, as in a spreadsheet.
            top, left = key[1]
            found = [at for at in found if at[0] - top < len(rows) and at[1] - left < len(rows[0])]
        if not found:
            return False
        # NA() is how a chart is given a gap.
        is_gap = "NA()" in self._formula(key).upper() and all(errors[at] == "#N/A" for at in found)
        return not is_gap or key in self._causes

    def _cut_short(self, key: Key) -> str | None:
        """A table of results that loses its last rows would pass for the whole."""
        rows, area = self._engine.arrays.get(key), self._book.sheet(key[0]).cells[key[1]].array
        if not rows or not area or not 1 < len(area.rows) < len(rows):
            return None
        if "XF_" not in tokenize(self._formula(key))[0].text.upper():
            return None
        return (
            f"its result has {len(rows)} rows, but {area} has {len(area.rows)}. Enlarge the array."
        )

    def _is_cause(self, key: Key) -> bool:
        if key in self.uncalculated or self.errors[key[0]].get(key[1]) == "Circ":
            return True
        return not any(
            any(place.area.among(self.errors[place.sheet])) for place in self._reads(key)
        )

    def _messages(self, keys: Iterable[Key]) -> list[str]:
        """One message for each problem, which names the first cells that have it."""
        cells: dict[str, list[str]] = defaultdict(list)
        for key in keys:
            for problem in self._explain(key):
                cells[problem].append(cell_name(*key))
        return [
            f"{', '.join(names[:3])}{f' and {len(names) - 3} more' * (len(names) > 3)}: {problem}"
            for problem, names in islice(cells.items(), MOST_PROBLEMS)
        ]

    def _explain(self, key: Key) -> tuple[str, ...]:
        if problem := self.uncalculated.get(key) or self._cut_short(key):
            return (problem,)
        if key in self._engine.refusals:
            return self._engine.refusals[key]
        errors, cell = self.errors[key[0]], self._book.sheet(key[0]).cells[key[1]]
        error = errors[next(cell.array.among(errors)) if cell.array else key[1]]
        if error in ERRORS.values():
            formula = quoted(f"={cell.formula}")
            return (f"the formula {formula} gives {error}. Check the cells that it reads.",)
        return (_ENGINE_ERRORS.get(error, f"it cannot be recalculated. {_BY_HAND}"),)
