"""Runs xlwings' real Windows code on any system, with stand-ins for pywin32 alone."""

import atexit
import ctypes
import datetime
import sys
from contextlib import contextmanager
from importlib import import_module
from types import SimpleNamespace
from unittest.mock import MagicMock, patch

from xlframe.tables.cells import COM_ERRORS, as_grid

PYWIN32 = ["pythoncom", "pywintypes", "win32api", "win32con", "win32event", "win32gui"]
PYWIN32 += ["win32process", "win32timezone", "win32com", "win32com.client", "win32com.server"]
PYWIN32 += [f"win32com.server.{name}" for name in ("dispatcher", "policy", "util")]
# xlwings knows a Range by the identifier of its interface.
RANGE_INTERFACE = SimpleNamespace(iid="{00020846-0000-0000-C000-000000000046}")
RANGE_TYPE = SimpleNamespace(
    GetTypeInfo=lambda: SimpleNamespace(GetTypeAttr=lambda: RANGE_INTERFACE)
)
SHEET = MagicMock()

# How COM hands Python an omitted argument, and each error value.
MISSING = -2147352572
ERRORS = {text: number for number, text in COM_ERRORS.items()}


def stand_ins():
    modules = {name: MagicMock(name=name, __file__=name) for name in PYWIN32}
    for name, module in modules.items():
        if "." in name:
            parent, _, child = name.rpartition(".")
            setattr(modules[parent], child, module)
    modules["pywintypes"].configure_mock(TimeType=datetime.datetime, IID=str, com_error=OSError)
    modules["win32com.server.util"].unwrap.side_effect = ValueError
    for name in ("CDispatch", "DispatchBaseClass"):
        setattr(modules["win32com.client"], name, type(name, (), {}))
    return modules


@contextmanager
def windows_xlwings():
    """xlwings as it is on Windows. Within this, xlframe.udfs is imported afresh."""

    def take_out():
        names = [n for n in sys.modules if n.partition(".")[0] == "xlwings"]
        names += [n for n in [*PYWIN32, "xlframe.udfs"] if n in sys.modules]
        return {name: sys.modules.pop(name) for name in names}

    before = take_out()
    sys.modules.update(stand_ins())
    try:
        windows = {"windll": MagicMock(), "oledll": MagicMock(), "PyDLL": MagicMock()}
        with patch.multiple(ctypes, create=True, **windows):
            xlwings = import_module("xlwings")
            engine = import_module("xlwings._xlwindows")
        atexit.unregister(engine.cleanup)
        xlwings.engines.add(xlwings.Engine(impl=engine.engine))
        xlwings.engines["excel"].activate()
        server = import_module("xlwings.com_server")
        yield xlwings
        server.loop.close()
    finally:
        take_out()
        sys.modules.update(before)


def over_com(value):
    """A value as COM delivers it: floats, None for a blank, and an array as tuples."""
    if isinstance(value, list | tuple):
        return tuple(map(over_com, value))
    if type(value) is int and value != MISSING:
        return float(value)
    return ERRORS.get(value, None if value == "" else value)


def com_range(cells):
    """An Excel Range object that holds these cells."""
    rows = over_com(as_grid(cells))
    return SimpleNamespace(
        _oleobj_=RANGE_TYPE,
        Value=rows[0][0] if len(rows) == len(rows[0]) == 1 else rows,
        Worksheet=SHEET,
        Row=1,
        Column=1,
        Rows=SimpleNamespace(Count=len(rows)),
        Columns=SimpleNamespace(Count=len(rows[0])),
    )
