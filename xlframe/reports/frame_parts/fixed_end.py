"""A case's fixed-end moments, with their derivation."""

from collections.abc import Sequence
from typing import NamedTuple

from xlframe.calcsheet import SCIENTIFIC, Cell, Sheet, equation, summed, worked, xl
from xlframe.mechanics.members import freed
from xlframe.mechanics.prismatic import built_in
from xlframe.model.loads import POINT, SPREAD
from xlframe.reports.frame_context import CaseCells, FrameReport, LoadCells
from xlframe.reports.frame_parts.loads import free_moments, if_uniform, symbols
from xlframe.reports.frame_parts.members import member_stiffness, strip_section

Pair = Sequence[Cell | None]


class FixedEnd(NamedTuple):
    """Each member's clockwise start and end moments under its loads."""

    built_in: Sequence[Pair]  # releases aside
    released: Sequence[Pair]


def fixed_end_moments(report: FrameReport, sheet: Sheet, case: CaseCells) -> FixedEnd:
    """Of one case. They are written on the sheet that first asks for them."""
    key = ("fixed end", id(case))
    if key not in report.shared:
        report.shared[key] = _write_fixed_end(report, sheet, case)
    return report.shared[key]


def _write_fixed_end(report: FrameReport, sheet: Sheet, case: CaseCells) -> FixedEnd:
    members, units, look = report.frame.members, report.units, report.moment_format
    bent = [[load for load in own if load.across] for own in case.on_members]
    built: list[Pair] = [(None, None)] * len(members)
    if not any(bent):
        return FixedEnd(built, built)
    one_release = [m for m, own in enumerate(bent) if own and members.released[m].sum() == 1]
    stiffness = member_stiffness(report, sheet) if one_release else []
    sheet.heading("Fixed-end moments")
    prismatic = [
        [] if cells.strips else own for own, cells in zip(bent, report.members, strict=True)
    ]
    by_load = _prismatic_table(report, sheet, prismatic)
    for m, own in enumerate(bent):
        if own and report.members[m].strips:
            built[m] = _haunched(report, sheet, case, m)
        elif len(own) == 1:
            built[m] = by_load[m][0]
        elif own:
            built[m] = [Cell(summed(side), look) for side in zip(*by_load[m], strict=True)]
    released = [(None, None) if members.released[m].all() else own for m, own in enumerate(built)]
    freed_ends: list[Pair] = [(None, None)] * len(members)
    for m in one_release:
        side, k = int(members.released[m, 0]), stiffness[m].built_in
        near, far, k_far = built[m][side], built[m][1 - side], k[2 - 2 * side]
        left = Cell(freed(near, far, k.cross, k_far), look)
        released[m] = freed_ends[m] = (None, left) if side else (left, None)
        if m == one_release[0]:
            pattern = "FEM, far end released = {FEM near} - {FEM far}·{k cross}/{k far}"
            values = {"FEM near": near, "FEM far": far, "k cross": k.cross, "k far": k_far}
            worked(sheet, members.names[m], pattern, values, left, units.stated(units.moment))
    if one_release or any(len(own) > 1 for own in bent) or prismatic != bent:
        sheet.caption("For each member")
        both = [*units.by_end("FEM", built), *units.by_end("With release,", freed_ends)]
        sheet.listing([("Member", members.names), *both])
    return FixedEnd(built, released)


# The start's moment without its minus sign, and the end's.
_FORMS = {
    "point": ("{W}·{a}·{b}²/{L}²", "W·a²·b/L²"),
    "couple": ("{C}·{b}·({b} - 2·{a})/{L}²", "C·a·(2b - a)/L²"),
    "whole": ("{W}·{L}/12", "W·L/12, which is w·L²/12"),
    "part": ("{W}·({a}·{b}² + {c}²·({a} - 2·{b})/12)/{L}²", "W·(a²·b + c²·(b - 2a)/12)/L²"),
    "varying": (
        "({W}·({a}·{b}² + {c}²·({a} - 2·{b})/12) + {C}·({b}·({b} - 2·{a}) + 3·{c}²/20))/{L}²",
        "(W·(a²·b + c²·(b - 2a)/12) + C·(a·(2b - a) - 3c²/20))/L²",
    ),
}


