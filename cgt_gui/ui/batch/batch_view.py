"""The open batch: its steps above, its plate and its samples side by side below."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QSplitter, QStackedWidget, QVBoxLayout, QWidget

from cgt_gui.lab.checks.check import Finding
from cgt_gui.lab.checks.findings import findings_of
from cgt_gui.lab.plates.plate_map import Place
from cgt_gui.lab.records.papers import Paper
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.facts import plan_facts, tally, volume_facts
from cgt_gui.ui.batch.actions import BatchActions
from cgt_gui.ui.batch.next_steps import next_steps
from cgt_gui.ui.batch.sample_table import SampleTable
from cgt_gui.ui.batch.step_bar import StepBar
from cgt_gui.ui.batch.step_buttons import StepButtons
from cgt_gui.ui.batch.steps import Step, advice, current_step
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.results.remedies import messages_of
from cgt_gui.ui.results.report_view import ReportView
from cgt_gui.ui.widgets.basics import label, row
from cgt_gui.ui.widgets.facts import FactsView
from cgt_gui.ui.widgets.findings_view import FindingsView, Offer
from cgt_gui.ui.widgets.plate_panel import PlatePanel
from cgt_gui.ui.widgets.plate_picture import PlatePicture
from cgt_gui.wording import counted


class BatchView(QWidget):
    def __init__(self, actions: BatchActions) -> None:
        super().__init__()
        self.batch: Batch | None = None
        self._do = actions
        self._picture: PlatePicture | None = None
        self.title, self._tally = label(bold=True, scale=1.5), label(muted=True, wraps=False)
        self._tally.setMinimumWidth(1)
        self.steps = StepBar()
        self.advice = label()
        self.buttons = StepButtons(actions, self.act, lambda: self.plates.plate)
        self.findings = FindingsView()
        self.plates, self.facts = PlatePanel(), FactsView()
        self.report, self.samples = ReportView(), SampleTable()
        self._lay_out()

        self.steps.stepChosen.connect(self._show_step)
        self.plates.view.selectionChanged.connect(self._light_samples)
        self.samples.sampleChosen.connect(self._light_wells)

    def show_batch(self, batch: Batch, stays_on_step: bool = False) -> None:
        self.batch = batch
        self.title.setText(batch.plan.title)
        self._tally.setText(f"{counted(len(batch.plan.samples), 'sample')}: {tally(batch.counts)}")
        self.findings.show_messages(
            messages_of(batch, findings_of(batch), partial(self._offers, batch))
        )
        self.steps.show_batch(batch, self.steps.step if stays_on_step else current_step(batch))
        self.samples.show_batch(batch)
        self._show_step()

    def act(self, action: Callable[[Batch], object]) -> None:
        if self.batch:
            with errors_shown(self):
                action(self.batch)

    def import_dropped(self, path: Path) -> None:
        self.act(lambda batch: self._do.import_results(batch, self.stage_on_show, path))

    @property
    def stage_on_show(self) -> Stage:
        return Stage.RETESTS if self.steps.step >= Step.RETEST else Stage.POOLS

    @property
    def paper_on_show(self) -> Paper:
        later = {Step.RETEST: Paper.RETEST_LIST, Step.REPORT: Paper.REPORT}
        return later.get(self.steps.step, Paper.SHEETS)

    def _lay_out(self) -> None:
        self._left = QStackedWidget()
        self._left.addWidget(self.plates)
        self._left.addWidget(self.facts)
        self._left.addWidget(self.report)
        sides = QSplitter(childrenCollapsible=False, handleWidth=14)
        sides.addWidget(self._left)
        sides.addWidget(self.samples)
        sides.setSizes([4400, 5600])
        # Findings get their room first.
        sides.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        sides.setMinimumHeight(10 * self.fontMetrics().lineSpacing())
        heading = row(self.title, self._tally)
        heading.setStretch(0, 1)
        heading.setAlignment(self._tally, Qt.AlignmentFlag.AlignVCenter)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(10, 6, 6, 0)
        layout.setSpacing(6)
        layout.addLayout(heading)
        for widget in (self.steps, self.advice, self.buttons, self.findings):
            layout.addWidget(widget)
        layout.addWidget(sides, stretch=1)

    def _show_step(self) -> None:
        assert self.batch
        batch, step = self.batch, self.steps.step
        lab = self._do.papers.lab
        self.advice.setText(advice(batch, step, lab))
        self.buttons.show_step(batch, step, lab)
        has_retest_plate = step is Step.RETEST and batch.ledger.retests.plate_map.sites
        self._picture = PlatePicture(batch, Stage.RETESTS if has_retest_plate else Stage.POOLS)
        self.plates.view.select(())
        if step is Step.REPORT:
            self.report.show_batch(batch)
            self._left.setCurrentWidget(self.report)
        elif step is Step.PLAN or not self._picture.plate_map.sites:
            self.facts.show_facts([*plan_facts(batch.plan), *volume_facts(batch.plan)])
            self._left.setCurrentWidget(self.facts)
        else:
            self.plates.show_plates(self._picture)
            self._left.setCurrentWidget(self.plates)
        self.samples.show_only(State.RETEST if step is Step.RETEST else None)
        self._light_wells()

    def _offers(self, batch: Batch, cause: list[Finding]) -> list[Offer]:
        """Every remedy that the open batch has for the findings of one cause."""
        finding = cause[0]
        steps = [
            (text, partial(self.act, act)) for text, act in next_steps(self._do, batch, finding)
        ]
        if finding.samples or finding.seen.tests:
            steps.append(("Show", partial(self._light_finding, finding)))
        return [*self._do.remedies.of(batch, cause), *steps]

    def _light_finding(self, finding: Finding) -> None:
        """Turn to its plate, and light its wells and its samples."""
        assert self.batch
        batch, stage, tests = self.batch, finding.seen.stage, finding.seen.tests
        if not tests or not batch.ledger.stage(stage).plate_map.sites:
            pools = {pool for s in finding.samples for pool in batch.plan.design.pools_of[s]}
            stage, tests = Stage.POOLS, tuple(sorted(pools))
        self.steps.show_batch(batch, Step.RESULTS if stage is Stage.POOLS else Step.RETEST)
        self._show_step()
        self.samples.light(finding.samples)
        self.plates.light(PlatePicture(batch, stage).places(tests), "The finding is about")

    def _light_samples(self) -> None:
        assert self.batch and self._picture
        subjects = self._picture.plate_map.subjects
        places = (Place(self.plates.plate, well) for well in self.plates.view.selection)
        chosen = [subjects[place] for place in places if place in subjects]
        if self._picture.stage is Stage.POOLS:
            chosen = [sample for pool in chosen for sample in self.batch.design.pools[pool]]
        self.samples.light(chosen)

    def _light_wells(self) -> None:
        sample, picture = self.samples.chosen, self._picture
        if picture is None or sample is None:
            self.plates.light([])
        elif picture.stage is Stage.POOLS:
            self.plates.light(picture.places(picture.batch.design.pools_of[sample]))
        else:
            self.plates.light(picture.places([sample]))
