"""What all the actions on a batch share."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from cgt_gui.lab.checks.findings import worked_out
from cgt_gui.lab.state.batch import Batch
from cgt_gui.store.store import Store
from cgt_gui.ui.widgets.waiting import wait_for


class Actions(QObject):
    """Every method may raise `BadInput` or `Cancelled`, for `errors_shown` to take."""

    stored = Signal(Batch)

    def __init__(self, window: QWidget, store: Store) -> None:
        super().__init__(window)
        self._window, self._store = window, store

    def _store_step(self, job: Callable[[], Batch], text: str = "Storing…") -> Batch:
        batch = wait_for(self._window, text, lambda: worked_out(job()), can_cancel=False)
        self.stored.emit(batch)
        return batch
