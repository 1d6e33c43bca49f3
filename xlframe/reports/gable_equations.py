"""A gable frame's factors and iteration equations, as native formulas."""

from collections.abc import Sequence
from typing import Any

from xlframe.calcsheet import Cell, Expression, figures, total
from xlframe.methods.gable_iteration.equations import Factors, factors
from xlframe.methods.gable_iteration.problem import Problem
from xlframe.model.arrays import largest
from xlframe.reports.gable_constants import (
    NativeFixedEnd,
    NativeStiffness,
    constants,
    rafters,
)
from xlframe.tables.gable_iteration import has_hinged_roof

Moments = list[list[Cell | None]]  # M' and M'' at each end and then at a base; None is zero


def _sum(first: Expression, *terms: tuple[Any, Cell | None]) -> Expression:
    """`first`, plus each factor times its moment."""
    return sum((factor * moment for factor, moment in terms if moment), first)


class NativeEquations:
    """The cells of `Equations`, with the same names and the same numbering of member ends."""

    def __init__(self, problem: Problem, stiffness: NativeStiffness, fixed: NativeFixedEnd) -> None:
        self._computed = computed = problem.equations
        self._entries = entries = stiffness.entries
        self.far: list[int] = computed.far.tolist()
        ends = range(len(self.far))
        self.meeting = [ends[max(column - 1, 0) : column + 2] for column in ends[::3]]
        self.places = [(0, 0)]  # the bar at each member end, and which of its ends that is
        for n, (left, right) in enumerate(rafters(problem.gable), 1):
            self.places += [(left, 0), (right, 1), (n, 0)]
        FEM = [Cell(fixed.moments[bar][side]) for bar, side in self.places]
        self._formats = "", fixed.force_format
        self.fixed_end = [FEM, [Cell(force, fixed.force_format) for force in fixed.forces]]
        self.applied = list(map(constants, problem.applied, self._formats))
        self.joint_actions = self.less_applied(self.fixed_end)

        self.measure = [self._measure(0, "S24"), self._measure(1, "S14")]
        self.sums = []
        for name in ("S22", "S11"):
            look = figures(largest(getattr(computed.entries, name)))
            sums = (sum(getattr(entries[end], name) for end in each) for each in self.meeting)
            self.sums.append([Cell(each, look) for each in sums])
        self.hinged = has_hinged_roof(problem)
        self._factor_formats = [figures(max(largest(each), 1e-3), 4) for each in computed.factors]
        self.factors = [self._factors(end) for end in ends]

    def less_applied(self, actions: Sequence[Sequence[Cell]]) -> list[list[Cell]]:
        """ΣMij - Mi and ΣPij - Pi at each joint."""
        return [
            [Cell(total(row[e] for e in at) - loads[i], look) for i, at in enumerate(self.meeting)]
            for row, loads, look in zip(actions, self.applied, self._formats, strict=True)
        ]

    def _measure(self, row: int, name: str) -> list[Cell]:
        values, locked = self._computed.measure[row], self._computed.by_locked[row]
        look = figures(largest(values))
        return [
            Cell(float(values[end]) if locked[end] else getattr(S, name), look)
            for end, S in enumerate(self._entries)
        ]

    def _factors(self, end: int) -> Factors:
        computed, S = self._computed, self._entries[end]
        joint, own = computed.joint[end], [row[end] for row in self.measure]
        far: list[Any] = [own[0], -S.S12]
        if computed.is_roof[end]:
            far = [row[self.far[end]] for row in self.measure]
        elif computed.far_by_locked[1, end]:
            far[1] = float(computed.far_measure[1, end])
        values = factors(S, own, far, [row[joint] for row in self.sums])
        turns, sways = computed.moves[:, joint]
        values = values._replace(R=values.R if turns else 0, D=values.D if sways else 0)
        cells = Factors(*map(Cell, values, self._factor_formats))
        return cells if self.hinged else cells._replace(H=1, J=1)

    def at_rest(self) -> Moments:
        return [[None] * (len(self.far) + 1) for _ in self.measure]

    def visit(self, joint: int, held: Moments) -> None:
        """Eqs 23 and 26."""
        turn, sway = held
        moment: Expression = self.joint_actions[0][joint]
        force: Expression = self.joint_actions[1][joint]
        for ij in self.meeting[joint]:
            f, ji = self.factors[ij], self.far[ij]
            moment = _sum(moment, (f.H, turn[ji]), (f.A, sway[ij]), (f.J, sway[ji]))
            force = _sum(force, (f.B, turn[ij]), (f.C, turn[ji]), (f.E, sway[ji]))
        for ij in self.meeting[joint]:
            turn[ij], sway[ij] = Cell(self.factors[ij].R * moment), Cell(self.factors[ij].D * force)

    def move(self, held: Moments, movements: Sequence[Sequence[Cell]]) -> None:
        """Add the moments of a further rotation and translation of each joint (eqs 15 and 17)."""
        for row, measure, moved in zip(held, self.measure, movements, strict=True):
            for end, joint in enumerate(self._computed.joint.tolist()):
                row[end] = Cell((row[end] or 0) + measure[end] * moved[joint])

    def end_moments(self, held: Moments) -> list[Cell]:
        """Eq. 34."""
        (turn, sway), FEM = held, self.fixed_end[0]
        return [
            Cell(_sum(FEM[ij], (f.A, sway[ij]), (f.F, turn[ij]), (f.J, sway[ji]), (f.H, turn[ji])))
            for ij, (f, ji) in enumerate(zip(self.factors, self.far, strict=True))
        ]

    def end_forces(self, held: Moments) -> list[Cell]:
        """Eq. 33."""
        (turn, sway), FEF = held, self.fixed_end[1]
        forces = (
            _sum(FEF[ij], (f.G, sway[ij]), (f.B, turn[ij]), (f.E, sway[ji]), (f.C, turn[ji]))
            for ij, (f, ji) in enumerate(zip(self.factors, self.far, strict=True))
        )
        return [Cell(force, self._formats[1]) for force in forces]
