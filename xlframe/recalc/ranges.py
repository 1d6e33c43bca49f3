"""Which cells of a range a formula needs."""

from functools import cached_property

from xlframe.model import limits
from xlframe.xlsx.addresses import LAST_COLUMN, Area, Place, Position
from xlframe.xlsx.references import Unsupported
from xlframe.xlsx.workbook import Workbook


def is_whole_column(area: Area) -> bool:
    """A range this long stands for a whole column, of which only the used rows matter."""
    return len(area.rows) > 60_000


def in_line_with(area: Area, at: Position) -> Area | None:
    """The one cell of a range that is in a formula's own row or column."""
    row = area.top if area.top == area.bottom else at[0]
    column = area.left if area.left == area.right else at[1]
    return Area(row, column, row, column) if area.holds((row, column)) else None


class Ranges:
    def __init__(self, book: Workbook) -> None:
        self._book = book
        self._typed: dict[Place, bool] = {}

    def used_part(self, area: Area, blanks: int = 1) -> Area:
        """A whole column is cut to the used rows and some blank ones, and so is a whole row."""
        if is_whole_column(area):
            area = area._replace(bottom=min(area.bottom, area.top + self._extent[0] + blanks - 1))
        if area.left < area.right == LAST_COLUMN:
            area = area._replace(right=min(area.right, area.left + self._extent[1]))
        if area.size > limits.SHEET_AREA:
            raise Unsupported(f"it works on each of the {area.size:,} cells of {area}")
        return area

    @cached_property
    def _extent(self) -> Position:
        """The last row and column used on any sheet, so that whole columns stay of one length."""
        used = [sheet.used_area() for sheet in self._book.sheets()]
        return max(area.bottom for area in used), max(area.right for area in used)

    def is_typed(self, place: Place) -> bool:
        """Whether no formula fills any of its cells."""
        if place not in self._typed:
            self._typed[place] = not any(place.area.among(self.calculated[place.sheet]))
        return self._typed[place]

    @cached_property
    def calculated(self) -> dict[str, set[Position]]:
        return {
            sheet.name: {at for at, _ in sheet.formulas()}.union(
                *map(Area.positions, sheet.arrays())
            )
            for sheet in self._book.sheets()
        }
