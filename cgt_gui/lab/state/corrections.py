"""Where a batch now says otherwise than a paper that has left."""

from collections.abc import Iterator
from typing import NamedTuple

from cgt_gui.lab.records.papers import Exported, Paper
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
    samples: set[int] = set()
    for _, export in batch.ledger.exports:
        samples.update(each.sample for each in corrections(batch, export))
    return tuple(sorted(samples))


def final_reports(batch: Batch) -> list[tuple[int, Exported]]:
    """Each that has left or may have, oldest first, with the step that tells of it."""
    return [(step, each) for step, each in batch.ledger.exports if each.paper is Paper.REPORT]
