"""Write the newest format's file for `test_formats.py`, until that format is released.

Run it as `python -m tests.store.make_newest_format`.
"""

import os
import shutil
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from cgt_gui.cli.main import main
from cgt_gui.lab.assays.lots import parse_lot
from cgt_gui.lab.laboratory import Laboratory
from cgt_gui.lab.lims import LimsFormat
from cgt_gui.lab.records.events import Mishap, Problem
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.store.backups import list_backups
from cgt_gui.store.schema import FORMAT_VERSION
from cgt_gui.store.store import Store
from cgt_gui.workflow import bench
from cgt_gui.workflow.amending import plan_again
from cgt_gui.workflow.laboratory import save_laboratory
from cgt_gui.workflow.results import correct_lots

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
    cgt("new", "Typo", "--count", 4, "--prevalence", "5%")
    batch = store.load("Typo")
    plan_again(store, batch, replace(batch.plan, name="Amended"))
    cgt("add", "Amended", "Late")
    sheet = Path(folder, "results.csv")
    sheet.write_text("Pool,Result\nPool 1,negative\nNC,negative\nPC,positive")
    cgt("import", "Amended", sheet, "--lot", "L7")
    cgt("retest", "Amended", "-o", Path(folder, "list.csv"))
    sheet.write_text("Sample ID,Result\nLate,inconclusive\nNC,negative\nPC,positive")
    cgt("confirm", "Amended", sheet)
    cgt("close", "Amended", "Late", "--reason", "No more of it")
    batch = store.load("Amended")
    correct_lots(store, batch, dict.fromkeys(batch.ledger.lots, parse_lot("L8", "2099-01")))
    cgt("release", "Amended", "--by", "reviewer")
    save_laboratory(store, Laboratory("Lab", b"", True, LimsFormat(words={State.CLEARED: "N"})))
    sheet.write_text("Well,Ct\nA1,Undetermined\nB1,Undetermined\nC1,21.47")
    for name in ("First", "Second"):
        cgt("new", name, "--count", 4, "--prevalence", "5%")
        cgt("import", name, sheet)
    cgt("withdraw", "Late pool", "S2", "--reason", "Leaked")
    cgt("restore", list_backups(path)[1].path)
    shutil.copyfile(path, FORMATS / f"{FORMAT_VERSION}.sqlite3")
