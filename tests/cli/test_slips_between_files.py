"""Slips that show only beside an earlier import, or in a file's name."""

import openpyxl
import pytest

from cgt_gui.lab.records.events import Mishap, Problem
from cgt_gui.lab.stages import Stage
from cgt_gui.store.backups import list_backups
from cgt_gui.workflow.bench import propose_mishap
from cgt_gui.workflow.opening import open_store
from cgt_gui.workflow.proposal import accept
from tests.cli.small_lab import NONE, checks
from tests.labwork import ct_rows, write_csv

POOLS = {"A1": 31.12, "B1": NONE, "C1": NONE, "D1": NONE, "E1": 21.37}
FIRST_POOL, THIRD_POOL = ["S1", "S2", "S3", "S4"], ["S9", "S10", "S11", "S12"]


@pytest.fixture
def run(cgt, tmp_path):
    def import_it(rows, *options, name="run.csv", command="import", batch="B"):
        rows = ct_rows(rows) if isinstance(rows, dict) else rows
        answer = cgt(command, batch, write_csv(tmp_path / name, rows), *options, "--json")
        return checks(answer.json)

    return import_it


def test_a_cutoff_that_few_kits_have_is_checked_once_it_makes_a_negative(lab, run):
    assert run(POOLS, "--cutoff", 28)["unusual-cutoff"] == FIRST_POOL


def test_an_early_cutoff_that_decides_nothing_is_not_asked_about(lab, run):
    assert run(POOLS | {"A1": 24.0}, "--cutoff", 28) == {}


@pytest.mark.parametrize(("cutoff", "is_checked"), [(50, True), (0.5, False)])
def test_a_cutoff_beyond_every_optical_density_is_checked(lab, run, cutoff, is_checked):
    rows = [["Well", "OD 450"], ["A1", 1.9], ["B1", 0.06], ["C1", 0.05]]
    lab.new("C", "--no-controls")
    assert ("unusual-cutoff" in run(rows, "--cutoff", cutoff, batch="C")) is is_checked


def test_a_retest_that_the_pools_cutoff_would_call_positive_is_checked(lab, run):
    run(POOLS, "--cutoff", 38)
    lab.retest_wells()
    retests = {"A1": 29.0, "B1": 35.0, "C1": NONE, "D1": NONE, "E1": NONE, "F1": 20.0}
    assert run(retests, "--cutoff", 33, command="confirm") == {"laxer-cutoff": ["S2"]}


def test_a_rerun_of_one_well_does_not_wipe_another_positive_in_silence(lab, run):
    run(POOLS | {"C1": 24.0})
    found = run(POOLS | {"A1": 30.5}, "--replace", "rerun of A1")
    assert found == {"positive-overruled": THIRD_POOL}


def test_another_export_of_a_run_is_known_in_another_batch(lab, run, cgt, tmp_path):
    run(POOLS)
    lab.new("C")
    workbook = openpyxl.Workbook()
    for row in ct_rows(POOLS | {"A1": 31.1203}):
        workbook.active.append(row)
    workbook.save(tmp_path / "again.xlsx")
    assert "file-in-other-batch" in checks(
        cgt("import", "C", tmp_path / "again.xlsx", "--json").json
    )


def test_two_runs_that_share_just_their_control_s_ct_are_two_runs(lab, run):
    lab.new("C")
    negative = POOLS | {"A1": NONE}
    run(negative)
    assert run([["Monday"], *ct_rows(negative)], batch="C") == {}


@pytest.mark.parametrize(
    ("name", "is_checked"),
    [
        ("B plate 2.csv", True),
        ("tuesday_Plate1.csv", True),
        ("B_plate01.csv", False),
        ("plate 7.csv", False),
        ("Tuesdays.csv", False),
    ],
)
def test_a_file_that_is_named_for_another_plate_or_batch_is_checked(cgt, run, name, is_checked):
    design = ("--family", "dorfman", "--pool-size", 2, "--prevalence", "1%")
    status = cgt("new", "B", "--count", 200, *design, "--json").json
    cgt("new", "Tuesday", "--count", 4, *design)
    wells = {each["well"]: NONE for each in status["pools"] if each["plate"] == 1}
    for each in status["controls"]:
        if each["plate"] == 1:
            wells[each["well"]] = 21.0 if each["kind"] == "positive" else NONE
    assert ("misnamed-file" in run(wells, "--plate-number", 1, name=name)) is is_checked


def test_a_rerun_of_an_inconclusive_pool_is_not_taken_for_the_retests(cgt, run, tmp_path):
    cgt("new", "B", "--count", 16, "--family", "dorfman", "--pool-size", 4, "--prevalence", "5%")
    pools = {"A1": 39.0, "B1": NONE, "C1": NONE, "D1": NONE, "E1": NONE, "F1": 21.0}
    run(pools, "--cutoff", 38, "--grey-zone", 2)
    cgt("retest", "B", "-o", tmp_path / "list.csv")
    found = run(pools | {"A1": 36.0}, "--cutoff", 38, command="confirm")
    assert found["could-be-pool-rerun"] == ["S1", "S2", "S3", "S4"]


@pytest.mark.parametrize(("other", "is_checked"), [((0.05, 1.9, 0.06), True), ((8, 9, 7), False)])
def test_a_positive_signal_in_a_read_that_was_not_chosen_is_checked(lab, run, other, is_checked):
    rows = [["Well", "OD IgG", "OD IgM"]]
    rows += [[well, 0.05, value] for well, value in zip(("A1", "B1", "C1"), other, strict=True)]
    lab.new("C", "--no-controls")
    found = run(rows, "--read", "OD IgG", "--cutoff", 0.5, batch="C")
    assert found == ({"unchosen-target": ["S5", "S6", "S7", "S8"]} if is_checked else {})


def test_a_problem_with_a_tube_outlives_the_restore_of_a_backup(lab, run, cgt, own_database):
    store = open_store(own_database)
    (backup,) = list_backups(own_database)
    accept(store, propose_mishap(store.load("B"), Mishap(Stage.POOLS, 0, Problem.MISSING)))
    assert cgt("restore", backup.path).code == 0
    assert run(POOLS | {"A1": NONE}) == {"lost-in-restore": ["S1"]}
