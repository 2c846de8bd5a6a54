"""The tables that a report rests on: pools, controls and the history."""

from cgt_gui.lab.measurements import Call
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
    diseases, rows = plan.assay.named_diseases, []
    for pool, site in plan.plate_map.sites.items():
        row: list[Cell] = [plan.pool_names[pool], str(site), len(batch.design.pools[pool])]
        if attempt := ledger.results.get(pool):
            others = (each for each in ledger.attempts[pool] if each is not attempt)
            words = [evidence(attempt), *(f"Other run: {o.call}, {evidence(o)}" for o in others)]
            row += [str(attempt.call), *(str(attempt.calls[d]) for d in diseases), ". ".join(words)]
        else:
            row += ["waiting", *[""] * len(diseases), ""]
        rows.append(row)
    headings = ["Pool", "Place", "Samples", "Result", *diseases, "Evidence"]
    positive = {at: Stress.POSITIVE for at, row in enumerate(rows) if row[3] == Call.POSITIVE}
    return Table("Pools", headings, rows, stressed=positive)


def _controls(batch: Batch) -> Table:
    rows: list[list[Cell]] = []
    for entry in batch.history:
        if not isinstance(event := entry.event, ResultsRecorded):
            continue
        for check in event.checks:
            is_plate = check.plate and batch.plan.plate.has_wells
            plate = event.run.stage.plate_title(check.plate or 0) if is_plate else "By name"
            lines = [
                (
                    f"{plate}, {'+'.join(each.site.wells)}"
                    if each.site and each.site.wells
                    else "By name",
                    each.control.title,
                    each.passed,
                    evidence(each.attempt),
                )
                for each in check.controls
            ]
            lines += [
                (plate, each.comparison, each.passed, f"{each.target}: {validity_values(each)}")
                for each in check.validity
            ]
            rows += [
                [entry.stamp.when, where, what, "passed" if passed else "FAILED", words]
                for where, what, passed, words in lines
            ]
    failed = {at: Stress.DOUBT for at, row in enumerate(rows) if row[3] != "passed"}
    headings = ["When", "Place", "Control", "Outcome", "Evidence"]
    return Table("Controls", headings, rows, stressed=failed)
