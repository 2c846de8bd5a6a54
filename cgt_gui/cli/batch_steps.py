"""Planning, exporting and looking at batches from the command line."""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from cgt_gui.cli.command import Answer
from cgt_gui.cli.design_options import design_request
from cgt_gui.cli.status import answer_with_findings, check_strictly, status_of
from cgt_gui.errors import BadInput
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.history.events import Paper
from cgt_gui.lab.names import check_name, folded
from cgt_gui.lab.plates.formats import PLATE_FORMATS, parse_well_or_tube
from cgt_gui.lab.samples import Sample, numbered_samples
from cgt_gui.lab.words.story import story
from cgt_gui.pooling.options import describe
from cgt_gui.pooling.planner import plan
from cgt_gui.readers.designs import read_design
from cgt_gui.readers.sample_lists import UnclearIdColumn, read_samples
from cgt_gui.readers.source import open_file
from cgt_gui.store.location import database_path
from cgt_gui.store.store import Store
from cgt_gui.wording import counted, listed
from cgt_gui.workflow.assays import find_assay
from cgt_gui.workflow.exports import Export, PageOptions
from cgt_gui.workflow.opening import open_store
from cgt_gui.workflow.planning import BatchRequest, assess_own, draw_up, with_follow_up
from cgt_gui.workflow.practice import run_practice
from cgt_gui.workflow.proposal import accept, propose_retests, propose_withdrawal, retestable
from cgt_gui.writers.output import make_folder


def store_of(arguments: Namespace) -> Store:
    return open_store(database_path(arguments.db))


def new(arguments: Namespace) -> Answer:
    store = store_of(arguments)
    check_name(arguments.name, "batch")
    store.check_name_is_free(arguments.name)
    own = read_design(open_file(arguments.design)) if arguments.design else None
    samples = own.samples if own else _samples(arguments)
    if arguments.prevalence is None and not own:
        raise BadInput("The prevalence is missing.", "Give your estimate, as in --prevalence 2.7%.")
    assay, plate = find_assay(store, arguments.assay), PLATE_FORMATS[arguments.plate]
    order = BatchRequest(arguments.name, samples, assay, None, plate, not arguments.no_controls)
    order = replace(order, start_well=_start_well(arguments))
    request = design_request(arguments, len(samples), order.request)
    order = replace(
        order,
        assay=assay.with_limits_of(request),
        prevalence=None if arguments.prevalence is None else request.prevalence,
    )
    pooling = assess_own(own, request) if own else plan(request)
    if not request.accuracy.is_perfect:
        pooling = with_follow_up(describe("", pooling, request))
    return status_of(store.create(draw_up(order, pooling)))


def _samples(arguments: Namespace) -> tuple[Sample, ...]:
    if arguments.samples is None:
        return numbered_samples(arguments.count)
    try:
        return read_samples(
            open_file(arguments.samples), arguments.id_column, arguments.hidden_rows
        )
    except UnclearIdColumn as error:
        remedy = f"Name it with --id-column. The columns are {listed(error.columns, 20)}."
        raise BadInput(error.headline, remedy) from error


def sheets(arguments: Namespace) -> Answer:
    return _export(arguments, Paper.SHEETS, PageOptions(arguments.paper, arguments.by_pool))


def retest(arguments: Namespace) -> Answer:
    def request_retests(store: Store, batch: Batch) -> Batch:
        doubts = batch.unconfirmed if arguments.flagged else []
        samples = {*retestable(batch, doubts), *map(batch.find_sample, arguments.also or ())}
        return accept(store, propose_retests(batch, sorted(samples))) if samples else batch

    options = PageOptions(arguments.paper, start_well=_start_well(arguments))
    return _export(arguments, Paper.RETEST_LIST, options, request_retests)


def _start_well(arguments: Namespace) -> str | None:
    typed: str | None = arguments.start_well
    return typed if typed is None else parse_well_or_tube(typed) or typed


def report(arguments: Namespace) -> Answer:
    def check(_: Store, batch: Batch) -> Batch:
        if arguments.strict:
            check_strictly(batch)
        return batch

    return _export(arguments, Paper.REPORT, PageOptions(arguments.paper), check)


def _export(
    arguments: Namespace,
    paper: Paper,
    options: PageOptions,
    prepare: Callable[[Store, Batch], Batch] = lambda _, batch: batch,
) -> Answer:
    store = store_of(arguments)
    with store.step():
        export = Export(prepare(store, store.load(arguments.name)), paper, options)
        batch = export.save(store, path := arguments.output)
    return answer_with_findings(batch, {"file": str(path)}, f"Wrote the {export.paper} to {path}")


def status(arguments: Namespace) -> Answer:
    return status_of(store_of(arguments).load(arguments.name))


def listing(arguments: Namespace) -> Answer:
    catalogue = store_of(arguments).catalogue
    if arguments.sample is None:
        batches = catalogue.batches()
    else:
        hits, wanted = catalogue.search(arguments.sample), folded(arguments.sample)
        batches = [hit.batch for hit in hits if hit.sample_id and folded(hit.sample_id) == wanted]
    width = max((len(batch.name) for batch in batches), default=0)
    lines = [
        f"{batch.name:<{width}}  {batch.planned:%Y-%m-%d}  "
        f"{counted(batch.samples, 'sample'):>14}  {batch.next.label}"
        for batch in batches
    ]
    rows = [{"name": each.name, "samples": each.samples, "next": each.next} for each in batches]
    return Answer({"batches": rows}, "\n".join(lines) or "No batches.")


def withdraw(arguments: Namespace) -> Answer:
    store = store_of(arguments)
    with store.step():
        batch = store.load(arguments.name)
        proposal = propose_withdrawal(batch, batch.find_sample(arguments.sample))
        return status_of(accept(store, proposal, arguments.reason))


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
    with TemporaryDirectory() as scratch:
        store = open_store(database_path(arguments.db or Path(scratch, "practice.sqlite3")))
        batch, paths = run_practice(store, arguments.folder.absolute())
    lines = [f"The {paper}: {path}" for paper, path in paths.items()]
    files = {"files": [str(path) for path in paths.values()]}
    return Answer(files, "\n".join([status_of(batch).text, *lines]))
