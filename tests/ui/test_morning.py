"""A working day that does not go to plan, with clicks and keys."""

import getpass

from PySide6.QtWidgets import QApplication, QMessageBox

from cgt_gui.lab.records.verdicts import State
from cgt_gui.ui.batch.amend_dialogs import LateTubesDialog, RenameDialog
from cgt_gui.ui.batch.steps import Step
from cgt_gui.ui.bench.bench_mode import BenchMode
from cgt_gui.ui.lab_settings.dialog import LabDialog
from cgt_gui.ui.results.import_dialog import ImportDialog
from cgt_gui.ui.results.proposal_dialog import ReasonDialog
from cgt_gui.ui.results.review_dialog import ReviewDialog
from cgt_gui.ui.settings import remember
from cgt_gui.ui.wizard.wizard import BatchWizard
from cgt_gui.workflow.stamp import stamp_now
from tests.labwork import read_xlsx, write_csv, write_xlsx
from tests.ui import technician
from tests.ui.technician import (
    Key,
    agree,
    choose,
    click,
    click_cell,
    column,
    dialog,
    dismiss_message,
    drop,
    enter,
    menu,
    open_tab,
    pick_file,
    press,
    remedy,
    scan,
    scripted,
    write,
)
from tests.ui.test_wizard import open_wizard

NONE = "Undetermined"
ASSAY = """
name = "Swabs"
max_pool = 8
[test]
targets = ["N"]
positive = "<= 38"
internal_control = "RP"
"""


def rack_file(path, first):
    rows = [[f"{'ABCDEFGH'[n % 8]}{n // 8 + 1}", f"+49{first + n}"] for n in range(12)]
    return write_csv(path, [["Position", "Sample ID"], *rows])


def run_file(path, tests, controls):
    """`tests` gives each well's target and internal control."""
    wells = tests | {c["well"]: (21.0 if c["kind"] == "positive" else NONE, NONE) for c in controls}
    rows = [[w, t, ct] for w, cts in wells.items() for t, ct in zip(("N", "RP"), cts, strict=True)]
    return write_xlsx(path, [["Well", "Target", "Ct"], *rows])


def add_assay(cgt, folder):
    (folder / "assay.toml").write_text(ASSAY)
    assert cgt("assay", "add", folder / "assay.toml").code == 0


def answer(words):
    (found,) = (each for each in dialog(QMessageBox).buttons() if each.text().startswith(words))
    return click(found)


def set_up_the_lab(window, folder):
    yield menu(window, "Lab settings")
    lab = dialog(LabDialog)
    yield write(lab.name, "Valley Lab")
    yield click(lab.review)
    yield open_tab(lab.tabs, "LIMS export")
    yield click(lab.lims.is_used)
    yield write(lab.lims.folder, folder)
    yield choose(lab.lims.separator, "semicolon")
    for state in (State.CLEARED, State.NEGATIVE, State.POSITIVE):
        yield write(lab.lims.words[state], "NEG")
    yield click(lab.accept_button)
    assert "for a negative too" in lab.problem.text
    yield write(lab.lims.words[State.POSITIVE], "POS")
    yield click(lab.accept_button)


