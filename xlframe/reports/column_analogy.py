"""The column analogy for one cell, as native formulas."""

from xlframe.calcsheet import Expression, Sheet
from xlframe.calcsheet import analogy_wording as wording
from xlframe.calcsheet.page import PORTRAIT
from xlframe.methods.column_analogy import analyse
from xlframe.model.frame import Frame, Loading
from xlframe.reports import analogous_column as native
from xlframe.reports.frame_context import FrameReport, Worked

ASSUMPTIONS = (wording.ONE_CELL,)


def columns(frame: Frame) -> int:
    return PORTRAIT


def write_working(report: FrameReport, sheet: Sheet, loading: Loading) -> Worked:
    worked = analyse(report.frame, loading)
    sections, outline = worked.column.sections, worked.isolated.outline
    report.require_room(60 * len(outline.member))
    moments: dict[int, Expression] = {}
    moments.update(native.write_known(report, sheet, outline, worked.isolated.known))
    if outline.count:
        if "column" not in report.shared:
            sheet.heading("The analogous column, for every load case")
            native.section_notes(report, sheet, sections)
            report.shared["column"] = native.NativeColumn(report, sheet, sections, 0)
        sheet.heading("The load on the column, and the moment at each joint")
        native.load_notes(sheet)
        column: native.NativeColumn = report.shared["column"]
        moments.update(
            native.clockwise(outline, column.write_loaded(sheet, worked.column, "The loads"))
        )
    return Worked(native.write_end_moments(report, sheet, moments))
