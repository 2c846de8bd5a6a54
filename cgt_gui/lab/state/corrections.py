"""Where a batch now says otherwise than a paper that has left."""

from collections.abc import Iterator
from typing import NamedTuple

from cgt_gui.lab.records.papers import Exported, Paper
from cgt_gui.lab.records.restores import Restored
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.state.batch import Batch


class Correction(NamedTuple):
    """One result that no longer holds."""

    sample: int
    disease: str
    was: State
    now: State


def corrections(batch: Batch, export: Exported) -> Iterator[Correction]:
    """The results on a paper that no longer hold. Cleared and negative count as the same."""
    for disease, states in export.given.items():
        for was, samples in states.items():
            for sample in samples:
                now = batch.verdicts[sample].rulings[disease].state
                if now is not was and not (now.is_negative and was.is_negative):
                    yield Correction(sample, disease, was, now)


def recalled_samples(batch: Batch) -> tuple[int, ...]:
    """The samples that some paper has handed on with a result that no longer holds."""
    exports = batch.ledger.exports
    return tuple(sorted({each.sample for paper in exports for each in corrections(batch, paper)}))


def final_reports(batch: Batch) -> Iterator[tuple[str, Exported]]:
    """Each that has left, oldest first, with the time as far as it is known."""
    for entry in batch.history:
        if isinstance(event := entry.event, Restored):
            found = [(f"{event.last_lost:%Y-%m-%d} or before", each) for each in event.exports]
        else:
            found = [(entry.stamp.when, event)] if isinstance(event, Exported) else []
        yield from (
            (when, export)
            for when, export in found
            if export.paper is Paper.REPORT and export in batch.ledger.exports
        )
