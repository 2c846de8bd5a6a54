"""Transactions on the file of batches, or on a copy of it in memory."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path

from cgt_gui.store.backups import back_up_if_due, backup_folder, backups_in
from cgt_gui.store.checking import check_file
from cgt_gui.store.connections import begin_writing, connect
from cgt_gui.store.failures import AwayDatabase, LostDatabase, explained, result_code
from cgt_gui.store.schema import create_tables, has_tables


class Database:
    """The file. Each transaction has a connection of its own, so that any thread may start one."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.backup_failures: list[str] = []
        """What went wrong when backups were last due."""
        self.is_new = False
        """Whether one of our steps made the file."""
        self._open = threading.local()
        self._was_there = False
        self._is_checked = False

    @property
    def is_in_step(self) -> bool:
        return getattr(self._open, "connection", None) is not None

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        with explained(self.path):
            if outer := getattr(self._open, "connection", None):
                yield outer
                return
            if self.path.exists():
                with closing(connect(self.path)) as connection:
                    connection.execute("BEGIN")
                    if has_tables(connection, self.path):
                        self._was_there = True
                        yield connection
                        return
            self._check_is_new()
            # Looking at a lab with no batches yet must not create its file.
            with closing(connect()) as connection:
                create_tables(connection)
                yield connection

    @contextmanager
    def writing(self, back_up: bool) -> Iterator[sqlite3.Connection]:
        """All or nothing, and alone: other writers wait. A nested use joins the outer one."""
        with explained(self.path):
            if outer := getattr(self._open, "connection", None):
                yield outer
                return
            if not self.path.exists():
                self._check_is_new()
                self.path.parent.mkdir(parents=True, exist_ok=True)
            # Closing without a commit rolls back.
            with closing(connect(self.path)) as connection:
                is_new = self._begin(connection)
                self._open.connection = connection
                try:
                    yield connection
                finally:
                    self._open.connection = None
                connection.commit()
                self.is_new, self._was_there = self.is_new or is_new, True
                has_changed = connection.total_changes > 0
        if back_up and has_changed:
            self.backup_failures = back_up_if_due(self.path, datetime.now())

    def _begin(self, connection: sqlite3.Connection) -> bool:
        """Start a step. Returns whether it is the file's first."""
        try:
            begin_writing(connection)
        except sqlite3.OperationalError as error:
            if result_code(error) != sqlite3.SQLITE_READONLY:
                raise
            connection.execute("BEGIN")  # a read-only file refuses a step only once that writes
        if is_new := not has_tables(connection, self.path):
            self._check_is_new()
            create_tables(connection)
        if not self._is_checked:
            check_file(connection)  # a step in a damaged file would be lost when it is restored
            self._is_checked = True
        return is_new

    def _check_is_new(self) -> None:
        if backups_in(backup_folder(self.path)):
            raise LostDatabase(self.path)
        if self._was_there:
            raise AwayDatabase(self.path)


class MemoryCopy(Database):
    """A copy that stands for a file, and never changes it."""

    def __init__(self, path: Path, connection: sqlite3.Connection) -> None:
        super().__init__(path)
        self._connection, self._lock = connection, threading.RLock()

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        with self._lock, explained(self.path):
            yield self._connection

    @contextmanager
    def writing(self, back_up: bool) -> Iterator[sqlite3.Connection]:
        with self.reading() as connection:
            yield connection

    def __del__(self) -> None:
        self._connection.close()
