"""Signs that a file is of another batch, plan or plate, or was not read as it was meant."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations

from cgt_gui.lab.checks.check import NewPlate, NewRun, check, note
from cgt_gui.lab.checks.concerns import Concern
from cgt_gui.lab.checks.reach import Doubt
from cgt_gui.lab.importing.identity import batches_in, plates_in, shares_a_plate
from cgt_gui.lab.importing.rows import Gathered
from cgt_gui.lab.measurements import Call
from cgt_gui.lab.names import folded
from cgt_gui.lab.plates.plate_map import PlateMap
from cgt_gui.lab.records.attempts import Attempt, Fault
from cgt_gui.lab.records.facts import Batches, FileNameSays, PoolPlates, Remarked, Rows
from cgt_gui.lab.records.observations import Observation
from cgt_gui.lab.records.runs import ResultsRecorded, Run
from cgt_gui.lab.records.same_run import are_apart
from cgt_gui.lab.records.same_test import TakenRows
from cgt_gui.lab.remarks import Remark
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.state.shared_runs import is_same_use


def _taken_later(batch: Batch) -> Iterator[Observation]:
    """This batch's runs that other batches have since taken too. Either may have the wrong one."""
    standing = batch.ledger.standing_runs()
    for step, names in batch.ledger.taken_elsewhere.items():
        if names and step in standing:
            stage = standing[step].run.stage
            tests = batch.ledger.stage(stage).tests_of(step)
            yield Observation(tests, Batches(tuple(names.values())), stage, step=step)


@check("file-in-other-batch", Concern.WRONG_FILE, Doubt.ANY_RESULT).of_batch(_taken_later).of_run
def file_in_other_batch(new: NewRun) -> Iterator[Observation]:
    """Another batch has taken the same part of this run, or some of these tests seem to be its."""
    ours, uses = new.batch.ledger.wells_taken(new.event), new.others.file_uses
    if names := tuple(name for name, theirs in uses.items() if not are_apart(ours, theirs)):
        yield Observation(new.tests, Batches(names))
        return
    for plate in new.recording.plates:
        owners = {s: name for s, name in plate.placed.seems_taken_by.items() if s in new.tests}
        yield Observation(tuple(owners), Batches(tuple(dict.fromkeys(owners.values()))))


@check("file-used-twice", Concern.WRONG_FILE, Doubt.ANY_RESULT).of_batch
def file_used_twice(batch: Batch) -> Iterator[Observation]:
    """One run stands for two plates. It is not stored, since it ends once that is put right."""
    ledger, doubled = batch.ledger, set()
    files = {step: each for step, each in ledger.standing_runs().items() if each.run.file_digest}
    for (step, one), (other_step, other) in combinations(files.items(), 2):
        is_one_stage = one.run.stage is other.run.stage
        is_correction = is_one_stage and not one.attempts.keys().isdisjoint(other.attempts)
        has_same_targets = one.run.rule.targets == other.run.rule.targets
        if has_same_targets and not is_correction and is_same_use(batch, one, batch, other):
            doubled |= {step, other_step}
    for step in sorted(doubled):
        stage = files[step].run.stage
        yield Observation(ledger.stage(stage).tests_of(step), stage=stage, step=step)


@check("same-file-again", Concern.WRONG_FILE, Doubt.ANY_RESULT).of_run
def same_file_again(new: NewRun) -> Iterator[Observation]:
    """Retests that were to be run again, and get their results from the very same run."""
    retests, tests = new.batch.ledger.retests, []
    for sample in new.tests:
        if new.run.stage is Stage.POOLS or sample not in retests.results:
            continue
        was_empty = retests.results[sample].fault in (Fault.TUBE_MISSING, Fault.NOT_PIPETTED)
        needs_new_test = was_empty or sample in new.batch.ledger.requested
        earlier = retests.runs[retests.sources[sample]]
        if needs_new_test and _is_same_test(earlier, new, sample):
            tests.append(sample)
    yield Observation(tuple(tests))


@check("misnamed-file", Concern.WRONG_FILE, Doubt.ANY_RESULT).of_run
def misnamed_file(new: NewRun) -> Iterator[Observation]:
    """The file's name has another batch or plate in it. People name files freely."""
    plan, file_name = new.batch.plan, new.run.file_name
    plate_map = new.batch.ledger.stage(new.run.stage).plate_map
    named = batches_in(file_name, plan, new.others)
    batches = [n for n in named if not shares_a_plate(new.batch, new.run.stage, n, new.others)]
    taken = {each.placed.plate for each in new.recording.plates}
    plates = []
    if None not in taken:
        plates = [n for n in plates_in(file_name, plan) if n in plate_map.plates and n not in taken]
    if batches or plates:
        yield Observation(new.tests, FileNameSays(tuple(batches), tuple(plates)))


