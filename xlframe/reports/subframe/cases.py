"""A sub-frame's load cases, from the factors to the envelope."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlframe.calcsheet import Book, Cell, Expression, Sheet, linear, total, xl
from xlframe.calcsheet.page import LANDSCAPE, PORTRAIT
from xlframe.codes.patterns import EVERY_ARRANGEMENT, Pattern, named_patterns, pattern_text
from xlframe.methods.subframe.analysis import WORST_CHOICES
from xlframe.methods.subframe.schemes import Scheme
from xlframe.model.errors import listed
from xlframe.reports.frame_context import require_room
from xlframe.reports.subframe.distribution import LATER_CYCLES, Distributor, Moments
from xlframe.reports.subframe.inputs import Inputs
from xlframe.reports.subframe.members import write_span_actions, write_stiffness
from xlframe.reports.subframe.spans import Loading, SpanCase, SpanWriter

_SIGNS = {1: "+", -1: "−"}
_MOST_CHARACTERS = 60  # of a pattern, in a heading


class Case(NamedTuple):
    name: str
    moments: Moments
    spans: list[SpanCase]
    reactions: list[Cell]


class Governing(NamedTuple):
    """The cases that bound each span, and those that bound the supports."""

    spans: list[list[tuple[str, SpanCase]]]
    cases: list[Case]
    superposed: bool

    def bounds(self, values: Sequence[Cell]) -> tuple[Expression, Expression]:
        """The greatest and the least of a value that each case has."""
        if not self.superposed:
            return total(values, "MAX"), total(values, "MIN")
        none, *each = values
        most, least = (
            sum((bound(value - none, 0) for value in each), none + 0) for bound in (xl.MAX, xl.MIN)
        )
        return most, least

    def column_bounds(self, support: int, level: int) -> list[Expression | None]:
        by_frame = zip(*(case.moments.columns[support] for case in self.cases), strict=True)
        moments: Any = [[pair[level] for pair in frame] for frame in by_frame]
        if moments[0][0] is None:
            return [None, None]
        most, least = zip(*map(self.bounds, moments), strict=True)
        return [most[0], least[0]] if len(most) == 1 else [xl.MAX(*most), xl.MIN(*least)]


class CaseWriter:
    """Making one writes the Members sheet, and begins the Cases sheet."""

    def __init__(self, book: Book, inputs: Inputs, cut: Scheme, cycles: int) -> None:
        self.inputs = inputs
        members = book.sheet("Members", "Stiffness, fixed-end moments and factors")
        beams, columns = write_stiffness(members, inputs)
        self.spans = SpanWriter(inputs, write_span_actions(members, inputs))
        self.distributor = Distributor(members, cut, beams, columns, cycles)
        widest = max((2 + part.has_columns) * len(part.supports) - 2 for part in cut.parts)
        self.sheet = book.sheet("Cases", "Load cases", PORTRAIT if widest < PORTRAIT else LANDSCAPE)

    def case(self, name: str, loadings: Sequence[Loading], description: str) -> Case:
        sheet, subframe = self.sheet, self.inputs.subframe
        sheet.new_page()
        sheet.heading(f"{name}: {description}")
        fixed_end = self.spans.fixed_end_moments(sheet, loadings)
        moments = self.distributor.case(sheet, name, fixed_end, loadings)
        items = [
            (span.name, i, loadings[i], moments.spans[i]) for i, span in enumerate(subframe.spans)
        ]
        spans = self.spans.write(sheet, items)
        reactions = []
        for support, free in enumerate(subframe.free.tolist()):
            sides = [spans[support - 1].forces[1]] if support else []
            sides += [span.forces[0] for span in spans[support : support + 1]]
            reactions.append(Cell(0.0 if free else linear((1, force) for force in sides)))
        sheet.caption("Reactions", output="kN")
        sheet.table([["Support", *(s.name for s in subframe.supports)], ["R", *reactions]], "0.00")
        return Case(name, moments, spans, reactions)

    def patterns(self, patterns: str | Sequence[Pattern]) -> Governing:
        count, factors = len(self.inputs.spans), self.inputs.factors
        every = named_patterns(patterns, count) if isinstance(patterns, str) else patterns
        require_room(len(every) * count * (70 + LATER_CYCLES + 8 * self.distributor.cycles))
        loading = Loading(factors["G_min"], None), Loading(factors["G_max"], factors["Q"])
        cases = [
            self.case(
                f"Case {number}",
                [loading[loaded] for loaded in pattern],
                _describe(self.inputs, pattern),
            )
            for number, pattern in enumerate(every, 1)
        ]
        if patterns != EVERY_ARRANGEMENT:
            by_span = [[(case.name, case.spans[span]) for case in cases] for span in range(count)]
            return Governing(by_span, cases, superposed=False)
        self.sheet.heading("The worst of every arrangement")
        self.sheet.note(
            "Loads to one side of a span all give it the same shape of diagram, so those of "
            "one sign act "
            "together. Each row takes those on the left (L) and on the right (R) that give the "
            "near end "
            "a moment of that sign, with the span itself at max or min."
        )
        return Governing(
            [self._worst(self.sheet, span, cases, loading) for span in range(count)],
            cases,
            superposed=True,
        )

    def _worst(
        self, sheet: Sheet, span: int, cases: Sequence[Case], loading: Sequence[Loading]
    ) -> list[tuple[str, SpanCase]]:
        none, *each = (case.moments.spans[span] for case in cases)
        changes = [[Cell(moments[end] - none[end]) for end in (0, 1)] for moments in each]
        names = [other.name for other in self.inputs.subframe.spans]
        sheet.caption(f"Span {names[span]}: the change when each span is loaded", output="kNm")
        sheet.table(
            [
                ["Loaded span", *names],
                *(
                    [end, *row]
                    for end, row in zip(
                        ("At the start", "At the end"), zip(*changes, strict=True), strict=True
                    )
                ),
            ],
            "0.00",
        )
        items = []
        for left, right, loaded in WORST_CHOICES:
            sides = [(change, left * change[0] > 0) for change in changes[:span]]
            sides += [(change, right * change[1] > 0) for change in changes[span + 1 :]]
            own = each[span] if loaded else none
            moments = [
                sum((xl.IF(wanted, change[end], 0) for change, wanted in sides), own[end] + 0)
                for end in (0, 1)
            ]
            label = f"L{_SIGNS[left]} R{_SIGNS[right]} {pattern_text([bool(loaded)])}"
            items.append((label, span, loading[loaded], moments))
        return [
            (item[0], case)
            for item, case in zip(items, self.spans.write(sheet, items), strict=True)
        ]


def _describe(inputs: Inputs, pattern: Pattern) -> str:
    if len(text := pattern_text(pattern)) <= _MOST_CHARACTERS:
        return text
    loaded = [
        span.name for span, at_max in zip(inputs.subframe.spans, pattern, strict=True) if at_max
    ]
    return f"max on {listed(loaded, most=7) or 'no span'}"
