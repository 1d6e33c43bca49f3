"""A frame cut into many short cubic elements, for buckling and second order.

It shares nothing with xlframe, and takes members with an EA under loads at nodes and whole udls.
"""

import numpy as np
from scipy.linalg import eigh

from tests.support.frames import records
from tests.support.oracle import HOLDS, VECTORS, _consistent, _element

_BENDS = np.ix_([1, 2, 4, 5], [1, 2, 4, 5])


def _geometric(L):
    k = np.zeros((6, 6))
    rows = [[36, 3 * L, -36, 3 * L], [3 * L, 4 * L * L, -3 * L, -L * L]]
    rows += [[-36, -3 * L, 36, -3 * L], [3 * L, -L * L, -3 * L, 4 * L * L]]
    k[_BENDS] = np.array(rows) / (30 * L)
    return k


class Divided:
    """Anticlockwise inside; its results are in xlframe's signs."""

    def __init__(self, nodes, members, loads, parts=12):
        nodes, members, loads = map(records, (nodes, members, loads))
        index = {node["node"]: 3 * i for i, node in enumerate(nodes)}
        xy = {node["node"]: np.array([node["x"], node["y"]]) for node in nodes}
        self.parts, self.count = parts, 3 * len(nodes)
        size = self.count + len(members) * (3 * parts - 1)
        self.K, self.F, self.elements = np.zeros((size, size)), np.zeros(size), []
        spare = iter(range(self.count, size))
        for member in members:
            chord = xy[member["end"]] - xy[member["start"]]
            L, (c, s) = np.hypot(*chord) / parts, chord / np.hypot(*chord)
            T, turn = np.eye(6), np.array([[c, s], [-s, c]])
            T[:2, :2] = T[3:5, 3:5] = turn
            ends = [[index[member[end]] + n for n in range(3)] for end in ("start", "end")]
            for own, end in zip(ends, ("start", "end"), strict=True):
                if member.get("release") in (end, "both") or member.get(f"k_{end}"):
                    pair = [own[2], next(spare)]
                    self.K[np.ix_(pair, pair)] += (member.get(f"k_{end}") or 0) * (
                        2 * np.eye(2) - 1
                    )
                    own[2] = pair[1]
            points = [ends[0], *([next(spare) for _ in "xyr"] for _ in range(parts - 1)), ends[1]]
            own = (load for load in loads if load.get("member") == member["member"])
            f = sum((_consistent(load, L, turn) for load in own), np.zeros(6))
            for n in range(parts):
                freedoms, k = points[n] + points[n + 1], _element(member["EI"], member["EA"], L)
                self.K[np.ix_(freedoms, freedoms)] += T.T @ k @ T
                self.F[freedoms] += T.T @ f
                self.elements.append((freedoms, T, k, _geometric(L), f))
        for load in (load for load in loads if load.get("node")):
            first = index[load["node"]]
            self.F[first : first + 2] += load["value"] * np.array(VECTORS[load["direction"]])
        springs = [node.get(k) or 0 for node in nodes for k in ("kx", "ky", "kr")]
        self.K[range(self.count), range(self.count)] += springs
        held = {index[n["node"]] + a for n in nodes for a in HOLDS.get(n.get("support"), ())}
        self.free = [f for f in range(size) if f not in held and self.K[f, f]]

    def _solve(self, matrix):
        u = np.zeros(len(self.F))
        u[self.free] = np.linalg.solve(matrix[np.ix_(self.free, self.free)], self.F[self.free])
        return u

    def _stiffening(self, u):
        G = np.zeros_like(self.K)
        for freedoms, T, k, g, _ in self.elements:
            G[np.ix_(freedoms, freedoms)] += (k @ T @ u[freedoms])[3] * T.T @ g @ T
        return G

    def critical_factor(self):
        free = np.ix_(self.free, self.free)
        G, last = self._stiffening(self._solve(self.K)), len(self.free) - 1
        return 1 / eigh(-G[free], self.K[free], eigvals_only=True, subset_by_index=[last, last])[0]

    def second_order(self):
        """The bending moment at each member's points, and the nodes' movements."""
        u = self._solve(self.K)
        for _ in range(12):
            u = self._solve(self.K + self._stiffening(u))
        local = [(k, g, T @ u[freedoms], f) for freedoms, T, k, g, f in self.elements]
        ends = np.array([(k + (k @ d)[3] * g) @ d - f for k, g, d, f in local])
        ends = ends.reshape(-1, self.parts, 6)
        moments = np.column_stack([-ends[..., 2], ends[:, -1, 5]])
        return moments, u[: self.count].reshape(-1, 3)[:, :2]
