"""Going back to a backup, with a trace in each batch of what that undid."""

import sqlite3
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from cgt_gui.errors import BadInput
from cgt_gui.lab.laboratory import Laboratory
from cgt_gui.lab.records.restores import Restored
from cgt_gui.lab.records.runs import ResultsRecorded
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.state.lost_steps import inherited, lost_since
from cgt_gui.store import histories, lost_batches
from cgt_gui.store.backups import SECOND_FOLDER, folders_of, list_backups, second_folder_of
from cgt_gui.store.checking import check_file
from cgt_gui.store.connections import connect
from cgt_gui.store.database import MemoryCopy
from cgt_gui.store.failures import (
    DamagedDatabase,
    DiskFull,
    UnreadableBatch,
    UnusableFile,
    explained,
)
from cgt_gui.store.replacing import replacing, set_aside_as
from cgt_gui.store.schema import create_tables
from cgt_gui.store.store import Store
from cgt_gui.wording import in_full
from cgt_gui.workflow.laboratory import laboratory, save_laboratory
from cgt_gui.workflow.later_work import LaterWork, last_readable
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
    unreadable: list[str] = field(default_factory=list)
    """The batches that no backup can read."""
    is_all_known: bool = True
    """False if the replaced file could not say which batches and steps it had."""

    @property
    def warnings(self) -> list[str]:
        said = []
        if self.set_back:
            said.append(f"These batches lost steps; see their findings: {in_full(self.set_back)}.")
        if self.lost:
            said.append(f"These batches were planned later, and are gone: {in_full(self.lost)}.")
        if self.unreadable:
            said.append(f"No backup can read these batches: {in_full(self.unreadable)}.")
        if not self.is_all_known:
            said.append(
                "The file that was replaced could not be read, so steps after its last backup, "
                "such as scans in bench mode, may be gone without a trace. Check each open "
                "batch's history against your papers."
            )
        return said

    @property
    def sentences(self) -> list[str]:
        kept = [f"The file that was replaced is kept as {self.kept}"] if self.kept else []
        return [*self.warnings, *kept]


def restore_backup(database: Path, backup: Path) -> Restoration:
    if not backup.is_file():
        raise BadInput(f"There is no backup {backup}.", "Choose one from the list of backups.")
    try:
        with explained(backup):
            check_file(contents := copy_in_memory(backup))
    except DamagedDatabase as error:
        raise _damaged(backup) from error
    restored = Store(MemoryCopy(backup, contents))
    try:
        with replacing(database, contents, datetime.now()) as present:
            done = Restoration(present if present.exists() else None)
            backups = [each.path for each in list_backups(database, present)]
            done.unreadable = _mend(restored, present, backups)
            _keep_settings(restored, database, present)
            _note_losses(restored, LaterWork(present, backups, backup), done)
    except DiskFull as error:
        raise BadInput(
            "The disk is too full to restore a backup.",
            "Nothing is lost. Free some space and try again.",
        ) from error
    return done


def start_afresh(database: Path) -> Restoration:
    """Begin again with no batches. The file and its backups are kept, under other names."""
    now = datetime.now()
    with closing(connect()) as empty, ExitStack() as if_refused:
        create_tables(empty)
        with replacing(database, empty, now) as present:
            for folder in folders_of(database, present):
                with suppress(FileNotFoundError):
                    aside = folder.rename(set_aside_as(folder, now))
                    if_refused.callback(aside.rename, folder)
        if_refused.pop_all()
    return Restoration(present if present.exists() else None)


def _damaged(backup: Path) -> BadInput:
    return BadInput(f"The backup {backup.name} is damaged.", "Choose an older one.")


def _mend(restored: Store, present: Path, backups: list[Path]) -> list[str]:
    """Take each batch that the backup cannot read from another. Returns those that none can."""
    beyond_mending = []
    for card in restored.unreadable_batches():
        if last_readable([present], card.first_code):
            raise _damaged(restored.path)
        if (found := last_readable(backups, card.first_code)) is None:
            beyond_mending.append(card.summary.name)
            continue
        source, _, batch = found
        with restored.step() as contents:
            contents.execute("DELETE FROM sample_index WHERE batch = ?", (card.batch_id,))
            histories.write_batch(contents, card.batch_id, batch)
            for entry in batch.history:
                if isinstance(entry.event, ResultsRecorded) and entry.event.run.file_digest:
                    data = source.imported_file(entry.event.run.file_digest)
                    histories.insert_file(contents, data)
    return beyond_mending


def _keep_settings(restored: Store, database: Path, present: Path) -> None:
    """Going back must not end the backups that were set up since, nor a review that is required."""
    if second_folder := second_folder_of(database, present):
        restored.save_setting(SECOND_FOLDER, str(second_folder))
    with suppress(UnusableFile):
        if (lab := laboratory(open_to_look(present))) != Laboratory():
            save_laboratory(restored, lab)


def _note_losses(restored: Store, later: LaterWork, done: Restoration) -> None:
    """Keep the batches that the backup lacks as lost, and tell the others what they lose."""
    done.is_all_known = later.is_all_known
    cards = {card.first_code: card for card in restored.catalogue.cards()}
    with restored.step() as contents:
        for code, lost in later.lost.items():
            if code not in cards:
                lost_batches.write_lost(contents, lost)
        for code, card in later.cards.items():
            if code not in cards:
                done.lost.append(card.summary.name)
                if not card.summary.is_practice and (batch := later.batch(code)):
                    lost_batches.keep_as_lost(contents, batch)
        for code, card in cards.items():
            is_changed = code in later.cards and later.cards[code].seal != card.seal
            if (is_changed or code in later.lost) and card.summary.name not in done.unreadable:
                try:
                    batch = restored.load(card.summary.name)
                except UnreadableBatch:  # it decodes, but cannot be worked out
                    done.unreadable.append(card.summary.name)
                    continue
                if records := _losses(contents, batch, later):
                    restored.append(batch, records, stamp_now())
                    done.set_back.append(batch.plan.name)


def _losses(contents: sqlite3.Connection, batch: Batch, later: LaterWork) -> list[Restored]:
    code = batch.first_plan.code
    if code not in later.lost:
        return lost_since(batch, later.batch(code) or batch)
    # An earlier restore lost it, and another batch may have taken its place since.
    records = lost_since(batch, later.lost[code].batch)
    for other in lost_batches.take_over(contents, batch.plan, batch.plan.sample_ids):
        records += inherited(batch.plan, other)
    return records
