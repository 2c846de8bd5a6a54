"""Random ordinary steps of every kind. After each, the file is opened afresh."""

from dataclasses import replace
from random import Random

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.lots import Lot
from cgt_gui.lab.checks.findings import findings_of
from cgt_gui.lab.measurements import Call
from cgt_gui.lab.records.events import Mishap, Problem
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.store.backups import list_backups
from cgt_gui.store.failures import Unstorable
from cgt_gui.store.records import EVENT_KINDS, event_kind
from cgt_gui.store.store import Store
from cgt_gui.workflow import amending, bench, proposal
from cgt_gui.workflow.restoring import restore_backup
from cgt_gui.workflow.results import correct_lots
from tests.cli.small_lab import NONE
from tests.labwork import ct_rows, plan_of, write_csv

SEEDS, STEPS = range(8), 40
NOT_BY_ONE_BATCH = {"states-kept", "run-taken-elsewhere"}
"""These take an upgrade, or a second batch."""


class Technician:
    """Each `do_` method is one kind of step. It may be refused, as any step may."""

    def __init__(self, cgt, store, random):
        self.cgt, self.store, self.random = cgt, store, random
        self.batch = store.create(plan_of([(0, 1, 2), (3, 4, 5), (6, 7, 8)], 9))

    def command(self, verb, *words):
        run = self.cgt(verb, self.batch.plan.name, *words, "--db", self.store.path)
        assert run.code in (0, 1) and "fault in the program" not in run.err, run.err

    def accept(self, proposed):
        proposal.accept(self.store, proposed, "a reason")

    def sample(self, among=()):
        return self.random.choice(list(among) or range(len(self.batch.plan.samples)))

    def sample_id(self, among=()):
        return self.batch.plan.sample_ids[self.sample(among)]

    def file(self, name):
        return self.store.path.with_name(name)

    def do_results(self):
        stage = Stage.RETESTS if self.batch.ledger.retests.plate_map.sites else Stage.POOLS
        plate_map = self.batch.ledger.stage(stage).plate_map
        plate = plate_map.plates[-1]
        cts = [NONE, NONE, NONE, round(self.random.uniform(18, 37), 2), 39]
        wells = {well: self.random.choice(cts) for well in plate_map.subjects_on(plate)}
        for well, control in plate_map.controls_on(plate).items():
            wells[well] = 21.5 if control.expect is Call.POSITIVE else NONE
        run = write_csv(self.file("run.csv"), ct_rows(wells))
        options = ("--plate-number", plate, "--cutoff", 38, "--grey-zone", 2, "--replace", "rerun")
        self.command("import" if stage is Stage.POOLS else "confirm", run, *options)

    do_more_results = do_results

    def do_retest_list(self):
        self.command("retest", "-o", self.file("list.csv"), "--also", self.sample_id())

    def do_report(self):
        self.command("release", "--by", "A. Reviewer")
        self.command("report", "-o", self.file("report.csv"))

    def do_confirm(self):
        self.command("checked", "--reason", "looked")

    def do_finish(self):
        for sample in self.batch.samples_in(State.RETEST):
            verb = "close" if proposal.can_be_closed(self.batch, sample) else "withdraw"
            self.command(verb, self.batch.plan.sample_ids[sample], "--reason", "no more of it")
        self.do_report()

    def do_rename(self):
        amending.rename(self.store, self.batch, f"Süd {self.random.random():.4f}")

    def do_add(self):
        self.command("add", f"Late {self.random.random():.4f}")

    def do_plan_again(self):
        plan = self.batch.plan
        amending.plan_again(self.store, self.batch, replace(plan, samples=plan.samples[::-1]))

    def do_scan(self):
        step = bench.scanned_step(self.batch, self.random.choice([*Stage]), self.sample_id())
        self.batch = bench.record(self.store, self.batch, step)
        if self.random.random() < 0.7:
            bench.record(self.store, self.batch, bench.undo_step(self.batch, step.stage))

    def do_lose_a_tube(self):
        mishap = Mishap(Stage.POOLS, self.sample(), Problem.MISSING)
        self.accept(bench.propose_mishap(self.batch, mishap))

    def do_find_a_tube(self):
        self.command("found", self.sample_id(sorted(self.batch.ledger.missing_tubes)))

    def do_correct_lots(self):
        lot = Lot(f"L{self.random.randrange(9)}")
        correct_lots(self.store, self.batch, dict.fromkeys(self.batch.ledger.lots, lot))

    def do_set_aside(self):
        self.accept(proposal.propose_setting_aside(self.batch))

    def do_restore(self):
        restore_backup(self.store.path, self.random.choice(list_backups(self.store.path)).path)


@pytest.fixture
def handed_in(monkeypatch):
    """Each batch as the program had it in hand, before the store encoded its last step."""
    batches, append = [], Store.append

    def noting(store, batch, events, stamp, file=None):
        stored = append(store, batch, events, stamp, file)
        batches.append(batch.after(events, stamp))
        return stored

    monkeypatch.setattr(Store, "append", noting)
    return batches


def unflagged_negatives(batch):
    flagged = {sample for finding in findings_of(batch) for sample in finding.samples}
    negative = (s for s, verdict in enumerate(batch.verdicts) if verdict.state.is_negative)
    return {batch.plan.sample_ids[sample] for sample in negative if sample not in flagged}


def test_the_file_gives_back_the_same_batch_after_every_step(cgt, tmp_path, handed_in):
    steps = sorted(name for name in vars(Technician) if name.startswith("do_"))
    kinds, confirmed = set(), set()
    for seed in SEEDS:
        random, path = Random(seed), tmp_path / str(seed) / "batches.sqlite3"
        lab = Technician(cgt, Store(path), random)
        for step in ["do_plan_again", *random.choices(steps, k=STEPS)]:
            before = lab.batch
            handed_in.clear()
            try:
                getattr(lab, step)()
            except BadInput as refusal:
                assert not isinstance(refusal, Unstorable), (seed, step)
            lab.store = Store(path)
            (name,) = lab.store.catalogue.names()
            lab.batch = found = lab.store.load(name)
            if handed_in or step != "do_restore":
                expected = handed_in[-1] if handed_in else before
                assert found == expected, (seed, step)
                assert (found.verdicts, findings_of(found)) == (
                    expected.verdicts,
                    findings_of(expected),
                )
            if step == "do_restore":
                doubted = [*before.samples_in(State.POSITIVE), *before.samples_in(State.RETEST)]
                assert unflagged_negatives(found).isdisjoint(
                    before.plan.sample_ids[s] for s in doubted
                )
            assert lab.store.unreadable_batches() == []
            kinds.update(event_kind(entry.event) for entry in found.history)
            confirmed.update(finding.code for finding, _ in found.ledger.confirmed)
    assert kinds == EVENT_KINDS.keys() - NOT_BY_ONE_BATCH, "each kind needs a `do_` method"
    assert {"lost-in-restore", "recall"} <= confirmed
