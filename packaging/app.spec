"""PyInstaller's recipe: the window and `cgt`, side by side in one folder. See `freeze.py`."""

import sys

import notices
import trim
import windows_resources
from environment import ROOT
from product import FOLDERS, WORK_FOLDERS
from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis

PACKAGE = ROOT / "cgt_gui"
SCRIPTS = {"cgt-gui": PACKAGE / "__main__.py", "cgt": PACKAGE / "cli" / "__main__.py"}
FOLDER, WORK = FOLDERS[sys.platform], WORK_FOLDERS[sys.platform]

# PyInstaller tells scripts apart by their names, which these two share.
for name, script in SCRIPTS.items():
    (WORK / f"{name}.py").write_bytes(script.read_bytes())

found = Analysis(
    [str(WORK / f"{name}.py") for name in SCRIPTS],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / folder), f"cgt_gui/{folder}") for folder in ("resources", "docs")],
    # `cgt` imports these by name, once a command is chosen.
    hiddenimports=[f"cgt_gui.cli.{path.stem}" for path in PACKAGE.glob("cli/[!_]*.py")],
    excludes=trim.UNUSED_MODULES,
)
files = trim.needed_files([*found.binaries, *found.datas])
archive = PYZ(found.pure)
programs = [
    EXE(
        archive,
        [script for script in found.scripts if script[0] == name or script[0] not in SCRIPTS],
        name=name,
        console=name == "cgt",
        exclude_binaries=True,
        upx=False,
        **(windows_resources.for_program(name, WORK) if sys.platform == "win32" else {}),
    )
    for name in SCRIPTS
]
COLLECT(*programs, list(trim.without_debug_symbols(files, WORK)), name=FOLDER.name, upx=False)
notices.write(FOLDER / "THIRD-PARTY-NOTICES.txt", [name for name, *_ in found.pure], files)
