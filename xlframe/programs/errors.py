"""The error that building, installing and checking an add-in raise."""

from xlframe.model.errors import XlframeError


class HostError(XlframeError):
    """Something is wrong with Python, the spreadsheet program or the add-in."""
