"""A temporary folder, for work that must not touch the lab's batches."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from cgt_gui.errors import BadInput

_ROOM_NEEDED = 4_000_000


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """An empty folder with room in it, which is removed afterwards."""
    with ExitStack() as stack:
        try:
            name = stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
            (trial := Path(name, "trial")).write_bytes(bytes(_ROOM_NEEDED))
            trial.unlink()
        except OSError as error:
            where = f" {tempfile.tempdir}" if tempfile.tempdir else ""
            raise BadInput(
                f"The temporary folder{where} is full, or cannot be written.",
                "Free a few megabytes there, and try again.",
            ) from error
        yield Path(name)
