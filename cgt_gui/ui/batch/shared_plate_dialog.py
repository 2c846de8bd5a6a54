"""Putting a batch's retests on a plate that other work has begun."""

from collections.abc import Sequence

from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.plates.outline import PlateOutline
from cgt_gui.lab.records.events import Event
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.ui.widgets.basics import button, caption_for, row
from cgt_gui.ui.widgets.dialogs import answer_row, fit_screen
from cgt_gui.ui.widgets.findings_view import FindingsView
from cgt_gui.ui.widgets.plate_panel import PlatePanel
from cgt_gui.ui.widgets.plate_picture import PlatePicture
from cgt_gui.ui.widgets.start_well import StartWellField
from cgt_gui.workflow.exports import retest_placement
from cgt_gui.workflow.stamp import stamp_now


class SharedPlateDialog(QDialog):
    """Once it is accepted, `placement` gives the retests the wells that it showed."""

    def __init__(self, parent: QWidget, batch: Batch, elsewhere: Sequence[PlateOutline]) -> None:
        super().__init__(parent)
        self._batch, self._elsewhere = batch, elsewhere
        self.placement: list[Event] = []
        self.setWindowTitle("Retests on a shared plate")
        self.start_well = StartWellField()
        self.plates, self.problem = PlatePanel(shows_key=False), FindingsView()
        self.place = button("Give them these wells", self.accept, primary=True)
        self.place.setDefault(True)

        layout = QVBoxLayout(self)
        layout.addLayout(row(caption_for("&Start at", self.start_well), self.start_well, None))
        layout.addWidget(self.plates, stretch=1)
        layout.addWidget(self.problem)
        layout.addLayout(answer_row(self, self.place))
        fit_screen(self, 680, 600)

        self.start_well.textChanged.connect(self._preview)
        self.plates.view.wellClicked.connect(self.start_well.setText)
        self._draw(None)
        self._preview()

    def _preview(self) -> None:
        try:
            self._draw(self.start_well.value())
            self.problem.say([])
        except BadInput as error:
            self.problem.say([error.one_line])
        self.place.setEnabled(not self.problem.messages)

    def _draw(self, start_well: str | None) -> None:
        self.placement = retest_placement(self._batch, self._elsewhere, start_well)
        placed = self._batch.after(self.placement, stamp_now())
        picture = PlatePicture(placed, Stage.RETESTS)
        earlier = len(self._batch.ledger.retests.plate_map.plates)
        self.plates.show_plates(picture, picture.plate_map.plates[earlier:])
