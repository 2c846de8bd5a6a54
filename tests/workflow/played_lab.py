"""A lab with known positives and a perfect instrument, whose technician makes slips."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.cutoffs import Cutoffs, Threshold
from cgt_gui.lab.assays.rule import Rule, Target
from cgt_gui.lab.importing.placing import Destination
from cgt_gui.lab.records.events import Mishap, Problem
from cgt_gui.lab.stages import Stage
from cgt_gui.readers.source import SourceFile
from cgt_gui.workflow import bench
from cgt_gui.workflow.exports import place_retests
from cgt_gui.workflow.proposal import accept
from cgt_gui.workflow.results import propose_import
from tests.labwork import import_of, plan_of

TARGETS, CUTOFF, POOL_SIZE = ("N", "E"), 38, 6
KIT = Rule(targets=tuple(map(Target, TARGETS)), cutoffs=Cutoffs(Threshold("<=", CUTOFF)))
ASSAY = Assay("Kit", replace(KIT, internal_control="IC"), max_pool=POOL_SIZE)
SPARE_WELLS = [f"{row}11" for row in "ABCDEFGH"]


@dataclass
class Well:
    name: str
    cts: dict
    """Each target that amplifies. The internal control is in the mix, and so in every well."""
    verdict: str = ""


@dataclass
class Run:
    stage: Stage
    wells: dict
    rule: Rule
    plate: int = 1

    def source(self, has_names):
        lines = ["Plate,Well,Sample,Target,Ct,Result"]
        for place, well in self.wells.items():
            for target, ct in {**dict.fromkeys(TARGETS), "IC": 27.3, **well.cts}.items():
                verdict = well.verdict if target == "N" else ""
                cells = self.plate, place, well.name * has_names, target, ct or "Undetermined"
                lines.append(",".join(map(str, (*cells, verdict))))
        return SourceFile("run.csv", "\n".join(lines).encode())


class PlayedLab:
    def __init__(self, store, random):
        self.store, self.random, self.has_names = store, random, random.random() < 0.5
        count = POOL_SIZE**2
        pools = [range(first, first + POOL_SIZE) for first in range(0, count, POOL_SIZE)]
        if random.random() < 0.6:
            pools += [range(first, count, POOL_SIZE) for first in range(POOL_SIZE)]
        self.batch = store.create(replace(plan_of(pools, count), assay=ASSAY))
        self.pools = [set(pool) for pool in pools]
        self.positives = {
            sample: {
                target: round(random.choice([random.uniform(18, 35), random.uniform(36, 38)]), 2)
                for target in random.choice([TARGETS, ["N"], ["E"]])
            }
            for sample in random.sample(range(count), random.randint(1, 4))
        }
        self.missing = set()

    def mixed(self, samples):
        """Each cycle doubles the template, so a mixture's Ct follows from the mean of 2^−Ct."""
        cts = [self.positives.get(sample, {}) for sample in samples]
        amounts = {t: sum(2 ** -each[t] for each in cts if t in each) for t in TARGETS}
        return {t: round(-math.log2(a / len(cts)), 2) for t, a in amounts.items() if a}

    def mishap(self, *facts):
        proposal = bench.propose_mishap(self.batch, Mishap(Stage.POOLS, *facts))
        self.batch = accept(self.store, proposal)

    def lose_tube(self, sample):
        self.mishap(sample, Problem.MISSING)
        self.missing.add(sample)
        self.pools = [pool - {sample} for pool in self.pools]

    def run(self, stage):
        """The stage's plate, made and measured without a slip."""
        if stage is Stage.RETESTS:
            self.batch = place_retests(self.store, self.batch)
        plate_map, names = self.batch.ledger.stage(stage).plate_map, self.batch.plan.subject_names
        number, wells = max(plate_map.plates, default=1), {}
        for well, subject in plate_map.subjects_on(number).items():
            tubes = self.pools[subject] if stage is Stage.POOLS else {subject} - self.missing
            wells[well] = Well(names(stage)[subject], self.mixed(tubes))
        for well, control in plate_map.controls_on(number).items():
            wells[well] = Well(
                control.name, dict.fromkeys(TARGETS, 22.4) if control.name == "PC" else {}
            )
        return Run(stage, wells, ASSAY.rule(stage), number)

    def take(self, run):
        """Import a run, with a reason if one is asked for. A refusal changes nothing."""
        with suppress(BadInput):
            source = run.source(self.has_names)
            job = import_of(source, run.rule, Destination(run.stage))
            proposal = propose_import(self.store, self.batch, job)
            self.batch = accept(self.store, proposal, "in a hurry")

    def amplified_well(self, run):
        tests = [w for w, each in run.wells.items() if each.cts and each.name not in ("NC", "PC")]
        return self.random.choice(tests) if tests else None
