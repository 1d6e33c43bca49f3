"""A gable frame's stiffness entries and fixed-end actions, as native formulas."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlframe.calcsheet import SCIENTIFIC, Cell, Sheet, figures
from xlframe.calcsheet import gable_wording as wording
from xlframe.calcsheet.gable_wording import note
from xlframe.methods.gable_iteration import elements
from xlframe.methods.gable_iteration.elements import BarStiffness, Entries, Ridge
from xlframe.methods.gable_iteration.problem import Problem
from xlframe.methods.gable_iteration.shape import Gable
from xlframe.model.arrays import Floats, largest
from xlframe.reports.frame_context import FrameReport
from xlframe.tables import gable_iteration as tables


class NativeStiffness(NamedTuple):
    """The cells of what does not depend on the loads, and so is written once."""

    sheet: str
    chords: list[list[Cell]]
    bars: list[BarStiffness]
    m: list[list[Cell]]
    ridges: list[Ridge]
    entries: list[Entries]  # seen from each member end in turn


class NativeFixedEnd(NamedTuple):
    moments: list[list[Cell]]  # at both ends of each bar
    forces: list[Any]  # at each member end
    on_ridge: list[Cell]  # the moment that is applied there
    force_format: str


def constants(values: Floats, number_format: str = "") -> list[Cell]:
    return [Cell(value, number_format) for value in (values + 0.0).tolist()]


def rafters(gable: Gable) -> list[tuple[int, int]]:
    return [(gable.left.start + n, gable.right.start + n) for n in range(gable.spans)]


def _left_to_right(gable: Gable) -> list[int]:
    return [0, *(bar for n, pair in enumerate(rafters(gable), 1) for bar in (*pair, n))]


def _bar_name(gable: Gable, bar: int) -> str:
    nodes = gable.bars[bar].nodes
    return tables.pair_name(gable, nodes[0], nodes[-1])


def _roof_names(gable: Gable) -> list[str]:
    return tables.end_headings(gable)[1][2::3]


def write_stiffness(report: FrameReport, sheet: Sheet, problem: Problem) -> NativeStiffness:
    gable = problem.gable
    sheet.heading(f"Columns and rafters ({wording.SIGNS})")
    chords, bars, m = _bars(report, sheet, problem)
    sheet.heading("Stiffness entries", "Eqs 1, 2")
    note(sheet, wording.FREEDOMS)
    note(sheet, "A column: S11 = -(m1 + m2)·ψ, S12 = m1, S14 = m2, S22 = k1, S24 = c, S44 = k2.")
    note(
        sheet,
        "A roof of rafters L and R has f = 1/(k2L + k1R) and mk = m2L + m1R at its ridge. Then "
        "S11 = -Σ(m1 + m2)·ψ - mk²·f, S12 = cL·mk·f - m1L, S14 = cR·mk·f - m2R, S22 = k1L - cL²·f, "
        "S24 = -cL·cR·f and S44 = k2R - cR²·f.",
    )
    units = f"{report.units.force}, {report.units.length}"
    sheet.caption("Ridges", output=units)
    ridges: list[Ridge] = []
    members = [elements.column_entries(bars[0], m[0])]
    ridge_formats = [figures(largest(each), 4) for each in problem.stiffness.ridge]
    for n, (left, right) in enumerate(rafters(gable)):
        turns = problem.stiffness.ridge.flexibility[n] > 0
        values = 1 / (bars[left].end + bars[right].start) if turns else 0, m[left][1] + m[right][0]
        ridges.append(Ridge(*map(Cell, values, ridge_formats)))
        members.append(elements.roof_entries(bars[left], bars[right], m[left], m[right], ridges[n]))
        members.append(elements.column_entries(bars[n + 1], m[n + 1]))
    sheet.table(
        [
            ["Roof", "f", "mk"],
            *([name, *ridge] for name, ridge in zip(_roof_names(gable), ridges, strict=True)),
        ]
    )
    sheet.caption("Columns and roofs", output=units)
    header, *computed = tables.stiffness(problem)
    rows, entries = [], []
    for index, (member, (name, *_)) in enumerate(zip(members, computed, strict=True)):
        S = Entries(*map(Cell, member))
        rows.append([name, *tables.upper_triangle(S)])
        entries += [S, S.from_j()] if index % 2 else [S]
    sheet.table([header, *rows], [figures(column, 4) for column in zip(*computed, strict=True)])
    return NativeStiffness(sheet.name, chords, bars, m, ridges, entries)


def _bars(
    report: FrameReport, sheet: Sheet, problem: Problem
) -> tuple[list[list[Cell]], list[BarStiffness], list[list[Cell]]]:
    gable, given, members = problem.gable, problem.bars, report.frame.members
    note(
        sheet,
        "Each runs from end 1 to end 2, by Δx and Δy. k1, c and k2 are 4EI/L, 2EI/L and 4EI/L; or "
        "3EI/L at the end away from a pin. A bar that is haunched or of several members has no one "
        "EI, and they come from integrating its flexibility. ψ is the chord's rotation for a unit "
        "sway of a column's head or a unit spread of a roof, and gives m1 = -(k1 + c)·ψ and "
        "m2 = -(c + k2)·ψ.",
    )
    sheet.caption(
        "Slope-deflection constants", output=f"{report.units.force}, {report.units.length}"
    )
    of_length, of_k = figures(largest(given.chord)), figures(largest(given.locked))
    turns = [each.psi for each in problem.stiffness[:3]]
    of_psi = figures(max(map(largest, turns)), 4)
    of_m = figures(
        max(map(largest, [*problem.stiffness.roofs[1:3], problem.stiffness.columns.S12])), 4
    )
    chords = [constants(chord, of_length) for chord in given.chord]
    psi = [1 / chord[1] for chord in chords[gable.columns]]
    pairs = [
        elements.rafter_rotations(chords[left], chords[right]) for left, right in rafters(gable)
    ]
    psi += [pair[side] for side in (0, 1) for pair in pairs]
    rows, bars, m = [], [], []
    for index, bar in enumerate(gable.bars):
        dx, dy = chords[index]
        length, EI = Cell((dx**2 + dy**2) ** 0.5, of_length), None
        k: Sequence[Any] = (given.stiffness[index].ravel()[[0, 1, 3]] + 0.0).tolist()
        if len(bar.members) == 1 and bar.members[0] not in members.profiles:
            EI = Cell(float(members.EI[bar.members[0]]), "General")
            unit = EI.value / float(members.length[bar.members[0]])
            k = [round(each / unit) * EI / length if each else 0.0 for each in k]
        start, carried, end = (Cell(each, of_k) for each in k)
        bars.append(BarStiffness(start, carried, end, Cell(psi[index], of_psi)))
        m.append([Cell(each, of_m) for each in elements.sway_moments(bars[-1])])
        rows.append([_bar_name(gable, index), dx, dy, length, EI, *bars[-1], *m[-1]])
    header = ["Bar", "Δx", "Δy", "L", "EI", "k1", "c", "k2", "ψ", "m1", "m2"]
    sheet.table([header, *(rows[bar] for bar in _left_to_right(gable))])
    return chords, bars, m


def write_fixed_end(
    report: FrameReport, sheet: Sheet, problem: Problem, native: NativeStiffness, of_force: str
) -> NativeFixedEnd:
    gable, fixed, units = problem.gable, problem.fixed, report.units
    sheet.heading(f"Fixed-end actions ({wording.SIGNS})", "Eqs 5-8")
    note(
        sheet,
        "FEM1 and FEM2 are for the bar's loads and any settlement, with both its ends held unless "
        "pinned. H and V are the loads that its ends take when it is simply supported, to the "
        "right and up. A column has FEFij = -(FEM1 + FEM2)·ψ - H1.",
    )
    sheet.caption("Each bar alone", output=f"{units.force}, {units.length}")
    moments = [constants(pair) for pair in fixed.ridges_locked]
    shares = [constants(each.ravel()) for each in fixed.loads.shares]
    column_forces = [
        Cell(elements.column_force(native.bars[n], moments[n], shares[n][0]))
        for n in range(gable.spans + 1)
    ]
    rows = [
        [_bar_name(gable, bar), *moments[bar], *shares[bar], *column_forces[bar : bar + 1]]
        for bar in _left_to_right(gable)
    ]
    header = ["Bar", "FEM1", "FEM2", "H1", "V1", "H2", "V2", "FEFij"]
    sheet.table([header, *rows], [report.moment_format] * 3 + [of_force])

    note(
        sheet,
        "Hk, Vk and Mk act on the ridge itself. It turns by θk = (Mk - FEM2L - FEM1R)·f, which "
        "adds c·θk at the eaves and k·θk at the ridge. In a unit spread the loads do the work "
        "W = (ΣVk·ΔxL - ΣHk·ΔyL)·ψL + H2R, where ΣVk and ΣHk include the rafters' shares. Then "
        "FEFji = -W - Σ(FEM1 + FEM2)·ψ and FEFij = -FEFji - FH, with FH all the load to the right.",
    )
    sheet.caption("Each roof, with its ridge set free", output=f"{units.force}, {units.length}")
    forces, on_ridge, lines = column_forces[:1], [], []
    for n, (left, right) in enumerate(rafters(gable)):
        L, R, ridge = native.bars[left], native.bars[right], native.ridges[n]
        H, V, M = constants(fixed.loads.applied[gable.ridges[n]])
        total = [
            Cell(own + shares[left][2 + axis] + shares[right][axis])
            for axis, own in enumerate((H, V))
        ]
        turn = Cell(
            elements.ridge_rotation(moments[left][1], moments[right][0], M, ridge), SCIENTIFIC
        )
        balanced = elements.ridge_balanced(L, R, moments[left], moments[right], turn)
        moments[left], moments[right] = (list(map(Cell, pair)) for pair in balanced)
        work = Cell(elements.spread_work(native.chords[left], L.psi, total, shares[right][2]))
        F_H = Cell(shares[left][0] + total[0] + shares[right][2])
        at_j = Cell(elements.roof_force(L, R, moments[left], moments[right], work))
        at_i = Cell(-at_j - F_H)
        lines.append(
            [H, V, M, *total, turn, *moments[left], *moments[right], work, F_H, at_i, at_j]
        )
        forces += [at_i, at_j, column_forces[n + 1]]
        on_ridge.append(M)
    names = [
        "Hk",
        "Vk",
        "Mk",
        "ΣHk",
        "ΣVk",
        "θk (rad)",
        "FEMij",
        "FEMki",
        "FEMkj",
        "FEMji",
        "W",
        "FH",
    ]
    body = zip([*names, "FEFij", "FEFji"], *lines, strict=True)
    moment_rows = (3, 7, 8, 9, 10)
    sheet.table(
        [["Roof", *_roof_names(gable)], *body],
        lambda row, _: report.moment_format if row in moment_rows else of_force,
    )
    return NativeFixedEnd(moments, forces, on_ridge, of_force)
