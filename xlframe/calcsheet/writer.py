"""Turns a book into the bytes of an .xlsx file."""

from collections import defaultdict
from copy import copy
from io import BytesIO
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.chart import ScatterChart
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor
from openpyxl.drawing.xdr import XDRPositiveSize2D
from openpyxl.formatting.rule import Rule
from openpyxl.packaging.custom import StringProperty
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils import absolute_coordinate, get_column_letter
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from xlframe.calcsheet import styles
from xlframe.calcsheet.book import Book
from xlframe.calcsheet.charts import Chart, native_chart
from xlframe.calcsheet.formulas import LONGEST_FORMULA, Cell, Expression, area, corners, too_long
from xlframe.calcsheet.page import FIRST_COLUMN, LANDSCAPE, PORTRAIT, TITLE_ROWS, Sheet
from xlframe.recalc.cached_values import with_cached_values
from xlframe.xlsx import format_version

_POINTS_PER_PIXEL = 0.75
_PIXELS_PER_DIGIT = 7
_EMU_PER_PIXEL = 9525
_INCH = 25.4
# With these a page and its sketch fit a laptop's screen, of 1366 by 768 pixels.
_SIDE_CHART = (450, 420)
_ZOOM_WITH_SIDE_CHARTS = 85
# Excel throws away the saved values of an engine older than its own, as openpyxl's default is.
_CALCULATION_ENGINE = 191029


def workbook_bytes(book: Book, cached: bool = True) -> bytes:
    """The file, with the value of every formula cached in it unless `cached` is false."""
    if cached:
        return with_cached_values(formula_bytes(book))
    return formula_bytes(book, calculate_on_opening=True)


def formula_bytes(book: Book, calculate_on_opening: bool = False) -> bytes:
    """The file, with no value for any formula."""
    workbook: Any = Workbook()
    workbook.remove(workbook.active)
    # Column widths are counted in digits of the default font, so it must be one that hosts have.
    workbook._fonts = IndexedList([Font(styles.FONT, 10)])
    workbook._named_styles["Normal"].font = workbook._fonts[0]
    workbook.calculation.fullCalcOnLoad = calculate_on_opening
    workbook.calculation.calcId = _CALCULATION_ENGINE
    workbook.properties.creator = "xlframe"
    for name, value in (
        (format_version.FORMAT_PROPERTY, str(format_version.FORMAT_VERSION)),
        (format_version.KIND_PROPERTY, book.kind),
    ):
        workbook.custom_doc_props.append(StringProperty(name=name, value=value))
    painter = _Painter()
    charts: dict[int, Any] = {}
    for sheet in book.all_sheets:
        native = workbook.create_sheet(sheet.name)
        _write_cells(sheet, native, painter)
        if sheet.hidden:
            native.sheet_state = "hidden"
        else:
            _set_up_page(sheet, native, painter)
            _add_charts_and_rules(sheet, native, charts)
    for name, cells in book.names.items():
        sheet_name = corners(cells)[0].sheet
        block = absolute_coordinate(area(cells).text(sheet_name))
        workbook.defined_names[name] = DefinedName(name, attr_text=f"'{sheet_name}'!{block}")
    file = BytesIO()
    workbook.save(file)
    return file.getvalue()


class _Painter:
    """Builds each combination of style and format once: openpyxl is slow to do it for each cell."""

    def __init__(self) -> None:
        self._made: dict[tuple[str, str, str], Any] = {}

    def paint(self, native: Any, name: str, number_format: str = "", rules: str = "") -> None:
        """`rules` are the sides, left and right, that carry one of the page's upright lines."""
        key = (name, number_format, rules)
        if key in self._made:
            native._style = copy(self._made[key])
            return
        style = styles.STYLES[name]

        def side(colour: str) -> Side:
            return Side("thin", colour) if colour else Side()

        native.font = Font(styles.FONT, style.size, style.bold, style.italic, color=style.colour)
        native.fill = PatternFill("solid", fgColor=style.fill) if style.fill else PatternFill()
        native.border = Border(
            left=side(styles.RULE if "left" in rules else style.box),
            right=side(styles.RULE if "right" in rules else style.box),
            top=side(style.over or style.box),
            bottom=side(style.under or style.box),
        )
        native.alignment = Alignment(
            style.align or None, "center", wrap_text=style.wrap, shrink_to_fit=style.shrink
        )
        native.number_format = number_format or "General"
        self._made[key] = copy(native._style)


def _write_cells(sheet: Sheet, native: Any, painter: _Painter) -> None:
    with_choices: defaultdict[tuple[str, ...], list[Cell]] = defaultdict(list)
    for number, row in enumerate(sheet.rows, 1):
        for cell in row.cells:
            column = cell.place.column
            _set_value(native.cell(number, column), cell, sheet.name)
            if cell.style:
                rules = _rules(sheet, column)
                for spanned in range(column, column + cell.span):
                    painter.paint(
                        native.cell(number, spanned), cell.style, cell.number_format, rules
                    )
            if cell.span > 1:
                last = column + cell.span - 1
                native.merged_cells.ranges.add(CellRange(None, column, number, last, number))
            if cell.choices:
                with_choices[tuple(cell.choices)].append(cell)
    for choices, cells in with_choices.items():
        # Other words and numbers are valid too, so the list offers and never forbids.
        offer = DataValidation("list", f'"{",".join(choices)}"', allow_blank=True)
        for cell in cells:
            offer.add(cell.text(sheet.name))
        native.add_data_validation(offer)


def _rules(sheet: Sheet, column: int) -> str:
    return "left right" if column in (FIRST_COLUMN - 1, FIRST_COLUMN + sheet.columns) else ""


