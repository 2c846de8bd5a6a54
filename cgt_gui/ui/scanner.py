"""Noticing one of our barcodes being scanned, wherever in the window the keys land."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent

from cgt_gui.lab.bench.codes import batch_code_scanned

_LONGEST_CODE = 30


class ScanListener(QObject):
    """An event filter for a window's handle, which sees each key before any widget does."""

    scanned = Signal(str)
    """A batch's code."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._typed = ""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent):
            return False
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._typed = (self._typed + event.text())[-_LONGEST_CODE:]
            return False
        code, self._typed = batch_code_scanned(self._typed), ""
        if code:
            self.scanned.emit(code)
        return code is not None  # or the scanner's Enter would press the button in focus
