"""The Members sheet: all that serves every load case of a sub-frame."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from xlframe.calcsheet import SCIENTIFIC, Book, Cell, Sheet, cell_for, equation, figures, worked
from xlframe.methods.subframe.schemes import LOWER, UPPER, Scheme
from xlframe.reports.distribution import Line
from xlframe.reports.subframe.further_loads import Further, write_further_loads
from xlframe.reports.subframe.inputs import Inputs
from xlframe.tables import subframe_working as tables

JAINI = "Jaini"

_FLANGED = "{b}·{h}³/12 + ({bf} - {b})·{hf}³/12 + {Aw}·{Af}/({Aw} + {Af})·({h} - {hf})²/4"


class Members(NamedTuple):
    inputs: Inputs
    cut: Scheme
    inertia: Sequence[Cell]  # of each span
    column_inertia: Any  # of each support's upper and lower column, or 0
    factor: Line  # at every end of the scheme
    further: Further


def write_members(book: Book, inputs: Inputs, cut: Scheme) -> Members:
    sheet = book.sheet("Members", "Stiffness, factors and further loads")
    look = figures(cut.joints.total_stiffness.tolist())
    (beams, columns), stiffness = _write_stiffness(sheet, inputs, look)
    factor = _write_factors(sheet, cut, stiffness, look)
    return Members(inputs, cut, beams, columns, factor, write_further_loads(sheet, inputs))


def _write_stiffness(sheet: Sheet, inputs: Inputs, look: str) -> tuple[Any, Any]:
    """I and k: each as those of the spans, and those of the supports' columns."""
    spans, columns = inputs.spans, [(s.upper, s.lower) for s in inputs.supports]
    live = replace(
        inputs.subframe,
        spans=tuple(spans),
        supports=tuple(inputs.supports),
        length=np.array([span.L for span in spans]),
        inertia=np.array([Cell(s.section.inertia if s.section else s.I) for s in spans]),
        column_stiffness=np.array([[c and c.stiffness for c in pair] for pair in columns]),
    )
    rows: list[list[Any]] = [
        [name, Cell(L), I if isinstance(I, Cell) else Cell(I), Cell(factor), Cell(k, look)]
        for name, L, I, factor, k in tables.stiffness(live)[1:]
    ]
    sheet.heading("Stiffness")
    sheet.note(
        "Sections are gross and uncracked. The factor is 0.75 if a column's far end is pinned."
    )
    shown = set()
    for span, row in zip(spans, rows, strict=False):
        if span.section and (flanged := bool(span.section.bf)) not in shown:
            shown.add(flanged)
            b, h, bf, hf = span.section
            values = span.section._asdict() | ({"Aw": b * h, "Af": (bf - b) * hf} if bf else {})
            if flanged:
                equation(sheet, "With a flange, Aw = b·h and Af = (bf - b)·hf")
            pattern = f"I = {_FLANGED if flanged else '{b}·{h}³/12'}"
            worked(sheet, span.name, pattern, values, row[2], "mm⁴", "EN 1992 5.4")
    name, *sizes, k = rows[0]
    values = dict(zip(("L", "I", "factor"), sizes, strict=True))
    worked(sheet, name, "k = {factor}·{I}/(1000·{L})", values, k, "mm³", JAINI)
    header = ["Member", "L (m)", "I (mm⁴)", "Factor", "k (mm³)"]
    sheet.table([header, *rows], ["", "0.00", SCIENTIFIC, "0.00"])

    def by_member(column: int) -> tuple[Any, Any]:
        cells = np.array([row[column] for row in rows])
        of_columns = np.zeros((len(columns), 2), object)
        of_columns[inputs.subframe.column_stiffness > 0] = cells[len(spans) :]
        return cells[: len(spans)], of_columns

    return by_member(2), by_member(4)


def _write_factors(sheet: Sheet, cut: Scheme, stiffness: Any, look: str) -> Line:
    beams, columns = stiffness
    full = cut.at_ends(np.column_stack([beams, beams]))
    full.reshape(-1, 4)[:, (UPPER, LOWER)] = columns[cut.support]
    shares = cut.joints.factor > 0
    k = np.array([cell_for(each, look) or 0 for each in cut.share.ravel() * full * shares], object)
    sums = np.array([cell_for(each, look) for each in cut.joints.sum_at_joints(k)])
    total = sums[cut.joints.joint]
    factor = [
        Cell(own / summed, "0.000") if own else None for own, summed in zip(k, total, strict=True)
    ]
    rows = tables.distribution_factors(
        cut, cut.parts, np.column_stack([k, total, np.array(factor)])
    )
    rows = [row for row in rows[1:] if row[-2]]
    if not rows:
        return factor
    sheet.heading("Distribution factors")
    sheet.note(
        "A beam has 0.75 of its k if its far end is pinned, and half if that end is outside the "
        "frame. A built-in end and a cantilever take no share."
    )
    _, joint, member, _, own, summed, share, _ = rows[0]
    worked(
        sheet, f"{joint}, {member}", "Factor = {k}/{Σk}", {"k": own, "Σk": summed}, share, "", JAINI
    )
    header = [
        "Frame",
        "Joint",
        "Member",
        "Share of its k",
        "k (mm³)",
        "Σk (mm³)",
        "Factor",
        "Carry- over",
    ]
    sheet.table([header, *rows], ["", "", "", "0.00", "", "", "", "0.0"])
    return factor
