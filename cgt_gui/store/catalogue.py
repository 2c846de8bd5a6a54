"""Lists and searches across batches, answered without opening any of them."""

import sqlite3
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass
from datetime import datetime

from cgt_gui.lab.batch import Batch, Next
from cgt_gui.lab.findings.finding import Code
from cgt_gui.lab.history.events import Entry, ResultsRecorded, Run
from cgt_gui.lab.names import folded
from cgt_gui.lab.results.verdicts import State
from cgt_gui.store.database import Database
from cgt_gui.store.records import DamagedRecord

_MOST_HITS = 100
_COLUMNS = "name, planned, assay, is_practice, samples, next, tested, positives, is_open"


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


@dataclass(frozen=True)
class Hit:
    """What a search found."""

    batch: Summary
    sample_id: str | None
    """None where it is the batch's own name that matches."""


def index_samples(
    connection: sqlite3.Connection, batch_id: int, ids: Sequence[str], before: Sequence[str] = ()
) -> None:
    """Make a batch findable by these sample IDs, in place of those that it had before."""
    for statement, changed in (
        ("DELETE FROM sample_index WHERE (key, batch, id) = (?, ?, ?)", {*before} - {*ids}),
        ("INSERT INTO sample_index VALUES (?, ?, ?)", {*ids} - {*before}),
    ):
        rows = ((folded(sample_id), batch_id, sample_id) for sample_id in sorted(changed))
        connection.executemany(statement, rows)


def index_runs(connection: sqlite3.Connection, batch_id: int, entries: Iterable[Entry]) -> None:
    runs = (each.event.run for each in entries if isinstance(each.event, ResultsRecorded))
    rows = ((mark, batch_id) for run in runs for mark in run.marks)
    connection.executemany("INSERT OR IGNORE INTO imports VALUES (?, ?)", rows)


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
    return any(finding.code is not Code.UNCHOSEN_TARGET for finding in batch.unconfirmed)


def note_progress(connection: sqlite3.Connection, batch_id: int, batch: Batch) -> None:
    name, planned, *rest = astuple(summary_of(batch))
    connection.execute(
        f"REPLACE INTO progress (batch, {_COLUMNS}) VALUES (?,?,?,?,?,?,?,?,?,?)",
        (batch_id, name, planned.isoformat(), *rest),
    )


class Catalogue:
    """Every list is newest first."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def batches(self, is_open: bool | None = None) -> list[Summary]:
        if is_open is None:
            return self._select("")
        return self._select("WHERE is_open = ?", is_open)

    def names(self) -> list[str]:
        with self._database.reading() as connection:
            return [name for (name,) in connection.execute("SELECT name FROM progress")]

    def batches_of_samples(self, ids: Iterable[str], besides: str) -> dict[str, str]:
        """The newest other batch that holds each of these samples, by folded ID."""
        query = (
            "SELECT name FROM sample_index CROSS JOIN progress USING (batch)"
            " WHERE key = ? AND name != ? ORDER BY batch DESC LIMIT 1"
        )
        with self._database.reading() as connection:
            rows = {
                key: connection.execute(query, (key, besides)).fetchone()
                for key in map(folded, ids)
            }
            return {key: row[0] for key, row in rows.items() if row}

    def fingerprints(self) -> dict[str, tuple[str, int, int]]:
        """Each batch's name, and two numbers that change with its history, by its code."""
        query = (
            "SELECT code, name, count(number), total(events.checksum) FROM batches"
            " LEFT JOIN events ON batch = id GROUP BY id"
        )
        with self._database.reading() as connection:
            return {code: (name, n, total) for code, name, n, total in connection.execute(query)}

    def closed_count(self) -> int:
        with self._database.reading() as connection:
            query = "SELECT count(*) FROM progress WHERE is_open = 0"
            return int(connection.execute(query).fetchone()[0])

    def decided(self) -> list[Summary]:
        """The real batches in which every sample has its result."""
        return self._select("WHERE tested > 0 AND NOT is_practice AND next != ?", Next.SET_ASIDE)

    def with_code(self, code: str) -> Summary | None:
        found = self._select("WHERE batch = (SELECT id FROM batches WHERE code = ?)", code)
        return found[0] if found else None

    def with_run(self, run: Run) -> list[Summary]:
        """The batches that have imported this run."""
        marks = ", ".join("?" * len(run.marks))
        users = f"SELECT batch FROM imports WHERE digest IN ({marks})"
        return self._select(f"WHERE batch IN ({users})", *run.marks)

    def search(self, text: str) -> list[Hit]:
        """Samples whose ID starts with the text, then batches whose name does."""
        span = (folded(text), folded(text) + "\U0010ffff", _MOST_HITS)
        with self._database.reading() as connection:
            rows = connection.execute(
                f"SELECT id, {_COLUMNS} FROM sample_index CROSS JOIN progress USING (batch)"
                " WHERE key >= ? AND key < ? ORDER BY key, batch DESC LIMIT ?",
                span,
            ).fetchall()
            rows += connection.execute(
                f"SELECT NULL, {_COLUMNS} FROM progress WHERE batch IN"
                " (SELECT id FROM batches WHERE key >= ? AND key < ? LIMIT ?) ORDER BY batch DESC",
                span,
            ).fetchall()
            return [Hit(_summary(*row[1:]), row[0]) for row in rows]

    def revision(self) -> tuple[int, int]:
        """Changes whenever any program stores a step."""
        with self._database.reading() as connection:
            query = "SELECT (SELECT max(id) FROM batches), (SELECT max(rowid) FROM events)"
            batches, events = connection.execute(query).fetchone()
            return batches or 0, events or 0

    def _select(self, condition: str, *values: object) -> list[Summary]:
        with self._database.reading() as connection:
            query = f"SELECT {_COLUMNS} FROM progress {condition} ORDER BY batch DESC"
            return [_summary(*row) for row in connection.execute(query, values)]


def _summary(
    name: str,
    planned: str,
    assay: str,
    is_practice: int,
    samples: int,
    step: str,
    tested: int | None,
    positives: int | None,
    is_open: int,
) -> Summary:
    try:
        time, next_step = datetime.fromisoformat(planned), Next(step)
    except (TypeError, ValueError) as error:
        raise DamagedRecord from error
    fixed = (name, time, assay, bool(is_practice), samples)
    return Summary(*fixed, next_step, tested, positives, bool(is_open))
