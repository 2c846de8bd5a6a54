"""A batch is its plan and its history. All else follows from those two."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property, reduce, wraps
from typing import TypeVar

from cgt_gui.errors import BadInput
from cgt_gui.lab.names import folded, unmarked
from cgt_gui.lab.records.events import Entry, Event, Transfer
from cgt_gui.lab.records.papers import Paper
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.records.verdicts import Decision, State, States, Verdict
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.stamp import Stamp
from cgt_gui.lab.state.amending import amended
from cgt_gui.lab.state.ledger import Ledger, replay
from cgt_gui.lab.state.real_pools import real_design
from cgt_gui.pooling.design import Design

T = TypeVar("T")


class Next(StrEnum):
    """What a batch is waiting for."""

    SHEETS = "sheets"
    POOLING = "pooling"
    POOL_RESULTS = "pool-results"
    RETEST_LIST = "retest-list"
    RETEST_RESULTS = "retest-results"
    REPORT = "report"
    FINISHED = "finished"
    SET_ASIDE = "set-aside"

    @property
    def is_open(self) -> bool:
        return self not in (Next.FINISHED, Next.SET_ASIDE)

    @property
    def label(self) -> str:
        return {
            Next.SHEETS: "Print the pooling sheets",
            Next.POOLING: "Go on pooling",
            Next.POOL_RESULTS: "Import the pool results",
            Next.RETEST_LIST: "Export the retest list",
            Next.RETEST_RESULTS: "Import the retest results",
            Next.REPORT: "Export the report",
            Next.FINISHED: "Finished",
            Next.SET_ASIDE: "Set aside",
        }[self]


@dataclass(frozen=True)
class Change:
    """A sample whose state differs between two moments."""

    sample: int
    before: Verdict
    after: Verdict


@dataclass(frozen=True)
class Batch:
    """A plan, and all that has happened since."""

    first_plan: BatchPlan
    history: tuple[Entry, ...] = ()

    def after(self, events: Iterable[Event], stamp: Stamp) -> "Batch":
        return Batch(self.first_plan, (*self.history, *(Entry(event, stamp) for event in events)))

    @cached_property
    def plan(self) -> BatchPlan:
        """The plan as it stands."""
        return reduce(amended, (entry.event for entry in self.history), self.first_plan)

    @cached_property
    def ledger(self) -> Ledger:
        return replay(self.plan, self.history)

    @cached_property
    def design(self) -> Design:
        """The pools as they were really made."""
        return real_design(self.plan, self.ledger)

    @cached_property
    def decision(self) -> Decision:
        # It needs numpy, which the window opens without.
        from cgt_gui.lab.state.judging import decide

        return decide(self.plan, self.design, self.ledger)

    @property
    def verdicts(self) -> tuple[Verdict, ...]:
        return self.decision.verdicts

    @cached_property
    def counts(self) -> Counter[State]:
        return Counter(verdict.state for verdict in self.verdicts)

    def samples_in(self, state: State) -> list[int]:
        return [sample for sample, verdict in enumerate(self.verdicts) if verdict.state is state]

    def find_sample(self, sample_id: str) -> int:
        """The sample with this ID, typed or scanned. An old batch's IDs may still have marks."""
        known = [folded(each) for each in self.plan.sample_ids]
        for spelling in map(folded, (sample_id, unmarked(sample_id))):
            if spelling in known:
                return known.index(spelling)
        raise BadInput(f"{self.plan.name} has no sample {sample_id}.", "Check the ID.")

    def planned_subjects(self, stage: Stage, sample: int) -> tuple[int, ...]:
        """The pools that a sample belongs in; at a retest, its own well."""
        if stage is Stage.POOLS:
            return self.plan.design.pools_of[sample]
        return (sample,) if sample in self.ledger.retests.plate_map.sites else ()

    def still_to_pipette(self, stage: Stage) -> list[Transfer]:
        """The transfers that are left, by tube. A well that has been tested takes nothing more."""
        ledger = self.ledger.stage(stage)
        if stage is Stage.POOLS:
            samples = [s for s in range(len(self.plan.samples)) if s not in self.ledger.withdrawn]
        else:
            missing = self.ledger.missing_tubes
            samples = [s for s in self.samples_in(State.RETEST) if s not in missing]
        return [
            (sample, subject)
            for sample in samples
            if sample not in ledger.bench.mishaps
            for subject in self.planned_subjects(stage, sample)
            if subject not in ledger.bench.made.get(sample, ())
            and not ledger.has_valid_result(subject)
        ]

    @property
    def unrecorded_transfers(self) -> list[Transfer]:
        """Planned transfers into pools that have been tested, of which bench mode has no record."""
        pools, sites = self.ledger.pools, self.plan.plate_map.sites
        if not pools.log.steps:
            return []
        explained = {*pools.bench.mishaps, *self.ledger.withdrawn}
        return [
            (sample, pool)
            for pool in pools.results
            for sample in self.plan.pools[pool]
            if sample not in explained and not pools.bench.is_in(sample, pool, sites[pool].plate)
        ]

    def tested_sizes(self, stage: Stage) -> dict[int, int]:
        """How many samples each pool holds; empty for retests."""
        return dict(enumerate(map(len, self.design.pools))) if stage is Stage.POOLS else {}

    @property
    def has_begun(self) -> bool:
        """Whether anything on record shows that a tube was pipetted."""
        stages = map(self.ledger.stage, Stage)
        return any(stage.log.steps or stage.results for stage in stages)

    @property
    def unplaced_retests(self) -> list[int]:
        placed = self.ledger.retests.plate_map.sites
        return [sample for sample in self.samples_in(State.RETEST) if sample not in placed]

    @property
    def pending_pools(self) -> list[int]:
        return [pool for pool in self.plan.plate_map.sites if pool not in self.ledger.pools.results]

    @property
    def is_decided(self) -> bool:
        """Every sample has its result, and no pool is still out that could call one in doubt."""
        return not self.pending_pools and not any(state.is_open for state in self.counts)

    @property
    def tests_used(self) -> int:
        """Pools and retests with a result. Controls and repeated wells are not counted."""
        return len(self.ledger.pools.results) + len(self.ledger.retests.results)

    @cached_property
    def next(self) -> Next:
        ledger = self.ledger
        if ledger.is_set_aside:
            return Next.SET_ASIDE
        if self.pending_pools:
            if ledger.pools.bench.plates_in_use:
                return Next.POOLING if self.still_to_pipette(Stage.POOLS) else Next.POOL_RESULTS
            has_begun = ledger.papers & {Paper.SHEETS, Paper.POOLING_WORKLIST}
            return Next.POOL_RESULTS if has_begun or ledger.pools.results else Next.SHEETS
        if self.unplaced_retests:
            # Running a failed plate again is far cheaper than retesting all of its samples.
            should_rerun = ledger.pools.failed_plates() and not ledger.retests.plate_map.sites
            return Next.POOL_RESULTS if should_rerun else Next.RETEST_LIST
        if not self.is_decided:
            return Next.RETEST_RESULTS
        return Next.FINISHED if Paper.REPORT in ledger.papers else Next.REPORT

    def states(self, *wanted: State, among: Iterable[int] | None = None) -> States:
        """For each disease, the samples in each of these states: all, or those `among` some."""
        found: dict[str, dict[State, list[int]]] = {d: {} for d in self.plan.assay.diseases}
        for sample in range(len(self.verdicts)) if among is None else among:
            for disease, ruling in self.verdicts[sample].rulings.items():
                if ruling.state in wanted:
                    found[disease].setdefault(ruling.state, []).append(sample)
        return {d: {state: tuple(s) for state, s in each.items()} for d, each in found.items()}

    def changes_to(self, later: "Batch") -> tuple[Change, ...]:
        """Its samples that have another state in a later batch, which may have more."""
        return tuple(
            Change(sample, old, new)
            for sample, (old, new) in enumerate(zip(self.verdicts, later.verdicts, strict=False))
            if any(ruling.state is not new.rulings[d].state for d, ruling in old.rulings.items())
        )


def once_per_batch(work: Callable[[Batch], T]) -> Callable[[Batch], T]:
    """A function that keeps its answer with the batch, as `cached_property` does for a method."""
    key = f"{work.__module__}.{work.__name__}"

    @wraps(work)
    def remembered(batch: Batch) -> T:
        if key not in vars(batch):
            vars(batch)[key] = work(batch)
        answer: T = vars(batch)[key]
        return answer

    return remembered
