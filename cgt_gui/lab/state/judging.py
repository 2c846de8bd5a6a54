"""Judging samples: the one place where anyone is cleared, or found positive."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from cgt_gui.lab.measurements import Call
from cgt_gui.lab.records.attempts import Attempt
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.records.verdicts import Decision, Ground, Ruling, State, Verdict, verdict_of
from cgt_gui.lab.state.ledger import Ledger
from cgt_gui.lab.state.real_pools import unconfirmed_overfull_pools
from cgt_gui.pooling import decoding
from cgt_gui.pooling.design import Design

Mask = NDArray[np.bool_]
_ANY_TARGET = ""


def decide(plan: BatchPlan, design: Design, ledger: Ledger) -> Decision:
    """Every sample's verdict. `design` is the pools as they were really made."""
    judges = [_Judge(plan, design, ledger, disease) for disease in plan.assay.diseases]
    unexplained: dict[int, tuple[str, ...]] = defaultdict(tuple)
    for judge in judges:
        for pool, target in judge.unexplained:
            unexplained[pool] += (target,) if target else ()
    return Decision(
        tuple(_verdict(judges, ledger, sample) for sample in range(len(plan.samples))),
        tuple(sorted({sample for judge in judges for sample in judge.suspected_for})),
        dict(sorted(unexplained.items())),
    )


def _verdict(judges: list["_Judge"], ledger: Ledger, sample: int) -> Verdict:
    rulings = {judge.disease: judge.ruling(sample) for judge in judges}
    verdict = verdict_of(rulings, any(sample in judge.only_one_left for judge in judges))
    kept, today = ledger.kept_states.get(sample, (None, None))
    if kept and verdict.state is today and sample not in ledger.requested:
        return verdict_of(dict.fromkeys(rulings, Ruling(kept, Ground.EARLIER_VERSION)))
    return verdict


def _mask(count: int, chosen: Iterable[int]) -> Mask:
    mask = np.zeros(count, dtype=bool)
    mask[list(chosen)] = True
    return mask


def _indices(mask: Mask) -> list[int]:
    return [int(index) for index in np.flatnonzero(mask)]


