"""The menu bar, with its shortcuts."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from cgt_gui.lab.batch import Batch
from cgt_gui.ui.backups import show_backup_folders
from cgt_gui.ui.help.about import show_about
from cgt_gui.ui.settings import paper_size, recall, remember
from cgt_gui.ui.theme import THEMES, apply_theme
from cgt_gui.writers.document import PAPER_SIZES

if TYPE_CHECKING:
    from cgt_gui.ui.main_window import MainWindow


def add_menus(window: "MainWindow") -> list[QAction]:
    """Returns the actions that need an open batch."""
    bar = window.menuBar()

    file = bar.addMenu("&File")
    _add(file, "&New batch…", window.new_batch, "Ctrl+N")
    _add(file, "Try a &practice batch…", window.practice)
    _add(file, "&Find a sample or batch", window.batches.search.setFocus, "Ctrl+F")
    file.addSeparator()
    _add(file, "&Assays…", window.manage_assays)
    _add_choice(
        file.addMenu("Paper &size"), {size: size for size in PAPER_SIZES}, "paper", paper_size()
    )
    _add(file, "&Restore a backup…", window.restore_backup)
    _add(file, "&Backup folders…", partial(show_backup_folders, window, window.store))
    file.addSeparator()
    _add(file, "&Quit", window.close, "Ctrl+Q")

    on_batch = _fill_batch_menu(bar.addMenu("&Batch"), window)

    looks = bar.addMenu("&View")
    _add(looks, "&Batch", partial(window.tabs.setCurrentIndex, 0), "Ctrl+1")
    _add(looks, "&Plots", partial(window.tabs.setCurrentIndex, 1), "Ctrl+2")
    _add_choice(looks.addMenu("&Theme"), THEMES, "theme", recall("theme", "system"), apply_theme)

    help_menu = bar.addMenu("&Help")
    _add(help_menu, "&Manual", partial(_show_manual, window, "guide.md"), "F1")
    _add(help_menu, "&Bench card", partial(_show_manual, window, "bench-card.md"))
    help_menu.addSeparator()
    _add(help_menu, "&Self-check…", partial(_show_self_check, window))
    _add(help_menu, "&About", partial(show_about, window, window.store.path))
    return on_batch


def _fill_batch_menu(menu: QMenu, window: "MainWindow") -> list[QAction]:
    view, do = window.batch_view, window.actions_on_batch

    def add(text: str, action: Callable[[Batch], object], shortcut: str = "") -> None:
        _add(menu, text, partial(view.act, action), shortcut)

    add("&Print this step's paper…", lambda b: do.print_paper(b, view.paper_on_show), "Ctrl+P")
    add("&Save this step's paper…", lambda b: do.save_paper(b, view.paper_on_show), "Ctrl+S")
    add("&Bench mode…", lambda b: do.guide_pipetting(b, view.stage_on_show), "Ctrl+B")
    add("&Import results…", lambda b: do.import_results(b, view.stage_on_show), "Ctrl+I")
    menu.addSeparator()
    add("&Withdraw the chosen sample…", lambda b: do.withdraw(b, view.samples.chosen))
    add(
        "&Record a problem with the chosen tube…",
        lambda b: do.report_problem(b, view.stage_on_show, view.samples.chosen),
    )
    add("The chosen tube was &found…", lambda b: do.record_found(b, view.samples.chosen))
    add("Re&test the chosen sample…", lambda b: do.retest(b, view.samples.chosen))
    menu.addSeparator()
    add("&History…", do.show_history, "Ctrl+H")
    add("Set the batch &aside…", do.set_aside)
    return menu.actions()


def _show_manual(window: "MainWindow", page: str) -> None:
    from cgt_gui.ui.help.manual import show_manual

    show_manual(window, page)


def _show_self_check(window: "MainWindow") -> None:
    from cgt_gui.ui.help.self_check_dialog import show_self_check

    show_self_check(window, window.store.path)


def _add(menu: QMenu, text: str, on_trigger: Callable[[], object], shortcut: str = "") -> QAction:
    action = menu.addAction(text)
    action.setShortcut(QKeySequence(shortcut))
    action.triggered.connect(lambda: on_trigger())
    return action


def _add_choice(
    menu: QMenu,
    choices: Mapping[str, str],
    setting: str,
    chosen: str,
    then: Callable[[], None] | None = None,
) -> None:
    def choose(value: str) -> None:
        remember(setting, value)
        if then:
            then()

    group = QActionGroup(menu)
    for value, text in choices.items():
        action = group.addAction(_add(menu, text, partial(choose, value)))
        action.setCheckable(True)
        action.setChecked(value == chosen)
