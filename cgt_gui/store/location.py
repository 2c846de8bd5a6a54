"""Where the lab's data is kept."""

import os
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path

_MOST_REMEMBERED = 20


def data_folder() -> Path:
    return user_data_path("cgt-gui", appauthor=False)


def database_path(given: Path | None = None) -> Path:
    """The file given, else the one that `CGT_DB` names, else one in the user's data folder."""
    chosen = given or os.environ.get("CGT_DB")
    if chosen:
        return Path(chosen).expanduser().absolute()
    return data_folder() / "batches.sqlite3"


def is_away(database: Path) -> bool:
    """Whether a file of batches seems to be on a stick or a share that is not connected.

    Either its folder is missing, or the file was there before: a mount point stays behind, empty.
    A file whose backups are still there is lost, not away.
    """
    if database.parent == data_folder():
        return False
    try:
        if database.exists() or Path(f"{database}-backups").exists():
            return False
        has_no_folder = not database.resolve().parent.exists()
    except OSError:  # as from a share that does not answer
        return True
    return has_no_folder or str(database) in _known_files()


def note_whether_there(database: Path) -> None:
    """Remember, on this PC, whether the file is there now."""
    known = _known_files()
    is_there = os.access(database, os.F_OK)
    if is_there != (str(database) in known):
        others = [each for each in known if each != str(database)]
        lines = [str(database), *others] if is_there else others
        with suppress(OSError):
            data_folder().mkdir(parents=True, exist_ok=True)
            _list_of_files().write_bytes(os.fsencode("\n".join(lines[:_MOST_REMEMBERED])))


def _known_files() -> list[str]:
    try:
        return os.fsdecode(_list_of_files().read_bytes()).splitlines()
    except OSError:
        return []


def _list_of_files() -> Path:
    return data_folder() / "files-in-use.txt"
