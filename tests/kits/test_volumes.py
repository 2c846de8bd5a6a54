"""An assay that says how much its test needs gets pools that are enough for it."""

import pytest

from cgt_gui.lab.bench.volumes import pool_volume, share_volume
from cgt_gui.readers.assay_files import read_assay
from cgt_gui.readers.source import open_file
from cgt_gui.workflow.opening import open_store


def add_kit(cgt, folder, *lines):
    path = folder / "kit.toml"
    path.write_text("\n".join(['name = "Kit"', "max_pool = 10", *lines]), encoding="utf-8")
    assert cgt("assay", "add", path).code == 0
    return path


@pytest.mark.parametrize(
    ("lines", "count", "aliquot"),
    [
        ([], 8, 10),
        (["test_ul = 100"], 8, 25),
        (["test_ul = 100"], 7, 34),  # pools of 4 and 3
        (["test_ul = 100", "[test]", "wells_per_test = 2"], 8, 50),
        (["test_ul = 5"], 8, 10),
    ],
)
def test_the_aliquot_follows_the_pools_that_are_planned(
    cgt, tmp_path, own_database, lines, count, aliquot
):
    add_kit(cgt, tmp_path, *lines)
    design = ("--prevalence", "5%", "--family", "dorfman", "--pool-size", 4)
    assert cgt("new", "B", "--assay", "Kit", "--count", count, *design).code == 0
    store = open_store(own_database)
    plan = store.load("B").plan
    assert plan.assay.volumes.aliquot_ul == aliquot
    assert store.assays()[0].volumes.aliquot_ul == 10
    for pool, members in enumerate(plan.pools):
        assert pool_volume(plan, pool) == aliquot * len(members)
        assert share_volume(plan, pool, len(members)) >= (plan.assay.volumes.test_ul or 0)


def test_an_assay_s_own_plate_and_volume_travel_in_its_file(cgt, tmp_path, own_database):
    path = add_kit(cgt, tmp_path, "test_ul = 50", "plate = 384", 'looks_for = "BVD"')
    assert cgt("assay", "export", "Kit", "-o", tmp_path / "out.toml").code == 0
    assay = read_assay(open_file(tmp_path / "out.toml"))
    assert assay == read_assay(open_file(path))
    assert (assay.volumes.test_ul, assay.plate_key, assay.looks_for) == (50, "384", "BVD")
    cgt("new", "B", "--assay", "Kit", "--count", 8, "--prevalence", "5%")
    assert open_store(own_database).load("B").plan.plate_key == "384"
    assert "BVD" in cgt("assay", "list").out


@pytest.mark.parametrize(
    ("lines", "remedy"),
    [
        (["test_ul = 2500"], None),
        (["test_ul = 2500", "tube_ul = 1000"], "Ask for more of each sample"),
        ([], "smaller aliquot"),
    ],
)
def test_a_volume_that_no_one_gave_raises_no_alarm(cgt, tmp_path, lines, remedy):
    add_kit(cgt, tmp_path, "retest_ul = 2000", 'plate = "tubes"', *lines)
    design = ("--prevalence", "5%", "--family", "dorfman", "--pool-size", 4)
    findings = cgt("new", "B", "--assay", "Kit", "--count", 8, *design, "--json").json["findings"]
    assert [each["code"] for each in findings] == (["tubes-run-short"] if remedy else [])
    assert not remedy or remedy in str(findings)


def test_the_sheets_leave_out_a_sample_that_was_withdrawn_before_pooling(cgt, tmp_path):
    import openpyxl

    add_kit(cgt, tmp_path, "test_ul = 100")
    design = ("--prevalence", "5%", "--family", "dorfman", "--pool-size", 4)
    cgt("new", "B", "--assay", "Kit", "--count", 8, *design)
    assert cgt("withdraw", "B", "S6", "--reason", "no tube").code == 0
    assert cgt("sheets", "B", "-o", tmp_path / "sheets.xlsx").code == 0
    book = openpyxl.load_workbook(tmp_path / "sheets.xlsx")
    assert (6, "S6", "withdrawn") in book["By tube"].values
    assert "S6" not in str(list(book["By pool"].values))
    assert "Pool 2 will hold 75 µL, but its test needs 100 µL" in str(list(book["Summary"].values))
