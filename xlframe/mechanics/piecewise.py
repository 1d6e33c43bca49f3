"""A quantity along a member as polynomial pieces, so that peaks and zeros are found exactly."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, pairwise, zip_longest
from math import copysign, sqrt
from operator import mul
from typing import NamedTuple

Polynomial = tuple[float, ...]  # coefficients, the constant first
Zone = tuple[float, float, bool]  # its start, its end, and whether the curve is positive there

_ROUNDING = 1e-11


class Peak(NamedTuple):
    x: float
    value: float


def evaluate(polynomial: Polynomial, t: float) -> float:
    total = 0.0
    for coefficient in reversed(polynomial):
        total = total * t + coefficient
    return total


def differentiate(polynomial: Polynomial) -> Polynomial:
    return tuple(map(mul, polynomial[1:], count(1)))


def shift(polynomial: Polynomial, distance: float) -> Polynomial:
    """The same curve, with t measured from a point that distance further on."""
    terms = list(polynomial)
    for lowest in range(len(terms) - 1):
        for power in range(len(terms) - 2, lowest - 1, -1):
            terms[power] += distance * terms[power + 1]
    return tuple(terms)


def crossings(polynomial: Polynomial, width: float) -> list[float]:
    """Where a polynomial changes sign between 0 and `width`, in order."""
    while polynomial and polynomial[-1] == 0:
        polynomial = polynomial[:-1]
    if len(polynomial) < 2:
        return []
    if len(polynomial) == 2:
        root = -polynomial[0] / polynomial[1]
        return [root] if 0 < root < width else []
    if len(polynomial) == 3:
        return [root for root in _quadratic_roots(*polynomial) if 0 < root < width]
    # Between its turning points the curve is monotonic, so each stretch has one root at most.
    slope = differentiate(polynomial)
    return [
        _root(polynomial, slope, low, high)
        for low, high in pairwise([0.0, *crossings(slope, width), width])
        if evaluate(polynomial, low) * evaluate(polynomial, high) < 0
    ]


def _quadratic_roots(c: float, b: float, a: float) -> list[float]:
    """In order, and in the forms that cannot cancel. A curve that only touches zero has none."""
    if (square := b * b - 4 * a * c) <= 0:
        return []
    q = -(b + copysign(sqrt(square), b)) / 2
    return sorted((q / a, c / q))


def _root(polynomial: Polynomial, slope: Polynomial, low: float, high: float) -> float:
    """Newton's method, kept inside a bracket."""
    rising = evaluate(polynomial, low) < 0
    close = 1e-15 * high
    t = (low + high) / 2
    for _ in range(100):
        value, gradient = evaluate(polynomial, t), evaluate(slope, t)
        if abs(value) <= close * abs(gradient) or high - low <= close:
            break
        low, high = (t, high) if (value < 0) == rising else (low, t)
        t = t - value / gradient if gradient else low
        if not low < t < high:
            t = (low + high) / 2
    return t


@dataclass(frozen=True)
class Piecewise:
    """One polynomial between each pair of breaks, in the distance from the earlier break."""

    breaks: tuple[float, ...]
    pieces: tuple[Polynomial, ...]

    def __iter__(self) -> Iterator[tuple[float, float, Polynomial]]:
        """Each piece's start, width and polynomial."""
        for (start, end), piece in zip(pairwise(self.breaks), self.pieces, strict=True):
            yield start, end - start, piece

    def _piece(self, x: float, before: bool = False) -> int:
        after = bisect_left(self.breaks, x) if before else bisect_right(self.breaks, x)
        return min(max(after - 1, 0), len(self.pieces) - 1)

    def __call__(self, x: float, before: bool = False) -> float:
        """The value at x. At a jump, that just after x unless `before`; at an end, just inside."""
        index = self._piece(x, before)
        return evaluate(self.pieces[index], x - self.breaks[index])

    def split(self, at: Sequence[float]) -> "Piecewise":
        """The same curve with more breaks."""
        breaks = tuple(sorted({*self.breaks, *at}))
        if breaks == self.breaks:
            return self
        found = [(x, self._piece(x)) for x in breaks[:-1]]
        return Piecewise(breaks, tuple(shift(self.pieces[i], x - self.breaks[i]) for x, i in found))

    def __add__(self, other: "Piecewise") -> "Piecewise":
        one, two = self.split(other.breaks), other.split(self.breaks)
        sums = (
            tuple(a + b for a, b in zip_longest(first, second, fillvalue=0.0))
            for first, second in zip(one.pieces, two.pieces, strict=True)
        )
        return Piecewise(one.breaks, tuple(sums))

    def __mul__(self, factor: float) -> "Piecewise":
        scaled = tuple(tuple(factor * term for term in piece) for piece in self.pieces)
        return Piecewise(self.breaks, scaled)

    def derivative(self) -> "Piecewise":
        return Piecewise(self.breaks, tuple(map(differentiate, self.pieces)))

    def integral(self) -> "Piecewise":
        """The area under the curve from its start."""
        total, pieces = 0.0, []
        for _, width, piece in self:
            pieces.append((total, *(term / power for power, term in enumerate(piece, 1))))
            total = evaluate(pieces[-1], width)
        return Piecewise(self.breaks, tuple(pieces))

    def critical_points(self) -> list[Peak]:
        """Both ends of every piece, and its turning points, in order."""
        return [
            Peak(start + t, evaluate(piece, t))
            for start, width, piece in self
            for t in (0.0, *crossings(differentiate(piece), width), width)
        ]

    def extremes(self) -> tuple[Peak, Peak]:
        """The least value and the greatest. Of values equal but for rounding, the first."""
        points = self.critical_points()
        values = [point.value for point in points]
        least, most = min(values), max(values)
        noise = _ROUNDING * max(-least, most)
        return (
            next(point for point in points if point.value <= least + noise),
            next(point for point in points if point.value >= most - noise),
        )

    def zones(self) -> list[Zone]:
        """The stretches of one sign, in order. They cover the curve, unless it is all zero."""
        values, ends = [], []
        for start, width, piece in self:
            for low, high in pairwise([0.0, *crossings(piece, width), width]):
                # Two samples, since the curve may touch zero at one.
                one = evaluate(piece, low + 0.3 * (high - low))
                values.append(one + evaluate(piece, low + 0.6 * (high - low)))
                ends.append(start + high)
        noise = _ROUNDING * max(map(abs, values))
        starts, signs, last_end = [], list[bool](), 0.0
        for value, end in zip(values, ends, strict=True):
            if abs(value) > noise:
                if not signs or signs[-1] != (value > 0):
                    starts.append(last_end)
                    signs.append(value > 0)
                last_end = end
        return list(zip(starts, [*starts[1:], self.breaks[-1]], signs, strict=False))

    def zeros(self) -> list[float]:
        """Where the curve changes sign, by crossing zero or by jumping over it."""
        return [start for start, _, _ in self.zones()[1:]]

    def samples(self, intervals: int) -> list[Peak]:
        """Evenly spaced points, with both sides of every jump and every turning point."""
        length = self.breaks[-1]
        points = self.critical_points()
        for step in range(1, intervals):
            x = length * step / intervals
            if all(abs(x - point.x) > 1e-9 * length for point in points):
                points.append(Peak(x, self(x)))
        # Rounding must not reorder the two sides of a jump.
        return sorted(points, key=lambda point: round(point.x / length, 12))


def straight_line(length: float, start: float, end: float) -> Piecewise:
    return Piecewise((0.0, length), ((start, (end - start) / length),))
