"""The commands on the open batch and on its chosen sample, for the menu bar and right clicks."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QMenu

from cgt_gui.lab.state.batch import Batch
from cgt_gui.ui.batch.actions import BatchActions
from cgt_gui.ui.batch.batch_view import BatchView
from cgt_gui.ui.menus import add_action
from cgt_gui.workflow.bench import can_be_found
from cgt_gui.workflow.proposal import can_be_closed, can_be_retested


def fill_batch_menu(menu: QMenu, view: BatchView, do: BatchActions) -> None:
    def add(text: str, icon: str, action: Callable[[Batch], object], keys: str = "") -> None:
        add_action(menu, text, partial(view.act, action), keys, icon)

    papers = do.papers
    add(
        "&Print this step's paper…",
        "print",
        lambda b: papers.print_paper(b, view.paper_on_show),
        "Ctrl+P",
    )
    add(
        "&Save this step's paper…",
        "save",
        lambda b: papers.save_paper(b, view.paper_on_show),
        "Ctrl+S",
    )
    add("&Bench mode…", "scan", lambda b: do.guide_pipetting(b, view.stage_on_show), "Ctrl+B")
    add("&Import results…", "import", lambda b: do.import_results(b, view.stage_on_show), "Ctrl+I")
    menu.addSeparator()
    add("Re&name…", "pencil", do.rename, "F2")
    add("Add &tubes, or plan again…", "tube", do.plan_again)
    add("New batch &like this one…", "new", do.likeWanted.emit, "Ctrl+Shift+N")
    menu.addSeparator()
    add("&History…", "history", do.show_history, "Ctrl+H")
    add("Set the batch &aside…", "aside", do.set_aside)


def fill_sample_menu(menu: QMenu, view: BatchView, do: BatchActions) -> None:
    """Each command is offered only while it suits the chosen sample."""
    Command = Callable[[Batch, int], object]
    suits: dict[QAction, Command] = {}

    def add(text: str, icon: str, action: Command, when: Command = lambda *_: True) -> None:
        def act() -> None:
            if (sample := view.samples.chosen) is not None:
                view.act(lambda batch: action(batch, sample))

        suits[add_action(menu, text, act, icon_name=icon)] = when

    def enable() -> None:
        batch, sample = view.batch, view.samples.chosen
        for action, when in suits.items():
            action.setEnabled(
                batch is not None and sample is not None and bool(when(batch, sample))
            )

    add("Re&test…", "again", do.retest, can_be_retested)
    add(
        "Record a &problem with its tube…",
        "problem",
        lambda b, s: do.report_problem(b, view.stage_on_show, s),
    )
    add("Its tube was &found…", "search", do.remedies.record_found, can_be_found)
    add("&Close as inconclusive…", "question", do.close_sample, can_be_closed)
    add("&Withdraw…", "remove", do.withdraw, lambda b, s: s not in b.ledger.withdrawn)
    menu.addSeparator()
    add("Cop&y its ID", "copy", lambda b, s: QApplication.clipboard().setText(b.plan.sample_ids[s]))
    view.samples.sampleChosen.connect(enable)
    enable()
