"""Tables as an Excel workbook. Import this module when first needed: openpyxl is slow to load."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import zip_longest

from openpyxl import Workbook
from openpyxl.cell.cell import Cell as SheetCell
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from cgt_gui.writers.tables import Cell, Stress, Table, looks_like_formula, plain
from cgt_gui.writers.xlsx_file import xlsx_bytes

_WIDEST_COLUMN = 80
# One line of the widest column: up to 72 letters, broken after a space if there is one.
_LINE = re.compile(r".{0,72}(?:\n|\Z)|.{1,72} |.{72}")
_LINE_POINTS = 15
# Excel allows a row 409 points, and a cell 32,767 characters.
_TALLEST_ROW = 409
_LINES_IN_A_ROW = 24
_LINES_IN_A_CELL = 440
_WIDEST_WELL = 9
_WIDEST_PORTRAIT = 100
# XML cannot hold control characters. Excel writes them as _x001D_, so that form needs escaping.
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def workbook_bytes(tables: Iterable[Table], page_header: str = "", paper: str = "A4") -> bytes:
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    workbook.properties.creator = None
    for style in _styles():
        workbook.add_named_style(style)
    for table in map(_with_long_rows_continued, tables):
        sheet = workbook.create_sheet(re.sub(r"[\[\]:*?/\\']", " ", table.title)[:31])
        _fill(sheet, table)
        _set_up_printing(sheet, table, page_header, paper)
    return xlsx_bytes(workbook)


def _with_long_rows_continued(table: Table) -> Table:
    """The table with each text that is too long for one row carried on in the rows below."""
    most = _LINES_IN_A_CELL if table.has_row_for_each_sample else _LINES_IN_A_ROW
    rows: list[tuple[Cell, ...]] = []
    stressed = {}
    for number, cells in enumerate(table.rows):
        for row in zip_longest(*(_pieces(cell, most) for cell in cells), fillvalue=""):
            if number in table.stressed:
                stressed[len(rows)] = table.stressed[number]
            rows.append(row)
    return replace(table, rows=rows, stressed=stressed)


def _pieces(cell: Cell, most_lines: int) -> list[Cell]:
    lines = _lines(cell)
    if len(lines) <= most_lines:
        return [cell]
    return ["".join(lines[at : at + most_lines]) for at in range(0, len(lines), most_lines)]


def _lines(cell: Cell) -> list[str]:
    """A cell's text as the widest column wraps it. Joined, the lines give the text again."""
    return [line for line in _LINE.findall(str(plain(cell) or "")) if line]


def _styles() -> list[NamedStyle]:
    line = Side("thin", color="BFBFBF")
    box = Border(line, line, line, line)
    wrapped = Alignment(horizontal="left", vertical="top", wrap_text=True)

    def style(name: str, number_format: str, colour: str = "", bold: bool = False) -> NamedStyle:
        return NamedStyle(
            name,
            font=Font(name="Calibri", size=11, bold=bold),
            fill=PatternFill("solid", fgColor=colour) if colour else None,
            border=box,
            alignment=wrapped,
            number_format=number_format,
        )

    return [
        style("heading", "@", "DDE6F0", bold=True),
        style("text", "@"),
        style("number", "General"),
        *(
            style(f"{stress.name.lower()} {kind}", number_format, colour, stress is Stress.POSITIVE)
            for stress, colour in ((Stress.POSITIVE, "F8C9A8"), (Stress.DOUBT, "FFF2B3"))
            for kind, number_format in (("text", "@"), ("number", "General"))
        ),
        style("to fill in", "@", "FFF8DC"),
        NamedStyle("preamble", font=Font(name="Calibri", size=11, bold=True), number_format="@"),
    ]


def _fill(sheet: Worksheet, table: Table) -> None:
    for row, texts in enumerate(table.preamble, start=1):
        _put_row(sheet, row, texts, "preamble")
    heading_row = len(table.preamble) + 1
    _put_row(sheet, heading_row, table.headings, "heading")
    for row, cells in enumerate(table.rows, start=heading_row + 1):
        stress = table.stressed.get(row - heading_row - 1)
        _put_row(sheet, row, cells, f"{stress.name.lower()} {{}}" if stress else "{}")
        if table.is_plate:
            _put_row(sheet, row, cells[:1], "heading")
        # Not every spreadsheet program grows a row to fit its wrapped text.
        lines = 3 if table.is_plate else max(len(_lines(cell)) for cell in cells)
        if lines > 1:
            sheet.row_dimensions[row].height = min(_LINE_POINTS * lines, _TALLEST_ROW)
    sheet.freeze_panes = f"A{heading_row + 1}"
    for column, width in enumerate(_widths(table), start=1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    if table.choices and table.rows:
        _offer_choices(sheet, table, first_row=heading_row + 1)


def _put_row(sheet: Worksheet, row: int, values: Iterable[Cell], style: str) -> None:
    """In the style's name, {} stands for "text" or "number"."""
    for column, value in enumerate(map(plain, values), start=1):
        cell = sheet.cell(row, column)
        assert isinstance(cell, SheetCell)
        cell.style = style.format("text" if isinstance(value, str) else "number")
        if not isinstance(value, str):
            cell.value = value
        elif value:
            cell.value = _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
            cell.data_type = "s"  # openpyxl would store "=1+1" as a formula, "#N/A" as an error
            if looks_like_formula(value):
                cell.quotePrefix = True


def _length(cell: Cell) -> int:
    return len(str(plain(cell) or ""))


def _widths(table: Table) -> list[int]:
    labels = [row[:1] for row in table.preamble if len(row) > 1]
    longest = [0] * len(table.headings)
    for row in (*labels, table.headings, *table.rows):
        for column, cell in enumerate(row):
            longest[column] = max(longest[column], _length(cell))
    if table.is_plate:
        longest[1:] = [min(max(longest[1:]), _WIDEST_WELL)] * len(longest[1:])
    if table.choices:
        for column in range(-table.columns_to_fill, 0):
            longest[column] = max(longest[column], *map(len, table.choices))
    return [min(int(length * 1.1) + 3, _WIDEST_COLUMN) for length in longest]


def _offer_choices(sheet: Worksheet, table: Table, first_row: int) -> None:
    last, last_row = len(table.headings), first_row + len(table.rows) - 1
    menu = DataValidation("list", formula1=f'"{",".join(table.choices)}"', allow_blank=True)
    for letter in map(get_column_letter, range(last - table.columns_to_fill + 1, last + 1)):
        menu.add(f"{letter}{first_row}:{letter}{last_row}")
        for row in range(first_row, last_row + 1):
            sheet[f"{letter}{row}"].style = "to fill in"
    sheet.add_data_validation(menu)


def _set_up_printing(sheet: Worksheet, table: Table, page_header: str, paper: str) -> None:
    heading_row = len(table.preamble) + 1
    last_column = get_column_letter(len(table.headings))
    sheet.print_area = f"A1:{last_column}{heading_row + len(table.rows)}"
    sheet.print_title_rows = f"{heading_row}:{heading_row}"
    sheet.page_setup.paperSize = 1 if paper == "Letter" else 9
    is_wide = sum(_widths(table)) > _WIDEST_PORTRAIT
    sheet.page_setup.orientation = "landscape" if is_wide else "portrait"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    assert sheet.oddHeader is not None and sheet.oddFooter is not None
    sheet.oddHeader.left.text = page_header.replace("&", "&&")
    sheet.oddHeader.right.text = "&A"
    sheet.oddFooter.left.text = "Initials: ________"
    sheet.oddFooter.right.text = "page &P of &N"
