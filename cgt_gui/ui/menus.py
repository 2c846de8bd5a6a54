"""Making menus."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QMenu

from cgt_gui.ui.settings import remember
from cgt_gui.ui.widgets.icons import icon


def add_action(
    menu: QMenu, text: str, on_trigger: Callable[[], object], keys: str = "", icon_name: str = ""
) -> QAction:
    action = menu.addAction(text)
    action.setShortcut(QKeySequence(keys))
    if icon_name:
        action.setIcon(icon(icon_name))
    action.triggered.connect(lambda: on_trigger())
    return action


def on_right_click(view: QAbstractItemView, menu: QMenu) -> None:
    """Open a menu on a row, which the click has chosen."""

    def pop_up(point: QPoint) -> None:
        if view.indexAt(point).isValid():
            menu.popup(view.viewport().mapToGlobal(point))

    view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
    view.customContextMenuRequested.connect(pop_up)


def add_choice(
    menu: QMenu,
    choices: Mapping[str, str],
    setting: str,
    chosen: str,
    then: Callable[[], None] | None = None,
) -> None:
    """A choice of one among several, which is remembered as `setting`."""

    def choose(value: str) -> None:
        remember(setting, value)
        if then:
            then()

    group = QActionGroup(menu)
    for value, text in choices.items():
        action = group.addAction(add_action(menu, text, partial(choose, value)))
        action.setCheckable(True)
        action.setChecked(value == chosen)
