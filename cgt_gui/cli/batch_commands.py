"""The words and options of the commands that work on batches and their files.

Their work is in other modules, which are loaded only once a command is chosen: the
planning commands should not wait for the store and the readers.
"""

import argparse
from functools import partial
from importlib import import_module
from pathlib import Path

from cgt_gui.cli.command import Answer, Commands, add_command, add_shared_options
from cgt_gui.cli.design_options import add_design_options
from cgt_gui.lab.plates.formats import PLATE_FORMATS
from cgt_gui.typed_numbers import parse_number


def add_commands(commands: Commands) -> None:
    command = partial(_add_step, commands)
    _add_new(command("new", "batch_steps.new", "plan a batch and store it"))
    sheets = command("sheets", "batch_steps.sheets", "write the pooling sheets")
    _add_paper(sheets, ".pdf or .xlsx")
    sheets.add_argument("--by-pool", action="store_true", help="add a list by pool to the PDF")
    _add_results(command("import", "result_steps.pools", "import pool results"))
    retest = command("retest", "batch_steps.retest", "write the retest list")
    _add_paper(retest, ".xlsx, .csv or .pdf")
    _add_start_well(retest)
    retest.add_argument("--also", metavar="ID", action="append", help="retest this sample too")
    retest.add_argument(
        "--flagged", action="store_true", help="also retest the samples that `check` findings name"
    )
    confirm = command("confirm", "result_steps.retests", "import individual results")
    _add_results(confirm)
    confirm.add_argument(
        "--ignore-wells", action="store_true", help="go by the file's sample IDs alone"
    )
    report = command("report", "report_steps.report", "write every sample's result and evidence")
    _add_paper(report, ".xlsx, .csv or .pdf", is_needed=False)
    _add_strict(report)
    kind = report.add_mutually_exclusive_group().add_argument
    kind("--per", metavar="COLUMN", help="a report for each value of the sample list's column")
    kind("--lims", action="store_true", help="the saved LIMS export; without -o, in its folder")
    release = command("release", "report_steps.release", "release a report that was reviewed")
    release.add_argument("--by", metavar="PERSON", required=True, help="who reviewed it")
    rename = command("rename", "batch_steps.rename", "give a batch another name")
    rename.add_argument("new_name", metavar="NEW_NAME")
    late = command("add", "batch_steps.add", "add late tubes, to be tested alone")
    late.add_argument("samples", metavar="ID", nargs="+")
    close = command("close", "result_steps.close", "close a sample as inconclusive")
    close.add_argument("sample", metavar="ID")
    close.add_argument("--reason", required=True, help="why; the history keeps it")
    checked = command("checked", "result_steps.checked", "confirm a batch's `check` findings")
    checked.add_argument("--code", action="append", help="only findings of this code; repeatable")
    checked.add_argument("--reason", required=True, help="what was checked; the history keeps it")
    found = command("found", "result_steps.found", "record that a missing tube has turned up")
    found.add_argument("sample", metavar="ID")
    _add_worklist(
        command("worklist", "bench_steps.worklist", "write a robot's or instrument's file")
    )
    _add_labels(command("labels", "bench_steps.labels", "write labels with barcodes"))
    command("status", "batch_steps.status", "show where a batch stands")
    listing = command("list", "batch_steps.listing", "list the batches", on_batch=False)
    listing.add_argument("--sample", metavar="ID", help="only those that hold this sample")
    withdraw = command("withdraw", "batch_steps.withdraw", "take a sample out of a batch")
    withdraw.add_argument("sample", metavar="ID")
    withdraw.add_argument("--reason", required=True, help="why; the history keeps it")
    command("history", "batch_steps.history", "show who did what to a batch, and when")
    _add_assay(commands.add_parser("assay", help="add, teach or list assays", allow_abbrev=False))
    restore = command("restore", "maintenance.restore", "go back to a backup", on_batch=False)
    restore.add_argument(
        "backup", metavar="BACKUP", type=Path, nargs="?", help="leave out to list the backups"
    )
    restore.add_argument(
        "--afresh", action="store_true", help="begin with no batches; the file and backups are kept"
    )
    second = command(
        "backup-folder", "maintenance.backup_folder", "back up to a second folder", on_batch=False
    ).add_mutually_exclusive_group()
    second.add_argument("folder", metavar="FOLDER", type=Path, nargs="?", help="a share or a stick")
    second.add_argument("--none", action="store_true", help="stop backing up there")
    demo = command("demo", "batch_steps.demo", "run the practice batch", on_batch=False)
    demo.add_argument("folder", metavar="FOLDER", type=Path, help="where to leave its papers")
    check = command("self-check", "maintenance.self_check", "run known cases", on_batch=False)
    check.add_argument(
        "-o", "--output", metavar="FILE", type=Path, help="the record (default: your data folder)"
    )
    summary = "show how a file is read, and store nothing"
    _add_reading(command("read", "reading.show", summary, on_batch=False))


