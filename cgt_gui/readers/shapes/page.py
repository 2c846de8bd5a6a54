"""A sheet as the shapes search it: which cells are taken, and what is written above a table."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from cgt_gui.errors import BadInput
from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.containers.sheet import PREAMBLE_ROWS
from cgt_gui.readers.vocabulary import captions

EVERY_COLUMN = range(2**20)


class Page:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.name = "" if captions.PLAIN_TITLE.match(sheet.name) else sheet.name
        """The sheet's name, where it says anything."""
        self._taken: defaultdict[int, set[range]] = defaultdict(set)

    def take(self, rows: Iterable[int], columns: range = EVERY_COLUMN) -> None:
        """Keep these cells from being read again as part of another shape."""
        for row in rows:
            self._taken[row].add(columns)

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
        for first, *others in self.lines_above(top, columns):
            label = captions.LABEL_LINE.match(first)
            if label and (label[1] or len(others) == 1):
                return label[1] or others[0]
        return self.caption(top, columns)

    def caption(self, top: int, columns: range = EVERY_COLUMN) -> str:
        """The nearest text over a table, passing over dates and temperatures."""
        above = self.lines_above(top, columns)
        lines = (line for line in above if not captions.NOT_A_TITLE.search(line[0]))
        nearest, further = next(lines, []), next(lines, [])
        text = " ".join(nearest) if len(nearest) < 3 else ""
        if len(further) == 1 and captions.PLATE_TITLE.match(text):
            return f"{further[0]}, {text}"
        return "" if captions.PLAIN_TITLE.match(text) else text

    def plate_title(self, top: int) -> str:
        """The plate that a small table over the values numbers, under the heading "Plate"."""
        for below, above in pairwise(self.lines_above(top)):
            if above[0].casefold() == "plate" and len(above) > 2 and below[0].isdigit():
                return f"Plate {below[0]}"
        return ""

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
            f"Row {sheet.place(row).first_row} has more cells than there are headings, "
            "so its values may be shifted.",
            "A comma inside a name or a number does this. Save the table as an Excel workbook.",
        )


def larger_plate() -> BadInput:
    return BadInput(
        "The file has wells beyond P24, so it is not from a 96- or 384-well plate.",
        "Choose the export of this batch's plate.",
    )


def _overlap(first: range, second: range) -> bool:
    return first.start < second.stop and second.start < first.stop
