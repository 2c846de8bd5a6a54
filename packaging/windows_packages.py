"""Packing the Windows build as a zip and as an installer."""

import shutil
from pathlib import Path

from environment import ROOT, run
from product import DIST, FOLDERS, NAME, VERSION, WORK_FOLDERS

_BUILD = FOLDERS["win32"]


def make_zip() -> Path:
    stem = DIST / f"cgt-gui-{VERSION}-windows"
    return Path(shutil.make_archive(str(stem), "zip", _BUILD.parent, _BUILD.name))


def make_installer(makensis: str) -> Path:
    installer = DIST / f"cgt-gui-{VERSION}-setup.exe"
    values = {
        "NAME": NAME,
        "VERSION": VERSION,
        "BUILD": _BUILD,
        "ICON": WORK_FOLDERS["win32"] / "icon.ico",
        "INSTALLER": installer,
    }
    defines = (f"-D{name}={value}" for name, value in values.items())
    run(makensis, "-V2", *defines, ROOT / "packaging" / "installer.nsi")
    return installer