def _forms(report: FrameReport, m: int, load: LoadCells) -> tuple[str, str]:
    """The form that a load needs, and that which it takes if it is uniform."""
    uniform = "whole" if load.to - load.at == report.frame.members.length[m] else "part"
    if load.kind != SPREAD:
        uniform = "point" if load.kind == POINT else "couple"
    return "varying" if load.value_end else uniform, uniform


def _prismatic_table(
    report: FrameReport, sheet: Sheet, on_members: Sequence[Sequence[LoadCells]]
) -> list[list[list[Cell]]]:
    """Each member's loads' fixed-end moments. One load of each form is worked in full."""
    units, names = report.units, report.frame.members.names
    rows = [(m, load) for m, own in enumerate(on_members) for load in own]
    sloping = any(load.across != 1 for _, load in rows)
    if sloping:
        sheet.note("n is the part of a load that acts across its member, towards the right hand.")
    moments: list[list[list[Cell]]] = [[] for _ in names]
    shown = set()
    for m, load in rows:
        sizes = (each or 0 for each in (load.W, load.C, load.a, load.b, load.c))
        pair = built_in(*sizes, report.members[m].L)  # type: ignore[call-arg]
        moments[m].append([Cell(load.across * each, report.moment_format) for each in pair])
        forms = _forms(report, m, load)
        # A load that is written as uniform is no example of one that varies.
        form = forms[not load.given.varies]
        if form not in shown:
            shown.add(form)
            start, simple_start = (f"FEM start = -{'{n}·' * sloping}{_FORMS[f][0]}" for f in forms)
            end, simple_end = (f"FEM end = {'n·' * sloping}{_FORMS[f][1]}" for f in forms)
            where, unit = f"Load {load.given.name} on {names[m]}", units.stated(units.moment)
            simpler, values = if_uniform(load, simple_start), symbols(report, m, load)
            worked(sheet, where, start, values, moments[m][-1][0], unit, "Built-in beam", simpler)
            equation(sheet, xl.IF(simpler[0], simple_end, end) if simpler else end)
    loads, pairs = [load for _, load in rows], [pair for own in moments for pair in own]
    sheet.listing(
        [
            ("Load", [each.given.name for each in loads]),
            ("Member", [names[m] for m, _ in rows]),
            ("n", [Cell(each.across, "0.000") if sloping else None for each in loads]),
            (units.heading("W", units.force), [each.W for each in loads]),
            (units.heading("C", units.moment), [each.C for each in loads]),
            *((units.heading(n, units.length), [getattr(e, n) for e in loads]) for n in "abc"),
            (units.heading("L", units.length), [report.members[m].L for m, _ in rows]),
            *units.by_end("FEM", pairs),
        ]
    )
    return moments


def _haunched(report: FrameReport, sheet: Sheet, case: CaseCells, m: int) -> list[Cell]:
    """By column analogy: the free M/EI diagram is a load on the member's analogous strip."""
    units, look, name = report.units, report.moment_format, report.frame.members.names[m]
    L, _, _, strips = report.members[m]
    A, centroid, I = strip_section(report, sheet, m)
    free = [Cell(each or 0, look) for each in free_moments(report, case, m, [s.x for s in strips])]
    weights = [moment * strip.weight for moment, strip in zip(free, strips, strict=True)]
    P = Cell(report.book.weighted((1, each) for each in weights), SCIENTIFIC)
    about_start = report.book.weighted((s.x, each) for s, each in zip(strips, weights, strict=True))
    assert about_start
    M = Cell(about_start - P * centroid, SCIENTIFIC)
    pair = [Cell(-(P / A - M * centroid / I), look), Cell(P / A + M * (L - centroid) / I, look)]
    sheet.caption(f"Haunched member {name}: the free moment at each strip")
    sheet.table(
        [["Strip", *range(1, len(free) + 1)], [units.heading("M free", units.moment), *free]], "0"
    )
    equation(sheet, "P = Σ M free·ds/EI,   M = Σ M free·(x - x̄)·ds/EI", "Col. analogy")
    values = {"P": P, "A": A, "M": M, "x̄": centroid, "I": I}
    worked(
        sheet,
        name,
        "FEM start = -({P}/{A} - {M}·{x̄}/{I})",
        values,
        pair[0],
        units.stated(units.moment),
    )
    equation(sheet, "FEM end = P/A + M·(L - x̄)/I")
    sheet.table([["Member", "P", "M"], [name, P, M]])
    return pair
