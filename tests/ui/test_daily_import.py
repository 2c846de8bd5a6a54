"""What an assay learns at its first import, and what it asks on later days."""

import pytest

from cgt_gui.lab.measurements import Kind
from cgt_gui.ui.assays.assay_dialog import AssayDialog
from cgt_gui.ui.assays.manager import AssayManager
from cgt_gui.ui.batch.steps import Step
from cgt_gui.ui.results.import_dialog import ImportDialog
from tests.labwork import read_csv, write_csv
from tests.ui import daily_runs
from tests.ui.daily_runs import accept_unasked, plan_twelve, previewing, qpcr, states
from tests.ui.setting_up import answer, describe, finish
from tests.ui.technician import (
    choose,
    click,
    click_cell,
    column,
    dialog,
    open_tab,
    remedy,
    scripted,
    write,
)
from tests.ui.test_wizard import go_on

KIT = """
name = "Swabs"
max_pool = 4
[test]
targets = ["N"]
positive = "<= 38"
internal_control = "RNase P"
"""
NEW_WORD = "word:status:sent-on"
DESIGN = ("--count", 12, "--prevalence", "2%", "--family", "dorfman", "--assay", "Swabs")


@pytest.fixture
def kit(cgt, tmp_path):
    """An assay that has its whole rule from a file, and a batch of it."""
    (tmp_path / "kit.toml").write_text(KIT, encoding="utf-8")
    assert cgt("assay", "add", tmp_path / "kit.toml").code == 0
    assert cgt("new", "B", *DESIGN).code == 0


@pytest.fixture
def taught(kit, cgt, tmp_path):
    example = qpcr(tmp_path / "example.csv", daily_runs.EXAMPLE + daily_runs.EXAMPLE_CONTROLS)
    assert cgt("assay", "teach", "Swabs", example, "--answer", "blank=negative").code == 0


def todays(window, folder, **statuses):
    return qpcr(folder / "pools.csv", daily_runs.tested(window), statuses)


def kept_answers(window):
    return [each.id for each in window.store.assays()[0].lessons[Kind.CT].answers]


@scripted
def test_an_example_that_was_skipped_is_taken_at_the_first_import(start, tmp_path):
    window = start()
    yield click(window.welcome.new)
    set_up = yield from describe("Swabs")
    yield go_on(set_up)
    yield write(set_up.cutoffs.method.rule.positive.number, 38)
    yield finish(set_up)
    yield from plan_twelve()

    preview = yield from previewing(window, todays(window, tmp_path))
    assert preview.chooser.isVisible()
    yield answer(preview.questions, "blank", "negative")
    yield preview.reject
    assert window.store.assays()[0].lessons == {}

    preview = yield from previewing(window, todays(window, tmp_path))
    yield answer(preview.questions, "blank", "negative")
    yield write(preview.chooser.rule.control_limit.number, 32)
    yield click(preview.accept_button)
    yield from daily_runs.retest_unasked(window, qpcr, tmp_path)
    rules = [event.run.rule for event in window.batch_view.batch.ledger.standing_runs().values()]
    assert [(str(r.internal_control_valid), r.allows_for_dilution) for r in rules] == [
        ("<= 32", True),
        ("<= 32", False),
    ]
    yield from plan_twelve(window)
    yield from accept_unasked(window, todays(window, tmp_path))


@scripted
def test_a_whole_assay_learns_from_a_plain_file_with_no_further_click(start, kit, tmp_path):
    window = start()
    yield
    rows = [list(row.values()) for row in read_csv(todays(window, tmp_path))]
    rows = [[well, target, ct or "Undetermined"] for well, _, target, ct, _ in rows]
    plain = write_csv(tmp_path / "plain.csv", [["Well", "Target", "Ct"], *rows])
    rule = window.store.assays()[0].test
    preview = yield from previewing(window, plain)
    assert not preview.chooser.isVisible() and not preview.questions.cards
    yield click(preview.accept_button)
    (assay,) = window.store.assays()
    assert (assay.test, assay.pool_test, list(assay.lessons)) == (rule, None, [Kind.CT])


@scripted
def test_a_first_run_whose_control_failed_teaches_nothing(start, kit, tmp_path):
    window = start()
    yield
    dirty = [(well, name, hot or name == "NC") for well, name, hot in daily_runs.tested(window)]
    preview = yield from previewing(window, qpcr(tmp_path / "pools.csv", dirty))
    assert "learn nothing" in preview.effect.text() and "control failed" in preview.findings.text
    yield click(preview.accept_button)
    assert "c" not in states(window) and window.store.assays()[0].lessons == {}


