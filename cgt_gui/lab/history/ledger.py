"""What stands now, once a batch's history has been replayed."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from cgt_gui.lab.history.bench_log import BenchLog, BenchState
from cgt_gui.lab.history.events import (
    ControlCheck,
    Entry,
    Exported,
    Mishap,
    Paper,
    Pipetted,
    ResultsRecorded,
    RetestsPlaced,
    SampleWithdrawn,
    Stage,
    Undone,
)
from cgt_gui.lab.plan import BatchPlan
from cgt_gui.lab.plates.plate_map import Layout, Place
from cgt_gui.lab.results.calling import Result
from cgt_gui.lab.results.measurements import Call
from cgt_gui.pooling.design import Design


@dataclass
class StageLedger:
    layout: Layout
    results: dict[int, Result] = field(default_factory=dict)
    checks: dict[Place, ControlCheck] = field(default_factory=dict)
    sources: dict[int, ResultsRecorded] = field(default_factory=dict)
    """The event that gave each subject its present result."""
    log: BenchLog = field(default_factory=BenchLog)

    @cached_property
    def bench(self) -> BenchState:
        """To be asked only once the replay is over."""
        return self.log.state(self.layout)

    def record(self, event: ResultsRecorded) -> None:
        self.log.sealed = len(self.log.steps)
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


def real_design(plan: BatchPlan, ledger: Ledger) -> Design:
    """The pools as they were really made, which are all that can clear anyone."""
    if not ledger.pools.log.steps:
        return plan.design
    bench, layout = ledger.pools.bench, plan.layout
    pools = [
        {sample for sample in members if bench.is_in(sample, pool, layout.places[pool].plate)}
        for pool, members in enumerate(plan.pools)
    ]
    for sample, place in bench.strays:
        if place in layout.subjects:
            pools[layout.subjects[place]].add(sample)
    return Design(len(plan.samples), tuple(tuple(sorted(pool)) for pool in pools))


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
            case Pipetted() | Mishap() as step:
                _note_bench_step(ledger, step)
                ledger.papers.discard(Paper.REPORT)
            case Undone(stage):
                ledger.stage(stage).log.steps.pop()
    return ledger


def _note_bench_step(ledger: Ledger, step: Pipetted | Mishap) -> None:
    stage = ledger.stage(step.stage)
    stage.log.steps.append(step)
    if step.reason:
        stage.log.sealed = len(stage.log.steps)
    # A retest that turns out not to have held its sample was never that sample's test.
    is_retest = step.stage is Stage.RETESTS
    if is_retest and isinstance(step, Mishap) and not step.made and step.sample in stage.results:
        stage.results[step.sample] = Result(Call.INVALID, f"its tube was {step.problem}")
