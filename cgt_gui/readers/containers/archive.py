"""Zip archives, which is what workbooks and run files are."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PureWindowsPath

from cgt_gui.errors import BadInput
from cgt_gui.readers.source import SourceFile, damaged, password_protected, too_large

MAX_UNPACKED_MEGABYTES = 500

_ENCRYPTED = 0x1


@contextmanager
def open_archive(source: SourceFile) -> Iterator[zipfile.ZipFile]:
    """The archive, if its size is within bounds. Any error while it is open means damage."""
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            parts = archive.infolist()
            if sum(part.file_size for part in parts) > MAX_UNPACKED_MEGABYTES * 2**20:
                raise too_large(source, f"it unpacks to over {MAX_UNPACKED_MEGABYTES} MB")
            if any(part.flag_bits & _ENCRYPTED for part in parts):
                raise password_protected(source)
            yield archive
    except (BadInput, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine is no Exception.
        raise damaged(source) from error


def file_name(path: str) -> str:
    """A part's last name in lower case: some instruments write backslashes and capitals."""
    return PureWindowsPath(path).name.lower()


def parts_by_name(archive: zipfile.ZipFile) -> dict[str, str]:
    """Each part's path, by its `file_name`. The one nearest the top wins."""
    paths = sorted(archive.namelist(), key=lambda path: -path.count("/"))
    return {file_name(path): path for path in paths}
