"""A batch's history in words, the same on screen and on paper."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from cgt_gui.lab.batch import Batch
from cgt_gui.lab.history import events
from cgt_gui.lab.history.events import Entry, Event, Pipetted, ResultsRecorded
from cgt_gui.lab.history.stamp import Stamp
from cgt_gui.lab.results.measurements import Call
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.words.facts import design_words
from cgt_gui.lab.words.rules import rule_words
from cgt_gui.wording import counted, in_full, listed


@dataclass(frozen=True)
class Line:
    """One line of the history."""

    stamp: Stamp
    words: str
    event: Event | None = None


def story(batch: Batch) -> list[Line]:
    """Who did what when, from the plan on."""
    plan = batch.plan
    planned = f"Planned {counted(len(plan.samples), 'sample')}. {design_words(plan)}."
    lines = [Line(plan.stamp, planned)]
    for (stage, _), run in groupby(batch.history, key=_routine_run):
        entries = list(run)
        if stage is None:
            lines += [Line(each.stamp, describe(batch, each.event), each.event) for each in entries]
        else:
            lines.append(Line(entries[-1].stamp, _describe_bench([each.event for each in entries])))
    return lines


def describe(batch: Batch, event: Event) -> str:
    reason = getattr(event, "reason", "")
    return _what_happened(batch, event) + (f" Reason: {reason}" if reason else "")


def _routine_run(entry: Entry) -> tuple[Stage | None, str]:
    """One person's scans are told as one line: there may be thousands."""
    event = entry.event
    stage = event.stage if isinstance(event, Pipetted) and not event.reason else None
    return stage, entry.stamp.user


def _describe_bench(steps: list[Event]) -> str:
    pipetted = [step for step in steps if isinstance(step, Pipetted)]
    transfers = [transfer for step in pipetted for transfer in step.transfers]
    tubes = counted(len({sample for sample, _ in transfers}), "tube")
    return f"Recorded {counted(len(transfers), 'transfer')} from {tubes} for {pipetted[0].stage}."


def _what_happened(batch: Batch, event: Event) -> str:
    def ids(samples: Iterable[int]) -> str:
        return in_full(batch.plan.sample_ids[sample] for sample in samples)

    match event:
        case ResultsRecorded():
            return _describe_results(batch, event)
        case events.RetestsPlaced(plate_map):
            samples = counted(len(plate_map.sites), "sample")
            if not batch.plan.plate.has_wells:
                return f"Listed {samples} for a retest."
            plates = listed(sorted({site.plate for site in plate_map.sites.values()}))
            return f"Placed {samples} on retest plate {plates}."
        case events.RetestsRequested(requested):
            return f"Sent to a retest: {ids(requested)}."
        case events.FindingsConfirmed(findings):
            codes = in_full(dict.fromkeys(each.code.replace("-", " ") for each in findings))
            touched = counted(len({s for each in findings for s in each.samples}), "sample")
            return f"Checked {counted(len(findings), 'finding')} on {touched}: {codes}."
        case events.Exported(paper, destination, _, version):
            return f"Sent the {paper} to {destination}{f' (version {version})' * bool(version)}."
        case events.SampleWithdrawn(sample):
            return f"Withdrew {ids([sample])}."
        case Pipetted():
            return _describe_bench([event])
        case events.Mishap(_, sample, problem, _, stray):
            return f"Recorded that {ids([sample])} was {problem}{f' ({stray})' * bool(stray)}."
        case events.TubesFound(found):
            return f"Recorded as found: {ids(found)}."
        case events.Undone():
            return "Took back the last step at the bench."
        case events.SetAside():
            return "Set the batch aside."
        case events.Restored(lost_steps, last_lost):
            steps = counted(lost_steps, "later step")
            return f"Restored a backup, which undid {steps}, up to {last_lost:%Y-%m-%d %H:%M}."
        case events.StatesKept(kept):
            return f"Upgraded the file of batches, and kept the states of {ids(kept)}."


def _describe_results(batch: Batch, event: ResultsRecorded) -> str:
    run, attempts = event.run, event.attempts
    sites = batch.ledger.stage(run.stage).plate_map.sites
    what = counted(len(attempts), "pool result" if run.stage is Stage.POOLS else "retest")
    plates = sorted({sites[s].plate for s in attempts if s in sites and sites[s].wells})
    what += f" of plate {listed(plates)}" if plates else ""
    how = f"Imported {what} from {run.file_name} ({rule_words(run.rule)})"
    if not run.file_name:
        how = f"Entered {what} by hand"
    names = batch.plan.subject_names(run.stage)
    by_call = {
        call: [names[s] for s, each in attempts.items() if each.call is call] for call in Call
    }
    calls = "; ".join(
        f"{listed(some)} {call}" if len(some) <= 3 else f"{len(some):,} {call}"
        for call, some in by_call.items()
        if some
    )
    failure = "" if all(check.passed for check in event.checks) else " A control failed."
    return f"{how}: {calls}.{failure}{' Replaced earlier results.' * bool(event.reason)}"
