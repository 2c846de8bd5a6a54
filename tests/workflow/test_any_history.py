"""A state machine that does everything a lab might, beside a plain model of what is known."""

import shutil
import tempfile
from pathlib import Path

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.cutoffs import Cutoffs, Threshold
from cgt_gui.lab.assays.rule import UNNAMED, Rule, Target
from cgt_gui.lab.importing.hand_entry import HandEntry, standing_calls
from cgt_gui.lab.importing.placing import Destination
from cgt_gui.lab.measurements import Call, Kind
from cgt_gui.lab.plates.formats import PLATE_FORMATS
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.readers.source import SourceFile
from cgt_gui.store.store import Store
from cgt_gui.workflow.exports import place_retests
from cgt_gui.workflow.proposal import accept, propose_withdrawal
from cgt_gui.workflow.results import propose_import
from tests.labwork import import_of, plan_of

COUNT = 10
RULE = Rule(Kind.CT, (Target("N"),), Cutoffs(Threshold("<=", 38), Threshold(">", 40)))
CT_OF = {"negative": "Undetermined", "positive": "25", "inconclusive": "39", "invalid": ""}
STAGES = st.sampled_from(Stage)
OUTCOMES = st.sampled_from(
    ["negative"] * 4 + ["positive"] * 2 + ["inconclusive", "invalid", "absent"]
)


class Lab(RuleBasedStateMachine):
    @initialize(
        pools=st.lists(
            st.sets(st.integers(0, COUNT - 1), min_size=1, max_size=5), min_size=2, max_size=8
        ),
        negatives=st.integers(1, 2),
    )
    def plan(self, pools, negatives):
        self.folder = Path(tempfile.mkdtemp())
        self.store = Store(self.folder / "batches.sqlite3")
        self.pools, self.negatives = pools, negatives
        self.batch = self.store.create(plan_of(pools, COUNT, negatives, plate=PLATE_FORMATS["96"]))
        # The last valid call that the lab gave for each pool and sample, with good controls.
        self.known = {stage: {} for stage in Stage}
        self.steps = ()

    def teardown(self):
        if hasattr(self, "folder"):
            shutil.rmtree(self.folder)

    def layout(self, stage):
        if stage is Stage.RETESTS:
            self.batch = place_retests(self.store, self.batch)
        return self.batch.ledger.stage(stage).plate_map

    def attempt(self, propose, reason):
        try:
            proposal = propose()
            self.batch = accept(self.store, proposal, reason)
        except BadInput:
            return False
        assert self.batch.changes_to(proposal.after) == (), "the preview told the truth"
        return True

    @rule(
        data=st.data(),
        stage=STAGES,
        controls=st.sampled_from(["good"] * 4 + ["swapped", "absent"]),
        replace=st.booleans(),
    )
    def import_a_plate(self, data, stage, controls, replace):
        layout = self.layout(stage)
        if not layout.sites:
            return
        plate = data.draw(st.sampled_from(layout.plates))
        subjects = layout.subjects_on(plate)
        outcomes = {well: data.draw(OUTCOMES) for well in subjects}
        lines = [f"{well},N,{CT_OF[call]}" for well, call in outcomes.items() if call != "absent"]
        for well, control in layout.controls_on(plate).items() if controls != "absent" else ():
            is_positive = (control.expect is Call.POSITIVE) == (controls == "good")
            lines.append(f"{well},N,{CT_OF['positive' if is_positive else 'negative']}")
        source = SourceFile("run.csv", "\n".join(["Well,Target,Ct", *lines]).encode())

        def propose():
            job = import_of(source, RULE, Destination(stage, plate), replaces=replace)
            return propose_import(self.store, self.batch, job)

        before = dict(self.batch.ledger.stage(stage).results)
        if not self.attempt(propose, "corrected" if replace else ""):
            return
        for well, subject in subjects.items():
            if controls == "good" and outcomes[well] in ("positive", "negative"):
                self.known[stage][subject] = outcomes[well]
            elif replace and stage is Stage.POOLS and outcomes[well] not in ("absent", "invalid"):
                self.known[stage].pop(subject, None)
            if not replace and subject in before and before[subject].call.is_valid:
                assert self.batch.ledger.stage(stage).results[subject] == before[subject]

    @rule(
        data=st.data(),
        stage=STAGES,
        call=st.sampled_from(Call),
        reason=st.sampled_from(["", "typo"]),
    )
    def change_a_call(self, data, stage, call, reason):
        layout = self.layout(stage)
        if not layout.sites:
            return
        subject, place = data.draw(st.sampled_from(list(layout.sites.items())))
        controls = {c.name: {UNNAMED: c.expect} for c in layout.controls_on(place.plate).values()}
        calls = standing_calls(self.batch, stage, place.plate) | controls
        calls[subject] = {UNNAMED: call}
        if self.attempt(
            lambda: propose_import(self.store, self.batch, HandEntry(stage, place.plate, calls)),
            reason,
        ):
            self.known[stage][subject] = call

    @rule(sample=st.integers(0, COUNT - 1))
    def withdraw(self, sample):
        self.attempt(lambda: propose_withdrawal(self.batch, sample), "leaked")

    @rule()
    def restart(self):
        self.store = Store(self.store.path)
        loaded = self.store.load("B")
        assert loaded == self.batch
        assert loaded.verdicts == self.batch.verdicts
        self.batch = loaded

    @invariant()
    def no_result_without_its_evidence(self):
        for sample, verdict in enumerate(self.batch.verdicts):
            pools = [at for at, members in enumerate(self.pools) if sample in members]
            if verdict.state == "cleared":
                assert (
                    sum(self.known[Stage.POOLS].get(at) == "negative" for at in pools)
                    >= self.negatives
                )
                assert self.known[Stage.RETESTS].get(
                    sample
                ) != "positive" or not self.batch.ledger.retests.has_valid_result(sample)
            if verdict.state in ("positive", "negative"):
                assert self.known[Stage.RETESTS].get(sample) == verdict.state

    @invariant()
    def history_only_grows_and_replays_the_same(self):
        assert self.batch.history[: len(self.steps)] == self.steps
        self.steps = self.batch.history
        assert Batch(self.batch.plan, self.steps).verdicts == self.batch.verdicts


TestAnyHistory = Lab.TestCase
TestAnyHistory.settings = settings(max_examples=60, stateful_step_count=20)
