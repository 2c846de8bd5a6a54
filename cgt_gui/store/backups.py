"""Rotating copies of the file of batches: beside it, and in any second folder."""

import os
import platform
import re
import sqlite3
import zlib
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from cgt_gui.drafts import copy_access, draft_of
from cgt_gui.errors import BadInput
from cgt_gui.store.checking import check_file, unreadable_batches
from cgt_gui.store.connections import connect, copy_from
from cgt_gui.store.failures import (
    MEND,
    DamagedRecord,
    DiskFull,
    UnusableFile,
    Unwritable,
    explained,
)
from cgt_gui.store.schema import format_of, has_tables
from cgt_gui.store.settings import Setting
from cgt_gui.wording import in_full

SECOND_FOLDER = Setting("second-backup-folder", "")
TIME_IN_NAME = "%Y-%m-%d_%H%M%S_%f"
_NAME = re.compile(
    r"(?P<time>[\d_-]+)(\.(?P<number>\d+))?(\.format-\d+|\.lacks-(?P<lacks>\d+))?\.sqlite3"
)
_NEWEST_KEPT = 5
_DAYS_KEPT = 14
# Copying a large file after every step would be felt, so that is done once an hour.
_LARGE_BYTES = 20_000_000
_WAIT_WHEN_LARGE = timedelta(hours=1)


@dataclass(frozen=True, order=True)
class Backup:
    """A copy of the file of batches, and when it was made."""

    number: int
    """Its place in the order of backups, which a clock that is set back cannot upset."""
    time: datetime
    path: Path
    lacks: int = 0
    """How many of its batches could not be read when it was made."""

    @property
    def is_from_upgrade(self) -> bool:
        """Whether it is the last of an older format, which is kept for good."""
        return ".format-" in self.path.name

    @property
    def remark(self) -> str:
        """What to know before choosing it, if anything."""
        return f"(damaged batches: {self.lacks}, taken from earlier backups)" if self.lacks else ""


class NeedsRestore(str):
    """A sentence about a backup that says that the file itself must be mended."""


def backup_folder(database: Path) -> Path:
    """The folder beside the file itself, which all who link to that file share."""
    return Path(f"{os.path.realpath(database)}-backups")


def folder_within(second_folder: Path, database: Path) -> Path:
    """This file's own place in a second folder, where other PCs may rotate theirs."""
    folder = backup_folder(database)
    mark = zlib.crc32(os.fsencode(f"{platform.node()} {folder}"))
    return second_folder / f"{folder.name}-{mark:08x}"


def second_folder_of(database: Path, copy: Path | None = None) -> Path | None:
    """The second folder, as the file names it, or else its newest backup that can be read.

    While the file is locked, a `copy` of it is read in its place.
    """
    backups = (each.path for each in backups_in(backup_folder(database)))
    for source in (copy or database, *backups):
        with suppress(BadInput), explained(source):
            if source.is_file():
                with closing(connect(source)) as connection:
                    if format_of(connection, source) > 1:  # format 1 had no settings
                        chosen = SECOND_FOLDER.read(connection)
                        return Path(chosen) if chosen else None
    return None


def folders_of(database: Path, copy: Path | None = None) -> list[Path]:
    """The folders that backups go to."""
    second = second_folder_of(database, copy)
    return [backup_folder(database), *([folder_within(second, database)] if second else [])]


def list_backups(database: Path, copy: Path | None = None) -> list[Backup]:
    """The backups in every folder that is within reach, newest first."""
    # Format 1 kept them beside a link to the file.
    beside_link = Path(os.path.realpath(f"{database}-backups"))
    return backups_in(*{*folders_of(database, copy), beside_link})


def backups_in(*folders: Path) -> list[Backup]:
    """Newest first."""
    found = []
    for folder in folders:
        with suppress(OSError):
            for path in folder.iterdir():
                with suppress(ValueError):
                    if name := _NAME.fullmatch(path.name):
                        time = datetime.strptime(name["time"], TIME_IN_NAME)
                        number, lacks = int(name["number"] or 0), int(name["lacks"] or 0)
                        found.append(Backup(number, time, path, lacks))
    return sorted(found, reverse=True)


