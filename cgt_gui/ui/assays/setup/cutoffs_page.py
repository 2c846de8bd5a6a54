"""The set-up's last page: the kit's cutoffs, with the example as they would call it."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QFormLayout, QTabWidget, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.cutoffs import Cutoffs
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.importing.roles import Role, with_roles
from cgt_gui.lab.measurements import Kind, Read
from cgt_gui.lab.plates.formats import TUBES
from cgt_gui.lab.teaching import WRONG_CONTROLS, Example, Teaching
from cgt_gui.lab.words.evidence import plate_failures
from cgt_gui.lab.words.questions import UNCHECKED
from cgt_gui.ui.assays.assay_dialog import may_save
from cgt_gui.ui.assays.fields import BadField, blaming
from cgt_gui.ui.assays.method_form import MethodForm
from cgt_gui.ui.assays.rule_summary import RuleSummary
from cgt_gui.ui.assays.setup.draft import Draft, SetUpPage
from cgt_gui.ui.assays.setup.example_picture import ExamplePicture
from cgt_gui.ui.background import Worker
from cgt_gui.ui.widgets.basics import label, row, scrolling, shrinkable
from cgt_gui.ui.widgets.findings_view import FindingsView
from cgt_gui.ui.widgets.questions_view import QuestionsView
from cgt_gui.ui.widgets.run_pictures import bare_wells
from cgt_gui.ui.widgets.threshold_field import ThresholdField
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.workflow.assays import save_assay
from cgt_gui.workflow.setting_up import plate_of, study

_CUTOFFS, _NO_CUTOFFS = "What are the kit's cutoffs?", "This test needs no cutoffs"
_VERDICTS = "The analyser's own verdict is taken as it is. Its other values are kept as evidence."
_NO_CONTROLS = (
    "The example cannot be called or checked until you say where its controls stand. "
    "Click their wells under “The kit's controls and wells”."
)


class CutoffsPage(SetUpPage):
    """`saved` is the assay that finishing it stored."""

    def __init__(self, draft: Draft) -> None:
        super().__init__(draft, 4, _CUTOFFS)
        self.saved: Assay | None = None
        self._started_from: Rule | None = None
        self._worker = Worker(self)
        self.method = MethodForm(has_roles=True)
        self.own_cutoffs = QCheckBox("&Pools have cutoffs of their own")
        self.pools_positive = ThresholdField("pools' cutoff")
        self.pools_negative = ThresholdField("pools' cutoff for negative", "all else")
        self.summary, self.picture = RuleSummary(), ExamplePicture()
        self.tabs, self._verdicts = QTabWidget(), label(_VERDICTS)
        self.questions, self.problem = QuestionsView(), FindingsView()
        self._lay_out()

        for part in (self.method, self.pools_positive, self.pools_negative):
            part.valueChanged.connect(self._take_rule)
        self.own_cutoffs.toggled.connect(self._follow_signs)
        self.questions.answersChanged.connect(self._look)

    def initializePage(self) -> None:
        """What was typed here stays, unless the kind of test or the roles have changed since."""
        draft = self.draft
        rule = draft.assay.test
        if draft.is_new:
            rule = replace(rule, awaited=None)
        start = self._with_roles(rule)
        if start != self._started_from:
            with suppress(BadInput):
                if self._started_from and self._started_from.kind is rule.kind:
                    rule = self.method.value()
            self._started_from = start
            with QSignalBlocker(self.method):
                self.method.setValue(self._with_roles(rule))
        has_cutoffs = rule.kind is not Kind.CALL
        self.heading.setText(_CUTOFFS if has_cutoffs else _NO_CUTOFFS)
        self._verdicts.setHidden(has_cutoffs)
        read = self._first_target()
        plate = plate_of(draft.file) if draft.file else TUBES
        self.method.plate.show_example(plate, bare_wells(read) if read else {})
        self.own_cutoffs.setVisible(has_cutoffs and draft.assay.pool_test is None)
        self.own_cutoffs.setChecked(has_cutoffs and self.own_cutoffs.isChecked())
        self.tabs.setTabVisible(0, draft.file is not None)
        self.tabs.setTabVisible(1, has_cutoffs)
        self.tabs.setCurrentIndex(0 if draft.file or not has_cutoffs else 1)
        self.tabs.setVisible(has_cutoffs or draft.file is not None)
        self._take_rule()
        if has_cutoffs:
            self.method.rule.positive.setFocus()

    def commit(self) -> None:
        draft = self.draft
        try:
            assay = self._assay()
        except BadField as error:
            error.field.setFocus()
            raise
        if draft.file:
            example = wait_for(self, "Looking…", partial(study, assay, draft.file, self._said()))
            self._show(example)
            if example.questions or example.taught is None:
                raise BadInput(
                    "A question about the example is still open.",
                    "Answer it below the example, or go back and choose another run.",
                )
            assay = example.taught
        former = None if draft.is_new else assay.name
        if not may_save(self, draft.store, draft.saved, assay):
            return
        wait_for(self, "Saving…", partial(save_assay, draft.store, assay, former), False)
        self.saved = assay

    def validatePage(self) -> bool:
        return super().validatePage() and self.saved is not None

    def _lay_out(self) -> None:
        fields = QWidget()
        left = QVBoxLayout(fields)
        left.setContentsMargins(0, 0, 10, 0)
        self._pools = QFormLayout()
        self._pools.addRow("A pool is positive", self.pools_positive)
        self._pools.addRow("A pool is negative", self.pools_negative)
        left.addWidget(self._verdicts)
        left.addWidget(self.method)
        left.addWidget(self.own_cutoffs)
        left.addLayout(self._pools)
        left.addSpacing(10)
        left.addWidget(self.summary)
        left.addStretch()
        self.tabs.addTab(self.picture, "The example")
        self.tabs.addTab(scrolling(self.method.plate), "The kit's controls and wells")
        sides = row(shrinkable(scrolling(fields), 8), shrinkable(self.tabs, 8))
        sides.setStretch(0, 2)
        sides.setStretch(1, 3)
        self.body.addLayout(sides, stretch=1)
        self.body.addWidget(self.problem)
        self.body.addWidget(self.questions)

    def _with_roles(self, rule: Rule) -> Rule:
        said = self.draft.said
        return replace(
            with_roles(rule, said.roles), pointer=said.pointer or self.draft.assay.test.pointer
        )

    def _assay(self) -> Assay:
        """The assay as the fields have it, before it learns from the example."""
        assay = replace(self.draft.assay, test=self.method.value())
        if self.draft.file is None and assay.test.kind is not Kind.CALL:
            assay = replace(assay, plate_key=self.method.plate.plate.key)
        if not self.own_cutoffs.isChecked():
            return assay
        with blaming("Pools", self.pools_positive):
            self.pools_positive.number.required()
            cutoffs = Cutoffs(self.pools_positive.value(), self.pools_negative.value())
            return replace(assay, pool_test=assay.test.with_cutoffs(cutoffs))

    def _said(self) -> Teaching:
        said = self.draft.said
        return replace(said, answers={**said.answers, **self.questions.answers})

    def _follow_signs(self) -> None:
        """Pools turn positive in the same direction as a sample does."""
        kit_s = self.method.rule
        self.pools_positive.setValue(None, kit_s.positive.chosen_sign)
        self.pools_negative.setValue(None, kit_s.negative.chosen_sign)
        self._take_rule()

    def _take_rule(self) -> None:
        for field in (self.pools_positive, self.pools_negative):
            self._pools.setRowVisible(field, self.own_cutoffs.isChecked())
        self.questions.forget([WRONG_CONTROLS.id])  # That answer was about another rule's calls.
        self._look()

    def _look(self) -> None:
        try:
            assay = self._assay()
        except BadInput as error:
            self._worker.cancel()
            self.summary.show_problem(error)
            is_untouched = not self.method.rule.positive.number.text()
            self.summary.setHidden(is_untouched)
            self._show_bare()
            return
        self.summary.setHidden(assay.test.kind is Kind.CALL)
        self.summary.show_assay(_without_unused_reads(assay))
        if file := self.draft.file:
            self._worker.run(partial(study, assay, file, self._said()), self._show, self._refuse)
        else:
            self._show_bare()

    def _show(self, example: Example) -> None:
        assert self.draft.file
        if example.trial:
            self.picture.show_trial(example.trial, plate_of(self.draft.file))
            self.problem.say([UNCHECKED] if example.is_unchecked else [])
        else:
            self._show_bare()
            self.problem.say([_NO_CONTROLS] if self.method.value().uses_controls else [])
        if example.failed_check:
            failures = plate_failures(example.failed_check)
            remedy = "Check the cutoffs, and where the kit's controls stand."
            self.problem.say([f"In the example, {failures}. {remedy}"])
        used = [answer.id for answer in example.answers]
        self.questions.forget(list(self.questions.answers), but=used)
        self.questions.show_open(example.questions)

    def _refuse(self, error: BadInput) -> None:
        self._show_bare()
        self.problem.say([error.one_line])

    def _show_bare(self) -> None:
        self.problem.say([])
        self.questions.show_open([])
        if self.draft.file and (read := self._first_target()):
            self.picture.show_read(read, plate_of(self.draft.file), self.draft.assay.test.kind)

    def _first_target(self) -> Read | None:
        file, roles = self.draft.file, self.draft.said.roles
        reads = (*file.verdicts, *file.reads) if file else ()
        return next((read for read in reads if roles.get(read.name) is Role.TARGET), None)


def _without_unused_reads(assay: Assay) -> Assay:
    """The assay for its summary, which a plate reader's many other reads would drown."""
    pools = assay.pool_test and replace(assay.pool_test, ignore=())
    return replace(assay, test=replace(assay.test, ignore=()), pool_test=pools)
