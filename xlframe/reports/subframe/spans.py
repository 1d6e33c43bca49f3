"""Shears, peaks and contraflexure in each span, and their envelope, as native formulas."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlframe.calcsheet import (
    Book,
    Cell,
    Expression,
    Label,
    Sheet,
    area,
    formula,
    styles,
    total,
    xl,
)
from xlframe.calcsheet.beam_charts import beam_charts
from xlframe.reports.subframe.inputs import Inputs
from xlframe.reports.subframe.members import Piece, SpanAction

ENVELOPE_HEADER = ["M start", "M span", "x span", "M end", "V start", "V end"]
_MOST_CASES_DRAWN = 6
_MOST_SPANS_LABELLED = 10

_ZERO_SHEAR = "MIN(MAX(IF({w}>0,{V}/{w},IF({V}>{w}*{h}/2,{h},0)),0),{h})"
_ZERO_SHEAR_VARYING = (
    "MIN(MAX(IF(ABS({r})<1E-9,IF({w}>0,{V}/{w},0),(SQRT(MAX({w}^2+2*{r}*{V},0))-{w})/{r}),0),{h})"
)


class Loading(NamedTuple):
    """The factors on one span's Gk and Qk."""

    G: Cell
    Q: Cell | None

    def of(self, permanent: Any, variable: Any) -> Expression:
        return self.G * permanent + self.Q * variable if self.Q else self.G * permanent


class SpanCase(NamedTuple):
    """One span in one case. Moments are sagging-positive, and `forces` act upwards on its ends."""

    results: Sequence[Expression]  # as ENVELOPE_HEADER, but with signed shears
    forces: tuple[Expression, Expression]
    pieces: Sequence[Piece]


class SpanWriter:
    def __init__(self, inputs: Inputs, actions: Sequence[Sequence[SpanAction]]) -> None:
        self.inputs, self.actions = inputs, actions

    def fixed_end_moments(self, sheet: Sheet, loadings: Sequence[Loading]) -> list[list[Cell]]:
        rows = []
        for index, (span, loading) in enumerate(
            zip(self.inputs.subframe.spans, loadings, strict=True)
        ):
            (G, Q), cells = self.actions[index], self.inputs.spans[index]
            moments = map(loading.of, G.fixed_end, Q.fixed_end)
            rows.append(
                [
                    span.name,
                    loading.G,
                    loading.Q or 0.0,
                    loading.of(cells["Gk"], cells["Qk"]),
                    *moments,
                ]
            )
        sheet.caption("Design loads and fixed-end moments", output="kN/m, kNm")
        placed = sheet.table(
            [["Span", "On Gk", "On Qk", "w", "FEM start", "FEM end"], *rows], "0.00"
        )
        return [row[-2:] for row in placed[1:]]

    def write(
        self, sheet: Sheet, items: Sequence[tuple[str, int, Loading, Sequence[Expression]]]
    ) -> list[SpanCase]:
        """Each item is a row's label, a span, its loading and its clockwise end moments."""
        rows: list[list[Any]] = []
        of_pieces: list[list[Any]] = []
        cases = [self._span(*item, rows, of_pieces) for item in items]
        sheet.caption(
            "Sagging is positive. V start = V0 + (M end - M start)/L, and M peaks where V = 0",
            output="kNm, kN, m",
        )
        header = [
            "",
            "w (kN/m)",
            "M start",
            "M end",
            "V start",
            "V end",
            "x peak",
            "M peak",
            "M = 0 at x",
            "M = 0 at x",
        ]
        sheet.table([header, *rows], "0.00")
        if of_pieces:
            if any(row[6] for row in of_pieces):
                sheet.note(
                    "Where a load varies, read the points of contraflexure from the diagram."
                )
            sheet.caption("Spans with further loads, piece by piece", output="kNm, kN, m")
            header = [
                "",
                "From x",
                "Length",
                "M",
                "V",
                "w",
                "r",
                "t at V = 0",
                "x peak",
                "M peak",
                *header[-2:],
            ]
            sheet.table([header, *of_pieces], "0.00")
        return cases

    def _span(
        self,
        label: str,
        index: int,
        loading: Loading,
        moments: Sequence[Expression],
        rows: list[list[Any]],
        of_pieces: list[list[Any]],
    ) -> SpanCase:
        (G, Q), cells = self.actions[index], self.inputs.spans[index]
        L, w = cells["L"], Cell(loading.of(cells["Gk"], cells["Qk"]))
        start, end = Cell(moments[0]), Cell(-moments[1])
        slope = (end - start) / L
        first = Cell(loading.of(G.shares[0], Q.shares[0]) + slope)
        last = Cell(slope - loading.of(G.shares[1], Q.shares[1]))
        if not G.pieces:
            piece = Piece(0.0, L, start, first, w, None)
            x = Cell(formula(_ZERO_SHEAR, V=first, w=w, h=L))
            peak = Cell(piece.moment(x))
            rows.append([label, w, start, end, first, last, x, peak, *_zeros(piece)])
            return SpanCase((start, peak, x, end, first, last), (first, -last), [piece])

        pieces, places, peaks = [], [], []
        for g, q in zip(G.pieces, Q.pieces, strict=True):
            M, V = loading.of(g.M, q.M) + start + slope * g.start, loading.of(g.V, q.V) + slope
            piece = Piece(
                g.start,
                g.length,
                Cell(M),
                Cell(V),
                Cell(loading.of(g.w, q.w)),
                g.r and Cell(loading.of(g.r, q.r)),
            )
            pattern = _ZERO_SHEAR_VARYING if piece.r else _ZERO_SHEAR
            t = Cell(formula(pattern, V=piece.V, w=piece.w, r=piece.r, h=piece.length))
            peak = Cell(xl.MAX(piece.M, piece.moment(t), piece.moment(piece.length)))
            place = Cell(
                piece.start
                + xl.IF(peak.equals(piece.M), 0, xl.IF(piece.moment(t) >= peak, t, piece.length))
            )
            of_pieces.append([label, *piece, t, place, peak, *([] if piece.r else _zeros(piece))])
            pieces.append(piece)
            places.append(place)
            peaks.append(peak)
        peak = Cell(total(peaks, "MAX"))
        x = Cell(_first_with(peak, peaks, places))
        rows.append([label, w, start, end, first, last, x, peak])
        free, tail = self.inputs.subframe.free, pieces[-1]
        shears = (
            pieces[0].V if free[index] else first,
            tail.shear(tail.length) if free[index + 1] else last,
        )
        hogging = xl.MIN(start, pieces[0].M), xl.MIN(end, tail.moment(tail.length))
        return SpanCase((hogging[0], peak, x, hogging[1], *shears), (first, -last), pieces)


