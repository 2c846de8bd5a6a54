"""Slips in setting up a test, and the ways back from them."""

from PySide6.QtWidgets import QMessageBox

from cgt_gui.lab.measurements import Kind
from cgt_gui.ui.assays.manager import AssayManager
from cgt_gui.ui.assays.pointer_dialog import PointerDialog
from cgt_gui.ui.assays.setup.wizard import SetUpWizard
from tests.labwork import write_csv
from tests.ui import daily_runs
from tests.ui.daily_runs import accept_unasked, odd_layout, plan_twelve, previewing, states
from tests.ui.setting_up import answer, describe, finish, show_run
from tests.ui.technician import (
    agree,
    choose,
    click,
    click_cell,
    dialog,
    dismiss_message,
    remedy,
    scripted,
    write,
)
from tests.ui.test_wizard import go_on

GOOD_RUN = daily_runs.EXAMPLE + daily_runs.EXAMPLE_CONTROLS


def flu(path, tests, control="MS2", failed=""):
    """The internal control fails in the well `failed`."""
    rows = [["Well", "Sample", "Target", "Ct"]]
    for well, name, is_positive in tests:
        reads = {
            "FluA": is_positive,
            "FluB": name == "PC",
            control: name != "NC" and well != failed,
        }
        rows += [[well, name, r, 25.13 if came else "Undetermined"] for r, came in reads.items()]
    return write_csv(path, rows)


def without_example(window):
    yield click(window.welcome.new)
    set_up = yield from describe("Flu")
    yield go_on(set_up)
    yield write(set_up.cutoffs.method.rule.positive.number, 38)
    yield finish(set_up)
    yield from plan_twelve()


def point(opener):
    yield click(opener)
    pointer = dialog(PointerDialog)
    yield click_cell(pointer.table, 1, 1)
    yield choose(pointer.well_column, "D")
    yield click(pointer.use)


def plain_signal(set_up):
    yield go_on(set_up)
    assert not set_up.cutoffs.summary.isVisible()
    rule = set_up.cutoffs.method.rule
    yield choose(rule.usual_formula, "the signal")
    yield write(rule.positive.number, 1)


@scripted
def test_a_first_import_leaves_an_unclear_role_to_the_person(start, tmp_path):
    window = start()
    yield from without_example(window)
    file = flu(tmp_path / "pools.csv", daily_runs.tested(window), "Cy5", failed="B1")
    preview = yield from previewing(window, file)
    roles = preview.chooser.roles
    assert "Cy5" not in roles.value() and not preview.accept_button.isEnabled()
    yield choose(roles.choices["Cy5"], "Internal control")
    yield choose(roles.choices["FluB"], "Not used")
    assert list(preview.questions.cards) == ["role:flub:not-used"]
    assert not preview.accept_button.isEnabled()
    yield answer(preview.questions, "role:flub:not-used", "harmless")
    assert preview.accept_button.isEnabled()
    yield choose(roles.choices["FluB"], "Target")
    yield click(preview.accept_button)
    assert states(window) == "rrrrrrrrcccc"
    assert window.store.assays()[0].test.internal_control == "Cy5"


@scripted
def test_a_set_up_asks_about_unclear_roles_wrong_roles_and_odd_cutoffs(start, tmp_path):
    window = start()
    yield click(window.welcome.set_up)
    set_up = yield from describe("Flu")
    yield from show_run(set_up, flu(tmp_path / "example.csv", GOOD_RUN, "Cy5", failed="B1"))
    yield go_on(set_up)
    assert "Cy5 amplified much as an internal control" in (yield from dismiss_message())
    yield choose(set_up.reads.roles.choices["Cy5"], "Internal control")
    yield choose(set_up.reads.roles.choices["FluB"], "Not used")
    yield go_on(set_up)
    assert "still open" in (yield from dismiss_message())
    yield answer(set_up.reads.questions, "role:flub:not-used", "harmless")
    yield go_on(set_up)
    yield write(set_up.cutoffs.method.rule.positive.number, 3.8)
    assert set_up.cutoffs.summary.text.count("Positive") == 1
    yield write(set_up.cutoffs.method.rule.positive.number, 380)
    assert (
        "B1 is invalid: no amplification; internal control" in set_up.cutoffs.picture.detail.text()
    )
    yield finish(set_up)
    assert "Ct 380" in dialog(QMessageBox).informativeText()
    yield dialog(QMessageBox).reject
    assert set_up.isVisible() and window.store.assays() == []
    yield write(set_up.cutoffs.method.rule.positive.number, 38)
    yield finish(set_up)
    yield from dismiss_message()
    assert window.store.assays()[0].test.ignore == ("FluB",)


