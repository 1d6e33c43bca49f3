"""Gable iteration as native formulas, from the bars' constants to the final end moments."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from xlframe.calcsheet import SCIENTIFIC, Cell, Operand, Sheet, figures, magnitude, total, xl
from xlframe.calcsheet import gable_wording as wording
from xlframe.calcsheet.gable_wording import note
from xlframe.methods.gable_iteration import GableIteration, analyse, elements
from xlframe.methods.gable_iteration.iteration import CONVERGED
from xlframe.methods.stiffness import StiffnessSolver
from xlframe.model.arrays import largest
from xlframe.model.errors import listed
from xlframe.model.frame import Frame, Loading
from xlframe.reports.frame_context import FrameReport, Worked
from xlframe.reports.gable_constants import (
    NativeStiffness,
    constants,
    rafters,
    write_fixed_end,
    write_stiffness,
)
from xlframe.reports.gable_equations import Moments, NativeEquations
from xlframe.tables import gable_iteration as tables
from xlframe.tables.gable_input import SETTINGS, read_plan

ASSUMPTIONS = (
    "Gable iteration: each roof is one member, and the rotation and translation moments at the "
    "eaves and valleys are iterated until those joints are in balance.",
    f"The method is that of {wording.BASIS}",
)

BarMoments = dict[tuple[int, int], Cell]  # by the bar, and its end


def columns(frame: Frame) -> int:
    return wording.columns_for(int(frame.nodes.held[:, 1].sum()) - 1)


def write_working(report: FrameReport, sheet: Sheet, loading: Loading) -> Worked:
    worked = analyse(report.frame, loading, read_plan(*map(report.setting, SETTINGS)))
    report.require_room(len(worked.problem.equations.joint) * (4 * len(worked.steps) + 60))
    if "stiffness" in report.shared:
        sheet.gap()
        sheet.text(f'The stiffness entries are on the sheet "{report.shared["stiffness"].sheet}".')
    else:
        report.shared["stiffness"] = write_stiffness(report, sheet, worked.problem)
    writer = _Writer(report, sheet, worked, report.shared["stiffness"])
    writer.factors()
    history = writer.cycles()
    end_moments = writer.members(writer.results(history[-1]))
    writer.errors(loading, history)
    return Worked(end_moments, "" if worked.converged else f"at cycle {worked.last.cycle}")


class _Writer:
    """Making one writes the fixed-end actions."""

    def __init__(
        self, report: FrameReport, sheet: Sheet, worked: GableIteration, stiffness: NativeStiffness
    ) -> None:
        self.report, self.sheet, self.worked, self.stiffness = report, sheet, worked, stiffness
        self.problem, self.gable, self.units = worked.problem, worked.problem.gable, report.units
        typical = self.problem.moment_scale(worked.last.moments) / self.problem.lever
        self.fixed = write_fixed_end(report, sheet, self.problem, stiffness, figures(typical, 4))
        self.native = NativeEquations(self.problem, stiffness, self.fixed)
        self.reached = "Converged" if worked.converged else f"At cycle {worked.last.cycle} only"

    def _table(self, lines: tables.Lines, totals: Sequence[int]) -> None:
        self.sheet.table(
            [*tables.end_headings(self.gable), *([name, *line] for name, line in lines)],
            self.report.moment_format,
            headers=2,
            totals=totals,
            part_starts=[ends[0] + 1 for ends in self.native.meeting],
        )

    def factors(self) -> None:
        sheet, native = self.sheet, self.native
        sheet.heading("Factors and joint actions", "Eqs 24-32")
        note(sheet, wording.FACTORS)
        if self.problem.equations.by_locked.any():
            note(sheet, wording.HINGES)
        sheet.caption(wording.FACTOR_UNITS, output=f"{self.units.force}, {self.units.length}")
        names = tables.FACTOR_ROWS + tables.HINGE_ROWS * native.hinged
        lines: tables.Lines = [*zip(("S24 for M′", "S14 for M″"), native.measure, strict=True)]
        lines += tables.joint_lines(("ΣS22", "ΣS11"), native.sums)
        lines += [(name, [getattr(each, name) for each in native.factors]) for name in names]
        lines += zip(tables.FIXED_END_ROWS, native.fixed_end, strict=True)
        lines += tables.joint_lines(tables.APPLIED_ROWS, native.applied)
        self._table(lines + tables.joint_lines(tables.JOINT_ROWS, native.joint_actions), (-2, -1))

    def cycles(self) -> list[Moments]:
        sheet, worked, native = self.sheet, self.worked, self.native
        wording.introduce_cycles(sheet)
        joints, names = self.gable.joints, self.report.frame.nodes.names
        note(sheet, f"The order of the joints is {listed(names[joints[n]] for n in worked.order)}.")
        if worked.estimate:
            note(
                sheet,
                f"{tables.estimate_note(worked)} The rotations and translations that it adds are a "
                "fixed record, and need no check: the iteration may go on from any values, and the "
                "balance of the joints below proves its result.",
            )
        sheet.caption("Cycle by cycle", output=self.units.moment)
        held, history = native.at_rest(), []
        lines: tables.Lines = []
        for step in tables.shown_steps(worked):
            if step.correction:
                more = [constants(row, SCIENTIFIC) for row in step.correction.movements]
                lines += tables.joint_lines(("Add rotation", "Add translation"), more)
                native.move(held, more)
            elif step.cycle:
                for joint in worked.order:
                    native.visit(joint, held)
            else:
                held = [[*constants(values), None] for values in step.moments]
            history.append([list(row) for row in held])
            for name, row in zip(tables.MOMENT_NAMES, held, strict=True):
                lines.append((f"{tables.step_name(step)} {name}", row[:-1]))
        self._table(lines, (-2, -1))
        return history

    def results(self, held: Moments) -> BarMoments:
        sheet, native, equations = self.sheet, self.native, self.problem.equations
        wording.introduce_results(sheet)
        if not equations.moves[1].all():
            note(
                sheet,
                "A braced joint has D = 0, and its brace takes ΣPij - Pi. Any settlement of the "
                "brace is already in the fixed-end actions.",
            )
        units = f"{self.units.force}, {self.units.length}"
        sheet.caption("From the last cycle, with rotations in radians", output=units)
        actions = native.end_moments(held), native.end_forces(held)
        left: list[list[Any]] = native.less_applied(actions)
        # A joint that cannot move adds nothing to the formulas, whatever the table shows for it.
        moved: list[list[Cell | None]] = [[], []]
        shown: list[list[Any]] = [["hinge"] * len(left[0]), self.problem.fixed.imposed.tolist()]
        for row, values in enumerate(equations.movements(self.worked.last.moments)):
            look = figures(largest(values), 4)
            for joint, moves in enumerate(equations.moves[row]):
                cell = Cell(held[row][3 * joint] / native.measure[row][3 * joint], look)
                moved[row].append(cell if moves else None)
                shown[row][joint] = cell if moves else Cell(shown[row][joint], look)
                left[row][joint] = left[row][joint] if moves else None
        names = tables.result_names(self.worked)
        lines: tables.Lines = [*zip(names[:2], actions, strict=True)]
        lines += tables.joint_lines([*names[2:], *tables.UNBALANCED_ROWS], [*shown, *left])
        self._table(lines, (2,))
        self._balance(*left)
        return dict(zip(native.places, actions[0], strict=True)) | self._ridges_and_bases(*moved)

    def _balance(self, moments: Sequence[Cell | None], forces: Sequence[Cell | None]) -> None:
        sheet, problem, last = self.sheet, self.problem, self.worked.last
        height = Cell(problem.lever, figures(problem.lever, 4))
        scale = Cell(problem.moment_scale(last.moments), self.report.moment_format)
        force = magnitude(forces, xl.ABS(total(forces)))
        worst = magnitude(moments, force * height)
        share = Cell(worst / scale, "0.0E+00")
        arm = f" {self.units.length}, the tallest column and rise"
        sheet.line("Arm for unbalanced forces", None, None, height, arm, joined=True)
        of = "  of", scale, f" {self.units.moment}"
        sheet.line("Greatest unbalance", None, None, share, *of, joined=True)
        if self.worked.converged:
            passed = f"OK: converged at cycle {last.cycle}. Every joint is in balance."
            failed = "CHECK FAILS: the joints are out of balance."
            sheet.check(xl.IF(share <= CONVERGED, passed, failed))
        else:
            sheet.text(
                f"{tables.status(self.worked)} The results have those that are.", "", "caption"
            )

    def _ridges_and_bases(self, turn: list[Cell | None], sway: list[Cell | None]) -> BarMoments:
        sheet, native, fixed = self.sheet, self.stiffness, self.fixed
        sheet.heading(f"Moments at the bases and the ridges ({wording.SIGNS})")
        note(sheet, "M = FEM + Σ coefficient × movement. A base's coefficients are S14 and S24.")
        note(
            sheet,
            "With s = k2L·f, the left rafter at a ridge has s·mk - m2L for D1 and the opposite for "
            "D3, (1 - s)·cL for D2 and -s·cR for D4. The right rafter takes the rest of Mk.",
        )
        sheet.caption(self.reached, output=self.units.moment)
        computed = self.problem.stiffness
        look = figures(max(map(largest, [*computed.at_ridge, *computed.columns[2:5]])), 4)
        found: BarMoments = {}
        rows: dict[tuple[int, int], list[Any]] = {}

        def superpose(bar: int, joint: int, *coefficients: Operand) -> None:
            FEM, cells = Cell(fixed.moments[bar][1]), [Cell(each, look) for each in coefficients]
            moved = [row[n] for n in range(joint, joint + len(cells) // 2) for row in (sway, turn)]
            terms = (cell * by for cell, by in zip(cells, moved, strict=True) if by)
            found[bar, 1] = Cell(sum(terms, FEM), style="total")
            rows[bar, 1] = [FEM, *cells, *[None] * (4 - len(cells))]

        for n, S in enumerate(native.entries[::3]):
            superpose(n, n, S.S14, S.S24)
        for n, (left, right) in enumerate(rafters(self.gable)):
            bars = native.bars[left], native.bars[right]
            closing, at_i, at_j = elements.ridge_entries(*bars, native.m[left], native.ridges[n])
            superpose(left, n, closing, at_i, -closing, at_j)
            found[right, 0] = Cell(fixed.on_ridge[n] - found[left, 1], style="total")
            rows[right, 0] = [None] * 5
        body = [
            [name, place, *rows[bar, side], found[bar, side]]
            for name, place, bar, side in tables.inner_ends(self.gable)
        ]
        header = ["Member", "At", "FEM", "× D1", "× D2", "× D3", "× D4", "M"]
        sheet.table([header, *body], self.report.moment_format)
        return found

    def members(self, bar_moments: BarMoments) -> list[list[Operand]]:
        """Each member's clockwise end moments. Those that are at no bar's end get a table."""
        sheet, bars, frame = self.sheet, self.problem.bars, self.report.frame
        found = {
            (int(bars.outer[place]), int(bars.outer_side[place])): moment
            for place, moment in bar_moments.items()
        }
        rows = []
        for member, side in np.ndindex(len(frame.members), 2):
            if (member, side) not in found:
                bar = int(bars.bar_of[member])
                free = constants(self.problem.fixed.loads.free[member])[side]
                shares = constants(bars.statics[member, side], "0.0000")
                terms = (c * bar_moments[bar, end] for end, c in enumerate(shares) if c.value)
                found[member, side] = Cell(sum(terms, free), style="total")
                node = frame.nodes.names[frame.members.ends[member, side]]
                rows.append([frame.members.names[member], node, free, *shares, found[member, side]])
        if rows:
            sheet.heading(f"Moments along the bars and in overhangs ({wording.SIGNS})")
            note(
                sheet,
                "By statics: M0 in an overhang or with the bar simply supported, plus a share of "
                "each of the bar's end moments.",
            )
            sheet.caption(self.reached, output=self.units.moment)
            header = ["Member", "At", "M0", "× M1", "× M2", "M"]
            sheet.table([header, *rows], self.report.moment_format)
        return [[-found[member, side] for side in (0, 1)] for member in range(len(frame.members))]

    def errors(self, loading: Loading, history: Sequence[Moments]) -> None:
        sheet, report = self.sheet, self.report
        exact = StiffnessSolver(report.frame).solve(loading)
        sheet.heading("Convergence")
        sheet.caption("A fixed record of the cycles above")
        points = report.book.chart_data(tables.convergence(self.worked, exact)[1:])
        wording.convergence_chart(sheet, points)
        target = constants(tables.exact_moments(self.problem, exact))
        lines: tables.Lines = [(tables.EXACT_ROW, target)]
        for step, held in zip(tables.shown_steps(self.worked), history, strict=True):
            reached = self.native.end_moments(held)
            pairs = zip(target, reached, strict=True)
            error = [Cell(tables.per_cent(e, m), "0.0") if e.value else None for e, m in pairs]
            lines += tables.error_lines(step, reached, error)
        wording.introduce_errors(sheet, self.units.moment)
        self._table(lines, (2,))
