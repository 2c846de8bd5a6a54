"""`cgt report` and `cgt release`."""

from argparse import Namespace
from functools import partial

from cgt_gui.cli.batch_steps import change, store_of
from cgt_gui.cli.command import Answer, WrongUsage
from cgt_gui.cli.status import answer_with_findings, check_strictly
from cgt_gui.lab.records.papers import Paper
from cgt_gui.wording import in_full
from cgt_gui.workflow import reporting
from cgt_gui.workflow.exports import Export, PageOptions
from cgt_gui.workflow.laboratory import laboratory
from cgt_gui.workflow.sending import Outgoing, make_and_send


def report(arguments: Namespace) -> Answer:
    store, path = store_of(arguments), arguments.output
    if path is None and not arguments.lims:
        raise WrongUsage("the following arguments are required: -o/--output")

    def make() -> Outgoing:
        batch = store.load(arguments.name)
        if arguments.strict:
            check_strictly(batch)
        if arguments.lims:
            return reporting.lims_report(store, batch, path)
        export = Export(batch, Paper.REPORT, PageOptions(arguments.paper), laboratory(store))
        if arguments.per:
            return reporting.reports_by(export, arguments.per, path)
        return export.to_file(path)

    batch, sent = make_and_send(store, make)
    paths = list(sent.files)
    data = {"file": str(paths[0]), "files": list(map(str, paths))}
    answer = answer_with_findings(batch, {**data}, f"Wrote the {sent.paper} to {in_full(paths)}")
    is_split = arguments.per and not arguments.lims
    alike = reporting.alike_owners(batch, arguments.per) if is_split else []
    remedy = "Each has a report of its own. “One for each” in the window can join them."
    warnings = [f"{reporting.may_be_one(*pair)} {remedy}" for pair in alike]
    return answer.with_warnings(warnings, "Warning")


def release(arguments: Namespace) -> Answer:
    return change(arguments, partial(reporting.release, reviewer=arguments.by))
