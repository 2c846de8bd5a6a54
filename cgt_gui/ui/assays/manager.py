"""The lab's assays: looking at them, adding them, and taking them to another PC."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QPushButton, QVBoxLayout, QWidget

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.measurements import Kind
from cgt_gui.lab.plates.laying_out import fitting_plate
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.words.facts import layout_facts, pooling_facts
from cgt_gui.readers.assay_files import read_assay
from cgt_gui.readers.source import open_file
from cgt_gui.store.store import Store
from cgt_gui.ui.assays.assay_dialog import AssayDialog
from cgt_gui.ui.assays.plate_form import full_plate
from cgt_gui.ui.assays.rule_summary import RuleSummary
from cgt_gui.ui.assays.setup.wizard import set_up_test
from cgt_gui.ui.assays.trial_dialog import try_on_a_file
from cgt_gui.ui.file_dialogs import ask_open_path, ask_save_path
from cgt_gui.ui.messages import confirm, errors_shown
from cgt_gui.ui.settings import recall
from cgt_gui.ui.widgets.basics import button, label, row, scrolling, set_primary
from cgt_gui.ui.widgets.dialogs import ask, fit_screen
from cgt_gui.ui.widgets.facts import FactsView
from cgt_gui.ui.widgets.plate_view import PlateView
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.workflow.assays import NameTaken, all_assays, export_assay, save_assay
from cgt_gui.workflow.planning import plate_for

_FILE_TYPES = ["Assays (*.toml)", "All files (*)"]


class AssayManager(QDialog):
    def __init__(self, parent: QWidget, store: Store) -> None:
        super().__init__(parent)
        self._store = store
        self._assays: list[Assay] = []
        self.setWindowTitle("Assays")
        self.names = QListWidget()
        self.names.setAccessibleName("Assays")
        self.names.setSpacing(2)
        self.names.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.title = label(bold=True, scale=1.4)
        self.summary, self.facts = RuleSummary(), FactsView()
        self.picture = PlateView()
        self.picture.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.set_up = self._button("&Set up a test…", lambda: self._set_up(None))
        self.new = self._button("Te&mplate…", lambda: self._edit(None))
        self.add_file = self._button("&Import…", self._import)
        self.edit = self._button("&Edit…", lambda: self._edit(self._chosen))
        self.copy = self._button("&Copy…", self._copy)
        self.show_run = self._button("Show it a &run…", lambda: self._set_up(self._chosen))
        self.try_it = self._button("&Try it on a file…", self._try_it)
        self.export = self._button("E&xport…", self._export)
        self.delete = self._button("&Delete…", self._delete)
        set_primary(self.edit, True)

        left, right, rules = QVBoxLayout(), QVBoxLayout(), QWidget()
        left.addWidget(self.names)
        left.addWidget(self.set_up)
        left.addLayout(row(self.new, self.add_file))
        column = QVBoxLayout(rules)
        column.setContentsMargins(0, 4, 12, 0)
        column.addWidget(self.summary)
        column.addStretch()
        right.addWidget(self.title)
        beside = QVBoxLayout()
        beside.addWidget(self.facts, stretch=1)
        beside.addWidget(self.picture, stretch=1)
        right.addLayout(halves := row(scrolling(rules), beside), stretch=1)
        halves.setStretch(0, 1)
        halves.setStretch(1, 1)
        actions = (self.edit, self.copy, self.show_run, self.try_it, self.export, self.delete)
        right.addLayout(row(*actions, None, button("Close", self.accept)))
        layout = QHBoxLayout(self)
        layout.setSpacing(14)
        layout.addLayout(left, stretch=2)
        layout.addLayout(right, stretch=7)
        fit_screen(self, 1120, 640)

        self.names.currentRowChanged.connect(self._show_chosen)
        self.names.itemDoubleClicked.connect(self.edit.click)
        self._list(recall("assay"))

    @property
    def _chosen(self) -> Assay:
        return self._assays[max(self.names.currentRow(), 0)]

    def _button(self, text: str, action: Callable[[], None]) -> QPushButton:
        def act() -> None:
            with errors_shown(self):
                action()

        return button(text, act)

    def _list(self, chosen: str) -> None:
        self._assays = all_assays(self._store)
        names = [assay.name for assay in self._assays]
        with QSignalBlocker(self.names):
            self.names.clear()
            self.names.addItems(names)
        self.names.setCurrentRow(names.index(chosen) if chosen in names else 0)

    def _show_chosen(self) -> None:
        self.title.setText(self._chosen.name)
        self.summary.show_assay(self._chosen)
        self.facts.show_facts([*pooling_facts(self._chosen), *layout_facts(self._chosen)])
        pools = self._chosen.rule(Stage.POOLS)
        plate = plate_for(self._chosen)
        self.picture.show_wells(plate, full_plate(plate, pools))
        self.picture.setVisible(plate.has_wells and pools.kind is not Kind.CALL)
        self.show_run.setEnabled(not self._chosen.test.is_blank)
        self.delete.setEnabled(self._chosen in self._store.assays())

    def _edit(self, assay: Assay | None, is_copy: bool = False) -> None:
        dialog = AssayDialog(self, self._store, assay, is_copy)
        if ask(dialog) and dialog.saved:
            self._list(dialog.saved.name)

    def _set_up(self, assay: Assay | None) -> None:
        if saved := set_up_test(self, self._store, assay):
            self._list(saved.name)

    def _copy(self) -> None:
        self._edit(replace(self._chosen, name=f"Copy of {self._chosen.name}"[:60]), is_copy=True)

    def _try_it(self) -> None:
        try_on_a_file(self, self._chosen, fitting_plate([self._chosen.test]))

    def _import(self) -> None:
        if not (path := ask_open_path(self, "Choose an assay's file", _FILE_TYPES)):
            return
        assay = wait_for(self, f"Reading {path.name}…", lambda: read_assay(open_file(path)))
        save = partial(save_assay, self._store, assay)
        try:
            wait_for(self, "Saving…", lambda: save(None), False)
        except NameTaken as error:
            detail = "Its batches keep the settings that they were planned with."
            if confirm(self, error.headline, detail, "Replace it"):
                wait_for(self, "Saving…", lambda: save(assay.name), False)
        self._list(assay.name)

    def _export(self) -> None:
        assay = self._chosen
        if path := ask_save_path(self, "Export the assay", assay.name, (".toml",)):
            wait_for(self, "Saving…", lambda: export_assay(self._store, assay, path), False)

    def _delete(self) -> None:
        name = self._chosen.name
        if confirm(self, f"Delete the assay {name}?", "Its batches are not affected.", "Delete"):
            wait_for(self, "Deleting…", lambda: self._store.delete_assay(name), False)
            self._list("")
