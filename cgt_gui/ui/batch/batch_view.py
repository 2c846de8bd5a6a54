"""The open batch: its steps above, its plate and its samples side by side below."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QStackedWidget, QVBoxLayout, QWidget

from cgt_gui.lab.batch import Batch
from cgt_gui.lab.history.events import Paper
from cgt_gui.lab.plates.plate_map import Place
from cgt_gui.lab.results.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.words.facts import plan_facts, tally, usage_facts, volume_facts
from cgt_gui.ui.batch.actions import BatchActions
from cgt_gui.ui.batch.sample_table import SampleTable
from cgt_gui.ui.batch.step_bar import StepBar
from cgt_gui.ui.batch.step_buttons import StepButtons
from cgt_gui.ui.batch.steps import Step, advice, current_step
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.widgets.basics import label, row
from cgt_gui.ui.widgets.facts import FactsView
from cgt_gui.ui.widgets.findings_view import FindingsView, message_of
from cgt_gui.ui.widgets.plate_panel import PlatePanel
from cgt_gui.ui.widgets.plate_picture import PlatePicture
from cgt_gui.wording import counted, listed


class BatchView(QWidget):
    def __init__(self, actions: BatchActions) -> None:
        super().__init__()
        self.batch: Batch | None = None
        self._do = actions
        self._picture: PlatePicture | None = None
        self.title, self._tally = label(bold=True, scale=1.5), label(muted=True, wraps=False)
        self.steps = StepBar()
        self.advice = label()
        self.buttons = StepButtons(actions, self.act, lambda: self.plates.plate)
        self.findings = FindingsView()
        self.plates, self.facts = PlatePanel(), FactsView()
        self.samples = SampleTable()
        self._lay_out()

        self.steps.stepChosen.connect(self._show_step)
        self.plates.view.selectionChanged.connect(self._light_samples)
        self.samples.sampleChosen.connect(self._light_wells)

    def show_batch(self, batch: Batch, stays_on_step: bool = False) -> None:
        self.batch = batch
        self.title.setText(batch.plan.title)
        self._tally.setText(f"{counted(len(batch.plan.samples), 'sample')}: {tally(batch.counts)}")
        remedies = self._do.remedies
        self.findings.show_messages(
            [message_of(batch, each, remedies.of(batch, each)) for each in batch.findings]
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
        sides = QSplitter(childrenCollapsible=False, handleWidth=14)
        sides.addWidget(self._left)
        sides.addWidget(self.samples)
        sides.setSizes([4500, 5500])
        heading = row(self.title, self._tally)
        heading.setStretch(0, 1)
        heading.setAlignment(self._tally, Qt.AlignmentFlag.AlignVCenter)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 8, 12, 4)
        layout.setSpacing(8)
        layout.addLayout(heading)
        for widget in (self.steps, self.advice, self.buttons, self.findings):
            layout.addWidget(widget)
        layout.addWidget(sides, stretch=1)

    def _show_step(self) -> None:
        assert self.batch
        batch, step = self.batch, self.steps.step
        self.advice.setText(advice(batch, step))
        self.buttons.show_step(batch, step)
        has_retest_plate = step is Step.RETEST and batch.ledger.retests.plate_map.sites
        self._picture = PlatePicture(batch, Stage.RETESTS if has_retest_plate else Stage.POOLS)
        self.plates.view.select(())
        if step in (Step.PLAN, Step.REPORT) or not self._picture.plate_map.sites:
            self.facts.show_facts(_facts(batch, step))
            self._left.setCurrentWidget(self.facts)
        else:
            self.plates.show_plates(self._picture)
            self._left.setCurrentWidget(self.plates)
        self.samples.show_only(State.RETEST if step is Step.RETEST else None)
        self._light_wells()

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


def _facts(batch: Batch, step: Step) -> list[tuple[str, str]]:
    if step is not Step.REPORT:
        return [*plan_facts(batch.plan), *volume_facts(batch.plan)]
    positives = [batch.plan.sample_ids[sample] for sample in batch.samples_in(State.POSITIVE)]
    none = "none" if batch.is_decided else "none so far"
    return [
        ("Results", tally(batch.counts)),
        ("Positive", listed(positives, 30) or none),
        *usage_facts(batch),
    ]
