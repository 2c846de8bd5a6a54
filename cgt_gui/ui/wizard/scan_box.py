"""A box that takes pasted IDs, or scanned ones: a scanner types an ID and then Enter."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QTextCursor
from PySide6.QtWidgets import QApplication, QPlainTextEdit

from cgt_gui.lab.names import folded, unmarked


class ScanBox(QPlainTextEdit):
    repeated = Signal(str, int)
    """An ID that was scanned again and taken back out, and the number of its tube."""

    def __init__(self) -> None:
        super().__init__(tabChangesFocus=True, placeholderText="One sample ID on each line")
        self.setAccessibleName("Sample IDs")
        self.setAcceptDrops(False)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or not self._take_back_repeat():
            super().keyPressEvent(event)

    def _take_back_repeat(self) -> bool:
        cursor = self.textCursor()
        lines = [unmarked(line.strip()) for line in self.toPlainText().split("\n")]
        scanned = lines.pop(cursor.blockNumber())
        others = [folded(line) for line in lines if line]
        if folded(scanned) not in others:
            return False
        cursor.movePosition(QTextCursor.MoveOperation.StartOfBlock)
        cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
        cursor.removeSelectedText()
        QApplication.beep()
        self.repeated.emit(scanned, others.index(folded(scanned)) + 1)
        return True
