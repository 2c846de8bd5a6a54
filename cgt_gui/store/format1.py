"""Storage format 1, read into today's values. It kept calls and sentences, not measurements."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

import msgspec

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.controls import USUAL_CONTROLS, first_expecting
from cgt_gui.lab.assays.cutoffs import Threshold
from cgt_gui.lab.assays.rule import UNNAMED, AwaitedCutoff, Rule, Target
from cgt_gui.lab.assays.shorthand import Shorthand
from cgt_gui.lab.checks.past import old_warning
from cgt_gui.lab.measurements import Call, Kind, Pointer
from cgt_gui.lab.names import folded
from cgt_gui.lab.plates.plate_map import PlacedControl, PlateMap, Site
from cgt_gui.lab.records.attempts import Attempt, ControlCheck, Fault, PlateCheck
from cgt_gui.lab.records.events import Event, RetestsPlaced
from cgt_gui.lab.records.facts import OldWarning
from cgt_gui.lab.records.observations import Observation, RecordedFinding
from cgt_gui.lab.records.papers import Exported, Paper
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.records.runs import ResultsRecorded, Run
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.store.records import EVENT_KINDS

Record = dict[str, Any]

_CONTROL_FAILED = "a control of its plate failed"
_CLEARS_NO_ONE = " no one: "  # in a failed plate's warning, which its checks now give


def plan_from(record: Record) -> BatchPlan:
    parts = {"assay": assay_from(record["assay"]), "plate_map": _plate_map(record["layout"])}
    return msgspec.convert(record | msgspec.to_builtins(parts), BatchPlan)


def assay_from(record: Record) -> Assay:
    """Its one rule served pools and retests alike, so each stage gets the same cutoffs."""
    rule = _rule(record["rule"])
    rules = {"test": rule, "pool_test": None if rule == Rule() else rule}
    assay = msgspec.convert(record | msgspec.to_builtins(rules), Assay)
    return replace(assay, is_max_pool_given=assay.max_pool != Assay().max_pool)


def event_from(kind: str, record: Record) -> Event:
    if kind == "results":
        return _results(record)
    if kind == "retests-placed":
        return RetestsPlaced(_plate_map(record["layout"]))
    if kind == "exported":
        given = {UNNAMED: {State.CLEARED: tuple(record["negatives"])}}
        return Exported(Paper(record["paper"]), record["destination"], given)
    return msgspec.convert(record, EVENT_KINDS[kind])


def _rule(record: Record) -> Rule:
    kind, limit = Kind(record["kind"]), record["internal_control_limit"]
    control, reference = record["internal_control"], record["reference"]
    helpers = {folded(name) for name in (control, reference) if name}
    names = {folded(name): name for name in record["targets"] if folded(name) not in helpers}
    rule = Rule(
        kind,
        tuple(map(Target, names.values())),
        internal_control=control,
        internal_control_valid=None if limit is None else Threshold("<=", limit),
        reference=reference,
        pointer=record["pointer"] and msgspec.convert(record["pointer"], Pointer),
    )
    cutoff, grey_zone = record["cutoff"], record["grey_zone"] or None
    if kind is not Kind.SIGNAL:
        return rule if kind is Kind.CALL else Shorthand(cutoff, grey_zone).laid_over(rule)
    has_factor = record["basis"] == "negative-control"
    negative, positive = record["negative_limits"], record["positive_limits"]
    written = Shorthand(
        None if has_factor else cutoff,
        grey_zone,
        record["is_competitive"],
        record["basis"] == "ratio",
        record["factor"] if has_factor else None,
        record["offset"] if has_factor else None,
        (negative["lowest"], negative["highest"]),
        (positive["lowest"], positive["highest"]),
    ).laid_over(rule)
    is_open = written.cutoffs.positive is None and written.awaited is None
    return replace(written, awaited=AwaitedCutoff()) if is_open else written


def _site(place: Record) -> Site:
    return Site(place["plate"], (place["well"],))


def _plate_map(record: Record) -> PlateMap:
    controls = (
        PlacedControl(first_expecting(USUAL_CONTROLS, Call(each["expected"])), _site(each["place"]))
        for each in record["controls"]
    )
    sites = {int(subject): _site(place) for subject, place in record["places"].items()}
    return PlateMap(sites, tuple(controls))


def _attempt(record: Record) -> Attempt:
    fault = Fault.CONTROL_FAILED if record["evidence"] == _CONTROL_FAILED else None
    return Attempt({UNNAMED: Call(record["call"])}, fault=fault, old_evidence=record["evidence"])


def _results(record: Record) -> ResultsRecorded:
    stage = Stage(record["stage"])
    attempts = {int(subject): _attempt(result) for subject, result in record["results"].items()}
    controls: dict[int | None, list[ControlCheck]] = defaultdict(list)
    for check in record["checks"]:
        control = first_expecting(USUAL_CONTROLS, Call(check["expected"]))
        site, attempt = check["place"] and _site(check["place"]), _attempt(check["result"])
        passed = attempt.call is control.expect
        controls[site.plate if site else None].append(ControlCheck(control, site, attempt, passed))
    tests = tuple(attempts)
    return ResultsRecorded(
        Run(stage, _rule(record["rule"]), (), record["file_name"], record["file_digest"]),
        attempts,
        tuple(PlateCheck(plate, tuple(checks)) for plate, checks in controls.items()),
        tuple(
            RecordedFinding(old_warning.code, Observation(tests, OldWarning(warning), stage))
            for warning in record["warnings"]
            if _CLEARS_NO_ONE not in warning
        ),
        record["reason"],
    )
