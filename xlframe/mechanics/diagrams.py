"""Bending moment, axial force and deflection along one member.

A bending moment is positive with tension on the right hand of someone walking from start to end:
sagging, on a beam drawn left to right. The shear is its derivative.
"""

from itertools import pairwise

import numpy as np

from xlframe.mechanics.piecewise import Piecewise, Polynomial, evaluate, shift, straight_line
from xlframe.mechanics.profiles import profile_breaks, relative_inertia
from xlframe.model.arrays import Floats
from xlframe.model.loads import COUPLE, POINT, MemberLoads
from xlframe.model.sections import Profile

_CURVATURE_NODES = (1 - np.cos(np.pi * (np.arange(11) + 0.5) / 11)) / 2


def _load_moment(length: float, loads: MemberLoads, component: Floats) -> tuple[Piecewise, float]:
    """The moment of the loads that lie before each section, and of them all about the end."""
    changes: dict[float, list[float]] = {0.0: [0.0] * 4, length: [0.0] * 4}
    for kind, at, to, value, value_end in zip(
        loads.kind.tolist(),
        loads.at.tolist(),
        loads.to.tolist(),
        (loads.value * component).tolist(),
        (loads.value_end * component).tolist(),
        strict=True,
    ):
        begins = changes.setdefault(at, [0.0] * 4)
        if kind == COUPLE:
            begins[0] += value
        elif kind == POINT:
            begins[1] -= value
        else:
            rate = (value_end - value) / (to - at)
            stops = changes.setdefault(to, [0.0] * 4)
            begins[2] -= value / 2
            begins[3] -= rate / 6
            stops[2] += value_end / 2
            stops[3] += rate / 6
    breaks = sorted(changes)
    pieces: list[Polynomial] = []
    running: Polynomial = (0.0,) * 4
    for start, end in pairwise(breaks):
        pieces.append(tuple(a + b for a, b in zip(running, changes[start], strict=True)))
        running = shift(pieces[-1], end - start)
    return Piecewise(tuple(breaks), tuple(pieces)), running[0] + changes[length][0]


def bending_moment(
    length: float, loads: MemberLoads, start_moment: float = 0.0, end_moment: float = 0.0
) -> Piecewise:
    """The diagram under the member's own loads and its clockwise end moments.

    With no end moments it is the free, simply supported diagram. A couple or a point load exactly
    at an end acts on the member, so the diagram's value just inside that end includes it.
    """
    length = float(length)
    moment, at_end = _load_moment(length, loads, loads.across)
    return moment + straight_line(length, float(start_moment), -float(end_moment) - at_end)


def axial_force(length: float, loads: MemberLoads, start_tension: float) -> Piecewise:
    """The tension along the member, from that at its start."""
    length, tension = float(length), float(start_tension)
    moment, _ = _load_moment(length, loads, loads.along)
    return moment.derivative() + straight_line(length, tension, tension)


def deflection(
    moment: Piecewise, EI: float, profile: Profile = (), start: float = 0.0, end: float = 0.0
) -> Piecewise:
    """Movement across the member, upwards on a beam drawn left to right, from that of its ends."""
    length = moment.breaks[-1]
    curvature = _over_relative_inertia(moment, profile) if profile else moment
    bent = (curvature * (1 / float(EI))).integral().integral()
    return bent + straight_line(length, float(start), float(end) - bent(length))


def _over_relative_inertia(moment: Piecewise, profile: Profile) -> Piecewise:
    """M/I is no polynomial in a haunch: interpolate it on short pieces, to about nine figures."""
    length = moment.breaks[-1]
    moment = moment.split([length * fraction for fraction in profile_breaks(profile)])
    powers = np.arange(len(_CURVATURE_NODES))
    vandermonde = _CURVATURE_NODES[:, None] ** powers
    pieces = []
    for start, width, piece in moment:
        t = width * _CURVATURE_NODES
        values = [evaluate(piece, x) for x in t] / relative_inertia(profile, (start + t) / length)
        fitted = values[:1]
        if width > 1e-9 * length:
            fitted = np.linalg.solve(vandermonde, values) / width**powers
        pieces.append(tuple(fitted.tolist()))
    return Piecewise(moment.breaks, tuple(pieces))
