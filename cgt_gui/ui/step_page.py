"""A page of a wizard, and the look that the wizards share."""

from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget, QWizard, QWizardPage

from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.widgets.basics import label, scrolling, set_primary


class StepPage(QWizardPage):
    """A page that asks one question. Put its fields into `body`, and write `commit`."""

    def __init__(self, step: str, question: str) -> None:
        super().__init__()
        content = QWidget()
        self.body = QVBoxLayout(content)
        frame = QVBoxLayout(self)
        frame.setContentsMargins(0, 0, 0, 0)
        frame.addWidget(scrolling(content))
        self.body.addWidget(label(step, muted=True))
        self.heading = label(question, bold=True, scale=1.4)
        self.body.addWidget(self.heading)
        self.body.addSpacing(6)

    def commit(self) -> None:
        """Put this page's answers into the draft, or raise `BadInput`."""
        raise NotImplementedError

    def validatePage(self) -> bool:
        with errors_shown(self):
            self.commit()
            return True
        return False


def dress_wizard(wizard: QWizard, finish: str) -> None:
    """Make the way on the blue button, and give the last one its words."""
    which = QWizard.WizardButton
    wizard.setWizardStyle(QWizard.WizardStyle.ClassicStyle)
    wizard.setOption(QWizard.WizardOption.NoBackButtonOnStartPage)
    wizard.setButtonText(which.FinishButton, finish)
    for role in (which.BackButton, which.NextButton, which.FinishButton, which.CancelButton):
        if isinstance(widget := wizard.button(role), QPushButton):
            set_primary(widget, role in (which.NextButton, which.FinishButton))


def set_primary_next(wizard: QWizard, is_primary: bool) -> None:
    """Next is not the blue button while it would skip what a page asks for."""
    if isinstance(widget := wizard.button(QWizard.WizardButton.NextButton), QPushButton):
        set_primary(widget, is_primary)
