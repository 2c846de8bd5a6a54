"""Steps 3 and 4: the results of pools and of retests, from a file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.findings.of_batch import reused_file_warning
from cgt_gui.lab.history.events import Problem, ResultsRecorded, Stage
from cgt_gui.lab.names import folded
from cgt_gui.lab.results.calling import Result
from cgt_gui.lab.results.measurements import Call, Kind, ResultsFile
from cgt_gui.lab.results.name_resolver import another_batch
from cgt_gui.lab.results.outcome import Outcome, call_plate
from cgt_gui.lab.results.placing import Destination, Matcher
from cgt_gui.lab.results.verdicts import State
from cgt_gui.readers.source import SourceFile
from cgt_gui.store.store import Store, digest_of
from cgt_gui.wording import listed
from cgt_gui.workflow import doubts
from cgt_gui.workflow.assays import usual_rule
from cgt_gui.workflow.proposal import NeedsReason, Proposal
from cgt_gui.workflow.read_choice import chosen_reads, fitted
from cgt_gui.workflow.recording import overruled, recording, replacement, vetted

_NEVER_FOUND = Result(
    Call.INVALID, "its tube was missing at pooling; if it was found, enter its result by hand"
)


@dataclass(frozen=True)
class Import:
    """A file, and all that the technician chose about it."""

    source: SourceFile
    file: ResultsFile
    rule: Rule
    destination: Destination
    only_fills_gaps: bool = False
    """Leave valid results alone: an instrument may list the wells that were not run again."""


def call_import(store: Store, batch: Batch, job: Import) -> list[Outcome]:
    """Call every well of the file that belongs to the batch."""
    plan, stage = batch.plan, job.destination.stage
    if job.file.batch_name and folded(job.file.batch_name) != folded(plan.name):
        raise another_batch(job.file.batch_name, plan)
    if stage is Stage.POOLS and not plan.pools:
        raise BadInput(f"{plan.name} has no pools.", "Import its results as retest results.")
    rule = fitted(job.rule, job.file)
    others = [each.name for each in store.catalogue.batches() if each.name != plan.name]
    runs = Matcher(batch, job.destination, others).match(chosen_reads(job.file, rule))
    if not any(values for run in runs for values in run.subjects.values()):
        raise BadInput(
            f"The file has no result for any of this plate's {stage.subject}s.",
            "Check that it is the right file, the right read and the right plate.",
        )
    return [call_plate(stage, run, rule, plan.has_controls) for run in runs]


def propose_import(
    store: Store, batch: Batch, job: Import, outcomes: Sequence[Outcome], replacing: bool = False
) -> Proposal:
    """`replacing` puts the file's results in place of the earlier ones, even where they agree."""
    stage, rule = job.destination.stage, fitted(job.rule, job.file)
    stands = batch.ledger.stage(stage).has_valid_result
    called = {
        at: result
        for each in outcomes
        for at, result in _counting(batch, stage, each, rule).items()
        if not (job.only_fills_gaps and stands(at))
    }
    # A run of just the wells that failed before leaves the other results standing.
    absent = {at for each in outcomes for at, values in each.run.subjects.items() if not values}
    offered = {at: result for at, result in called.items() if at not in absent}
    changed = overruled(batch, stage, offered)
    is_replacement = bool(changed) or (replacing and any(map(stands, called)))
    results = called if is_replacement else {at: r for at, r in called.items() if not stands(at)}
    if results.keys() <= absent and not is_replacement:
        raise NeedsReason(
            f"These {stage.subject}s already have valid results, which the file does not change.",
            "Nothing needs importing. Check that it is the right file and the right plate.",
        )
    digest = digest_of(job.source.data)
    doubted = [
        *doubts.seen_in_other_batches(store, batch, digest),
        *doubts.laxer_than_usual(rule, usual_rule(store, batch)),
        *doubts.overlooks_the_run_before(batch, stage, results, outcomes),
        *(doubts.could_be_a_pool_rerun(batch, outcomes) if stage is Stage.RETESTS else ()),
    ]
    warnings = [
        *doubted,
        *(warning for read in chosen_reads(job.file, rule) for warning in read.warnings),
        *_unchosen_warning(job.file, rule),
    ]
    event = recording(stage, results, rule, outcomes, warnings)
    event = replace(event, file_name=job.source.name, file_digest=digest)
    doubted += reused_file_warning(batch, event)  # not stored: it ends once the slip is put right
    replaced = changed or [at for at in results if stands(at)]
    needs_reason_for = replacement(batch, stage, replaced) or _use_at_other_stage(batch, event)
    return Proposal(batch, event, needs_reason_for, job.source.data, tuple(doubted))


def _use_at_other_stage(batch: Batch, event: ResultsRecorded) -> str:
    """Two all-negative plates kept by hand may be alike to the byte. Pools and retests hardly."""
    other = Stage.POOLS if event.stage is Stage.RETESTS else Stage.RETESTS
    digests = {each.file_digest for each in batch.ledger.stage(other).standing_events()}
    is_used = event.file_digest in digests
    return f"This very file already gave the results of the {other}." if is_used else ""


def _counting(batch: Batch, stage: Stage, outcome: Outcome, rule: Rule) -> dict[int, Result]:
    """An empty retest well reads as negative, but is no test."""
    results = vetted(batch, stage, outcome.results)
    if stage is Stage.POOLS or not outcome.run.is_by_well:
        return results
    if rule.kind is not Kind.CALL and not rule.internal_control:
        negative = {at for at, result in results.items() if result.call is Call.NEGATIVE}
        results |= dict.fromkeys(negative & _tubes_never_found(batch), _NEVER_FOUND)
    return {
        at: result
        for at, result in results.items()
        if result.call in (Call.POSITIVE, Call.INCONCLUSIVE)
        or batch.verdicts[at].state not in (State.CLEARED, State.WITHDRAWN)
    }


def _tubes_never_found(batch: Batch) -> set[int]:
    """Missing at pooling, and not scanned for a retest since."""
    mishaps, picked = batch.ledger.pools.bench.mishaps, batch.ledger.retests.bench.made
    return {at for at, each in mishaps.items() if each.problem is Problem.MISSING} - picked.keys()


def _unchosen_warning(file: ResultsFile, rule: Rule) -> Iterator[str]:
    """A target that was left out by mistake would let its positives through."""
    chosen = chosen_reads(file, rule)
    wells = {reading.well or reading.name for read in chosen for reading in read.measurements}
    left_out = [
        read.name
        for read in file.reads
        if read.kind is Kind.CT
        and read not in chosen
        and any(
            isinstance(r.value, float) and (r.well or r.name) in wells for r in read.measurements
        )
    ]
    if left_out:
        yield f"The file also has Ct values for {listed(left_out)}, which were not used."
