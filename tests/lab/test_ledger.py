"""What a history comes to: the runs that stand, the papers that left, the tubes on record."""

from dataclasses import replace

import pytest

from cgt_gui.lab.importing.recording import record
from cgt_gui.lab.records import events
from cgt_gui.lab.records.papers import Exported, ExportEnded, Fate, Paper
from cgt_gui.lab.records.restores import Restored
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.state.batch import Next, once_per_batch
from tests.lab.small_lab import (
    PAIRS,
    POOLS,
    RETESTS,
    S1,
    S2,
    S3,
    S4,
    STAMP,
    after,
    batch_of,
    plate_reads,
    recording_of,
    retests_run,
    with_calls,
)

DECIDED = with_calls(batch_of(PAIRS), "--")  # at step 0
REPORT = Exported(Paper.REPORT, "report.pdf", fate=Fate.UNKNOWN)
SHEETS = Exported(Paper.SHEETS, None, fate=Fate.UNKNOWN)
WITHDRAWAL = events.SampleWithdrawn(S4, "leaked")


@pytest.mark.parametrize(
    ("fates", "step"),
    [
        ((Fate.LEFT, Fate.LEFT), Next.FINISHED),
        ((Fate.LEFT, Fate.STAYED), Next.REPORT),
        ((Fate.UNKNOWN, Fate.LEFT), Next.REPORT),
    ],
)
def test_a_batch_is_finished_only_once_every_file_of_its_report_has_left(fates, step):
    begun = after(DECIDED, REPORT, REPORT)
    assert begun.next is Next.REPORT
    assert after(begun, ExportEnded(dict(enumerate(fates, start=1)))).next is step


def test_a_change_while_papers_are_being_written_outdates_a_report_but_not_the_sheets():
    ended = ExportEnded({1: Fate.LEFT, 3: Fate.LEFT})
    assert not after(DECIDED, REPORT, WITHDRAWAL, REPORT, ended).ledger.papers
    assert after(DECIDED, SHEETS, WITHDRAWAL, SHEETS, ended).ledger.papers == {Paper.SHEETS}


def test_sheets_that_were_begun_under_an_earlier_plan_do_not_count():
    batch = batch_of(PAIRS)
    batch = after(batch, SHEETS, events.Replanned(batch.plan), ExportEnded({0: Fate.LEFT}))
    assert batch.next is Next.SHEETS


def test_a_paper_counts_as_handed_on_unless_it_is_known_to_have_stayed():
    batch = after(DECIDED, REPORT, REPORT, REPORT, ExportEnded({1: Fate.LEFT, 2: Fate.STAYED}))
    fates = [(step, export.fate) for step, export in batch.ledger.exports]
    assert fates == [(1, Fate.LEFT), (3, Fate.UNKNOWN)]


def test_papers_that_a_restore_undid_come_before_those_that_left_since():
    lost = (SHEETS, replace(REPORT, destination="old.pdf"))
    batch = after(DECIDED, Restored(2, STAMP.time, {}, lost), REPORT)
    assert batch.ledger.exports == [(1, lost[0]), (1, lost[1]), (2, REPORT)]


def test_the_runs_of_both_stages_stand():
    batch = with_calls(with_calls(batch_of(PAIRS), "+-"), "+-", RETESTS)
    assert list(batch.ledger.standing_runs()) == [0, 1]


def test_another_batch_s_use_of_a_run_is_kept_until_it_gives_the_run_up():
    taken = events.RunTakenElsewhere(0, "OTHER", "C", is_taken=True)
    assert after(DECIDED, taken).ledger.taken_elsewhere[0] == {"OTHER": "C"}
    assert not after(DECIDED, taken, replace(taken, is_taken=False)).ledger.taken_elsewhere[0]


def test_a_tested_pool_s_tube_is_unrecorded_if_bench_mode_has_no_word_of_it():
    steps = events.Pipetted(POOLS, ((S1, 0),)), events.Mishap(POOLS, S3, events.Problem.MISSING)
    batch = after(batch_of(PAIRS), *steps, WITHDRAWAL)
    assert batch.unrecorded_transfers == []
    assert with_calls(batch, "--").unrecorded_transfers == [(S2, 0)]
    assert DECIDED.unrecorded_transfers == []


def test_a_negative_that_was_sent_to_a_retest_gives_way_with_no_further_reason():
    batch = retests_run(with_calls(batch_of(PAIRS), "+-"), N=[20, None])
    reads = plate_reads(batch, RETESTS, N=[20, 25])
    assert recording_of(batch, *reads, to=RETESTS).replaced == (S2,)
    batch = after(batch, events.RetestsRequested((S2,)))
    assert recording_of(batch, *reads, to=RETESTS).replaced == ()


def test_a_doubted_positive_does_not_free_the_pool_of_the_same_number_to_be_replaced():
    batch = with_calls(with_calls(batch_of(PAIRS), "+-"), "+-", RETESTS)
    batch = after(batch, events.RetestsRequested((S1,), positives=(S1,)))
    assert recording_of(batch, *plate_reads(batch, POOLS, N=[None, None])).replaced == (0,)


def test_states_can_be_asked_for_some_samples_only():
    assert DECIDED.states(State.CLEARED, among=[S2]) == {"": {State.CLEARED: (S2,)}}


def test_work_is_done_once_for_a_batch_and_anew_after_each_step():
    work, batch = once_per_batch(lambda _: object()), batch_of(PAIRS)
    assert work(batch) is work(batch)
    assert work(batch) is not work(after(batch, WITHDRAWAL))


def test_a_run_that_agrees_with_valid_results_replaces_them_only_on_request():
    first = recording_of(DECIDED, *plate_reads(DECIDED, POOLS, N=[None, None]))
    assert record(DECIDED, first.event.run, first.plates).replaced == ()
    assert record(DECIDED, first.event.run, first.plates, replaces=True).replaced == (0, 1)
