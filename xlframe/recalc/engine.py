"""Runs formualizer on a workbook's cells, with arrays of a fixed size."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from typing import Any, NoReturn

import formualizer

from xlframe.model import limits
from xlframe.model.errors import XlframeError
from xlframe.recalc.bare_package import bare_package
from xlframe.recalc.calls import Calls, require_spreadsheets_error
from xlframe.recalc.copies import Copies
from xlframe.recalc.shortcuts import PlainFormulas, may_be_left_over, misleads
from xlframe.recalc.terms import CALL, READ
from xlframe.recalc.translation import Translator
from xlframe.recalc.values import (
    Context,
    Rows,
    Unvouched,
    as_rows,
    element,
    engine_error,
    to_engine,
    to_stored,
)
from xlframe.recalc.vouched.signatures import engine_config, engine_settings
from xlframe.xlsx.addresses import Key, Place, Position, address
from xlframe.xlsx.readers import read_in_arrays
from xlframe.xlsx.references import Unsupported
from xlframe.xlsx.worksheet import Value

_KEEP, _ELEMENT = "XLFRAME.KEEP", "XLFRAME.ELEMENT"
_NOT_CALCULATED = "#N/A"
_LOAD_FAULTS = (OSError, RuntimeError, ValueError, OverflowError)


class Engine:
    """One calculation of a workbook, which it does not change.

    The formulas that are `kept` stand at their stored values, and those `refused` are not tried.
    In a proof every formula that has a stored value hands that on, so each is judged by itself.
    """

    def __init__(
        self,
        context: Context,
        *,
        kept: Collection[Key] = (),
        refused: Mapping[Key, Unsupported] | None = None,
        wanted: Collection[Key] | None = None,
        is_proof: bool = False,
    ) -> None:
        self.values: dict[str, dict[Position, Value]] = {}
        self.arrays: dict[Key, Rows] = {}  # whole results; in a proof, of every formula
        self.doubts = dict(refused or {})  # why a formula's own result is not to be trusted
        self.refusals: dict[Key, tuple[str, ...]] = {}  # the XF_ functions' own messages
        self.warnings: dict[Key, str] = {}
        self.reached: dict[Key, list[Place]] = defaultdict(list)  # by INDIRECT and its like
        self._book = book = context.book
        self.kept, self._is_proof, self._is_new = kept, is_proof, context.is_new
        self._translate, self._plain = Translator(book), PlainFormulas(book)
        self._copies = Copies(book, self._translate)
        self._formulas: dict[str, dict[Position, str]] = {}
        self._anchors: list[Key] = []
        self._hasty: dict[Key, list[Place] | None] = {}
        self._errors: dict[str, dict[Position, Any]] = {}
        self._odd_known: set[Key] = set()
        self._crash: BaseException | None = None
        self._read = {} if is_proof or wanted is not None else read_in_arrays(book)
        for sheet in book.sheets():
            # The engine sets memory aside for the whole rectangle, however empty it is.
            if (used := sheet.used_area()).size > limits.SHEET_AREA:
                book.package.refuse(
                    f"the cells in use reach across {Place(sheet.name, used)}, which is too large "
                    "to calculate. Clear any stray cell far below or to the right of the rest."
                )
            formulas = self._formulas[sheet.name] = {}
            for at, _ in sheet.formulas():
                if (sheet.name, at) not in kept and at not in formulas:
                    formulas.update(self._translated((sheet.name, at), is_careful=False))
        # The engine holds only those of their cells that formulas read.
        self._spread_later = self._read.keys() & self._anchors
        calls = Calls(self._translate, context)
        self._run(calls, None if wanted is None else [(sheet, *at) for sheet, at in wanted])
        self._gather(calls)

    def _run(self, calls: Calls, wanted: list[tuple[str, int, int]] | None) -> None:
        # The collector cannot see the engine's hold on its callbacks, so nothing may keep it.
        engine = self._load()
        callbacks = {CALL: calls.answer, READ: calls.read, _KEEP: self._keep, _ELEMENT: self._part}
        for name, callback in callbacks.items():
            engine.register_function(name, self._guarded(callback))
        engine.set_temporal_egress("serial")
        self._evaluate(engine, wanted)
        while not self._is_new and (misled := self._misled()):
            for key in misled:
                engine.set_formula(key[0], *key[1], f"={self._translated(key, True)[key[1]]}")
            self._evaluate(engine, wanted)

    def _evaluate(self, engine: formualizer.Workbook, wanted: list[Any] | None) -> None:
        try:
            engine.evaluate_all() if wanted is None else engine.evaluate_cells(wanted)
        except (RuntimeError, formualizer.ExcelEvaluationError) as error:
            if self._crash is None:
                self._refuse(error)
        if crash := self._crash:
            self._crash = None
            raise crash
        if engine.last_cycle_telemetry().capped_sccs and not self._is_proof:
            self._book.package.refuse(
                "its circular references do not settle in the iterations that it allows. Allow "
                "more in the spreadsheet's calculation options, or check the input."
            )
        for sheet, formulas in self._formulas.items():
            values = {at: engine.get_value(sheet, *at) for at in formulas}
            self.values[sheet] = {at: to_stored(value) for at, value in values.items()}
            self._errors[sheet] = {at: v for at, v in values.items() if type(v) is dict}

    def _spread(self, key: Key) -> dict[Position, Value]:
        """The values in an array's cells."""
        (sheet, (top, left)), rows = key, self.arrays.get(key)
        cells = self._book.filled_by(key)
        if not rows:
            return dict.fromkeys(cells, self.values[sheet][top, left])
        return {at: to_stored(element(rows, at[0] - top, at[1] - left)) for at in cells}

    def _misled(self) -> list[Key]:
        """The formulas that were translated in haste, and for which that turns out to matter."""
        misled, odd = [], set[Key]()
        for sheet in self._book.sheets():
            name, results = sheet.name, self.values[sheet.name]
            values = {at: cell.value for at, cell in sheet.cells.items()} | results
            odd |= {(name, at) for at, value in values.items() if misleads(value)}
            misled += [(name, at) for at, value in results.items() if may_be_left_over(value)]
        if odd := odd - self._odd_known:
            self._odd_known |= odd
            misled += self._plain.readers(odd, self._hasty)
        return [key for key in dict.fromkeys(misled) if key in self._hasty]

    def _gather(self, calls: Calls) -> None:
        for number, note in sorted(calls.notes.items()):
            key = self._translate.calls[number].key
            if isinstance(note, Unsupported):
                self.doubts.setdefault(key, note)
            elif isinstance(note, XlframeError):
                # The first refusal in a cell is the cause of any others.
                self.refusals.setdefault(key, note.problems)
            else:
                self.warnings[key] = note
        for number, place in calls.places_read.items():
            self.reached[self._translate.calls[number].key].append(place)
        for key in self._spread_later:
            self.values[key[0]].update(self._spread(key))
        firsts = {key: rows[0][0] for key, rows in self.arrays.items()}
        for sheet, errors in self._errors.items():
            cells = self._book.sheet(sheet).cells
            firsts |= {
                (sheet, at): v for at, v in errors.items() if at in cells and cells[at].formula
            }
        for key, value in firsts.items():
            try:
                require_spreadsheets_error(value)
            except Unsupported as reason:
                self.doubts.setdefault(key, reason.with_traceback(None))

    def _refuse(self, error: Exception) -> NoReturn:
        self._book.package.refuse(
            f"its formulas could not be calculated ({str(error)[:200]}). Open it in a spreadsheet "
            "program, mend any errors and save it again."
        )

    def _translated(self, key: Key, is_careful: bool) -> dict[Position, str]:
        """An array's first cell keeps the result. Others that are read fetch their element."""
        at = key[1]
        cell = self._book.sheet(key[0]).cells[at]
        formula = cell.formula or ""
        self._hasty.pop(key, None)
        if key in self.doubts:
            formula = _NOT_CALCULATED
        elif not is_careful and self._book.has_full_precision and formula in self._plain:
            self._hasty[key] = None
        else:
            try:
                if is_careful:
                    formula = self._translate(key, formula, is_careful)
                else:
                    formula, self._hasty[key] = self._copies.translated(key)
            except Unsupported as reason:
                self.doubts[key], formula = reason.with_traceback(None), _NOT_CALCULATED
        is_saved = self._is_proof and cell.value is not None
        if cell.array is None and not is_saved:
            return {at: formula}
        number = len(self._anchors)
        self._anchors.append(key)
        read = () if is_saved else self._read.get(key, self._book.filled_by(key))
        others = {
            (row, column): f"{_ELEMENT}({number},{address(at)},{row - at[0]},{column - at[1]})"
            for row, column in read
        }
        return others | {at: f"{_KEEP}({number},{formula})"}

    def _load(self) -> formualizer.Workbook:
        try:
            return self._loaded()
        except _LOAD_FAULTS:
            self._set_aside_malformed()
        try:
            return self._loaded()
        except _LOAD_FAULTS as error:
            self._refuse(error)

    def _set_aside_malformed(self) -> None:
        for sheet, formulas in self._formulas.items():
            for at, formula in list(formulas.items()):
                try:
                    formualizer.parse(f"={formula}")
                except (formualizer.ParserError, formualizer.TokenizerError):
                    self.doubts[sheet, at] = Unvouched("it cannot be read, or has over 256 terms")
                    formulas.update(self._translated((sheet, at), is_careful=True))

    def _loaded(self) -> formualizer.Workbook:
        given, settings = self._book.settings, engine_settings()
        if given.get("iterate") == "1":
            settings.cycle_policy = "iterate"
            settings.iterate_max_iterations = min(int(given.get("iterateCount", 100)), 32_767)
            settings.iterate_max_change = float(given.get("iterateDelta", 0.001))
        data = bare_package(self._book, self._formulas, emptied=self._spread_later)
        return formualizer.Workbook.from_bytes(data, config=engine_config(settings))

    def _guarded(self, callback: Callable[..., Any]) -> Callable[..., Any]:
        """The engine turns any exception into #VALUE!, which would hide a bug or a Ctrl-C."""

        def guarded(*arguments: Any) -> Any:
            try:
                return callback(*arguments) if self._crash is None else engine_error("#N/A")
            except BaseException as error:
                self._crash = error
                raise

        return guarded

    def _keep(self, number: float, result: Any) -> Any:
        key = self._anchors[int(number)]
        rows = self.arrays[key] = as_rows(result)
        saved = self._book.sheet(key[0]).value(key[1]) if self._is_proof else None
        first = rows[0][0] if saved is None else to_engine(saved)
        return 0.0 if first is None else first

    def _part(self, number: float, first: Any, row: float, column: float) -> Any:
        rows = self.arrays.get(self._anchors[int(number)])
        value = element(rows, int(row), int(column)) if rows else first
        return 0.0 if value is None else value
