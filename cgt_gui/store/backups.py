"""Rotating copies of the file of batches, in a folder beside it, and going back to one."""

import logging
import shutil
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from cgt_gui.errors import BadInput
from cgt_gui.store.database import DamagedDatabase, check_pages, connect, explained
from cgt_gui.store.schema import has_tables

_TIME_IN_NAME = "%Y-%m-%d_%H%M%S_%f"
_NEWEST_KEPT = 5
_DAYS_KEPT = 14
# Copying a large file after every step would be felt, so that is done once an hour.
_LARGE_BYTES = 20_000_000
_WAIT_WHEN_LARGE = timedelta(hours=1)


@dataclass(frozen=True, order=True)
class Backup:
    """A copy of the file of batches, and when it was made."""

    time: datetime
    path: Path

    @property
    def is_from_upgrade(self) -> bool:
        """Whether it is the last of an older format, which is kept for good."""
        return ".format-" in self.path.name


def backup_folder(database: Path) -> Path:
    return database.with_name(f"{database.name}-backups")


def list_backups(database: Path) -> list[Backup]:
    """Newest first."""
    found = []
    for path in backup_folder(database).glob("*.sqlite3"):
        with suppress(ValueError):
            found.append(
                Backup(datetime.strptime(path.name.partition(".")[0], _TIME_IN_NAME), path)
            )
    return sorted(found, reverse=True)


def back_up_if_due(database: Path, now: datetime) -> None:
    """A backup that fails is logged: the step before it is safely stored all the same."""
    try:
        with explained(database):
            earlier = list_backups(database)
            is_recent = earlier and timedelta(0) <= now - earlier[0].time < _WAIT_WHEN_LARGE
            if is_recent and database.stat().st_size > _LARGE_BYTES:
                return
            backup_folder(database).mkdir(exist_ok=True)
            _copy(database, backup_folder(database) / f"{now:{_TIME_IN_NAME}}.sqlite3")
            _rotate([each for each in list_backups(database) if not each.is_from_upgrade])
    except BadInput as error:
        logging.getLogger(__name__).warning("No backup was made: %s", error.headline)


def back_up_before_upgrade(database: Path, old_format: int, now: datetime) -> None:
    backup_folder(database).mkdir(exist_ok=True)
    name = f"{now:{_TIME_IN_NAME}}.format-{old_format}.sqlite3"
    _copy(database, backup_folder(database) / name)


def restore(
    database: Path, backup: Path, now: datetime, prepare: Callable[[Path], object]
) -> Path | None:
    """Put a backup in the file's place. Returns where the file that it replaces is kept.

    `prepare` is given the copy before anyone else can see it.
    """
    if not backup.is_file():
        raise BadInput(f"There is no backup {backup}.", "Choose one from the list of backups.")
    try:
        with explained(backup), closing(connect(backup)) as connection:
            if not has_tables(connection, backup, may_be_older=True):
                raise DamagedDatabase(backup)
            check_pages(connection)
    except DamagedDatabase as error:
        raise BadInput(f"The backup {backup.name} is damaged.", "Choose an older one.") from error
    kept = database.with_name(f"{database.name}.replaced-{now:{_TIME_IN_NAME}}")
    with explained(database):
        database.parent.mkdir(parents=True, exist_ok=True)
        existed = database.exists()
        if existed:
            shutil.copyfile(database, kept)
        # SQLite would replay a journal of the old file onto the restored one.
        with suppress(FileNotFoundError):
            Path(f"{database}-journal").replace(f"{kept}-journal")
        _copy(backup, database, prepare)
    return kept if existed else None


def _copy(source: Path, target: Path, prepare: Callable[[Path], object] | None = None) -> None:
    """Copy through SQLite, which sees no half-written step, and show only a sound, whole copy."""
    draft = target.with_name(f"{target.name}.part")
    try:
        draft.unlink(missing_ok=True)
        with closing(connect(source)) as original, closing(connect(draft)) as copy:
            original.backup(copy)
            check_pages(copy)
        if prepare:
            prepare(draft)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _rotate(newest_first: list[Backup]) -> None:
    last_of_each_day = {backup.time.date(): backup for backup in reversed(newest_first)}
    kept = {*newest_first[:_NEWEST_KEPT], *sorted(last_of_each_day.values())[-_DAYS_KEPT:]}
    for backup in newest_first:
        if backup not in kept:
            backup.path.unlink(missing_ok=True)
