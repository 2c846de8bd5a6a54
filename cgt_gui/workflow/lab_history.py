"""What an assay's finished batches say of its risk groups, and of its positives' Ct values."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from cgt_gui.lab.columns import groups, has_column
from cgt_gui.lab.names import folded
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.state.batch import Batch
from cgt_gui.store.failures import UnreadableBatch
from cgt_gui.store.store import Store
from cgt_gui.workflow.assays import RecentPrevalence, decided_by_assay

_BATCHES_FOR_GROUPS, _BATCHES_FOR_CTS = 20, 200
_ENOUGH_CTS = 1000


def group_prevalences(store: Store, assay: str, column: str) -> dict[str, RecentPrevalence]:
    """For each value in a column of the sample lists, by its folded name."""
    batches, samples, positives = Counter[str](), Counter[str](), Counter[str]()
    for batch in _finished(store, assay, _BATCHES_FOR_GROUPS):
        if has_column(batch.plan.samples, column):
            for name, members in groups(batch.plan.samples, column).items():
                states = Counter(batch.verdicts[sample].state for sample in members)
                batches[folded(name)] += 1
                samples[folded(name)] += len(members) - states[State.WITHDRAWN]
                positives[folded(name)] += states[State.POSITIVE]
    return {key: RecentPrevalence(batches[key], n, positives[key]) for key, n in (+samples).items()}


def positive_cts(store: Store, assay: str) -> tuple[float, ...]:
    """Each positive's earliest Ct in its own test. Those that a pool missed were never tested."""
    found: list[float] = []
    for batch in _finished(store, assay, _BATCHES_FOR_CTS):
        for sample, attempt in batch.ledger.retests.results.items():
            for disease, ruling in batch.verdicts[sample].rulings.items():
                cts = attempt.cts(attempt.readings_for(disease))
                if cts and ruling.state is State.POSITIVE:
                    found.append(min(cts))
        if len(found) >= _ENOUGH_CTS:
            break
    return tuple(found)


def _finished(store: Store, assay: str, most: int) -> Iterator[Batch]:
    for summary in decided_by_assay(store).get(assay, [])[:most]:
        with suppress(UnreadableBatch):
            yield store.load(summary.name)


def needs_setting_up(store: Store) -> bool:
    """Whether a lab is new: it has no assay, and no batch but for practice."""
    return not store.assays() and all(each.is_practice for each in store.catalogue.batches())
