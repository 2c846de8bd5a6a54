"""What the lab has done since a backup, as far as the present file and newer backups show it."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path

from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.state.lost_steps import unknown_steps
from cgt_gui.store.catalogue import Card
from cgt_gui.store.failures import UnusableFile
from cgt_gui.store.lost_batches import LostBatch
from cgt_gui.store.store import Store
from cgt_gui.workflow.opening import open_to_look
from cgt_gui.workflow.stamp import stamp_now


class LaterWork:
    """The newest that is known of each batch, by its first code."""

    def __init__(self, present: Path, backups: list[Path], chosen: Path) -> None:
        """The backups are newest first. The search ends at the first file that is whole."""
        self.cards: dict[str, Card] = {}
        self.lost: dict[str, LostBatch] = {}
        """The batches that an earlier restore lost."""
        self.is_all_known = False
        """Whether the present file could say which batches it has."""
        self._stores: list[Store] = []
        self._backups = backups
        for store in _opened([present, *_newer(backups, chosen), chosen]):
            with suppress(UnusableFile):
                self._take_in(store)
                self.is_all_known |= store.path == present
                store.check_file()
                if self.cards and not store.unreadable_batches():
                    break

    def batch(self, code: str) -> Batch | None:
        """A batch's newest version that can be read, with a record of any steps that cannot."""
        if (found := _first_readable(chain(self._stores, _opened(self._backups)), code)) is None:
            return None
        _, card, batch = found
        newest, stamp = self.cards[code], stamp_now()
        if card.seal == newest.seal:
            return batch
        count = max(newest.steps - len(batch.history), 1)
        return batch.after([unknown_steps(batch.plan, count, stamp.time)], stamp)

    def _take_in(self, store: Store) -> None:
        cards = {card.first_code: card for card in store.catalogue.cards()}
        self._stores.append(store)
        for code, card in cards.items():
            if code not in self.lost:
                self.cards.setdefault(code, card)
        for lost in store.lost_batches():
            if lost.first_code not in self.cards:
                self.lost.setdefault(lost.first_code, lost)


def last_readable(paths: Iterable[Path], first_code: str) -> tuple[Store, Card, Batch] | None:
    """The first of these files that can read a batch, and the batch as it stands there."""
    return _first_readable(_opened(paths), first_code)


def _first_readable(stores: Iterable[Store], first_code: str) -> tuple[Store, Card, Batch] | None:
    for store in stores:
        with suppress(UnusableFile):
            for card in store.catalogue.cards():
                if card.first_code == first_code:
                    return store, card, store.load(card.summary.name)
    return None


def _newer(backups: list[Path], chosen: Path) -> Iterator[Path]:
    for path in backups:
        with suppress(OSError):  # another program's rotation may just have taken it
            if path.samefile(chosen):
                return
            yield path


def _opened(paths: Iterable[Path]) -> Iterator[Store]:
    for path in filter(Path.exists, paths):
        try:
            store = open_to_look(path)
        except UnusableFile:
            continue
        yield store
