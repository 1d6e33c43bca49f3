"""The report's input cells."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from xlframe.calcsheet import Book, Cell, Expression, Sheet, total, xl
from xlframe.calcsheet.blocks import input_table, setting
from xlframe.codes.factors import FACTORS, Factors
from xlframe.methods.actions import Beam, Slab
from xlframe.model.subframe import LEVELS, SpanLoad, SubFrame
from xlframe.tables.header import Layout
from xlframe.tables.subframe_input import SPAN_LOADS, SPANS, SUPPORTS

_FACTOR_LABELS = {
    "G_max": "Factor on G, span loaded",
    "G_min": "Factor on G, span not loaded",
    "Q": "Factor on Q",
}
_FACTOR_SOURCES = {"ec2": "EN 1990 (6.10)", "bs8110": "BS 8110 T2.1"}


class TakeDown(NamedTuple):
    slab: Slab
    beams: list[Beam]


@dataclass
class Inputs:
    """Each record is the sub-frame's own, with a cell in place of each of its numbers."""

    subframe: SubFrame
    factors: Any
    spans: list[Any]
    supports: list[Any]
    loads: list[Any]
    must_hold: list[Expression]  # conditions that a changed input has to keep

    @property
    def factors_source(self) -> Any:
        """For the Ref column: the code whose factors are those that stand in the cells."""
        source: Any = ""
        for name, clause in _FACTOR_SOURCES.items():
            same = map(Cell.equals, self.factors, FACTORS[name])
            source = xl.IF(xl.AND(*same), clause, source)
        return source


def link(cell: Cell, formula: Expression, number_format: str = "General") -> None:
    """Make an input cell follow from other cells."""
    cell.value, cell.style, cell.number_format = formula, "body", number_format


def write_inputs(
    book: Book, sheet: Sheet, subframe: SubFrame, factors: Factors, style: str
) -> Inputs:
    """`style` is that of the numbers: "input" if the whole report follows them, else "record"."""
    sheet.heading("Partial factors")
    for field, label in _FACTOR_LABELS.items():
        setting(book, sheet, f"factor_{field}", label, getattr(factors, field), style=style)
    typed: Any = (book.names[f"factor_{field}"][0][0] for field in Factors._fields)
    given = subframe.spans, subframe.supports, _as_placed(subframe)
    spans, supports, loads = ([_with_cells(each, style) for each in table] for table in given)
    inputs = Inputs(subframe, Factors(*typed), spans, supports, loads, [])
    inputs.must_hold.append(total(inputs.factors, "COUNT").equals(len(factors)))

    def table(layout: Layout, heading: str, rows: list[dict[str, Any]]) -> None:
        header = [n for n in layout.columns if any(row.get(n) not in (None, "") for row in rows)]
        sheet.heading(heading)
        body = [[row.get(name) for name in header] for row in rows]
        units = {"value": "kN, kN/m", "value_end": "kN/m"}
        input_table(book, sheet, layout, [header, *body], units=units, style="record")
        for row in rows:
            numbers = {name: cell for name, cell in row.items() if isinstance(cell, Cell)}
            sizes = [cell for name, cell in numbers.items() if name not in ("Gk", "Qk")]
            if numbers:
                inputs.must_hold.append(total(numbers.values(), "COUNT").equals(len(numbers)))
            if sizes and layout is not SPAN_LOADS:
                inputs.must_hold.append(total(sizes, "MIN") > 0)

    table(SPANS, "Spans", list(map(_span_row, spans)))
    table(SUPPORTS, "Supports, from left to right", list(map(_support_row, supports)))
    if loads:
        table(SPAN_LOADS, "Further loads", [load._asdict() for load in loads])
    _state_limits(inputs)
    return inputs


def _with_cells(record: Any, style: str) -> Any:
    if isinstance(record, tuple):
        return type(record)(*(_with_cells(field, style) for field in record))
    return Cell(record, style=style) if isinstance(record, int | float) else record


def _span_row(span: Any) -> dict[str, Any]:
    section = span.section._asdict() if span.section else {"I": span.I}
    return {"span": span.name, "L": span.L, "Gk": span.Gk, "Qk": span.Qk, **section}


def _support_row(support: Any) -> dict[str, Any]:
    return {"support": support.name, "type": support.type} | {
        f"{level}_{name}": value
        for level, column in zip(LEVELS, (support.upper, support.lower), strict=True)
        for name, value in (column._asdict() if column else {}).items()
    }


def _as_placed(subframe: SubFrame) -> list[SpanLoad]:
    """The further loads, with each position as the analysis took it."""
    extra = subframe.extra
    places = zip(extra.at.tolist(), extra.to.tolist(), strict=True) if extra else ()
    return [
        load._replace(at=None if load.at is None else at, to=None if load.to is None else to)
        for load, (at, to) in zip(subframe.loads, places, strict=True)
    ]


def _state_limits(inputs: Inputs) -> None:
    for section in (span.section for span in inputs.spans):
        if section and section.bf:
            inputs.must_hold += [section.bf >= section.b, section.hf <= section.h]
    for index, load in on_spans(inputs):
        length = inputs.spans[index].L
        if load.at:
            inputs.must_hold += [load.at >= 0, load.at <= (load.to or length)]
        if load.to:
            inputs.must_hold.append(load.to <= length)


def on_spans(inputs: Inputs) -> list[tuple[int, Any]]:
    """Each further load, after the index of its span."""
    extra = inputs.subframe.extra
    return list(zip(extra.member.tolist() if extra else (), inputs.loads, strict=True))
