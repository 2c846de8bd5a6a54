import pytest

from tests.cli.small_lab import Lab
from tests.labwork import ct_rows


@pytest.fixture
def lab(cgt, tmp_path):
    """Batch B, with its pool results: S1 to S4 are to be retested, and S5 to S12 are cleared."""
    lab = Lab(cgt, tmp_path)
    assert lab.run(ct_rows(lab.wells)).code == 0
    return lab


@pytest.fixture
def withdraw(cgt):
    return lambda sample: cgt("withdraw", "B", sample, "--reason", "leaked", "--json")
