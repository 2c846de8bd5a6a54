"""An old batch keeps its states; where today's rules would decide otherwise, that is a finding."""

from dataclasses import replace

import pytest

from cgt_gui.lab.checks.findings import findings_of
from cgt_gui.lab.measurements import ResultsFile
from cgt_gui.lab.records.attempts import Attempt, Fault
from cgt_gui.lab.records.events import Mishap, Problem, SampleWithdrawn
from cgt_gui.lab.records.facts import OldWarning
from cgt_gui.lab.records.observations import Observation, RecordedFinding
from cgt_gui.lab.records.runs import ResultsRecorded, Run
from cgt_gui.lab.upgrade_from_format_1 import held_to_todays_rules, states_to_keep
from tests.lab.small_lab import (
    CALLS,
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
    by_well,
    cell,
    checks,
    read,
    signs,
    states,
    with_calls,
    with_retest_wells,
)

CONTROLS = {"C1": None, "D1": 20}


def old_import(calls, stage=POOLS):
    attempts = {s: Attempt({"": CALLS[sign]}) for s, sign in enumerate(calls) if sign != "."}
    return ResultsRecorded(Run(stage, CT), attempts)


def upgraded(batch, old, *cells):
    return after(batch, held_to_todays_rules(batch, old, ResultsFile((read(*cells),))))


def kept(batch):
    """The states that the batch ends with, and the samples that today's rules differ on."""
    event = states_to_keep(batch)
    return states(after(batch, event)), set(event.kept)


def test_an_import_that_today_s_rules_agree_with_gains_its_values_and_no_finding():
    old = old_import("+-")
    batch = upgraded(batch_of(PAIRS), old, *by_well(A1=25, B1=None, **CONTROLS))
    event = batch.history[-1].event
    assert (states(batch), event.findings) == ("rrcc", ())
    assert event.attempts[0].readings[0].value == 25
    assert event.run.reads[0].measurements[0].value == 25


def test_old_calls_stand_and_a_negative_that_today_s_rules_doubt_is_a_check():
    batch = upgraded(batch_of(PAIRS), old_import("--"), *by_well(A1=39, B1=None, **CONTROLS))
    assert (states(batch), checks(batch)) == ("cccc", {"called-otherwise-today": {S1, S2}})


def test_an_old_call_keeps_its_own_reasons():
    void = Attempt({"": CALLS["x"]}, fault=Fault.CONTROL_FAILED, old_evidence="NC failed")
    old = ResultsRecorded(Run(POOLS, CT), {0: void})
    batch = upgraded(batch_of(PAIRS), old, *by_well(A1=None, B1=None, **CONTROLS))
    assert replace(batch.ledger.pools.results[0], readings=(), kind=void.kind) == void


@pytest.mark.parametrize("file", [ResultsFile((read(*by_well(A1=None, **CONTROLS)),)), None])
def test_an_old_warning_is_kept_whether_or_not_the_file_can_be_read_today(file):
    warning = RecordedFinding("old-warning", Observation((0,), OldWarning("H12 amplified")))
    old = replace(old_import("-"), findings=(warning,))
    assert warning in held_to_todays_rules(batch_of(PAIRS), old, file).findings


def test_an_old_rule_finds_its_target_however_the_file_spells_it():
    file = ResultsFile((read(*by_well(A1=None, B1=None, **CONTROLS), name="n"),))
    assert held_to_todays_rules(batch_of(PAIRS), old_import("--"), file).findings == ()


def test_an_old_negative_that_the_file_lacks_is_a_check():
    batch = upgraded(batch_of(PAIRS), old_import("--"), *by_name(("Pool 1", None)))
    assert checks(batch) == {"called-otherwise-today": {S3, S4}}
    assert {finding.code for finding in findings_of(batch)} == {"called-otherwise-today"}


def test_an_old_file_gets_today_s_checks():
    cells = by_well(A1=None, B1=None, H12=25, **CONTROLS)
    assert set(checks(upgraded(batch_of(PAIRS), old_import("--"), *cells))) == {"stray-signal"}


def test_a_file_that_cannot_be_read_today_leaves_its_negatives_to_be_checked():
    batch = with_calls(batch_of(PAIRS), "+-")
    batch = after(batch, held_to_todays_rules(batch, old_import("-", RETESTS), None))
    assert (states(batch), checks(batch)) == ("nrcc", {"refused-today": {S1}})


