"""The main window: batches on the left; the open batch and the plots on the right."""

from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QTimer, QUrl
from PySide6.QtGui import QCloseEvent, QDesktopServices, QDragEnterEvent, QDropEvent, QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QMainWindow,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from cgt_gui.errors import BadInput
from cgt_gui.lab.bench.codes import without_edition
from cgt_gui.lab.state.batch import Batch
from cgt_gui.store.catalogue import Hit, summary_of
from cgt_gui.store.failures import GoneBatch
from cgt_gui.store.store import Store
from cgt_gui.ui.background import Worker
from cgt_gui.ui.backups import BackupFindings, show_backup_folders
from cgt_gui.ui.batch_list import BatchList
from cgt_gui.ui.file_dialogs import dropped_file
from cgt_gui.ui.help.menu import fill_help_menu
from cgt_gui.ui.menus import add_action, add_choice, on_right_click
from cgt_gui.ui.messages import errors_shown, show_error, show_notice
from cgt_gui.ui.operator_box import OperatorBox
from cgt_gui.ui.plots_holder import PlotsHolder
from cgt_gui.ui.restore_dialog import RestoreDialog
from cgt_gui.ui.scanner import ScanListener
from cgt_gui.ui.settings import PAPER_SIZES, paper_size, recall, remember
from cgt_gui.ui.theme import THEMES, apply_theme
from cgt_gui.ui.welcome import Welcome
from cgt_gui.ui.widgets.basics import button
from cgt_gui.ui.widgets.dialogs import ask, fit_screen
from cgt_gui.ui.widgets.icons import icon
from cgt_gui.ui.widgets.waiting import wait_for

if TYPE_CHECKING:
    from cgt_gui.ui.batch.batch_view import BatchView
    from cgt_gui.ui.wizard.page import Draft

_WATCH_MILLISECONDS = 2000


