"""Planning, exporting and looking at batches from the command line."""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from cgt_gui.cli.command import Answer, WrongUsage
from cgt_gui.cli.design_options import plan_with_notes, with_choices, with_limits
from cgt_gui.cli.status import answer_with_findings, status_of
from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import parse_alone_rule
from cgt_gui.lab.checks.findings import unconfirmed
from cgt_gui.lab.columns import RiskColumn
from cgt_gui.lab.names import check_name, folded, unmarked
from cgt_gui.lab.plates.formats import PLATE_FORMATS, parse_well_or_tube
from cgt_gui.lab.records.papers import Paper
from cgt_gui.lab.samples import Sample, numbered_samples
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.story import story
from cgt_gui.pooling.options import describe
from cgt_gui.pooling.request import parse_prevalence, parse_share
from cgt_gui.readers.designs import read_design
from cgt_gui.readers.sample_lists import SampleList, UnclearIdColumn
from cgt_gui.readers.source import open_file
from cgt_gui.store.location import database_path
from cgt_gui.store.store import Store
from cgt_gui.wording import counted, listed
from cgt_gui.workflow import amending
from cgt_gui.workflow.assays import find_assay
from cgt_gui.workflow.exports import Export, PageOptions, awaited_elsewhere
from cgt_gui.workflow.laboratory import laboratory
from cgt_gui.workflow.opening import open_store
from cgt_gui.workflow.planning import BatchRequest, assess_own, draw_up, with_follow_up
from cgt_gui.workflow.practice import run_practice
from cgt_gui.workflow.proposal import (
    Proposal,
    accept,
    propose_retests,
    propose_withdrawal,
    retestable,
)
from cgt_gui.workflow.sample_sources import read_lists
from cgt_gui.workflow.scratch import scratch_folder
from cgt_gui.workflow.sending import Outgoing, make_and_send
from cgt_gui.writers.output import make_folder


def store_of(arguments: Namespace) -> Store:
    """The command's store. It is left in `arguments`, for the findings about its backups."""
    store = arguments.store = open_store(database_path(arguments.db))
    return store


def new(arguments: Namespace) -> Answer:
    if arguments.more and not arguments.samples:
        raise WrongUsage("--and adds a file to that of --samples")
    store = store_of(arguments)
    check_name(arguments.name, "batch")
    store.check_name_is_free(arguments.name)
    own = read_design(open_file(arguments.design)) if arguments.design else None
    found = SampleList(own.samples) if own else _samples(arguments)
    order = _order(arguments, store, found.samples)
    if order.prevalence is None and not (own or order.risk_column):
        raise BadInput("The prevalence is missing.", "Give your estimate, as in --prevalence 2.7%.")
    request = order.request
    if arguments.pool_size or arguments.pool_count:  # a size that was asked for gets only a warning
        request = replace(request, max_pool=order.assay.max_pool)
    request = with_choices(arguments, request)
    pooling, notes = (assess_own(own, request), []) if own else plan_with_notes(request)
    if not request.is_test_perfect:
        pooling = with_follow_up(describe("", pooling, request))
    answer = status_of(store.create(draw_up(order, pooling)))
    text = "\n".join([answer.text, *(f"Note: {note}" for note in notes)])
    return replace(answer, text=text).with_warnings(found.notes)


def _order(arguments: Namespace, store: Store, samples: tuple[Sample, ...]) -> BatchRequest:
    """The options override the assay's limits, and add to its rules."""
    assay = find_assay(store, arguments.assay)
    assay = assay.with_limits_of(with_limits(arguments, assay.request(len(samples), 0)))
    assay = assay.with_more_rules(arguments.apart, map(parse_alone_rule, arguments.alone))
    if arguments.max_pool is not None:
        assay = replace(assay, is_max_pool_given=True)
    return BatchRequest(
        arguments.name,
        samples,
        assay,
        None if arguments.prevalence is None else parse_prevalence(arguments.prevalence),
        PLATE_FORMATS[arguments.plate or assay.plate_key or "96"],
        not arguments.no_controls,
        start_well=_start_well(arguments),
        risk_column=_risk_column(arguments),
        awaited=store.catalogue.awaited_plates() if assay.mark_plates else (),
    )


def _risk_column(arguments: Namespace) -> RiskColumn | None:
    groups = [text.rpartition("=") for text in arguments.risk]
    if groups and not (arguments.risk_column and all(sign for _, sign, _ in groups)):
        raise BadInput(
            "--risk needs a group's name and its risk, and the column that names the groups.",
            "Write it as in --risk-column Symptoms --risk yes=11%.",
        )
    risks = {name: parse_share(risk, "risk") for name, _, risk in groups}
    return RiskColumn(arguments.risk_column, risks) if arguments.risk_column else None


def _samples(arguments: Namespace) -> SampleList:
    if arguments.samples is None:
        return SampleList(numbered_samples(arguments.count))
    sources = [open_file(path) for path in (arguments.samples, *(arguments.more or ()))]
    try:
        return read_lists(sources, arguments.id_column, arguments.hidden_rows)
    except UnclearIdColumn as error:
        remedy = f"Name it with --id-column. The columns are {listed(error.columns, 20)}."
        raise BadInput(error.headline, remedy) from error


