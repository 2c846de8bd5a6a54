"""Only a tube that was there counts."""

from dataclasses import replace

import pytest

from cgt_gui.lab.checks.findings import unconfirmed
from cgt_gui.lab.plates.plate_map import Place
from cgt_gui.lab.records.attempts import Fault
from cgt_gui.lab.records.events import (
    FindingsConfirmed,
    Mishap,
    Pipetted,
    Problem,
    SampleWithdrawn,
    TubesFound,
    Undone,
)
from cgt_gui.lab.records.facts import PoolSize
from cgt_gui.lab.records.observations import Observation, RecordedFinding
from tests.lab.small_lab import (
    CT,
    GRID,
    PAIRS,
    POOLS,
    RETESTS,
    S1,
    S2,
    S3,
    S4,
    after,
    batch_of,
    by_name,
    checks,
    imported,
    plate_reads,
    read,
    recording_of,
    retests_run,
    states,
    with_calls,
    with_retest_wells,
)


def missing(sample, stage=POOLS):
    return Mishap(stage, sample, Problem.MISSING)


def strayed(sample, well, stage=POOLS, made=()):
    return Mishap(stage, sample, Problem.WRONG_WELL, made, Place(1, well))


def on_retest_plate():
    """S1 stands in A1 and S2 in B1."""
    return with_retest_wells(with_calls(batch_of(PAIRS), "+-"))


def fault(batch, sample):
    return batch.ledger.retests.results[sample].fault


def test_no_pool_clears_a_tube_that_was_missing():
    assert states(with_calls(after(batch_of(PAIRS), missing(S1)), "--")) == "rccc"


def test_a_missing_tube_explains_no_pool():
    assert states(with_calls(after(batch_of(GRID), missing(S1)), "+-+--")) == "rrrrcc"


def test_a_tube_that_ran_short_is_only_in_the_pools_that_it_went_into():
    batch = after(batch_of(GRID), Mishap(POOLS, S1, Problem.SHORT, made=(0,)))
    assert states(with_calls(batch, "-...."))[S1] == "c"
    assert states(with_calls(batch, "x.-.."))[S1] == "r"
    assert states(with_calls(batch, "x...."))[S1] == "r"


def test_pipetting_a_tube_afresh_ends_its_mishap():
    transfers = ((S1, 0), (S2, 0), (S3, 1), (S4, 1))
    batch = after(batch_of(PAIRS), missing(S1), Pipetted(POOLS, transfers))
    assert states(with_calls(batch, "--")) == "cccc"
    assert batch.ledger.missing_tubes == set()


def test_a_mishap_noted_after_the_pools_were_tested_takes_the_clearance_away():
    batch = after(batch_of(PAIRS), Pipetted(POOLS, ((S1, 0), (S2, 0))))
    assert states(after(with_calls(batch, "-."), missing(S1))) == "rcww"


def test_a_stray_tube_may_be_the_cause_of_the_pool_that_it_went_into():
    batch = with_calls(after(batch_of(PAIRS), strayed(S1, "B1")), "-+")
    assert batch.design.pools == ((S2,), (S1, S3, S4))
    assert checks(with_calls(batch, "+.--", RETESTS)) == {}


def test_every_stray_tube_is_kept():
    batch = after(batch_of(PAIRS), strayed(S1, "B1"), strayed(S3, "A1", made=(1,)))
    assert batch.design.pools == ((S2, S3), (S1, S3, S4))


@pytest.mark.parametrize("well", ["D1", "H12"])
def test_a_tube_joins_no_pool_through_an_empty_well_or_one_of_a_pool_s_replicates(well):
    batch = after(batch_of(PAIRS, rule=replace(CT, wells_per_test=2)), strayed(S1, well))
    assert states(with_calls(batch, "--")) == "rccc"


