"""Moment distribution for any frame, laid out as Cheng's Tables 10 to 16.

One table distributes the loads with every sway propped, and one more distributes each sway alone.
Virtual work along each sway then gives an equation for how much of each takes place. Member end
`2 * member` is its start, and the next its end.
"""

from dataclasses import dataclass

import numpy as np

from xlframe.mechanics.members import (
    bending_stiffness,
    built_in_moments,
    each_times,
    release_operator,
)
from xlframe.methods.distribution import CONVERGED, Distribution, Joints, distribute
from xlframe.methods.kinematics import Kinematics, chord_rotation
from xlframe.methods.linear import ill_conditioned
from xlframe.methods.overhangs import find_overhangs
from xlframe.methods.scope import out_of_scope, require_classical
from xlframe.methods.statics import loads_at_nodes
from xlframe.model.arrays import Bools, Floats, Ints, freeze
from xlframe.model.frame import Frame, Loading

METHOD = "moment-distribution"
_MOST_ENTRIES = 5_000_000  # sways times member ends
_WORST_CONDITION = 1e8


@dataclass(frozen=True, eq=False)
class MomentDistribution:
    """Table 0 is the propped frame's, and table j is sway j's. Arrays of sways start at sway 1."""

    frame: Frame
    tables: Distribution
    leading: Ints  # the translation, 2 * node + axis, that each sway moves by its `size`
    size: Floats  # of each trial sway
    rotation: Floats  # of each member's chord, for a unit of each sway
    load_work: Floats  # done by the loads in a unit of each sway
    moment_work: Floats  # Σ (M_start + M_end) ψ: a row for each sway, a column for each table
    multipliers: Floats
    end_moments: Floats

    def __post_init__(self) -> None:
        freeze(self)

    @property
    def shapes(self) -> Floats:
        """Each node's x and y movement, for a unit of each sway."""
        overhangs = find_overhangs(self.frame)
        return overhangs.carried_along(Kinematics(overhangs.left_out()).sways())

    def sway_name(self, sway: int) -> str:
        node, axis = divmod(int(self.leading[sway]), 2)
        return f"{self.frame.nodes.names[node]} {('right', 'up')[axis]}"


def joints_of(frame: Frame, stiffness: Floats, hanging: Bools) -> Joints:
    """A member alone at a pin is stiffened less at its other end, and carries nothing back.

    `stiffness` has each member's 2 x 2 matrix with its releases, in numbers or a report's cells.
    """
    ends, locked = frame.members.ends, frame.nodes.held[:, 2]
    resisting = ~frame.members.released & ~hanging[:, None]
    alone = np.bincount(ends[resisting], minlength=len(locked)) == 1
    pinned = resisting & (alone & ~locked)[ends]
    near, cross = stiffness[:, (0, 1), (0, 1)], stiffness[:, 0, 1:]
    carry_over = np.divide(cross, near, out=np.zeros_like(near), where=resisting)
    far_pinned = pinned[:, ::-1]
    return Joints(
        joint=ends.ravel(),
        stiffness=(near - far_pinned * cross * carry_over[:, ::-1]).ravel(),
        far=np.arange(ends.size) ^ 1,
        carry_over=(carry_over * ~far_pinned).ravel(),
        locked=locked,
    )


def analyse(
    frame: Frame, loading: Loading, cycles: int | None = None, tolerance: float = CONVERGED
) -> MomentDistribution:
    """The working to `cycles` balances in every table or, without it, to convergence."""
    require_classical(frame, loading, METHOD)
    members = frame.members
    overhangs = find_overhangs(frame)
    hanging = overhangs.members
    kinematics = Kinematics(overhangs.left_out())
    if len(kinematics.independent) * members.ends.size > _MOST_ENTRIES:
        reason = f"its {len(kinematics.independent):,} sways would each need a table"
        raise out_of_scope(METHOD, reason, instead="stiffness")

    unreleased = bending_stiffness(members)
    release = release_operator(unreleased, members.released) * ~hanging[:, None, None]
    stiffness = release @ unreleased
    for_unit_rotation = -stiffness.sum(axis=2)  # -6EI/L at each end of a prismatic member

    settled = overhangs.carried_along(kinematics.imposed(loading.settlement))
    propped = each_times(release, built_in_moments(members, loading.on_members))
    propped += overhangs.end_moments(loading)
    propped += for_unit_rotation * chord_rotation(frame, settled)[:, None]

    sways = overhangs.carried_along(kinematics.sways())
    rotation = chord_rotation(frame, sways)
    rotation[np.abs(rotation) * members.length < 1e-12] = 0.0
    swayed = (for_unit_rotation * rotation[..., None]).reshape(len(sways), propped.size)
    # Any size will do. A power of ten that gives moments of about 100 is easy to follow.
    size = 10.0 ** np.round(2 - np.log10(np.abs(swayed).max(axis=1)))

    applied = np.zeros((1 + len(sways), len(frame.nodes)))
    applied[0] = loading.on_nodes[:, 2]
    fixed_end = np.vstack([propped.ravel(), swayed * size[:, None]])
    tables = distribute(joints_of(frame, stiffness, hanging), fixed_end, applied, cycles, tolerance)

    load_work = (sways * loads_at_nodes(frame, loading)[:, :2]).sum(axis=(1, 2))
    moment_work = rotation @ (tables.final[:, 0::2] + tables.final[:, 1::2]).T
    multipliers = solve_sway_equations(moment_work[:, 1:], moment_work[:, 0] + load_work)
    end_moments = (tables.final[0] + multipliers @ tables.final[1:]).reshape(-1, 2)
    return MomentDistribution(
        frame,
        tables,
        kinematics.independent,
        size,
        rotation,
        load_work,
        moment_work,
        multipliers,
        end_moments,
    )


def solve_sway_equations(coefficients: Floats, constants: Floats) -> Floats:
    """The multipliers k for which coefficients · k + constants = 0."""
    if not len(constants):
        return constants
    rows = np.abs(coefficients).max(axis=1)
    if not rows.all() or np.linalg.cond(coefficients / rows[:, None], 1) > _WORST_CONDITION:
        raise ill_conditioned()
    return np.linalg.solve(coefficients, -constants).astype(float)
