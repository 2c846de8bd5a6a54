"""What the built application is called, and where it is put."""

import runpy
import tomllib

from environment import ROOT

NAME = "Pooled Testing Assistant"
VERSION: str = runpy.run_path(str(ROOT / "cgt_gui" / "__init__.py"))["__version__"]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
DIST = ROOT / "dist"
# A Windows build may be made on Linux, under Wine, so each system has folders of its own.
FOLDERS = {system: DIST / system / "cgt-gui" for system in ("linux", "win32", "darwin")}
WORK_FOLDERS = {system: ROOT / "build" / system for system in FOLDERS}
