"""What a batch's attempts show when they are taken together."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, combinations

from cgt_gui.lab.batch import Batch
from cgt_gui.lab.findings.finding import Code, Finding
from cgt_gui.lab.findings.of_import import are_apart, wells_taken
from cgt_gui.lab.names import folded
from cgt_gui.lab.results.attempts import Attempt, Fault, ct_of
from cgt_gui.lab.results.combining import has_unanswered_signal
from cgt_gui.lab.results.measurements import Call, Says
from cgt_gui.lab.stages import Stage

_TOO_STRONG_CYCLES = 6
"""How much earlier than its samples account for a pool may not amplify."""
_LATEST_STRONG_CT = 30
"""A pool of 32 delays it to 35, which any kit still finds."""


def evidence_findings(batch: Batch) -> Iterator[Finding]:
    """Each with its tests; `of_batch.py` works out the samples."""
    for stage in Stage:
        yield from _void_tests(batch, stage)
        yield from _stored_findings(batch, stage)
        yield from _earlier_signals(batch, stage)
        yield from _expired_lots(batch, stage)
    yield from _files_used_twice(batch)
    yield from _maybe_by_an_old_plan(batch)
    yield from _missed_positives(batch)
    unexplained = batch.decision.unexplained
    for targets in dict.fromkeys(unexplained.values()):
        pools = tuple(pool for pool, its in unexplained.items() if its == targets)
        yield Finding(Code.UNEXPLAINED_POOL, tests=pools, names=targets)
    for pool in batch.ledger.pools.results:
        if (gap := _unaccounted_cycles(batch, pool)) >= _TOO_STRONG_CYCLES:
            yield Finding(Code.POOL_TOO_STRONG, tests=(pool,), numbers=(round(gap, 1),))
    yield from _many_positive_pools(batch)


def _void_tests(batch: Batch, stage: Stage) -> Iterator[Finding]:
    ledger = batch.ledger.stage(stage)
    failed: dict[tuple[int, int | None], list[int]] = defaultdict(list)
    void, disputed = [], []
    for subject, attempt in sorted(ledger.results.items()):
        site = ledger.plate_map.sites.get(subject)
        if attempt.fault is Fault.CONTROL_FAILED:
            failed[ledger.sources[subject], site.plate if site else None].append(subject)
        elif _is_disputed(attempt):
            disputed.append(subject)
        elif Call.INVALID in attempt.calls.values() and attempt.fault is not Fault.TUBE_MISSING:
            matters = stage is Stage.POOLS or batch.verdicts[subject].state.is_open
            void += [subject] if matters else []
    for (step, plate), tests in failed.items():
        yield Finding(Code.CONTROL_FAILED, stage=stage, tests=tuple(tests), plate=plate, step=step)
    for code, tests in ((Code.NO_VALID_RESULT, void), (Code.INSTRUMENT_DISAGREES, disputed)):
        if tests:
            yield Finding(code, stage=stage, tests=tuple(tests))


def _is_disputed(attempt: Attempt) -> bool:
    """Whether the instrument's own words are all that made a test inconclusive."""
    words = (Says.POSITIVE, Says.CURVE, Says.INCONCLUSIVE)
    silent = (each for each in attempt.readings if each.value in (None, Call.INVALID))
    return attempt.call is Call.INCONCLUSIVE and any(each.is_flagged(*words) for each in silent)


def _stored_findings(batch: Batch, stage: Stage) -> Iterator[Finding]:
    """A run's findings hold for each of their tests until a later run takes that test over."""
    ledger = batch.ledger.stage(stage)
    for step, event in ledger.runs.items():
        for finding in event.findings:
            if tests := tuple(t for t in finding.tests if ledger.sources.get(t, math.inf) <= step):
                yield replace(finding, tests=tests, step=step)


def _earlier_signals(batch: Batch, stage: Stage) -> Iterator[Finding]:
    ledger, by_step = batch.ledger.stage(stage), defaultdict(list)
    for subject, attempt in sorted(ledger.results.items()):
        negative = (disease for disease, call in attempt.calls.items() if call is Call.NEGATIVE)
        if any(has_unanswered_signal(ledger.attempts[subject], disease) for disease in negative):
            by_step[ledger.sources[subject]].append(subject)
    for step, tests in by_step.items():
        yield Finding(Code.EARLIER_SIGNAL, stage=stage, tests=tuple(tests), step=step)


def _expired_lots(batch: Batch, stage: Stage) -> Iterator[Finding]:
    ledger = batch.ledger.stage(stage)
    for step in ledger.standing_runs():
        lot, day = batch.ledger.lots[step], batch.history[step].stamp.time.date()
        if lot and lot.expiry and lot.expiry < day:
            tests, names = tuple(ledger.tests_of(step)), (lot.number, str(lot.expiry))
            yield Finding(Code.EXPIRED_LOT, stage=stage, tests=tests, names=names, step=step)


