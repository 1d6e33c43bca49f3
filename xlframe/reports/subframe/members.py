"""Each member's stiffness, and what the characteristic loads do to each span by itself."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlframe.calcsheet import SCIENTIFIC, Cell, Expression, Sheet, area, total, xl
from xlframe.model.loads import COUPLE, POINT
from xlframe.model.sections import flanged_inertia, rectangle_inertia
from xlframe.model.subframe import ACTIONS, FAR_ENDS, LEVELS
from xlframe.reports.subframe.inputs import Inputs, Record


class Piece(NamedTuple):
    """A length over which no load starts or stops, with the values at its start.

    The load is w + r·t at a distance t into it. `r` is None if no load on the span varies.
    """

    start: Cell | float
    length: Cell
    M: Cell
    V: Cell
    w: Cell
    r: Cell | None

    def moment(self, t: Expression) -> Expression:
        even = self.M + self.V * t - self.w * t**2 / 2
        return even - self.r * t**3 / 6 if self.r else even

    def shear(self, t: Expression) -> Expression:
        return self.V - self.w * t - self.r * t**2 / 2 if self.r else self.V - self.w * t


class SpanAction(NamedTuple):
    """Under Gk or Qk: each end's fixed-end moment and simple reaction, and the free diagram.

    `pieces` is empty on a span with no further loads.
    """

    fixed_end: Sequence[Cell]
    shares: Sequence[Cell]
    pieces: Sequence[Piece]


class _Load(NamedTuple):
    kind: int
    action: str
    value: Cell
    start: Any
    stop: Any
    rate: Cell | None
    effects: Sequence[Cell]  # FEM start, FEM end, share at the start, share at the end


def write_stiffness(sheet: Sheet, inputs: Inputs) -> tuple[list[Cell], list[list[Cell | None]]]:
    """I/L of each beam, and k of each support's upper and lower column."""
    rows: list[list[Any]] = [["Member", "L (m)", "I (mm⁴)", "Factor", "k (mm³)"]]

    def add(name: str, length: Cell, inertia: Expression, factor: float) -> Cell:
        I, on_stiffness = Cell(inertia, SCIENTIFIC), Cell(factor)
        rows.append(
            [
                name,
                Cell(length),
                I,
                on_stiffness,
                Cell(on_stiffness * I / (1000 * length), SCIENTIFIC),
            ]
        )
        return rows[-1][-1]

    beams = []
    for span, cells in zip(inputs.subframe.spans, inputs.spans, strict=True):
        sizes = [cells[name] for name in ("b", "h", "bf", "hf") if name in cells]
        inertia = (
            (flanged_inertia if "bf" in cells else rectangle_inertia)(*sizes)
            if sizes
            else cells["I"]
        )
        beams.append(add(span.name, cells["L"], inertia, 1.0))
    columns: list[list[Cell | None]] = []
    for support, cells in zip(inputs.subframe.supports, inputs.supports, strict=True):
        columns.append([None, None])
        for place, (level, column) in enumerate(
            zip(LEVELS, (support.upper, support.lower), strict=True)
        ):
            if column:
                L, b, h = (cells[f"{level}_{name}"] for name in "Lbh")
                columns[-1][place] = add(
                    f"{support.name} {level}", L, rectangle_inertia(b, h), FAR_ENDS[column.end]
                )
    sheet.heading("Stiffness")
    sheet.caption("I of the gross section, and k = I/L, or 0.75 I/L if the far end is pinned")
    sheet.table(rows, "0.00")
    return beams, columns


def write_span_actions(sheet: Sheet, inputs: Inputs) -> list[list[SpanAction]]:
    """For each span, under Gk and under Qk."""
    subframe = inputs.subframe
    further = _further_loads(sheet, inputs)
    rows: list[list[Any]] = [
        ["Span", "Action", "w (kN/m)", "FEM start", "FEM end", "V0 start", "V0 end"]
    ]
    found: list[list[SpanAction]] = []
    for index, (span, cells) in enumerate(zip(subframe.spans, inputs.spans, strict=True)):
        L = cells["L"]
        found.append([])
        for action in ACTIONS:
            w = cells[f"{action}k"]
            own = [load.effects for load in further[index] if load.action == action]
            uniform = (-w * L**2 / 12, w * L**2 / 12, w * L / 2, w * L / 2)
            effects = [
                Cell(sum((each[i] for each in own), first)) for i, first in enumerate(uniform)
            ]
            if subframe.free[index]:
                effects[:2] = Cell(0.0), Cell(effects[2] * L)
            elif subframe.free[index + 1]:
                effects[:2] = Cell(-effects[3] * L), Cell(0.0)
            rows.append([span.name, action, w, *effects])
            found[-1].append(SpanAction(effects[:2], effects[2:], []))
    sheet.heading("Each span under its characteristic loads")
    sheet.note(
        "FEM = ∓wL²/12 and V0 = wL/2, with any further loads. A cantilever's moment is by statics."
    )
    sheet.caption("Fixed-end moments, and reactions if simply supported", output="kNm, kN")
    sheet.table(rows, "0.00")
    for index, loads in enumerate(further):
        if loads:
            found[index] = _free_diagrams(
                sheet, subframe.spans[index].name, inputs.spans[index], loads, found[index]
            )
    return found


