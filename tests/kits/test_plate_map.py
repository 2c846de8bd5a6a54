"""Shared plates, tubes, and the papers and files that follow a kit's plate map."""

from collections import defaultdict

import openpyxl
import pytest

from tests.kits.test_six_kits import INDIRECT, NEG, POS
from tests.labwork import barcodes, ids_in, pdf_pages, read_csv, write_csv


def results(status):
    return [pool["result"] for pool in status["pools"]]


@pytest.mark.parametrize("has_names", [False, True])
def test_two_batches_share_one_plate_and_one_file(kit, cgt, tmp_path, has_names):
    first = kit("elisa-indirect", name="One", options=("--start-well", "A1"))
    second = kit("elisa-indirect", name="Two", options=("--start-well", "a02"))
    assert "free from A2" in cgt("status", "One").out
    wells = first.wells([0.9, 0.1, 0.1, 0.1], INDIRECT) | second.wells([0.1, 0.1, 0.1, 0.9], {})
    names = {
        p["well"]: f"{p['name']} @ {lab.name}"
        for lab in (first, second)
        for p in lab.status["pools"]
    }
    rows = [[well, names.get(well, "") * has_names, od] for well, od in wells.items()]
    file = write_csv(tmp_path / "plate.csv", [["Well", "Sample", "OD 450"], *rows])
    one, two = (cgt("import", name, file, "--strict", "--json").json for name in ("One", "Two"))
    assert (results(one), results(two)) == ([POS, NEG, NEG, NEG], [NEG, NEG, NEG, POS])

    cgt("retest", "Two", "--start-well", "H11", "-o", tmp_path / "list.csv")
    assert [row["Retest well"] for row in read_csv(tmp_path / "list.csv")] == ["H11", "A12"]


def test_a_shared_file_is_doubted_where_two_batches_take_the_same_wells(kit, cgt):
    first = kit("elisa-indirect", name="One", options=("--start-well", "A2"))
    kit("elisa-indirect", name="Two", options=("--start-well", "C2"))
    file = first.file(first.wells([0.1] * 4, INDIRECT) | {"E2": 0.1, "F2": 0.1})
    assert cgt("import", "One", file, "--strict").code == 0
    assert "file-in-other-batch" in cgt("import", "Two", file, "--strict").err


@pytest.mark.parametrize(
    ("options", "named"),
    [
        (("--start-well", "J1"), "no start well J1"),
        (("--start-well", "G12"), "no room"),
        (("--plate", "rotor-36"), "lacks"),
    ],
)
def test_a_plate_on_which_the_kit_cannot_stand_is_refused(kit, cgt, options, named):
    kit("three-wells")
    run = cgt("new", "C", "--count", 8, "--prevalence", "5%", "--assay", "Three wells", *options)
    assert (run.code, named in run.err) == (1, True), run.err


def test_cartridges_go_by_name_from_one_file_each(cgt, tmp_path):
    design = ("--family", "dorfman", "--pool-size", 4, "--prevalence", "5%", "--plate", "tubes")
    status = cgt("new", "B", "--count", 12, *design, "--json").json
    assert {(pool["plate"], pool["well"]) for pool in status["pools"]} == {(None, None)}
    cgt("sheets", "B", "-o", tmp_path / "sheets.pdf")
    assert "By pool" in pdf_pages(tmp_path / "sheets.pdf")[0]
    cgt("labels", "B", "-o", tmp_path / "labels.pdf")
    (codes,) = barcodes(tmp_path / "labels.pdf")

    def run(command, name, result):
        file = write_csv(tmp_path / "run.csv", [["Sample ID", "Result"], [name, result]])
        return cgt(command, "B", file, "--strict", "--json").json

    assert results(run("import", "Pool 3", NEG)) == [None, None, NEG]
    run("import", codes[0], NEG)
    assert results(run("import", codes[1], POS)) == [NEG, POS, NEG]
    assert cgt("retest", "B", "-o", tmp_path / "list.pdf").code == 0
    for sample in ("S5", "S6", "S7", "S8"):
        status = run("confirm", sample, POS if sample == "S6" else NEG)
    assert (ids_in(status, "positive"), status["next"]) == (["S6"], "report")
    assert "tubes" in cgt("worklist", "B", "--format", "tecan", "-o", tmp_path / "x.gwl").err


@pytest.mark.parametrize("plate", ["96", "tubes"])
@pytest.mark.parametrize("name", ["elisa-indirect", "three-wells", "two-diseases"])
def test_the_results_sheet_comes_back_as_it_was_filled_in(kit, cgt, tmp_path, name, plate):
    kit(name, options=("--plate", plate))
    cgt("sheets", "B", "-o", path := tmp_path / "sheets.xlsx")
    workbook = openpyxl.load_workbook(path)
    headings, *rows = workbook["Results"].iter_rows(min_row=5)
    column = [cell.value for cell in headings].index("Pool")
    for row in rows:
        for cell in row[column + 1 :]:
            is_second = row[column].value == "Pool 2" and cell is row[-1]
            cell.value = POS if is_second or row[column].value == "Positive control" else NEG
    workbook.save(path)
    status = cgt("import", "B", path, "--strict", "--json").json
    assert results(status) == [NEG, POS, NEG, NEG]
    if name == "two-diseases":
        assert status["pools"][1]["results"] == {"Chlamydia": NEG, "Gonorrhoea": POS}


def test_a_robot_mixes_each_pool_once_and_shares_it_out(kit, cgt, tmp_path):
    kit("three-wells", pools=2)
    cgt("worklist", "B", "--format", "csv", "-o", tmp_path / "robot.csv")
    held, volumes = defaultdict(set), defaultdict(float)
    for row in read_csv(tmp_path / "robot.csv"):
        source, is_tube = row["SourceWell"], row["Source"] != row["Dest"]
        held[row["DestWell"]] |= {source} if is_tube else held[source]
        volumes[row["DestWell"]] += float(row["Volume"])
        volumes[source] -= 0 if is_tube else float(row["Volume"])
    assert held == {
        **{well: {"A1", "B1"} for well in ("D1", "E1", "F1")},
        **{well: {"C1", "D1"} for well in ("A2", "B2", "C2")},
    }
    assert [volumes[well] for well in held] == pytest.approx([20 / 3] * 6, abs=0.02)


def test_a_set_up_file_names_every_well_of_every_test_and_control(kit, cgt, tmp_path):
    kit("three-wells", pools=2)
    cgt("worklist", "B", "--format", "cfx", "-o", tmp_path / "plate.csv")
    wells = defaultdict(list)
    for row in read_csv(tmp_path / "plate.csv"):
        wells[row["*Sample Name"]].append(row["Row"] + row["Column"])
    assert wells["Pool 1 @ B"] == ["D1", "E1", "F1"] and wells["HSC @ B"] == ["F11", "G11", "H11"]
