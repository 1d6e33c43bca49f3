"""Hinges, pins and rollers, each as a condition on the members' end moments."""

from typing import NamedTuple

import numpy as np

from xlframe.methods.kinematics import Kinematics, chord_rotation
from xlframe.methods.statics import loads_at_nodes
from xlframe.model.arrays import Bools, Floats, Ints
from xlframe.model.frame import Frame, Loading

_SURE_PIVOT, _LEAST_PIVOT = 0.1, 1e-9


class Release(NamedTuple):
    """Σ weight × clockwise end moment + constant = 0.

    A hinge or pin takes no moment. A support that slides along `axis` takes no force that way,
    which is said by virtual work: its weights are the chord rotations of a unit slide.
    """

    node: int
    ends: list[int]
    weights: list[float]
    constant: float = 0.0
    axis: int | None = None


def supported(frame: Frame) -> Bools:
    return frame.nodes.held.sum(axis=1) > 0


def released_ends(frame: Frame) -> Bools:
    """For each member end. Where all are released at a node, one release says nothing more."""
    released = frame.members.released.ravel().copy()
    nodes, first = np.unique(frame.members.ends, return_index=True)
    released[first[(frame.hinged & ~frame.nodes.held[:, 2])[nodes]]] = False
    return released


def hinges(frame: Frame) -> list[Release]:
    node = frame.members.ends.ravel()
    released = np.flatnonzero(released_ends(frame)).tolist()
    return [Release(int(node[end]), [end], [1.0]) for end in released]


def pins(frame: Frame, loading: Loading, joints: Bools) -> list[Release]:
    """For each of those joints that is free to turn: its end moments balance the moment on it."""
    node = frame.members.ends.ravel()
    turning = (joints & ~frame.nodes.held[:, 2])[node] & ~released_ends(frame)
    meeting: dict[int, list[int]] = {}
    for end in np.flatnonzero(turning).tolist():
        meeting.setdefault(int(node[end]), []).append(end)
    return [
        Release(at, ends, [1.0] * len(ends), -float(loading.on_nodes[at, 2]))
        for at, ends in sorted(meeting.items())
    ]


def movements(kinematics: Kinematics, joints: Bools) -> tuple[Ints, Floats]:
    """The independent translations of those joints, and how every node moves in a unit of each.

    Each is led by one translation, 2 * node + axis, and leaves the other leaders still.
    """
    chosen = np.flatnonzero(np.repeat(joints, 2) & kinematics.moving)
    if not len(chosen):
        return chosen, np.zeros((0, len(joints), 2))
    modes = kinematics.sways().reshape(-1, 2 * len(joints)).copy()
    unused = np.ones(len(modes))
    leads: dict[int, int] = {}
    sideways_first = chosen[np.argsort(chosen % 2, kind="stable")].tolist()
    for least in (_SURE_PIVOT, _LEAST_PIVOT):
        for translation in sideways_first:
            sizes = np.abs(modes[:, translation]) * unused
            if sizes.max(initial=0.0) > least:
                row = leads[translation] = int(sizes.argmax())
                unused[row] = 0.0
                pivot = modes[row] / modes[row, translation]
                others = np.flatnonzero(modes[:, translation])
                modes[others] -= modes[others, translation, None] * pivot
                modes[row] = pivot
    moved = modes[list(leads.values())].reshape(len(leads), len(joints), 2)
    return np.array(list(leads), np.intp), moved


def virtual_work(frame: Frame, loading: Loading, moved: Floats) -> tuple[Floats, Floats]:
    """For each movement: every member's chord rotation, and the work that the loads do."""
    rotation = chord_rotation(frame, moved)
    rotation[np.abs(rotation) * frame.members.length < 1e-12] = 0.0
    return rotation, (moved * loads_at_nodes(frame, loading)[:, :2]).sum(axis=(1, 2))


def _slides(frame: Frame, loading: Loading) -> list[Release]:
    """The ways that rollers and braces can slide. One that the members hold still acts as a pin."""
    sliding = frame.nodes.held.sum(axis=1) == 1
    if not sliding.any():
        return []
    leading, moved = movements(Kinematics(frame), sliding)
    found = []
    for lead, rotation, work in zip(leading, *virtual_work(frame, loading, moved), strict=True):
        by_end = np.repeat(rotation, 2)
        ends = np.flatnonzero(by_end)
        node, axis = divmod(int(lead), 2)
        found.append(Release(node, ends.tolist(), by_end[ends].tolist(), float(work), axis))
    return found


def cell_releases(frame: Frame, loading: Loading, on_ground: int) -> list[Release]:
    """A frame's hinges and, if the ground closes any of its cells, its pins and rollers."""
    if not on_ground:
        return hinges(frame)
    return hinges(frame) + pins(frame, loading, supported(frame)) + _slides(frame, loading)


def settled(frame: Frame, loading: Loading) -> Floats:
    """A movement of every node that follows the supports' settlement and stretches no member."""
    if not loading.settlement.any():
        return np.zeros((len(frame.nodes), 2))
    return Kinematics(frame).imposed(loading.settlement)
