"""A kit's lot and its expiry."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from cgt_gui.lab.assays.lots import Lot, parse_lot
from cgt_gui.ui.widgets.basics import caption_for, row


class LotField(QWidget):
    valueChanged = Signal()

    def __init__(self, lot: Lot | None) -> None:
        super().__init__()
        self.number = QLineEdit(placeholderText="optional")
        self.expiry = QLineEdit(placeholderText="YYYY-MM-DD")
        self.setValue(lot)
        self.number.setAccessibleName("Kit lot")
        self.expiry.setAccessibleName("Expiry")
        self.expiry.setFixedWidth(self.fontMetrics().horizontalAdvance("YYYY-MM-DD") + 16)
        captions = caption_for("Kit lot", self.number), caption_for("expiry", self.expiry)
        self.setLayout(layout := row(captions[0], self.number, captions[1], self.expiry))
        layout.setContentsMargins(0, 0, 0, 0)
        for field in (self.number, self.expiry):
            field.textEdited.connect(self.valueChanged)

    def setValue(self, lot: Lot | None) -> None:
        self.number.setText(lot.number if lot else "")
        self.expiry.setText(str(lot.expiry or "") if lot else "")

    def value(self) -> Lot | None:
        return parse_lot(self.number.text(), self.expiry.text())
