"""An import as the window shows it first, and what an assay learns from its first run."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from enum import Enum, auto

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.lessons import Lessons
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.checks.check import Finding
from cgt_gui.lab.checks.concerns import Concern
from cgt_gui.lab.checks.kit import other_method
from cgt_gui.lab.checks.severity import Severity
from cgt_gui.lab.checks.void_tests import open_question
from cgt_gui.lab.importing.answering import seen_in
from cgt_gui.lab.importing.choosing import (
    has_same_reads,
    only_with_roles,
    pointed_roles,
    starting_roles,
)
from cgt_gui.lab.importing.habits import as_taught
from cgt_gui.lab.importing.read_choice import with_verdicts
from cgt_gui.lab.importing.role_doubts import role_questions
from cgt_gui.lab.importing.roles import Role, roles_in
from cgt_gui.lab.importing.settling import RuleChoices, lessons_for, usual_rule
from cgt_gui.lab.measurements import Call, Kind, Pointer, ResultsFile
from cgt_gui.lab.preparing import FileImport, NeedsAnswer
from cgt_gui.lab.questions import Meaning
from cgt_gui.lab.records.runs import ResultsRecorded, Run
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.teaching import WRONG_CONTROLS, Teaching
from cgt_gui.readers.source import SourceFile
from cgt_gui.store.store import Store
from cgt_gui.workflow.assays import saved_assay
from cgt_gui.workflow.proposal import Proposal, Response, accept
from cgt_gui.workflow.results import propose_import, read_for_batch
from cgt_gui.workflow.teaching import (
    keep_answers,
    look_at_example,
    open_questions,
    read_example,
    stored_source,
)


@dataclass(frozen=True)
class Opening:
    """A file and its assay's rule, before a person has chosen anything."""

    file: ResultsFile
    usual: Rule
    roles: dict[str, Role]
    lacks_targets: bool
    """Whether the assay has yet to be told which reads count, so that a person should look."""
    may_be_for_pools_only: bool
    """Whether cutoffs that are typed now become the kit's, unless they are said to be for pools."""


class Effect(Enum):
    """What accepting an import does to its assay."""

    NONE = auto()
    TEACHES = auto()
    IN_DOUBT = auto()
    """It would teach the assay, if its controls or its rule did not look wrong."""
    THIS_RUN_ONLY = auto()
    """It departs from the assay, which stays as it is."""


@dataclass(frozen=True)
class Preview:
    """An import that a person may accept."""

    proposal: Proposal
    effect: Effect
    can_keep_answers: bool
    saved: Assay
    """The assay as it was saved when this was worked out."""
    taught: Assay | None
    """The assay once it has learnt from this run."""

    @property
    def findings(self) -> list[Finding]:
        """The proposal's findings, less those that only follow from an open question."""
        proposal = self.proposal
        if not open_questions(proposal):
            return proposal.findings
        if _controls_await_answers(proposal):
            return proposal.to_confirm
        graver = (each for each in proposal.findings if each.severity is not Severity.NOTE)
        return [each for each in graver if each.check is not open_question]


def open_import(
    store: Store, batch: Batch, stage: Stage, source: SourceFile, pointer: Pointer | None = None
) -> Opening:
    """A file, read for an import. What a `pointer` points at takes the targets' place."""
    saved, plate = saved_assay(store, batch), batch.plan.plate
    usual, sibling = (usual_rule(batch, each, saved) for each in (stage, stage.other))
    if pointer:
        file = read_example(saved, stage, source, Teaching(pointer=pointer), plate)
        usual = replace(usual, pointer=pointer)
        roles = pointed_roles(file, usual)
    else:
        file = read_for_batch(source, plate, usual)
        file = as_taught(file, usual, lessons_for(batch, usual.kind, saved))
        roles = starting_roles(file, usual, batch.plan.assay.named_diseases, sibling)
    is_kit_s = (
        stage is Stage.POOLS and saved.pool_test is None and _awaits_rule(batch, stage, saved)
    )
    return Opening(file, usual, roles, not usual.targets, is_kit_s)


