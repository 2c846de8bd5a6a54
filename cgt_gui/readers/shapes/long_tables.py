"""Keep the search short: long curves are set aside at a glance, and other long files refused."""

from collections.abc import Sequence
from dataclasses import replace

from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.numerals import is_number
from cgt_gui.readers.series import Role, Series
from cgt_gui.readers.source import SourceFile, too_large
from cgt_gui.readers.vocabulary import captions
from cgt_gui.readers.vocabulary.headings import Heading, heading_of

MOST_ROWS = 60_000
MOST_CELLS = 600_000

_LONG = 2_000
_FEWEST_STEPS = 10
_MOST_HEADINGS_SOUGHT = 5_000


def without_long_curves(
    source: SourceFile, sheets: Sequence[Sheet]
) -> tuple[list[Sheet], list[Series]]:
    """The sheets with their long tables of curves blanked, and a series for each such table."""
    shortened, curves = [], []
    for sheet in sheets:
        if tables := _long_curves(sheet):
            rows = list(sheet.rows)
            for table in tables:
                rows[table.start : table.stop] = [()] * len(table)
            while rows and not rows[-1]:
                rows.pop()
            sheet = replace(sheet, rows=rows)
            curves += [Series(sheet, table.start, "", (), role=Role.CURVE) for table in tables]
        shortened.append(sheet)
    filled = [len(row) - row.count("") for sheet in shortened for row in sheet.rows if any(row)]
    if len(filled) > MOST_ROWS or sum(filled) > MOST_CELLS:
        raise too_large(source, f"it has {len(filled):,} rows and {sum(filled):,} cells")
    return shortened, curves


def _long_curves(sheet: Sheet) -> list[range]:
    rows, tables, top, sought = sheet.rows, [], 0, 0
    while top + _LONG < len(rows) and sought < _MOST_HEADINGS_SOUGHT:
        stop, sought = top + 1, sought + 1
        if (column := _step_column(sheet, top)) is not None:
            while stop < len(rows) and _is_step(sheet.text(stop, column)):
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
