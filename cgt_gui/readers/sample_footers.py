"""The lines of a sample list that are no samples: footers, page numbers and row counts."""

from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.vocabulary import sample_words

_LONGEST_FOOTER = 8
_SURELY_A_SENTENCE = 4


def without_footers(sheet: Sheet, rows: list[int]) -> list[int]:
    """The rows without those that a report prints between its pages and under its last."""
    rows = [row for row in rows if not _is_between_pages(sheet.filled(row))] or rows
    body = rows[1:-_LONGEST_FOOTER] or rows[1:2]
    end = len(rows)
    while end > 1 and len(rows) - end < _LONGEST_FOOTER and _is_footer(sheet, rows[:end], body):
        end -= 1
    return rows[:end]


def _is_between_pages(cells: list[str]) -> bool:
    is_rule = all(sample_words.RULED_LINE.match(cell) for cell in cells)
    return is_rule or (len(cells) < 4 and bool(sample_words.PAGE_FURNITURE.match(cells[0])))


def _is_footer(sheet: Sheet, rows: list[int], body: list[int]) -> bool:
    """Whether the last of these rows is a footer: by its words, or as unlike the list's `body`."""
    last, cells = rows[-1], sheet.filled(rows[-1])
    if sample_words.FOOTER.match(cells[0]):
        return True
    follows_gap = last - 1 != rows[-2] and (len(rows) < 3 or rows[-2] - 1 == rows[-3])
    column = list(sheet.rows[last]).index(cells[0])
    above = [sheet.text(row, column) for row in body if row != last]
    if len(cells) == 1 and cells[0] in (str(len(rows) - 1), str(len(rows) - 2)):
        return follows_gap and bool(above) and not any(map(str.isdigit, above))
    has_no_spaces = bool(above) and not any(" " in cell for cell in above)
    is_sentence = len(cells[0].split()) >= _SURELY_A_SENTENCE or ": " in f"{cells[0]} "
    is_set_off = follows_gap and len(cells) == 1 and len(cells[0].split()) > 2
    return has_no_spaces and len(cells) < 3 and (is_sentence or is_set_off)