def test_a_pool_that_a_mishap_took_over_the_validated_size_clears_no_one_unconfirmed():
    batch = with_calls(after(batch_of(PAIRS, max_pool=2), strayed(S1, "B1")), "--")
    assert (states(batch), checks(batch)) == ("rcrr", {"overfull-pool": {S1, S3, S4}})
    assert unconfirmed(batch)[0].seen.facts == PoolSize(3, 2)
    assert (
        states(after(batch, FindingsConfirmed(tuple(each.recorded for each in unconfirmed(batch)))))
        == "cccc"
    )


@pytest.mark.parametrize("limit", [3, None])
def test_a_stray_tube_within_the_validated_size_needs_no_confirming(limit):
    batch = with_calls(after(batch_of(PAIRS, max_pool=limit), strayed(S1, "B1")), "--")
    assert (states(batch), checks(batch)) == ("cccc", {})


def test_a_pool_that_was_planned_over_the_limit_is_no_mishap():
    assert states(with_calls(batch_of([{S1, S2, S3}], max_pool=2), "-")) == "ccc"


def test_a_missing_tube_s_retest_is_negative_only_once_a_person_has_found_it():
    batch = with_retest_wells(with_calls(after(batch_of(PAIRS), missing(S1)), "--"))
    empty = retests_run(batch, N=[None])
    assert (states(empty), fault(empty, S1)) == ("rccc", Fault.TUBE_MISSING)
    assert states(retests_run(batch, N=[25])) == "pccc"
    assert states(after(empty, TubesFound((S1,)))) == "rccc"
    assert states(retests_run(after(empty, TubesFound((S1,))), N=[None])) == "nccc"
    assert states(retests_run(after(batch, Pipetted(RETESTS, ((S1, S1),))), N=[None])) == "nccc"


def test_a_missing_tube_is_not_negative_by_its_name_either():
    batch = with_calls(after(batch_of(PAIRS), missing(S1)), "--")
    assert states(imported(batch, read(*by_name(("S1", None))), to=RETESTS)) == "rccc"


def test_a_tube_that_was_found_can_go_missing_again():
    batch = after(on_retest_plate(), missing(S1, RETESTS), TubesFound((S1,)))
    assert states(retests_run(batch, N=[None, 25])) == "npcc"
    batch = retests_run(after(batch, missing(S1, RETESTS)), N=[None, 25])
    assert (states(batch), fault(batch, S1)) == ("rpcc", Fault.TUBE_MISSING)


def test_finding_one_tube_finds_no_other():
    lost = (missing(S1, RETESTS), missing(S2, RETESTS))
    batch = after(on_retest_plate(), *lost, TubesFound((S2,)))
    assert states(retests_run(batch, N=[None, 25])) == "rpcc"


@pytest.mark.parametrize("ct", [None, 25])
def test_a_retest_well_that_its_tube_never_reached_is_no_test(ct):
    batch = retests_run(after(on_retest_plate(), Mishap(RETESTS, S1, Problem.SHORT)), N=[ct, 25])
    assert (states(batch), fault(batch, S1)) == ("rpcc", Fault.NOT_PIPETTED)


def test_a_tube_that_ran_short_at_pooling_can_be_retested():
    batch = with_calls(after(batch_of(PAIRS), Mishap(POOLS, S1, Problem.SHORT)), "--")
    assert states(retests_run(batch, N=[None])) == "nccc"


@pytest.mark.parametrize(
    ("mishap", "expected"),
    [
        (missing(S1), Fault.TUBE_MISSING),
        (missing(S1, RETESTS), Fault.TUBE_MISSING),
        (Mishap(RETESTS, S1, Problem.SHORT), Fault.NOT_PIPETTED),
    ],
)
def test_a_mishap_noted_after_the_retests_voids_that_retest(mishap, expected):
    batch = after(retests_run(on_retest_plate(), N=[None, 25]), mishap)
    assert (states(batch), fault(batch, S1)) == ("rpcc", expected)


