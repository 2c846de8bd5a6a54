"""Setting up a test from one example, with clicks and keys."""

import pytest
from PySide6.QtWidgets import QApplication

from cgt_gui.lab.bench.volumes import pool_volume
from cgt_gui.lab.measurements import Kind
from cgt_gui.ui.assays.manager import AssayManager
from cgt_gui.ui.assays.pointer_dialog import PointerDialog
from cgt_gui.ui.assays.setup.wizard import SetUpWizard
from tests.labwork import write_csv
from tests.ui import daily_runs
from tests.ui.daily_runs import EXAMPLE, EXAMPLE_CONTROLS, cartridges, elisa, odd_layout, qpcr
from tests.ui.setting_up import answer, describe, finish, show_run
from tests.ui.technician import (
    Key,
    choose,
    click,
    click_cell,
    click_well,
    dialog,
    dismiss_message,
    drop,
    enter,
    menu,
    open_tab,
    press,
    scripted,
    write,
)
from tests.ui.test_wizard import go_on

GOOD_RUN = EXAMPLE + EXAMPLE_CONTROLS


def teach_qpcr(path):
    set_up = yield from describe("Swabs")
    yield drop(set_up.example, qpcr(path, GOOD_RUN))
    reads = set_up.reads
    assert reads.roles.value() == {"N": "target", "RNase P": "internal-control"}
    assert list(reads.questions.cards) == ["blank"]
    assert reads.questions.cards["blank"].choices["negative"].text().endswith("(suggested)")
    yield go_on(set_up)
    assert "still open" in (yield from dismiss_message())
    yield answer(reads.questions, "blank", "negative")
    yield go_on(set_up)
    yield write(set_up.cutoffs.method.rule.positive.number, 38)
    return set_up


def teach_elisa(path):
    set_up = yield from describe("Sera", Kind.SIGNAL)
    yield from show_run(set_up, elisa(path, GOOD_RUN))
    assert set_up.reads.roles.value() == {"OD 450": "target", "OD 620": "reference"}
    yield answer(set_up.reads.questions, "column:washer", "harmless")
    yield go_on(set_up)
    page = set_up.cutoffs
    yield finish(set_up)
    assert "needs a cutoff" in (yield from dismiss_message())
    yield write(page.method.rule.positive.number, 0.4)
    yield write(page.method.rule.valid, "PC - NC > 0.5")
    assert "where its controls stand" in page.problem.text
    yield open_tab(page.tabs, "The kit's controls and wells")
    plate = page.method.plate
    for control, well in zip(plate.controls.rows, ("G12", "H12"), strict=True):
        yield click(control.in_hand)
        yield click_well(plate.picture, well)
    return set_up


def teach_cartridge(path):
    set_up = yield from describe("TB", Kind.CALL)
    yield from show_run(set_up, cartridges(path, EXAMPLE))
    roles = set_up.reads.roles.value()
    assert roles == {"Test Result": "target", "SPC": "not-used", "rpoB": "not-used"}
    yield go_on(set_up)
    return set_up


@pytest.mark.parametrize(
    ("teach", "export", "plate"),
    [(teach_qpcr, qpcr, "96"), (teach_elisa, elisa, "96"), (teach_cartridge, cartridges, "tubes")],
)
@scripted
def test_a_test_is_set_up_once_and_its_batches_ask_nothing(start, tmp_path, teach, export, plate):
    window = start()
    yield click(window.welcome.new)
    set_up = yield from teach(tmp_path / "example.csv")
    assert set_up.cutoffs.picture.title.text() == "4 tests: 1 positive, 3 negative"
    assert not set_up.cutoffs.questions.cards and window.store.assays() == []
    yield finish(set_up)

    for opener in (None, window):
        yield from daily_runs.plan_twelve(opener)
        plan = window.batch_view.batch.plan
        assert (plan.plate_key, plan.design.largest_pool, pool_volume(plan, 0)) == (plate, 4, 100)
        pools = export(tmp_path / "pools.csv", daily_runs.tested(window))
        yield from daily_runs.accept_unasked(window, pools)
        yield from daily_runs.retest_unasked(window, export, tmp_path)


@scripted
def test_a_cancelled_set_up_saves_nothing_and_is_forgotten(start, tmp_path, own_database):
    window = start()
    yield click(window.welcome.new)
    set_up = yield from teach_qpcr(tmp_path / "example.csv")
    yield press(set_up, Key.Key_Escape)
    assert QApplication.activeModalWidget() is None and not own_database.exists()
    yield menu(window, "Set up a test")
    set_up = dialog(SetUpWizard)
    assert (set_up.facts.name.text(), set_up.facts.max_pool.text()) == ("", "")
    yield enter(set_up)
    assert "has no name" in (yield from dismiss_message())
    yield set_up.reject