@scripted
def test_a_morning(start, cgt, tmp_path):
    add_assay(cgt, tmp_path)
    window = start()
    view, buttons = window.batch_view, window.batch_view.buttons
    yield from set_up_the_lab(window, tmp_path)
    yield write(window.operator.lineEdit(), "Early shift")

    # Two racks, and a typo in the name.
    yield click(window.new)
    wizard = dialog(BatchWizard)
    yield write(wizard.samples.name, "Mondya")
    yield click(wizard.samples.choose)
    yield pick_file(rack_file(tmp_path / "left.csv", 100))
    yield click(wizard.samples.add_file)
    yield pick_file(rack_file(tmp_path / "right.csv", 200))
    yield enter(wizard)
    yield enter(wizard)
    yield enter(wizard)
    yield enter(wizard)
    yield click(buttons.save_sheets)
    yield pick_file(tmp_path / "sheets.pdf")
    assert "✓" not in view.steps.buttons[Step.POOL].text()
    yield click(view.steps.buttons[Step.PLAN])
    yield click(buttons.rename)
    yield write(dialog(RenameDialog).name, "Monday")
    yield enter(dialog(RenameDialog))

    # One tube is skipped, and bench mode says so.
    ids = list(view.batch.plan.sample_ids)
    yield click(view.steps.buttons[Step.POOL])
    yield click(buttons.bench_pools)
    bench = dialog(BenchMode)
    for sample_id in (each for each in ids if each != "+49105"):
        yield scan(bench.scan, sample_id)
    assert bench.skipped.text == "Skipped: +49105"
    yield scan(bench.scan, "+49105")
    yield press(bench.scan, Key.Key_Space)
    assert (bench.headline.text(), bench.progress.text()) == (
        "All tubes are done",
        "24 of 24 tubes",
    )
    yield press(bench.scan, Key.Key_Escape)

    # A late tube.
    yield menu(window, "Add tubes")
    yield scan(dialog(LateTubesDialog).ids, "+49300")
    yield click(dialog(LateTubesDialog).accept_button)

    # The first pool is positive. The second is inhibited, and hides a positive.
    status = cgt("status", "Monday", "--json").json
    first, second, third = status["pools"]
    positives = [first["samples"][0], second["samples"][0]]
    pools = {first["well"]: (28.0, 25.0), second["well"]: (NONE, 33.0), third["well"]: (NONE, 25.0)}
    yield drop(window, run_file(tmp_path / "pools.xlsx", pools, status["controls"]))
    preview = dialog(ImportDialog)
    yield write(preview.lot.number, "L7")
    assert "inhibited" in preview.findings.text and not preview.accept_button.isEnabled()
    yield click(preview.retest)
    yield click(preview.accept_button)
    yield click(remedy(view.findings, "Show"))
    assert view.plates.view.lit == {second["well"]}

    # The late tube's first retest has no internal control, and is repeated.
    yield click(view.steps.buttons[Step.RETEST])
    yield click(buttons.save_retests)
    yield pick_file(tmp_path / "retests.xlsx")
    wells = {row["Sample ID"]: row["Retest well"] for row in read_xlsx(tmp_path / "retests.xlsx")}
    assert list(wells) == [*first["samples"], *second["samples"], "+49300"]
    controls = cgt("status", "Monday", "--json").json["retest_controls"]
    alone = {well: (25.0 if each in positives else NONE, 25.0) for each, well in wells.items()}
    yield drop(
        window, run_file(tmp_path / "1.xlsx", alone | {wells["+49300"]: (NONE, NONE)}, controls)
    )
    yield click(dialog(ImportDialog).accept_button)
    yield click(remedy(view.findings, "Import a rerun"))
    yield pick_file(run_file(tmp_path / "2.xlsx", {wells["+49300"]: (NONE, 26.0)}, controls))
    yield click(dialog(ImportDialog).accept_button)

    yield click_cell(view.samples.view, 0)
    story = dict(view.samples.story.facts.facts)
    assert (
        "Ct 28" in story["Pool 1"] and "Ct 25" in story["Retest"] and story["Tube"] == "1, left A1"
    )

    # Review and release, and the LIMS.
    assert not buttons.send_to_lims.isEnabled()
    yield click(buttons.review)
    review = dialog(ReviewDialog)
    yield write(review.reviewer, "Duty scientist")
    yield click(review.has_read)
    yield click(review.accept_button)
    yield enter(window)
    assert (tmp_path / "Monday.csv").read_text().split("\n")[1:-1] == [
        f"{each};{'POS' if each in positives else 'NEG'}" for each in (*ids, "+49300")
    ]
    facts = dict(view.report.facts.facts)
    assert view.advice.text().startswith("Finished") and "Duty scientist" in facts["Released"]
    assert facts["Pool results"].startswith("pools.xlsx") and "kit lot L7" in facts["Pool results"]
    assert window.store.load("Monday").plan.stamp.user == "Early shift"


