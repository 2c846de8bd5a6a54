"""What stands now, once a batch's history has been replayed."""

from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import dataclass, field, replace

from cgt_gui.lab.assays.lots import Lot
from cgt_gui.lab.names import folded
from cgt_gui.lab.plates.plate_map import PlateMap
from cgt_gui.lab.records import events
from cgt_gui.lab.records.attempts import Attempt, PlateCheck
from cgt_gui.lab.records.events import Entry
from cgt_gui.lab.records.observations import RecordedFinding
from cgt_gui.lab.records.papers import Exported, ExportEnded, Fate, Paper
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.records.restores import Restored
from cgt_gui.lab.records.runs import ResultsRecorded
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.stamp import Stamp
from cgt_gui.lab.state import combining
from cgt_gui.lab.state.bench_log import BenchLog, BenchState


@dataclass
class StageLedger:
    """One stage's plates, attempts and steps at the bench."""

    plate_map: PlateMap
    attempts: dict[int, list[Attempt]] = field(default_factory=lambda: defaultdict(list))
    """All of each subject's, oldest first."""
    results: dict[int, Attempt] = field(default_factory=dict)
    """The attempt that stands for each subject."""
    sources: dict[int, int] = field(default_factory=dict)
    """The step of the history that gave each subject its result."""
    runs: dict[int, ResultsRecorded] = field(default_factory=dict)
    """Every run, by its step."""
    checks: dict[int, PlateCheck] = field(default_factory=dict)
    """Each plate's latest."""
    log: BenchLog = field(default_factory=BenchLog)
    _bench: BenchState | None = None

    @property
    def bench(self) -> BenchState:
        self._bench = self._bench or self.log.state(self.plate_map)
        return self._bench

    def note_step(self, step: events.Pipetted | events.Mishap | events.TubesFound) -> None:
        self.log.steps.append(step)
        if step.reason or isinstance(step, events.TubesFound):
            self.log.sealed = len(self.log.steps)
        self._bench = None

    def undo_step(self) -> None:
        self.log.steps.pop()
        self._bench = None

    def record(self, step: int, event: ResultsRecorded, attempts: dict[int, Attempt]) -> None:
        self.log.sealed, self.runs[step] = len(self.log.steps), event
        for subject, attempt in attempts.items():
            if not event.is_of_another_plate:  # whose signals are not this subject's
                self.attempts[subject].append(attempt)
            if combining.supersedes(attempt, self.results.get(subject)):
                self.results[subject], self.sources[subject] = attempt, step
        sites = self.plate_map.sites
        rerun = {sites[subject].plate for subject in attempts if subject in sites}
        # A failure belongs to the run before; passed controls still vouch for what stands.
        self.checks = {n: c for n, c in self.checks.items() if c.passed or n not in rerun}
        self.checks |= {c.plate: c for c in event.checks if c.plate and c.controls}

    def has_valid_result(self, subject: int) -> bool:
        return subject in self.results and self.results[subject].is_valid

    def standing_runs(self) -> dict[int, ResultsRecorded]:
        """The runs that some result still comes from, by their steps."""
        return {step: self.runs[step] for step in sorted(set(self.sources.values()))}

    def tests_of(self, step: int) -> tuple[int, ...]:
        """The subjects whose results still come from that run."""
        return tuple(subject for subject, source in self.sources.items() if source == step)

    def failed_plates(self) -> list[int]:
        return sorted(plate for plate, check in self.checks.items() if not check.passed)


