"""What stands in a batch's place while none is open."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from cgt_gui.ui.widgets.basics import button, label, row


class Welcome(QWidget):
    def __init__(
        self,
        new_batch: Callable[[], None],
        set_up: Callable[[], None],
        practice: Callable[[], None],
    ) -> None:
        super().__init__()
        self.new = button("New batch…", new_batch, primary=True)
        self.set_up = button("&Set up a test…", set_up)
        self.practice = button("Try a &practice batch…", practice)
        lines = (
            label("Test many samples with few tests", bold=True, scale=1.8),
            label(
                "Pool the samples and test the pools. Each sample in a negative pool is cleared;\n"
                "only the few that are left are tested alone.",
                scale=1.1,
            ),
        )
        hint = label("The practice batch is made up, and takes two minutes.", muted=True)
        layout = QVBoxLayout(self)
        layout.setSpacing(16)
        layout.addStretch(2)
        for line in lines:
            layout.addWidget(line)
        layout.addLayout(row(None, self.new, self.set_up, self.practice, None))
        layout.addWidget(hint)
        layout.addStretch(3)
        for line in (*lines, hint):
            line.setAlignment(Qt.AlignmentFlag.AlignCenter)
        for widget in (self.new, self.set_up, self.practice):
            widget.setAutoDefault(True)
