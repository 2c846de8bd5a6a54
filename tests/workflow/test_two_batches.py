"""Two batches run side by side. Whatever slips are made, no result is wrong without a finding."""

import math
import random
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.cutoffs import Cutoffs, Threshold
from cgt_gui.lab.assays.rule import Rule, Target
from cgt_gui.lab.checks.findings import findings_of, unconfirmed
from cgt_gui.lab.importing.placing import Destination
from cgt_gui.lab.plates.formats import PLATE_96, TUBES
from cgt_gui.lab.samples import numbered_samples
from cgt_gui.lab.stages import Stage
from cgt_gui.pooling.design import Design
from cgt_gui.pooling.planner import Plan
from cgt_gui.readers.source import SourceFile
from cgt_gui.store.store import Store
from cgt_gui.workflow.exports import awaited_elsewhere, retest_placement, store_placement
from cgt_gui.workflow.planning import BatchRequest, draw_up
from cgt_gui.workflow.proposal import accept
from cgt_gui.workflow.results import propose_import
from tests.labwork import import_of

NAMES, COUNT, SIZE = ("Early", "Later"), 16, 4
POOLS = tuple(tuple(range(first, first + SIZE)) for first in range(0, COUNT, SIZE))
KIT = Rule(targets=(Target("N"),), cutoffs=Cutoffs(Threshold("<=", 38)), internal_control="RNase P")
START_WELLS = dict(zip(NAMES, ("A1", "A7"), strict=True))
VESSELS = ("plates", "shared plates", "tubes")


@dataclass
class Row:
    """One well or tube. Nothing in it says which batch it is of."""

    place: str
    role: str
    ct: float | None
    time: str


@dataclass
class Import:
    rows: list
    rule: Rule
    title: str = ""


class TwoBatches:
    def __init__(self, store, chance, vessels):
        self.store, self.chance, self.vessels, self.minute = store, chance, vessels, 0
        self.positives = {}
        for name in NAMES:
            order = BatchRequest(
                name,
                numbered_samples(COUNT),
                Assay("Kit", KIT, max_pool=SIZE, mark_plates=True),
                None,
                TUBES if vessels == "tubes" else PLATE_96,
                start_well=self.start_well(name),
                awaited=store.catalogue.awaited_plates(),
            )
            names = tuple(f"Pool {number + 1}" for number in range(len(POOLS)))
            pooling = Plan(None, Design(COUNT, POOLS), 0, True, 0, names, (1,) * len(POOLS))
            store.create(draw_up(order, pooling))
            samples = chance.sample(range(COUNT), chance.randint(1, 2))
            self.positives[name] = {sample: chance.uniform(24, 33) for sample in samples}

    def start_well(self, name):
        return START_WELLS[name] if self.vessels == "shared plates" else None

    def place_retests(self, name):
        batch = self.store.load(name)
        awaited = awaited_elsewhere(self.store, batch)
        placement = retest_placement(batch, awaited, self.start_well(name))
        store_placement(self.store, batch, placement)

    def row(self, place, role, ct):
        self.minute += 7
        time = f"2030-01-02 {8 + self.minute // 60:02}:{self.minute % 60:02}"
        return Row(place, role, ct and round(ct, 2), time)

    def rows_of(self, name, stage):
        """What a perfect instrument finds in a batch's tests and controls."""
        batch, cts, rows = self.store.load(name), self.positives[name], []
        plate_map = batch.ledger.stage(stage).plate_map
        for subject, site in plate_map.sites.items():
            tubes = POOLS[subject] if stage is Stage.POOLS else (subject,)
            template = sum(2 ** -cts[tube] for tube in tubes if tube in cts) / len(tubes)
            place = site.well or batch.plan.subject_names(stage)[subject]
            rows.append(self.row(place, "test", -math.log2(template) if template else None))
        for each in plate_map.controls:
            ct = self.chance.uniform(21, 23) if each.control.name == "PC" else None
            rows.append(self.row(each.site.well, each.control.name, ct))
        return rows

    def imports(self, stage):
        """Each batch's import, with no slip. A shared plate has one file for both."""
        rule = Assay(test=KIT).rule(stage)
        early, later = (self.rows_of(name, stage) for name in NAMES)
        if self.vessels == "shared plates":
            early = later = early + later
        is_titled = self.vessels == "tubes" and self.chance.random() < 0.5
        if self.vessels == "tubes" and not is_titled and self.chance.random() < 0.5:
            later = early + later  # an analyser's export holds all that it has run
        titles = NAMES if is_titled else ("", "")
        return [
            Import(rows, rule, title) for rows, title in zip((early, later), titles, strict=True)
        ]

    def take(self, name, stage, job):
        """Import a file, with a reason if one is asked for. A refusal changes nothing."""
        has_wells = self.vessels != "tubes"
        lines = [f"Batch,{job.title}", ""] if job.title else []
        lines.append("Well,Target,Ct" if has_wells else "Sample ID,Start time,Target,Ct")
        for row in job.rows:
            where = row.place if has_wells else f"{row.place},{row.time}"
            control = "Undetermined" if row.role == "NC" else 26.4
            lines += [f"{where},N,{row.ct or 'Undetermined'}", f"{where},RNase P,{control}"]
        source = SourceFile("run.csv", "\n".join(lines).encode())
        with suppress(BadInput):
            job = import_of(source, job.rule, Destination(stage))
            accept(self.store, propose_import(self.store, self.store.load(name), job), "in a hurry")

    def wrong_results(self, name):
        """The samples that have a result which is not their true one, and that result."""
        wrong = {}
        for sample, verdict in enumerate(self.store.load(name).verdicts):
            is_positive = sample in self.positives[name]
            if verdict.state.is_negative and is_positive:
                wrong[sample] = "negative"
            elif verdict.state == "positive" and not is_positive:
                wrong[sample] = "positive"
        return wrong


