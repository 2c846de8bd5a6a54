"""What the readers have to say about a read, as facts. They are stored with its run."""

from dataclasses import dataclass
from enum import StrEnum


class Topic(StrEnum):
    """What a remark is about, and so what its facts are."""

    NOT_MEASURED = "not-measured"
    BESIDE_CURVES = "beside-curves"
    TWO_WELL_COLUMNS = "two-well-columns"
    TUBES_AS_WELLS = "tubes-as-wells"
    PLATE_SIZE_ASSUMED = "plate-size-assumed"
    WELLS_FROM_ZERO = "wells-from-zero"
    GARBLED_NAMES = "garbled-names"
    ROWS_UNLETTERED = "rows-unlettered"
    """How many rows the grid should have."""
    THOUSANDS_COMMA = "thousands-comma"
    """One of the numbers, as it is written."""
    DECIMAL_COMMA = "decimal-comma"
    """One of the numbers, as it is written."""
    STAND_IN = "stand-in"
    """The number that stands for no amplification."""
    BLANK_CT = "blank-ct"
    """The wells or names."""
    OMITTED = "omitted"
    """The wells or names."""
    UNMEASURED_CELL = "unmeasured-cell"
    """The wells or names."""
    UNREADABLE = "unreadable"
    """Each well or name, followed by its cell's text."""
    NOT_TAKEN = "not-taken"
    """Each value that no read has, with its well or name and its row."""
    TABLES_DISAGREE = "tables-disagree"
    """The wells or names."""


_DOUBTS = {
    Topic.NOT_MEASURED,
    Topic.BESIDE_CURVES,
    Topic.TWO_WELL_COLUMNS,
    Topic.TUBES_AS_WELLS,
    Topic.PLATE_SIZE_ASSUMED,
    Topic.WELLS_FROM_ZERO,
    Topic.ROWS_UNLETTERED,
    Topic.THOUSANDS_COMMA,
    Topic.DECIMAL_COMMA,
    Topic.NOT_TAKEN,
    Topic.TABLES_DISAGREE,
}


@dataclass(frozen=True)
class Remark:
    """One thing to know about a read."""

    topic: Topic
    facts: tuple[str, ...] = ()
    """Wells, numbers or the file's own text; never words of ours."""

    @property
    def is_doubt(self) -> bool:
        """Whether a value that looks negative may be misread or misplaced."""
        return self.topic in _DOUBTS

    @property
    def is_of_whole_file(self) -> bool:
        """Whether it says that no single read tells all of the file."""
        return self.topic in (Topic.NOT_TAKEN, Topic.TABLES_DISAGREE)
