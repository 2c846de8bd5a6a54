"""The set-up's first page: what the test is."""

from PySide6.QtWidgets import QFormLayout, QLabel, QLineEdit, QRadioButton, QVBoxLayout

from cgt_gui.errors import BadInput
from cgt_gui.lab.measurements import Kind
from cgt_gui.ui.assays.pools_form import WHY_A_LIMIT
from cgt_gui.ui.assays.setup.draft import Draft, SetUpPage
from cgt_gui.ui.widgets.basics import caption_for, label, row
from cgt_gui.ui.widgets.number_field import NumberField
from cgt_gui.workflow.assays import check_name_is_free
from cgt_gui.workflow.setting_up import new_assay

_KINDS = {
    Kind.CT: "&qPCR, which gives Ct values",
    Kind.SIGNAL: "&ELISA, or another test that gives a signal",
    Kind.CALL: "An anal&yser or cartridge that gives its own verdict",
}
_VOLUME = (
    "The sample that goes into one extraction, well or cartridge. "
    "Each batch takes enough from each tube to give every pool this much."
)


class FactsPage(SetUpPage):
    def __init__(self, draft: Draft) -> None:
        super().__init__(draft, 1, "What is the test?")
        self.name = QLineEdit(placeholderText="as your lab calls it")
        self.looks_for = QLineEdit(placeholderText="such as SARS-CoV-2")
        self.kinds = {kind: QRadioButton(words) for kind, words in _KINDS.items()}
        self.kinds[Kind.CT].setChecked(True)
        self.max_pool = NumberField("largest validated pool")
        self.volume = NumberField("volume that one test needs")
        self.tube = NumberField("volume that a tube can give", "not known")

        kinds = QVBoxLayout()
        for choice in self.kinds.values():
            kinds.addWidget(choice)
        form = QFormLayout()
        form.setVerticalSpacing(10)
        for line in (self.name, self.looks_for):
            line.setMaximumWidth(self.fontMetrics().horizontalAdvance("0" * 45))
        form.addRow("Na&me", self.name)
        form.addRow("It &looks for", self.looks_for)
        form.addRow("It is", kinds)
        pool = row(self.max_pool, QLabel("samples"), None)
        form.addRow(caption_for("Largest &validated pool", self.max_pool), pool)
        form.addRow("", label(WHY_A_LIMIT, muted=True, wraps=False))
        volume = row(self.volume, QLabel("µL"), None)
        form.addRow(caption_for("&One test needs", self.volume), volume)
        form.addRow("", label(_VOLUME, muted=True, wraps=False))
        tube = row(self.tube, QLabel("µL"), None)
        form.addRow(caption_for("A &tube can give", self.tube), tube)
        self.body.addLayout(form)
        self.body.addStretch()

    def commit(self) -> None:
        if not self.name.text().strip():
            self.name.setFocus()
            raise BadInput("The test has no name.", "Type the name that your lab uses for it.")
        check_name_is_free(self.draft.store, self.name.text())
        if (max_pool := self.max_pool.whole()) is None:
            self.max_pool.setFocus()
            raise BadInput(
                "The largest pool that your lab has validated for this test is missing.",
                f"{WHY_A_LIMIT} Type its size, or 1 to test each sample alone.",
            )
        self.volume.setFocus()
        volumes = self.volume.required(), self.tube.value()
        kind = next(kind for kind, choice in self.kinds.items() if choice.isChecked())
        names = self.name.text(), self.looks_for.text()
        self.draft.assay = new_assay(*names, kind, max_pool, *volumes)
