"""Slips that the window must catch, and faults of its own that could cause one."""

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLabel, QMessageBox

from cgt_gui.errors import BadInput
from cgt_gui.lab.stages import Stage
from cgt_gui.ui.batch.steps import Step
from cgt_gui.ui.messages import show_error
from cgt_gui.ui.results.hand_entry import HandEntryDialog
from cgt_gui.ui.results.import_dialog import ImportDialog
from tests.labwork import ct_rows, true_cts, write_csv
from tests.ui.technician import (
    Key,
    choose,
    click,
    click_well,
    dialog,
    dismiss_message,
    drop,
    menu,
    press,
    scripted,
)

NONE = "Undetermined"
POOLS = {"A1": 27.0, "B1": NONE, "C1": NONE, "D1": NONE, "E1": 21.0}


def three_pools(cgt):
    cgt("new", "B", "--count", 12, "--prevalence", "5%", "--family", "dorfman", "--pool-size", 4)


def calls(cgt):
    return [pool["result"] for pool in cgt("status", "B", "--json").json["pools"]]


def by_hand(window):
    yield
    yield click(window.batch_view.steps.buttons[Step.RESULTS])
    yield click(window.batch_view.buttons.enter_pools)
    return dialog(HandEntryDialog)


@scripted
def test_a_dropped_target_must_be_confirmed_and_stays_in_the_assay(start, cgt, tmp_path):
    three_pools(cgt)
    both = [*ct_rows(POOLS | {"B1": ""}), *([well, "E", ct] for well, ct in POOLS.items())]
    window = start()
    yield
    yield drop(window, write_csv(tmp_path / "both.csv", both))
    assert dialog(ImportDialog).chooser.roles.value() == {"N": "target", "E": "target"}
    yield click(dialog(ImportDialog).accept_button)

    yield click(window.batch_view.steps.buttons[Step.RESULTS])
    yield drop(window, write_csv(tmp_path / "one.csv", ct_rows(POOLS | {"A1": NONE})))
    preview = dialog(ImportDialog)
    assert "no read named E" in preview.findings.text
    yield choose(preview.chooser.roles.choices["E"], "Not used")
    yield click(preview.fill_gaps)
    assert "for N alone" in preview.findings.text
    assert not preview.accept_button.isEnabled()
    yield click(preview.checked)
    yield click(preview.accept_button)
    assert calls(cgt) == ["positive", "negative", "negative"]
    assert window.store.assays()[0].rule(Stage.POOLS).target_names == ("N", "E")


@scripted
def test_by_hand_the_first_key_counts_and_the_wells_stay_put(start, cgt):
    three_pools(cgt)
    entry = yield from by_hand(start())
    view = entry.plates.view
    box = view.well_box("A1")
    yield entry.activateWindow
    yield press(view, Key.Key_P)
    assert view.well_box("A1") == box
    assert not entry.accept_button.isEnabled() and "D1 and E1" in entry.findings.text
    for well, call in (("D1", "negative"), ("E1", "positive")):
        yield click_well(view, well)
        yield click(entry.buttons[call])
    yield click(entry.rest)
    assert view.well_box("A1") == box
    yield click(entry.accept_button)
    assert calls(cgt) == ["positive", "negative", "negative"]


@scripted
def test_a_plate_that_failed_is_entered_again_by_hand(start, cgt, tmp_path):
    three_pools(cgt)
    cgt("import", "B", write_csv(tmp_path / "run.csv", ct_rows(POOLS | {"E1": NONE})))
    entry = yield from by_hand(start())
    for well, call in (("A1", "positive"), ("B1", "invalid"), ("E1", "positive")):
        yield click_well(entry.plates.view, well)
        yield click(entry.buttons[call])
    yield click(entry.rest)
    assert not entry.accept_button.isEnabled() and "(D1)" in entry.findings.text
    yield click_well(entry.plates.view, "D1")
    yield click(entry.buttons["negative"])
    yield click(entry.accept_button)
    assert calls(cgt) == ["positive", "invalid", "negative"]


@scripted
def test_the_steps_follow_a_change_of_theme(start, cgt):
    three_pools(cgt)
    window = start()
    step = window.batch_view.steps.buttons[Step.PLAN]
    for theme, has_light_text in (("Dark", True), ("Light", False)):
        yield menu(window, theme)
        ink = step.palette().color(QPalette.ColorRole.ButtonText)
        assert (ink.lightness() > 128) == has_light_text


@scripted
def test_a_long_headline_is_shown_whole(start):
    window = start()
    yield lambda: show_error(window, BadInput("This headline is a long one. " * 3, "Read it."))
    headline = dialog(QMessageBox).findChild(QLabel, "qt_msgbox_label")
    assert headline.wordWrap() or headline.width() >= headline.sizeHint().width()
    yield from dismiss_message()


@scripted
def test_a_reused_file_must_be_confirmed_for_each_further_plate(start, cgt, tmp_path):
    simple = ("--prevalence", "5%", "--family", "dorfman", "--pool-size", 2)
    status = cgt("new", "B", "--count", 3 * 94 * 2, *simple, "--json").json
    export = write_csv(tmp_path / "run.csv", ct_rows(true_cts(status, [])))
    cgt("import", "B", export, "--plate-number", 1)
    window = start()
    yield
    for plate in ("Plate 2", "Plate 3"):
        yield drop(window, export)
        preview = dialog(ImportDialog)
        yield choose(preview.plate_number, plate)
        assert not preview.accept_button.isEnabled(), plate
        assert "This may be the wrong file" in preview.findings.text
        yield click(preview.checked)
        yield click(preview.accept_button)
