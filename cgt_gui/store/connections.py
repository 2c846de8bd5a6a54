"""Connections to SQLite, and copies of a whole database from one to another."""

import sqlite3
from contextlib import closing
from pathlib import Path

from cgt_gui.errors import BadInput
from cgt_gui.store.failures import DamagedRecord

OLDEST_SQLITE = (3, 26)
LOCK_WAIT_SECONDS = 60


def connect(path: Path | None = None) -> sqlite3.Connection:
    """A connection to a file, or else to a new database in memory."""
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        raise BadInput(
            f"This Python has SQLite {sqlite3.sqlite_version}, which is too old.",
            f"Use a Python with SQLite {'.'.join(map(str, OLDEST_SQLITE))} or later.",
        )
    connection = sqlite3.connect(
        path or ":memory:",
        timeout=LOCK_WAIT_SECONDS,
        isolation_level=None,
        check_same_thread=False,
    )
    connection.text_factory = bytes.decode  # so that spoiled text raises an error of its own
    connection.execute("PRAGMA temp_store = MEMORY")  # the temporary folder may be full
    return connection


def begin_writing(connection: sqlite3.Connection, lock: str = "IMMEDIATE") -> None:
    """Start a transaction for which other writers wait, and whose commit outlasts a power cut."""
    # A commit is the journal's removal, which FULL does not sync.
    connection.execute("PRAGMA synchronous = EXTRA")
    connection.execute(f"BEGIN {lock}")


def hold(connection: sqlite3.Connection) -> None:
    """Keep everyone else out until the connection is closed."""
    # Readers too: a copy into the file would wait for them without end.
    begin_writing(connection, "EXCLUSIVE")
    connection.execute("PRAGMA locking_mode = EXCLUSIVE")
    connection.execute("PRAGMA user_version = 0")  # only a write shows that the file can be written
    connection.rollback()


def copy_from(path: Path, target: sqlite3.Connection) -> None:
    """Copy a file's database through SQLite, which sees no half-written step."""
    with closing(connect(path)) as source:
        source.execute("BEGIN")
        source.execute("PRAGMA user_version")  # takes the lock, for which a copy waits without end
        source.backup(target)


def check_pages(connection: sqlite3.Connection) -> None:
    """Have SQLite look at every page, and hold each index to its table."""
    if connection.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
        raise DamagedRecord
