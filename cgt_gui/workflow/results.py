"""Steps 3 and 4: the results of pools and of retests, from a file or by hand."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.lots import Lot
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.importing.hand_entry import HandEntry
from cgt_gui.lab.importing.name_resolver import OtherBatches
from cgt_gui.lab.importing.recording import Recording
from cgt_gui.lab.importing.settling import usual_rule
from cgt_gui.lab.measurements import Call, Kind, ResultsFile
from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.lab.preparing import FileImport, prepare_import
from cgt_gui.lab.records.events import LotCorrected
from cgt_gui.lab.records.runs import ResultsRecorded
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.state.shared_runs import is_same_use
from cgt_gui.lab.words.evidence import outcome
from cgt_gui.readers.results import UnknownLayout, read_results
from cgt_gui.readers.source import SourceFile
from cgt_gui.store.store import Store
from cgt_gui.wording import counted, listed
from cgt_gui.workflow.assays import saved_assay
from cgt_gui.workflow.other_batches import other_batches
from cgt_gui.workflow.proposal import NeedsReason, Proposal
from cgt_gui.workflow.stamp import stamp_now


def rule_for(store: Store, batch: Batch, stage: Stage) -> Rule:
    """The rule that an import follows unless a person chooses otherwise."""
    return usual_rule(batch, stage, saved_assay(store, batch))


def read_for_batch(source: SourceFile, plate: PlateFormat, usual: Rule) -> ResultsFile:
    """A file's reads, and what the assay's pointer points at if its read is not among them."""
    known_plate = plate if plate.has_wells else None
    try:
        file = read_results(source, known_plate)
    except UnknownLayout:
        if usual.pointer is None:
            raise
        return read_results(source, known_plate, usual.pointer)
    is_found = any(read.name in usual.target_names for read in file.reads)
    if usual.pointer is None or is_found or file.batch_name:
        return file
    with suppress(BadInput):
        pointed = read_results(source, known_plate, usual.pointer).reads
        # In a sheet of typed calls, the pointer finds no number, and the calls are the results.
        has_calls = any(read.kind is Kind.CALL for read in file.reads)
        has_numbers = any(isinstance(each.value, float) for each in pointed[0].measurements)
        if has_numbers or not has_calls:
            return replace(file, reads=(*pointed, *file.reads))
    return file


def propose_import(
    store: Store, batch: Batch, job: FileImport | HandEntry, assay: Assay | None = None
) -> Proposal:
    """What storing some results would do to a batch. An `assay` stands in for the saved one."""
    saved = assay or saved_assay(store, batch)
    if isinstance(job, HandEntry):
        recording = prepare_import(batch, job, saved, OtherBatches())
        return Proposal(batch, recording.event, _replacement(batch, recording))
    recording = prepare_import(batch, job, saved, other_batches(store, batch, job))
    if not recording.event.attempts:
        subject = job.destination.stage.subject
        raise NeedsReason(
            f"These {subject}s already have valid results, which the file does not change.",
            "Nothing needs importing. Check that it is the right file and the right plate.",
        )
    event = recording.event
    needs_reason_for = _replacement(batch, recording) or _use_at_other_stage(batch, event)
    return Proposal(batch, event, needs_reason_for, job.data, recording.plates)


def _replacement(batch: Batch, recording: Recording) -> str:
    if not recording.replaced:
        return ""
    stage = recording.event.run.stage
    names, results = batch.plan.subject_names(stage), batch.ledger.stage(stage).results
    positive_first = sorted(recording.replaced, key=lambda s: results[s].call is not Call.POSITIVE)
    were = listed((f"{names[s]} was {outcome(results[s])}" for s in positive_first), 3)
    return f"This replaces {counted(len(positive_first), 'valid result')} ({were})."


def _use_at_other_stage(batch: Batch, event: ResultsRecorded) -> str:
    """Why this run needs a reason: it already gave the other stage's results. Empty if not."""
    other = event.run.stage.other
    for earlier in batch.ledger.stage(other).standing_runs().values():
        if is_same_use(batch, event, batch, earlier):
            return f"This very run already gave the results of the {other}."
    return ""


def correct_lots(store: Store, batch: Batch, lots: Mapping[int, Lot | None]) -> Batch:
    """Store the kit's lot for each of these runs, by its step."""
    events = [
        LotCorrected(step, lot) for step, lot in lots.items() if lot != batch.ledger.lots[step]
    ]
    return store.append(batch, events, stamp_now()) if events else batch