@scripted
def test_a_file_that_is_no_run_of_the_kit_is_refused_by_name(start, tmp_path):
    window = start()
    yield click(window.welcome.set_up)
    set_up = yield from describe("Swabs")
    yield from show_run(set_up, elisa(tmp_path / "sera.csv", GOOD_RUN))
    assert "sera.csv holds signals, but this test gives Ct values" in set_up.example.problem.text
    yield from show_run(set_up, write_csv(tmp_path / "notes.csv", [["Monday"], ["All went well"]]))
    yield dialog(PointerDialog).reject
    assert "notes.csv" in set_up.example.problem.text and set_up.currentPage() is set_up.example
    yield set_up.reject

    yield click(window.welcome.set_up)
    yield finish((yield from teach_qpcr(tmp_path / "example.csv")))
    yield from dismiss_message()
    before = window.store.assays()
    yield click(window.assays)
    yield click(dialog(AssayManager).show_run)
    set_up = dialog(SetUpWizard)
    rows = [["Well", "Target", "Ct"], ["A1", "RNase P", 25], ["A1", "E", 30]]
    yield from show_run(set_up, write_csv(tmp_path / "other.csv", rows))
    assert "other.csv lacks N" in set_up.example.problem.text and not set_up.example.isComplete()
    yield set_up.reject
    yield dialog(AssayManager).accept
    assert window.store.assays() == before


@scripted
def test_an_example_whose_controls_look_wrong_teaches_only_on_purpose(start, tmp_path):
    window = start()
    yield click(window.welcome.set_up)
    set_up = yield from describe("Swabs")
    dirty = [*EXAMPLE, ("G12", "NC", True), ("H12", "PC", True)]
    yield from show_run(set_up, qpcr(tmp_path / "example.csv", dirty))
    yield answer(set_up.reads.questions, "blank", "negative")
    yield go_on(set_up)
    page = set_up.cutoffs
    assert "the negative control failed (G12" in page.problem.text
    yield answer(page.questions, "controls", "harmless")
    yield write(page.method.rule.positive.number, 37)  # which that answer was not about
    yield finish(set_up)
    assert "still open" in (yield from dismiss_message()) and window.store.assays() == []
    yield answer(page.questions, "controls", "harmless")
    yield finish(set_up)
    yield from dismiss_message()
    assert Kind.CT in window.store.assays()[0].lessons


@scripted
def test_values_that_were_pointed_at_in_the_example_are_found_again(start, tmp_path):
    window = start()
    yield click(window.welcome.new)
    set_up = yield from describe("Sera", Kind.SIGNAL)
    yield from show_run(set_up, odd_layout(tmp_path / "example.csv", GOOD_RUN))
    yield click(set_up.reads.point)
    pointer = dialog(PointerDialog)
    yield click_cell(pointer.table, 1, 1)
    yield choose(pointer.well_column, "D")
    yield click(pointer.use)
    yield go_on(set_up)
    rule = set_up.cutoffs.method.rule
    yield choose(rule.usual_formula, "the signal")
    yield write(rule.positive.number, 1)
    yield finish(set_up)
    yield from daily_runs.plan_twelve()
    pools = odd_layout(tmp_path / "pools.csv", daily_runs.tested(window))
    yield from daily_runs.accept_unasked(window, pools)
    assert daily_runs.states(window) == "rrrrcccccccc"


@scripted
def test_going_back_keeps_the_cutoff_and_takes_the_new_roles(start, tmp_path):
    window = start()
    yield click(window.welcome.set_up)
    set_up = yield from teach_qpcr(tmp_path / "example.csv")
    yield set_up.back
    yield choose(set_up.reads.roles.choices["RNase P"], "Not used")
    yield go_on(set_up)
    yield click(set_up.cutoffs.own_cutoffs)
    yield write(set_up.cutoffs.pools_positive.number, 40)
    yield finish(set_up)
    yield from dismiss_message()
    (assay,) = window.store.assays()
    assert assay.mark_plates
    for rule, cutoff in ((assay.test, "<= 38"), (assay.pool_test, "<= 40")):
        assert (rule.internal_control, rule.ignore) == (None, ("RNase P",))
        assert str(rule.cutoffs.positive) == cutoff
