"""What a method's part of a frame report is given, and what it hands back.

Each method has a module here, named as in `xlframe.methods`, with:

    ASSUMPTIONS: Sequence[str]
    def columns(frame) -> int    only if its sheets may need to be wider than PORTRAIT
    def write_working(report, sheet, loading) -> Worked
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from xlframe.calcsheet import Book, Operand
from xlframe.calcsheet.conventions import UnitLabels
from xlframe.model.errors import InputError
from xlframe.model.frame import Frame, Loading

MOST_CELLS = 400_000  # of working in one report


def require_room(cells: int, mend: str = "") -> None:
    """Refuse, before writing it, more working than anybody could check."""
    if cells > MOST_CELLS:
        raise InputError(
            f"The working would fill {cells:,} cells, and a report takes {MOST_CELLS:,}. "
            f"Report fewer cases, {mend}or use xlframe solve."
        )


@dataclass
class FrameReport:
    book: Book
    frame: Frame
    loadings: Sequence[Loading]
    units: UnitLabels
    setting: Callable[[str], Any]  # a named cell of the input, or None
    moment_format: str = "0.00"
    shared: dict[str, Any] = field(default_factory=dict)  # working that serves every case

    def require_room(self, cells: int) -> None:
        """For working of so many cells in each case."""
        require_room(cells * len(self.loadings), "use --method stiffness, ")


class Worked(NamedTuple):
    """Each member's clockwise start and end moments, as formulas on the working.

    `stopped` says why the working ends short of convergence, if it does, as in "after 4 cycles".
    The report then takes its results from the converged method instead.
    """

    end_moments: Sequence[Sequence[Operand]]
    stopped: str = ""
