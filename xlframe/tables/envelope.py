"""A frame's results over many combinations, as tables."""

from collections.abc import Sequence

import numpy as np

from xlframe.methods.envelope import EFFECTS, Combined, first_greatest
from xlframe.methods.serviceability import movements
from xlframe.methods.sway_stability import Stability
from xlframe.model.arrays import largest
from xlframe.model.combination import Combination
from xlframe.tables.cells import Cell, Grid

_STILL = 1e-7  # of a span: any less movement is none


def member_envelope(combined: Combined) -> Grid:
    names = [each.name for each in combined.combinations]
    which, x, forces = (np.swapaxes(each + 0, 0, 1).tolist() for each in combined.extremes)
    rows: Grid = [["member", "effect", "value", "x", "combination", "N", "V", "M"]]
    columns = ["NVM".index(effect[0]) for effect in EFFECTS]
    for member, *own in zip(combined.frame.members.names, which, x, forces, strict=True):
        for effect, column, combination, at, acting in zip(EFFECTS, columns, *own, strict=True):
            rows.append([member, effect, acting[column], at, names[combination], *acting])
    return rows


def reaction_envelope(combined: Combined) -> Grid:
    nodes, reactions = combined.frame.nodes, combined.reactions
    noise = 1e-9 * largest(reactions)
    rows: Grid = [["node", "effect", "value", "combination", "Rx", "Ry", "M", "note"]]
    for node in nodes.supported.tolist():
        for axis, name in enumerate(("Rx", "Ry", "M")):
            if nodes.restrained[node, axis] or (node in nodes.slopes and axis < 2):
                for bound, sign in (("max", 1), ("min", -1)):
                    worst = int(first_greatest(sign * reactions[:, node, axis]))
                    acting = (reactions[worst, node] + 0.0).tolist()
                    about = nodes.names[node], f"{name}_{bound}", acting[axis]
                    note = "UPLIFT" if acting[1] < -noise else ""
                    rows.append([*about, combined.combinations[worst].name, *acting, note])
    return rows


def serviceability(combined: Combined) -> Grid:
    rows: Grid = [["member", "effect", "value", "x", "combination", "length", "ratio"]]
    for member, kind, value, x, combination, length in movements(combined):
        ratio = length / abs(value) if abs(value) > _STILL * length else ""
        name = combined.frame.members.names[member]
        rows.append([name, kind, value, x, combined.combinations[combination].name, length, ratio])
    return rows


def stability(combinations: Sequence[Combination], found: Sequence[Stability]) -> Grid:
    rows: Grid = [["combination", "critical", "Horne", "Horne holds", "amplifier", "analysis"]]
    for combination, each in zip(combinations, found, strict=True):
        critical: Cell = each.factor if each.mode else "none"
        holds = f"no: {each.outside_limits}" if each.outside_limits else "yes"
        horne = [each.horne.factor, holds] if each.horne else ["", ""]
        amplifier = each.amplifier
        needs = (
            "first-order" if amplifier == 1 else "amplified sway" if amplifier else "second-order"
        )
        rows.append(
            [
                combination.name,
                critical,
                *horne,
                amplifier or "",
                needs if each.factor > 1 else "UNSTABLE",
            ]
        )
    return rows
