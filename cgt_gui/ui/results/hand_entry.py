"""Entering or correcting a plate's results by clicking its wells."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QKeySequence, QShortcut
from PySide6.QtWidgets import QVBoxLayout, QWidget

from cgt_gui.lab.batch import Batch
from cgt_gui.lab.history.events import Stage
from cgt_gui.lab.results.measurements import Call
from cgt_gui.lab.results.outcome import CONTROL_FAILED
from cgt_gui.store.store import Store
from cgt_gui.ui.background import Worker
from cgt_gui.ui.results.proposal_dialog import ProposalDialog
from cgt_gui.ui.widgets.basics import button, label, row
from cgt_gui.ui.widgets.dialogs import fit_screen
from cgt_gui.ui.widgets.looks import CALL_LOOKS, badge
from cgt_gui.ui.widgets.plate_panel import PlatePanel, plate_wells
from cgt_gui.ui.widgets.plate_view import Well
from cgt_gui.workflow.by_hand import current_calls, propose_by_hand

_KEYS = {Call.POSITIVE: "+P", Call.NEGATIVE: "-N", Call.INCONCLUSIVE: "?I", Call.INVALID: "X"}
_HOW = (
    "Click a well, or drag over several, then press their result. Enter the controls too. "
    "A well that is left empty clears no one."
)


class HandEntryDialog(ProposalDialog):
    def __init__(
        self, parent: QWidget, store: Store, batch: Batch, stage: Stage, plate: int
    ) -> None:
        super().__init__(parent, store, batch, "&Accept")
        self._stage, self._plate = stage, plate
        self._ledger = batch.ledger.stage(stage)
        self._stored = current_calls(batch, stage, plate)
        self._calls = dict(self._stored)
        self._marked: set[str] = set()
        self._worker = Worker(self)
        self.setWindowTitle(f"Enter results by hand: {stage.plate_title(plate).lower()}")
        self.plates = PlatePanel(allows_many=True, shows_key=False)
        self.buttons = {
            call: button(f"{call.capitalize()}  ({keys[-1]})", partial(self._mark, call))
            for call, keys in _KEYS.items()
        }
        self.undo = button("As it was  (Del)", partial(self._mark, None))
        self.rest = button("All the &rest are negative", self._mark_the_rest)
        self.rest.setToolTip("Marks each empty well negative, except the controls")

        side = QVBoxLayout()
        side.addWidget(label(_HOW))
        for call, widget in self.buttons.items():
            widget.setIcon(QIcon(badge(CALL_LOOKS[call])))
            side.addWidget(widget)
        side.addWidget(self.undo)
        side.addSpacing(16)
        side.addWidget(self.rest)
        side.addStretch()
        picture = QWidget()
        picture.setLayout(beside := row(self.plates, side))
        beside.setStretch(0, 3)
        beside.setStretch(1, 1)
        layout = QVBoxLayout(self)
        layout.addWidget(self.beside_changes(picture), stretch=1)
        # Messages come and go, and must not move the wells from under the mouse.
        self.lay_out_answer(layout).setFixedHeight(9 * self.fontMetrics().lineSpacing())
        fit_screen(self, 1000, 670)

        keys = [(key, call) for call, some in _KEYS.items() for key in some]
        for key, marked in (*keys, ("Del", None)):
            shortcut = QShortcut(QKeySequence(key), picture, partial(self._mark, marked))
            shortcut.setContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self.plates.show_plates(batch.plan, stage, [plate], self._wells)
        self._update()
        self.plates.view.select_cursor()
        self.plates.view.setFocus()

    def _wells(self, plate: int) -> dict[str, Well]:
        ledger = self._ledger
        wells = plate_wells(
            self.batch.plan, self._stage, ledger.layout, plate, ledger.results, ledger.checks
        )
        for well, call in self._calls.items() - self._stored.items():
            description = f"{wells[well].description}; to be entered as {call}"
            wells[well] = replace(wells[well], look=CALL_LOOKS[call], description=description)
        return wells

    def _mark(self, call: Call | None) -> None:
        self._marked |= self.plates.view.selection
        for well in self.plates.view.selection:
            if marked := call or self._stored.get(well):
                self._calls[well] = marked
            else:
                self._calls.pop(well, None)
        self.plates.view.setFocus()
        self._update()

    def _mark_the_rest(self) -> None:
        for well, subject in self._ledger.layout.subjects_on(self._plate).items():
            is_rerun = self._ledger.results.get(subject) == CONTROL_FAILED
            if well not in self._calls or (is_rerun and well not in self._marked):
                self._calls[well] = Call.NEGATIVE
        self._update()

    def _update(self) -> None:
        self.plates.refresh()
        self.withhold()
        propose = partial(propose_by_hand, self.batch, self._stage, self._plate, dict(self._calls))
        self._worker.run(lambda: propose().work_out(), self.show_proposal, self.show_refusal)
