"""Lists and searches across batches, answered from their cards without opening any of them."""

import sqlite3
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal

from cgt_gui.lab.names import folded
from cgt_gui.lab.plates.outline import PlateOutline
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.records.same_test import TakenRows
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.state.batch import Batch, Next
from cgt_gui.store.connections import check_pages
from cgt_gui.store.failures import DamagedRecord
from cgt_gui.store.read_back import pack
from cgt_gui.store.records import decode, unpack

_MOST_HITS = 100
_CARD = "cards.batch, cards.key, cards.code, CAST(cards.body AS BLOB), cards.checksum"


@dataclass(frozen=True)
class Summary:
    """What a list shows of a batch."""

    name: str
    planned: datetime
    assay: str
    is_practice: bool
    samples: int
    next: Next
    tested: int | None
    """Samples with a final result, and how many were positive; None until all are decided."""
    positives: int | None
    is_open: bool
    """Whether it is listed among those that need work."""
    is_readable: bool = True
    """False if an upgrade could not read the batch, or its card is damaged."""

    @property
    def next_step(self) -> str:
        return self.next.label if self.is_readable else "Cannot be read"


@dataclass(frozen=True)
class Hit:
    """What a search found."""

    batch: Summary
    sample_id: str | None
    """None where it is the batch's own name that matches."""


@dataclass(frozen=True)
class Card:
    """How a batch is found and listed, and the proof that what is stored of it is whole."""

    batch_id: int
    first_code: str
    """What the batch is known by in every backup, whatever becomes of its name and code."""
    code: str
    summary: Summary
    runs: tuple[str, ...]
    """The marks of the runs that it has imported."""
    steps: int
    seal: int
    """A checksum of its plan and all its steps, in order."""
    index_sum: int
    """A checksum of its rows in the index of samples."""
    former_names: tuple[str, ...] = ()
    taken_rows: tuple[TakenRows, ...] = ()
    """What it has taken from lists, as far as a later export could be known by that."""
    awaited: tuple[PlateOutline, ...] = ()
    """Its plates that await results."""

    @property
    def key(self) -> str:
        return folded(self.summary.name)

    def as_unreadable(self) -> "Card":
        """The card of a batch that cannot be read. It is listed as open, and counts for nothing."""
        unknown = replace(self.summary, tested=None, positives=None)
        return replace(self, summary=replace(unknown, is_open=True, is_readable=False))


def summary_of(batch: Batch) -> Summary:
    plan, counts = batch.plan, batch.counts
    tested = len(plan.samples) - counts[State.WITHDRAWN] - counts[State.INCONCLUSIVE]
    outcome: tuple[int | None, int | None] = (None, None)
    if batch.is_decided:
        outcome = (tested, counts[State.POSITIVE])
    fixed = (plan.name, plan.stamp.time, plan.assay.name, plan.is_practice, len(plan.samples))
    is_open = batch.next.is_open or (batch.next is Next.FINISHED and _is_in_doubt(batch))
    return Summary(*fixed, batch.next, *outcome, is_open)


def _is_in_doubt(batch: Batch) -> bool:
    """Whether a negative is doubted. Among the finished batches no one would see it.

    A read that a lab never uses would otherwise keep every one of its batches open.
    """
    # The window opens without the checks.
    from cgt_gui.lab.checks.findings import unconfirmed
    from cgt_gui.lab.checks.signals import unchosen_target

    return any(finding.check is not unchosen_target for finding in unconfirmed(batch))


def write_card(connection: sqlite3.Connection, card: Card) -> None:
    # Not REPLACE, which would drop another batch's card if it had this name or code.
    connection.execute("DELETE FROM cards WHERE batch = ?", (card.batch_id,))
    row = (card.batch_id, card.key, card.code, card.summary.is_open, *pack(card))
    connection.execute("INSERT INTO cards VALUES (?, ?, ?, ?, ?, ?)", row)


def find_card(
    connection: sqlite3.Connection, by: Literal["key", "code"], wanted: str
) -> Card | None:
    """The card with this folded name or code. The index is not taken at its word."""
    query = f"SELECT {_CARD} FROM cards WHERE {by} = ?"
    if (row := connection.execute(query, (wanted,)).fetchone()) is None:
        check_pages(connection)
        return None
    card = _card(connection, *row)
    if getattr(card, by) != wanted:
        raise DamagedRecord
    return card


