"""Who is at the bench. A bench PC has one login for all, so a person gives their own name."""

from contextlib import suppress
from datetime import date

from PySide6.QtWidgets import QComboBox, QLineEdit

from cgt_gui.errors import BadInput
from cgt_gui.lab.names import LONGEST_NAME
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.settings import recall, remember
from cgt_gui.ui.widgets.icons import icon
from cgt_gui.workflow.stamp import set_operator

_MOST_NAMES = 12


class OperatorBox(QComboBox):
    """The name holds for the day: tomorrow's steps must not go down to today's operator."""

    def __init__(self) -> None:
        super().__init__(editable=True, minimumContentsLength=18)
        self.setAccessibleName("Operator")
        self.setToolTip("Your own name, for the history and the report")
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setCompleter(None)  # type: ignore[arg-type]
        field = self.lineEdit()
        assert field
        field.setPlaceholderText("Your name")
        field.setMaxLength(LONGEST_NAME)
        field.addAction(icon("person"), QLineEdit.ActionPosition.LeadingPosition)
        self.addItems(recall("operators").splitlines())
        self.setCurrentIndex(-1)
        self.setEditText(recall("operator"))
        self.currentTextChanged.connect(self._take)
        field.editingFinished.connect(self._remember)
        self.activated.connect(self._remember)
        self.expire()
        with suppress(BadInput):
            set_operator(self.currentText())

    def expire(self) -> None:
        if self.currentText() and recall("operator-day") != str(date.today()):
            self.setCurrentIndex(-1)
            self.clearEditText()

    def _take(self, name: str) -> None:
        with errors_shown(self):
            set_operator(name)
        remember("operator", name)
        remember("operator-day", str(date.today()))

    def _remember(self) -> None:
        if name := " ".join(self.currentText().split()):
            names = list(dict.fromkeys([name, *recall("operators").splitlines()]))[:_MOST_NAMES]
            remember("operators", "\n".join(names))
            if self.findText(name) < 0:
                self.insertItem(0, name)
