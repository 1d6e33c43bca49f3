"""Integration along a member whose depth varies."""

from collections.abc import Sequence
from functools import cache
from math import ceil

import numpy as np

from xlframe.model.arrays import Floats
from xlframe.model.sections import Profile


def relative_inertia(profile: Profile, fraction: Floats) -> Floats:
    """I at fractions of the span, as a multiple of I at the reference depth."""
    inertia = np.ones_like(fraction)
    for segment in profile:
        low, high = sorted((segment.inner_at, segment.outer_at))
        inside = (fraction >= low) & (fraction <= high)
        inertia[inside] = segment.inertia(segment.depth(fraction[inside]))
    return inertia


def profile_breaks(profile: Profile) -> list[float]:
    """Fractions of the span that cut it into lengths over which 1/I is smooth and gentle."""
    breaks = {0.0, 1.0}
    for segment in profile:
        ratio = max(segment.inner, segment.outer) / min(segment.inner, segment.outer)
        parts = 1 if ratio == 1 else ceil(2 * segment.power * ratio)
        breaks.update(np.linspace(segment.inner_at, segment.outer_at, parts + 1).tolist())
    return sorted(breaks)


@cache
def _gauss_rule(count: int) -> tuple[Floats, Floats]:
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


def elastic_weights(
    length: float, EI: float, profile: Profile = (), breaks: Sequence[float] = ()
) -> tuple[Floats, Floats]:
    """Positions x and weights ds/EI, such that the sum of f(x) ds/EI is its integral.

    f may be any cubic moment diagram times a straight line, with kinks and jumps at `breaks`.
    The sum is exact for a prismatic member, and good to rounding for any other.
    """
    edges = np.array(sorted({*breaks, *(length * part for part in profile_breaks(profile))}))
    points, weights = _gauss_rule(8 if profile else 3)
    width = np.diff(edges)[:, None]
    x = (edges[:-1, None] + width * points).ravel()
    return x, (width * weights).ravel() / (EI * relative_inertia(profile, x / length))