def silent_test(lab, job):
    return lab.chance.choice(
        [row for row in job.rows if row.role == "test" and not row.ct] or [None]
    )


def first_takes_the_others_file(lab, jobs):
    # An export that holds both batches' tests is the first one's own file too.
    jobs[0] = replace(jobs[1], rows=[row for row in jobs[1].rows if row not in jobs[0].rows])
    jobs[1] = jobs[0] if lab.vessels == "tubes" else jobs[1]


def second_takes_the_others_file(lab, jobs):
    jobs[1] = jobs[0]


def files_are_exchanged(lab, jobs):
    # Two lists that say only "Pool 1" cannot be told apart.
    if lab.vessels != "tubes" or jobs[0].title:
        jobs.reverse()


def contamination(lab, jobs):
    job = lab.chance.choice(jobs)
    controls = [row for row in job.rows if row.role == "NC"]
    if controls and (row := silent_test(lab, job)):
        row.ct = round(lab.chance.uniform(35, 37.9), 2)
        for control in controls:
            control.ct = round(lab.chance.uniform(38.1, 40), 2)


def a_strong_tube_from_elsewhere(lab, jobs):
    if row := silent_test(lab, lab.chance.choice(jobs)):
        row.ct = round(lab.chance.uniform(12, 15), 2)


def internal_control_as_target(lab, jobs):
    job = lab.chance.choice(jobs)
    job.rule = replace(job.rule, internal_control=None).with_targets(["N", "RNase P"])


BETWEEN_BATCHES = [first_takes_the_others_file, second_takes_the_others_file, files_are_exchanged]
IN_A_RUN = [contamination, a_strong_tube_from_elsewhere, internal_control_as_target]


def play(path, seed, vessels, makes_slips):
    store, chance = Store(path), random.Random(seed)
    with store.step(back_up=False):
        lab = TwoBatches(store, chance, vessels)
        # One slip in all: a second could wipe out every trace of the first.
        stage_of_slip = chance.choice([Stage.POOLS, Stage.RETESTS, Stage.RETESTS])
        for stage in Stage:
            for name in NAMES if stage is Stage.RETESTS else ():
                lab.place_retests(name)
            jobs = lab.imports(stage)
            if makes_slips and stage is stage_of_slip:
                chance.choice(BETWEEN_BATCHES + IN_A_RUN)(lab, jobs)
            for name, job in zip(NAMES, jobs, strict=True):
                lab.take(name, stage, job)
    return lab


@pytest.mark.parametrize("vessels", VESSELS)
def test_no_result_is_wrong_without_a_check_that_names_its_sample(tmp_path, vessels):
    bitten = Counter()
    for seed in range(60):
        lab = play(tmp_path / f"{seed}.sqlite3", seed, vessels, makes_slips=True)
        for name in NAMES:
            wrong, doubts = lab.wrong_results(name), unconfirmed(lab.store.load(name))
            named = {sample for finding in doubts for sample in finding.samples}
            assert wrong.keys() <= named, f"seed {seed}, {name}: {wrong}"
            bitten.update(set(wrong.values()))
    assert bitten["positive"] >= 10, "the slips do bite"
    assert bitten["negative"] or vessels != "tubes", "only tubes have no controls to stop a file"


@pytest.mark.parametrize("vessels", VESSELS)
def test_with_no_slips_both_batches_find_their_positives_and_ask_nothing(tmp_path, vessels):
    for seed in range(20):
        lab = play(tmp_path / f"{seed}.sqlite3", seed, vessels, makes_slips=False)
        for name in NAMES:
            batch = lab.store.load(name)
            alarms = [each.code for each in findings_of(batch) if each.severity != "note"]
            assert (batch.is_decided, lab.wrong_results(name), alarms) == (True, {}, []), seed
