"""A batch's rows. Its card seals them, so that no step can be lost or altered unnoticed."""

import sqlite3
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime

from cgt_gui.lab.names import folded
from cgt_gui.lab.records.events import Entry
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.records.runs import ResultsRecorded
from cgt_gui.lab.records.same_run import digest_of
from cgt_gui.lab.stamp import Stamp
from cgt_gui.lab.state.batch import Batch
from cgt_gui.store.catalogue import Card, batch_count, summary_of, write_card
from cgt_gui.store.failures import DamagedRecord
from cgt_gui.store.records import EVENT_KINDS, decode, encode, event_kind

Step = tuple[str, str, str, str]
"""An entry of a history as it is stored: its time, user, kind and body."""


def insert_batch(connection: sqlite3.Connection, batch: Batch) -> None:
    batch_id, plan = batch_count(connection) + 1, encode(batch.first_plan)
    connection.execute("INSERT INTO batches VALUES (?, ?)", (batch_id, plan))
    code, seal = batch.first_plan.code, _sealed(0, [[plan]])
    card = Card(batch_id, code, code, summary_of(batch), (), 0, seal, 0)
    insert_steps(connection, card, batch, ids_before=())


def insert_steps(
    connection: sqlite3.Connection, card: Card, batch: Batch, ids_before: Sequence[str]
) -> None:
    """Store the steps that a batch has beyond its card, and bring the card up to date."""
    entries = batch.history[card.steps :]
    steps = [(*_heading(entry), encode(entry.event)) for entry in entries]
    connection.executemany(
        "INSERT INTO events VALUES (?, ?, ?, ?, ?, ?)",
        ((card.batch_id, number, *step) for number, step in enumerate(steps, start=card.steps)),
    )
    runs = (each.event.run for each in entries if isinstance(each.event, ResultsRecorded))
    change = _index_samples(connection, card.batch_id, {*ids_before}, {*batch.plan.sample_ids})
    card = replace(
        card,
        code=batch.plan.code,
        summary=summary_of(batch),
        runs=tuple(sorted({*card.runs, *(mark for run in runs for mark in run.marks)})),
        steps=len(batch.history),
        seal=_sealed(card.seal, steps),
        index_sum=card.index_sum + change,
    )
    write_card(connection, card)


def is_up_to_date(connection: sqlite3.Connection, card: Card, batch: Batch) -> bool:
    """Whether a batch ends where the stored one does. After a restore, a count would not show."""
    query = "SELECT time, user, kind FROM events WHERE batch = ? AND number = ?"
    last = connection.execute(query, (card.batch_id, card.steps - 1)).fetchall()
    return card.steps == len(batch.history) and last == [*map(_heading, batch.history[-1:])]


def read_batch(connection: sqlite3.Connection, card: Card) -> Batch:
    plan, steps = read_rows(connection, card)
    history = tuple(
        Entry(decode(body, EVENT_KINDS[kind]), Stamp(user, datetime.fromisoformat(time)))
        for time, user, kind, body in steps
    )
    return Batch(decode(plan, BatchPlan), history)


def read_rows(connection: sqlite3.Connection, card: Card) -> tuple[str, list[Step]]:
    """A batch's plan and steps as they are stored, if they are all that its card sealed."""
    plan = connection.execute("SELECT plan FROM batches WHERE id = ?", (card.batch_id,)).fetchall()
    query = "SELECT time, user, kind, body FROM events WHERE batch = ? ORDER BY number"
    steps = connection.execute(query, (card.batch_id,)).fetchall()
    if (len(steps), _sealed(0, plan + steps)) != (card.steps, card.seal):
        raise DamagedRecord
    return plan[0][0], steps


def insert_file(connection: sqlite3.Connection, data: bytes) -> None:
    connection.execute("INSERT OR IGNORE INTO files VALUES (?, ?)", (digest_of(data), data))


def read_file(connection: sqlite3.Connection, digest: str) -> bytes:
    query = "SELECT data FROM files WHERE digest = ?"
    (data,) = connection.execute(query, (digest,)).fetchone() or (None,)
    if not isinstance(data, bytes) or digest_of(data) != digest:
        raise DamagedRecord
    return data


def index_checksum(key: str, sample_id: str) -> int:
    """What one row of the index of samples adds to its card's `index_sum`."""
    return zlib.crc32(f"{key}\0{sample_id}".encode())


def _index_samples(
    connection: sqlite3.Connection, batch_id: int, before: set[str], now: set[str]
) -> int:
    """Make a batch findable by the IDs that it has now. Returns the change to its `index_sum`."""
    change = 0
    for sign, ids, statement in (
        (-1, before - now, "DELETE FROM sample_index WHERE key = ? AND batch = ? AND id = ?"),
        (+1, now - before, "INSERT INTO sample_index VALUES (?, ?, ?)"),
    ):
        rows = sorted((folded(sample_id), batch_id, sample_id) for sample_id in ids)
        connection.executemany(statement, rows)
        change += sign * sum(index_checksum(key, sample_id) for key, _, sample_id in rows)
    return change


def _heading(entry: Entry) -> tuple[str, str, str]:
    return entry.stamp.time.isoformat(), entry.stamp.user, event_kind(entry.event)


def _sealed(seal: int, rows: Iterable[Sequence[str]]) -> int:
    """A CRC-32 that goes on from `seal` over more rows."""
    try:
        for row in rows:
            seal = zlib.crc32("\0".join([*row, ""]).encode(), seal)
    except TypeError as error:  # a field that is no longer text
        raise DamagedRecord from error
    return seal
