"""Of 100 batches with no slip, at most 12 on average ever get a `check` or a `stop`."""

import csv
import math
from collections import Counter
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

import numpy as np

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.checks.check import Severity
from cgt_gui.lab.checks.findings import findings_of
from cgt_gui.lab.importing.placing import Destination
from cgt_gui.lab.laboratory import Laboratory
from cgt_gui.lab.measurements import Call
from cgt_gui.lab.records.papers import Paper
from cgt_gui.lab.samples import numbered_samples
from cgt_gui.lab.stages import Stage
from cgt_gui.pooling.planner import plan
from cgt_gui.store.store import Store
from cgt_gui.workflow.exports import Export, PageOptions
from cgt_gui.workflow.planning import BatchRequest, draw_up
from cgt_gui.workflow.proposal import accept
from cgt_gui.workflow.results import propose_import
from tests.conftest import SHARED
from tests.labwork import ct_rows, import_of
from tests.readers.files import table

SAMPLES, PREVALENCE, MOST_ALARMED = 192, 0.027, 12
# By chance alone, one hundred batches give about 3 more or fewer than another.
HUNDREDS = 5
DETECTION_LIMIT, MOLECULES_AT_THE_LIMIT = 37.5, 3
ASSAY = Assay()


class Instrument:
    """A qPCR machine that counts molecules, so that weak wells come and go by chance."""

    def __init__(self, real_cts, seed):
        self.chance = np.random.default_rng(seed)
        positives = np.flatnonzero(self.chance.random(SAMPLES) < PREVALENCE)
        self.cts = {int(sample): self.chance.choice(real_cts) for sample in positives}

    def ct_of(self, cts, size=1):
        expected = MOLECULES_AT_THE_LIMIT * sum(2 ** (DETECTION_LIMIT - ct) for ct in cts) / size
        if not (molecules := self.chance.poisson(expected)):
            return "Undetermined"
        return round(DETECTION_LIMIT - math.log2(molecules / MOLECULES_AT_THE_LIMIT), 2)

    def run(self, batch, stage, plate):
        plate_map, wells = batch.ledger.stage(stage).plate_map, {}
        for well, subject in plate_map.subjects_on(plate).items():
            tubes = batch.plan.pools[subject] if stage is Stage.POOLS else [subject]
            wells[well] = self.ct_of([self.cts[s] for s in tubes if s in self.cts], len(tubes))
        for well, control in plate_map.controls_on(plate).items():
            is_positive = control.expect is Call.POSITIVE
            wells[well] = self.ct_of([self.chance.normal(24, 0.3)] if is_positive else [])
        return table(ct_rows(wells))


def alarms_of(store, order, pooling, instrument):
    """The codes of the findings, other than notes, that a batch has at any of its steps."""
    batch, codes = store.create(draw_up(order, pooling)), set()
    stage = Stage.POOLS
    while not batch.is_decided:
        if stage is Stage.RETESTS:
            export = Export(batch, Paper.RETEST_LIST, PageOptions(), Laboratory())
            batch = export.save(store, store.path.with_name("retests.csv"))
        ledger = batch.ledger.stage(stage)
        sites = ledger.plate_map.sites.items()
        for plate in sorted({site.plate for test, site in sites if test not in ledger.results}):
            source, rule = (
                instrument.run(batch, stage, plate),
                ASSAY.rule(stage).with_targets(["N"]),
            )
            job = import_of(source, rule, Destination(stage, plate))
            batch = accept(store, propose_import(store, batch, job))
            codes |= {f.code for f in findings_of(batch) if f.severity is not Severity.NOTE}
        stage = Stage.RETESTS
    return codes


def clean_batches(count):
    """The alarms of each of so many batches, all in one lab."""
    with (SHARED / "cohorts/chop-positive-cts.csv").open(encoding="utf-8") as file:
        real_cts = [float(row["Ct"]) for row in csv.DictReader(file)]
    orders = [
        BatchRequest(f"Batch {number}", numbered_samples(SAMPLES), ASSAY, PREVALENCE)
        for number in range(count)
    ]
    pooling = plan(orders[0].request)
    with TemporaryDirectory() as folder:
        store = Store(Path(folder, "batches.sqlite3"))
        return [
            alarms_of(store, order, pooling, Instrument(real_cts, seed))
            for seed, order in enumerate(orders)
        ]


def measure():
    if not SHARED.is_dir():
        print("  Skipped: it needs real Ct values, in ../shared")
        return
    alarms = clean_batches(100 * HUNDREDS)
    counts = [sum(map(bool, alarms[first : first + 100])) for first in range(0, len(alarms), 100)]
    each = ", ".join(map(str, counts))
    yield f"Clean batches in 100 with an alarm, mean of {each}", fmean(counts), MOST_ALARMED
    for code, count in Counter(code for codes in alarms for code in codes).most_common():
        yield f"  with {code}", count / HUNDREDS, MOST_ALARMED