@scripted
def test_a_batch_is_planned_again_only_if_no_tube_was_pipetted(start, cgt, tmp_path):
    add_assay(cgt, tmp_path)
    cgt("new", "B", "--count", 20, "--prevalence", "2%")
    cgt("sheets", "B", "-o", tmp_path / "sheets.pdf")
    window = start()
    yield
    old_barcode = window.batch_view.batch.plan.barcode
    yield menu(window, "Add tubes")
    yield answer("Yes")
    yield dialog(LateTubesDialog).reject

    yield menu(window, "Add tubes")
    yield answer("No")
    wizard = dialog(BatchWizard)
    yield write(wizard.samples.count, 4)
    for _ in range(4):
        yield enter(wizard)
    plan = window.store.load("B").plan
    assert (plan.assay.name, plan.sample_ids[-5:]) == ("Swabs", ("S20", "S21", "S22", "S23", "S24"))
    yield technician.scan_into(window, f"{old_barcode}P1")
    assert "earlier plan" in (yield from dismiss_message())


@scripted
def test_escape_does_not_throw_scanned_tubes_away(start):
    wizard = yield from open_wizard(start())
    for number in range(3):
        yield scan(wizard.samples.text, f"K{number}")
    yield press(wizard, Key.Key_Escape)
    assert "3 tubes" in dialog(QMessageBox).text()
    yield enter(dialog(QMessageBox))
    assert dialog(BatchWizard).samples.found.text() == "3 samples"
    yield press(wizard, Key.Key_Escape)
    yield agree()
    assert QApplication.activeModalWidget() is None


@scripted
def test_a_routine_batch_starts_from_the_last_and_takes_at_most_15_clicks(start, cgt, tmp_path):
    add_assay(cgt, tmp_path)
    usual = ("--assay", "Swabs", "--family", "dorfman", "--plate", "384")
    cgt("new", "Yesterday", "--count", 12, "--prevalence", "3%", *usual)
    window, clicks = start(), []
    buttons = window.batch_view.buttons

    def counted(action):
        clicks.append(action)
        return action

    def file(path, button):
        yield counted(click(button))
        yield counted(pick_file(path))

    def results(name, tests, controls):
        status = cgt("status", window.batch_view.batch.plan.name, "--json").json
        hot = (
            each["well"] for each in status[tests] if "+49100" in each.get("samples", each.values())
        )
        cts = {each["well"]: (NONE, 25.0) for each in status[tests]} | dict.fromkeys(
            hot, (26.0, 25.0)
        )
        yield counted(drop(window, run_file(tmp_path / name, cts, status[controls])))
        yield counted(click(dialog(ImportDialog).accept_button))

    yield counted(click(window.new))
    wizard = dialog(BatchWizard)
    yield counted(drop(wizard.samples, rack_file(tmp_path / "rack.csv", 100)))
    for _ in range(2):
        yield counted(enter(wizard))
    yield counted(click(wizard.as_before))
    plan = window.batch_view.batch.plan
    assert (plan.family, plan.plate_key, plan.prevalence) == ("dorfman", "384", 0.03)
    yield from file(tmp_path / "sheets.pdf", buttons.save_sheets)
    yield from results("pools.xlsx", "pools", "controls")
    yield from file(tmp_path / "retests.xlsx", buttons.save_retests)
    yield from results("alone.xlsx", "retests", "retest_controls")
    yield from file(tmp_path / "report.pdf", buttons.save_report)
    assert window.batch_view.advice.text().startswith("Finished") and len(clicks) <= 15


@scripted
def test_a_right_click_closes_a_sample_that_stays_inconclusive(start, cgt, tmp_path):
    cgt("new", "B", "--count", 2, "--prevalence", "50%", "--no-controls")
    cgt("retest", "B", "-o", tmp_path / "list.csv")
    rows = [["Sample ID", "Result"], ["S1", "inconclusive"], ["S2", "negative"]]
    cgt("confirm", "B", write_csv(tmp_path / "results.csv", rows))
    window = start()
    table = window.batch_view.samples.view
    yield
    yield technician.right_click(table, 0)
    assert window.sample_menu.isVisible()
    yield menu(window, "Close as inconclusive")
    window.sample_menu.hide()
    yield write(dialog(ReasonDialog).reason, "none is left")
    yield enter(dialog(ReasonDialog))
    assert column(table, "State") == ["inconclusive", "negative"]


@scripted
def test_an_operators_name_outlasts_a_restart_but_not_the_day(start):
    yield write(start().operator.lineEdit(), "Early shift")
    assert (start().operator.currentText(), stamp_now().user) == ("Early shift", "Early shift")
    remember("operator-day", "2020-01-01")
    assert (start().operator.currentText(), stamp_now().user) == ("", getpass.getuser())
