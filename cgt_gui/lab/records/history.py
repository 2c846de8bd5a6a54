"""A history's steps as a person counts them."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from cgt_gui.lab.records.events import Entry, Pipetted
from cgt_gui.lab.records.papers import Exported, ExportEnded, Fate


def told_together(history: Iterable[Entry]) -> Iterator[dict[int, Entry]]:
    """The entries of each line of a history, by their steps. An export's end is no line."""
    for _, run in groupby(enumerate(history), key=_line_key):
        if steps := {at: entry for at, entry in run if not isinstance(entry.event, ExportEnded)}:
            yield steps


def _line_key(numbered: tuple[int, Entry]) -> object:
    """What neighbouring steps share if one line tells them: one person's scans, or one export."""
    step, entry = numbered
    event = entry.event
    if isinstance(event, Pipetted) and not event.reason:
        return event.stage, entry.stamp.user
    if isinstance(event, Exported) and event.fate is Fate.UNKNOWN:
        return event.paper, entry.stamp
    return step