def _set_value(native: Any, cell: Cell, sheet: str) -> None:
    value = cell.value
    if isinstance(value, Expression):
        text = f"={value.text(sheet)}"
        if len(text) > LONGEST_FORMULA:
            raise too_long()
        native.value = ArrayFormula(area(cell.covers).text(sheet), text) if cell.covers else text
    elif isinstance(value, str):
        if value:
            native.value = ILLEGAL_CHARACTERS_RE.sub(" ", value)
            native.data_type = "s"  # whatever it starts with
    else:
        native.value = value


def _set_up_page(sheet: Sheet, native: Any, painter: _Painter) -> None:
    widths = [styles.REF_WIDTH, styles.LABEL_WIDTH]
    widths += [styles.COLUMN_WIDTH] * (sheet.columns - 1) + [styles.OUTPUT_WIDTH]
    for column, width in enumerate(widths, 1):
        native.column_dimensions[get_column_letter(column)].width = width / _PIXELS_PER_DIGIT
    last_row = max(i for i, row in enumerate(sheet.rows, 1) if row.cells or row.height > 8)
    for number, row in enumerate(sheet.rows[:last_row], 1):
        native.row_dimensions[number].height = row.height * _POINTS_PER_PIXEL
        for column in (1, len(widths)) if number > TITLE_ROWS else ():
            if not (margin := native.cell(number, column)).has_style:
                painter.paint(margin, "ref", rules=_rules(sheet, column))
    native.sheet_view.showGridLines = False
    native.freeze_panes = f"A{sheet.pinned_rows + 1}"
    if sheet.side_charts:
        native.sheet_view.zoomScale = _ZOOM_WITH_SIDE_CHARTS
    native.print_area = f"A1:{get_column_letter(len(widths))}{last_row}"
    native.print_title_rows = f"1:{TITLE_ROWS}"
    native.page_setup.paperSize = native.PAPERSIZE_A4
    native.page_setup.orientation = "portrait" if sheet.columns <= PORTRAIT else "landscape"
    if sheet.columns > LANDSCAPE:
        native.page_setup.scale = 76
        native.print_title_cols = "A:B"
    else:
        native.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        native.page_setup.fitToHeight = 0
    margins = native.page_margins
    margins.left = margins.right = margins.top = 12 / _INCH
    margins.bottom, margins.footer, margins.header = 16 / _INCH, 8 / _INCH, 5 / _INCH
    for part, text in (
        (native.oddFooter.left, "xlframe: &A"),
        (native.oddFooter.right, "Page &P of &N"),
    ):
        part.text, part.size, part.font = text, 9, styles.FONT
    for row_number in sheet.page_breaks():
        if row_number < last_row:
            native.row_breaks.append(Break(id=row_number))


def side_chart_size(chart: Chart) -> tuple[int, int]:
    """In pixels, and in the drawing's own proportions."""
    assert chart.box
    scale = min(room / extent for room, extent in zip(_SIDE_CHART, chart.box, strict=True))
    return round(scale * chart.box[0]), round(scale * chart.box[1])


def _anchored(drawn: Any, row: int, column: int, size: tuple[int, int]) -> Any:
    # A size of its own keeps a drawing to scale, whatever width a host gives the columns.
    drawn.anchor = OneCellAnchor(
        AnchorMarker(col=column - 1, colOff=2 * _EMU_PER_PIXEL, row=row - 1),
        XDRPositiveSize2D(*(pixels * _EMU_PER_PIXEL for pixels in size)),
    )
    return drawn


class _Written(ScatterChart):
    """A chart that is XML already. openpyxl is slow to write one, and a sketch is repeated."""

    def __init__(self, xml: Any) -> None:
        super().__init__()
        self._xml = xml

    def _write(self) -> Any:
        return self._xml


def _add_charts_and_rules(sheet: Sheet, native: Any, made: dict[int, Any]) -> None:
    """`made` has the XML of each chart so far, by its identity."""
    beside = FIRST_COLUMN + sheet.columns + 1
    places = [(c, row, FIRST_COLUMN, (sheet.width - 4, tall - 1)) for c, row, tall in sheet.charts]
    places += [(chart, row, beside, side_chart_size(chart)) for chart, row in sheet.side_charts]
    for chart, row, column, size in places:
        if id(chart) not in made:
            drawn: Any = native_chart(chart)
            made[id(chart)] = drawn._write()
        native.add_chart(_anchored(_Written(made[id(chart)]), row, column, size))
    rules = native.conditional_formatting
    for cell in sheet.checks:
        at = cell.text(sheet.name)
        passed = f'IFERROR(LEFT({at},2)="OK",FALSE)'
        warned = f'IFERROR(LEFT({at},7)="OK, but",FALSE)'
        rules.add(at, _bold_when(warned, styles.AMBER, "FFF1D6"))
        rules.add(at, _bold_when(f"AND({passed},NOT({warned}))", styles.GREEN, "E6F4EA"))
        rules.add(at, _bold_when(f"NOT({passed})", styles.RED, "FDECEA"))
    for cells, beginnings in sheet.emphasis:
        label = f"${cells[0][0].text(sheet.name)}"
        test = ",".join(f'LEFT({label},{len(start)})="{start}"' for start in beginnings)
        rules.add(area(cells).text(sheet.name), _bold_when(f"OR({test})", styles.INK))


def _bold_when(test: str, colour: str, fill: str = "") -> Rule:
    shading = PatternFill(bgColor=fill) if fill else None
    look = DifferentialStyle(font=Font(color=colour, b=True), fill=shading)
    return Rule("expression", formula=[test], dxf=look)
