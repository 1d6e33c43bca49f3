"""The cantilever method's part of a frame report."""

from xlframe.calcsheet import Sheet
from xlframe.calcsheet.conventions import WIND_METHODS
from xlframe.methods.cantilever import analyse
from xlframe.model.frame import Loading
from xlframe.reports.frame_context import FrameReport, Worked
from xlframe.reports.storeys import write_storeys

ASSUMPTIONS = (WIND_METHODS["cantilever"],)


def write_working(report: FrameReport, sheet: Sheet, loading: Loading) -> Worked:
    return Worked(
        write_storeys(report, sheet, report.case(loading), analyse(report.frame, loading))
    )
