"""Plate formats, and the one home of well names.

A well is its name: "A1", unpadded. A rotor's tube is its number as text: "25".
"""

import re
from dataclasses import dataclass
from functools import cached_property

ROW_LETTERS = "ABCDEFGHIJKLMNOP"
_WELL = re.compile(r"([A-Pa-p])\s*:?\s*0*([1-9]|1[0-9]|2[0-4])")


def well_name(row: int, column: int) -> str:
    """Name the well at a row and column, both counted from 0."""
    return f"{ROW_LETTERS[row]}{column + 1}"


def well_position(text: str) -> tuple[int, int] | None:
    """The row and column (from 0) of "A1", "a01" or "A:1"; None if it is no well up to P24."""
    match = _WELL.fullmatch(text.strip())
    if match is None:
        return None
    return ROW_LETTERS.index(match[1].upper()), int(match[2]) - 1


def parse_well_or_tube(text: str) -> str | None:
    """The plain name of a plate's well, or of a rotor's tube; None if the text is neither."""
    is_tube = text.strip().isascii() and text.strip().isdigit() and 1 <= int(text[:9]) <= 100
    return str(int(text)) if is_tube else parse_well(text)


def parse_well(text: str) -> str | None:
    """The plain name of a well however it is spelled; None if the text is no well."""
    position = well_position(text)
    return well_name(*position) if position else None


@dataclass(frozen=True)
class PlateFormat:
    """A plate's rows and columns. A rotor's numbered tubes are drawn in rows too."""

    key: str
    rows: int
    columns: int
    is_rotor: bool = False

    @property
    def capacity(self) -> int:
        return self.rows * self.columns

    @property
    def has_wells(self) -> bool:
        return self.capacity > 0

    @property
    def is_plate(self) -> bool:
        return self.has_wells and not self.is_rotor

    @property
    def title(self) -> str:
        if not self.has_wells:
            return "Tubes or cartridges"
        return f"{self.capacity}-tube rotor" if self.is_rotor else f"{self.capacity}-well plate"

    @property
    def row_labels(self) -> list[str]:
        """A rotor's rows are labelled with their first tube's number."""
        rows = range(self.rows)
        return [self.well_at(row, 0) if self.is_rotor else ROW_LETTERS[row] for row in rows]

    @property
    def column_labels(self) -> list[str]:
        return [f"+{at}" if self.is_rotor else str(at + 1) for at in range(self.columns)]

    def well_at(self, row: int, column: int) -> str:
        return str(row * self.columns + column + 1) if self.is_rotor else well_name(row, column)

    def numbered_well(self, number: int) -> str:
        """The well that instruments number from 1 along the rows: 13 is B1 of 96."""
        return self.well_at(*divmod(number - 1, self.columns))

    @cached_property
    def positions(self) -> dict[str, tuple[int, int]]:
        """Each well's row and column, in filling order: down the columns, or by tube number."""
        cells = [(row, column) for row in range(self.rows) for column in range(self.columns)]
        if not self.is_rotor:
            cells.sort(key=lambda cell: cell[1])
        return {self.well_at(*cell): cell for cell in cells}

    @cached_property
    def wells(self) -> tuple[str, ...]:
        return tuple(self.positions)


PLATE_96 = PlateFormat("96", 8, 12)
PLATE_384 = PlateFormat("384", 16, 24)
TUBES = PlateFormat("tubes", 0, 0)
PLATE_FORMATS = {
    plate.key: plate
    for plate in (
        PLATE_96,
        PLATE_384,
        PlateFormat("rotor-36", 6, 6, is_rotor=True),
        PlateFormat("rotor-72", 9, 8, is_rotor=True),
        PlateFormat("rotor-100", 10, 10, is_rotor=True),
        TUBES,
    )
}
