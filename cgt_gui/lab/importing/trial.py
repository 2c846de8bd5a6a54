"""Trying a rule on a file, with no batch: every well that the file has is taken as a test."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.control_names import control_named
from cgt_gui.lab.assays.controls import Control, first_expecting
from cgt_gui.lab.assays.lessons import Lessons
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.importing import read_choice
from cgt_gui.lab.importing.answering import apply_answers
from cgt_gui.lab.importing.habits import as_taught
from cgt_gui.lab.importing.placing import GatheredControl, PlacedPlate
from cgt_gui.lab.importing.plate_calling import CalledPlate, call_plate
from cgt_gui.lab.importing.rows import Gathered, Row, rows_of
from cgt_gui.lab.measurements import ResultsFile
from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.lab.plates.laying_out import slots_of
from cgt_gui.lab.plates.plate_map import Site
from cgt_gui.wording import listed


@dataclass(frozen=True)
class Trial:
    """A file's first plate, as a rule calls it."""

    called: CalledPlate
    titles: list[str]
    """Each test's wells, or its name."""


def try_rule(
    rule: Rule,
    diseases: Sequence[str],
    file: ResultsFile,
    plate: PlateFormat,
    pool_size: int = 1,
    lessons: Lessons | None = None,
) -> Trial:
    file = as_taught(file, rule, lessons)
    names = rule.target_names or read_choice.default_targets(file, rule, diseases)
    if not names:
        raise BadInput(
            "It is not certain which of the file's reads count.",
            f"Type those under Targets. The file has {listed((r.name for r in file.reads), 12)}.",
        )
    file, rule = read_choice.with_verdicts(file, rule.with_targets(names))
    rule = read_choice.resolve_rule(rule, file, diseases)
    file = apply_answers(file, rule, lessons, {}).file
    rows = rows_of([read for read in file.reads if read.name in rule.read_names])
    rows = [row for row in rows if row.plate == rows[0].plate]
    fixed = {well: control for control in rule.controls for well in control.wells}
    of_controls: dict[Control, list[Row]] = defaultdict(list)
    of_tests: dict[str, list[Row]] = defaultdict(list)
    slots = {well: slot for slot in slots_of(plate, rule, set(fixed)) for well in slot}
    for row in rows:
        control = fixed.get(row.well or "") or control_named(row.name or "", rule.controls)
        if control is None and row.declared_control:
            control = first_expecting(rule.controls, row.declared_control)
        if control:
            of_controls[control].append(row)
        elif row.name or not row.is_blank:  # A grid has a cell for each unused well too.
            of_tests["+".join(slots.get(row.well or "", [row.label]))].append(row)
    has_wells = any(row.well for row in rows)
    for control in fixed.values() if has_wells else ():
        of_controls.setdefault(control, [])
    controls = tuple(
        GatheredControl(
            control,
            Site(1, tuple(row.well for row in some if row.well)),
            Gathered(tuple(some), not has_wells or len(some) >= len(control.wells)),
        )
        for control, some in of_controls.items()
    )
    tests = [
        Gathered(tuple(some), not has_wells or len(some) >= rule.wells_per_test)
        for some in of_tests.values()
    ]
    placed = PlacedPlate(1, dict(enumerate(tests)), controls)
    sizes = dict.fromkeys(placed.tests, pool_size)
    return Trial(call_plate(placed, rule, diseases, sizes), list(of_tests))
