"""The assay manager and its editor, worked with clicks and keys."""

import random

import pytest
from PySide6.QtWidgets import QApplication

from cgt_gui.lab.assays.templates import TEMPLATES
from cgt_gui.lab.records.events import Problem
from cgt_gui.readers.assay_files import read_assay
from cgt_gui.readers.source import open_file
from cgt_gui.ui.assays.assay_dialog import AssayDialog
from cgt_gui.ui.assays.manager import AssayManager
from cgt_gui.ui.assays.trial_dialog import TrialDialog
from cgt_gui.ui.batch.shared_plate_dialog import SharedPlateDialog
from cgt_gui.ui.batch.steps import Step
from cgt_gui.ui.bench.mishap_dialog import MishapDialog
from cgt_gui.ui.results.hand_entry import HandEntryDialog
from cgt_gui.ui.results.import_dialog import ImportDialog
from cgt_gui.ui.wizard.wizard import BatchWizard
from tests.kits.kit_lab import KitLab
from tests.labwork import read_csv, write_csv
from tests.ui.technician import (
    Key,
    agree,
    choose,
    click,
    click_cell,
    click_well,
    column,
    dialog,
    dismiss_message,
    enter,
    menu,
    open_tab,
    pick_file,
    press,
    scripted,
    write,
)

KITS = (
    "elisa-blocking",
    "elisa-indirect",
    "pcr-then-elisa",
    "three-wells",
    "two-diseases",
    "two-of-three",
)
# With NC 0.1 and PC 1.1, S/P in per cent is 100 × (OD − 0.1).
CONTROLS = {"A1": 0.09, "B1": 0.11, "C1": 1.08, "D1": 1.12}


def open_manager(window):
    yield click(window.assays)
    return dialog(AssayManager)


def open_editor(window, template=None):
    manager = yield from open_manager(window)
    yield click(manager.new)
    editor = dialog(AssayDialog)
    if template:
        yield choose(editor.template, template)
    return editor


def close_all(editor):
    yield editor.reject
    if QApplication.activeModalWidget().inherits("QMessageBox"):
        yield agree()
    yield dialog(AssayManager).accept


def build_indirect_elisa(editor):
    form, rule = editor.form, editor.form.test.rule
    yield write(form.name, "Indirect ELISA")
    yield choose(form.test.kind, "Signals")
    yield choose(rule.usual_formula, "S/P %")
    yield write(rule.positive.number, 50)
    yield choose(rule.negative.sign, "at or below")
    yield write(rule.negative.number, 40)
    yield write(rule.valid, "PC > 0.350; PC / NC > 3")

    yield open_tab(form.tabs, "Plate")
    plate = form.test.plate
    for control, wells in zip(plate.controls.rows, (("A1", "B1"), ("C1", "D1")), strict=True):
        yield click(control.in_hand)
        for well in wells:
            yield click_well(plate.picture, well)

    yield open_tab(form.tabs, "Pools")
    yield write(form.pools.max_pool, 10)
    yield click(form.pools.own_cutoffs)
    yield write(form.pools.positive.number, 20)
    yield choose(form.pools.negative.sign, "below")
    yield write(form.pools.negative.number, 15)


def plate_files(folder, plate_map, od_of):
    for plate in plate_map.plates:
        wells = {well: od_of(subject) for well, subject in plate_map.subjects_on(plate).items()}
        controls = plate_map.controls_on(plate).items()
        wells |= {well: CONTROLS["C1"] for well, each in controls if each.is_mark}
        rows = [
            ["Plate", "Well", "OD 450"],
            *([plate, *each] for each in (CONTROLS | wells).items()),
        ]
        yield write_csv(folder / f"plate {plate}.csv", rows)


@scripted
def test_the_indirect_elisa_is_built_by_hand_and_450_sera_go_through_it(start, tmp_path, shared):
    window = start()
    editor = yield from open_editor(window)
    yield from build_indirect_elisa(editor)
    assert (
        "negative\nS/P ≤ 40%\ninconclusive\n40 to 50%\npositive\nS/P ≥ 50%" in editor.summary.text
    )
    assert (
        "negative\nS/P < 15%\ninconclusive\n15 to 20%\npositive\nS/P ≥ 20%" in editor.summary.text
    )
    yield click(editor.save)
    yield dialog(AssayManager).accept
    (built,) = window.store.assays()
    kit = read_assay(open_file(shared / "kits" / "elisa-indirect.toml"))
    assert (built.test, built.pool_test, built.max_pool) == (kit.test, kit.pool_test, 10)

    yield click(window.new)
    wizard = dialog(BatchWizard)
    yield write(wizard.samples.count, 450)
    yield enter(wizard)
    yield enter(wizard)
    assert "Ct\ndelay" not in wizard.design.model.headings
    yield enter(wizard)
    yield enter(wizard)

    view, positives = window.batch_view, set(random.Random(11).sample(range(450), 9))
    plan = view.batch.plan
    placed = plan.plate_map.controls_on(1)
    assert {well for well, each in placed.items() if not each.is_mark} == set(CONTROLS)
    assert built.mark_plates and len(placed) == len(CONTROLS) + 1
    yield click(view.steps.buttons[Step.RESULTS])
    # A positive pool reads S/P 25%: negative by the kit's rule for one serum.
    in_pool = lambda pool: 0.35 if positives & set(plan.pools[pool]) else 0.12  # noqa: E731
    for file in plate_files(tmp_path, plan.plate_map, in_pool):
        yield click(view.buttons.import_pools)
        yield pick_file(file)
        yield click(dialog(ImportDialog).accept_button)
    yield click(view.buttons.save_retests)
    yield pick_file(tmp_path / "retests.csv")
    alone = lambda sample: 0.9 if sample in positives else 0.35  # noqa: E731
    for file in plate_files(tmp_path, view.batch.ledger.retests.plate_map, alone):
        yield click(view.buttons.import_retests)
        yield pick_file(file)
        yield click(dialog(ImportDialog).accept_button)
    yield click(view.buttons.save_report)
    yield pick_file(tmp_path / "report.csv")
    report = read_csv(tmp_path / "report.csv")
    found = {row["Sample ID"]: row for row in report if row["Result"] == "positive"}
    assert set(found) == {f"S{sample + 1}" for sample in positives}
    assert {row["Result"] for row in report} <= {"positive", "negative", "cleared"}
    assert all("S/P 80%" in row["Evidence"] for row in found.values())


