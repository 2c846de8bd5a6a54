"""A batch after a new plan, late tubes, a closed sample, a kit's lot and a release."""

from datetime import date

import pytest

from cgt_gui.lab.assays.lots import Lot
from cgt_gui.lab.records import events
from cgt_gui.lab.records.papers import Exported, Paper
from cgt_gui.lab.records.verdicts import Ground, State
from cgt_gui.lab.samples import Sample
from cgt_gui.lab.state.batch import Next
from tests.lab.small_lab import (
    CT,
    PAIRS,
    POOLS,
    RETESTS,
    S1,
    S2,
    S3,
    STAMP,
    TWO_DISEASES,
    after,
    batch_of,
    checks,
    retests_run,
    states,
    with_calls,
    with_retest_wells,
)


def retested(signs):
    return with_calls(with_retest_wells(with_calls(batch_of(PAIRS), "+-")), signs, RETESTS)


def test_a_closed_sample_is_inconclusive_until_it_is_tested_or_asked_for_again():
    closed = after(retested("??"), *(events.ClosedInconclusive(s, "none left") for s in (S1, S2)))
    assert (states(closed), closed.next) == ("iicc", Next.REPORT)
    assert states(after(closed, events.RetestsRequested((S2,)))) == "ircc"
    assert states(with_calls(closed, ".?", RETESTS)) == "ircc"
    assert states(with_calls(closed, "+.", RETESTS)) == "picc"


def test_closing_takes_no_result_away():
    assert states(after(retested("+?"), events.ClosedInconclusive(S1))) == "prcc"
    asked = after(retested("+?"), events.RetestsRequested((S3,)), events.ClosedInconclusive(S3))
    assert asked.verdicts[S3].state is State.INCONCLUSIVE


def test_a_new_plan_starts_afresh_from_the_last_one():
    batch = batch_of(PAIRS)
    again, gone = events.Replanned(batch.plan), events.SampleWithdrawn
    batch = after(batch, gone(S1, ""), again, gone(S2, ""), again, gone(S3, ""))
    assert (batch.ledger.withdrawn.keys(), batch.has_begun) == ({S3}, False)


def test_work_has_begun_with_a_transfer_or_a_result():
    batch = batch_of(PAIRS)
    assert after(batch, events.Pipetted(POOLS, ((S1, 0),))).has_begun
    assert with_calls(batch, "-.").has_begun


def test_a_late_tube_is_cleared_by_no_pool_and_changes_no_one():
    batch = with_calls(batch_of(PAIRS), "--")
    later = after(batch, events.TubesAdded((Sample("Late"),)))
    assert (states(later), batch.changes_to(later)) == ("ccccr", ())


def test_a_lot_that_is_corrected_may_turn_out_to_have_expired():
    batch = with_calls(batch_of(PAIRS), "+-")
    expired = after(batch, events.LotCorrected(0, Lot("7", date(2024, 5, 5))))
    assert (checks(batch), checks(expired)) == ({}, {"expired-lot": {2, 3}})


@pytest.mark.parametrize(
    ("event", "still_holds"),
    [
        (events.Renamed("Other"), True),
        (events.TubesAdded((Sample("Late"),)), False),
        (events.LotCorrected(0, None), False),
        (events.ClosedInconclusive(S1), False),
    ],
)
def test_a_release_and_its_report_hold_only_until_results_change(event, still_holds):
    batch = with_calls(batch_of(PAIRS), "--")
    ledger = after(batch, events.Released("Bo"), Exported(Paper.REPORT, ""), event).ledger
    assert ledger.release == (("Bo", STAMP) if still_holds else None)
    assert (Paper.REPORT in ledger.papers) == still_holds


def test_a_closed_samples_empty_well_is_no_test_of_it():
    batch = retests_run(with_calls(batch_of(PAIRS, rule=CT), "+-"), N=[39, 39])
    batch = after(batch, events.ClosedInconclusive(S1, "none left"))
    assert batch.verdicts[S1].rulings[""].ground is Ground.CLOSING
    assert states(retests_run(batch, N=[None, 25])) == "ipcc"


@pytest.mark.parametrize(("other", "overall"), [("+", State.POSITIVE), ("-", State.INCONCLUSIVE)])
def test_an_inconclusive_disease_speaks_after_a_positive_and_before_a_negative(other, overall):
    batch = with_calls(batch_of(PAIRS, rule=TWO_DISEASES), ["++", "--"])
    batch = with_calls(with_retest_wells(batch), [f"?{other}", "++"], RETESTS)
    assert after(batch, events.ClosedInconclusive(S1)).verdicts[S1].state is overall
