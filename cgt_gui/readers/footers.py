"""The rows of a list that are no samples: totals, page numbers and closing remarks.

Each is known by the whole row, since an owner or an ID may well begin with "Total" or "SD".
"""

import re
from collections.abc import Iterable, Sequence

from cgt_gui.readers.containers.sheet import Sheet
from cgt_gui.readers.source import SourceFile
from cgt_gui.readers.vocabulary import plain, sample_words
from cgt_gui.wording import listed

_LONGEST_FOOTER = 8
_SURELY_A_SENTENCE = 4
_MOST_NAMED = 50
_WORD = re.compile(r"[^\W\d_]+")
_CODE = re.compile(r"[^\W\d][-_/.#]?\d|\d[-_/]?[^\W\d]")
_NUMBER_AFTER_A_WORD = re.compile(r"[^\W\d]\s\d+$")


def sums_up(cells: Sequence[str]) -> bool:
    """Whether these filled cells have only numbers and the words of a total, a count or a mean."""
    text = " | ".join(cells)
    words = set(map(plain, _WORD.findall(text)))
    is_labelled = bool(words) and _WORD.search(cells[0]) is not None
    if not is_labelled or not words <= sample_words.SUMMARY_WORDS or _CODE.search(text):
        return False
    if words & sample_words.TOTALS:
        # Alone, "Total 8" is a count. Beside values it is a name.
        return len(cells) == 1 or not _NUMBER_AFTER_A_WORD.search(cells[0])
    if words & sample_words.STATISTICS:
        return any(map(str.isdigit, text)) and not _NUMBER_AFTER_A_WORD.search(cells[0])
    return bool(sample_words.ROW_COUNT.match(" ".join(cells)))


def is_summary(sheet: Sheet, row: int, ignored: Sequence[int] = ()) -> bool:
    """Whether a row sums up others. "Max" or "SD" does so only beside another such."""

    def cells(row: int) -> list[str]:
        line = sheet.rows[row] if 0 <= row < len(sheet.rows) else ()
        return [cell for column, cell in enumerate(line) if cell and column not in ignored]

    if not sums_up(own := cells(row)):
        return False
    may_be_a_name = plain(own[0]) in sample_words.ALSO_NAMES
    return not may_be_a_name or sums_up(cells(row - 1)) or sums_up(cells(row + 1))


def is_furniture(cells: Sequence[str]) -> bool:
    """Whether these filled cells are a page's number, a stamp such as "Printed on", or an end."""
    texts = (cells[0], " ".join(cells))
    return len(cells) < 4 and any(map(sample_words.PAGE_FURNITURE.match, texts))


def footer_rows(sheet: Sheet, rows: list[int]) -> list[int]:
    """Those of a sample list's rows that a report prints amid its pages and under its last."""
    found = {row for row in rows if is_summary(sheet, row) or is_furniture(sheet.filled(row))}
    rest = [row for row in rows if row not in found]
    body = rest[1:-_LONGEST_FOOTER] or rest[1:2]
    for _ in range(_LONGEST_FOOTER):
        if len(rest) < 2 or not _is_remark(sheet, rest, body):
            break
        found.add(rest.pop())
    return sorted(found) if rest else []


def _is_remark(sheet: Sheet, rows: list[int], body: list[int]) -> bool:
    """Whether the last of these rows is a sentence or a count, unlike the list's `body`."""
    last, cells = rows[-1], sheet.filled(rows[-1])
    follows_gap = last - 1 != rows[-2] and (len(rows) < 3 or rows[-2] - 1 == rows[-3])
    column = list(sheet.rows[last]).index(cells[0])
    above = [sheet.text(row, column) for row in body if row != last]
    counts = {str(len(rows) - 1), str(len(rows) - 2)}
    words = set(" ".join(cells).casefold().replace(":", " ").split())
    if words & counts and words & sample_words.TOTALS:
        return True
    if len(cells) == 1 and cells[0] in counts:
        return follows_gap and bool(above) and not any(map(str.isdigit, above))
    has_no_spaces = bool(above) and not any(" " in cell for cell in above)
    is_short = len(cells) == 1 or all(len(cells) < len(sheet.filled(row)) for row in body)
    is_sentence = is_short and len(cells[0].split()) >= _SURELY_A_SENTENCE
    is_labelled = ": " in f"{cells[0]} "
    is_set_off = follows_gap and len(cells) == 1 and len(cells[0].split()) > 2
    return has_no_spaces and len(cells) < 3 and (is_sentence or is_labelled or is_set_off)


def left_out_notes(
    source: SourceFile, sheet: Sheet, rows: Iterable[int], why: str = "as no sample"
) -> tuple[str, ...]:
    """A sentence that quotes the rows which were left out, if there are any."""
    quoted = [f"“{', '.join(sheet.filled(row))}” ({sheet.place(row)})" for row in sorted(rows)]
    return (f"Left out of {source.name} {why}: {listed(quoted, _MOST_NAMED)}.",) if quoted else ()
