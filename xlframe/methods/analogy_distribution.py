"""The two stages of Cheng, Advanced Study of the Column Analogy Method, Tables 2 to 9.

The frame is cut into parts at its supports and where three or more members meet. The analogy gives
each part's stiffness, carry-over factors, fixed-end moments and sway moments. Moment distribution
then balances the joints, and virtual work along each sway gives how much of it takes place.

Part end 2 * part is its first, and the next its last. Distributed moments are clockwise.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from xlframe.methods.analogy.cells import Plan
from xlframe.methods.analogy.columns import CLOCKWISE, Outline, Sections, Walk
from xlframe.methods.analogy.determinate import Loaded, hinged_columns, loaded, trace_of_loads
from xlframe.methods.analogy.releases import hinges, movements, pins, supported, virtual_work
from xlframe.methods.distribution import CONVERGED, Distribution, Joints
from xlframe.methods.kinematics import Kinematics
from xlframe.methods.linear import ill_conditioned
from xlframe.methods.moment_distribution import MomentDistribution, solve_sway_equations
from xlframe.methods.overhangs import Overhangs, find_overhangs
from xlframe.methods.scope import out_of_scope, require_classical
from xlframe.methods.statics import loads_at_nodes
from xlframe.model.arrays import Bools, Floats, Ints, freeze, largest
from xlframe.model.frame import Frame, Loading

METHOD = "analogy-distribution"
_MOST_ENTRIES = 2_000_000  # sways times member ends
_MOST_CYCLES = 20_000
_ACCURACY = 1e-7  # of the largest moment


@dataclass(frozen=True, eq=False)
class Parts:
    """How the parts answer a turn of their ends. `carry_over` has a row for first and for last."""

    unit_loads: Floats  # P, Mx and My of one radian at each part's first end, and at its last
    ends: Ints  # the member end of each part end
    joints: Joints
    joint_nodes: Ints
    part: Ints  # of each member end
    carry_over: Floats  # to each member end of the part, itself included

    def __post_init__(self) -> None:
        freeze(self)

    def spread(self, balance: Floats) -> Floats:
        """Balancing moments at the parts' ends, with all that they carry over, at member ends."""
        moments = np.zeros((*balance.shape[:-1], len(self.part)))
        for side in (0, 1) if len(self.ends) else ():
            moments += balance[..., 2 * self.part + side] * self.carry_over[side]
        return moments

    def balances(self, fixed_end: Floats, applied: Floats) -> Iterator[Floats]:
        """Each cycle's balancing moments, without end."""
        return (each for each, _ in self.joints.cycles(fixed_end[..., self.ends], applied))


@dataclass(frozen=True, eq=False)
class AnalogyDistribution(MomentDistribution):
    """The sways are corrected as in moment distribution, but `tables.joints` are the parts' own.

    The tables' moments are at every member end, and `tables.applied` allows for overhangs.
    """

    parts: Parts
    fixed: Loaded  # the parts under their loads, with their ends held
    known: Floats  # the end moments of overhangs
    sway_loads: Floats  # each part's P, Mx and My in each trial sway


def _cut_into_parts(frame: Frame, hanging: Bools) -> tuple[list[Walk], Bools]:
    """The parts from the left, each walked with its inside on the right, and the joints."""
    plan = Plan(frame)
    meeting: list[list[int]] = [[] for _ in plan.points]
    for end in np.flatnonzero(np.repeat(~hanging, 2)).tolist():
        meeting[plan.node[end]].append(end)
    counts = np.array([len(ends) for ends in meeting])
    is_joint = (counts > 0) & ((counts != 2) | supported(frame))
    walks, finished = [], set()
    for end in (end for node in np.flatnonzero(is_joint) for end in meeting[node]):
        if end in finished:
            continue
        walk = [end]
        while not is_joint[node := plan.node[walk[-1] ^ 1]]:
            walk.append(sum(meeting[node]) - (walk[-1] ^ 1))
        finished.add(walk[-1] ^ 1)
        start, *_, finish = plan.corners(walk)
        onward = finish - start
        if (round(plan.area(walk) / frame.nodes.size**2, 9), onward.real, onward.imag) < (0, 0, 0):
            walk = [each ^ 1 for each in reversed(walk)]
        walks.append(walk)
    return sorted(walks, key=plan.position), is_joint


def _at_corners(outline: Outline, loading: Loading, overhangs: Overhangs) -> Floats:
    """The load at each side's first node, with that of any overhang from it."""
    frame, on_members = outline.frame, loading.on_members
    loads = loading.on_nodes
    if overhangs.order:
        outer = on_members.select(overhangs.members[on_members.member])
        loads = loads_at_nodes(frame, Loading(loading.name, loads, loading.settlement, outer))
    for _, tip, inner in overhangs.order:
        Fx, Fy, moment = loads[tip]
        dx, dy = frame.nodes.xy[tip] - frame.nodes.xy[inner]
        loads[inner] += (Fx, Fy, moment + Fx * dy - Fy * dx)
    return loads[outline.nodes[:, 0]]


