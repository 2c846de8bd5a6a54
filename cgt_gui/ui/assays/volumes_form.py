"""How much an assay pipettes, and how much its vessels hold."""

from PySide6.QtWidgets import QFormLayout, QLabel, QWidget

from cgt_gui.lab.assays.assay import Volumes
from cgt_gui.ui.assays.fields import blaming
from cgt_gui.ui.widgets.basics import label, row
from cgt_gui.ui.widgets.number_field import NumberField

_ALIQUOT = "A batch takes more from each tube if its smallest pool would be too little for a test."
_DEEP_WELLS = "A deep well is taken to hold 2,000 µL, or 240 µL on a 384-well plate."


class VolumesForm(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.aliquot, self.retest = NumberField("aliquot"), NumberField("retest volume")
        self.tube, self.well = (
            NumberField("tube volume", "not given"),
            NumberField("well volume", "deep well"),
        )
        self.test = NumberField("volume for a pool's test", "not given")
        fields = {
            "A pool's test needs, in each well": self.test,
            "From a tube into each pool": self.aliquot,
            "For a retest": self.retest,
            "A tube can give": self.tube,
            "A well holds": self.well,
        }
        form = QFormLayout(self)
        for words, field in fields.items():
            form.addRow(words, row(field, QLabel("µL"), None))
        form.addRow(label(_ALIQUOT, muted=True))
        form.addRow(label(_DEEP_WELLS, muted=True))

    def value(self) -> Volumes:
        with blaming("Volumes", self.aliquot):
            test = self.test.value()
            tube = self.tube.value() if test else self.tube.required()
            needed = self.aliquot.required(), self.retest.required()
            return Volumes(*needed, tube, self.well.value(), test)

    def setValue(self, volumes: Volumes) -> None:
        self.aliquot.setValue(volumes.aliquot_ul)
        self.retest.setValue(volumes.retest_ul)
        self.tube.setValue(volumes.tube_ul)
        self.well.setValue(volumes.well_ul)
        self.test.setValue(volumes.test_ul)
