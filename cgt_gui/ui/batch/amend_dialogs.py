"""Small changes to a batch: its name, late tubes, and its runs' kit lots."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QLineEdit, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.state.batch import Batch
from cgt_gui.readers.sample_lists import read_list
from cgt_gui.readers.source import pasted
from cgt_gui.store.store import Store
from cgt_gui.ui.widgets.basics import caption_for, hint, label, row, scrolling
from cgt_gui.ui.widgets.dialogs import fit_screen
from cgt_gui.ui.widgets.form_dialog import FormDialog
from cgt_gui.ui.widgets.lot_field import LotField
from cgt_gui.ui.wizard.scan_box import ScanBox
from cgt_gui.workflow.amending import add_late_tubes, rename
from cgt_gui.workflow.results import correct_lots


class RenameDialog(FormDialog):
    def __init__(self, parent: QWidget, store: Store, batch: Batch) -> None:
        super().__init__(parent, "Rename the batch", "Rename")
        self._store, self._batch = store, batch
        self.name = QLineEdit(batch.plan.name)
        self.name.selectAll()
        self.body.addLayout(row(caption_for("&Name", self.name), self.name))
        self.body.addWidget(hint("Sheets, labels and files with the old name stay good."))
        self.body.addStretch()
        fit_screen(self, 520, 170)

    def storing(self) -> Callable[[], Batch]:
        return partial(rename, self._store, self._batch, self.name.text())


class LateTubesDialog(FormDialog):
    def __init__(self, parent: QWidget, store: Store, batch: Batch) -> None:
        super().__init__(parent, "Late tubes", "&Add to the retests")
        self._store, self._batch = store, batch
        self.ids = ScanBox()
        self.ids.repeated.connect(lambda each: self.problem.say([f"{each} is here already."]))
        words = "Pooling has begun, so late tubes are tested alone. Scan, type or paste their IDs."
        self.body.addWidget(hint(words))
        self.body.addWidget(self.ids, stretch=1)
        fit_screen(self, 520, 340)

    def storing(self) -> Callable[[], Batch]:
        text = self.ids.toPlainText()
        if not text.strip():
            raise BadInput("There are no tubes yet.", "Scan or type their IDs.")

        def add() -> Batch:
            found = read_list(pasted(text))
            if found.notes:
                raise BadInput(found.notes[0], "Keep only the tubes' IDs.")
            return add_late_tubes(self._store, self._batch, found.samples)

        return add


class LotsDialog(FormDialog):
    def __init__(self, parent: QWidget, store: Store, batch: Batch) -> None:
        super().__init__(parent, "Kit lots", "Save")
        self._store, self._batch = store, batch
        runs = {step: event.run for step, event in batch.ledger.standing_runs().items()}
        self.lots = {step: LotField(batch.ledger.lots[step]) for step in runs}
        lines = QVBoxLayout(page := QWidget())
        for step, run in runs.items():
            source = f"{run.file_name or 'by hand'}, {batch.history[step].stamp.when}"
            lines.addWidget(label(f"{run.stage.results_title}: {source}", bold=True))
            lines.addWidget(self.lots[step])
        lines.addStretch()
        self.body.addWidget(scrolling(page))
        fit_screen(self, 600, 90 + 64 * len(runs))

    def storing(self) -> Callable[[], Batch]:
        lots = {step: field.value() for step, field in self.lots.items()}
        return partial(correct_lots, self._store, self._batch, lots)
