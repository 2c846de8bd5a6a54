"""Telling today's rows of a list from those that an earlier import has taken.

An analyser's export often holds all that it has ever run, and each batch has a Pool 1.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from cgt_gui.lab.importing.name_resolver import NameResolver, OtherBatches
from cgt_gui.lab.importing.rows import Row
from cgt_gui.lab.records.attempts import Fault
from cgt_gui.lab.records.facts import Rows
from cgt_gui.lab.records.same_test import RowId, TakenRows
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch

_TELLING_DECIMALS = 6
"""As in three Ct values. No two runs of a lab share so many by chance."""
_HINTING_DECIMALS = 2
"""As in one Ct value, which tells only beside another sign."""


class Owner(NamedTuple):
    """Who has taken a row before."""

    batch: str
    step: int | None = None
    """The run's place in the history, if it is of the very batch and stage being imported."""
    is_sure: bool = True


@dataclass(frozen=True)
class SortedRows:
    """A list's rows, less the earlier tests."""

    kept: list[Row]
    left_out: Rows | None
    """Those of them that bear the names of this batch's tests."""
    doubted: dict[int, str]
    """The tests whose rows were kept though they seem to be another batch's, with that batch."""


def without_earlier_tests(
    rows: Sequence[Row], batch: Batch, stage: Stage, names: NameResolver, others: OtherBatches
) -> SortedRows:
    """The rows to import. If a file has nothing new, it is taken as it is, and doubted."""
    owners = _Recognition(rows, names).owners(batch, stage, others)
    subjects = {at: s for at, row in enumerate(rows) if (s := names.subject(row.name)) is not None}
    tests = _tests_to_take(rows, subjects, owners, batch, stage)
    earlier = {at for at, owner in owners.items() if owner.is_sure and at not in tests}
    if not tests:
        tests, earlier = set(subjects), set()
    earlier -= _controls_still_needed(rows, earlier, tests, names)

    ours, noted = batch.plan.name, []
    for at in sorted(earlier & subjects.keys()):
        is_plainly_our_own = owners[at].batch == ours and rows[at].when.is_exact
        if not is_plainly_our_own:
            noted.append(at)
    left_out = Rows(
        tuple(dict.fromkeys(rows[at].label for at in noted)),
        tuple(dict.fromkeys(owners[at].batch for at in noted)),
    )
    foreign = {at: owner.batch for at, owner in owners.items() if owner.batch != ours}
    doubted = {subjects[at]: foreign[at] for at in sorted(tests) if at in foreign}
    doubted |= _stragglers(rows, {at: subjects[at] for at in tests}, foreign)
    kept = [row for at, row in enumerate(rows) if at not in earlier]
    return SortedRows(kept, left_out if noted else None, doubted)


def _tests_to_take(
    rows: Sequence[Row],
    subjects: dict[int, int],
    owners: dict[int, Owner],
    batch: Batch,
    stage: Stage,
) -> set[int]:
    """The new rows of this stage's tests. With none, each test's latest, to be called afresh."""
    new, steps = set(), {}
    for at in subjects:
        if at not in owners or not owners[at].is_sure:
            new.add(at)
        elif (step := owners[at].step) is not None:
            steps[at] = step
    latest: dict[int, int] = {}
    for at, step in steps.items():
        latest[subjects[at]] = max(step, latest.get(subjects[at], step))
    current = {at for at, step in steps.items() if step == latest[subjects[at]]}
    if all(rows[at].is_blank for at in new):
        return new | current
    # A replicate that comes late completes its test, rather than repeating it.
    results = batch.ledger.stage(stage).results
    incomplete = {subject for subject, each in results.items() if each.fault is Fault.WELL_MISSING}
    completed = incomplete.intersection(subjects[at] for at in new)
    return new | {at for at in current if subjects[at] in completed}


def _controls_still_needed(
    rows: Sequence[Row], earlier: set[int], tests: set[int], names: NameResolver
) -> set[int]:
    """The earlier controls that were not run again, and may be of the tests' own day."""
    controls = {at: control for at, row in enumerate(rows) if (control := names.control_in(row))}
    run_again = {control for at, control in controls.items() if at not in earlier}
    days = {rows[at].when.day for at in tests}
    needed = set()
    for at, control in controls.items():
        if control not in run_again and rows[at].when.day in days:
            needed.add(at)
    return needed


