"""A lab in memory: small batches, the files of their runs, and what came of them."""

from dataclasses import replace
from datetime import UTC, datetime

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.cutoffs import Cutoffs, parse_threshold
from cgt_gui.lab.assays.rule import Rule, Target
from cgt_gui.lab.checks.check import Severity
from cgt_gui.lab.checks.findings import findings_of
from cgt_gui.lab.importing.calling import Caller
from cgt_gui.lab.importing.name_resolver import OtherBatches
from cgt_gui.lab.importing.placing import Destination
from cgt_gui.lab.importing.rows import Gathered, Row
from cgt_gui.lab.importing.settling import RuleChoices
from cgt_gui.lab.measurements import Call, Flag, Kind, Measurement, Read, ResultsFile
from cgt_gui.lab.plates.formats import PLATE_96, TUBES
from cgt_gui.lab.plates.laying_out import lay_out
from cgt_gui.lab.preparing import FileImport, prepare_import
from cgt_gui.lab.records import events
from cgt_gui.lab.records.attempts import Attempt
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.records.runs import ResultsRecorded, Run
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.samples import numbered_samples
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.stamp import Stamp
from cgt_gui.lab.state.batch import Batch

STAMP = Stamp("ann", datetime(2024, 5, 6, 9, 30, tzinfo=UTC))
NO_OTHERS = OtherBatches()
POOLS, RETESTS = Stage.POOLS, Stage.RETESTS
S1, S2, S3, S4, S5, S6 = range(6)

# S1 S2 S3
# S4 S5 S6: two rows, then three columns. The pools stand in A1 to E1, NC in F1 and PC in G1.
GRID = [{S1, S2, S3}, {S4, S5, S6}, {S1, S4}, {S2, S5}, {S3, S6}]
# The pools stand in A1 and B1, NC in C1 and PC in D1.
PAIRS = [{S1, S2}, {S3, S4}]

CALLS = {"+": Call.POSITIVE, "-": Call.NEGATIVE, "?": Call.INCONCLUSIVE, "x": Call.INVALID}
BLANK = Measurement(Call.INVALID, is_blank=True)
_LETTERS = {State.WITHDRAWN: "_"}


def cutoffs(positive, negative=None):
    return Cutoffs(parse_threshold(positive), negative and parse_threshold(negative))


def rule_of(*targets, kind=Kind.CT, **fields):
    """A target is its name, or its name and its disease."""
    pairs = ((each,) if isinstance(each, str) else each for each in targets)
    return Rule(kind, tuple(Target(*pair) for pair in pairs), **fields)


CT = rule_of("N", cutoffs=cutoffs("<= 38", "> 40"))
TWO_TARGETS = rule_of("E", "N", cutoffs=CT.cutoffs)
TWO_DISEASES = rule_of(("A", "flu"), ("B", "rsv"), cutoffs=CT.cutoffs)


def flagged(value, *words, is_shared=False):
    """A value with the instrument's words beside it."""
    return Measurement(value, flags=tuple(Flag(str(says), says, is_shared) for says in words))


def cell(value, **where):
    return (value if isinstance(value, Measurement) else Measurement(value))._replace(**where)


def wells(*values, **fields):
    """A test's wells, each given as its value for each read."""
    rows = (
        Row(1, f"A{number}", None, {name: cell(value) for name, value in each.items()})
        for number, each in enumerate(values, start=1)
    )
    return Gathered(tuple(rows), **fields)


def attempt_of(rule, *values, pool_size=1, **fields):
    return Caller(rule, rule.diseases, {}).attempt(wells(*values, **fields), pool_size)


class _PlanInTubes(BatchPlan):
    """No plate key stands for tubes."""

    plate = TUBES


def batch_of(
    pools, count=None, rule=CT, plate=PLATE_96, controls=True, start_well=None, names=(), **assay
):
    """The batch B with exactly these pools, of the samples S1, S2, …"""
    assay = Assay(test=rule, **assay)
    plate_map = lay_out(
        range(len(pools)), plate, assay.rule(POOLS), controls, start_well=start_well
    )
    plan = (_PlanInTubes if plate is TUBES else BatchPlan)(
        name="B",
        code="CODE",
        stamp=STAMP,
        samples=numbered_samples(count or max(map(max, pools)) + 1),
        assay=assay,
        prevalence=None,
        family=None,
        pool_names=names or tuple(f"Pool {number}" for number in range(1, len(pools) + 1)),
        pools=tuple(tuple(sorted(pool)) for pool in pools),
        strips=(1,) * len(pools),
        plate_map=plate_map,
        plate_key=plate.key,
        has_controls=controls,
        expected_tests=None,
        lower_bound=None,
    )
    return Batch(plan)


