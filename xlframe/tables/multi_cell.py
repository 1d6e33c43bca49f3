"""The tables of Badir and Badir's multi-cell method. Tension inside a cell is positive."""

import numpy as np

from xlframe.methods.analogy.determinate import member_load_shares
from xlframe.methods.multi_cell import MultiCell
from xlframe.model.arrays import Floats, largest
from xlframe.model.frame import Loading
from xlframe.tables.analogous_column import PAPER_ORDER, Station, stacked, stations, tidy
from xlframe.tables.cells import Cell, Grid
from xlframe.tables.output import grid_line, require_showable

SECTION_HEADER = ("joint", "member", "section")
PLANE = ("P/A", "M'y/I'y", "M'x/I'x")


def cell_name(cell: int) -> str:
    return grid_line(cell).lower()


def cell_names(worked: MultiCell) -> list[str]:
    """The heading, and then a letter for each cell."""
    return ["cell", *map(cell_name, range(worked.isolated.outline.count))]


def section_names(worked: MultiCell) -> dict[int, str]:
    """k1 and k1' for the halves at correction 1, and so on. Any other section is an i."""
    return {
        section: f"k{number}{prime}"
        for number, pair in enumerate(worked.cases.pairs.tolist(), 1)
        for section, prime in zip(pair, ("", "'"), strict=True)
    }


def station_names(station: Station, names: dict[int, str]) -> list[str]:
    return [station.joint, station.member, names.get(station.sections[0], "i")]


