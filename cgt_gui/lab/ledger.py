"""What stands now, once a batch's history has been replayed."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from cgt_gui.lab.calling import Result
from cgt_gui.lab.history import (
    ControlCheck,
    Entry,
    Exported,
    Paper,
    ResultsRecorded,
    RetestsPlaced,
    SampleWithdrawn,
    Stage,
)
from cgt_gui.lab.layout import Layout, Place
from cgt_gui.lab.plan import BatchPlan


@dataclass
class StageLedger:
    layout: Layout
    results: dict[int, Result] = field(default_factory=dict)
    checks: dict[Place, ControlCheck] = field(default_factory=dict)
    sources: dict[int, ResultsRecorded] = field(default_factory=dict)
    """The event that gave each subject its present result."""

    def record(self, event: ResultsRecorded) -> None:
        self.results |= event.results
        self.sources |= dict.fromkeys(event.results, event)
        places = self.layout.places
        rerun = {places[subject].plate for subject in event.results if subject in places}
        # A failure belongs to the run before; its passed controls still vouch for what stands.
        self.checks = {
            place: check
            for place, check in self.checks.items()
            if check.passed or place.plate not in rerun
        }
        self.checks |= {check.place: check for check in event.checks if check.place}

    def has_valid_result(self, subject: int) -> bool:
        return subject in self.results and self.results[subject].call.is_valid

    def standing_events(self) -> list[ResultsRecorded]:
        return list({id(event): event for event in self.sources.values()}.values())

    def failed_plates(self) -> list[int]:
        return sorted({place.plate for place, check in self.checks.items() if not check.passed})


@dataclass
class Ledger:
    pools: StageLedger
    retests: StageLedger
    withdrawn: dict[int, str] = field(default_factory=dict)
    """Each withdrawn sample's reason."""
    exported_negatives: set[int] = field(default_factory=set)
    papers: set[Paper] = field(default_factory=set)
    """What has been exported; a report counts only until results change."""

    def stage(self, stage: Stage) -> StageLedger:
        return self.pools if stage is Stage.POOLS else self.retests


def replay(plan: BatchPlan, history: Iterable[Entry]) -> Ledger:
    ledger = Ledger(StageLedger(plan.layout), StageLedger(Layout({})))
    for entry in history:
        match entry.event:
            case ResultsRecorded() as event:
                ledger.stage(event.stage).record(event)
                ledger.papers.discard(Paper.REPORT)
            case RetestsPlaced(layout):
                ledger.retests.layout = ledger.retests.layout.joined(layout)
            case Exported(paper, _, negatives):
                ledger.papers.add(paper)
                ledger.exported_negatives.update(negatives)
            case SampleWithdrawn(sample, reason):
                ledger.withdrawn[sample] = reason
                ledger.papers.discard(Paper.REPORT)
    return ledger
