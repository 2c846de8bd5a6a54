"""Putting a file on disk whole, or not at all."""

import errno
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from cgt_gui.drafts import Draft, drafts_for
from cgt_gui.errors import BadInput

_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


class BrokenOff(BadInput):
    """A failure after which no one can say whether a paper got out."""


def safe_file_name(text: str) -> str:
    """Make a user's text fit to be a file's name on every system."""
    name = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", text).strip(" .")[:100] or "batch"
    return f"_{name}" if _RESERVED_ON_WINDOWS.match(name) else name


def write_whole(path: Path, data: bytes) -> None:
    """Write beside the file and then swap, so that a failure leaves an older file as it was."""
    with ready_to_write({path: data}) as (publish,):
        publish()


@contextmanager
def ready_to_write(files: Mapping[Path, bytes]) -> Iterator[list[Callable[[], None]]]:
    """Write all the files under hidden names, and give for each a function that gives it its own.

    Whatever can be foreseen to fail does so here, before any file is changed.
    """
    with drafts_for(files) as drafts:
        for (path, data), draft in zip(files.items(), drafts, strict=True):
            try:
                _refuse_if_protected(path)
                draft.create()
                draft.path.write_bytes(data)
                draft.sync()
            except OSError as error:
                raise _explain(path, error) from error
        yield [partial(_publish, draft) for draft in drafts]


def _publish(draft: Draft) -> None:
    try:
        draft.publish()
    except OSError as error:
        refusal = _explain(draft.target, error)
        with suppress(OSError):
            if draft.path.exists():
                raise refusal from error
        # A share or a stick that has gone away may have renamed the file first.
        raise BrokenOff(refusal.headline, refusal.remedy) from error


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BadInput(
            f"The folder {path} cannot be made: {error.strerror}.", "Choose another."
        ) from error


def _refuse_if_protected(path: Path) -> None:
    if path.is_dir():
        raise BadInput(f"{path} is a folder.", "Give the name of a file.")
    if not path.exists():
        return
    if not path.is_file():
        raise BadInput(f"{path} is not an ordinary file.", "Choose another name.")
    # Only Windows locks an open file. Excel and LibreOffice leave a marker beside it everywhere.
    markers = (f"~${path.name}", f".~lock.{path.name}#")
    if any((path.parent / marker).exists() for marker in markers):
        raise BadInput(
            f"{path.name} is open in Excel or another program.",
            "Close it there and try again, or choose another name.",
        )
    if not path.stat().st_mode & 0o222:
        raise BadInput(f"{path.name} is read-only.", "Choose another name.")


def _explain(path: Path, error: OSError) -> BadInput:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return BadInput(
            f"The folder {path.parent} does not exist.", "Create it, or choose another folder."
        )
    if error.errno == errno.ENOSPC:
        return BadInput(
            f"The disk is too full to write {path.name}.", "Free some space, or use another disk."
        )
    if isinstance(error, PermissionError):
        return BadInput(
            f"{path.name} cannot be written: it is open in Excel, or the folder is protected.",
            "Close it there and try again, or choose another folder.",
        )
    return BadInput(
        f"{path.name} cannot be written: {error.strerror}.", "Choose another name or folder."
    )