@dataclass
class Ledger:
    """All that a history comes to, short of the verdicts."""

    pools: StageLedger
    retests: StageLedger
    withdrawn: dict[int, str] = field(default_factory=dict)
    """Each withdrawn sample's reason."""
    never_pooled: set[tuple[int, int]] = field(default_factory=set)
    """Transfers of withdrawn samples that nothing shows to have been made."""
    requested: set[int] = field(default_factory=set)
    """Samples that a person sent to a retest, until that gives a valid result."""
    doubted_positives: set[int] = field(default_factory=set)
    """Those among them whose positive results no longer count either."""
    taken_elsewhere: dict[int, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))
    """For a run's step, the batches that have since taken it too: each one's name, by its code."""
    closed: dict[int, str] = field(default_factory=dict)
    """Why each sample was closed as inconclusive, until it is tested or sent to a test again."""
    lots: dict[int, Lot | None] = field(default_factory=dict)
    """The kit's lot in each run, by its step."""
    release: tuple[str, Stamp] | None = None
    """Who released the report, and when. It counts only until results change."""
    confirmed: list[tuple[RecordedFinding, Stamp]] = field(default_factory=list)
    sent: dict[int, Exported] = field(default_factory=dict)
    """Each paper that was put on record, by its step, with its fate as far as that is known."""
    restores: dict[int, Restored] = field(default_factory=dict)
    kept_states: dict[int, tuple[State, State]] = field(default_factory=dict)
    papers: set[Paper] = field(default_factory=set)
    """What is known to have left whole; a report counts only until results change."""
    last_change: int = -1
    """The last step that outdated the report."""
    is_set_aside: bool = False

    def stage(self, stage: Stage) -> StageLedger:
        return self.pools if stage is Stage.POOLS else self.retests

    @property
    def exports(self) -> list[tuple[int, Exported]]:
        """Each paper that has left or may have, oldest first, with the step that tells of it."""
        known = list(self.sent.items())
        for step, restore in self.restores.items():
            known += [(step, export) for export in restore.exports]
        known.sort(key=lambda each: each[0])
        return [(step, export) for step, export in known if export.fate is not Fate.STAYED]

    @property
    def missing_tubes(self) -> set[int]:
        return combining.missing_tubes(self.pools.bench, self.retests.bench)

    def is_settled(self, stage: Stage, subject: int) -> bool:
        """Whether a test has a valid result, which no one has asked to have repeated."""
        is_requested = stage is Stage.RETESTS and subject in self.requested
        return self.stage(stage).has_valid_result(subject) and not is_requested

    def standing_runs(self) -> dict[int, ResultsRecorded]:
        """The runs that some result still comes from, by their steps: pools, then retests."""
        return self.pools.standing_runs() | self.retests.standing_runs()

    def wells_taken(self, event: ResultsRecorded) -> frozenset[str]:
        """The part of its file that a run took, as the wells and the names of its tests."""
        if event.rows:
            return frozenset(row.name for row in event.rows.tests)
        plate_map = self.stage(event.run.stage).plate_map
        sites = [plate_map.sites[test] for test in event.attempts if test in plate_map.sites]
        wells = {well for site in sites for well in site.wells}
        if any(site.plate in plate_map.shared_plates for site in sites):
            return frozenset(wells)  # other work may well have a Pool 1 too
        cells = (each for read in event.run.reads for each in read.measurements)
        return frozenset(wells | {folded(e.name) for e in cells if e.name and e.well in wells})

    def as_they_count(self, stage: Stage, attempts: dict[int, Attempt]) -> dict[int, Attempt]:
        """New attempts, less what the bench's record shows to be no test of its sample."""
        if stage is Stage.POOLS:
            return attempts
        retests = self.retests
        in_well = retests.plate_map.subjects
        hosts = {in_well[place] for _, place in retests.bench.strays if place in in_well}
        # A test that is run again is pipetted afresh, so a stray tube spoils only the first.
        return self.retests_as_they_count(attempts, mixed=hosts - retests.results.keys())

    def retests_as_they_count(
        self, attempts: dict[int, Attempt], mixed: Container[int]
    ) -> dict[int, Attempt]:
        """`mixed` are the samples whose wells held a second tube."""
        plate_map, bench, missing = self.retests.plate_map, self.retests.bench, self.missing_tubes
        return {
            sample: combining.retest_as_it_counts(
                attempt, sample, plate_map, bench, sample in missing, sample in mixed
            )
            for sample, attempt in attempts.items()
        }

    def confirmation_of(self, finding: RecordedFinding) -> Stamp | None:
        """Who confirmed this finding, or one that covers it, and when."""
        return next((stamp for seen, stamp in self.confirmed if finding.is_covered_by(seen)), None)


def replay(plan: BatchPlan, history: Sequence[Entry]) -> Ledger:
    """What a history comes to under the plan that stands. Steps under an earlier one are void."""
    replans = (step for step, e in enumerate(history) if isinstance(e.event, events.Replanned))
    first = max(replans, default=0)
    ledger = Ledger(StageLedger(plan.plate_map), StageLedger(PlateMap({})))
    for step, entry in enumerate(history[first:], first):
        event = entry.event
        _apply(ledger, plan, step, entry)
        if not isinstance(event, Restored | events.StatesKept | events.RunTakenElsewhere):
            ledger.is_set_aside = isinstance(event, events.SetAside)
        if isinstance(event, _OUTDATES_THE_REPORT):
            ledger.papers.discard(Paper.REPORT)
            ledger.release, ledger.last_change = None, step
    return ledger


