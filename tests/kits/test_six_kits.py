"""Each kit from plan to report. The calls were worked out by hand from the kit's rule."""

import pytest

from tests.kits.kit_lab import NONE
from tests.labwork import read_csv

POS, NEG, INC, BAD = "positive", "negative", "inconclusive", "invalid"
INDIRECT = {"NC": [0.08, 0.12], "PC": [1.0, 1.2]}  # S/P is 100 × (OD − 0.1)
BLOCKING = {"NC": [0.9, 1.1], "PC": 0.2}  # S/N is the OD
ANTIGEN = {"NC": 0.1, "PC": [0.9, 1.1]}  # S − N is OD − 0.1


def cts(*names):
    return lambda *values: {n: v or NONE for n, v in zip(names, values, strict=True)}


bvdv, swab, sti = cts("BVDV", "IPC"), cts("N", "S", "ORF1ab", "MS2"), cts("CT", "NG", "IC")


def triple(n1, n2, rp):
    return [{"N1": n1 or NONE}, {"N2": n2 or NONE}, {"RP": rp or NONE}]


EAR_PCR = {"NC": bvdv(0, 30), "PC": bvdv(25, 30)}
SWAB = {"NC": swab(0, 0, 0, 27), "PC": swab(25, 25, 25, 0)}
STI = {"NC": sti(0, 0, 30), "PC": sti(20, 32, 30)}
TRIPLE = {"NTC": triple(0, 0, 0), "HSC": triple(0, 0, 28), "PC": triple(26, 27, 28)}


def test_the_indirect_elisa_has_a_lower_cutoff_for_pools(kit):
    lab = kit("elisa-indirect")
    assert [(c["name"], c["well"]) for c in lab.status["controls"]] == [
        *(("NC", "A1"), ("NC", "B1"), ("PC", "C1"), ("PC", "D1"))
    ]
    assert lab.status["pools"][0]["wells"] == ["E1"]
    assert lab.pools([0.30, 0.25, 0.249, 0.1], INDIRECT) == [POS, INC, NEG, NEG]
    lab.retests([0.60, 0.50, 0.55, 0.2], INDIRECT)
    assert lab.report() == "positive negative retest negative cleared cleared cleared cleared"
    assert "S/P 50% from signal 0.6" in lab.report("Evidence")


def test_the_blocking_elisa_is_read_in_duplicate_along_the_rows(kit):
    lab = kit("elisa-blocking")
    assert [pool["wells"] for pool in lab.status["pools"][:2]] == [["A3", "A4"], ["A5", "A6"]]
    assert lab.pools([[0.6, 0.3], [0.5, 0.9], [0.71, 1.0], 0.70], BLOCKING) == [POS, INC, NEG, INC]
    lab.retests([0.1, 0.9, [0.65, 0.9], 0.8, 0.9, 0.5], BLOCKING)
    assert lab.report() == "positive negative retest negative cleared cleared negative positive"


def test_pools_go_by_pcr_and_their_members_by_elisa(kit):
    lab = kit("pcr-then-elisa")
    pools = [bvdv(41, 0), bvdv(0, 0), bvdv(0, 31), bvdv(0, 30)]
    assert lab.pools(pools, EAR_PCR) == [POS, BAD, NEG, NEG]
    lab.retests([0.401, 0.3, 0.4, 0.1], ANTIGEN)
    assert [each["well"] for each in lab.status["retests"]] == ["E1", "F1", "G1", "H1"]
    assert lab.report() == "positive negative retest negative cleared cleared cleared cleared"


def test_two_targets_of_three_make_a_positive(kit):
    lab = kit("two-of-three", pools=6)
    pools = [swab(37, 30, 0, 0), swab(30, 0, 0, 28), swab(38, 0, 0, 28), swab(38.1, 0, 0, 28)]
    pools += [swab(0, 0, 0, 32.1), swab(0, 0, 0, 32)]
    assert lab.pools(pools, SWAB) == [POS, INC, INC, NEG, BAD, NEG]
    clean = swab(0, 0, 0, 28)
    lab.retests([swab(35, 29, 0, 28), clean, swab(29, 0, 0, 28), *[clean] * 5], SWAB)
    assert lab.report() == (
        "positive negative retest negative negative negative cleared cleared "
        "negative negative cleared cleared"
    )


