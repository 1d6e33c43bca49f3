"""The built add-in's VBA, run by pyOpenVBA's interpreter against its model of Excel.

The interpreter is no compiler and the model is not Excel, but the add-in's logic does run.
"""

import re

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter import (
    EMPTY,
    MISSING,
    VBAArray,
    VBAErrorValue,
    VBAObject,
    VBARuntimeError,
    method,
)

from tests.hosts import pywin32_stand_ins as com
from xlframe.tables.cells import ERROR_CODES

ERROR_TEXTS = {code: text for text, code in ERROR_CODES.items()}
# Sound VBA that the interpreter cannot read. So tests raise Excel's events themselves.
UNREADABLE = re.compile(r"WithEvents |'Adjust when using outside of Excel")
# Takes the place of xlwings' DLL, which starts Python.
STARTER = """
Public Started As Object, Starts As Long
Sub Serve(server)
    Set Started = server
End Sub
Function XLPy()
    Starts = Starts + 1
    If Started Is Nothing Then Err.Raise 1000, Description:="Python process exited"
    Set XLPy = Started
End Function
"""


def load(xlam, *names, book=None):
    excel = ExcelApplication.open(book) if book else ExcelApplication()
    if not book:
        excel.add_workbook()
    with ExcelFile(xlam) as file:
        for name in names:
            kind = "document" if name == "ThisWorkbook" else "standard"
            excel.add_module(UNREADABLE.sub("", file.get_module(name)), name=name, kind=kind)
    return excel


def from_vba(value):
    """As pywin32 would hand it to Python."""
    if isinstance(value, VBAArray):
        if value.dimensions == 1:
            return tuple(map(from_vba, value.items))
        down, across = (range(low, high + 1) for low, high in value.bounds)
        return tuple(tuple(from_vba(value.get([r, c])) for c in across) for r in down)
    if isinstance(value, VBAErrorValue):
        return com.ERRORS[ERROR_TEXTS[value.number]]
    return com.MISSING if value is MISSING else None if value is EMPTY else value


def to_vba(value):
    if not isinstance(value, list):
        return value
    if not isinstance(value[0], list):
        return VBAArray([(0, len(value) - 1)], items=list(value))
    by_columns = [cell for column in zip(*value, strict=True) for cell in column]
    return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=by_columns)


class PythonServer(VBAObject):
    """xlwings' real server object, as VBA sees it."""

    def __init__(self, xlwings):
        self.server = xlwings.com_server.XLPython()
        self.given = None

    @method
    def CallUDF(self, module, name, arguments):
        self.given = from_vba(arguments)
        try:
            return to_vba(self.server.CallUDF(module, name, self.given))
        except ValueError as error:
            raise VBARuntimeError(-2147467259, f"Unexpected Python Error: {error}") from None
