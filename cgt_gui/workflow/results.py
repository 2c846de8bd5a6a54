"""Steps 3 and 4: the results of pools and of retests, from a file or by hand."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.lots import Lot
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.findings.of_import import are_apart, wells_taken, with_findings
from cgt_gui.lab.history.events import LotCorrected, ResultsRecorded, Run
from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.lab.results.hand_entry import Calls, record_by_hand
from cgt_gui.lab.results.measurements import Call, Kind, ResultsFile
from cgt_gui.lab.results.name_resolver import OtherBatches
from cgt_gui.lab.results.placing import Destination
from cgt_gui.lab.results.read_choice import resolve_rule
from cgt_gui.lab.results.recording import Recording, call_file, record
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.words.evidence import outcome
from cgt_gui.readers.results import UnknownLayout, read_results
from cgt_gui.readers.source import SourceFile
from cgt_gui.store.histories import digest_of
from cgt_gui.store.store import Store
from cgt_gui.wording import counted, listed
from cgt_gui.workflow.assays import assay_rule, saved_assay
from cgt_gui.workflow.proposal import NeedsReason, Proposal
from cgt_gui.workflow.stamp import stamp_now


@dataclass(frozen=True)
class Import:
    """A file, and all that the technician chose about it."""

    source: SourceFile
    file: ResultsFile
    rule: Rule
    destination: Destination
    only_fills_gaps: bool = False
    """Leave valid results alone: an instrument may list the wells that were not run again."""
    replaces: bool = False
    """Put the file's results in place of the earlier ones, even where they agree."""
    lot: Lot | None = None


def read_for_batch(source: SourceFile, plate: PlateFormat, usual: Rule) -> ResultsFile:
    """A file's reads, and what the assay's pointer points at if its read is not among them."""
    known_plate = plate if plate.has_wells else None
    try:
        file = read_results(source, known_plate)
    except UnknownLayout:
        if usual.pointer is None:
            raise
        return read_results(source, known_plate, usual.pointer)
    is_found = any(read.name in usual.target_names or read.kind is Kind.CALL for read in file.reads)
    if usual.pointer and not is_found:
        with suppress(BadInput):
            pointed = read_results(source, known_plate, usual.pointer)
            return replace(file, reads=(*pointed.reads, *file.reads))
    return file


def propose_import(store: Store, batch: Batch, job: Import) -> Proposal:
    stage = job.destination.stage
    rule = resolve_rule(job.rule, job.file, batch.plan.assay.diseases)
    run = Run(stage, rule, job.file.reads, job.source.name, digest_of(job.source.data), job.lot)
    others = _other_batches(store, batch, run)
    plates = call_file(batch, run, job.file, job.destination, others)
    recording = record(batch, run, plates, job.only_fills_gaps, job.replaces)
    if not recording.event.attempts:
        raise NeedsReason(
            f"These {stage.subject}s already have valid results, which the file does not change.",
            "Nothing needs importing. Check that it is the right file and the right plate.",
        )
    usual, saved = assay_rule(store, batch, stage), saved_assay(store, batch).rule(stage)
    event = with_findings(batch, recording, usual, others, saved)
    needs_reason_for = _replacement(batch, recording) or _use_at_other_stage(batch, event)
    return Proposal(batch, event, needs_reason_for, job.source.data, recording.plates)


def propose_by_hand(batch: Batch, stage: Stage, plate: int, calls: Calls) -> Proposal:
    recording = record_by_hand(batch, stage, plate, calls)
    return Proposal(batch, recording.event, _replacement(batch, recording))


def _other_batches(store: Store, batch: Batch, run: Run) -> OtherBatches:
    catalogue, name = store.catalogue, batch.plan.name
    names = {each.name for read in run.reads for each in read.measurements if each.name}
    users = (store.load(each.name) for each in catalogue.with_run(run) if each.name != name)
    return OtherBatches(
        [other for other in catalogue.names() if other != name],
        catalogue.batches_of_samples(names, besides=name),
        {user.plan.name: wells for user in users if (wells := _wells_from(user, run)) is not None},
    )


def _wells_from(batch: Batch, run: Run) -> frozenset[str] | None:
    """The wells that a batch took from a file; None if its results have all been replaced."""
    runs = [event for stage in Stage for event in _standing_runs(batch, stage, run)]
    return frozenset().union(*(wells_taken(batch, event) for event in runs)) if runs else None


def _standing_runs(batch: Batch, stage: Stage, run: Run) -> list[ResultsRecorded]:
    runs = batch.ledger.stage(stage).standing_runs().values()
    return [event for event in runs if event.run.is_same_as(run)]


def _replacement(batch: Batch, recording: Recording) -> str:
    if not recording.replaced:
        return ""
    stage = recording.event.run.stage
    names, results = batch.plan.subject_names(stage), batch.ledger.stage(stage).results
    positive_first = sorted(recording.replaced, key=lambda s: results[s].call is not Call.POSITIVE)
    were = listed((f"{names[s]} was {outcome(results[s])}" for s in positive_first), 3)
    return f"This replaces {counted(len(positive_first), 'valid result')} ({were})."


def _use_at_other_stage(batch: Batch, event: ResultsRecorded) -> str:
    """Two all-negative plates kept by hand may be alike to the byte. Pools and retests hardly."""
    other, wells = event.run.stage.other, wells_taken(batch, event)
    earlier = _standing_runs(batch, other, event.run)
    is_used = any(not are_apart(wells, wells_taken(batch, each)) for each in earlier)
    return f"This very run already gave the results of the {other}." if is_used else ""


def correct_lots(store: Store, batch: Batch, lots: Mapping[int, Lot | None]) -> Batch:
    """Store the kit's lot for each of these runs, by its step."""
    events = [
        LotCorrected(step, lot) for step, lot in lots.items() if lot != batch.ledger.lots[step]
    ]
    return store.append(batch, events, stamp_now()) if events else batch
