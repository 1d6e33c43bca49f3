"""Drives LibreOffice for the tests. It runs in the system's Python, which has the uno module.

It reads a JSON line [action, arguments...] and prints the action's result as one.
"""

import json
import sys
import time
from itertools import islice

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import DisposedException

MOST_ERRORS = 40  # each takes a slow call


class Office:
    def __init__(self, pipe):
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
        for _ in range(1200):
            try:
                context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
                break
            except NoConnectException:
                time.sleep(0.1)
        self.services = context.ServiceManager
        self.desktop = self.services.createInstance("com.sun.star.frame.Desktop")
        self.book = None

    def open(self, url):
        if self.book:
            self.book.close(True)
        hidden = (PropertyValue(Name="Hidden", Value=True),)
        self.book = self.desktop.loadComponentFromURL(url, "_blank", 0, hidden)

    def _cells(self, sheet, address):
        return self.book.Sheets[sheet].getCellRangeByName(address)

    def type(self, sheet, address, text):
        self._cells(sheet, address).setFormula(text)

    def recalculate(self):
        self.book.calculateAll()

    def values(self):
        """Each sheet's rows from A1, with its first errors as their text and the rest as None."""
        return {sheet.Name: self._values(sheet) for sheet in self.book.Sheets}

    def _values(self, sheet):
        cursor = sheet.createCursor()
        cursor.gotoEndOfUsedArea(False)
        end = cursor.RangeAddress
        used = sheet.getCellRangeByPosition(0, 0, end.EndColumn, end.EndRow)
        rows = [list(row) for row in used.getDataArray()]
        errors = ((r, c) for r, row in enumerate(rows) for c, v in enumerate(row) if v is None)
        for row, column in islice(errors, MOST_ERRORS):
            rows[row][column] = sheet.getCellByPosition(column, row).String
        return rows

    def save(self, url, filter_name):
        self.book.storeToURL(url, (PropertyValue(Name="FilterName", Value=filter_name),))

    def wizard(self):
        """Each XF_ function's help, and its arguments' names and help."""
        listed = self.services.createInstance("com.sun.star.sheet.FunctionDescriptions")
        entries = [{item.Name: item.Value for item in entry} for entry in listed]
        return {
            entry["Name"]: [
                entry["Description"],
                [[argument.Name, argument.Description] for argument in entry["Arguments"]],
            ]
            for entry in entries
            if entry["Name"].startswith("XF_")
        }

    def quit(self):
        try:
            return self.desktop.terminate()
        except DisposedException:
            return True


if __name__ == "__main__":
    office = Office(sys.argv[1])
    for line in sys.stdin:
        action, *arguments = json.loads(line)
        print(json.dumps(getattr(office, action)(*arguments)), flush=True)
