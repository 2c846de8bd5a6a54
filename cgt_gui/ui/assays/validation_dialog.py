"""Validating a pool size from the lab's paired study."""

from functools import partial

from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.validation import Validation
from cgt_gui.lab.checks.check import Severity
from cgt_gui.lab.words.validation import study_facts, study_warnings
from cgt_gui.readers.source import SourceFile, open_file
from cgt_gui.ui.file_dialogs import ask_open_path, ask_save_path
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.plots.dilution_figures import study_figure
from cgt_gui.ui.plots.figure import Blank
from cgt_gui.ui.plots.figure_view import FigureView
from cgt_gui.ui.settings import paper_size
from cgt_gui.ui.widgets.basics import button, caption_for, label, row, scrolling, shrinkable
from cgt_gui.ui.widgets.dialogs import answer_row, fit_screen
from cgt_gui.ui.widgets.facts import FactsView
from cgt_gui.ui.widgets.findings_view import FindingsView, Message
from cgt_gui.ui.widgets.number_field import NumberField
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.workflow.assays import read_study
from cgt_gui.writers.validation_record import SUFFIXES, save_record

_HOW = Blank(
    "Test at least 20 known positives alone, and each in a pool of negatives",
    "Include weak ones. Then choose a table with a row for each, and the columns “Ct alone” and "
    "“Ct in pool”.",
)


class ValidationDialog(QDialog):
    """It opens on the assay's own study, if there is one. `study` is the one that it shows."""

    def __init__(self, parent: QWidget, assay: str, study: Validation | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Validate a pool size")
        self.study, self._assay = study, assay
        self._file: SourceFile | None = None
        self.pool_size, self.cutoff = NumberField("pool size"), NumberField("cutoff", "any Ct")
        self.choose = button("Choose the study's &file…", self._choose_file)
        self._origin = label(muted=True)
        self.facts, self.warnings, self.plot = FactsView(), FindingsView(), FigureView()
        self.save = button("&Save the record…", self._save_record)
        self.use = button("Use this pool size", self.accept, primary=True)

        page = QWidget()
        sides = row(shrinkable(self.facts, 5), shrinkable(self.plot, 16))
        sides.setStretch(0, 2)
        sides.setStretch(1, 5)
        column = QVBoxLayout(page)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.warnings)
        column.addLayout(sides, stretch=1)
        size = caption_for("&Pools of", self.pool_size), self.pool_size
        cutoff = caption_for("Positive alone up to &Ct", self.cutoff), self.cutoff
        top = row(*size, *cutoff, self.choose, self._origin)
        top.setStretch(top.count() - 1, 1)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(scrolling(page), stretch=1)
        layout.addLayout(answer_row(self, self.use, self.save))
        fit_screen(self, 1120, 620)

        for field, value in ((self.pool_size, "pool_size"), (self.cutoff, "cutoff")):
            field.setValue(getattr(study, value, None))
            field.setEnabled(study is None)
            field.textEdited.connect(self._read)
        self._show(_HOW)

    def _choose_file(self) -> None:
        if path := ask_open_path(self, "Choose the study: each positive's Ct alone and in a pool"):
            with errors_shown(self):
                self._file = wait_for(self, f"Reading {path.name}…", partial(open_file, path))
                for field in (self.pool_size, self.cutoff):
                    field.setEnabled(True)
                self._read()

    def _read(self) -> None:
        if not (file := self._file):
            return
        try:
            self.pool_size.required()
            self.study, notes = read_study(file, self.pool_size.whole() or 0, self.cutoff.value())
            self._show(_HOW, notes)
        except BadInput as error:
            self.study = None
            self._show(Blank(error.headline, error.remedy))

    def _show(self, otherwise: Blank, notes: tuple[str, ...] = ()) -> None:
        study = self.study
        self._origin.setText(f"{study.file_name}, {study.stamp.when}" if study else "")
        self.plot.show_figure(study_figure(study) if study else otherwise)
        self.facts.show_facts(study_facts(study) if study else [])
        self.facts.setVisible(study is not None)
        messages = (
            [Message(Severity.CHECK, text) for text in study_warnings(study)] if study else []
        )
        self.warnings.show_messages(messages + [Message(Severity.NOTE, text) for text in notes])
        for widget in (self.save, self.use):
            widget.setEnabled(study is not None)

    def _save_record(self) -> None:
        study = self.study
        assert study
        name = f"{self._assay} pools of {study.pool_size} {study.stamp.time:%Y-%m-%d}"
        if path := ask_save_path(self, "Save the record", name, SUFFIXES):
            with errors_shown(self):
                job = partial(save_record, study, path, self._assay, paper_size())
                wait_for(self, "Saving…", job, False)
