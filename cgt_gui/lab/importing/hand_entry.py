"""Results entered, or corrected, by hand. They take the same way as a file's."""

from collections.abc import Mapping
from dataclasses import dataclass

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.rule import Rule, Target
from cgt_gui.lab.importing.placing import GatheredControl, PlacedPlate
from cgt_gui.lab.importing.plate_calling import CalledPlate
from cgt_gui.lab.importing.recording import call_placed
from cgt_gui.lab.importing.rows import Gathered, Row
from cgt_gui.lab.measurements import Call, Kind, Measurement, Read
from cgt_gui.lab.plates.plate_map import Site
from cgt_gui.lab.records.attempts import Fault
from cgt_gui.lab.records.runs import Run
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.wording import listed

Key = int | str
"""A subject, or a control's name."""
Calls = Mapping[Key, Mapping[str, Call]]
"""The call for each disease, of each test and control on a plate."""


@dataclass(frozen=True)
class HandEntry:
    """A whole plate's calls, as the technician left them."""

    stage: Stage
    plate: int
    calls: Calls


def standing_calls(batch: Batch, stage: Stage, plate: int) -> dict[Key, dict[str, Call]]:
    """What is stored for a plate and can be kept. A run that failed is entered afresh."""
    ledger = batch.ledger.stage(stage)
    results = {s: ledger.results.get(s) for s in ledger.plate_map.sites_on(plate)}
    calls: dict[Key, dict[str, Call]] = {
        subject: attempt.calls
        for subject, attempt in results.items()
        if attempt and attempt.fault is not Fault.CONTROL_FAILED
    }
    check = ledger.checks.get(plate)
    for each in check.controls if check and check.passed else ():
        if each.control.expect:
            calls[each.control.name] = dict.fromkeys(batch.plan.assay.diseases, each.control.expect)
    return calls


def call_by_hand(batch: Batch, entry: HandEntry) -> tuple[Run, list[CalledPlate]]:
    """The run that a hand entry makes, and its plate. It holds only the calls that differ."""
    stage, plate, calls = entry.stage, entry.plate, entry.calls
    plate_map, before = batch.ledger.stage(stage).plate_map, standing_calls(batch, stage, plate)
    if calls == before:
        raise BadInput("No result has been entered or changed.", "Choose wells, then their result.")
    # A mark goes by its control's name, and so is entered with it.
    placed = plate_map.controls_of(plate)
    controls = [each for each in placed if each.control.expect and not each.control.is_mark]
    names = [each.control.name for each in controls]
    if unset := [each for each in controls if each.control.name not in calls]:
        raise BadInput(
            "The controls have no result yet "
            f"({listed(each.site.well or each.control.name for each in unset)}).",
            "Enter them too. One that was not run is invalid.",
        )
    if all(calls[name] == before.get(name) for name in names):
        controls = []  # they stand as they were checked before
    targets = tuple(Target(disease or "call", disease) for disease in batch.plan.assay.diseases)

    def entered(key: Key, site: Site, name: str, is_new: bool) -> Gathered:
        given = calls.get(key, {}) if is_new else {}
        values = {
            target.name: Measurement(given[target.disease], site.well or None, name, plate)
            for target in targets
            if target.disease in given
        }
        return Gathered((Row(plate, site.well or None, name, values),) if values else ())

    titles = batch.plan.subject_names(stage)
    tests = {
        subject: entered(subject, site, titles[subject], calls.get(subject) != before.get(subject))
        for subject, site in plate_map.sites_on(plate).items()
    }
    gathered = tuple(
        GatheredControl(c.control, c.site, entered(c.control.name, c.site, c.control.name, True))
        for c in controls
    )
    rows = [row for each in (*tests.values(), *(c.wells for c in gathered)) for row in each.rows]
    reads = tuple(
        Read(t.name, Kind.CALL, tuple(row.values[t.name] for row in rows if t.name in row.values))
        for t in targets
    )
    run = Run(stage, Rule(Kind.CALL, targets), reads)
    return run, [call_placed(batch, run, PlacedPlate(plate, tests, gathered, strangers={}))]
