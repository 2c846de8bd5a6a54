"""The entry point of `cgt`."""

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence

from cgt_gui import __version__
from cgt_gui.cli import batch_commands, planning, validating
from cgt_gui.cli.command import WrongUsage, add_shared_options
from cgt_gui.cli.store_notes import with_store_notes
from cgt_gui.errors import BadInput
from cgt_gui.workflow.stamp import set_operator


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="cgt", description="Pooled testing, from plan to report.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"cgt {__version__}")
    add_shared_options(parser)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for topic in (batch_commands, planning, validating):
        topic.add_commands(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A console's code page may lack a letter of a sample's ID.
            stream.reconfigure(errors="backslashreplace")
    parser = build_parser()
    try:
        defaults = argparse.Namespace(json=False, db=None, store=None, operator="")
        arguments = parser.parse_args(argv, defaults)
        set_operator(arguments.operator)
        answer = arguments.run(arguments)
        if arguments.store:
            answer = with_store_notes(answer, arguments.store)
    except WrongUsage as error:
        parser.error(str(error))
    except BadInput as error:
        print(error, file=sys.stderr)
        return 1
    try:
        print(
            json.dumps(answer.data, allow_nan=False) if arguments.json else answer.text, flush=True
        )
    except BrokenPipeError:  # as after `| head`; Python would flush, and fail, again at its exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return int(answer.has_failed)
