"""What pooling sheets and retest lists share: plate maps, and a results sheet to fill in."""

from collections.abc import Callable

from cgt_gui.lab.history.events import Stage
from cgt_gui.lab.plan import BatchPlan
from cgt_gui.lab.plates.plate_map import Layout, Place
from cgt_gui.lab.results.measurements import Call
from cgt_gui.writers.document import PlateMap, WellMark
from cgt_gui.writers.tables import Cell, Table


def short_place(layout: Layout, place: Place) -> str:
    """A1 while there is one plate; 2:A1 once there are more."""
    return f"{place.plate}:{place.well}" if len(layout.plates) > 1 else place.well


def place_key(layout: Layout) -> str:
    return " (2:A1 is plate 2, well A1)" if len(layout.plates) > 1 else ""


def plate_map(
    plan: BatchPlan,
    stage: Stage,
    layout: Layout,
    plate: int,
    mark: Callable[[int], WellMark],
    caption: str,
) -> PlateMap:
    marks = {well: mark(subject) for well, subject in layout.subjects_on(plate).items()}
    for well, control in layout.controls_on(plate).items():
        marks[well] = WellMark(control.abbreviation, is_control=True)
        caption += f" {control.abbreviation}: {control.name.lower()}, in {well}."
    title = f"{stage.plate_title(plate)} of {len(layout.plates)}"
    return PlateMap(title, plan.plate, marks, caption)


def well_names(plan: BatchPlan, stage: Stage, layout: Layout, plate: int) -> dict[str, str]:
    """What stands in each used well of a plate, in filling order."""
    subjects = plan.subject_names(stage)
    names = {well: subjects[subject] for well, subject in layout.subjects_on(plate).items()}
    names |= {well: control.name for well, control in layout.controls_on(plate).items()}
    return {well: names[well] for well in plan.plate.wells if well in names}


def plate_grid(plan: BatchPlan, stage: Stage, layout: Layout, plate: int) -> Table:
    """A plate map as a worksheet."""
    names, form = well_names(plan, stage, layout, plate), plan.plate
    rows = [
        [label, *(names.get(form.well_at(row, column), "") for column in range(form.columns))]
        for row, label in enumerate(form.row_labels)
    ]
    return Table(stage.plate_title(plate), ["", *form.column_labels], rows, is_plate=True)


def results_sheet(plan: BatchPlan, stage: Stage, layout: Layout) -> Table:
    rows: list[list[Cell]] = [
        [plate, well, name, None]
        for plate in layout.plates
        for well, name in well_names(plan, stage, layout, plate).items()
    ]
    is_pools = stage is Stage.POOLS
    return Table(
        "Results",
        ["Plate", "Well", "Pool" if is_pools else "Sample ID", "Result"],
        rows,
        preamble=[
            ["Pooling batch" if is_pools else "Retest batch", plan.name],
            ["Fill in each result, then save and import this file."],
            ["A row that is left blank clears no one."],
            [],
        ],
        choices=list(Call),
    )
