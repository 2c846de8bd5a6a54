import pytest

from tests.cli.small_lab import Lab


@pytest.fixture
def lab(cgt, tmp_path):
    return Lab(cgt, tmp_path)
