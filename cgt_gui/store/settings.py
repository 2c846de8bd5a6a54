"""Settings that hold for the whole lab, and so are kept in its file of batches."""

import sqlite3
from dataclasses import dataclass
from typing import Generic, TypeVar

from cgt_gui.store.records import pack, unpack

T = TypeVar("T")


@dataclass(frozen=True)
class Setting(Generic[T]):
    """A named value, such as `Setting("letterhead", Letterhead())`, for `Store.setting`."""

    key: str
    """Part of the storage format, as the fields of the value are."""
    default: T
    """The value until one is saved. Its class is the class of every value."""

    def read(self, connection: sqlite3.Connection) -> T:
        query = "SELECT body, checksum FROM settings WHERE key = ?"
        row = connection.execute(query, (self.key,)).fetchone()
        return unpack(row[0], row[1], type(self.default)) if row else self.default

    def write(self, connection: sqlite3.Connection, value: T) -> None:
        connection.execute("REPLACE INTO settings VALUES (?, ?, ?)", (self.key, *pack(value)))
