"""The cantilever and portal methods, storey by storey, as native formulas."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from xlframe.calcsheet import Cell, Expression, Sheet, figures, linear, total
from xlframe.calcsheet.conventions import WIND_ARM, WIND_STEPS, UnitLabels
from xlframe.methods import portal
from xlframe.methods.cantilever import CantileverStorey
from xlframe.methods.storeys import Storey, WindAnalysis
from xlframe.tables.wind import storey_name


class _Wind(NamedTuple):
    height: Cell
    arm: Cell
    force: Cell
    shear: Cell
    moment: Cell


class _Forces(NamedTuple):
    """`own` are the columns of the table that only this method has."""

    own: Sequence[Sequence[Cell]]
    axial: Sequence[Cell]
    shear: Sequence[Cell]
    head: Sequence[Cell]
    beam_shear: Sequence[Cell]
    beam_moment: Sequence[Cell]


def write_storeys(
    sheet: Sheet, worked: WindAnalysis, units: UnitLabels, forces: Sequence[Expression] = ()
) -> list[list[Cell]]:
    """Returns each member's end moments. `forces` are those at each level, from the top down."""
    frame, number_format = worked.frame, figures(worked.end_moments.ravel().tolist(), 4)
    winds = _winds(sheet, worked, units, forces)
    by_cantilever = isinstance(worked.storeys[0], CantileverStorey)
    sheet.note(WIND_STEPS["cantilever" if by_cantilever else "portal"])
    ends: list[list[Cell]] = [[] for _ in frame.members.names]
    axial: Sequence[Cell] = ()
    foot: Sequence[Cell] = ()
    for place, (each, wind) in enumerate(zip(worked.storeys, winds, strict=True)):
        storey = each.storey
        above = [(0, 0) if i is None else (axial[i], foot[i]) for i in storey.above]
        x = [Cell(value, figures(storey.x.tolist(), 4)) for value in storey.x.tolist()]
        sheet.caption(storey_name(worked, place), output=f"{units.force}, {units.moment}")
        if isinstance(each, CantileverStorey):
            headings, found = ["Area", "Offset"], _cantilever(sheet, each, wind, x, above)
        else:
            headings, found = ["Share"], _portal(storey, wind, x, above)
        axial, foot = (
            found.axial,
            [Cell(-shear * (wind.height - wind.arm)) for shear in found.shear],
        )
        names = [
            [frame.members.names[m] for m in members] for members in (storey.columns, storey.beams)
        ]
        header = [
            "Column",
            f"x ({units.length})",
            *headings,
            "N",
            "V",
            "M head",
            "M foot",
            "Beam",
            "V beam",
            "M beam",
        ]
        rows = zip_longest(
            names[0],
            x,
            *found.own,
            axial,
            found.shear,
            found.head,
            foot,
            names[1],
            found.beam_shear,
            found.beam_moment,
        )
        sheet.table([header, *rows], number_format)
        for column, head_node, *pair in zip(
            storey.columns, storey.heads, found.head, foot, strict=True
        ):
            ends[column] = pair if frame.members.ends[column, 0] == head_node else pair[::-1]
        for beam, moment in zip(storey.beams, found.beam_moment, strict=True):
            ends[beam] = [moment, moment]
    return ends


def _winds(
    sheet: Sheet, worked: WindAnalysis, units: UnitLabels, forces: Sequence[Expression]
) -> list[_Wind]:
    winds: list[_Wind] = []
    for place, each in enumerate(worked.storeys):
        height, force = (
            Cell(each.storey.height),
            Cell(forces[place] if forces else each.storey.force),
        )
        arm = Cell(height / round(each.storey.height / each.storey.to_contraflexure))
        shear = Cell(winds[-1].shear + force if winds else force)
        moment = shear * arm
        if winds:
            upper = winds[-1]
            moment = upper.moment + upper.shear * (upper.height - upper.arm) + moment
        winds.append(_Wind(height, arm, force, shear, Cell(moment)))
    sheet.note(WIND_ARM)
    sheet.caption(
        "Shear in each storey, and moment about its points of contraflexure",
        output=f"{units.length}, {units.force}, {units.moment}",
    )
    rows = ([storey_name(worked, place), *wind] for place, wind in enumerate(winds))
    sheet.table([["Storey", "Height", "Arm", "Force", "Shear", "Moment"], *rows], "0.00")
    return winds


def _beside(values: Sequence[Cell], column: int) -> Sequence[Cell]:
    """Of the beams to the left and the right of a column."""
    return values[max(column - 1, 0) : column + 1]


def _cantilever(
    sheet: Sheet,
    worked: CantileverStorey,
    wind: _Wind,
    x: Sequence[Cell],
    above: Sequence[tuple[Any, Any]],
) -> _Forces:
    areas = [Cell(area, "General") for area in worked.area.tolist()]
    first_moment = linear((1, area * at) for area, at in zip(areas, x, strict=True))
    centroid = Cell(first_moment / linear((1, area) for area in areas), x[0].number_format)
    offsets = [Cell(at - centroid, x[0].number_format) for at in x]
    second = linear((1, area * offset**2) for area, offset in zip(areas, offsets, strict=True))
    inertia = Cell(second, figures(float(worked.area @ worked.offset**2)))
    sheet.line(
        "Centroid at x =",
        centroid,
        None,
        "ΣA·offset² =",
        None,
        inertia,
        joined=True,
    )
    axial = [
        Cell(-wind.moment * area * offset / inertia)
        for area, offset in zip(areas, offsets, strict=True)
    ]
    beam_shear: list[Cell] = []
    for tension, (from_above, _) in zip(axial[:-1], above, strict=False):
        beam_shear.append(Cell(sum(beam_shear[-1:], tension - from_above)))
    beam_moment = [Cell(shear * (x[i + 1] - x[i]) / 2) for i, shear in enumerate(beam_shear)]
    head = [Cell(-sum(_beside(beam_moment, i), foot)) for i, (_, foot) in enumerate(above)]
    shear = [Cell(-moment / wind.arm) for moment in head]
    return _Forces((areas, offsets), axial, shear, head, beam_shear, beam_moment)


def _portal(
    storey: Storey, wind: _Wind, x: Sequence[Cell], above: Sequence[tuple[Any, Any]]
) -> _Forces:
    shares = [Cell(share, "0") for share in portal.shares(storey).tolist()]
    shear = [Cell(wind.shear * share / total(shares)) for share in shares]
    head = [Cell(-each * wind.arm) for each in shear]
    beam_moment: list[Cell] = []
    for moment, (_, foot) in zip(head[:-1], above, strict=False):
        beam_moment.append(Cell(-sum(beam_moment[-1:], moment + foot)))
    beam_shear = [Cell(2 * moment / (x[i + 1] - x[i])) for i, moment in enumerate(beam_moment)]
    axial = []
    for i, (from_above, _) in enumerate(above):
        sides = [(1, each) for each in beam_shear[i : i + 1]] + [
            (-1, each) for each in beam_shear[max(i - 1, 0) : i]
        ]
        axial.append(Cell(linear(sides) + from_above))
    return _Forces((shares,), axial, shear, head, beam_shear, beam_moment)
