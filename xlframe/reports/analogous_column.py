"""One analogous column as native formulas: its section, its load and its stresses."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from xlframe.calcsheet import Cell, Expression, Sheet, figures, linear, total, xl
from xlframe.calcsheet import analogy_wording as wording
from xlframe.calcsheet.analogy_wording import fine
from xlframe.methods.analogy.columns import CLOCKWISE, Outline, Sections
from xlframe.methods.analogy.determinate import Loaded
from xlframe.model.arrays import Floats, largest
from xlframe.reports.frame_context import FrameReport
from xlframe.tables import analogous_column as tables

BySection = dict[int, Cell]  # section 2 * side is at a side's first end, and the next at its last
Load = Sequence[Cell | None]  # P, Mx and My
Plane = Sequence[Cell | None]  # P/A, M'y/I'y and M'x/I'x. A term that the section lacks is None

GIVEN = "record"  # the style of a number that comes from the frame and its loads
PLANE_HEADER = ("P", "Mx", "My", "M'x", "M'y", "P/A", "M'y/I'y", "M'x/I'x")


def _keep_with_next(sheet: Sheet) -> None:
    """Keep the table just written, and the gap below it, on one page with the next."""
    sheet.rows[-2].joined = sheet.rows[-1].joined = True


class _Strip(NamedTuple):
    """A haunched member's centroid and spread are cells, and a prismatic one's None."""

    area: Cell
    centroid: Cell | None
    spread: Cell | None

    def middle(self, first: Cell, last: Cell) -> Expression:
        return first + self.centroid * (last - first) if self.centroid else (first + last) / 2

    def second_moment(self, carried: Expression, own: Expression) -> Expression:
        return self.area * (carried + (own * self.spread if self.spread else own / 12))

    def weight(self, end: int, own: Cell | float, other: Cell | float) -> Expression:
        """The elastic load that one end takes, from the moments there and at the other end."""
        if not (self.centroid and self.spread):
            return self.area * (2 * own + other) / 6
        lever = self.centroid if end else 1 - self.centroid
        mean = own * lever + other * (1 - lever)
        return self.area * (mean * lever + (own - other) * self.spread)


class NativeColumn:
    """Making one writes its section on the sheet."""

    def __init__(self, report: FrameReport, sheet: Sheet, sections: Sections, column: int) -> None:
        self.report, self.sections, self.column = report, sections, column
        self.outline = sections.outline
        self.sides = self.outline.sides(column)
        self.acts = sections.acts[column].tolist()
        self.length_format = figures(largest(sections.xy[self.sides]))
        self.strips: dict[int, _Strip] = {}
        self.x: BySection = {}
        self.y: BySection = {}
        self._write_inertias(sheet, self._write_areas(sheet))

    def _haunches(self, sheet: Sheet) -> dict[int, list[Cell]]:
        members, strips = self.outline.frame.members, self.sections.strips
        found: dict[int, list[Cell]] = {}
        for side in self.sides:
            if (member := int(self.outline.member[side])) in members.profiles:
                prismatic = members.length[member] / (members.EI[member] * self.outline.share[side])
                shape = (strips.area[side] / prismatic, strips.centroid[side], strips.spread[side])
                found[side] = [Cell(float(value), "0.00000", GIVEN) for value in shape]
        if found:
            sheet.note("Haunched members, by integration. If prismatic these are 1, 1/2 and 1/12.")
            header = ["Member", "From", "To", "A ÷ (L/EI)", "Centre ÷ L", "Own I ÷ A·L²"]
            rows = [[*tables.side_names(self.outline, side), *row] for side, row in found.items()]
            sheet.table([header, *rows])
            _keep_with_next(sheet)
        return found

    def _write_areas(self, sheet: Sheet) -> list[BySection]:
        """Returns each section's X and Y, with those of the origin as section -1."""
        sections, outline, frame = self.sections, self.outline, self.outline.frame
        haunches = self._haunches(sheet)
        if angle := float(sections.angle[self.column]):
            sheet.note(
                f"X, Y and the forces are in axes turned {np.degrees(angle):.4f}° anticlockwise."
            )
        turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
        points = tables.tidy(frame.nodes.xy[outline.nodes[self.sides]] @ turn)
        origin, place = sections.origin[self.column] @ turn, figures(largest(points))
        area = float(sections.area[self.column])
        X: BySection = {}
        Y: BySection = {}
        rows: list[list[Any]] = []
        for side, ends in zip(self.sides, points.tolist(), strict=True):
            first, last = 2 * side, 2 * side + 1
            (X[first], Y[first]), (X[last], Y[last]) = (
                [Cell(v, place, GIVEN) for v in at] for at in ends
            )
            length = Cell(xl.SQRT((X[last] - X[first]) ** 2 + (Y[last] - Y[first]) ** 2), place)
            rigidity = float(frame.members.EI[outline.member[side]] * outline.share[side])
            EI, shape = Cell(rigidity, fine(rigidity), GIVEN), haunches.get(side)
            own = Cell(shape[0] * length / EI if shape else length / EI, fine(area))
            strip = self.strips[side] = _Strip(own, *(shape[1:] if shape else (None, None)))
            moments = [Cell(own * strip.middle(each[first], each[last])) for each in (X, Y)]
            at = [X[first], Y[first], X[last], Y[last]]
            rows.append([*tables.side_names(outline, side), *at, length, EI, own, *moments])
        sums = [Cell(total(row[column] for row in rows)) for column in (9, 10, 11)]
        sums[0].number_format, self.area = fine(area), sums[0]
        header = ["Member", "From", "To", "X from", "Y from", "X to", "Y to", "L", "EI", "A"]
        table = [[*header, "A·X", "A·Y"], *rows, [tables.TOTAL, *[None] * 8, *sums]]
        sheet.table(table, fine(area * largest(points)), totals=(-1,))
        _keep_with_next(sheet)
        hinged = sections.hinges[self.column]
        for each, moment, at_hinge in zip((X, Y), sums[1:], origin.tolist(), strict=True):
            each[-1] = Cell(at_hinge, place, GIVEN) if hinged else Cell(moment / self.area, place)
        words = "Origin, at a hinge" if hinged else "Centroid"
        sheet.line(words, "X0 =", X[-1], "  Y0 =", Y[-1], joined=True)
        return [X, Y]

    def _write_inertias(self, sheet: Sheet, coordinates: list[BySection]) -> None:
        sections, place = self.sections, self.length_format
        for local, given in zip((self.x, self.y), coordinates, strict=True):
            local.update((s, Cell(cell - given[-1], place)) for s, cell in given.items() if s >= 0)
        rows: list[list[Any]] = []
        for side, strip in self.strips.items():
            x1, y1, x2, y2 = (each[2 * side + end] for end in (0, 1) for each in (self.x, self.y))
            x, y = Cell(strip.middle(x1, x2), place), Cell(strip.middle(y1, y2), place)
            inertias = [
                Cell(strip.second_moment(y**2, (y2 - y1) ** 2)),
                Cell(strip.second_moment(x**2, (x2 - x1) ** 2)),
                Cell(strip.second_moment(x * y, (x2 - x1) * (y2 - y1))),
            ]
            rows.append([*tables.side_names(self.outline, side), x1, y1, x2, y2, x, y, *inertias])
        Ix, Iy, Ixy = self.inertia = [Cell(total(row[c] for row in rows)) for c in (9, 10, 11)]
        skew = self.acts[1] and self.acts[2]
        reduced = [Ix - Ixy**2 / Iy, Iy - Ixy**2 / Ix] if skew else [Ix, Iy]
        self.reduced = [
            Cell(I) if acts else None for I, acts in zip(reduced, self.acts[1:], strict=True)
        ]
        shown = [cell or "no term" for cell in self.reduced]
        header = ["Member", "From", "To", "x from", "y from", "x to", "y to", "x", "y"]
        rows += [[tables.TOTAL, *[None] * 8, Ix, Iy, Ixy], ["I'x, I'y", *[None] * 8, *shown]]
        sizes = np.abs(sections.inertia_by_side[self.sides]).sum(axis=0).tolist()
        formats = [place] * 9 + [fine(size) for size in sizes]
        sheet.table([[*header, "Ix", "Iy", "Ixy"], *rows], formats, totals=(-2, -1))

    def load_of(self, at: dict[int, Expression]) -> list[Cell]:
        """P, Mx and My of loads at some sections."""
        sums = [
            linear((1, load * arm[s] if arm else load) for s, load in at.items())
            for arm in (None, self.y, self.x)
        ]
        return [Cell(each) for each in sums]

    def plane_row(self, load: Load, values: Floats) -> list[Cell | None]:
        """The cells under PLANE_HEADER. `values` are those of the load, to choose formats by."""
        P, Mx, My = load
        assert Mx and My
        Ix, Iy, Ixy = self.inertia
        skew = self.acts[1] and self.acts[2]
        primed = [Mx - My * Ixy / Iy, My - Mx * Ixy / Ix] if skew else [Mx, My]
        about_x, about_y = (
            Cell(M) if I else None for M, I in zip(primed, self.reduced, strict=True)
        )
        plane = [
            Cell(top / bottom) if top and bottom and acts else None
            for top, bottom, acts in (
                (P, self.area, self.acts[0]),
                (about_y, self.reduced[1], True),
                (about_x, self.reduced[0], True),
            )
        ]
        row = [P, Mx, My, about_x, about_y, *plane]
        stress = np.abs(values / self.sections.resistance[self.column])
        sizes = [abs(values[0]), *[largest(values[1:])] * 4, stress[0], *[stress[1:].max()] * 2]
        for cell, size in zip(row, sizes, strict=True):
            if cell:
                cell.number_format = fine(float(size))
        return row

    def terms(self, plane: Plane, section: int) -> list[Expression | None]:
        direct, along_x, along_y = plane
        return [
            direct,
            along_x and along_x * self.x[section],
            along_y and along_y * self.y[section],
        ]

    def write_plane(self, sheet: Sheet, label: str, load: Load, values: Floats) -> Plane:
        """The load's cells must be on no sheet yet."""
        row = self.plane_row(load, values)
        sheet.table([["Load", *PLANE_HEADER], [label, *row]])
        _keep_with_next(sheet)
        return row[-3:]

    def write_joints(
        self, sheet: Sheet, plane: Plane, Md: BySection, values: Floats, number_format: str
    ) -> BySection:
        """Cheng's Table 1, which gives M at each section. `values` are those of Md."""
        moments: BySection = {}
        rows: list[list[Any]] = [[name.capitalize() for name in tables.JOINT_HEADER[:2]]]
        rows[0] += tables.JOINT_HEADER[2:]
        for station in tables.stations(self.outline, self.column, values):
            at = station.sections[0]
            terms = [Cell(term) if term else None for term in self.terms(plane, at)]
            own, Mi = Cell(Md[at]) if Md else None, Cell(total(terms))
            M = Cell(own - Mi if own else -Mi, style="total")
            moments.update(dict.fromkeys(station.sections, M))
            rows.append([station.joint, station.member, self.x[at], self.y[at], own, *terms, Mi, M])
        sheet.table(rows, number_format)
        return moments

    def _write_statics(self, sheet: Sheet, loaded: Loaded) -> BySection:
        units, met = self.report.units, tables.met_at_corners(loaded, self.column)
        cut = self.outline.frame.nodes.names[self.outline.nodes.ravel()[loaded.cuts[self.column]]]
        how = (
            "that suit the hinges" if self.sections.hinges[self.column] else f"with a cut at {cut}"
        )
        sheet.caption(
            f"Determinate moments {how}: {wording.INSIDE}", output=wording.force_units(units)
        )
        force = figures(largest(loaded.forces[self.sides]))
        Md: BySection = {}
        rows: list[list[Any]] = []
        for side, values in zip(self.sides, met.tolist(), strict=True):
            first, last = 2 * side, 2 * side + 1
            added = [
                Cell(v, shown, GIVEN) for v, shown in zip(values, (force, force, ""), strict=True)
            ]
            before = [rows[-1][6], rows[-1][7], rows[-1][9]] if rows else [0, 0, 0]
            Fx, Fy, Md[first] = (
                Cell(old + new, new.number_format) for old, new in zip(before, added, strict=True)
            )
            dx, dy = self.x[last] - self.x[first], self.y[last] - self.y[first]
            Md[last] = Cell(Md[first] + Fy * dx - Fx * dy)
            rows.append(
                [*tables.side_names(self.outline, side), *added, Fx, Fy, Md[first], Md[last]]
            )
        number_format = figures(largest(loaded.determinate[self.sides]))
        sheet.table([["Member", "From", "To", *tables.STATICS], *rows], number_format)
        return Md

    def write_loaded(self, sheet: Sheet, loaded: Loaded, label: str) -> BySection:
        """Md, its elastic load and the joint table, which gives M at each section."""
        Md = self._write_statics(sheet, loaded)
        rows: list[list[Any]] = []
        for side, strip in self.strips.items():
            free = [
                Cell(share, style=GIVEN) if share else None for share in loaded.free[side].tolist()
            ]
            weights: dict[int, Expression] = {}
            for end, share in enumerate(free):
                straight = strip.weight(end, Md[2 * side + end], Md[2 * side + 1 - end])
                weights[2 * side + end] = Cell(straight + share if share else straight)
            names = tables.side_names(self.outline, side)
            rows.append([*names, *free, *weights.values(), *self.load_of(weights)])
        values, imposed = loaded.load[self.column], loaded.imposed[self.column]
        if imposed.any():
            rows.append(
                [
                    tables.MOVEMENT,
                    *[None] * 6,
                    *(Cell(v, style=GIVEN) for v in imposed.tolist()),
                ]
            )
        load = [Cell(total(row[column] for row in rows)) for column in (7, 8, 9)]
        weight = max(largest(loaded.weights[self.sides]), abs(float(values[0])))
        moment = max(weight * largest(self.sections.xy[self.sides]), largest(imposed))
        sheet.caption("Elastic load", output=f"rad, {self.report.units.length}")
        sheet.table(
            [["Member", "From", "To", *tables.LOAD], *rows, [tables.TOTAL, *[None] * 6, *load]],
            [fine(largest(loaded.weights[self.sides]), small=0.1)] * 7
            + [fine(weight), fine(moment)],
            totals=(-1,),
        )
        sheet.caption(wording.STRESS, "Cheng eq. 30", self.report.units.moment)
        plane = self.write_plane(sheet, label, [Cell(each) for each in load], values)
        sizes = [largest(each[self.sides]) for each in (loaded.determinate, loaded.moments)]
        return self.write_joints(sheet, plane, Md, loaded.determinate, figures(sizes))


