"""Showing an assay an example, and keeping or taking back its answers."""

from contextlib import suppress
from dataclasses import replace

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.measurements import ResultsFile
from cgt_gui.lab.plates.formats import PLATE_96, PLATE_384, PlateFormat
from cgt_gui.lab.questions import Question
from cgt_gui.lab.records.runs import ResultsRecorded, Run
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.teaching import (
    Example,
    Teaching,
    afresh,
    study_example,
    with_answers,
    without_answer,
)
from cgt_gui.readers.results import UnknownLayout, read_results
from cgt_gui.readers.source import SourceFile
from cgt_gui.store.store import Store
from cgt_gui.workflow.assays import find_assay, save_assay
from cgt_gui.workflow.proposal import Proposal
from cgt_gui.workflow.results import read_for_batch
from cgt_gui.workflow.stamp import stamp_now


def read_example(
    assay: Assay, stage: Stage, source: SourceFile, said: Teaching, plate: PlateFormat = PLATE_96
) -> ResultsFile:
    """An example's reads. It needs reading again only when the pointer changes."""
    if said.pointer is None:
        return read_for_batch(source, plate, assay.rule(stage))
    known_plate = plate if plate.has_wells else None
    pointed = read_results(source, known_plate, said.pointer)
    with suppress(UnknownLayout):
        others = read_results(source, known_plate).reads
        return replace(pointed, reads=(*pointed.reads, *others))
    return pointed


def look_at_example(
    assay: Assay, stage: Stage, file: ResultsFile, said: Teaching, plate: PlateFormat = PLATE_96
) -> Example:
    """What an assay would learn from an example. The assay need not be saved, and nothing is."""
    wells = {each.well for read in file.reads for each in read.measurements if each.well}
    if plate is PLATE_96 and not wells <= PLATE_96.positions.keys():
        plate = PLATE_384
    return study_example(assay, stage, file, plate, said, stamp_now())


def teach(
    store: Store,
    name: str,
    stage: Stage,
    source: SourceFile,
    said: Teaching,
    plate: PlateFormat,
    starts_afresh: bool = False,
) -> Example:
    """Show a saved assay an example, and save what it learns."""
    with store.step():
        assay = find_assay(store, name)
        if starts_afresh:
            assay = afresh(assay, stage)
        file = read_example(assay, stage, source, said, plate)
        example = look_at_example(assay, stage, file, said, plate)
        if example.taught:
            save_assay(store, example.taught, example.taught.name)
    return example


def take_back(store: Store, name: str, question_id: str) -> Assay:
    """Make a saved assay forget an answer. The runs that used it keep their calls."""
    with store.step():
        assay = without_answer(find_assay(store, name), question_id)
        store.save_assay(assay)
    return assay


def open_questions(proposal: Proposal) -> tuple[Question, ...]:
    """The questions that keep some of an import's tests from clearing anyone."""
    return proposal.event.run.questions if isinstance(proposal.event, ResultsRecorded) else ()


def keep_answers(store: Store, proposal: Proposal, question_ids: set[str]) -> None:
    """Teach the batch's assay these of the answers that an import was given."""
    assert isinstance(proposal.event, ResultsRecorded)
    run = proposal.event.run
    if answers := [answer for answer in run.answers if answer.id in question_ids]:
        with store.step():
            assay = find_assay(store, proposal.batch.plan.assay.name)
            store.save_assay(with_answers(assay, run.rule.kind, answers, stamp_now()))


def stored_source(store: Store, run: Run) -> SourceFile:
    """A run's file, to be imported again once its questions are answered."""
    return SourceFile(run.file_name, store.imported_file(run.file_digest))
