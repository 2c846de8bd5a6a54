"""Where work starts on a plate that it shares."""

from PySide6.QtWidgets import QLineEdit

from cgt_gui.errors import BadInput
from cgt_gui.lab.plates.formats import parse_well_or_tube


class StartWellField(QLineEdit):
    def __init__(self) -> None:
        super().__init__(placeholderText="such as A7")
        self.setAccessibleName("Start well")
        self.setToolTip("Type the well, or click it on the picture")
        self.setMaximumWidth(self.fontMetrics().horizontalAdvance("0" * 12))

    def value(self) -> str:
        if not (text := self.text().strip()):
            raise BadInput("Which well is the first free one?", "Click it, or type it.")
        return parse_well_or_tube(text) or text
