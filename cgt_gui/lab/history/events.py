"""What can happen to a batch. Events are stored for good: see `docs/storage.md` before editing."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from functools import cached_property

from cgt_gui.lab.assays.lots import Lot
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.findings.finding import Finding
from cgt_gui.lab.history.stamp import Stamp
from cgt_gui.lab.plan import BatchPlan
from cgt_gui.lab.plates.plate_map import Place, PlateMap
from cgt_gui.lab.results.attempts import Attempt, PlateCheck
from cgt_gui.lab.results.measurements import Read
from cgt_gui.lab.results.same_run import numbers_digest
from cgt_gui.lab.results.verdicts import State
from cgt_gui.lab.samples import Sample
from cgt_gui.lab.stages import Stage

States = dict[str, dict[State, tuple[int, ...]]]
"""For each disease, the samples in each state."""


@dataclass(frozen=True)
class Run:
    """One file or hand entry: all its measurements, asked for or not, and the rule used."""

    stage: Stage
    rule: Rule
    reads: tuple[Read, ...] = ()
    file_name: str = ""
    """Empty for results entered by hand."""
    file_digest: str = ""
    lot: Lot | None = None

    @cached_property
    def marks(self) -> frozenset[str]:
        """What its file, or another export of the same run, is known again by."""
        return frozenset(filter(None, (self.file_digest, numbers_digest(self.reads))))

    def is_same_as(self, other: "Run") -> bool:
        return not self.marks.isdisjoint(other.marks)


@dataclass(frozen=True)
class ResultsRecorded:
    """A run, and its calls as they were made, so that no later change can alter them."""

    run: Run
    attempts: dict[int, Attempt]
    checks: tuple[PlateCheck, ...] = ()
    findings: tuple[Finding, ...] = ()
    reason: str = ""
    """Why valid results were replaced."""


@dataclass(frozen=True)
class RetestsPlaced:
    """Samples were given wells on new retest plates, and keep them from here on."""

    plate_map: PlateMap


@dataclass(frozen=True)
class RetestsRequested:
    """A person sent samples to a retest, whatever negative results they have so far."""

    samples: tuple[int, ...]
    reason: str = ""


@dataclass(frozen=True)
class FindingsConfirmed:
    """A person looked into these findings, and let the results stand."""

    findings: tuple[Finding, ...]
    reason: str = ""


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


@dataclass(frozen=True)
class SampleWithdrawn:
    """A sample left the batch, and gets no result."""

    sample: int
    reason: str


@dataclass(frozen=True)
class ClosedInconclusive:
    """A sample whose own test gave no clear result gets no more retests."""

    sample: int
    reason: str = ""


@dataclass(frozen=True)
class LotCorrected:
    """The kit's lot was given, or put right, for the run at that step of the history."""

    step: int
    lot: Lot | None


@dataclass(frozen=True)
class Released:
    """A person reviewed the results and the findings as they stood, and released the report."""

    reviewer: str


@dataclass(frozen=True)
class Renamed:
    """The batch got another name."""

    name: str


@dataclass(frozen=True)
class Replanned:
    """A new plan took the old one's place before any tube was pipetted. The batch starts afresh."""

    plan: BatchPlan


@dataclass(frozen=True)
class TubesAdded:
    """Late tubes joined the batch. They go into no pool."""

    samples: tuple[Sample, ...]


@dataclass(frozen=True)
class SetAside:
    """The batch left the list of open ones unfinished. Any later step brings it back."""

    reason: str


IN_DOUBT_IF_LOST = (State.RETEST, State.POSITIVE, State.INCONCLUSIVE, State.WITHDRAWN)
"""The states from which no restore may take a sample back to a negative in silence."""


@dataclass(frozen=True)
class Restored:
    """The batch went back to a backup. This keeps what the steps that were lost had shown."""

    lost_steps: int
    last_lost: datetime
    states: States
    exports: tuple[Exported, ...] = ()
    unpipetted: tuple[tuple[Stage, int], ...] = ()
    """The samples whose tubes had a problem, or were skipped, by the steps that were lost."""
    had_other_plan: bool = False
    """Whether a new plan was lost, so that the pools on the bench may not be the stored ones."""
    had_other_wells: bool = False
    """Whether the retests' wells were lost, so that the same wells may be given out anew."""
    lost_tubes: tuple[str, ...] = ()
    """The IDs of the samples that the lost steps had added."""


@dataclass(frozen=True)
class StatesKept:
    """An upgrade found samples that today's rules would decide otherwise, and left them be."""

    kept: dict[int, tuple[State, State]]
    """Each one's state as it was, and as today's rules would have it."""


Transfer = tuple[int, int]
"""A sample, and the subject whose well it goes into: a pool, or at a retest itself."""


@dataclass(frozen=True)
class Pipetted:
    """Transfers that were made."""

    stage: Stage
    transfers: tuple[Transfer, ...]
    reason: str = ""


class Problem(StrEnum):
    """What can go wrong with a tube."""

    MISSING = "missing"
    SHORT = "short"
    WRONG_WELL = "put in a wrong well"


@dataclass(frozen=True)
class Mishap:
    """A tube did not go where it should."""

    stage: Stage
    sample: int
    problem: Problem
    made: tuple[int, ...] = ()
    """The subjects whose wells did get their full volume from the tube."""
    stray: Place | None = None
    reason: str = ""


@dataclass(frozen=True)
class TubesFound:
    """A person has these tubes at hand, so their retests count from here on."""

    samples: tuple[int, ...]
    reason: str = ""


@dataclass(frozen=True)
class Undone:
    """The stage's last step at the bench was taken back."""

    stage: Stage


BenchEvent = Pipetted | Mishap | Undone
Event = (
    ResultsRecorded
    | RetestsPlaced
    | RetestsRequested
    | FindingsConfirmed
    | Exported
    | SampleWithdrawn
    | ClosedInconclusive
    | LotCorrected
    | Released
    | Renamed
    | Replanned
    | TubesAdded
    | SetAside
    | Restored
    | StatesKept
    | TubesFound
    | BenchEvent
)


@dataclass(frozen=True)
class Entry:
    """One step of a history."""

    event: Event
    stamp: Stamp