def clockwise(outline: Outline, moments: BySection) -> dict[int, Expression]:
    """The clockwise moment at each member end, with the halves of a sliced member put together."""
    halves: dict[int, list[tuple[float, Expression]]] = {}
    for section, moment in moments.items():
        end = int(outline.ends[section // 2, section % 2])
        halves.setdefault(end, []).append((float(CLOCKWISE[section % 2]), moment))
    return {end: linear(terms) for end, terms in halves.items()}


def write_known(
    report: FrameReport, sheet: Sheet, outline: Outline, known: Floats
) -> dict[int, Cell]:
    """The moments at the ends of the members that are in no column."""
    names = report.frame.members.names
    outside = np.setdiff1d(np.arange(len(names)), outline.member).tolist()
    values = tables.tidy(known).ravel().tolist()
    cells = {
        end: Cell(values[end], style=GIVEN)
        for member in outside
        for end in (2 * member, 2 * member + 1)
    }
    if outside:
        sheet.heading("Members that statics alone solves")
        sheet.caption("Clockwise end moments of the loads beyond", output=report.units.moment)
        rows = [[names[member], cells[2 * member], cells[2 * member + 1]] for member in outside]
        sheet.table([["Member", "Start", "End"], *rows], report.moment_format)
    return cells


def write_end_moments(
    report: FrameReport, sheet: Sheet, moments: dict[int, Expression]
) -> list[list[Cell]]:
    sheet.heading("End moments")
    sheet.note(
        'The clockwise moment is M at the "from" end of a member in a cell, and -M at its "to" end.'
    )
    sheet.caption("Clockwise-positive", output=report.units.moment)
    names = report.frame.members.names
    pairs = [[Cell(moments[2 * member + end]) for end in (0, 1)] for member in range(len(names))]
    rows = [[name, *pair] for name, pair in zip(names, pairs, strict=True)]
    sheet.table([["Member", "Start", "End"], *rows], report.moment_format)
    return pairs


def section_notes(report: FrameReport, sheet: Sheet, sections: Sections) -> None:
    sheet.note(f"{wording.SECTION} {wording.AXES}" if sections.hinges.any() else wording.SECTION)
    wording.section_units(sheet, report.units)
    sheet.note("Grey cells come from the frame and its loads. All the others are formulas.")


def load_notes(sheet: Sheet) -> None:
    sheet.note(wording.STATICS)
    sheet.note(wording.ELASTIC_LOAD)


def put_before(report: FrameReport, sheet: Sheet) -> None:
    """Move the newest sheet ahead of the working that builds on it."""
    sheets = report.book.sheets
    sheets.insert(sheets.index(sheet), sheets.pop())
