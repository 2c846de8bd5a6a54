"""Ct or signal is never guessed where both are possible."""

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.results.measurements import Kind, ResultsFile
from cgt_gui.lab.results.read_choice import UnclearKind, kind_of, resolve_rule
from tests.lab.small_lab import CT, by_well, read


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
