"""What the planner must obey for an assay, and what things cost."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLabel, QLineEdit, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay, parse_alone_rule
from cgt_gui.lab.plates.formats import PLATE_FORMATS
from cgt_gui.ui.assays.fields import blaming, names_in
from cgt_gui.ui.widgets.basics import combo, hint, row, select
from cgt_gui.ui.widgets.number_field import NumberField

_COLUMNS = "These name columns of the sample list. Part several with semicolons."
_MARKS = "Another plate's file then fails its controls. Put the controls where each sheet says."


class PlanningForm(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.simple_only = QCheckBox("Simple pools only: each sample goes into one")
        self.marks = QCheckBox("Mark plates: each has its positive control in another well")
        self.marks.setToolTip(_MARKS)
        self.plate = combo(20)
        self.plate.addItem("the last batch's plate", None)
        for key, plate in PLATE_FORMATS.items():
            self.plate.addItem(plate.title, key)
        self.apart = QLineEdit(placeholderText="such as Owner; Specimen")
        self.alone = QLineEdit(placeholderText="such as Priority=urgent")
        self.pool_cost = NumberField("cost of a pool's test")
        self.steps = NumberField("number of pipetting steps", "free")

        form = QFormLayout(self)
        form.addRow("A batch starts on", row(self.plate, None))
        form.addRow("Plates", self.marks)
        form.addRow("Designs", self.simple_only)
        form.addRow("Keep apart by", self.apart)
        form.addRow("Test alone", self.alone)
        form.addRow("", hint(_COLUMNS))
        form.addRow("A pool's test costs", row(self.pool_cost, QLabel("retests"), None))
        form.addRow("One test is worth", row(self.steps, QLabel("pipetting steps"), None))

    def laid_over(self, assay: Assay) -> Assay:
        assay = replace(
            assay, plate_key=self.plate.currentData(), mark_plates=self.marks.isChecked()
        )
        with blaming("Simple pools only", self.simple_only):
            assay = replace(assay, simple_pools_only=self.simple_only.isChecked())
        with blaming("Test alone", self.alone):
            alone = tuple(map(parse_alone_rule, names_in(self.alone.text())))
            assay = replace(assay, apart=names_in(self.apart.text()), alone=alone)
        with blaming("A pool's test costs", self.pool_cost):
            assay = replace(assay, pool_cost=self.pool_cost.required())
        with blaming("One test is worth", self.steps):
            steps = self.steps.value()
            if steps is not None and steps <= 0:
                raise BadInput(
                    f"{steps:g} steps are not possible.", "Give more, or leave it empty."
                )
            return replace(assay, transfer_cost=float(f"{1 / steps:.10g}") if steps else 0)

    def setValue(self, assay: Assay) -> None:
        select(self.plate, assay.plate_key)
        self.marks.setChecked(assay.mark_plates)
        self.simple_only.setChecked(assay.simple_pools_only)
        self.apart.setText("; ".join(assay.apart))
        self.alone.setText("; ".join(map("=".join, assay.alone)))
        self.pool_cost.setValue(assay.pool_cost)
        self.steps.setValue(1 / assay.transfer_cost if assay.transfer_cost else None)
