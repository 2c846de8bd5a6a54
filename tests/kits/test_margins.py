"""Negatives that a kit's rule allows, but that an ordinary slip would make wrong."""

import pytest

from tests.cli.small_lab import checks
from tests.kits.kit_lab import KitLab
from tests.kits.test_six_kits import BLOCKING, INDIRECT, STI, sti

FIRST_POOL = ["S1", "S2"]
PLAIN = 'name = "K"\nmax_pool = 8\n[test]\nvalues = "signal"\npositive = ">= {}"\n'
PLAIN_CONTROLS = {"NC": 0.1, "PC": 1.5}


@pytest.fixture
def own_kit(cgt, tmp_path):
    def start(text):
        (path := tmp_path / "kit.toml").write_text(text)
        return KitLab(cgt, tmp_path, path)

    return start


# 80% of the way from 0.1 to 0.6 is 0.5.
@pytest.mark.parametrize(("signal", "doubted"), [(0.51, {"near-cutoff": FIRST_POOL}), (0.49, {})])
def test_a_pool_near_a_cutoff_for_one_sample(own_kit, signal, doubted):
    lab = own_kit(PLAIN.format(0.6))
    assert set(lab.pools([signal, 0.1, 0.1, 0.1], PLAIN_CONTROLS)) == {"negative"}
    assert checks(lab.status) == doubted


def test_a_pool_near_a_competitive_cutoff(kit):
    lab = kit("elisa-blocking")  # 80% of the way from 1 to 0.7 is 0.76
    lab.pools([0.75, 0.77, 1, 1], BLOCKING)
    assert checks(lab.status) == {"near-cutoff": FIRST_POOL}


def test_a_cutoff_for_pools_that_is_stricter_than_a_samples(own_kit):
    lab = own_kit(PLAIN.format(0.4) + '[pool_test]\npositive = ">= 0.6"')
    lab.pools([0.55, 0.39, 0.1, 0.1], PLAIN_CONTROLS)
    assert checks(lab.status) == {"laxer-cutoff": FIRST_POOL}


def test_a_cutoff_that_was_corrected_after_the_batch_was_planned(own_kit, cgt, tmp_path):
    lab = own_kit(PLAIN.format(0.8))
    lab.pools([1.2, 0.1, 0.1, 0.1], PLAIN_CONTROLS)
    (tmp_path / "kit.toml").write_text(PLAIN.format(0.4))
    assert cgt("assay", "add", tmp_path / "kit.toml", "--replace").code == 0
    lab.retests([1.3, 0.6], PLAIN_CONTROLS)
    assert checks(lab.status) == {"laxer-cutoff": ["S2"]}


@pytest.mark.parametrize(
    ("controls", "signal", "doubted"),
    [
        ({"NC": [0.1, 0.34], "PC": 1.1}, 0.33, True),  # S/P is 12.5% by the mean, 23% by one well
        ({"NC": 0.1, "PC": [1.1, 3.0]}, 0.35, True),  # 12.8% and 25%
        ({"NC": 0.1, "PC": [1.1, 3.0]}, 0.2, False),  # 10% at most
        (INDIRECT, 0.245, False),  # 16% by one well, but the wells agree as well as any do
    ],
)
def test_a_control_whose_wells_disagree(kit, controls, signal, doubted):
    lab = kit("elisa-indirect")
    assert set(lab.pools([signal, 0.1, 0.1, 0.1], controls)) == {"negative"}
    assert checks(lab.status) == ({"control-wells-disagree": FIRST_POOL} if doubted else {})


@pytest.mark.parametrize(
    ("options", "last", "codes"),
    [
        (("--start-well", "A4"), 0.04, ["wells-look-empty"]),
        (("--start-well", "A4"), 0.06, []),
        ((), 0.04, []),
    ],
)
def test_a_wrong_start_well_reads_empty_wells(kit, options, last, codes):
    lab = kit("elisa-indirect", options=options)
    lab.pools([0.04, 0.04, 0.04, last], INDIRECT)
    assert list(checks(lab.status)) == codes


@pytest.mark.parametrize(("ct", "doubted"), [(36, ["S1", "S2"]), (25, None)])
def test_a_weak_positive_does_not_explain_a_lost_internal_control(kit, ct, doubted):
    lab = kit("two-diseases")
    lab.pools([sti(ct, 0, 0), *[sti(0, 0, 30)] * 3], STI)
    lab.retests([sti(ct, 0, 0), sti(ct, 0, 0)], STI)
    assert checks(lab.status).get("internal-control-lost") == doubted
