"""Workbooks of Excel 97 to 2003 (.xls).

These go to xlrd, which raises an error on a damaged file where calamine can end the process
by asking for more memory than there is.
"""

import io
import struct
from collections.abc import Iterator
from typing import Any

import xlrd

from cgt_gui.errors import BadInput
from cgt_gui.readers.containers.sheet import ERROR_CELL, MAX_CELLS, Sheet, workbook_cell
from cgt_gui.readers.containers.unmeasured import Area, mark_unmeasured
from cgt_gui.readers.source import SourceFile, damaged, not_a_table, password_protected, too_large

# A locked .xlsx is wrapped in the container of the old format, as a stream of this name.
_LOCKED_PACKAGE = "EncryptedPackage".encode("utf-16-le")
_OPENING_RECORDS = (0x0009, 0x0209, 0x0409, 0x0809)
_FORMULA_RECORDS = (0x0006, 0x0206, 0x0406)
_CLOSING_RECORD = 0x000A


def read_xls(source: SourceFile) -> list[Sheet]:
    if _LOCKED_PACKAGE in source.data:
        raise password_protected(source)
    try:
        return _load(source)
    except BadInput:
        raise
    except Exception as error:
        if "encrypted" in str(error):
            raise password_protected(source) from error
        if "Can't find workbook" in str(error):
            raise not_a_table(source, "another program's document") from error
        raise damaged(source) from error


def _load(source: SourceFile) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=source.data,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
    )
    formats = [
        getattr(book.format_map.get(style.format_key), "format_str", "") or ""
        for style in book.xf_list
    ]
    sheets = []
    cells = 0
    for sheet in book:
        cells += sheet.nrows * sheet.ncols
        if cells > MAX_CELLS:
            raise too_large(source, "its sheets span millions of cells")
        rows = [[_text(cell, formats, book.datemode) for cell in row] for row in sheet.get_rows()]
        merged = (Area(range(*ends[:2]), range(*ends[2:])) for ends in sheet.merged_cells)
        mark_unmeasured(rows, _formulas(book, sheet.number), merged)
        hidden = frozenset(row for row, about in sheet.rowinfo_map.items() if about.hidden)
        sheets.append(Sheet(sheet.name, rows, is_hidden=bool(sheet.visibility), hidden_rows=hidden))
    return sheets


def _formulas(book: Any, sheet_number: int) -> Iterator[Area]:
    """A sheet's formula cells, from its records: xlrd gives only their stored values."""
    # Of a file from before Excel 5, xlrd lets go at once.
    records, at, depth = book.mem or b"", book._sh_abs_posn[sheet_number], 0
    while at + 8 <= len(records):
        code, size, row, column = struct.unpack_from("<4H", records, at)
        depth += (code in _OPENING_RECORDS) - (code == _CLOSING_RECORD)  # Charts nest in sheets.
        if depth == 0:
            return
        if code in _FORMULA_RECORDS and depth == 1:
            yield Area.of_cell(row, column)
        at += 4 + size


def _text(cell: Any, formats: list[str], date_mode: int) -> str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return ERROR_CELL
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return workbook_cell(bool(cell.value))
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 1e6:
        moment = xlrd.xldate_as_datetime(cell.value, date_mode)
        return workbook_cell(moment.time() if cell.value < 1 else moment)
    return workbook_cell(cell.value, formats[cell.xf_index] if cell.xf_index < len(formats) else "")
