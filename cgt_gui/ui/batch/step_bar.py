"""The row of five steps. Any can be looked at; those that are done carry a tick."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QHBoxLayout, QPushButton, QWidget

from cgt_gui.lab.state.batch import Batch
from cgt_gui.ui.batch.steps import Step, current_step, is_done
from cgt_gui.ui.widgets.basics import scaled_font

_STYLE = """
QPushButton { border: none; border-bottom: 3px solid rgba(128, 128, 128, 70); padding: 7px; }
QPushButton:hover, QPushButton:focus { background: rgba(47, 127, 208, 35); }
QPushButton:checked { border-bottom-color: #2f7fd0; background: rgba(47, 127, 208, 55); }
"""


class StepBar(QWidget):
    stepChosen = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setStyleSheet(_STYLE)
        self.buttons = {step: QPushButton() for step in Step}
        self._group = QButtonGroup(self)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        for step, widget in self.buttons.items():
            widget.setCheckable(True)
            self._group.addButton(widget, step)
            layout.addWidget(widget, stretch=1)
        self._group.idClicked.connect(self.stepChosen)

    @property
    def step(self) -> Step:
        return Step(self._group.checkedId())

    def show_batch(self, batch: Batch, shown: Step) -> None:
        for step, widget in self.buttons.items():
            widget.setText(f"&{step}  {step.name.capitalize()}" + "  ✓" * is_done(batch, step))
            widget.setFont(scaled_font(self.font(), 1.1, bold=step is current_step(batch)))
        self.buttons[shown].setChecked(True)