def sheets(arguments: Namespace) -> Answer:
    return _export(arguments, Paper.SHEETS, PageOptions(arguments.paper, arguments.by_pool))


def retest(arguments: Namespace) -> Answer:
    def request_retests(store: Store, batch: Batch) -> Batch:
        doubts = unconfirmed(batch) if arguments.flagged else []
        also = [batch.find_sample(each) for each in arguments.also or ()]
        if also or retestable(batch, doubts):
            return accept(store, propose_retests(batch, also, doubts))
        return batch

    options = PageOptions(arguments.paper, start_well=_start_well(arguments))
    return _export(arguments, Paper.RETEST_LIST, options, request_retests)


def _start_well(arguments: Namespace) -> str | None:
    typed: str | None = arguments.start_well
    return typed if typed is None else parse_well_or_tube(typed) or typed


def _export(
    arguments: Namespace,
    paper: Paper,
    options: PageOptions,
    prepare: Callable[[Store, Batch], Batch] = lambda _, batch: batch,
) -> Answer:
    store, path = store_of(arguments), arguments.output

    def make() -> Outgoing:
        batch = prepare(store, store.load(arguments.name))
        elsewhere = awaited_elsewhere(store, batch)
        return Export(batch, paper, options, laboratory(store), elsewhere).to_file(path)

    batch, sent = make_and_send(store, make)
    return answer_with_findings(batch, {"file": str(path)}, f"Wrote the {sent.paper} to {path}")


def status(arguments: Namespace) -> Answer:
    return status_of(store_of(arguments).load(arguments.name))


def listing(arguments: Namespace) -> Answer:
    store = store_of(arguments)
    catalogue = store.catalogue
    if arguments.sample is None:
        batches = catalogue.batches()
    else:
        hits, wanted = catalogue.search(arguments.sample), folded(arguments.sample)
        batches = [hit.batch for hit in hits if hit.sample_id and folded(hit.sample_id) == wanted]
    # Looking into every finished batch too would make a long list slow.
    unreadable = [card.summary.name for card in store.unreadable_batches(only_open=True)]
    batches = [replace(each, is_readable=each.name not in unreadable) for each in batches]
    width = max((len(batch.name) for batch in batches), default=0)
    lines = [
        f"{batch.name:<{width}}  {batch.planned:%Y-%m-%d}  "
        f"{counted(batch.samples, 'sample'):>14}  {batch.next_step}"
        for batch in batches
    ]
    rows = [{"name": each.name, "samples": each.samples, "next": each.next} for each in batches]
    more = {"unreadable": unreadable} if unreadable else {}
    if not store.path.exists():
        lines = [
            f"No batches. There is no file of batches at {store.path} yet. "
            "If it is on a stick or a share, connect that."
        ]
    return Answer({"batches": rows, **more}, "\n".join(lines) or "No batches.")


def change(arguments: Namespace, step: Callable[[Store, Batch], Batch]) -> Answer:
    """The status after one step on the named batch, which no one else can change meanwhile."""
    store = store_of(arguments)
    with store.step():
        return status_of(step(store, store.load(arguments.name)))


def change_sample(arguments: Namespace, propose: Callable[[Batch, int], Proposal]) -> Answer:
    def step(store: Store, batch: Batch) -> Batch:
        proposal = propose(batch, batch.find_sample(arguments.sample))
        return accept(store, proposal, getattr(arguments, "reason", ""))

    return change(arguments, step)


def withdraw(arguments: Namespace) -> Answer:
    return change_sample(arguments, propose_withdrawal)


def rename(arguments: Namespace) -> Answer:
    return change(arguments, partial(amending.rename, name=arguments.new_name))


def add(arguments: Namespace) -> Answer:
    samples = [Sample(unmarked(each.strip())) for each in arguments.samples]
    return change(arguments, partial(amending.add_late_tubes, samples=samples))


def history(arguments: Namespace) -> Answer:
    steps = story(store_of(arguments).load(arguments.name))
    rows = [
        {"time": step.stamp.time.isoformat(), "user": step.stamp.user, "what": step.words}
        for step in steps
    ]
    lines = [f"{step.stamp.when}  {step.stamp.user}  {step.words}" for step in steps]
    return Answer({"history": rows}, "\n".join(lines))


def demo(arguments: Namespace) -> Answer:
    """The batch is stored only in a file that `--db` names, to keep it out of the lab's own."""
    make_folder(arguments.folder)
    with scratch_folder() as scratch:
        store = open_store(database_path(arguments.db or scratch / "practice.sqlite3"))
        batch, paths = run_practice(store, arguments.folder.absolute())
    lines = [f"The {paper}: {path}" for paper, path in paths.items()]
    files = {"files": [str(path) for path in paths.values()]}
    return Answer(files, "\n".join([status_of(batch).text, *lines]))
