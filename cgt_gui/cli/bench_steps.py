"""`cgt worklist` and `cgt labels`."""

from argparse import Namespace

from cgt_gui.cli.batch_steps import store_of
from cgt_gui.cli.command import Answer
from cgt_gui.lab.stages import Stage
from cgt_gui.workflow.bench_files import BenchFile, Choices
from cgt_gui.workflow.exports import awaited_elsewhere
from cgt_gui.workflow.sending import Outgoing, make_and_send
from cgt_gui.writers.worklists.generic import USUAL_COLUMNS


def worklist(arguments: Namespace) -> Answer:
    names = arguments.columns.split(",") if arguments.columns is not None else USUAL_COLUMNS
    choices = Choices(
        arguments.format,
        _stage(arguments),
        robot=arguments.robot,
        rack=arguments.rack,
        columns=tuple(name.strip() for name in names),
        plate=arguments.plate_number,
        model=arguments.model,
    )
    return _save(arguments, choices)


def labels(arguments: Namespace) -> Answer:
    choices = Choices(
        "labels",
        _stage(arguments),
        label_sheet=arguments.sheet,
        labels_skipped=arguments.skip,
        with_tube_labels=not arguments.plates_only,
    )
    return _save(arguments, choices)


def _stage(arguments: Namespace) -> Stage:
    return Stage.RETESTS if arguments.retest else Stage.POOLS


def _save(arguments: Namespace, choices: Choices) -> Answer:
    store = store_of(arguments)

    def make() -> Outgoing:
        batch = store.load(arguments.name)
        return BenchFile(batch, choices, awaited_elsewhere(store, batch)).to_file(arguments.output)

    _, file = make_and_send(store, make)
    lines = [f"Wrote the {file.paper} to {arguments.output}"]
    lines += [f"Warning: {warning}" for warning in file.warnings]
    return Answer({"file": str(arguments.output), "warnings": file.warnings}, "\n".join(lines))
