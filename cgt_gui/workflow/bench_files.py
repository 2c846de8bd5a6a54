"""Files for the bench's machines: robots' worklists, plate set-up files, and labels."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from cgt_gui.errors import BadInput
from cgt_gui.lab.checks.findings import plan_findings
from cgt_gui.lab.plates.outline import PlateOutline
from cgt_gui.lab.plates.racks import RACK_FORMATS
from cgt_gui.lab.records.facts import Volume
from cgt_gui.lab.records.papers import Exported, Paper
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.findings import finding_text
from cgt_gui.wording import in_full, listed
from cgt_gui.workflow.exports import retest_placement
from cgt_gui.workflow.sending import Outgoing
from cgt_gui.workflow.stamp import stamp_now
from cgt_gui.writers.labels import LABEL_SHEETS, labels_for
from cgt_gui.writers.worklists import generic, opentrons, set_up, tecan
from cgt_gui.writers.worklists.transfers import Worklist, worklist_for


@dataclass(frozen=True)
class Choices:
    """What to make, and for which machine."""

    format: str
    stage: Stage = Stage.POOLS
    robot: str = "ot2"
    rack: str = "96"
    columns: tuple[str, ...] = generic.USUAL_COLUMNS
    plate: int = 1
    label_sheet: str = "a4-21"
    labels_skipped: int = 0
    with_tube_labels: bool = True
    model: str = "5"


@dataclass(frozen=True)
class Format:
    """One kind of file for the bench."""

    title: str
    suffixes: tuple[str, ...]
    paper: Paper | None
    """None for a robot's worklist, whose kind of paper depends on the stage."""
    render: Callable[[Batch, Choices], bytes]
    warnings: tuple[str, ...] = ()


def _worklist(batch: Batch, choices: Choices) -> Worklist:
    return worklist_for(batch, choices.stage, RACK_FORMATS[choices.rack])


def _labels(batch: Batch, choices: Choices) -> bytes:
    from cgt_gui.writers.painter.label_pages import label_pages
    from cgt_gui.writers.painter.pages import pdf_of

    sheet, skipped = LABEL_SHEETS[choices.label_sheet], choices.labels_skipped
    if not 0 <= skipped < (places := sheet.columns * sheet.rows):
        raise BadInput(f"{skipped} labels cannot be skipped.", f"Skip from 0 to {places - 1}.")
    labels = labels_for(batch, choices.stage, choices.with_tube_labels)
    title = f"Labels: {batch.plan.title}"
    return pdf_of(lambda _: label_pages(labels, sheet, skipped), title, sheet.paper)


FORMATS = {
    "opentrons": Format(
        "Opentrons protocol",
        (".py",),
        None,
        lambda batch, chosen: opentrons.protocol_bytes(_worklist(batch, chosen), chosen.robot),
    ),
    "tecan": Format(
        "Tecan worklist",
        (".gwl",),
        None,
        lambda batch, chosen: tecan.gwl_bytes(_worklist(batch, chosen)),
        (tecan.TIP_WARNING,),
    ),
    "csv": Format(
        "Hamilton or Biomek worklist",
        (".csv", ".txt"),
        None,
        lambda batch, chosen: generic.worklist_csv(_worklist(batch, chosen), chosen.columns),
    ),
    "quantstudio": Format(
        "QuantStudio plate set-up",
        (".txt", ".tsv"),
        Paper.SET_UP,
        lambda batch, chosen: set_up.quantstudio_bytes(
            batch, chosen.stage, chosen.plate, chosen.model
        ),
        (set_up.QUANTSTUDIO_WARNING,),
    ),
    "cfx": Format(
        "Bio-Rad CFX plate set-up",
        (".csv",),
        Paper.SET_UP,
        lambda batch, chosen: set_up.cfx_bytes(batch, chosen.stage, chosen.plate),
    ),
    "labels": Format("Labels with barcodes", (".pdf",), Paper.LABELS, _labels),
}


class BenchFile:
    """One file for the bench. Nothing is stored until it is sent."""

    def __init__(
        self, batch: Batch, choices: Choices, elsewhere: Sequence[PlateOutline] = ()
    ) -> None:
        """A file for the retests needs `awaited_elsewhere`, since it may give them their wells."""
        self.format, self._before, stage = FORMATS[choices.format], batch, choices.stage
        self._placement = retest_placement(batch, elsewhere) if stage is Stage.RETESTS else []
        batch = batch.after(self._placement, stamp_now())
        if not batch.ledger.stage(stage).plate_map.sites:
            remedy = (
                "Make it for the retests."
                if stage is Stage.POOLS
                else "Import the pools' results first."
            )
            raise BadInput(f"{batch.plan.name} has no {stage} to make this file for.", remedy)
        worklist = Paper.POOLING_WORKLIST if stage is Stage.POOLS else Paper.RETEST_WORKLIST
        self.paper = self.format.paper or worklist
        self._data = self.format.render(batch, choices)
        self.warnings = [*self.format.warnings, *_warnings(batch, choices)]

    def to_file(self, path: Path) -> Outgoing:
        if self.paper is Paper.LABELS and path.suffix.lower() not in self.format.suffixes:
            raise BadInput(f"Labels cannot be saved as {path.name}.", "End the name with .pdf.")
        records, files = [Exported(self.paper, path.name)], {path: self._data}
        return Outgoing(
            self._before, stamp_now(), self._placement, records, files, warnings=self.warnings
        )


def _warnings(batch: Batch, choices: Choices) -> list[str]:
    paper, plates = (
        FORMATS[choices.format].paper,
        batch.ledger.stage(choices.stage).plate_map.plates,
    )
    if paper is Paper.SET_UP and len(plates) > 1:
        others = listed(plate for plate in plates if plate != choices.plate)
        return [f"This file is for plate {choices.plate} alone. Make one for plate {others} too."]
    if paper is not None:
        return [] if paper is Paper.SET_UP else _where_controls_go(batch, choices.stage)
    of_volumes = (each for each in plan_findings(batch.plan) if isinstance(each.seen.facts, Volume))
    warnings = [finding_text(batch, finding) for finding in of_volumes]
    if not any(sample.whereabouts for sample in batch.plan.samples):
        warnings.append(
            f"The sample list gives no places, so the tubes must stand in racks of {choices.rack} "
            "in the list's order, down each column from A1."
        )
    if choices.format == "csv" and _worklist(batch, choices).shares:
        warnings.append(
            "The last rows share each pool out to its other wells. The robot's method must make "
            "them last, and mix each pool before it draws from it."
        )
    if choices.format == "opentrons":
        warnings += opentrons.overflow_warning(_worklist(batch, choices))
    return warnings + _where_controls_go(batch, choices.stage)


def _where_controls_go(batch: Batch, stage: Stage) -> list[str]:
    """The wells of each marked plate's controls, which neither worklists nor labels have."""
    if not batch.plan.assay.mark_plates or not batch.plan.plate.has_wells:
        return []
    plate_map, warnings = batch.ledger.stage(stage).plate_map, []
    for plate in sorted({plate_map.sites[test].plate for _, test in batch.still_to_pipette(stage)}):
        controls = plate_map.controls_of(plate)
        if wells := [f"{each.control.title} in {'+'.join(each.site.wells)}" for each in controls]:
            warnings.append(
                f"{stage.plate_title(plate)} is marked, so add its controls by hand in these "
                f"wells: {in_full(wells)}."
            )
    return warnings
