"""Reads a CSV file in whichever encoding, separator and decimal mark it was saved with."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from xlframe.model import limits
from xlframe.model.errors import InputError
from xlframe.tables.cells import Range

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SEPARATORS = "\t;|,"
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[\r\n]', re.IGNORECASE)
_SAMPLE_ROWS = 50
_SAVE_AS = 'Save it again as "CSV UTF-8".'
_DECIMAL_COMMA = re.compile(r"\s*[-+−]?(\d+,(\d{1,2}|\d{4,})|(0|\d{4,}),\d+)([eE][-+]?\d+)?\s*")
_DECIMAL_POINT = re.compile(r"\s*[-+−]?(\d+\.(\d{1,2}|\d{4,})|(0|\d{4,})\.\d+)([eE][-+]?\d+)?\s*")
_THREE_PLACES = re.compile(r"\s*[-+−]?[1-9]\d{0,2}([.,])\d{3}\s*")


def read_csv(data: bytes, name: str) -> Range:
    """A file's fields as text, with None for an empty one."""
    text = _decoded(data, name)
    declared = _SEPARATOR_LINE.match(text)
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda s: _fit(text, s))
    if text.count(separator) + max(text.count("\n"), text.count("\r")) > limits.FILE_CELLS:
        raise InputError(
            f"{name}: has more than {limits.FILE_CELLS:,} cells, the most that xlframe reads. "
            "Delete the rows that are not needed."
        )
    rows: list[list[str]] = []
    try:
        for row in _reader(text, separator, strict=True):
            rows.append(row)
    except csv.Error:
        raise InputError(
            f'{name}, row {len(rows) + 1}: a quotation mark (") is not closed, '
            "or a field is far too long. Mend that row."
        ) from None
    if declared:
        rows[0] = []
    _settle_decimal_mark(rows, separator, name)
    return Range([field or None for field in row] for row in rows)


def _decoded(data: bytes, name: str) -> str:
    encodings = [encoding for mark, encoding in _MARKS.items() if data.startswith(mark)][:1]
    if not encodings and 4 * data[:200].count(0) > len(data[:200]):
        encodings = ["utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"]
    for encoding in encodings or ["utf-8", _windows_code_page()]:
        try:
            text = data.decode(encoding).rstrip("\x1a\0")
        except UnicodeError:
            continue
        if not re.search(r"[\x00-\x08]", text):
            return text
    raise InputError(f"{name}: is not text in an encoding that xlframe knows. {_SAVE_AS}")


def _windows_code_page() -> str:
    """The code page that Excel saves CSV in on this machine, or else the Western one."""
    try:
        return codecs.lookup("mbcs").name
    except LookupError:
        return "cp1252"


def _reader(text: str, separator: str, strict: bool = False) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _fit(text: str, separator: str) -> tuple[int, bool]:
    """How well a separator splits the first rows. A comma, which is in numbers too, loses a tie."""
    try:
        rows = islice(filter(any, _reader(text[:100_000], separator)), _SAMPLE_ROWS)
        widths = Counter(len(row) for row in rows if len(row) > 1)
    except csv.Error:
        return 0, False
    return widths.total() + max(widths.values(), default=0), (separator != ",") == bool(widths)


def _settle_decimal_mark(rows: list[list[str]], separator: str, name: str) -> None:
    """Among numbers with decimal commas, 1,250 has one too and 1.250 is in doubt."""
    fields = [field for row in rows for field in row if "," in field or "." in field]
    has_commas = any(map(_DECIMAL_COMMA.fullmatch, fields))
    if any(map(_DECIMAL_POINT.fullmatch, fields)) or not (has_commas or separator == ";"):
        return
    for number, row in enumerate(rows, 1):
        for position, field in enumerate(row):
            found = _THREE_PLACES.fullmatch(field)
            if found and found[1] == ".":
                raise InputError(
                    f'{name}, row {number}: in a file saved for decimal commas, "{field}" may mean '
                    f"{field.replace('.', '')} or {float(field.replace('−', '-')):g}. Type it "
                    "without the point, or with a fourth decimal place."
                )
            if found and has_commas:
                row[position] = field.replace(",", ".")