class MainWindow(QMainWindow):
    def __init__(self, store: Store) -> None:
        super().__init__()
        self.store = store
        self._revision = store.catalogue.revision()
        self._loader, self._watcher = Worker(self), Worker(self)
        self._saved_file = Path()
        self._batch: Batch | None = None
        self.new = button("&New batch…", self.new_batch, icon_name="new")
        self.assays = button("Assays…", self.manage_assays, icon_name="assay")
        self.operator = OperatorBox()
        self.batches = BatchList(store.catalogue)
        self.welcome = Welcome(self.new_batch, self.set_up_test, self.practice)
        self.plots = PlotsHolder(store)
        self.tabs = QTabWidget(documentMode=True)
        self._pages = QStackedWidget()
        self._backup_findings = BackupFindings(store, self.restore_backup)
        self._open_saved = button("Open it", self._open_saved_file)
        self._lay_out()
        self._add_menus()
        self.setAcceptDrops(True)

        self.batches.chosen.connect(self.open_batch)
        self._scanner = ScanListener(self)
        self._scanner.scanned.connect(self._open_scanned)
        watch = QTimer(self, interval=_WATCH_MILLISECONDS)
        watch.timeout.connect(self._look_for_changes)
        watch.start()
        self._resume()

    @cached_property
    def batch_view(self) -> "BatchView":
        """Made for the first batch that is shown, which saves a fifth of the window's start."""
        from cgt_gui.ui.batch.actions import BatchActions
        from cgt_gui.ui.batch.batch_view import BatchView
        from cgt_gui.ui.batch.commands import fill_batch_menu, fill_sample_menu

        view = BatchView(do := BatchActions(self, self.store))
        self._pages.addWidget(view)
        fill_batch_menu(self.batch_menu, view, do)
        fill_sample_menu(self.sample_menu, view, do)
        on_right_click(view.samples.view, self.sample_menu)
        do.stored.connect(self._show_next_step)
        do.papers.saved.connect(self._announce_file)
        do.replanWanted.connect(self.plan_again)
        do.likeWanted.connect(self.new_batch)
        return view

    def new_batch(self, like: Batch | None = None) -> None:
        """A lab's first batch leads into setting up its test."""
        from cgt_gui.ui.wizard.wizard import new_draft
        from cgt_gui.workflow.lab_history import needs_setting_up

        with errors_shown(self):
            if not needs_setting_up(self.store) or self._run_set_up():
                self._run_wizard(lambda: new_draft(self.store, like))

    def set_up_test(self) -> None:
        with errors_shown(self):
            if name := self._run_set_up():
                show_notice(self, f"{name} is set up.", "Choose it for your next batch.")

    def practice(self) -> None:
        from cgt_gui.ui.wizard.wizard import practice_draft

        self._run_wizard(lambda: practice_draft(self.store))

    def plan_again(self, batch: Batch) -> None:
        from cgt_gui.ui.wizard.wizard import draft_to_plan_again

        self._run_wizard(lambda: draft_to_plan_again(self.store, batch))

    def open_batch(self, name: str, sample_id: str = "") -> None:
        # Until it has loaded, a right click's commands would act on the batch before.
        self._offer_commands(False)
        self._load(name, lambda batch: self._show(batch, sample_id))

    def manage_assays(self) -> None:
        from cgt_gui.ui.assays.manager import AssayManager

        with errors_shown(self):
            ask(AssayManager(self, self.store))

    def edit_lab(self) -> None:
        from cgt_gui.ui.lab_settings.dialog import LabDialog

        with errors_shown(self):
            if ask(LabDialog(self, self.store, self._batch)):
                self._show(self._batch, stays_on_step=True)

    def restore_backup(self) -> None:
        if ask(RestoreDialog(self, self.store.path)):
            self._backup_findings.drop_mended()
            self._resume()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(bool(self._batch and dropped_file(event.mimeData())))

    def dropEvent(self, event: QDropEvent) -> None:
        if path := dropped_file(event.mimeData()):
            self.tabs.setCurrentWidget(self._pages)
            # Deferred, or the program that it came from would hang until the preview closes.
            QTimer.singleShot(0, self, partial(self.batch_view.import_dropped, path))

    def showEvent(self, event: QShowEvent) -> None:
        self.windowHandle().installEventFilter(self._scanner)

    def closeEvent(self, event: QCloseEvent) -> None:
        remember("geometry", bytes(self.saveGeometry().data()).hex())

    def _lay_out(self) -> None:
        self._pages.addWidget(self.welcome)
        self.tabs.addTab(self._pages, icon("plate"), "Batch")
        self.tabs.addTab(self.plots, icon("plots"), "Plots")
        self.tabs.setCornerWidget(self.operator)
        sidebar = QWidget()
        sidebar.setFixedWidth(
            self.fontMetrics().horizontalAdvance("Import the retest results") + 30
        )
        side = QVBoxLayout(sidebar)
        side.setContentsMargins(0, 0, 0, 0)
        side.addWidget(self.new)
        side.addWidget(self.batches)
        side.addWidget(self.assays)
        self.setCentralWidget(central := QWidget())
        both = QHBoxLayout(central)
        both.setContentsMargins(8, 6, 4, 6)
        both.addWidget(sidebar)
        both.addLayout(right := QVBoxLayout())
        right.addWidget(self._backup_findings)
        right.addWidget(self.tabs)
        self._open_saved.setStyleSheet("padding: 0 10px")
        self.statusBar().addPermanentWidget(self._open_saved)
        self.statusBar().messageChanged.connect(
            lambda text: self.statusBar().setVisible(bool(text))
        )
        self.statusBar().hide()
        if not self.restoreGeometry(QByteArray.fromHex(recall("geometry").encode())):
            fit_screen(self, 1346, 760)

    def _add_menus(self) -> None:
        bar = self.menuBar()
        file = bar.addMenu("&File")
        add_action(file, "&New batch…", self.new_batch, "Ctrl+N", "new")
        add_action(file, "Try a &practice batch…", self.practice)
        add_action(
            file, "&Find a sample or batch", self.batches.search.setFocus, "Ctrl+F", "search"
        )
        file.addSeparator()
        add_action(file, "Set up a &test…", self.set_up_test)
        add_action(file, "&Assays…", self.manage_assays, icon_name="assay")
        add_action(file, "&Lab settings…", self.edit_lab, icon_name="settings")
        sizes = {size: size for size in PAPER_SIZES}
        add_choice(file.addMenu("Paper &size"), sizes, "paper", paper_size())
        add_action(file, "&Restore a backup…", self.restore_backup, icon_name="history")
        add_action(file, "&Backup folders…", partial(show_backup_folders, self, self.store))
        file.addSeparator()
        add_action(file, "&Quit", self.close, "Ctrl+Q")

        self.batch_menu, self.sample_menu = bar.addMenu("&Batch"), bar.addMenu("Sa&mple")
        on_right_click(self.batches.items, self.batch_menu)

        looks = bar.addMenu("&View")
        add_action(looks, "&Batch", partial(self.tabs.setCurrentIndex, 0), "Ctrl+1", "plate")
        add_action(looks, "&Plots", partial(self.tabs.setCurrentIndex, 1), "Ctrl+2", "plots")
        add_choice(looks.addMenu("&Theme"), THEMES, "theme", recall("theme", "system"), apply_theme)
        fill_help_menu(bar.addMenu("&Help"), self, self.store.path)

    def _resume(self) -> None:
        self._show(None)
        with errors_shown(self):
            names = [batch.name for batch in self.store.catalogue.batches(is_open=True)]
            self.welcome.setVisible(not names)  # or it would flash up while a batch loads
            if names:
                self.open_batch(last if (last := recall("batch")) in names else names[0])
        self.welcome.new.setFocus()

    def _run_set_up(self) -> str:
        """The name of the test that was set up; empty if it was cancelled."""
        from cgt_gui.ui.assays.setup.wizard import set_up_test

        assay = set_up_test(self, self.store)
        return assay.name if assay else ""

    def _run_wizard(self, draft: Callable[[], "Draft"]) -> None:
        from cgt_gui.ui.wizard.wizard import BatchWizard

        with errors_shown(self):
            wizard = BatchWizard(self, wait_for(self, "Loading…", draft))
            if ask(wizard) and wizard.plates.batch:
                self.batches.search.clear()
                self._show_next_step(wizard.plates.batch)

    def _open_scanned(self, code: str) -> None:
        for field in (self.batches.search, self.batch_view.samples.search):
            field.clear()
        with errors_shown(self):
            if (found := self.store.catalogue.with_code(without_edition(code))) is None:
                raise BadInput(
                    f"No batch here has the barcode {code}.", "It may be from another PC."
                )
            self._load(found.name, partial(self._show_scanned, code))

    def _show_scanned(self, barcode: str, batch: Batch) -> None:
        from cgt_gui.lab.importing.identity import outdated

        self._show_next_step(batch)
        if barcode != batch.plan.barcode:
            show_error(self, outdated(batch.plan, "That sheet or label"))

    def _load(self, name: str, then: Callable[[Batch], None]) -> None:
        self._loader.run(partial(self.store.load, name), then, self._refuse)

    def _refuse(self, error: BadInput) -> None:
        (self.batch_view if self._batch else self.welcome).show()
        self._offer_commands(self._batch is not None)
        self.batches.show_hits()  # or the refused batch would stay highlighted
        show_error(self, error)

    def _offer_commands(self, are_offered: bool) -> None:
        for menu in (self.batch_menu, self.sample_menu):
            menu.setEnabled(are_offered)

    def _show(self, batch: Batch | None, sample_id: str = "", stays_on_step: bool = False) -> None:
        self._loader.cancel()
        self._batch = batch
        self._pages.setCurrentWidget(self.batch_view if batch else self.welcome)
        self._offer_commands(batch is not None)
        self.batches.mark_open(Hit(summary_of(batch), sample_id or None) if batch else None)
        self.plots.show_batch(batch)
        self.statusBar().clearMessage()
        self.setWindowTitle(batch.plan.title.replace("[*]", "[*][*]") if batch else "")
        if batch is None:
            return
        self.batch_view.show_batch(batch, stays_on_step)
        if sample_id:
            self.batch_view.samples.choose(batch.find_sample(sample_id))
        remember("batch", batch.plan.name)

    def _show_next_step(self, batch: Batch) -> None:
        self._show(batch)
        self.tabs.setCurrentWidget(self._pages)
        self.batch_view.buttons.focus_next()

    def _announce_file(self, path: Path) -> None:
        self._saved_file = path
        self.statusBar().showMessage(f"Saved {path}")

    def _open_saved_file(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(self._saved_file))

    def _look_for_changes(self) -> None:
        """Follow what other windows and `cgt` store. The next step will report any fault."""
        self.operator.expire()
        if not self._watcher.is_busy() and not self._loader.is_busy():
            self._watcher.run(self.store.catalogue.revision, self._catch_up, lambda _: None)

    def _catch_up(self, revision: tuple[int, int]) -> None:
        if revision == self._revision or self._loader.is_busy():
            return
        self._revision, shown = revision, self._batch
        self.batches.refresh()
        self._backup_findings.drop_mended()

        def show_if_changed(batch: Batch) -> None:
            now = self._batch
            if now and (len(now.history), now.history[-1:]) != (
                len(batch.history),
                batch.history[-1:],
            ):
                self._show(batch, stays_on_step=True)

        if shown is None:
            return
        # By its code, since another window may have renamed it.
        if found := self.store.catalogue.with_code(shown.plan.code):
            self._load(found.name, show_if_changed)
        else:
            self._resume()
            show_error(self, GoneBatch(shown.plan.name))
