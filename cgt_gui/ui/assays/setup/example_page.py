"""The set-up's second page: one good run of the kit."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QFrame, QVBoxLayout, QWizard

from cgt_gui.errors import BadInput
from cgt_gui.lab.checks.severity import Severity
from cgt_gui.lab.measurements import Pointer
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.teaching import OtherKit, Teaching, afresh
from cgt_gui.readers.results import UnknownLayout
from cgt_gui.readers.source import SourceFile, open_file
from cgt_gui.ui.assays.pointer_dialog import point_at
from cgt_gui.ui.assays.setup.draft import Draft, SetUpPage
from cgt_gui.ui.file_dialogs import ask_open_path, dropped_file
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.step_page import set_primary_next
from cgt_gui.ui.widgets.basics import button, label, row, set_primary
from cgt_gui.ui.widgets.findings_view import FindingsView, Message
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.workflow.setting_up import open_example

_WHY = (
    "Any good run of this kit will do, pooled or not, just as your instrument exported it. "
    "The program learns how your files look, and keeps none of the run's results."
)
_AFRESH = (
    "If the assay learnt another kit's file, start again. It then forgets its reads and answers."
)
_LATER = "If you have no run at hand, skip this. The test then learns from its first import."


class ExamplePage(SetUpPage):
    def __init__(self, draft: Draft) -> None:
        super().__init__(draft, 2, "Show me a run")
        self.setAcceptDrops(True)
        self.choose = button("&Choose a file…", self._choose, primary=True)
        self.choose.setAutoDefault(True)
        self.chosen, self.problem = label(bold=True, scale=1.2), FindingsView()
        self.chosen.setAlignment(Qt.AlignmentFlag.AlignCenter)

        target = QFrame()
        target.setObjectName("target")
        target.setStyleSheet("#target { border: 2px dashed gray; border-radius: 8px; }")
        inside = QVBoxLayout(target)
        inside.setSpacing(14)
        inside.addStretch()
        inside.addWidget(self.chosen)
        inside.addLayout(row(None, self.choose, None))
        inside.addStretch()
        self.body.addWidget(label(_WHY))
        self.body.addWidget(target, stretch=1)
        self.body.addWidget(self.problem)
        if draft.is_new:
            self.body.addWidget(label(_LATER, muted=True))

    def initializePage(self) -> None:
        """The first page may have been changed to another kind of test."""
        if self.draft.said.kind is not self.draft.assay.test.kind:
            self._forget()
        self._show_choice()
        self.choose.setFocus()

    def cleanupPage(self) -> None:
        set_primary_next(self.wizard(), True)

    def isComplete(self) -> bool:
        return self.draft.is_new or self.draft.file is not None

    def commit(self) -> None:
        set_primary_next(self.wizard(), True)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(dropped_file(event.mimeData()) is not None)

    def dropEvent(self, event: QDropEvent) -> None:
        if path := dropped_file(event.mimeData()):
            # Deferred, or the program that it came from would hang until the file is read.
            QTimer.singleShot(0, self, partial(self._take, path))

    def _choose(self) -> None:
        if path := ask_open_path(self, "Choose a good run of this kit"):
            self._take(path)

    def _take(self, path: Path, starts_afresh: bool = False) -> None:
        self._forget()
        with errors_shown(self):
            if saved := self.draft.saved:
                self.draft.assay = afresh(saved, Stage.RETESTS) if starts_afresh else saved
            try:
                self._read(wait_for(self, f"Reading {path.name}…", lambda: open_file(path)))
            except OtherKit as error:
                again = ("Start again from this run", partial(self._take, path, True))
                text = f"{error.one_line} {_AFRESH}"
                self.problem.show_messages([Message(Severity.STOP, text, remedies=[again])])
            except BadInput as error:
                self.problem.say([error.one_line], is_grave=True)
        self._show_choice()
        if self.draft.file:
            self.wizard().next()

    def _read(self, source: SourceFile) -> None:
        try:
            take_example(self, source, None)
        except UnknownLayout:
            if not (pointer := point_at(self, source, None, self.draft.assay.test.kind)):
                raise
            take_example(self, source, pointer)

    def _forget(self) -> None:
        self.draft.source = self.draft.file = None
        self.draft.said = Teaching(kind=self.draft.assay.test.kind)
        self.problem.say([])

    def _show_choice(self) -> None:
        source = self.draft.source
        self.chosen.setText(source.name if source else "Drop the instrument's file here")
        can_skip = source is None and self.draft.is_new
        self.setButtonText(QWizard.WizardButton.NextButton, "&Skip" if can_skip else "&Next >")
        set_primary(self.choose, source is None)
        set_primary_next(self.wizard(), source is not None)
        self.completeChanged.emit()


def take_example(page: SetUpPage, source: SourceFile, pointer: Pointer | None) -> None:
    """Make a file the draft's example, with the roles to start from and no answers yet."""
    draft = page.draft
    said = Teaching(pointer=pointer, kind=draft.assay.test.kind)
    job = partial(open_example, draft.assay, source, said)
    file, roles = wait_for(page, f"Reading {source.name}…", job)
    draft.source, draft.file, draft.said = source, file, replace(said, roles=roles)
