"""Putting a file on disk whole, or not at all."""

import errno
import re
from pathlib import Path

from cgt_gui.drafts import draft_of
from cgt_gui.errors import BadInput

_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def safe_file_name(text: str) -> str:
    """Make a user's text fit to be a file's name on every system."""
    name = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", text).strip(" .")[:100] or "batch"
    return f"_{name}" if _RESERVED_ON_WINDOWS.match(name) else name


def write_whole(path: Path, data: bytes) -> None:
    """Write beside the file and then swap, so that a failure leaves an older file as it was."""
    try:
        _refuse_if_protected(path)
        with draft_of(path) as draft:
            draft.write_bytes(data)
    except OSError as error:
        raise _explain(path, error) from error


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
