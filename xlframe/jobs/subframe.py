"""Solving and reporting on a sub-frame from a file."""

from functools import cached_property

from xlframe.calcsheet import Book
from xlframe.checks.subframe import CONVERTED, check_subframe
from xlframe.checks.verdict import Verdict
from xlframe.codes.patterns import Pattern
from xlframe.files.input import InputFile
from xlframe.jobs.job import (
    Request,
    Result,
    optional_table,
    refuse_table,
    refuse_units,
    required_table,
    setting_cells,
    title_block,
)
from xlframe.methods.subframe.analysis import analyse_patterns
from xlframe.methods.subframe.schemes import scheme
from xlframe.methods.subframe.spans import SpanActions, SpanForces
from xlframe.model.errors import InputError
from xlframe.reports.subframe.inputs import TakeDown
from xlframe.reports.subframe.report import subframe_report
from xlframe.tables import subframe_results
from xlframe.tables.actions import SLAB_FIELDS, read_beams, read_slab
from xlframe.tables.cells import read_cycles
from xlframe.tables.subframe_input import read_factors, read_method, read_patterns, read_subframe

_CYCLES = 4


def patterns_of(file: InputFile, request: Request, count: int) -> str | tuple[Pattern, ...]:
    return read_patterns(";".join(request.cases) or setting_cells(file, "patterns"), count)


def cycles_of(file: InputFile, request: Request) -> int:
    return read_cycles(request.cycles or setting_cells(file, "cycles")) or _CYCLES


def beam_summary(forces: SpanForces) -> str:
    _, *rows = subframe_results.envelope(forces)
    hogging = min(rows, key=lambda row: min(row[1], row[4]))
    sagging, shear = max(rows, key=lambda row: row[2]), max(rows, key=lambda row: max(row[5:]))
    return (
        f"Hogging {min(hogging[1], hogging[4]):z.2f} kNm in {hogging[0]}, sagging "
        f"{sagging[2]:z.2f} kNm "
        f"in {sagging[0]}, shear {max(shear[5:]):.2f} kN in {shear[0]}."
    )


class Job:
    def __init__(self, file: InputFile, request: Request) -> None:
        self.file, self.request = file, request
        refuse_units(request, "a sub-frame")
        spans, supports = (required_table(file, name) for name in ("spans", "supports"))
        subframe = read_subframe(spans, supports, optional_table(file, "loads"))
        if file.is_folder:
            for name in ("panels", "walls"):
                reason = (
                    "a folder's Gk and Qk are taken as typed. Include it in them, and remove it."
                )
                refuse_table(file, name, reason)
        method = (
            read_method(request.method, "--method")
            if request.method
            else read_method(setting_cells(file, "method"))
        )
        self.patterns = patterns_of(file, request, len(subframe.spans))
        self.factors = read_factors(setting_cells(file, "factors"))
        self.analysis = analyse_patterns(
            scheme(subframe, method), SpanActions(subframe), self.patterns, self.factors
        )

    @cached_property
    def verdict(self) -> Verdict:
        return check_subframe(self.analysis)

    def solve(self) -> Result:
        title = f"Envelope (kNm, m, kN), sagging-positive: {self.analysis.scheme.method}"
        note = CONVERTED * self.analysis.actions.subframe.converted
        return Result(title, subframe_results.envelope(self.analysis.governing), note)

    def _take_down(self) -> TakeDown | None:
        """The working behind Gk and Qk, if the file has it and it is sound."""
        file = self.file
        try:
            slab = read_slab(*map(file.value, SLAB_FIELDS))
            return TakeDown(
                slab,
                read_beams(file.table("spans"), file.table("panels"), file.table("walls"), slab),
            )
        except InputError:
            # Gk and Qk were read as numbers, so they were typed and owe nothing to it.
            return None

    def report(self) -> tuple[Book, list[str]]:
        cut, cycles = self.analysis.scheme, cycles_of(self.file, self.request)
        book = subframe_report(
            cut,
            self.patterns,
            self.factors,
            cycles,
            self._take_down(),
            title_block(self.file),
            self.verdict.findings,
        )
        count = len(cut.subframe.spans)
        return book, [
            f"Sub-frame of {count} span{'s' * (count > 1)}, {cut.method} method.",
            beam_summary(self.analysis.governing),
            *self.verdict.lines,
        ]
