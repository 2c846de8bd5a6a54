import re

from PySide6.QtWidgets import QMessageBox

from cgt_gui.ui.batch.steps import Step
from cgt_gui.ui.bench.bench_mode import BenchMode
from cgt_gui.ui.bench.files_dialog import BenchFilesDialog
from cgt_gui.ui.bench.mishap_dialog import MishapDialog
from cgt_gui.ui.results.proposal_dialog import ReasonDialog
from tests.labwork import ct_rows, ids_in, read_csv, true_cts, write_csv
from tests.ui.technician import (
    Key,
    Modifier,
    agree,
    choose,
    click,
    dialog,
    dismiss_message,
    enter,
    pick_file,
    press,
    scan,
    scan_into,
    scripted,
    until,
    write,
)


def new(cgt, count, *options, name="B"):
    return cgt("new", name, "--count", count, "--prevalence", "3%", *options, "--json").json


def wells_of(status, sample):
    return {pool["well"] for pool in status["pools"] if sample in pool["samples"]}


def run_plate(cgt, tmp_path, status, positives=()):
    export = write_csv(tmp_path / "run.csv", ct_rows(true_cts(status, positives)))
    return cgt("import", "B", export, "--json").json


def open_bench(window, step=Step.POOL):
    buttons = window.batch_view.buttons
    yield
    yield click(window.batch_view.steps.buttons[step])
    yield click(buttons.bench_pools if step is Step.POOL else buttons.bench_retests)
    return dialog(BenchMode)


def leave(bench):
    """Close it, with the tube in hand pipetted."""
    yield press(bench.scan, Key.Key_Escape)
    yield agree()


@scripted
def test_a_tube_that_was_only_shown_is_not_counted(start, cgt, tmp_path):
    status = new(cgt, 8, "--family", "dorfman", "--pool-size", 4)
    window = start()
    bench = yield from open_bench(window)
    for number in (1, 2, 4, 5, 6, 7, 8):
        yield scan(bench.scan, f"S{number}")
    assert bench.skipped.text == "Skipped: S3"
    yield press(bench.scan, Key.Key_Space)
    assert bench.headline.text() == "S3" and "SKIPPED" in bench.note.text()
    assert bench.progress.text() == "7 of 8 tubes"
    rack, plate = (each.view.wells for each in bench.pictures.pictures[:2])
    assert [rack[f"{row}1"].look.symbol for row in "ABCD"] == ["✓", "✓", "", "✓"]
    assert (plate["A1"].look.symbol, plate["B1"].look.symbol) == ("", "✓")
    yield press(bench.scan, Key.Key_Escape)
    yield enter(dialog(QMessageBox))  # as a scanner's last key would

    view = window.batch_view
    assert view.advice.text() == "1 tube still to pipette: S3."
    assert "✓" not in view.steps.buttons[Step.POOL].text()
    assert ids_in(run_plate(cgt, tmp_path, status), "retest") == ["S3"]


@scripted
def test_a_tube_that_is_skipped_by_key_comes_back_last(start, cgt):
    new(cgt, 4, "--family", "dorfman", "--pool-size", 2)
    bench, shown = (yield from open_bench(start())), []
    for press_it in (bench.next, bench.next, bench.skip, bench.next, bench.next, bench.next):
        yield click(press_it)
        shown.append(bench.headline.text())
    assert shown == ["S1", "S2", "S3", "S4", "S2", "All tubes are done"]
    yield press(bench.scan, Key.Key_Escape)


@scripted
def test_a_batch_is_pooled_by_scans_and_its_missing_tube_is_never_cleared(start, cgt, tmp_path):
    status = new(cgt, 24, "--family", "doubly-constant", "--splits", 2, "--pool-size", 6)
    bench = yield from open_bench(start())
    for sample in ("S3", "s1"):
        yield scan(bench.scan, sample)
        assert bench.pictures.lit()["Plate 1"] == wells_of(status, sample.upper())
        assert bench.detail.text().startswith("10 µL into")

    for wrong, words in (("X-99", "X-99 is not in this batch"), ("S3", "S3 is already done")):
        yield scan(bench.scan, wrong)
        assert words in bench.headline.text()
        assert not any(bench.pictures.lit().values())
    assert bench.progress.text() == "2 of 24 tubes"

    yield press(bench.scan, Key.Key_Space)
    assert bench.headline.text() == "S4"
    yield scan(bench.scan, "S2")
    yield click(bench.problem)
    yield click(dialog(MishapDialog).accept_button)
    yield scan(bench.scan, "S9")
    yield press(bench.scan, Key.Key_Space)
    yield press(bench.scan, Key.Key_Z, Modifier.ControlModifier)
    assert bench.headline.text() == "S9" and "TAKEN BACK" in bench.note.text()
    yield scan(bench.scan, "S4")
    yield from leave(bench)

    bench = yield from open_bench(start())
    assert (bench.progress.text(), bench.note.text()) == ("4 of 24 tubes", "Last done: S4.")
    for number in range(5, 25):
        yield scan(bench.scan, f"S{number}")
        assert bench.headline.text() == f"S{number}"
    yield press(bench.scan, Key.Key_Space)
    assert bench.headline.text() == "All tubes are done"
    yield press(bench.scan, Key.Key_Escape)

    after = run_plate(cgt, tmp_path, status)
    assert {pool["result"] for pool in after["pools"]} == {"negative"}
    assert ids_in(after, "retest") == ["S2"] and len(ids_in(after, "cleared")) == 23
    assert "missing" in after["samples"][1]["reason"]


