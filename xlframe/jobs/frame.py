"""Solving and reporting on a frame from a file."""

from typing import Any

import numpy as np

from xlframe.calcsheet import Book
from xlframe.calcsheet.conventions import UNSTATED_UNITS, UnitLabels
from xlframe.files.input import InputFile
from xlframe.jobs.job import Request, Result, required_table, setting_cells, title_block
from xlframe.methods.catalogue import METHODS, solve
from xlframe.model.errors import InputError
from xlframe.reports.frame import frame_report, solve_cases
from xlframe.tables import frame_results
from xlframe.tables.cells import argument, to_name, word
from xlframe.tables.frame_input import METHOD_WORDS, read_frame, read_load_case


class Job:
    def __init__(self, file: InputFile, request: Request) -> None:
        self.file, self.request = file, request
        nodes, members, loads = (required_table(file, n) for n in ("nodes", "members", "loads"))
        self.tables = nodes, members, loads
        self.frame = read_frame(*self.tables)
        self.file_method = word(setting_cells(file, "method"), "method", METHOD_WORDS, "stiffness")
        self.method = word(request.method, "--method", METHOD_WORDS, self.file_method)
        in_file = read_load_case(setting_cells(file, "load_case"), self.frame)
        self.cases = list(request.cases) or ([in_file] if in_file else [])
        in_cells = (
            argument(setting_cells(file, f"{name}_unit"), f"{name}_unit", to_name, unstated)
            for name, unstated in UNSTATED_UNITS._asdict().items()
        )
        self.units = UnitLabels(*(self.frame.units or in_cells))

    def solve(self) -> Result:
        if len(self.cases) > 1:
            raise InputError("--case: solve takes one case or combination. Use report for several.")
        forces = solve(self.frame, next(iter(self.cases), None), self.method)
        title = f"Clockwise end moments ({self.units.moment}): {forces.loading.name}, {self.method}"
        return Result(title, frame_results.end_moments(forces))

    def _setting(self, name: str) -> Any:
        """A calc sheet's settings are for its own method."""
        if name == "cycles" and self.request.cycles:
            return self.request.cycles
        return setting_cells(self.file, name) if self.method == self.file_method else None

    def report(self) -> tuple[Book, list[str]]:
        frame = self.frame
        solved = solve_cases(frame, self.cases or frame.loads.cases, self.method)
        book = frame_report(
            solved, self.method, self.units, title_block(self.file), self._setting, self.tables
        )
        lines = [
            f"{METHODS[self.method].title}: {len(frame.nodes)} nodes, {len(frame.members)} members."
        ]
        for forces, exact in solved:
            member, side = divmod(int(np.abs(forces.end_moments).argmax()), 2)
            difference = frame_results.relative_difference(forces.end_moments, exact)
            lines += [
                f"{forces.loading.name}: greatest end moment "
                f"{forces.end_moments[member, side]:.5g} "
                f"{self.units.moment}, in {frame.members.names[member]} at "
                f"{frame.nodes.names[frame.members.ends[member, side]]}.",
                frame_results.verdict(self.method, difference),
            ]
        return book, lines
