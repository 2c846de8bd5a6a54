"""Each robot's file is played back by a reader other than ours, and must make the pools."""

import ast
import json
import os
import re
import subprocess
from collections import defaultdict
from pathlib import Path

import dioscuri
import pytest

from cgt_gui.lab.assays.assay import Assay, Volumes
from cgt_gui.store.store import Store
from tests.labwork import ct_rows, ids_in, read_csv, true_cts, write_csv

ROWS = "ABCDEFGHIJKLMNOP"
HOSTILE_RACK = """R'"); import os #{0}\\ü"""


def down_columns(position, rows):
    return f"{ROWS[(position - 1) % rows]}{(position - 1) // rows + 1}"


def tube_in(rack, well, capacity=96):
    """S1, S2, … fill the racks down their columns."""
    rows = 8 if capacity == 96 else 4
    spot = ROWS.index(well[0]) + rows * (int(well[1:]) - 1)
    return f"S{(int(rack.removeprefix('Rack ')) - 1) * capacity + spot + 1}"


def planned(status):
    return {(f"Plate {p['plate']}", p["well"]): sorted(p["samples"]) for p in status["pools"]}


def mixed(transfers):
    wells = defaultdict(list)
    for tube, plate, well in transfers:
        wells[plate, well].append(tube)
    return {place: sorted(tubes) for place, tubes in wells.items()}


def new(cgt, count, *options):
    return cgt("new", "B", "--count", count, "--prevalence", "2.7%", *options, "--json").json


def with_rack(cgt, tmp_path, rack, name="B"):
    rows = [["Sample ID", "Rack", "Position"], *([f"K{n}", rack, f"B{n}"] for n in range(1, 13))]
    samples = write_csv(tmp_path / "samples.csv", rows)
    return cgt("new", name, "--samples", samples, "--prevalence", "3%", "--json").json


@pytest.fixture
def simulate(tmp_path):
    python = os.environ.get("OPENTRONS_PYTHON")
    if not python:
        pytest.skip("needs Opentrons' simulator, which packaging/check.py sets up")

    def run(protocol):
        script = Path(__file__).with_name("opentrons_log.py")
        own_settings = os.environ | {"OT_API_CONFIG_DIR": str(tmp_path)}
        return json.loads(subprocess.check_output([python, script, protocol], env=own_settings))

    return run


def logged_transfers(log, volume):
    """Each must be the whole of one tip's life."""
    steps = "\n".join(line for line in log if line.startswith(("Pick", "Asp", "Disp", "Drop")))
    life = (
        rf"Picking up tip .*\nAspirating {volume} uL from (\w+) of (.*) on slot .*\n"
        rf"Dispensing {volume} uL into (\w+) of (.*) on slot .*\nDropping tip"
    )
    found = re.findall(life, steps)
    assert 4 * len(found) == len(steps.splitlines())
    return found


@pytest.mark.parametrize("robot", ["ot2", "flex"])
@pytest.mark.parametrize(("count", "rack"), [(94, 96), (384, 24)])
def test_opentrons_makes_the_planned_pools(cgt, tmp_path, simulate, robot, count, rack):
    status, path = new(cgt, count), tmp_path / "protocol.py"
    cgt("worklist", "B", "--format", "opentrons", "--robot", robot, "--rack", rack, "-o", path)
    log = simulate(path)
    assert planned(status) == mixed(
        (tube_in(source, tube, rack), plate, well)
        for tube, source, well, plate in logged_transfers(log, "10.0")
    )
    needs_hands = count == 384
    assert any("Refill" in line for line in log) == needs_hands
    assert any(line.startswith("Moving Rack") for line in log) == needs_hands


def test_no_name_breaks_out_into_the_protocol(cgt, tmp_path, simulate):
    name, path = '"""$racks{x}\'', tmp_path / "protocol.py"
    with_rack(cgt, tmp_path, HOSTILE_RACK, name)
    cgt("worklist", name, "--format", "opentrons", "-o", path)
    tree = ast.parse(path.read_text(encoding="ascii"))
    assert not any(isinstance(node, ast.Import) for node in ast.walk(tree))
    sources = {source for _, source, _, _ in logged_transfers(simulate(path), "10.0")}
    assert sources == {HOSTILE_RACK.replace("{0}", "(0)")}


@pytest.mark.parametrize(("count", "plate", "rows"), [(94, 96, 8), (1000, 96, 8), (1000, 384, 16)])
def test_tecan_makes_the_planned_pools(cgt, tmp_path, count, plate, rows):
    status, path = new(cgt, count, "--plate", plate), tmp_path / "pools.gwl"
    assert "fixed tips" in cgt("worklist", "B", "--format", "tecan", "-o", path).out
    assert path.read_bytes().count(b"\n") == path.read_bytes().count(b"\r\n")
    _, about_tips, *records = dioscuri.read_gwl(str(path)).records
    assert "disposable tips" in about_tips.comment
    transfers = []
    for take, give, wash in zip(records[::3], records[1::3], records[2::3], strict=True):
        assert [each.type_character for each in (take, give, wash)] == ["A", "D", "W"]
        assert float(take.volume) == float(give.volume) == 10
        tube = tube_in(take.rack_label, down_columns(int(take.position), 8))
        transfers.append((tube, give.rack_label, down_columns(int(give.position), rows)))
    assert mixed(transfers) == planned(status)


