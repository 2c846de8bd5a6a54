"""Opening the lab's file of batches, whichever version wrote it."""

from pathlib import Path

from cgt_gui.store.schema import OlderFormat
from cgt_gui.store.store import Store


def needs_upgrade(path: Path) -> bool:
    try:
        Store(path).catalogue.revision()
    except OlderFormat:
        return True
    return False


def open_store(path: Path, with_backup: bool = True) -> Store:
    """The store, upgraded first if it is of an older format."""
    if needs_upgrade(path):
        from cgt_gui.store.upgrade import upgrade
        from cgt_gui.workflow.old_batches import review

        upgrade(path, review, with_backup)
    return Store(path)