@scripted
def test_a_tube_in_a_wrong_well_counts_only_where_it_really_is(start, cgt, tmp_path):
    status = new(cgt, 12, "--family", "dorfman", "--pool-size", 4)
    (own,), (other,) = wells_of(status, "S1"), wells_of(status, "S12")
    bench = yield from open_bench(start())
    yield scan(bench.scan, "S1")
    yield click(bench.problem)
    mishap = dialog(MishapDialog)
    yield click(mishap.problems["put in a wrong well"])
    assert not mishap.accept_button.isEnabled()
    yield write(mishap.stray, other.lower())
    yield click(mishap.accept_button)
    yield scan(bench.scan, "S2")
    yield click(bench.rest)
    yield write(dialog(ReasonDialog).reason, "by the sheets")
    yield click(dialog(ReasonDialog).accept_button)
    yield press(bench.scan, Key.Key_Escape)

    after = run_plate(cgt, tmp_path, status, ["S12"])
    results = {pool["well"]: pool["result"] for pool in after["pools"]}
    assert (results[own], results[other]) == ("negative", "positive")
    assert ids_in(after, "retest") == ["S1", "S9", "S10", "S11", "S12"]


@scripted
def test_tubes_that_were_never_scanned_are_not_cleared(start, cgt, tmp_path):
    status = new(cgt, 12, "--family", "dorfman", "--pool-size", 4)
    bench = yield from open_bench(start())
    yield scan(bench.scan, "S1")
    yield from leave(bench)
    after = run_plate(cgt, tmp_path, status)
    assert ids_in(after, "cleared") == ["S1"]
    assert "left unfinished" in after["warnings"][0]


@scripted
def test_it_guides_the_retest_picks(start, cgt, tmp_path):
    run_plate(cgt, tmp_path, new(cgt, 12, "--family", "dorfman", "--pool-size", 4), ["S6"])
    bench = yield from open_bench(start(), Step.RETEST)
    yield scan(bench.scan, "S1")
    assert "not on the retest list" in bench.headline.text()
    yield scan(bench.scan, "S6")
    assert bench.detail.text() == "100 µL into B1"
    assert bench.pictures.lit()["Retest plate 1"] == {"B1"}
    yield from leave(bench)


@scripted
def test_rows_and_columns_go_by_multichannel_moves(start, cgt):
    new(cgt, 96, "--family", "grid")
    bench = yield from open_bench(start())
    yield press(bench.scan, Key.Key_Space)
    first_column = {f"{row}1" for row in "ABCDEFGH"}
    assert list(bench.pictures.lit().values()) == [first_column, first_column]
    yield press(bench.scan, Key.Key_Space)
    assert re.fullmatch(r"1 of \d+ moves", bench.progress.text())
    yield click(bench.multichannel)
    assert bench.progress.text() == "0 of 96 tubes"
    yield from leave(bench)


@scripted
def test_wells_on_several_plates_are_named_with_their_plates(start, cgt):
    new(cgt, 200, "--family", "dorfman", "--pool-size", 2)
    bench = yield from open_bench(start())
    yield scan(bench.scan, "S189")  # the first plate holds 94 pools
    assert bench.detail.text() == "10 µL into A1 of plate 2"
    yield from leave(bench)


@scripted
def test_scanning_a_plates_label_opens_its_batch(start, cgt):
    for name in ("First", "Second"):
        new(cgt, 12, name=name)
    window = start()
    yield
    assert window.batch_view.title.text() == "Second"

    yield scan_into(window, f"{window.store.load('First').plan.code}P1")
    yield from until(lambda: window.batch_view.title.text() == "First")
    yield scan_into(window, "CGT0000000000")
    assert "No batch here" in (yield from dismiss_message())


@scripted
def test_a_worklist_is_saved_from_the_window(start, cgt, tmp_path):
    status = new(cgt, 30)
    window = start()
    yield
    yield click(window.batch_view.buttons.pool_files)
    files = dialog(BenchFilesDialog)
    yield choose(files.format, "Hamilton")
    yield write(files.columns, "a, b, c, d, e")
    yield click(files.save)
    yield pick_file(tmp_path / "robot.csv")
    assert "racks of 96" in (yield from dismiss_message())
    assert sorted(row["d"] for row in read_csv(tmp_path / "robot.csv")) == sorted(
        pool["well"] for pool in status["pools"] for _ in pool["samples"]
    )
