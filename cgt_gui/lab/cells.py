"""Cells of a file, as they are quoted to a person."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Origin:
    """Where in a file something stands. Rows count from 1, as people count them."""

    first_row: int
    last_row: int
    sheet: str | None = None
    """None in a text file."""

    def __str__(self) -> str:
        rows = f"rows {self.first_row} to {self.last_row}"
        if self.first_row == self.last_row:
            rows = f"row {self.first_row}"
        return rows if self.sheet is None else f"sheet {self.sheet}, {rows}"


@dataclass(frozen=True)
class Cell:
    """One cell that a remark or a question is about."""

    place: str
    """The well or the name that it stands for, if any."""
    text: str = ""
    origin: Origin | None = None
