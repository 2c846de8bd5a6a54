"""`cgt assay add`, `export` and `list`."""

from argparse import Namespace

from cgt_gui.cli.batch_steps import store_of
from cgt_gui.cli.command import Answer
from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.words.facts import assay_facts
from cgt_gui.readers.assay_files import read_assay
from cgt_gui.readers.source import open_file
from cgt_gui.workflow.assays import NameTaken, export_assay, find_assay, save_assay


def add(arguments: Namespace) -> Answer:
    assay = read_assay(open_file(arguments.file))
    try:
        save_assay(store_of(arguments), assay, assay.name if arguments.replace else None)
    except NameTaken as error:
        raise BadInput(error.headline, "Add --replace, or give it another name.") from error
    return Answer(_data(assay), _text(assay))


def export(arguments: Namespace) -> Answer:
    store, path = store_of(arguments), arguments.output
    export_assay(store, assay := find_assay(store, arguments.name), path)
    return Answer({"file": str(path)}, f"Wrote the assay {assay.name} to {path}")


def listing(arguments: Namespace) -> Answer:
    assays = store_of(arguments).assays() or [Assay()]
    return Answer({"assays": list(map(_data, assays))}, "\n\n".join(map(_text, assays)))


def _data(assay: Assay) -> dict[str, object]:
    return {"name": assay.name, "max_pool": assay.max_pool, "diseases": assay.named_diseases}


def _text(assay: Assay) -> str:
    return "\n".join([assay.name, *(f"  {label:<22}{text}" for label, text in assay_facts(assay))])
