import pytest
from PySide6.QtWidgets import QApplication, QLabel, QMessageBox, QWizard

from cgt_gui.lab.assays.templates import STANDARD
from cgt_gui.ui.assays.assay_dialog import AssayDialog
from cgt_gui.ui.wizard.wizard import BatchWizard
from tests.labwork import write_csv
from tests.readers.files import workbook
from tests.ui.technician import (
    Key,
    Modifier,
    choose,
    click,
    click_cell,
    column,
    dialog,
    dismiss_message,
    enter,
    open_tab,
    pick_file,
    press,
    scan,
    scripted,
    write,
)


def has_the_standard_assay(window):
    """A lab that has been at work since before tests were set up, and is not led into that."""
    if not window.store.assays():
        window.store.save_assay(STANDARD)


def open_wizard(window):
    has_the_standard_assay(window)
    yield click(window.new)
    return dialog(BatchWizard)


def go_on(wizard):
    return click(wizard.button(QWizard.WizardButton.NextButton))


def to_designs(window, count, prevalence):
    wizard = yield from open_wizard(window)
    yield write(wizard.samples.count, count)
    yield enter(wizard)
    yield write(wizard.assay.prevalence, prevalence)
    yield write(wizard.assay.max_pool, 32)
    yield enter(wizard)
    return wizard


@pytest.mark.parametrize("typed", ["101", "-1", "many", ""])
@scripted
def test_a_bad_prevalence_gets_a_message(start, typed):
    wizard = yield from to_designs(window := start(), 20, typed)
    assert "prevalence" in (yield from dismiss_message())
    assert wizard.currentPage() is wizard.assay
    yield wizard.reject
    assert window.store.assays() == [STANDARD] and window.store.catalogue.names() == []


@pytest.mark.parametrize(("count", "prevalence", "pools"), [(1, 2, 0), (40, 50, 0), (40, 0, 2)])
@scripted
def test_edge_cases_get_a_sensible_plan(start, count, prevalence, pools):
    window = start()
    wizard = yield from to_designs(window, count, prevalence)
    assert ("does not pay" in wizard.design.about.text()) == (not pools)
    yield enter(wizard)
    yield enter(wizard)
    assert len(window.batch_view.batch.plan.pools) == pools


@scripted
def test_the_alternatives_stand_beside_the_recommended_design(start):
    window = start()
    wizard = yield from to_designs(window, 1000, 2.7)
    table = wizard.design.table
    tests = dict(zip(column(table, "Design"), column(table, "Expected\ntests"), strict=True))
    assert (tests["Fewest tests"], tests["Simple pools"], tests["No pooling"]) == (
        "239.3",
        "317.2",
        "1,000.0",
    )
    steps = dict(zip(tests, column(table, "Pipetting\nsteps"), strict=True))
    assert (steps["Recommended"], steps["Fewest tests"]) == ("3,000", "4,000")
    assert {"Less pipetting", "Rows and columns"} <= tests.keys()
    assert "assume a perfect test" in wizard.design.about.text()
    yield click_cell(table, list(tests).index("Simple pools"))
    yield enter(wizard)
    yield choose(wizard.plates.format, "384")
    yield enter(wizard)
    plan = window.batch_view.batch.plan
    assert (len(plan.pools), plan.plate.capacity) == (143, 384)


@scripted
def test_pasted_and_scanned_ids_with_a_repeat_caught_at_once(start):
    window = start()
    wizard = yield from open_wizard(window)
    box = wizard.samples.text
    QApplication.clipboard().setText("007\n<b>X</b>\n")
    yield press(box, Key.Key_V, Modifier.ControlModifier)
    yield scan(box, "K-1")
    yield scan(box, "k-1")
    assert "k-1 is already tube 3" in wizard.samples.problem.text
    yield scan(box, "K-2")
    yield go_on(wizard)
    yield write(wizard.assay.max_pool, 8)
    for _ in range(2):
        yield go_on(wizard)
    yield enter(wizard)
    assert window.batch_view.batch.plan.sample_ids == ("007", "<b>X</b>", "K-1", "K-2")


