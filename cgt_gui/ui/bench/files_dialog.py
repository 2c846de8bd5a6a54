"""Choosing a robot's worklist, an instrument's set-up file, or labels."""

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QFormLayout,
    QLineEdit,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from cgt_gui.lab.plates.racks import RACK_FORMATS
from cgt_gui.lab.records.papers import Paper
from cgt_gui.lab.stages import Stage
from cgt_gui.ui.settings import paper_size, recall, remember
from cgt_gui.ui.widgets.basics import button, combo, label, select
from cgt_gui.ui.widgets.dialogs import answer_row, fit_screen
from cgt_gui.workflow.bench_files import FORMATS, Choices
from cgt_gui.writers.labels import LABEL_SHEETS
from cgt_gui.writers.worklists.generic import USUAL_COLUMNS
from cgt_gui.writers.worklists.opentrons import ROBOTS
from cgt_gui.writers.worklists.set_up import QUANTSTUDIO_MODELS

_NOTES = {
    None: "Use a fresh, disposable tip for each transfer. Add the controls by hand. "
    "Try a new worklist with water first.",
    Paper.SET_UP: "Import it into the instrument's plate set-up, so that no name is typed there.",
    Paper.LABELS: "Print it at actual size (100%), or the labels will miss their places.",
}


def _remembered(key: str, options: dict[str, str], default: str = "") -> QComboBox:
    choice = combo(30)
    for value, words in options.items():
        choice.addItem(words, value)
    select(choice, recall(f"bench/{key}", default))
    choice.activated.connect(lambda: remember(f"bench/{key}", choice.currentData()))
    return choice


class BenchFilesDialog(QDialog):
    def __init__(self, parent: QWidget, stage: Stage, plates: range) -> None:
        super().__init__(parent)
        self._stage, self._has_plates = stage, len(plates) > 1
        self.setWindowTitle(f"Robots, instruments and labels: {stage}")
        self.format = _remembered("format", {key: each.title for key, each in FORMATS.items()})
        self.robot = _remembered("robot", {key: robot.kind for key, robot in ROBOTS.items()})
        self.model = _remembered("model", QUANTSTUDIO_MODELS, "5")
        racks = {
            key: f"{rack.capacity} tubes ({rack.rows} × {rack.columns})"
            for key, rack in RACK_FORMATS.items()
        }
        self.rack = _remembered("rack", racks)
        self.columns = QLineEdit(recall("bench/columns", ", ".join(USUAL_COLUMNS)))
        self.plate = combo()
        for plate in plates:
            self.plate.addItem(stage.plate_title(plate), plate)
        usual = next(key for key, sheet in LABEL_SHEETS.items() if sheet.paper == paper_size())
        self.sheet = _remembered(
            "labels", {key: each.title for key, each in LABEL_SHEETS.items()}, usual
        )
        self.skip = QSpinBox()
        self.tubes = QCheckBox("Also one for each pool's &tube")
        self._note = label(muted=True)
        self.save = button("Save…", self.accept, primary=True)
        self.save.setDefault(True)

        self._form = QFormLayout()
        self._form.addRow("&Make", self.format)
        self._form.addRow("&Robot", self.robot)
        self._form.addRow("M&odel", self.model)
        self._form.addRow("R&acks hold", self.rack)
        self._form.addRow("&Column names", self.columns)
        self._form.addRow("&For", self.plate)
        self._form.addRow("&Sheet", self.sheet)
        self._form.addRow("Labels already &used", self.skip)
        self._form.addRow("", self.tubes)
        layout = QVBoxLayout(self)
        layout.addLayout(self._form)
        layout.addStretch()
        layout.addWidget(self._note)
        layout.addLayout(answer_row(self, self.save))
        fit_screen(self, 560, 250)

        self.format.currentIndexChanged.connect(self._show_fields)
        self.columns.editingFinished.connect(lambda: remember("bench/columns", self.columns.text()))
        self._show_fields()

    def value(self) -> Choices:
        return Choices(
            self.format.currentData(),
            self._stage,
            self.robot.currentData(),
            self.rack.currentData(),
            tuple(name.strip() for name in self.columns.text().split(",")),
            self.plate.currentData() or 1,
            self.sheet.currentData(),
            self.skip.value(),
            self.tubes.isChecked(),
            self.model.currentData(),
        )

    def _show_fields(self) -> None:
        key = self.format.currentData()
        paper = FORMATS[key].paper
        shown: dict[QWidget, bool] = {
            self.robot: key == "opentrons",
            self.model: key == "quantstudio",
            self.rack: paper is None,
            self.columns: key == "csv",
            self.plate: paper is Paper.SET_UP and self._has_plates,
            self.sheet: paper is Paper.LABELS,
            self.skip: paper is Paper.LABELS,
            self.tubes: paper is Paper.LABELS and self._stage is Stage.POOLS,
        }
        for field, is_shown in shown.items():
            self._form.setRowVisible(field, is_shown)
        self._note.setText(_NOTES[paper])
