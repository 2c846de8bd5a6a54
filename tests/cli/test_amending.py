"""A batch that is renamed, planned again or given late tubes, and its papers from before."""

from dataclasses import replace

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.records.events import Pipetted
from cgt_gui.lab.samples import Sample
from cgt_gui.lab.stages import Stage
from cgt_gui.pooling.planner import plan
from cgt_gui.pooling.request import Family
from cgt_gui.store.backups import list_backups
from cgt_gui.store.store import Store
from cgt_gui.workflow import bench
from cgt_gui.workflow.amending import plan_again, samples_to_plan
from cgt_gui.workflow.planning import BatchRequest, draw_up
from tests.cli.small_lab import NONE, RETESTS, checks, fill_in
from tests.labwork import ct_rows, ids_in, read_csv, true_cts, write_csv


def in_pools_of_six(database, *more, name="B"):
    store = Store(database)
    batch = store.load("B")
    samples = (*samples_to_plan(batch), *map(Sample, more))
    order = BatchRequest(name, samples, batch.plan.assay, 0.05)
    pooling = plan(replace(order.request, family=Family.DORFMAN, pool_size=6))
    return plan_again(store, batch, draw_up(order, pooling))


def all_negative(_, name):
    return "positive" if name == "Positive control" else "negative"


def test_files_with_the_old_name_stay_good_and_pass_for_no_other_batch(lab, cgt, tmp_path):
    cgt("sheets", "B", "-o", sheets := tmp_path / "sheets.xlsx")
    assert cgt("rename", "B", "Monday", "--json").json["name"] == "Monday"
    assert cgt("status", "B").code == 1
    assert "once was" in cgt("new", "b", "--count", 12, "--prevalence", "5%").err
    assert lab.run(lab.named({"A1": "Pool 1 @ B"}), "--strict", batch="Monday").code == 0
    assert cgt("import", "Monday", fill_in(sheets, all_negative), "--replace", "test").code == 0
    assert cgt("rename", "Monday", "B").code == 0
    assert "Renamed the batch from B to Monday" in cgt("history", "B").out


def test_a_name_that_is_taken_is_refused(lab, cgt):
    lab.new("C")
    assert "already a batch named c" in cgt("rename", "B", "c").err
    assert cgt("status", "B").code == 0


@pytest.mark.parametrize("name", ["B", "Better"])
def test_files_of_the_old_plan_are_refused(lab, cgt, tmp_path, own_database, name):
    cgt("sheets", "B", "-o", old := tmp_path / "old.xlsx")
    code = Store(own_database).load("B").plan.code
    in_pools_of_six(own_database, name=name)
    lab.wells = true_cts(cgt("status", name, "--json").json, ["S2"])
    assert "earlier plan" in cgt("import", name, fill_in(old, all_negative)).err
    for well_name in ("Pool 1 @ B", f"Pool 1 @ {code}", f"{code}P1WA1", "Pool 1 B"):
        assert "earlier plan" in lab.run(lab.named({"A1": well_name}), batch=name).err

    cgt("worklist", name, "--format", "cfx", "-o", tmp_path / "set-up.csv")
    names = {r["Row"] + r["Column"]: r["*Sample Name"] for r in read_csv(tmp_path / "set-up.csv")}
    assert ids_in(lab.run(lab.named(names), batch=name).json, "cleared") == [
        f"S{n}" for n in range(7, 13)
    ]


def test_a_new_plan_keeps_the_history_and_a_request_to_test_alone(lab, cgt, own_database):
    cgt("withdraw", "B", "S1", "--reason", "leaked")
    cgt("retest", "B", "--also", "S12", "-o", own_database.with_name("list.csv"))
    in_pools_of_six(own_database, "Late")
    status = cgt("status", "B", "--json").json
    assert [pool["samples"][0] for pool in status["pools"]] == ["S2", "S8"]
    assert (ids_in(status, "retest"), status["retests"]) == (["S12"], [])
    assert "Withdrew S1." in cgt("history", "B").out
    assert [len(cgt("list", "--sample", s, "--json").json["batches"]) for s in ("S1", "Late")] == [
        0,
        1,
    ]


def test_a_plan_stands_once_there_are_results(lab, own_database):
    lab.run(ct_rows(lab.wells))
    with pytest.raises(BadInput, match="has begun"):
        in_pools_of_six(own_database)


def test_a_late_tube_goes_to_the_retests_and_reopens_a_finished_batch(lab, cgt, tmp_path):
    lab.run(ct_rows(true_cts(lab.status, [])))
    cgt("report", "B", "-o", tmp_path / "report.csv")
    assert "has s3 already" in cgt("add", "B", "L1", "s3").err
    status = cgt("add", "B", "L1", "--json").json
    assert (status["next"], ids_in(status, "retest")) == ("retest-list", ["L1"])
    assert len(ids_in(status, "cleared")) == 12 and lab.retest_wells() == {"L1": ("1", "A1")}


def test_a_late_tube_moves_no_other_for_a_robot(cgt, tmp_path):
    rows = [["Sample ID", "Rack", "Position"], *([f"K{n}", "R", f"C{n}"] for n in range(1, 9))]
    cgt("new", "B", "--samples", write_csv(tmp_path / "s.csv", rows), "--prevalence", "3%")
    cgt("worklist", "B", "--format", "csv", "-o", tmp_path / "before.csv")
    cgt("add", "B", "L1")
    cgt("worklist", "B", "--format", "csv", "-o", tmp_path / "after.csv")
    assert read_csv(tmp_path / "after.csv") == read_csv(tmp_path / "before.csv")


