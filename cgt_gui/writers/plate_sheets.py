"""What pooling sheets and retest lists share: plate maps, and a results sheet to fill in."""

from collections.abc import Callable, Sequence

from cgt_gui.lab.measurements import Call
from cgt_gui.lab.plates.plate_map import Place, PlateMap
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.stages import Stage
from cgt_gui.wording import in_full
from cgt_gui.writers.document import PlateDrawing, WellMark
from cgt_gui.writers.tables import Cell, Table


def short_places(plate_map: PlateMap, places: Sequence[Place]) -> tuple[str, ...]:
    """A1 while there is one plate; 2:A1 once there are more."""
    has_several = len(plate_map.plates) > 1
    return tuple(f"{place.plate}:{place.well}" if has_several else place.well for place in places)


def drawn_plates(plate_map: PlateMap) -> list[int]:
    """The plates that hold a test. Tubes stand on none."""
    return sorted({site.plate for site in plate_map.sites.values() if site.wells})


def place_key(plate_map: PlateMap) -> str:
    return " (2:A1 is plate 2, well A1)" if len(plate_map.plates) > 1 else ""


def plate_drawing(
    plan: BatchPlan,
    stage: Stage,
    plate_map: PlateMap,
    plate: int,
    mark: Callable[[int], WellMark],
    caption: str,
) -> PlateDrawing:
    marks = {well: mark(subject) for well, subject in plate_map.subjects_on(plate).items()}
    for well, control in plate_map.controls_on(plate).items():
        marks[well] = WellMark(control.name, is_control=True)
    for each in plate_map.controls_of(plate):
        role = f"{each.control.expect} control" if each.control.expect else "blank or calibrator"
        if each.control.is_mark:
            role = "once more, to mark this plate"
        caption += f" {each.control.name}: {role}, in {in_full(each.site.wells)}."
    if plan.assay.mark_plates and plate_map.controls_of(plate):
        caption += " The positive control moves from plate to plate, so go by this map."
    if plate in plate_map.shared_plates:
        caption += " The other wells are free for other work."
    title = f"{stage.plate_title(plate)} of {len(plate_map.plates)}"
    return PlateDrawing(title, plan.plate, marks, caption)


def well_names(plan: BatchPlan, stage: Stage, plate_map: PlateMap, plate: int) -> dict[str, str]:
    """What stands in each used well of a plate, in filling order."""
    subjects = plan.subject_names(stage)
    names = {well: subjects[subject] for well, subject in plate_map.subjects_on(plate).items()}
    names |= {well: control.title for well, control in plate_map.controls_on(plate).items()}
    return {well: names[well] for well in plan.plate.wells if well in names}


def plate_grid(plan: BatchPlan, stage: Stage, plate_map: PlateMap, plate: int) -> Table:
    """A plate map as a worksheet."""
    names, form = well_names(plan, stage, plate_map, plate), plan.plate
    rows = [
        [label, *(names.get(form.well_at(row, column), "") for column in range(form.columns))]
        for row, label in enumerate(form.row_labels)
    ]
    return Table(stage.plate_title(plate), ["", *form.column_labels], rows, is_plate=True)


def results_sheet(plan: BatchPlan, stage: Stage, plate_map: PlateMap) -> Table:
    """A row for each well, to fill in. Where tests have several wells or none, for each test."""
    is_pools, results = stage is Stage.POOLS, plan.assay.named_diseases or ("Result",)
    rows: list[list[Cell]]
    if plan.plate.has_wells and plan.assay.rule(stage).wells_per_test == 1:
        places = ["Plate", "Well"]
        rows = [
            [plate, well, name]
            for plate in plate_map.plates
            for well, name in well_names(plan, stage, plate_map, plate).items()
        ]
    else:
        names = plan.subject_names(stage)
        tests = [(site, names[subject]) for subject, site in plate_map.sites.items()]
        tests += [(c.site, c.control.title) for c in plate_map.controls if c.control.expect]
        tests.sort(key=lambda test: test[0].plate)
        places = ["Plate", "Stands in"] * plan.plate.has_wells
        rows = [[s.plate, in_full(s.wells), name] if places else [name] for s, name in tests]
    return Table(
        "Results",
        [*places, "Pool" if is_pools else "Sample ID", *results],
        [[*row, *[None] * len(results)] for row in rows],
        preamble=[
            ["Pooling batch" if is_pools else "Retest batch", plan.tag],
            ["Fill in each result, then save and import this file."],
            ["A row that is left blank clears no one."],
            [],
        ],
        choices=list(Call),
        columns_to_fill=len(results),
    )
