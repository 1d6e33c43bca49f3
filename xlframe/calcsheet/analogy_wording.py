"""Wording, units and number formats that the analogy's templates and reports share."""

from collections.abc import Iterable
from typing import Any

from xlframe.calcsheet import Cell, Sheet, figures
from xlframe.calcsheet.conventions import UnitLabels

FOUR_FIGURES = "0.000E+0"

INSIDE = "tension inside is positive"
ONE_CELL = (
    "Column analogy (Cheng, Advanced Study of the Column Analogy Method): the cell is cut, its "
    "determinate moment Md loads a column 1/EI wide, and the stress Mi is taken off. Its tables "
    "count tension inside as positive, which is sagging in a straight beam."
)
TWO_STAGES = (
    "Column analogy and distribution (Cheng, Advanced Study of the Column Analogy Method): the "
    "frame is cut into parts, whose constants come from the analogy, with tension inside positive. "
    "The joints are then balanced, with clockwise moments, and corrected for sway."
)
MULTI_CELL = (
    "Multi-cell column analogy (Badir and Badir, Column Analogy in Multi-Cell Structures with "
    "Fixed Columns): shared members are sliced, each cell is solved alone, and corrections X make "
    "the halves bend alike. Its tables count tension inside a cell as positive."
)

SECTION = (
    "A = L/EI. Ix = A(y² + Δy²/12), Iy = A(x² + Δx²/12) and Ixy = A(xy + Δx·Δy/12), where x and y "
    "are those of a prismatic member's middle. I'x = Ix - Ixy²/Iy and I'y = Iy - Ixy²/Ix."
)
AXES = (
    "The origin X0, Y0 is the centroid, or else a hinge: a point of infinite area, so P/A = 0. "
    "Two hinges, or a roller that can slide, leave bending about one line only, and three leave "
    "none. A straight column has no term across itself."
)
STATICS = (
    "Going clockwise, Fx, Fy and M are met at the start of each member: the first row has all that "
    "is behind it. A member's loads count as their simply supported shares at its ends. "
    "Md to = Md from + ΣFy·Δx - ΣFx·Δy."
)
ELASTIC_LOAD = (
    "W is the area of a member's Md/EI diagram, shared between its ends: if prismatic, W from = "
    "A(2 Md from + Md to)/6 + F from, where F is the share of its free diagram. P = ΣW, Mx = ΣW·y "
    "and My = ΣW·x. M'x = Mx - My·Ixy/Iy and M'y = My - Mx·Ixy/Ix."
)
STRESS = "Mi = P/A + M'y·x/I'y + M'x·y/I'x, and M = Md - Mi."

UNIT_ROTATION = (
    "One radian at an end is a load P = 1 there, so Mx = y and My = x. The stress Mi under it is "
    "the stiffness. A carry-over factor is the ratio of two clockwise end moments."
)
PART_SWAY = (
    "With no joint turning, a sway loads a part with P = 0, Mx = how far its last end moves to the "
    "left of its first, and My = how far above it."
)
PART_DISTRIBUTION = (
    "All joints are balanced at once, and each balance is carried over to every joint of its part. "
    "The moment on a joint is that applied to it, less that of any overhang."
)

SLICING = "A member that two cells share has half its EI, and half its load, in each."
EQUILIBRANTS = (
    "A cell that is not on the ground is held by forces at the ends of a member that it shares, "
    "and its neighbour takes them reversed. The loads include the members' simply supported shares "
    "and any reactions that statics gives."
)
UNIT_CASES = (
    "In Case n, Md is -1 at the sections kn and kn' of a sliced member, and 0 at its other end. "
    "A hinge, pin or roller is locked in Case 0, and its own case turns or slides it. "
    "m = Md - Mi."
)
CONTINUITY = (
    "The halves fit where M* = M*0 + Σ m*·X = 0, with M*0 = Mk0 + M'k0 and m* = mk + m'k. At a "
    "release the moment M, or the force H or V by virtual work, is made zero instead."
)


def fine(values: float | Iterable[object], small: float = 0.01) -> str:
    """A format that keeps four figures of the small numbers that a real EI gives."""
    each = [values] if isinstance(values, int | float) else values
    size = max((abs(value) for value in each if isinstance(value, int | float)), default=0)
    if 0 < size < small or size >= 1e7:
        return f"{FOUR_FIGURES};-{FOUR_FIGURES};0"
    return figures(size, 4 if size < 0.1 else 5)


def _units_note(sheet: Sheet, *pieces: Any) -> None:
    sheet.line(Cell(UnitLabels.join(*pieces), style="note"), joined=True)


def section_units(sheet: Sheet, units: UnitLabels) -> None:
    force, length = units
    _units_note(
        sheet,
        *("Lengths are in ", length, ", EI in ", force, "·", length, "², A in 1/(", force, "·"),
        *(length, ") and second moments in ", length, "/", force, "."),
    )


def load_units(sheet: Sheet, units: UnitLabels) -> None:
    _units_note(sheet, "F, W and P are in radians, and Mx and My in ", units.length, ".")


def force_units(units: UnitLabels) -> Any:
    return UnitLabels.join(units.force, ", ", units.moment)
