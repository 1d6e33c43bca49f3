"""The report's input cells, and the load take-down that follows from them."""

from dataclasses import dataclass
from math import isclose
from typing import Any, NamedTuple

from xlframe.calcsheet import Book, Cell, Expression, Sheet, area, total, xl
from xlframe.calcsheet.blocks import input_table, setting
from xlframe.calcsheet.conventions import TAKE_DOWN
from xlframe.codes import slabs
from xlframe.codes.factors import Factors
from xlframe.methods.actions import Beam, Panel, Slab
from xlframe.model.subframe import LEVELS, SubFrame
from xlframe.tables.actions import SLAB_FIELDS, slab_actions
from xlframe.tables.header import Layout
from xlframe.tables.subframe_input import SPAN_LOADS, SPANS, SUPPORTS

Record = dict[str, Cell]  # the cells of a row that hold numbers, by column

_FACTOR_LABELS = {
    "G_max": "Factor on G, span loaded",
    "G_min": "Factor on G, span not loaded",
    "Q": "Factor on Q",
}


class TakeDown(NamedTuple):
    slab: Slab
    beams: list[Beam]


@dataclass
class Inputs:
    subframe: SubFrame
    factors: dict[str, Cell]
    spans: list[Record]
    supports: list[Record]
    loads: list[Record]
    must_hold: list[Expression]  # conditions that a changed input has to keep


def write_inputs(
    book: Book, sheet: Sheet, subframe: SubFrame, factors: Factors, style: str
) -> Inputs:
    """`style` is that of the numbers: "input" if the whole report follows them, else "record"."""
    sheet.heading("Partial factors")
    cells = {}
    for field, label in _FACTOR_LABELS.items():
        setting(book, sheet, f"factor_{field}", label, getattr(factors, field), style=style)
        cells[field] = book.names[f"factor_{field}"][0][0]

    def table(layout: Layout, heading: str, records: list[dict[str, Any]]) -> list[Record]:
        if not records:
            return []
        sheet.heading(heading)
        header = [
            name for name in layout.columns if any(r.get(name) not in (None, "") for r in records)
        ]
        numbers = [
            {n: Cell(v, style=style) for n, v in r.items() if isinstance(v, int | float)}
            for r in records
        ]
        rows = [
            [own.get(n, r.get(n)) for n in header] for own, r in zip(numbers, records, strict=True)
        ]
        input_table(
            book,
            sheet,
            layout,
            [header, *rows],
            units={"value": "kN, kN/m", "value_end": "kN/m"},
            style="record",
        )
        return numbers

    spans = [
        {
            "span": s.name,
            "L": s.L,
            "Gk": s.Gk,
            "Qk": s.Qk,
            **(s.section._asdict() if s.section else {"I": s.I}),
        }
        for s in subframe.spans
    ]
    supports = [
        {"support": s.name, "type": s.type}
        | {
            f"{level}_{name}": value
            for level, column in zip(LEVELS, (s.upper, s.lower), strict=True)
            for name, value in (column._asdict() if column else {}).items()
        }
        for s in subframe.supports
    ]
    inputs = Inputs(
        subframe,
        cells,
        table(SPANS, "Spans", spans),
        table(SUPPORTS, "Supports, from left to right", supports),
        table(SPAN_LOADS, "Further loads", _load_records(subframe)),
        [],
    )
    _state_conditions(inputs)
    return inputs


def _load_records(subframe: SubFrame) -> list[dict[str, Any]]:
    """With each position as the analysis took it."""
    records = [load._asdict() for load in subframe.loads]
    for index, record in enumerate(records):
        for name in ("at", "to"):
            if record[name] is not None:
                record[name] = float(getattr(subframe.extra, name)[index])
    return records


def _state_conditions(inputs: Inputs) -> None:
    for record in filter(None, [inputs.factors, *inputs.spans, *inputs.supports, *inputs.loads]):
        inputs.must_hold.append(total(record.values(), "COUNT").equals(len(record)))
    for record in [*inputs.spans, *inputs.supports]:
        if sizes := [cell for name, cell in record.items() if name not in ("Gk", "Qk")]:
            inputs.must_hold.append(total(sizes, "MIN") > 0)
    for span in inputs.spans:
        if "bf" in span:
            inputs.must_hold += [span["bf"] >= span["b"], span["hf"] <= span["h"]]
    for load, index in zip(
        inputs.loads, inputs.subframe.extra.member if inputs.subframe.extra else (), strict=True
    ):
        length = inputs.spans[index]["L"]
        if "at" in load:
            inputs.must_hold += [load["at"] >= 0, load["at"] <= load.get("to", length)]
        if "to" in load:
            inputs.must_hold.append(load["to"] <= length)


