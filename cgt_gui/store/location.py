"""Where the lab's data is kept."""

import os
from pathlib import Path

from platformdirs import user_data_path


def database_path(given: Path | None = None) -> Path:
    """The file given, else the one that `CGT_DB` names, else one in the user's data folder."""
    chosen = given or os.environ.get("CGT_DB")
    if chosen:
        return Path(chosen).expanduser().absolute()
    return user_data_path("cgt-gui", appauthor=False) / "batches.sqlite3"