@pytest.mark.parametrize("kit", KITS)
@scripted
def test_an_imported_kit_comes_through_the_editor_and_the_export_unchanged(
    start, shared, tmp_path, kit
):
    window, file = start(), shared / "kits" / f"{kit}.toml"
    manager = yield from open_manager(window)
    yield click(manager.add_file)
    yield pick_file(file)
    yield click(manager.edit)
    yield click(dialog(AssayDialog).save)
    yield click(manager.export)
    yield pick_file(tmp_path / "kit.toml")
    yield manager.accept
    assert read_assay(open_file(tmp_path / "kit.toml")) == read_assay(open_file(file))


@scripted
def test_each_template_is_saved_as_it_is_shown(start):
    editor = yield from open_editor(start())
    for template in TEMPLATES:
        yield choose(editor.template, template.name)
        assert editor.form.value() == template
    yield from close_all(editor)


@scripted
def test_a_grey_zone_is_shown_with_the_numbers_that_were_typed(start):
    editor = yield from open_editor(start(), "qPCR, one")
    yield write(editor.form.test.rule.positive.number, 37)
    yield write(editor.form.test.rule.negative.number, 40)
    alone, pooled = editor.summary.text.split("A pool of 4")
    assert "Ct ≤ 37\ninconclusive\n37 to 40\nnegative\nCt > 40 or none" in alone
    assert "37 to 42" in pooled  # a pool of 4 is two cycles later
    yield from close_all(editor)


@scripted
def test_an_assay_that_cannot_work_is_refused_at_its_field(start):
    window = start()
    editor = yield from open_editor(window, "ELISA, high")
    form, rule = editor.form, editor.form.test.rule
    for field, slip, named in (
        (rule.formula, "__import__('os').getcwd()", "Formula: "),
        (rule.formula, "S / Blank", "Formula: “S / Blank” names Blank"),
        (rule.valid, "", "A plate needs: "),
        (rule.negative.number, "0.5", "Negative: Positive (>= 0.4) and negative (< 0.5) overlap"),
    ):
        good = field.text()
        yield write(field, slip)
        yield open_tab(form.tabs, "Volumes")
        yield click(editor.save)
        assert (yield from dismiss_message()).startswith(named)
        assert field.isVisible() and editor.focusWidget() is field
        yield write(field, good)
    yield open_tab(form.tabs, "Plate")
    yield write(form.test.plate.controls.rows[1].wells, "b01")
    yield click(editor.save)
    assert "Controls: Two controls stand in the well B1" in (yield from dismiss_message())
    yield from close_all(editor)
    assert window.store.assays() == []


@scripted
def test_targets_get_diseases_and_cutoffs_of_their_own(start):
    editor = yield from open_editor(start())
    targets = editor.form.test.targets
    for read, disease in (
        ("CT1", "Chlamydia"),
        ("CT2", "Chlamydia"),
        ("NG", "Gonorrhoea"),
        ("x", ""),
    ):
        yield click(targets.table.add)
        yield write(targets.table.rows[-1].name, read)
        yield write(targets.table.rows[-1].disease, disease)
    assert "x names no disease" in editor.summary.text
    yield click(targets.table.removers[-1])
    yield press(targets.needed["Chlamydia"], Key.Key_Up)
    yield click(targets.has_own_cutoffs)
    for each, cutoff in zip(targets.table.rows, (38, 38, 36), strict=True):
        yield write(each.positive.number, cutoff)
    rule = editor.form.value().test
    assert rule.needed == {"Chlamydia": 2}
    assert [str(rule.cutoffs_of(each).positive) for each in rule.targets] == [
        "<= 38",
        "<= 38",
        "<= 36",
    ]
    yield from close_all(editor)


