"""Every member's diagrams at once, as arrays of polynomials on pieces between the loads.

The last axis of `terms` holds a piece's coefficients, constant first, in the distance from its
start. Any axes before the pieces' own are for cases or combinations.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlframe.model.arrays import Floats, Ints
from xlframe.model.loads import COUPLE, POINT, SPREAD, MemberLoads

_SCAN = 12  # steps in which a piece above the third degree is searched for turning points


@dataclass(frozen=True, eq=False)
class Pieces:
    """In order of their members, and along each."""

    length: Floats  # of each member
    member: Ints
    start: Floats
    width: Floats

    @classmethod
    def cut(cls, length: Floats, member: Ints, at: Floats) -> "Pieces":
        """With a break at each of these places on these members."""
        every = np.arange(len(length))
        member, at = (
            np.concatenate([every, every, member]),
            np.concatenate([0 * length, length, at]),
        )
        order = np.lexsort((at, member))
        member, at = member[order], at[order]
        kept = (member[1:] == member[:-1]) & (at[1:] > at[:-1])
        return cls(length, member[:-1][kept], at[:-1][kept], np.diff(at)[kept])

    @cached_property
    def first(self) -> Ints:
        """Each member's first piece, and then one past the last of all."""
        return np.searchsorted(self.member, np.arange(len(self.length) + 1))

    def load_moment(self, loads: MemberLoads, component: Floats) -> Floats:
        """The cubic moment about each section of the loads that lie before it."""
        count = np.diff(self.first)[loads.member]
        load = np.repeat(np.arange(len(loads)), count)
        piece = (
            self.first[loads.member[load]] + np.arange(len(load)) - (count.cumsum() - count)[load]
        )
        kind, at, to = loads.kind[load], loads.at[load], loads.to[load]
        value, value_end = (each[load] * component[load] for each in (loads.value, loads.value_end))
        spread = kind == SPREAD
        rate = spread * (value_end - value) / np.where(spread, to - at, 1.0)
        begins = (
            (kind == COUPLE) * value,
            (kind == POINT) * -value,
            spread * value / -2,
            rate / -6,
        )
        stops = (0 * rate, 0 * rate, spread * value_end / 2, rate / 6)
        terms = np.zeros((len(self.member), 4))
        for (a, b, c, d), place in ((begins, at), (stops, to)):
            t = self.start[piece] - place
            moved = [a + t * (b + t * (c + t * d)), b + t * (2 * c + 3 * t * d), c + 3 * t * d, d]
            np.add.at(terms, piece, np.transpose(moved) * (t >= 0)[:, None])
        return terms

    def moment(self, loads: MemberLoads, start_moment: Floats, start_shear: Floats) -> Floats:
        terms = self.load_moment(loads, loads.across)
        terms[:, 0] += start_moment[self.member] + start_shear[self.member] * self.start
        terms[:, 1] += start_shear[self.member]
        return terms

    def axial(self, loads: MemberLoads, start_tension: Floats) -> Floats:
        terms = derivative(self.load_moment(loads, loads.along))
        terms[:, 0] += start_tension[self.member]
        return terms

    def candidates(self, terms: Floats) -> Floats:
        """Places in each piece among which are its least and its greatest value, on a last axis."""
        width = np.broadcast_to(self.width, terms.shape[:-1])
        slope = derivative(terms)
        inside = _roots_of_quadratic(slope, width) if slope.shape[-1] <= 3 else _roots(slope, width)
        return np.concatenate([np.zeros((*width.shape, 1)), inside, width[..., None]], axis=-1)


def derivative(terms: Floats) -> Floats:
    return terms[..., 1:] * np.arange(1, terms.shape[-1])


def values(terms: Floats, t: Floats) -> Floats:
    """At several distances in each piece, on the last axis of `t`."""
    total = np.zeros(t.shape)
    for power in reversed(range(terms.shape[-1])):
        total = total * t + terms[..., power, None]
    return total


def _roots_of_quadratic(terms: Floats, width: Floats) -> Floats:
    """Two for each piece, with 0 for one that is not inside it."""
    a, b, c = (terms[..., n] if n < terms.shape[-1] else 0 * width for n in range(3))
    half = -(b + np.copysign(np.sqrt(np.maximum(b * b - 4 * a * c, 0.0)), b)) / 2
    over, under = np.stack([a, half], -1), np.stack([half, c], -1)
    inside = np.abs(over) < np.abs(under) * width[..., None]
    return np.divide(over, under, out=np.zeros_like(over), where=inside).clip(min=0)


def _roots(terms: Floats, width: Floats) -> Floats:
    """One in each step where the sign changes, by bisection; and 0 for the other steps."""
    edges = width[..., None] * np.linspace(0, 1, _SCAN + 1)
    positive = values(terms, edges) > 0
    where = np.nonzero(positive[..., 1:] != positive[..., :-1])
    own, begins = terms[where[:-1]], positive[..., :-1][where][:, None]
    low, step = edges[..., :-1][where][:, None], width[where[:-1]][:, None] / _SCAN
    for _ in range(32):
        step = step / 2
        low = low + step * ((values(own, low + step) > 0) == begins)
    roots = np.zeros((*width.shape, _SCAN))
    roots[where] = low[:, 0]
    return roots
