"""Write the newest format's file for `test_formats.py`, until that format is released.

Run it as `python -m tests.store.make_newest_format`.
"""

import os
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from cgt_gui.cli.main import main
from cgt_gui.lab.history.events import Mishap, Problem
from cgt_gui.lab.stages import Stage
from cgt_gui.store.backups import list_backups
from cgt_gui.store.schema import FORMAT_VERSION
from cgt_gui.store.store import Store
from cgt_gui.workflow import bench

FORMATS = Path(__file__).with_name("formats")


def cgt(*words):
    assert main([str(word) for word in words]) == 0


with TemporaryDirectory() as folder:
    path = Path(shutil.copy(FORMATS / "1-with-slips.sqlite3", folder))
    os.environ.update(CGT_DB=str(path), LOGNAME="bench")
    cgt("checked", "Doubted well", "--reason", "The curve is flat")
    cgt("retest", "Late pool", "--flagged", "-o", Path(folder, "list.csv"))
    store = Store(path)
    bench.record(store, store.load("Late pool"), Mishap(Stage.RETESTS, 4, Problem.MISSING))
    cgt("found", "Late pool", "S5")
    cgt("withdraw", "Late pool", "S1", "--reason", "Leaked")
    cgt("restore", list_backups(path)[1].path)
    shutil.copyfile(path, FORMATS / f"{FORMAT_VERSION}.sqlite3")
