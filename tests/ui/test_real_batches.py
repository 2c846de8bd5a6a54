"""The wizard and the assay's editor, with rules, risks, dilution and a validated pool size."""

from math import exp

import pytest

from cgt_gui.ui.assays.assay_dialog import AssayDialog
from cgt_gui.ui.assays.validation_dialog import ValidationDialog
from cgt_gui.ui.wizard.pool_size_dialog import PoolSizeDialog
from tests.labwork import write_csv
from tests.ui.technician import (
    choose,
    click,
    column,
    dialog,
    dismiss_message,
    enter,
    open_tab,
    pick_file,
    scripted,
    tick,
    write,
)
from tests.ui.test_wizard import go_on, open_wizard, to_designs

HEADINGS = ["Sample ID", "Owner", "Symptoms", "Priority"]
ROWS = [
    [f"K{at}", f"<b>{at % 2}", "fever" if at < 8 else "none", "urgent" if at == 39 else ""]
    for at in range(40)
]


def with_list(window, path):
    wizard = yield from open_wizard(window)
    yield click(wizard.samples.choose)
    yield pick_file(path)
    yield go_on(wizard)
    return wizard


@scripted
def test_the_pool_size_is_asked_once_and_nothing_is_suggested(start, tmp_path):
    window = start()
    wizard = yield from with_list(window, write_csv(tmp_path / "list.csv", [HEADINGS, *ROWS]))
    field = wizard.assay.max_pool
    assert (field.text(), field.placeholderText()) == ("", "")
    yield go_on(wizard)
    assert "validated" in (yield from dismiss_message())
    yield write(field, 5)
    yield go_on(wizard)
    assert wizard.currentPage() is wizard.design
    assert column(wizard.design.table, "Largest\npool")[0] == "5"
    yield wizard.reject
    wizard = yield from open_wizard(window)
    yield go_on(wizard)
    assert not wizard.assay.max_pool.isVisible() and not wizard.assay.uses_columns.isVisible()
    yield wizard.reject
    assert [(each.max_pool, each.transfer_cost) for each in window.store.assays()] == [(5, 0.01)]


@scripted
def test_rules_and_groups_are_obeyed_remembered_and_learnt(start, cgt, tmp_path):
    samples = write_csv(tmp_path / "list.csv", [HEADINGS, *ROWS])
    cgt("new", "Old", "--samples", samples, "--prevalence", "50%")
    calls = [
        [row[0], "positive" if at in (0, 1, 2, 3, 9) else "negative"] for at, row in enumerate(ROWS)
    ]
    cgt("confirm", "Old", write_csv(tmp_path / "r.csv", [["Sample ID", "Result"], *calls]))
    window = start()
    wizard = yield from with_list(window, samples)
    yield write(wizard.assay.max_pool, 10)
    yield click(wizard.assay.uses_columns)
    yield go_on(wizard)
    page = wizard.columns
    yield tick(page.apart, "Owner")
    yield tick(page.alone, "Priority: urgent")
    assert page.outcome.text().startswith("39 samples may be pooled within 2 separate sets. 1 ")
    yield choose(page.risks.column, "Symptoms")
    assert [field.text() for field in page.risks.fields.values()] == ["50", "3.12"]
    assert page.risks.histories["fever"].text() == "4 of 8"
    yield go_on(wizard)
    assert "Knowing the risks saves" in wizard.design.saving.text()
    yield go_on(wizard)
    yield enter(wizard)
    pools = window.batch_view.batch.plan.pools
    assert {sample for pool in pools for sample in pool} == set(range(8, 39))
    assert all(len({sample % 2 for sample in pool}) == 1 for pool in pools)

    wizard = yield from open_wizard(window)
    yield go_on(wizard)
    yield go_on(wizard)
    assert "no column" in wizard.columns.problem.text
    yield go_on(wizard)
    yield from dismiss_message()
    yield tick(wizard.columns.apart, "Owner")
    yield tick(wizard.columns.alone, "Priority: urgent")
    yield go_on(wizard)
    assert wizard.currentPage() is wizard.design
    yield wizard.reject
    (assay,) = window.store.assays()
    assert (assay.apart, assay.alone) == (("Owner",), (("Priority", "urgent"),))


