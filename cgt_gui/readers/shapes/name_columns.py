"""The names in a list that has no heading of ours over its wells or names."""

import re
from dataclasses import replace

from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.containers.sheet import PREAMBLE_ROWS
from cgt_gui.readers.kinds import is_value
from cgt_gui.readers.vocabulary import captions, plain, sample_words
from cgt_gui.readers.vocabulary.headings import Heading, heading_of

_LOOK_AHEAD = 12


def with_names_headed(sheet: Sheet) -> Sheet:
    """The sheet with a plain heading over the column that can only hold its list's names."""
    for words in (sample_words.LONG_ID_HEADING, sample_words.ANY_ID_HEADING, None):
        for top, headings in enumerate(sheet.rows[:PREAMBLE_ROWS]):
            columns = _name_columns(sheet, top, words)
            if len(columns) > 1:
                return sheet
            if columns:
                renamed = list(headings)
                is_of_pools = sample_words.POOL_HEADING.search(plain(headings[columns[0]]))
                renamed[columns[0]] = "Pool" if is_of_pools else "Sample ID"
                # The headings may come again, over each further plate.
                return replace(sheet, rows=[renamed if r == headings else r for r in sheet.rows])
    return sheet


def _name_columns(sheet: Sheet, top: int, words: re.Pattern[str] | None) -> list[int]:
    """The columns that a row heads with these words. With None, those that are filled like IDs."""
    filled = sheet.filled(top)
    if any(is_value(cell) and heading_of(cell) is Heading.OTHER for cell in filled):
        return []
    heads_values = any(map(_heads_values, filled))
    rows, columns = range(top + 1, top + _LOOK_AHEAD), []
    for column, heading in enumerate(sheet.rows[top]):
        if heading_of(heading) is not Heading.OTHER:
            continue
        if words is None:
            cells = [cell for row in rows if (cell := sheet.text(row, column))]
            has_names = heads_values and _are_like_ids(cells)
        elif len(filled) > 1 and words.search(plain(heading)):
            # A setting such as "Instrument ID" has other settings under it, not codes and values.
            coded = [sheet.rows[row] for row in rows if _has_digit(sheet.text(row, column))]
            beside = (cell for line in coded for at, cell in enumerate(line) if at != column)
            has_names = heads_values or any(map(is_value, beside))
        else:
            has_names = False
        if has_names:
            columns.append(column)
    return columns


def _heads_values(cell: str) -> bool:
    is_signal = captions.SIGNAL.search(cell) or captions.VALUE.match(cell)
    return bool(is_signal) or heading_of(cell) in (Heading.CT, Heading.RESULT)


def _are_like_ids(cells: list[str]) -> bool:
    codes = {cell for cell in cells if _has_digit(cell) and not is_value(cell)}
    return 2 * len(codes) > len(cells) > 1


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))
