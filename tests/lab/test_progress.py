"""What a batch is waiting for, and when it is finished."""

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.records import events
from cgt_gui.lab.records.events import Pipetted, SetAside
from cgt_gui.lab.records.papers import Exported, Paper
from cgt_gui.lab.records.restores import Restored
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.state.batch import Next
from tests.lab.small_lab import (
    GRID,
    PAIRS,
    POOLS,
    RETESTS,
    S1,
    S2,
    S3,
    S4,
    STAMP,
    TWO_DISEASES,
    after,
    batch_of,
    pools_run,
    with_calls,
    with_retest_wells,
)

REPORT = Exported(Paper.REPORT, "report.pdf")
RESTORED = Restored(1, STAMP.time, {})


def finished():
    return after(with_calls(batch_of(PAIRS), "--"), REPORT)


def test_a_batch_goes_from_its_sheets_to_its_report():
    steps = [batch_of(PAIRS)]
    steps.append(after(steps[-1], Exported(Paper.SHEETS, "printer")))
    steps.append(with_calls(steps[-1], "+-"))
    steps.append(with_retest_wells(steps[-1]))
    steps.append(with_calls(steps[-1], "+-", RETESTS))
    steps.append(after(steps[-1], REPORT))
    expected = "sheets pool-results retest-list retest-results report finished"
    assert [each.next for each in steps] == expected.split()
    assert [each.next.is_open for each in steps] == [True] * 5 + [False]
    assert [each.tests_used for each in steps] == [0, 0, 2, 2, 4, 4]


def test_a_worklist_or_a_first_result_shows_that_pooling_has_begun():
    batch = batch_of(PAIRS)
    assert after(batch, Exported(Paper.POOLING_WORKLIST, "robot")).next is Next.POOL_RESULTS
    assert with_calls(batch, "-.").next is Next.POOL_RESULTS
    assert after(batch, Exported(Paper.LABELS, "printer")).next is Next.SHEETS


def test_bench_mode_goes_on_until_the_last_tube():
    batch = after(batch_of(PAIRS), Pipetted(POOLS, ((S1, 0), (S2, 0), (S3, 1))))
    assert batch.next is Next.POOLING
    assert after(batch, Pipetted(POOLS, ((S4, 1),))).next is Next.POOL_RESULTS


def test_a_failed_plate_is_to_be_run_again_unless_its_retests_have_begun():
    batch = pools_run(batch_of(PAIRS), N=[None, None], pc=None)
    assert batch.next is Next.POOL_RESULTS
    assert with_retest_wells(batch, S1).next is Next.RETEST_LIST


def test_a_batch_is_not_decided_while_a_pool_is_out_though_all_are_cleared():
    batch = with_calls(batch_of(GRID), "--...")
    assert (batch.counts, batch.is_decided) == ({State.CLEARED: 6}, False)


def test_new_results_reopen_a_finished_report():
    assert with_calls(finished(), "--").next is Next.REPORT
    assert with_calls(finished(), "+", RETESTS).next is Next.REPORT


@pytest.mark.parametrize(
    "event",
    [
        events.SampleWithdrawn(S1, "wrong patient"),
        Pipetted(POOLS, ((S1, 0), (S2, 0), (S3, 1), (S4, 1))),
        events.Mishap(POOLS, S1, events.Problem.SHORT, made=(0,)),
        events.RetestsRequested((S1,)),
        RESTORED,
    ],
)
def test_whatever_may_change_a_result_outdates_the_report(event):
    assert Paper.REPORT not in after(finished(), event).ledger.papers


def test_other_papers_leave_a_batch_finished():
    assert after(finished(), Exported(Paper.LABELS, "printer")).next is Next.FINISHED


def test_a_batch_is_set_aside_until_someone_works_on_it():
    batch = after(batch_of(PAIRS), SetAside("no reagent"))
    assert (batch.next, batch.next.is_open) == (Next.SET_ASIDE, False)
    assert after(batch, RESTORED, events.StatesKept({})).next is Next.SET_ASIDE
    assert with_calls(batch, "--").next is Next.REPORT


def test_a_change_in_any_one_disease_is_a_change():
    before = with_calls(batch_of(PAIRS, rule=TWO_DISEASES), ["++", "--"])
    changes = before.changes_to(with_calls(before, ["+-"]))
    assert [change.sample for change in changes] == [S1, S2]


def test_a_sample_is_found_by_its_id_in_any_letter_case():
    assert batch_of(PAIRS).find_sample(" s3") == S3
    with pytest.raises(BadInput, match="no sample S5"):
        batch_of(PAIRS).find_sample("S5")