def after(batch, *happened):
    return batch.after(happened, STAMP)


def with_calls(batch, signs, stage=POOLS):
    """One sign of `CALLS` for each pool or sample, or a dot for no result.

    With several diseases, `signs` is a list, and each test has a sign for each disease.
    """
    diseases = batch.plan.assay.diseases
    attempts = {
        subject: Attempt(dict(zip(diseases, map(CALLS.get, each), strict=True)))
        for subject, each in enumerate(signs)
        if each != "."
    }
    return after(batch, ResultsRecorded(Run(stage, Rule()), attempts))


def with_retest_wells(batch, *samples):
    """These samples, or all that await one, on a new retest plate from A1 down."""
    plan, first = batch.plan, len(batch.ledger.retests.plate_map.plates) + 1
    samples = samples or batch.unplaced_retests
    placed = lay_out(samples, plan.plate, plan.assay.test, plan.has_controls, first_plate=first)
    return after(batch, events.RetestsPlaced(placed))


def read(*cells, name="N", kind=Kind.CT, **fields):
    return Read(name, kind, tuple(cells), **fields)


def by_well(plate=None, **values):
    return [cell(value, well=well, plate=plate) for well, value in values.items()]


def by_name(*pairs, plate=None):
    return [cell(value, name=name, plate=plate) for name, value in pairs]


def plate_reads(batch, stage, nc=None, pc=20, **targets):
    """A file by plate and well. Each target has a list of values, or a table by subject."""
    plate_map, reads = batch.ledger.stage(stage).plate_map, []
    for name, values in targets.items():
        values = values if isinstance(values, dict) else dict(enumerate(values))
        sites = [(plate_map.sites[subject], value) for subject, value in values.items()]
        sites += [
            (each.site, nc if each.control.expect is Call.NEGATIVE else pc)
            for each in plate_map.controls
            if each.site.plate in {site.plate for site, _ in sites}
        ]
        cells = (cell(v, well=well, plate=site.plate) for site, v in sites for well in site.wells)
        reads.append(read(*cells, name=name))
    return reads


def recording_of(batch, *reads, to=POOLS, rule=None, others=NO_OTHERS, labels=(), **choices):
    """What a file would come to. `to` is a stage or a destination.

    The reads that the rule uses are said to hold its kind of value.
    """
    to = to if isinstance(to, Destination) else Destination(to)
    meant = rule or batch.plan.assay.rule(to.stage)
    reads = tuple(replace(r, kind=meant.kind) if r.name in meant.read_names else r for r in reads)
    chosen = RuleChoices.of(rule) if rule else RuleChoices()
    job = FileImport(
        "", repr(reads).encode(), ResultsFile(reads, labels=labels), to, chosen, **choices
    )
    return prepare_import(batch, job, batch.plan.assay, others)


def imported(batch, *reads, **choices):
    return after(batch, recording_of(batch, *reads, **choices).event)


def pools_run(batch, **values):
    return imported(batch, *plate_reads(batch, POOLS, **values))


def retests_run(batch, **values):
    """Those on the retest list get their wells first."""
    batch = with_retest_wells(batch) if batch.unplaced_retests else batch
    return imported(batch, *plate_reads(batch, RETESTS, **values), to=RETESTS)


def signs(attempts):
    """The sign of each attempt's gravest call, with a dot for each subject that has none."""
    sign_of = {call: sign for sign, call in CALLS.items()}
    subjects = range(max(attempts, default=-1) + 1)
    return "".join(sign_of[attempts[s].call] if s in attempts else "." for s in subjects)


def states(batch, disease=None):
    """The first letter of each sample's state, with _ for withdrawn."""
    found = (v.state if disease is None else v.rulings[disease].state for v in batch.verdicts)
    return "".join(_LETTERS.get(state, state[0]) for state in found)


def checks(batch):
    """The samples of each kind of finding that a person must confirm."""
    found = {}
    for finding in findings_of(batch):
        if finding.severity is Severity.CHECK:
            found.setdefault(finding.code, set()).update(finding.samples)
    return found
