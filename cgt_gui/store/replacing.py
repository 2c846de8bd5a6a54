"""Putting other contents into the file of batches, while the old ones are kept beside it."""

import filecmp
import os
import shutil
import sqlite3
from collections.abc import Callable
from contextlib import closing, suppress
from datetime import datetime
from pathlib import Path

from cgt_gui.drafts import draft_of
from cgt_gui.errors import BadInput
from cgt_gui.store.backups import TIME_IN_NAME, folders_of
from cgt_gui.store.connections import check_pages, connect, hold
from cgt_gui.store.failures import UnusableFile, explained
from cgt_gui.store.schema import format_of


def replace_contents(
    database: Path, contents: sqlite3.Connection, prepare: Callable[[], object], now: datetime
) -> Path | None:
    """Write `contents` into the file, once `prepare` has run. Returns where the old ones are kept.

    It stays the same file, so that its permissions, links to it and others' locks on it all hold.
    """
    with explained(database):
        is_sound = _is_sound(database)
        kept = _keep(database, now)
        try:
            prepare()
            if kept and not filecmp.cmp(database, kept, shallow=False):
                raise BadInput(
                    "Another window or command has just stored a step.",
                    "Nothing was changed. Close it, and try again.",
                )
            if is_sound:
                _write(contents, database)
                return kept
        except Exception:
            if kept:
                kept.unlink()
            raise
        # SQLite would stumble over what is there, or replay its journal onto the new contents.
        database.parent.mkdir(parents=True, exist_ok=True)
        with database.open("wb"), suppress(FileNotFoundError):
            Path(f"{os.path.realpath(database)}-journal").replace(f"{kept or database}-old-journal")
        _write(contents, database)
        return kept


def set_backups_aside(database: Path, now: datetime) -> None:
    """Take the backups out of rotation, for good."""
    with explained(database):
        for folder in folders_of(database):
            with suppress(FileNotFoundError):
                folder.rename(_aside(folder, now))


def _is_sound(database: Path) -> bool:
    """Whether SQLite can work with the file. It undoes a step that was cut off, too."""
    if not database.exists():
        return False
    try:
        with explained(database), closing(connect(database)) as connection:
            format_of(connection, database)
            check_pages(connection)
    except UnusableFile:
        return False
    return True


def _keep(database: Path, now: datetime) -> Path | None:
    if not database.exists() or not database.stat().st_size:
        return None
    kept = _aside(Path(os.path.realpath(database)), now)
    with draft_of(kept, like=database) as draft:
        shutil.copyfile(database, draft)
    return kept


def _aside(path: Path, now: datetime) -> Path:
    return path.with_name(f"{path.name}.replaced-{now:{TIME_IN_NAME}}")


def _write(contents: sqlite3.Connection, database: Path) -> None:
    with closing(connect(database)) as target:
        hold(target)
        contents.backup(target)
