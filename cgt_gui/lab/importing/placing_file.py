"""Placing a file in a batch: by its wells if it has them, or else by its names."""

from dataclasses import replace

from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.importing import identity
from cgt_gui.lab.importing.name_resolver import NameResolver, OtherBatches
from cgt_gui.lab.importing.placing import Destination, PlacedPlate
from cgt_gui.lab.importing.placing_by_name import ByName
from cgt_gui.lab.importing.placing_by_well import ByWell
from cgt_gui.lab.importing.rows import Row, rows_of
from cgt_gui.lab.measurements import ResultsFile
from cgt_gui.lab.plates.formats import PlateFormat, parse_well
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch


def place(
    batch: Batch, file: ResultsFile, rule: Rule, to: Destination, others: OtherBatches
) -> list[PlacedPlate]:
    """The plates that a file holds. A file that contradicts the batch is refused."""
    plate, sites = batch.plan.plate, batch.ledger.stage(to.stage).plate_map.sites
    used = [read for read in file.reads if read.name in rule.read_names]
    unused = [read for read in file.reads if read.name not in rule.read_names]
    numbers_are_pools = all(read.names_are_pools for read in used)
    names = NameResolver(batch, to.stage, others, numbers_are_pools)
    rows = _as_wells_or_names(rows_of(used, unused), plate, to.stage, names)
    identity.check_titles(file, batch, to.stage, names, others)

    named = {names.subject(row.name) for row in rows} - {None}
    is_laid_out = not named or not named.isdisjoint(sites)
    has_wells = plate.has_wells and any(row.well for row in rows)
    if has_wells and is_laid_out and not to.ignore_wells:
        return ByWell(batch, to, names, others).plates(rows)
    return ByName(batch, to, rule, names, others).plates(rows)


def _as_wells_or_names(
    rows: list[Row], plate: PlateFormat, stage: Stage, names: NameResolver
) -> list[Row]:
    """P1 may be a well or a pool. Where the file's reading fits nothing, the rows as the other."""
    wells_could_be_names = all(not row.name and names.subject(row.well) is not None for row in rows)
    if wells_could_be_names and any(row.well not in plate.positions for row in rows):
        return [replace(row, well=None, name=row.well) for row in rows]
    names_fit_nothing = all(not row.well and names.subject(row.name) is None for row in rows)
    if names_fit_nothing and stage is Stage.POOLS:
        as_wells = [replace(row, well=parse_well(row.name or ""), name=None) for row in rows]
        if all(row.well in plate.positions for row in as_wells):
            return as_wells
    return rows
