"""The list of samples to test one by one. Every one of them must have its retest well."""

from cgt_gui.lab.batch import Batch
from cgt_gui.lab.bench.volumes import microlitres
from cgt_gui.lab.findings.of_batch import batch_warnings
from cgt_gui.lab.history.events import Stage
from cgt_gui.lab.plates.plate_map import Layout
from cgt_gui.lab.results.verdicts import State
from cgt_gui.lab.words.facts import POOLING_NOTE, tally
from cgt_gui.wording import counted
from cgt_gui.writers.document import Block, Document, FactList, Paragraph, SectionTitle, WellMark
from cgt_gui.writers.plate_sheets import (
    place_key,
    plate_grid,
    plate_map,
    results_sheet,
    short_place,
)
from cgt_gui.writers.sample_tables import with_sample_details
from cgt_gui.writers.tables import Cell, Table

_LIKELY = "likely positive"


def retest_table(batch: Batch) -> Table:
    plan, places = batch.plan, batch.ledger.retests.layout.places
    rows: dict[int, list[Cell]] = {}
    for at in batch.samples_in(State.RETEST):
        sample, verdict = plan.samples[at], batch.verdicts[at]
        tube: list[Cell] = [sample.id, at + 1, sample.rack, sample.position]
        note = _LIKELY if verdict.is_likely_positive else ""
        rows[at] = [*tube, places[at].plate, places[at].well, note, verdict.reason]
    headings = ["Sample ID", "Tube", "Rack", "Position", "Retest plate", "Retest well"]
    return with_sample_details(plan, "Retest list", [*headings, "Note", "Reason"], rows)


def retest_tables(batch: Batch) -> list[Table]:
    plan, layout = batch.plan, _open_layout(batch)
    facts = [*_facts(batch), *(("Warning", warning) for warning in _warnings(batch))]
    cleared = {
        at: [plan.sample_ids[at], batch.verdicts[at].reason]
        for at in batch.samples_in(State.CLEARED)
    }
    return [
        retest_table(batch),
        Table("Summary", ["Retest list for", plan.title], [*facts, ("Note", POOLING_NOTE)]),
        *(plate_grid(plan, Stage.RETESTS, layout, plate) for plate in _plates(layout)),
        results_sheet(plan, Stage.RETESTS, layout),
        with_sample_details(plan, "Cleared", ["Sample ID", "Reason"], cleared),
    ]


def retest_document(batch: Batch) -> Document:
    plan, layout = batch.plan, _open_layout(batch)
    has_racks = any(sample.whereabouts for sample in plan.samples)
    rows: dict[int, list[Cell]] = {}
    for at in batch.samples_in(State.RETEST):
        sample, verdict = plan.samples[at], batch.verdicts[at]
        note = f"{_LIKELY.upper()}. " if verdict.is_likely_positive else ""
        well = (short_place(batch.ledger.retests.layout, layout.places[at]),)
        rack = [sample.whereabouts] if has_racks else []
        rows[at] = [at + 1, sample.id, *rack, well, note + verdict.reason]
    headings = ["Tube", "Sample ID", *(["Rack"] if has_racks else []), "Retest well", "Reason"]
    table = with_sample_details(plan, "Retest list", headings, rows, for_paper=True)

    def mark(sample: int) -> WellMark:
        return WellMark(str(sample + 1), plan.sample_ids[sample])

    caption = "Each well shows its tube's number."
    blocks: list[Block] = [
        *(Paragraph(warning, is_warning=True) for warning in _warnings(batch)),
        FactList(_facts(batch)),
        SectionTitle(f"Samples to test alone{place_key(batch.ledger.retests.layout)}"),
        table if rows else Paragraph("No sample needs a retest."),
        *(plate_map(plan, Stage.RETESTS, layout, n, mark, caption) for n in _plates(layout)),
    ]
    return Document("Retest list", plan.title, plan.code, blocks)


def _open_layout(batch: Batch) -> Layout:
    """The retest plates, with only the samples that are still to be retested."""
    layout = batch.ledger.retests.layout
    places = {at: layout.places[at] for at in batch.samples_in(State.RETEST)}
    plates = {place.plate for place in places.values()}
    return Layout(places, tuple(each for each in layout.controls if each.place.plate in plates))


def _plates(layout: Layout) -> list[int]:
    return sorted({place.plate for place in layout.places.values()})


def _facts(batch: Batch) -> list[tuple[str, str]]:
    plan = batch.plan
    return [
        ("Samples", f"{len(plan.samples):,}: {tally(batch.counts)}"),
        ("Assay", plan.assay.name),
        ("Each retest takes", microlitres(plan.assay.volumes.retest_ul)),
    ]


def _warnings(batch: Batch) -> list[str]:
    warnings = batch_warnings(batch)
    if waiting := batch.counts[State.WAITING]:
        warnings.append(
            f"This list is not complete: results are still out for {counted(waiting, 'sample')}."
        )
    return warnings
