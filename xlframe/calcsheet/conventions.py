"""Wording, units and number formats that templates and reports share."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from xlframe.calcsheet.styles import figures
from xlframe.model.frame import Frame

ELASTIC = "Linear elastic, first-order analysis in the plane of the frame. No shear deformation."
SIGNS = (
    "x is to the right and y is up. Applied moments, end moments and rotations are clockwise-"
    "positive. Axial force is tension-positive. Bending moments are drawn on the tension side."
)
BENDING_SIGN = "Tension on the right hand, going from start to end, is positive"
INEXTENSIBLE = (
    "A member with no EA does not change length. Where that leaves axial forces open, they are "
    "shared as if all such members had the same, very large EA."
)
FRAME_ASSUMPTIONS = (ELASTIC, INEXTENSIBLE, SIGNS)
LIVE_INPUT = (
    "Change any yellow cell on the Input sheet and the whole report follows. Grey cells are a "
    "fixed record: to change one, change the input file and write the report again."
)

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

    @property
    def per_length(self) -> Any:
        return self.join(self.force, "/", self.length)

    @property
    def rigidity(self) -> Any:
        return self.join(self.moment, "²")

    @property
    def angle(self) -> str:
        return "rad"

    @property
    def are_stated(self) -> bool:
        return not isinstance(self.force, str) or self != UNSTATED_UNITS

    @property
    def in_words(self) -> str:
        """For the head of every page of a report."""
        if not self.are_stated:
            return "in the input's own units, which it does not state"
        return f"in {self.force} and {self.length}"

    def stated(self, unit: Any) -> Any:
        """The unit, or nothing where the input names none."""
        return unit if self.are_stated else ""

    def heading(self, words: str, unit: Any) -> Any:
        """A column's heading, such as "M start (kN·m)"."""
        return self.join(f"{words} (", unit, ")") if self.are_stated else words

    def by_end(
        self, symbol: str, pairs: Sequence[Sequence[Any]], unit: Any = None
    ) -> list[tuple[Any, list[Any]]]:
        """Two headed columns, from each member's pair of values. The unit is a moment's if None."""
        return [
            (self.heading(f"{symbol} {end}", unit or self.moment), [pair[side] for pair in pairs])
            for side, end in enumerate(("start", "end"))
        ]

    @property
    def loads(self) -> Any:
        """Of point loads, spread loads and moments."""
        return self.join(self.force, ", ", self.force, "/", self.length, ", ", self.moment)

    def of_columns(self) -> dict[str, Any]:
        """The unit of each number column of the three input tables."""
        force, length, join = self.force, self.length, self.join
        lengths = ("x", "y", "b", "h", "h_start", "l_start", "h_end", "l_end", "at", "to")
        return {
            **dict.fromkeys(lengths, length),
            "EI": self.rigidity,
            "E": join(force, "/", length, "²"),
            "I": join(length, "⁴"),
            "EA": force,
            "A": join(length, "²"),
            **dict.fromkeys(("kx", "ky"), self.per_length),
            **dict.fromkeys(("kr", "k_start", "k_end"), join(self.moment, "/rad")),
            "angle": "degrees",
            "alpha": "per degree",
            "value": join(force, ", ", force, "/", length),
            "value_end": self.per_length,
        }


UNSTATED_UNITS = UnitLabels("force", "length")

JAINI = "Jaini, Frame Analysis due to Vertical Actions (UTHM, 2017/18)"
SUBFRAME_SIGNS = (
    "End and column moments are clockwise-positive. Bending moments are sagging-positive, at the "
    "supports' centres, and drawn on the tension side."
)
SUBFRAME_METHODS = {
    "one-level": "One-level sub-frame: the whole beam, with its columns held at their far ends.",
    "two-point": (
        "Two-point sub-frames: each span with its columns, and the spans beside it at half "
        "stiffness and fixed at their far ends."
    ),
    "one-point": (
        "Continuous beam on knife edges (0.75 I/L at a pinned end), and for the columns one-point "
        "frames whose beams are at half stiffness."
    ),
}
PATTERN_SETS = {
    "ec2": "Patterns: each adjacent pair of spans, and alternate spans (EN 1992-1-1, 5.1.3).",
    "uk": "Patterns: all spans, and alternate spans (UK National Annex to EN 1992-1-1, 5.1.3).",
    "all": "Patterns: the worst of every arrangement, by superposition.",
}
BALANCING = "All joints are balanced at once."
UPPER_COLUMNS = "The upper columns are set out above the Joint row, and are read upwards from it."
COMPARISON = (
    "The difference is from the stiffness solution of the same frames; the departure, from that of "
    "the one-level sub-frame."
)
TAKE_DOWN = (
    "A slab with a load n gives β·n·lx over the whole span. The beam's own weight is for its depth "
    "below the slab."
)
WIND_METHODS = {
    "cantilever": (
        "Cantilever method: contraflexure at the middle of every member, or at a pinned base; "
        "axial "
        "stress in proportion to the distance from the centroid of the storey's columns."
    ),
    "portal": (
        "Portal method: contraflexure at the middle of every member, or at a pinned base; an inner "
        "column takes twice the shear of an outer one."
    ),
}
WIND_ARM = "The arm is from the top of a storey down to its points of contraflexure."
WIND_STEPS = {
    "cantilever": (
        "N = -moment·A·offset/ΣA·offset². From the top left: V beam balances a joint's vertical "
        "forces, M beam = V beam × span/2, M head balances its moments, and V = -M head/arm."
    ),
    "portal": (
        "V = shear × share/Σshare, and M head = -V × arm. From the top left: M beam balances a "
        "joint's moments, V beam = 2 M beam/span, and N balances its vertical forces."
    ),
}
WIND_AT_LEVELS = "Wk = spacing × pressure on half of each storey, plus any force. Wd = 1.2Wk"


def extremes_formats(frame: Frame, moments: str) -> list[str]:
    """For a table of members' extremes, whose places along a member are no moments."""
    along = figures(frame.members.length.tolist(), 4)
    return ["", moments, along, moments, along, moments]


def distribution_formats(rows: Sequence[Sequence[Any]]) -> Callable[[int, int], str]:
    """A sub-frame's factors take three decimals, or a checker could not repeat a balance."""
    factors = {r for r, row in enumerate(rows) if str(row[0]).lower().endswith("factor")}
    return lambda row, _: "0.000" if row in factors else "0.00"
