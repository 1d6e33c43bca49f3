"""Each member's rigidity and its end stiffnesses, with their derivation."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from xlframe.calcsheet import Cell, Sheet, equation, figures, total, worked
from xlframe.mechanics.members import bending_stiffness, freed
from xlframe.mechanics.prismatic import end_stiffness
from xlframe.model.sections import Segment
from xlframe.reports.frame_context import FrameReport, MemberCells, Strip, as_array
from xlframe.reports.frame_parts.given import GivenHaunch, GivenMember

_POINTS_IF_PRISMATIC, _POINTS_IF_TAPERED = 3, 8


class Stiffness(NamedTuple):
    """The moment for a unit rotation of the start, that carried to the other end, and the end's."""

    start: Any
    cross: Any
    end: Any


class MemberStiffness(NamedTuple):
    built_in: Stiffness  # releases aside
    released: Stiffness  # None wherever a release leaves nothing


class StripSection(NamedTuple):
    """A haunched member's analogous column."""

    area: Cell
    centroid: Cell  # from the start
    inertia: Cell


def write_members(report: FrameReport, sheet: Sheet, given: Sequence[GivenMember]) -> None:
    """Lay out L, EI and EA, and any haunches' strips, and keep their cells in the report."""
    members, units = report.frame.members, report.units
    cells = [
        MemberCells(
            Cell(length, report.length_format),
            Cell(each.EI, figures(EI)),
            each.EA and Cell(each.EA, figures(EA)),
        )
        for each, length, EI, EA in zip(
            given, *(a.tolist() for a in (members.length, members.EI, members.EA)), strict=True
        )
    ]
    sheet.heading("Lengths and rigidities")
    for name, each, own in zip(members.names, given, cells, strict=True):
        if each.parts:
            pattern = "{E}·" * ("E" in each.parts) + ("{I}" if "I" in each.parts else "{b}·{h}³/12")
            unit = units.stated(units.rigidity) if "E" in each.parts else ""
            worked(sheet, name, f"EI = {pattern}", each.parts, own.EI, unit)
            break
    L, EI, EA, _ = zip(*cells, strict=True)
    sheet.listing(
        [
            ("Member", members.names),
            (units.heading("L", units.length), L),
            (units.heading("EI", units.rigidity), EI),
            (units.heading("EA", units.force), EA),
        ]
    )
    report.members = [
        own._replace(strips=_write_strips(report, sheet, m, own.EI, each.haunch))
        if each.haunch
        else own
        for m, (each, own) in enumerate(zip(given, cells, strict=True))
    ]


def _depths(report: FrameReport, m: int, haunch: GivenHaunch) -> Iterator[tuple[Any, ...]]:
    """Each Gauss point's x, ds, depth over h (None outside the haunches) and piece."""
    length, shape = float(report.frame.members.length[m]), haunch.shape
    span = max(length, (shape.l_start or 0) + (shape.l_end or 0))
    power = 2 if shape.shape == "parabolic" else 1
    loads = report.frame.loads.on_members.on(m)
    edges = {0.0, 1.0, *(np.concatenate([loads.at, loads.to]) / length).tolist()}
    segments = []
    for end, (depth, parts, run) in enumerate(
        zip(haunch.ends, haunch.parts, (shape.l_start, shape.l_end), strict=True)
    ):
        if depth and run:
            outer: Any = depth / haunch.h
            segments.append(Segment(abs(end - run / span), end, 1.0, outer, power))
            edges.update(np.linspace(segments[-1].inner_at, end, parts + 1).tolist())
    for low, high in pairwise(sorted(edges)):
        if high - low < 1e-12:
            continue
        middle = (low + high) / 2
        within = [s for s in segments if (middle - s.inner_at) * (middle - s.outer_at) < 0]
        tapers = within and shape.shape != "stepped"
        count = _POINTS_IF_TAPERED if tapers else _POINTS_IF_PRISMATIC
        points, weights = np.polynomial.legendre.leggauss(count)
        for point, weight in zip(points.tolist(), weights.tolist(), strict=True):
            at: Any = middle + point * (high - low) / 2
            depth_there = within[0].depth(at) if tapers else within[0].outer if within else None
            yield (
                at * length,
                weight * length * (high - low) / 2,
                depth_there,
                (low * length, high * length),
            )


def _write_strips(
    report: FrameReport, sheet: Sheet, m: int, EI: Cell, haunch: GivenHaunch
) -> list[Strip]:
    units, members = report.units, report.frame.members
    look = figures(float(members.length[m] / members.EI[m]) / 10, 3)
    xs, widths, depths, pieces = zip(*_depths(report, m, haunch), strict=True)
    ds = [Cell(each, report.length_format) for each in widths]
    ratios = [Cell(each or 1, "0.000") for each in depths]
    weights = [Cell(each / (EI * r**3), look) for each, r in zip(ds, ratios, strict=True)]
    sheet.heading(f"Strips of haunched member {members.names[m]}")
    sheet.note("The strips are Gauss points, so that a sum over them is an exact integral.")
    values = {"ds": ds[0], "EI": EI, "(depth/h)": ratios[0]}
    worked(sheet, "Strip 1", "Weight = {ds}/({EI}·{(depth/h)}³)", values, weights[0])
    sheet.table(
        [
            ["Strip", *range(1, len(xs) + 1)],
            [units.heading("x", units.length), *(Cell(x, report.length_format) for x in xs)],
            [units.heading("ds", units.length), *ds],
            ["depth/h", *ratios],
            ["Weight, ds/EI", *weights],
        ],
        "0",
    )
    return list(map(Strip, xs, weights, pieces))


