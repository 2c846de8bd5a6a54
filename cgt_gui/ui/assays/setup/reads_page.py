"""The set-up's third page: a role for each read of the example, and then its questions."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.measurements import ResultsFile
from cgt_gui.lab.questions import About, Meaning, Question
from cgt_gui.lab.teaching import WRONG_CONTROLS, Example
from cgt_gui.ui.assays.pointer_dialog import point_at
from cgt_gui.ui.assays.roles_form import RolesForm
from cgt_gui.ui.assays.setup.draft import Draft, SetUpPage
from cgt_gui.ui.assays.setup.example_page import take_example
from cgt_gui.ui.assays.setup.example_picture import ExamplePicture
from cgt_gui.ui.background import Worker
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.widgets.basics import button, label, row, scrolling, shrinkable
from cgt_gui.ui.widgets.findings_view import FindingsView
from cgt_gui.ui.widgets.questions_view import QuestionsView
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.workflow.setting_up import plate_of, study

_ROLES = (
    "Check the suggested role of each read. A target is what the test looks for. "
    "An internal control shows that the test worked. A reference is subtracted from the target."
)


class ReadsPage(SetUpPage):
    def __init__(self, draft: Draft) -> None:
        super().__init__(draft, 3, "What is in it?")
        self._shown: ResultsFile | None = None
        self._worker = Worker(self)
        self.roles, self.picture = RolesForm(), ExamplePicture()
        self.point = button("Wrong values? &Point at them…", self._point)
        self.questions, self.problem = QuestionsView(), FindingsView()

        reads = QWidget()
        left = QVBoxLayout(reads)
        left.setContentsMargins(0, 8, 10, 0)
        left.addWidget(self.roles)
        left.addStretch()
        side = QVBoxLayout()
        side.addWidget(area := shrinkable(scrolling(reads), 6), stretch=1)
        side.addLayout(row(self.point, None))
        area.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 50))
        self.body.addWidget(label(_ROLES))
        self.body.addLayout(sides := row(side, shrinkable(self.picture, 8)), stretch=1)
        sides.setStretch(1, 1)
        self.body.addWidget(self.questions)
        self.body.addWidget(self.problem)

        self.roles.valueChanged.connect(self._look)
        self.questions.answersChanged.connect(self._take_answers)

    def initializePage(self) -> None:
        draft = self.draft
        if draft.file and draft.file is not self._shown:
            self._shown = draft.file
            self.questions.forget(list(self.questions.cards))
            self.roles.show_file(draft.file, draft.said.roles, draft.assay.test.internal_control)
        self._look()

    def commit(self) -> None:
        draft = self.draft
        assert draft.file
        example = wait_for(self, "Looking…", partial(study, draft.assay, draft.file, draft.said))
        self._show(example)
        if _asked_here(example):
            raise BadInput(
                "A question about the example is still open.",
                "Choose an answer to each, or change the role that it is about.",
            )
        if example.needs_pointing:
            raise BadInput(
                "The example has results that no read holds.",
                "Press “Point at them”, or answer that these are not results.",
            )

    def _take_answers(self) -> None:
        """Results that no read holds are pointed at as soon as someone says that they are."""
        before = self.draft.said.answers
        self._look()
        for key, card in self.questions.cards.items():
            is_new = card.meaning is Meaning.SPEAKS and before.get(key) != Meaning.SPEAKS
            if is_new and card.question.subject.about is About.TABLE:
                self._point()
                return

    def _look(self) -> None:
        draft = self.draft
        assert draft.file
        draft.said = replace(draft.said, roles=self.roles.value(), answers=self.questions.answers)
        if read := self.roles.shown_read:
            self.picture.show_read(read, plate_of(draft.file), draft.assay.test.kind)
        job = partial(study, draft.assay, draft.file, draft.said)
        self._worker.run(job, self._show, self._refuse)

    def _refuse(self, error: BadInput) -> None:
        self.questions.show_open([])
        self.problem.say([error.one_line])

    def _show(self, example: Example) -> None:
        self.problem.say([])
        used = [answer.id for answer in example.answers]
        asked = _asked_here(example)
        self.questions.forget(list(self.questions.answers), but=used)
        self.questions.show_open(asked)

    def _point(self) -> None:
        draft = self.draft
        assert draft.source and draft.file
        with errors_shown(self):
            if pointer := point_at(self, draft.source, plate_of(draft.file), draft.assay.test.kind):
                take_example(self, draft.source, pointer)
                self.initializePage()


def _asked_here(example: Example) -> list[Question]:
    """The controls can be judged only on the next page, once the cutoffs are given."""
    return [each for each in example.questions if each.subject != WRONG_CONTROLS]
