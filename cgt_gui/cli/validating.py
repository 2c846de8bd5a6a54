"""`cgt validate`: what a paired study says of a pool size."""

import argparse
from pathlib import Path

from cgt_gui.cli.command import Answer, Commands, add_command, aligned
from cgt_gui.typed_numbers import parse_number


def add_commands(commands: Commands) -> None:
    add = add_command(commands, "validate", _validate, "judge a pool size by a paired study")
    add.add_argument("file", metavar="FILE", type=Path, help="each positive's Ct alone and pooled")
    add.add_argument("--pool-size", metavar="S", type=int, required=True, help="of those pools")
    add.add_argument("--cutoff", metavar="X", type=parse_number, help="the last positive Ct alone")
    add.add_argument("--assay", metavar="NAME", help="make it this saved assay's largest pool")
    add.add_argument(
        "-o", "--output", metavar="RECORD", type=Path, help=".pdf, .xlsx, .csv or .txt"
    )


def _validate(arguments: argparse.Namespace) -> Answer:
    from cgt_gui.cli.batch_steps import store_of
    from cgt_gui.lab.words.validation import study_facts, study_warnings
    from cgt_gui.pooling.prevalence import interval
    from cgt_gui.readers.source import open_file
    from cgt_gui.workflow.assays import find_assay, read_study
    from cgt_gui.writers.validation_record import save_record

    study, notes = read_study(open_file(arguments.file), arguments.pool_size, arguments.cutoff)
    facts, warnings = study_facts(study), study_warnings(study)
    assay = find_assay(store_of(arguments), arguments.assay) if arguments.assay else None
    if arguments.output:
        save_record(study, arguments.output, assay.name if assay else "")
        facts.append(("Record", str(arguments.output)))
    if assay:
        store_of(arguments).save_assay(assay.validated_by(study))
        facts.append(("Assay", f"{assay.name} now takes pools of up to {study.pool_size}"))
    positives, detected = len(study.positives), len(study.detected)
    data = {
        "positives": positives,
        "detected": detected,
        "agreement": study.agreement,
        "interval": interval(detected, positives),
        "shift": study.shift,
        "weak": study.weak,
        "warnings": warnings,
        "file": arguments.output and str(arguments.output),
    }
    text = aligned([*facts, *(("Warning", warning) for warning in warnings)])
    return Answer(data, text).with_warnings(notes)
