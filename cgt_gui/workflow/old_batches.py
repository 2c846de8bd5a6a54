"""Reading an old batch's files again, so that today's rules can have their say."""

from collections.abc import Callable
from dataclasses import replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.measurements import ResultsFile
from cgt_gui.lab.records.runs import ResultsRecorded
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.upgrade_from_format_1 import held_to_todays_rules, states_to_keep
from cgt_gui.readers.source import SourceFile
from cgt_gui.workflow.results import read_for_batch
from cgt_gui.workflow.stamp import stamp_now


def review(old: Batch, stored_file: Callable[[str], bytes]) -> Batch:
    """The batch with its calls and states as they were, and findings where today's would differ."""
    history = list(old.history)
    for step, entry in enumerate(history):
        event = entry.event
        if isinstance(event, ResultsRecorded) and event.run.file_digest:
            source = SourceFile(event.run.file_name, stored_file(event.run.file_digest))
            before = Batch(old.plan, tuple(history[:step]))
            event = held_to_todays_rules(before, event, _read(source, before, event))
            history[step] = replace(entry, event=event)
    batch = Batch(old.plan, tuple(history))
    kept = states_to_keep(batch)
    return batch.after([kept], stamp_now()) if kept.kept else batch


def _read(source: SourceFile, batch: Batch, event: ResultsRecorded) -> ResultsFile | None:
    try:
        return read_for_batch(source, batch.plan.plate, event.run.rule)
    except BadInput:
        return None
