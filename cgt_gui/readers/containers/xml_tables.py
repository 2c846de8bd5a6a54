"""Tables in plain XML, which programs often save as .xls: Excel 2003's, and lists of records."""

import re
from xml.etree.ElementTree import Element

from cgt_gui.readers.containers.sheet import Moment, Sheet, trimmed, workbook_cell
from cgt_gui.readers.containers.sheet_builder import SheetBuilder
from cgt_gui.readers.containers.unmeasured import Area
from cgt_gui.readers.source import SourceFile, not_a_table

_ESCAPED_LETTER = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


def excel_2003_sheets(source: SourceFile, workbook: Element) -> list[Sheet]:
    formats = {
        style.get("ID"): number_format.get("Format", "")
        for style in workbook.iterfind("Styles/Style")
        for number_format in style.iterfind("NumberFormat")
    }
    builder, sheets = SheetBuilder(source), []
    for sheet in workbook.iterfind("Worksheet"):
        row = -1
        for line in sheet.iterfind("Table/Row"):
            row = _index(line, row + 1)
            if line.get("Hidden") == "1":
                builder.hidden_rows.append(range(row, row + 1))
            _put_row(builder, line, row, formats)
            row += int(line.get("Span", 0))
        is_hidden = "Hidden" in sheet.findtext("WorksheetOptions/Visible", "")
        sheets.append(builder.finish(sheet.get("Name", ""), is_hidden))
    return sheets


def _put_row(
    builder: SheetBuilder, line: Element, row: int, formats: dict[str | None, str]
) -> None:
    column = -1
    for cell in line.iterfind("Cell"):
        column = _index(cell, column + 1)
        text = _text(cell.find("Data"), formats.get(cell.get("StyleID"), ""))
        if text or cell.get("Formula"):
            builder.put(Area.of_cell(row, column), text)
        if cell.get("Formula"):
            builder.formulas.append(Area.of_cell(row, column))
        down, across = int(cell.get("MergeDown", 0)), int(cell.get("MergeAcross", 0))
        if down or across:
            builder.merged.append(Area.of_cell(row, column, down + 1, across + 1))
        column += across


def _index(element: Element, following: int) -> int:
    """A row's or a cell's place from 0. One that gives none follows the one before."""
    return int(element.get("Index", following + 1)) - 1


def _text(data: Element | None, number_format: str) -> str:
    text, kind = ("", "") if data is None else ("".join(data.itertext()), data.get("Type"))
    if kind == "Number" and text.strip():
        return workbook_cell(float(text), number_format)
    if kind == "Boolean":
        return workbook_cell(text == "1")
    return Moment(text) if kind == "DateTime" else workbook_cell(text, number_format)


def record_sheets(source: SourceFile, root: Element) -> list[Sheet]:
    """A list of like records, such as <Row><Well>A1</Well>…</Row>, headed by their fields."""
    records = list(root)
    is_flat = all(len(field) == 0 for record in records for field in record)
    is_flat = is_flat and all(len({field.tag for field in each}) == len(each) for each in records)
    if len({record.tag for record in records}) != 1 or not is_flat or len(records[0]) == 0:
        raise not_a_table(source, "another program's document")
    builder, columns = SheetBuilder(source), dict[str, int]()
    for row, record in enumerate(records, 1):
        for field in record:
            column = columns.setdefault(field.tag, len(columns))
            builder.put(Area.of_cell(row, column), trimmed(field.text or ""))
    for tag, column in columns.items():
        heading = _ESCAPED_LETTER.sub(lambda match: chr(int(match[1], 16)), tag)
        builder.put(Area.of_cell(0, column), heading)
    return [builder.finish("Data")]
