"""The one way by which results get into a batch, from a file or by hand."""

from dataclasses import dataclass, field, replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.lots import Lot
from cgt_gui.lab.checks.check import Blame, NewRun
from cgt_gui.lab.checks.findings import findings_of, run_findings
from cgt_gui.lab.importing.hand_entry import HandEntry, call_by_hand
from cgt_gui.lab.importing.name_resolver import OtherBatches
from cgt_gui.lab.importing.placing import Destination
from cgt_gui.lab.importing.recording import Recording, call_file, record
from cgt_gui.lab.importing.settling import RuleChoices, settle_rule, usual_rule
from cgt_gui.lab.measurements import ResultsFile
from cgt_gui.lab.records.runs import Run
from cgt_gui.lab.records.same_run import digest_of
from cgt_gui.lab.state.batch import Batch


@dataclass(frozen=True)
class FileImport:
    """A file, and all that a person chose about it."""

    file_name: str
    data: bytes
    file: ResultsFile
    destination: Destination
    choices: RuleChoices = field(default_factory=RuleChoices)
    only_fills_gaps: bool = False
    """Leave valid results alone: an instrument may list the wells that were not run again."""
    replaces: bool = False
    """Put the file's results in place of the earlier ones, even where they agree."""
    lot: Lot | None = None


def prepare_import(
    batch: Batch, job: FileImport | HandEntry, saved: Assay, others: OtherBatches
) -> Recording:
    """What some results come to: their rule, their calls, what they replace, and their findings.

    `saved` is the batch's assay as the lab has it now. Nothing is stored here.
    """
    if isinstance(job, HandEntry):
        # The checks of a run ask whether a file was understood, and here there is none.
        recording = record(batch, *call_by_hand(batch, job))
        if not recording.event.attempts:
            subject = job.stage.subject
            raise BadInput("No result would change.", f"Enter the {subject}s' results too.")
        return recording
    stage = job.destination.stage
    usual = usual_rule(batch, stage, saved)
    rule = settle_rule(batch, usual, job.file, job.choices)
    run = Run(stage, rule, job.file.reads, job.file_name, digest_of(job.data), job.lot)
    plates = call_file(batch, run, job.file, job.destination, others)
    recording = record(batch, run, plates, job.only_fills_gaps, job.replaces)

    misfiled = (each.seen.step for each in findings_of(batch) if each.check.blames is Blame.FILE)
    new = NewRun(batch, recording, usual, saved.rule(stage), others, frozenset(misfiled))
    return replace(recording, event=replace(recording.event, findings=run_findings(new)))
