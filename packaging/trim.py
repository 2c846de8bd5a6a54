"""Leaving out of the build what the app never uses."""

import re
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path, PurePath

from PyInstaller.depend.bindepend import get_imports

Entry = tuple[str, str, str]
"""As PyInstaller lists a file: its place in the build, where it comes from, and its kind."""

UNUSED_MODULES = [
    *(f"PySide6.{name}" for name in ("QtNetwork", "QtDBus", "QtUiTools", "QtQml", "QtQuick")),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "pyqtgraph.jupyter"),
    *(
        "ssl",
        "_hashlib",
        "readline",
        "curses",
        "tkinter",
        "setuptools",
        "pkg_resources",
        "distutils",
    ),
    # Only present where the tests are installed too.
    *("pytest", "hypothesis", "mypy", "pygments", "rich", "packaging", "typing_extensions"),
]
_ALWAYS_KEPT = ("DATA", "EXTENSION")
# These must match the PC's own printing service and graphics drivers.
_LEFT_TO_THE_SYSTEM = {"libcups.so.2", "libstdc++.so.6", "libgcc_s.so.1"}
_USED_PLUGIN = re.compile(
    r"(lib)?(qxcb|qoffscreen|qwindows|qcocoa|qsvg|qsvgicon|qico|qjpeg|cupsprintersupport"
    r"|composeplatforminputcontextplugin)\.\w+"
)


def needed_files(entries: Sequence[Entry]) -> list[Entry]:
    """Drop Qt's unused plugins and translations, then each library that nothing left loads."""
    entries = [entry for entry in entries if not _is_unused_part_of_qt(PurePath(entry[0]))]
    libraries = {_name(place): source for place, source, kind in entries if kind == "BINARY"}
    waiting = [
        source
        for place, source, kind in entries
        if kind == "EXTENSION" or (kind == "BINARY" and _is_loaded_by_name(PurePath(place)))
    ]
    loaded = {_name(source) for source in waiting}
    while waiting:
        for name in _loaded_by(waiting.pop()) - loaded - _LEFT_TO_THE_SYSTEM:
            loaded.add(name)
            waiting += [libraries[name]] if name in libraries else []
    return [entry for entry in entries if _name(entry[0]) in loaded or entry[2] in _ALWAYS_KEPT]


def without_debug_symbols(entries: Sequence[Entry], work: Path) -> Iterator[Entry]:
    """A Python that was compiled on the spot has 25 MB of them. Wheels come stripped."""
    for place, source, kind in entries:
        is_pythons = place.startswith(("libpython", "python3")) and kind in ("BINARY", "EXTENSION")
        if is_pythons and sys.platform == "linux":
            stripped = work / Path(source).name
            subprocess.run(["strip", "--strip-debug", "-o", stripped, source], check=True)
            source = str(stripped)
        yield place, source, kind


def _loaded_by(library: str) -> set[str]:
    if sys.platform != "linux":
        return {_name(name) for name, _ in get_imports(library)}
    # On Linux `get_imports` would add all that those load in turn.
    headers = subprocess.check_output(["objdump", "--private-headers", library], text=True)
    return {_name(name) for name in re.findall(r"NEEDED +(\S+)", headers)}


def _name(path: str) -> str:
    return Path(path).name.lower()


def _is_unused_part_of_qt(place: PurePath) -> bool:
    is_unused_plugin = "plugins" in place.parts and not _USED_PLUGIN.fullmatch(place.name)
    return place.parts[0] == "PySide6" and (is_unused_plugin or "translations" in place.parts)


def _is_loaded_by_name(place: PurePath) -> bool:
    return "plugins" in place.parts or place.name.lower().startswith(("python", "libpython"))
