"""A sheet of cells, whatever file it came from. Every cell is trimmed text."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from cgt_gui.lab.results.measurements import Origin

MAX_CELLS = 5_000_000
PREAMBLE_ROWS = 60
FOOTER_ROWS = 30
ERROR_CELL = "#ERROR"
LOST_LETTER = "\ufffd"

Row = Sequence[str]

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\x1a"))
_LOOKALIKES = {0xA0: " ", 0x202F: " "} | {0xFF10 + digit: str(digit) for digit in range(10)}
_PADDING_FORMAT = re.compile(r'((?:"[^"]*"|\\.)*)(0+)')


class Numeral(str):
    """A cell that a workbook stores as a number, so that its point is surely a decimal mark."""

    __slots__ = ()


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
    """The text that a person sees in a cell's place, also where it is merged with others."""
    return cell.shown if isinstance(cell, Covered) else cell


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

    def text(self, row: int, column: int) -> str:
        """The cell at a row and column counted from 0; "" outside the sheet."""
        if 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row]):
            return self.rows[row][column]
        return ""

    def filled(self, row: int) -> list[str]:
        return [cell for cell in self.rows[row] if cell] if 0 <= row < len(self.rows) else []

    @cached_property
    def notes(self) -> frozenset[str]:
        """The sheet's name, and the worded cells of its preamble and its footer."""
        rows = ([self.name], *self.rows[:PREAMBLE_ROWS], *self.rows[-FOOTER_ROWS:])
        return frozenset(cell for row in rows for cell in row if any(map(str.isalpha, cell)))

    def place(self, first_row: int, last_row: int | None = None) -> Origin:
        """Where these rows, counted from 0, are for people."""
        last_row = first_row if last_row is None else last_row
        return Origin(first_row + 1, last_row + 1, self.name if self.separator is None else None)


def trimmed(text: str) -> str:
    return (text if text.isascii() else text.translate(_INVISIBLE).translate(_LOOKALIKES)).strip()


def workbook_cell(value: object, number_format: str = "") -> str:
    """A workbook's value as text, with the leading zeros that a format such as 00000 shows."""
    if isinstance(value, str):
        return trimmed(value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        if not (float(value).is_integer() and abs(value) < 1e21):
            return Numeral(value)
        padding = _PADDING_FORMAT.fullmatch(number_format) if number_format else None
        if padding is None:
            return Numeral(int(value))
        prefix, digits = re.sub(r'["\\]', "", padding[1]), str(int(value)).zfill(len(padding[2]))
        return prefix + digits if prefix else Numeral(digits)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return Moment(value.date())
    return Moment(value)


def pads_numbers(number_format: str) -> bool:
    return number_format != "0" and _PADDING_FORMAT.fullmatch(number_format) is not None
