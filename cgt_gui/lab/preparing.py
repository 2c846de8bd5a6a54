"""The one way by which results get into a batch, from a file or by hand."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.lots import Lot
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.checks.check import NewRun
from cgt_gui.lab.checks.findings import findings_of, run_findings
from cgt_gui.lab.importing.answering import Answered, apply_answers
from cgt_gui.lab.importing.habits import as_taught, without_habits
from cgt_gui.lab.importing.hand_entry import HandEntry, call_by_hand
from cgt_gui.lab.importing.name_resolver import OtherBatches
from cgt_gui.lab.importing.placing import Destination
from cgt_gui.lab.importing.plate_calling import CalledPlate
from cgt_gui.lab.importing.read_choice import under_former_names, with_verdicts
from cgt_gui.lab.importing.recording import Recording, call_file, record
from cgt_gui.lab.importing.settling import RuleChoices, lessons_for, settle_rule, usual_rule
from cgt_gui.lab.importing.whole_file import PLATE_NUMBER, stated_plates
from cgt_gui.lab.measurements import ResultsFile
from cgt_gui.lab.questions import Question
from cgt_gui.lab.records.runs import Run
from cgt_gui.lab.records.same_run import digest_of
from cgt_gui.lab.state.batch import Batch
from cgt_gui.wording import counted, listed


class NeedsAnswer(BadInput):
    """A file that cannot be placed until its questions are answered."""

    def __init__(self, headline: str, remedy: str, questions: Sequence[Question]) -> None:
        super().__init__(headline, remedy)
        self.questions = tuple(questions)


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
    answers: Mapping[str, str] = field(default_factory=dict)
    """A `Meaning` for each question's id, for this run only."""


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
    run, plates = _call(batch, job, usual, saved, others)
    recording = record(batch, run, plates, job.only_fills_gaps, job.replaces)

    new = NewRun(batch, recording, usual, saved.rule(stage), others, findings_of(batch))
    return replace(recording, event=replace(recording.event, findings=run_findings(new)))


def _call(
    batch: Batch, job: FileImport, usual: Rule, saved: Assay, others: OtherBatches
) -> tuple[Run, list[CalledPlate]]:
    """A file's run and its plates, by the settled rule and with the answers applied."""
    file, destination = under_former_names(job.file, job.choices.read_names), job.destination
    if not job.choices.targets:
        file = as_taught(file, usual, lessons_for(batch, usual.kind, saved))
    file, rule = with_verdicts(file, settle_rule(batch, usual, file, job.choices))
    lessons = lessons_for(batch, rule.kind, saved)
    answered = apply_answers(file, rule, lessons, job.answers)
    answered.inquiry.check_given()
    stated = stated_plates(file, rule)
    _check_plate_numbers(batch, stated, answered, destination, is_taught=lessons is not None)
    file, inquiry = answered.file, answered.inquiry

    run = Run(
        destination.stage,
        answered.rule,
        file.reads,
        job.file_name,
        digest_of(job.data),
        job.lot,
        inquiry.answers,
    )
    plates = call_file(batch, run, file, destination, others)
    if lessons:
        plates = [without_habits(plate, lessons, batch.plan.sample_ids) for plate in plates]
    touching = {key for plate in plates for key in plate.tests_by_question()}
    return replace(run, questions=tuple(q for q in inquiry.questions if q.id in touching)), plates


def _check_plate_numbers(
    batch: Batch, stated: list[int], answered: Answered, to: Destination, is_taught: bool
) -> None:
    """Ask about plate numbers that cannot be those on our sheets, in place of refusing them."""
    ours = batch.ledger.stage(to.stage).plate_map.plates
    if not ours or not batch.plan.plate.has_wells or to.ignore_wells:
        return
    questions = answered.inquiry.questions
    fits = set(stated) <= set(ours) and to.plate in (None, *stated)
    if is_taught and not fits and any(q.subject == PLATE_NUMBER for q in questions):
        raise NeedsAnswer(
            f"The file says that it is plate {listed(stated)}, which does not fit this batch.",
            "Check that it is the right file. If the lab numbers its own plates, answer that.",
            questions,
        )
    placed = stated_plates(answered.file, answered.rule)
    is_counted_anew = bool(placed) and placed != stated
    if is_counted_anew and len(placed) != len(ours):
        raise BadInput(
            f"The file has {counted(len(placed), 'plate')} under the lab's own numbers, but this "
            f"batch has {len(ours)}, so it is unclear which is which.",
            "Export each plate to a file of its own, and choose its plate at the import.",
        )