@scripted
def test_a_repeated_id_in_a_file_is_named_as_plain_text(start, tmp_path):
    wizard = yield from open_wizard(start())
    yield click(wizard.samples.choose)
    yield pick_file(write_csv(tmp_path / "list.csv", [["ID"], ["<b>X</b>"], ["<b>X</b>"]]))
    yield go_on(wizard)
    texts = [label for label in dialog(QMessageBox).findChildren(QLabel) if label.text()]
    assert [label.textFormat().name for label in texts] == ["PlainText"] * 2
    assert "<b>X</b> more than once" in (yield from dismiss_message())
    yield wizard.reject


@scripted
def test_an_unclear_id_column_is_chosen(start, tmp_path):
    wizard = yield from open_wizard(start())
    yield click(wizard.samples.choose)
    yield pick_file(
        write_csv(tmp_path / "list.csv", [["Left", "Right"], ["K-1", "T-1"], ["K-2", "T-2"]])
    )
    assert wizard.samples.problem.isVisible()
    yield choose(wizard.samples.id_column, "Right")
    yield go_on(wizard)
    assert [sample.id for sample in wizard.assay.draft.order.samples] == ["T-1", "T-2"]
    yield wizard.reject


@scripted
def test_hidden_rows_are_asked_about(start, tmp_path):
    path = tmp_path / "list.xlsx"
    path.write_bytes(workbook({"List": [["ID"], ["K-1"], ["K-2"], ["K-3"]]}, hidden_rows=[3]).data)
    wizard = yield from open_wizard(start())
    assert not wizard.samples.hidden_rows.isVisible()
    yield click(wizard.samples.choose)
    yield pick_file(path)
    yield choose(wizard.samples.hidden_rows, "left out")
    yield go_on(wizard)
    assert [sample.id for sample in wizard.assay.draft.order.samples] == ["K-1", "K-3"]
    yield wizard.reject


@scripted
def test_a_lab_s_own_design_and_a_family_of_the_paper(start, tmp_path):
    window = start()
    wizard = yield from to_designs(window, 94, 2)
    more = wizard.design.more
    yield click(wizard.design.show_more)
    yield choose(more.family, "Random, doubly")
    yield write(more.splits, 3)
    yield click(more.add)
    assert column(wizard.design.table, "Pipetting\nsteps")[-1] == "282"
    yield click(more.own)
    yield pick_file(
        write_csv(
            tmp_path / "own.csv",
            [["sample", "Left", "Right"], ["X", 1, 0], ["Y", 1, 1], ["Z", 0, 1]],
        )
    )
    yield go_on(wizard)
    yield enter(wizard)
    plan = window.batch_view.batch.plan
    assert (plan.sample_ids, plan.pool_names, plan.pools) == (
        ("X", "Y", "Z"),
        ("Left", "Right"),
        ((0, 1), (1, 2)),
    )


@scripted
def test_an_imperfect_assay_shows_its_misses_and_keeps_within_the_lab_s_limit(start):
    window = start()
    wizard = yield from open_wizard(window)
    yield write(wizard.samples.count, 188)
    yield enter(wizard)
    yield click(wizard.assay.edit)
    editor = dialog(AssayDialog)
    yield write(editor.form.name, "Flu")
    yield open_tab(editor.form.tabs, "Misses")
    yield write(editor.form.misses.sensitivity, "95")
    yield write(editor.form.misses.max_missed, "2")
    yield click(editor.save)
    yield write(wizard.assay.prevalence, "2.7")
    yield write(wizard.assay.max_pool, 32)
    yield enter(wizard)

    table = wizard.design.table
    simple = column(table, "Design").index("Simple pools")
    assert float(column(table, "Positives\nmissed")[0].rstrip("%")) <= 2
    assert column(table, "Positives\nmissed")[simple] == "5.0% ⚠"
    assert column(table, "Ct\ndelay")[simple] == "2.8"
    yield wizard.reject
    assert [assay.name for assay in window.store.assays()] == ["Flu"]


@scripted
def test_the_lab_s_recent_prevalence_is_suggested(start, cgt, tmp_path):
    cgt("new", "Old", "--count", 50, "--prevalence", "50%")
    rows = [[f"S{at + 1}", "positive" if at < 3 else "negative"] for at in range(50)]
    cgt("confirm", "Old", write_csv(tmp_path / "r.csv", [["Sample ID", "Result"], *rows]))
    wizard = yield from open_wizard(start())
    assert wizard.assay.prevalence.text() == "6"
    assert "3 of 50" in wizard.assay.hint.text()
    yield wizard.reject
