"""Read a results file: an instrument's export, a sheet kept by hand, or our own results sheet."""

from collections.abc import Sequence
from dataclasses import replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.lab.results.measurements import Call, Kind, Measurement, Pointer, Read, ResultsFile
from cgt_gui.readers.cells import Sheet, load_sheets
from cgt_gui.readers.choice import offered, unique_names
from cgt_gui.readers.containers.sheet import PREAMBLE_ROWS
from cgt_gui.readers.series import Role, Series
from cgt_gui.readers.shapes.lists import table_series
from cgt_gui.readers.shapes.page import Page, notes_say
from cgt_gui.readers.shapes.pointed import pointed_series
from cgt_gui.readers.shapes.search import find_series
from cgt_gui.readers.shapes.tables import find_headed_tables
from cgt_gui.readers.source import SourceFile, damaged
from cgt_gui.readers.values import is_value, kind_of, read_values
from cgt_gui.readers.vocabulary import captions
from cgt_gui.readers.vocabulary.cell_words import call_in
from cgt_gui.readers.vocabulary.headings import Heading

_NOT_MEASURED = "This may be a layout or a calculation, not the measurement itself."
_GARBLED = "The file is in another country's text encoding, so its names show wrong letters."
_BESIDE_CURVES = "The file holds a kinetic run or curves. Check that this is the final reading."


class UnknownLayout(BadInput):
    """A readable table in which nothing is recognised; a `Pointer` can still read it."""


def read_results(
    source: SourceFile, plate: PlateFormat | None = None, pointer: Pointer | None = None
) -> ResultsFile:
    """All reads of a file. `plate` is the batch's format, for what the file leaves open."""
    sheets = load_sheets(source)
    if pointer is not None:
        return _read_pointed(source, pointed_series(sheets, pointer, plate))
    for sheet in sheets:
        if own := _read_own_sheet(source, sheet):
            return own
    found = [series for sheet in sheets for series in find_series(sheet, plate)]
    found = found or [series for sheet in _spaced(sheets) for series in find_series(sheet, plate)]
    has_curves = any(series.role is Role.CURVE for series in found)
    results = offered(found)
    if not results:
        raise _nothing_to_read(source, found, has_curves)
    reads = _reads(source, results, has_curves)
    return ResultsFile(tuple(map(_with_garbled_names, reads)) if sheets[0].is_garbled else reads)


def _with_garbled_names(read: Read) -> Read:
    """The values are sound in any code page, so a title in another script needs no warning."""
    names = read.name + "".join(reading.name or "" for reading in read.measurements)
    return read if names.isascii() else replace(read, warnings=(*read.warnings, _GARBLED))


def _read_pointed(source: SourceFile, series: Series) -> ResultsFile:
    cells = [entry.cell for entry in series.entries if entry.cell]
    if 2 * sum(map(is_value, cells)) <= len(cells) and (series.kind is not Kind.CALL or not cells):
        raise UnknownLayout(
            f"The chosen cells of {source.name} hold no results.", "Point at the values again."
        )
    read = _read(source, series, series.label, spans_plates=False)
    return ResultsFile((replace(read, preselected=True, kind_is_stated=True),))


def _read_own_sheet(source: SourceFile, sheet: Sheet) -> ResultsFile | None:
    """Our own results sheet names its batch, and lists all of its plates as one read."""
    lines = (sheet.filled(row) for row in range(PREAMBLE_ROWS))
    label = next((line for line in lines if line and line[0] in captions.OWN_BATCH_LABELS), [])
    if len(label) < 2:
        return None
    page = Page(sheet)
    tables = [table for table in find_headed_tables(page) if table.columns(Heading.PLATE)]
    found = (series for table in tables for series in table_series(page, table, spans_plates=True))
    series = next((series for series in found if series.is_result), None)
    if series is None:
        return None
    _check_for_results(source, [series])
    # From an instrument, N/A means no amplification. Typed by hand, it may mean no test.
    entries = [replace(e, is_doubted=call_in(e.cell) is Call.INVALID) for e in series.entries]
    series = replace(series, kind=kind_of(series) or Kind.CALL, entries=tuple(entries))
    read = _read(source, series, series.label, spans_plates=True)
    return ResultsFile((replace(read, preselected=True),), batch_name=str(label[1]))


