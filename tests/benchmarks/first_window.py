"""Starts the app, or a bare Qt window, and exits the moment that it has been painted."""

import os
import sys

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMainWindow


def exit_once_shown(app_exec=QApplication.exec):
    QApplication.processEvents()
    (window,) = (each for each in QApplication.topLevelWidgets() if each.isVisible())
    window.repaint()
    QTimer.singleShot(0, lambda: os._exit(0))
    app_exec()


if __name__ == "__main__":
    if sys.argv.pop() == "bare":
        app, window = QApplication([]), QMainWindow()
        window.show()
        exit_once_shown()
    else:
        from cgt_gui.__main__ import main

        QApplication.exec = lambda _: exit_once_shown()
        main()
