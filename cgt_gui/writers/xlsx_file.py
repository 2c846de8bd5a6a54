"""A workbook as the bytes of its file, made wholly in memory.

openpyxl's own `save` puts each sheet in the temporary folder first, which may be full, and where a
killed export would leave results behind.
"""

import io
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter


def xlsx_bytes(workbook: Workbook) -> bytes:
    file = io.BytesIO()
    _InMemory(workbook, ZipFile(file, "w", ZIP_DEFLATED)).save()
    return file.getvalue()


class _InMemory(ExcelWriter):
    def __init__(self, workbook: Workbook, archive: ZipFile) -> None:
        super().__init__(workbook, archive)
        self._zip = archive

    def write_worksheet(self, ws: Any) -> None:
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts, ws._drawing.images = ws._charts, ws._images
        writer: Any = WorksheetWriter(ws, io.BytesIO())
        writer.write()
        ws._rels = writer._rels
        self._zip.writestr(ws.path[1:], writer.read())
        self.manifest.append(ws)
