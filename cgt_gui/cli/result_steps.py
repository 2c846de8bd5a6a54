"""`cgt import` and `cgt confirm`, and the commands that answer their findings."""

from argparse import Namespace
from dataclasses import replace

from cgt_gui.cli.batch_steps import change_sample, store_of
from cgt_gui.cli.command import Answer
from cgt_gui.cli.status import check_strictly, status_of
from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.cutoffs import Threshold
from cgt_gui.lab.assays.lots import parse_lot
from cgt_gui.lab.assays.rule import MissingCutoff, Rule
from cgt_gui.lab.assays.shorthand import Shorthand
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.findings.of_import import has_fewer_targets, rules_to_keep_to
from cgt_gui.lab.history.events import FindingsConfirmed
from cgt_gui.lab.results import read_choice
from cgt_gui.lab.results.measurements import Kind, ResultsFile
from cgt_gui.lab.results.placing import Destination, WrongWell
from cgt_gui.lab.stages import Stage
from cgt_gui.readers.source import open_file
from cgt_gui.wording import counted, listed
from cgt_gui.workflow.assays import assay_rule
from cgt_gui.workflow.bench import propose_found
from cgt_gui.workflow.proposal import NeedsReason, Proposal, accept, propose_closing
from cgt_gui.workflow.results import Import, propose_import, read_for_batch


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
        codes = {finding.code for finding in batch.unconfirmed}
        if not codes or not codes.issuperset(arguments.code or ()):
            raise BadInput(
                f"{batch.plan.name} has no such finding to confirm.",
                f"Choose from {listed(sorted(codes), 20)}." if codes else "Nothing is needed.",
            )
        wanted = arguments.code or codes
        findings = tuple(f for f in batch.unconfirmed if f.code in wanted)
        proposal = Proposal(batch, FindingsConfirmed(findings), "This lets doubted results stand.")
        return status_of(accept(store, proposal, arguments.reason))


def found(arguments: Namespace) -> Answer:
    return change_sample(arguments, lambda batch, sample: propose_found(batch, [sample]))


def close(arguments: Namespace) -> Answer:
    return change_sample(arguments, propose_closing)


def _import(arguments: Namespace, destination: Destination) -> Answer:
    store, source, stage = store_of(arguments), open_file(arguments.file), destination.stage
    batch = store.load(arguments.name)
    file = read_for_batch(source, batch.plan.plate, batch.plan.assay.rule(stage))
    rule = _rule(arguments, file, batch, stage)
    for earlier in (
        () if arguments.read else rules_to_keep_to(batch, assay_rule(store, batch, stage))
    ):
        if has_fewer_targets(rule, earlier):
            raise BadInput(
                f"The file has only {listed(rule.target_names)}, but "
                f"{listed(earlier.target_names)} were used before.",
                "Export it with every target. If the one is enough, name it with --read.",
            )
    lot = parse_lot(arguments.lot, arguments.expiry)
    job = Import(source, file, rule, destination, arguments.fill_gaps, bool(arguments.replace), lot)
    with store.step():
        proposal = propose_import(store, store.load(arguments.name), job)
        if arguments.strict:
            check_strictly(proposal.after)
        try:
            answer = status_of(accept(store, proposal, arguments.replace or ""))
        except NeedsReason as error:
            remedy = f"{_changes(proposal, 'would change')} To go ahead, add --replace REASON."
            raise BadInput(error.headline, remedy) from error
    if proposal.needs_reason_for:
        return replace(answer, text=f"{answer.text}\n{_changes(proposal, 'changed')}")
    return answer


def _changes(proposal: Proposal, verb: str) -> str:
    ids = proposal.batch.plan.sample_ids
    moves = [f"{ids[c.sample]} from {c.before.state} to {c.after.state}" for c in proposal.changes]
    if not moves:
        return f"No sample {verb}."
    return f"{counted(len(moves), 'sample')} {verb}: {listed(moves, 20)}."


def _rule(arguments: Namespace, file: ResultsFile, batch: Batch, stage: Stage) -> Rule:
    """The assay's rule for the stage, with the options laid over it."""
    assay = batch.plan.assay
    usual, told = assay.rule(stage), Kind(arguments.values) if arguments.values else None
    helpers = (arguments.internal_control, arguments.reference, *(arguments.ignore or ()))
    try:
        names = arguments.read or read_choice.default_targets(
            file, usual, assay.named_diseases, helpers
        )
        reads = [read_choice.find_read(file, name) for name in names]
        kind = read_choice.kind_of(reads, told or read_choice.known_kind(reads, usual))
        rule = _with_helpers(arguments, usual.for_kind(told or kind).with_targets(names))
        shorthand = _shorthand(arguments, rule.kind)
        rule = shorthand.laid_over(rule)
        shorthand.check_limits(rule)
        return read_choice.resolve_rule(rule, file, assay.diseases)
    except read_choice.MissingChoice as error:
        choices = listed((f'"{read.name}"' for read in file.reads), 20)
        known = f" The assay has {listed(usual.target_names)}." if usual.targets else ""
        remedy = f"Choose with --read NAME, from {choices}."
        raise BadInput(error.headline + known, remedy) from error
    except read_choice.UnclearKind as error:
        raise BadInput(error.headline, "Add --values ct, or --values signal.") from error
    except MissingCutoff as error:
        raise BadInput(error.headline, "Give the kit's cutoff with --cutoff X.") from error


def _with_helpers(arguments: Namespace, rule: Rule) -> Rule:
    limit = arguments.internal_control_limit
    return replace(
        rule,
        internal_control=arguments.internal_control or rule.internal_control,
        internal_control_valid=rule.internal_control_valid
        if limit is None
        else Threshold("<=", limit),
        reference=arguments.reference or rule.reference,
        ignore=tuple(arguments.ignore or rule.ignore),
    )


def _shorthand(arguments: Namespace, kind: Kind) -> Shorthand:
    for_any = Shorthand(arguments.cutoff, arguments.grey_zone)
    given = replace(
        for_any,
        is_competitive=arguments.competitive,
        is_ratio=arguments.ratio,
        factor=arguments.factor,
        offset=arguments.offset,
        negative_limits=(arguments.negative_control_min, arguments.negative_control_max),
        positive_limits=(arguments.positive_control_min, arguments.positive_control_max),
    )
    if given.has_factor and (given.is_ratio or given.cutoff is not None):
        raise BadInput(
            "The cutoff is given in two ways.", "Give either --cutoff, or --factor and --offset."
        )
    if given != for_any and kind is not Kind.SIGNAL:
        raise BadInput("Options for signals were given, but these are none.", "Leave them out.")
    return Shorthand() if kind is Kind.CALL else given
