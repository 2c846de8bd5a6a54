"""Going back to a backup, with a trace in each batch of what that undid."""

from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import takewhile
from pathlib import Path

from cgt_gui.errors import BadInput
from cgt_gui.lab.laboratory import Laboratory
from cgt_gui.lab.records.events import Event, Mishap, Pipetted, Replanned, RetestsPlaced, Undone
from cgt_gui.lab.records.papers import Exported
from cgt_gui.lab.records.restores import IN_DOUBT_IF_LOST, Restored
from cgt_gui.lab.records.verdicts import State, States
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.store.backups import SECOND_FOLDER, list_backups, second_folder_of
from cgt_gui.store.catalogue import Card
from cgt_gui.store.checking import check_whole
from cgt_gui.store.connections import connect
from cgt_gui.store.database import MemoryCopy
from cgt_gui.store.failures import DamagedDatabase, DiskFull, UnusableFile, explained
from cgt_gui.store.replacing import replace_contents, set_backups_aside
from cgt_gui.store.schema import create_tables
from cgt_gui.store.store import Store
from cgt_gui.wording import in_full
from cgt_gui.workflow.laboratory import laboratory, save_laboratory
from cgt_gui.workflow.opening import copy_in_memory, open_to_look
from cgt_gui.workflow.stamp import stamp_now


@dataclass
class Restoration:
    """What going back to a backup did."""

    kept: Path | None = None
    """Where the file that was replaced is now."""
    set_back: list[str] = field(default_factory=list)
    """The batches that lost steps."""
    lost: list[str] = field(default_factory=list)
    """The batches that were planned after the backup."""
    is_all_known: bool = True
    """False if the replaced file could not say which batches and steps it had."""

    @property
    def warnings(self) -> list[str]:
        return [
            *[f"These batches lost steps; see their findings: {in_full(self.set_back)}."]
            * bool(self.set_back),
            *[f"These batches were planned later, and are gone: {in_full(self.lost)}."]
            * bool(self.lost),
            *[
                "The file that was replaced could not be read, so steps after its last backup, "
                "such as scans in bench mode, may be gone without a trace. Check each open "
                "batch's history against your papers."
            ]
            * (not self.is_all_known),
        ]

    @property
    def sentences(self) -> list[str]:
        kept = [f"The file that was replaced is kept as {self.kept}"] if self.kept else []
        return [*self.warnings, *kept]


def restore_backup(database: Path, backup: Path) -> Restoration:
    if not backup.is_file():
        raise BadInput(f"There is no backup {backup}.", "Choose one from the list of backups.")
    try:
        with explained(backup):
            check_whole(contents := copy_in_memory(backup))
    except DamagedDatabase as error:
        raise BadInput(f"The backup {backup.name} is damaged.", "Choose an older one.") from error
    restored, done = Store(MemoryCopy(backup, contents)), Restoration()
    # Going back must not end the backups that were set up since.
    if second_folder := second_folder_of(database):
        restored.save_setting(SECOND_FOLDER, str(second_folder))
    # Nor a review that the lab has required since.
    with suppress(UnusableFile):
        if (lab := laboratory(open_to_look(database))) != Laboratory():
            save_laboratory(restored, lab)
    try:
        done.kept = replace_contents(
            database, contents, lambda: _note_losses(database, restored, done), datetime.now()
        )
    except DiskFull as error:
        raise BadInput(
            "The disk is too full to restore a backup.",
            "Nothing is lost. Free some space and try again.",
        ) from error
    return done


def start_afresh(database: Path) -> Restoration:
    """Begin again with no batches. The file and its backups are kept, under other names."""
    now = datetime.now()
    with closing(connect()) as empty:
        create_tables(empty)
        kept = replace_contents(database, empty, lambda: set_backups_aside(database, now), now)
    return Restoration(kept)


def _note_losses(database: Path, restored: Store, done: Restoration) -> None:
    """Add to each restored batch what its latest versions had beyond it."""
    cards = {card.first_code: card for card in restored.catalogue.cards()}
    versions: dict[str, list[tuple[Store, Card]]] = {}
    done.is_all_known = False
    for store, later_cards in _later_files(database, restored.path):
        done.is_all_known |= store.path == database and database.exists()
        for card in later_cards:
            versions.setdefault(card.first_code, []).append((store, card))
    for code, newest_first in versions.items():
        latest = newest_first[0][1]
        if code not in cards:
            done.lost.append(latest.summary.name)
        elif latest.seal != cards[code].seal:
            batch = restored.load(cards[code].summary.name)
            if events := _losses(batch, newest_first):
                restored.append(batch, events, stamp_now())
                done.set_back.append(batch.plan.name)


def _later_files(database: Path, backup: Path) -> Iterator[tuple[Store, list[Card]]]:
    """The file with its cards, then each backup newer than the chosen one, until one is whole."""
    paths = (each.path for each in list_backups(database))
    for path in (database, *takewhile(lambda path: not path.samefile(backup), paths)):
        with suppress(UnusableFile):
            store = open_to_look(path)
            yield store, (cards := store.catalogue.cards())
            store.check_whole()
            if cards:
                return


def _losses(batch: Batch, newest_first: list[tuple[Store, Card]]) -> list[Event]:
    """The events that record what a batch loses, by the newest of its versions that is whole."""
    latest, later, seal = newest_first[0][1], batch, None
    for store, card in newest_first:
        with suppress(UnusableFile):
            later, seal = store.load(card.summary.name), card.seal
            break
    events = _lost_steps(batch, later)
    if seal != latest.seal:
        # No one can say what the damaged steps held, so they put every negative in doubt.
        everyone = {State.RETEST: tuple(range(len(batch.plan.samples)))}
        states = dict.fromkeys(batch.plan.assay.diseases, everyone)
        events.append(Restored(max(latest.steps - len(later.history), 1), stamp_now().time, states))
    return events


def _lost_steps(batch: Batch, later: Batch) -> list[Event]:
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
            tuple(_unpipetted(later, last_plan)),
            had_other_plan=len(last_plan) < len(lost),
            had_other_wells=any(isinstance(event, RetestsPlaced) for event in lost),
        )
        events.append(_as_known(batch, later, restored))
    return events


def _unpipetted(later: Batch, lost: list[Event]) -> Iterator[tuple[Stage, int]]:
    """The tubes with a lost mishap, and those that lost steps at the bench had left out."""
    yield from ((event.stage, event.sample) for event in lost if isinstance(event, Mishap))
    for stage in sorted({event.stage for event in lost if isinstance(event, Pipetted | Undone)}):
        ledger = later.ledger.stage(stage)
        for subject, site in ledger.plate_map.sites.items():
            members = later.plan.pools[subject] if stage is Stage.POOLS else (subject,)
            yield from (
                (stage, s) for s in members if not ledger.bench.is_in(s, subject, site.plate)
            )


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
        unpipetted=tuple((stage, known[s]) for stage, s in restored.unpipetted if s in known),
        lost_tubes=(*restored.lost_tubes, *(each for each in ids if each not in numbers)),
    )
