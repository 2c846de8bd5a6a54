"""Run the tests with the lowest versions that `pyproject.toml` allows, and with the newest.

Each gets an environment of its own in `build/`. Other arguments go to pytest.
"""

import argparse
import re
import shutil
import subprocess
import sys
from pathlib import Path

from environment import FOR_TESTS, ROOT, install_system_packages, pins_with, program, run
from product import PROJECT

_WORK = ROOT / "build" / "versions"
_SHOW_VERSIONS = """
import importlib.metadata, platform, sqlite3, sys
print(f"Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}")
print(", ".join(f"{name} {importlib.metadata.version(name)}" for name in sys.argv[1:]))
"""
# Python may name functions that an older SQLite lacks. We call none, so they are bound lazily.
_LOAD_SQLITE = (
    "import ctypes, os, sys; ctypes.CDLL({library!r}); flags = sys.getdlopenflags();"
    " sys.setdlopenflags(os.RTLD_LAZY); import _sqlite3; sys.setdlopenflags(flags)\n"
)


def lowest_declared() -> dict[str, str]:
    return {
        re.split("[<>=]", each)[0]: each.partition(">=")[2].split(",")[0]
        for each in PROJECT["dependencies"]
    }


def pythons() -> list[str]:
    """Those on the path that work and that the project allows, oldest first."""
    lowest = int(PROJECT["requires-python"].removeprefix(">=3."))
    found = filter(None, (shutil.which(f"python3.{minor}") for minor in range(lowest, lowest + 20)))
    return [p for p in found if not subprocess.run([p, "-V"], capture_output=True).returncode]


def install(folder: Path, python: str, *options: str | Path) -> None:
    run(python, "-m", "venv", "--clear", folder)
    run(program("python", folder), "-m", "pip", "install", "--quiet", *options, "-e", ".[test]")


def set_up_lowest(folder: Path, python: str) -> None:
    pins = [f"{name}=={version}" for name, version in lowest_declared().items()]
    pins.append(f"shiboken6=={lowest_declared()['PySide6-Essentials']}")
    install(folder, python, "--constraint", pins_with(pins, _WORK / "lowest.txt"))
    if sys.platform != "linux" or not shutil.which("micromamba"):
        print("The lowest SQLite needs Linux and micromamba, so Python's own is used.", flush=True)
        return
    source = (ROOT / "cgt_gui" / "store" / "connections.py").read_text(encoding="utf-8")
    (version,) = re.findall(r"OLDEST_SQLITE = \((\d+), (\d+)\)", source)
    where = ("--yes", "--quiet", "--no-deps", "--prefix", str(sqlite := folder / "sqlite"))
    run("micromamba", "create", *where, "--channel=conda-forge", f"sqlite={'.'.join(version)}")
    (packages,) = folder.glob("lib/*/site-packages")
    loading = _LOAD_SQLITE.format(library=str(sqlite / "lib" / "libsqlite3.so.0"))
    (packages / "oldest_sqlite.pth").write_text(loading, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    found = pythons() or [sys.executable]
    parser.add_argument("--only", choices=("lowest", "newest"))
    parser.add_argument("--lowest-python", default=found[0], help="default: %(default)s")
    parser.add_argument("--newest-python", default=found[-1], help="default: %(default)s")
    given, for_pytest = parser.parse_known_args()
    install_system_packages(FOR_TESTS)
    _WORK.mkdir(parents=True, exist_ok=True)
    failed = []
    for end in [given.only] if given.only else ["lowest", "newest"]:
        if end == "lowest":
            set_up_lowest(_WORK / end, given.lowest_python)
        else:
            install(_WORK / end, given.newest_python)
        python = program("python", _WORK / end)
        run(python, "-c", _SHOW_VERSIONS, *lowest_declared())
        tests = [str(python), "-m", "pytest", "--numprocesses=2", "--quiet", *for_pytest]
        failed += [end] if subprocess.call(tests, cwd=ROOT) else []
    sys.exit(f"Failed with the {' and the '.join(failed)} versions." if failed else 0)


if __name__ == "__main__":
    main()
