"""The names in a list that has no heading of ours over its wells or names."""

from dataclasses import replace

from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.containers.sheet import PREAMBLE_ROWS
from cgt_gui.readers.kinds import is_value
from cgt_gui.readers.vocabulary import captions, plain, sample_words
from cgt_gui.readers.vocabulary.headings import Heading, heading_of

_LOOK_AHEAD = 12


def with_names_headed(sheet: Sheet) -> Sheet:
    """The sheet with a plain heading over the column that can only hold its list's names."""
    for top, headings in enumerate(sheet.rows[:PREAMBLE_ROWS]):
        if (column := _name_column(sheet, top)) is not None:
            is_of_pools = sample_words.POOL_HEADING.search(plain(headings[column]))
            renamed = list(headings)
            renamed[column] = "Pool" if is_of_pools else "Sample ID"
            # The headings may come again, over each further plate.
            return replace(sheet, rows=[renamed if row == headings else row for row in sheet.rows])
    return sheet


def _name_column(sheet: Sheet, top: int) -> int | None:
    """The one column that is headed like IDs, or else the one that is filled like them."""
    headings, filled = sheet.rows[top], sheet.filled(top)
    if not filled or any(is_value(c) and heading_of(c) is Heading.OTHER for c in filled):
        return None
    rows = range(top + 1, top + _LOOK_AHEAD)
    unknown = [at for at, cell in enumerate(headings) if heading_of(cell) is Heading.OTHER]
    cells = {at: [cell for row in rows if (cell := sheet.text(row, at))] for at in unknown}
    likeliest_first = [
        [at for at in unknown if words.search(plain(headings[at])) and len(filled) > 1]
        for words in (sample_words.LONG_ID_HEADING, sample_words.ANY_ID_HEADING)
    ]
    has_values = any(map(_heads_values, filled))
    if has_values:
        likeliest_first.append([at for at in unknown if _are_like_ids(cells[at])])
    columns = next(filter(None, likeliest_first), [])
    if len(columns) != 1:
        return None
    # A setting such as "Instrument ID" has other settings under it, not codes with their values.
    column = columns[0]
    coded = [row for row in rows if _has_digit(sheet.text(row, column))]
    beside = (cell for row in coded for at, cell in enumerate(sheet.rows[row]) if at != column)
    return column if has_values or any(map(is_value, beside)) else None


def _heads_values(cell: str) -> bool:
    is_signal = captions.SIGNAL.search(cell) or captions.VALUE.match(cell)
    return bool(is_signal) or heading_of(cell) in (Heading.CT, Heading.RESULT)


def _are_like_ids(cells: list[str]) -> bool:
    codes = {cell for cell in cells if _has_digit(cell) and not is_value(cell)}
    return 2 * len(codes) > len(cells) > 1


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))