def write_take_down(book: Book, given: Sheet, inputs: Inputs, take_down: TakeDown) -> None:
    """Make formulas of each Gk and Qk that came from the take-down. Others were typed over it."""
    follows = [
        [
            isclose(own, worked, rel_tol=1e-9)
            for own, worked in zip((span.Gk, span.Qk), beam.loads(take_down.slab), strict=True)
        ]
        for span, beam in zip(inputs.subframe.spans, take_down.beams, strict=True)
    ]
    if not any(map(any, follows)):
        return
    given.heading("Slab")
    for (name, (label, unit)), value in zip(SLAB_FIELDS.items(), take_down.slab, strict=True):
        setting(book, given, name, label, value, unit)
    typed = Slab(*(book.names[name][0][0] for name in SLAB_FIELDS))
    sheet = book.sheet("Actions", "Actions")
    sheet.heading("Actions on the slab")
    sheet.caption("Characteristic loads", output="kN/m²")
    _, gk, qk = sheet.table(slab_actions(typed), "0.00", totals=(-1,))[-1]
    sheet.heading("Actions on the beam", "BS 8110 T3.15")
    sheet.note(TAKE_DOWN)
    coefficients = _Coefficients()
    for beam, span, linked in zip(take_down.beams, inputs.spans, follows, strict=True):
        if not any(linked):
            continue
        rows: list[list[Any]] = [
            [
                "From",
                "Edge",
                "Across or high (m)",
                "ly/lx",
                "β",
                "lx (m)",
                "gk (kN/m²)",
                "qk (kN/m²)",
                "Gk",
                "Qk",
            ]
        ]
        for panel in beam.panels:
            across = Cell(panel.across, style="input")
            ratio, beta, lx = coefficients.share(panel, span["L"], across)
            rows.append(
                [
                    f"Slab: {panel.type}",
                    f"{panel.edge[:-6]}.",
                    across,
                    ratio,
                    beta,
                    lx,
                    gk,
                    qk,
                    Cell(beta * gk * lx),
                    Cell(beta * qk * lx),
                ]
            )
        rows.append(["Beam", *[None] * 7, Cell(typed.downstand_weight(span["b"], span["h"])), None])
        inputs.must_hold.append(span["h"] >= typed.thickness)
        for wall in beam.walls:
            height, weight = (Cell(value, style="input") for value in wall)
            rows.append(
                ["Wall", None, height, None, None, None, weight, None, Cell(height * weight), None]
            )
        sums = [Cell(total(row[column] for row in rows[1:])) for column in (-2, -1)]
        sheet.caption(f"Span {beam.name}", output="kN/m")
        sheet.table([*rows, ["Total", *[None] * 7, *sums]], "0.00", totals=(-1,))
        for name, summed, link in zip(("Gk", "Qk"), sums, linked, strict=True):
            if link:
                span[name].value, span[name].style, span[name].number_format = (
                    summed,
                    "body",
                    "0.00",
                )
    coefficients.write(sheet)


class _Coefficients:
    """The lines of the code's table that are used, and β as a formula on them."""

    def __init__(self) -> None:
        self.ratios = [Cell(ratio, "0.00") for ratio in slabs.RATIOS]
        self.lines: dict[tuple[str, str], list[Cell]] = {}

    def share(self, panel: Panel, along: Cell, across: Cell) -> tuple[Cell, Cell, Cell]:
        """As `slabs.slab_share` gives it."""
        ratio = Cell(xl.MAX(along, across) / xl.MIN(along, across))
        if panel.type == slabs.ONE_WAY:
            return ratio, Cell(slabs.ONE_WAY_SHARE, "0.000"), Cell(across)
        long, short = slabs.TABLE[panel.type][slabs.EDGES.index(panel.edge)]
        fresh = [Cell(value or "-") for value in (*(long or [None] * len(self.ratios)), short)]
        *line, on_short = self.lines.setdefault((panel.type, panel.edge), fresh)
        ratios, values = area([self.ratios]), area([line])
        below = xl.MIN(xl.MATCH(ratio, ratios, 1), len(line) - 1)
        (r0, r1), (b0, b1) = (
            [xl.INDEX(row, 1, below + step) for step in (0, 1)] for row in (ratios, values)
        )
        is_long = along >= across if long else along > across
        two_way = xl.IF(is_long, b0 + (b1 - b0) * (ratio - r0) / (r1 - r0), on_short)
        one_way = xl.IF(along > across, slabs.ONE_WAY_SHARE, 0)
        beta = Cell(xl.IF(ratio > self.ratios[-1], one_way, two_way), "0.000")
        return ratio, beta, Cell(xl.MIN(along, across))

    def write(self, sheet: Sheet) -> None:
        if self.lines:
            sheet.caption(
                "Shear coefficients: βvx on a long edge, by ly/lx; βvy on a short one",
                "BS 8110 T3.15",
            )
            rows = [[panel, f"{edge[:-6]}.", *line] for (panel, edge), line in self.lines.items()]
            sheet.table(
                [["Discontinuous edges", "Edge", *self.ratios, "βvy"], *rows], "0.00", split=False
            )
