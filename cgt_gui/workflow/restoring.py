"""Going back to a backup, with a trace in each batch of what that undid."""

import shutil
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import takewhile
from pathlib import Path
from tempfile import TemporaryDirectory

from cgt_gui.errors import BadInput
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.history.events import (
    IN_DOUBT_IF_LOST,
    Event,
    Exported,
    Mishap,
    Replanned,
    Restored,
    States,
)
from cgt_gui.store import backups
from cgt_gui.store.store import Store
from cgt_gui.wording import in_full
from cgt_gui.workflow.opening import open_store
from cgt_gui.workflow.stamp import stamp_now


@dataclass(frozen=True)
class Restoration:
    """What going back to a backup did."""

    kept: Path | None
    """Where the file that was replaced is now."""
    set_back: list[str]
    """The batches that lost steps."""
    lost: list[str]
    """The batches that were planned after the backup."""

    @property
    def sentences(self) -> list[str]:
        return [
            *[f"These batches lost steps; see their findings: {in_full(self.set_back)}."]
            * bool(self.set_back),
            *[f"These batches were planned later, and are gone: {in_full(self.lost)}."]
            * bool(self.lost),
            *[f"The file that was replaced is kept as {self.kept}"] * bool(self.kept),
        ]


def restore_backup(database: Path, backup: Path) -> Restoration:
    set_back: list[str] = []
    lost: list[str] = []

    def note_losses(draft: Path) -> None:
        restored = open_store(draft, with_backup=False)
        names = {code: name for code, (name, *_) in restored.catalogue.fingerprints().items()}
        for later in _later_batches(database, backup, restored):
            if later.plan.code not in names:
                lost.append(later.plan.name)
                continue
            batch = restored.load(names[later.plan.code])
            if events := _losses(batch, later):
                with restored.step(back_up=False):
                    restored.append(batch, events, stamp_now())
                set_back.append(batch.plan.name)

    return Restoration(
        backups.restore(database, backup, datetime.now(), note_losses), set_back, lost
    )


def _later_batches(database: Path, backup: Path, restored: Store) -> Iterator[Batch]:
    """Each batch that differs from the backup's: as it is now, or else as it was last whole."""
    newer = takewhile(
        lambda path: not path.samefile(backup),
        (each.path for each in backups.list_backups(database)),
    )
    known, seen = restored.catalogue.fingerprints(), set[str]()
    for source in (database, *newer):
        is_whole = False
        with suppress(BadInput, OSError), TemporaryDirectory(dir=restored.path.parent) as folder:
            # A copy, because opening an older format would change the file.
            store = open_store(Path(shutil.copy(source, folder)), with_backup=False)
            differing = {
                c: f for c, f in store.catalogue.fingerprints().items() if f != known.get(c)
            }
            is_whole = bool(store.catalogue.names())
            for code in differing.keys() - seen:
                try:
                    yield store.load(differing[code][0])
                    seen.add(code)
                except BadInput:
                    is_whole = False
        if is_whole:
            return


def _losses(batch: Batch, later: Batch) -> list[Event]:
    pairs = zip(batch.history, later.history, strict=False)
    shared = sum(1 for _ in takewhile(lambda pair: pair[0].event == pair[1].event, pairs))
    lost = [entry.event for entry in later.history[shared:]]
    # What an earlier restore lost is no less lost now.
    events: list[Event] = [_as_known(batch, later, e) for e in lost if isinstance(e, Restored)]
    if len(lost) > len(events):
        # Only what was done under the last plan numbers its samples as `later` does.
        last_plan = list(takewhile(lambda event: not isinstance(event, Replanned), reversed(lost)))
        restored = Restored(
            len(lost) - len(events),
            later.history[-1].stamp.time,
            later.states(*IN_DOUBT_IF_LOST),
            tuple(event for event in reversed(last_plan) if isinstance(event, Exported)),
            tuple((e.stage, e.sample) for e in reversed(last_plan) if isinstance(e, Mishap)),
            had_other_plan=len(last_plan) < len(lost),
        )
        events.append(_as_known(batch, later, restored))
    return events


def _as_known(batch: Batch, later: Batch, restored: Restored) -> Restored:
    """The record with its samples numbered as in the restored batch, which may lack some."""
    numbers = {sample_id: number for number, sample_id in enumerate(batch.plan.sample_ids)}
    ids = later.plan.sample_ids
    known = {old: numbers[each] for old, each in enumerate(ids) if each in numbers}

    def renumbered(states: States) -> States:
        by_disease: States = {}
        for disease, by_state in states.items():
            # Under another assay, what was said of one disease is held against each of ours.
            for ours in (
                [disease] if disease in batch.plan.assay.diseases else batch.plan.assay.diseases
            ):
                for state, samples in by_state.items():
                    earlier = by_disease.setdefault(ours, {}).get(state, ())
                    by_disease[ours][state] = (*earlier, *(known[s] for s in samples if s in known))
        return by_disease

    return replace(
        restored,
        states=renumbered(restored.states),
        exports=tuple(replace(each, given=renumbered(each.given)) for each in restored.exports),
        mishaps=tuple((stage, known[s]) for stage, s in restored.mishaps if s in known),
        lost_tubes=(*restored.lost_tubes, *(each for each in ids if each not in numbers)),
    )
