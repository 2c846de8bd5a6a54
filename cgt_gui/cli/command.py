"""What every `cgt` command has in common."""

import argparse
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


@dataclass(frozen=True)
class Answer:
    """A command's result, once for `--json` and once for people."""

    data: Mapping[str, object]
    text: str
    has_failed: bool = False

    def with_warnings(self, texts: Sequence[str], label: str = "Note") -> "Answer":
        """The answer with more `warnings`, which people see after this label."""
        data: dict[str, Any] = dict(self.data)
        data["warnings"] = [*data.get("warnings", ()), *texts]
        lines = [self.text, *(f"{label}: {text}" for text in texts)]
        return replace(self, data=data, text="\n".join(lines))


class WrongUsage(Exception):
    """Options that do not go together, in a way that the parser cannot express."""


def aligned(rows: Iterable[tuple[str, str]]) -> str:
    """Labels and their texts, in two columns."""
    listed = list(rows)
    width = max((len(label) for label, _ in listed), default=0)
    return "\n".join(f"{label:{width}}  {text}".rstrip() for label, text in listed)


def add_shared_options(parser: argparse.ArgumentParser) -> None:
    # Suppressed defaults let these stand before the command's name or after it.
    parser.add_argument(
        "--json", action="store_true", default=argparse.SUPPRESS, help="print one JSON object"
    )
    parser.add_argument(
        "--db",
        type=Path,
        metavar="FILE",
        default=argparse.SUPPRESS,
        help="the file of batches (default: $CGT_DB, else your data folder)",
    )
    parser.add_argument(
        "--operator",
        metavar="PERSON",
        default=argparse.SUPPRESS,
        help="whom the history names (default: the login)",
    )


def add_command(
    commands: Commands, name: str, run: Callable[[argparse.Namespace], Answer], summary: str
) -> argparse.ArgumentParser:
    parser = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
    parser.set_defaults(run=run)
    add_shared_options(parser)
    return parser
