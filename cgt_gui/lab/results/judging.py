"""Deciding samples: the one place where anyone is cleared, or found positive."""

import numpy as np
from numpy.typing import NDArray

from cgt_gui.lab.history.ledger import Ledger, StageLedger
from cgt_gui.lab.plan import BatchPlan
from cgt_gui.lab.results.measurements import Call
from cgt_gui.lab.results.verdicts import Decision, State, Verdict
from cgt_gui.pooling import decoding
from cgt_gui.pooling.design import Design
from cgt_gui.wording import counted, listed

Flags = NDArray[np.bool_]


def decide(plan: BatchPlan, design: Design, ledger: Ledger) -> Decision:
    """`design` is the pools as they were really made."""
    judge = _Judge(plan, design, ledger)
    verdicts = tuple(judge.verdict(sample) for sample in range(len(plan.samples)))
    return Decision(verdicts, tuple(sorted(judge.suspected_for)), judge.unexplained)


def _called(stage: StageLedger, call: Call, count: int) -> Flags:
    flags = np.zeros(count, dtype=bool)
    flags[[subject for subject, result in stage.results.items() if result.call is call]] = True
    return flags


class _Judge:
    def __init__(self, plan: BatchPlan, design: Design, ledger: Ledger) -> None:
        self._plan, self._design, self._ledger = plan, design, ledger
        self._negative = _called(ledger.pools, Call.NEGATIVE, len(plan.pools))
        self._positive = _called(ledger.pools, Call.POSITIVE, len(plan.pools))
        self._cleared = decoding.cleared(self._design, self._negative, plan.assay.negatives)
        self._likely_positive = self._definite_defectives()
        self.suspected_for: dict[int, list[int]] = {}
        self.unexplained = self._follow_up()

    def _definite_defectives(self) -> dict[int, int]:
        """Each sample that is the only uncleared one in a positive pool, with that pool."""
        found: dict[int, int] = {}
        for pool in np.flatnonzero(self._positive).tolist():
            left = [sample for sample in self._design.pools[pool] if not self._cleared[sample]]
            if len(left) == 1:
                found.setdefault(left[0], pool)
        return found

    def _follow_up(self) -> tuple[int, ...]:
        """Apply the rule on the pools alone, then again with the retests that this gives.

        Each pool is judged as soon as its own samples allow. Waiting for the whole stage would
        come to the same in the end, but would leave suspects cleared in the meantime.
        """
        count = len(self._plan.samples)
        negative_alone = _called(self._ledger.retests, Call.NEGATIVE, count)
        positive_alone = _called(self._ledger.retests, Call.POSITIVE, count)
        self._suspect(self._check(np.zeros(count, dtype=bool)))
        self._suspect(self._check(negative_alone))
        self._cleared = self._cleared & ~positive_alone
        return tuple(np.flatnonzero(self._check(negative_alone).unexplained).tolist())

    def _check(self, negative_alone: Flags) -> decoding.FollowUp:
        return decoding.follow_up(
            self._design, self._negative, self._positive, self._cleared, negative_alone
        )

    def _suspect(self, found: decoding.FollowUp) -> None:
        for sample in np.flatnonzero(found.suspects).tolist():
            pools = self._design.pools_of[sample]
            self.suspected_for[sample] = [pool for pool in pools if found.unexplained[pool]]
        self._cleared = self._cleared & ~found.suspects

    def verdict(self, sample: int) -> Verdict:
        if sample in self._ledger.withdrawn:
            return Verdict(State.WITHDRAWN, f"Withdrawn: {self._ledger.withdrawn[sample]}")
        own = self._ledger.retests.results.get(sample)
        if own is None:
            return self._by_pools(sample)
        place = self._ledger.retests.layout.places.get(sample)
        detail = f"retest {place}, {own.evidence}" if place else own.evidence
        if own.call.is_valid:
            return Verdict(State(own.call), f"Tested {own.call} alone ({detail})")
        if own.call is Call.INVALID and self._cleared[sample]:
            return self._by_pools(sample)
        reason = f"Its own test was {own.call} ({detail})"
        return Verdict(State.RETEST, reason, sample in self._likely_positive)

    def _by_pools(self, sample: int) -> Verdict:
        pools, results = self._design.pools_of[sample], self._ledger.pools.results
        if self._cleared[sample]:
            negative = [self._described(pool) for pool in pools if self._negative[pool]]
            shown = negative[: self._plan.assay.negatives]
            return Verdict(State.CLEARED, f"Cleared by {listed(shown)}")
        planned, mishap = (
            self._plan.design.pools_of[sample],
            self._ledger.pools.bench.mishaps.get(sample),
        )
        awaited = pools if mishap or pools == planned else sorted({*pools, *planned})
        if pending := [pool for pool in awaited if pool not in results]:
            return Verdict(State.WAITING, f"Waiting for {self._names(pending)}")
        if mishap and not pools:
            state = State.RETEST if results else State.WAITING
            return Verdict(state, f"In no pool: its tube was {mishap.problem}")
        if planned and not pools:
            return Verdict(State.RETEST, "In no pool: bench mode has no record of its tube")
        if self._plan.pools and not results:
            return Verdict(State.WAITING, "In no pool, so it will be tested alone with the retests")
        if sample in self.suspected_for:
            names = self._names(self.suspected_for[sample])
            return Verdict(State.RETEST, f"Follow-up: no other sample explains positive {names}")
        if sample in self._likely_positive:
            pool = self._described(self._likely_positive[sample])
            return Verdict(State.RETEST, f"The only uncleared sample in {pool}", True)
        return Verdict(State.RETEST, self._why_not_cleared(pools))

    def _why_not_cleared(self, pools: tuple[int, ...]) -> str:
        if not pools:
            return "In no pool, so it is tested alone"
        results = self._ledger.pools.results
        by_call = {call: [pool for pool in pools if results[pool].call is call] for call in Call}
        calls = "; ".join(f"{self._names(some)} {call}" for call, some in by_call.items() if some)
        if negative := len(by_call[Call.NEGATIVE]):
            needed = self._plan.assay.negatives
            return f"Only {counted(negative, 'negative pool')} of the {needed} needed: {calls}"
        return f"In no negative pool: {calls}"

    def _names(self, pools: list[int]) -> str:
        return listed(self._plan.pool_title(pool) for pool in pools)

    def _described(self, pool: int) -> str:
        evidence = self._ledger.pools.results[pool].evidence
        return f"{self._plan.pool_title(pool)} ({self._plan.layout.places[pool]}, {evidence})"
