"""Putting other contents into the file of batches, under one lock from first look to last write.

It stays the same file, so that its permissions, links to it and others' locks on it all hold.
"""

import os
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from datetime import datetime
from functools import partial
from io import FileIO
from pathlib import Path
from tempfile import TemporaryDirectory

from cgt_gui.drafts import draft_of
from cgt_gui.store.backups import TIME_IN_NAME
from cgt_gui.store.connections import check_pages, connect, hold
from cgt_gui.store.failures import NewerFormat, UnusableFile, explained
from cgt_gui.store.file_lock import lock_like_sqlite
from cgt_gui.store.schema import format_of

Write = Callable[[sqlite3.Connection], None]


@contextmanager
def replacing(database: Path, contents: sqlite3.Connection, now: datetime) -> Iterator[Path]:
    """Lock the file, copy it, and write `contents` into it if the block ends well.

    The block gets the copy's path, which is no file if there was nothing to keep. It must read
    that copy, since the file itself is closed to everyone. After a failure, the copy is gone.
    """
    kept = set_aside_as(Path(os.path.realpath(database)), now)
    with explained(database), ExitStack() as lock:
        database.parent.mkdir(parents=True, exist_ok=True)
        write = _hold_sound_file(database, kept, lock) or _hold_spoiled_file(database, kept, lock)
        try:
            yield kept
        except Exception:
            kept.unlink(missing_ok=True)
            raise
        write(contents)


def set_aside_as(path: Path, now: datetime) -> Path:
    """The name under which a file or folder that is replaced is kept."""
    return path.with_name(f"{path.name}.replaced-{now:{TIME_IN_NAME}}")


def _hold_sound_file(database: Path, kept: Path, lock: ExitStack) -> Write | None:
    """Lock and copy the file through SQLite. None if SQLite cannot work with it.

    Nothing else may open the file meanwhile: closing it again would drop this program's locks.
    """
    connection = lock.enter_context(closing(connect(database)))
    try:
        with explained(database):
            hold(connection)
            version = format_of(connection, database)
            check_pages(connection)
    except NewerFormat:
        raise
    except UnusableFile:
        connection.close()
        return None
    if version:
        with draft_of(kept, like=database) as draft, closing(connect(draft)) as copy:
            copy.execute("PRAGMA journal_mode = OFF")  # a draft that fails is dropped
            connection.backup(copy)

    def write(contents: sqlite3.Connection) -> None:
        try:
            contents.backup(connection)
        except sqlite3.Error:  # SQLite has put the old contents back
            kept.unlink(missing_ok=True)
            raise

    return write


def _hold_spoiled_file(database: Path, kept: Path, lock: ExitStack) -> Write:
    """Lock and copy the file's bytes, through one handle that stays open to the end."""
    file = lock.enter_context(FileIO(database, "r+"))
    lock_like_sqlite(file)
    file.seek(0)
    old = file.readall()
    with draft_of(kept, like=database) as draft:
        draft.write_bytes(old)
    return partial(_overwrite, database, kept, file, old)


def _overwrite(
    database: Path, kept: Path, file: FileIO, old: bytes, contents: sqlite3.Connection
) -> None:
    try:
        _fill(file, _bytes_of(contents, kept))
    except (OSError, sqlite3.Error):
        _fill(file, old)
        kept.unlink()
        raise
    with suppress(FileNotFoundError):  # SQLite would replay it onto the new contents
        Path(f"{os.path.realpath(database)}-journal").replace(f"{kept}-old-journal")


def _bytes_of(contents: sqlite3.Connection, beside: Path) -> bytes:
    with TemporaryDirectory(dir=beside.parent) as folder:
        with closing(connect(path := Path(folder, "contents"))) as copy:
            contents.backup(copy)
        return path.read_bytes()


def _fill(file: FileIO, data: bytes) -> None:
    file.seek(0)
    left = memoryview(data)
    while left:
        left = left[file.write(left) :]
    file.truncate()
    os.fsync(file.fileno())