def all_cards(connection: sqlite3.Connection) -> list[Card]:
    """Every card, newest first. Batches are numbered from 1, so a lost card shows."""
    rows = connection.execute(f"SELECT {_CARD} FROM cards ORDER BY batch DESC")
    cards = [_card(connection, *row) for row in rows]
    ids = [card.batch_id for card in cards]
    if len(ids) != batch_count(connection) or ids != list(range(len(ids), 0, -1)):
        raise DamagedRecord
    return cards


def _card(
    connection: sqlite3.Connection, batch_id: int, key: str, code: str, body: bytes, checksum: int
) -> Card:
    """A row's card. If that is damaged, one that says so, made from the batch's first plan."""
    with suppress(DamagedRecord):
        return unpack((body or b"").decode(errors="replace"), checksum, Card)
    match connection.execute("SELECT plan FROM batches WHERE id = ?", (batch_id,)).fetchone():
        case (str(text),) if isinstance(key, str):
            plan = decode(text, BatchPlan)
            name = plan.name if folded(plan.name) == key else key
            summary = replace(summary_of(Batch(plan)), name=name)
            no_seal = -1
            return Card(batch_id, plan.code, code, summary, (), 0, no_seal, 0).as_unreadable()
    raise DamagedRecord


def batch_count(connection: sqlite3.Connection) -> int:
    return connection.execute("SELECT max(id) FROM batches").fetchone()[0] or 0


class Catalogue:
    """The lab's batches, as their cards give them. Every list is newest first."""

    def __init__(self, reading: Callable[[], AbstractContextManager[sqlite3.Connection]]) -> None:
        self._reading = reading

    def cards(self) -> list[Card]:
        with self._reading() as connection:
            return all_cards(connection)

    def batches(self, is_open: bool | None = None) -> list[Summary]:
        return [card.summary for card in self.cards() if is_open in (None, card.summary.is_open)]

    def names(self) -> list[str]:
        return [batch.name for batch in self.batches()]

    def awaited_plates(self, besides: str = "") -> tuple[PlateOutline, ...]:
        """The plates of the open batches that await results. Only those batches' cards are read."""
        query = f"SELECT {_CARD} FROM cards WHERE is_open = 1 AND key != ? ORDER BY batch DESC"
        with self._reading() as connection:
            rows = connection.execute(query, (folded(besides),)).fetchall()
            return tuple(plate for row in rows for plate in _card(connection, *row).awaited)

    def closed_count(self) -> int:
        with self._reading() as connection:
            query = "SELECT count(*) FROM cards WHERE is_open = 0"
            return int(connection.execute(query).fetchone()[0])

    def decided(self) -> list[Summary]:
        """The real batches in which every sample has its result."""
        real = (batch for batch in self.batches() if not batch.is_practice)
        return [batch for batch in real if batch.tested and batch.next is not Next.SET_ASIDE]

    def with_code(self, code: str) -> Summary | None:
        with self._reading() as connection:
            card = find_card(connection, "code", code)
            return card.summary if card else None

    def batches_of_samples(self, ids: Iterable[str], besides: str) -> dict[str, str]:
        """The newest other batch that holds each of these samples, by folded ID."""
        query = (
            f"SELECT {_CARD} FROM sample_index AS samples CROSS JOIN cards USING (batch)"
            " WHERE samples.key = ? AND cards.key != ? ORDER BY batch DESC LIMIT 1"
        )
        with self._reading() as connection:
            return {
                key: _card(connection, *row).summary.name
                for key in map(folded, ids)
                for row in connection.execute(query, (key, folded(besides)))
            }

    def search(self, text: str) -> list[Hit]:
        """Samples whose ID starts with the text, then batches whose name does."""
        queries = (
            f"SELECT id, {_CARD} FROM sample_index AS samples CROSS JOIN cards USING (batch)"
            " WHERE samples.key >= ? AND samples.key < ? ORDER BY samples.key, batch DESC LIMIT ?",
            f"SELECT NULL, {_CARD} FROM cards WHERE batch IN"
            " (SELECT batch FROM cards WHERE key >= ? AND key < ? LIMIT ?) ORDER BY batch DESC",
        )
        span = (folded(text), folded(text) + "\U0010ffff", _MOST_HITS)
        with self._reading() as connection:
            return [
                Hit(_card(connection, *row).summary, sample_id)
                for query in queries
                for sample_id, *row in connection.execute(query, span)
            ]

    def revision(self) -> tuple[int, int]:
        """Changes whenever any program stores a step."""
        with self._reading() as connection:
            (events,) = connection.execute("SELECT max(rowid) FROM events").fetchone()
            return batch_count(connection), events or 0
