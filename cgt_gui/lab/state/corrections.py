"""Where a batch now says otherwise than a paper that has left."""

from collections.abc import Iterator

from cgt_gui.lab.records.papers import Exported, Paper
from cgt_gui.lab.records.verdicts import Correction, State, States
from cgt_gui.lab.state.batch import Batch


def differences(batch: Batch, earlier: States) -> Iterator[Correction]:
    """The earlier results that are not the batch's now. Cleared and negative count as the same."""
    for disease, states in earlier.items():
        for was, samples in states.items():
            for sample in samples:
                now = batch.verdicts[sample].rulings[disease].state
                if now is not was and not (now.is_negative and was.is_negative):
                    yield Correction(sample, disease, was, now)


def corrections(batch: Batch, export: Exported) -> Iterator[Correction]:
    """The results on a paper that no longer hold.

    A sample that waits for its pools again, after a restore, contradicts nothing while they may
    still come.
    """
    for each in differences(batch, export.given):
        if each.now is not State.WAITING or batch.ledger.is_set_aside:
            yield each


def recalled(batch: Batch) -> tuple[Correction, ...]:
    """The results that some report has handed on, and that no longer hold."""
    # Earlier formats stored the samples that a retest list left out, but it gives no result.
    exports = [export for _, export in batch.ledger.exports if export.paper != Paper.RETEST_LIST]
    return tuple(sorted({each for export in exports for each in corrections(batch, export)}))


def final_reports(batch: Batch) -> list[tuple[int, Exported]]:
    """Each that has left or may have, oldest first, with the step that tells of it."""
    return [(step, each) for step, each in batch.ledger.exports if each.paper is Paper.REPORT]
