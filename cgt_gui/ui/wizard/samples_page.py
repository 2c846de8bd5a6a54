"""The wizard's first page: the batch's name and its samples."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLineEdit, QRadioButton, QVBoxLayout

from cgt_gui.errors import BadInput
from cgt_gui.lab.checks.check import Severity
from cgt_gui.lab.names import check_name, folded
from cgt_gui.lab.plates.racks import with_places_like
from cgt_gui.lab.samples import check_samples, joined, numbered_samples
from cgt_gui.readers.sample_lists import HiddenRows, SampleList, sample_columns
from cgt_gui.readers.source import SourceFile, open_file, pasted
from cgt_gui.ui.background import Worker
from cgt_gui.ui.file_dialogs import ask_open_paths, dropped_files
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.widgets.basics import button, caption_for, combo, label, row, shrinkable
from cgt_gui.ui.widgets.findings_view import FindingsView, Message
from cgt_gui.ui.widgets.number_field import NumberField
from cgt_gui.ui.widgets.text_table import TextModel, fit_columns, table_view
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.ui.wizard.page import Draft, WizardPage
from cgt_gui.ui.wizard.scan_box import ScanBox
from cgt_gui.wording import counted, listed
from cgt_gui.workflow.sample_sources import read_lists


class SamplesPage(WizardPage):
    def __init__(self, draft: Draft) -> None:
        super().__init__(draft, 1, "Which samples?")
        self._files: list[SourceFile] = []
        self._kept, self._worker = draft.order.samples, Worker(self)
        self.name = QLineEdit(draft.order.name)
        self.by_file = QRadioButton("From &files: Excel, CSV or rack scans")
        self.by_paste = QRadioButton("&Paste a column, or scan the tubes")
        self.by_count = QRadioButton("Just a c&ount")
        self.choose = button("Choose…", lambda: self._choose_files([]))
        self.add_file = button("A&dd…", lambda: self._choose_files(self._files))
        self.add_file.setToolTip("Add another rack or list to this batch")
        self.keep = QCheckBox(f"&Keep its {counted(len(draft.order.samples), 'sample')}, and add:")
        self.keep.setChecked(draft.replaces is not None)
        self.text = ScanBox()
        self.count = NumberField("number of samples")
        self.count.setValue(0 if draft.replaces else len(draft.order.samples))
        self.id_column = combo(18)
        self._column_caption = caption_for("&IDs are in", self.id_column)
        self.hidden_rows = combo(8)
        for words, answer in (("(choose)", None), ("left out", "skip"), ("included", "include")):
            self.hidden_rows.addItem(words, answer)
        self._hidden_caption = caption_for("&Hidden rows are", self.hidden_rows)
        self.found = label(bold=True)
        self.problem = FindingsView()
        self._model = TextModel()
        self._table = table_view(self._model, "Samples")
        self._lay_out()

        self.by_count.setChecked(True)
        self.setAcceptDrops(not draft.order.is_practice)
        for choice in (self.by_file, self.by_paste, self.by_count):
            choice.toggled.connect(self._change_source)
        self.by_paste.clicked.connect(self.text.setFocus)
        self.text.textChanged.connect(partial(self._use, self.by_paste))
        self.text.repeated.connect(self._warn_of_repeat)
        self.count.textEdited.connect(lambda: self._use(self.by_count))
        self.keep.toggled.connect(self._preview)
        self.id_column.activated.connect(self._preview)
        self.hidden_rows.activated.connect(self._preview)
        self._change_source()

    def commit(self) -> None:
        name = self.name.text().strip()
        check_name(name, "batch")
        if (old := self.draft.replaces) is None or folded(name) != folded(old.plan.name):
            self.draft.store.check_name_is_free(name, old.plan.code if old else "")
        samples = wait_for(self, "Reading the samples…", self._reader()).samples
        self.draft.order = replace(self.draft.order, name=name, samples=samples)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(bool(dropped_files(event.mimeData())))

    def dropEvent(self, event: QDropEvent) -> None:
        self._open(dropped_files(event.mimeData()), self._files)

    def _lay_out(self) -> None:
        sources, preview, sides = QVBoxLayout(), QVBoxLayout(), QHBoxLayout()
        sources.addLayout(row(caption_for("Batch na&me", self.name), self.name))
        sources.addSpacing(10)
        if self.draft.order.is_practice:
            sources.addWidget(label(_PRACTICE_NOTE))
            sources.addStretch()
        else:
            if self.draft.replaces:
                sources.addWidget(self.keep)
            sources.addLayout(row(self.by_count, self.count, None))
            sources.addLayout(row(self.by_file, self.choose, self.add_file, None))
            self.add_file.hide()
            sources.addWidget(self.by_paste)
            sources.addWidget(shrinkable(self.text, 4), stretch=1)
        preview.addWidget(self.found)
        preview.addLayout(row(self._column_caption, self.id_column, None))
        preview.addLayout(row(self._hidden_caption, self.hidden_rows, None))
        preview.addWidget(self.problem)
        preview.addWidget(shrinkable(self._table, 5), stretch=1)
        sides.setSpacing(24)
        for side in (sources, preview):
            side.setSpacing(8)
            sides.addLayout(side, stretch=1)
        self.body.addLayout(sides, stretch=1)

    def _choose_files(self, earlier: list[SourceFile]) -> None:
        self._open(ask_open_paths(self, "Choose the sample list, or several racks"), earlier)

    def _open(self, paths: list[Path], earlier: list[SourceFile]) -> None:
        if paths:
            with errors_shown(self):
                files = wait_for(self, "Reading…", lambda: list(map(open_file, paths)))
                self._files = [*(each for each in earlier if each not in files), *files]
                self.add_file.show()
                self._use(self.by_file)

    def _use(self, choice: QRadioButton) -> None:
        choice.setChecked(True)
        self._change_source()

    def _sources(self) -> list[SourceFile]:
        if self.by_paste.isChecked() and (text := self.text.toPlainText()).strip():
            return [pasted(text)]
        return self._files if self.by_file.isChecked() else []

    def _change_source(self) -> None:
        sources = self._sources()

        def columns() -> tuple[str, ...]:
            with suppress(BadInput):  # the preview will say what is wrong
                return sample_columns(sources[0]) if sources else ()
            return ()

        self.id_column.clear()
        self.hidden_rows.setCurrentIndex(0)
        self._ask_about_hidden_rows(False)
        self._worker.run(columns, self._offer_columns, self._show_problem)

    def _ask_about_hidden_rows(self, is_asked: bool) -> None:
        for widget in (self.hidden_rows, self._hidden_caption):
            widget.setVisible(is_asked)

    def _offer_columns(self, columns: tuple[str, ...]) -> None:
        self.id_column.addItem("the likeliest column", None)
        for column in columns:
            self.id_column.addItem(column, column)
        for widget in (self.id_column, self._column_caption):
            widget.setVisible(len(columns) > 1)
        self._preview()

    def _reader(self) -> Callable[[], SampleList]:
        order = self.draft.order
        if order.is_practice:
            return lambda: SampleList(order.samples)
        if not self.keep.isChecked():
            return self._new_samples(first=1)
        if self.by_count.isChecked() and not self.count.whole():
            return lambda: SampleList(self._kept)
        assert self.draft.replaces
        more = self._new_samples(first=len(self.draft.replaces.plan.samples) + 1)

        def both() -> SampleList:
            late = more()
            check_samples(samples := joined(self._kept, with_places_like(self._kept, late.samples)))
            return replace(late, samples=samples)

        return both

    def _new_samples(self, first: int) -> Callable[[], SampleList]:
        if self.by_count.isChecked():
            count = self.count.whole() or 0
            return lambda: SampleList(numbered_samples(count, first))
        if sources := self._sources():
            answers = self.id_column.currentData(), self.hidden_rows.currentData()
            return partial(read_lists, sources, *answers)
        raise BadInput("There are no samples yet.", "Choose a file, paste IDs, or give a count.")

    def _preview(self) -> None:
        try:
            self._worker.run(self._reader(), self._show_samples, self._show_problem)
        except BadInput as error:
            self._show_problem(error)

    def _show_samples(self, found: SampleList) -> None:
        samples = found.samples
        has_racks = any(sample.whereabouts for sample in samples)
        extras = [heading for heading, _ in samples[0].extras]
        rows = [
            [
                each.id,
                *([each.whereabouts] if has_racks else []),
                *(text for _, text in each.extras),
            ]
            for each in samples
        ]
        self._model.fill(["Sample ID", *(["Rack"] if has_racks else []), *extras], rows)
        fit_columns(self._table, self._model)
        names = listed((each.name for each in self._files), 3) * self.by_file.isChecked()
        origin = f"{', with those' * self.keep.isChecked()} in {names}" if names else ""
        self.found.setText(counted(len(samples), "sample") + origin)
        self.problem.show_messages([Message(Severity.NOTE, note) for note in found.notes])

    def _show_problem(self, error: BadInput) -> None:
        self._model.fill(["Sample ID"], [])
        self.found.setText("No samples")
        if isinstance(error, HiddenRows):
            self._ask_about_hidden_rows(True)
        self.problem.say([error.one_line])

    def _warn_of_repeat(self, sample_id: str, tube: int) -> None:
        self._worker.cancel()
        self.problem.say([f"{sample_id} is already tube {tube}. It was not added again."], True)


_PRACTICE_NOTE = (
    "This is practice: the samples and their results are made up.\n\n"
    "With real samples you would choose their file here, paste a column of IDs, scan the tubes, "
    "or just give a count.\n\nPress Enter to go on."
)
