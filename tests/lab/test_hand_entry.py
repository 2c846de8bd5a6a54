"""Results that are entered, or corrected, by hand."""

from dataclasses import replace

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.controls import USUAL_CONTROLS, Control
from cgt_gui.lab.importing.hand_entry import HandEntry, standing_calls
from cgt_gui.lab.importing.name_resolver import OtherBatches
from cgt_gui.lab.measurements import Call, Kind, Measurement
from cgt_gui.lab.plates.formats import TUBES
from cgt_gui.lab.preparing import prepare_import
from cgt_gui.lab.records.events import Mishap, Problem
from tests.lab.small_lab import (
    CALLS,
    CT,
    PAIRS,
    POOLS,
    RETESTS,
    S1,
    TWO_DISEASES,
    after,
    batch_of,
    pools_run,
    signs,
    states,
    with_calls,
    with_retest_wells,
)

GOOD = {"NC": "-", "PC": "+"}


def calls_of(batch, given):
    diseases = batch.plan.assay.diseases
    return {key: dict(zip(diseases, map(CALLS.get, s), strict=False)) for key, s in given.items()}


def recording(batch, given, stage=POOLS):
    entry = HandEntry(stage, 1, standing_calls(batch, stage, 1) | calls_of(batch, given))
    return prepare_import(batch, entry, batch.plan.assay, OtherBatches())


def entered(batch, given, stage=POOLS):
    return after(batch, recording(batch, given, stage).event)


def test_results_by_hand_clear_as_a_file_s_do_and_what_is_left_out_is_invalid():
    assert states(entered(batch_of(PAIRS), {0: "+", 1: "-"} | GOOD)) == "rrcc"
    assert signs(entered(batch_of(PAIRS), {0: "-"} | GOOD).ledger.pools.results) == "-x"


@pytest.mark.parametrize("controls", [{"NC": "+"}, {"PC": "-"}, {"PC": "x"}])
def test_a_control_that_is_entered_as_failed_voids_the_plate(controls):
    assert states(entered(batch_of(PAIRS), {0: "-", 1: "-"} | GOOD | controls)) == "rrrr"


def test_each_control_must_be_entered_but_not_a_blank():
    batch = batch_of(PAIRS, rule=replace(CT, controls=(*USUAL_CONTROLS, Control("Blank"))))
    with pytest.raises(BadInput, match=r"no result yet \(D1\)"):
        entered(batch, {0: "-", "NC": "-"})
    assert states(entered(batch, {0: "-", 1: "-"} | GOOD)) == "cccc"
    assert set(standing_calls(pools_run(batch, N=[None, None]), POOLS, 1)) == {0, 1, "NC", "PC"}


def test_a_correction_records_only_what_differs_and_says_what_it_replaces():
    batch = pools_run(batch_of(PAIRS), N=[None, None])
    assert standing_calls(batch, POOLS, 1) == calls_of(batch, {0: "-", 1: "-"} | GOOD)
    correction = recording(batch, {1: "+"})
    assert (signs(correction.event.attempts), correction.replaced) == (".+", (1,))
    checked = after(batch, correction.event).ledger.pools.checks[1]
    assert [each.attempt.readings[0].value for each in checked.controls] == [None, 20]


def test_a_correction_beside_a_control_that_is_now_said_to_have_failed_is_void():
    batch = pools_run(batch_of(PAIRS), N=[25, None])
    assert states(entered(batch, {0: "-", "PC": "-"}))[:2] == "rr"


def test_a_run_that_failed_is_entered_afresh():
    assert standing_calls(pools_run(batch_of(PAIRS), N=[None, None], pc=None), POOLS, 1) == {}


def test_an_entry_that_changes_no_result_is_refused():
    with pytest.raises(BadInput, match="entered or changed"):
        entered(pools_run(batch_of(PAIRS), N=[None, None]), {})
    with pytest.raises(BadInput, match="No result would change"):
        entered(batch_of(PAIRS), GOOD)


def test_each_disease_is_entered_by_itself_and_one_that_is_left_out_is_not_negative():
    batch = batch_of(PAIRS, rule=TWO_DISEASES)
    batch = entered(batch, {0: "+-", 1: "-", "NC": "--", "PC": "++"})
    assert (states(batch, "flu"), states(batch, "rsv")) == ("rrcc", "ccrr")


def test_a_missing_tube_cannot_be_entered_as_negative():
    batch = with_calls(after(batch_of(PAIRS), Mishap(POOLS, S1, Problem.MISSING)), "--")
    assert states(entered(with_retest_wells(batch), {S1: "-"} | GOOD, RETESTS)) == "rccc"


def test_the_run_keeps_what_was_entered_with_its_well_and_name():
    event = recording(batch_of(PAIRS), {1: "-"} | GOOD).event
    run = event.run
    assert [(each.name, each.kind) for each in run.reads] == [("call", Kind.CALL)]
    assert run.rule.kind is Kind.CALL
    assert event.attempts[1].readings[0].well == "B1"
    assert run.reads[0].measurements == (
        Measurement(Call.NEGATIVE, "B1", "Pool 2", 1),
        Measurement(Call.NEGATIVE, "C1", "NC", 1),
        Measurement(Call.POSITIVE, "D1", "PC", 1),
    )


def test_a_tube_s_result_is_kept_with_no_well():
    event = recording(batch_of(PAIRS, plate=TUBES), {0: "-"}).event
    assert event.run.reads[0].measurements == (Measurement(Call.NEGATIVE, None, "Pool 1", 1),)
    assert [each.well for each in event.attempts[0].readings] == [None]


def test_all_the_rest_are_negative_says_nothing_of_a_sample_that_left_the_list():
    batch = with_calls(with_retest_wells(with_calls(batch_of(PAIRS), "xx")), "-")
    assert states(entered(batch, dict.fromkeys(range(4), "-") | GOOD, RETESTS)) == "ccnn"
