"""Workbooks of Excel 2007 and later (.xlsx, .xlsm)."""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from cgt_gui.readers.containers.sheet import MAX_CELLS, Sheet, workbook_cell
from cgt_gui.readers.containers.unmeasured import mark_unmeasured
from cgt_gui.readers.containers.xlsx_markup import Markup, MarkupReader, column_number
from cgt_gui.readers.source import SourceFile, too_large

_CHUNK_BYTES = 2**22
_FILLED_CELL = re.compile(rb"<(?:\w+:)?c(?=[\s>])(?:[^<>]*?\br=.([A-Za-z]+)(\d+))?[^<>]*(?<!/)>")
_ROW = re.compile(rb"<(?:\w+:)?row\s[^<>]*?\br=.(\d+)")
_STRING_COUNT = re.compile(rb"uniqueCount=.(\d+)")


@dataclass
class _Survey:
    """What a pass over the packed XML shows, before any memory is spent on cells."""

    has_markup: re.Pattern[bytes]
    cells: int = 0
    parts_with_markup: set[str] = field(default_factory=set)


def read_xlsx(source: SourceFile, archive: zipfile.ZipFile) -> list[Sheet]:
    markup = MarkupReader(source, archive)
    # Refuse what calamine would die of: it allocates the whole rectangle that a sheet spans.
    survey = _Survey(markup.signs)
    for part in archive.infolist():
        if part.filename.lower().endswith(".xml"):
            _survey_part(source, part.filename, _chunks(archive, part), survey)
    return _load(source, markup.of_sheets(survey.parts_with_markup))


def _chunks(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> Iterator[bytes]:
    """A part's XML in pieces that cut no tag in two."""
    with archive.open(part) as file:
        rest = b""
        while chunk := file.read(_CHUNK_BYTES):
            whole, opening, rest = (rest + chunk).rpartition(b"<")
            if not opening:
                raise ValueError("megabytes of XML without a tag")
            rest = opening + rest
            yield whole
        yield rest


def _survey_part(source: SourceFile, name: str, chunks: Iterator[bytes], survey: _Survey) -> None:
    height = width = count = span = 0
    for chunk in chunks:
        cells = _FILLED_CELL.findall(chunk)
        count += len(cells)
        height = max([height, *(int(row) for row in {row for _, row in cells} if row)])
        width = max([width, *map(column_number, {column for column, _ in cells})])
        if (b"", b"") in cells:  # Cells without addresses follow on from their row's.
            rows = [*map(int, _ROW.findall(chunk))]
            height = max([height, *rows])
            width = max(width, len(cells) // len(rows) if rows else 0)
        span = max([count, height * max(width, 5), *map(int, _STRING_COUNT.findall(chunk))])
        if survey.cells + span > MAX_CELLS:
            raise too_large(source, "its sheets span millions of cells")
        if name not in survey.parts_with_markup and survey.has_markup.search(chunk):
            survey.parts_with_markup.add(name)
    survey.cells += span


def _load(source: SourceFile, markups: dict[str, Markup]) -> list[Sheet]:
    sheets = []
    with CalamineWorkbook.from_filelike(io.BytesIO(source.data)) as book:
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            values = book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
            markup = markups.get(about.name, Markup())
            rows = [[workbook_cell(value) for value in row] for row in values]
            for (row, column), code in markup.formats.items():
                if row < len(rows) and column < len(rows[row]):
                    rows[row][column] = workbook_cell(values[row][column], code)
            for (row, column), text in markup.errors.items():
                if row < len(rows) and column < len(rows[row]):
                    rows[row][column] = text
            mark_unmeasured(rows, markup.formulas, markup.merged)
            is_hidden, hidden = about.visible != SheetVisibleEnum.Visible, markup.hidden_rows
            sheet = Sheet(about.name, rows, is_hidden=is_hidden, hidden_rows=frozenset(hidden))
            sheets.append(replace(sheet, comments=markup.comments))
    return sheets