def test_the_csv_takes_the_labs_column_names_and_the_lists_places(cgt, tmp_path):
    status, path = with_rack(cgt, tmp_path, "RK-07"), tmp_path / "pools.csv"
    cgt("worklist", "B", "--format", "csv", "--columns", "From,At,To,Well,uL", "-o", path)
    assert path.read_bytes().startswith(b"From,At,To,Well,uL\r\nRK-07,B1,Plate 1,")
    made = mixed((f"K{row['At'][1:]}", row["To"], row["Well"]) for row in read_csv(path))
    assert made == planned(status)


def test_the_retest_worklist_picks_the_retests_alone(cgt, tmp_path):
    cts = true_cts(new(cgt, 94), ["S7", "S60"])
    status = cgt("import", "B", write_csv(tmp_path / "run.csv", ct_rows(cts)), "--json").json
    cgt("worklist", "B", "--format", "csv", "--retest", "-o", tmp_path / "picks.csv")
    cgt("retest", "B", "-o", tmp_path / "list.csv")
    picks = read_csv(tmp_path / "picks.csv")
    picked = {tube_in(row["Source"], row["SourceWell"]): row["DestWell"] for row in picks}
    assert list(picked) == ids_in(status, "retest")
    assert picked == {r["Sample ID"]: r["Retest well"] for r in read_csv(tmp_path / "list.csv")}
    assert {(row["Dest"], row["Volume"]) for row in picks} == {("Retest plate 1", "100")}


@pytest.mark.parametrize(
    ("form", "rack"),
    [
        ("tecan", "R1;;;5"),
        ("tecan", "R" * 33),
        ("tecan", "Штатив"),
        ("csv", "R1,A1"),
        ("csv", "=CMD()"),
    ],
)
def test_a_rack_name_that_does_not_fit_is_refused_by_name(cgt, tmp_path, form, rack):
    with_rack(cgt, tmp_path, rack)
    refused = cgt("worklist", "B", "--format", form, "-o", tmp_path / "out")
    assert refused.code == 1 and rack in refused.err
    assert not (tmp_path / "out").exists()


def test_a_volume_that_no_pipette_takes_is_refused(cgt, tmp_path, own_database):
    Store(own_database).save_assay(Assay("Tiny", volumes=Volumes(aliquot_ul=0.5)))
    new(cgt, 20, "--assay", "Tiny")
    refused = cgt("worklist", "B", "--format", "opentrons", "-o", tmp_path / "protocol.py")
    assert refused.code == 1 and "0.5 µL" in refused.err


def test_overflowing_wells_and_short_tubes_are_warned_of(cgt, own_database):
    volumes = Volumes(aliquot_ul=250, retest_ul=100, tube_ul=300)
    Store(own_database).save_assay(Assay("Large", volumes=volumes))
    status = new(cgt, 20, "--assay", "Large", "--family", "dorfman", "--pool-size", 10)
    said = " ".join(status["warnings"])
    assert "up to 2,500 µL in a well that holds 2,000 µL" in said
    assert "take 350 µL of 300 µL" in said


def quantstudio_names(path):
    headings, *lines = (
        path.read_text(encoding="ascii").split("\n\n[Sample Setup]\n")[1].splitlines()
    )
    rows = [dict(zip(headings.split("\t"), line.split("\t"), strict=True)) for line in lines]
    for row in rows:
        line, column = divmod(int(row["Well"]) - 1, 12)
        assert row["Well Position"] == f"{ROWS[line]}{column + 1}"
        assert bool(row["Target Name"]) == bool(row["Reporter"])
    return {row["Well Position"]: row["Sample Name"] for row in rows}


@pytest.mark.parametrize(
    ("model", "real"),
    [("7-flex", "qs7flex-stdcurve-well-missing.txt"), ("viia-7", "viia7-384-trimmed.txt")],
)
def test_quantstudio_s_set_up_is_headed_as_its_own_files_are(shared, cgt, tmp_path, model, real):
    new(cgt, 94)
    path = tmp_path / "set-up.txt"
    run = cgt("worklist", "B", "--format", "quantstudio", "--model", model, "-o", path)
    assert "targets and their dyes" in run.out
    instrument, _, *heading = path.read_text(encoding="ascii").splitlines()[:5]
    theirs = (shared / "exports" / "qpcr" / real).read_text("utf-8", "replace")
    assert instrument.startswith("* Instrument Type") and instrument in theirs.splitlines()
    assert "\n".join(["", *heading, ""]) in theirs


def cfx_names(path):
    assert path.read_bytes().startswith(b"Row,Column,*Target Name,*Sample Name\r\n")
    return {row["Row"] + row["Column"]: row["*Sample Name"] for row in read_csv(path)}


@pytest.mark.parametrize("name", ["Week 12", "Wöche\u2013,=12"])
@pytest.mark.parametrize(("form", "read"), [("quantstudio", quantstudio_names), ("cfx", cfx_names)])
def test_an_export_with_a_set_up_files_names_finds_its_plate(cgt, tmp_path, form, read, name):
    plan = ("--count", 1000, "--prevalence", "2.7%", "--json")
    status, path = cgt("new", name, *plan).json, tmp_path / "set-up"
    cgt("new", "Another", *plan)
    cgt("worklist", name, "--format", form, "--plate-number", 2, "-o", path)
    names, cts = read(path), true_cts(status, ["S5"], plate=2)
    assert names.keys() == cts.keys()

    rows = [["Well", "Sample Name", "Ct"], *([well, names[well], ct] for well, ct in cts.items())]
    export = write_csv(tmp_path / "export.csv", rows)
    assert "belongs to the batch" in cgt("import", "Another", export).err
    pools = cgt("import", name, export, "--json").json["pools"]
    assert [pool["result"] is not None for pool in pools] == [pool["plate"] == 2 for pool in pools]
