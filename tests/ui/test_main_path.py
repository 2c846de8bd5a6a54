"""Whole batches, through the real window."""

import random

import pytest
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QDialogButtonBox, QLineEdit

from cgt_gui.ui.batch.printing import PrintPreview
from cgt_gui.ui.batch.steps import Step
from cgt_gui.ui.results.import_dialog import ImportDialog
from cgt_gui.ui.wizard.wizard import BatchWizard
from tests.labwork import ABI, GEN5, ct_rows, pdf_pages, read_xlsx, real_calls, true_cts, write_xlsx
from tests.ui.setting_up import describe, finish
from tests.ui.technician import (
    Key,
    choose,
    click,
    column,
    dialog,
    drop,
    enter,
    pick_file,
    press,
    scripted,
    write,
)
from tests.ui.test_wizard import go_on, open_wizard

ABI_CONTROL_WELLS = ("H2", "H4", "H5", "H8", "H10")  # the file names them POS or NTC


def states(window):
    view = window.batch_view.samples.view
    return dict(zip(column(view, "Sample ID"), column(view, "State"), strict=True))


@scripted
def test_from_the_wizard_to_the_retest_workbook(start, tmp_path):
    ids = [f"{number:05}" for number in range(1, 95)]
    positives = set(random.Random(4).sample(ids, 3))
    window = start()
    buttons = window.batch_view.buttons

    yield click(window.welcome.new)
    set_up = yield from describe("Swabs", max_pool=32)
    yield go_on(set_up)  # with no example
    yield finish(set_up)
    wizard = dialog(BatchWizard)
    yield write(wizard.samples.name, "Monday")
    yield click(wizard.samples.choose)
    yield pick_file(write_xlsx(tmp_path / "samples.xlsx", [["Sample ID"], *([id_] for id_ in ids)]))
    yield enter(wizard)
    yield write(wizard.assay.prevalence, "2,7")
    yield enter(wizard)
    assert column(wizard.design.table, "Design")[0] == "Recommended"
    yield enter(wizard)
    yield enter(wizard)

    yield click(buttons.save_sheets)
    yield pick_file(tmp_path / "sheets.xlsx")
    # Pipette by the sheets, and let a perfect machine read the plate.
    wells_of = {
        row["Sample ID"]: row["Wells"].split(", ")
        for row in read_xlsx(tmp_path / "sheets.xlsx", "By tube")
    }
    hot = {well for id_ in positives for well in wells_of[id_]}
    plate = {
        well: 29.1 if well in hot else "Undetermined"
        for wells in wells_of.values()
        for well in wells
    }
    for row in read_xlsx(tmp_path / "sheets.xlsx", "Plate 1"):
        for number, name in row.items():
            if name and name.endswith("control"):
                plate[row[None] + number] = 20.0 if name.startswith("Positive") else "Undetermined"
    expected = [id_ for id_ in ids if hot.issuperset(wells_of[id_])]

    yield click(buttons.import_pools)
    yield pick_file(write_xlsx(tmp_path / "run.xlsx", ct_rows(plate)))
    preview = dialog(ImportDialog)
    assert "controls passed" in preview.summary.text()
    assert window.store.load("Monday").ledger.pools.results == {}
    yield click(preview.accept_button)
    yield choose(window.batch_view.samples.filter, "All")
    assert states(window) == {id_: "retest" if id_ in expected else "cleared" for id_ in ids}

    window = start()
    yield
    yield click(window.batch_view.buttons.save_retests)
    yield pick_file(tmp_path / "retests.xlsx")
    rows = read_xlsx(tmp_path / "retests.xlsx")
    assert [row["Sample ID"] for row in rows] == expected
    assert [row["Retest well"] for row in rows[:3]] == ["A1", "B1", "C1"]
    assert positives <= set(expected) and len(expected) < 20