@pytest.mark.parametrize("is_noted_late", [False, True])
@pytest.mark.parametrize(("ct", "expected"), [(25, "rr"), (None, "rn")])
def test_with_a_stray_tube_in_its_well_a_retest_can_be_negative_only(ct, expected, is_noted_late):
    batch, mishap = on_retest_plate(), strayed(S1, "B1", RETESTS)
    batch = batch if is_noted_late else after(batch, mishap)
    batch = retests_run(batch, N=[None, ct])
    batch = after(batch, mishap) if is_noted_late else batch
    assert states(batch)[:2] == expected
    assert fault(batch, S2) is (Fault.STRAY_TUBE if ct else None)


def test_one_stray_tube_among_several_is_enough_to_void_a_positive():
    strays = (strayed(S3, "H12", RETESTS), strayed(S4, "B1", RETESTS))
    assert states(retests_run(after(on_retest_plate(), *strays), N=[25, 25])) == "prcc"


def test_a_retest_that_is_run_again_after_a_stray_tube_counts():
    batch = retests_run(after(on_retest_plate(), strayed(S3, "B1", RETESTS)), N=[None, 25])
    batch = retests_run(batch, N={S2: 25})
    assert states(batch) == "npcc"
    assert states(after(batch, strayed(S4, "B1")))[S2] == "p"


def test_a_file_is_held_to_the_bench_s_record_before_it_is_compared_with_what_stands():
    batch = retests_run(on_retest_plate(), N=[None, 25])
    batch = after(batch, Pipetted(RETESTS, ((S2, S2),)))
    reads = plate_reads(batch, RETESTS, N=[None, 25])
    assert recording_of(batch, *reads, to=RETESTS).replaced == (S1,)


def test_a_mishap_of_a_sample_voids_no_pool():
    batch = after(batch_of(PAIRS), missing(S1), Undone(POOLS), missing(S2))
    assert states(with_calls(batch, "--")) == "crcc"


def test_a_withdrawn_tube_that_bench_mode_saw_pooled_may_be_the_cause_of_its_pools():
    transfers = tuple((sample, pool) for pool, members in enumerate(GRID) for sample in members)
    batch = after(batch_of(GRID), Pipetted(POOLS, transfers), SampleWithdrawn(S1, "leaked"))
    assert states(with_calls(batch, "+-+--")) == "_ccccc"


def test_a_tube_that_was_pipetted_afresh_waits_for_the_pool_that_it_strayed_into_too():
    transfers = ((S1, 0), (S2, 0), (S3, 1), (S4, 1))
    batch = after(batch_of(PAIRS), strayed(S1, "B1"), Pipetted(POOLS, transfers))
    assert states(with_calls(batch, "+.")) == "wrww"


def test_a_stray_tube_on_a_retest_plate_says_nothing_of_a_retest_that_has_no_well():
    batch = with_retest_wells(with_calls(batch_of(PAIRS), "+x"), S3, S4)
    batch = after(batch, strayed(S3, "B1", RETESTS))
    assert states(with_calls(batch, "+", RETESTS)) == "prrr"


@pytest.mark.parametrize(
    ("other", "is_covered"),
    [
        ({"samples": (S1,)}, True),
        ({"samples": (S1, S3)}, False),
        ({"tests": (1,)}, False),
        ({"facts": PoolSize(4, 2)}, False),
        ({"step": 7}, False),
        ({"stage": RETESTS}, False),
        ({"code": "pools-over-limit"}, False),
    ],
)
def test_a_confirmation_covers_no_more_than_the_person_saw(other, is_covered):
    seen = Observation((0,), PoolSize(3, 2), samples=(S1, S2))
    now = RecordedFinding(
        other.get("code", "overfull-pool"),
        replace(seen, **{key: value for key, value in other.items() if key != "code"}),
    )
    assert now.is_covered_by(RecordedFinding("overfull-pool", seen)) is is_covered
