"""Looking at all of a file of batches, before it is written to, backed up or restored."""

import sqlite3
from collections import Counter

from cgt_gui.store.catalogue import Card, all_cards
from cgt_gui.store.connections import check_pages
from cgt_gui.store.failures import DamagedRecord
from cgt_gui.store.histories import batch_of, index_checksum, read_file, read_rows
from cgt_gui.store.lost_batches import lost_batches
from cgt_gui.store.settings import saved_settings

# Each backup is checked, and most of its batches are those of the backup before.
_DECODED: set[tuple[str, int]] = set()


def check_file(connection: sqlite3.Connection) -> None:
    """Raise `DamagedRecord` unless all that the batches share is as it was written."""
    check_pages(connection)
    saved_settings(connection)
    lost_batches(connection)
    for (digest,) in connection.execute("SELECT digest FROM files").fetchall():
        read_file(connection, digest)
    index_sums = Counter[int]()
    for key, batch_id, sample_id in connection.execute("SELECT * FROM sample_index"):
        index_sums[batch_id] += index_checksum(key, sample_id)
    for card in all_cards(connection):
        if card.summary.is_readable and index_sums[card.batch_id] != card.index_sum:
            raise DamagedRecord


def unreadable_batches(connection: sqlite3.Connection, only_open: bool = False) -> list[Card]:
    """The cards of the batches whose rows are damaged, or do not decode."""
    cards = [card for card in all_cards(connection) if card.summary.is_open or not only_open]
    return [card for card in cards if not _is_readable(connection, card)]


def _is_readable(connection: sqlite3.Connection, card: Card) -> bool:
    try:
        rows = read_rows(connection, card)
        if (card.first_code, card.seal) not in _DECODED:
            batch_of(*rows)
    except DamagedRecord:
        return False
    _DECODED.add((card.first_code, card.seal))
    return card.summary.is_readable
