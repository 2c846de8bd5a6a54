"""Taking a file of batches from format 1 to today's, in one transaction."""

import sqlite3
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

import msgspec

from cgt_gui.lab.batch import Batch
from cgt_gui.lab.history.events import Entry
from cgt_gui.store import format1
from cgt_gui.store.backups import back_up_before_upgrade
from cgt_gui.store.catalogue import note_progress
from cgt_gui.store.database import Database
from cgt_gui.store.records import DamagedRecord, pack, unpack
from cgt_gui.store.schema import FORMAT_VERSION, SETTINGS_TABLE, format_of
from cgt_gui.store.store import insert_events, read_file, stamp_of

Review = Callable[[Batch, Callable[[str], bytes]], Batch]
"""Holds an old batch to today's rules, given a way to get its files by their digests."""


def upgrade(path: Path, review: Review, with_backup: bool = True) -> None:
    """Rewrite every plan, event and assay. If anything fails, the file stays as it was."""
    with Database(path, may_be_older=True).writing() as connection:
        if format_of(connection) == FORMAT_VERSION:
            return  # another program got there first
        if connection.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
            raise DamagedRecord
        if with_backup:
            back_up_before_upgrade(path, format_of(connection), datetime.now())
        connection.execute(SETTINGS_TABLE)
        for key, body, checksum in connection.execute("SELECT * FROM assays").fetchall():
            assay = format1.assay_from(unpack(body, checksum, dict))
            connection.execute("REPLACE INTO assays VALUES (?, ?, ?)", (key, *pack(assay)))
        for (batch_id,) in connection.execute("SELECT id FROM batches").fetchall():
            old = _old_batch(connection, batch_id)
            batch = review(old, lambda digest: read_file(connection, digest))
            query = "UPDATE batches SET plan = ?, checksum = ? WHERE id = ?"
            connection.execute(query, (*pack(batch.plan), batch_id))
            connection.execute("DELETE FROM events WHERE batch = ?", (batch_id,))
            insert_events(connection, batch_id, 0, batch.history)
            note_progress(connection, batch_id, batch)
        connection.execute(f"PRAGMA user_version = {FORMAT_VERSION}")


def _old_batch(connection: sqlite3.Connection, batch_id: int) -> Batch:
    query = "SELECT plan, checksum FROM batches WHERE id = ?"
    body, checksum = connection.execute(query, (batch_id,)).fetchone()
    plan = unpack(body, checksum, dict)
    rows = connection.execute(
        "SELECT number, time, user, kind, body, checksum FROM events"
        " WHERE batch = ? ORDER BY number",
        (batch_id,),
    ).fetchall()
    if [row[0] for row in rows] != list(range(len(rows))):
        raise DamagedRecord
    try:
        history = tuple(
            Entry(format1.event_from(kind, unpack(body, checksum, dict)), stamp_of(user, time))
            for _, time, user, kind, body, checksum in rows
        )
        return Batch(format1.plan_from(plan), history)
    except (KeyError, msgspec.ValidationError) as error:
        raise DamagedRecord from error
