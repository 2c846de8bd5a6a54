"""A batch's history in words, the same on screen and on paper."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from cgt_gui.lab.measurements import Call
from cgt_gui.lab.records import events
from cgt_gui.lab.records.events import Entry, Event, Pipetted
from cgt_gui.lab.records.history import told_together
from cgt_gui.lab.records.papers import Exported, ExportEnded, Fate
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.records.restores import Restored
from cgt_gui.lab.records.runs import ResultsRecorded
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.stamp import Stamp
from cgt_gui.lab.state.amending import amended
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.state.corrections import final_reports
from cgt_gui.lab.words.facts import Facts, design_words
from cgt_gui.lab.words.findings import code_words
from cgt_gui.lab.words.questions import answers_text
from cgt_gui.lab.words.rules import rule_words
from cgt_gui.wording import counted, in_full, listed

_FATES = {
    Fate.LEFT: "Sent {}.",
    Fate.STAYED: "Could not send {}, so it did not leave.",
    Fate.UNKNOWN: "Began to send {}. It may have left, but nothing shows that it did.",
}


@dataclass(frozen=True)
class Line:
    """One line of the history."""

    stamp: Stamp
    words: str
    event: Event | None = None


def story(batch: Batch) -> list[Line]:
    """Who did what when, from the first plan on."""
    plan = batch.first_plan
    lines = [Line(plan.stamp, f"Planned {_plan_words(plan)}.")]
    fates: dict[int, Fate] = {}
    for entry in batch.history:
        if isinstance(entry.event, ExportEnded):
            fates |= entry.event.fates
    for steps in told_together(batch.history):
        last = steps[max(steps)]
        words = _what_happened(batch, plan, [_with_fate(steps[at], fates.get(at)) for at in steps])
        if reason := getattr(last.event, "reason", ""):
            words += f" Reason: {reason}"
        lines.append(Line(last.stamp, words, last.event))
        plan = amended(plan, last.event)
    return lines


def when_sent(batch: Batch, step: int) -> str:
    """The time of the papers that a step tells of, as far as it is known."""
    entry = batch.history[step]
    if isinstance(entry.event, Restored):
        return f"{entry.event.last_lost:%Y-%m-%d} or before"
    return entry.stamp.when


def sent_facts(batch: Batch) -> Facts:
    """Where the final reports went, and when."""
    sent: dict[tuple[str, str], list[Exported]] = {}
    for step, export in final_reports(batch):
        label = "Sent to" if export.fate is Fate.LEFT else "Perhaps sent to"
        sent.setdefault((label, when_sent(batch, step)), []).append(export)
    return [(label, f"{_destinations(some)}, {when}") for (label, when), some in sent.items()]


def _plan_words(plan: BatchPlan) -> str:
    return f"{counted(len(plan.samples), 'sample')}. {design_words(plan)}"


def _with_fate(entry: Entry, fate: Fate | None) -> Event:
    if isinstance(entry.event, Exported) and fate:
        return replace(entry.event, fate=fate)
    return entry.event


def _describe_export(steps: list[Event]) -> str:
    exports = [step for step in steps if isinstance(step, Exported)]
    paper, version = exports[0].paper, exports[0].version
    made_by = f" (version {version})" if version else ""
    sentences = []
    for fate in Fate:
        if some := [export for export in exports if export.fate is fate]:
            sentences.append(_FATES[fate].format(f"the {paper} to {_destinations(some)}{made_by}"))
    return " ".join(sentences)


def _destinations(exports: list[Exported]) -> str:
    return in_full(dict.fromkeys(export.destination or "the printer" for export in exports))


def _describe_bench(steps: list[Event]) -> str:
    pipetted = [step for step in steps if isinstance(step, Pipetted)]
    transfers = [transfer for step in pipetted for transfer in step.transfers]
    tubes = counted(len({sample for sample, _ in transfers}), "tube")
    return f"Recorded {counted(len(transfers), 'transfer')} from {tubes} for {pipetted[0].stage}."


def _what_happened(batch: Batch, plan: BatchPlan, steps: list[Event]) -> str:
    """The words of one line, which may tell several steps. `plan` is the one that stood then."""

    def ids(samples: Iterable[int]) -> str:
        return in_full(plan.sample_ids[sample] for sample in samples)

    match event := steps[0]:
        case ResultsRecorded():
            return _describe_results(batch, event)
        case events.RetestsPlaced(plate_map) if event.moves_controls:
            wells = (f"{c.control.title} in {'+'.join(c.site.wells)}" for c in plate_map.controls)
            plate = plate_map.controls[0].site.plate
            return f"Marked retest plate {plate} anew for its repeat: {in_full(wells)}."
        case events.RetestsPlaced(plate_map):
            samples = counted(len(plate_map.sites), "sample")
            if not plan.plate.has_wells:
                return f"Listed {samples} for a retest."
            plates = listed(sorted({site.plate for site in plate_map.sites.values()}))
            return f"Placed {samples} on retest plate {plates}."
        case events.RetestsRequested(requested):
            return f"Sent to a retest: {ids(requested)}."
        case events.RunTakenElsewhere(step, _, name, is_taken):
            verb = "also took" if is_taken else "no longer uses"
            return f"The batch {name} {verb} the run that came in {batch.history[step].stamp.when}."
        case events.FindingsConfirmed(findings):
            codes = in_full(dict.fromkeys(code_words(each.code) for each in findings))
            touched = counted(len({s for each in findings for s in each.seen.samples}), "sample")
            return f"Checked {counted(len(findings), 'finding')} on {touched}: {codes}."
        case Exported() | ExportEnded():
            return _describe_export(steps)
        case events.SampleWithdrawn(sample):
            return f"Withdrew {ids([sample])}."
        case Pipetted():
            return _describe_bench(steps)
        case events.Mishap(_, sample, problem, _, stray):
            where = f" ({stray})" if stray else ""
            return f"Recorded that {ids([sample])} was {problem}{where}."
        case events.TubesFound(found):
            return f"Recorded as found: {ids(found)}."
        case events.Undone():
            return "Took back the last step at the bench."
        case events.ClosedInconclusive(sample):
            return f"Closed {ids([sample])} as inconclusive."
        case events.LotCorrected(step, lot):
            when = batch.history[step].stamp.when
            return f"Gave the kit's lot for the results of {when}: {lot or 'none'}."
        case events.Released(reviewer):
            return f"{reviewer} reviewed the results and findings, and released the report."
        case events.Renamed(name):
            return f"Renamed the batch from {plan.name} to {name}."
        case events.Replanned(new):
            return f"Planned again, with the assay {new.assay.name}: {_plan_words(new)}."
        case events.TubesAdded(added):
            return f"Added to be tested alone: {in_full(sample.id for sample in added)}."
        case events.SetAside():
            return "Set the batch aside."
        case Restored(is_unreadable=True):
            return "Restored a backup, which undid later steps that could not be read."
        case Restored(lost_steps, last_lost):
            lost = counted(lost_steps, "later step")
            return f"Restored a backup, which undid {lost}, up to {last_lost:%Y-%m-%d %H:%M}."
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
    how += f" with lot {run.lot}" if run.lot else ""
    failure = "" if all(check.passed for check in event.checks) else " A control failed."
    replaced = " Replaced earlier results." if event.reason else ""
    answers = f" Read with these answers: {answers_text(run.answers)}." if run.answers else ""
    return f"{how}: {calls}.{failure}{replaced}{answers}"
