"""Keep the search short: long curves are set aside at a glance, and absurd files are refused."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, groupby, islice, pairwise

from cgt_gui.errors import BadInput
from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.numerals import is_number
from cgt_gui.readers.series import Role, Series
from cgt_gui.readers.source import SourceFile, too_large
from cgt_gui.readers.vocabulary import captions
from cgt_gui.readers.vocabulary.headings import Heading, heading_of

MOST_ROWS = 60_000
MOST_CELLS = 600_000
MOST_SERIES = 3_000
MOST_READS = 400
MOST_REPEATS = 200

_MOST_COMPARISONS = 1_000_000
_LONG = 2_000
_LONGEST_GAP = 500
_FEWEST_STEPS = 10
_MOST_HEADINGS_SOUGHT = 5_000


def shortened(source: SourceFile, sheets: Sequence[Sheet]) -> tuple[list[Sheet], bool]:
    """The sheets without their long curves and long gaps, and whether there were such curves."""
    curves = [_long_curves(sheet) for sheet in sheets]
    short = list(map(_without, sheets, curves))
    rows = [row for sheet in short for row in sheet.rows]
    if len(rows) > 2 * MOST_ROWS or sum(map(any, rows)) > MOST_ROWS:
        raise too_large(source, f"it has over {MOST_ROWS:,} rows besides its curves")
    if sum(len(row) - row.count("") for row in rows) > MOST_CELLS:
        raise too_large(source, f"it has over {MOST_CELLS:,} cells besides its curves")
    return short, any(curves)


def within_bounds(source: SourceFile, found: Iterable[Series]) -> Iterator[Series]:
    """The series, as long as they are few enough to be compared with one another."""
    for count, series in enumerate(found):
        if count >= MOST_SERIES:
            raise too_large(source, "it has thousands of tables, targets or columns")
        if len(series.entries) > MOST_REPEATS and series.role is Role.MEASURED:
            ((place, times),) = Counter(entry.place for entry in series.entries).most_common(1)
            if place and times > MOST_REPEATS:
                raise BadInput(
                    f"{place} is given {times:,} times ({series.origin}).",
                    "Export one result for each well and target.",
                )
        yield series


def check_reads(source: SourceFile, results: Sequence[Series], found: Sequence[Series]) -> None:
    """Refuse a file with too many reads, or too many tables to compare with each of their cells."""
    tables = len({series.table for series in found} - {series.table for series in results})
    cells = sum(len(series.entries) for series in results)
    if len(results) > MOST_READS or tables * cells > _MOST_COMPARISONS:
        raise too_large(source, "it has hundreds of tables, targets or plates")


def _without(sheet: Sheet, tables: list[range]) -> Sheet:
    if len(sheet.rows) < _LONG:
        return sheet
    ends = [0, *chain.from_iterable((table.start, table.stop) for table in tables), len(sheet.rows)]
    outside = chain.from_iterable(range(*pair) for pair in list(pairwise(ends))[::2])
    runs = groupby(outside, lambda row: any(sheet.rows[row]))
    kept = [r for is_filled, run in runs for r in (run if is_filled else islice(run, _LONGEST_GAP))]
    ends_mid_row = sheet.ends_mid_row and kept[-1:] == [len(sheet.rows) - 1]
    rows = [sheet.rows[row] for row in kept]
    return replace(sheet, rows=rows, file_rows=kept, ends_mid_row=ends_mid_row)


def _long_curves(sheet: Sheet) -> list[range]:
    rows, tables, top, sought = sheet.rows, [], 0, 0
    while top + _LONG < len(rows) and sought < _MOST_HEADINGS_SOUGHT:
        stop, sought = top + 1, sought + 1
        if (column := _step_column(sheet, top)) is not None:
            while _is_step(sheet.text(stop, column)):
                stop += 1
            steps = {rows[row][column] for row in range(top + 1, stop)}
            if stop - top > _LONG and len(steps) >= _FEWEST_STEPS:
                tables.append(range(top, stop))
        top = stop
    return tables


def _step_column(sheet: Sheet, row: int) -> int | None:
    """The column of cycles, times or temperatures, if this row heads a table of nothing final."""
    kinds = [heading_of(cell) for cell in sheet.rows[row][:30]]
    is_final = not {Heading.CT, Heading.RESULT, Heading.PLATE}.isdisjoint(kinds)
    return kinds.index(Heading.STEP) if Heading.STEP in kinds and not is_final else None


def _is_step(cell: str) -> bool:
    return cell.isdigit() or is_number(cell) or captions.DURATION.match(cell) is not None
