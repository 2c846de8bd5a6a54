"""Bugs: each is logged and reported, and the window carries on."""

import logging
import sys
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtWidgets import QApplication, QMessageBox

from cgt_gui import __version__
from cgt_gui.errors import BadInput
from cgt_gui.ui.messages import message_box, show_error

_LOG_BYTES, _LOGS_KEPT = 500_000, 3


class FaultReporter:
    def __init__(self, log: Path) -> None:
        self._log = log
        self._box: QMessageBox | None = None

    def install(self) -> None:
        with suppress(OSError):  # a log that cannot be written must not keep the app from starting
            self._log.parent.mkdir(parents=True, exist_ok=True)
            handler = RotatingFileHandler(self._log, "a", _LOG_BYTES, _LOGS_KEPT, "utf-8", True)
            handler.setFormatter(logging.Formatter(f"%(asctime)s {__version__} %(message)s"))
            logging.getLogger("cgt_gui").addHandler(handler)
        sys.excepthook = self.report

    def report(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        window = QApplication.activeModalWidget() or QApplication.activeWindow()
        if isinstance(error, BadInput):
            show_error(window, error)
            return
        # An exception's own text may quote a sample's ID, so only its kind and place are logged.
        where = "".join(traceback.format_tb(trace))
        logging.getLogger(__name__).error("%s\n%s", kind.__name__, where)
        if self._box:  # a fault in painting would otherwise raise box upon box
            return
        detail = (
            "Every step that was stored is safe, and you can carry on. Check whether your last "
            "step took effect. If it happens again, send in the log, which names no sample: "
            f"{self._log}"
        )
        box = message_box(
            window, QMessageBox.Icon.Critical, "Something went wrong in the program.", detail
        )
        box.finished.connect(self._allow_next)
        box.open()
        self._box = box

    def _allow_next(self) -> None:
        self._box = None
