"""`cgt assay teach`."""

from argparse import Namespace

from cgt_gui.cli.batch_steps import store_of
from cgt_gui.cli.command import Answer, WrongUsage
from cgt_gui.cli.questions import answer_data, answers_in, pairs_in, question_data, question_lines
from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.slips import likely_slips
from cgt_gui.lab.importing.read_choice import UnclearKind
from cgt_gui.lab.importing.roles import Role
from cgt_gui.lab.measurements import Kind
from cgt_gui.lab.plates.formats import PLATE_FORMATS
from cgt_gui.lab.questions import About
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.teaching import Example, OtherKit, Teaching
from cgt_gui.lab.words.evidence import plate_failures
from cgt_gui.lab.words.questions import UNCHECKED, answer_text
from cgt_gui.readers.source import open_file
from cgt_gui.wording import in_full, listed
from cgt_gui.workflow import teaching
from cgt_gui.workflow.assays import batches_left_behind, find_assay

_OF_AN_EXAMPLE = ("answer", "role", "stage", "plate", "values", "afresh")


def teach(arguments: Namespace) -> Answer:
    """Teach an assay from an example, or take its answers back."""
    if arguments.file is None:
        if given := [f"--{option}" for option in _OF_AN_EXAMPLE if getattr(arguments, option)]:
            raise WrongUsage(f"give FILE, a good run of the assay, or leave out {in_full(given)}")
        if not arguments.take_back:
            raise WrongUsage("give FILE, a good run of the assay")
    store, name, example = store_of(arguments), arguments.name, None
    with store.step():
        before = find_assay(store, name)
        for question_id in arguments.take_back:
            teaching.take_back(store, name, question_id)
        if arguments.file:
            source, plate = open_file(arguments.file), PLATE_FORMATS[arguments.plate or "96"]
            said, stage = _teaching(arguments), Stage(arguments.stage or Stage.POOLS)
            try:
                example = teaching.teach(store, name, stage, source, said, plate, arguments.afresh)
            except UnclearKind as error:
                raise BadInput(error.headline, "Add --values ct, or --values signal.") from error
            except OtherKit as error:
                remedy = f"{error.remedy} If it learnt another kit's reads, add --afresh."
                raise BadInput(error.headline, remedy) from error
    assay = find_assay(store, name)
    warnings = _warnings(assay, example) if example else []
    if names := batches_left_behind(store, before, assay):
        warnings.append(f"Open batches keep the old rule: {listed(names)}.")
    return _outcome(assay, example, warnings)


def _teaching(arguments: Namespace) -> Teaching:
    roles = {}
    for read, role in pairs_in(arguments.role, "READ=ROLE").items():
        if role not in list(Role):
            raise BadInput(f"There is no role {role}.", f"Choose from {in_full(Role)}.")
        roles[read] = Role(role)
    kind = Kind(arguments.values) if arguments.values else None
    return Teaching(roles, answers_in(arguments.answer), kind=kind)


def _outcome(assay: Assay, example: Example | None, warnings: list[str]) -> Answer:
    """What the assay knows now, and what is still open about the example."""
    answers = [answer for lessons in assay.lessons.values() for answer in lessons.answers]
    roles = {each.read.name: each.role for each in example.reads} if example else {}
    questions = example.questions if example else ()
    has_learnt = example is not None and example.taught is not None
    data = {
        "name": assay.name,
        "taught": has_learnt,
        "roles": roles,
        "answers": list(map(answer_data, answers)),
        "questions": list(map(question_data, questions)),
        "warnings": warnings,
    }
    lines = [f"{assay.name} has learnt from this example." if has_learnt else assay.name]
    lines += [f"  {role:<18}{read}" for read, role in roles.items()]
    lines += [f"  {answer.id}  {answer_text(answer)}" for answer in answers]
    lines += [f"Warning: {warning}" for warning in warnings]
    return Answer(data, "\n".join([*lines, *question_lines(questions)]))


def _warnings(assay: Assay, example: Example) -> list[str]:
    warnings = []
    if example.failed_check:
        nothing_yet = "" if example.taught else " Nothing has been learnt from it yet."
        warnings.append(f"In the example, {plate_failures(example.failed_check)}.{nothing_yet}")
    if doubted := [q.subject.heading for q in example.questions if q.subject.about is About.ROLE]:
        warnings.append(
            f"Nothing has been learnt, since the role of {in_full(doubted)} is in doubt. "
            "Add --role READ=ROLE, or answer the question."
        )
    if example.is_unchecked:
        warnings.append(UNCHECKED)
    if example.needs_pointing:
        warnings.append("No read holds the table that has results. Point at it in the window.")
    return warnings + likely_slips(assay)
