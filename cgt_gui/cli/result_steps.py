"""`cgt import` and `cgt confirm`, and the commands that answer their findings."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from cgt_gui.cli.batch_steps import change_sample, store_of
from cgt_gui.cli.command import Answer
from cgt_gui.cli.questions import answers_in, question_data, question_lines
from cgt_gui.cli.status import check_strictly, status_of
from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.lots import parse_lot
from cgt_gui.lab.assays.rule import MissingCutoff, Rule
from cgt_gui.lab.assays.shorthand import Shorthand
from cgt_gui.lab.checks.findings import unconfirmed
from cgt_gui.lab.importing.placing import Destination, WrongWell
from cgt_gui.lab.importing.read_choice import MissingChoice, UnclearKind
from cgt_gui.lab.importing.settling import FewerTargets, RuleChoices
from cgt_gui.lab.measurements import Kind, ResultsFile
from cgt_gui.lab.preparing import FileImport, NeedsAnswer
from cgt_gui.lab.records.events import FindingsConfirmed
from cgt_gui.lab.stages import Stage
from cgt_gui.readers.source import open_file
from cgt_gui.wording import counted, listed
from cgt_gui.workflow.bench import propose_found
from cgt_gui.workflow.proposal import NeedsReason, Proposal, accept, propose_closing
from cgt_gui.workflow.results import propose_import, read_for_batch, rule_for
from cgt_gui.workflow.teaching import open_questions


def pools(arguments: Namespace) -> Answer:
    return _import(arguments, Destination(Stage.POOLS, arguments.plate_number))


def retests(arguments: Namespace) -> Answer:
    wells = arguments.ignore_wells
    try:
        return _import(arguments, Destination(Stage.RETESTS, arguments.plate_number, wells))
    except WrongWell as error:
        remedy = f"{error.remedy} If the file's sample IDs are right, add --ignore-wells."
        raise BadInput(error.headline, remedy) from error


def checked(arguments: Namespace) -> Answer:
    store = store_of(arguments)
    with store.step():
        batch = store.load(arguments.name)
        codes = {finding.code for finding in unconfirmed(batch)}
        if not codes or not codes.issuperset(arguments.code or ()):
            raise BadInput(
                f"{batch.plan.name} has no such finding to confirm.",
                f"Choose from {listed(sorted(codes), 20)}." if codes else "Nothing is needed.",
            )
        wanted = arguments.code or codes
        findings = tuple(f.recorded for f in unconfirmed(batch) if f.code in wanted)
        proposal = Proposal(batch, FindingsConfirmed(findings), "This lets doubted results stand.")
        return status_of(accept(store, proposal, arguments.reason))


def found(arguments: Namespace) -> Answer:
    return change_sample(arguments, lambda batch, sample: propose_found(batch, [sample]))


def close(arguments: Namespace) -> Answer:
    return change_sample(arguments, propose_closing)


def _import(arguments: Namespace, destination: Destination) -> Answer:
    store, source, stage = store_of(arguments), open_file(arguments.file), destination.stage
    batch = store.load(arguments.name)
    usual = rule_for(store, batch, stage)
    job = FileImport(
        source.name,
        source.data,
        read_for_batch(source, batch.plan.plate, usual),
        destination,
        _choices(arguments),
        arguments.fill_gaps,
        bool(arguments.replace),
        parse_lot(arguments.lot, arguments.expiry),
        answers_in(arguments.answer),
    )
    with store.step():
        with _options_as_remedies(job.file, usual):
            proposal = propose_import(store, store.load(arguments.name), job)
        if arguments.strict:
            check_strictly(proposal.after)
        try:
            answer = status_of(accept(store, proposal, arguments.replace or ""))
        except NeedsReason as error:
            remedy = f"{_changes(proposal, 'would change')} To go ahead, add --replace REASON."
            if batch.ledger.requested:
                remedy += " If the file lists wells that were not run again, add --fill-gaps."
            raise BadInput(error.headline, remedy) from error
    questions = open_questions(proposal)
    lines = [answer.text, *question_lines(questions)]
    if proposal.needs_reason_for:
        lines.append(_changes(proposal, "changed"))
    return Answer(
        {**answer.data, "questions": list(map(question_data, questions))}, "\n".join(lines)
    )


def _changes(proposal: Proposal, verb: str) -> str:
    ids = proposal.batch.plan.sample_ids
    moves = [f"{ids[c.sample]} from {c.before.state} to {c.after.state}" for c in proposal.changes]
    if not moves:
        return f"No sample {verb}."
    return f"{counted(len(moves), 'sample')} {verb}: {listed(moves, 20)}."


def _choices(arguments: Namespace) -> RuleChoices:
    cutoffs = Shorthand(
        arguments.cutoff,
        arguments.grey_zone,
        is_competitive=arguments.competitive,
        is_ratio=arguments.ratio,
        factor=arguments.factor,
        offset=arguments.offset,
        negative_limits=(arguments.negative_control_min, arguments.negative_control_max),
        positive_limits=(arguments.positive_control_min, arguments.positive_control_max),
    )
    return RuleChoices(
        targets=tuple(arguments.read or ()),
        kind=Kind(arguments.values) if arguments.values else None,
        internal_control=arguments.internal_control,
        internal_control_limit=arguments.internal_control_limit,
        reference=arguments.reference,
        ignore=tuple(arguments.ignore or ()),
        cutoffs=cutoffs,
    )


@contextmanager
def _options_as_remedies(file: ResultsFile, usual: Rule) -> Iterator[None]:
    """Where a choice is missing, name the option that gives it."""
    try:
        yield
    except MissingChoice as error:
        choices = listed((f'"{read.name}"' for read in file.reads), 20)
        known = f" The assay has {listed(usual.target_names)}." if usual.targets else ""
        remedy = f"Choose with --read NAME, from {choices}."
        raise BadInput(error.headline + known, remedy) from error
    except UnclearKind as error:
        raise BadInput(error.headline, "Add --values ct, or --values signal.") from error
    except MissingCutoff as error:
        raise BadInput(error.headline, "Give the kit's cutoff with --cutoff X.") from error
    except NeedsAnswer as error:
        remedy = "\n".join([error.remedy, *question_lines(error.questions)])
        raise BadInput(error.headline, remedy) from error
    except FewerTargets as error:
        remedy = f"{error.remedy} If the one is enough, name it with --read."
        raise BadInput(error.headline, remedy) from error
