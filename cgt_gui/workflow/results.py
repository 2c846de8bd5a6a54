"""Steps 3 and 4: the results of pools and of retests, from a file."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.calling import Result
from cgt_gui.lab.directory import another_batch
from cgt_gui.lab.history import ResultsRecorded, Stage
from cgt_gui.lab.matching import Destination, Matcher
from cgt_gui.lab.names import folded
from cgt_gui.lab.outcome import Outcome, call_plate
from cgt_gui.lab.reads import Call, Kind, ResultsFile
from cgt_gui.lab.rule import Rule
from cgt_gui.lab.verdicts import State
from cgt_gui.readers.source import SourceFile
from cgt_gui.store.store import Store, digest_of
from cgt_gui.wording import listed
from cgt_gui.workflow.proposal import NeedsReason, Proposal
from cgt_gui.workflow.read_choice import chosen_reads, fitted
from cgt_gui.workflow.recording import overruled, recording, replacement, vetted


@dataclass(frozen=True)
class Import:
    """A file, and all that the technician chose about it."""

    source: SourceFile
    file: ResultsFile
    rule: Rule
    destination: Destination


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
    called = {
        at: result for each in outcomes for at, result in _counting(batch, stage, each).items()
    }
    # A run of just the wells that failed before leaves the other results standing.
    absent = {at for each in outcomes for at, values in each.run.subjects.items() if not values}
    offered = {at: result for at, result in called.items() if at not in absent}
    changed = overruled(batch, stage, offered)
    stands = batch.ledger.stage(stage).has_valid_result
    is_replacement = bool(changed) or (replacing and any(map(stands, called)))
    results = called if is_replacement else {at: r for at, r in called.items() if not stands(at)}
    if results.keys() <= absent and not is_replacement:
        raise NeedsReason(
            f"These {stage.subject}s already have valid results, which the file does not change.",
            "Nothing needs importing. Check that it is the right file and the right plate.",
        )
    warnings = [
        *(warning for read in chosen_reads(job.file, rule) for warning in read.warnings),
        *_unchosen_warning(job.file, rule),
        *_seen_before_warning(store, batch, job, rule, called),
    ]
    event = replace(
        recording(batch, stage, results, rule, outcomes, warnings),
        file_name=job.source.name,
        file_digest=digest_of(job.source.data),
    )
    replaced = changed or [at for at in results if stands(at)]
    return Proposal(batch, event, replacement(batch, stage, replaced), job.source.data)


def _counting(batch: Batch, stage: Stage, outcome: Outcome) -> dict[int, Result]:
    """A sample that has left the retest list may have an empty well, which is no negative test."""
    results = vetted(batch, stage, outcome.results)
    if stage is Stage.POOLS or not outcome.run.is_by_well:
        return results
    return {
        at: result
        for at, result in results.items()
        if result.call in (Call.POSITIVE, Call.INCONCLUSIVE)
        or batch.verdicts[at].state not in (State.CLEARED, State.WITHDRAWN)
    }


def _unchosen_warning(file: ResultsFile, rule: Rule) -> Iterator[str]:
    """A target that was left out by mistake would let its positives through."""
    chosen = chosen_reads(file, rule)
    wells = {reading.well or reading.name for read in chosen for reading in read.readings}
    left_out = [
        read.name
        for read in file.reads
        if read.kind is Kind.CT
        and read not in chosen
        and any(isinstance(r.value, float) and (r.well or r.name) in wells for r in read.readings)
    ]
    if left_out:
        yield f"The file also has Ct values for {listed(left_out)}, which were not used."


def _seen_before_warning(
    store: Store, batch: Batch, job: Import, rule: Rule, called: Mapping[int, Result]
) -> Iterator[str]:
    digest = digest_of(job.source.data)
    places = [
        each.name for each in store.catalogue.with_file(digest) if each.name != batch.plan.name
    ]
    for entry in batch.history:
        event = entry.event
        if (
            isinstance(event, ResultsRecorded)
            and (event.file_digest, event.rule.targets) == (digest, rule.targets)
            and (
                event.stage is not job.destination.stage or called.keys().isdisjoint(event.results)
            )
        ):
            places.append("another plate of this batch")
    if places:
        yield (
            f"This very file was already imported into {listed(dict.fromkeys(places))}. "
            "Check that it is the right file."
        )
