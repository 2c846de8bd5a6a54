"""The sheets from which pools are pipetted."""

from collections.abc import Set

from cgt_gui.lab.bench.moves import multichannel_moves
from cgt_gui.lab.bench.volumes import microlitres, needed_volume, pool_volume, share_volume
from cgt_gui.lab.plates.racks import listed_places
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.facts import plan_facts, volume_facts
from cgt_gui.lab.words.findings import plan_finding_texts
from cgt_gui.wording import in_full
from cgt_gui.writers.document import Block, Document, FactList, Paragraph, SectionTitle, WellMark
from cgt_gui.writers.plate_sheets import (
    drawn_plates,
    place_key,
    plate_drawing,
    plate_grid,
    results_sheet,
    short_places,
)
from cgt_gui.writers.tables import Cell, Table


def sheets_document(batch: Batch, with_pool_list: bool = False) -> Document:
    plan, left_out = batch.plan, _left_out(batch)

    def mark(pool: int) -> WellMark:
        is_shared_out = len(plan.plate_map.sites[pool].wells) > 1
        volume = "" if is_shared_out else microlitres(pool_volume(plan, pool, left_out))
        return WellMark(plan.pool_label(pool), volume)

    aliquot = microlitres(plan.assay.volumes.aliquot_ul)
    caption = "Each well shows its pool."
    blocks: list[Block] = [
        *(Paragraph(warning, is_warning=True) for warning in _warnings(plan, left_out)),
        SectionTitle("Summary"),
        FactList([*plan_facts(plan), *volume_facts(plan)]),
        Paragraph(_instruction(plan)),
        *(
            plate_drawing(plan, Stage.POOLS, plan.plate_map, n, mark, caption)
            for n in drawn_plates(plan.plate_map)
        ),
        *_multichannel_blocks(plan),
    ]
    by_tube = f"By tube: {aliquot} into each {_vessel(plan)}{place_key(plan.plate_map)}"
    if not plan.plate.has_wells:
        blocks += [SectionTitle(f"By pool: {aliquot} from each sample"), _by_pool(plan, left_out)]
    blocks += [SectionTitle(by_tube, starts_page=True), _by_tube(plan, left_out)]
    if (shares := _shares(plan, left_out)).rows:
        blocks += [SectionTitle("Then mix each pool, and share it out"), shares]
    if with_pool_list and plan.plate.has_wells:
        blocks += [SectionTitle("By pool", starts_page=True), _by_pool(plan, left_out)]
    return Document("Pooling sheets", plan.title, plan.barcode, blocks)


def sheets_tables(batch: Batch) -> list[Table]:
    plan, left_out = batch.plan, _left_out(batch)
    facts = [
        *plan_facts(plan),
        *volume_facts(plan),
        ("How to pipette", _instruction(plan)),
        *(("Warning", warning) for warning in _warnings(plan, left_out)),
    ]
    return [
        Table("Summary", ["Pooling sheets for", plan.title], facts),
        *(
            plate_grid(plan, Stage.POOLS, plan.plate_map, plate)
            for plate in drawn_plates(plan.plate_map)
        ),
        *(table for table in [_by_move(plan)] if table.rows),
        _by_tube(plan, left_out),
        *(table for table in [_shares(plan, left_out)] if table.rows),
        _by_pool(plan, left_out),
        results_sheet(plan, Stage.POOLS, plan.plate_map),
    ]


def _left_out(batch: Batch) -> set[int]:
    """The withdrawn samples, while no pool is tested and nothing shows that they went in."""
    pools = batch.ledger.pools
    if pools.results:
        return set()
    return {sample for sample in batch.ledger.withdrawn if not pools.bench.made.get(sample)}


def _warnings(plan: BatchPlan, left_out: Set[int]) -> list[str]:
    warnings = list(plan_finding_texts(plan))
    if left_out:
        ids = in_full(plan.sample_ids[sample] for sample in sorted(left_out))
        warnings.append(f"Withdrawn, and not to be pipetted: {ids}.")
    needed = needed_volume(plan)
    for pool in range(len(plan.pools)):
        if 0 < (volume := round(pool_volume(plan, pool, left_out), 6)) < needed:
            warnings.append(
                f"{plan.pool_title(pool)} will hold {microlitres(volume)}, but its test needs "
                f"{microlitres(needed)}. Take more from each of its tubes, in equal parts."
            )
    return warnings


def _vessel(plan: BatchPlan) -> str:
    return "well" if plan.plate.has_wells else "pool"


def _instruction(plan: BatchPlan) -> str:
    vessel, aliquot = _vessel(plan), microlitres(plan.assay.volumes.aliquot_ul)
    sentences = [
        *["Label a tube for each pool."] * (not plan.plate.has_wells),
        f"Open each sample's tube once. Put {aliquot} into each of its {vessel}s"
        f"{place_key(plan.plate_map)}, with a fresh tip each time, and tick the {vessel} off.",
        *["Then mix each pool, and share it out to its other wells."] * bool(_shares(plan).rows),
        "Keep the tubes for retests.",
    ]
    return " ".join(sentences)


def _shares(plan: BatchPlan, left_out: Set[int] = frozenset()) -> Table:
    plate_map = plan.plate_map
    rows: list[list[Cell]] = [
        [
            plan.pool_names[pool],
            short_places(plate_map, site.places)[0],
            microlitres(share_volume(plan, pool, len(set(plan.pools[pool]) - left_out))),
            short_places(plate_map, site.places[1:]),
        ]
        for pool, site in plate_map.sites.items()
        if len(site.wells) > 1
    ]
    return Table("Sharing out", ["Pool", "Mix in", "Volume", "Into"], rows)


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


def _by_tube(plan: BatchPlan, left_out: Set[int]) -> Table:
    has_racks = any(sample.whereabouts for sample in plan.samples)
    rows: list[list[Cell]] = [
        [
            number,
            sample.id,
            *([sample.whereabouts] if has_racks else []),
            "withdrawn"
            if number - 1 in left_out
            else _where_to_pipette(plan, pools) or "in no pool",
        ]
        for number, (sample, pools) in enumerate(
            zip(plan.samples, plan.design.pools_of, strict=True), start=1
        )
    ]
    headings = ["Tube", "Sample ID", *["Rack"] * has_racks, f"{_vessel(plan).capitalize()}s"]
    return Table("By tube", headings, rows)


def _where_to_pipette(plan: BatchPlan, pools: tuple[int, ...]) -> tuple[str, ...]:
    if not plan.plate.has_wells:
        return tuple(plan.pool_title(pool) for pool in pools)
    return short_places(plan.plate_map, [plan.plate_map.sites[pool].places[0] for pool in pools])


def _by_pool(plan: BatchPlan, left_out: Set[int]) -> Table:
    rows: list[list[Cell]] = [
        [
            plan.pool_names[pool],
            *[", ".join(short_places(plan.plate_map, site.places))] * plan.plate.has_wells,
            microlitres(pool_volume(plan, pool, left_out)),
            tuple(plan.sample_ids[sample] for sample in plan.pools[pool] if sample not in left_out),
        ]
        for pool, site in plan.plate_map.sites.items()
    ]
    return Table("By pool", ["Pool", *["Well"] * plan.plate.has_wells, "Volume", "Samples"], rows)
