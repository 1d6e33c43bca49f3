"""Runs formualizer on a workbook's cells, with the XF_ functions and arrays of a fixed size."""

from collections.abc import Callable, Iterable
from functools import cache
from math import isfinite
from typing import Any, NoReturn

import formualizer

from xlframe.model import limits
from xlframe.model.errors import XlframeError
from xlframe.recalc.bare_package import bare_package
from xlframe.recalc.own_functions import ERRORS, OVERRIDES, built_in, element, engine_error
from xlframe.recalc.translation import CALL, OMITTED, Call, Translator
from xlframe.tables.cells import Cell, Range
from xlframe.xlsx.addresses import Area, Place, Position, address
from xlframe.xlsx.references import Unsupported
from xlframe.xlsx.workbook import Workbook
from xlframe.xlsx.worksheet import ErrorValue, Value, Worksheet

Key = tuple[str, Position]

_ARRAY, _ELEMENT = "XLFRAME.ARRAY", "XLFRAME.ELEMENT"
_NOT_CALCULATED = "#N/A"
_LOAD_FAULTS = (OSError, RuntimeError, ValueError, OverflowError)


class Engine:
    """One calculation of a workbook, which it does not change.

    `formulas` has every cell that a formula fills, `unsupported` says why some cannot be
    calculated, `refusals` has the XF_ functions' own messages, and `arrays` each array's result.
    """

    def __init__(self, book: Workbook) -> None:
        self.formulas: dict[str, dict[Position, str]] = {}
        self.unsupported: dict[Key, str] = {}
        self.refusals: dict[Key, tuple[str, ...]] = {}
        self.arrays: dict[Key, list[list[Any]]] = {}
        self._book = book
        self._anchors: list[Key] = []
        self._crash: BaseException | None = None
        self._translate = Translator(book, _is_known)
        for sheet in book.sheets():
            # The engine sets memory aside for the whole rectangle, however empty it is.
            if (used := sheet.used_area()).size > limits.SHEET_AREA:
                book.package.refuse(
                    f"the cells in use reach across {Place(sheet.name, used)}, which is too large "
                    "to calculate. Clear any stray cell far below or to the right of the rest."
                )
            self.formulas[sheet.name] = self._translated(sheet)
        self._engine = self._load()
        callbacks = {CALL: self._call, _ARRAY: self._keep_array, _ELEMENT: self._element}
        for name, callback in {**OVERRIDES, **callbacks}.items():
            self._engine.register_function(
                name, self._guarded(callback), allow_override_builtin=True
            )
        self._engine.set_temporal_egress("serial")

    def evaluate(self, wanted: Iterable[Key] | None = None) -> None:
        """Calculate every formula, or only some and those that they depend on."""
        try:
            if wanted is None:
                self._engine.evaluate_all()
            else:
                self._engine.evaluate_cells([(sheet, *at) for sheet, at in wanted])
        except (RuntimeError, formualizer.ExcelEvaluationError) as error:
            if self._crash is None:
                self._refuse(error)
        if self._crash is not None:
            raise self._crash
        if self._engine.last_cycle_telemetry().capped_sccs:
            self._book.package.refuse(
                "its circular references do not settle in the iterations that it allows. Allow "
                "more in the spreadsheet's calculation options, or check the input."
            )

    def result(self, sheet: str, at: Position) -> Value:
        value = self._engine.get_value(sheet, *at)
        if type(value) is float:
            return value if isfinite(value) else ErrorValue("#NUM!")
        if isinstance(value, dict):
            return ErrorValue(ERRORS.get(value["kind"], value["kind"]))
        return value if isinstance(value, str | bool) else float(value or 0)

    def _refuse(self, error: Exception) -> NoReturn:
        self._book.package.refuse(
            f"its formulas could not be calculated ({str(error)[:200]}). Open it in a spreadsheet "
            "program, mend any errors and save it again."
        )

    def _translated(self, sheet: Worksheet) -> dict[Position, str]:
        formulas: dict[Position, str] = {}
        for at, cell in sheet.cells.items():
            if cell.formula is None:
                continue
            try:
                formula = self._translate(cell.formula, sheet.name, at, cell.array)
            except Unsupported as reason:
                self.unsupported[sheet.name, at] = str(reason)
                formula = _NOT_CALCULATED
            if cell.array is None:
                formulas.setdefault(at, formula)
            else:
                formulas.update(self._array_formulas(formula, sheet.name, at, cell.array))
        return formulas

    def _array_formulas(
        self, formula: str, sheet: str, at: Position, area: Area
    ) -> dict[Position, str]:
        """The first cell keeps the whole result, and the others each fetch their element."""
        number, first = len(self._anchors), address(at)
        self._anchors.append((sheet, at))
        formulas = {
            (row, column): f"{_ELEMENT}({number},{first},{row - at[0]},{column - at[1]})"
            for row, column in area.positions()
        }
        return formulas | {at: f"{_ARRAY}({number},{formula})"}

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
        for sheet, formulas in self.formulas.items():
            for at, formula in formulas.items():
                try:
                    formualizer.parse(f"={formula}")
                except (formualizer.ParserError, formualizer.TokenizerError):
                    self.unsupported[sheet, at] = "it cannot be read, or has over 256 terms"
                    formulas[at] = _NOT_CALCULATED

    def _loaded(self) -> formualizer.Workbook:
        given = self._book.settings
        settings = formualizer.EvaluationConfig()
        settings.enable_parallel = False
        settings.cycle_detection = "runtime"
        if given.get("iterate") == "1":
            settings.cycle_policy = "iterate"
            settings.iterate_max_iterations = min(int(given.get("iterateCount", 100)), 32_767)
            settings.iterate_max_change = float(given.get("iterateDelta", 0.001))
        config = formualizer.WorkbookConfig(
            mode=formualizer.WorkbookMode.Ephemeral, eval_config=settings, enable_changelog=False
        )
        return formualizer.Workbook.from_bytes(
            bare_package(self._book, self.formulas), config=config
        )

    def _guarded(self, callback: Callable[..., Any]) -> Callable[..., Any]:
        """The engine turns any exception into #VALUE!, which would hide a bug or a Ctrl-C."""

        def guarded(*arguments: Any) -> Any:
            try:
                return callback(*arguments) if self._crash is None else engine_error("#N/A")
            except BaseException as error:
                self._crash = error
                raise

        return guarded

    def _keep_array(self, number: float, result: Any) -> Any:
        rows = result if isinstance(result, list) else [[result]]
        self.arrays[self._anchors[int(number)]] = rows
        return rows[0][0] if rows and rows[0] else engine_error("#CALC!")

    def _element(self, number: float, first: Any, row: float, column: float) -> Any:
        rows = self.arrays.get(self._anchors[int(number)])
        return element(rows, int(row), int(column)) if rows else first

    def _call(self, number: float, *arguments: Any) -> Any:
        from xlframe.functions.registry import functions

        call = self._translate.calls[int(number)]
        function = functions()[call.name]
        cells = [self._argument(call, index, value) for index, value in enumerate(arguments)]
        least = sum(not argument.optional for argument in function.arguments)
        try:
            if not least <= len(cells) <= len(function.arguments):
                names = (f"[{a.name}]" if a.optional else a.name for a in function.arguments)
                raise XlframeError(f"{call.name} takes these arguments: {', '.join(names)}.")
            return function.call(*cells)
        except XlframeError as error:
            # The first refusal in a cell is the cause of any others.
            self.refusals.setdefault((call.sheet, call.at), error.problems)
            return engine_error("#VALUE!")

    def _argument(self, call: Call, index: int, value: Any) -> Cell:
        """An argument as a host gives it: with errors as text, and dates as dates."""
        if value == OMITTED:
            return None
        rows = [
            [ERRORS.get(cell["kind"], "#VALUE!") if type(cell) is dict else cell for cell in row]
            for row in (value if isinstance(value, list) else [[value]])
        ]
        if place := call.ranges.get(index):
            area, cells = place.area, self._book.sheet(place.sheet).cells
            rows = Range(rows, area.top)
            for row, column in area.among(cells) if self._book.date_styles else ():
                cell = cells[row, column]
                is_date = cell.style in self._book.date_styles and type(cell.value) is float
                if is_date and (row, column) not in self.formulas[place.sheet]:
                    rows[row - area.top][column - area.left] = self._book.as_shown(cell)
        return rows if isinstance(value, list) else rows[0][0]


@cache
def _is_known(function: str) -> bool:
    if function.startswith("XF_"):
        from xlframe.functions.registry import functions

        return function in functions()
    if "!" in function:
        return False
    if function in OVERRIDES or function in ("LET", "LAMBDA"):
        return True
    # The engine lists no functions, but answers #NAME? for one that it lacks.
    try:
        answer = built_in(function)
    except (RuntimeError, formualizer.ExcelEvaluationError):
        return False
    return not (isinstance(answer, dict) and answer["kind"] in ("Name", "NImpl"))
