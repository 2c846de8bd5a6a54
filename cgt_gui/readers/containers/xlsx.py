"""Workbooks of Excel 2007 and later (.xlsx, .xlsm)."""

import html
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from cgt_gui.errors import BadInput
from cgt_gui.readers.containers.sheet import MAX_CELLS, Sheet, pads_numbers, workbook_cell
from cgt_gui.readers.containers.unmeasured import CellPlace, mark_unmeasured
from cgt_gui.readers.containers.xlsx_markup import HAS_MARKUP, Markup, column_number, read_markup
from cgt_gui.readers.source import SourceFile, damaged, not_a_table, too_large

MAX_UNPACKED_MEGABYTES = 500

_CHUNK_BYTES = 2**22
_FILLED_CELL = re.compile(rb"<(?:\w+:)?c(?=[\s>])(?:[^<>]*?\br=.([A-Za-z]+)(\d+))?[^<>]*(?<!/)>")
_ROW = re.compile(rb"<(?:\w+:)?row\s[^<>]*?\br=.(\d+)")
_STRING_COUNT = re.compile(rb"uniqueCount=.(\d+)")
_NUMBER_FORMAT = re.compile(rb'formatCode="([^"]*)"')


@dataclass
class _Survey:
    """What a pass over the packed XML shows, before any memory is spent on cells."""

    cells: int = 0
    pads_numbers: bool = False
    """It has formats such as 00000, whose numbers calamine gives bare."""
    parts_with_markup: set[str] = field(default_factory=set)


def read_xlsx(source: SourceFile) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            survey = _survey(source, archive)
            markup = read_markup(archive, survey.parts_with_markup)
        return _load(source, markup, _padded_numbers(source) if survey.pads_numbers else {})
    except (BadInput, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine is no Exception.
        raise damaged(source) from error


def _survey(source: SourceFile, archive: zipfile.ZipFile) -> _Survey:
    """Refuse what calamine would die of: it allocates the whole rectangle that a sheet spans."""
    survey = _Survey()
    parts = archive.infolist()
    if sum(part.file_size for part in parts) > MAX_UNPACKED_MEGABYTES * 2**20:
        raise too_large(source, f"it unpacks to over {MAX_UNPACKED_MEGABYTES} MB")
    if not any(part.filename.lower().endswith("workbook.xml") for part in parts):
        raise not_a_table(source, "an archive, a run file or another program's document")
    for part in parts:
        if part.filename.lower().endswith(".xml"):
            _survey_part(source, part.filename, _chunks(archive, part), survey)
    return survey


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
        formats = (html.unescape(code.decode()) for code in _NUMBER_FORMAT.findall(chunk))
        survey.pads_numbers |= any(map(pads_numbers, formats))
        if HAS_MARKUP.search(chunk):
            survey.parts_with_markup.add(name)
    survey.cells += span


def _padded_numbers(source: SourceFile) -> dict[str, dict[CellPlace, str]]:
    """The text of each sheet's numbers that show leading zeros."""
    import openpyxl

    padded: dict[str, dict[CellPlace, str]] = {}
    with warnings.catch_warnings(action="ignore"):
        try:
            book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
        except (KeyError, TypeError):  # Some instruments' own workbooks bend the standard.
            return padded
        for sheet in book.worksheets:
            sheet.reset_dimensions()
            found = padded[sheet.title] = {}
            for row, cells in enumerate(sheet.iter_rows()):
                for column, cell in enumerate(cells):
                    if cell.value is not None and pads_numbers(cell.number_format):
                        found[row, column] = workbook_cell(cell.value, cell.number_format)
    return padded


def _load(
    source: SourceFile, markups: dict[str, Markup], padded: dict[str, dict[CellPlace, str]]
) -> list[Sheet]:
    sheets = []
    with CalamineWorkbook.from_filelike(io.BytesIO(source.data)) as book:
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            values = book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
            rows = [[workbook_cell(value) for value in row] for row in values]
            markup = markups.get(about.name, Markup())
            for (row, column), text in (padded.get(about.name, {}) | markup.errors).items():
                if row < len(rows) and column < len(rows[row]):
                    rows[row][column] = text
            mark_unmeasured(rows, markup.formulas, markup.merged)
            is_hidden = about.visible != SheetVisibleEnum.Visible
            sheets.append(Sheet(about.name, rows, is_hidden=is_hidden))
    return sheets
