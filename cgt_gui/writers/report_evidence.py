"""The tables that a report rests on: pools, controls and the history."""

from collections.abc import Iterator

from cgt_gui.lab.measurements import Call
from cgt_gui.lab.records.attempts import PlateCheck
from cgt_gui.lab.records.runs import ResultsRecorded
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.evidence import evidence, validity_values
from cgt_gui.lab.words.story import story
from cgt_gui.writers.tables import Cell, Stress, Table


def evidence_tables(batch: Batch) -> list[Table]:
    history = [[line.stamp.when, line.stamp.user, line.words] for line in story(batch)]
    return [_pools(batch), _controls(batch), Table("History", ["When", "Who", "What"], history)]


def _pools(batch: Batch) -> Table:
    plan, ledger = batch.plan, batch.ledger.pools
    diseases = plan.assay.named_diseases
    rows: list[list[Cell]] = []
    positive = {}
    for pool, site in plan.plate_map.sites.items():
        row: list[Cell] = [plan.pool_names[pool], str(site), len(batch.design.pools[pool])]
        if attempt := ledger.results.get(pool):
            others = (each for each in ledger.attempts[pool] if each is not attempt)
            words = [evidence(attempt), *(f"Other run: {o.call}, {evidence(o)}" for o in others)]
            row += [str(attempt.call), *(str(attempt.calls[d]) for d in diseases), ". ".join(words)]
            if attempt.call is Call.POSITIVE:
                positive[len(rows)] = Stress.POSITIVE
        else:
            row += ["waiting", *[""] * len(diseases), ""]
        rows.append(row)
    headings = ["Pool", "Place", "Samples", "Result", *diseases, "Evidence"]
    return Table("Pools", headings, rows, stressed=positive)


def _controls(batch: Batch) -> Table:
    rows: list[list[Cell]] = []
    failed = {}
    for entry in batch.history:
        if not isinstance(event := entry.event, ResultsRecorded):
            continue
        for check in event.checks:
            is_plate = check.plate and batch.plan.plate.has_wells
            plate = event.run.stage.plate_title(check.plate or 0) if is_plate else "By name"
            for where, what, passed, words in _control_lines(check, plate):
                if not passed:
                    failed[len(rows)] = Stress.DOUBT
                rows.append(
                    [entry.stamp.when, where, what, "passed" if passed else "FAILED", words]
                )
    headings = ["When", "Place", "Control", "Outcome", "Evidence"]
    return Table("Controls", headings, rows, stressed=failed)


def _control_lines(check: PlateCheck, plate: str) -> Iterator[tuple[str, str, bool, str]]:
    """Each of a plate's controls and conditions: its place, name, outcome and evidence."""
    for each in check.controls:
        wells = each.site.wells if each.site else ()
        where = f"{plate}, {'+'.join(wells)}" if wells else "By name"
        yield where, each.control.title, each.passed, evidence(each.attempt)
    for valid in check.validity:
        yield plate, valid.comparison, valid.passed, f"{valid.target}: {validity_values(valid)}"
