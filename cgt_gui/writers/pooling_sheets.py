"""The sheets from which pools are pipetted."""

from cgt_gui.lab.bench.moves import multichannel_moves
from cgt_gui.lab.bench.volumes import microlitres, pool_volume
from cgt_gui.lab.plan import BatchPlan
from cgt_gui.lab.plates.racks import listed_places
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.words.facts import plan_facts, volume_facts
from cgt_gui.lab.words.findings import plan_finding_texts
from cgt_gui.writers.document import Block, Document, FactList, Paragraph, SectionTitle, WellMark
from cgt_gui.writers.plate_sheets import (
    place_key,
    plate_drawing,
    plate_grid,
    results_sheet,
    short_places,
)
from cgt_gui.writers.tables import Cell, Table


def sheets_document(plan: BatchPlan, with_pool_list: bool = False) -> Document:
    def mark(pool: int) -> WellMark:
        return WellMark(plan.pool_label(pool), microlitres(pool_volume(plan, pool)))

    aliquot = microlitres(plan.assay.volumes.aliquot_ul)
    caption = "Each well shows its pool."
    blocks: list[Block] = [
        *(Paragraph(warning, is_warning=True) for warning in plan_finding_texts(plan)),
        SectionTitle("Summary"),
        FactList([*plan_facts(plan), *volume_facts(plan)]),
        Paragraph(_instruction(plan)),
        *(
            plate_drawing(plan, Stage.POOLS, plan.plate_map, n, mark, caption)
            for n in plan.plate_map.plates
        ),
        *_multichannel_blocks(plan),
        SectionTitle(
            f"By tube: {aliquot} into each well{place_key(plan.plate_map)}", starts_page=True
        ),
        _by_tube(plan),
    ]
    if with_pool_list:
        blocks += [SectionTitle("By pool", starts_page=True), _by_pool(plan)]
    return Document("Pooling sheets", plan.title, plan.code, blocks)


def sheets_tables(plan: BatchPlan) -> list[Table]:
    facts = [
        *plan_facts(plan),
        *volume_facts(plan),
        ("How to pipette", _instruction(plan)),
        *(("Warning", warning) for warning in plan_finding_texts(plan)),
    ]
    return [
        Table("Summary", ["Pooling sheets for", plan.title], facts),
        *(plate_grid(plan, Stage.POOLS, plan.plate_map, plate) for plate in plan.plate_map.plates),
        *(table for table in [_by_move(plan)] if table.rows),
        _by_tube(plan),
        _by_pool(plan),
        results_sheet(plan, Stage.POOLS, plan.plate_map),
    ]


def _instruction(plan: BatchPlan) -> str:
    return (
        f"Open each tube once. Put {microlitres(plan.assay.volumes.aliquot_ul)} into each of its "
        f"wells{place_key(plan.plate_map)}, with a fresh tip each time, and tick the well off. "
        "Keep the tubes for retests."
    )


def _multichannel_blocks(plan: BatchPlan) -> list[Block]:
    if not (table := _by_move(plan)).rows:
        return []
    how = (
        "Either make these moves, or go by the list of tubes that follows. The first tube of a "
        "move goes into its first well; turn the rack for a move along a row. "
        "Use fresh tips each time."
    )
    if listed_places(plan.samples) is None:
        how += " Stand the tubes in racks of 96 in the order of the list, down each column."
    return [SectionTitle("With a multichannel pipette", starts_page=True), Paragraph(how), table]


def _by_move(plan: BatchPlan) -> Table:
    rows: list[list[Cell]] = [
        [number, len(move.transfers), move.source_words, (move.target_words,)]
        for number, move in enumerate(multichannel_moves(plan), start=1)
    ]
    return Table("Multichannel moves", ["Move", "Tips", "From", "Into"], rows)


def _by_tube(plan: BatchPlan) -> Table:
    plate_map = plan.plate_map
    has_racks = any(sample.whereabouts for sample in plan.samples)
    rows: list[list[Cell]] = [
        [
            number,
            sample.id,
            *([sample.whereabouts] if has_racks else []),
            short_places(plate_map, [plate_map.sites[pool].places[0] for pool in pools])
            or "in no pool",
        ]
        for number, (sample, pools) in enumerate(
            zip(plan.samples, plan.design.pools_of, strict=True), start=1
        )
    ]
    return Table("By tube", ["Tube", "Sample ID", *(["Rack"] if has_racks else []), "Wells"], rows)


def _by_pool(plan: BatchPlan) -> Table:
    rows: list[list[Cell]] = [
        [
            plan.pool_names[pool],
            ", ".join(short_places(plan.plate_map, site.places)),
            microlitres(pool_volume(plan, pool)),
            tuple(plan.sample_ids[sample] for sample in plan.pools[pool]),
        ]
        for pool, site in plan.plate_map.sites.items()
    ]
    return Table("By pool", ["Pool", "Well", "Volume", "Samples"], rows)
