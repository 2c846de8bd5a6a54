"""The worst word wins: an instrument's flags and verdicts beside its values."""

from dataclasses import replace

import pytest

from cgt_gui.lab.assays.cutoffs import Threshold
from cgt_gui.lab.measurements import Call, Kind, Says
from tests.lab.small_lab import (
    CT,
    PAIRS,
    S1,
    S2,
    TWO_DISEASES,
    attempt_of,
    batch_of,
    checks,
    cutoffs,
    flagged,
    pools_run,
    rule_of,
    states,
)

BESIDE_NO_CT = {
    Says.NEGATIVE: "negative",
    Says.NO_CURVE: "negative",
    Says.NOTHING: "negative",
    Says.POSITIVE: "inconclusive",
    Says.INCONCLUSIVE: "inconclusive",
    Says.CURVE: "inconclusive",
    Says.CAPPED: "inconclusive",
    Says.INVALID: "invalid",
    Says.UNKNOWN: "invalid",
    Says.UNUSUAL: "invalid",
    Says.OPEN: "invalid",
}


def call(value, *words, rule=CT, **options):
    return attempt_of(rule, {"N": flagged(value, *words, **options)}).call


@pytest.mark.parametrize("is_shared", [False, True])
@pytest.mark.parametrize("word", Says)
def test_no_ct_is_negative_only_beside_words_that_are_plainly_negative(word, is_shared):
    assert call(None, word, is_shared=is_shared) == BESIDE_NO_CT[word]


def test_of_several_words_the_worst_counts():
    assert call(None, Says.NEGATIVE, Says.UNKNOWN) == "invalid"
    assert call(None, Says.INVALID, Says.POSITIVE, Says.NEGATIVE) == "inconclusive"
    assert call(Call.INVALID, Says.POSITIVE) == "inconclusive"


@pytest.mark.parametrize("word", [Says.NO_CURVE, Says.NEGATIVE, Says.INVALID, Says.UNKNOWN])
def test_no_word_takes_a_ct_away(word):
    assert [call(ct, word) for ct in (25, 39)] == ["positive", "inconclusive"]


@pytest.mark.parametrize("word", [Says.POSITIVE, Says.CURVE, Says.CAPPED])
def test_the_kit_decides_about_a_curve_past_its_cutoff(word):
    assert call(44, word) == "negative"


def test_a_pool_past_the_cutoff_that_the_instrument_calls_positive_is_checked():
    batch = pools_run(batch_of(PAIRS), N=[flagged(44, Says.POSITIVE), None])
    assert checks(batch) == {"called-positive-by-instrument": {S1, S2}}


def test_a_doubt_beside_a_late_ct_is_heard():
    assert [call(44, word) for word in (Says.INCONCLUSIVE, Says.UNKNOWN)] == [
        "inconclusive",
        "invalid",
    ]


def test_a_low_signal_that_the_instrument_calls_positive_is_not_negative():
    rule = rule_of("N", kind=Kind.SIGNAL, cutoffs=cutoffs(">= 1"))
    assert call(0.1, Says.POSITIVE, rule=rule) == "inconclusive"


def test_a_capped_ct_amplified_at_an_unknown_later_cycle():
    assert call(35, Says.CAPPED) == "inconclusive"
    assert call(35, Says.CAPPED, rule=rule_of("N")) == "positive"


def test_a_word_on_the_whole_well_holds_for_every_disease_unless_one_accounts_for_it():
    word = flagged(None, Says.POSITIVE, is_shared=True)
    calls = attempt_of(TWO_DISEASES, {"A": None, "B": word}).calls
    assert calls == {"flu": "inconclusive", "rsv": "inconclusive"}
    calls = attempt_of(TWO_DISEASES, {"A": 25, "B": word}).calls
    assert calls == {"flu": "positive", "rsv": "negative"}


def test_a_word_on_one_target_holds_for_its_disease_alone():
    calls = attempt_of(TWO_DISEASES, {"A": None, "B": flagged(None, Says.INVALID)}).calls
    assert calls == {"flu": "negative", "rsv": "invalid"}


@pytest.mark.parametrize("word", [Says.NO_CURVE, Says.NEGATIVE, Says.INCONCLUSIVE, Says.INVALID])
def test_a_ct_that_the_instrument_doubts_passes_no_control(word):
    assert states(pools_run(batch_of(PAIRS), N=[None, None], pc=flagged(20, word))) == "rrrr"
    rule = replace(CT, internal_control="IC")
    assert attempt_of(rule, {"N": None, "IC": flagged(28, word)}).call == "invalid"


def test_an_internal_control_passes_in_a_well_that_is_called_negative_as_a_whole():
    rule = replace(CT, internal_control="IC")
    for control in (flagged(28, Says.NEGATIVE, is_shared=True), flagged(28, Says.POSITIVE)):
        assert attempt_of(rule, {"N": None, "IC": control}).call == "negative"


def test_a_capped_internal_control_meets_no_limit():
    rule, values = replace(CT, internal_control="IC"), {"N": None, "IC": flagged(35, Says.CAPPED)}
    assert attempt_of(rule, values).call == "negative"
    limited = replace(rule, internal_control_valid=Threshold("<=", 36))
    assert attempt_of(limited, values).call == "invalid"


def test_a_capped_ct_is_a_doubt_even_beside_another_disease_s_positive():
    values = {"A": 25, "B": flagged(35, Says.CAPPED, is_shared=True)}
    assert attempt_of(TWO_DISEASES, values).calls["rsv"] == "inconclusive"