def _spaced(sheets: Sequence[Sheet]) -> list[Sheet]:
    """Text whose columns are lined up with spaces, which only results may be split at."""
    return [
        replace(sheet, rows=[row[0].split() if row else [] for row in sheet.rows])
        for sheet in sheets
        if sheet.separator and all(len(row) < 2 for row in sheet.rows)
    ]


def _nothing_to_read(source: SourceFile, found: list[Series], has_curves: bool) -> BadInput:
    if has_curves:
        return BadInput(
            f"{source.name} holds a kinetic run or curves, not one result for each well.",
            "Export the endpoint reading or the table of Ct values instead.",
        )
    if found and not any(series.has_cells for series in found):
        return _no_results(source)
    return UnknownLayout(
        f"No results were recognised in {source.name}.",
        "Check that it is the results export. If so, import it in the window and point at the "
        "values, or give it headings such as “Well” and “Ct”, or “Pool” and “Result”.",
    )


def _no_results(source: SourceFile) -> BadInput:
    return BadInput(
        f"{source.name} has no results in it.",
        "Fill in the results, or analyse the run and export it again.",
    )


def _check_for_results(source: SourceFile, results: Sequence[Series]) -> None:
    if not any(series.has_cells for series in results):
        raise _no_results(source)


def _reads(source: SourceFile, results: list[Series], has_curves: bool) -> tuple[Read, ...]:
    results = [series for series in results if series.entries]
    _check_for_results(source, results)
    measured = [series for series in results if series.role is Role.MEASURED]
    reads = []
    for series, name in zip(results, unique_names(results), strict=True):
        try:
            read = _read(source, series, name, spans_plates=not series.has_wells)
        except BadInput:
            if series.role is Role.MEASURED or not measured:
                raise
            continue  # A flaw in a side table must not stop the measurement from being read.
        doubts = _doubts(series, has_curves)
        is_plain = len(results) == 1 or _says_measured(series)
        is_sure = len(measured) == 1 and is_plain and not doubts
        reads.append(replace(read, preselected=is_sure, warnings=(*doubts, *read.warnings)))
    return tuple(reads)


def _says_measured(series: Series) -> bool:
    """Beside other reads, an unlabelled one in a sheet kept by hand could be anything."""
    is_labelled = captions.SIGNAL.search(f"{series.label} {series.group}") is not None
    is_exported = notes_say(series.sheet, captions.READER_STAMP)
    return series.kind is not Kind.SIGNAL or is_labelled or is_exported


def _doubts(series: Series, has_curves: bool) -> list[str]:
    doubts = [series.doubt] if series.doubt else []
    if series.role is not Role.MEASURED:
        doubts.append(_NOT_MEASURED)
    if series.kind is Kind.SIGNAL and (has_curves or notes_say(series.sheet, captions.KINETIC)):
        doubts.append(_BESIDE_CURVES)
    return doubts


def _read(source: SourceFile, series: Series, name: str, spans_plates: bool) -> Read:
    sheet, kind = series.sheet, series.kind or Kind.SIGNAL
    if series.fault:
        raise series.fault
    if sheet.ends_mid_row and series.entries[-1].row == len(sheet.rows) - 1:
        raise damaged(source)
    readings, warnings = read_values(series, kind)
    if not spans_plates:
        readings = [each._replace(plate=None) if each.plate else each for each in readings]
    if kind is Kind.SIGNAL and notes_say(sheet, captions.READER_STAMP):
        readings = [reading for reading in readings if not reading.is_blank]  # Unused wells.
    says_signal = captions.SIGNAL.search(f"{series.label} {series.group} ")
    return Read(
        name,
        kind,
        _one_for_each_place(readings, series),
        series.origin,
        kind_is_stated=kind is not Kind.SIGNAL
        or bool(says_signal)
        or notes_say(sheet, captions.SIGNAL),
        names_are_pools=series.names_are_pools,
        warnings=(*series.warnings, *warnings),
    )


def _one_for_each_place(readings: list[Measurement], series: Series) -> tuple[Measurement, ...]:
    first: dict[tuple[int | None, str], Measurement] = {}
    for reading in readings:
        place = reading.well or reading.name or ""
        earlier = first.setdefault((reading.plate, place.casefold()), reading)
        if earlier.value != reading.value or earlier.name != reading.name:
            raise BadInput(
                f"{'Well ' if reading.well else ''}{place} is given twice, with different "
                f"{'values' if earlier.value != reading.value else 'names'} ({series.origin}).",
                "Keep one row for it, or export each plate and target under its own name.",
            )
    return tuple(first.values())