def _stragglers(
    rows: Sequence[Row], tests: dict[int, int], foreign: dict[int, str]
) -> dict[int, str]:
    """The tests that were run on another batch's day, while others of this batch were not.

    They may be that batch's, and have finished only after its last import.
    """
    days = {rows[at].when.day: batch for at, batch in foreign.items() if at not in tests}
    found = {}
    for at, subject in tests.items():
        if (day := rows[at].when.day) and day in days:
            found[subject] = days[day]
    has_own_day = any(rows[at].when.day not in days for at in tests)
    return found if has_own_day else {}


class _Recognition:
    """Finds the earlier imports in a list. Each row that one of them took explains one row."""

    def __init__(self, rows: Sequence[Row], names: NameResolver) -> None:
        self._rows, self._names = rows, names
        self._ids = [row.id for row in rows]
        self._owners: dict[int, Owner] = {}
        self._places: dict[tuple[str, object], list[int]] = defaultdict(list)
        for at, row_id in enumerate(self._ids):
            self._places[row_id.name, row_id.when].append(at)
        self._mentions = Counter(row_id.name for row_id in self._ids)
        times = {row.when for row in rows if row.when.day and not names.control_in(row)}
        # What all rows share may be the time of the export, or of two instruments' runs.
        self._has_several_times = len(times) > 1
        self._has_several_days = len({when.day for when in times}) > 1

    def owners(self, batch: Batch, stage: Stage, others: OtherBatches) -> dict[int, Owner]:
        """The owner of each row that has one, by the row's place in the list."""
        self._note_named_batches()
        seen = set()
        for owner, taken in _earlier_imports(batch, stage, others):
            if taken not in seen:
                seen.add(taken)
                self._note_timed_rows(owner, taken)
                self._note_whole_run(owner, taken)
        return self._owners

    def _note_named_batches(self) -> None:
        """Where some rows say that they are this batch's, those that name another are theirs."""
        if any(map(self._names.is_said_to_be_ours, self._rows)):
            for at, row in enumerate(self._rows):
                if other := self._names.batch_of(row):
                    self._owners[at] = Owner(other)

    def _note_timed_rows(self, owner: Owner, taken: TakenRows) -> None:
        """A name with its day and its time of day is one test."""
        for row_id in taken.rows:
            if not row_id.when.is_exact:
                continue
            free = self._free_places(row_id)
            same = [at for at in free if self._ids[at] == row_id]
            # Other values in one of our own tests are news, as when it was still running.
            found = same if same or owner.step is not None else free
            if found:
                self._owners[found[0]] = owner._replace(is_sure=self._has_several_times)

    def _note_whole_run(self, owner: Owner, taken: TakenRows) -> None:
        """With no time to go by, rows are known only if all that were taken with them are here."""
        wanted = Counter(row_id for row_id in taken.rows if not row_id.when.is_exact)
        places = []
        for row_id, count in wanted.items():
            same = [at for at in self._free_places(row_id) if self._ids[at] == row_id]
            if len(same) < count:
                return
            places += same[:count]
        counts = Counter(row_id.name for row_id in taken.tests)
        comes_again = any(self._mentions[name] > count for name, count in counts.items())
        has_hint = taken.decimals >= _HINTING_DECIMALS
        is_sure = (
            taken.decimals >= _TELLING_DECIMALS
            or (taken.has_days and self._has_several_days)
            or (comes_again and has_hint and len(places) > 1)
        )
        if is_sure or (comes_again and taken.has_days):
            self._owners |= dict.fromkeys(places, owner._replace(is_sure=is_sure))

    def _free_places(self, row_id: RowId) -> list[int]:
        places = self._places.get((row_id.name, row_id.when), ())
        return [at for at in places if at not in self._owners]


def _earlier_imports(
    batch: Batch, stage: Stage, others: OtherBatches
) -> Iterator[tuple[Owner, TakenRows]]:
    """This batch's first, the newest of them first, and then the other batches'."""
    for each in (stage, stage.other):
        for step, event in reversed(batch.ledger.stage(each).runs.items()):
            if event.rows:
                yield Owner(batch.plan.name, step if each is stage else None), event.rows
    for name, imports in others.taken_rows.items():
        for taken in imports:
            yield Owner(name), taken
