"""A strip of warnings that is only there when it has something to say."""

from collections.abc import Sequence

from PySide6.QtCore import QSizeF, Qt
from PySide6.QtWidgets import QTextEdit

# Translucent, so that they suit a light theme and a dark one.
_AMBER, _RED = "230, 159, 0", "213, 60, 0"


class Banner(QTextEdit):
    def __init__(self, most_lines: int = 4) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        self._most_lines = most_lines
        self.setAccessibleName("Warnings")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().documentLayout().documentSizeChanged.connect(self._fit)
        self.hide()

    def say(self, warnings: Sequence[str], is_grave: bool = False) -> None:
        colour = _RED if is_grave else _AMBER
        self.setStyleSheet(
            f"QTextEdit {{ background: rgba({colour}, 50); border: none; padding-left: 4px;"
            f" border-left: 5px solid rgb({colour}); }}"
        )
        self.setPlainText("\n".join(f"⚠ {warning}" for warning in warnings))
        self.setVisible(bool(warnings))

    def _fit(self, size: QSizeF) -> None:
        # Half a line peeping out shows that there is more to scroll to.
        tallest = self.fontMetrics().lineSpacing() * (self._most_lines + 0.5) + 6
        self.setFixedHeight(int(min(size.height() + 2, tallest)))
