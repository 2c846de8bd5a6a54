"""Plate set-up files, so that an instrument's export comes back with our names in it."""

from dataclasses import dataclass

from cgt_gui.errors import BadInput
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.results.measurements import Call, Kind
from cgt_gui.lab.results.name_resolver import tagged
from cgt_gui.lab.results.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.wording import counted
from cgt_gui.writers.tables import Table, csv_bytes, looks_like_formula

_QUANTSTUDIO_HEADINGS = (
    *("Well", "Well Position", "Sample Name", "Biogroup Name", "Biogroup Color", "Target Name"),
    *("Task", "Reporter", "Quencher", "Quantity", "Comments"),
)


@dataclass(frozen=True)
class _Well:
    name: str
    row: int
    column: int
    sample_name: str
    is_negative_control: bool
    targets: list[str]


def quantstudio_bytes(batch: Batch, stage: Stage, plate: int) -> bytes:
    """Dyes are left to the lab's template: a guessed one could swap a target with a control."""
    rows = [("[Sample Setup]",), _QUANTSTUDIO_HEADINGS]
    for well in _wells(batch, stage, plate):
        number = str(well.row * batch.plan.plate.columns + well.column + 1)
        task = "NTC" if well.is_negative_control else "UNKNOWN"
        for target in well.targets or [""]:
            rows.append((number, well.name, well.sample_name, "", "", target, task, "", "", "", ""))
    return "".join("\t".join(row) + "\r\n" for row in rows).encode("ascii")


def cfx_bytes(batch: Batch, stage: Stage, plate: int) -> bytes:
    """The format has room for one target; several are left to the lab's template."""
    rows = [
        [well.name[0], str(well.column + 1), _only(well.targets), well.sample_name]
        for well in _wells(batch, stage, plate)
    ]
    return csv_bytes(Table("", ["Row", "Column", "*Target Name", "*Sample Name"], rows), "ascii")


def _only(targets: list[str]) -> str:
    return targets[0] if len(targets) == 1 else ""


def _targets(batch: Batch, stage: Stage) -> list[str]:
    rule = batch.plan.assay.rule(stage)
    names = list(rule.read_names) if rule.kind is Kind.CT else []
    for name in names:
        is_plain = name.isascii() and name.isprintable() and not set(name) & set(',"\\*[]')
        if not is_plain or looks_like_formula(name):
            raise BadInput(
                f"A set-up file cannot hold the target name “{name}”.",
                "Name the assay's targets with plain letters and digits.",
            )
    return names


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
    named = [
        (each.site, tagged(plan, each.control.title), each.control.expect is Call.NEGATIVE)
        for each in plate_map.controls_of(plate)
    ]
    named += [
        (site, tagged(plan, plan.subject_names(stage)[subject], subject), False)
        for subject, site in plate_map.sites_on(plate).items()
        if stage is Stage.POOLS or batch.verdicts[subject].state is State.RETEST
    ]
    targets = _targets(batch, stage)
    # With several wells and several targets, only the lab's template knows which holds which.
    if len(targets) > 1 and plan.assay.rule(stage).wells_per_test > 1:
        targets = []
    wells = (
        _Well(well, *plan.plate.positions[well], name, is_negative, targets)
        for site, name, is_negative in named
        for well in site.wells
    )
    return sorted(wells, key=lambda well: (well.row, well.column))
