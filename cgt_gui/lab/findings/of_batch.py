"""All the findings of a batch as it stands, gravest first, each with the samples it touches."""

from collections.abc import Iterator
from dataclasses import replace

from cgt_gui.lab.batch import Batch
from cgt_gui.lab.findings.finding import Code, Finding, Severity
from cgt_gui.lab.findings.of_evidence import evidence_findings
from cgt_gui.lab.findings.of_plan import design_findings, plan_findings
from cgt_gui.lab.findings.of_restore import restore_finding
from cgt_gui.lab.history.corrections import corrections
from cgt_gui.lab.history.events import Transfer
from cgt_gui.lab.results.measurements import Call
from cgt_gui.lab.results.real_pools import overfull_pools
from cgt_gui.lab.results.verdicts import Ground, State
from cgt_gui.lab.stages import Stage

# These doubt a pool that is not negative, and with it every negative among its samples.
_DOUBT_ALL_MEMBERS = (Code.UNEXPLAINED_POOL, Code.POOL_TOO_STRONG)


def batch_findings(batch: Batch) -> list[Finding]:
    ledger = batch.ledger
    findings = [
        *(replace(each, samples=_touched(batch, each)) for each in evidence_findings(batch)),
        *_handed_on(batch),
        *_at_the_bench(batch),
        *([Finding(Code.FOLLOW_UP, suspects)] if (suspects := batch.decision.suspects) else []),
        *_of_the_plan(batch),
    ]
    findings = [replace(each, confirmed=ledger.confirmation_of(each)) for each in findings]
    return sorted(findings, key=_gravity)


def unrecorded_transfers(batch: Batch) -> list[Transfer]:
    """Planned transfers into pools that have been tested, of which bench mode has no record."""
    pools, sites = batch.ledger.pools, batch.plan.plate_map.sites
    return [
        (sample, pool)
        for pool in (pools.results if pools.log.steps else ())
        for sample in batch.plan.pools[pool]
        if not pools.bench.is_in(sample, pool, sites[pool].plate)
        and sample not in pools.bench.mishaps
        and sample not in batch.ledger.withdrawn
    ]


def _gravity(finding: Finding) -> tuple[int, bool, int]:
    return list(Severity).index(finding.severity), bool(finding.confirmed), finding.code.rank


def _touched(batch: Batch, finding: Finding) -> tuple[int, ...]:
    """The samples whose open state a `stop` explains, or whose negative a `check` doubts."""
    stage, tests, severity = finding.stage, finding.tests, finding.code.severity
    at_risk = (State.CLEARED, State.WAITING) if stage is Stage.POOLS else (State.NEGATIVE,)
    if finding.code in _DOUBT_ALL_MEMBERS:
        at_risk = (State.CLEARED, State.NEGATIVE)
    elif severity is Severity.CHECK:
        results = batch.ledger.stage(stage).results
        tests = tuple(test for test in tests if results[test].has_negative)
    samples = (
        {s for t in tests for s in batch.design.pools[t]} if stage is Stage.POOLS else {*tests}
    )
    verdicts = {sample: batch.verdicts[sample] for sample in sorted(samples)}
    if severity is Severity.STOP:
        return tuple(sample for sample, verdict in verdicts.items() if verdict.state.is_open)
    if finding.code is Code.POOL_MISSED_A_POSITIVE:
        return tuple(sample for sample in verdicts if _hangs_on(batch, sample, finding.tests))
    if severity is Severity.CHECK:
        return tuple(s for s, v in verdicts.items() if v.has(*at_risk) and v.state != State.RETEST)
    return tuple(verdicts)


def _hangs_on(batch: Batch, sample: int, pools: tuple[int, ...]) -> bool:
    """Whether a sample would not be cleared without these pools."""
    results = batch.ledger.pools.results
    others = [results[p] for p in batch.design.pools_of[sample] if p in results and p not in pools]
    return any(
        sum(each.calls[disease] is Call.NEGATIVE for each in others) < batch.plan.assay.negatives
        for disease, ruling in batch.verdicts[sample].rulings.items()
        if ruling.state is State.CLEARED
    )


def _of_the_plan(batch: Batch) -> Iterator[Finding]:
    """Each with those of its samples that a pool may yet clear, or has cleared."""
    for finding in (design_findings if batch.ledger.pools.results else plan_findings)(batch.plan):
        pooled = (s for s in finding.samples if batch.verdicts[s].has(State.WAITING, State.CLEARED))
        yield replace(finding, samples=tuple(pooled))


def _handed_on(batch: Batch) -> Iterator[Finding]:
    """Where papers that have left, a lost history or an earlier version say otherwise."""
    ledger = batch.ledger
    recalled = {each.sample for export in ledger.exports for each in corrections(batch, export)}
    if samples := tuple(sorted(recalled)):
        # To have told someone of a doubt is not to have told them of a positive.
        positive = (s for s in samples if batch.verdicts[s].has(State.POSITIVE))
        yield Finding(Code.RECALL, samples, names=tuple(batch.plan.sample_ids[s] for s in positive))
    yield from (restore_finding(batch, step) for step in ledger.restores)
    rulings = {sample: batch.verdicts[sample].rulings.values() for sample in ledger.kept_states}
    if kept := [
        s for s, each in rulings.items() if any(r.ground is Ground.EARLIER_VERSION for r in each)
    ]:
        yield Finding(Code.DECIDED_OTHERWISE_TODAY, tuple(sorted(kept)))


def _at_the_bench(batch: Batch) -> Iterator[Finding]:
    ledger = batch.ledger
    for sample in sorted(ledger.missing_tubes):
        if batch.verdicts[sample].state.is_open:
            yield Finding(Code.TUBE_MISSING, (sample,))
    if unrecorded := sorted({sample for sample, _ in unrecorded_transfers(batch)}):
        still_open = tuple(s for s in unrecorded if batch.verdicts[s].state.is_open)
        yield Finding(Code.BENCH_UNFINISHED, still_open, Stage.RETESTS, tuple(unrecorded))
    for stage in Stage:
        if mishaps := ledger.stage(stage).bench.mishaps:
            yield Finding(Code.MISHAP, tuple(mishaps), stage)
    for finding in overfull_pools(batch.plan, batch.design):
        attempt, members = (
            ledger.pools.results.get(finding.tests[0]),
            batch.design.pools[finding.tests[0]],
        )
        spoken_for = {*ledger.withdrawn, *ledger.requested}
        untested = (
            s for s in members if s not in spoken_for and not ledger.retests.has_valid_result(s)
        )
        yield replace(finding, samples=tuple(untested) if attempt and attempt.has_negative else ())
