"""Jaini's procedure for an unbraced frame: wind and gravity together, and the braced patterns."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from xlframe.codes.factors import WITH_WIND, Factors
from xlframe.codes.patterns import Pattern
from xlframe.methods import cantilever, portal
from xlframe.methods.storeys import WindAnalysis
from xlframe.methods.subframe.analysis import SubFrameAnalysis, analyse_patterns
from xlframe.methods.subframe.schemes import scheme
from xlframe.methods.subframe.spans import SpanActions, SpanForces
from xlframe.model.arrays import Floats
from xlframe.model.frame import Frame
from xlframe.model.frame_records import Load, Member, Node, build_frame
from xlframe.model.sections import Section
from xlframe.model.unbraced import UnbracedFrame, storey_heights

WIND_METHODS = ("cantilever", "portal", "stiffness")
WIND_SIDES = {"from the left": 1, "from the right": -1}
_MM4 = 1e-12  # in m⁴


def characteristic_wind(
    heights: Sequence[Any], pressures: Sequence[Any], forces: Sequence[Any], spacing: Any
) -> list[Any]:
    """Wk at each level, upwards, from half of the storey below it and half of that above.

    The values may be numbers or a report's cells.
    """
    halves = [pressure * height / 2 for pressure, height in zip(pressures, heights, strict=True)]
    return [
        spacing * (below + above) + force
        for below, above, force in zip(halves, [*halves[1:], 0], forces, strict=True)
    ]


def wind_at_levels(building: UnbracedFrame) -> list[float]:
    _, _, pressures, forces = zip(*building.levels, strict=True)
    return characteristic_wind(storey_heights(building.levels), pressures, forces, building.spacing)


def wind_records(building: UnbracedFrame) -> tuple[list[Node], list[Member], list[Load]]:
    """The whole frame under the design wind from the left, with I in m⁴ for EI.

    Members are listed a storey at a time: its columns, each from its foot, and then its beams.
    """
    xs = list(accumulate((span.L for span in building.spans), initial=0.0))
    lines = building.columns
    # Spans and lines of columns may both be numbered from 1.
    beam = "beam " if {line.name for line in lines} & {s.name for s in building.spans} else ""
    nodes = [Node(f"{c.name}/base", x, 0.0, building.base) for c, x in zip(lines, xs, strict=True)]
    members, loads = [], []
    for level, wind in zip(building.levels, wind_at_levels(building), strict=True):
        feet = nodes[-len(lines) :]
        heads = [Node(f"{c.name}/{level.name}", x, level.y) for c, x in zip(lines, xs, strict=True)]
        for line, foot, head in zip(lines, feet, heads, strict=True):
            members.append(
                Member(head.name, foot.name, head.name, _MM4 * Section(line.b, line.h).inertia)
            )
        for span, left, right in zip(building.spans, heads, heads[1:], strict=False):
            inertia = span.section.inertia if span.section else span.I or 0.0
            members.append(
                Member(f"{beam}{span.name}/{level.name}", left.name, right.name, _MM4 * inertia)
            )
        nodes += heads
        loads.append(Load("point", WITH_WIND * wind, node=heads[0].name, direction="right"))
    return nodes, members, loads


def wind_frame(building: UnbracedFrame) -> Frame:
    return build_frame(*wind_records(building))


def approximate(frame: Frame, method: str, areas: Sequence[float]) -> WindAnalysis:
    loading = frame.loading()
    return (
        portal.analyse(frame, loading)
        if method == "portal"
        else cantilever.analyse(frame, loading, areas)
    )


class AtLevel(NamedTuple):
    """Wind moments at one level: each span's start and end, and each upper and lower column."""

    spans: Sequence[Any]
    columns: Sequence[Any]


def at_level(building: UnbracedFrame, level: int, end_moments: Sequence[Sequence[Any]]) -> AtLevel:
    """Picked from the wind frame's end moments, whether numbers or a report's cells."""
    lines = len(building.columns)
    first, storey = (2 * lines - 1) * level, 2 * lines - 1
    is_roof = level == len(building.levels) - 1
    columns = [
        (0.0 if is_roof else end_moments[member + storey][0], end_moments[member][1])
        for member in range(first, first + lines)
    ]
    return AtLevel(end_moments[first + lines : first + storey], columns)


@dataclass(frozen=True, eq=False)
class UnbracedLevel:
    braced: SubFrameAnalysis
    gravity: SubFrameAnalysis  # 1.2Gk + 1.2Qk on every span
    wind: AtLevel  # 1.2Wk from the left

    @cached_property
    def with_wind(self) -> SpanForces:
        """A case for each of the WIND_SIDES."""
        sides = np.array([*WIND_SIDES.values()])[:, None, None]
        moments = self.gravity.end_moments + sides * np.array(self.wind.spans)
        return SpanForces(self.gravity.actions, np.repeat(self.gravity.factors, 2, axis=1), moments)

    @cached_property
    def governing(self) -> SpanForces:
        both = (self.braced.governing, self.with_wind)
        return SpanForces(
            self.gravity.actions,
            np.concatenate([each.factors for each in both], axis=1),
            np.concatenate([each.end_moments for each in both]),
        )

    def column_range(self) -> tuple[Floats, Floats]:
        least, most = self.braced.column_range()
        gravity, wind = self.gravity.column_moments[0], np.abs(self.wind.columns)
        return np.minimum(least, gravity - wind), np.maximum(most, gravity + wind)


def analyse_level(
    building: UnbracedFrame,
    level: int,
    wind_moments: Floats,
    patterns: str | Sequence[Pattern],
    factors: Factors,
) -> UnbracedLevel:
    """`wind_moments` are the end moments of the wind frame, by any method."""
    floor = building.floor(level)
    cut, actions = scheme(floor, "one-level"), SpanActions(floor)
    every_span = [(True,) * len(floor.spans)]
    return UnbracedLevel(
        analyse_patterns(cut, actions, patterns, factors),
        analyse_patterns(cut, actions, every_span, Factors(WITH_WIND, WITH_WIND, WITH_WIND)),
        at_level(building, level, wind_moments.tolist()),
    )
