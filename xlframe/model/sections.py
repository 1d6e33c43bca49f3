"""How the depth of a rectangular section varies along a member."""

from dataclasses import dataclass
from typing import NamedTuple

from xlframe.model import limits
from xlframe.model.arrays import Floats
from xlframe.model.errors import not_one_of

HAUNCH_SHAPES = ("straight", "parabolic", "stepped")


class Segment(NamedTuple):
    """A length of member between two fractions of its span.

    Its depth, as a multiple of the member's reference depth, runs from `inner` at the fraction
    `inner_at` to `outer` at `outer_at`, as the distance to the power `power`.
    """

    inner_at: float
    outer_at: float
    inner: float
    outer: float
    power: int = 1

    def depth(self, fraction: Floats) -> Floats:
        distance = (fraction - self.inner_at) / (self.outer_at - self.inner_at)
        return self.inner + (self.outer - self.inner) * distance**self.power


Profile = tuple[Segment, ...]
"""Segments that do not overlap. Elsewhere the member has its reference depth; () is prismatic."""


@dataclass(frozen=True)
class Haunch:
    """A member of depth `h` that changes to `h_start` over `l_start`, and likewise at its end.

    A parabolic haunch is tangent to the member where it begins. A stepped one keeps its end depth
    for its whole length. A straight one as long as the member is a taper.
    """

    h: float
    h_start: float | None = None
    l_start: float | None = None
    h_end: float | None = None
    l_end: float | None = None
    shape: str = "straight"

    def problems(self, length: float) -> list[tuple[str, str]]:
        """What is wrong with this haunch on a member of that length, as (column, problem)."""
        if self.shape not in HAUNCH_SHAPES:
            return [("haunch", not_one_of(self.shape, HAUNCH_SHAPES))]
        if not self.h > 0:
            return [("h", f"the depth must be more than 0, not {self.h:g}.")]
        found = []
        ends = {"start": (self.h_start, self.l_start), "end": (self.h_end, self.l_end)}
        for end, (depth, run) in ends.items():
            if depth is None and run:
                found.append((f"h_{end}", f"is blank. Give the depth there, or clear l_{end}."))
            elif depth is not None and not depth > 0:
                found.append((f"h_{end}", f"the depth must be more than 0, not {depth:g}."))
            elif run is not None and not run >= 0:
                found.append((f"l_{end}", f"the length must be more than 0, not {run:g}."))
            elif depth is not None and depth != self.h and not run:
                found.append((f"l_{end}", f"give the length of the haunch, or clear h_{end}."))
            elif depth and not 1 / limits.HAUNCH_RATIO <= depth / self.h <= limits.HAUNCH_RATIO:
                found.append((f"h_{end}", f"{depth:g} is far from h, {self.h:g}. Use one unit."))
        total = (self.l_start or 0) + (self.l_end or 0)
        if total > length * (1 + 1e-4):
            problem = f"the haunches take {total:g} of a member {length:g} long. Shorten them."
            found.append(("l_end" if self.l_end else "l_start", problem))
        return found

    def profile(self, length: float) -> Profile:
        # Haunches that pass the member's length by rounding alone are made to fit it.
        span = max(length, (self.l_start or 0) + (self.l_end or 0))
        power = 2 if self.shape == "parabolic" else 1
        segments = []
        for depth, run, end in ((self.h_start, self.l_start, 0.0), (self.h_end, self.l_end, 1.0)):
            if depth and run and depth != self.h:
                outer = depth / self.h
                inner = outer if self.shape == "stepped" else 1.0
                segments.append(Segment(abs(end - run / span), end, inner, outer, power))
        return tuple(segments)
