"""The plate and the values of a file that is being imported."""

from PySide6.QtWidgets import QHBoxLayout, QWidget

from cgt_gui.lab.importing.plate_calling import CalledPlate
from cgt_gui.lab.measurements import Kind, Read
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.ui.widgets import run_pictures
from cgt_gui.ui.widgets.plate_panel import PlatePanel
from cgt_gui.ui.widgets.plate_picture import PlatePicture
from cgt_gui.ui.widgets.plate_view import Well
from cgt_gui.ui.widgets.strip_chart import StripChart
from cgt_gui.workflow.proposal import Proposal


class ImportPicture(QWidget):
    def __init__(self, stage: Stage) -> None:
        super().__init__()
        self._stage = stage
        self._called: dict[int, CalledPlate] = {}
        self.plates, self.chart = PlatePanel(), StripChart()
        layout = QHBoxLayout(self)
        layout.addWidget(self.plates, stretch=1)
        layout.addWidget(self.chart)
        self.plates.plateChanged.connect(self._show_chart)

    def show_called(self, proposal: Proposal) -> None:
        called = self._called = {each.placed.plate or 0: each for each in proposal.plates}
        picture = PlatePicture(proposal.after, self._stage)

        def wells_of(plate: int) -> dict[str, Well]:
            if plate not in called:
                return {}
            strays = run_pictures.stray_wells(called[plate], proposal.findings)
            return strays | run_pictures.called_wells(picture, called[plate])

        self.plates.show_plates(picture, sorted(filter(None, called)), wells_of)
        self._show_chart()

    def show_bare(self, batch: Batch, read: Read, kind: Kind) -> None:
        """A read's values with no calls, while the file cannot be called yet."""
        self._called = {}
        wells = run_pictures.bare_wells(read)
        self.plates.show_plates(PlatePicture(batch, self._stage), [], lambda _: wells, read.name)
        self.chart.show_strip(run_pictures.bare_strip(read, kind))

    def _show_chart(self) -> None:
        if called := self._called.get(self.plates.plate) or self._called.get(0):
            self.chart.show_strip(run_pictures.called_strip(called))
