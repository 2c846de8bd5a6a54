"""Slow work, kept off the window's thread."""

import gc
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from functools import cache, partial
from typing import TypeVar

from PySide6.QtCore import QObject, Qt, Signal
from shiboken6 import isValid

from cgt_gui.errors import BadInput

T = TypeVar("T")


class _Jobs(QObject):
    """Hands each job's end to the window's thread, as a queued signal."""

    ended = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.running = 0
        self.ended.connect(self._end, Qt.ConnectionType.QueuedConnection)

    def _end(self, then: Callable[[], object]) -> None:
        self.running -= 1
        if not self.running:
            gc.enable()
        then()


_jobs = cache(_Jobs)


@cache
def shorten_collections() -> None:
    """Keep what is loaded by now out of garbage collections, each of which pauses the window."""
    gc.freeze()


def in_thread(job: Callable[[], T], then: Callable[[Future[T]], object]) -> Future[T]:
    """Start a job that touches no widget. Once it ends, `then` runs in the window's thread."""
    future, jobs = Future[T](), _jobs()

    def work() -> None:
        try:
            future.set_result(job())
        except Exception as error:
            future.set_exception(error)
        with suppress(RuntimeError):  # the program is closing, and Qt is gone
            jobs.ended.emit(partial(then, future))

    # A collection in a job's thread would destroy Qt objects there, and crash.
    gc.disable()
    jobs.running += 1
    # Not Qt's thread pool, which would keep the program from closing until a cancelled job ends.
    threading.Thread(target=work, daemon=True).start()
    return future


def is_working() -> bool:
    return _jobs().running > 0


class Worker(QObject):
    """Runs jobs in the background and hands back the result of the newest one alone."""

    busyChanged = Signal(bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._awaited: object = None

    def is_busy(self) -> bool:
        return self._awaited is not None

    def run(
        self,
        job: Callable[[], T],
        done: Callable[[T], object],
        refused: Callable[[BadInput], object],
    ) -> None:
        def deliver(future: Future[T]) -> None:
            if future is not self._awaited or not isValid(self):  # its window may have closed
                return
            self.cancel()
            try:
                result = future.result()
            except BadInput as error:
                refused(error)
            else:
                done(result)

        self._awaited = in_thread(job, deliver)
        self.busyChanged.emit(True)

    def cancel(self) -> None:
        """Stop waiting: the job's result, when it comes, is dropped."""
        self._awaited = None
        self.busyChanged.emit(False)
