"""The papers that leave the program, and the record that they did."""

from dataclasses import dataclass, field
from enum import StrEnum

from cgt_gui.lab.records.verdicts import States


class Paper(StrEnum):
    """What can be printed or exported."""

    SHEETS = "pooling sheets"
    RETEST_LIST = "retest list"
    PROVISIONAL_REPORT = "provisional report"
    REPORT = "report"
    POOLING_WORKLIST = "pooling worklist"
    RETEST_WORKLIST = "retest worklist"
    SET_UP = "plate set-up"
    LABELS = "labels"


class Fate(StrEnum):
    """Whether a paper that is on record did leave."""

    LEFT = "left"
    STAYED = "stayed"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Exported:
    """One file or print job, with the results that its reader would take from it."""

    paper: Paper
    destination: str | None
    """The file's name, or None for the printer."""
    given: States = field(default_factory=dict)
    version: str = ""
    fate: Fate = Fate.LEFT
    """It is stored before it leaves, as unknown. Formats 1 and 2 stored only what had left."""


@dataclass(frozen=True)
class ExportEnded:
    """What became of the files or the print job of one export."""

    fates: dict[int, Fate]
    """By the step of the history that recorded each."""