_OUTDATES_THE_REPORT = (
    ResultsRecorded
    | events.SampleWithdrawn
    | events.Pipetted
    | events.Mishap
    | events.RetestsRequested
    | events.ClosedInconclusive
    | events.TubesAdded
    | events.LotCorrected
    | Restored
)


def _apply(ledger: Ledger, plan: BatchPlan, step: int, entry: Entry) -> None:
    match entry.event:
        case ResultsRecorded() as event:
            _record(ledger, step, event)
        case events.RetestsPlaced(plate_map):
            ledger.retests.plate_map = ledger.retests.plate_map.joined(plate_map)
        case events.RunTakenElsewhere(run, code, name, is_taken=True):
            ledger.taken_elsewhere[run][code] = name
        case events.RunTakenElsewhere(run, code):
            ledger.taken_elsewhere[run].pop(code, None)
        case events.RetestsRequested(samples, _, positives):
            ledger.doubted_positives.update(positives)
            ledger.requested.update(samples)
            ledger.closed = {s: why for s, why in ledger.closed.items() if s not in samples}
        case events.ClosedInconclusive(sample, reason):
            ledger.closed[sample] = reason
        case events.LotCorrected(run, lot):
            ledger.lots[run] = lot
        case events.Released(reviewer):
            ledger.release = reviewer, entry.stamp
        case events.FindingsConfirmed(findings):
            ledger.confirmed += [(finding, entry.stamp) for finding in findings]
        case Exported() as export:
            ledger.sent[step] = export
            if export.fate is Fate.LEFT:
                ledger.papers.add(export.paper)
        case ExportEnded(fates):
            _end_export(ledger, fates)
        case Restored() as restore:
            ledger.restores[step] = restore
        case events.StatesKept(kept):
            ledger.kept_states = dict(kept)
        case events.SampleWithdrawn(sample, reason):
            ledger.withdrawn[sample] = reason
            shown = {*ledger.pools.results, *ledger.pools.bench.made.get(sample, ())}
            ledger.never_pooled |= {
                (sample, p) for p in plan.design.pools_of[sample] if p not in shown
            }
        case events.Pipetted() as transfers:
            ledger.stage(transfers.stage).note_step(transfers)
        case events.Mishap() as mishap:
            ledger.stage(mishap.stage).note_step(mishap)
            _revisit_retests(ledger, mishap)
        case events.TubesFound() as found:
            ledger.retests.note_step(found)
        case events.Undone(stage):
            ledger.stage(stage).undo_step()


def _record(ledger: Ledger, step: int, event: ResultsRecorded) -> None:
    stage = event.run.stage
    attempts = ledger.as_they_count(stage, event.attempts)
    ledger.stage(stage).record(step, event, attempts)
    ledger.lots[step] = event.run.lot
    if stage is Stage.RETESTS:
        ledger.requested -= {sample for sample, each in attempts.items() if each.is_valid}
        ledger.doubted_positives &= ledger.requested
        for sample in attempts:
            ledger.kept_states.pop(sample, None)
            ledger.closed.pop(sample, None)


def _end_export(ledger: Ledger, fates: dict[int, Fate]) -> None:
    first = min(fates)
    if first not in ledger.sent:  # another program planned the batch again meanwhile
        return
    for step, fate in fates.items():
        ledger.sent[step] = replace(ledger.sent[step], fate=fate)
    paper = ledger.sent[first].paper
    has_left_whole = all(fate is Fate.LEFT for fate in fates.values())
    is_outdated = paper is Paper.REPORT and ledger.last_change > first
    if has_left_whole and not is_outdated:
        ledger.papers.add(paper)


def _revisit_retests(ledger: Ledger, mishap: events.Mishap) -> None:
    """A mishap that is recorded after the retests still shows what their wells held."""
    retests, hosts = ledger.retests, []
    if mishap.stage is Stage.RETESTS and mishap.stray in retests.plate_map.subjects:
        hosts.append(retests.plate_map.subjects[mishap.stray])
    touched = {s: retests.results[s] for s in (mishap.sample, *hosts) if s in retests.results}
    retests.results |= ledger.retests_as_they_count(touched, mixed=hosts)
