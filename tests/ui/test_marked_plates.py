"""Marked plates in the window: planned, told apart, pooled and entered by hand."""

from dataclasses import replace

import pytest

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.controls import USUAL_CONTROLS, Control
from cgt_gui.lab.assays.rule import Rule, Target
from cgt_gui.lab.measurements import Call
from cgt_gui.ui.results.import_dialog import ImportDialog
from tests.labwork import ct_rows, true_cts, write_csv
from tests.ui.technician import choose, click, click_well, dialog, drop, enter, scripted, write
from tests.ui.test_slips import by_hand
from tests.ui.test_wizard import open_wizard

FIXED = (Control("NC", Call.NEGATIVE, ("A1",)), Control("PC", Call.POSITIVE, ("B1",)))
KIT = Assay("Kit", Rule(targets=(Target("N"),)), max_pool=2, is_max_pool_given=True)
BOTH_KITS = pytest.mark.parametrize("controls", [USUAL_CONTROLS, FIXED], ids=["placed", "fixed"])
EMPTY = {f"{row}{column}": "Undetermined" for row in "ABCDEFGH" for column in range(1, 13)}


def save_kit(window, controls):
    window.store.save_assay(
        replace(KIT, test=replace(KIT.test, controls=controls), mark_plates=True)
    )


def planned(window, cgt, count):
    """A batch from the wizard, which must be stored with the wells that its last page showed."""
    wizard = yield from open_wizard(window)
    yield write(wizard.samples.count, count)
    for _ in range(2):
        yield enter(wizard)
    yield click(wizard.button(wizard.WizardButton.NextButton))
    view = wizard.plates.plates.view
    shown = {well for well, each in view.wells.items() if each.label == "PC"}
    yield enter(wizard)
    status = cgt("status", window.batch_view.batch.plan.name, "--json").json
    assert shown == {c["well"] for c in status["controls"] if (c["name"], c["plate"]) == ("PC", 1)}
    return status


def offered(window, path, cts, plate=None):
    yield drop(window, write_csv(path, ct_rows(EMPTY | cts)))
    preview = dialog(ImportDialog)
    if plate:
        yield choose(preview.plate_number, plate)
    return preview


def told_apart(window, path, wrong, right, whose, plate=None):
    preview = yield from offered(window, path, wrong, plate)
    assert f"seems to be the file of {whose}" in preview.findings.text
    yield preview.reject
    preview = yield from offered(window, path, right, plate)
    assert "seems to be" not in preview.findings.text
    yield click(preview.accept_button)
    calls = {attempt.call for attempt in window.batch_view.batch.ledger.pools.results.values()}
    assert calls == {Call.NEGATIVE}


@BOTH_KITS
@scripted
def test_two_plates_of_one_batch_are_told_apart(start, cgt, tmp_path, controls):
    save_kit(window := start(), controls)
    status = yield from planned(window, cgt, 370)
    first, second = (true_cts(status, [], plate) for plate in (1, 2))
    whose = f"plate 2 of {status['name']}"
    yield from told_apart(window, tmp_path / "run.csv", second, first, whose, "Plate 1")


@BOTH_KITS
@scripted
def test_the_plates_of_two_batches_are_told_apart(start, cgt, tmp_path, controls):
    save_kit(window := start(), controls)
    early = yield from planned(window, cgt, 20)
    late = yield from planned(window, cgt, 20)
    wrong, right = true_cts(early, ["S1"]), true_cts(late, [])
    yield from told_apart(window, tmp_path / "run.csv", wrong, right, f"plate 1 of {early['name']}")


@scripted
def test_by_hand_the_mark_is_entered_with_its_control(start, cgt):
    save_kit(start(), FIXED)
    cgt("new", "B", "--count", 4, "--prevalence", "2%", "--family", "dorfman", "--assay", "Kit")
    entry = yield from by_hand(window := start())
    assert "Positive control (mark)" in entry.plates.view.wells["E1"].description
    for well, call in (("A1", "negative"), ("E1", "positive")):
        yield click_well(entry.plates.view, well)
        yield click(entry.buttons[call])
    yield click(entry.rest)
    yield click(entry.accept_button)
    assert window.batch_view.batch.is_decided
