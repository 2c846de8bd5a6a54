"""A row of buttons that fits any width: the last ones give up their words first."""

from collections.abc import Callable

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from cgt_gui.ui.widgets.basics import row, set_primary
from cgt_gui.ui.widgets.icons import icon


class IconButton(QPushButton):
    """A button whose icon can stand for it."""

    def __init__(self, words: str, icon_name: str, on_click: Callable[[], object]) -> None:
        super().__init__(words, autoDefault=True)  # so that Enter presses it, as Space does
        self.words, self._icon_name, self.is_primary = words, icon_name, False
        self.setAccessibleName(words.replace("&", "").rstrip("…"))
        self.setToolTip(self.accessibleName())
        self.clicked.connect(lambda: on_click())
        self.make_primary(False)

    def make_primary(self, is_primary: bool) -> None:
        self.is_primary = is_primary
        set_primary(self, is_primary)
        self.setIcon(icon(self._icon_name, "white") if is_primary else icon(self._icon_name))


class ButtonRow(QWidget):
    """None among its widgets is a stretch."""

    def __init__(self, *widgets: QWidget | None) -> None:
        super().__init__()
        self.buttons = [each for each in widgets if isinstance(each, IconButton)]
        self._row = row(*widgets) if None in widgets else row(*widgets, None)
        self._row.setContentsMargins(0, 0, 0, 0)
        self.setLayout(self._row)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def fit(self) -> None:
        for each in self.buttons:
            each.setText(f" {each.words}")
        for each in reversed(self.buttons):
            self._row.invalidate()
            if self._row.sizeHint().width() <= self.width():
                break
            if not each.is_primary:
                each.setText("")

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit()
