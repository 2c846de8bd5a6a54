"""Where a run departs from its kit: in its reads, its cutoffs, its controls or its lot."""

from collections.abc import Iterator

from cgt_gui.lab.assays.formula import OWN_VALUE
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.checks.check import NewPlate, NewRun, check, note
from cgt_gui.lab.checks.concerns import Concern
from cgt_gui.lab.checks.reach import Doubt
from cgt_gui.lab.importing.roles import is_named_as_control
from cgt_gui.lab.importing.settling import has_fewer_targets, rules_to_keep_to
from cgt_gui.lab.measurements import Call, Kind
from cgt_gui.lab.names import folded
from cgt_gui.lab.records.attempts import Attempt
from cgt_gui.lab.records.facts import Cutoff, ExpiredLot, Reads
from cgt_gui.lab.records.observations import Observation
from cgt_gui.lab.state.batch import Batch

_EARLIEST_USUAL_CT_CUTOFF = 30
_HIGHEST_OD = 4.5


@check("other-method", Concern.WRONG_FILE, Doubt.ANY_RESULT).of_run
def other_method(new: NewRun) -> Iterator[Observation]:
    """The file has Ct values where the assay has signals, or the reverse."""
    kinds = {new.run.rule.kind, new.usual.kind}
    if not new.usual.is_blank and kinds == {Kind.CT, Kind.SIGNAL}:
        yield Observation(new.tests)


@check("fewer-targets", Concern.WRONG_RULE, Doubt.HIDDEN_SIGNAL).of_run
def fewer_targets(new: NewRun) -> Iterator[Observation]:
    """The run has fewer targets than the assay, or than the batch's earlier runs."""
    for earlier in rules_to_keep_to(new.batch, new.usual):
        if has_fewer_targets(new.run.rule, earlier):
            yield Observation(new.tests, Reads(earlier.target_names))
            return


@check("no-internal-control", Concern.WRONG_RULE, Doubt.HIDDEN_SIGNAL).of_run
def no_internal_control(new: NewRun) -> Iterator[Observation]:
    """The run goes without the internal control of the assay, or of the batch's earlier runs."""
    if new.run.rule.kind is not Kind.CT or new.run.rule.internal_control:
        return
    for earlier in rules_to_keep_to(new.batch, new.usual):
        if earlier.internal_control:
            yield Observation(new.tests, Reads((earlier.internal_control,)))
            return


@check("control-as-target", Concern.WRONG_RULE, Doubt.ADDED_SIGNAL).of_run
def control_as_target(new: NewRun) -> Iterator[Observation]:
    """Positives that only a read makes which seems to be the internal control."""
    known = {folded(each.internal_control or "") for each in rules_to_keep_to(new.batch, new.usual)}
    meant, targets = set(map(folded, new.usual.target_names)), new.run.rule.target_names
    for name in targets:
        has_usual_name = len(targets) > 1 and is_named_as_control(name)
        if folded(name) in meant or not (folded(name) in known or has_usual_name):
            continue
        tests = []
        for subject, attempt in new.event.attempts.items():
            if {r.target for r in attempt.readings if r.call is Call.POSITIVE} == {name}:
                tests.append(subject)
        yield Observation(tuple(tests), Reads((name,)))


@check("laxer-cutoff", Concern.WRONG_RULE, Doubt.HIDDEN_SIGNAL).of_run
def laxer_cutoff(new: NewRun) -> Iterator[Observation]:
    """Negatives that the assay's own cutoffs, or an earlier run's, would not call negative."""
    rule, sizes = new.run.rule, new.batch.tested_sizes(new.run.stage)
    others = rules_to_keep_to(new.batch, new.usual) if new.usual.is_blank else [new.usual]
    # What would be positive in one sample is no less so in a pool.
    others += [new.batch.plan.assay.test, new.saved]
    alike = [each for each in others if (each.kind, each.formula) == (rule.kind, rule.formula)]
    tests = []
    for subject, attempt in new.event.attempts.items():
        if any(_is_let_through(attempt, other, sizes.get(subject, 1)) for other in alike):
            tests.append(subject)
    yield Observation(tuple(tests))


