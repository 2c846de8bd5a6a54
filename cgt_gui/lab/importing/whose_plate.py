"""Telling whose a plate's file is, by the wells in which it has its controls."""

from collections.abc import Sequence

from cgt_gui.lab.importing.placing import GatheredControl, PlacedPlate, gathered_at
from cgt_gui.lab.importing.plate_calling import CalledPlate, call_plate
from cgt_gui.lab.importing.rows import Gathered
from cgt_gui.lab.measurements import Call
from cgt_gui.lab.plates.outline import PlateName, PlateOutline

_MOST_NAMED = 3


def plates_that_fit_better(
    called: CalledPlate, ours: PlateOutline, awaited: Sequence[PlateOutline]
) -> tuple[PlateName, ...]:
    """The awaited plates whose controls a file passes, where it does not fit the plate in hand.

    It does not fit if a control failed, or if the other's mark is in a well that we left empty.
    """
    fitting = []
    for other in awaited:
        if other.plate_key != ours.plate_key or other.name == ours.name:
            continue
        if ours.may_share_with(other) or other.may_share_with(ours):
            continue  # one file may rightly hold both
        marks = _positive_wells(other)
        is_beyond_ours = _shows_empty_wells(ours) and not marks <= ours.used_wells
        if marks and (is_beyond_ours or not called.check.passed) and _fits(called, other):
            fitting.append(other.name)
    return tuple(fitting[:_MOST_NAMED])


def _positive_wells(plate: PlateOutline) -> set[str]:
    positive = (each for each in plate.controls if each.control.expect is Call.POSITIVE)
    return {well for each in positive for well in each.site.wells}


def _shows_empty_wells(plate: PlateOutline) -> bool:
    """Whether the wells that it does not use must read as negative."""
    return not plate.is_shared and not plate.is_competitive


def _fits(called: CalledPlate, plate: PlateOutline) -> bool:
    """Whether the file passes a plate's controls, and has no positive where that has nothing."""
    wells, caller = called.placed.wells, called.caller
    controls = tuple(
        GatheredControl(each.control, each.site, gathered_at(each.site, wells))
        for each in plate.controls
    )
    trial = call_plate(
        PlacedPlate(plate.name.number, {}, controls), caller.rule, caller.diseases, {}
    )
    if not trial.check.passed:
        return False
    unused = wells.keys() - plate.used_wells if _shows_empty_wells(plate) else ()
    strays = (trial.caller.values_of(Gathered((wells[well],))) for well in unused)
    return not any(stray.call is Call.POSITIVE for stray in strays)
