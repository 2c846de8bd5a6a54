"""The wizard's third page: the recommended design beside its alternatives."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QProgressBar

from cgt_gui.errors import BadInput
from cgt_gui.lab.plates.laying_out import tests_per_plate
from cgt_gui.lab.stages import Stage
from cgt_gui.pooling.options import Option, describe, options
from cgt_gui.pooling.planner import plan, unmet_limit
from cgt_gui.pooling.request import Family
from cgt_gui.readers.designs import read_design
from cgt_gui.readers.source import open_file
from cgt_gui.ui.background import Worker
from cgt_gui.ui.file_dialogs import ask_open_path
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.plots.subject import PlottedBatch
from cgt_gui.ui.widgets.basics import button, label, row
from cgt_gui.ui.widgets.dialogs import ask
from cgt_gui.ui.widgets.findings_view import FindingsView
from cgt_gui.ui.widgets.text_table import TextModel, fit_columns, table_view
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.ui.wizard.design_picture import DesignPicture
from cgt_gui.ui.wizard.design_words import about, design_columns, what_columns_do
from cgt_gui.ui.wizard.more_designs import MoreDesigns
from cgt_gui.ui.wizard.page import Draft, WizardPage
from cgt_gui.wording import counted, percent
from cgt_gui.workflow.planning import BatchRequest, assess_own, samples_for_own, with_follow_up


class _Choice:
    """A row of the table. It has an order of its own, since a design file brings its samples."""

    def __init__(self, option: Option, order: BatchRequest) -> None:
        self.option, self.order = option, order
        self.columns = design_columns(option, order)


@dataclass(frozen=True)
class _Advice:
    """The table's first rows, and what is to be said above and below them."""

    choices: list[_Choice]
    saving: str
    unmet_limit: BadInput | None


class DesignPage(WizardPage):
    def __init__(self, draft: Draft) -> None:
        super().__init__(draft, 3, "Which design?")
        self._asked = draft.order
        self._choices: list[_Choice] = []
        self._worker = Worker(self)
        self.subject = label(wraps=False)
        self._progress = QProgressBar(maximum=0, textVisible=False)
        self._progress.setFixedSize(160, 10)
        self.model = TextModel()
        self.table = table_view(self.model, "Designs")
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.problem = FindingsView()
        self.about = label()
        self.about.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.saving = label(bold=True)
        self.compare = button("&Compare pool sizes…", self._compare)
        self._unmet: list[str] = []
        self.show_more = QCheckBox("&More: other kinds of design, or your own")
        self.more = MoreDesigns()

        self.body.addLayout(row(self.subject, self._progress, None, self.compare))
        self.body.addWidget(self.saving)
        self.picture = DesignPicture(self.about)
        for widget in (self.table, self.problem, self.picture, self.show_more, self.more):
            self.body.addWidget(widget, stretch=widget is self.picture)
        self.more.hide()
        self.more.own.setEnabled(not draft.order.is_practice)

        self.show_more.toggled.connect(self.more.setVisible)
        self.more.addRequested.connect(self._add_family)
        self.more.fileRequested.connect(self._add_own)
        self.table.selectionModel().currentRowChanged.connect(self._explain)
        self._worker.busyChanged.connect(self._progress.setVisible)
        self._worker.busyChanged.connect(self.more.setDisabled)

    def initializePage(self) -> None:
        order = self._asked = self.draft.order
        per_plate = tests_per_plate(
            order.plate, order.assay.rule(Stage.POOLS), order.has_controls, order.assay.mark_plates
        )
        samples, request = counted(len(order.samples), "sample"), order.request
        on_average = " on average" * bool(request.risks)
        self.subject.setText(f"For {samples} at {percent(request.prevalence)}{on_average}")
        self.compare.setVisible(not request.is_test_perfect)
        self._show_advice(_Advice([], "", None))

        def advise() -> _Advice:
            rows = options(request, per_plate)
            choices, best = [_Choice(option, order) for option in rows], rows[0].plan
            return _Advice(choices, what_columns_do(best, request), unmet_limit(best, request))

        self._worker.run(advise, self._show_advice, self._show_refusal)

    def cleanupPage(self) -> None:
        self._worker.cancel()
        self.draft.order = self._asked

    def isComplete(self) -> bool:
        return self.table.currentIndex().isValid()

    def commit(self) -> None:
        choice = self._choices[self.table.currentIndex().row()]
        self.draft.order, self.draft.pooling = choice.order, with_follow_up(choice.option)

    def _show_advice(self, advice: _Advice) -> None:
        self.saving.setText(advice.saving)
        self.saving.setVisible(bool(advice.saving))
        self._unmet = [advice.unmet_limit.one_line] if advice.unmet_limit else []
        families = [choice.option.plan.family for choice in advice.choices]
        is_habit = (
            self.draft.family in (Family.DORFMAN, Family.GRID) and self.draft.family in families
        )
        self._show(advice.choices, families.index(self.draft.family) if is_habit else 0)

    def _show(self, choices: list[_Choice], chosen: int = 0) -> None:
        self._choices = choices
        headings = list(choices[0].columns) if choices else []
        self.model.fill(headings, [list(choice.columns.values()) for choice in choices])
        fit_columns(self.table, self.model, padding=30 if len(headings) < 10 else 14, widest=340)
        rows = max(len(choices), 3) * self.table.verticalHeader().defaultSectionSize()
        room = self.table.horizontalHeader().sizeHint().height() + self.fontMetrics().height()
        self.table.setFixedHeight(rows + room)
        self.picture.clear()
        self.compare.setEnabled(bool(choices))
        self.problem.say([])
        self.about.setText("" if choices else "Working out the designs…")
        if choices:
            self.table.selectRow(chosen)
            self.table.setFocus()
        self.completeChanged.emit()

    def _show_refusal(self, error: BadInput) -> None:
        self.about.clear()
        self.problem.say([error.one_line])

    def _explain(self) -> None:
        if self.isComplete():
            choice = self._choices[self.table.currentIndex().row()]
            pays = bool(self._choices[0].option.plan.design.pools or self._unmet)
            self.about.setText(about(choice.option, choice.order, pays))
            self.picture.show_design(choice.option, choice.order)
            too_many = "This design would miss more positives than the assay allows."
            self.problem.say([too_many] if choice.option.misses_too_many else self._unmet)

    def _compare(self) -> None:
        from cgt_gui.ui.wizard.pool_size_dialog import PoolSizeDialog  # with pyqtgraph

        choice = self._choices[self.table.currentIndex().row()]
        batch = PlottedBatch(choice.order.name, choice.option.plan.design, choice.order.request)
        ask(PoolSizeDialog(self, batch))

    def _add(self, job: Callable[[], _Choice]) -> None:
        choice = wait_for(self, "Working out the design…", job)
        self._show([*self._choices, choice], len(self._choices))

    def _add_family(self) -> None:
        with errors_shown(self):
            order = self._asked
            request = self.more.request(order.request)
            self._add(
                lambda: _Choice(describe(request.family.label, plan(request), request), order)
            )

    def _add_own(self) -> None:
        if not (path := ask_open_path(self, "Choose your design: a 0/1 column for each pool")):
            return

        def job() -> _Choice:
            own = read_design(open_file(path))
            order = replace(self._asked, samples=samples_for_own(own, self._asked.samples))
            title = f"Your own ({counted(len(own.samples), 'sample')})"
            return _Choice(describe(title, assess_own(own, order.request), order.request), order)

        with errors_shown(self):
            self._add(job)
