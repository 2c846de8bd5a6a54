"""Spreadsheets of LibreOffice (.ods).

calamine reads these too, but tells neither what a cell shows nor which rows are hidden, and
spends memory on every cell that a file says to repeat.
"""

from xml.etree.ElementTree import Element

from cgt_gui.readers.containers.sheet import (
    Formatted,
    Moment,
    Sheet,
    trimmed,
    workbook_cell,
)
from cgt_gui.readers.containers.sheet_builder import SheetBuilder
from cgt_gui.readers.containers.unmeasured import Area
from cgt_gui.readers.source import SourceFile

NOT_CELLS = ("annotation", "shapes", "frame")
"""Elements whose text belongs to no cell."""

_NUMBERS = ("float", "percentage", "currency")


def ods_sheets(source: SourceFile, document: Element) -> list[Sheet]:
    hidden_styles = {
        style.get("name")
        for style in document.iter("style")
        if style.find("table-properties[@display='false']") is not None
    }
    builder, sheets = SheetBuilder(source), []
    for table in document.iterfind("body/spreadsheet/table"):
        top = 0
        for line in table.iter("table-row"):
            rows = range(top, top + _count(line, "number-rows-repeated"))
            if line.get("visibility", "visible") != "visible":
                builder.hidden_rows.append(rows)
            _put_row(builder, line, rows)
            top = rows.stop
        is_hidden = table.get("style-name") in hidden_styles
        sheets.append(builder.finish(table.get("name", ""), is_hidden))
    return sheets


def _put_row(builder: SheetBuilder, line: Element, rows: range) -> None:
    left = 0
    for cell in line:
        area = Area(rows, range(left, left + _count(cell, "number-columns-repeated")))
        if (text := _text(cell)) or cell.get("formula"):
            builder.put(area, text)
        if cell.get("formula"):
            builder.formulas.append(area)
        size = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
        if size != (1, 1):
            builder.merged.append(Area.of_cell(rows.start, left, *size))
        left = area.columns.stop


def _count(element: Element, attribute: str) -> int:
    return max(int(element.get(attribute, 1)), 1)


def _text(cell: Element) -> str:
    for space in cell.iter("s"):
        space.text = " "
    shown = trimmed("\n".join("".join(line.itertext()) for line in cell.iterfind("p")))
    kind = cell.get("value-type")
    if kind in _NUMBERS and not shown.startswith(("#", "Err:")):
        number = workbook_cell(float(cell.attrib["value"]))
        return Formatted(number, shown) if shown not in ("", number) else number
    if kind == "boolean":
        return cell.get("boolean-value", shown).upper()
    return Moment(shown) if kind in ("date", "time") else shown
