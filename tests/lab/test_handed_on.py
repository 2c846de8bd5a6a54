"""What was handed on is on record: reports, restored backups and earlier versions."""

from dataclasses import replace

from cgt_gui.lab.checks.findings import findings_of, unconfirmed
from cgt_gui.lab.plates.plate_map import Place, PlateMap, Site
from cgt_gui.lab.records.events import (
    Mishap,
    Problem,
    RetestsPlaced,
    RetestsRequested,
    SampleWithdrawn,
    StatesKept,
)
from cgt_gui.lab.records.papers import Exported, Paper
from cgt_gui.lab.records.restores import Restored
from cgt_gui.lab.records.verdicts import Ground, State
from cgt_gui.lab.state.lost_steps import lost_since
from cgt_gui.lab.words.findings import finding_text
from cgt_gui.store.format2 import event_from
from tests.lab.small_lab import (
    GRID,
    PAIRS,
    RETESTS,
    S1,
    S2,
    S3,
    S4,
    STAMP,
    TWO_DISEASES,
    after,
    batch_of,
    checks,
    states,
    with_calls,
)


def paper_of(batch):
    given = batch.states(State.CLEARED, State.NEGATIVE, State.POSITIVE)
    return Exported(Paper.PROVISIONAL_REPORT, "report.xlsx", given)


def kept_cleared():
    """Today's follow-up would retest the first row, which an earlier version cleared."""
    kept = dict.fromkeys((S1, S2, S3), (State.CLEARED, State.RETEST))
    return after(with_calls(batch_of(GRID), "?----"), StatesKept(kept))


def test_a_paper_keeps_each_disease_s_results():
    batch = with_calls(batch_of(PAIRS, rule=TWO_DISEASES), ["+-", "--"])
    assert paper_of(with_calls(batch, ["+-"], RETESTS)).given == {
        "flu": {"positive": (S1,), "cleared": (S3, S4)},
        "rsv": {"negative": (S1,), "cleared": (S2, S3, S4)},
    }


def test_a_result_that_was_exported_and_no_longer_holds_comes_first():
    batch = with_calls(batch_of(GRID), "+-+--")
    batch = after(batch, paper_of(batch))
    assert findings_of(batch) == ()
    batch = with_calls(batch, "-.....", RETESTS)
    assert (states(batch), checks(batch)) == ("nrrrcc", {"recall": {S2, S3, S4}})
    assert "S2, S3 and S4" in finding_text(batch, findings_of(batch)[0])


def test_a_retest_list_leads_to_no_recall_though_it_was_stored_with_results():
    batch = with_calls(batch_of(GRID), "+-+--")
    batch = after(batch, replace(paper_of(batch), paper=Paper.RETEST_LIST))
    batch = with_calls(batch, "-.....", RETESTS)
    assert (states(batch), checks(batch)) == ("nrrrcc", {})


def test_a_recall_names_every_sample():
    batch = with_calls(batch_of([set(range(32))]), "-")
    batch = with_calls(after(batch, paper_of(batch)), "+")
    text = finding_text(batch, findings_of(batch)[0]).replace(",", " ").replace(".", " ")
    assert set(batch.plan.sample_ids) <= set(text.split())


def test_a_cleared_sample_that_is_now_negative_alone_is_not_recalled():
    batch = with_calls(batch_of(PAIRS), "--")
    assert checks(with_calls(after(batch, paper_of(batch)), "-+", RETESTS)) == {"recall": {S2}}


def test_a_restored_backup_that_clears_a_doubted_sample_again_is_checked():
    backup = with_calls(batch_of(PAIRS), "--")
    lost = with_calls(backup, "+")
    restored = after(backup, Restored(1, STAMP.time, lost.states(*State)))
    assert checks(restored) == {"lost-in-restore": {S1, S2}}


def test_a_confirmation_of_format_2_holds_for_what_was_overturned_then():
    cleared = with_calls(batch_of(PAIRS), "--")
    recalled = with_calls(after(cleared, paper_of(cleared)), "+")
    stored = {"code": "recall", "names": [], "numbers": [], "samples": [S1, S2]}
    stored |= {"stage": "pools", "tests": []}
    confirmed = after(recalled, event_from("findings-confirmed", {"findings": [stored]}, recalled))
    assert unconfirmed(recalled) and not unconfirmed(confirmed)
    (anew,) = unconfirmed(after(confirmed, SampleWithdrawn(S1, "leaked")))
    assert anew.code == "recall"


def test_a_positive_whose_retest_well_the_lost_steps_doubted_is_checked():
    wells = PlateMap({S1: Site(1, ("A1",)), S2: Site(1, ("B1",))})
    placed = after(with_calls(batch_of(PAIRS), "+-"), RetestsPlaced(wells))
    slipped = after(placed, Mishap(RETESTS, S2, Problem.WRONG_WELL, stray=Place(1, "A1")))
    batch = with_calls(after(placed, *lost_since(placed, slipped)), "+-", RETESTS)
    assert checks(batch) == {"lost-in-restore": {S1, S2}}


def test_a_restore_keeps_the_papers_of_the_backup_and_of_the_lost_steps():
    backup = with_calls(batch_of(PAIRS), "-.")
    lost = paper_of(with_calls(backup, "x-"))
    batch = after(backup, paper_of(backup), Restored(2, STAMP.time, {}, (lost,)))
    assert checks(with_calls(batch, "++")) == {"recall": {S1, S2, S3, S4}}


def test_an_earlier_version_s_states_stand_but_are_checked():
    batch = kept_cleared()
    assert (states(batch), checks(batch)) == ("cccccc", {"decided-otherwise-today": {S1, S2, S3}})
    assert batch.verdicts[S1].rulings[""].ground is Ground.EARLIER_VERSION


def test_an_earlier_version_s_state_ends_with_a_request_or_a_retest():
    batch = with_calls(after(kept_cleared(), RetestsRequested((S1,))), ".?", RETESTS)
    assert states(batch) == "rrcccc"


def test_an_earlier_version_s_state_ends_once_today_s_rules_say_something_new():
    batch = after(
        with_calls(batch_of(PAIRS), "+-"), StatesKept({S1: (State.CLEARED, State.WAITING)})
    )
    assert states(batch) == "rrcc"


def test_a_retest_that_an_earlier_version_asked_for_stands_too():
    batch = after(
        with_calls(batch_of(PAIRS), "--"), StatesKept({S1: (State.RETEST, State.CLEARED)})
    )
    assert (states(batch), batch.verdicts[S1].is_likely_positive) == ("rccc", False)
