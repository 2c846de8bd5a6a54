"""Teaching an assay the lab's own file, from one good run."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.lessons import Lessons
from cgt_gui.lab.assays.rule import AwaitedCutoff, MissingCutoff, Rule
from cgt_gui.lab.cells import Cell
from cgt_gui.lab.importing import read_choice
from cgt_gui.lab.importing.answering import Answered, apply_answers, seen_in
from cgt_gui.lab.importing.habits import as_taught, habits_in
from cgt_gui.lab.importing.plate_calling import NoControls
from cgt_gui.lab.importing.role_doubts import role_questions
from cgt_gui.lab.importing.roles import Role, roles_in, suggested_roles, with_roles
from cgt_gui.lab.importing.trial import Trial, try_rule
from cgt_gui.lab.importing.whole_file import POOL_NUMBERS, running_numbers
from cgt_gui.lab.measurements import Kind, Pointer, Read, ResultsFile
from cgt_gui.lab.names import folded
from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.lab.questions import About, Answer, Meaning, Question, Subject
from cgt_gui.lab.records.attempts import PlateCheck
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.stamp import Stamp
from cgt_gui.wording import in_full, listed

WRONG_CONTROLS = Subject(About.CONTROLS)


class OtherKit(BadInput):
    """An example that lacks a read which the assay needs."""


@dataclass(frozen=True)
class Teaching:
    """What a person has said about an example so far."""

    roles: Mapping[str, Role] = field(default_factory=dict)
    """By read. One that is left out keeps its role in the assay, or takes the suggested one."""
    answers: Mapping[str, str] = field(default_factory=dict)
    """A `Meaning` for each question's id."""
    pointer: Pointer | None = None
    kind: Kind | None = None
    """What the numbers are, where neither the file nor the assay says."""
    are_roles_confirmed: bool = False
    """Whether any doubt about the roles was already put to the person."""


@dataclass(frozen=True)
class ReadRole:
    """One read of an example, and its role."""

    read: Read
    role: Role
    suggested: Role


@dataclass(frozen=True)
class Example:
    """A good run as an assay understands it, with what was said about it."""

    reads: tuple[ReadRole, ...]
    questions: tuple[Question, ...]
    """Those that are still open."""
    answers: tuple[Answer, ...]
    """Those that it uses, whether they are new or the assay had them."""
    trial: Trial | None
    """Its plate as it would be called. None while the rule lacks its cutoff."""
    failed_check: PlateCheck | None
    """Its controls, if they look wrong."""
    taught: Assay | None
    """The assay once it has learnt all this. None while its controls or roles are in doubt."""

    @property
    def is_unchecked(self) -> bool:
        """Whether its numbers were called with no control to hold the cutoffs against."""
        called = self.trial.called if self.trial else None
        return (
            called is not None
            and called.caller.rule.kind is not Kind.CALL
            and not called.check.controls
        )

    @property
    def needs_pointing(self) -> bool:
        """Whether a table was said to hold results, which no read has until it is pointed at."""
        return any(
            answer.subject.about is About.TABLE and answer.meaning is Meaning.SPEAKS
            for answer in self.answers
        )