def test_names_in_other_wells_are_refused_today_for_pools_but_go_by_id_for_retests():
    pools = by_well(A1=cell(None, name="Pool 2"), B1=cell(None, name="Pool 1"))
    assert set(checks(upgraded(batch_of(PAIRS), old_import("--"), *pools))) == {"refused-today"}
    batch = with_retest_wells(with_calls(batch_of(PAIRS), "+-"))
    retests = by_well(A1=cell(25, name="S2"), B1=cell(None, name="S1"))
    batch = upgraded(batch, old_import("-+", RETESTS), *retests)
    assert (states(batch), checks(batch)) == ("npcc", {})


def test_an_old_file_is_read_again_as_the_plate_that_it_was_imported_as():
    batch = with_retest_wells(with_retest_wells(with_calls(batch_of(PAIRS), "xx"), S1, S2), S3, S4)
    cells = by_well(A1=None, B1=39, **CONTROLS)
    batch = upgraded(batch, old_import("..--", RETESTS), *cells)
    assert signs(batch.ledger.retests.results) == "..--"
    assert checks(batch)["called-otherwise-today"] == {S4}


def test_an_old_file_may_hold_several_plates_or_samples_with_no_well():
    batch = with_retest_wells(with_retest_wells(with_calls(batch_of(PAIRS), "xx"), S1), S2)
    cells = [each for n in (1, 2) for each in by_well(plate=n, A1=None, B1=None, C1=20)]
    assert checks(upgraded(batch, old_import("--", RETESTS), *cells)) == {}
    assert checks(upgraded(batch, old_import("..-", RETESTS), *by_name(("S3", None)))) == {}


@pytest.mark.parametrize(
    ("pools", "retests", "expected"),
    [
        (".....", ".", "wwwwww"),
        ("+-+--", ".", "rccccc"),
        ("+-+--", "+", "pccccc"),
        ("+-+--", "x", "rccccc"),
        ("+-+--", "-", "nrrrcc"),
        ("+----", ".", "rrrccc"),
        ("-----", "?x", "rccccc"),
    ],
)
def test_where_the_rules_agree_no_state_needs_keeping(pools, retests, expected):
    batch = with_calls(with_calls(batch_of(GRID), pools), retests, RETESTS)
    assert kept(batch) == (expected, set())


def test_a_batch_with_no_pools_needs_no_state_kept():
    assert kept(with_calls(batch_of([], count=3), "+-", RETESTS)) == ("pnr", set())


def test_format_1_followed_up_twice():
    batch = batch_of([{S1, S2, S3}, {S1}, {S2}, {S2, S3}, {S3}, {S3}])
    assert kept(with_calls(with_calls(batch, "+-----"), "-", RETESTS)) == ("nrc", set())


def test_format_1_did_not_follow_up_an_inconclusive_pool():
    assert kept(with_calls(batch_of(GRID), "?----")) == ("cccccc", {S1, S2, S3})


def test_a_sample_that_format_1_sent_to_a_retest_stays_there_though_today_it_is_cleared():
    """Today the inconclusive pool makes a suspect of S3, which may then explain the positive."""
    batch = with_calls(batch_of([{S1, S2, S3}, {S1}, {S3}, {S3}]), "+--?")
    batch = with_calls(batch, ".-", RETESTS)
    assert (states(batch), kept(batch)) == ("cnr", ("rnr", {S1}))


def test_in_format_1_the_last_call_counted_and_a_rerun_left_the_others_alone():
    batch = with_calls(with_calls(batch_of(PAIRS), "--"), "?+", RETESTS)
    assert kept(with_calls(batch, "x", RETESTS)) == ("cpcc", {S1})


def test_a_withdrawn_sample_stays_withdrawn_and_explained_its_pools_in_format_1():
    batch = with_calls(after(batch_of(GRID), SampleWithdrawn(S1, "leaked")), "+-+--")
    assert kept(batch) == ("_ccccc", {S2, S3, S4})


@pytest.mark.parametrize(
    ("mishap", "expected"),
    [
        (Mishap(RETESTS, S1, Problem.SHORT), "r"),
        (Mishap(RETESTS, S1, Problem.SHORT, made=(S1,)), "n"),
        (Mishap(POOLS, S1, Problem.MISSING), "n"),
    ],
)
def test_in_format_1_only_a_retest_that_never_got_its_tube_was_void(mishap, expected):
    batch = with_calls(with_retest_wells(with_calls(batch_of(PAIRS), "+-")), "-+", RETESTS)
    assert kept(after(batch, mishap))[0] == f"{expected}pcc"
