"""Plate set-up files, so that an instrument's export comes back with our names in it."""

from collections.abc import Iterator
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


def quantstudio_bytes(batch: Batch, stage: Stage, plate: int) -> bytes:
    """Dyes are left to the lab's template: a guessed one could swap a target with a control."""
    rows = [("[Sample Setup]",), _QUANTSTUDIO_HEADINGS]
    for well in _wells(batch, stage, plate):
        number = str(well.row * batch.plan.plate.columns + well.column + 1)
        task = "NTC" if well.is_negative_control else "UNKNOWN"
        for target in _targets(batch, stage) or [""]:
            rows.append((number, well.name, well.sample_name, "", "", target, task, "", "", "", ""))
    return "".join("\t".join(row) + "\r\n" for row in rows).encode("ascii")


def cfx_bytes(batch: Batch, stage: Stage, plate: int) -> bytes:
    """The format has room for one target; several are left to the lab's template."""
    targets = _targets(batch, stage)
    target = targets[0] if len(targets) == 1 else ""
    rows = [
        [well.name[0], str(well.column + 1), target, well.sample_name]
        for well in _wells(batch, stage, plate)
    ]
    return csv_bytes(Table("", ["Row", "Column", "*Target Name", "*Sample Name"], rows), "ascii")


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


def _wells(batch: Batch, stage: Stage, plate: int) -> Iterator[_Well]:
    """Along the rows, as these instruments count."""
    plan, plate_map = batch.plan, batch.ledger.stage(stage).plate_map
    if plan.plate.is_rotor:
        raise BadInput("Set-up files are for plates, not rotors.", "Import the results by tube.")
    if plate not in plate_map.plates:
        raise BadInput(
            f"This batch has no {stage.plate_title(plate).lower()}.",
            f"It has {counted(len(plate_map.plates), 'plate')}; choose one of those.",
        )
    subjects, controls = plate_map.subjects_on(plate), plate_map.controls_on(plate)
    for well, position in sorted(plan.plate.positions.items(), key=lambda item: item[1]):
        if control := controls.get(well):
            name = tagged(plan, control.title)
            yield _Well(well, *position, name, control.expect is Call.NEGATIVE)
        elif (at := subjects.get(well)) is not None and (
            stage is Stage.POOLS or batch.verdicts[at].state is State.RETEST
        ):
            yield _Well(well, *position, tagged(plan, plan.subject_names(stage)[at], at), False)