def places(worked: MultiCell) -> Grid:
    """The joint and the member at which each correction acts, and what kind it is."""
    outline = worked.isolated.outline
    nodes, members = outline.frame.nodes.names, outline.frame.members.names
    rows: Grid = [
        [nodes[outline.nodes.ravel()[k]], members[outline.member[k // 2]], "moment"]
        for k in worked.cases.pairs[:, 0].tolist()
    ]
    for release in worked.cases.releases:
        alone = release.axis is None and len(release.ends) == 1
        kind = "turn" if release.axis is None else ("slide x", "slide y")[release.axis]
        rows.append([nodes[release.node], members[release.ends[0] // 2] if alone else "", kind])
    return rows


def equation_names(worked: MultiCell) -> list[str]:
    symbols = {"moment": "M*", "turn": "M", "slide x": "H", "slide y": "V"}
    return [f"{symbols[place[2]]}{number}" for number, place in enumerate(places(worked), 1)]


def cases_in_cells(worked: MultiCell) -> list[list[int]]:
    """The unit cases that load each cell."""
    outline, cases = worked.isolated.outline, worked.cases
    found: list[set[int]] = [set() for _ in range(outline.count)]
    loads = cases.loads.tocoo()
    largest_of_case = np.zeros(loads.shape[1])
    np.maximum.at(largest_of_case, loads.col, np.abs(loads.data))
    counts = np.abs(loads.data) > 1e-12 * largest_of_case[loads.col]
    for row, case in zip(loads.row[counts].tolist(), loads.col[counts].tolist(), strict=True):
        found[row // 3].add(case)
    return [sorted(each) for each in found]


def equilibrants(worked: MultiCell, loading: Loading) -> Grid:
    """What acts at each corner of each isolated cell. On a ring, it all balances."""
    isolated, outline = worked.isolated, worked.isolated.outline
    frame = outline.frame
    shares = member_load_shares(frame, loading)[outline.ends] * outline.share[:, None, None]

    def rows(cell: int) -> Grid:
        sides = outline.sides(cell)
        loads = isolated.loads[sides].copy()
        loads[:, :2] += shares[sides, 0] + np.roll(shares[sides, 1], 1, axis=0)
        values = tidy(np.hstack([loads, isolated.equilibrants[sides]])).tolist()
        names = [frame.nodes.names[node] for node in outline.nodes[sides, 0]]
        body: Grid = [[name, *row] for name, row in zip(names, values, strict=True)]
        return body[cell < isolated.on_ground :]  # the feet take their own loads

    header = ["joint", "load Fx", "load Fy", "load M", "equil. Fx", "equil. Fy", "equil. M"]
    return stacked(outline, cell_names(worked), header, rows)


def straining_actions(worked: MultiCell) -> Grid:
    """The elastic load and the plane of Mi in each case, as in the paper's Figure 7."""
    sections, in_cells = worked.case_0.sections, cases_in_cells(worked)
    count = sections.outline.count
    require_showable(3 * count, len(worked.corrections))
    unit = worked.cases.loads.T.toarray().reshape(len(worked.corrections), count, 3)
    loads = np.concatenate([worked.case_0.load[None], unit])
    planes = sections.plane(loads)[..., PAPER_ORDER]

    def rows(cell: int) -> Grid:
        return [
            [f"Case {case}", *tidy(loads[case, cell]).tolist(), *tidy(planes[case, cell]).tolist()]
            for case in (0, *(each + 1 for each in in_cells[cell]))
        ]

    return stacked(sections.outline, cell_names(worked), ["case", "P", "Mx", "My", *PLANE], rows)


def _by_station(worked: MultiCell, header: list[str], values: list[list[Cell]]) -> Grid:
    outline, names = worked.isolated.outline, section_names(worked)

    def rows(cell: int) -> Grid:
        found = stations(outline, cell, worked.case_0.determinate)
        return [[*station_names(each, names), *values[each.sections[0]]] for each in found]

    return stacked(outline, cell_names(worked), [*SECTION_HEADER, *header], rows)


def _numbered(worked: MultiCell, symbol: str) -> list[str]:
    return [f"{symbol}{number}" for number in range(1, len(worked.corrections) + 1)]


def _unit_moments(worked: MultiCell) -> Floats:
    require_showable(*worked.cases.moments.shape)
    return tidy(worked.cases.moments.toarray(), 1.0)


def _tidy_moments(worked: MultiCell, moments: Floats) -> Floats:
    return tidy(moments, max(largest(worked.case_0.moments), largest(worked.moments)))


def coefficients(worked: MultiCell) -> Grid:
    """Tables 1 and 4. A case that does not reach a cell is blank there."""
    in_cells, count = cases_in_cells(worked), len(worked.corrections)
    values = []
    for cell, own, unit in zip(
        np.repeat(worked.isolated.outline.column, 2).tolist(),
        _tidy_moments(worked, worked.case_0.moments).ravel().tolist(),
        _unit_moments(worked).tolist(),
        strict=True,
    ):
        row: list[Cell] = [own, *[""] * count]
        for case in in_cells[cell]:
            row[1 + case] = unit[case]
        values.append(row)
    return _by_station(worked, ["M0", *_numbered(worked, "m")], values)


def continuity(worked: MultiCell) -> Grid:
    """Tables 2 and 5."""
    require_showable(*worked.continuity.shape)
    matrix = tidy(worked.continuity.toarray(), 1.0)
    values = np.column_stack([_tidy_moments(worked, worked.mismatch), matrix]).tolist()
    rows: Grid = [["equation", "joint", "member", "M*0", *_numbered(worked, "m*")]]
    for index, (name, place) in enumerate(zip(equation_names(worked), places(worked), strict=True)):
        label = f"{name} (repeats)" if index in worked.repeated else name
        rows.append([label, *place[:2], *values[index]])
    return rows


def corrections(worked: MultiCell) -> Grid:
    sizes = [1.0] * len(worked.cases.pairs) + worked.cases.size.tolist()
    values = _tidy_moments(worked, worked.corrections).tolist()
    rows: Grid = [["correction", "joint", "member", "kind", "unit", "X"]]
    for index, (name, place) in enumerate(zip(_numbered(worked, "X"), places(worked), strict=True)):
        label = f"{name} (taken as 0)" if index in worked.idle else name
        rows.append([label, *place, sizes[index], values[index]])
    return rows


def moments(worked: MultiCell) -> Grid:
    """Column 22 of Tables 3 and 6, by equation 8."""
    before, after = worked.case_0.moments.ravel(), worked.moments.ravel()
    values = _tidy_moments(worked, np.column_stack([before, after - before, after]))
    return _by_station(worked, ["M0", "Σm·X", "M"], values.tolist())


def shared_moments(worked: MultiCell) -> Grid:
    """Columns 17 to 21 and 23 of Tables 3 and 6, by equation 9: each is the half k less k'."""
    k, other = worked.cases.pairs.T
    before, after = (
        _tidy_moments(worked, each.ravel()[k] - each.ravel()[other])
        for each in (worked.case_0.moments, worked.moments)
    )
    unit = _unit_moments(worked)
    values = np.column_stack([after, before, tidy(unit[k] - unit[other], 1.0)]).tolist()
    rows: Grid = [["section", "joint", "member", "M", "M0", *_numbered(worked, "m")]]
    for number, (place, row) in enumerate(zip(places(worked), values, strict=False), 1):
        rows.append([f"k{number}", *place[:2], *row])
    return rows
