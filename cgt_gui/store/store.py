"""The lab's batches and assays. A batch's history is only ever added to."""

import hashlib
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import TypeVar

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.history.events import Entry, Event
from cgt_gui.lab.history.stamp import Stamp
from cgt_gui.lab.names import folded
from cgt_gui.lab.plan import BatchPlan
from cgt_gui.store.backups import back_up_if_due
from cgt_gui.store.catalogue import Catalogue, index_runs, index_samples, note_progress
from cgt_gui.store.database import Database
from cgt_gui.store.records import DamagedRecord, event_kind, pack, unpack, unpack_event
from cgt_gui.store.settings import Setting

T = TypeVar("T")

# Papers may still bear such a name, and must never pass for another batch's.
_FORMER_NAMES = Setting[dict[str, str]]("former-names", {})


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


class Store:
    """One file of batches, in today's format."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._database = Database(path)
        self.catalogue = Catalogue(self._database)

    @contextmanager
    def step(self, back_up: bool = True) -> Iterator[sqlite3.Connection]:
        """One transaction. No one else can change what is loaded inside it."""
        is_outermost = not self._database.is_writing
        with self._database.writing() as connection:
            yield connection
        if is_outermost and back_up:
            back_up_if_due(self.path, datetime.now())

    def has_batch(self, name: str) -> bool:
        with self._database.reading() as connection:
            query = "SELECT 1 FROM batches WHERE key = ?"
            return connection.execute(query, (folded(name),)).fetchone() is not None

    def is_name_free(self, name: str, for_code: str = "") -> bool:
        """Whether no batch has the name, and none but the one with this code ever had it."""
        former_owner = self.setting(_FORMER_NAMES).get(folded(name), for_code)
        return former_owner == for_code and not self.has_batch(name)

    def check_name_is_free(self, name: str, for_code: str = "") -> None:
        if not self.is_name_free(name, for_code):
            when = "is already" if self.has_batch(name) else "once was"
            raise BadInput(f"There {when} a batch named {name}.", "Choose another name.")

    def create(self, plan: BatchPlan) -> Batch:
        batch = Batch(plan)
        with self.step() as connection:
            self.check_name_is_free(plan.name)
            batch_id = connection.execute(
                "INSERT INTO batches VALUES (NULL, ?, ?, ?, ?, ?)",
                (folded(plan.name), plan.code, plan.name, *pack(plan)),
            ).lastrowid
            assert batch_id
            index_samples(connection, batch_id, plan.sample_ids)
            note_progress(connection, batch_id, batch)
        return batch

    def load(self, name: str) -> Batch:
        with self._database.reading() as connection:
            query = "SELECT id, plan, checksum FROM batches WHERE key = ?"
            row = connection.execute(query, (folded(name),)).fetchone()
            if row is None:
                raise BadInput(
                    f"There is no batch named {name}.",
                    "Check the name against the list of batches (`cgt list`).",
                )
            events = connection.execute(
                "SELECT number, time, user, kind, body, checksum FROM events"
                " WHERE batch = ? ORDER BY number",
                (row[0],),
            )
            history = tuple(_entry(position, *event) for position, event in enumerate(events))
            return Batch(unpack(row[1], row[2], BatchPlan), history)

    def append(
        self, batch: Batch, events: Sequence[Event], stamp: Stamp, file: bytes | None = None
    ) -> Batch:
        """Add events, with the file that they came from, unless the batch has moved on.

        From then on it is found by the name, code and sample IDs of its `plan` after the events.
        """
        later = batch.after(events, stamp)
        with self.step() as connection:
            batch_id, stored = connection.execute(
                "SELECT id, (SELECT count(*) FROM events WHERE batch = id) FROM batches"
                " WHERE code = ?",
                (batch.plan.code,),
            ).fetchone() or (0, None)
            if stored != len(batch.history):
                raise BadInput(
                    f"{batch.plan.name} has just been changed in another window or by a command.",
                    "This step was not stored. Look at the batch again, and repeat it if need be.",
                )
            if folded(later.plan.name) != folded(batch.plan.name):
                self.check_name_is_free(later.plan.name, batch.plan.code)
                former = {folded(batch.plan.name): batch.plan.code}
                _FORMER_NAMES.write(connection, _FORMER_NAMES.read(connection) | former)
            connection.execute(
                "UPDATE batches SET key = ?, code = ?, name = ? WHERE id = ?",
                (folded(later.plan.name), later.plan.code, later.plan.name, batch_id),
            )
            index_samples(connection, batch_id, later.plan.sample_ids, batch.plan.sample_ids)
            insert_events(connection, batch_id, stored, later.history[stored:])
            if file is not None:
                query = "INSERT OR IGNORE INTO files VALUES (?, ?)"
                connection.execute(query, (digest_of(file), file))
            note_progress(connection, batch_id, later)
        return later

    def imported_file(self, digest: str) -> bytes:
        with self._database.reading() as connection:
            return read_file(connection, digest)

    def assays(self) -> list[Assay]:
        with self._database.reading() as connection:
            rows = connection.execute("SELECT body, checksum FROM assays ORDER BY key")
            return [unpack(body, checksum, Assay) for body, checksum in rows]

    def save_assay(self, assay: Assay) -> None:
        with self.step() as connection:
            query = "REPLACE INTO assays VALUES (?, ?, ?)"
            connection.execute(query, (folded(assay.name), *pack(assay)))

    def delete_assay(self, name: str) -> None:
        with self.step() as connection:
            connection.execute("DELETE FROM assays WHERE key = ?", (folded(name),))

    def setting(self, setting: Setting[T]) -> T:
        with self._database.reading() as connection:
            return setting.read(connection)

    def save_setting(self, setting: Setting[T], value: T) -> None:
        with self.step() as connection:
            setting.write(connection, value)


def insert_events(
    connection: sqlite3.Connection, batch_id: int, first: int, entries: Sequence[Entry]
) -> None:
    rows = (
        (
            batch_id,
            number,
            e.stamp.time.isoformat(),
            e.stamp.user,
            event_kind(e.event),
            *pack(e.event),
        )
        for number, e in enumerate(entries, start=first)
    )
    connection.executemany("INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?)", rows)
    index_runs(connection, batch_id, entries)


def read_file(connection: sqlite3.Connection, digest: str) -> bytes:
    query = "SELECT data FROM files WHERE digest = ?"
    (data,) = connection.execute(query, (digest,)).fetchone() or (None,)
    if not isinstance(data, bytes) or digest_of(data) != digest:
        raise DamagedRecord
    return data


def stamp_of(user: str, time: str) -> Stamp:
    try:
        return Stamp(user, datetime.fromisoformat(time))
    except (TypeError, ValueError) as error:
        raise DamagedRecord from error


def _entry(
    position: int, number: int, time: str, user: str, kind: str, body: str, checksum: int
) -> Entry:
    if number != position:
        raise DamagedRecord
    return Entry(unpack_event(kind, body, checksum), stamp_of(user, time))
