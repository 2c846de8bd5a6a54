"""Whom a finding touches: the ways from an observation's tests to the samples that hang on them."""

from collections.abc import Callable, Iterable

from cgt_gui.lab.measurements import Call
from cgt_gui.lab.records.observations import Observation
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch

Reach = Callable[[Batch, Observation], Iterable[int]]


def named(_: Batch, seen: Observation) -> Iterable[int]:
    """The samples that the check itself names."""
    return seen.samples


def named_and_pooled(batch: Batch, seen: Observation) -> list[int]:
    """The named samples that a pool has cleared, or may yet clear."""
    return [s for s in seen.samples if batch.verdicts[s].has(State.WAITING, State.CLEARED)]


def everyone(batch: Batch, seen: Observation) -> list[int]:
    """Every sample in the tests."""
    return _samples_in(batch, seen.stage, seen.tests)


def still_open(batch: Batch, seen: Observation) -> list[int]:
    """The samples in the tests that have no result yet."""
    return [sample for sample in everyone(batch, seen) if batch.verdicts[sample].state.is_open]


def negatives(batch: Batch, seen: Observation) -> list[int]:
    """The samples that the negative ones among the tests have cleared, or will help to clear."""
    results = batch.ledger.stage(seen.stage).results
    tests = [test for test in seen.tests if results[test].has_negative]
    samples = _samples_in(batch, seen.stage, tests)
    if seen.stage is Stage.POOLS:
        return _not_to_be_retested(batch, samples, State.CLEARED, State.WAITING)
    return _not_to_be_retested(batch, samples, State.NEGATIVE)


def negative_members(batch: Batch, seen: Observation) -> list[int]:
    """The negative samples in pools that were not negative, whichever test made them so."""
    return _not_to_be_retested(batch, everyone(batch, seen), State.CLEARED, State.NEGATIVE)


def cleared_by_these_alone(batch: Batch, seen: Observation) -> list[int]:
    """The samples that would not be cleared without these pools."""
    return [s for s in everyone(batch, seen) if _needs_pools(batch, s, seen.tests)]


def _samples_in(batch: Batch, stage: Stage, tests: Iterable[int]) -> list[int]:
    if stage is Stage.RETESTS:
        return sorted(set(tests))
    return sorted({sample for pool in tests for sample in batch.design.pools[pool]})


def _not_to_be_retested(batch: Batch, samples: list[int], *states: State) -> list[int]:
    """Those in one of these states for some disease. A retest will speak for every disease."""
    verdicts = batch.verdicts
    return [s for s in samples if verdicts[s].has(*states) and verdicts[s].state != State.RETEST]


def _needs_pools(batch: Batch, sample: int, pools: tuple[int, ...]) -> bool:
    results = batch.ledger.pools.results
    others = [results[p] for p in batch.design.pools_of[sample] if p in results and p not in pools]
    for disease, ruling in batch.verdicts[sample].rulings.items():
        negative_pools = sum(each.calls[disease] is Call.NEGATIVE for each in others)
        if ruling.state is State.CLEARED and negative_pools < batch.plan.assay.negatives:
            return True
    return False
