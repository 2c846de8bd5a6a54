"""Slow work, kept off the window's thread."""

import gc
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from cgt_gui.errors import BadInput

T = TypeVar("T")

_POLL_MILLISECONDS = 10
_running: set[threading.Thread] = set()
_running_lock = threading.Lock()


def in_thread(job: Callable[[], T]) -> Future[T]:
    """Start a job that touches no widget."""
    future: Future[T] = Future()

    def work() -> None:
        try:
            future.set_result(job())
        except Exception as error:
            future.set_exception(error)
        with _running_lock:
            _running.discard(thread)
            if not _running:
                gc.enable()

    thread = threading.Thread(target=work, daemon=True)
    with _running_lock:
        # A collection in a job's thread would destroy Qt objects there, and crash.
        gc.disable()
        _running.add(thread)
    thread.start()
    return future


def is_working() -> bool:
    return bool(_running)


class Worker(QObject):
    """Runs jobs in the background and hands back the result of the newest one alone."""

    busyChanged = Signal(bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._awaited: (
            tuple[Future[Any], Callable[[Any], object], Callable[[BadInput], object]] | None
        ) = None
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._deliver)

    def is_busy(self) -> bool:
        return self._awaited is not None

    def run(
        self,
        job: Callable[[], T],
        done: Callable[[T], object],
        refused: Callable[[BadInput], object],
    ) -> None:
        self._awaited = (in_thread(job), done, refused)
        self._timer.start()
        self.busyChanged.emit(True)

    def cancel(self) -> None:
        """Stop waiting: the job's result, when it comes, is dropped."""
        self._awaited = None
        self._timer.stop()
        self.busyChanged.emit(False)

    def _deliver(self) -> None:
        if self._awaited is None or not self._awaited[0].done():
            return
        future, done, refused = self._awaited
        self.cancel()
        try:
            result = future.result()
        except BadInput as error:
            refused(error)
        else:
            done(result)
