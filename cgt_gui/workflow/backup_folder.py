"""Choosing a second folder for backups, such as a share or a stick."""

from pathlib import Path

from cgt_gui.errors import BadInput
from cgt_gui.store.backups import SECOND_FOLDER, folder_within, make_backup_folder
from cgt_gui.store.store import Store


def choose_second_folder(store: Store, folder: Path | None) -> None:
    """Back up to this folder too, now and from here on. With None, stop; its backups stay."""
    if folder:
        folder = folder.expanduser().absolute()
        try:
            make_backup_folder(folder_within(folder, store.path))
        except OSError as error:
            raise BadInput(
                f"Backups cannot go to {folder}: {error.strerror}.",
                "Connect it, or choose another folder.",
            ) from error
    store.save_setting(SECOND_FOLDER, str(folder or ""))
