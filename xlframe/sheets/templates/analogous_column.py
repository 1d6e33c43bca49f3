"""The live tables of analogous columns that the analogy's templates share."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from xlframe.functions.frame import XF_END_MOMENTS
from xlframe.sheets import analogy_wording as wording
from xlframe.sheets.kit import Cell, Name, Sheet, figures, xl
from xlframe.sheets.kit.blocks import live_table
from xlframe.sheets.templates.frame import SPARE, FrameTemplate
from xlframe.tables.analogous_column import PRIMED, TOTAL

Function = Callable[..., Any]


class LiveWorking:
    """A template's working sheet, whose tables are calls on its frame and its load case."""

    def __init__(self, template: FrameTemplate, sheet: Sheet) -> None:
        self.template, self.sheet, self.units = template, sheet, template.units

    def call(self, function: Function, *arguments: Any) -> Name:
        return self.template.call(function, *arguments, self.template.load_case)

    def table(
        self, function: Function, *arguments: Any, spare: int = SPARE, moments: int = 0
    ) -> None:
        """The last `moments` columns share one format, as terms of one sum should."""
        result = self.call(function, *arguments)
        columns = list(zip(*result.value, strict=True))
        formats = [wording.fine(column) for column in columns]
        if moments:
            formats[-moments:] = [wording.fine(v for c in columns[-moments:] for v in c)] * moments
        live_table(self.sheet, result, formats, spare_rows=spare, bold=(TOTAL, PRIMED))

    def sections(self, section: Function, properties: Function, spare: int = SPARE) -> None:
        sheet = self.sheet
        sheet.note(wording.SECTION)
        wording.section_units(sheet, self.units)
        self.table(section, spare=spare)
        sheet.note(wording.AXES)
        self.table(properties, spare=spare // SPARE - 1)

    def loads(self, statics: Function, elastic_load: Function, spare: int = SPARE) -> None:
        sheet = self.sheet
        sheet.caption(
            f"Determinate moments: {wording.INSIDE}", output=wording.force_units(self.units)
        )
        sheet.note(wording.STATICS)
        self.table(statics, spare=spare, moments=2)
        sheet.caption("Elastic load")
        sheet.note(wording.ELASTIC_LOAD)
        wording.load_units(sheet, self.units)
        self.table(elastic_load, spare=spare + 1)

    def printed(self, ref: str, remark: str, printed: Mapping[str, Sequence[float]]) -> None:
        """A paper's clockwise end moments, beside the live ones of the members with those names."""
        sheet, template = self.sheet, self.template
        sheet.heading("Comparison with the paper", ref)
        sheet.note(f"{remark} The printed values are a fixed record of the paper's own example.")
        sheet.caption("Clockwise end moments", output=self.units.moment)
        live = template.call(XF_END_MOMENTS, template.example.method, template.load_case)
        titles = ("Printed", "Here", "Differ")
        rows: list[list[Any]] = [
            ["Member", *(f"{title} {end}" for end in ("start", "end") for title in titles)]
        ]
        for member, pair in printed.items():
            rows.append([member])
            for column, value in enumerate(pair, 2):
                theirs = Cell(value, "General", "record")
                ours = Cell(xl.IFERROR(xl.VLOOKUP(member, live, column, 0), ""))
                rows[-1] += [theirs, ours, Cell(xl.IFERROR(ours - theirs, ""))]
        sheet.table(rows, figures(value for pair in printed.values() for value in pair))
