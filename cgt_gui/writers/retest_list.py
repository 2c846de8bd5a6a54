"""The list of samples to test one by one. Every one of them must have its retest well."""

from itertools import chain

from cgt_gui.lab.bench.volumes import microlitres
from cgt_gui.lab.checks.findings import findings_of, is_everyday
from cgt_gui.lab.checks.severity import Severity
from cgt_gui.lab.plates.plate_map import PlateMap
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.facts import Facts, pooling_note, tally
from cgt_gui.lab.words.findings import everyday_text, finding_line
from cgt_gui.lab.words.reasons import reasons
from cgt_gui.wording import counted
from cgt_gui.writers.document import Block, Document, FactList, Paragraph, SectionTitle, WellMark
from cgt_gui.writers.plate_sheets import (
    drawn_plates,
    place_key,
    plate_drawing,
    plate_grid,
    results_sheet,
    short_places,
)
from cgt_gui.writers.sample_tables import disease_cells, with_sample_details
from cgt_gui.writers.tables import Cell, Table

_LIKELY = "likely positive"


def retest_table(batch: Batch) -> Table:
    plan, sites, why = batch.plan, batch.ledger.retests.plate_map.sites, reasons(batch)
    rows: dict[int, list[Cell]] = {}
    for index in batch.samples_in(State.RETEST):
        sample, site = plan.samples[index], sites[index]
        tube: list[Cell] = [sample.id, index + 1, sample.rack, sample.position]
        where: list[Cell] = [site.plate if site.wells else None, ", ".join(site.wells)]
        note = _LIKELY if batch.verdicts[index].is_likely_positive else ""
        rows[index] = [*tube, *where, note, why[index], *disease_cells(batch, index)]
    headings = ["Sample ID", "Tube", "Rack", "Position", "Retest plate", "Retest well"]
    headings += ["Note", "Reason", *plan.assay.named_diseases]
    return with_sample_details(plan, "Retest list", headings, rows)


def retest_tables(batch: Batch) -> list[Table]:
    plan, plate_map, why = batch.plan, _open_plate_map(batch), reasons(batch)
    facts = [*_facts(batch), *chain(*_warnings(batch)), ("Note", pooling_note(plan.assay))]
    cleared = {s: [plan.sample_ids[s], why[s]] for s in batch.samples_in(State.CLEARED)}
    return [
        retest_table(batch),
        Table("Summary", ["Retest list for", plan.title], facts),
        *(plate_grid(plan, Stage.RETESTS, plate_map, plate) for plate in drawn_plates(plate_map)),
        results_sheet(plan, Stage.RETESTS, plate_map),
        with_sample_details(plan, "Cleared", ["Sample ID", "Reason"], cleared),
    ]


def retest_document(batch: Batch) -> Document:
    plan, plate_map, why = batch.plan, _open_plate_map(batch), reasons(batch)
    whole_map = batch.ledger.retests.plate_map
    has_racks = any(sample.whereabouts for sample in plan.samples)
    rows: dict[int, list[Cell]] = {}
    for index, site in plate_map.sites.items():
        sample = plan.samples[index]
        note = f"{_LIKELY.upper()}. " if batch.verdicts[index].is_likely_positive else ""
        wells = short_places(whole_map, site.places) or ("",)
        rack = [sample.whereabouts] if has_racks else []
        rows[index] = [index + 1, sample.id, *rack, wells, *disease_cells(batch, index)]
        rows[index].append(note + why[index])
    headings = ["Tube", "Sample ID", *(["Rack"] if has_racks else [])]
    headings += ["Retest well" if plan.plate.has_wells else "Done", *plan.assay.named_diseases]
    table = with_sample_details(plan, "Retest list", [*headings, "Reason"], rows, for_paper=True)

    def mark(sample: int) -> WellMark:
        return WellMark(str(sample + 1), plan.sample_ids[sample])

    caption = "Each well shows its tube's number."
    key = place_key(whole_map) if plan.plate.has_wells else ""
    alarms, notes = _warnings(batch)
    blocks: list[Block] = [
        *(Paragraph(f"{label}: {text}", is_warning=True) for label, text in alarms),
        FactList(_facts(batch)),
        *(Paragraph(text) for _, text in notes),
        SectionTitle(f"Samples to test alone{key}"),
        table if rows else Paragraph("No sample needs a retest."),
        *(
            plate_drawing(plan, Stage.RETESTS, plate_map, n, mark, caption)
            for n in drawn_plates(plate_map)
        ),
    ]
    return Document("Retest list", plan.title, plan.barcode, blocks)


def _open_plate_map(batch: Batch) -> PlateMap:
    """The retest plates, with only the samples that are still to be retested."""
    whole = batch.ledger.retests.plate_map
    sites = {sample: whole.sites[sample] for sample in batch.samples_in(State.RETEST)}
    plates = {site.plate for site in sites.values()}
    controls = tuple(each for each in whole.controls if each.site.plate in plates)
    return PlateMap(sites, controls, whole.shared_plates)


def _facts(batch: Batch) -> list[tuple[str, str]]:
    assay = batch.plan.assay
    count = assay.test.wells_per_test if batch.plan.plate.has_wells else 1
    wells = f" in each of {count} wells" if count > 1 else ""
    return [
        ("Samples", f"{len(batch.plan.samples):,}: {tally(batch.counts)}"),
        ("Assay", assay.name),
        ("Each retest takes", microlitres(assay.volumes.retest_ul) + wells),
    ]


def _warnings(batch: Batch) -> tuple[Facts, Facts]:
    """What must be read first, and what is only worth knowing."""
    alarms, notes = [], []
    for finding in findings_of(batch):
        if is_everyday(batch, finding):
            notes.append(("Note", everyday_text(batch, finding, "this list")))
        elif finding.severity is Severity.NOTE:
            notes.append(finding_line(batch, finding))
        else:
            alarms.append(finding_line(batch, finding))
    if waiting := batch.counts[State.WAITING]:
        still_out = f"results are still out for {counted(waiting, 'sample')}"
        alarms.append(("Note", f"This list is not complete: {still_out}."))
    return alarms, notes