def study_example(
    assay: Assay, stage: Stage, file: ResultsFile, plate: PlateFormat, said: Teaching, stamp: Stamp
) -> Example:
    """What an assay makes of an example, and what it would learn. Nothing is stored here."""
    usual = assay.rule(stage)
    file = as_taught(file, usual, assay.lessons.get(usual.kind, Lessons()))
    likely = Kind.CALL if usual.is_blank and file.verdicts else usual.kind
    so_far = usual.for_kind(said.kind or likely)
    suggested = suggested_roles(file, so_far)
    roles = _roles(file, usual, said, suggested)
    chosen = [read_choice.find_read(file, name).name for name in said.roles]
    is_sure = said.are_roles_confirmed or said.pointer is not None
    doubts = [] if is_sure else role_questions(file, so_far, roles, chosen)
    rule = _rule_for(file, usual, roles, said)
    reads = tuple(
        ReadRole(read, roles[read.name], suggested[read.name])
        for read in (*file.reads, *file.verdicts)
    )
    file, rule = read_choice.with_verdicts(file, rule)

    before = assay.lessons.get(rule.kind)
    titled = (read.name for read in file.reads if read.is_titled and read.name in rule.read_names)
    seen = (*seen_in(file, rule), *habits_in(file, rule))
    lessons = (before or Lessons()).with_example(seen, titled)
    answered = apply_answers(file, rule, lessons, said.answers)
    inquiry, trial = answered.inquiry, _trial(assay, stage, answered, plate)

    # Only an example is asked this: at an import, such numbers are those of a later plate.
    if (numbered := running_numbers(file)) and inquiry.meaning_of(POOL_NUMBERS) is None:
        inquiry.ask(POOL_NUMBERS, numbered)
    failed = _failed_check(trial)
    is_accepted = inquiry.meaning_of(WRONG_CONTROLS) is not None or lessons == before
    if failed and not is_accepted:
        wrong = (each for each in failed.controls if not each.passed)
        inquiry.ask(WRONG_CONTROLS, [Cell(each.control.name) for each in wrong])
    doubts = [each for each in doubts if inquiry.meaning_of(each.subject) is None]
    for doubt in doubts:
        inquiry.ask(doubt.subject, doubt.cells)
    inquiry.check_given()

    stamped = tuple(replace(answer, stamp=answer.stamp or stamp) for answer in inquiry.answers)
    taught = _with_rule(assay, stage, rule).with_lessons(rule.kind, lessons.with_answers(stamped))
    # The example is not imported, so its comments need no answer.
    questions = tuple(q for q in inquiry.questions if q.subject.about is not About.COMMENT)
    can_learn = (not failed or is_accepted) and not doubts
    return Example(reads, questions, stamped, trial, failed, taught if can_learn else None)


def read_as(assay: Assay, stage: Stage, file: ResultsFile) -> Answered:
    """A file as an assay understands it, with no batch. If it has no targets, as suggested."""
    usual = assay.rule(stage)
    file = as_taught(file, usual, assay.lessons.get(usual.kind))
    said = Teaching(kind=file.reads[0].kind if usual.is_blank else None)
    roles = _roles(file, usual, said, suggested_roles(file, usual))
    if usual.targets:
        known = set(map(folded, roles_in(usual)))
        roles = {name: role for name, role in roles.items() if folded(name) in known}
    file, rule = read_choice.with_verdicts(file, _rule_for(file, usual, roles, said))
    return apply_answers(file, rule, assay.lessons.get(rule.kind), {})


def with_answers(assay: Assay, kind: Kind, answers: Iterable[Answer], stamp: Stamp) -> Assay:
    """A taught assay with some answers that were given at an import, for good."""
    if kind not in assay.lessons:
        raise BadInput(
            f"The assay {assay.name} has not been shown a run yet, so it cannot keep answers.",
            "Set it up with this file as its example.",
        )
    stamped = [replace(answer, stamp=answer.stamp or stamp) for answer in answers]
    return assay.with_lessons(kind, assay.lessons[kind].with_answers(stamped))


def without_answer(assay: Assay, question_id: str, kind: Kind | None = None) -> Assay:
    """The assay with an answer taken back: for one method, or else for each that has it."""
    methods = {each: lessons for each, lessons in assay.lessons.items() if kind in (None, each)}
    known = dict.fromkeys(answer.id for lessons in methods.values() for answer in lessons.answers)
    if question_id not in known:
        raise BadInput(
            f"The assay {assay.name} has no answer to {question_id}.",
            f"Choose from {in_full(known)}." if known else "It has no answers to take back.",
        )
    for each, lessons in methods.items():
        assay = assay.with_lessons(each, lessons.without_answer(question_id))
    return assay


def afresh(assay: Assay, stage: Stage) -> Assay:
    """The assay without the reads and lessons of this stage's method. Its cutoffs stay."""
    kind = assay.rule(stage).kind

    def bare(rule: Rule) -> Rule:
        if rule.kind is not kind:
            return rule
        return replace(with_roles(rule, {}), needed={}, ignore=(), pointer=None)

    pools = assay.pool_test and bare(assay.pool_test)
    lessons = {each: its for each, its in assay.lessons.items() if each is not kind}
    return replace(assay, test=bare(assay.test), pool_test=pools, lessons=lessons)


