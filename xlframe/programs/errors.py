"""The error that building, installing and checking an add-in raise."""

from xlframe.model.errors import XlframeError

REINSTALL = "Install xlframe again, as Getting started describes, and then run: xlframe install"


class HostError(XlframeError):
    """Something is wrong with Python, the spreadsheet program or the add-in."""
