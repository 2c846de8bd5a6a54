"""Settings that hold for the whole lab, and so are kept in its file of batches."""

import sqlite3
from dataclasses import dataclass
from typing import Generic, TypeVar

from cgt_gui.store.failures import DamagedRecord
from cgt_gui.store.read_back import pack, read_back
from cgt_gui.store.records import decode, unpack

T = TypeVar("T")


@dataclass(frozen=True)
class Setting(Generic[T]):
    """A named value, such as `Setting("letterhead", Letterhead())`, for `Store.setting`."""

    key: str
    """Part of the storage format, as the fields of the value are."""
    default: T
    """The value until one is saved. Its class is the class of every value."""

    def read(self, connection: sqlite3.Connection) -> T:
        saved = saved_settings(connection)
        return decode(saved[self.key], type(self.default)) if self.key in saved else self.default

    def write(self, connection: sqlite3.Connection, value: T) -> None:
        body, _ = read_back(value, type(self.default))
        saved = saved_settings(connection) | {self.key: body}
        connection.execute("UPDATE settings SET body = ?, checksum = ?", pack(saved))


def saved_settings(connection: sqlite3.Connection) -> dict[str, str]:
    """Each setting's JSON by its key. They share one row, so that none can go missing unnoticed."""
    match connection.execute("SELECT body, checksum FROM settings").fetchall():
        case [(body, checksum)]:
            return unpack(body, checksum, dict[str, str])
    raise DamagedRecord
