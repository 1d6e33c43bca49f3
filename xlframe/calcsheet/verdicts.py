"""The boxes at the head of a report's first page."""

from collections.abc import Sequence
from math import ceil
from typing import Any

from xlframe.calcsheet.formulas import xl
from xlframe.calcsheet.page import Sheet
from xlframe.calcsheet.styles import CHARACTER_WIDTH

_BOLD = 1.2  # of the width of plain text, with an allowance for the ends of wrapped lines


def write_verdicts(
    sheet: Sheet, findings: Sequence[str], live: Sequence[tuple[Any, Sequence[Any]]]
) -> None:
    """The independent check's findings, and then the sheet's own verdicts under their captions.

    While there is a finding, no box is green.
    """
    sheet.heading("Checks")
    if findings:
        sheet.caption("Found for the input as it was when this report was written")
    for finding in findings:
        sheet.check(finding, ceil(len(finding) * CHARACTER_WIDTH * _BOLD / sheet.width))
    if findings and live:
        sheet.caption("The sheet's own check, which follows the yellow cells")
    fails = not all(finding.startswith("OK") for finding in findings)
    see = "Do not rely on these results: see above." if fails else "OK, but see above."
    for caption, verdicts in live:
        if caption:
            sheet.caption(caption)
        for verdict in verdicts:
            if findings:
                is_green = xl.LEFT(verdict, 3).equals("OK:")
                verdict = xl.IF(
                    is_green, f"{see} Apart from that," & xl.MID(verdict, 4, 255), verdict
                )
            sheet.check(verdict, lines=2)
