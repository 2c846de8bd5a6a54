"""Finding the files of `resources/` and `docs/`."""

from pathlib import Path

_PACKAGE = Path(__file__).parent


def resource(name: str) -> Path:
    return _folder("resources") / name


def manual_page(name: str) -> Path:
    return _folder("docs") / name


def _folder(name: str) -> Path:
    """An installed package has the folder inside it; a checkout has it alongside."""
    return _PACKAGE / name if (_PACKAGE / name).is_dir() else _PACKAGE.parent / name
