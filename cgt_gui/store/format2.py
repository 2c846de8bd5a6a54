"""Storage format 2, read into today's values. It kept a finding's facts as names and numbers."""

import re
from dataclasses import replace
from datetime import date
from typing import Any

import msgspec

from cgt_gui.lab.cells import Cell
from cgt_gui.lab.records import facts
from cgt_gui.lab.records.events import Event, FindingsConfirmed
from cgt_gui.lab.records.observations import RecordedFinding
from cgt_gui.lab.remarks import Remark, Topic
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.state.corrections import recalled
from cgt_gui.lab.state.losses import overturned_by_restore
from cgt_gui.store.records import EVENT_KINDS

Record = dict[str, Any]

_PLATE = re.compile(r"plate (\d+)")


def event_from(kind: str, record: Record, before: Batch) -> Event:
    if "findings" in record:
        record = record | {"findings": [_finding(each) for each in record["findings"]]}
    if "run" in record:
        reads = [_read(each) for each in record["run"]["reads"]]
        record = record | {"run": record["run"] | {"reads": reads}}
    event: Event = msgspec.convert(record, EVENT_KINDS[kind], str_keys=True)
    if isinstance(event, FindingsConfirmed):
        return replace(event, findings=tuple(_as_seen(each, before) for each in event.findings))
    return event


def _as_seen(finding: RecordedFinding, then: Batch) -> RecordedFinding:
    """A confirmed finding, with the results that were overturned then. Format 2 kept none."""
    seen = finding.seen
    if finding.code == "recall":
        seen = replace(seen, overturned=recalled(then))
    elif finding.code == "lost-in-restore" and seen.step in then.ledger.restores:
        seen = replace(seen, overturned=overturned_by_restore(then, seen.step))
    return replace(finding, seen=seen)


def _read(record: Record) -> Record:
    return record | {"remarks": [msgspec.to_builtins(_remark(each)) for each in record["remarks"]]}


def _remark(record: Record) -> Remark:
    """Format 2 kept a remark's wells, texts and numbers in one list."""
    topic, said = Topic(record["topic"]), record["facts"]
    match topic:
        case Topic.UNREADABLE:
            return Remark(topic, tuple(map(Cell, said[::2], said[1::2])))
        case Topic.NOT_TAKEN:
            return Remark(topic, tuple(Cell("", text) for text in said))
        case Topic.BLANK_CT | Topic.OMITTED | Topic.UNMEASURED_CELL | Topic.TABLES_DISAGREE:
            return Remark(topic, tuple(map(Cell, said)))
    return Remark(topic, text="".join(said))


def _finding(record: Record) -> Record:
    seen = record | {"facts": msgspec.to_builtins(_facts(record))}
    if record["samples"] and record["stage"] == Stage.RETESTS:
        # It named only negatives, but whoever confirmed it vouched for all of its tests.
        seen["samples"] = sorted({*record["samples"], *record["tests"]})
    return {"code": record["code"], "seen": seen}


def _facts(record: Record) -> facts.Facts | None:
    """The facts of each code that format 2 could store: with a run, or once it was confirmed."""
    names, numbers = tuple(record["names"]), record["numbers"]
    match record["code"]:
        case "pool-missed-a-positive":
            return facts.Positives(names)
        case "lost-in-restore":
            return facts.LostSteps(int(numbers[0]), bool(numbers[1]), names)
        case "file-in-other-batch":
            return facts.Batches(names)
        case "misnamed-file":
            batches = tuple(name for name in names if not _PLATE.fullmatch(name))
            plates = tuple(int(each[1]) for each in map(_PLATE.fullmatch, names) if each)
            return facts.FileNameSays(batches, plates)
        case "strange-names" | "stray-signal" | "names-left-out":
            return facts.Rows(names)
        case "could-be-pool-rerun":
            return facts.PoolPlates(tuple(map(int, numbers)))
        case "doubtful-read" | "remark":
            return facts.Remarked(_remark(record["remark"]))
        case "fewer-targets" | "no-internal-control" | "unchosen-target" | "unexplained-pool":
            return facts.Reads(names)
        case "unusual-cutoff":
            return facts.Cutoff(numbers[0])
        case "expired-lot":
            return facts.ExpiredLot(names[0], date.fromisoformat(names[1]))
        case "control-wells-disagree" | "late-negative-control":
            return facts.Controls(names)
        case "inhibited-pool":
            return facts.UsualCt(numbers[0])
        case "overfull-pool":
            return facts.PoolSize(int(numbers[0]), int(numbers[1]))
        case "pool-too-strong":
            return facts.Strength(numbers[0])
        case "old-warning":
            return facts.OldWarning(names[0])
    return None
