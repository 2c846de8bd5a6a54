"""The tables, and the version of their format."""

import sqlite3
from pathlib import Path

from cgt_gui.errors import BadInput

FORMAT_VERSION = 2
APPLICATION_ID = int.from_bytes(b"CGTb")

SETTINGS_TABLE = (
    "CREATE TABLE settings (key TEXT PRIMARY KEY, body TEXT NOT NULL, checksum INTEGER NOT NULL)"
)
# `progress`, `sample_index` and `imports` repeat what plans and events say, so that lists and
# searches need not replay every batch.
_TABLES = f"""
CREATE TABLE batches (
    id INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, code TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL, plan TEXT NOT NULL, checksum INTEGER NOT NULL);
CREATE TABLE events (
    batch INTEGER NOT NULL REFERENCES batches, number INTEGER NOT NULL,
    time TEXT NOT NULL, user TEXT NOT NULL,
    kind TEXT NOT NULL, body TEXT NOT NULL, checksum INTEGER NOT NULL,
    UNIQUE (batch, number));
CREATE TABLE files (digest TEXT PRIMARY KEY, data BLOB NOT NULL);
CREATE TABLE assays (key TEXT PRIMARY KEY, body TEXT NOT NULL, checksum INTEGER NOT NULL);
{SETTINGS_TABLE};
CREATE TABLE progress (
    batch INTEGER PRIMARY KEY REFERENCES batches, name TEXT NOT NULL, planned TEXT NOT NULL,
    assay TEXT NOT NULL, is_practice INTEGER NOT NULL, samples INTEGER NOT NULL,
    next TEXT NOT NULL, tested INTEGER, positives INTEGER, is_open INTEGER NOT NULL);
CREATE INDEX progress_by_openness ON progress (is_open);
CREATE TABLE sample_index (
    key TEXT NOT NULL, batch INTEGER NOT NULL REFERENCES batches, id TEXT NOT NULL,
    PRIMARY KEY (key, batch, id)) WITHOUT ROWID;
CREATE TABLE imports (
    digest TEXT NOT NULL, batch INTEGER NOT NULL REFERENCES batches,
    PRIMARY KEY (digest, batch)) WITHOUT ROWID
"""


class OlderFormat(BadInput):
    """A file that must be upgraded before it is used."""

    def __init__(self, path: Path) -> None:
        super().__init__(
            f"{path} has been replaced by a file from an earlier version of this program.",
            "Start the program again, and it will be upgraded.",
        )


def format_of(connection: sqlite3.Connection) -> int:
    return int(connection.execute("PRAGMA user_version").fetchone()[0])


def has_tables(connection: sqlite3.Connection, path: Path, may_be_older: bool = False) -> bool:
    """False for a file that is still empty. A file that this version cannot use is refused."""
    application, version, tables = connection.execute(
        "SELECT (SELECT * FROM pragma_application_id), (SELECT * FROM pragma_user_version),"
        " (SELECT count(*) FROM sqlite_master)"
    ).fetchone()
    if (application, version, tables) == (0, 0, 0):
        return False
    if application != APPLICATION_ID:
        raise BadInput(
            f"{path} is another program's database, not a file of batches.",
            "It was left untouched. Choose another file.",
        )
    if version > FORMAT_VERSION:
        raise BadInput(
            f"{path} was written by a newer version of this program (format {version}; "
            f"this version reads format {FORMAT_VERSION}).",
            "It was left untouched. Install the newer version.",
        )
    if version < FORMAT_VERSION and not may_be_older:
        raise OlderFormat(path)
    return True


def create_tables(connection: sqlite3.Connection) -> None:
    # One by one, because `executescript` would commit the transaction that this is part of.
    for statement in _TABLES.split(";"):
        connection.execute(statement)
    connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    connection.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
