"""Results entered, or corrected, by hand."""

from collections.abc import Mapping
from dataclasses import replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.history.events import Stage
from cgt_gui.lab.results.calling import Result, Values
from cgt_gui.lab.results.measurements import Call, Kind
from cgt_gui.lab.results.outcome import call_plate
from cgt_gui.lab.results.placing import whole_plate
from cgt_gui.wording import listed
from cgt_gui.workflow.proposal import Proposal
from cgt_gui.workflow.recording import overruled, recording, replacement, vetted

_BY_HAND = Rule(Kind.CALL, targets=("call",))


def current_calls(batch: Batch, stage: Stage, plate: int) -> dict[str, Call]:
    """What is stored for each well of a plate, controls included."""
    ledger = batch.ledger.stage(stage)
    calls = {
        well: ledger.results[subject].call
        for well, subject in ledger.layout.subjects_on(plate).items()
        if subject in ledger.results
    }
    checks = {place.well: check for place, check in ledger.checks.items() if place.plate == plate}
    return calls | {well: check.result.call for well, check in checks.items()}


def propose_by_hand(batch: Batch, stage: Stage, plate: int, calls: Mapping[str, Call]) -> Proposal:
    """`calls` is the whole plate as the technician left it; only what differs is recorded."""
    ledger, before = batch.ledger.stage(stage), current_calls(batch, stage, plate)
    if calls == before:
        raise BadInput("No result has been entered or changed.", "Choose wells, then their result.")
    by_well: dict[str, Values] = {well: {"call": call} for well, call in calls.items()}
    run = whole_plate(ledger.layout, plate, by_well)
    controls = ledger.layout.controls_on(plate)
    is_correction = any(map(ledger.has_valid_result, run.subjects))
    if is_correction and all(calls.get(well) is before.get(well) for well in controls):
        if plate in ledger.failed_plates():
            raise BadInput(
                "A control of this plate failed.", "Run it again, and enter its controls too."
            )
        run = replace(run, controls=())  # they stand as they were checked before
    if unset := [each.place.well for each in run.controls if each.place and not each.values]:
        raise BadInput(
            f"The controls have no result yet ({listed(unset)}).",
            "Enter them too. One that was not run is invalid.",
        )
    outcome = call_plate(stage, run, _BY_HAND, expects_controls=False)
    has_failed = not all(check.passed for check in outcome.checks)
    results = {
        at: result if result.call is Call.INVALID else Result(result.call, "entered by hand")
        for at, result in vetted(batch, stage, outcome.results).items()
        if at not in ledger.results
        or ledger.results[at].call is not result.call
        or (has_failed and not ledger.has_valid_result(at))
    }
    if not results:
        raise BadInput("No result would change.", f"Enter the {stage.subject}s' results too.")
    event = recording(stage, results, _BY_HAND, [outcome])
    return Proposal(batch, event, replacement(batch, stage, overruled(batch, stage, results)))
