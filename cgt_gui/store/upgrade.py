"""Taking a file of batches to today's format: in memory first, then in one transaction."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing
from datetime import datetime
from functools import partial
from pathlib import Path

import msgspec

from cgt_gui.lab.names import folded
from cgt_gui.lab.records.events import Entry
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.stamp import Stamp
from cgt_gui.lab.state.batch import Batch
from cgt_gui.store import format1, format2
from cgt_gui.store.backups import back_up_before_upgrade
from cgt_gui.store.catalogue import all_cards
from cgt_gui.store.connections import check_pages, connect, hold
from cgt_gui.store.failures import DamagedRecord, explained
from cgt_gui.store.histories import insert_batch, insert_file, read_file, read_rows
from cgt_gui.store.records import decode, pack, unpack
from cgt_gui.store.schema import FORMAT_VERSION, create_tables, format_of
from cgt_gui.store.settings import saved_settings
from cgt_gui.store.store import ASSAYS, SavedAssays

Review = Callable[[Batch, Callable[[str], bytes]], Batch]
"""Holds an old batch to today's rules, given a way to get its files by their digests."""


def upgrade(path: Path, review: Review) -> None:
    """Rewrite the file, after a backup. If anything fails, it stays as it was."""
    with explained(path), closing(connect(path)) as old, closing(connect()) as new:
        hold(old)
        if (version := format_of(old, path)) == FORMAT_VERSION:
            return  # another program got there first
        convert(old, new, version, review)
        back_up_before_upgrade(path, old, version, datetime.now())
        new.backup(old)


def convert(old: sqlite3.Connection, new: sqlite3.Connection, version: int, review: Review) -> None:
    """Fill an empty database from an older one, which is refused unless all of it is whole."""
    check_pages(old)
    create_tables(new)
    for (digest,) in old.execute("SELECT digest FROM files").fetchall():
        insert_file(new, read_file(old, digest))
    if version == 1:
        _convert_format_1(old, new, review)
    else:
        _convert_format_2(old, new)


def _convert_format_2(old: sqlite3.Connection, new: sqlite3.Connection) -> None:
    new.execute("UPDATE settings SET body = ?, checksum = ?", pack(saved_settings(old)))
    for card in reversed(all_cards(old)):
        plan, steps = read_rows(old, card)
        history = tuple(
            Entry(
                format2.event_from(kind, decode(body, dict)),
                Stamp(user, datetime.fromisoformat(time)),
            )
            for time, user, kind, body in steps
        )
        insert_batch(new, Batch(decode(plan, BatchPlan), history))


def _convert_format_1(old: sqlite3.Connection, new: sqlite3.Connection, review: Review) -> None:
    rows = old.execute("SELECT body, checksum FROM assays")
    assays = (format1.assay_from(unpack(body, checksum, dict)) for body, checksum in rows)
    ASSAYS.write(new, SavedAssays({folded(assay.name): assay for assay in assays}))
    for batch in _old_batches(old):
        insert_batch(new, review(batch, partial(read_file, old)))


def _old_batches(old: sqlite3.Connection) -> Iterator[Batch]:
    """Each batch in turn. Format 1 sealed nothing, so its tables are held to each other."""
    plans = old.execute("SELECT id, plan, checksum FROM batches ORDER BY id").fetchall()
    ids = {batch_id for batch_id, *_ in plans}
    listed = {batch_id for (batch_id,) in old.execute("SELECT batch FROM progress")}
    if not ids >= listed | {batch_id for (batch_id,) in old.execute("SELECT batch FROM events")}:
        raise DamagedRecord
    for batch_id, plan, checksum in plans:
        try:
            batch = Batch(format1.plan_from(unpack(plan, checksum, dict)), _history(old, batch_id))
        except (KeyError, TypeError, ValueError, msgspec.ValidationError) as error:
            raise DamagedRecord from error
        yield batch


def _history(old: sqlite3.Connection, batch_id: int) -> tuple[Entry, ...]:
    rows = old.execute(
        "SELECT number, time, user, kind, body, checksum FROM events"
        " WHERE batch = ? ORDER BY number",
        (batch_id,),
    ).fetchall()
    if [row[0] for row in rows] != list(range(len(rows))):
        raise DamagedRecord
    return tuple(
        Entry(
            format1.event_from(kind, unpack(body, checksum, dict)),
            Stamp(msgspec.convert(user, str), datetime.fromisoformat(time)),
        )
        for _, time, user, kind, body, checksum in rows
    )
