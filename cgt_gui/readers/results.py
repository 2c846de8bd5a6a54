"""Read a results file: an instrument's export, a sheet kept by hand, or our own results sheet."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from cgt_gui.errors import BadInput
from cgt_gui.lab.measurements import Call, Kind, Measurement, Pointer, Read, ResultsFile
from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.lab.remarks import Remark, Topic
from cgt_gui.readers.attaching_flags import with_flags
from cgt_gui.readers.cells import Sheet, load_sheets
from cgt_gui.readers.choice import former_names, offered, unique_names
from cgt_gui.readers.containers.sheet import PREAMBLE_ROWS, notes_say
from cgt_gui.readers.identities import with_identities
from cgt_gui.readers.kinds import are_stated_signals, is_value, kind_of
from cgt_gui.readers.leftovers import accounted_for
from cgt_gui.readers.own_papers import is_own_sheet_without_results, wrong_sheet
from cgt_gui.readers.preamble import find_settings, labels, with_stated_plates
from cgt_gui.readers.repeats import without_repeats
from cgt_gui.readers.series import Role, Series
from cgt_gui.readers.shapes.blocks import verdicts_as_list
from cgt_gui.readers.shapes.lists import table_series
from cgt_gui.readers.shapes.long_tables import check_reads, shortened, within_bounds
from cgt_gui.readers.shapes.name_columns import with_names_headed
from cgt_gui.readers.shapes.page import Page
from cgt_gui.readers.shapes.pointed import pointed_series
from cgt_gui.readers.shapes.search import as_their_sheets_say, find_series
from cgt_gui.readers.shapes.tables import find_headed_tables
from cgt_gui.readers.source import SourceFile, damaged
from cgt_gui.readers.stand_ins import settle_negatives
from cgt_gui.readers.values import read_values
from cgt_gui.readers.vocabulary import captions
from cgt_gui.readers.vocabulary.cell_words import call_in
from cgt_gui.readers.vocabulary.headings import Heading


class UnknownLayout(BadInput):
    """A readable table in which nothing is recognised; a `Pointer` can still read it."""


def read_results(
    source: SourceFile, plate: PlateFormat | None = None, pointer: Pointer | None = None
) -> ResultsFile:
    """All reads of a file. `plate` is the batch's format, for what the file leaves open."""
    whole = load_sheets(source)
    sheets, has_curves = shortened(source, whole)
    if pointer is not None:
        return _read_pointed(source, sheets, pointed_series(whole, pointer, plate), plate)
    if is_own_sheet_without_results(sheets):
        raise wrong_sheet(source, "the results")
    for sheet in sheets:
        if own := _read_own_sheet(source, sheet):
            return own
    found = _search(source, sheets, plate)
    if all(series.role is Role.LOOSE for series in found):
        found = _search(source, _spaced(sheets), plate) or found
    has_curves |= any(series.role is Role.CURVE for series in found)
    if not has_curves and not offered(found):
        named = _search(source, [with_names_headed(sheet) for sheet in sheets], plate)
        found = named if offered(named) else found
    settings = find_settings(sheets, found)
    found = with_stated_plates(found, settings)
    results = offered(found)
    if not results:
        raise _nothing_to_read(source, found, has_curves)
    check_reads(source, results, found)
    results = without_repeats(with_flags(with_identities(results, found), found))
    reads = _reads(source, accounted_for(settle_negatives(results), found), has_curves)
    if sheets[0].is_garbled:
        reads = tuple(map(_with_garbled_names, reads))
    former = former_names([series for series in results if series.entries])
    return ResultsFile(reads, None, labels(settings, found), _verdicts(source, sheets), former)


def _verdicts(source: SourceFile, sheets: Sequence[Sheet]) -> tuple[Read, ...]:
    """What an analyser says of each whole test, with its own flags and none of its probes'."""
    lists = [listed for sheet in sheets if (listed := verdicts_as_list(sheet))]
    with suppress(BadInput):  # The probes can be read, and most labs go by those.
        found = _search(source, lists, None)
        calls = [replace(s, kind=Kind.CALL) for s in found if s.is_result and s.role < Role.FLAGS]
        if calls:
            return _reads(source, accounted_for(with_flags(calls, found), found), has_curves=False)
    return ()


def _search(source: SourceFile, sheets: Sequence[Sheet], plate: PlateFormat | None) -> list[Series]:
    found = chain.from_iterable(find_series(sheet, plate) for sheet in sheets)
    return as_their_sheets_say(list(within_bounds(source, found)))


def _with_garbled_names(read: Read) -> Read:
    """The values are sound in any code page, so a title in another script needs no remark."""
    names = read.name + "".join(reading.name or "" for reading in read.measurements)
    remarks = () if names.isascii() else (Remark(Topic.GARBLED_NAMES),)
    return replace(read, remarks=read.remarks + remarks)


