"""Results entered, or corrected, by hand. They take the same way as a file's."""

from collections.abc import Mapping

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.rule import Rule, Target
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.history.events import Run
from cgt_gui.lab.plates.plate_map import Site
from cgt_gui.lab.results.attempts import Fault
from cgt_gui.lab.results.measurements import Call, Kind, Measurement, Read
from cgt_gui.lab.results.placing import GatheredControl, PlacedPlate
from cgt_gui.lab.results.recording import Recording, call_placed, record
from cgt_gui.lab.results.rows import Gathered, Row
from cgt_gui.lab.stages import Stage
from cgt_gui.wording import listed

Key = int | str
"""A subject, or a control's name."""
Calls = Mapping[Key, Mapping[str, Call]]
"""The call for each disease, of each test and control on a plate."""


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


def record_by_hand(batch: Batch, stage: Stage, plate: int, calls: Calls) -> Recording:
    """`calls` is the whole plate as the technician left it; only what differs is recorded."""
    plate_map, before = batch.ledger.stage(stage).plate_map, standing_calls(batch, stage, plate)
    if calls == before:
        raise BadInput("No result has been entered or changed.", "Choose wells, then their result.")
    controls = [each for each in plate_map.controls_of(plate) if each.control.expect]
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
    called = call_placed(batch, run, PlacedPlate(plate, tests, gathered, strangers={}))
    recording = record(batch, run, [called])
    if not recording.event.attempts:
        raise BadInput("No result would change.", f"Enter the {stage.subject}s' results too.")
    return recording
