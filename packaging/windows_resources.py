"""The icon and the version that Windows shows for a program."""

from pathlib import Path

from environment import ROOT
from product import NAME, VERSION
from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader


def for_program(name: str, work: Path) -> dict[str, object]:
    """Arguments for PyInstaller's `EXE`."""
    return {"icon": str(_icon(work / "icon.ico")), "version": _version(name)}


def _icon(path: Path) -> Path:
    drawing = QImageReader(str(ROOT / "resources" / "icon.svg"))
    drawing.setScaledSize(QSize(256, 256))
    if not drawing.read().save(str(path)):
        raise OSError(f"The icon could not be made: {drawing.errorString()}")
    return path


def _version(name: str) -> object:
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")), 0)
    texts = {
        "ProductName": NAME,
        "FileDescription": NAME,
        "ProductVersion": VERSION,
        "FileVersion": VERSION,
        "OriginalFilename": f"{name}.exe",
    }
    # 0409 is English, and 04B0 (1200) is Unicode.
    table = info.StringTable("040904B0", [info.StringStruct(*text) for text in texts.items()])
    language = info.VarFileInfo([info.VarStruct("Translation", [0x0409, 1200])])
    return info.VSVersionInfo(
        info.FixedFileInfo(numbers, numbers), [info.StringFileInfo([table]), language]
    )
