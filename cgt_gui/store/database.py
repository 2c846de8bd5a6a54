"""Transactions on the SQLite file, and what to tell people when it fails."""

import errno
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from cgt_gui.errors import BadInput
from cgt_gui.store.records import DamagedRecord
from cgt_gui.store.schema import create_tables, has_tables

_LOCK_WAIT_SECONDS = 60


class DamagedDatabase(BadInput):
    """A file of batches that cannot be trusted."""

    def __init__(self, path: Path) -> None:
        super().__init__(
            f"The file of batches is damaged, or is not a database: {path}",
            "It was left untouched. Restore a backup, in the window or with `cgt restore`.",
        )


def connect(path: Path) -> sqlite3.Connection:
    return sqlite3.connect(path, timeout=_LOCK_WAIT_SECONDS, isolation_level=None)


def check_pages(connection: sqlite3.Connection) -> None:
    if connection.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
        raise DamagedRecord


class Database:
    """Each transaction has a connection of its own, so that any thread may start one."""

    def __init__(self, path: Path, may_be_older: bool = False) -> None:
        self.path, self._may_be_older = path, may_be_older
        self._open = threading.local()
        self._pages_are_checked = False

    @property
    def is_writing(self) -> bool:
        return getattr(self._open, "connection", None) is not None

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        if self.is_writing:
            yield self._open.connection
            return
        with explained(self.path):
            if self.path.exists():
                with closing(connect(self.path)) as connection:
                    connection.execute("BEGIN")
                    if has_tables(connection, self.path, self._may_be_older):
                        yield connection
                        return
            # Looking at a lab with no batches yet must not create its file.
            with closing(sqlite3.connect(":memory:")) as connection:
                create_tables(connection)
                yield connection

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """All or nothing, and alone: other writers wait. A nested use joins the outer one."""
        if self.is_writing:
            yield self._open.connection
            return
        with explained(self.path):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            # Closing without a commit rolls back.
            with closing(connect(self.path)) as connection:
                connection.execute("PRAGMA synchronous = FULL")
                connection.execute("BEGIN IMMEDIATE")
                if not has_tables(connection, self.path, self._may_be_older):
                    create_tables(connection)
                if not self._pages_are_checked:
                    check_pages(connection)  # writing to a damaged file would make it worse
                    self._pages_are_checked = True
                self._open.connection = connection
                try:
                    yield connection
                finally:
                    self._open.connection = None
                connection.execute("COMMIT")


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn the failures of the disk and of the file into messages. Bugs pass through."""
    full = BadInput(
        "The disk is full, so this step was not stored.",
        "Nothing stored earlier is lost. Free some space and try again.",
    )
    unwritable = BadInput(
        f"The file of batches cannot be opened or written: {path}",
        "Nothing was changed. Check the folder's permissions, and that its disk has room.",
    )
    try:
        yield
    except DamagedRecord as error:
        raise DamagedDatabase(path) from error
    except OSError as error:
        raise (full if error.errno == errno.ENOSPC else unwritable) from error
    except (sqlite3.IntegrityError, sqlite3.ProgrammingError):
        raise
    except (sqlite3.DatabaseError, UnicodeDecodeError) as error:
        match getattr(error, "sqlite_errorcode", 0) & 0xFF:
            case sqlite3.SQLITE_FULL:
                raise full from error
            case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_LOCKED:
                raise BadInput(
                    "Another window or command is holding the file of batches.",
                    "Nothing was changed. Let it finish, and try again.",
                ) from error
            case (
                sqlite3.SQLITE_CANTOPEN
                | sqlite3.SQLITE_READONLY
                | sqlite3.SQLITE_PERM
                | sqlite3.SQLITE_IOERR
            ):
                raise unwritable from error
        raise DamagedDatabase(path) from error
