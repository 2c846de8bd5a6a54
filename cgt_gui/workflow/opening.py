"""Opening the lab's file of batches, whichever version wrote it."""

import sqlite3
from contextlib import closing
from pathlib import Path

from cgt_gui.store.connections import connect
from cgt_gui.store.database import MemoryCopy
from cgt_gui.store.failures import DamagedRecord, OlderFormat, Unwritable, explained
from cgt_gui.store.schema import FORMAT_VERSION, format_of
from cgt_gui.store.store import Store


def needs_upgrade(path: Path) -> bool:
    try:
        Store(path).catalogue.revision()
    except OlderFormat:
        return True
    return False


def open_store(path: Path) -> Store:
    """The store, upgraded first if it is of an older format and can be written."""
    if needs_upgrade(path):
        from cgt_gui.store.upgrade import upgrade
        from cgt_gui.workflow.old_batches import review

        try:
            upgrade(path, review)
        except Unwritable:
            return open_to_look(path)
    return Store(path)


def open_to_look(path: Path) -> Store:
    """The store, with its file left in whichever format it has."""
    if not needs_upgrade(path):
        return Store(path)
    copy = copy_in_memory(path)
    copy.execute("PRAGMA query_only = ON")
    return Store(MemoryCopy(path, copy))


def copy_in_memory(path: Path) -> sqlite3.Connection:
    """All that a file of batches holds, in today's format."""
    from cgt_gui.store.upgrade import convert
    from cgt_gui.workflow.old_batches import review

    with explained(path), closing(connect(path)) as source:
        source.execute("BEGIN")
        if not (version := format_of(source, path)):
            raise DamagedRecord
        copy = connect()
        if version == FORMAT_VERSION:
            source.backup(copy)
        else:
            convert(source, copy, version, review)
        return copy