@pytest.mark.parametrize("file", [ABI, GEN5])
@scripted
def test_real_exports(start, shared, file):
    window = start()
    wizard = yield from open_wizard(window)
    yield write(wizard.samples.count, 384)
    yield enter(wizard)
    yield write(wizard.assay.prevalence, 5)
    yield write(wizard.assay.max_pool, 32)
    yield enter(wizard)
    yield enter(wizard)
    yield click(wizard.plates.controls)
    yield enter(wizard)

    yield drop(window, shared / "exports" / file)
    preview = dialog(ImportDialog)
    roles, rule = preview.chooser.roles, preview.chooser.rule
    assert not preview.accept_button.isEnabled()
    if file == ABI:
        assert roles.value() == {"E": "target", "RdRp": "target", "RNAse P": "internal-control"}
    else:
        yield choose(roles.choices["620"], "Not used")
        assert roles.value()["450"] == "target"
        assert "needs a cutoff" in preview.findings.text
        yield write(rule.positive.number, "0.9")
    assert "where this batch has no pool" in preview.findings.text
    yield click(preview.checked)
    yield click(preview.accept_button)

    expected, shown = real_calls(shared, file), window.batch_view.plates.view.wells
    if file == ABI:
        expected |= dict.fromkeys(ABI_CONTROL_WELLS, "invalid")
    symbols = {"positive": "+", "negative": "−", "invalid": "×"}
    assert len(shown) > 80
    assert {well: each.look.symbol for well, each in shown.items()} == {
        well: symbols[expected[well]] for well in shown
    }


@scripted
def test_the_practice_batch_goes_through_on_the_keyboard(start, tmp_path):
    window = start()
    yield press(window.welcome.practice, Key.Key_Return)
    for _ in range(4):
        yield enter(dialog(BatchWizard))

    yield enter(window)
    yield enter(dialog(PrintPreview))
    printing = dialog(QPrintDialog)
    printing.findChild(QLineEdit, "filename").setText(str(tmp_path / "printed.pdf"))
    yield click(printing.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok))
    assert "DEMO-094" in pdf_pages(tmp_path / "printed.pdf")[1]

    for name in ("retests.xlsx", "report.xlsx"):
        yield enter(window)
        yield press(dialog(ImportDialog).accept_button, Key.Key_Space)
        yield enter(window)
        yield pick_file(tmp_path / name)
    assert window.batch_view.advice.text() == "Finished: 88 cleared, 3 negative, 3 positive."
    assert "made-up" in window.batch_view.title.text()


@scripted
def test_a_positive_behind_a_false_negative_pool_is_found(start, cgt, tmp_path):
    status = cgt("new", "B", "--count", 94, "--prevalence", "2.7%", "--json").json
    missed = next(pool["well"] for pool in status["pools"] if "S40" in pool["samples"])
    plate = true_cts(status, ["S40"]) | {missed: "Undetermined"}
    window = start()
    view = window.batch_view
    yield
    yield drop(window, write_xlsx(tmp_path / "pools.xlsx", ct_rows(plate)))
    assert "Follow-up" in dialog(ImportDialog).findings.text
    yield click(dialog(ImportDialog).accept_button)

    yield click(view.buttons.save_retests)
    yield pick_file(tmp_path / "retests.xlsx")
    plate = {
        row["Retest well"]: 24.0 if row["Sample ID"] == "S40" else "Undetermined"
        for row in read_xlsx(tmp_path / "retests.xlsx")
    }
    for control in cgt("status", "B", "--json").json["retest_controls"]:
        plate[control["well"]] = 20.0 if control["kind"] == "positive" else "Undetermined"
    yield click(view.buttons.import_retests)
    yield pick_file(write_xlsx(tmp_path / "alone.xlsx", ct_rows(plate)))
    yield click(dialog(ImportDialog).accept_button)

    assert view.steps.step is Step.REPORT
    yield click(view.buttons.save_report)
    yield pick_file(tmp_path / "report.xlsx")
    report = read_xlsx(tmp_path / "report.xlsx")
    assert [(row["Sample ID"], row["Report"]) for row in report if row["Result"] == "positive"] == [
        ("S40", "final")
    ]
