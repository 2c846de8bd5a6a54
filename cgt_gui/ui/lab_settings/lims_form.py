"""The fields of the LIMS export: columns, headings, result words, separator and folder."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QFileDialog, QFormLayout, QLineEdit, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.lims import FINAL_STATES, SEPARATORS, Column, Field, LimsFormat
from cgt_gui.ui.widgets.basics import button, caption_for, combo, hint, label, row, select
from cgt_gui.ui.widgets.rows import Rows


class _ColumnRow:
    def __init__(self, column: Column, list_headings: Sequence[str]) -> None:
        self.holds = combo(16)
        self.holds.setEditable(True)
        self.holds.addItems([*Field, *list_headings])
        self.holds.setCurrentText(column.holds)
        self.heading = QLineEdit(column.heading, placeholderText="the same")
        self.fields = (self.holds, self.heading)


class LimsForm(QWidget):
    def __init__(self, saved: LimsFormat | None, list_headings: Sequence[str]) -> None:
        super().__init__()
        form = saved or LimsFormat()
        self.is_used = QCheckBox("&Hand results on to a LIMS")
        self.columns = Rows(
            ["Column", "Its heading"], "column", lambda: _ColumnRow(Column(""), list_headings)
        )
        self.columns.show_rows([_ColumnRow(each, list_headings) for each in form.columns])
        self.words = {
            state: QLineEdit(form.words.get(state, ""), placeholderText=state)
            for state in FINAL_STATES
        }
        self.separator = combo()
        for sign, name in SEPARATORS.items():
            self.separator.addItem(name, sign)
        select(self.separator, form.separator)
        self.has_headings = QCheckBox("With a row of h&eadings")
        self.has_headings.setChecked(form.has_headings)
        self.folder = QLineEdit(form.folder)
        self._lay_out()
        self.is_used.setChecked(saved is not None)

    def value(self) -> LimsFormat | None:
        if not self.is_used.isChecked():
            return None
        if not Path(folder := self.folder.text().strip()).is_absolute():
            raise BadInput(
                "The LIMS export has no folder.", "Choose the one that the LIMS watches."
            )
        columns = (
            Column(each.holds.currentText().strip(), each.heading.text().strip())
            for each in self.columns.rows
        )
        words = {state: field.text().strip() for state, field in self.words.items()}
        return LimsFormat(
            tuple(columns),
            {state: word for state, word in words.items() if word},
            self.separator.currentData(),
            self.has_headings.isChecked(),
            folder,
        )

    def _lay_out(self) -> None:
        left, right = QVBoxLayout(), QFormLayout()
        left.addWidget(self.columns)
        left.addWidget(
            hint("Or type a column of the sample list. A sample has a row for each disease.")
        )
        left.addStretch()
        right.addRow(label("Its words for the results", muted=True))
        for state, field in self.words.items():
            right.addRow(state.capitalize(), field)
        right.addRow("Se&parator", self.separator)
        right.addRow("", self.has_headings)
        fields = QWidget(enabled=False)
        lines = QVBoxLayout(fields)
        lines.setContentsMargins(0, 0, 0, 0)
        choose = button("Choose…", self._choose_folder)
        lines.addLayout(row(caption_for("&Folder", self.folder), self.folder, choose))
        lines.addLayout(sides := row(left, right))
        sides.setSpacing(24)
        for side in (left, right):
            side.setSpacing(6)
        layout = QVBoxLayout(self)
        layout.addWidget(self.is_used)
        layout.addWidget(fields)
        layout.addStretch()
        self.is_used.toggled.connect(fields.setEnabled)

    def _choose_folder(self) -> None:
        if folder := QFileDialog.getExistingDirectory(
            self, "The LIMS's folder", self.folder.text()
        ):
            self.folder.setText(folder)
