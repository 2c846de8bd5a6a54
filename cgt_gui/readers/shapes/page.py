"""A sheet as the shapes search it: which cells are taken, and what is written above a table."""

import re
from collections import defaultdict
from collections.abc import Iterator

from cgt_gui.errors import BadInput
from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.numerals import is_number
from cgt_gui.readers.vocabulary import captions

PREAMBLE_ROWS = 60
EVERY_COLUMN = range(2**20)


class Page:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self._taken: defaultdict[int, list[range]] = defaultdict(list)

    def take(self, rows: range, columns: range = EVERY_COLUMN) -> None:
        """Keep these cells from being read again as part of another shape."""
        for row in rows:
            self._taken[row].append(columns)

    def is_taken(self, row: int, column: int | None = None) -> bool:
        spans = self._taken.get(row, ())
        return bool(spans) if column is None else any(column in span for span in spans)

    def lines_above(self, top: int, columns: range = EVERY_COLUMN) -> Iterator[list[str]]:
        """The filled cells of each line above a table, nearest first, back to the table before."""
        for row in range(top - 1, max(top - PREAMBLE_ROWS, 0) - 1, -1):
            if any(_overlap(span, columns) for span in self._taken.get(row, ())):
                return
            cells = self.sheet.rows[row][columns.start : columns.stop]
            if any(cells):
                yield [cell for cell in cells if cell]

    def title(self, top: int, columns: range = EVERY_COLUMN) -> str:
        """The label that an instrument gave the table, or else the text that stands over it."""
        lines = list(self.lines_above(top, columns))
        for first, *others in lines:
            label = captions.LABEL_LINE.match(first)
            if label and (label[1] or len(others) == 1):
                return label[1] or others[0]
        lines = [line for line in lines if not captions.NOT_A_TITLE.search(line[0])]
        if not lines or len(lines[0]) > 2:
            return ""
        if len(lines) > 1 and len(lines[1]) == 1 and captions.PLATE_TITLE.match(lines[0][0]):
            return f"{lines[1][0]} {lines[0][0]}"
        return " ".join(lines[0])

    def target_title(self, top: int) -> str:
        for line in self.lines_above(top):
            for title in captions.TARGET_TITLES:
                if match := title.search(" ".join(line)):
                    return match[match.lastindex or 0]
        return ""

    def time_point(self, top: int, columns: range = EVERY_COLUMN) -> str:
        nearest = list(self.lines_above(top, columns))[:4]
        matches = (captions.TIME_POINT.search(" ".join(line)) for line in nearest)
        return " ".join(match[0] for match in matches if match)

    def split_number_fault(self, heading_row: int, row: int, spare: int = 0) -> BadInput | None:
        """Unquoted commas inside a comma-separated row shift every value after them."""
        sheet = self.sheet
        beyond = [cell for cell in sheet.rows[row][len(sheet.rows[heading_row]) :] if cell]
        if sheet.separator != "," or len(beyond) <= spare:
            return None
        return BadInput(
            f"Row {row + 1} has more cells than there are headings, so its values may be shifted.",
            "A comma inside a name or a number does this. Save the table as an Excel workbook.",
        )


def preamble_says(sheet: Sheet, words: re.Pattern[str]) -> bool:
    cells = (cell for row in sheet.rows[:PREAMBLE_ROWS] for cell in row[:30])
    return any(words.search(cell) for cell in cells if cell and not is_number(cell))


def _overlap(first: range, second: range) -> bool:
    return first.start < second.stop and second.start < first.stop
