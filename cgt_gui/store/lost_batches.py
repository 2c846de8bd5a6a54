"""The batches that a restore lost. They are kept whole, since their papers may still be about."""

import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass, replace

from cgt_gui.lab.names import folded
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.samples import numbered_samples
from cgt_gui.lab.state.batch import Batch
from cgt_gui.store.histories import Step, batch_of, step_of
from cgt_gui.store.read_back import pack, read_back
from cgt_gui.store.records import unpack


@dataclass(frozen=True)
class LostBatch:
    """A lost batch's rows, and what shows that a new batch takes its place."""

    first_code: str
    names: tuple[str, ...]
    """All that it has had, folded, until another batch takes one of them."""
    sample_ids: tuple[str, ...]
    """Those that no other batch has taken yet, folded."""
    plan: str
    steps: tuple[Step, ...]

    @property
    def batch(self) -> Batch:
        return batch_of(self.plan, self.steps)


def keep_as_lost(connection: sqlite3.Connection, batch: Batch) -> None:
    plan, (first_plan, _) = batch.plan, read_back(batch.first_plan, BatchPlan)
    names = tuple(map(folded, (plan.name, *plan.former_names)))
    # S1, S2 and so on stand in any batch that was given by its count alone.
    counted = {sample.id for sample in numbered_samples(len(plan.samples))}
    ids = tuple(folded(each) for each in plan.sample_ids if each not in counted)
    steps = tuple(map(step_of, batch.history))
    write_lost(connection, LostBatch(batch.first_plan.code, names, ids, first_plan, steps))


def write_lost(connection: sqlite3.Connection, lost: LostBatch) -> None:
    row = (lost.first_code, *pack(lost))
    connection.execute("REPLACE INTO lost_batches VALUES (?, ?, ?)", row)


def lost_batches(connection: sqlite3.Connection) -> list[LostBatch]:
    rows = connection.execute("SELECT body, checksum FROM lost_batches ORDER BY rowid")
    return [unpack(body, checksum, LostBatch) for body, checksum in rows]


def take_over(
    connection: sqlite3.Connection, plan: BatchPlan, new_ids: Iterable[str]
) -> list[Batch]:
    """The lost batches whose name or new samples a plan has. No later plan gets those again."""
    taken, ids = [], set(map(folded, new_ids))
    for lost in [] if plan.is_practice else lost_batches(connection):
        has_its_name = folded(plan.name) in lost.names
        if has_its_name or not ids.isdisjoint(lost.sample_ids):
            names = () if has_its_name else lost.names
            left = tuple(each for each in lost.sample_ids if each not in ids)
            write_lost(connection, replace(lost, names=names, sample_ids=left))
            taken.append(lost.batch)
    return taken
