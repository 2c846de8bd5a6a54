"""What a results file says, before any of it is matched to a batch or called."""

from dataclasses import dataclass
from enum import StrEnum


class Kind(StrEnum):
    CT = "ct"
    SIGNAL = "signal"
    CALL = "call"


class Call(StrEnum):
    POSITIVE = "positive"
    NEGATIVE = "negative"
    INCONCLUSIVE = "inconclusive"
    INVALID = "invalid"

    @property
    def is_valid(self) -> bool:
        """Whether the call counts for anything."""
        return self in (Call.POSITIVE, Call.NEGATIVE)


class Saturation(StrEnum):
    OVER = "over"


# None is "no amplification", and stands only in a read of Ct values.
Value = float | Call | Saturation | None


@dataclass(frozen=True)
class Reading:
    """One value, with the well or the name (or both) that the file gives for it."""

    value: Value
    well: str | None = None
    name: str | None = None
    plate: int | None = None
    """Only in a table of named pools or samples that spans several plates."""
    is_blank: bool = False
    """Invalid because its cell was left empty, as for a plate that has not been run yet."""


@dataclass(frozen=True)
class Read:
    """One measurement of a plate: a target's Ct values, a wavelength's signals, or calls."""

    name: str
    kind: Kind
    readings: tuple[Reading, ...]
    origin: str = ""
    """Where in the file it stands, for people: "sheet Results, rows 9 to 104"."""
    preselected: bool = False
    kind_is_stated: bool = True
    """False for bare numbers, which are taken as signals but could be Ct values."""
    names_are_pools: bool = False
    """The names stand under a heading such as "Pool", so that 7 means Pool 7."""
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class ResultsFile:
    reads: tuple[Read, ...]
    batch_name: str | None = None
    """The batch that the file says it belongs to, as our own results sheets do."""


@dataclass(frozen=True)
class Pointer:
    """Where a technician showed the values to be, in a layout that we do not recognise.

    With no `well_column`, the cell is a grid's A1. With one, it is the first value of a list.
    Rows and columns count from 0.
    """

    sheet: str
    row: int
    column: int
    kind: Kind
    well_column: int | None = None
