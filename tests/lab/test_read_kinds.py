"""Ct or signal is never guessed where both are possible."""

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.importing.read_choice import (
    MissingChoice,
    UnclearKind,
    could_be_ct,
    kind_of,
    known_kind,
    resolve_rule,
)
from cgt_gui.lab.measurements import Kind, ResultsFile
from tests.lab.small_lab import CT, by_well, cell, cutoffs, read, rule_of


def bare(**values):
    return [read(*by_well(**values), kind=Kind.SIGNAL, kind_is_stated=False)]


def test_bare_numbers_that_could_be_cts_are_taken_only_as_a_person_says():
    numbers = bare(A1=18.2, B1=40, C1=0)
    with pytest.raises(UnclearKind):
        kind_of(numbers, None)
    assert [kind_of(numbers, told) for told in (Kind.CT, Kind.SIGNAL)] == ["ct", "signal"]


def test_bare_numbers_that_no_ct_could_be_are_signals():
    assert kind_of(bare(A1=0.05, B1=2.1), None) == "signal"


def test_what_the_file_calls_a_signal_is_not_taken_as_a_ct():
    file = ResultsFile((read(*by_well(A1=25), kind=Kind.SIGNAL),))
    with pytest.raises(BadInput, match="signal"):
        resolve_rule(CT, file, ("",))


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([5], True),
        ([70], True),
        ([4.9], False),
        ([70.1], False),
        ([25, 0, -1, None, 99, 999], True),
        ([25, 30, 99, 999, 9999], True),
        ([25, 0.1, 0.2, 0.3], False),
        ([25, 30, 100, 200, 300, 400], False),
    ],
)
def test_numbers_could_be_cts_if_half_of_them_could_besides_one_stand_in(values, expected):
    assert could_be_ct(read(*map(cell, values), kind_is_stated=False)) is expected


def test_one_read_that_could_be_cts_is_enough_to_ask():
    with pytest.raises(UnclearKind):
        kind_of(bare(A1=25) + bare(A1=0.1), None)


def test_what_the_file_states_needs_no_asking():
    assert kind_of([read(*by_well(A1=25))], None) == "ct"


def test_no_reads_or_reads_of_two_kinds_are_refused():
    with pytest.raises(MissingChoice):
        kind_of([], Kind.CT)
    with pytest.raises(BadInput, match="different kinds"):
        kind_of([read(), read(name="OD", kind=Kind.SIGNAL)], None)


@pytest.mark.parametrize(
    ("usual", "expected"),
    [
        (rule_of("n"), "ct"),
        (rule_of("E"), None),
        (Rule(cutoffs=cutoffs("<= 38")), "ct"),
        (Rule(Kind.SIGNAL), "signal"),
        (Rule(Kind.CALL), None),
        (Rule(), None),
    ],
)
def test_an_assay_answers_only_for_its_own_reads_or_for_its_one_kind_of_number(usual, expected):
    assert known_kind(bare(A1=25), usual) == expected


def test_an_assay_for_cts_does_not_make_cts_of_numbers_that_cannot_be():
    usual = Rule(cutoffs=cutoffs("<= 38"))
    assert known_kind(bare(A1=0.1), usual) is None
    assert known_kind(bare(A1=0.1) + bare(A1=25), usual) == "ct"