def open_again(store: Store, batch: Batch, run: Run) -> tuple[SourceFile, Opening]:
    """A stored run's file, and the rule that it was called by, so that it can be answered for."""
    source = stored_source(store, run)
    file = read_for_batch(source, batch.plan.plate, run.rule)
    file = as_taught(file, run.rule, lessons_for(batch, run.rule.kind, saved_assay(store, batch)))
    return source, Opening(file, run.rule, starting_roles(file, run.rule), False, False)


def preview_import(
    store: Store, batch: Batch, job: FileImport, rule: Rule, is_for_pools_only: bool = False
) -> Preview:
    """What a file would do to its batch by this rule, and what the assay would learn from it."""
    stage, saved = job.destination.stage, saved_assay(store, batch)
    usual = usual_rule(batch, stage, saved)
    can_teach = _can_teach(batch, job, rule, saved)
    is_first = can_teach and _awaits_rule(batch, stage, saved)
    may_correct = can_teach and rule != usual and _has_taught_rule(batch, stage, saved)
    is_kit_s = (is_first or may_correct) and saved.pool_test is None and not is_for_pools_only
    if is_kit_s:
        rule = replace(rule, allows_for_dilution=stage is Stage.POOLS)
    own = saved.rule(stage)
    has_own_reads = has_same_reads(rule, own) or not own.targets
    is_pointed_anew = can_teach and rule.pointer != own.pointer and len(own.targets) == 1
    is_example = is_pointed_anew or (can_teach and has_own_reads and rule.kind not in saved.lessons)
    if (is_first or is_example) and rule.pointer is None:
        job = _with_roles_answered(job, rule, saved)

    # The run is questioned as a taught assay's would be. Its habits are not yet taken on trust,
    # since it may be the wrong file.
    file, whole_rule = with_verdicts(job.file, rule)
    file = only_with_roles(file, whole_rule)
    asking = saved
    if is_example:
        lessons = saved.lessons.get(rule.kind, Lessons())
        asking = saved.with_lessons(rule.kind, lessons.with_example(seen_in(file, whole_rule), ()))
    choices = RuleChoices() if rule == usual else RuleChoices.of(rule)
    proposal = propose_import(store, batch, replace(job, choices=choices), asking).work_out()

    gives_rule = is_first or (may_correct and bool(proposal.needs_reason_for))
    is_taught = rule.kind in saved.lessons and not batch.plan.is_practice
    if not gives_rule and not is_example:
        is_usual = has_same_reads(rule, usual) and rule.all_cutoffs == usual.all_cutoffs
        effect = Effect.NONE if is_usual or rule.kind is Kind.CALL else Effect.THIS_RUN_ONLY
        return Preview(proposal, effect, is_taught, saved, None)
    if _is_in_doubt(proposal, is_pointed_anew):
        may_yet_teach = _controls_await_answers(proposal)
        effect = Effect.NONE if may_yet_teach else Effect.IN_DOUBT
        return Preview(proposal, effect, is_taught or may_yet_teach, saved, None)
    taught = saved
    if gives_rule and is_kit_s:
        taught = replace(saved, test=replace(whole_rule, allows_for_dilution=False))
    elif gives_rule:
        taught = saved.with_rule(stage, whole_rule)
    if is_example:
        taught = _shown_example(taught, batch, stage, file, whole_rule)
    return Preview(proposal, Effect.TEACHES, True, saved, taught)


def accept_import(
    store: Store,
    preview: Preview,
    reason: str,
    response: Response | None,
    for_good: Collection[str],
) -> Batch:
    """Store an import, and with it what the assay learns. `for_good` has the answers to keep."""
    proposal = preview.proposal
    concerns = {each.check.concern for each in proposal.to_confirm}
    is_trusted = (
        not concerns & {Concern.WRONG_FILE, Concern.WRONG_RULE} or response is Response.CONFIRM
    )
    with store.step():
        # Someone may have edited the assay since the preview, and that must not be undone.
        is_unchanged = saved_assay(store, proposal.batch) == preview.saved
        if preview.taught and is_trusted and is_unchanged:
            store.save_assay(preview.taught)
        kind = proposal.plates[0].caller.rule.kind
        if preview.can_keep_answers and kind in saved_assay(store, proposal.batch).lessons:
            keep_answers(store, proposal, set(for_good))
        return accept(store, proposal, reason, response)


