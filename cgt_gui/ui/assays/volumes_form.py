"""How much an assay pipettes, and how much its vessels hold."""

from dataclasses import astuple

from PySide6.QtWidgets import QFormLayout, QLabel, QWidget

from cgt_gui.lab.assays.assay import Volumes
from cgt_gui.ui.assays.fields import blaming
from cgt_gui.ui.widgets.basics import label, row
from cgt_gui.ui.widgets.number_field import NumberField

_DEEP_WELLS = "A deep well is taken to hold 2,000 µL, or 240 µL on a 384-well plate."


class VolumesForm(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.aliquot, self.retest = NumberField("aliquot"), NumberField("retest volume")
        self.tube, self.well = NumberField("tube volume"), NumberField("well volume", "deep well")
        self._fields = {
            "From a tube into each pool": self.aliquot,
            "For a retest": self.retest,
            "A tube can give": self.tube,
            "A well holds": self.well,
        }
        form = QFormLayout(self)
        for words, field in self._fields.items():
            form.addRow(words, row(field, QLabel("µL"), None))
        form.addRow(label(_DEEP_WELLS, muted=True))

    def value(self) -> Volumes:
        with blaming("Volumes", self.aliquot):
            needed = (self.aliquot.required(), self.retest.required(), self.tube.required())
            return Volumes(*needed, self.well.value())

    def setValue(self, volumes: Volumes) -> None:
        for field, volume in zip(self._fields.values(), astuple(volumes), strict=True):
            field.setValue(volume)
