"""Works the real window with clicks and keys.

A modal dialog does not return until it is answered, so a script is a generator: it yields each
thing to do, and is resumed from the event loop once the window has settled.
"""

import functools
import time

from PySide6.QtCore import QEvent, QEventLoop, QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QContextMenuEvent, QDragEnterEvent, QDropEvent, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QFileDialog,
    QLineEdit,
    QMenu,
    QMessageBox,
    QRadioButton,
)

from cgt_gui.ui import background

Key, Modifier, LEFT = Qt.Key, Qt.KeyboardModifier, Qt.MouseButton.LeftButton
_PATIENCE_SECONDS = 120
_QUIET_TICKS = 4


def _is_settled():
    windows = QApplication.topLevelWidgets()
    workers = [worker for window in windows for worker in window.findChildren(background.Worker)]
    return not background.is_working() and not any(worker.is_busy() for worker in workers)


def play(script):
    loop, outcome = QEventLoop(), []
    deadline = time.monotonic() + _PATIENCE_SECONDS

    def tick(quiet=0):
        try:
            if time.monotonic() > deadline:
                script.throw(TimeoutError("the window never settled"))
            quiet = quiet + 1 if _is_settled() else 0
            if quiet >= _QUIET_TICKS:
                QTimer.singleShot(0, next(script) or (lambda: None))
                quiet = 0
            QTimer.singleShot(8, functools.partial(tick, quiet))
        except BaseException as stop:
            outcome.append(stop)
            while dialog := QApplication.activeModalWidget():
                dialog.done(0)  # `reject` may ask a question first
                dialog.hide()
            loop.quit()

    QTimer.singleShot(0, tick)
    loop.exec()
    if not isinstance(outcome[0], StopIteration):
        raise outcome[0]


def scripted(test):
    @functools.wraps(test)
    def run(*arguments, **fixtures):
        play(test(*arguments, **fixtures))

    return run


def dialog(kind):
    """The dialog in front, which must be of this kind."""
    shown = QApplication.activeModalWidget()
    said = f": {shown.text()} {shown.informativeText()}" if isinstance(shown, QMessageBox) else ""
    assert isinstance(shown, kind), f"{type(shown).__name__} is in front{said}"
    return shown


def _usable(widget):
    assert widget.isVisible() and widget.isEnabled(), f"{widget} cannot be used"
    front = QApplication.activeModalWidget()
    assert front in (None, widget.window()), f"{front} is in the way"


def click(widget, point=None, modifier=Modifier.NoModifier):
    _usable(widget)
    if point is None:
        on_box = isinstance(widget, QCheckBox | QRadioButton)
        point = QPoint(8, widget.height() // 2) if on_box else widget.rect().center()
    return lambda: QTest.mouseClick(widget, LEFT, modifier, point)


def second_click(widget):
    """The second half of a double click, which falls on whatever is there by then."""
    _usable(widget)

    def finish():
        at = QPointF(widget.rect().center())
        how = (at, widget.mapToGlobal(at), LEFT, LEFT, Modifier.NoModifier)
        QApplication.sendEvent(widget, QMouseEvent(QEvent.Type.MouseButtonDblClick, *how))
        QTest.mouseRelease(widget, LEFT)

    return finish


def click_well(view, well, modifier=Modifier.NoModifier):
    return click(view, view.well_box(well).center().toPoint(), modifier)


def click_cell(view, row, column=0):
    index = view.model().index(row, column)
    view.scrollTo(index)
    return click(view.viewport(), view.visualRect(index).center())


def right_click(view, row):
    _usable(view)
    port, at = view.viewport(), view.visualRect(view.model().index(row, 1)).center()

    def press_it():
        QTest.mouseClick(port, Qt.MouseButton.RightButton, pos=at)
        QApplication.sendEvent(port, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, at))

    return press_it


def open_tab(tabs, title):
    at = [tabs.tabText(at) for at in range(tabs.count())].index(title)
    assert tabs.isTabVisible(at)
    return click(tabs.tabBar(), tabs.tabBar().tabRect(at).center())


def tick(listing, name):
    """Click the box beside the entry of a list whose text starts with `name`."""
    (item,) = listing.findItems(
        f"{name} (", Qt.MatchFlag.MatchStartsWith | Qt.MatchFlag.MatchCaseSensitive
    )
    box = listing.visualItemRect(item)
    return click(listing.viewport(), QPoint(box.left() + 9, box.center().y()))


def press(widget, key, modifier=Modifier.NoModifier):
    _usable(widget)
    return lambda: QTest.keyClick(widget, key, modifier)


def enter(window):
    return press(window.focusWidget() or window, Key.Key_Return)


def write(field, text):
    """Type over what a field holds."""
    _usable(field)

    def type_it():
        field.setFocus()
        QTest.keyClick(field, Key.Key_A, Modifier.ControlModifier)
        QTest.keyClick(field, Key.Key_Delete)
        QTest.keyClicks(field, str(text))

    return type_it


def scan(field, text):
    """As a barcode scanner does: the text, then Enter."""
    _usable(field)

    def type_it():
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Key.Key_Return)

    return type_it


def scan_into(window, text):
    """A scan that lands wherever the window's focus is."""

    def type_it():
        for letter in text:
            QTest.keyClick(window.windowHandle(), letter)
        QTest.keyClick(window.windowHandle(), Key.Key_Return)

    return type_it


def choose(combo, text):
    _usable(combo)
    index = combo.findText(text, Qt.MatchFlag.MatchStartsWith)
    assert index >= 0, f"{text} is not on offer"

    def step_to_it():
        while combo.currentIndex() != index:
            QTest.keyClick(combo, Key.Key_Down if combo.currentIndex() < index else Key.Key_Up)

    return step_to_it


def pick_file(path):
    field = dialog(QFileDialog).findChild(QLineEdit, "fileNameEdit")

    def type_it():
        field.setText(str(path))
        QTest.keyClick(field, Key.Key_Return)

    return type_it


def drop(widget, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    how = (Qt.DropAction.CopyAction, data, LEFT, Modifier.NoModifier)

    def drag_and_drop():
        QApplication.sendEvent(widget, QDragEnterEvent(widget.rect().center(), *how))
        QApplication.sendEvent(widget, QDropEvent(QPointF(widget.rect().center()), *how))

    return drag_and_drop


def dismiss_message():
    """Use with `yield from`. Returns what the message said."""
    box = dialog(QMessageBox)
    said = f"{box.text()} {box.informativeText()}"
    yield click(box.buttons()[0])
    return said


def agree():
    """Say yes to the question in front."""
    return click(dialog(QMessageBox).button(QMessageBox.StandardButton.Ok))


def remedy(findings, text):
    """The one button among the findings whose text starts so."""
    (found,) = (b for card in findings.cards for b in card.buttons if b.text().startswith(text))
    return found


def column(view, heading):
    model = view.model()
    at = list(model.headings).index(heading)
    return [model.index(row, at).data() for row in range(model.rowCount())]


def menu(window, text):
    actions = [each for menu in window.menuBar().findChildren(QMenu) for each in menu.actions()]
    (action,) = (each for each in actions if each.text().replace("&", "").startswith(text))
    assert action.isEnabled()
    return action.trigger


def until(condition):
    """Use with `yield from`."""
    while not condition():
        yield