def _roles(
    file: ResultsFile, usual: Rule, said: Teaching, suggested: Mapping[str, Role]
) -> dict[str, Role]:
    """Each read's role: as a person says, else as the assay has it, else as it is suggested."""
    given = {read_choice.find_read(file, name).name: role for name, role in said.roles.items()}
    known = {folded(name): role for name, role in roles_in(usual).items()}
    is_pointed_anew = said.pointer is not None and said.pointer != usual.pointer
    if is_pointed_anew:
        pointed = file.reads[0].name
        return dict.fromkeys(suggested, Role.NOT_USED) | {pointed: Role.TARGET} | given
    present = set(map(folded, suggested))
    if lacking := [name for name in usual.read_names if folded(name) not in present]:
        raise OtherKit(
            f"The file lacks {listed(lacking)}, which the assay needs.",
            f"It has {listed(suggested, 12)}. Choose a run of this kit, or correct the name in "
            "the assay or the instrument.",
        )
    roles = {name: known[folded(name)] for name in suggested if folded(name) in known} | given
    taken = set(roles.values())
    kinds = {read.name: read.kind for read in (*file.reads, *file.verdicts)}
    chosen_kinds = {kinds[name] for name, role in given.items() if role is Role.TARGET}
    for name, role in suggested.items():
        is_filled = role in taken and (role is not Role.TARGET or bool(usual.targets))
        is_filled = is_filled or not chosen_kinds <= {kinds[name]}
        roles.setdefault(name, Role.NOT_USED if is_filled else role)
    return roles


def _rule_for(file: ResultsFile, usual: Rule, roles: Mapping[str, Role], said: Teaching) -> Rule:
    """The assay's rule with these roles. A blank rule also takes the example's kind of value."""
    targets = [read_choice.find_read(file, n) for n, role in roles.items() if role is Role.TARGET]
    kind = read_choice.kind_of(targets, said.kind or (None if usual.is_blank else usual.kind))
    if kind is not usual.kind and not usual.is_blank:
        raise BadInput(
            f"The file's values are of the kind “{kind}”, but the assay's are “{usual.kind}”.",
            "Choose a run of this kit, or the stage that uses this method.",
        )
    # The assay's own order of targets is that of its wells and of its reports.
    order = {folded(name): at for at, name in enumerate(usual.target_names)}
    ordered = dict(sorted(roles.items(), key=lambda each: order.get(folded(each[0]), len(order))))
    rule = with_roles(usual.for_kind(kind), ordered)
    if kind is Kind.SIGNAL and usual.is_blank:
        rule = replace(rule, awaited=AwaitedCutoff())
    rule = replace(rule, pointer=said.pointer or rule.pointer)
    rule.check_can_work()
    return rule


def _with_rule(assay: Assay, stage: Stage, rule: Rule) -> Assay:
    """The assay with this stage's rule. The other stage takes its roles, if of the same method."""
    before, other = assay.rule(stage), assay.rule(stage.other)
    if assay.pool_test is None:
        return replace(
            assay, test=replace(rule, allows_for_dilution=assay.test.allows_for_dilution)
        )
    is_same_method = other.kind is rule.kind or (other.is_blank and before.is_blank)
    has_own_targets = other.targets and other.target_names != before.target_names
    if is_same_method and not has_own_targets:
        awaited = other.awaited if other.kind is rule.kind else rule.awaited
        other = with_roles(other.for_kind(rule.kind), roles_in(rule))
        other = replace(other, pointer=rule.pointer, awaited=awaited)
    rules = {stage: rule, stage.other: other}
    return replace(assay, test=rules[Stage.RETESTS], pool_test=rules[Stage.POOLS])


def _trial(assay: Assay, stage: Stage, answered: Answered, plate: PlateFormat) -> Trial | None:
    pool_size = (assay.max_pool or 1) if stage is Stage.POOLS else 1
    with suppress(MissingCutoff, NoControls):
        return try_rule(answered.rule, assay.diseases, answered.file, plate, pool_size)
    return None


def _failed_check(trial: Trial | None) -> PlateCheck | None:
    """The plate's check if it failed, unless that may only be for want of an answer."""
    if trial is None or trial.called.check.passed:
        return None
    is_open = any(control.wells.open_questions for control in trial.called.placed.controls)
    return None if is_open else trial.called.check
