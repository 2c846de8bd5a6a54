"""Entering or correcting a plate's results by clicking its wells."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QKeySequence, QShortcut
from PySide6.QtWidgets import QVBoxLayout, QWidget

from cgt_gui.lab.importing.hand_entry import HandEntry, Key, standing_calls
from cgt_gui.lab.measurements import Call
from cgt_gui.lab.records.attempts import Attempt
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.evidence import outcome
from cgt_gui.store.store import Store
from cgt_gui.ui.background import Worker
from cgt_gui.ui.results.proposal_dialog import ProposalDialog
from cgt_gui.ui.widgets.basics import button, combo, label, row, scrolling
from cgt_gui.ui.widgets.dialogs import fit_screen
from cgt_gui.ui.widgets.looks import CALL_LOOKS, badge
from cgt_gui.ui.widgets.plate_panel import PlatePanel
from cgt_gui.ui.widgets.plate_picture import PlatePicture
from cgt_gui.ui.widgets.plate_view import Well
from cgt_gui.workflow.results import propose_import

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
        self._stage, self._plate, self._picture = stage, plate, PlatePicture(batch, stage)
        plate_map, self._diseases = self._picture.plate_map, batch.plan.assay.diseases
        self._keys: dict[str, Key] = {
            **plate_map.subjects_on(plate),
            **{
                well: each.name
                for well, each in plate_map.controls_on(plate).items()
                if each.expect
            },
        }
        self._stored = standing_calls(batch, stage, plate)
        self._calls = dict(self._stored)
        self._worker = Worker(self)
        self.setWindowTitle(f"Enter results by hand: {self._picture.title(plate).lower()}")
        self.plates = PlatePanel(allows_many=True, shows_key=False)
        self.disease = combo()
        self.disease.setAccessibleName("Disease")
        for disease in self._diseases:
            self.disease.addItem(f"For {disease}", disease)
        self.buttons = {
            call: button(f"{call.capitalize()}  ({keys[-1]})", partial(self._mark, call))
            for call, keys in _KEYS.items()
        }
        self.undo = button("As it was  (Del)", partial(self._mark, None))
        self.rest = button("All the &rest are negative", self._mark_the_rest)
        self.rest.setToolTip("For the disease on show. Not controls, and not missing tubes")

        side = QVBoxLayout(choices := QWidget())
        side.setContentsMargins(0, 0, 4, 0)
        side.setSpacing(4)
        side.addWidget(self.disease)
        for call, widget in self.buttons.items():
            widget.setIcon(QIcon(badge(CALL_LOOKS[call])))
            side.addWidget(widget)
        side.addWidget(self.undo)
        side.addWidget(self.rest)
        side.addWidget(label(_HOW, muted=True))
        side.addStretch()
        picture = QWidget()
        picture.setLayout(beside := row(self.plates, scrolling(choices)))
        beside.setStretch(0, 3)
        beside.setStretch(1, 1)
        layout, room = QVBoxLayout(self), self.screen().availableSize().height()
        layout.addWidget(self.beside_changes(picture), stretch=1)
        # Messages come and go, and must not move the wells from under the mouse.
        self.lay_out_answer(layout).setFixedHeight(
            min(10 * self.fontMetrics().lineSpacing(), room // 4)
        )
        self.disease.setVisible(len(self._diseases) > 1)
        fit_screen(self, 1000, 690)

        keys = [(key, call) for call, some in _KEYS.items() for key in some]
        for key, marked in (*keys, ("Del", None)):
            shortcut = QShortcut(QKeySequence(key), picture, partial(self._mark, marked))
            shortcut.setContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self.disease.activated.connect(self.plates.refresh)
        self.plates.show_plates(self._picture, [plate], self._wells)
        self.update_proposal()
        self.plates.view.select_cursor()
        self.plates.view.setFocus()

    def update_proposal(self) -> None:
        self.plates.refresh()
        self.withhold()
        entry = HandEntry(self._stage, self._plate, dict(self._calls))
        propose = partial(propose_import, self.store, self.batch, entry)
        self._worker.run(lambda: propose().work_out(), self.show_proposal, self.show_refusal)

    def _wells(self, plate: int) -> dict[str, Well]:
        """Coloured for the disease that is being entered."""
        wells = dict(self._picture.wells(plate))
        for well, key in self._keys.items():
            calls, description = self._calls.get(key, {}), wells[well].description
            if calls and calls != self._stored.get(key):
                description += f"; to be entered as {outcome(Attempt(calls))}"
            look = CALL_LOOKS[calls.get(self.disease.currentData())]
            wells[well] = replace(wells[well], look=look, description=description)
        return wells

    def _mark(self, call: Call | None) -> None:
        for key in {self._keys[well] for well in self.plates.view.selection if well in self._keys}:
            is_control = isinstance(key, str)
            diseases = self._diseases if is_control else (self.disease.currentData(),)
            if call:
                self._calls[key] = self._calls.get(key, {}) | dict.fromkeys(diseases, call)
            elif key in self._stored:
                self._calls[key] = self._stored[key]
            else:
                self._calls.pop(key, None)
        self.plates.view.setFocus()
        self.update_proposal()

    def _mark_the_rest(self) -> None:
        # A missing tube's well is empty, so it is no negative.
        empty = self.batch.ledger.missing_tubes if self._stage is Stage.RETESTS else set()
        for subject in self._picture.plate_map.sites_on(self._plate).keys() - empty:
            negative = {self.disease.currentData(): Call.NEGATIVE}
            self._calls[subject] = negative | self._calls.get(subject, {})
        self.update_proposal()
