"""What can go wrong with the file of batches, in words for people."""

import errno
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from cgt_gui.errors import BadInput

_RESTORE = "Restore a backup, in the window or with the command cgt restore."
MEND = (
    "Restore the newest backup, in the window or with the command cgt restore. That takes the "
    "batch from the last backup that can read it."
)


class DamagedRecord(Exception):
    """Something stored is not as it was written. `explained` says in which file."""


class UndecodableRecord(DamagedRecord):
    """Something stored is as it was written, and yet this program cannot read it."""


class Unstorable(BadInput):
    """A step that would not be read back as it is."""

    def __init__(self) -> None:
        super().__init__(
            "This step was not stored, because of a fault in the program: it could not be read "
            "back.",
            "The file of batches is whole, and nothing in it was changed. Please report the "
            "fault, and say what you were doing.",
        )


class UnusableFile(BadInput):
    """A file whose batches cannot be had, though those of a backup can."""


class DamagedDatabase(UnusableFile):
    """A file of batches that cannot be trusted."""

    def __init__(self, path: Path) -> None:
        super().__init__(
            f"The file of batches is damaged, or is not a database: {path}",
            f"It was left untouched. {_RESTORE}",
        )


class NewerFormat(UnusableFile):
    """A file that a later version wrote. Nothing may replace it."""


class UnreadableBatch(UnusableFile):
    """One batch that cannot be had, in a file whose others can."""

    def __init__(self, name: str, cause: DamagedRecord) -> None:
        why = "what is stored of it is damaged"
        if isinstance(cause, UndecodableRecord):
            why = "the file is whole, so the program is at fault"
        super().__init__(
            f"The batch {name} cannot be read: {why}.", f"All other batches can be used. {MEND}"
        )


class GoneBatch(BadInput):
    """A batch that a program still holds, and the file no longer does."""

    def __init__(self, name: str) -> None:
        super().__init__(
            f"The batch {name} is gone: a backup from before it was planned has been restored.",
            "Restore a later backup, or plan it again.",
        )


class AwayDatabase(BadInput):
    """A file of batches that is not where it should be, and nor are its backups."""

    def __init__(self, path: Path) -> None:
        super().__init__(
            f"The file of batches is not there: {path}",
            "If it is on a stick or a share, connect that and try again.",
        )


class LostDatabase(UnusableFile):
    """A file of batches that is gone or empty, though its backups show that it was in use."""

    def __init__(self, path: Path) -> None:
        super().__init__(
            f"The file of batches is missing or empty, but there are backups of it: {path}",
            f"{_RESTORE} If you meant to begin again, start afresh there (--afresh).",
        )


class OlderFormat(BadInput):
    """A file that must be upgraded before it is used."""

    def __init__(self, path: Path) -> None:
        super().__init__(
            f"{path} has been replaced by a file from an earlier version of this program.",
            "Start the program again, and it will be upgraded.",
        )


class DiskFull(BadInput):
    """A disk with no room for a step."""

    def __init__(self) -> None:
        super().__init__(
            "The disk is full, so this step was not stored.",
            "Nothing stored earlier is lost. Free some space and try again.",
        )


class Busy(BadInput):
    """A file of batches that someone else has locked for longer than we wait."""

    def __init__(self) -> None:
        super().__init__(
            "Another window or command is holding the file of batches.",
            "Nothing was changed. Let it finish, and try again.",
        )


class Unwritable(BadInput):
    """A file of batches that is read-only, or out of reach."""

    def __init__(self, path: Path) -> None:
        super().__init__(
            f"The file of batches is read-only, or cannot be opened or written: {path}",
            "Nothing was changed. Check its permissions and its folder's, and that its disk "
            "has room.",
        )


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn the failures of the disk and of the file into messages. Bugs pass through."""
    try:
        yield
    except (DamagedRecord, UnicodeDecodeError) as error:
        raise DamagedDatabase(path) from error
    except OSError as error:
        is_full = error.errno in (errno.ENOSPC, errno.EDQUOT)
        raise (DiskFull() if is_full else Unwritable(path)) from error
    except sqlite3.DatabaseError as error:
        match result_code(error):
            case sqlite3.SQLITE_FULL:
                raise DiskFull from error
            case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_LOCKED:
                raise Busy from error
            case (
                sqlite3.SQLITE_CANTOPEN
                | sqlite3.SQLITE_READONLY
                | sqlite3.SQLITE_PERM
                | sqlite3.SQLITE_IOERR
            ):
                raise Unwritable(path) from error
            case sqlite3.SQLITE_CORRUPT | sqlite3.SQLITE_NOTADB | sqlite3.SQLITE_TOOBIG:
                raise DamagedDatabase(path) from error
        raise


def result_code(error: sqlite3.Error) -> int:
    """SQLite's primary code for an error, or 0 for one of Python's own."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF
