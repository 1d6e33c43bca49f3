"""A frame report's record of its input, written from the frame that was solved."""

from math import isfinite
from typing import Any

import numpy as np

from xlframe.calcsheet.conventions import FIXED_RECORD
from xlframe.model.frame import RELEASES, SUPPORTS, Frame
from xlframe.model.loads import COUPLE, POINT, SPREAD
from xlframe.reports.frame_context import FrameReport
from xlframe.tables.cells import Grid

_DIRECTIONS = {(0, -1): "down", (0, 1): "up", (-1, 0): "left", (1, 0): "right"}


def write_frame_input(report: FrameReport) -> None:
    frame, units = report.frame, report.units.of_columns()
    sheet = report.book.sheet("Input", "Frame and loads: a fixed record")
    sheet.gap()
    sheet.text(FIXED_RECORD, style="note")
    units.update(L=units["x"], start=None, end=None)
    for heading, rows in (
        ("Nodes", _nodes(frame)),
        ("Members", _members(frame)),
        ("Haunches: depths are multiples of that at which EI is given", _haunches(frame)),
        ("Loads", _loads(frame)),
    ):
        if len(rows) > 1:
            sheet.heading(heading)
            sheet.table(
                [rows[0], [units.get(name) for name in rows[0]], *rows[1:]],
                "General",
                headers=2,
                style="record",
            )


def _name(options: dict[str, Any], flags: np.ndarray) -> str:
    return next((name for name, each in options.items() if each == tuple(flags)), "")


def _nodes(frame: Frame) -> Grid:
    nodes = frame.nodes
    rows = zip(nodes.names, nodes.xy.tolist(), nodes.held, strict=True)
    return [
        ["node", "x", "y", "support"],
        *([n, *xy, _name(SUPPORTS, held)] for n, xy, held in rows),
    ]


def _members(frame: Frame) -> Grid:
    members = frame.members
    rows: Grid = [["member", "start", "end", "L", "EI", "EA", "release"]]
    for index, name in enumerate(members.names):
        ends = [frame.nodes.names[node] for node in members.ends[index]]
        length, EI, EA = (float(each[index]) for each in (members.length, members.EI, members.EA))
        release = _name(RELEASES, members.released[index])
        rows.append([name, *ends, length, EI, EA if isfinite(EA) else "rigid", release])
    return rows


def _haunches(frame: Frame) -> Grid:
    rows: Grid = [["member", "at", "depth", "to", "depth", "shape"]]
    for index, profile in frame.members.profiles.items():
        length = float(frame.members.length[index])
        for part in profile:
            shape = (
                "stepped" if part.inner == part.outer else ("straight", "parabolic")[part.power - 1]
            )
            ends = sorted(
                [(part.inner_at * length, part.inner), (part.outer_at * length, part.outer)]
            )
            rows.append([frame.members.names[index], *ends[0], *ends[1], shape])
    return rows


def _loads(frame: Frame) -> Grid:
    loads, on = frame.loads, frame.loads.on_members
    rows: Grid = []
    for i, member in enumerate(on.member.tolist()):
        vector = (
            on.across[i] * frame.members.normal[member]
            + on.along[i] * frame.members.direction[member]
        )
        share = float(np.hypot(*vector))
        kind = {
            POINT: "point",
            COUPLE: "moment",
            SPREAD: "udl" if share > 1 - 1e-12 else "projected",
        }[on.kind[i]]
        direction = (
            "" if kind == "moment" else _DIRECTIONS.get(tuple((vector / share).round(9)), "normal")
        )
        value, value_end, at, to = (
            float(each[i]) for each in (on.value, on.value_end, on.at, on.to)
        )
        where = [value_end, at, to] if on.kind[i] == SPREAD else [None, at, None]
        case = loads.cases[loads.member_case[i]]
        rows.append([case, frame.members.names[member], None, kind, direction, value, *where])
    for i, (x, y, moment) in enumerate(loads.node_action.tolist()):
        kind = "settlement" if loads.node_settles[i] else "moment" if moment else "point"
        direction = _DIRECTIONS.get((np.sign(x), np.sign(y)), "")
        case, node = loads.cases[loads.node_case[i]], frame.nodes.names[loads.node[i]]
        rows.append([case, None, node, kind, direction, moment or abs(x + y)])
    rows.sort(key=lambda row: loads.cases.index(row[0]))
    return [
        ["case", "member", "node", "type", "direction", "value", "value_end", "at", "to"],
        *rows,
    ]
