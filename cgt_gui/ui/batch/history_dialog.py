"""Every step of a batch, and the files that were imported into it."""

from pathlib import Path

from PySide6.QtWidgets import QDialog, QHeaderView, QVBoxLayout, QWidget

from cgt_gui.lab.records.runs import ResultsRecorded
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.story import story
from cgt_gui.store.store import Store
from cgt_gui.ui.file_dialogs import ask_save_path
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.widgets.basics import button, row
from cgt_gui.ui.widgets.dialogs import fit_screen
from cgt_gui.ui.widgets.text_table import TextModel, fit_columns, table_view
from cgt_gui.writers.output import write_whole


class HistoryDialog(QDialog):
    def __init__(self, parent: QWidget, store: Store, batch: Batch) -> None:
        super().__init__(parent)
        self._store, self._batch = store, batch
        self._story = story(batch)
        self.setWindowTitle(f"History of {batch.plan.title}")
        self.model = TextModel()
        rows = [[line.stamp.when, line.stamp.user, line.words] for line in self._story]
        self.model.fill(["When", "Who", "What"], rows)
        self.table = table_view(self.model, "History")
        self.table.setWordWrap(True)
        self.table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.table.verticalHeader().setMinimumSectionSize(self.fontMetrics().height() + 12)
        self.save = button("&Save the imported file…", self._save_file)

        layout = QVBoxLayout(self)
        layout.addWidget(self.table)
        layout.addLayout(row(self.save, None, button("Close", self.accept)))
        fit_columns(self.table, self.model)
        fit_screen(self, 960, 480)

        self.table.selectionModel().currentRowChanged.connect(self._enable)
        self._enable()

    def _chosen_import(self) -> ResultsRecorded | None:
        index = self.table.currentIndex()
        event = self._story[index.row()].event if index.isValid() else None
        return event if isinstance(event, ResultsRecorded) and event.run.file_digest else None

    def _enable(self) -> None:
        self.save.setEnabled(self._chosen_import() is not None)

    def _save_file(self) -> None:
        event = self._chosen_import()
        assert event
        suffix = Path(event.run.file_name).suffix or ".txt"
        if path := ask_save_path(self, "Save the imported file", event.run.file_name, (suffix,)):
            with errors_shown(self):
                write_whole(path, self._store.imported_file(event.run.file_digest))
