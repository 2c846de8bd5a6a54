"""The answers that an assay keeps, each with who gave it and when."""

from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QVBoxLayout, QWidget

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.measurements import Kind
from cgt_gui.lab.questions import Answer
from cgt_gui.lab.teaching import without_answer
from cgt_gui.lab.words.questions import meaning_text, subject_text
from cgt_gui.ui.widgets.basics import button, label, row
from cgt_gui.ui.widgets.text_table import TextModel, fit_columns, table_view

_UNTAUGHT = "This assay has not been shown a run yet. It will learn from its first import."
_NO_ANSWERS = "This assay has been shown a run, and keeps no answers."
_ANSWERS = "An answer that you take back is asked again. Results that used it stay as they are."


class AnswersForm(QWidget):
    """`assay` is the one that it was given, less the answers that were taken back."""

    def __init__(self) -> None:
        super().__init__()
        self.assay = Assay()
        self._listed: list[tuple[Kind, Answer]] = []
        self._about, self._model = label(), TextModel()
        self.table = table_view(self._model, "Answers")
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.take_back = button("Take it &back", self._take_back)
        layout = QVBoxLayout(self)
        layout.addWidget(self._about)
        layout.addWidget(self.table, stretch=1)
        layout.addLayout(row(self.take_back, None))
        layout.addStretch()
        self.table.selectionModel().selectionChanged.connect(self._enable)

    def setValue(self, assay: Assay) -> None:
        self.assay = assay
        methods = assay.lessons.items()
        self._listed = [(kind, answer) for kind, lessons in methods for answer in lessons.answers]
        rows = [_row(answer) for _, answer in self._listed]
        self._model.fill(["The file has", "The answer", "Given by", "When"], rows)
        fit_columns(self.table, self._model)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self._about.setText(_ANSWERS if rows else _NO_ANSWERS if assay.lessons else _UNTAUGHT)
        for widget in (self.table, self.take_back):
            widget.setVisible(bool(rows))
        self._enable()

    def _enable(self) -> None:
        self.take_back.setEnabled(self.table.selectionModel().hasSelection())

    def _take_back(self) -> None:
        kind, answer = self._listed[self.table.currentIndex().row()]
        self.setValue(without_answer(self.assay, answer.id, kind))


def _row(answer: Answer) -> list[str]:
    who = (answer.stamp.user, answer.stamp.when) if answer.stamp else ("", "")
    return [subject_text(answer.subject), meaning_text(answer.subject, answer.meaning), *who]
