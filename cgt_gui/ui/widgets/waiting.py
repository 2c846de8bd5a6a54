"""Waiting for slow work while the window stays alive."""

from collections.abc import Callable
from concurrent.futures import wait
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QDialog, QProgressBar, QVBoxLayout, QWidget

from cgt_gui.ui.background import in_thread
from cgt_gui.ui.widgets.basics import button, label, row

T = TypeVar("T")

_UNNOTICED_SECONDS = 0.03
_PROGRESS_AFTER_MILLISECONDS = 700


class Cancelled(Exception):
    pass


class _Progress(QDialog):
    def __init__(self, parent: QWidget | None, text: str, can_cancel: bool) -> None:
        super().__init__(parent, Qt.WindowType.Dialog | Qt.WindowType.WindowTitleHint)
        self._can_cancel = can_cancel
        self.setWindowTitle("Working")
        self.setMinimumWidth(360)
        layout = QVBoxLayout(self)
        layout.addWidget(label(text))
        layout.addWidget(QProgressBar(maximum=0))
        if can_cancel:
            layout.addLayout(row(None, button("Cancel", self.reject)))

    def reject(self) -> None:
        if self._can_cancel:
            super().reject()

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()
        self.reject()


def wait_for(parent: QWidget | None, text: str, job: Callable[[], T], can_cancel: bool = True) -> T:
    """Run a job in the background and return its result. A job that stores cannot be cancelled."""
    on_end: list[Callable[[], object]] = []
    future = in_thread(job, lambda _: [stop() for stop in on_end])
    if wait([future], _UNNOTICED_SECONDS).done:
        return future.result()
    progress, loop = _Progress(parent, text, can_cancel), QEventLoop()
    on_end += [loop.quit, progress.accept]
    QTimer.singleShot(_PROGRESS_AFTER_MILLISECONDS, loop, loop.quit)
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    is_cancelled = not future.done() and not progress.exec()
    on_end.clear()
    progress.deleteLater()
    if is_cancelled:
        raise Cancelled
    return future.result()