def back_up_if_due(database: Path, now: datetime) -> list[str]:
    """Copy the file to each of its folders. Returns a sentence for each thing that is amiss."""
    folders, failures = folders_of(database), []
    name = _next_name(folders, now)
    with closing(connect()) as contents:
        unreadable = None
        for folder in folders:
            try:
                with explained(database):
                    if _is_due(database, folder, now):
                        if unreadable is None:
                            unreadable = _checked_copy(database, contents)
                        mark = f".lacks-{len(unreadable)}" if unreadable else ""
                        _write(database, contents, folder / f"{name}{mark}.sqlite3")
                        _rotate(folder, len(unreadable))
                        if unreadable:
                            failures.append(_lacking(unreadable))
            except BadInput as error:
                failures.append(_failure(folder, error))
    return list(dict.fromkeys(failures))


def back_up_before_upgrade(
    database: Path, connection: sqlite3.Connection, old_format: int, now: datetime
) -> None:
    folder = backup_folder(database)
    name = f"{_next_name([folder], now)}.format-{old_format}.sqlite3"
    _write(database, connection, folder / name)


def make_backup_folder(folder: Path) -> None:
    """Whoever may write where it stands may write in it: two users may share one file."""
    with suppress(FileExistsError):
        folder.mkdir()
        copy_access(folder.parent, folder)


def _checked_copy(database: Path, contents: sqlite3.Connection) -> list[str]:
    """Copy the file into memory. Returns the names of the batches that cannot be read."""
    copy_from(database, contents)
    if not has_tables(contents, database):
        raise DamagedRecord
    check_file(contents)
    return [card.summary.name for card in unreadable_batches(contents)]


def _next_name(folders: list[Path], now: datetime) -> str:
    last = max((backup.number for backup in backups_in(*folders)), default=0)
    return f"{now:{TIME_IN_NAME}}.{last + 1}"


def _is_due(database: Path, folder: Path, now: datetime) -> bool:
    earlier = [each for each in backups_in(folder) if not each.is_from_upgrade]
    is_recent = earlier and timedelta(0) <= now - earlier[0].time < _WAIT_WHEN_LARGE
    return not is_recent or database.stat().st_size <= _LARGE_BYTES


def _write(database: Path, contents: sqlite3.Connection, path: Path) -> None:
    """Write a backup, which appears whole or not at all."""
    # The second folder is never made here: with its stick out, that could be on this same disk.
    if path.parent == backup_folder(database):
        make_backup_folder(path.parent)
    with draft_of(path, like=database) as draft, closing(connect(draft)) as copy:
        copy.execute("PRAGMA journal_mode = OFF")  # a draft that fails is dropped
        contents.backup(copy)


def _rotate(folder: Path, lacks: int) -> None:
    """Drop the backups that are due, but none that can read more batches than the newest."""
    backups = [each for each in backups_in(folder) if not each.is_from_upgrade]
    backups = [each for each in backups if each.lacks >= lacks]
    last_of_each_day = {backup.time.date(): backup for backup in reversed(backups)}
    kept = {*backups[:_NEWEST_KEPT], *sorted(last_of_each_day.values())[-_DAYS_KEPT:]}
    for backup in backups:
        if backup not in kept:
            with suppress(OSError):  # another program may be reading it; the next turn takes it
                backup.path.unlink()


def _lacking(names: list[str]) -> str:
    return NeedsRestore(
        f"Your last step was stored and backed up, but {in_full(names)} cannot be read. "
        f"The backups from before that are kept. {MEND}"
    )


def _failure(folder: Path, error: BadInput) -> str:
    stored = "Your last step was stored, but no backup was made"
    match error:
        case UnusableFile():
            return NeedsRestore(
                f"{stored}: the file of batches is damaged. The earlier backups are kept. "
                "Restore the newest before you go on."
            )
        case DiskFull():
            return f"{stored} in {folder.parent}: its disk is full. Free some space."
        case Unwritable():
            return (
                f"{stored} in {folder.parent}: it is out of reach or cannot be written. "
                "Connect it, check its permissions, or choose the folder for backups again."
            )
    return f"{stored}. {error.headline}"
