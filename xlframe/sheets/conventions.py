"""Wording and units that templates and reports of frames share."""

from typing import Any, NamedTuple

ELASTIC = "Linear elastic, first-order analysis in the plane of the frame. No shear deformation."
SIGNS = (
    "x is to the right and y is up. Applied moments, end moments and rotations are clockwise-"
    "positive. Axial force is tension-positive. Bending moments are drawn on the tension side."
)
INEXTENSIBLE = (
    "A member with no EA does not change length. Where that leaves axial forces open, they are "
    "shared as if all such members had the same, very large EA."
)
FRAME_ASSUMPTIONS = (ELASTIC, INEXTENSIBLE, SIGNS)

MOMENT_DISTRIBUTION = (
    "All joints are balanced at once, and each table stops on a balance. Stiffness is 4EI/L, or "
    "3EI/L where the far end is pinned or released. An overhang has none."
)
SWAY_EQUATIONS = (
    "Virtual work in a unit of each sway, with ψ the chord rotations: the work of the loads + "
    "Σ(M start + M end)·ψ = 0, where M = no-sway moment + k1 × sway 1 + k2 × sway 2 …"
)


class UnitLabels(NamedTuple):
    """The names of a frame's units: text in a report, and formulas on two cells in a template."""

    force: Any
    length: Any

    @staticmethod
    def join(*pieces: Any) -> Any:
        """Text, or a formula for it if any piece is a formula."""
        joined = pieces[0]
        for piece in pieces[1:]:
            both_text = isinstance(joined, str) and isinstance(piece, str)
            joined = joined + piece if both_text else joined & piece
        return joined

    @property
    def moment(self) -> Any:
        return self.join(self.force, "·", self.length)

    def of_columns(self) -> dict[str, Any]:
        """The unit of each number column of the three input tables."""
        force, length, join = self.force, self.length, self.join
        lengths = ("x", "y", "b", "h", "h_start", "l_start", "h_end", "l_end", "at", "to")
        return {
            **dict.fromkeys(lengths, length),
            "EI": join(self.moment, "²"),
            "E": join(force, "/", length, "²"),
            "I": join(length, "⁴"),
            "EA": force,
            "value": join(force, ", ", force, "/", length),
            "value_end": join(force, "/", length),
        }
