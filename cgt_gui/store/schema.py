"""The tables, and the version of their format."""

import sqlite3
import zlib
from pathlib import Path

from cgt_gui.store.failures import (
    DamagedRecord,
    NewerFormat,
    OlderFormat,
    UnusableFile,
    result_code,
)
from cgt_gui.store.read_back import pack

FORMAT_VERSION = 3
# A flipped bit raises the present number by 4 or more.
_LAST_CREDIBLE_VERSION = FORMAT_VERSION + 3
APPLICATION_ID = int.from_bytes(b"CGTb")

# This text is part of the format, to the letter: a file whose own differs is damaged.
NEW_IN_FORMAT_3 = (
    "CREATE TABLE lost_batches (first_code TEXT PRIMARY KEY,"
    " body TEXT NOT NULL, checksum INTEGER NOT NULL)"
)
_TABLES = (
    "CREATE TABLE batches (id INTEGER PRIMARY KEY, plan TEXT NOT NULL)",
    "CREATE TABLE events (batch INTEGER NOT NULL REFERENCES batches, number INTEGER NOT NULL,"
    " time TEXT NOT NULL, user TEXT NOT NULL, kind TEXT NOT NULL, body TEXT NOT NULL,"
    " UNIQUE (batch, number))",
    "CREATE TABLE files (digest TEXT PRIMARY KEY, data BLOB NOT NULL)",
    "CREATE TABLE settings (body TEXT NOT NULL, checksum INTEGER NOT NULL)",
    "CREATE TABLE cards (batch INTEGER PRIMARY KEY REFERENCES batches, key TEXT NOT NULL UNIQUE,"
    " code TEXT NOT NULL UNIQUE, is_open INTEGER NOT NULL,"
    " body TEXT NOT NULL, checksum INTEGER NOT NULL)",
    "CREATE INDEX cards_by_openness ON cards (is_open)",
    "CREATE TABLE sample_index (key TEXT NOT NULL, batch INTEGER NOT NULL REFERENCES batches,"
    " id TEXT NOT NULL, PRIMARY KEY (key, batch, id)) WITHOUT ROWID",
    NEW_IN_FORMAT_3,
)
# The CRC-32 of each format's statements, sorted and joined.
_TABLES_OF = {
    1: 0xF7E33DFB,
    2: 0x35E8A831,
    FORMAT_VERSION: zlib.crc32("".join(sorted(_TABLES)).encode()),
}


def format_of(connection: sqlite3.Connection, path: Path) -> int:
    """The file's format, or 0 if it is still empty. One that this version cannot use is refused."""
    try:
        (application,) = connection.execute("PRAGMA application_id").fetchone()
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        query = "SELECT CAST(sql AS BLOB) FROM sqlite_master WHERE sql NOT NULL"
        statements = sorted(sql for (sql,) in connection.execute(query))
    except sqlite3.OperationalError as error:
        if result_code(error) == sqlite3.SQLITE_ERROR:  # as for a header that makes no sense
            raise DamagedRecord from error
        raise
    tables = zlib.crc32(b"".join(statements))
    if (application, version, statements) == (0, 0, []):
        return 0
    if application != APPLICATION_ID and tables not in _TABLES_OF.values():
        raise UnusableFile(
            f"{path} is another program's database, not a file of batches.",
            "It was left untouched. Choose another file.",
        )
    if application == APPLICATION_ID and version > FORMAT_VERSION:
        headline = (
            f"{path} was written by a newer version of this program (format {version}; "
            f"this version reads format {FORMAT_VERSION})."
        )
        remedy = "It was left untouched. Install the newer version. If there is none, the file is"
        may_be_damage = tables in _TABLES_OF.values() and version > _LAST_CREDIBLE_VERSION
        if may_be_damage:
            raise UnusableFile(headline, f"{remedy} damaged: restore a backup.")
        raise NewerFormat(headline, f"{remedy} damaged: rename it, and then restore a backup.")
    if application != APPLICATION_ID or tables != _TABLES_OF.get(version):
        raise DamagedRecord
    return int(version)


def has_tables(connection: sqlite3.Connection, path: Path) -> bool:
    """Whether the file has today's tables, rather than none yet. Any other is refused."""
    version = format_of(connection, path)
    if 0 < version < FORMAT_VERSION:
        raise OlderFormat(path)
    return bool(version)


def create_tables(connection: sqlite3.Connection) -> None:
    for statement in _TABLES:
        connection.execute(statement)
    connection.execute("INSERT INTO settings VALUES (?, ?)", pack({}))
    connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    connection.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
