import gc

import pytest
from PySide6.QtCore import QEvent

from cgt_gui.ui.app import dress, open_window


@pytest.fixture
def start(qapp, qtbot, own_database):
    """Opens the main window, as often as a test restarts the app, and leaves nothing behind."""
    dress(qapp)
    windows = []

    def start():
        if windows:
            windows[-1].close()
        windows.append(open_window(own_database))
        windows[-1].resize(1366, 700)
        windows[-1].show()
        return windows[-1]

    yield start
    for window in windows:
        window.close()
        window.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    assert [widget for widget in qapp.topLevelWidgets() if widget.isVisible()] == []