@check("may-be-old-plan", Concern.WRONG_FILE, Doubt.ANY_RESULT).of_batch
def may_be_old_plan(batch: Batch) -> Iterator[Observation]:
    """After a new plan, results that neither bench mode nor the file's names tie to that plan."""
    plan = batch.plan
    if plan.edition == 1:
        return
    stage = Stage.POOLS if plan.pools else Stage.RETESTS
    ledger = batch.ledger.stage(stage)
    made = {subject for subjects in ledger.bench.made.values() for subject in subjects}
    for step, event in ledger.standing_runs().items():
        names = {folded(each.name or "") for read in event.run.reads for each in read.measurements}
        bears_our_tag = any(tag in name for name in names for tag in plan.own_tags)
        tests = tuple(subject for subject in ledger.tests_of(step) if subject not in made)
        if tests and not bears_our_tag:
            yield Observation(tests, stage=stage, step=step)


@check("plate-assumed", Concern.WRONG_FILE, Doubt.ANY_RESULT).of_plate
def plate_assumed(new: NewPlate) -> Iterator[Observation]:
    """Nothing says that the file is of this plate rather than another."""
    if new.plate.placed.is_assumed:
        yield Observation(new.tests)


@check("strange-names", Concern.WRONG_FILE, Doubt.ANY_RESULT).of_plate
def strange_names(new: NewPlate) -> Iterator[Observation]:
    """Wells that bear a name which is not their test's."""
    if strangers := new.plate.placed.strangers:
        yield Observation(tuple(strangers), Rows(tuple(dict.fromkeys(strangers.values()))))


@check("several-days", Concern.WRONG_FILE, Doubt.ANY_RESULT).of_plate
def several_days(new: NewPlate) -> Iterator[Observation]:
    """Names that a list has on more than one day. Any of its tests may then be another day's."""
    placed, names = new.plate.placed, []
    for test in placed.tests.values():
        if not placed.is_by_well and len({row.when.day for row in test.rows} - {""}) > 1:
            names.append(test.rows[0].label)
    if names:
        yield Observation(new.tests, Rows(tuple(names)))


@check("could-be-pool-rerun", Concern.WRONG_FILE, Doubt.ANY_RESULT).of_plate
def could_be_pool_rerun(new: NewPlate) -> Iterator[Observation]:
    """Nameless retests that would also fit a plate of pools which awaits its rerun."""
    placed, pools = new.plate.placed, new.batch.ledger.pools
    if new.run.stage is Stage.POOLS or placed.has_our_names:
        return
    to_repeat = {Call.INVALID}
    # An inconclusive pool is seldom run again, so it counts only if the same wells are reactive.
    reactive = _reactive_wells(new.plate.attempts)
    if reactive and reactive <= _reactive_wells(pools.results):
        to_repeat.add(Call.INCONCLUSIVE)
    awaited = set()
    for pool, site in pools.plate_map.sites.items():
        if pool not in pools.results or pools.results[pool].call in to_repeat:
            awaited.add(site.plate)
    controls = _expected_in_wells(new.batch.ledger.retests.plate_map, placed.plate or 0)
    if alike := [n for n in sorted(awaited) if _expected_in_wells(pools.plate_map, n) == controls]:
        yield Observation(new.tests, PoolPlates(tuple(alike)))


@check("doubtful-read", Concern.WRONG_FILE, Doubt.ANY_RESULT).of_plate
def doubtful_read(new: NewPlate) -> Iterator[Observation]:
    """The reader had to assume something that a negative may hang on."""
    for each in _remarks(new.run):
        if each.is_doubt:
            yield Observation(new.tests, Remarked(each))


@note("remark").of_plate
def remark(new: NewPlate) -> Iterator[Observation]:
    """What else the reader has to say about the reads that were used."""
    for each in _remarks(new.run):
        if not each.is_doubt:
            yield Observation(new.tests, Remarked(each))


def _is_same_test(earlier: ResultsRecorded, new: NewRun, test: int) -> bool:
    """Whether a test has nothing new. A list may have grown, so it goes by the test's own rows."""
    gathered = (each.placed.tests.get(test, Gathered()) for each in new.recording.plates)
    ours = TakenRows(tuple(row.id for each in gathered for row in each.rows))
    if earlier.rows is None or not ours.can_be_known_again:
        return earlier.run.is_same_as(new.run)
    return Counter(ours.tests) <= Counter(earlier.rows.tests)


def _expected_in_wells(plate_map: PlateMap, plate: int) -> dict[str, Call | None]:
    return {well: control.expect for well, control in plate_map.controls_on(plate).items()}


SIGNS_OF_MISFILING = (file_in_other_batch, file_used_twice, misnamed_file)
"""The checks that show where else a run belongs, so that replacing it is no surprise."""


def _reactive_wells(attempts: dict[int, Attempt]) -> set[str | None]:
    readings = (reading for attempt in attempts.values() for reading in attempt.readings)
    return {reading.well for reading in readings if reading.call.is_reactive}


def _remarks(run: Run) -> list[Remark]:
    used = (read for read in run.reads if read.name in run.rule.read_names)
    return list(dict.fromkeys(each for read in used for each in read.remarks))