def _parts(sections: Sections) -> Parts:
    """One radian at an end is a unit load there. The stress under it is that end's stiffness."""
    outline, frame = sections.outline, sections.outline.frame
    unit_loads = np.stack([sections.arms[outline.first, 0], sections.arms[outline.last, 1]])
    stress = sections.terms(unit_loads).sum(axis=-1)
    turned = np.array([outline.end_moments(each).ravel() for each in stress]) * CLOCKWISE[:, None]
    ends = np.column_stack([outline.ends[outline.first, 0], outline.ends[outline.last, 1]])
    stiffness = np.column_stack([turned[0, ends[:, 0]], turned[1, ends[:, 1]]])
    stiffness[stiffness * sections.area[:, None] < 1e-14] = 0.0
    part = np.zeros(frame.members.ends.size, np.intp)
    part[outline.ends] = outline.column[:, None]
    carry_over = np.zeros_like(turned)
    if outline.count:
        np.divide(turned, stiffness[part].T, out=carry_over, where=stiffness[part].T > 0)
    carry_over[np.abs(carry_over) < 1e-13] = 0.0
    nodes, joint = np.unique(frame.members.ends.ravel()[ends.ravel()], return_inverse=True)
    joints = Joints(
        joint=joint,
        stiffness=stiffness.ravel(),
        far=np.arange(ends.size) ^ 1,
        carry_over=carry_over[(0, 1), ends[:, ::-1]].ravel(),
        locked=frame.nodes.held[nodes, 2],
    )
    return Parts(unit_loads, ends.ravel(), joints, nodes, part, carry_over)


def _distribute(
    parts: Parts, fixed_end: Floats, applied: Floats, cycles: int | None
) -> tuple[int, Floats]:
    """The number of cycles, and the totals. Every balance is carried over, as Cheng's one is."""
    small = CONVERGED * np.abs(np.concatenate([fixed_end, applied], 1)).max(axis=1, keepdims=True)
    balanced = np.zeros((len(fixed_end), len(parts.ends)))
    count = 0
    for balance in islice(parts.balances(fixed_end, applied), cycles):
        if (np.abs(balance) <= small).all():
            break
        balanced += balance
        count += 1
        if count == _MOST_CYCLES:
            reason = f"its distribution has not converged after {count:,} cycles"
            raise out_of_scope(METHOD, reason, instead="multi-cell")
    return count, fixed_end + parts.spread(balanced)


def _require_balance(parts: Parts, moments: Floats, applied: Floats, least: float) -> None:
    """Sways of very stiff and very flexible parts can cancel until no digits are left."""
    left = parts.joints.sum_at_joints(moments[parts.ends]) - applied
    if largest(left[~parts.joints.locked]) > _ACCURACY * max(largest(moments), least):
        raise ill_conditioned()


def analyse(frame: Frame, loading: Loading, cycles: int | None = None) -> AnalogyDistribution:
    """The working to at most `cycles` balances in every table or, without it, to convergence."""
    require_classical(frame, loading, METHOD)
    overhangs = find_overhangs(frame)
    known = overhangs.end_moments(loading)
    walks, is_joint = _cut_into_parts(frame, overhangs.members)
    outline, kinematics = Outline(frame, walks), Kinematics(overhangs.left_out())
    if len(kinematics.independent) * known.size > _MOST_ENTRIES:
        reason = f"it can sway in {len(kinematics.independent):,} ways, too many to tabulate"
        raise out_of_scope(METHOD, reason, instead="multi-cell")
    leading, sways = movements(kinematics, is_joint)
    sways = overhangs.carried_along(sways)

    # Stage 1. A part is cut at its foot, and one that is alone at a pin has a hinge there.
    foot = supported(frame)[outline.nodes]
    foot_first = foot[outline.first, 0] & ~foot[outline.last, 1]
    cuts = np.where(foot_first, 2 * outline.first, 2 * outline.last + 1)
    releases = hinges(frame) + pins(frame, loading, is_joint)
    sections, cuts, own = hinged_columns(outline, releases, known, cuts)
    settled = overhangs.carried_along(kinematics.imposed(loading.settlement))
    settled -= np.tensordot(settled.ravel()[leading], sways, 1)
    fixed = loaded(sections, loading, _at_corners(outline, loading, overhangs), settled, cuts, own)
    parts = _parts(sections)

    rotation, load_work = virtual_work(frame, loading, sways)
    sway_loads = sections.imposed(np.repeat(rotation[..., None], 2, axis=2))
    swayed = -sections.terms(sway_loads).sum(axis=-1)
    # Any size will do. A power of ten that gives moments of about 100 is easy to follow.
    size = 10.0 ** np.round(2 - np.log10(np.abs(swayed).max(axis=(1, 2), initial=1e-300)))
    tables = [fixed.moments, *(swayed * size[:, None, None])]
    fixed_end = np.array([outline.end_moments(each).ravel() for each in tables])
    fixed_end[0] += known.ravel()

    # Stage 2.
    on_nodes = loading.on_nodes[:, 2].copy()
    np.subtract.at(on_nodes, frame.members.ends, known)
    applied = np.zeros((len(tables), len(parts.joint_nodes)))
    applied[0] = on_nodes[parts.joint_nodes]
    count, final = _distribute(parts, fixed_end, applied, cycles)
    moment_work = rotation @ (final[:, 0::2] + final[:, 1::2]).T
    multipliers = solve_sway_equations(moment_work[:, 1:], moment_work[:, 0] + load_work)
    end_moments = final[0] + multipliers @ final[1:]
    if cycles is None or count < cycles:
        _require_balance(parts, end_moments, applied[0], trace_of_loads(loading, fixed))
    return AnalogyDistribution(
        frame=frame,
        tables=Distribution(parts.joints, fixed_end, applied, count, final),
        leading=leading,
        size=size,
        rotation=rotation,
        load_work=load_work,
        moment_work=moment_work,
        multipliers=multipliers,
        end_moments=end_moments.reshape(-1, 2),
        parts=parts,
        fixed=fixed,
        known=known,
        sway_loads=sway_loads * size[:, None, None],
    )
