"""Slips of a busy bench, each of which could end in a wrong negative."""

import subprocess
import sys

import pytest

from cgt_gui.lab.records.events import Mishap, Problem
from cgt_gui.lab.stages import Stage
from cgt_gui.store.store import Store
from cgt_gui.workflow import bench
from tests.cli.small_lab import NONE, RETESTS, fill_in, results, warns
from tests.labwork import ct_rows, ids_in, read_csv, true_cts


def with_target(rows, name, wells):
    return [*rows, *([well, name, ct] for well, ct in wells.items())]


def test_a_target_or_internal_control_is_never_dropped_in_silence(lab):
    rows = with_target(ct_rows(lab.wells), "E", lab.wells)
    rows = with_target(rows, "RP", dict.fromkeys(lab.wells, 25))
    lab.run(rows, "--read", "N", "--read", "E", "--internal-control", "RP")
    lab.retest_wells()
    assert "N and E were used before" in lab.run(ct_rows(RETESTS), command="confirm").err
    status = lab.run(ct_rows(RETESTS), "--read", "N", command="confirm").json
    assert warns(status, "for N alone") and warns(status, "without the internal control RP")


def test_a_nameless_file_that_fits_an_unsettled_pool_plate_warns(lab):
    status = lab.new("Four", "--count", 16)
    lab.run(ct_rows(true_cts(status, ["S2"]) | {"A1": ""}), batch="Four")
    lab.cgt("retest", "Four", "-o", lab.folder / "list.csv")
    rerun = ct_rows(true_cts(status, ["S2"]))
    assert warns(lab.run(rerun, command="confirm", batch="Four").json, "would fit pool plate 1")


def test_the_pools_own_file_confirms_no_one_without_a_reason(lab):
    rows = ct_rows(true_cts(lab.new("Four", "--count", 16), ["S2"]))
    lab.run(rows, batch="Four")
    lab.cgt("retest", "Four", "-o", lab.folder / "list.csv")
    assert "already gave the results" in lab.run(rows, command="confirm", batch="Four").err


def test_an_assumed_plate_and_a_reused_file_warn_until_they_are_put_right(lab):
    status = lab.new("Two", "--count", 752)
    second = ct_rows(true_cts(status, ["S400"], plate=2))
    assert warns(lab.run(second, batch="Two").json, "taken as plate 1")
    assert warns(lab.run(second, "--plate-number", 2, batch="Two").json, "stands for both")
    first = ct_rows(true_cts(status, []))
    assert lab.run(first, "--plate-number=1", "--replace=slip", batch="Two").json["warnings"] == []
    steps = lab.cgt("history", "Two", "--json").json["history"]
    assert ["of plate 2" in step["what"] for step in steps] == [False, False, True, False]


def test_a_rerun_that_lists_its_empty_wells_can_fill_the_gaps_alone(lab):
    lab.run(ct_rows(lab.wells | {"B1": ""}))
    rerun = ct_rows(lab.wells | {"A1": NONE})
    assert "Pool 1 was positive" in lab.run(rerun).err
    status = lab.run(rerun, "--fill-gaps").json
    assert (results(status), status["warnings"]) == (["positive", "negative", "negative"], [])


def test_an_inconclusive_pool_turns_negative_with_a_warning(lab):
    lab.run(ct_rows(lab.wells | {"B1": 38.5}), "--cutoff", 38, "--grey-zone", 2)
    assert warns(lab.run(ct_rows(lab.wells)).json, "and negative now: Pool 2 (Ct 38.5)")


def test_results_without_controls_after_a_failed_one_warn_of_it(lab):
    lab.run(ct_rows(lab.wells | {"D1": 30.0}))
    assert warns(lab.run([["Pool", "Result"], ["Pool 2", "negative"]]).json, "the run before")


@pytest.mark.parametrize("is_found", [False, True])
def test_the_empty_retest_well_of_a_missing_tube_is_no_negative(lab, own_database, is_found):
    store = Store(own_database)
    batch = bench.record(store, store.load("B"), Mishap(Stage.POOLS, 0, Problem.MISSING))
    bench.record(store, batch, bench.propose_the_rest(batch, Stage.POOLS).event)
    lab.run(ct_rows(lab.wells))
    lab.retest_wells()
    for sample in ("S1", "S2", "S3", "S4") * is_found:
        batch = store.load("B")
        bench.record(store, batch, bench.scanned_step(batch, Stage.RETESTS, sample))
    status = lab.run(ct_rows(RETESTS), command="confirm").json
    assert ids_in(status, "negative") == ["S1"] * is_found + ["S3", "S4"]


def test_not_applicable_on_our_own_sheet_is_no_negative(lab):
    lab.cgt("sheets", "B", "-o", path := lab.folder / "sheets.xlsx")
    typed = {"Pool 1": 27.5, "Pool 2": "N/A", "Positive control": 21}
    fill_in(path, lambda _, name: typed.get(name, NONE))
    status = lab.cgt("import", "B", path, "--json").json
    assert results(status) == ["positive", "invalid", "negative"]


def test_a_lims_learns_that_the_batch_has_warnings(lab):
    def cautions():
        lab.cgt("report", "B", "-o", lab.folder / "report.csv")
        return {row["Batch warnings"] for row in read_csv(lab.folder / "report.csv")}

    lab.run(ct_rows(lab.wells | {"B1": ""}))
    assert all("see the full report" in caution for caution in cautions())
    lab.run(ct_rows(lab.wells))
    assert cautions() == {""}


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no broken-pipe error of this kind")
def test_a_reader_that_stops_early_gets_no_traceback(lab):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-m", "cgt_gui.cli", "status", "B"], **pipes) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