def _files_used_twice(batch: Batch) -> Iterator[Finding]:
    """It is not stored with a run, since it ends once the slip is put right."""
    standing = {
        step: event
        for stage in Stage
        for step, event in batch.ledger.stage(stage).standing_runs().items()
        if event.run.file_digest
    }
    doubled = set()
    for (step, one), (later, other) in combinations(standing.items(), 2):
        first, second = one.run, other.run
        is_same = first.is_same_as(second) and first.rule.targets == second.rule.targets
        is_elsewhere = first.stage is not second.stage or not one.attempts.keys() & other.attempts
        if (
            is_same
            and is_elsewhere
            and not are_apart(*(wells_taken(batch, e) for e in (one, other)))
        ):
            doubled |= {step, later}
    for step in sorted(doubled):
        run = standing[step].run
        tests = tuple(batch.ledger.stage(run.stage).tests_of(step))
        yield Finding(Code.FILE_USED_TWICE, stage=run.stage, tests=tests, step=step)


def _maybe_by_an_old_plan(batch: Batch) -> Iterator[Finding]:
    """Only bench mode, or names from the new plan's set-up file, show which plan was followed."""
    plan = batch.plan
    ledger = batch.ledger.stage(stage := Stage.POOLS if plan.pools else Stage.RETESTS)
    for step, event in ledger.standing_runs().items() if plan.edition > 1 else ():
        names = {folded(each.name or "") for read in event.run.reads for each in read.measurements}
        made = {subject for subjects in ledger.bench.made.values() for subject in subjects}
        tests = tuple(subject for subject in ledger.tests_of(step) if subject not in made)
        if tests and not any(tag in name for name in names for tag in plan.own_tags):
            yield Finding(Code.MAY_BE_OLD_PLAN, stage=stage, tests=tests, step=step)


def _missed_positives(batch: Batch) -> Iterator[Finding]:
    """The negative pools that held a sample which then was plainly positive alone."""
    pools, missed = batch.ledger.pools.results, defaultdict(list)
    for sample, alone in sorted(batch.ledger.retests.results.items()):
        if min(_cts(alone).values(), default=0) > _LATEST_STRONG_CT:
            continue
        found = [disease for disease, call in alone.calls.items() if call is Call.POSITIVE]
        for pool in batch.design.pools_of[sample]:
            if pool in pools and any(pools[pool].calls[each] is Call.NEGATIVE for each in found):
                missed[pool].append(batch.plan.sample_ids[sample])
    if missed:
        names = tuple(dict.fromkeys(chain.from_iterable(missed.values())))
        yield Finding(Code.POOL_MISSED_A_POSITIVE, tests=tuple(sorted(missed)), names=names)


def _unaccounted_cycles(batch: Batch, pool: int) -> float:
    """How much earlier a pool amplified than its samples' own Ct values foretell; else 0."""
    attempt, members = batch.ledger.pools.results[pool], batch.design.pools[pool]
    if attempt.call is not Call.POSITIVE or pool in batch.decision.unexplained:
        return 0
    if any(batch.verdicts[sample].state.is_open for sample in members):
        return 0
    alone = [batch.ledger.retests.results.get(sample) for sample in members]
    positives = [each for each in alone if each and each.call is Call.POSITIVE]
    gaps = [0.0]
    for target, ct in _cts(attempt).items():
        found = [_cts(each, like=attempt) for each in positives]
        # Each cycle doubles the template. A positive with no Ct could be of any strength.
        template = sum(2 ** -cts[target] for cts in found if target in cts)
        if template and all(found):
            gaps.append(round(-math.log2(template / len(members)) - ct, 9))
    return max(gaps)


def _cts(attempt: Attempt, like: Attempt | None = None) -> dict[str, float]:
    """Each target's earliest Ct. A lone target takes the name that it has in the other attempt."""
    cts: dict[str, float] = {}
    for reading in attempt.readings:
        if ct := ct_of(attempt, reading):
            cts[reading.target] = min(ct, cts.get(reading.target, ct))
    ours, theirs = ({r.target for r in each.readings} for each in (attempt, like or attempt))
    return dict(zip(theirs, cts.values(), strict=False)) if len(ours) == len(theirs) == 1 else cts


def _many_positive_pools(batch: Batch) -> Iterator[Finding]:
    import numpy as np

    from cgt_gui.pooling.prevalence import expected_positive_pools, too_many_positive_pools

    plan, pools = batch.plan, batch.ledger.pools
    positive = sum(attempt.call is Call.POSITIVE for attempt in pools.results.values())
    if plan.prevalence is None or not positive:
        return
    tested = np.array([pools.has_valid_result(pool) for pool in range(len(plan.pools))])
    planned = (plan.design, plan.request, tested)
    if too_many_positive_pools(*planned, positive):
        yield Finding(
            Code.MANY_POSITIVE_POOLS, numbers=(positive, expected_positive_pools(*planned))
        )
