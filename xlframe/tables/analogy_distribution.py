"""The tables of Cheng's two stages. Those of the sways' correction are moment distribution's."""

from itertools import islice

import numpy as np

from xlframe.methods.analogy_distribution import AnalogyDistribution
from xlframe.model.arrays import Floats, largest
from xlframe.tables.analogous_column import JOINT_HEADER, joint_rows, stacked, tidy
from xlframe.tables.cells import Cell, Grid
from xlframe.tables.moment_distribution import FIXED_END_ROW, TOTAL_ROW, end_headings, end_order
from xlframe.tables.output import require_showable

STIFFNESS_ROW, FACTOR_ROW = "Stiffness", "Distribution factor"
FROM_ROW, CARRY_OVER_ROW, APPLIED_ROW = "Carried from", "Carry-over factor", "Moment on joint"

Line = tuple[str, dict[int, Cell]]  # a row's name, and its entries by member end


def part_names(worked: AnalogyDistribution) -> list[str]:
    """The heading, and then each part by its nodes."""
    outline, names = worked.fixed.sections.outline, worked.frame.nodes.names
    found = ["part"]
    for part in range(outline.count):
        sides = outline.sides(part)
        nodes = [names[node] for node in (*outline.nodes[sides, 0], outline.nodes[sides[-1], 1])]
        found.append("-".join(nodes) if len(nodes) < 6 else f"{nodes[0]}-{nodes[1]}…{nodes[-1]}")
    return found


def joint_name(worked: AnalogyDistribution, part_end: int) -> str:
    parts = worked.parts
    return worked.frame.nodes.names[parts.joint_nodes[parts.joints.joint[part_end]]]


def turning_ends(worked: AnalogyDistribution, part: int) -> list[int]:
    """The ends of a part that take a share of a balance."""
    return [end for end in (2 * part, 2 * part + 1) if worked.parts.joints.factor[end]]


def carried_to(worked: AnalogyDistribution, part_end: int) -> list[int]:
    """The other member ends of the same part that a balance there reaches."""
    parts, outline = worked.parts, worked.fixed.sections.outline
    ends = outline.ends[outline.sides(part_end // 2)].ravel().tolist()
    return [e for e in ends if e != parts.ends[part_end] and parts.carry_over[part_end % 2, e]]


def sources(worked: AnalogyDistribution) -> list[dict[int, int]]:
    """For each member end, the part end that carries over to it; and then any second one."""
    found: list[dict[int, int]] = [{}, {}]
    for part_end in np.flatnonzero(worked.parts.joints.factor).tolist():
        for end in carried_to(worked, part_end):
            found[end in found[0]][end] = part_end
    return [each for each in found if each]


def _without_load(worked: AnalogyDistribution, part: int, terms: Floats) -> Grid:
    sections = worked.fixed.sections
    return joint_rows(sections, part, np.zeros((len(sections.xy), 2)), terms)


def unit_rotations(worked: AnalogyDistribution) -> Grid:
    sections = worked.fixed.sections
    terms = sections.terms(worked.parts.unit_loads)

    def rows(part: int) -> Grid:
        return [
            [joint_name(worked, end), *row]
            for end in turning_ends(worked, part)
            for row in _without_load(worked, part, terms[end % 2])
        ]

    return stacked(sections.outline, part_names(worked), ["1 rad at", *JOINT_HEADER], rows)


def factors(worked: AnalogyDistribution) -> Grid:
    frame, parts = worked.frame, worked.parts
    node = frame.members.ends.ravel()

    def rows(part: int) -> Grid:
        body: Grid = []
        for turned in (2 * part, 2 * part + 1):
            own = [joint_name(worked, turned), float(parts.joints.stiffness[turned])]
            carried = [
                [frame.nodes.names[node[end]], frame.members.names[end // 2], float(factor[end])]
                for factor in [parts.carry_over[turned % 2]]
                for end in carried_to(worked, turned)
            ]
            body += [[*own, *row] for row in carried or [[]]]
        return body

    header = ["turned at", "stiffness", "joint", "member", "carry-over"]
    return stacked(worked.fixed.sections.outline, part_names(worked), header, rows)


def swayed_parts(worked: AnalogyDistribution, sway: int) -> list[int]:
    """Those that the sway, numbered from 1, bends."""
    moments = tidy(worked.tables.fixed_end[sway])
    return np.unique(worked.parts.part[moments != 0]).tolist()


def sway_moments(worked: AnalogyDistribution, sway: int) -> Grid:
    sections, bent = worked.fixed.sections, swayed_parts(worked, sway)
    terms = sections.terms(worked.sway_loads[sway - 1])
    loads = tidy(worked.sway_loads[sway - 1])[:, 1:].tolist()

    def rows(part: int) -> Grid:
        body = _without_load(worked, part, terms) if part in bent else []
        return [[*row[:4], *loads[part], *row[6:8], row[9]] for row in body]

    header = [*JOINT_HEADER[:4], "Mx", "My", *JOINT_HEADER[6:8], "M"]
    return stacked(sections.outline, part_names(worked), header, rows)


def by_joint(worked: AnalogyDistribution, lines: list[Line], blank: Cell = "") -> Grid:
    order = end_order(worked.frame)
    rows = [[name, *(entries.get(end, blank) for end in order)] for name, entries in lines]
    return [*end_headings(worked.frame), *rows]


def applied_moments(worked: AnalogyDistribution, index: int) -> dict[int, float]:
    """The moment on each joint that is balanced, set against the first of its part ends."""
    joints, applied = worked.parts.joints, worked.tables.applied[index]
    turning = np.flatnonzero(joints.factor)
    first = turning[np.unique(joints.joint[turning], return_index=True)[1]].tolist()
    return {end: moment for end in first if (moment := float(applied[joints.joint[end]]))}


def distribution(worked: AnalogyDistribution, index: int) -> Grid:
    """Cheng's Tables 8 and 9, with a column for every member end."""
    parts, table = worked.parts, worked.tables.table(index)
    require_showable(2 * table.count + 11, len(table.final))
    turning = np.flatnonzero(parts.joints.factor)
    at = parts.ends[turning].tolist()
    scale = largest(table.fixed_end)

    def on_joints(values: Floats) -> dict[int, Cell]:
        return dict(zip(at, (values[turning] + 0.0).tolist(), strict=True))

    lines: list[Line] = [
        (STIFFNESS_ROW, on_joints(parts.joints.stiffness)),
        (FACTOR_ROW, on_joints(parts.joints.factor)),
    ]
    carrying = sources(worked)
    for source in carrying:
        passed = {end: float(parts.carry_over[by % 2, end]) for end, by in source.items()}
        lines.append((FROM_ROW, {end: joint_name(worked, by) for end, by in source.items()}))
        lines.append((CARRY_OVER_ROW, passed))
    if applied := applied_moments(worked, index):
        lines.append((APPLIED_ROW, {int(parts.ends[end]): m for end, m in applied.items()}))
    lines.append((FIXED_END_ROW, dict(enumerate(tidy(table.fixed_end).tolist()))))
    balances = islice(parts.balances(table.fixed_end, table.applied), table.count)
    for number, balance in enumerate(balances, 1):
        carried = parts.spread(balance)
        carried[parts.ends] -= balance
        reached = tidy(carried, scale).tolist()
        lines.append((f"Balance {number}", on_joints(tidy(balance, scale))))
        lines.append((f"Carry-over {number}", {e: reached[e] for each in carrying for e in each}))
    lines.append((TOTAL_ROW, dict(enumerate(tidy(table.final, scale).tolist()))))
    return by_joint(worked, lines)