@check("unusual-cutoff", Concern.WRONG_RULE, Doubt.HIDDEN_SIGNAL).of_run
def unusual_cutoff(new: NewRun) -> Iterator[Observation]:
    """A cutoff that looks mistyped, where nothing else would show it: 28 for 38, or 50 for .50."""
    rule = new.run.rule
    cutoffs = [each.positive.number for each in rule.all_cutoffs if each.positive]
    if not cutoffs or rule.formula != OWN_VALUE:
        return
    highest_of: dict[int, float] = {}
    for subject, attempt in new.event.attempts.items():
        numbers = [each.compared for each in attempt.readings if each.compared is not None]
        if numbers and attempt.has_negative:
            highest_of[subject] = max(numbers)
    if rule.kind is Kind.CT:
        is_unusual = min(cutoffs) <= _EARLIEST_USUAL_CT_CUTOFF
    else:
        is_unchecked = new.usual.is_blank and not any(each.controls for each in new.event.checks)
        are_densities = max(highest_of.values(), default=0) < _HIGHEST_OD
        is_unusual = is_unchecked and are_densities and min(cutoffs) > _HIGHEST_OD
    if is_unusual:
        yield Observation(tuple(highest_of), Cutoff(min(cutoffs)))


@check("validity-unchecked", Concern.CONTROLS, Doubt.ANY_RESULT).of_plate
def validity_unchecked(new: NewPlate) -> Iterator[Observation]:
    """The kit has validity rules, and the file has no controls to try them on."""
    if new.run.rule.valid and not new.plate.check.controls:
        yield Observation(new.tests)


@check("unchecked-after-failure", Concern.CONTROLS, Doubt.ANY_RESULT).of_plate
def unchecked_after_failure(new: NewPlate) -> Iterator[Observation]:
    """Results without controls, for a plate whose controls failed in the run before."""
    had_failed = new.plate.placed.plate in new.batch.ledger.stage(new.run.stage).failed_plates()
    if had_failed and not new.plate.check.controls:
        yield Observation(new.tests)


@check(
    "expired-lot",
    Concern.EXPIRED_LOT,
    Doubt.ANY_RESULT,
).of_batch
def expired_lot(batch: Batch) -> Iterator[Observation]:
    """Results that came in after their kit's lot had expired."""
    for step, event in batch.ledger.standing_runs().items():
        lot, day = batch.ledger.lots[step], batch.history[step].stamp.time.date()
        if lot and lot.expiry and lot.expiry < day:
            stage = event.run.stage
            tests = batch.ledger.stage(stage).tests_of(step)
            yield Observation(tests, ExpiredLot(lot.number, lot.expiry), stage, step=step)


@note("controls-unchecked").of_plate
def controls_unchecked(new: NewPlate) -> Iterator[Observation]:
    """The plan has controls, and the file has none."""
    if new.plate.check.controls or new.run.rule.valid:
        return
    plan, plate_map = new.batch.plan, new.batch.ledger.stage(new.run.stage).plate_map
    if plan.has_controls and (plan.plate.has_wells or plate_map.controls):
        yield Observation(new.tests)


def _is_let_through(attempt: Attempt, other: Rule, pool_size: int) -> bool:
    """Whether a negative has a value that the other rule would not call negative."""
    cutoffs_of = {folded(target.name): other.cutoffs_of(target) for target in other.targets}
    for reading in attempt.readings:
        cutoffs = cutoffs_of.get(folded(reading.target), other.cutoffs)
        if reading.compared is None or reading.call is not Call.NEGATIVE or not cutoffs.positive:
            continue
        if cutoffs.call(reading.compared).is_reactive:
            return True
        is_near = other.kind is Kind.CT and cutoffs.is_within_dilution(reading.compared, pool_size)
        if is_near and not reading.is_borderline:  # a borderline one has a finding of its own
            return True
    return False
