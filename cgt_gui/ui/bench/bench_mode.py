"""Bench mode: scan a tube, and its wells light up, large enough to read at arm's length."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QDialog,
    QFrame,
    QLineEdit,
    QProgressBar,
    QVBoxLayout,
    QWidget,
)

from cgt_gui.errors import BadInput
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.bench.moves import multichannel_moves
from cgt_gui.lab.history.events import BenchEvent, Pipetted, TubesFound
from cgt_gui.lab.stages import Stage
from cgt_gui.store.store import Store
from cgt_gui.ui.bench.instructions import Instruction, alarm, instruction
from cgt_gui.ui.bench.mishap_dialog import MishapDialog
from cgt_gui.ui.bench.pictures import BenchPictures
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.results.proposal_dialog import ProposalDialog, ReasonDialog
from cgt_gui.ui.waiting import wait_for
from cgt_gui.ui.widgets.basics import button, label, row, scaled_font
from cgt_gui.ui.widgets.dialogs import ask
from cgt_gui.workflow import bench

_ALARM = "QFrame { background: #c00000; border-radius: 8px; } QLabel { color: white; }"


class _ScanField(QLineEdit):
    """Space and undo mean other things here, for as long as no ID is being typed."""

    spacePressed = Signal()
    undoPressed = Signal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.text() or not (
            event.key() == Qt.Key.Key_Space or event.matches(QKeySequence.StandardKey.Undo)
        ):
            super().keyPressEvent(event)
        elif not event.isAutoRepeat():  # a key that is leant on must not run through the tubes
            (self.spacePressed if event.key() == Qt.Key.Key_Space else self.undoPressed).emit()


class BenchMode(QDialog):
    """Each step is stored at once. `batch` is the batch as it now stands."""

    def __init__(self, parent: QWidget, store: Store, batch: Batch, stage: Stage) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.batch, self._store, self._stage = batch, store, stage
        self._moves = multichannel_moves(batch.plan) if stage is Stage.POOLS else []
        self._in_hand: tuple[int, ...] = ()
        self.setWindowTitle("Bench mode")
        self.progress = QProgressBar()
        self.progress.setFont(scaled_font(self.font(), 1.5, bold=True))
        self.headline, self.detail = label(bold=True, scale=3.6), label(bold=True, scale=2.5)
        self.note = label(scale=1.4)
        self._panel = QFrame()
        self.pictures = BenchPictures()
        self.scan = _ScanField(placeholderText="Scan a tube")
        self.scan.setFont(scaled_font(self.font(), 1.4))
        self.multichannel = QCheckBox("&Multichannel")
        self.multichannel.setChecked(True)
        self.next = button("Next  (Space)", self._next, primary=True)
        self.undo = button("Undo  (Ctrl+Z)", self._undo)
        self.problem = button("Problem…  (F2)", self._report_problem)
        self.problem.setShortcut(QKeySequence("F2"))
        self.rest = button("The &rest are done…", self._record_the_rest)
        self._lay_out()

        self.scan.returnPressed.connect(self._take_scan)
        self.scan.spacePressed.connect(self._next)
        self.scan.undoPressed.connect(self._undo)
        self.multichannel.toggled.connect(self._show_progress)
        self._show_last_step(is_resuming=True)
        self.setGeometry(self.screen().geometry())
        self.setWindowState(Qt.WindowState.WindowFullScreen)

    def _lay_out(self) -> None:
        words = QVBoxLayout(self._panel)
        words.setSpacing(0)
        for line in (self.headline, self.detail, self.note):
            line.setAlignment(Qt.AlignmentFlag.AlignCenter)
            words.addWidget(line)
        purpose = "pooling" if self._stage is Stage.POOLS else "retest picks"
        top = row(label(f"{self.batch.plan.title}: {purpose}", scale=1.4), self.progress)
        top.setStretch(0, 1)
        top.setStretch(1, 1)
        others = (
            self.multichannel,
            self.next,
            self.undo,
            self.problem,
            self.rest,
            button("Close  (Esc)", self.reject),
        )
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(self._panel)
        layout.addWidget(self.pictures, stretch=1)
        layout.addLayout(row(self.scan, *others))
        for widget in others:
            widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # a scan must always land in its field
        self.multichannel.setVisible(bool(self._moves))
        self.scan.setFocus()

    def _take_scan(self) -> None:
        text = self.scan.text().strip()
        self.scan.clear()
        if text:
            self._step(lambda: bench.scanned_step(self.batch, self._stage, text))

    def _next(self) -> None:
        moves = self._moves if self.multichannel.isChecked() else []
        self._step(lambda: bench.next_step(self.batch, self._stage, moves))

    def _undo(self) -> None:
        self._step(lambda: bench.undo_step(self.batch, self._stage))

    def _step(self, find: Callable[[], BenchEvent | None]) -> None:
        def job() -> tuple[BenchEvent | None, Batch]:
            event = find()
            return event, bench.record(self._store, self.batch, event) if event else self.batch

        try:
            event, self.batch = wait_for(self, "Storing…", job, can_cancel=False)
        except BadInput as error:
            QApplication.beep()
            self._show(alarm(error))
            with errors_shown(self):  # another window may have moved the batch on
                self.batch = wait_for(
                    self,
                    "Loading…",
                    lambda: self._store.load(self.batch.plan.name).work_out(),
                    False,
                )
            return
        if event is None:
            self._show(instruction(self.batch, self._stage, None))
        else:
            self._show_last_step(is_resuming=not isinstance(event, Pipetted))

    def _show_last_step(self, is_resuming: bool = False) -> None:
        log = self.batch.ledger.stage(self._stage).log
        last = log.steps[-1] if log.can_undo else None
        assert not isinstance(last, TubesFound)  # which cannot be undone
        self._show(instruction(self.batch, self._stage, last, is_resuming))

    def _show(self, shown: Instruction) -> None:
        self._in_hand = shown.samples
        self.headline.setText(shown.headline)
        self.detail.setText(shown.detail)
        self.note.setText(shown.note)
        self._panel.setStyleSheet(_ALARM if shown.is_alarm else "")
        self.pictures.show_step(self.batch, self._stage, shown.sources, shown.targets)
        self._show_progress()
        self.problem.setEnabled(bool(shown.samples))
        self.undo.setEnabled(self.batch.ledger.stage(self._stage).log.can_undo)

    def _show_progress(self) -> None:
        if self._moves and self.multichannel.isChecked():
            unit, (done, total) = "moves", bench.moves_done(self.batch, self._moves)
        else:
            unit, (done, total) = "tubes", bench.tubes_done(self.batch, self._stage)
        self.progress.setRange(0, max(total, 1))
        self.progress.setValue(done)
        self.progress.setFormat(f"{done:,} of {total:,} {unit}")

    def _report_problem(self) -> None:
        self._decide(MishapDialog(self, self._store, self.batch, [self._stage], self._in_hand))

    def _record_the_rest(self) -> None:
        with errors_shown(self):
            proposal = bench.propose_the_rest(self.batch, self._stage)
            self._decide(ReasonDialog(self, self._store, proposal, "Record the rest as done"))

    def _decide(self, dialog: ProposalDialog) -> None:
        if ask(dialog):
            self.batch = dialog.batch
            self._show_last_step()
