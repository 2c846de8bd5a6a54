"""What a restore undid stays known: through more restores, and in a batch that is made again."""

from dataclasses import replace

import pytest

from cgt_gui.store.backups import list_backups
from cgt_gui.store.store import Store
from cgt_gui.workflow.amending import plan_again
from tests.cli.small_lab import NONE, RETESTS, Lab, checks, fill_in
from tests.labwork import ct_rows, ids_in, write_csv

IDS = [f"K{number}" for number in range(1, 13)]
CLEAN = {"A1": NONE, "B1": NONE, "C1": NONE, "D1": NONE, "E1": 21.0}


@pytest.fixture
def lab(cgt, tmp_path, own_database):
    """Batch B, and a backup from before the batch Lost, which is yet to be planned."""
    lab = Lab(cgt, tmp_path)
    lab.early = list_backups(own_database)[0].path.rename(tmp_path / "early.sqlite3")
    return lab


def plan(lab, name="Lost", ids=IDS):
    """Simple pools of 4, in the order of the list."""
    samples = write_csv(lab.folder / "samples.csv", [["Sample ID"], *([each] for each in ids)])
    design = ("--family", "dorfman", "--pool-size", 4, "--prevalence", "5%")
    return lab.cgt("new", name, "--samples", samples, *design, "--json").json


def take(lab, wells, *options, name="Lost", command="import"):
    return lab.run(ct_rows(wells), *options, batch=name, command=command).json


def lose_a_reported_batch(lab):
    plan(lab)
    take(lab, CLEAN)
    lab.cgt("report", "Lost", "-o", lab.folder / "report.csv")
    assert "Lost" in lab.cgt("restore", lab.early, "--json").json["lost"]


@pytest.mark.parametrize("restores_between", [0, 2])
def test_a_batch_that_comes_back_knows_the_steps_that_it_lacks(
    lab, cgt, own_database, restores_between
):
    plan(lab)
    take(lab, CLEAN)
    cleared = list_backups(own_database)[0].path
    take(lab, CLEAN | {"A1": 24.4}, "--replace", "rerun")
    for _ in range(1 + restores_between):
        cgt("restore", lab.early)
    assert cgt("restore", cleared, "--json").json["set_back"] == ["Lost"]
    assert checks(cgt("status", "Lost", "--json").json) == {"lost-in-restore": IDS[:4]}


def test_a_batch_that_comes_back_whole_is_left_in_peace(lab, cgt, own_database):
    lose_a_reported_batch(lab)
    assert cgt("restore", list_backups(own_database)[0].path, "--json").json["warnings"] == []
    assert "restore" not in cgt("history", "Lost").out


@pytest.mark.parametrize("name", ["Lost", "Another name"])
def test_a_report_that_had_left_is_recalled_by_the_batch_made_again(lab, cgt, name):
    lose_a_reported_batch(lab)
    cgt("restore", lab.early)
    plan(lab, name)
    take(lab, CLEAN | {"A1": 24.4}, name=name)
    cgt("retest", name, "-o", lab.folder / "list.csv")
    status = take(lab, RETESTS, name=name, command="confirm")
    assert (ids_in(status, "positive"), checks(status)) == (["K2"], {"recall": ["K2"]})


def test_the_same_plan_with_the_same_results_asks_nothing(lab):
    lose_a_reported_batch(lab)
    plan(lab)
    assert checks(take(lab, CLEAN)) == {}


def test_a_lost_positive_is_not_cleared_in_silence(lab, cgt):
    lab.new("Lost")
    take(lab, CLEAN | {"B1": 24.4})
    cgt("restore", lab.early)
    lab.new("Lost")
    assert checks(take(lab, CLEAN)) == {"lost-in-restore": ["S5", "S6", "S7", "S8"]}


@pytest.mark.parametrize("name", ["Lost", "Another name"])
def test_the_old_sheets_clear_no_one_unremarked_under_other_pools(lab, cgt, name):
    plan(lab)
    cgt("sheets", "Lost", "-o", lab.folder / "old.xlsx")
    cgt("restore", lab.early)
    plan(lab, name, IDS[::-1])
    assert checks(take(lab, CLEAN, name=name))["lost-in-restore"] == IDS[::-1]


def test_a_file_made_for_the_lost_plan_is_refused(lab, cgt):
    plan(lab)
    cgt("sheets", "Lost", "-o", old := lab.folder / "old.xlsx")
    cgt("restore", lab.early)
    plan(lab, ids=IDS[::-1])
    fill_in(old, lambda _, name: "positive" if name == "PC" else "negative")
    assert "made for an earlier plan" in cgt("import", "Lost", old).err


def test_other_batches_hear_nothing_of_it(lab, cgt):
    lab.new("Counted")
    take(lab, CLEAN | {"B1": 24.4}, name="Counted")
    lose_a_reported_batch(lab)
    plan(lab)
    lab.new("Counted too")
    plan(lab, "Next week")
    for name in ("Counted too", "Next week"):
        assert "restore" not in cgt("history", name).out
    assert "once was" in cgt("rename", "Counted too", "Counted").err


def test_one_sample_of_a_lost_batch_brings_its_report_but_no_doubt_of_the_pools(lab):
    lose_a_reported_batch(lab)
    plan(lab, "Next", ["K1", *(f"N{number}" for number in range(11))])
    assert checks(take(lab, CLEAN | {"A1": 24.4}, name="Next")) == {"recall": ["K1"]}


def test_a_late_tube_from_a_lost_batch_brings_its_report(lab, cgt):
    lose_a_reported_batch(lab)
    cgt("add", "B", "K3")
    assert checks(take(lab, CLEAN, name="B")) == {"recall": ["K3"]}


def test_a_new_plan_does_not_forget_the_report(lab, own_database):
    lose_a_reported_batch(lab)
    plan(lab)
    batch = (store := Store(own_database)).load("Lost")
    plan_again(store, batch, replace(batch.plan, samples=batch.plan.samples[::-1]))
    assert checks(take(lab, CLEAN | {"A1": 24.4}))["recall"] == ["K12", "K11", "K10", "K9"]


def test_the_first_batch_comes_back_knowing_what_its_stand_in_found(lab, cgt, own_database):
    lose_a_reported_batch(lab)
    first = list_backups(own_database)[0].path
    plan(lab)
    take(lab, CLEAN | {"C1": 24.4})
    cgt("restore", first)
    assert checks(cgt("status", "Lost", "--json").json) == {"lost-in-restore": IDS[8:]}
