"""The stiffness method's working: the displacements, and the end moments traced from them."""

from typing import Any

from xlframe.calcsheet import SCIENTIFIC, Cell, Sheet, figures, linear, total
from xlframe.mechanics.members import (
    bending_stiffness,
    built_in_moments,
    each_times,
    release_operator,
)
from xlframe.methods.stiffness import analyse
from xlframe.model.frame import Loading
from xlframe.reports.frame_context import FrameReport, Worked
from xlframe.tables import frame_results

ASSUMPTIONS = (
    "Direct stiffness method. The displacements come from the program. The working traces each "
    "end moment from them by slope-deflection, and shows that every joint balances.",
)


def write_working(report: FrameReport, sheet: Sheet, loading: Loading) -> Worked:
    frame, units = report.frame, report.units
    members, solution = frame.members, analyse(frame, loading)
    sheet.heading("Displacements")
    sheet.caption(
        "To the right, up and clockwise; times E, if E was left blank",
        output=f"{units.length}, rad",
    )
    displacements = sheet.table(frame_results.displacements(solution), SCIENTIFIC)
    moved = [row[1:] for row in displacements[1:]]
    sheet.caption("Extremes of each member's movement across its length, at x", output=units.length)
    along = figures(members.length.tolist(), 4)
    sheet.table(frame_results.deflection_extremes(solution), ["", *[SCIENTIFIC, along] * 2])

    unreleased = bending_stiffness(members)
    release = release_operator(unreleased, members.released)
    stiffness = release @ unreleased + 0.0
    fixed_end = each_times(release, built_in_moments(members, loading.on_members)) + 0.0
    sheet.heading("End moments by slope-deflection")
    sheet.note(
        "M = FEM + k near·(θ near - ψ) + k cross·(θ far - ψ), with ψ the chord's rotation. A "
        "prismatic member has k = 4EI/L and k cross = 2EI/L; releases are in k and in the FEM."
    )
    sheet.caption("Clockwise-positive", output=f"{units.moment}, rad")
    header = [
        "Member",
        f"L ({units.length})",
        "ψ",
        "k start",
        "k cross",
        "k end",
        "FEM start",
        "FEM end",
        "M start",
        "M end",
    ]
    rows: list[list[Any]] = []
    at_node: list[list[Cell]] = [[] for _ in moved]
    for index, name in enumerate(members.names):
        nodes = members.ends[index].tolist()
        start, end = (moved[node] for node in nodes)
        length = Cell(float(members.length[index]), along)
        across = linear(
            (n, end[axis] - start[axis]) for axis, n in enumerate(members.normal[index].tolist())
        )
        chord = Cell(across / length, SCIENTIFIC)
        k = [
            Cell(float(stiffness[index][at]), figures(stiffness.max()))
            for at in ((0, 0), (0, 1), (1, 1))
        ]
        fixed = [Cell(value) for value in fixed_end[index].tolist()]
        held = [side for side in (0, 1) if not members.released[index, side]]
        turns = {side: moved[nodes[side]][2] - chord for side in held}
        moments = [
            Cell(sum((k[near + side] * turns[side] for side in held), fixed[near]), style="total")
            for near in (0, 1)
        ]
        for node, moment in zip(nodes, moments, strict=True):
            at_node[node].append(moment)
        rows.append([name, length, chord, *k, *fixed, *moments])
    sheet.table([header, *rows], report.moment_format)

    sheet.heading("Balance of the joints that can turn")
    sheet.caption(
        "The end moments at a joint add up to the moment applied there", output=units.moment
    )
    joints: list[list[Any]] = [["Node", "ΣM", "Applied", "Differ"]]
    for node, name in enumerate(frame.nodes.names):
        if not frame.nodes.held[node, 2]:
            summed, applied = Cell(total(at_node[node])), Cell(float(loading.on_nodes[node, 2]))
            joints.append([name, summed, applied, summed - applied])
    sheet.table(joints, report.moment_format)
    return Worked([row[-2:] for row in rows])
