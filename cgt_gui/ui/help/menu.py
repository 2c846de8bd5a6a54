"""The Help menu. Its windows are imported at their first use."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu, QWidget

from cgt_gui.ui.help.about import show_about
from cgt_gui.ui.menus import add_action


def fill_help_menu(menu: QMenu, window: QWidget, database: Path) -> None:
    def show_page(page: str) -> None:
        from cgt_gui.ui.help.manual import show_manual

        show_manual(window, page)

    def check() -> None:
        from cgt_gui.ui.help.self_check_dialog import show_self_check

        show_self_check(window, database)

    add_action(menu, "&Manual", partial(show_page, "guide.md"), "F1", "question")
    add_action(menu, "&Bench card", partial(show_page, "bench-card.md"))
    menu.addSeparator()
    add_action(menu, "&Self-check…", check, icon_name="review")
    add_action(menu, "&About", partial(show_about, window, database))
