"""Solving and reporting on a frame from a file."""

from functools import cached_property
from typing import Any

import numpy as np

from xlframe.calcsheet import Book
from xlframe.calcsheet.conventions import UNSTATED_UNITS, UnitLabels
from xlframe.checks.frame import check_frame, with_units
from xlframe.checks.verdict import Verdict
from xlframe.files.input import InputFile
from xlframe.jobs.job import (
    Request,
    Result,
    optional_table,
    required_table,
    setting_cells,
    title_block,
)
from xlframe.methods.catalogue import METHODS, Solved, solve_cases
from xlframe.model.errors import InputError
from xlframe.model.units import STANDARD, Units
from xlframe.reports.frame import frame_report
from xlframe.tables import frame_results
from xlframe.tables.cells import argument, to_name, word
from xlframe.tables.frame_input import METHOD_WORDS, read_frame, read_load_case
from xlframe.tables.frame_units import read_units
from xlframe.tables.office_sections import with_sections


class Job:
    def __init__(self, file: InputFile, request: Request) -> None:
        self.file, self.request = file, request
        nodes, members, loads = (required_table(file, n) for n in ("nodes", "members", "loads"))
        if (sections := optional_table(file, "sections")) is not None:
            members = with_sections(members, sections)
        self.tables = nodes, members, loads
        labels = [
            argument(setting_cells(file, f"{name}_unit"), f"{name}_unit", to_name, unstated)
            for name, unstated in UNSTATED_UNITS._asdict().items()
        ]
        wanted = read_units(request.units, "--units")
        self.frame = read_frame(*self.tables, wanted, _named_units(labels) if wanted else None)
        if self.frame.units and not self.frame.typed.units and not wanted:
            _require_standard(labels)
        self.units = UnitLabels(*(self.frame.units or labels))
        self.file_method = word(setting_cells(file, "method"), "method", METHOD_WORDS, "stiffness")
        self.method = word(request.method, "--method", METHOD_WORDS, self.file_method)
        in_file = read_load_case(setting_cells(file, "load_case"), self.frame)
        self.cases = list(request.cases) or ([in_file] if in_file else [])

    @cached_property
    def _solved(self) -> list[Solved]:
        return solve_cases(self.frame, self.cases or self.frame.loads.cases, self.method)

    @cached_property
    def verdict(self) -> Verdict:
        verdict = check_frame(self._solved, self.method)
        return with_units(verdict, self.frame, asked=bool(self.request.units))

    def solve(self) -> Result:
        if len(self.cases) > 1:
            raise InputError("--case: solve takes one case or combination. Use report for several.")
        name = self.frame.loading(next(iter(self.cases), None)).name
        title = f"Clockwise end moments ({self.units.moment}): {name}, {self.method}"
        note = f"Results are in {self.frame.units}." if self.frame.is_converted else ""
        return Result(title, frame_results.end_moments(self._solved[0][0]), note)

    def _setting(self, name: str) -> Any:
        """A calc sheet's settings are for its own method."""
        if name == "cycles" and self.request.cycles:
            return self.request.cycles
        return setting_cells(self.file, name) if self.method == self.file_method else None

    def report(self) -> tuple[Book, list[str]]:
        frame, verdict = self.frame, self.verdict
        book = frame_report(
            self._solved,
            self.method,
            self.units,
            title_block(self.file),
            self._setting,
            self.tables,
            verdict.findings,
        )
        lines = [
            f"{METHODS[self.method].title}: {len(frame.nodes)} nodes, {len(frame.members)} members."
        ]
        for forces, _ in self._solved:
            member, side = divmod(int(np.abs(forces.end_moments).argmax()), 2)
            lines.append(
                f"{forces.loading.name}: greatest end moment "
                f"{forces.end_moments[member, side]:.5g} "
                f"{self.units.moment}, in {frame.members.names[member]} at "
                f"{frame.nodes.names[frame.members.ends[member, side]]}."
            )
        return book, [*lines, *verdict.lines]


def _named_units(labels: list[str]) -> Units | None:
    """A calc sheet's labels may be any words."""
    try:
        return read_units(labels)
    except InputError:
        return None


def _require_standard(labels: list[str]) -> None:
    if (named := _named_units(labels)) not in (None, STANDARD):
        raise InputError(
            f"length_unit: the sheet is in {named}, but a frame that names a section is in kN and "
            'm unless its headings say otherwise. State the units there, as in "x (ft)".'
        )
