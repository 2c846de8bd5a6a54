"""Where the pools and their samples' own tests do not add up."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain

from cgt_gui.lab.checks.check import check, note
from cgt_gui.lab.checks.concerns import Concern, Remedy
from cgt_gui.lab.checks.reach import Doubt, is_strong
from cgt_gui.lab.measurements import Call
from cgt_gui.lab.records.attempts import Attempt
from cgt_gui.lab.records.facts import PositivePools, Positives, Reads, Strength
from cgt_gui.lab.records.observations import Observation
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.state.real_pools import OVERFULL_POOL, overfull_pools
from cgt_gui.pooling.dilution import ct_delay

_TOO_STRONG_CYCLES = 6
"""How far apart a pool's Ct and the one that its samples foretell may not be."""


@check(OVERFULL_POOL, Concern.POOL_NOT_ALLOWED, Doubt.NAMED_SAMPLES).of_batch
def overfull_pool(batch: Batch) -> Iterator[Observation]:
    """Each pool that a mishap took over the validated size, with the samples that wait on it."""
    ledger = batch.ledger
    spoken_for = {*ledger.withdrawn, *ledger.requested}
    for pool, size in overfull_pools(batch.plan, batch.design).items():
        attempt, waiting = ledger.pools.results.get(pool), []
        if attempt and attempt.has_negative:
            members = (sample for sample in batch.design.pools[pool] if sample not in spoken_for)
            waiting = [sample for sample in members if not ledger.retests.has_valid_result(sample)]
        yield Observation((pool,), size, samples=tuple(waiting))


@check("unexplained-pool", Concern.POOLS_DISAGREE, Doubt.MISSED_MEMBER).of_batch
def unexplained_pool(batch: Batch) -> Iterator[Observation]:
    """Pools whose signal no sample explains, even after the follow-up."""
    by_targets = defaultdict(list)
    for pool, targets in batch.decision.unexplained.items():
        by_targets[targets].append(pool)
    for targets, pools in by_targets.items():
        yield Observation(tuple(pools), Reads(targets))


@check("pool-missed-a-positive", Concern.POOLS_DISAGREE, Doubt.DILUTION).of_batch
def pool_missed_a_positive(batch: Batch) -> Iterator[Observation]:
    """Negative pools that held a sample which then was plainly positive alone."""
    pools, missed = batch.ledger.pools.results, defaultdict(list)
    for sample, alone in sorted(batch.ledger.retests.results.items()):
        if alone.cts(alone.readings) and not is_strong(alone):
            continue
        found = [disease for disease, call in alone.calls.items() if call is Call.POSITIVE]
        for pool in batch.design.pools_of[sample]:
            if pool in pools and any(pools[pool].calls[each] is Call.NEGATIVE for each in found):
                missed[pool].append(batch.plan.sample_ids[sample])
    if missed:
        ids = dict.fromkeys(chain.from_iterable(missed.values()))
        yield Observation(tuple(sorted(missed)), Positives(tuple(ids)))


@check("pool-too-strong", Concern.POOLS_DISAGREE, Doubt.MISSED_MEMBER).of_batch
def pool_too_strong(batch: Batch) -> Iterator[Observation]:
    """Pools that amplified far earlier than their positive samples account for."""
    for pool in batch.ledger.pools.results:
        if (cycles := _unaccounted_cycles(batch, pool)) >= _TOO_STRONG_CYCLES:
            yield Observation((pool,), Strength(round(cycles, 1)))


@check("positive-too-strong", Concern.POOLS_DISAGREE, Doubt.ADDED_SIGNAL).of_batch
def positive_too_strong(batch: Batch) -> Iterator[Observation]:
    """Positives so strong that each of their pools that amplified would have come far earlier."""
    samples = []
    for sample, alone in sorted(batch.ledger.retests.results.items()):
        if alone.call is Call.POSITIVE:
            gaps = list(_cycles_too_late(batch, sample, alone))
            if gaps and min(gaps) >= _TOO_STRONG_CYCLES:
                samples.append(sample)
    if samples:
        yield Observation(tuple(samples), stage=Stage.RETESTS)


@note("follow-up", Remedy.EXPORT_RETEST_LIST, doubt=Doubt.NAMED_SAMPLES).of_batch
def follow_up(batch: Batch) -> Iterator[Observation]:
    """The samples that lost their clearance to the follow-up rule."""
    if batch.decision.suspects:
        yield Observation(samples=batch.decision.suspects)


@note("many-positive-pools").of_batch
def many_positive_pools(batch: Batch) -> Iterator[Observation]:
    """Far more pools are positive than the estimated prevalence foretold."""
    import numpy as np

    from cgt_gui.pooling.prevalence import expected_positive_pools, too_many_positive_pools

    plan, pools = batch.plan, batch.ledger.pools
    found = sum(attempt.call is Call.POSITIVE for attempt in pools.results.values())
    if plan.prevalence is None or not found:
        return
    tested = np.array([pools.has_valid_result(pool) for pool in range(len(plan.pools))])
    if too_many_positive_pools(plan.design, plan.request, tested, found):
        expected = expected_positive_pools(plan.design, plan.request, tested)
        yield Observation(facts=PositivePools(found, float(expected)))


def _cycles_too_late(batch: Batch, sample: int, alone: Attempt) -> Iterator[float]:
    """How much later than a sample's own Ct foretells each of its pools came, for each target."""
    for pool in batch.design.pools_of[sample]:
        if attempt := batch.ledger.pools.results.get(pool):
            own, pooled = _cts(alone, attempt), _cts(attempt, attempt)
            delay = ct_delay(len(batch.design.pools[pool]))
            for target in own.keys() & pooled.keys():
                yield round(pooled[target] - own[target] - delay, 9)


def _unaccounted_cycles(batch: Batch, pool: int) -> float:
    """How much earlier a pool amplified than its samples' own Ct values foretell; else 0."""
    attempt, members = batch.ledger.pools.results[pool], batch.design.pools[pool]
    if attempt.call is not Call.POSITIVE or pool in batch.decision.unexplained:
        return 0
    if any(batch.verdicts[sample].state.is_open for sample in members):
        return 0
    alone = [batch.ledger.retests.results.get(sample) for sample in members]
    positives = [_cts(each, attempt) for each in alone if each and each.call is Call.POSITIVE]
    if not all(positives):  # a positive with no Ct could be of any strength
        return 0
    gaps = [0.0]
    for target, ct in _cts(attempt, attempt).items():
        # Each cycle doubles the template.
        template = sum(2 ** -cts[target] for cts in positives if target in cts)
        if template:
            gaps.append(round(-math.log2(template / len(members)) - ct, 9))
    return max(gaps)


def _cts(attempt: Attempt, pool: Attempt) -> dict[str, float]:
    """Each target's earliest Ct. A lone target takes the name that it has in the pool's test."""
    ours, theirs = ({each.target for each in test.readings} for test in (attempt, pool))
    are_lone = len(ours) == len(theirs) == 1
    earliest: dict[str, float] = {}
    for reading in attempt.readings:
        if ct := attempt.ct_of(reading):
            name = pool.readings[0].target if are_lone else reading.target
            earliest[name] = min(ct, earliest.get(name, ct))
    return earliest
