import logging
import sys

import pytest
from PySide6.QtCore import QPoint, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from cgt_gui.ui.assays.pointer_dialog import PointerDialog
from cgt_gui.ui.batch.history_dialog import HistoryDialog
from cgt_gui.ui.batch.steps import Step
from cgt_gui.ui.faults import FaultReporter
from cgt_gui.ui.restore_dialog import RestoreDialog
from cgt_gui.ui.results.hand_entry import HandEntryDialog
from cgt_gui.ui.results.import_dialog import ImportDialog
from cgt_gui.ui.results.proposal_dialog import ReasonDialog
from tests.labwork import ct_rows, true_cts, write_csv
from tests.ui.technician import (
    Key,
    Modifier,
    choose,
    click,
    click_cell,
    click_well,
    column,
    dialog,
    dismiss_message,
    drop,
    enter,
    menu,
    pick_file,
    press,
    scan,
    scripted,
    until,
    write,
)


def new(cgt, name, count=12):
    """Simple pools of 4. Of 12 samples: A1, B1, C1; controls in D1 (negative) and E1."""
    design = ("--family", "dorfman", "--pool-size", 4, "--prevalence", "5%")
    return cgt("new", name, "--count", count, *design, "--json").json


@pytest.fixture
def planned(start, cgt):
    new(cgt, "B")
    return start()


@pytest.fixture
def tested(start, cgt, tmp_path):
    cgt("import", "B", write_csv(tmp_path / "run.csv", ct_rows(true_cts(new(cgt, "B"), ["S6"]))))
    return start()


def states(window):
    return "".join(verdict.state[0] for verdict in window.batch_view.batch.verdicts)


@scripted
def test_the_table_filters_searches_and_sorts(tested):
    table = tested.batch_view.samples
    yield
    assert column(table.view, "Sample ID") == ["S5", "S6", "S7", "S8"]
    yield choose(table.filter, "Cleared")
    yield write(table.search, "s1")
    assert column(table.view, "Sample ID") == ["S1", "S10", "S11", "S12"]
    yield write(table.search, "by pool 3")
    assert column(table.view, "Sample ID") == ["S9", "S10", "S11", "S12"]
    assert set(column(table.view, "Reason")) == {"By Pool 3"}
    yield write(table.search, "")
    header = table.view.horizontalHeader()
    for _ in range(2):
        yield click(header.viewport(), QPoint(header.sectionViewportPosition(1) + 15, 8))
    assert column(table.view, "Sample ID") == ["S12", "S11", "S10", "S9", "S4", "S3", "S2", "S1"]


@scripted
def test_a_pool_lights_its_samples_and_a_sample_its_pools(planned):
    plate, table = planned.batch_view.plates.view, planned.batch_view.samples
    yield
    yield click_well(plate, "B1")
    yield press(plate, Key.Key_Down)
    assert column(table.view, "Sample ID")[:4] == ["S9", "S10", "S11", "S12"]
    assert table.model.lit == {8, 9, 10, 11}
    yield click_cell(table.view, 4)
    assert plate.lit == {"A1"}


@scripted
def test_results_by_hand_need_their_controls_and_a_change_needs_a_reason(planned):
    view = planned.batch_view
    yield
    yield click(view.steps.buttons[Step.RESULTS])
    yield click(view.buttons.enter_pools)
    entry = dialog(HandEntryDialog)
    yield click_well(entry.plates.view, "B1")
    yield click(entry.buttons["positive"])
    yield click(entry.rest)
    assert "controls have no result" in entry.findings.text
    assert not entry.accept_button.isEnabled()
    for well, call in (("D1", "negative"), ("E1", "positive")):
        yield click_well(entry.plates.view, well)
        yield click(entry.buttons[call])
    yield click(entry.accept_button)
    assert states(planned) == "ccccrrrrcccc"

    yield click(view.steps.buttons[Step.RESULTS])
    yield click(view.buttons.enter_pools)
    entry = dialog(HandEntryDialog)
    yield click_well(entry.plates.view, "A1")
    yield press(entry.plates.view, Key.Key_P)
    assert column(entry.changes_table, "Sample ID") == ["S1", "S2", "S3", "S4"]
    assert not entry.accept_button.isEnabled()
    yield write(entry.reason, "misread")
    yield click(entry.accept_button)
    assert states(planned) == "rrrrrrrrcccc"

    yield click(view.buttons.enter_retests)
    entry = dialog(HandEntryDialog)
    yield click_well(entry.plates.view, "A1")
    yield click_well(entry.plates.view, "G1", Modifier.ShiftModifier)
    yield click_well(entry.plates.view, "A2", Modifier.ControlModifier)
    yield click(entry.buttons["negative"])
    yield click_well(entry.plates.view, "B2")
    yield click(entry.buttons["positive"])
    assert "unexplained: Pool 1" in entry.findings.text and not entry.accept_button.isEnabled()
    yield click(entry.checked)
    yield click(entry.accept_button)
    assert states(planned) == "nnnnnnnrcccc"