@scripted
def test_dilution_is_shown_for_every_design_and_every_pool_size(start, cgt, tmp_path):
    cgt("new", "Old", "--count", 3, "--prevalence", "50%")
    rows = [["Sample ID", "Ct"], ["S1", 20], ["S2", "Undetermined"], ["S3", 37]]
    assert cgt("confirm", "Old", write_csv(tmp_path / "r.csv", rows)).code == 0
    wizard = yield from open_wizard(start())
    yield go_on(wizard)
    yield click(wizard.assay.edit)
    editor = dialog(AssayDialog)
    misses = editor.form.misses
    yield open_tab(editor.form.tabs, "Misses")
    yield click(misses.from_batches)
    assert misses.cts.toPlainText().split() == ["20", "37"]
    assert "lack the positives that pooling missed" in misses.origin.text()
    yield click(editor.save)
    assert "Detection limit" in (yield from dismiss_message())
    yield write(misses.limit, 37)
    yield write(misses.max_missed, 5)
    yield click(editor.save)
    yield write(wizard.assay.prevalence, 0.5)
    yield write(wizard.assay.max_pool, 4)
    yield go_on(wizard)

    page = wizard.design
    missed = dict(
        zip(column(page.table, "Design"), column(page.table, "Positives\nmissed"), strict=True)
    )
    assert missed["Recommended: no pooling"] == "0.0%" and "No pooled design" in page.problem.text
    simple = float(missed["Simple pools"].removesuffix("% ⚠"))
    assert simple == pytest.approx(100 * exp(-3 / 4) / 2, abs=1.5)
    yield click(page.compare)
    figure = dialog(PoolSizeDialog).plot.figure
    assert figure.cursor_texts[0].startswith("Simple pools of up to 2")
    assert figure.xs[0] == pytest.approx(100 * exp(-3 / 2) / 2, abs=1)
    yield dialog(PoolSizeDialog).accept
    yield wizard.reject


@scripted
def test_a_paired_study_validates_the_pool_size(start, tmp_path):
    rows = [["Ct alone", "Ct in pool"], [20, 22], [30, 33], [36, "Undetermined"]]
    window = start()
    wizard = yield from open_wizard(window)
    yield go_on(wizard)
    yield click(wizard.assay.edit)
    editor = dialog(AssayDialog)
    yield open_tab(editor.form.tabs, "Pools")
    yield click(editor.form.pools.validate)
    study = dialog(ValidationDialog)
    yield click(study.choose)
    yield pick_file(write_csv(tmp_path / "study.csv", rows))
    assert not study.use.isEnabled() and "pool size" in study.plot.blank_title.text()
    yield write(study.pool_size, 6)
    assert "fewer than 20" in study.warnings.text
    assert study.plot.legend.readings()["Missed"] == "no Ct"
    yield click(study.save)
    yield pick_file(tmp_path / "record.txt")
    assert "2 of 3" in (tmp_path / "record.txt").read_text(encoding="utf-8")
    yield click(study.use)
    yield click(editor.save)
    assert not wizard.assay.max_pool.isVisible()
    yield wizard.reject
    (assay,) = window.store.assays()
    assert (assay.max_pool, assay.validation.shift) == (6, 2.5)


@scripted
def test_smaller_wells_get_smaller_pools(start):
    window = start()
    wizard = yield from to_designs(window, 96, 0.01)
    assert column(wizard.design.table, "Largest\npool")[0] == "32"
    yield go_on(wizard)
    yield choose(wizard.plates.format, "384")
    assert "planned again" in wizard.plates.warnings.text
    yield enter(wizard)
    assert window.batch_view.batch.plan.design.largest_pool == 24
