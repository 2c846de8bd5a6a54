"""The lab's batches, assays and settings. A batch's history is only ever added to."""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.names import folded
from cgt_gui.lab.records.events import Entry, Event
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.stamp import Stamp
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.state.lost_steps import inherited, made_again
from cgt_gui.store import checking, histories
from cgt_gui.store.catalogue import Card, Catalogue, batch_count, find_card
from cgt_gui.store.connections import check_pages
from cgt_gui.store.database import Database
from cgt_gui.store.failures import DamagedRecord, GoneBatch, UnreadableBatch
from cgt_gui.store.lost_batches import LostBatch, lost_batches, take_over
from cgt_gui.store.settings import Setting

T = TypeVar("T")

# Papers may still bear such a name, and must never pass for another batch's.
_FORMER_NAMES = Setting[dict[str, str]]("former-names", {})


@dataclass(frozen=True)
class SavedAssays:
    """The lab's assays, by folded name."""

    by_key: dict[str, Assay] = field(default_factory=dict)


ASSAYS = Setting("assays", SavedAssays())


class Store:
    """One file of batches, in today's format."""

    def __init__(self, source: Path | Database) -> None:
        self._database = source if isinstance(source, Database) else Database(source)
        self.path = self._database.path
        self.catalogue = Catalogue(self._database.reading)

    @property
    def backup_failures(self) -> list[str]:
        """A sentence for each backup that failed after this store's last step."""
        return self._database.backup_failures

    @property
    def is_new(self) -> bool:
        """Whether one of this store's steps made the file."""
        return self._database.is_new

    @property
    def is_in_step(self) -> bool:
        """Whether this thread has a step open, so that what it stores is not yet committed."""
        return self._database.is_in_step

    def step(self, back_up: bool = True) -> AbstractContextManager[sqlite3.Connection]:
        """One transaction. No one else can change what is loaded inside it."""
        return self._database.writing(back_up)

    def check_file(self) -> None:
        with self._database.reading() as connection:
            checking.check_file(connection)

    def unreadable_batches(self, only_open: bool = False) -> list[Card]:
        with self._database.reading() as connection:
            return checking.unreadable_batches(connection, only_open)

    def lost_batches(self) -> list[LostBatch]:
        with self._database.reading() as connection:
            return lost_batches(connection)

    def has_batch(self, name: str) -> bool:
        with self._database.reading() as connection:
            query = "SELECT 1 FROM cards WHERE key = ?"
            return connection.execute(query, (folded(name),)).fetchone() is not None

    def is_name_free(self, name: str, for_code: str = "") -> bool:
        """Whether no batch has the name, and none but the one with this code ever had it."""
        former_owner = self.setting(_FORMER_NAMES).get(folded(name), for_code)
        # Only a new batch learns what a lost one had, so no other may take its name.
        if for_code and any(folded(name) in lost.names for lost in self.lost_batches()):
            return False
        return former_owner == for_code and not self.has_batch(name)

    def check_name_is_free(self, name: str, for_code: str = "") -> None:
        if not self.is_name_free(name, for_code):
            when = "is already" if self.has_batch(name) else "once was"
            raise BadInput(f"There {when} a batch named {name}.", "Choose another name.")

    def create(self, plan: BatchPlan) -> Batch:
        """Store a new batch, with what it must know of any lost one whose place it takes."""
        with self.step() as connection:
            self.check_name_is_free(plan.name)
            batch = made_again(plan, take_over(connection, plan, plan.sample_ids))
            return histories.write_batch(connection, batch_count(connection) + 1, batch)

    def load(self, name: str) -> Batch:
        """The batch, with its verdicts and findings worked out."""
        with self._database.reading() as connection:
            if (card := find_card(connection, "key", folded(name))) is None:
                raise BadInput(
                    f"There is no batch named {name}.",
                    "Check the name against the list of batches (`cgt list`).",
                )
            with _named_if_unreadable(connection, card):
                return histories.read_batch(connection, card)

    def append(
        self, batch: Batch, events: Sequence[Event], stamp: Stamp, file: bytes | None = None
    ) -> Batch:
        """Add events, with the file that they came from, unless the batch has moved on.

        Returns the batch as it is worked out from what was stored. From then on it is found by
        the name, code and sample IDs of that batch's plan.
        """
        steps, later = histories.extended(batch, (Entry(event, stamp) for event in events))
        with self.step() as connection:
            if (card := find_card(connection, "code", batch.plan.code)) is None:
                raise GoneBatch(batch.plan.name)
            if not _is_up_to_date(connection, card, batch):
                raise BadInput(
                    f"{batch.plan.name} has just been changed in another window or by a command.",
                    "This step was not stored. Look at the batch again, and repeat it if need be.",
                )
            if folded(later.plan.name) != card.key:
                self.check_name_is_free(later.plan.name, batch.plan.code)
                former = self.setting(_FORMER_NAMES) | {card.key: batch.plan.code}
                self.save_setting(_FORMER_NAMES, former)
            if new_ids := {*later.plan.sample_ids} - {*batch.plan.sample_ids}:
                for lost in take_over(connection, later.plan, new_ids):
                    records = (Entry(each, stamp) for each in inherited(later.plan, lost))
                    more, later = histories.extended(later, records)
                    steps += more
            histories.insert_steps(connection, card, steps, later, batch.plan.sample_ids)
            if file is not None:
                histories.insert_file(connection, file)
        return later

    def imported_file(self, digest: str) -> bytes:
        with self._database.reading() as connection:
            return histories.read_file(connection, digest)

    def assays(self) -> list[Assay]:
        saved = self.setting(ASSAYS).by_key
        return [saved[key] for key in sorted(saved)]

    def save_assay(self, assay: Assay) -> None:
        with self.step():
            saved = self.setting(ASSAYS).by_key | {folded(assay.name): assay}
            self.save_setting(ASSAYS, SavedAssays(saved))

    def delete_assay(self, name: str) -> None:
        with self.step():
            saved = self.setting(ASSAYS).by_key
            others = {key: assay for key, assay in saved.items() if key != folded(name)}
            self.save_setting(ASSAYS, SavedAssays(others))

    def setting(self, setting: Setting[T]) -> T:
        with self._database.reading() as connection:
            return setting.read(connection)

    def save_setting(self, setting: Setting[T], value: T) -> None:
        with self.step() as connection:
            setting.write(connection, value)


def _is_up_to_date(connection: sqlite3.Connection, card: Card, batch: Batch) -> bool:
    with _named_if_unreadable(connection, card):
        _, steps = histories.read_rows(connection, card)
        return histories.ends_with(batch, steps)


@contextmanager
def _named_if_unreadable(connection: sqlite3.Connection, card: Card) -> Iterator[None]:
    try:
        yield
    except DamagedRecord as error:
        check_pages(connection)  # the damage may be to more than this batch
        raise UnreadableBatch(card.summary.name, error) from error
