"""The lab's own settings, which are kept with its batches."""

from cgt_gui.lab.laboratory import Laboratory
from cgt_gui.store.settings import Setting
from cgt_gui.store.store import Store

_LABORATORY = Setting("laboratory", Laboratory())


def laboratory(store: Store) -> Laboratory:
    return store.setting(_LABORATORY)


def save_laboratory(store: Store, lab: Laboratory) -> None:
    store.save_setting(_LABORATORY, lab)
