"""What bench mode has recorded, and what is left to pipette."""

from cgt_gui.lab.records.events import (
    Mishap,
    Pipetted,
    Problem,
    SampleWithdrawn,
    TubesFound,
    Undone,
)
from tests.lab.small_lab import (
    PAIRS,
    POOLS,
    RETESTS,
    S1,
    S2,
    S3,
    S4,
    after,
    batch_of,
    retests_run,
    states,
    with_calls,
    with_retest_wells,
)

FIRST_TUBE = Pipetted(POOLS, ((S1, 0),))


def test_once_bench_mode_is_used_on_a_plate_only_recorded_tubes_are_in_its_pools():
    assert states(with_calls(after(batch_of(PAIRS), FIRST_TUBE), "--")) == "crrr"


def test_a_tube_that_is_not_recorded_yet_waits_for_its_planned_pool():
    assert states(with_calls(after(batch_of(PAIRS), FIRST_TUBE), "-.")) == "crww"


def test_bench_mode_on_one_plate_says_nothing_of_another():
    batch = after(batch_of([{sample} for sample in range(95)]), FIRST_TUBE)
    assert states(with_calls(batch, "-" * 95)) == "c" + "r" * 93 + "c"


def test_a_retest_that_bench_mode_has_no_record_of_is_no_test():
    batch = with_retest_wells(with_calls(batch_of(PAIRS), "+-"))
    assert states(retests_run(after(batch, Pipetted(RETESTS, ((S1, S1),))), N=[25, None])) == "prcc"


def test_a_step_that_is_undone_was_never_made():
    steps = (Pipetted(POOLS, ((S2, 0),)), FIRST_TUBE, SampleWithdrawn(S4, "leaked"), Undone(POOLS))
    assert states(with_calls(after(batch_of(PAIRS), *steps), "--")) == "rcr_"


def test_only_steps_since_the_last_results_or_the_last_reason_can_be_undone():
    batch = after(batch_of(PAIRS), FIRST_TUBE)
    assert batch.ledger.pools.log.can_undo
    assert not with_calls(batch, "-.").ledger.pools.log.can_undo
    assert not after(batch, Pipetted(POOLS, ((S2, 0),), "by the sheets")).ledger.pools.log.can_undo
    assert not after(batch, TubesFound((S1,))).ledger.retests.log.can_undo


def test_left_to_pool_is_what_is_not_done_withdrawn_spoiled_or_tested():
    batch = batch_of(PAIRS)
    assert batch.still_to_pipette(POOLS) == [(S1, 0), (S2, 0), (S3, 1), (S4, 1)]
    assert with_calls(batch, "-x").still_to_pipette(POOLS) == [(S3, 1), (S4, 1)]
    steps = (FIRST_TUBE, SampleWithdrawn(S2, "leaked"), Mishap(POOLS, S3, Problem.SHORT))
    assert after(batch, *steps).still_to_pipette(POOLS) == [(S4, 1)]


def test_left_to_pick_is_each_retest_that_has_a_well_and_a_tube():
    batch = with_calls(after(batch_of(PAIRS), Mishap(POOLS, S1, Problem.MISSING)), "xx")
    batch = with_retest_wells(batch, S1, S2, S3)
    assert batch.still_to_pipette(RETESTS) == [(S2, S2), (S3, S3)]
    assert with_calls(batch, ".-").still_to_pipette(RETESTS) == [(S2, S2)]