class _Judge:
    """Judges every sample for one disease."""

    def __init__(self, plan: BatchPlan, design: Design, ledger: Ledger, disease: str) -> None:
        self._plan, self._design, self._ledger, self.disease = plan, design, ledger, disease
        self._pools, self._alone = ledger.pools.results, ledger.retests.results
        overfull = unconfirmed_overfull_pools(plan, design, ledger)
        self._negative = _mask(len(plan.pools), self._called(self._pools, Call.NEGATIVE) - overfull)
        self._cleared = decoding.cleared(design, self._negative, plan.assay.negatives)
        self._possible_causes = self._without_absent_tubes()
        self.only_one_left = self._definite_defectives()
        self.suspected_for: dict[int, set[int]] = defaultdict(set)
        self.unexplained = self._follow_up()

    def _called(self, attempts: dict[int, Attempt], call: Call) -> set[int]:
        return {subject for subject, each in attempts.items() if each.calls[self.disease] is call}

    def _without_absent_tubes(self) -> Design:
        """Each pool's samples that could be the cause of its signal, and could be retested."""
        ledger, design = self._ledger, self._design
        if not ledger.withdrawn:
            return design
        gone = {sample for sample in ledger.withdrawn if self._cleared[sample]}
        pools = (
            tuple(s for s in members if s not in gone and (s, pool) not in ledger.never_pooled)
            for pool, members in enumerate(design.pools)
        )
        return Design(design.sample_count, tuple(pools))

    def _definite_defectives(self) -> dict[int, int]:
        """Each sample that is the only uncleared one in a positive pool, with that pool."""
        found: dict[int, int] = {}
        for pool in sorted(self._called(self._pools, Call.POSITIVE)):
            left = [s for s in self._possible_causes.pools[pool] if not self._cleared[s]]
            if len(left) == 1:
                found.setdefault(left[0], pool)
        return found

    def _follow_up(self) -> list[tuple[int, str]]:
        """Apply the rule on the pools alone, then again with the retests that this gives.

        Returns the pools that stay unexplained, each with the target that no sample has.
        Each pool is judged as soon as its own samples allow. Waiting for the whole stage would
        come to the same in the end, but would leave suspects cleared in the meantime.
        """
        count, reactive = len(self._plan.samples), self._reactive_pools()
        ruled_out = {target: _mask(count, self._ruled_out(target)) for target in reactive}
        self._suspect(reactive, dict.fromkeys(reactive, _mask(count, ())))
        self._suspect(reactive, ruled_out)
        cleared = self._cleared & ~_mask(count, self._called(self._alone, Call.POSITIVE))
        return [
            (pool, target)
            for target, pools in reactive.items()
            for pool in _indices(self._check(pools, cleared, ruled_out[target]).unexplained)
        ]

    def _reactive_pools(self) -> dict[str, Mask]:
        """The positive and inconclusive pools, by the target that needs explaining."""
        pools: dict[str, list[int]] = defaultdict(list)
        for pool, attempt in self._pools.items():
            if attempt.calls[self.disease].is_reactive:
                readings = attempt.readings_for(self.disease)
                targets = {each.target for each in readings if each.call.is_reactive}
                for target in sorted(targets) or [_ANY_TARGET]:
                    pools[target].append(pool)
        return {target: _mask(len(self._plan.pools), some) for target, some in pools.items()}

    def _ruled_out(self, target: str) -> set[int]:
        """The samples whose own valid test shows that they are not the cause of this target."""
        found = self._called(self._alone, Call.NEGATIVE)
        for sample in self._called(self._alone, Call.POSITIVE):
            readings = self._alone[sample].readings
            if {each.call for each in readings if each.target == target} == {Call.NEGATIVE}:
                found.add(sample)
        return found

    def _check(self, reactive: Mask, cleared: Mask, ruled_out: Mask) -> decoding.FollowUp:
        return decoding.follow_up(
            self._possible_causes, self._negative, reactive, cleared, ruled_out
        )

    def _suspect(self, reactive: dict[str, Mask], ruled_out: dict[str, Mask]) -> None:
        """Take the clearance from the samples that could explain an unexplained pool."""
        rounds = [self._check(pools, self._cleared, ruled_out[t]) for t, pools in reactive.items()]
        for found in rounds:
            for sample in _indices(found.suspects):
                pools = self._design.pools_of[sample]
                self.suspected_for[sample] |= {pool for pool in pools if found.unexplained[pool]}
            self._cleared = self._cleared & ~found.suspects

    def ruling(self, sample: int) -> Ruling:
        """A sample's state: by its own test, or else by its pools, unless a person stepped in."""
        if sample in self._ledger.withdrawn:
            return Ruling(State.WITHDRAWN, Ground.WITHDRAWAL)
        ruling = self._by_own_test(sample) or self._by_pools(sample)
        stands = ruling.state is State.POSITIVE and sample not in self._ledger.doubted_positives
        if sample in self._ledger.requested and ruling.state is not State.RETEST and not stands:
            ruling = Ruling(State.RETEST, Ground.REQUEST)
        if sample in self._ledger.closed and ruling.state is State.RETEST:
            return Ruling(State.INCONCLUSIVE, Ground.CLOSING)
        return ruling

    def _by_own_test(self, sample: int) -> Ruling | None:
        """What its own test says. None if it has no test, or a void one that showed nothing."""
        if sample not in self._alone:
            return None
        call = self._alone[sample].calls[self.disease]
        if call.is_valid:
            return Ruling(State(call), Ground.OWN_TEST)
        if call is Call.INCONCLUSIVE or not self._cleared[sample]:
            return Ruling(State.RETEST, Ground.OWN_TEST)
        if any(each.has_amplified(self.disease) for each in self._ledger.retests.attempts[sample]):
            return Ruling(State.RETEST, Ground.AMPLIFIED_ALONE)
        return None

    def _by_pools(self, sample: int) -> Ruling:
        """What its pools say."""
        pools, planned = self._design.pools_of[sample], self._plan.design.pools_of[sample]
        if self._cleared[sample]:
            negative = tuple(pool for pool in pools if self._negative[pool])
            return Ruling(
                State.CLEARED, Ground.NEGATIVE_POOLS, negative[: self._plan.assay.negatives]
            )
        had_mishap = sample in self._ledger.pools.bench.mishaps
        # Unless a mishap kept it out, a tube may still go into the pools that were planned for it.
        awaited = set(pools) if had_mishap else {*pools, *planned}
        if pending := tuple(sorted(pool for pool in awaited if pool not in self._pools)):
            return Ruling(State.WAITING, Ground.PENDING_POOLS, pending)
        if not pools:
            are_retests_due = self._pools or not self._plan.pools
            return Ruling(State.RETEST if are_retests_due else State.WAITING, Ground.NO_POOL)
        if sample in self.suspected_for:
            return Ruling(State.RETEST, Ground.FOLLOW_UP, tuple(sorted(self.suspected_for[sample])))
        if sample in self.only_one_left:
            return Ruling(State.RETEST, Ground.ONLY_ONE_LEFT, (self.only_one_left[sample],))
        return Ruling(State.RETEST, Ground.TOO_FEW_NEGATIVE_POOLS, pools)
