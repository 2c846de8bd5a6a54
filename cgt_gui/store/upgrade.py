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
from cgt_gui.store.catalogue import all_cards, write_card
from cgt_gui.store.checking import check_file
from cgt_gui.store.connections import check_pages, connect, hold
from cgt_gui.store.failures import DamagedRecord, Unstorable, explained
from cgt_gui.store.histories import Step, insert_file, read_file, read_rows, write_batch
from cgt_gui.store.read_back import or_unstorable
from cgt_gui.store.records import decode, unpack
from cgt_gui.store.schema import FORMAT_VERSION, NEW_IN_FORMAT_3, create_tables, format_of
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
    """Fill an empty database from an older one, which is refused if it is damaged as a whole."""
    check_pages(old)
    if version == 1:
        _convert_format_1(old, new, review)
    else:
        _convert_format_2(old, new)


def _convert_format_2(old: sqlite3.Connection, new: sqlite3.Connection) -> None:
    """A batch that cannot be read keeps its rows as they are, and its card says so."""
    old.backup(new)
    new.execute(NEW_IN_FORMAT_3)
    new.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
    check_file(new)
    for card in all_cards(old):
        try:
            write_batch(new, card.batch_id, format_2_batch(*read_rows(old, card)))
        except (DamagedRecord, Unstorable):
            write_card(new, card.as_unreadable())


def format_2_batch(plan: str, steps: list[Step]) -> Batch:
    """The batch in rows of format 2."""
    with or_unstorable():
        batch = Batch(decode(plan, BatchPlan))
        for time, user, kind, body in steps:
            event = format2.event_from(kind, decode(body, dict), batch)
            batch = batch.after([event], Stamp(user, datetime.fromisoformat(time)))
        return batch


def _convert_format_1(old: sqlite3.Connection, new: sqlite3.Connection, review: Review) -> None:
    create_tables(new)
    for (digest,) in old.execute("SELECT digest FROM files").fetchall():
        insert_file(new, read_file(old, digest))
    rows = old.execute("SELECT body, checksum FROM assays")
    assays = (format1.assay_from(unpack(body, checksum, dict)) for body, checksum in rows)
    ASSAYS.write(new, SavedAssays({folded(assay.name): assay for assay in assays}))
    for batch_id, batch in enumerate(_old_batches(old), start=1):
        write_batch(new, batch_id, review(batch, partial(read_file, old)))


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
