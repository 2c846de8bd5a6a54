"""What can happen to a batch. Events are stored for good: see `docs/storage.md` before editing."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.plates.plate_map import Layout, Place
from cgt_gui.lab.results.calling import Result
from cgt_gui.lab.results.measurements import Call


class Stage(StrEnum):
    POOLS = "pools"
    RETESTS = "retests"

    @property
    def subject(self) -> str:
        """What stands in a well at this stage."""
        return "pool" if self is Stage.POOLS else "sample"

    def plate_title(self, number: int) -> str:
        return f"Plate {number}" if self is Stage.POOLS else f"Retest plate {number}"


@dataclass(frozen=True)
class Stamp:
    user: str
    time: datetime

    @property
    def when(self) -> str:
        return f"{self.time:%Y-%m-%d %H:%M}"


@dataclass(frozen=True)
class ControlCheck:
    expected: Call
    result: Result
    place: Place | None
    """None for a control that a list of results names, but that is on no plate of ours."""

    @property
    def passed(self) -> bool:
        return self.result.call is self.expected


@dataclass(frozen=True)
class ResultsRecorded:
    """Calls are stored as they were made, so that no later change of a rule can alter them."""

    stage: Stage
    results: dict[int, Result]
    rule: Rule
    checks: tuple[ControlCheck, ...] = ()
    warnings: tuple[str, ...] = ()
    file_name: str = ""
    """Empty for results entered by hand."""
    file_digest: str = ""
    reason: str = ""
    """Why valid results were replaced."""


@dataclass(frozen=True)
class RetestsPlaced:
    """Samples were given wells on new retest plates, and keep them from here on."""

    layout: Layout


class Paper(StrEnum):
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
    paper: Paper
    destination: str
    negatives: tuple[int, ...] = ()
    """The samples that its reader would take to be cleared or negative."""


@dataclass(frozen=True)
class SampleWithdrawn:
    sample: int
    reason: str


@dataclass(frozen=True)
class SetAside:
    """The batch left the list of open ones unfinished. Any later event brings it back."""

    reason: str


Transfer = tuple[int, int]
"""A sample, and the subject whose well it goes into: a pool, or at a retest itself."""


@dataclass(frozen=True)
class Pipetted:
    stage: Stage
    transfers: tuple[Transfer, ...]
    reason: str = ""


class Problem(StrEnum):
    MISSING = "missing"
    SHORT = "short"
    WRONG_WELL = "put in a wrong well"


@dataclass(frozen=True)
class Mishap:
    stage: Stage
    sample: int
    problem: Problem
    made: tuple[int, ...] = ()
    """The subjects whose wells did get their full volume from the tube."""
    stray: Place | None = None
    reason: str = ""


@dataclass(frozen=True)
class Undone:
    """The stage's last `Pipetted` or `Mishap` was taken back."""

    stage: Stage


BenchEvent = Pipetted | Mishap | Undone
Event = ResultsRecorded | RetestsPlaced | Exported | SampleWithdrawn | SetAside | BenchEvent


@dataclass(frozen=True)
class Entry:
    event: Event
    stamp: Stamp
