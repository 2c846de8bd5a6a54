"""`python -m tests.screenshots` takes the manual's pictures of the practice batch."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.ui.app import dress, open_window
from cgt_gui.ui.assays.assay_dialog import AssayDialog
from cgt_gui.ui.assays.manager import AssayManager
from cgt_gui.ui.batch.steps import Step
from cgt_gui.ui.bench.bench_mode import BenchMode
from cgt_gui.ui.results.import_dialog import ImportDialog
from cgt_gui.ui.results.proposal_dialog import ReasonDialog
from cgt_gui.ui.wizard.wizard import BatchWizard
from cgt_gui.workflow.practice import practice_file
from tests.ui.setting_up import describe, show_run
from tests.ui.technician import (
    Key,
    choose,
    click,
    click_well,
    dialog,
    enter,
    menu,
    open_tab,
    pick_file,
    play,
    press,
    write,
)

PICTURES = Path(__file__).resolve().parents[1] / "docs" / "pictures"


def shoot(window, name, width=1280, height=680):
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(width, height)
    yield
    assert window.grab().save(str(PICTURES / f"{name}.png"))


def tour(window):
    view = window.batch_view
    yield write(window.operator.lineEdit(), "Early shift")
    yield click(window.welcome.practice)
    wizard = dialog(BatchWizard)
    for _ in range(2):
        yield enter(wizard)
    yield from shoot(wizard, "designs", 1100, 640)
    for _ in range(2):
        yield enter(wizard)

    yield click(view.buttons.bench_pools)
    bench = dialog(BenchMode)
    for _ in range(23):
        yield press(bench.scan, Key.Key_Space)
    yield from shoot(bench, "bench")
    yield click(bench.rest)
    yield write(dialog(ReasonDialog).reason, "by the sheets")
    yield click(dialog(ReasonDialog).accept_button)
    yield press(bench.scan, Key.Key_Escape)

    yield click(view.buttons.import_pools)
    yield from shoot(dialog(ImportDialog), "import")
    yield click(dialog(ImportDialog).accept_button)
    assert view.steps.step is Step.RETEST
    yield choose(view.samples.filter, "All")
    yield click_well(view.plates.view, "B1")
    yield from shoot(window, "marked")

    yield click(view.buttons.save_retests)
    yield pick_file(window.store.path.with_name("retests.csv"))
    yield click(view.buttons.import_retests)
    yield click(dialog(ImportDialog).accept_button)
    yield lambda: view.samples.choose(view.batch.samples_in(State.POSITIVE)[0])
    yield from shoot(window, "report")

    yield lambda: window.tabs.setCurrentWidget(window.plots)
    yield from shoot(window, "plots")

    yield menu(window, "Set up a test")
    set_up = yield from describe("Swabs", max_pool=5)
    example = window.store.path.with_name("example.xlsx")
    example.write_bytes(practice_file(view.batch, Stage.POOLS).data)
    yield from show_run(set_up, example)
    yield enter(set_up)
    yield write(set_up.cutoffs.method.rule.positive.number, 38)
    yield from shoot(set_up, "set-up", 1200, 620)
    yield set_up.reject

    yield click(window.assays)
    yield click(dialog(AssayManager).new)
    editor = dialog(AssayDialog)
    yield choose(editor.template, "ELISA, low")
    yield open_tab(editor.form.tabs, "Plate")
    yield from shoot(editor, "assay", 1040, 620)
    yield editor.reject
    yield dialog(AssayManager).accept


def main():
    PICTURES.mkdir(exist_ok=True)
    with TemporaryDirectory() as folder:
        database = Path(folder, "batches.sqlite3")
        # Off screen, the pictures depend on no desktop's size or theme.
        os.environ.update(
            CGT_DB=str(database), QT_QPA_PLATFORM="offscreen", QT_LOGGING_RULES="default=false"
        )
        dress(QApplication([]))
        window = open_window(database)
        window.show()
        play(tour(window))


if __name__ == "__main__":
    main()
