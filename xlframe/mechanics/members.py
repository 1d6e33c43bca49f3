"""Bending constants of a set of members, prismatic or not, with or without releases."""

from typing import Any

import numpy as np

from xlframe.mechanics.nonprismatic import analogous_strip
from xlframe.mechanics.prismatic import fixed_end_moments
from xlframe.model.arrays import Bools, Floats
from xlframe.model.frame import Members
from xlframe.model.loads import MemberLoads

_PRISMATIC = np.array([[4.0, 2.0], [2.0, 4.0]])


def bending_stiffness(members: Members) -> Floats:
    """Each member's 2 x 2 matrix of end moments for unit end rotations, releases aside."""
    stiffness = (members.EI / members.length)[:, None, None] * _PRISMATIC
    for index, profile in members.profiles.items():
        strip = analogous_strip(members.length[index], members.EI[index], profile)
        start, carried, end = strip.stiffness()
        stiffness[index] = ((start, carried), (carried, end))
    return stiffness


def built_in_moments(members: Members, loads: MemberLoads) -> Floats:
    """Each member's end moments with both ends fixed, releases aside."""
    moments = fixed_end_moments(members.length, loads)
    for index in members.profiles.keys() & loads.member.tolist() if members.profiles else ():
        strip = analogous_strip(members.length[index], members.EI[index], members.profiles[index])
        moments[index] = strip.fixed_end_moments(loads.on(index))
    return moments


def freed(near: Any, far: Any, k_cross: Any, k_far: Any) -> Any:
    """The moment at one end once the other is released: its moment is undone and carried over."""
    return near - far * k_cross / k_far


def release_operator(stiffness: Floats, released: Bools) -> Floats:
    """Each member's 2 x 2 matrix that turns fixed-end moments into those with its ends released.

    Freeing an end cancels its moment and carries the change over to an end that is still held.
    Times the stiffness matrix, it gives the released member's stiffness.
    """
    held = ~released
    operator = np.zeros_like(stiffness)
    operator[:, 0, 0], operator[:, 1, 1] = held.T
    for near, far in ((0, 1), (1, 0)):
        unit = held[:, near] & released[:, far]
        operator[:, near, far] = freed(0, unit, stiffness[:, near, far], stiffness[:, far, far])
    return operator


def each_times(matrices: Floats, vectors: Floats) -> Floats:
    """Each member's 2 x 2 matrix times its own pair of values."""
    return matrices[:, :, 0] * vectors[..., :1] + matrices[:, :, 1] * vectors[..., 1:]