def _add_step(
    commands: Commands, name: str, step: str, summary: str, on_batch: bool = True
) -> argparse.ArgumentParser:
    def run(arguments: argparse.Namespace) -> Answer:
        module, function = step.split(".")
        answer: Answer = getattr(import_module(f"cgt_gui.cli.{module}"), function)(arguments)
        return answer

    parser = add_command(commands, name, run, summary)
    if on_batch:
        parser.add_argument("name", metavar="NAME", help="the batch's name")
    return parser


def _add_assay(parser: argparse.ArgumentParser) -> None:
    add_shared_options(parser)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    command = partial(_add_step, commands, on_batch=False)
    add = command("add", "assay_steps.add", "save an assay from its file")
    add.add_argument("file", metavar="FILE", type=Path, help=".toml")
    add.add_argument("--replace", action="store_true", help="in place of one of the same name")
    export = command("export", "assay_steps.export", "write an assay's file")
    export.add_argument("name", metavar="NAME", help="the assay's name")
    _add_output(export, ".toml")
    command("list", "assay_steps.listing", "list the assays")
    _add_teach(command("teach", "teaching_steps.teach", "show an assay a good run of its own"))


def _add_teach(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("name", metavar="NAME", help="the assay's name")
    add("file", metavar="FILE", type=Path, nargs="?", help="any good export of that kit")
    for option, words, meaning in (
        ("--answer", "ID=ANSWER", "answer a question for good"),
        ("--role", "READ=ROLE", "target, internal-control, reference or not-used"),
        ("--take-back", "ID", "forget an answer, with or without a FILE"),
    ):
        add(option, metavar=words, action="append", default=[], help=f"{meaning}; repeatable")
    add("--afresh", action="store_true", help="first forget the reads and answers that it has")
    _add_stage(parser)
    parser.set_defaults(stage=None)  # so that one given without a FILE can be told
    add("--plate", choices=PLATE_FORMATS, help="for wells that are only numbered (default: 96)")
    add("--values", choices=("ct", "signal"), help="what the numbers are, if the file does not say")


def _add_new(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True).add_argument
    source("--samples", metavar="FILE", type=Path, help="a sample list or a rack scan")
    source("--count", metavar="N", type=int, help="that many samples, named S1, S2 and so on")
    source("--design", metavar="FILE", type=Path, help="your own design, with its samples")
    add = parser.add_argument
    add(
        "--and",
        dest="more",
        metavar="FILE",
        type=Path,
        action="append",
        help="a further list or rack",
    )
    add("--id-column", metavar="COLUMN", help="the heading or number of the sample IDs' column")
    _add_hidden_rows(parser)
    add("--assay", metavar="NAME", help="take the limits and cutoffs of a saved assay")
    add("--plate", choices=PLATE_FORMATS, help="default: the assay's own, else 96")
    add("--no-controls", action="store_true", help="leave out each plate's controls")
    _add_start_well(parser)
    add = parser.add_argument_group("the sample list's columns").add_argument
    add("--risk-column", metavar="COLUMN", help="each cell is a share, or a group's name")
    for option, words, meaning in (
        ("--risk", "NAME=P", "that group's risk"),
        ("--apart", "COLUMN", "samples that differ there never share a pool"),
        ("--alone", "COLUMN=VALUE", "those samples go into no pool"),
    ):
        add(option, metavar=words, action="append", default=[], help=f"{meaning}; repeatable")
    add_design_options(parser)


def _add_start_well(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--start-well", metavar="W", help="share the first plate with other work, and start there"
    )


def _add_strict(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--strict", action="store_true", help="refuse if there would be a `check` finding"
    )


def _add_worklist(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--format", choices=("opentrons", "tecan", "csv", "quantstudio", "cfx"), required=True)
    _add_output(parser, "the file to write")
    add("--retest", action="store_true", help="for the retests, not the pools")
    add("--robot", choices=("ot2", "flex"), default="ot2", help="for opentrons (default: ot2)")
    add("--rack", choices=("96", "24"), default="96", help="tubes in a rack (default: 96)")
    add("--columns", metavar="A,B,C,D,E", help="for csv: the names of its five columns")
    add("--plate-number", metavar="K", type=int, default=1, help="for quantstudio and cfx")
    models = ("3", "5", "6-flex", "7-flex", "viia-7")
    add("--model", choices=models, default="5", help="for quantstudio (default: 5)")


def _add_labels(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    _add_output(parser, ".pdf")
    add("--retest", action="store_true", help="for the retest plates, not the pools")
    sheets = ("a4-21", "a4-65", "letter-30", "letter-80")
    add("--sheet", choices=sheets, default=sheets[0], help="the paper, and the labels on it")
    add("--skip", metavar="N", type=int, default=0, help="labels already used on the first sheet")
    add("--plates-only", action="store_true", help="leave out the labels for pool tubes")


def _add_output(parser: argparse.ArgumentParser, endings: str, is_needed: bool = True) -> None:
    parser.add_argument(
        "-o", "--output", metavar="FILE", type=Path, required=is_needed, help=endings
    )


def _add_paper(parser: argparse.ArgumentParser, endings: str, is_needed: bool = True) -> None:
    _add_output(parser, endings, is_needed)
    parser.add_argument(
        "--paper", type=str.capitalize, choices=("A4", "Letter"), default="A4", help="default: A4"
    )


def _add_results(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", type=Path, help="the instrument's file, or a filled-in sheet")
    add("--plate-number", metavar="K", type=int, help="default: as its names say, else 1")
    earlier = parser.add_mutually_exclusive_group().add_argument
    earlier("--replace", metavar="REASON", help="supersede valid results, for this reason")
    earlier("--fill-gaps", action="store_true", help="take only wells without a valid result yet")
    add("--read", metavar="NAME", action="append", help="a target or read to use; repeatable")
    add(
        "--ignore-read",
        dest="ignore",
        metavar="NAME",
        action="append",
        help="a read that is no target; repeatable",
    )
    add(
        "--answer",
        metavar="ID=ANSWER",
        action="append",
        default=[],
        help="answer a question for this run only; repeatable",
    )
    _add_strict(parser)
    add("--lot", metavar="LOT", default="", help="the kit's lot, for the report")
    add("--expiry", metavar="DATE", default="", help="the lot's, as 2027-03-31 or 2027-03")
    add("--values", choices=("ct", "signal"), help="what the numbers are, if the file does not say")
    add(
        "--cutoff", metavar="X", type=parse_number, help="a Ct or a signal; with --ratio, the ratio"
    )
    add(
        "--grey-zone", metavar="WIDTH", type=parse_number, help="the width of the inconclusive band"
    )
    add = parser.add_argument_group("Ct values").add_argument
    add("--internal-control", metavar="NAME", help="the target that a negative must show")
    add(
        "--internal-control-limit",
        metavar="CT",
        type=parse_number,
        help="the latest that it may come",
    )
    add = parser.add_argument_group("signals").add_argument
    add("--competitive", action="store_true", help="a low signal is positive")
    add("--reference", metavar="NAME", help="a read to subtract, such as 620")
    add("--factor", metavar="X", type=parse_number, help="cutoff = X * negative control + offset")
    add("--offset", metavar="X", type=parse_number, help="see --factor")
    add("--ratio", action="store_true", help="--cutoff is a sample-to-positive ratio")
    for control in ("negative", "positive"):
        for end in ("min", "max"):
            add(
                f"--{control}-control-{end}",
                metavar="X",
                type=parse_number,
                help="acceptance limit",
            )


def _add_reading(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument(
        "--as",
        dest="content",
        choices=("results", "samples", "design"),
        default="results",
        help="what the file holds (default: results)",
    )
    parser.add_argument(
        "--plate", choices=PLATE_FORMATS, help="the plate, for wells that are only numbered"
    )
    parser.add_argument(
        "--id-column", metavar="COLUMN", help="a sample list's IDs: a heading, or a number from 1"
    )
    _add_hidden_rows(parser)
    parser.add_argument("--assay", metavar="NAME", help="read it as that assay would")
    _add_stage(parser)


def _add_stage(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--stage",
        choices=("pools", "retests"),
        default="pools",
        help="for an assay whose pools use another method (default: pools)",
    )


def _add_hidden_rows(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--hidden-rows", choices=("include", "skip"), help="a sample list's filtered or hidden rows"
    )
