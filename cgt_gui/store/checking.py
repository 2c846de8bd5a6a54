"""Looking at all of a file of batches, before it is written to, backed up or restored."""

import sqlite3
from collections import Counter

from cgt_gui.store.catalogue import all_cards
from cgt_gui.store.connections import check_pages
from cgt_gui.store.failures import DamagedRecord
from cgt_gui.store.histories import index_checksum, read_file, read_rows
from cgt_gui.store.settings import saved_settings


def check_whole(connection: sqlite3.Connection) -> None:
    """Raise `DamagedRecord` unless all that a file of today's format holds is as it was written."""
    check_pages(connection)
    saved_settings(connection)
    for (digest,) in connection.execute("SELECT digest FROM files").fetchall():
        read_file(connection, digest)
    index_sums = Counter[int]()
    for key, batch_id, sample_id in connection.execute("SELECT * FROM sample_index"):
        index_sums[batch_id] += index_checksum(key, sample_id)
    for card in all_cards(connection):
        read_rows(connection, card)
        if index_sums[card.batch_id] != card.index_sum:
            raise DamagedRecord
