"""SQLite's exclusive lock, for a file so damaged that SQLite itself will not take it."""

import struct
import sys
import time
from io import FileIO

from cgt_gui.store import connections
from cgt_gui.store.failures import Busy

# SQLite's file format sets these bytes aside, and all its locks lie on them.
_FIRST_BYTE, _BYTES = 2**30, 512
_PAUSE_SECONDS = 0.05


def lock_like_sqlite(file: FileIO) -> None:
    """Wait until no one reads or writes the file, and keep them out until it is closed."""
    deadline = time.monotonic() + connections.LOCK_WAIT_SECONDS
    while True:
        try:
            return _lock(file)
        except (BlockingIOError, PermissionError) as error:
            if time.monotonic() > deadline:
                raise Busy from error
            time.sleep(_PAUSE_SECONDS)


def _lock(file: FileIO) -> None:
    if sys.platform == "win32":
        import msvcrt

        file.seek(_FIRST_BYTE)
        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, _BYTES)
    elif sys.platform == "linux":
        import fcntl

        # Unlike a plain lock, this kind lasts when another of our threads closes the file.
        span = struct.pack("hhqqi4x", fcntl.F_WRLCK, 0, _FIRST_BYTE, _BYTES, 0)
        fcntl.fcntl(file, fcntl.F_OFD_SETLK, span)
    else:
        import fcntl

        fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB, _BYTES, _FIRST_BYTE)
