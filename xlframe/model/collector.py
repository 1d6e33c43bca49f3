"""Sets Python's garbage collector for a process that is xlframe's own."""

import atexit
import gc


def collect_seldom() -> None:
    """As it stands, it goes over a workbook's cells again and again while they are being made."""
    gc.set_threshold(200_000, 2, 2)
    atexit.register(gc.freeze)
