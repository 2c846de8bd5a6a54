"""Why each sample is in its state, in words."""

from functools import cache

from cgt_gui.lab.measurements import Call
from cgt_gui.lab.records.attempts import Attempt
from cgt_gui.lab.records.verdicts import Ground, Ruling, State
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.evidence import evidence
from cgt_gui.wording import counted, listed

_IN_BRIEF = {
    Ground.WITHDRAWAL: "Taken out",
    Ground.OWN_TEST: "Tested alone",
    Ground.NEGATIVE_POOLS: "By {}",
    Ground.PENDING_POOLS: "For {}",
    Ground.TOO_FEW_NEGATIVE_POOLS: "No pool clears it",
    Ground.ONLY_ONE_LEFT: "Likely positive",
    Ground.FOLLOW_UP: "Follow-up",
    Ground.AMPLIFIED_ALONE: "A signal alone",
    Ground.REQUEST: "On request",
    Ground.CLOSING: "Closed",
    Ground.NO_POOL: "In no pool",
    Ground.EARLIER_VERSION: "Earlier version",
}


def reasons(batch: Batch) -> list[str]:
    """One for each sample, in the list's order."""
    writer = ReasonWriter(batch)
    return [writer.reason(sample) for sample in range(len(batch.verdicts))]


class ReasonWriter:
    """Words one batch's reasons, and each pool's evidence only once."""

    def __init__(self, batch: Batch) -> None:
        self._batch, self._plan, self._ledger = batch, batch.plan, batch.ledger
        self._described = cache(self._describe)
        self._missing = batch.ledger.missing_tubes

    def reason(self, sample: int) -> str:
        verdict = self._batch.verdicts[sample]
        texts = {d: self._ruling(sample, d, ruling) for d, ruling in verdict.rulings.items()}
        text = next(iter(texts.values()))
        if len(set(texts.values())) > 1:
            text = ". ".join(f"{disease}: {each}" for disease, each in texts.items())
        is_missing = verdict.state is State.RETEST and sample in self._missing
        return f"{text}. Record it as found before its retest" if is_missing else text

    def in_brief(self, sample: int) -> str:
        """A few words, for a table's column."""
        verdict = self._batch.verdicts[sample]
        ruling = next(each for each in verdict.rulings.values() if each.state is verdict.state)
        if ruling.ground is Ground.OWN_TEST and ruling.state is State.RETEST:
            return f"{self._ledger.retests.results[sample].call.capitalize()} alone"
        pools = [self._plan.pool_label(pool) for pool in ruling.pools]
        names = f"pools {listed(pools, 3)}" if len(pools) > 1 else self._names(ruling.pools)
        return _IN_BRIEF[ruling.ground].format(names)

    def _ruling(self, sample: int, disease: str, ruling: Ruling) -> str:
        pools = ruling.pools
        match ruling.ground:
            case Ground.WITHDRAWAL:
                return f"Withdrawn: {self._ledger.withdrawn[sample]}".removesuffix(": ")
            case Ground.OWN_TEST:
                return self._own_test(sample, disease)
            case Ground.NEGATIVE_POOLS:
                return f"Cleared by {listed(map(self._described, pools))}"
            case Ground.PENDING_POOLS:
                return f"Waiting for {self._names(pools)}"
            case Ground.TOO_FEW_NEGATIVE_POOLS:
                return self._why_not_cleared(disease, pools)
            case Ground.ONLY_ONE_LEFT:
                return f"The only uncleared sample in {self._described(pools[0])}"
            case Ground.FOLLOW_UP:
                return f"Follow-up: no other sample explains {self._names(pools)}"
            case Ground.AMPLIFIED_ALONE:
                return "It gave a signal alone, so no pool clears it, and its last test was invalid"
            case Ground.REQUEST:
                return "Sent to a retest on request"
            case Ground.CLOSING:
                closed = f"Closed as inconclusive: {self._ledger.closed[sample].rstrip('.')}"
                return f"{closed}. {self._own_test(sample, disease)}"
            case Ground.NO_POOL:
                return self._why_in_no_pool(sample, ruling)
            case Ground.EARLIER_VERSION:
                return "As an earlier version of this program decided; today's rules would not"

    def _own_test(self, sample: int, disease: str) -> str:
        retests = self._ledger.retests
        attempt, site = retests.results[sample], str(retests.plate_map.sites.get(sample, ""))
        detail = f"retest {site}, {evidence(attempt)}" if site else evidence(attempt)
        call = attempt.calls[disease]
        if call.is_valid:
            return f"Tested {call} alone ({detail})"
        return f"Its own test was {call} ({detail})"

    def _why_in_no_pool(self, sample: int, ruling: Ruling) -> str:
        if mishap := self._ledger.pools.bench.mishaps.get(sample):
            return f"In no pool: its tube was {mishap.problem}"
        if self._plan.design.pools_of[sample]:
            return "In no pool: bench mode has no record of its tube"
        if ruling.state is State.WAITING:
            return "In no pool, so it will be tested alone with the retests"
        return "In no pool, so it is tested alone"

    def _why_not_cleared(self, disease: str, pools: tuple[int, ...]) -> str:
        results = self._ledger.pools.results
        by_call = {c: tuple(p for p in pools if results[p].calls[disease] is c) for c in Call}
        calls = "; ".join(f"{self._names(some)} {call}" for call, some in by_call.items() if some)
        negative, needed = len(by_call[Call.NEGATIVE]), self._plan.assay.negatives
        if negative >= needed:
            return f"A mishap took its negative pool over the validated size: {calls}"
        if negative:
            return f"Only {counted(negative, 'negative pool')} of the {needed} needed: {calls}"
        return f"In no negative pool: {calls}"

    def _names(self, pools: tuple[int, ...]) -> str:
        return listed(map(self._plan.pool_title, pools))

    def _describe(self, pool: int) -> str:
        attempt: Attempt = self._ledger.pools.results[pool]
        details = (str(self._plan.plate_map.sites[pool]), evidence(attempt))
        return f"{self._plan.pool_title(pool)} ({', '.join(filter(None, details))})"
