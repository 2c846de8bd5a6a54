"""A small dialog that stores what its fields say, and stays open if that is refused."""

from collections.abc import Callable

from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.ui.widgets.basics import button
from cgt_gui.ui.widgets.dialogs import answer_row
from cgt_gui.ui.widgets.findings_view import FindingsView
from cgt_gui.ui.widgets.waiting import wait_for


class FormDialog(QDialog):
    """Put the fields into `body`, and write `storing`."""

    def __init__(self, parent: QWidget, title: str, verb: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.body, self.problem = QVBoxLayout(), FindingsView()
        self.accept_button = button(verb, self._store_it, primary=True)
        self.accept_button.setDefault(True)
        layout = QVBoxLayout(self)
        layout.addLayout(self.body, stretch=1)
        layout.addWidget(self.problem)
        layout.addLayout(answer_row(self, self.accept_button))

    def storing(self) -> Callable[[], object]:
        """The job that stores it, in the background. Either may raise `BadInput`."""
        raise NotImplementedError

    def _store_it(self) -> None:
        try:
            self.outcome = wait_for(self, "Storing…", self.storing(), can_cancel=False)
        except BadInput as error:
            self.problem.say([error.one_line])
        else:
            self.accept()
