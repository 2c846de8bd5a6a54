import subprocess
import sys

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.pooling.request import Accuracy, Request, parse_prevalence


@pytest.mark.parametrize("text", ["2.7%", "2,7 %", "2,7\u00a0%", " 0.027 ", ".027", "2.7e-2"])
def test_reads_a_prevalence_however_it_is_written(text):
    assert parse_prevalence(text) == 0.027


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2.7", r"write 2\.7% or 0\.027"),
        ("101%", "outside 0–100%"),
        ("-1%", "outside 0–100%"),
        ("1e999", "outside 0–100%"),
        ("nan", "not a number"),
        ("", "not a number"),
    ],
)
def test_refuses_other_prevalences(text, message):
    with pytest.raises(BadInput, match=message):
        parse_prevalence(text)


def test_refuses_a_test_that_is_no_better_than_chance():
    with pytest.raises(BadInput, match="tossing a coin"):
        Accuracy(sensitivity=0.0095, specificity=0.99)


def test_refuses_rack_places_that_are_not_one_for_each_sample():
    with pytest.raises(BadInput, match="1 rack position for 2 samples"):
        Request(2, 0.01, rack_places=((0, 0, 0),))


def test_the_planning_commands_are_registered_without_numpy():
    code = (
        "import sys, cgt_gui.cli.planning, cgt_gui.ui.plots.subject; print('numpy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


def test_the_planning_commands_wait_for_neither_the_store_nor_the_readers():
    code = "import sys, cgt_gui.cli.main; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "cgt_gui.cli.planning" in loaded
    assert {"cgt_gui.store", "cgt_gui.readers", "cgt_gui.lab.measurements"}.isdisjoint(loaded)
