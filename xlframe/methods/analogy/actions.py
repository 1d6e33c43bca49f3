"""A loading as the analogy takes it: by what it does at the nodes and at the members' ends."""

from dataclasses import dataclass

import numpy as np

from xlframe.mechanics.members import built_in_moments
from xlframe.mechanics.prismatic import load_shares
from xlframe.methods.analogy.columns import gathered
from xlframe.methods.analogy.equations import Quantity
from xlframe.methods.kinematics import Kinematics
from xlframe.model.arrays import Floats, freeze
from xlframe.model.frame import Frame, Loading


@dataclass(frozen=True, eq=False)
class Actions:
    frame: Frame
    on_nodes: Quantity  # Fx, Fy and a clockwise moment
    shares: Quantity  # Fx and Fy that each member end passes to its node, if simply supported
    at_nodes: Quantity  # the two together
    fixing: Quantity  # the clockwise moment at each end of a member, if both are fixed
    settled: Quantity  # a movement of every node that follows the supports and stretches no member

    def __post_init__(self) -> None:
        freeze(self)


def find_actions(frame: Frame, loading: Loading, settled: Floats | None = None) -> Actions:
    if settled is None:
        settled = np.zeros((len(frame.nodes), 2))
        if loading.settlement.any():
            settled = Kinematics(frame).imposed(loading.settlement)
    members = frame.members
    across, along = (each[..., None] for each in load_shares(members.length, loading.on_members))
    shares = (across * members.normal[:, None] + along * members.direction[:, None]).reshape(-1, 2)
    at_nodes = loading.on_nodes.copy()
    at_nodes[:, :2] += gathered(members.ends.ravel(), shares, len(at_nodes))
    fixing = built_in_moments(members, loading.on_members)
    return Actions(frame, loading.on_nodes, shares, at_nodes, fixing, settled)