def test_a_restore_that_undoes_a_new_plan_doubts_every_pool(lab, cgt, own_database):
    backup = list_backups(own_database)[0].path
    in_pools_of_six(own_database, "Late")
    cgt("restore", backup)
    status = lab.run(ct_rows(true_cts(lab.status, []))).json
    assert checks(status) == {"lost-in-restore": [f"S{n}" for n in range(1, 13)]}
    assert "must be added again: Late" in status["warnings"][0]


def test_a_sample_that_stays_inconclusive_is_closed_as_such(lab, cgt, tmp_path):
    lab.run(ct_rows(lab.wells))
    assert "Test it alone first" in cgt("close", "B", "S1", "--reason", "no more").err
    lab.retest_wells()
    lab.run(ct_rows(RETESTS | {"A1": 39}), "--cutoff", 38, "--grey-zone", 2, command="confirm")
    status = cgt("close", "B", "S1", "--reason", "Tube is empty", "--json").json
    assert (status["next"], ids_in(status, "inconclusive")) == ("report", ["S1"])
    cgt("report", "B", "-o", tmp_path / "report.csv")
    first = read_csv(tmp_path / "report.csv")[0]
    assert first["Result"] == "inconclusive" and "Tube is empty" in first["Evidence"]

    cgt("retest", "B", "--also", "S1", "-o", tmp_path / "list.csv")
    again = RETESTS | {"A1": NONE, "F1": 21.0}
    assert (
        ids_in(lab.run(ct_rows(again), "--fill-gaps", command="confirm").json, "inconclusive") == []
    )


def test_several_rack_files_make_one_batch(cgt, tmp_path):
    def rack(name, first, *more):
        rows = [[f"A{n}", f"K{first + n}", *more[1:]] for n in (1, 2)]
        return write_csv(tmp_path / name, [["Position", "Sample ID", *more[:1]], *rows])

    files = ("--samples", rack("left.csv", 0), "--and", rack("right.csv", 2, "Ward", "5"))
    assert "more than once" in cgt("new", "B", *files, "--and", files[1], "--prevalence", "1%").err
    cgt("new", "B", *files, "--prevalence", "1%")
    cgt("report", "B", "-o", tmp_path / "report.csv")
    assert [(r["Rack"], r["Position"], r["Ward"]) for r in read_csv(tmp_path / "report.csv")] == [
        *(("left", "A1", ""), ("left", "A2", ""), ("right", "A1", "5"), ("right", "A2", "5"))
    ]


def test_results_that_do_not_say_which_plan_they_follow_are_checked(
    lab, cgt, tmp_path, own_database
):
    cgt("sheets", "B", "-o", tmp_path / "old.pdf")
    in_pools_of_six(own_database)
    lab.wells = true_cts(cgt("status", "B", "--json").json, [])
    assert lab.run(lab.named({"A1": "Pool 1 @ B v2"}), "--strict").code == 0
    status = lab.run(ct_rows(lab.wells), "--replace", "by wells alone").json
    assert checks(status) == {"may-be-old-plan": [f"S{n}" for n in range(1, 13)]}


def test_a_new_plan_leaves_a_withdrawn_tubes_place_empty(lab, cgt, tmp_path, own_database):
    cgt("withdraw", "B", "S2", "--reason", "leaked")
    in_pools_of_six(own_database)
    cgt("worklist", "B", "--format", "csv", "-o", tmp_path / "robot.csv")
    assert [row["SourceWell"] for row in read_csv(tmp_path / "robot.csv")] == [
        *("A1", "C1", "D1", "E1", "F1", "G1", "H1", "A2", "B2", "C2", "D2")
    ]


def test_a_restore_remembers_a_tube_that_bench_mode_skipped(lab, cgt, own_database):
    store = Store(own_database)
    transfers = tuple((sample, sample // 4) for sample in range(12) if sample != 4)
    bench.record(store, store.load("B"), Pipetted(Stage.POOLS, transfers))
    cgt("restore", list_backups(own_database)[0].path)
    assert checks(lab.run(ct_rows(true_cts(lab.status, []))).json) == {"lost-in-restore": ["S5"]}


@pytest.mark.parametrize(("ct", "doubted"), [(30, ["S2", "S3", "S4"]), (30.1, None)])
def test_a_pool_that_missed_a_strong_positive_is_doubted(lab, cgt, tmp_path, ct, doubted):
    lab.run(ct_rows(true_cts(lab.status, [])))
    cgt("report", "B", "-o", tmp_path / "report.csv")
    cgt("retest", "B", "--also", "S1", "-o", tmp_path / "list.csv")
    cgt("checked", "B", "--reason", "The ward knows of the doubt")
    status = lab.run(ct_rows({"A1": ct, "B1": NONE, "C1": 20.0}), command="confirm").json
    assert checks(status).get("pool-missed-a-positive") == doubted
    assert [f["confirmed_by"] for f in status["findings"] if f["code"] == "recall"] == [None]
