"""The column analogy for one cell, as in Cheng, Advanced Study of the Column Analogy Method.

The cell is a beam, bent or arch between two supports, or a closed ring on determinate supports.
Cut it to find Md, load the analogous column with Md, and take the stress Mi: M = Md - Mi.
"""

from dataclasses import dataclass

from xlframe.methods.analogy.cells import cell_count, find_cells
from xlframe.methods.analogy.determinate import Loaded, hinged_columns, loaded
from xlframe.methods.analogy.equilibrants import Isolated, isolate
from xlframe.methods.analogy.releases import cell_releases, settled
from xlframe.methods.scope import out_of_scope, require_classical
from xlframe.model.arrays import Floats, freeze
from xlframe.model.frame import Frame, Loading

METHOD = "column-analogy"


@dataclass(frozen=True, eq=False)
class ColumnAnalogy:
    """A frame that has no cell has no column either: all its moments are `isolated.known`."""

    isolated: Isolated
    column: Loaded
    end_moments: Floats

    def __post_init__(self) -> None:
        freeze(self)


def analyse(frame: Frame, loading: Loading) -> ColumnAnalogy:
    require_classical(frame, loading, METHOD)
    if (count := cell_count(frame)) > 1:
        reason = f"its members and the ground between its supports close {count:,} cells, not one"
        raise out_of_scope(METHOD, reason, instead="multi-cell, analogy-distribution")
    isolated = isolate(frame, loading, find_cells(frame, METHOD))
    outline = isolated.outline
    releases = cell_releases(frame, loading, isolated.on_ground)
    sections, cuts, own = hinged_columns(outline, releases, isolated.known, 2 * outline.last + 1)
    at_corners = isolated.loads + isolated.equilibrants
    column = loaded(sections, loading, at_corners, settled(frame, loading), cuts, own)
    return ColumnAnalogy(isolated, column, isolated.known + outline.end_moments(column.moments))
