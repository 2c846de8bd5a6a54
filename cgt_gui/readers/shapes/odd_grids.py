"""Plate grids with no row of column numbers: bare blocks, and plates turned on their side."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from cgt_gui.lab.plates.formats import PLATE_384, well_name
from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.kinds import is_value
from cgt_gui.readers.numerals import whole_number
from cgt_gui.readers.series import Series, SeriesCell
from cgt_gui.readers.shapes.grids import PLATE_HEIGHTS, grid_series, has_values_only, row_of_letter
from cgt_gui.readers.shapes.page import Page

_FEWEST_LETTERS = 4
_EDGE_ROWS = (0, *(height - 1 for height in PLATE_HEIGHTS.values()))


def find_turned_grids(page: Page) -> Iterator[Series]:
    """Row letters across the top, in either order, and column numbers down the side."""
    sheet = page.sheet
    for top, cells in enumerate(sheet.rows):
        letters = {
            column: row
            for column, cell in enumerate(cells)
            if len(cell) == 1 and (row := row_of_letter(cell)) is not None
        }
        steps = {after - before for before, after in pairwise(letters.values())}
        if len(letters) < _FEWEST_LETTERS or steps not in ({1}, {-1}) or page.is_taken(top):
            continue
        last = max(letters)
        following = letters[last] + min(steps)
        if following in _EDGE_ROWS and has_values_only(sheet, top, last + 1):
            letters[last + 1] = following  # Its letter was lost.
        side, row, entries = min(letters) - 1, top + 1, []
        while 0 < (number := whole_number(sheet.text(row, side)) or 0) <= PLATE_384.columns:
            entries += [
                SeriesCell(sheet.text(row, column), row, well_name(letter, number - 1))
                for column, letter in letters.items()
            ]
            row += 1
        if entries:
            columns = range(side, max(letters) + 1)
            yield grid_series(page, top, columns, entries, corner=sheet.text(top, side))
            page.take(range(top, row), columns)


def find_bare_grids(page: Page) -> Iterator[Series]:
    """Blocks of values with exactly a plate's size; nothing else says where A1 is."""
    sheet = page.sheet
    runs = {
        row: _value_runs(sheet, row)
        for row, cells in enumerate(sheet.rows)
        if len(cells) >= min(PLATE_HEIGHTS) and not page.is_taken(row)
    }
    for second, spans in runs.items():
        for columns in spans:
            # The first line may run on to the left, with the plate's temperature.
            top = second - 1
            rows = range(top, top + PLATE_HEIGHTS[len(columns)])
            is_block = top in runs and all(columns in runs.get(row, ()) for row in rows[1:])
            if is_block and _stands_alone(sheet, rows, columns):
                entries = _block_entries(sheet, rows, columns)
                yield grid_series(page, top, range(max(columns[0] - 1, 0), columns.stop), entries)
                page.take(rows, columns)


def _block_entries(sheet: Sheet, rows: range, columns: range) -> list[SeriesCell]:
    return [
        SeriesCell(
            sheet.text(row, column), row, well_name(row - rows.start, column - columns.start)
        )
        for row in rows
        for column in columns
    ]


def _value_runs(sheet: Sheet, row: int) -> list[range]:
    runs, start = [], 0
    for are_values, cells in groupby(sheet.rows[row], is_value):
        width = len(list(cells))
        if are_values and width in PLATE_HEIGHTS:
            runs.append(range(start, start + width))
        start += width
    return runs


def _stands_alone(sheet: Sheet, rows: range, columns: range) -> bool:
    """The block is whole, no values touch it, and its rows have no labels but their own letters."""
    for row in (rows.start - 1, rows.stop):
        if sum(is_value(sheet.text(row, column)) for column in columns) > len(columns) / 2:
            return False
    if not all(is_value(sheet.text(rows.start, column)) for column in columns):
        return False
    labels = [sheet.text(row, columns.start - 1) for row in rows]
    return not any(labels[1:]) or [row_of_letter(label) for label in labels] == list(
        range(len(rows))
    )
