from hypothesis import given
from hypothesis import strategies as st

from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.history.events import Exported, Paper, ResultsRecorded
from cgt_gui.lab.results.measurements import Call
from cgt_gui.lab.stages import Stage
from tests.labwork import plan_of

CALLS = {"+": Call.POSITIVE, "-": Call.NEGATIVE, "?": Call.INCONCLUSIVE, "x": Call.INVALID}
# S1 S2 S3
# S4 S5 S6: two rows, then three columns
GRID = [{0, 1, 2}, {3, 4, 5}, {0, 3}, {1, 4}, {2, 5}]


def with_results(batch, signs, stage=Stage.POOLS):
    """One sign for each pool or sample; a dot for no result."""
    results = {at: Result(CALLS[sign], "evidence") for at, sign in enumerate(signs) if sign != "."}
    return batch.after([ResultsRecorded(stage, results, Rule())], batch.plan.stamp)


def grid(signs, negatives=1):
    return with_results(Batch(plan_of(GRID, 6, negatives)), signs)


def states(batch):
    """The first letter of each sample's state."""
    return "".join(verdict.state[0] for verdict in batch.verdicts)


@st.composite
def designs_with_positives(draw):
    count = draw(st.integers(1, 30))
    some = st.sets(st.integers(0, count - 1), min_size=1)
    return count, draw(st.lists(some, max_size=15)), draw(st.sets(st.integers(0, count - 1)))


@given(designs_with_positives())
def test_perfect_tests_retest_exactly_those_in_no_negative_pool(case):
    count, pools, positives = case
    batch = with_results(
        Batch(plan_of(pools, count)), ["+" if pool & positives else "-" for pool in pools]
    )
    cleared = set().union(*(pool for pool in pools if not pool & positives))
    assert states(batch) == "".join("c" if sample in cleared else "r" for sample in range(count))
    assert not any(batch.verdicts[sample].state == "cleared" for sample in positives)
    assert {
        at for at, verdict in enumerate(batch.verdicts) if verdict.is_likely_positive
    } <= positives

    alone = ["." if at in cleared else "+" if at in positives else "-" for at in range(count)]
    finished = with_results(batch, alone, Stage.RETESTS)
    assert finished.is_decided
    assert {at for at, state in enumerate(states(finished)) if state == "p"} == positives
    assert batch_warnings(finished) == []


def test_a_sample_waits_until_all_its_pools_are_in():
    assert states(grid("+-...")) == "wwwccc"
    assert states(grid("+-+..")) == "rwwccc"


def test_inconclusive_and_invalid_pools_count_for_nothing():
    assert states(grid("?x?x-")) == "rrcrrc"


def test_two_negative_pools_can_be_asked_for():
    batch = grid("--x--", negatives=2)
    assert states(batch) == "rccrcc"
    assert batch.verdicts[0].reason.startswith("Only 1 negative pool of the 2 needed")


def test_reasons_name_the_pool_and_its_place():
    batch = grid("+-+--")
    assert batch.verdicts[1].reason == "Cleared by Pool 4 (plate 1, D1, evidence)"
    assert batch.verdicts[0].state == "retest"
    assert batch.verdicts[0].is_likely_positive


def test_only_a_valid_test_of_its_own_settles_a_sample():
    batch = grid("+++++")
    assert states(with_results(batch, "+-?x..", Stage.RETESTS)) == "pnrrrr"


def test_the_follow_up_takes_those_with_the_fewest_negative_pools():
    pools = [{0, 1, 2}, {0}, {1}, {1, 2}, {2}]
    batch = with_results(Batch(plan_of(pools, 3)), "+----")
    assert states(batch) == "rcc"
    assert "S1 lost clearance" in batch_warnings(batch)[0]


def test_the_follow_up_is_checked_once_more_after_the_retests_and_then_only_warns():
    pools = [{0, 1, 2}, {0}, {1}, {1, 2}, {2}, {2}]
    batch = with_results(Batch(plan_of(pools, 3)), "+-----")
    batch = with_results(batch, "-..", Stage.RETESTS)
    assert states(batch) == "nrc"
    batch = with_results(batch, ".-.", Stage.RETESTS)
    assert states(batch) == "nnc"
    assert any("Still unexplained: Pool 1" in warning for warning in batch_warnings(batch))


def test_a_result_that_was_exported_and_no_longer_holds_comes_first():
    batch = grid("+-+--")
    batch = batch.after(
        [Exported(Paper.RETEST_LIST, "list.xlsx", (1, 2, 3, 4, 5))], batch.plan.stamp
    )
    assert batch_warnings(batch) == []
    batch = with_results(batch, "-.....", Stage.RETESTS)
    assert states(batch) == "nrrrcc"
    assert batch_warnings(batch)[0].startswith("ALREADY EXPORTED")
    assert "S2, S3 and S4" in batch_warnings(batch)[0]
