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


@dataclass(frozen=True)
class Exported:
    """A paper left the program, with the results that its reader would take from it."""

    paper: Paper
    destination: str
    given: States = field(default_factory=dict)
    version: str = ""
