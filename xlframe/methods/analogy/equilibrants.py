"""Isolates each cell with its loads, and with the forces at its corners that balance them.

A cell on the ground needs none. Any other leans on a neighbour by forces at the two ends of a
member that they share (Badir, Figure 6b), and the neighbour takes them reversed. A member that is
in no cell, such as an overhang, passes its load on through one node.
"""

from collections import deque
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlframe.methods.analogy.cells import Cells, Plan, on_determinate_supports
from xlframe.methods.analogy.columns import Outline, Walk
from xlframe.methods.analogy.determinate import member_load_shares
from xlframe.methods.statics import loads_at_nodes
from xlframe.model.arrays import Floats, freeze
from xlframe.model.frame import Frame, Loading


@dataclass(frozen=True, eq=False)
class Isolated:
    """`loads` and `equilibrants` have Fx, Fy and a clockwise moment at each side's first node."""

    outline: Outline
    on_ground: int  # the number of cells that the ground closes, which come first
    loads: Floats  # on the node, with any reaction that statics gives and what overhangs bring
    equilibrants: Floats
    known: Floats  # the end moments of the members that are in no cell

    def __post_init__(self) -> None:
        freeze(self)


class _Leaning(NamedTuple):
    """A cell or a lone member, the nodes by which it leans, and the body that takes its load."""

    body: int
    nodes: tuple[int, ...] = ()
    on: int | None = None


def determinate_reactions(frame: Frame, loading: Loading) -> Floats:
    """The three reactions of a frame that has no more, from its three equations of equilibrium."""
    x, y = (frame.nodes.xy - frame.nodes.xy[0]).T
    resultant = np.tile(np.eye(3), (len(x), 1, 1))
    resultant[:, 0, 2], resultant[:, 1, 2] = y, -x
    applied = np.einsum("na,nab->b", loads_at_nodes(frame, loading), resultant)
    reactions = np.zeros((len(x), 3))
    reactions[frame.nodes.held] = np.linalg.solve(resultant[frame.nodes.held].T, -applied)
    return reactions


def _lean(
    plan: Plan, bodies: list[Walk], corners: list[list[int]], on_ground: int
) -> tuple[list[_Leaning], dict[int, int]]:
    """The bodies from the ground upwards, and the first of them to reach each node."""
    by_end = {end: body for body, walk in enumerate(bodies) for end in walk}
    at_node: dict[int, list[int]] = {}
    for body, nodes in enumerate(corners):
        for node in nodes:
            at_node.setdefault(node, []).append(body)
    queue = deque(_Leaning(body) for body in range(max(on_ground, 1)))
    seen = {each.body for each in queue}
    order: list[_Leaning] = []
    owner: dict[int, int] = {}
    by_one_node: deque[_Leaning] = deque()
    while len(order) < len(bodies):
        if not queue:
            leaning = by_one_node.popleft()
            if leaning.body in seen:
                continue
            seen.add(leaning.body)
            queue.append(leaning)
        order.append(queue.popleft())
        body = order[-1].body
        for node in corners[body]:
            if node not in owner:
                owner[node] = body
                by_one_node.extend(_Leaning(other, (node,), body) for other in at_node[node])
        for end in bodies[body]:
            beyond = by_end.get(end ^ 1, body)
            if beyond not in seen:
                seen.add(beyond)
                queue.append(_Leaning(beyond, (plan.node[end], plan.node[end ^ 1]), body))
    return order, owner


class _Forces:
    """Forces, as complex numbers, and clockwise moments at the nodes of one body."""

    def __init__(self) -> None:
        self.at: dict[int, tuple[complex, float]] = {}

    def add(self, node: int, force: complex, moment: float = 0.0) -> None:
        before = self.at.get(node, (0j, 0.0))
        self.at[node] = (before[0] + force, before[1] + moment)

    def row(self, node: int) -> tuple[float, float, float]:
        force, moment = self.at.get(node, (0j, 0.0))
        return force.real, force.imag, moment


def _resultant(plan: Plan, about: complex, *groups: _Forces) -> tuple[complex, float]:
    total, turning = 0j, 0.0
    for group in groups:
        for node, (force, moment) in group.at.items():
            total += force
            turning += moment + ((plan.points[node] - about) * force.conjugate()).imag
    return total, turning


def isolate(frame: Frame, loading: Loading, cells: Cells) -> Isolated:
    """The cells, renumbered from the ground upwards. A node's load goes to the first to have it."""
    plan = Plan(frame)
    walks = [*cells.on_ground, *cells.rings]
    uses = np.bincount([end // 2 for walk in walks for end in walk], minlength=len(frame.members))
    bodies = walks + [[2 * member] for member in np.flatnonzero(uses == 0).tolist()]
    corners = [[plan.node[end] for end in (*walk, walk[-1] ^ 1)] for walk in bodies]
    order, owner = _lean(plan, bodies, corners, len(cells.on_ground))

    on_nodes = loading.on_nodes
    if on_determinate_supports(frame):
        on_nodes = on_nodes + determinate_reactions(frame, loading)
    loads, carried, balancing = ([_Forces() for _ in bodies] for _ in range(3))
    for node in np.flatnonzero(on_nodes.any(axis=1)).tolist():
        Fx, Fy, moment = on_nodes[node].tolist()
        loads[owner[node]].add(node, complex(Fx, Fy), moment)
    halves = np.repeat(np.maximum(uses, 1), 2)
    shares = (member_load_shares(frame, loading) @ np.array([1, 1j]) / halves).tolist()
    for walk, own in zip(bodies, carried, strict=True):
        for end in (each ^ far for each in walk for far in (0, 1)):
            own.add(plan.node[end], shares[end])

    known = np.zeros((len(frame.members), 2))
    for body, nodes, on in reversed(order):
        if on is not None:
            first, last = plan.points[nodes[0]], plan.points[nodes[-1]]
            groups = (loads[body], carried[body], balancing[body])
            force, moment = _resultant(plan, (first + last) / 2, *groups)
            passed = [(force, moment)]
            if len(nodes) == 2:
                pair = 1j * moment / (last - first).conjugate()
                passed = [(force / 2 + pair, 0.0), (force / 2 - pair, 0.0)]
            for node, (force, moment) in zip(nodes, passed, strict=True):
                balancing[body].add(node, -force, -moment)
                (balancing if len(nodes) == 2 else loads)[on].add(node, force, moment)
        if body >= len(walks):
            moments = [loads[body].row(n)[2] + balancing[body].row(n)[2] for n in corners[body]]
            known[bodies[body][0] // 2] = moments

    kept = [each.body for each in order if each.body < len(walks)]
    at_corners = [
        np.array([group[body].row(n) for body in kept for n in corners[body][:-1]]).reshape(-1, 3)
        for group in (loads, balancing)
    ]
    outline = Outline(frame, [walks[body] for body in kept])
    return Isolated(outline, len(cells.on_ground), at_corners[0], at_corners[1], known)
