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
from cgt_gui.lab.state.awaited import awaited_plates
from cgt_gui.lab.state.batch import Batch
from cgt_gui.store.catalogue import Card, summary_of, write_card
from cgt_gui.store.failures import DamagedRecord, UndecodableRecord
from cgt_gui.store.read_back import or_unstorable, read_back
from cgt_gui.store.records import EVENT_KINDS, decode, event_kind

Step = tuple[str, str, str, str]
"""An entry of a history as it is stored: its time, user, kind and body."""


def write_batch(connection: sqlite3.Connection, batch_id: int, batch: Batch) -> Batch:
    """Store a whole batch, in place of any rows under that number. Returns it as read back."""
    text, plan = read_back(batch.first_plan, BatchPlan)
    steps, batch = extended(Batch(plan), batch.history)
    connection.execute("REPLACE INTO batches VALUES (?, ?)", (batch_id, text))
    connection.execute("DELETE FROM events WHERE batch = ?", (batch_id,))
    card = Card(batch_id, plan.code, plan.code, summary_of(batch), (), 0, _sealed(0, [[text]]), 0)
    insert_steps(connection, card, steps, batch, ids_before=())
    return batch


def extended(batch: Batch, entries: Iterable[Entry]) -> tuple[list[Step], Batch]:
    """The rows for more entries, and the batch as it is worked out from those rows."""
    steps = [step_of(entry) for entry in entries]
    with or_unstorable():
        history = (*batch.history, *map(_entry_of, steps))
        return steps, _worked_out(Batch(batch.first_plan, history))


def step_of(entry: Entry) -> Step:
    _, stamp = read_back(entry.stamp, Stamp)
    with or_unstorable():
        kind = event_kind(entry.event)
    body, _ = read_back(entry.event, EVENT_KINDS[kind])
    return stamp.time.isoformat(), stamp.user, kind, body


def insert_steps(
    connection: sqlite3.Connection,
    card: Card,
    steps: Sequence[Step],
    batch: Batch,
    ids_before: Sequence[str],
) -> None:
    """Store the last steps of a batch, and bring its card up to date."""
    connection.executemany(
        "INSERT INTO events VALUES (?, ?, ?, ?, ?, ?)",
        ((card.batch_id, number, *step) for number, step in enumerate(steps, start=card.steps)),
    )
    events = (entry.event for entry in batch.history[card.steps :])
    imports = [event for event in events if isinstance(event, ResultsRecorded)]
    taken = (each.rows for each in imports if each.rows and each.rows.can_be_known_again)
    change = _index_samples(connection, card.batch_id, {*ids_before}, {*batch.plan.sample_ids})
    card = replace(
        card,
        code=batch.plan.code,
        summary=summary_of(batch),
        runs=tuple(sorted({*card.runs, *(mark for each in imports for mark in each.run.marks)})),
        steps=len(batch.history),
        seal=_sealed(card.seal, steps),
        index_sum=card.index_sum + change,
        former_names=batch.plan.former_names,
        taken_rows=(*card.taken_rows, *taken),
        awaited=awaited_plates(batch),
    )
    write_card(connection, card)


def ends_with(batch: Batch, steps: Sequence[Step]) -> bool:
    """Whether a batch ends where the stored steps do. After a restore, a count would not show."""
    last = tuple(map(_entry_of, steps[-1:]))
    return len(steps) == len(batch.history) and last == batch.history[-1:]


def read_batch(connection: sqlite3.Connection, card: Card) -> Batch:
    """A stored batch, with its verdicts and findings worked out."""
    batch = batch_of(*read_rows(connection, card))
    try:
        return _worked_out(batch)
    except Exception as error:
        raise UndecodableRecord from error


def read_rows(connection: sqlite3.Connection, card: Card) -> tuple[str, list[Step]]:
    """A batch's plan and steps as they are stored, if they are all that its card sealed."""
    key = (card.batch_id,)
    try:
        plan = connection.execute("SELECT plan FROM batches WHERE id = ?", key).fetchall()
        query = "SELECT time, user, kind, body FROM events WHERE batch = ? ORDER BY number"
        steps = connection.execute(query, key).fetchall()
    except UnicodeDecodeError as error:
        raise DamagedRecord from error
    if (len(steps), _sealed(0, plan + steps)) != (card.steps, card.seal):
        raise DamagedRecord
    return plan[0][0], steps


def batch_of(plan: str, steps: Iterable[Step]) -> Batch:
    """The batch in rows that are known to be as they were written."""
    try:
        return Batch(decode(plan, BatchPlan), tuple(map(_entry_of, steps)))
    except Exception as error:
        raise UndecodableRecord from error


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
        (+1, now - before, "INSERT OR IGNORE INTO sample_index VALUES (?, ?, ?)"),
    ):
        rows = sorted((folded(sample_id), batch_id, sample_id) for sample_id in ids)
        connection.executemany(statement, rows)
        change += sign * sum(index_checksum(key, sample_id) for key, _, sample_id in rows)
    return change


def _entry_of(step: Step) -> Entry:
    time, user, kind, body = step
    return Entry(decode(body, EVENT_KINDS[kind]), Stamp(user, datetime.fromisoformat(time)))


def _worked_out(batch: Batch) -> Batch:
    from cgt_gui.lab.checks.findings import worked_out  # the window opens without the checks

    summary_of(worked_out(batch))
    return batch


def _sealed(seal: int, rows: Iterable[Sequence[str]]) -> int:
    """A CRC-32 that goes on from `seal` over more rows."""
    try:
        for row in rows:
            seal = zlib.crc32("\0".join([*row, ""]).encode(), seal)
    except TypeError as error:  # a field that is no longer text
        raise DamagedRecord from error
    return seal
