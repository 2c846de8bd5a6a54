"""Bench mode: scan a tube, and its wells light up, large enough to read at arm's length."""

from functools import partial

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
from cgt_gui.lab.bench.moves import multichannel_moves
from cgt_gui.lab.records.events import BenchEvent, Pipetted
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.store.store import Store
from cgt_gui.ui.bench.instructions import (
    Instruction,
    alarm,
    at_rest,
    samples_of,
    to_pipette,
    tube_words,
)
from cgt_gui.ui.bench.mishap_dialog import MishapDialog
from cgt_gui.ui.bench.pictures import BenchPictures
from cgt_gui.ui.messages import confirm, errors_shown
from cgt_gui.ui.results.proposal_dialog import ProposalDialog, ReasonDialog
from cgt_gui.ui.widgets.basics import button, label, row, scaled_font
from cgt_gui.ui.widgets.dialogs import ask
from cgt_gui.ui.widgets.findings_view import FindingsView
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.workflow import bench

_ALARM = "QFrame { background: #c00000; border-radius: 8px; } QLabel { color: white; }"
_CAUTION = "QFrame { background: #ffd45e; border-radius: 8px; } QLabel { color: black; }"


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
    """A tube is first in hand, and is stored as pipetted only when a person goes on from it.

    `batch` is the batch as it now stands.
    """

    def __init__(self, parent: QWidget, store: Store, batch: Batch, stage: Stage) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.batch, self._store, self._stage = batch, store, stage
        self._moves = multichannel_moves(batch.plan) if stage is Stage.POOLS else []
        self._in_hand: Pipetted | None = None
        self._is_scanned = False
        self._passed = -1
        self.setWindowTitle("Bench mode")
        self.progress = QProgressBar()
        self.progress.setFont(scaled_font(self.font(), 1.5, bold=True))
        self.headline, self.detail = label(bold=True, scale=3.2), label(bold=True, scale=2.2)
        self.note, self.skipped = label(scale=1.3), FindingsView(share_of_window=0.15)
        self._panel = QFrame()
        self.pictures = BenchPictures()
        self.scan = _ScanField(placeholderText="Scan a tube")
        self.scan.setFont(scaled_font(self.font(), 1.4))
        self.multichannel = QCheckBox("&Multichannel")
        self.multichannel.setChecked(True)
        self.next = button("Next (Space)", self._next, primary=True)
        self.skip = button("Skip (F3)", self._skip)
        self.skip.setShortcut(QKeySequence("F3"))
        self.undo = button("Undo", self._undo)
        self.problem = button("Problem… (F2)", self._report_problem)
        self.problem.setShortcut(QKeySequence("F2"))
        self.rest = button("The &rest are done…", self._record_the_rest)
        self._lay_out()

        self.scan.returnPressed.connect(self._take_scan)
        self.scan.spacePressed.connect(self._next)
        self.scan.undoPressed.connect(self._undo)
        self.multichannel.toggled.connect(self._change_pipette)
        self._hold(None)
        self.setGeometry(self.screen().geometry())
        self.setWindowState(Qt.WindowState.WindowFullScreen)

    def reject(self) -> None:
        if step := self._in_hand:
            question = f"Was {tube_words(self.batch, samples_of(step))} pipetted?"
            detail = "If not, it must still be pipetted, here or by the sheets."
            if confirm(self, question, detail, "Yes, it was", "Not yet") and not self._record(step):
                return
        super().reject()

    def _lay_out(self) -> None:
        words = QVBoxLayout(self._panel)
        words.setSpacing(0)
        for line in (self.headline, self.detail, self.note):
            line.setAlignment(Qt.AlignmentFlag.AlignCenter)
            words.addWidget(line)
        purpose = "pooling" if self._stage is Stage.POOLS else "retest picks"
        title = label(f"{self.batch.plan.title}: {purpose}", scale=1.4)
        top = row(title, self.multichannel, self.progress)
        top.setStretch(0, 1)
        top.setStretch(2, 1)
        buttons = (self.next, self.skip, self.undo, self.problem, self.rest)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(self._panel)
        layout.addWidget(self.skipped)
        layout.addWidget(self.pictures, stretch=1)
        layout.addLayout(row(self.scan, *buttons, close := button("Close (Esc)", self.reject)))
        for widget in (*buttons, close, self.multichannel, self.skipped.scroller):
            widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # a scan must always land in its field
        self.multichannel.setVisible(bool(self._moves))
        self.scan.setFocus()

    @property
    def _by_moves(self) -> bool:
        return bool(self._moves) and self.multichannel.isChecked()

    def _progress(self) -> bench.Progress:
        return bench.progress(self.batch, self._stage, self._moves if self._by_moves else ())

    def _take_scan(self) -> None:
        text = self.scan.text().strip()
        self.scan.clear()
        # A tube that was only shown may never have been picked up.
        if not text or (self._in_hand and self._is_scanned and not self._record(self._in_hand)):
            return
        try:
            self._hold(bench.scanned_step(self.batch, self._stage, text), is_scanned=True)
        except BadInput as error:
            self._sound_alarm(error)

    def _next(self) -> None:
        place = self._place()
        if not self._in_hand or self._record(self._in_hand):
            self._go_on_from(place)

    def _skip(self) -> None:
        self._passed = max(self._passed, place := self._place())
        self._go_on_from(place)

    def _place(self) -> int:
        progress = self._progress()
        return progress.place_of(self._in_hand) if self._in_hand else progress.reached

    def _go_on_from(self, place: int) -> None:
        progress = self._progress()
        if (after := progress.place_after(place)) is None:
            self._hold(None)
        else:
            was_skipped = after <= max(progress.reached, self._passed)
            self._hold(progress.left[after], "THIS WAS SKIPPED." * was_skipped)

    def _undo(self) -> None:
        log = self.batch.ledger.stage(self._stage).log
        if not log.can_undo:
            self._hold(None)
        elif self._record(bench.undo_step(self.batch, self._stage)):
            last = log.steps[-1]
            self._hold(last if isinstance(last, Pipetted) else None, "TAKEN BACK.")

    def _change_pipette(self) -> None:
        self._passed = -1
        self._show(self._shown)

    def _record(self, event: BenchEvent) -> bool:
        """Whether it was stored."""
        store, name = self._store, self.batch.plan.name
        try:
            job = partial(bench.record, store, self.batch, event)
            self.batch = wait_for(self, "Storing…", job, can_cancel=False)
        except BadInput as error:
            with errors_shown(self):  # another window may have moved the batch on
                self.batch = wait_for(self, "Loading…", lambda: store.load(name), False)
            self._sound_alarm(error)
            return False
        self._in_hand = None
        return True

    def _sound_alarm(self, error: BadInput) -> None:
        QApplication.beep()
        self._in_hand = None
        self._show(alarm(error))

    def _hold(self, step: Pipetted | None, caution: str = "", is_scanned: bool = False) -> None:
        self._in_hand, self._is_scanned = step, is_scanned
        batch, stage = self.batch, self._stage
        self._show(to_pipette(batch, step, is_scanned, caution) if step else at_rest(batch, stage))

    def _show(self, shown: Instruction) -> None:
        self._shown, progress = shown, self._progress()
        skipped = progress.skipped(self._passed)
        self.headline.setText(shown.headline)
        self.detail.setText(shown.detail)
        self.note.setText(shown.note)
        self._panel.setStyleSheet(_ALARM if shown.is_alarm else _CAUTION * shown.is_caution)
        self.skipped.say([f"Skipped: {tube_words(self.batch, skipped)}"] if skipped else [])
        self.pictures.show_step(self.batch, self._stage, shown.sources, shown.targets, skipped)
        self.progress.setRange(0, max(progress.total, 1))
        self.progress.setValue(progress.done)
        unit = "moves" if self._by_moves else "tubes"
        self.progress.setFormat(f"{progress.done:,} of {progress.total:,} {unit}")
        self.problem.setEnabled(bool(shown.samples))
        self.skip.setEnabled(self._in_hand is not None)
        self.undo.setEnabled(
            bool(self._in_hand) or self.batch.ledger.stage(self._stage).log.can_undo
        )

    def _report_problem(self) -> None:
        samples = self._shown.samples
        self._decide(MishapDialog(self, self._store, self.batch, [self._stage], samples))

    def _record_the_rest(self) -> None:
        with errors_shown(self):
            proposal = bench.propose_the_rest(self.batch, self._stage)
            self._decide(ReasonDialog(self, self._store, proposal, "Record the rest as done"))

    def _decide(self, dialog: ProposalDialog) -> None:
        if ask(dialog):
            self.batch, held = dialog.batch, self._in_hand.transfers if self._in_hand else ()
            still = set(self.batch.still_to_pipette(self._stage))
            left = tuple(each for each in held if each in still)  # the other tubes of a move
            self._hold(Pipetted(self._stage, left) if left else None)
