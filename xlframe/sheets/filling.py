"""Fills a template's named cells and tables, recalculates it and saves a copy."""

import re
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from xlframe.files.output import refuse_overwriting, write_file
from xlframe.files.pdf import print_pdf, require_libreoffice
from xlframe.model.errors import InputError
from xlframe.recalc.chart_caches import refresh_charts, refresh_text_boxes
from xlframe.recalc.recalculation import RecalculationError, recalculate
from xlframe.sheets.setting_values import enter, one_cell
from xlframe.tables.cells import Cell
from xlframe.xlsx import xml_text
from xlframe.xlsx.addresses import cell_name, on_sheet
from xlframe.xlsx.format_version import stamped_kind
from xlframe.xlsx.package import read_bytes
from xlframe.xlsx.references import single_place
from xlframe.xlsx.workbook import Workbook

_CONTENT_TYPES = "[Content_Types].xml"


class Template(NamedTuple):
    """`suffix` is the one that its copies must have, or Excel will not open them."""

    path: Path
    data: bytes
    suffix: str

    @classmethod
    def read(cls, path: Path) -> "Template":
        template = cls(path, read_bytes(path), "")
        package = template.open().package
        if str(stamped_kind(package)).endswith("report"):
            package.refuse(
                "is a report, which records one analysis. Fill its template, and run xlframe "
                "report on the result."
            )
        has_macros = "macroenabled.main" in package.text(_CONTENT_TYPES).casefold()
        return template._replace(suffix=".xlsm" if has_macros else ".xlsx")

    def open(self) -> Workbook:
        return Workbook(self.data, str(self.path))


def fill(
    template: str | PathLike[str],
    values: Mapping[str, Cell],
    output: str | PathLike[str],
    *,
    pdf: bool = False,
) -> dict[str, Cell]:
    """Save a copy of a workbook with named cells and tables set, and every formula recalculated.

    A table's value is a list of rows, header first, or the path of a CSV file or workbook. Returns
    the value of each named cell that is calculated.

    Raises ValueError for bad input. If it is only that some formulas have no value, the copy has
    been saved with errors in those cells, and the exception's `problems` name them.
    """
    source, path = Template.read(Path(template)), Path(output)
    if path.suffix.casefold() != source.suffix:
        raise InputError(
            f"{path}: a copy of {source.path.name} must be an {source.suffix} file. Give it a name "
            f"that ends in {source.suffix}."
        )
    refuse_overwriting(path, [source.path])
    if pdf:
        require_libreoffice()
    results, problems = save_filled(source, values, path)
    if problems:
        stale = left_from_before(path.with_suffix(".pdf")) if pdf else []
        raise RecalculationError(*problems, f"{path}: was saved, but is incomplete.", *stale)
    if pdf:
        print_pdf(path)
    return results


def left_from_before(*paths: Path) -> list[str]:
    """Files that a failed job did not replace would pass for its result."""
    return [f"{path.name} is left from an earlier run." for path in paths if path.exists()]


def save_filled(
    template: Template, values: Mapping[str, Cell], path: Path, inputs: Sequence[Path] = ()
) -> tuple[dict[str, Cell], list[str]]:
    """Returns the named results, and the problems of the formulas that have no value."""
    book = template.open()
    files = enter(book, values)
    problems = recalculate(book) + _tables_without_room(book)
    refresh_charts(book)
    refresh_text_boxes(book)
    _leave_the_rest_to_excel(book, has_errors=bool(problems))
    write_file(path, book.to_bytes(), inputs=[template.path, *inputs, *files])
    return _named_results(book), problems


def _tables_without_room(book: Workbook) -> list[str]:
    """XF_FIT shows a note in place of a table that is too large, so the sheet is incomplete."""
    return [
        f"{cell_name(sheet.name, area.corner)}: {note} Use a larger template, or xlframe report."
        for sheet in book.sheets()
        for area in sheet.arrays()
        if (note := str(sheet.value(area.corner))).startswith("No room:")
    ]


def _leave_the_rest_to_excel(book: Workbook, has_errors: bool) -> None:
    package = book.package
    for part in package.parts(r".*/pivotcachedefinition[^/]*\.xml"):
        xml = package.text(part)
        package.replace(
            part, xml_text.with_attribute(xml, "pivotCacheDefinition", "refreshOnLoad", "1")
        )
    if has_errors:
        xml = package.text(book.part)
        package.replace(book.part, xml_text.with_attribute(xml, "calcPr", "fullCalcOnLoad", "1"))
    # A copy of an .xltx or .xltm is a workbook.
    types = package.text(_CONTENT_TYPES)
    if re.search(r"template(\.macroEnabled)?\.main", types):
        types = re.sub(r"template((\.macroEnabled)?\.main)", r"sheet\1", types)
        package.replace(_CONTENT_TYPES, types)


def _named_results(book: Workbook) -> dict[str, Cell]:
    results = {}
    for (scope, key), name in book.names.items():
        place = None if key.startswith("_xl") else single_place(book, name.formula, scope)
        if place and (at := one_cell(book, place)):
            sheet = book.sheet(place.sheet)
            cell = sheet.cells.get(at)
            if cell and (cell.formula or any(area.holds(at) for area in sheet.arrays())):
                results[on_sheet(scope, name.name) if scope else name.name] = book.as_shown(cell)
    return results