def _further_loads(sheet: Sheet, inputs: Inputs) -> list[list[_Load]]:
    extra = inputs.subframe.extra
    by_span: list[list[_Load]] = [[] for _ in inputs.spans]
    if extra is None:
        return by_span
    rows: list[list[Any]] = [
        [
            "Span",
            "Load",
            "Rate r",
            "m0",
            "m1",
            "m2",
            "m3",
            "FEM start",
            "FEM end",
            "V0 start",
            "V0 end",
        ]
    ]
    for load, cells, index, kind in zip(
        inputs.subframe.loads, inputs.loads, extra.member.tolist(), extra.kind.tolist(), strict=True
    ):
        L, value = inputs.spans[index]["L"], cells["value"]
        start, stop = cells.get("at", Expression(["0"])), cells.get("to", L)
        rate = Cell((cells["value_end"] - value) / (stop - start)) if "value_end" in cells else None
        m0, m1, m2, m3 = moments = [
            Cell(_load_moment(kind, k, value, start, stop, rate)) for k in range(4)
        ]
        formulas = (-m1 + 2 * m2 / L - m3 / L**2, m2 / L - m3 / L**2, m0 - m1 / L, m1 / L)
        effects = [Cell(each) for each in formulas]
        rows.append([load.span, f"{load.action} {load.type}", rate, *moments, *effects])
        by_span[index].append(_Load(kind, load.action, value, start, stop, rate, effects))
    sheet.heading("Further loads")
    sheet.note(
        "With mk = ∫w·x^k dx from the span's start: FEM start = -(m1 - 2·m2/L + m3/L²), FEM end = "
        "m2/L - m3/L², and V0 end = m1/L. For a point load these are -Pab²/L² and Pa²b/L²."
    )
    sheet.caption("Characteristic effects", output="kN, m")
    sheet.table(rows, "0.00")
    return by_span


def _load_moment(kind: int, k: int, value: Cell, start: Any, stop: Any, rate: Cell | None) -> Any:
    def power(x: Any, n: int) -> Any:
        return x**n if n > 1 else x if n else 1

    def integral(n: int) -> Any:
        return (power(stop, n + 1) - power(start, n + 1)) / (n + 1)

    if kind == POINT:
        return value * power(start, k)
    if kind == COUPLE:
        return k * value * power(start, k - 1) if k else 0.0
    if rate is None:
        return value * integral(k)
    return (value - rate * start) * integral(k) + rate * integral(k + 1)


def _before(load: _Load, x: Cell, length: Cell) -> tuple[Any, Any, Any, Any]:
    """What a load adds to M, V, w and r just after x. At the span's end it adds nothing."""
    if load.kind in (POINT, COUPLE):
        passed = xl.IF(xl.AND(x >= load.start, load.start < length), load.value, 0)
        return (
            (passed, 0, 0, 0)
            if load.kind == COUPLE
            else (-passed * (x - load.start), -passed, 0, 0)
        )
    run, inside = (
        xl.MAX(xl.MIN(x, load.stop) - load.start, 0),
        xl.AND(x >= load.start, x < load.stop),
    )
    weight, moment, w = load.value * run, load.value * run**2 / 2, load.value + 0
    if load.rate:
        weight, moment = weight + load.rate * run**2 / 2, moment + load.rate * run**3 / 3
        w = w + load.rate * run
    r = xl.IF(inside, load.rate, 0) if load.rate else 0
    return moment - weight * (x - load.start), -weight, xl.IF(inside, w, 0), r


def _free_diagrams(
    sheet: Sheet, name: str, span: Record, loads: Sequence[_Load], actions: Sequence[SpanAction]
) -> list[SpanAction]:
    L = span["L"]
    given = [
        place
        for load in loads
        for place in (load.start, load.stop)
        if isinstance(place, Cell) and place is not L
    ]
    places = [[Cell(place)] for place in given]
    starts = [Cell(0.0), *(Cell(xl.SMALL(area(places), k)) for k in range(1, len(places) + 1))]
    lengths = [Cell(end - start) for start, end in zip(starts, [*starts[1:], L], strict=True)]
    varies = any(load.rate for load in loads)
    columns: list[list[Piece]] = []
    for action, effects in zip(ACTIONS, actions, strict=True):
        w, reaction = span[f"{action}k"], effects.shares[0]
        columns.append([])
        for x, length in zip(starts, lengths, strict=True):
            added = [_before(load, x, L) for load in loads if load.action == action]
            uniform = (reaction * x - w * x**2 / 2, reaction - w * x, w, total([]))
            M, V, here, r = (
                Cell(sum((each[i] for each in added), first)) for i, first in enumerate(uniform)
            )
            columns[-1].append(Piece(x, length, M, V, here, r if varies else None))
    header = [
        "Loads start or stop",
        "From x",
        "Length",
        *(f"{each} {a}k" for a in ACTIONS for each in "MVwr"),
    ]
    rows = [
        [place[0], *G[:2], *G[2:], *Q[2:]]
        for place, G, Q in zip([*places, [None]], *columns, strict=True)
    ]
    sheet.caption(
        f"Span {name}, simply supported: at the start of each piece, where the load is w + r·t",
        output="m, kNm, kN",
    )
    sheet.table([header, *rows], "0.00", split=False)
    return [each._replace(pieces=pieces) for each, pieces in zip(actions, columns, strict=True)]