def _read_pointed(
    source: SourceFile, sheets: Sequence[Sheet], found: list[Series], plate: PlateFormat | None
) -> ResultsFile:
    if found[0].column is None:  # A grid's flags stand in other tables.
        with suppress(BadInput):  # Whatever the search objects to, it is not what was chosen.
            found += [s for s in _search(source, sheets, plate) if s.role is not Role.LOOSE]
    settings = find_settings(sheets, found)
    series, *rest = with_stated_plates(found, settings)
    cells = [entry.cell for entry in series.entries if entry.cell]
    if 2 * sum(map(is_value, cells)) <= len(cells) and (series.kind is not Kind.CALL or not cells):
        raise UnknownLayout(
            f"The chosen cells of {source.name} hold no results.", "Point at the values again."
        )
    read = replace(_only_read(source, series, rest), kind_is_stated=True)
    return ResultsFile((read,), labels=labels(settings, found))


def _read_own_sheet(source: SourceFile, sheet: Sheet) -> ResultsFile | None:
    """Our own results sheet names its batch, and lists all of its plates as one read."""
    lines = (sheet.filled(row) for row in range(PREAMBLE_ROWS))
    label = next((line for line in lines if line and line[0] in captions.OWN_BATCH_LABELS), [])
    if len(label) < 2:
        return None
    page = Page(sheet)
    tables = [table for table in find_headed_tables(page) if table.columns(Heading.PLATE)]
    listed = chain.from_iterable(table_series(page, table, spans_plates=True) for table in tables)
    found = list(within_bounds(source, listed))
    series = next(
        (series for series in found if series.is_result and series.role < Role.FLAGS), None
    )
    if series is None:
        return None
    _check_for_results(source, [series])
    # From an instrument, N/A means no amplification. Typed by hand, it may mean no test.
    entries = [
        replace(e, is_doubted=not e.cell or call_in(e.cell) is Call.INVALID) for e in series.entries
    ]
    series = replace(series, kind=kind_of(series) or Kind.CALL, entries=tuple(entries))
    read = _only_read(source, series, [each for each in found if each.role >= Role.FLAGS])
    return ResultsFile((read,), str(label[1]), labels(find_settings([sheet], found), found))


def _only_read(source: SourceFile, series: Series, rest: Sequence[Series]) -> Read:
    """The read of a file that leaves nothing to choose."""
    (series,) = accounted_for(settle_negatives(with_flags([series], rest)), rest)
    return replace(_read(source, series, series.label), preselected=True)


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
    found = [series for series in found if series.role < Role.FLAGS]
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
            read = _read(source, series, name)
        except BadInput:
            if series.role is Role.MEASURED or not measured:
                raise
            continue  # A flaw in a side table must not stop the measurement from being read.
        doubts = _doubts(series, has_curves)
        is_plain = len(results) == 1 or _says_measured(series)
        is_partial = any(remark.is_of_whole_file for remark in read.remarks)
        is_sure = len(measured) == 1 and is_plain and not doubts and not is_partial
        reads.append(replace(read, preselected=is_sure, remarks=(*doubts, *read.remarks)))
    return tuple(reads)


def _says_measured(series: Series) -> bool:
    """Beside other reads, an unlabelled one in a sheet kept by hand could be anything."""
    is_labelled = captions.SIGNAL.search(f"{series.label} {series.group}") is not None
    is_exported = notes_say(series.sheet, captions.READER_STAMP)
    return series.kind is not Kind.SIGNAL or is_labelled or is_exported


def _doubts(series: Series, has_curves: bool) -> list[Remark]:
    doubts = [series.doubt] if series.doubt else []
    if series.role is not Role.MEASURED:
        doubts.append(Remark(Topic.NOT_MEASURED))
    if series.kind is Kind.SIGNAL and (has_curves or notes_say(series.sheet, captions.KINETIC)):
        doubts.append(Remark(Topic.BESIDE_CURVES))
    return doubts


def _read(source: SourceFile, series: Series, name: str) -> Read:
    sheet, kind = series.sheet, series.kind or Kind.SIGNAL
    if series.fault:
        raise series.fault
    if sheet.ends_mid_row and series.entries[-1].row == len(sheet.rows) - 1:
        raise damaged(source)
    measurements, remarks = read_values(series, kind)
    if kind is Kind.SIGNAL and notes_say(sheet, captions.READER_STAMP):
        measurements = [each for each in measurements if not each.is_blank]  # Unused wells.
    return Read(
        str(name),
        kind,
        _one_for_each_well(measurements, series),
        series.origin,
        kind_is_stated=kind is not Kind.SIGNAL or are_stated_signals(series),
        names_are_pools=series.names_are_pools,
        remarks=(*series.remarks, *remarks),
        is_titled=series.is_titled,
    )


def _one_for_each_well(measurements: list[Measurement], series: Series) -> tuple[Measurement, ...]:
    """A well has one value, however often it is given. A name alone may have replicates."""
    kept: dict[object, Measurement] = {}
    for index, each in enumerate(measurements):
        place = (each.plate, each.well) if each.well else index
        earlier = kept.setdefault(place, each)
        if earlier.value != each.value or earlier.name != each.name:
            raise BadInput(
                f"Well {each.well} is given twice, with different "
                f"{'values' if earlier.value != each.value else 'names'} ({series.origin}).",
                "Keep one row for it, or export each plate and target under its own name.",
            )
        if earlier is not each:
            flags = tuple(dict.fromkeys(earlier.flags + each.flags))
            unclear = tuple(dict.fromkeys(earlier.unclear + each.unclear))
            control = earlier.control or each.control
            kept[place] = earlier._replace(flags=flags, control=control, unclear=unclear)
    return tuple(kept.values())
