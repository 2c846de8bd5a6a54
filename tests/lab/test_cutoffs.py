"""Cutoffs, typed as an insert prints them."""

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.cutoffs import Cutoffs, Threshold, parse_threshold, with_grey_zone
from tests.lab.small_lab import cutoffs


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