@scripted
def test_trying_an_assay_on_a_file_shows_its_calls_and_stores_nothing(start, tmp_path):
    window = start()
    editor = yield from open_editor(window)
    yield from build_indirect_elisa(editor)
    wells = CONTROLS | {"E1": 0.6, "F1": 0.55, "G1": 0.5, "H1": 0.2}
    yield click(editor.try_it)
    yield pick_file(write_csv(tmp_path / "run.csv", [["Well", "OD 450"], *wells.items()]))
    trial = dialog(TrialDialog)
    checks = ["passed", "passed", "met", "met"]
    assert column(trial.table, "Result") == [
        *checks,
        "positive",
        "inconclusive",
        "negative",
        "negative",
    ]
    yield choose(trial.stage, "pools")
    assert column(trial.table, "Result") == [
        *checks,
        "positive",
        "positive",
        "positive",
        "negative",
    ]
    yield trial.accept
    yield from close_all(editor)
    assert window.store.assays() == [] and window.store.catalogue.names() == []


@scripted
def test_a_copy_leaves_its_original_and_an_import_asks_before_it_replaces(start, cgt, shared):
    file = shared / "kits" / "two-of-three.toml"
    cgt("assay", "add", file)
    window = start()
    manager = yield from open_manager(window)
    yield click(manager.copy)
    yield click(dialog(AssayDialog).save)
    yield click(manager.add_file)
    yield pick_file(file)
    yield agree()
    assert [each.name for each in window.store.assays()] == ["Copy of Two of three", "Two of three"]
    yield click(manager.delete)
    yield agree()
    yield manager.accept
    assert [each.name for each in window.store.assays()] == ["Copy of Two of three"]


@scripted
def test_a_batch_and_its_retests_start_at_the_wells_that_are_clicked(start, cgt, shared, tmp_path):
    cgt("assay", "add", shared / "kits" / "two-diseases.toml")
    window = start()
    yield click(window.new)
    wizard = dialog(BatchWizard)
    yield write(wizard.samples.count, 16)
    for _ in range(3):
        yield enter(wizard)
    yield click(wizard.plates.is_shared)
    yield write(wizard.plates.start_well, "A13")
    yield enter(wizard)
    assert "has no start well A13" in (yield from dismiss_message())
    yield click_well(wizard.plates.plates.view, "A7")
    yield enter(wizard)

    view = window.batch_view
    assert view.batch.plan.pools == (tuple(range(8)), tuple(range(8, 16)))
    cts = {"A7": (30, ""), "B7": ("", ""), "C7": ("", ""), "D7": (25, 25)}
    rows = [
        [well, target, ct or "Undetermined"]
        for well, pair in cts.items()
        for target, ct in zip(("CT", "NG", "IC"), (*pair, 28), strict=True)
    ]
    yield click(view.steps.buttons[Step.RESULTS])
    yield click(view.buttons.import_pools)
    yield pick_file(write_csv(tmp_path / "run.csv", [["Well", "Target", "Ct"], *rows]))
    yield click(dialog(ImportDialog).accept_button)
    assert set(column(view.samples.view, "Chlamydia")) == {"retest"}
    assert set(column(view.samples.view, "Gonorrhoea")) == {"cleared"}

    yield click(view.buttons.share_plate)
    sharing = dialog(SharedPlateDialog)
    yield click_well(sharing.plates.view, "H12")
    assert not sharing.place.isEnabled() and "no room" in sharing.problem.text
    yield click_well(sharing.plates.view, "G3")
    yield click(sharing.place)
    sites = view.batch.ledger.retests.plate_map.sites
    assert [sites[sample].well for sample in range(3)] == ["G3", "H3", "A4"]


@scripted
def test_a_tube_that_went_into_a_wrong_pool_s_tube_counts_there(start, cgt):
    design = ("--family", "dorfman", "--pool-size", 2, "--plate", "tubes")
    cgt("new", "B", "--count", 4, "--prevalence", "5%", *design)
    view = (window := start()).batch_view
    yield
    yield click_cell(view.samples.view, 0)
    yield menu(window, "Record a problem")
    mishap = dialog(MishapDialog)
    yield click(mishap.problems[Problem.WRONG_WELL])
    yield choose(mishap.stray_tube, "Pool 2")
    yield click(mishap.accept_button)
    assert 0 in view.batch.design.pools[1] and 0 not in view.batch.design.pools[0]


@scripted
def test_the_rest_are_negative_only_for_the_disease_on_show(start, cgt, tmp_path, shared):
    lab = KitLab(cgt, tmp_path, shared / "kits" / "two-diseases.toml")
    view = start().batch_view
    yield
    yield click(view.steps.buttons[Step.RESULTS])
    yield click(view.buttons.enter_pools)
    entry = dialog(HandEntryDialog)
    for control in lab.status["controls"]:
        yield click_well(entry.plates.view, control["well"])
        yield click(entry.buttons[control["kind"]])
    yield click(entry.rest)
    assert "Chlamydia negative, Gonorrhoea invalid" in entry.findings.text
    assert "cleared" not in entry.summary.text()
    yield choose(entry.disease, "For Gonorrhoea")
    yield click(entry.rest)
    assert "8 cleared" in entry.summary.text()
    yield entry.reject
