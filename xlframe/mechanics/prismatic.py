"""End actions of members under their loads, for many members at once.

Results have a row for each member, holding its start and its end. End moments are clockwise.
"""

import numpy as np

from xlframe.model.arrays import Floats, side_by_side, sum_by
from xlframe.model.loads import COUPLE, POINT, SPREAD, MemberLoads

# Three Gauss points stand exactly for a linear load in any end action of a prismatic member.
_GAUSS_POINTS = 0.5 + np.sqrt(0.15) * np.array([[-1.0], [0.0], [1.0]])
_GAUSS_WEIGHTS = np.array([[5.0], [8.0], [5.0]]) / 18


def _as_point_loads(loads: MemberLoads) -> tuple[Floats, Floats, Floats]:
    """Each load as three positions with a force at each, and a couple."""
    extent = loads.to - loads.at
    weight = np.where(loads.kind == SPREAD, extent, loads.kind == POINT)
    intensity = loads.value + (loads.value_end - loads.value) * _GAUSS_POINTS
    couple = np.where(loads.kind == COUPLE, loads.value, 0.0)
    return loads.at + extent * _GAUSS_POINTS, intensity * weight * _GAUSS_WEIGHTS, couple


def _by_member(loads: MemberLoads, start: Floats, end: Floats, count: int) -> Floats:
    return side_by_side(sum_by(loads.member, start, count), sum_by(loads.member, end, count))


def fixed_end_moments(length: Floats, loads: MemberLoads) -> Floats:
    """-Pab²/L² and +Pa²b/L², summed over the loads on prismatic members."""
    a, force, couple = _as_point_loads(loads)
    span = length[loads.member]
    b = span - a
    common = force * loads.across * a * b
    start = -(common * b).sum(axis=0) - couple * b[0] * (b[0] - 2 * a[0])
    end = (common * a).sum(axis=0) + couple * a[0] * (2 * b[0] - a[0])
    return _by_member(loads, start / span**2, end / span**2, len(length))


def load_shares(length: Floats, loads: MemberLoads) -> tuple[Floats, Floats]:
    """The load that each end of a simply supported member takes: across it, and along it."""
    a, force, couple = _as_point_loads(loads)
    span = length[loads.member]
    end = (force * a).sum(axis=0) / span
    start = force.sum(axis=0) - end
    turn = couple / span
    return (
        _by_member(loads, start * loads.across - turn, end * loads.across + turn, len(length)),
        _by_member(loads, start * loads.along, end * loads.along, len(length)),
    )


def end_shears(length: Floats, shares: Floats, end_moments: Floats) -> Floats:
    """The force across each end, upwards on a beam drawn left to right.

    `shares` is the load across the member that each end takes when simply supported.
    """
    couple = (end_moments[..., 0] + end_moments[..., 1]) / length
    return shares + couple[..., None] * (-1.0, 1.0)
