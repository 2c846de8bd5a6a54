"""The practice batch: made-up samples, and a pretend qPCR machine that tests them."""

import csv
import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.cutoffs import Cutoffs, Threshold
from cgt_gui.lab.assays.rule import Rule, Target
from cgt_gui.lab.assays.templates import STANDARD
from cgt_gui.lab.importing.name_resolver import tagged
from cgt_gui.lab.importing.placing import Destination
from cgt_gui.lab.laboratory import Laboratory
from cgt_gui.lab.measurements import Call, Kind
from cgt_gui.lab.preparing import FileImport
from cgt_gui.lab.records.papers import Paper
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.pooling.planner import plan
from cgt_gui.readers.results import read_results
from cgt_gui.readers.sample_lists import read_samples
from cgt_gui.readers.source import SourceFile, open_file
from cgt_gui.resource_files import resource
from cgt_gui.store.store import Store
from cgt_gui.workflow.exports import Export, PageOptions
from cgt_gui.workflow.planning import BatchRequest, draw_up, free_name
from cgt_gui.workflow.proposal import accept
from cgt_gui.workflow.results import propose_import
from cgt_gui.writers.tables import Cell, Table

_TARGET, _CONTROL = "N gene", "RNase P"
_POSITIVE_CONTROL_CT = 24.0
_PREVALENCE = 0.027
_RULE = Rule(Kind.CT, (Target(_TARGET),), Cutoffs(Threshold("<=", 38)), _CONTROL)
_ASSAY = replace(STANDARD, name="Practice qPCR", test=_RULE, max_pool=16, is_max_pool_given=True)


def practice_order(store: Store) -> BatchRequest:
    samples = read_samples(open_file(resource("practice/samples.csv")))
    return BatchRequest(
        free_name(store, "Practice"), samples, _ASSAY, _PREVALENCE, is_practice=True
    )


def practice_file(batch: Batch, stage: Stage) -> SourceFile:
    """What the machine would export for the next plate, whichever design was chosen."""
    from cgt_gui.writers.workbook import workbook_bytes

    ledger = batch.ledger.stage(stage)
    if not ledger.plate_map.sites:
        raise BadInput("The retests have no wells yet.", "Export or print the retest list first.")
    sites = ledger.plate_map.sites.items()
    plate = next((site.plate for s, site in sites if not batch.ledger.is_settled(stage, s)), 1)
    with resource("practice/true-ct-values.csv").open(encoding="utf-8", newline="") as file:
        truth = {row["Sample ID"]: row for row in csv.DictReader(file)}
    plate_map, ids = ledger.plate_map, batch.plan.sample_ids
    rows: list[list[Cell]] = []
    for well, subject in plate_map.subjects_on(plate).items():
        members = batch.design.pools[subject] if stage is Stage.POOLS else (subject,)
        name = tagged(batch.plan, batch.plan.subject_names(stage)[subject], subject)
        for target in (_TARGET, _CONTROL):
            rows.append([well, name, target, _mixed_ct([truth[ids[at]][target] for at in members])])
    for well, control in plate_map.controls_on(plate).items():
        ct = _POSITIVE_CONTROL_CT if control.expect is Call.POSITIVE else "Undetermined"
        rows += [
            [well, control.title, _TARGET, ct],
            [well, control.title, _CONTROL, "Undetermined"],
        ]
    preamble = [["Made-up results for practice. No sample was tested."], []]
    table = Table("Results", ["Well", "Sample Name", "Target Name", "Ct"], rows, preamble)
    return SourceFile(f"made-up {stage} plate {plate}.xlsx", workbook_bytes([table]))


def _mixed_ct(cts: Sequence[str]) -> float | str:
    """Each cycle doubles the template, so a mixture's Ct follows from the mean of 2^−Ct."""
    template = sum(2 ** -float(ct) for ct in cts if ct != "Undetermined")
    return round(-math.log2(template / len(cts)), 2) if template else "Undetermined"


def run_practice(store: Store, folder: Path) -> tuple[Batch, dict[Paper, Path]]:
    """Take the practice batch from plan to report, leaving its papers in a folder."""
    paths = {
        Paper.SHEETS: folder / "pooling-sheets.pdf",
        Paper.RETEST_LIST: folder / "retest-list.xlsx",
        Paper.REPORT: folder / "report.xlsx",
    }
    order = practice_order(store)
    batch = store.create(draw_up(order, plan(order.request)))
    for paper, stage in ((Paper.SHEETS, Stage.POOLS), (Paper.RETEST_LIST, Stage.RETESTS)):
        batch = Export(batch, paper, PageOptions(), Laboratory()).save(store, paths[paper])
        for plate in batch.ledger.stage(stage).plate_map.plates:
            source = practice_file(batch, stage)
            where = Destination(stage, plate)
            job = FileImport(source.name, source.data, read_results(source), where)
            batch = accept(store, propose_import(store, batch, job))
    return Export(batch, Paper.REPORT, PageOptions(), Laboratory()).save(
        store, paths[Paper.REPORT]
    ), paths
