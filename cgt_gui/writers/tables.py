"""A table that can become a worksheet, a CSV file or part of a printed page."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto

Cell = str | int | float | tuple[str, ...] | None
"""A tuple is a checklist: on paper each item has a tick box."""


class Stress(Enum):
    """Why a row stands out."""

    POSITIVE = auto()
    DOUBT = auto()


@dataclass(frozen=True)
class Table:
    """Headings, and rows of cells under them."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    preamble: Sequence[Sequence[str]] = ()
    """Rows that stand above the headings of a worksheet."""
    choices: Sequence[str] = ()
    """If given, the last columns are for the technician to fill in with one of these."""
    columns_to_fill: int = 1
    is_plate: bool = False
    """A plate map, whose wells are all drawn the same size."""
    stressed: Mapping[int, Stress] = field(default_factory=dict)
    """By the row's number, from 0."""
    has_row_for_each_sample: bool = False
    """Scripts count on that, so a worksheet does not carry its long texts over to further rows."""

    def with_columns(self, headings: Sequence[str], cells: Sequence[Sequence[Cell]]) -> "Table":
        """The table with more columns at its end. A heading that it has already gives way."""
        new = {heading.casefold() for heading in headings}
        old = [
            f"{each} (sample list)" if each.casefold() in new else each for each in self.headings
        ]
        rows = [[*row, *more] for row, more in zip(self.rows, cells, strict=True)]
        return replace(self, headings=[*old, *headings], rows=rows)


def plain(cell: Cell) -> str | int | float | None:
    return ", ".join(cell) if isinstance(cell, tuple) else cell


def looks_like_formula(text: str) -> bool:
    return text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))


def csv_bytes(table: Table, encoding: str = "utf-8-sig") -> bytes:
    """The table as CSV. The default encoding's mark makes Excel show accents properly."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [_defused(plain(cell)) for cell in row] for row in (table.headings, *table.rows)
    )
    return text.getvalue().encode(encoding)


def _defused(cell: Cell) -> Cell:
    """CSV has no types, so an apostrophe is all that stops a spreadsheet running "=1+1"."""
    return f"'{cell}" if isinstance(cell, str) and looks_like_formula(cell) else cell