def _first_with(greatest: Cell, values: Sequence[Cell], places: Sequence[Cell]) -> Expression:
    """The least of the places whose value is the greatest, but for rounding."""
    return xl.MIN(
        *(
            xl.IF(value >= greatest - 1e-9, place, 1e9)
            for value, place in zip(values, places, strict=True)
        )
    )


def _zeros(piece: Piece) -> list[Cell]:
    """The roots of the parabola that lie within the piece."""
    square = piece.V**2 + 2 * piece.w * piece.M

    def within(t: Expression) -> Expression:
        return xl.IF(xl.AND(t > 1e-6, t < piece.length - 1e-6), piece.start + t, "")

    straight = xl.IF(piece.V.equals(0), "", within(-piece.M / piece.V))
    roots = (piece.V - xl.SQRT(square)) / piece.w, (piece.V + xl.SQRT(square)) / piece.w
    return [
        Cell(xl.IF(xl.ABS(piece.w) < 1e-9, unloaded, xl.IF(square > 1e-9, within(root), "")))
        for root, unloaded in zip(roots, (straight, ""), strict=True)
    ]


def write_envelope(sheet: Sheet, name: str, cases: Sequence[tuple[str, SpanCase]]) -> list[Cell]:
    """One span's cases and the worst of them, which is returned as ENVELOPE_HEADER."""
    rows = [[Cell(result) for result in case.results] for _, case in cases]
    start, peak, x, end, first, last = (
        [[cell] for cell in column] for column in zip(*rows, strict=True)
    )
    most = Cell(xl.MAX(area(peak)))
    shears = (Cell(xl.MAX(xl.MAX(area(each)), -xl.MIN(area(each)))) for each in (first, last))
    at = Cell(xl.INDEX(area(x), xl.MATCH(most, area(peak), 0), 1))
    worst = [Cell(xl.MIN(area(start))), most, at, Cell(xl.MIN(area(end))), *shears]
    sheet.caption(f"Span {name}", output="kNm, m, kN")
    body = [[label, *row] for (label, _), row in zip(cases, rows, strict=True)]
    sheet.table(
        [["Case", *ENVELOPE_HEADER], *body, ["Envelope", *worst]], "0.00", totals=(-1,), split=False
    )
    return worst


class Diagrams:
    """The ordinates of every case and of the envelope, on the hidden sheet, to chart anywhere."""

    def __init__(
        self,
        book: Book,
        inputs: Inputs,
        by_span: Sequence[Sequence[SpanCase]],
        worst: Sequence[Sequence[Cell]],
    ) -> None:
        count = len(by_span[0])
        rows: list[list[Any]] = [[0.0] * (5 + 2 * count)]
        labels: list[list[Any]] = []
        for index, cases in enumerate(by_span):
            origin = total(span["L"] for span in inputs.spans[:index])
            steps = max(12 // len(cases[0].pieces), 4)
            for pieces in zip(*(case.pieces for case in cases), strict=True):
                for step in range(steps + 1):
                    t = Cell(pieces[0].length * step / steps if step else 0.0)
                    moments = [Cell(piece.moment(t)) for piece in pieces]
                    shears = [Cell(piece.shear(t)) for piece in pieces]
                    bounds = [
                        total(each, bound) for each in (moments, shears) for bound in ("MAX", "MIN")
                    ]
                    x = origin + pieces[0].start + t
                    rows.append([x, *bounds, *moments, *shears, t])
            start, peak, x, end = worst[index][:4]
            L = inputs.spans[index]["L"]
            for at, moment in ((0.03 * L, start), (x, peak), (0.97 * L, end)):
                labels.append([origin + at, moment, xl.ROUND(moment, 1) & ""])
        rows.append([total(span["L"] for span in inputs.spans), *rows[0][1:]])
        self.x, *self.curves = zip(
            *(row[: 5 + 2 * count] for row in book.chart_data(rows)), strict=True
        )
        placed = book.chart_data(labels if len(by_span) <= _MOST_SPANS_LABELLED else [])
        self.labels = [
            Label(x, y, text, styles.INK, "rbl"[n % 3]) for n, (x, y, text) in enumerate(placed)
        ]
        self.cases = list(zip(self.curves[4 : 4 + count], self.curves[4 + count :], strict=True))

    def draw(self, sheet: Sheet, height: int, with_cases: bool = False) -> None:
        cases = self.cases if with_cases and len(self.cases) <= _MOST_CASES_DRAWN else ()
        beam_charts(sheet, self.x, self.curves[:2], self.curves[2:4], height, self.labels, cases)
