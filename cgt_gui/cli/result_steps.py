"""`cgt import` and `cgt confirm`."""

from argparse import Namespace
from dataclasses import replace
from typing import Any

from cgt_gui.cli.batch_steps import open_store
from cgt_gui.cli.command import Answer
from cgt_gui.cli.status import status_of
from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.rule import Basis, Limits, MissingCutoff, Rule
from cgt_gui.lab.history.events import Stage
from cgt_gui.lab.results.measurements import Kind, ResultsFile
from cgt_gui.lab.results.placing import Destination, WrongWell
from cgt_gui.readers.source import open_file
from cgt_gui.wording import counted, listed
from cgt_gui.workflow import read_choice
from cgt_gui.workflow.assays import usual_rule
from cgt_gui.workflow.doubts import has_fewer_targets
from cgt_gui.workflow.proposal import NeedsReason, Proposal, accept
from cgt_gui.workflow.results import Import, call_import, propose_import

_SAME_NAME_IN_RULE = (
    "cutoff",
    "grey_zone",
    "internal_control",
    "internal_control_limit",
    "reference",
    "factor",
    "offset",
)


def pools(arguments: Namespace) -> Answer:
    return _import(arguments, Destination(Stage.POOLS, arguments.plate_number))


def retests(arguments: Namespace) -> Answer:
    wells = arguments.ignore_wells
    try:
        return _import(arguments, Destination(Stage.RETESTS, arguments.plate_number, wells))
    except WrongWell as error:
        remedy = f"{error.remedy} If the file's sample IDs are right, add --ignore-wells."
        raise BadInput(error.headline, remedy) from error


def _import(arguments: Namespace, destination: Destination) -> Answer:
    store, source = open_store(arguments), open_file(arguments.file)
    batch = store.load(arguments.name)
    file = read_choice.read_for_batch(source, batch.plan.plate, batch.plan.assay.rule)
    rule, earlier = _rule(arguments, file, batch.plan.assay.rule), usual_rule(store, batch)
    if not arguments.read and has_fewer_targets(rule, earlier):
        raise BadInput(
            f"The file has only {listed(rule.targets)}, but {listed(earlier.targets)} were used "
            "before.",
            "Export it with every target. If the one is enough, name it with --read.",
        )
    job = Import(source, file, rule, destination, arguments.fill_gaps)
    with store.step():
        batch = store.load(arguments.name)
        outcomes = call_import(store, batch, job)
        proposal = propose_import(store, batch, job, outcomes, bool(arguments.replace))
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


def _rule(arguments: Namespace, file: ResultsFile, usual: Rule) -> Rule:
    """The assay's rule, with the options laid over it."""
    given: dict[str, Any] = {
        name: getattr(arguments, name)
        for name in _SAME_NAME_IN_RULE
        if getattr(arguments, name) is not None
    }
    targets = tuple(arguments.read or ()) or read_choice.default_targets(
        file, usual.targets, given.get("internal_control", usual.internal_control)
    )
    told = Kind(arguments.values) if arguments.values else None
    try:
        reads = [read_choice.find_read(file, name) for name in targets]
        kind = read_choice.kind_of(reads, told or read_choice.remembered_kind(targets, usual))
        base = read_choice.rule_for(told or kind, usual)
        rule = replace(base, targets=targets, **given, **_signal_options(arguments, base))
        return read_choice.fitted(rule, file)
    except read_choice.MissingChoice as error:
        names = listed((f'"{read.name}"' for read in file.reads), 20)
        known = f" The assay has {listed(usual.targets)}." if usual.targets else ""
        raise BadInput(error.headline + known, f"Choose with --read NAME, from {names}.") from error
    except read_choice.UnclearKind as error:
        raise BadInput(error.headline, "Add --values ct, or --values signal.") from error
    except MissingCutoff as error:
        raise BadInput(error.headline, "Give the kit's cutoff with --cutoff X.") from error


def _signal_options(arguments: Namespace, base: Rule) -> dict[str, Any]:
    options: dict[str, Any] = {}
    from_control = arguments.factor is not None or arguments.offset is not None
    if from_control and (arguments.ratio or arguments.cutoff is not None):
        raise BadInput(
            "The cutoff is given in two ways.", "Give either --cutoff, or --factor and --offset."
        )
    if from_control:
        options["basis"] = Basis.NEGATIVE_CONTROL
    elif arguments.ratio:
        options["basis"] = Basis.RATIO
    if arguments.competitive:
        options["is_competitive"] = True
    for control in ("negative", "positive"):
        ends = [getattr(arguments, f"{control}_control_{end}") for end in ("min", "max")]
        if ends != [None, None]:
            options[f"{control}_limits"] = Limits(*ends)
    if options and base.kind is not Kind.SIGNAL:
        raise BadInput("Options for signals were given, but these are none.", "Leave them out.")
    return options if arguments.cutoff is None else {"basis": Basis.FIXED, **options}
