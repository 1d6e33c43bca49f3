"""The correction for sway as native formulas: virtual work, the multipliers and the sum."""

from collections.abc import Mapping, Sequence
from typing import Any, Protocol

from xlframe.calcsheet import Cell, Expression, Sheet, figures, linear, total
from xlframe.calcsheet.blocks import equations
from xlframe.calcsheet.conventions import SWAY_EQUATIONS
from xlframe.model.arrays import Floats, largest
from xlframe.reports.frame_context import FrameReport


class Swaying(Protocol):
    """A method's own numbers, as `MomentDistribution` has them."""

    @property
    def load_work(self) -> Floats: ...
    @property
    def moment_work(self) -> Floats: ...
    @property
    def multipliers(self) -> Floats: ...


def correct_for_sway(
    report: FrameReport,
    sheet: Sheet,
    worked: Swaying,
    rotations: Sequence[Mapping[int, Cell]],
    propped: Sequence[Cell],
    swayed: Sequence[Sequence[Cell]],
) -> list[tuple[str, list[Cell]]]:
    """Write and solve the equations. Returns the lines of the superposition, for the caller to
    lay out under the caption that this ends with. The last line is the final moments.

    `rotations` has each sway's ψ of the members that turn; moments have one for each member end.
    """

    def work(rotation: Mapping[int, Cell], moments: Sequence[Cell]) -> Expression:
        return linear(
            (1, (moments[2 * m] + moments[2 * m + 1]) * turn) for m, turn in rotation.items()
        )

    numbers, force = range(1, len(swayed) + 1), report.units.force
    names = [f"Sway {number}" for number in numbers]
    of_constants = figures([largest(worked.load_work), largest(worked.moment_work[:, 0])])
    rows: list[list[Any]] = []
    for name, done, rotation in zip(names, worked.load_work.tolist(), rotations, strict=True):
        terms = [Cell(done + 0.0, style="record"), Cell(work(rotation, propped))]
        rows.append([name, *terms, Cell(total(terms))])
    sheet.heading("Correction for sway")
    sheet.note(f"{SWAY_EQUATIONS} The sways are on their own sheet.")
    sheet.caption("The work of the loads and of the no-sway moments", output=force)
    sheet.table([["Equation", "Loads", "No sway", "Sum"], *rows], of_constants)
    sheet.caption("With that of each sway's moments", output=force)
    multipliers = equations(
        report.book,
        sheet,
        names,
        [f"k{number}" for number in numbers],
        [[work(rotation, moments) for moments in swayed] for rotation in rotations],
        [row[-1] for row in rows],
        (
            figures(largest(worked.moment_work[:, 1:])),
            of_constants,
            figures(largest(worked.multipliers)),
        ),
    )
    lines = [("No sway", [Cell(moment) for moment in propped])]
    for number, k, moments in zip(numbers, multipliers, swayed, strict=True):
        lines.append((f"k{number} × sway {number}", [Cell(k * moment) for moment in moments]))
    final = [Cell(total(column)) for column in zip(*(line for _, line in lines), strict=True)]
    sheet.caption("Superposition: clockwise end moments", output=report.units.moment)
    return [*lines, ("Final moment", final)]
