"""The stiffness entries and fixed-end actions of all of a frame's columns and roofs."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlframe.mechanics.members import each_times
from xlframe.methods.gable_iteration import elements
from xlframe.methods.gable_iteration.bars import BarLoads, Bars
from xlframe.methods.gable_iteration.elements import BarStiffness, Entries, Ridge
from xlframe.model.arrays import Floats, freeze
from xlframe.model.frame import Loading


class Stiffness(NamedTuple):
    """Each quantity is an array, with an entry for each column or for each roof."""

    column: BarStiffness
    left: BarStiffness
    right: BarStiffness
    ridge: Ridge
    columns: Entries
    roofs: Entries
    at_ridge: tuple[Floats, Floats, Floats]


def frame_stiffness(bars: Bars, hinges_locked: bool = False) -> Stiffness:
    gable, k = bars.gable, bars.locked if hinges_locked else bars.stiffness
    psi = _chord_rotations(bars)
    column, left, right = (
        BarStiffness(k[part, 0, 0], k[part, 0, 1], k[part, 1, 1], psi[part])
        for part in (gable.columns, gable.left, gable.right)
    )
    m_left, m_right = elements.sway_moments(left), elements.sway_moments(right)
    ridge = Ridge(_reciprocal(left.end + right.start), m_left[1] + m_right[0])
    return Stiffness(
        column,
        left,
        right,
        ridge,
        elements.column_entries(column, elements.sway_moments(column)),
        elements.roof_entries(left, right, m_left, m_right, ridge),
        elements.ridge_entries(left, right, m_left, ridge),
    )


def _reciprocal(stiffness: Floats) -> Floats:
    """1 / stiffness, and 0 where there is none: a hinge has no rotation of its own."""
    return np.divide(1.0, stiffness, out=np.zeros_like(stiffness), where=stiffness > 0)


def _chord_rotations(bars: Bars) -> Floats:
    gable = bars.gable
    rafters = elements.rafter_rotations(bars.chord[gable.left].T, bars.chord[gable.right].T)
    return np.concatenate([1 / bars.chord[gable.columns, 1], *rafters])


@dataclass(frozen=True, eq=False)
class FixedEnd:
    """The frame with its joints held, and its ridges free."""

    loads: BarLoads
    imposed: Floats  # the translation of each joint that a brace's settlement causes
    ridges_locked: Floats  # each bar's end moments, before the ridges are balanced
    moments: Floats  # and after
    on_ridge: Floats  # the loads at each ridge, with the rafters' shares: x, y and moment
    F_H: Floats  # the resultant of each roof's loads, to the right
    column_force: Floats  # FEFij
    roof_forces: Floats  # FEFij and FEFji

    def __post_init__(self) -> None:
        freeze(self)


def _settled(bars: Bars, loading: Loading) -> Floats:
    """Each chord's rotation when the supports settle, and the joints follow only vertically."""
    gable = bars.gable
    across, (sideways, up) = (
        loading.settlement[gable.joints, 0],
        loading.settlement[gable.bases].T[:2],
    )
    chords = bars.chord[gable.left].T, bars.chord[gable.right].T
    rafters = np.array(elements.rafter_rotations(*chords)) * np.diff(across)
    rafters += np.array(elements.rafter_rotations(*chords, axis=1)) * np.diff(up)
    return np.concatenate([(across - sideways) / bars.chord[gable.columns, 1], *rafters])


def fixed_end_actions(bars: Bars, stiffness: Stiffness, loading: Loading) -> FixedEnd:
    gable, loads = bars.gable, bars.loads(loading)
    columns, left, right = gable.columns, gable.left, gable.right
    rafters = stiffness.left, stiffness.right

    # A hinged end keeps no moment but that which is applied at a pinned base.
    kept = np.zeros_like(loads.built_in)
    pinned = ~gable.frame.nodes.held[gable.bases, 2]
    kept[columns, 1] = loads.applied[gable.bases, 2] * pinned
    built_in = loads.built_in - bars.locked.sum(axis=2) * _settled(bars, loading)[:, None]
    locked = kept + each_times(bars.release, built_in - kept)

    on_ridge = loads.applied[gable.ridges]
    on_ridge[:, :2] += loads.shares[left, 1] + loads.shares[right, 0]
    turn = elements.ridge_rotation(
        locked[left, 1], locked[right, 0], on_ridge[:, 2], stiffness.ridge
    )
    FEM_left, FEM_right = elements.ridge_balanced(*rafters, locked[left].T, locked[right].T, turn)

    H_i, H_j = loads.shares[left, 0, 0], loads.shares[right, 1, 0]
    F_H = H_i + on_ridge[:, 0] + H_j
    work = elements.spread_work(bars.chord[left].T, stiffness.left.psi, on_ridge.T, H_j)
    FEF_ji = elements.roof_force(*rafters, FEM_left, FEM_right, work)
    return FixedEnd(
        loads,
        loading.settlement[gable.joints, 0],
        locked,
        np.vstack([locked[columns], np.column_stack(FEM_left), np.column_stack(FEM_right)]),
        on_ridge,
        F_H,
        elements.column_force(stiffness.column, locked[columns].T, loads.shares[columns, 0, 0]),
        np.column_stack([-FEF_ji - F_H, FEF_ji]),
    )