@pytest.mark.parametrize("is_for_good", [True, False])
@scripted
def test_a_new_word_clears_no_one_until_it_is_answered(start, taught, tmp_path, is_for_good):
    window = start()
    yield
    preview = yield from previewing(window, todays(window, tmp_path, B1="Sent on"))
    assert "“Sent on” under “Status” beside B1" in preview.questions.cards[NEW_WORD].text.text()
    yield write(preview.lot.number, "L7")
    yield click(preview.accept_button)
    assert states(window) == "rrrrrrrrcccc"

    yield click(remedy(window.batch_view.findings, "Answer"))
    preview = dialog(ImportDialog)
    assert preview.lot.number.text() == "L7"
    yield answer(preview.questions, NEW_WORD, "harmless")
    if not is_for_good:
        yield click(preview.questions.cards[NEW_WORD].for_good)
    yield click(preview.accept_button)
    assert states(window) == "rrrrcccccccc" and not window.batch_view.findings.messages

    yield from plan_twelve(window)
    preview = yield from previewing(window, todays(window, tmp_path, C1="Sent on"))
    assert list(preview.questions.cards) == ([] if is_for_good else [NEW_WORD])
    yield preview.reject


@scripted
def test_a_comment_is_answered_for_its_run_alone(start, taught, tmp_path):
    window = start()
    yield
    rows = read_csv(todays(window, tmp_path))
    lines = [[*row.values(), "new tips" if row["Well"] == "B1" else ""] for row in rows]
    file = write_csv(tmp_path / "noted.csv", [[*rows[0], "Comment"], *lines])
    preview = yield from previewing(window, file)
    (card,) = preview.questions.cards.values()
    assert not card.for_good.isVisible()
    yield click(card.choices["harmless"])
    yield click(preview.accept_button)
    assert states(window) == "rrrrcccccccc" and kept_answers(window) == ["blank"]


@scripted
def test_an_answer_that_is_taken_back_is_asked_again(start, taught, tmp_path):
    window = start()
    yield
    yield click(window.assays)
    yield click(dialog(AssayManager).edit)
    editor = dialog(AssayDialog)
    yield open_tab(editor.form.tabs, "Answers")
    answers, stamp = editor.form.answers, window.store.assays()[0].lessons[Kind.CT].answers[0].stamp
    assert (column(answers.table, "Given by"), column(answers.table, "When")) == (
        [stamp.user],
        [stamp.when],
    )
    yield click_cell(answers.table, 0)
    yield click(answers.take_back)
    assert kept_answers(window) == ["blank"]
    yield click(editor.save)
    yield dialog(AssayManager).accept
    preview = yield from previewing(window, todays(window, tmp_path))
    assert list(preview.questions.cards) == ["blank"] and "cleared" not in preview.summary.text()
    yield preview.reject


@scripted
def test_behind_the_button_a_change_is_for_one_run_and_the_control_is_no_target(
    start, taught, tmp_path
):
    window = start()
    yield
    before = window.store.assays()
    yield click(window.batch_view.steps.buttons[Step.RESULTS])
    preview = yield from previewing(window, todays(window, tmp_path))
    yield click(preview.details)
    role = preview.chooser.roles.choices["RNase P"]
    assert (role.currentText(), role.findText("Target")) == ("Internal control", -1)
    yield choose(role, "Not used")
    assert "this run only" in preview.effect.text() and not preview.accept_button.isEnabled()
    yield click(preview.checked)
    yield click(preview.accept_button)
    assert window.store.assays() == before


@scripted
def test_a_plate_number_of_the_lab_s_own_is_asked_about_once(start, taught, tmp_path):
    def numbered(number):
        rows = read_csv(todays(window, tmp_path))
        lines = [[number, *row.values()] for row in rows]
        return write_csv(tmp_path / "numbered.csv", [["Plate", *rows[0]], *lines])

    window = start()
    yield
    preview = yield from previewing(window, numbered(17))
    assert not preview.accept_button.isEnabled()
    yield answer(preview.questions, "plate", "harmless")
    yield click(preview.accept_button)
    yield from plan_twelve(window)
    yield from accept_unasked(window, numbered(18))
    assert states(window) == "rrrrcccccccc"