def _with_roles_answered(job: FileImport, rule: Rule, saved: Assay) -> FileImport:
    """The job without its answers about roles. One that the values speak against needs one."""
    stage = job.destination.stage
    own = saved.rule(stage) if saved.rule(stage).targets else saved.rule(stage.other)
    roles = roles_in(rule)
    doubts = role_questions(job.file, own.for_kind(rule.kind), roles, chosen=roles)
    if unanswered := [each for each in doubts if each.id not in job.answers]:
        raise NeedsAnswer(
            "The assay would learn a role that this run speaks against.",
            "Change the role, or answer the question.",
            unanswered,
        )
    ids = {each.id for each in doubts}
    return replace(job, answers={key: a for key, a in job.answers.items() if key not in ids})


def _can_teach(batch: Batch, job: FileImport, rule: Rule, saved: Assay) -> bool:
    """Whether a file is the instrument's own, for the assay as it is saved now."""
    stage = job.destination.stage
    own, usual = saved.rule(stage), usual_rule(batch, stage, saved)
    if batch.plan.is_practice or not has_same_reads(own, usual) or own.controls != usual.controls:
        return False
    if rule.kind is not Kind.CALL:
        return own.is_blank or rule.kind is own.kind
    # Any lab may type its calls into a sheet, which says nothing about its instrument.
    is_verdict = any(read.name in rule.target_names for read in job.file.verdicts)
    is_instrument_s = own.is_blank and (is_verdict or rule.pointer is not None)
    return job.file.batch_name is None and (own.kind is Kind.CALL or is_instrument_s)


def _awaits_rule(batch: Batch, stage: Stage, saved: Assay) -> bool:
    """Whether the saved assay has yet to be given this stage's reads and cutoffs."""
    own = saved.rule(stage)
    return not batch.plan.is_practice and not own.targets and not own.awaited


def _has_taught_rule(batch: Batch, stage: Stage, saved: Assay) -> bool:
    """Whether the assay has its rule from this batch, so that correcting the run corrects it."""
    own = saved.rule(stage)
    rules = (event.run.rule for event in batch.ledger.stage(stage).runs.values())
    is_from_here = any(has_same_reads(r, own) and r.all_cutoffs == own.all_cutoffs for r in rules)
    return batch.plan.assay.rule(stage).is_blank and is_from_here


def _is_in_doubt(proposal: Proposal, is_pointed_anew: bool) -> bool:
    """Whether a run is no good example: a control failed, or its rule or its file looks wrong."""
    assert isinstance(proposal.event, ResultsRecorded)
    if not all(check.passed for check in proposal.event.checks):
        return True
    # What is pointed at is meant to differ from the assay's read.
    findings = [] if is_pointed_anew else proposal.findings
    return any(f.check.concern is Concern.WRONG_RULE or f.check is other_method for f in findings)


def _controls_await_answers(proposal: Proposal) -> bool:
    """Whether controls have failed, and each of them only for want of an answer."""
    awaiting = []
    for plate in proposal.plates:
        for gathered, check in zip(plate.placed.controls, plate.check.controls, strict=True):
            if not check.passed:
                has_no_result = check.attempt.call is Call.INVALID
                awaiting.append(has_no_result and bool(gathered.wells.open_questions))
    return bool(awaiting) and all(awaiting)


def _shown_example(
    assay: Assay, batch: Batch, stage: Stage, file: ResultsFile, rule: Rule
) -> Assay:
    """The assay once it knows this run's roles, columns and words."""
    names = {read.name for read in file.reads}
    roles = {name: role for name, role in roles_in(rule).items() if name in names}
    # The controls have passed in the wells that the batch gave them.
    said = Teaching(roles, {WRONG_CONTROLS.id: Meaning.HARMLESS}, rule.pointer, rule.kind, True)
    taught = look_at_example(assay, stage, file, said, batch.plan.plate).taught
    assert taught
    if assay.test.is_blank and assay.pool_test:
        return replace(taught, test=assay.test)  # The first retests must still ask for the cutoff.
    return taught
