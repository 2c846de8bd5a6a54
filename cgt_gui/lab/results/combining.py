"""Combining a subject's attempts, and what the bench recorded, into the one that stands."""

from collections.abc import Sequence
from itertools import pairwise

from cgt_gui.lab.history.bench_log import BenchState
from cgt_gui.lab.history.events import Problem
from cgt_gui.lab.plates.plate_map import PlateMap, Site
from cgt_gui.lab.results.attempts import Attempt, Fault
from cgt_gui.lab.results.measurements import Call


def supersedes(later: Attempt, earlier: Attempt | None) -> bool:
    """Whether a later attempt takes an earlier one's place. A void one does not hide a doubt."""
    if earlier is None:
        return True
    is_void = set(later.calls.values()) == {Call.INVALID}
    return not (is_void and earlier.call is Call.INCONCLUSIVE)


def missing_tubes(pooling: BenchState, retesting: BenchState) -> set[int]:
    """The samples whose tubes were recorded as missing, and that no one has found since."""
    mishaps = (*pooling.mishaps.values(), *retesting.mishaps.values())
    return {each.sample for each in mishaps if each.problem is Problem.MISSING} - retesting.found


def invalidate_unpipetted(
    attempt: Attempt, sample: int, site: Site | None, bench: BenchState, is_missing: bool
) -> Attempt:
    """A retest as it counts. An empty well reads as negative, but is no test of its sample."""
    if site and not bench.is_in(sample, sample, site.plate):
        return attempt.voided(Fault.TUBE_MISSING if is_missing else Fault.NOT_PIPETTED)
    return attempt.voided(Fault.TUBE_MISSING, only=Call.NEGATIVE) if is_missing else attempt


def invalidate_mixed(
    attempt: Attempt, sample: int, plate_map: PlateMap, bench: BenchState
) -> Attempt:
    """A first retest as it counts. With a second tube in its well, a positive may be that one's."""
    is_mixed = any(plate_map.subjects.get(place) == sample for _, place in bench.strays)
    return attempt.voided(Fault.STRAY_TUBE, only=Call.POSITIVE) if is_mixed else attempt


def has_unanswered_signal(attempts: Sequence[Attempt], disease: str) -> bool:
    """Whether an earlier attempt had a signal that the last one lacks, and no one said why.

    Only a person, with a reason, can put a negative straight in the place of a valid positive.
    """
    return any(
        shows(earlier, disease) > shows(attempts[-1], disease)
        and (earlier.calls[disease], later.calls[disease]) != (Call.POSITIVE, Call.NEGATIVE)
        for earlier, later in pairwise(attempts)
        for shows in (Attempt.has_signal, Attempt.has_amplified)
    )
