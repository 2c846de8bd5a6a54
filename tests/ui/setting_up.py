"""The steps of setting up a test, for scripts. Use those that yield with `yield from`."""

from PySide6.QtWidgets import QWizard

from cgt_gui.lab.measurements import Kind
from cgt_gui.ui.assays.setup.wizard import SetUpWizard
from tests.ui.technician import click, dialog, pick_file, write


def describe(name, kind=Kind.CT, max_pool=4, volume=100):
    """Fill in the first page of the set-up in front, and go on."""
    set_up = dialog(SetUpWizard)
    page = set_up.facts
    yield write(page.name, name)
    yield click(page.kinds[kind])
    yield write(page.max_pool, max_pool)
    yield write(page.volume, volume)
    yield click(set_up.button(QWizard.WizardButton.NextButton))
    return set_up


def show_run(set_up, path):
    yield click(set_up.example.choose)
    yield pick_file(path)


def finish(set_up):
    return click(set_up.button(QWizard.WizardButton.FinishButton))


def answer(questions, question_id, meaning):
    return click(questions.cards[question_id].choices[meaning])
