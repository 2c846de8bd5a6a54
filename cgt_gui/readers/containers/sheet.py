"""A sheet of cells, whatever file it came from. Every cell is trimmed text."""

import datetime
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby

from cgt_gui.lab.cells import Origin
from cgt_gui.readers.containers.number_formats import shown_number, shown_text

MAX_CELLS = 5_000_000
PREAMBLE_ROWS = 60
FOOTER_ROWS = 30
ERROR_CELL = "#ERROR"
LOST_LETTER = "\ufffd"

Row = Sequence[str]

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\x1a"))
_LOOKALIKES = {0xA0: " ", 0x202F: " "} | {0xFF10 + digit: str(digit) for digit in range(10)}


class Numeral(str):
    """A cell that a workbook stores as a number, so that its point is surely a decimal mark."""

    __slots__ = ()


class Formatted(Numeral):
    """A number that its format shows otherwise, as 13 is shown as 0013-A."""

    shown: str

    def __new__(cls, text: str, shown: str) -> "Formatted":
        cell = super().__new__(cls, text)
        cell.shown = shown
        return cell


class Moment(str):
    """A cell that a workbook stores as a date or a time."""

    __slots__ = ()


class Unmeasured(str):
    """A cell that is no result, whatever its text: a formula that stores nothing or 0."""

    __slots__ = ()


class Covered(Unmeasured):
    """The hidden part of a merged cell."""

    shown: str
    """The text that a person sees there."""

    def __new__(cls, text: str, shown: str) -> "Covered":
        cell = super().__new__(cls, text)
        cell.shown = shown
        return cell


def shown(cell: str) -> str:
    """The text that a person sees in a cell's place, under its format or merged with others."""
    return shown(cell.shown) if isinstance(cell, Covered | Formatted) else cell


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str
    rows: Sequence[Row] = field(repr=False)
    separator: str | None = None
    """What parts the cells of a text file; None in a workbook."""
    ends_mid_row: bool = False
    """The text stops inside its last row, as when a copy was interrupted."""
    is_hidden: bool = False
    is_garbled: bool = False
    """The text is in another country's code page, so its letters beyond ASCII are wrong."""
    hidden_rows: frozenset[int] = field(default=frozenset(), repr=False)
    """Those that a filter or a person has hidden."""
    file_rows: Sequence[int] = field(default=(), repr=False)
    """The file's own row for each of these, in a sheet that was put together from parts of it."""
    comments: Sequence[tuple[int, str]] = field(default=(), repr=False)
    """Those that are pinned to its cells, each with its row."""

    def text(self, row: int, column: int) -> str:
        """The cell at a row and column counted from 0; "" outside the sheet."""
        if 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row]):
            return self.rows[row][column]
        return ""

    def filled(self, row: int) -> list[str]:
        return [cell for cell in self.rows[row] if cell] if 0 <= row < len(self.rows) else []

    def runs(self, row: int) -> list[list[str]]:
        """A row's filled cells, in groups that touch."""
        cells = self.rows[row] if 0 <= row < len(self.rows) else ()
        return [list(run) for is_filled, run in groupby(cells, bool) if is_filled]

    @cached_property
    def notes(self) -> frozenset[str]:
        """The sheet's name, and the worded cells of its preamble and its footer."""
        rows = ([self.name], *self.rows[:PREAMBLE_ROWS], *self.rows[-FOOTER_ROWS:])
        return frozenset(cell for row in rows for cell in row if any(map(str.isalpha, cell)))

    def place(self, first_row: int, last_row: int | None = None) -> Origin:
        """Where these rows, counted from 0, are for people."""
        last_row = first_row if last_row is None else last_row
        if self.file_rows:
            first_row, last_row = (self.file_rows[max(row, 0)] for row in (first_row, last_row))
        return Origin(first_row + 1, last_row + 1, self.name if self.separator is None else None)


def trimmed(text: str) -> str:
    return (text if text.isascii() else text.translate(_INVISIBLE).translate(_LOOKALIKES)).strip()


def workbook_cell(value: object, number_format: str = "") -> str:
    """A workbook's value as text. A number knows how its format shows it."""
    if isinstance(value, str):
        return trimmed(shown_text(value, number_format) if "@" in number_format else value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        is_whole = float(value).is_integer() and abs(value) < 1e21
        text = Numeral(int(value) if is_whole else value)
        is_formatted = number_format not in ("", "General") and math.isfinite(value)
        looks = shown_number(value, text, number_format) if is_formatted else text
        return text if looks == text else Formatted(text, looks)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return Moment(value.date())
    return Moment(value)


def notes_say(sheet: Sheet, words: re.Pattern[str]) -> bool:
    return any(map(words.search, sheet.notes))