@scripted
def test_an_assay_that_learnt_another_kit_s_file_starts_again(start, tmp_path):
    window = start()
    yield from without_example(window)
    other = daily_runs.qpcr(tmp_path / "other.csv", daily_runs.tested(window))
    preview = yield from previewing(window, other)
    yield answer(preview.questions, "blank", "negative")
    yield click(preview.accept_button)
    yield click(window.assays)
    yield click(dialog(AssayManager).show_run)
    set_up = dialog(SetUpWizard)
    yield from show_run(set_up, flu(tmp_path / "example.csv", GOOD_RUN))
    yield click(remedy(set_up.example.problem, "Start again"))
    yield go_on(set_up)
    yield finish(set_up)
    assert dialog(QMessageBox).text() == "Open batches keep the old rule."
    yield agree()
    yield dialog(AssayManager).accept
    (assay,) = window.store.assays()
    assert (assay.test.read_names, str(assay.test.cutoffs.positive)) == (
        ("FluA", "FluB", "MS2"),
        "<= 38",
    )
    assert assay.lessons[Kind.CT].answers == ()


@scripted
def test_a_grid_s_unused_wells_are_no_tests_and_its_controls_go_unchecked(start, tmp_path):
    window = start()
    yield click(window.welcome.set_up)
    set_up = yield from describe("Sera", Kind.SIGNAL)
    rows = [[row, 1.41 if row == "A" else 0.11, *[""] * 11] for row in "ABCDEFGH"]
    yield from show_run(set_up, write_csv(tmp_path / "grid.csv", [["", *range(1, 13)], *rows]))
    yield from plain_signal(set_up)
    assert set_up.cutoffs.picture.title.text() == "8 tests: 1 positive, 7 negative"
    assert "controls were not checked" in set_up.cutoffs.problem.text
    yield set_up.reject


@scripted
def test_a_word_beside_values_that_were_pointed_at_does_not_hide_them(start, tmp_path):
    window = start()
    yield click(window.welcome.new)
    set_up = yield from describe("Sera", Kind.SIGNAL)
    yield from show_run(set_up, odd_layout(tmp_path / "example.csv", GOOD_RUN))
    yield from point(set_up.reads.point)
    yield from plain_signal(set_up)
    yield finish(set_up)
    yield from plan_twelve()
    file = odd_layout(tmp_path / "pools.csv", daily_runs.tested(window))
    file.write_text(file.read_text("utf-8").replace(",B1", ",B1,POSITIVE"), "utf-8")
    preview = yield from previewing(window, file)
    yield click(preview.accept_button)
    assert states(window) == "rrrrrrrrcccc"


@scripted
def test_results_that_are_pointed_at_in_an_import_are_found_from_then_on(start, tmp_path):
    def export(tests):
        path = odd_layout(tmp_path / "pools.csv", tests)
        path.write_text(path.read_text("utf-8") + "\nWell,OD 450\n" + listed(tests), "utf-8")
        return path

    def listed(tests):
        return "".join(f"{well},{1.31 if name == 'PC' else 0.11}\n" for well, name, _ in tests)

    window = start()
    yield click(window.welcome.new)
    set_up = yield from describe("Sera", Kind.SIGNAL)
    (tmp_path / "example.csv").write_text("Well,OD 450\n" + listed(GOOD_RUN), "utf-8")
    yield from show_run(set_up, tmp_path / "example.csv")
    yield from plain_signal(set_up)
    yield finish(set_up)
    yield from plan_twelve()
    preview = yield from previewing(window, export(daily_runs.tested(window)))
    (key,) = preview.questions.cards
    yield answer(preview.questions, key, "speaks")
    yield from point(preview.point)
    assert "the assay learns" in preview.effect.text()
    yield click(preview.accept_button)
    yield from daily_runs.retest_unasked(window, lambda _, tests: export(tests), tmp_path)
    yield from plan_twelve(window)
    yield from accept_unasked(window, export(daily_runs.tested(window)))
    assert states(window) == "rrrrcccccccc"
