"""Answers the calls that translated formulas make, and notes what went wrong in each."""

from typing import Any

from xlframe.model.errors import XlframeError
from xlframe.recalc.bare_package import error_cell
from xlframe.recalc.ranges import in_line_with
from xlframe.recalc.terms import Call, reference
from xlframe.recalc.translation import Translator
from xlframe.recalc.values import (
    ERRORS,
    Cells,
    Context,
    Unvouched,
    as_rows,
    engine_error,
    one_if_alone,
    to_engine,
)
from xlframe.recalc.vouched import FUNCTIONS
from xlframe.recalc.vouched.addresses import place_at
from xlframe.tables.cells import Cell, Range
from xlframe.xlsx.addresses import Place
from xlframe.xlsx.references import Unsupported


class Calls:
    """The engine may make a call before its arguments are final, so only its last outcome is kept.

    `notes` has, by call, why it cannot be trusted, an XF_ function's refusal, or a warning.
    """

    def __init__(self, translator: Translator, context: Context) -> None:
        self.notes: dict[int, Unsupported | XlframeError | str] = {}
        self.places_read: dict[int, Place] = {}
        self._translator, self._context, self._book = translator, context, context.book
        self._constants: dict[Place, Cells] = {}

    def answer(self, number: float, *passed: Any) -> Any:
        call, context = self._translator.calls[int(number)], self._context
        self.notes.pop(int(number), None)
        context.warning = ""
        try:
            arguments = self._arguments(call, passed)
            if call.name not in FUNCTIONS:
                return self._ours(call, arguments)
            result = FUNCTIONS[call.name].call(call.kinds, arguments, context)
        except (Unsupported, XlframeError) as problem:
            # Its traceback would hold this object, and so the workbook, in a cycle.
            self.notes[int(number)] = problem.with_traceback(None)
            return engine_error("#VALUE!")
        if context.warning:
            self.notes[int(number)] = context.warning
        return one_if_alone(result)

    def read(self, number: float, address: Any) -> str:
        """What INDIRECT is to read. It would turn any error into #VALUE!, so one is read too."""
        call = self._translator.calls[int(number)]
        self.notes.pop(int(number), None)
        self.places_read.pop(int(number), None)
        try:
            if isinstance(address, list):
                raise Unvouched("it makes an array of references")
            if type(address) is not str:
                return error_cell(address["kind"] if type(address) is dict else "Value")
            sheet, whole = place_at(address)
            area = in_line_with(whole, call.key[1]) if call.kinds == "v" else whole
            if area is None:
                return error_cell("Value")
            self.places_read[int(number)] = Place(sheet, area)
            return reference(sheet, self._translator.ranges.used_part(area))
        except Unsupported as problem:
            self.notes[int(number)] = problem.with_traceback(None)
            return error_cell("Value")

    def _arguments(self, call: Call, passed: tuple[Any, ...]) -> list[Any]:
        arguments = [one_if_alone(value) if type(value) is list else value for value in passed]
        for value in passed:
            require_spreadsheets_error(value)
        for index in sorted(call.given):
            arguments.insert(index, call.given[index])
        for index, source in call.sources.items():
            place = self.places_read.get(source) if type(source) is int else source
            if index in call.given and isinstance(place, Place):
                arguments[index] = self._typed(place)
            elif place:
                place = place if isinstance(place, Place) else None
                arguments[index] = Cells(as_rows(arguments[index]), place)
        return arguments

    def _typed(self, place: Place) -> Cells:
        if place not in self._constants:
            value, area = (
                self._book.sheet(place.sheet).value,
                self._translator.ranges.used_part(place.area),
            )
            rows = [[to_engine(value((r, c))) for c in area.columns] for r in area.rows]
            self._constants[place] = Cells(rows, place)
        return self._constants[place]

    def _ours(self, call: Call, arguments: list[Any]) -> Any:
        from xlframe.functions.registry import functions

        function = functions()[call.name]
        least = sum(not argument.optional for argument in function.arguments)
        if not least <= len(arguments) <= len(function.arguments):
            names = (f"[{a.name}]" if a.optional else a.name for a in function.arguments)
            raise XlframeError(f"{call.name} takes these arguments: {', '.join(names)}.")
        rows = as_rows(function.call(*map(self._as_a_host_gives, arguments)))
        return one_if_alone([[float(c) if type(c) is int else c for c in row] for row in rows])

    def _as_a_host_gives(self, value: Any) -> Cell:
        """With errors as text, and dates as dates."""
        rows = [
            [ERRORS.get(cell["kind"], "#VALUE!") if type(cell) is dict else cell for cell in row]
            for row in as_rows(value)
        ]
        if isinstance(value, Cells) and value.place:
            area, cells = value.place.area, self._book.sheet(value.place.sheet).cells
            # A whole column is cut to the used rows and one blank, which is of no use here.
            rows = Range(rows if len(rows) == len(area.rows) else rows[:-1], area.top)
            for row, column in area.among(cells) if self._book.date_styles else ():
                cell = cells[row, column]
                is_date = cell.style in self._book.date_styles and type(cell.value) is float
                if (
                    is_date
                    and (row, column) not in self._translator.ranges.calculated[value.place.sheet]
                ):
                    rows[row - area.top][column - area.left] = self._book.as_shown(cell)
        return one_if_alone(rows)


def require_spreadsheets_error(value: Any) -> None:
    """The engine's own failures must not pass for a formula's, which IFERROR would hide."""
    if type(value) is not dict:
        return
    if "dimensions" in value.get("message", ""):
        raise Unsupported("it works on arrays of different sizes")
    if value["kind"] not in (*ERRORS, "Calc", "Circ"):
        raise Unvouched("part of it cannot be calculated by xlframe")
