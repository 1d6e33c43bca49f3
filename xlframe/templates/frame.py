"""What every frame's template has: input, sketch, check and results. A method adds its working."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from xlframe.calcsheet import Book, Cell, Name, Sheet, figures, total, xl
from xlframe.calcsheet.blocks import (
    call,
    input_table,
    live_table,
    named_result,
    setting,
    unless_bad_cycles,
)
from xlframe.calcsheet.conventions import (
    BENDING_SIGN,
    FRAME_ASSUMPTIONS,
    UnitLabels,
    extremes_formats,
)
from xlframe.calcsheet.drawings import live_drawing
from xlframe.calcsheet.page import PORTRAIT
from xlframe.functions import frame as functions
from xlframe.methods.catalogue import METHODS
from xlframe.model.frame import Units
from xlframe.tables.cells import Grid
from xlframe.tables.frame_drawing import natural_height
from xlframe.tables.frame_input import LOADS, MEMBERS, NODES, read_frame

SPARE = 3  # rows in each input table
_LEAST_DRAWING = 240  # pixels: a drawing may shrink to this to stay on the first page

_OFFERED = (
    (NODES, ("node", "x", "y", "support")),
    (MEMBERS, ("member", "start", "end", "release")),
    (LOADS, ("case", "member", "node", "type", "direction", "value", "value_end", "at", "to")),
)


class Example(NamedTuple):
    """The frame that a template starts with. `source` says where it comes from."""

    element: str
    source: str
    method: str
    nodes: Grid
    members: Grid
    loads: Grid
    units: Units = Units("kN", "m")
    load_case: str = ""


class FrameTemplate:
    """Making one writes the top of the Input sheet. Then add any `setting`, call `write_input`,
    add the method's `working_sheet`, and call `finish`."""

    def __init__(self, example: Example) -> None:
        self.example = example
        self.frame = read_frame(example.nodes, example.members, example.loads)
        self.book = Book("frame", {"element": example.element})
        self.input = sheet = self.book.sheet("Input", "Frame and loads")
        sheet.heading("Basis")
        sheet.text(example.source)
        for assumption in FRAME_ASSUMPTIONS:
            sheet.text(f"• {assumption}")
        sheet.text("Type in the yellow cells only. All else follows from them.", style="note")
        sheet.gap()
        self.method = self.setting(
            "method", "Method", example.method, "for the results and the report", list(METHODS), 3
        )
        self.load_case = self.setting(
            "load_case", "Load case", example.load_case, "a name, or such as 1.35G + 1.5Q", span=3
        )
        remark = "a label only: keep all the tables in one set of units"
        self.units = UnitLabels(
            self.setting("force_unit", "Unit of force", example.units.force, remark),
            self.setting("length_unit", "Unit of length", example.units.length),
        )
        self.tables: tuple[Name, ...] = ()

    def setting(
        self,
        name: str,
        label: str,
        value: Any,
        remark: str = "",
        choices: Sequence[str] = (),
        span: int = 1,
    ) -> Name:
        return setting(self.book, self.input, name, label, value, remark, choices, span)

    def write_input(self) -> None:
        sheet, example, names = self.input, self.example, []
        given = (example.nodes, example.members, example.loads)
        for (layout, offered), rows in zip(_OFFERED, given, strict=True):
            sheet.heading(layout.table.capitalize())
            header = [name for name in layout.columns if name in offered or name in rows[0]]
            records = [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
            filled: Grid = [header, *([record.get(name) for name in header] for record in records)]
            units = self.units.of_columns()
            names.append(input_table(self.book, sheet, layout, filled, SPARE, units))
        self.tables = tuple(names)
        sheet.heading("Frame to scale")
        self.check(sheet, self.method)
        units_note = UnitLabels.join("Loads are in ", self.units.loads)
        sheet.line(Cell(units_note, style="note"), joined=True)
        self._drawing(sheet, functions.XF_FRAME_SKETCH, self.load_case)

    def call(self, function: Callable[..., Any], *arguments: Any) -> Name:
        """A call on the three tables, and then on these arguments."""
        return call(function, *self.tables, *arguments)

    def check(self, sheet: Sheet, method: Name | str) -> Cell:
        """The first of the model's problems, or that the method agrees with the stiffness one."""
        problems = self.call(functions.XF_CHECK, method, self.load_case)
        message = xl.INDEX(problems, 2, 1)
        if "cycles" in self.book.names:
            message = unless_bad_cycles(Name("cycles", None), message)
        return sheet.check(message, lines=2, joined=True)

    def working_sheet(self, name: str = "Working", columns: int = PORTRAIT) -> Sheet:
        """A sheet for the example's own method, which says so if that method no longer fits."""
        sheet = self.book.sheet(name, METHODS[self.example.method].title, columns)
        sheet.gap()
        self.check(sheet, self.example.method)
        return sheet

    @property
    def moment_format(self) -> str:
        moments = self.call(functions.XF_END_MOMENTS, None, self.load_case).value
        return figures(value for row in moments for value in row)

    def _drawing(self, sheet: Sheet, function: Callable[..., Any], *arguments: Any) -> None:
        height = natural_height(self.frame, sheet.page_height - 160)
        if height > sheet.room_left >= _LEAST_DRAWING:
            height = sheet.room_left
        live_drawing(self.book, sheet, function, (*self.tables, *arguments), height)

    def finish(self) -> Book:
        """Add the Results sheet."""
        sheet, units = self.book.sheet("Results", "Results and check"), self.units
        chosen, moments = (self.method, self.load_case), self.moment_format
        sheet.heading("Bending moments")
        self.book.name("check", self.check(sheet, self.method))
        sheet.caption("Drawn on the tension side", output=units.moment)
        self._drawing(sheet, functions.XF_MOMENT_SKETCH, *chosen)
        both = UnitLabels.join(units.force, ", ", units.moment)
        for heading, caption, unit, function, spare in (
            (
                "End forces",
                "Tension and clockwise end moments are positive. V is the slope of the bending "
                "moment",
                both,
                functions.XF_END_FORCES,
                SPARE,
            ),
            (
                "Extremes",
                f"At x from the start. {BENDING_SIGN}",
                units.extremes,
                functions.XF_MEMBER_EXTREMES,
                SPARE,
            ),
            (
                "Reactions",
                "On the frame: to the right, up and clockwise",
                both,
                functions.XF_REACTIONS,
                SPARE,
            ),
            ("Equilibrium", "Moments are about the first node", both, functions.XF_EQUILIBRIUM, 0),
            (
                "Check by the stiffness method",
                "End moments",
                units.moment,
                functions.XF_COMPARE,
                2 * SPARE,
            ),
        ):
            sheet.heading(heading)
            sheet.caption(caption, output=unit)
            is_extremes = function is functions.XF_MEMBER_EXTREMES
            formats = extremes_formats(self.frame, moments) if is_extremes else moments
            cells = live_table(sheet, self.call(function, *chosen), formats, spare_rows=spare)
            if is_extremes:
                _, most, _, least, *_ = zip(*cells[1:], strict=True)
                greatest = xl.MAX(total(most, "MAX"), -total(least, "MIN"))
                label = "Greatest bending moment"
                named_result(
                    self.book, sheet, "greatest_moment", label, greatest, most[0], units.moment
                )
        return self.book
