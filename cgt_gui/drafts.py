"""Drafts: a file is written under a hidden name, and gets its own only once it is whole."""

import os
import secrets
import stat
import sys
import time
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

_ENDING = ".cgt.part"
_ABANDONED_AFTER_SECONDS = 600


@dataclass(frozen=True)
class Draft:
    """A hidden file that is to take the place of `target`."""

    path: Path
    target: Path

    def create(self, like: Path | None = None) -> None:
        """It is open to the same people as `like`, or else as the file that it replaces."""
        self.path.touch(exist_ok=False)
        copy_access(like or self.target, self.path)

    def sync(self) -> None:
        with self.path.open("rb+") as file:
            os.fsync(file.fileno())

    def publish(self) -> None:
        self.path.replace(self.target)
        _sync_folder(self.target.parent)


@contextmanager
def drafts_for(paths: Iterable[Path]) -> Iterator[list[Draft]]:
    """A draft to create for each path. Those that the block has not published are removed."""
    drafts = []
    for path in paths:
        target = Path(os.path.realpath(path))  # a link stays a link
        name = f"{_prefix(target)}{secrets.token_hex(4)}{_ENDING}"
        drafts.append(Draft(target.with_name(name), target))
    prefixes = tuple(_prefix(draft.target) for draft in drafts)
    for folder in {draft.target.parent for draft in drafts}:
        _sweep(folder, prefixes)
    try:
        yield drafts
    finally:
        for draft in drafts:
            with suppress(OSError):
                draft.path.unlink()


@contextmanager
def draft_of(path: Path, like: Path | None = None) -> Iterator[Path]:
    """An empty file, which takes the place of `path` if the block ends well."""
    with drafts_for([path]) as (draft,):
        draft.create(like)
        yield draft.path
        draft.sync()
        draft.publish()


def copy_access(source: Path, target: Path) -> None:
    """Give `target` the group and permissions of `source`, as far as its disk has such things."""
    if sys.platform != "win32":  # where they come from the folder
        with suppress(OSError):
            target.chmod(stat.S_IMODE(source.stat().st_mode) | stat.S_IRUSR | stat.S_IWUSR)
        with suppress(OSError):
            os.chown(target, -1, source.stat().st_gid)


def _prefix(target: Path) -> str:
    return f".{zlib.crc32(os.fsencode(target.name)):08x}-"


def _sweep(folder: Path, prefixes: tuple[str, ...]) -> None:
    """Remove what killed programs left: drafts of these same files, and old drafts of any."""
    with suppress(OSError):
        for draft in folder.glob(f".*{_ENDING}*"):
            with suppress(OSError):
                age = abs(time.time() - draft.stat().st_mtime)
                if draft.name.startswith(prefixes) or age > _ABANDONED_AFTER_SECONDS:
                    draft.unlink()


def _sync_folder(folder: Path) -> None:
    """Make a new name outlast a power cut. Windows and some shares have no way to ask that."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