def strip_section(report: FrameReport, sheet: Sheet, m: int) -> StripSection:
    """Of a haunched member. It is written on the sheet that first asks for it."""
    if ("section", m) not in report.shared:
        strips, members = report.members[m].strips, report.frame.members
        weighted, size = report.book.weighted, float(members.length[m] / members.EI[m])
        area = Cell(total(each.weight for each in strips), figures(size))
        first, second = (weighted((s.x**power, s.weight) for s in strips) for power in (1, 2))
        assert first and second
        centroid = Cell(first / area, report.length_format)
        inertia = Cell(second - area * centroid**2, figures(size * members.length[m] ** 2 / 12))
        equation(sheet, "A = Σ ds/EI,   x̄ = Σ x·ds/EI / A,   I = Σ (x - x̄)²·ds/EI", "Col. analogy")
        header = ["Analogous strip", "A", report.units.heading("x̄", report.units.length), "I"]
        sheet.table([header, [members.names[m], area, centroid, inertia]])
        report.shared["section", m] = StripSection(area, centroid, inertia)
    return report.shared["section", m]


def member_stiffness(report: FrameReport, sheet: Sheet) -> list[MemberStiffness]:
    """Of every member. They are written on the sheet that first asks for them."""
    if "stiffness" not in report.shared:
        report.shared["stiffness"] = _write_stiffness(report, sheet)
    return report.shared["stiffness"]


def stiffness_matrices(report: FrameReport, sheet: Sheet) -> Any:
    """An array of each member's 2 x 2 matrix of cells, with its releases."""
    released = as_array([each.released for each in member_stiffness(report, sheet)])
    return released[:, [[0, 1], [1, 2]]]


def _write_stiffness(report: FrameReport, sheet: Sheet) -> list[MemberStiffness]:
    members, units = report.frame.members, report.units
    unit, shown = units.stated(units.moment), set[str]()
    sheet.heading("Stiffness of the members")
    sheet.note("A unit rotation of one end takes a moment k there, and k cross at the other end.")

    def first(kind: str) -> bool:
        is_new = kind not in shown
        shown.add(kind)
        return is_new

    found = []
    for m, (name, cells, k) in enumerate(
        zip(members.names, report.members, bending_stiffness(members), strict=True)
    ):
        look, L = figures(float(k.max())), cells.L
        if cells.strips:
            A, x, I = strip_section(report, sheet, m)
            values = 1 / A + x**2 / I, x * (L - x) / I - 1 / A, 1 / A + (L - x) ** 2 / I
            built = Stiffness(*(Cell(each, look) for each in values))
            if first("haunched"):
                section = {"A": A, "x̄": x, "I": I}
                worked(sheet, name, "k start = 1/{A} + {x̄}²/{I}", section, built.start, unit)
                equation(sheet, "k cross = x̄·(L - x̄)/I - 1/A,   k end = 1/A + (L - x̄)²/I")
        else:
            near, far = end_stiffness(cells.EI, L)
            built = Stiffness(*(Cell(each, look) for each in (near, far, near)))
            if first("prismatic"):
                worked(
                    sheet,
                    name,
                    "k = 4·{EI}/{L}",
                    {"EI": cells.EI, "L": L},
                    built.start,
                    unit,
                    "Elastic beam",
                )
                equation(sheet, "k cross = 2·EI/L")
        own = built
        if members.released[m].all():
            own = Stiffness(None, None, None)
        elif members.released[m].any():
            side = int(members.released[m, 0])  # the end that is held
            near, far = built[2 * side], built[2 - 2 * side]
            left = Cell(freed(near, built.cross, built.cross, far), look)
            own = Stiffness(None, None, left) if side else Stiffness(left, None, None)
            if first("released"):
                given = {"k near": near, "k cross": built.cross, "k far": far}
                pattern = "k, far end released = {k near} - {k cross}²/{k far}"
                worked(sheet, name, pattern, given, left, unit)
        found.append(MemberStiffness(built, own))
    released = [None if a is b else b.start or b.end or 0 for a, b in found]
    sheet.listing(
        [
            ("Member", members.names),
            (units.heading("L", units.length), [each.L for each in report.members]),
            (units.heading("EI", units.rigidity), [each.EI for each in report.members]),
            *(
                (units.heading(f"k {name}", units.moment), [each.built_in[i] for each in found])
                for i, name in enumerate(Stiffness._fields)
            ),
            (units.heading("k with release", units.moment), released),
        ]
    )
    return found
