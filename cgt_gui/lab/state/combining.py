"""Which of a subject's attempts count, by what the bench recorded, and which one stands."""

from cgt_gui.lab.measurements import Call
from cgt_gui.lab.plates.plate_map import PlateMap
from cgt_gui.lab.records.attempts import Attempt, Fault
from cgt_gui.lab.records.events import Problem
from cgt_gui.lab.state.bench_log import BenchState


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


def retest_as_it_counts(
    attempt: Attempt,
    sample: int,
    plate_map: PlateMap,
    bench: BenchState,
    is_missing: bool,
    is_mixed: bool,
) -> Attempt:
    """A retest, less the calls that need not be its sample's.

    An empty well reads as negative. With a second tube in the well, a positive may be that one's.
    """
    site = plate_map.sites.get(sample)
    if site and not bench.is_in(sample, sample, site.plate):
        return attempt.voided(Fault.TUBE_MISSING if is_missing else Fault.NOT_PIPETTED)
    if is_missing:
        attempt = attempt.voided(Fault.TUBE_MISSING, only=Call.NEGATIVE)
    if is_mixed:
        attempt = attempt.voided(Fault.STRAY_TUBE, only=Call.POSITIVE)
    return attempt
