"""What people expect of any desktop app: help, shortcuts, a memory, and surviving a bug."""

import logging
import re
import subprocess
import sys

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QFileDialog, QLineEdit

from cgt_gui import __version__
from cgt_gui.resource_files import manual_page
from cgt_gui.ui.batch.history_dialog import HistoryDialog
from cgt_gui.ui.batch.printing import PrintPreview
from cgt_gui.ui.bench.bench_mode import BenchMode
from cgt_gui.ui.faults import FaultReporter
from cgt_gui.ui.help.manual import PAGES, Manual
from cgt_gui.ui.help.self_check_dialog import SelfCheckDialog
from cgt_gui.ui.settings import paper_size
from cgt_gui.ui.wizard.wizard import BatchWizard
from tests.labwork import pdf_pages
from tests.ui.technician import (
    Key,
    Modifier,
    click,
    dialog,
    dismiss_message,
    menu,
    pick_file,
    press,
    scripted,
    until,
)


@pytest.mark.parametrize("page", [*PAGES, "../README.md"])
def test_the_manuals_links_and_pictures_lead_somewhere(page):
    path = manual_page(page)
    text = path.read_text(encoding="utf-8")
    assert text.startswith("# ")
    assert [to for to in re.findall(r"\]\((.+?)\)", text) if not (path.parent / to).is_file()] == []


@scripted
def test_the_manual_opens_and_follows_its_links(start):
    window = start()
    yield menu(window, "Manual")
    manual = window.findChild(Manual)
    assert "Each step is stored as it happens" in manual.page.toPlainText()
    yield lambda: manual.page.anchorClicked.emit(QUrl("storage.md"))
    assert manual.page.toPlainText().startswith("Your data")
    yield press(manual, Key.Key_Escape)


@pytest.mark.parametrize("paper", ["A4", "Letter"])
@scripted
def test_the_bench_card_prints_on_one_page(start, tmp_path, paper):
    window = start()
    yield menu(window, paper)
    yield menu(window, "Bench card")
    manual = window.findChild(Manual)
    yield click(manual.print)
    printing = dialog(QPrintDialog)
    printing.findChild(QLineEdit, "filename").setText(str(tmp_path / "card.pdf"))
    yield click(printing.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok))
    (page,) = pdf_pages(tmp_path / "card.pdf")
    assert "Bench card" in page and "F1 opens the manual" in page
    yield press(manual, Key.Key_Escape)


@scripted
def test_the_self_check_and_about(start, tmp_path):
    window = start()
    yield menu(window, "Self-check")
    check = dialog(SelfCheckDialog)
    assert check.verdict.text().startswith("PASSED")
    yield click(check.copy)
    yield pick_file(tmp_path / "record.txt")
    assert "PASSED" in (tmp_path / "record.txt").read_text(encoding="utf-8")
    yield press(check, Key.Key_Escape)
    yield menu(window, "About")
    said = yield from dismiss_message()
    assert __version__ in said and "not a certified medical device" in said


@pytest.mark.parametrize(
    ("key", "opens"),
    [
        (Key.Key_N, BatchWizard),
        (Key.Key_P, PrintPreview),
        (Key.Key_S, QFileDialog),
        (Key.Key_I, QFileDialog),
        (Key.Key_B, BenchMode),
        (Key.Key_H, HistoryDialog),
    ],
)
@scripted
def test_shortcuts(start, cgt, key, opens):
    cgt("new", "B", "--count", 12, "--prevalence", "3%")
    window = start()
    yield window.activateWindow
    yield press(window, key, Modifier.ControlModifier)
    yield press(dialog(opens), Key.Key_Escape)
    assert QApplication.activeModalWidget() is None


@scripted
def test_the_paper_size_and_the_last_folder_outlast_a_restart(start, cgt, tmp_path):
    cgt("new", "B", "--count", 12, "--prevalence", "3%")
    (folder := tmp_path / "sheets").mkdir()
    window = start()
    yield menu(window, "Letter")
    yield menu(window, "Save this step")
    yield pick_file(folder / "B.pdf")

    window = start()
    yield
    yield menu(window, "Save this step")
    assert paper_size() == "Letter"
    assert dialog(QFileDialog).directory().path() == folder.as_posix()
    yield press(dialog(QFileDialog), Key.Key_Escape)


@scripted
def test_a_bug_is_logged_without_its_sample_and_the_app_lives_on(start, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(logging.getLogger("cgt_gui"), "handlers", [])
    FaultReporter(log := tmp_path / "log.txt").install()
    window, sample = start(), "PATIENT-17"
    yield lambda: {}[sample]
    yield from until(QApplication.activeModalWidget)
    assert "you can carry on" in (yield from dismiss_message())
    assert "KeyError" in log.read_text("utf-8") and sample not in log.read_text("utf-8")
    yield click(window.welcome.practice)
    yield press(dialog(BatchWizard), Key.Key_Escape)


def test_the_window_opens_without_the_slow_libraries():
    code = "import sys, cgt_gui.ui.app; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"numpy", "openpyxl", "pyqtgraph", "cgt_gui.readers.results"}.isdisjoint(loaded)
