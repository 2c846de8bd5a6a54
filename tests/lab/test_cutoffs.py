"""Cutoffs, typed as an insert prints them."""

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.cutoffs import Cutoffs, Threshold, parse_threshold, with_grey_zone
from cgt_gui.lab.assays.rule import AwaitedCutoff, Rule, Target
from tests.lab.small_lab import POOLS, RETESTS, cutoffs, rule_of


@pytest.mark.parametrize(
    ("text", "calls"),
    [
        ("< 38", "positive negative negative"),
        ("≤38", "positive positive negative"),
        ("> 38", "negative negative positive"),
        (" >= 38 ", "negative positive positive"),
    ],
)
def test_the_sign_says_on_which_side_the_cutoff_itself_falls(text, calls):
    assert [cutoffs(text).call(value) for value in (37.9, 38, 38.1)] == calls.split()


@pytest.mark.parametrize("text", ["38", "= 38", "<=", "<= many"])
def test_what_is_no_comparison_is_refused(text):
    with pytest.raises(BadInput):
        parse_threshold(text)


@pytest.mark.parametrize(
    ("positive", "negative"),
    [("<= 38", ">= 38"), ("< 38", "> 36"), ("< 38", "< 40"), (">= 1", "< 2"), ("> 1", "> 0")],
)
def test_thresholds_that_overlap_are_refused(positive, negative):
    with pytest.raises(BadInput, match="overlap"):
        cutoffs(positive, negative)


@pytest.mark.parametrize(
    ("positive", "negative", "on_it"),
    [
        ("<= 38", "> 38", "positive"),
        ("< 38", ">= 38", "negative"),
        ("< 38", "> 38", "inconclusive"),
    ],
)
def test_thresholds_may_meet(positive, negative, on_it):
    assert cutoffs(positive, negative).call(38) == on_it


def test_a_cutoff_for_negative_needs_one_for_positive():
    with pytest.raises(BadInput, match="none for positive"):
        Cutoffs(negative=Threshold(">", 40))


@pytest.mark.parametrize(
    ("positive", "width", "negative"),
    [("<= 38", 0, None), ("<= 0.7", 0.1, "> 0.8"), (">= 0.4", 0.1, "< 0.3")],
)
def test_a_grey_zone_lies_on_the_negative_side(positive, width, negative):
    assert with_grey_zone(parse_threshold(positive), width) == cutoffs(positive, negative)


def test_a_grey_zone_cannot_have_a_negative_width():
    with pytest.raises(BadInput, match="width is negative"):
        with_grey_zone(parse_threshold("<= 38"), -1)


@pytest.mark.parametrize(("size", "expected"), [(0, False), (1, False), (2, True)])
def test_only_a_pool_of_several_samples_is_diluted(size, expected):
    assert cutoffs("<= 38").is_within_dilution(39, size) is expected


def test_with_no_cutoff_nothing_is_just_past_it():
    assert not Cutoffs().is_within_dilution(39, 8)


def test_a_cutoff_that_is_given_holds_for_every_target_and_for_just_what_is_tested():
    kit = Rule(
        targets=(Target("N", cutoffs=cutoffs("<= 40")),),
        allows_for_dilution=True,
        awaited=AwaitedCutoff(),
    )
    assert kit.with_cutoffs(cutoffs("<= 35")) == rule_of("N", cutoffs=cutoffs("<= 35"))


def test_a_choice_for_retests_leaves_pools_called_as_before():
    assay = Assay(test=rule_of("N", cutoffs=cutoffs("<= 38")))
    changed = assay.with_rule(RETESTS, rule_of("N", cutoffs=cutoffs("<= 35")))
    assert changed.rule(POOLS) == assay.rule(POOLS)


def test_an_assay_that_names_no_target_still_has_one_disease():
    assert Assay().diseases == ("",)
