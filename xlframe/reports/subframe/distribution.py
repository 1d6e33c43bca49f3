"""A sub-frame's distribution tables, their later cycles and their check, as native formulas."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlframe.calcsheet import (
    SCIENTIFIC,
    Book,
    Cell,
    Expression,
    Sheet,
    linear,
    magnitude,
    total,
)
from xlframe.calcsheet.conventions import BALANCING, UPPER_COLUMNS, distribution_formats
from xlframe.calcsheet.page import LANDSCAPE
from xlframe.methods.subframe.direct import beam_shares, eliminate, turning
from xlframe.methods.subframe.schemes import LEFT, LOWER, RIGHT, UPPER, Part, Scheme
from xlframe.reports.distribution import Line, native_distribution
from xlframe.tables import subframe_working as tables

# Each cycle at least halves what is unbalanced, whatever numbers are typed into the report.
LATER_CYCLES = 24


class Moments(NamedTuple):
    """One case's converged moments: each span's two ends, and each support's columns.

    A support has one pair of column moments for each frame that it is in.
    """

    spans: list[tuple[Cell, Cell]]
    columns: list[list[tuple[Cell | None, Cell | None]]]


class Distributor:
    """Writes the factors, then any number of cases. `finish` writes what they all refer to."""

    def __init__(
        self,
        sheet: Sheet,
        cut: Scheme,
        beams: Sequence[Cell],
        columns: Sequence[Sequence[Cell | None]],
        cycles: int,
    ) -> None:
        self.cut, self.cycles = cut, cycles
        self._differences: list[list[Any]] = []
        self._far = cut.joints.far.tolist()
        self._carry_over = cut.joints.carry_over.tolist()
        self._worked: dict[tuple[str, tuple[Any, ...]], tuple[str, Line]] = {}
        self._later: list[tuple[str, list[list[Any]]]] = []
        self._direct: list[list[Any]] = []
        sides = [None, *beams, None]
        self._full: Line = [
            k for s in cut.support.tolist() for k in (sides[s], *columns[s], sides[s + 1])
        ]
        self._factor = self._write_factors(sheet)

    def _write_factors(self, sheet: Sheet) -> Line:
        cut = self.cut
        shares = [Cell(share) for share in cut.share.ravel().tolist()]
        ends = [(part, end) for part in cut.parts for end in tables.ends_of(cut, part)]
        stiffness = {end: Cell(shares[end] * self._full[end], SCIENTIFIC) for _, end in ends}
        factor: Line = [None] * len(shares)
        rows: list[list[Any]] = [list(tables.FACTOR_HEADER)]
        for part, end in ends:
            first = end - end % 4
            summed = Cell(
                total(stiffness.get(each) for each in range(first, first + 4)), SCIENTIFIC
            )
            if cut.joints.factor[end]:
                factor[end] = Cell(stiffness[end] / summed)
            names = [part.name, tables.joint_name(cut, end), tables.member_at(cut, end)]
            rows.append(
                [
                    *names,
                    shares[end],
                    stiffness[end],
                    summed,
                    factor[end] or 0.0,
                    self._carry_over[end],
                ]
            )
        sheet.heading("Distribution factors")
        sheet.caption(
            "Factor = k/Σk. A built-in end and a cantilever take no share", output="k in mm³"
        )
        sheet.table(rows, ["", "", "", "0.00", "", "", "0.000", "0.0"])
        return factor

    def case(
        self, sheet: Sheet, name: str, fixed_end: Sequence[Sequence[Cell]], loads: Sequence[Any]
    ) -> Moments:
        """`loads` tell apart the ways in which each span may be loaded."""
        cut = self.cut
        at_ends: Line = [None] * len(self._far)
        for joint, support in enumerate(cut.support.tolist()):
            at_ends[4 * joint + LEFT] = fixed_end[support - 1][1] if support else None
            at_ends[4 * joint + RIGHT] = fixed_end[support][0] if support < len(fixed_end) else None
        final: Line = []
        lone: list[list[Any]] = []
        for part in cut.parts:
            ends = range(4 * part.joints[0], 4 * part.joints[-1] + 4)
            key = (part.name, tuple(loads[max(part.supports[0] - 1, 0) : part.supports[-1] + 1]))
            if len(part.supports) == 1:
                final += self._one_point(part, at_ends, lone)
                continue
            if key in self._worked:
                sheet.text(f"Frame {part.name} is loaded as in {self._worked[key][0].lower()}.")
            else:
                own = [
                    Cell(moment) if moment and end in ends else None
                    for end, moment in enumerate(at_ends)
                ]
                self._worked[key] = name, self._table(sheet, name, part, own)
            final += self._worked[key][1][ends.start : ends.stop]
        if lone:
            sheet.caption("One-point frames: column moment = -ΣFEM × factor", output="kNm")
            sheet.table(
                [["Joint", "FEM left", "FEM right", "ΣFEM", "Upper", "Lower"], *lone], "0.00"
            )
        spans: Any = [
            (final[4 * j + RIGHT], final[4 * j + 4 + LEFT]) for j in cut.span_joint.tolist()
        ]
        columns = [
            [(final[4 * j + UPPER], final[4 * j + LOWER]) for j in dict.fromkeys(joints)]
            for joints in cut.column_joints.T.tolist()
        ]
        return Moments(spans, columns)

    def _one_point(self, part: Part, at_ends: Line, rows: list[list[Any]]) -> Line:
        first = 4 * part.first_joint
        factors = [self._factor[first + end] for end in (UPPER, LOWER)]
        if not any(factors):
            return [None] * 4
        sides = [at_ends[first + end] and Cell(at_ends[first + end]) for end in (LEFT, RIGHT)]
        unbalanced = Cell(total(sides))
        moments = [factor and Cell(-factor * unbalanced) for factor in factors]
        rows.append([part.name, *sides, unbalanced, *moments])
        return [None, *moments, None]

    def _table(self, sheet: Sheet, name: str, part: Part, fixed_end: Line) -> Line:
        cut, ends = self.cut, tables.ends_of(self.cut, part)
        title = name if len(cut.parts) == 1 or not part.has_columns else f"{name}, {part.name}"
        factor: Line = [
            Cell(each) if each and end in ends else None for end, each in enumerate(self._factor)
        ]
        native = native_distribution(cut.joints, factor, self._carry_over, fixed_end, self.cycles)
        final: Line = [cell if end in ends else None for end, cell in enumerate(native.final)]
        lines = [("Fixed-end moment", fixed_end), *native.lines, ("Total", final)]
        later = self._later_cycles(title, part, factor, native.lines[-1][1])
        if later:
            final = [
                moment and Cell(total([moment, *rest]))
                for moment, *rest in zip(final, *later, strict=True)
            ]
            lines += [
                ("Later carry-overs", later[0]),
                ("Later balances", later[1]),
                ("Converged", final),
            ]
        direct = self._stiffness_solution(title, part, fixed_end)
        apart: Line = [
            ours and theirs and Cell(ours - theirs)
            for ours, theirs in zip(final, direct, strict=True)
        ]
        self._differences.append([title, Cell(magnitude(apart))])
        table = tables.stacked(
            cut, part, factor, lines, [("Stiffness solution", direct), ("Difference", apart)]
        )
        for row in table.rows[table.header : table.header + 2]:
            row[:] = [Cell(heading, style="live header") for heading in row]
        bold = [
            r
            for r, row in enumerate(table.rows)
            if str(row[0]).lower().endswith(("total", "converged"))
        ]
        if not self._worked:
            sheet.note(f"{BALANCING} Later cycles are summed on the Convergence sheet.")
            if table.header:
                sheet.note(UPPER_COLUMNS)
        sheet.caption(f"Moment distribution: {part.name}", output="kNm")
        formats = distribution_formats(table.rows)
        sheet.table(table.rows, formats, headers=0, totals=bold, part_starts=table.joint_starts)
        return final

    def _passed_on(self, end: int, factor: Line, at_joints: dict[int, Cell]) -> list[Expression]:
        """What an end receives when the far joint balances its moment, if it receives anything."""
        far = self._far[end]
        share = factor[far]
        if not (share and self._carry_over[far] and far // 4 in at_joints):
            return []
        return [self._carry_over[far] * share * at_joints[far // 4]]

    def _later_cycles(
        self, title: str, part: Part, factor: Line, balance: Line
    ) -> tuple[Line, ...]:
        """Carry on joint by joint, and total the carry-overs and the balances at each end."""
        pending = {
            end: self._carry_over[far] * moment
            for end, far in enumerate(self._far)
            if self._carry_over[far] and (moment := balance[far])
        }
        if not pending:
            return ()
        joints = [j for j in part.joints if any(factor[4 * j : 4 * j + 4])]
        beams = {j: (4 * j + LEFT, 4 * j + RIGHT) for j in joints}
        cycles = [
            {j: Cell(linear((1, pending[e]) for e in beams[j] if e in pending)) for j in joints}
        ]
        for _ in range(LATER_CYCLES - 1):
            arriving = {
                j: [m for e in beams[j] for m in self._passed_on(e, factor, cycles[-1])]
                for j in joints
            }
            cycles.append({j: Cell(linear((-1, moment) for moment in arriving[j])) for j in joints})
        sums = {j: Cell(total(cycle[j] for cycle in cycles)) for j in joints}
        names = {j: tables.joint_name(self.cut, 4 * j) for j in joints}
        self._later.append(
            (title, [[title, names[j], *(cycle[j] for cycle in cycles), sums[j]] for j in joints])
        )
        carried: Line = [None] * len(factor)
        for end in tables.ends_of(self.cut, part):
            terms = [(1, pending[end])] if end in pending else []
            terms += [(-1, moment) for moment in self._passed_on(end, factor, sums)]
            carried[end] = Cell(linear(terms)) if terms else None
        return carried, [
            share and Cell(-share * sums[end // 4]) for end, share in enumerate(factor)
        ]

    def _stiffness_solution(self, title: str, part: Part, fixed_end: Line) -> Line:
        cut, shares = self.cut, beam_shares(self.cut).tolist()
        ends = tables.ends_of(cut, part)
        k = {end: shares[end] * full for end in ends if shares[end] and (full := self._full[end])}
        joints = [range(4 * j, 4 * j + 4) for j in part.joints]
        turns = turning(cut)[part.joints.start : part.joints.stop]
        diagonal = [Cell(linear((1, k[e]) for e in own if e in k), SCIENTIFIC) for own in joints]
        coupling = [
            Cell(k[own[RIGHT]] / 2, SCIENTIFIC) if self._far[own[RIGHT]] != own[RIGHT] else None
            for own in joints
        ]
        unbalanced = [Cell(total(fixed_end[e] for e in own)) for own in joints]
        solved = eliminate(diagonal, coupling, unbalanced, turns, Cell)
        for own, *values in zip(joints, diagonal, coupling, unbalanced, *solved, strict=True):
            self._direct.append([title, tables.joint_name(cut, own[0]), *values])
        rotation = dict(zip(part.joints, solved.rotation, strict=True))
        direct: Line = [None] * len(fixed_end)
        for end in (end for end in ends if end % 4 != UPPER):
            far = self._far[end]
            turned = [(1.0, rotation[end // 4]), (0.5 * (far != end), rotation[far // 4])]
            terms = [(1, moment)] if (moment := fixed_end[end]) else []
            if end in k:
                terms.append((1, k[end] * linear((c, each) for c, each in turned if each)))
            direct[end] = Cell(linear(terms))
        return direct

    def greatest_difference(self) -> Expression:
        return total((difference for _, difference in self._differences), "MAX")

    def finish(self, book: Book) -> None:
        if self._later:
            sheet = book.sheet("Convergence", "The later cycles of each distribution", LANDSCAPE)
            sheet.gap()
            sheet.note(
                "A joint receives -(carry-over × factor × the moment at the next joint) from "
                "each side. Cycles that show only zeros are there in case the input changes."
            )
            sheet.caption("The unbalanced moment at each joint, cycle by cycle", output="kNm")
            labels = [
                "Table",
                "Joint",
                *(f"Cycle {self.cycles + n}" for n in range(1, LATER_CYCLES + 1)),
                "Sum",
            ]
            columns = [column for _, own in self._later for column in own]
            starts = [c for c in range(1, len(columns)) if columns[c][0] != columns[c - 1][0]]
            rows = list(zip(labels, *columns, strict=True))
            # Left to wrap by itself, a heading would break at the hyphen in a span's name.
            rows[0] = tuple(title.replace(", ", ",\n", 1) for title in rows[0])
            sheet.table(
                rows, "0.0000", headers=2, totals=(-1,), part_starts=[1 + c for c in starts]
            )
        sheet = book.sheet("Check", "Stiffness solution of the same frames")
        sheet.gap()
        sheet.note(
            "With φ = 4Eθ, each end has M = FEM + k·(φ + φ far/2), and each joint ΣM = 0. The "
            "equations "
            "are reduced from the left, and solved from the right."
        )
        sheet.caption("Joint rotations", output="mm³, kNm")
        header = ["Table", "Joint", "Σk", "k/2 to next", "ΣFEM", "Reduced Σk", "Reduced ΣFEM", "φ"]
        sheet.table(
            [header, *self._direct],
            ["", "", SCIENTIFIC, SCIENTIFIC, "0.00", SCIENTIFIC, "0.00", SCIENTIFIC],
        )
        sheet.caption("The greatest difference of each distribution from it", output="kNm")
        sheet.table([["Table", "Difference"], *self._differences], "0.0000")
