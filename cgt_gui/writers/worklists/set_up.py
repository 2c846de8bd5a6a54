"""Plate set-up files, so that an instrument's export comes back with our names in it."""

from dataclasses import dataclass

from cgt_gui.errors import BadInput
from cgt_gui.lab.importing.name_resolver import tagged
from cgt_gui.lab.measurements import Kind
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.wording import counted
from cgt_gui.writers.tables import Table, csv_bytes, looks_like_formula

# As each model names itself in its exports.
QUANTSTUDIO_MODELS = {
    "3": "QuantStudio(TM) 3 System",
    "5": "QuantStudio(TM) 5 System",
    "6-flex": "QuantStudio(TM) 6 Flex System",
    "7-flex": "QuantStudio(TM) 7 Flex System",
    "viia-7": "ViiA 7",
}
QUANTSTUDIO_WARNING = (
    "This file names the wells alone. After importing it, check that every well has its targets "
    "and their dyes, and set the passive reference."
)
_QUANTSTUDIO_HEADINGS = (
    *("Well", "Well Position", "Sample Name", "Sample Color", "Biogroup Name", "Biogroup Color"),
    *("Target Name", "Target Color", "Task", "Reporter", "Quencher", "Quantity", "Comments"),
)


@dataclass(frozen=True)
class _Well:
    name: str
    row: int
    column: int
    sample_name: str


def quantstudio_bytes(batch: Batch, stage: Stage, plate: int, model: str) -> bytes:
    """It has no targets. Each needs its dye, and a guessed one could swap it with a control."""
    header = [f"* Instrument Type = {QUANTSTUDIO_MODELS[model]}", "* Passive Reference = ", ""]
    lines = [*header, "[Sample Setup]", "\t".join(_QUANTSTUDIO_HEADINGS)]
    for well in _wells(batch, stage, plate):
        number = well.row * batch.plan.plate.columns + well.column + 1
        empty = "\t" * (len(_QUANTSTUDIO_HEADINGS) - 3)
        lines.append(f"{number}\t{well.name}\t{well.sample_name}{empty}")
    return "".join(f"{line}\r\n" for line in lines).encode("ascii")


def cfx_bytes(batch: Batch, stage: Stage, plate: int) -> bytes:
    """The format has room for one target; several are left to the lab's template."""
    wells, target = _wells(batch, stage, plate), _only_target(batch, stage)
    rows = [[well.name[0], str(well.column + 1), target, well.sample_name] for well in wells]
    return csv_bytes(Table("", ["Row", "Column", "*Target Name", "*Sample Name"], rows), "ascii")


def _only_target(batch: Batch, stage: Stage) -> str:
    rule = batch.plan.assay.rule(stage)
    if rule.kind is not Kind.CT or len(rule.read_names) != 1:
        return ""
    (name,) = rule.read_names
    is_plain = name.isascii() and name.isprintable() and not set(name) & set(',"\\*[]')
    if not is_plain or looks_like_formula(name):
        raise BadInput(
            f"A set-up file cannot hold the target name “{name}”.",
            "Name the assay's targets with plain letters and digits.",
        )
    return name


def _wells(batch: Batch, stage: Stage, plate: int) -> list[_Well]:
    """Along the rows, as these instruments count."""
    plan, plate_map = batch.plan, batch.ledger.stage(stage).plate_map
    if not plan.plate.is_plate:
        raise BadInput(
            "Set-up files are for plates, not rotors or tubes.", "Import the results by tube."
        )
    if plate not in plate_map.plates:
        raise BadInput(
            f"This batch has no {stage.plate_title(plate).lower()}.",
            f"It has {counted(len(plate_map.plates), 'plate')}; choose one of those.",
        )
    named = [(each.site, tagged(plan, each.control.title)) for each in plate_map.controls_of(plate)]
    named += [
        (site, tagged(plan, plan.subject_names(stage)[subject], subject))
        for subject, site in plate_map.sites_on(plate).items()
        if stage is Stage.POOLS or batch.verdicts[subject].state is State.RETEST
    ]
    wells = (
        _Well(well, *plan.plate.positions[well], name)
        for site, name in named
        for well in site.wells
    )
    return sorted(wells, key=lambda well: (well.row, well.column))
