"""The live tables of analogous columns that the analogy's templates share."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from xlframe.functions.frame import XF_END_MOMENTS
from xlframe.sheets import analogy_wording as wording
from xlframe.sheets.kit import Cell, Name, Sheet, figures, xl
from xlframe.sheets.kit.blocks import live_table
from xlframe.sheets.templates.frame import SPARE, FrameTemplate
from xlframe.tables.analogous_column import LOAD, PRIMED, TOTAL

Function = Callable[..., Any]

_FOLLOWING_EI = {
    *("EI", "1/EI", "Md/EI", "A", "I", "Ix", "Iy", "Ixy", "I'x", "I'y", *LOAD),
    *("S_start", "S_end", "ψ trial", "trial size", "sway Δ"),
}


def any_size(usual: str, now: object) -> str:
    """A format for a cell that a change from a relative EI to a real one must not round to 0."""
    if not isinstance(now, int | float) or not now:
        return f"{wording.SCIENTIFIC};-{wording.SCIENTIFIC};0"
    if "E" in usual:
        return usual
    least = 10.0 ** (2 - len(usual.partition(".")[2]))  # that it shows to three figures
    if abs(now) < least:
        return any_size(wording.fine(now), now)
    return f"[>={least:g}]{usual};[<=-{least:g}]-{usual};{wording.SCIENTIFIC}"


class LiveWorking:
    """A template's working sheet, whose tables are calls on its frame and its load case."""

    def __init__(self, template: FrameTemplate, sheet: Sheet) -> None:
        self.template, self.sheet, self.units = template, sheet, template.units

    def call(self, function: Function, *arguments: Any) -> Name:
        return self.template.call(function, *arguments, self.template.load_case)

    def table(
        self,
        function: Function,
        *arguments: Any,
        spare: int = SPARE,
        together: int = 0,
        by_EI: bool = False,
    ) -> None:
        """The last `together` columns share one format, as the terms of one sum should.

        With `by_EI`, their size follows the unit of EI, as that of the section's properties does.
        """
        result = self.call(function, *arguments)
        header, *rows = result.value
        columns = list(zip(*rows, strict=True))
        first = len(header) - together
        shared = wording.fine(value for column in columns[first:] for value in column)
        formats = [*map(wording.fine, columns[:first]), *[shared] * together]

        def number_format(row: int, column: int) -> str:
            if header[column] == "hinges":
                return "0"
            if header[column] in _FOLLOWING_EI or (by_EI and column >= first):
                now = rows[row - 1][column] if 0 < row <= len(rows) else 0
                return any_size(formats[column], now)
            return formats[column]

        cells = live_table(self.sheet, result, number_format, spare_rows=spare)
        if "member" in header:
            place = header.index("member")
            self.sheet.emphasis.append(([row[place:] for row in cells], (TOTAL, PRIMED)))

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
        self.table(statics, spare=spare, together=2)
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
