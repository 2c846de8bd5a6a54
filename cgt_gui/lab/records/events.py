"""What can happen to a batch. Events are stored for good: see `docs/storage.md` before editing."""

from dataclasses import dataclass
from enum import StrEnum

from cgt_gui.lab.assays.lots import Lot
from cgt_gui.lab.plates.plate_map import Place, PlateMap
from cgt_gui.lab.records.observations import RecordedFinding
from cgt_gui.lab.records.papers import Exported, ExportEnded
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.records.restores import Restored
from cgt_gui.lab.records.runs import ResultsRecorded
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.samples import Sample
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.stamp import Stamp


@dataclass(frozen=True)
class RetestsPlaced:
    """Samples were given wells on new retest plates, and keep them from here on."""

    plate_map: PlateMap

    @property
    def moves_controls(self) -> bool:
        """Whether it has no samples, and only gives an earlier plate's controls other wells."""
        return not self.plate_map.sites


@dataclass(frozen=True)
class RetestsRequested:
    """A person sent samples to a retest, whatever negative results they have so far."""

    samples: tuple[int, ...]
    reason: str = ""
    positives: tuple[int, ...] = ()
    """Those among them whose positive results are in doubt too."""


@dataclass(frozen=True)
class RunTakenElsewhere:
    """Another batch took the same wells from one of this batch's runs, or gave them up again."""

    step: int
    """The run's place in this batch's history."""
    code: str
    name: str
    is_taken: bool


@dataclass(frozen=True)
class FindingsConfirmed:
    """A person looked into these findings, and let the results stand."""

    findings: tuple[RecordedFinding, ...]
    reason: str = ""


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
    | RunTakenElsewhere
    | FindingsConfirmed
    | Exported
    | ExportEnded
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
