"""Whom a finding touches: from the tests that it doubts to the samples that rest on them."""

from collections.abc import Iterable
from enum import Enum, auto

from cgt_gui.lab.measurements import Call
from cgt_gui.lab.records.attempts import Attempt
from cgt_gui.lab.records.observations import Observation
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch

_LATEST_STRONG_CT = 30
"""No trace of contamination comes this early, and a pool of 32 delays it only to 35."""


class Doubt(Enum):
    """What a finding says of its tests."""

    ANY_RESULT = auto()
    """They may be wrong either way, as another plate's would be."""
    HIDDEN_SIGNAL = auto()
    """A signal may have been missed in them, which leaves their positives alone."""
    TRACE_SIGNAL = auto()
    """A weak signal may have strayed into them or out of them. A strong positive stands."""
    ADDED_SIGNAL = auto()
    """Their signals may not be their samples', which leaves their negatives alone."""
    MISSED_MEMBER = auto()
    """These pools hold a positive, which some other test has called negative."""
    DILUTION = auto()
    """These pools missed one positive. Any other pool that clears a sample still counts."""
    NO_RESULT = auto()
    """They decide nothing, so their samples are still open."""
    NONE = auto()
    """Their results stand. The finding is only about their samples."""
    NAMED_SAMPLES = auto()
    """The doubt comes from the batch's history, and the check names its samples itself."""

    @property
    def spares_positives(self) -> bool:
        return self in (Doubt.HIDDEN_SIGNAL, Doubt.MISSED_MEMBER, Doubt.DILUTION)


def touched(batch: Batch, seen: Observation, doubt: Doubt) -> tuple[int, ...]:
    """The samples whose results, present or to come, rest on the tests that a finding doubts."""
    members = _samples_in(batch, seen.stage, seen.tests)
    match doubt:
        case Doubt.ANY_RESULT:
            samples = _negatives(batch, seen) | _positives(batch, seen)
        case Doubt.HIDDEN_SIGNAL:
            samples = _negatives(batch, seen)
        case Doubt.TRACE_SIGNAL:
            alone = batch.ledger.retests.results
            weak = {sample for sample in _positives(batch, seen) if not is_strong(alone[sample])}
            samples = _negatives(batch, seen) | weak
        case Doubt.ADDED_SIGNAL:
            samples = _positives(batch, seen)
        case Doubt.MISSED_MEMBER:
            samples = _having(batch, members, State.CLEARED, State.NEGATIVE)
        case Doubt.DILUTION:
            samples = {sample for sample in members if _needs_pools(batch, sample, seen.tests)}
        case Doubt.NO_RESULT:
            samples = {sample for sample in members if batch.verdicts[sample].state.is_open}
        case Doubt.NONE:
            samples = members
        case Doubt.NAMED_SAMPLES:
            return seen.samples
    return tuple(sorted(samples))


def is_strong(attempt: Attempt) -> bool:
    """Whether a test amplified early. Without a Ct, nothing shows that."""
    return any(ct <= _LATEST_STRONG_CT for ct in attempt.cts(attempt.readings))


def _negatives(batch: Batch, seen: Observation) -> set[int]:
    """The samples that the tests have made negative, or that they may yet clear."""
    results = batch.ledger.stage(seen.stage).results
    tests = [test for test in seen.tests if test not in results or results[test].has_negative]
    samples = _samples_in(batch, seen.stage, tests)
    if seen.samples:  # the doubt is about only some of the pools' samples
        samples &= set(seen.samples)
    if seen.stage is Stage.POOLS:
        return _having(batch, samples, State.CLEARED, State.WAITING)
    return _having(batch, samples, State.NEGATIVE)


def _positives(batch: Batch, seen: Observation) -> set[int]:
    """The samples that the tests have made positive. No pool does that."""
    if seen.stage is Stage.POOLS:
        return set()
    return {sample for sample in seen.tests if batch.verdicts[sample].has(State.POSITIVE)}


def _samples_in(batch: Batch, stage: Stage, tests: Iterable[int]) -> set[int]:
    if stage is Stage.RETESTS:
        return set(tests)
    return {sample for pool in tests for sample in batch.design.pools[pool]}


def _having(batch: Batch, samples: set[int], *states: State) -> set[int]:
    """Those in one of these states for some disease, unless a retest will speak for every one."""
    verdicts = batch.verdicts
    return {s for s in samples if verdicts[s].has(*states) and verdicts[s].state != State.RETEST}


def _needs_pools(batch: Batch, sample: int, pools: tuple[int, ...]) -> bool:
    """Whether a sample would not be cleared without these pools."""
    results = batch.ledger.pools.results
    others = [results[p] for p in batch.design.pools_of[sample] if p in results and p not in pools]
    for disease, ruling in batch.verdicts[sample].rulings.items():
        negative_pools = sum(each.calls[disease] is Call.NEGATIVE for each in others)
        if ruling.state is State.CLEARED and negative_pools < batch.plan.assay.negatives:
            return True
    return False
