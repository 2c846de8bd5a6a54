"""What labels say, and the common sheets that they are printed on."""

from dataclasses import dataclass

from cgt_gui.lab.bench.codes import label_code, plate_code
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch


@dataclass(frozen=True)
class LabelSheet:
    """Lengths are in millimetres."""

    title: str
    paper: str
    columns: int
    rows: int
    size: tuple[float, float]
    corner: tuple[float, float]
    """Of the first label, from the top left of the paper."""
    column_pitch: float


LABEL_SHEETS = {
    "a4-21": LabelSheet(
        "A4, 21 of 63.5 × 38.1 mm (L7160)", "A4", 3, 7, (63.5, 38.1), (7.21, 15.15), 66.04
    ),
    "a4-65": LabelSheet(
        "A4, 65 of 38.1 × 21.2 mm (L7651)", "A4", 5, 13, (38.1, 21.2), (4.67, 10.7), 40.64
    ),
    "letter-30": LabelSheet(
        "Letter, 30 of 2⅝ × 1 in (5160)", "Letter", 3, 10, (66.675, 25.4), (4.76, 12.7), 69.85
    ),
    "letter-80": LabelSheet(
        "Letter, 80 of 1¾ × ½ in (5167)", "Letter", 4, 20, (44.45, 12.7), (7.62, 12.7), 52.07
    ),
}


@dataclass(frozen=True)
class Label:
    name: str
    batch: str
    detail: str
    barcode: str
    is_for_tube: bool = False


def labels_for(batch: Batch, stage: Stage, with_tubes: bool) -> list[Label]:
    """One for each plate, and one for each pool's tube. With no plate, one for each test."""
    plan, plate_map = batch.plan, batch.ledger.stage(stage).plate_map
    labels, has_wells = [], plan.plate.has_wells
    for plate in plate_map.plates if has_wells else ():
        title = f"{stage.plate_title(plate)} of {len(plate_map.plates)}"
        code = plate_code(plan.barcode, stage, plate)
        labels.append(Label(title, plan.title, plan.assay.name, code))
    if stage is Stage.POOLS:
        subjects = list(plate_map.sites) if with_tubes or not has_wells else []
    else:
        subjects = [] if has_wells else batch.samples_in(State.RETEST)
    for subject in subjects:
        site, title = plate_map.sites[subject], plan.subject_title(stage, subject)
        code = label_code(plan.barcode, stage, subject, site)
        labels.append(Label(title, plan.title, str(site) or plan.assay.name, code, True))
    return labels