def test_each_target_has_a_well_of_its_own(kit):
    lab = kit("three-wells")
    assert [pool["wells"] for pool in lab.status["pools"][:2]] == [
        *(["D1", "E1", "F1"], ["A2", "B2", "C2"])
    ]
    pools = [triple(39.9, 30, 0), triple(30, 0, 25), triple(0, 0, 40), triple(0, 0, 39.9)]
    assert lab.pools(pools, TRIPLE) == [POS, INC, BAD, NEG]
    clean = triple(0, 0, 25)
    lab.retests([triple(38, 29, 25), clean, triple(29, 40, 25), *[clean] * 3], TRIPLE)
    assert lab.report() == "positive negative retest negative negative negative cleared cleared"


def test_each_disease_has_its_own_result(kit):
    lab = kit("two-diseases")
    lab.pools([sti(38, 0, 0), sti(0, 37, 30), sti(0, 0, 30), sti(0, 0, 0)], STI)
    assert [tuple(pool["results"].values()) for pool in lab.status["pools"]] == [
        *((POS, NEG), (NEG, INC), (NEG, NEG), (BAD, BAD))
    ]
    clean = sti(0, 0, 30)
    lab.retests([sti(37, 0, 30), clean, sti(0, 36, 30), clean, sti(0, 36.1, 30), clean], STI)
    listed = read_csv(lab.folder / "list.csv")
    assert (listed[0]["Chlamydia"], listed[0]["Gonorrhoea"]) == ("retest", "cleared")
    assert lab.report("Chlamydia").split() == [POS, *[NEG] * 3, "cleared", "cleared", NEG, NEG]
    assert lab.report("Gonorrhoea") == (
        "negative negative positive negative cleared cleared retest negative"
    )
    assert lab.report() == "positive negative positive negative cleared cleared retest negative"


@pytest.mark.parametrize(
    ("name", "pool", "controls", "named"),
    [
        ("elisa-indirect", 0.05, {"NC": 0.05, "PC": 0.35}, "PC > 0.350"),
        ("elisa-indirect", 0.2, {"NC": 0.2, "PC": 0.6}, "PC / NC > 3"),
        ("elisa-indirect", 0.1, {"NC": 0.0, "PC": 1.0}, "PC / NC > 3"),
        ("elisa-indirect", 0.1, {"NC": 0.1, "PC": [2.0, 0.1]}, "positive control failed"),
        ("elisa-blocking", 0.5, {"NC": 0.5, "PC": 0.201}, "NC - PC >= 0.300"),
        ("pcr-then-elisa", bvdv(0, 30), EAR_PCR | {"PC": bvdv(0, 30)}, "positive control failed"),
        (
            "two-diseases",
            sti(0, 0, 30),
            STI | {"PC": sti(19.9, 25, 30)},
            "PC >= 20 is not met for CT",
        ),
        (
            "two-diseases",
            sti(0, 0, 30),
            STI | {"PC": sti(25, 32.1, 30)},
            "PC <= 32 is not met for NG",
        ),
        ("two-of-three", SWAB["NC"], SWAB | {"PC": swab(25, 25, 0, 0)}, "positive control failed"),
        ("two-of-three", SWAB["NC"], SWAB | {"NC": swab(0, 30, 0, 27)}, "negative control failed"),
        ("three-wells", TRIPLE["HSC"], TRIPLE | {"NTC": triple(0, 0, 35)}, "NTC failed"),
        ("three-wells", TRIPLE["HSC"], TRIPLE | {"HSC": triple(0, 0, 0)}, "HSC failed"),
        (
            "three-wells",
            TRIPLE["HSC"],
            TRIPLE | {"PC": triple(26, 27, 0)},
            "positive control failed",
        ),
    ],
)
def test_a_plate_that_fails_one_rule_clears_no_one(kit, name, pool, controls, named):
    lab = kit(name)
    assert lab.pools([pool] * 4, controls) == [BAD] * 4
    assert named in lab.failure() and "cleared" not in lab.report()


@pytest.mark.parametrize(
    ("controls", "named"),
    [({"NC": 0.1, "PC": 0.249}, "PC - NC >= 0.150"), ({"NC": 0.251, "PC": 1.0}, "NC <= 0.250")],
)
def test_a_retest_plate_that_fails_one_rule_confirms_no_one(kit, controls, named):
    lab = kit("pcr-then-elisa", pools=2)
    lab.pools([bvdv(30, 30), bvdv(0, 30)], EAR_PCR)
    lab.retests([1.5, 0.1], controls)
    assert named in lab.failure() and lab.report() == "retest retest cleared cleared"


def test_a_test_with_one_well_missing_from_the_file_is_not_negative(kit):
    lab = kit("elisa-blocking", pools=2)
    wells = lab.wells([1.0, 1.0], BLOCKING)
    del wells["A4"]
    pools = lab.cgt("import", "B", lab.file(wells), "--json").json["pools"]
    assert [pool["result"] for pool in pools] == [BAD, NEG]
