"""Holding what storage format 1 decided to today's rules, without changing any of it."""

from dataclasses import replace

import numpy as np

from cgt_gui.errors import BadInput
from cgt_gui.lab.checks.check import NewPlate, Severity
from cgt_gui.lab.checks.findings import CHECKS, plate_findings
from cgt_gui.lab.checks.past import called_otherwise_today, refused_today
from cgt_gui.lab.importing.answering import apply_answers
from cgt_gui.lab.importing.name_resolver import OtherBatches
from cgt_gui.lab.importing.placing import Destination, WrongWell
from cgt_gui.lab.importing.plate_calling import CalledPlate
from cgt_gui.lab.importing.read_choice import resolve_rule
from cgt_gui.lab.importing.recording import call_file
from cgt_gui.lab.measurements import Call, ResultsFile
from cgt_gui.lab.records.events import Mishap, StatesKept
from cgt_gui.lab.records.observations import Observation, RecordedFinding
from cgt_gui.lab.records.runs import ResultsRecorded, Run
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.pooling import decoding


def held_to_todays_rules(
    before: Batch, old: ResultsRecorded, file: ResultsFile | None
) -> ResultsRecorded:
    """An old import with its measurements and today's findings. `file` is None if unreadable."""
    stage, tests = old.run.stage, tuple(old.attempts)
    try:
        run, plates = _call_again(before, old, file)
    except BadInput:
        refused = RecordedFinding(refused_today.code, Observation(tests, stage=stage))
        return replace(old, findings=(*old.findings, refused))
    today = {subject: each for plate in plates for subject, each in plate.attempts.items()}
    attempts = {
        subject: replace(
            today.get(subject, a), calls=a.calls, fault=a.fault, old_evidence=a.old_evidence
        )
        for subject, a in old.attempts.items()
    }
    negative = (subject for subject, attempt in old.attempts.items() if attempt.has_negative)
    differing = tuple(s for s in negative if s not in today or not today[s].has_negative)
    findings = list(old.findings)
    if differing:
        seen = Observation(differing, stage=stage)
        findings.append(RecordedFinding(called_otherwise_today.code, seen))
    for plate in plates:
        found = plate_findings(NewPlate(before, run, plate))
        findings += [each for each in found if CHECKS[each.code].severity is Severity.CHECK]
    return replace(old, run=run, attempts=attempts, findings=tuple(findings))


def _call_again(
    before: Batch, old: ResultsRecorded, file: ResultsFile | None
) -> tuple[Run, list[CalledPlate]]:
    file, stage = file or ResultsFile(()), old.run.stage
    rule = resolve_rule(old.run.rule, file, before.plan.assay.diseases)
    file = apply_answers(file, rule, None, {}).file
    run, sites = (
        replace(old.run, rule=rule, reads=file.reads),
        before.ledger.stage(stage).plate_map.sites,
    )
    plates = {sites[subject].plate for subject in old.attempts if subject in sites}
    where = Destination(stage, plates.pop() if len(plates) == 1 else None)
    try:
        return run, call_file(before, run, file, where, OtherBatches())
    except WrongWell:
        if stage is Stage.POOLS:
            raise
        # Format 1 did not keep whether retests were taken by their IDs alone.
        return run, call_file(before, run, file, replace(where, ignore_wells=True), OtherBatches())


def states_to_keep(batch: Batch) -> StatesKept:
    """The samples to which format 1's rules gave another state than today's do."""
    pairs = zip(_states_in_format_1(batch), (each.state for each in batch.verdicts), strict=True)
    return StatesKept({s: (old, new) for s, (old, new) in enumerate(pairs) if old is not new})


def _states_in_format_1(batch: Batch) -> list[State]:
    """As that release decided: the last call counts, and only positive pools are followed up."""
    calls: dict[Stage, dict[int, Call]] = {stage: {} for stage in Stage}
    for event in (entry.event for entry in batch.history):
        if isinstance(event, ResultsRecorded):
            calls[event.run.stage] |= {s: attempt.call for s, attempt in event.attempts.items()}
        elif isinstance(event, Mishap) and event.stage is Stage.RETESTS and not event.made:
            calls[Stage.RETESTS][event.sample] = Call.INVALID
    design, pools, alone = batch.design, calls[Stage.POOLS], calls[Stage.RETESTS]

    def called(some: dict[int, Call], call: Call, count: int) -> "np.typing.NDArray[np.bool_]":
        return np.array([some.get(index) is call for index in range(count)], dtype=bool)

    negative, positive = (
        called(pools, c, len(design.pools)) for c in (Call.NEGATIVE, Call.POSITIVE)
    )
    cleared = decoding.cleared(design, negative, batch.plan.assay.negatives)
    for known in ({}, alone):
        ruled_out = called(known, Call.NEGATIVE, design.sample_count)
        cleared = (
            cleared & ~decoding.follow_up(design, negative, positive, cleared, ruled_out).suspects
        )

    def state(sample: int, today: State) -> State:
        own = alone.get(sample)
        if today is State.WITHDRAWN:
            return today
        if own and own.is_valid:
            return State(own)
        if cleared[sample] and own is not Call.INCONCLUSIVE:
            return State.CLEARED
        return today if today.is_open else State.RETEST

    return [state(sample, verdict.state) for sample, verdict in enumerate(batch.verdicts)]
