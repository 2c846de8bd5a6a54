"""What the readers have to say about a read, as facts. They are stored with its run."""

from dataclasses import dataclass
from enum import StrEnum

from cgt_gui.lab.cells import Cell


class Topic(StrEnum):
    """What a remark is about."""

    NOT_MEASURED = "not-measured"
    BESIDE_CURVES = "beside-curves"
    TWO_WELL_COLUMNS = "two-well-columns"
    TUBES_AS_WELLS = "tubes-as-wells"
    PLATE_SIZE_ASSUMED = "plate-size-assumed"
    WELLS_FROM_ZERO = "wells-from-zero"
    GARBLED_NAMES = "garbled-names"
    ROWS_UNLETTERED = "rows-unlettered"
    """Its text is how many rows the grid should have."""
    THOUSANDS_COMMA = "thousands-comma"
    DECIMAL_COMMA = "decimal-comma"
    """The text of these two is one of the numbers, as it is written."""
    STAND_IN = "stand-in"
    """Its text is the number that stands for no amplification."""
    BLANK_CT = "blank-ct"
    OMITTED = "omitted"
    UNMEASURED_CELL = "unmeasured-cell"
    UNREADABLE = "unreadable"
    NOT_TAKEN = "not-taken"
    """Values that no read has. Its text is what their table is known by."""
    OTHER_TABLE = "other-table"
    """The same, but they are all negatives. It is only there so that an example can be asked."""
    PINNED_COMMENT = "pinned-comment"
    TABLES_DISAGREE = "tables-disagree"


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
    Topic.PINNED_COMMENT,
    Topic.TABLES_DISAGREE,
}


@dataclass(frozen=True)
class Remark:
    """One thing to know about a read."""

    topic: Topic
    cells: tuple[Cell, ...] = ()
    text: str = ""
    """A number or the file's own words, where its topic has any; never words of ours."""

    @property
    def is_doubt(self) -> bool:
        """Whether a value that looks negative may be misread or misplaced."""
        return self.topic in _DOUBTS

    @property
    def is_of_whole_file(self) -> bool:
        """Whether it says that no single read tells all of the file."""
        return self.topic in (Topic.NOT_TAKEN, Topic.PINNED_COMMENT, Topic.TABLES_DISAGREE)