@scripted
def test_values_are_pointed_at_and_the_assay_remembers(planned, cgt, tmp_path):
    values = {"A1": 0.1, "B1": 1.4, "C1": 0.2, "D1": 0.1, "E1": 2.0}
    file = write_csv(
        tmp_path / "odd.csv",
        [["Kit 7", "", "", ""], *([7, od, 3.5, well] for well, od in values.items())],
    )
    yield
    yield drop(planned, file)
    yield click(dialog(ImportDialog).point)
    pointer = dialog(PointerDialog)
    yield click_cell(pointer.table, 1, 1)
    yield choose(pointer.well_column, "D")
    yield choose(pointer.kind, "signals")
    yield click(pointer.use)
    yield write(dialog(ImportDialog).chooser.rule.positive.number, "0.5")
    yield click(dialog(ImportDialog).accept_button)
    assert states(planned) == "ccccrrrrcccc"

    new(cgt, "Next")
    pools = cgt("import", "Next", file, "--json").json["pools"]
    assert [pool["result"] for pool in pools] == ["negative", "positive", "negative"]


@scripted
def test_a_file_in_which_nothing_is_recognised_is_shown_to_point_at(planned, tmp_path):
    column_one = ["neg", "neg", "pos", "neg", "pos"]
    yield
    yield drop(
        planned,
        write_csv(tmp_path / "odd.csv", [["Tuesday", "x"], *(["x", call] for call in column_one)]),
    )
    pointer = dialog(PointerDialog)
    yield click_cell(pointer.table, 1, 1)
    yield choose(pointer.kind, "calls")
    yield click(pointer.use)
    yield click(dialog(ImportDialog).accept_button)
    assert states(planned) == "ccccccccrrrr"


@scripted
def test_the_plate_of_a_file_is_asked_for_and_never_guessed(start, cgt, tmp_path):
    status, window = new(cgt, "B", 400), start()
    yield
    yield drop(window, write_csv(tmp_path / "run.csv", ct_rows(true_cts(status, [], plate=2))))
    preview = dialog(ImportDialog)
    assert not preview.accept_button.isEnabled()
    yield choose(preview.plate_number, "Plate 2")
    yield click(preview.accept_button)
    assert states(window) == "w" * 376 + "c" * 24


@scripted
def test_bad_files_get_a_message_and_change_nothing(tested, tmp_path):
    (tmp_path / "broken.xlsx").write_bytes(b"PK\x03\x04 cut short")
    for name in ("list.xlsx", "~$list.xlsx"):
        (tmp_path / name).touch()
    yield
    yield drop(tested, tmp_path / "broken.xlsx")
    assert "broken.xlsx" in (yield from dismiss_message())
    yield click(tested.batch_view.buttons.save_retests)
    yield pick_file(tmp_path / "list.xlsx")
    overwrite = dialog(QMessageBox)
    yield click(overwrite.button(QMessageBox.StandardButton.Yes))
    assert "open in Excel" in (yield from dismiss_message())
    assert len(tested.store.load("B").history) == 1


@scripted
def test_withdrawing_and_the_history_with_its_file(tested, tmp_path):
    yield
    yield click_cell(tested.batch_view.samples.view, 0)
    yield menu(tested, "Withdraw")
    asking = dialog(ReasonDialog)
    assert column(asking.changes_table, "Sample ID") == ["S5"]
    yield write(asking.reason, "leaked")
    yield enter(asking)

    yield menu(tested, "History")
    history = dialog(HistoryDialog)
    assert column(history.table, "What")[-1] == "Withdrew S5. Reason: leaked"
    yield click_cell(history.table, 1)
    yield click(history.save)
    yield pick_file(tmp_path / "back.csv")
    yield history.reject
    assert (tmp_path / "back.csv").read_bytes() == (tmp_path / "run.csv").read_bytes()


@scripted
def test_a_batch_set_aside_moves_out_of_the_way_but_is_still_found(planned, start, cgt):
    yield
    yield menu(planned, "Set the batch aside")
    yield write(dialog(ReasonDialog).reason, "planned twice")
    yield enter(dialog(ReasonDialog))
    new(cgt, "Small", 4)
    window = start()
    yield
    assert window.batches.items.count() == 1
    yield scan(window.batches.search, "s11")
    assert (window.batch_view.title.text(), window.batch_view.samples.chosen) == ("B", 10)


@scripted
def test_the_window_follows_what_cgt_stores(planned, cgt):
    yield
    cgt("withdraw", "B", "S1", "--reason", "leaked")
    yield from until(lambda: planned.batch_view.batch.history)
    assert planned.batch_view.batch.verdicts[0].state == "withdrawn"


@scripted
def test_a_damaged_file_is_restored_at_start(start, cgt, own_database):
    new(cgt, "B")
    own_database.write_bytes(b"spoiled" * 999)
    opened = []
    yield lambda: opened.append(start())
    yield click(dialog(RestoreDialog).restore)
    assert "may have been undone" in (yield from dismiss_message())
    assert opened[0].batch_view.title.text() == "B"


@scripted
def test_the_plots_tab_marks_the_open_batch(tested):
    yield
    yield click(tested.tabs.tabBar(), tested.tabs.tabBar().tabRect(1).center())
    assert "“B”" in tested.plots.tab.plot.caption.text()


@pytest.mark.qt_no_exception_capture
@scripted
def test_a_bug_is_logged_without_its_text_and_the_window_survives(planned, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(logging.getLogger("cgt_gui"), "handlers", [])
    FaultReporter(tmp_path / "log.txt").install()
    sample_id = "K-" + "1234"
    QTimer.singleShot(0, lambda: {}[sample_id])
    yield from until(QApplication.activeModalWidget)
    assert "carry on" in (yield from dismiss_message())
    log = (tmp_path / "log.txt").read_text("utf-8")
    assert "KeyError" in log and sample_id not in log
    yield click(planned.batch_view.steps.buttons[Step.PLAN])
    assert planned.batch_view.facts.isVisible()
