"""The window's start, its size on disk, and how it copes with many batches or a large one."""

import compileall
import itertools
import os
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from cgt_gui.cli.status import status_of
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.bench.codes import new_code
from cgt_gui.lab.checks.findings import worked_out
from cgt_gui.lab.importing.placing import Destination
from cgt_gui.lab.plates.formats import PLATE_384
from cgt_gui.lab.records.papers import Exported, Paper
from cgt_gui.lab.samples import Sample, numbered_samples
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.pooling.planner import plan
from cgt_gui.store.store import Store
from cgt_gui.ui.app import dress, open_window
from cgt_gui.ui.results.import_dialog import ImportDialog
from cgt_gui.workflow.planning import BatchRequest, draw_up
from cgt_gui.workflow.results import propose_import
from tests.benchmarks.planning import best_times
from tests.labwork import ct_rows, import_of, true_cts, write_xlsx
from tests.readers import files
from tests.ui.technician import Key, choose, click, dialog, drop, play, press, write

ROOT = Path(__file__).resolve().parents[2]
BUILT = ROOT / "dist" / "linux" / "cgt-gui"
OPEN_BATCHES = 5


def measure():
    compileall.compile_dir(ROOT / "cgt_gui", quiet=1)  # as any install does
    with TemporaryDirectory() as name:
        folder = Path(name)
        os.environ.update(CGT_DB=str(folder / "large.sqlite3"), QT_LOGGING_RULES="default=false")
        dress(QApplication.instance() or QApplication([]))
        rows = pauses(folder)
        few, many = (lab_with(count, folder / f"{count}.sqlite3") for count in (20, 2000))
        bare, with_few, with_many = best_times(
            lambda: start("bare"), lambda: start("app", few), lambda: start("app", many)
        )
        among_few, among_many = best_times(searching(few), searching(many))
        rows += [
            ("the first window / a bare Qt window", with_few / bare, 3),
            ("the first window: 2,000 batches of 384 / 20", with_many / with_few, 2),
            ("finding and opening a sample: 2,000 batches / 20", among_many / among_few, 2),
        ]
    if BUILT.exists():
        size = sum(path.lstat().st_size for path in BUILT.rglob("*"))
        rows.append(("the built Linux folder: MB", size / 1e6, 200))
    return rows


def batch_plan(count, **options):
    order = BatchRequest("Large", numbered_samples(count), Assay(), 0.027, **options)
    return draw_up(order, plan(order.request))


def lab_with(count, database):
    """So many batches, of which all but the last few are finished."""
    store, first = Store(database), batch_plan(384)
    finish = [all_negative(Batch(first)), Exported(Paper.REPORT, "")]
    with store.step(back_up=False):
        for number in range(count):
            samples = tuple(Sample(f"{number:04}-{tube:03}") for tube in range(384))
            batch = store.create(
                replace(first, name=f"B{number}", code=new_code(), samples=samples)
            )
            if number < count - OPEN_BATCHES:
                store.append(batch, finish, first.stamp)
    return database


def all_negative(batch):
    cts = true_cts(status_of(batch).data, [])
    source = files.table(ct_rows(cts))
    job = import_of(source, Rule().with_targets(["N"]), Destination(Stage.POOLS, 1))
    with TemporaryDirectory() as folder:
        return propose_import(Store(Path(folder, "empty.sqlite3")), batch, job).event


def start(kind, database=""):
    script = Path(__file__).with_name("first_window.py")
    subprocess.run([sys.executable, "-P", script, "--db", database, kind], check=True)


def searching(database):
    window = open_window(database)

    def search():
        for typed in itertools.accumulate("0012-345"):
            window.batches.search.setText(typed)
        (hit,) = window.store.catalogue.search("0012-345")
        worked_out(window.store.load(hit.batch.name))

    return search


def pauses(folder):
    """The longest that a timer on the window's thread is kept waiting, in milliseconds."""
    database, longest = folder / "large.sqlite3", {}
    status = status_of(Store(database).create(batch_plan(5000, plate=PLATE_384))).data
    positives = [sample["id"] for sample in status["samples"][::37]]
    window, beats = open_window(database), []
    heart = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    heart.timeout.connect(lambda: beats.append(time.perf_counter()))
    table = window.batch_view.samples

    def importing():
        for plate in sorted({pool["plate"] for pool in status["pools"]}):
            yield drop(window, exports[plate])
            yield choose(dialog(ImportDialog).plate_number, f"Plate {plate}")
            yield click(dialog(ImportDialog).accept_button)
        assert window.batch_view.batch.pending_pools == []

    def filtering():
        for shown in ("All", "Cleared", "Retest", "All"):
            yield choose(table.filter, shown)
        for typed in ("S", "S4", "S49", ""):
            yield write(table.search, typed)
        for column in (4, 1, 0):
            yield lambda column=column: table.view.sortByColumn(column, Qt.SortOrder.AscendingOrder)

    def scrolling():
        for key in [Key.Key_PageDown] * 20 + [Key.Key_End, Key.Key_Home]:
            yield press(table.view, key)

    exports = {
        plate: write_xlsx(folder / f"{plate}.xlsx", ct_rows(true_cts(status, positives, plate)))
        for plate in {pool["plate"] for pool in status["pools"]}
    }
    window.resize(1366, 700)
    window.show()
    play(iter([None]))
    heart.start()
    for work in (importing, filtering, scrolling):
        beats.clear()
        play(work())
        longest[work.__name__] = 1000 * max(b - a for a, b in itertools.pairwise(beats))
    heart.stop()
    window.close()
    return [
        (f"5,000 samples, longest pause in {what}: ms", ms, 200) for what, ms in longest.items()
    ]
