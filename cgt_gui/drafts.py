"""Drafts: a file is written under a hidden name, and gets its own only once it is whole."""

import os
import secrets
import stat
import sys
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_ENDING = ".cgt.part"
_ABANDONED_AFTER_SECONDS = 600


@contextmanager
def draft_of(path: Path, like: Path | None = None) -> Iterator[Path]:
    """An empty file, which takes the place of `path` if the block ends well.

    It is open to the same people as `like`, or else as the file that it replaces.
    """
    target = Path(os.path.realpath(path))  # a link stays a link
    prefix = f".{zlib.crc32(os.fsencode(target.name)):08x}-"
    _sweep(target.parent, prefix)
    draft = target.with_name(f"{prefix}{secrets.token_hex(4)}{_ENDING}")
    try:
        draft.touch(exist_ok=False)
        copy_access(like or target, draft)
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        draft.replace(target)
        _sync_folder(target.parent)
    finally:
        with suppress(OSError):
            draft.unlink()


def copy_access(source: Path, target: Path) -> None:
    """Give `target` the group and permissions of `source`, as far as its disk has such things."""
    if sys.platform != "win32":  # where they come from the folder
        with suppress(OSError):
            target.chmod(stat.S_IMODE(source.stat().st_mode) | stat.S_IRUSR | stat.S_IWUSR)
        with suppress(OSError):
            os.chown(target, -1, source.stat().st_gid)


def _sweep(folder: Path, prefix: str) -> None:
    """Remove what killed programs left: drafts of this same file, and old drafts of any."""
    with suppress(OSError):
        for draft in folder.glob(f".*{_ENDING}*"):
            with suppress(OSError):
                age = abs(time.time() - draft.stat().st_mtime)
                if draft.name.startswith(prefix) or age > _ABANDONED_AFTER_SECONDS:
                    draft.unlink()


def _sync_folder(folder: Path) -> None:
    """Make a new name outlast a power cut. Windows and some shares have no way to ask that."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
