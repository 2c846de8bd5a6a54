"""On Debian: build the Windows zip and installer under Wine, and try both as a lab would."""

import hashlib
import json
import os
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import wine
from environment import FOR_A_BUILD, ROOT, run, set_up
from product import NAME
from windows_packages import make_installer, make_zip

_WINDOW_SECONDS = 60
_LAST_RELEASE = "12bf225"
# Of 12 samples in pools of four, the first pool is positive; D1 and E1 are the controls.
_POOL_RESULTS = "Well,Ct\nA1,25\nB1,Undetermined\nC1,Undetermined\nD1,Undetermined\nE1,21\n"
_STATES = [*["retest"] * 4, "withdrawn", *["cleared"] * 7]


def expect(holds: object, what: str) -> None:
    print(f"{'ok    ' if holds else 'FAILED'}  {what}", flush=True)
    if not holds:
        sys.exit(1)


def try_program(folder: Path, where: str) -> None:
    verdict = wine.output_of(folder / "cgt.exe", "self-check").splitlines()[-2]
    expect(verdict.startswith("PASSED"), f"{where}: self-check {verdict}")
    wine.output_of(folder / "cgt.exe", "demo", f"C:/demo {where}")
    papers = sorted(path.name for path in (wine.DRIVE_C / f"demo {where}").iterdir())
    expect(len(papers) == 3, f"{where}: cgt demo wrote {', '.join(papers)}")


@contextmanager
def window_open(folder: Path, data: Path, whose: str) -> Iterator[None]:
    """Off screen, the sign of a working window is that it notes which batch it has opened."""
    (settings := data / "window.ini").unlink(missing_ok=True)
    window, deadline = wine.start(folder / "cgt-gui.exe"), time.monotonic() + _WINDOW_SECONDS
    while not settings.exists() and window.poll() is None and time.monotonic() < deadline:
        time.sleep(0.5)
    has_opened = settings.exists() and "batch=Kept" in settings.read_text(encoding="utf-8")
    expect(has_opened and not (data / "log.txt").exists(), f"{whose} window opens a stored batch")
    yield
    wine.stop_all()
    window.communicate()


def try_while_open(folder: Path, what: str, *command: str | Path) -> None:
    def contents() -> dict[Path, bytes]:
        files = (path for path in folder.rglob("*") if path.is_file())
        return {path: hashlib.sha256(path.read_bytes()).digest() for path in files}

    before, process = contents(), wine.start(*command)
    process.communicate()
    holds = process.returncode == 2 and contents() == before
    expect(holds, f"with the window open, {what} stops and changes nothing")


def states(cgt: Path) -> list[str]:
    status = json.loads(wine.output_of(cgt, "status", "Kept", "--json"))
    return [sample["state"] for sample in status["samples"]]


def released_installer(python: Path) -> Path:
    """The last release's installer, built by that release's own scripts."""
    checkout, archive = wine.WORK / "release", wine.WORK / "release.zip"
    run("git", "archive", "--output", archive, _LAST_RELEASE)
    shutil.unpack_archive(archive, checkout)
    wine.freeze(python, checkout)
    packing = "from windows_packages import make_installer; make_installer('makensis')"
    run(sys.executable, "-c", packing, PYTHONPATH=str(checkout / "packaging"))
    return next(checkout.glob("dist/*-setup.exe"))


def try_installer(installer: Path, released: Path) -> None:
    (user,) = (path for path in wine.DRIVE_C.glob("users/*") if path.name != "Public")
    folder, data = user / "AppData/Local/Programs/cgt-gui", user / "AppData/Local/cgt-gui"
    shortcut = user / f"AppData/Roaming/Microsoft/Windows/Start Menu/Programs/{NAME}.lnk"
    cgt = folder / "cgt.exe"
    # With _?= it runs in place, so that it can be waited for, and cannot delete itself.
    uninstall = (str(folder / "uninstall.exe"), "/S", f"_?=C:\\{_backslashed(folder)}")

    wine.output_of(released, "/S")
    design = ("--family", "dorfman", "--pool-size", "4", "--prevalence", "0.05")
    wine.output_of(cgt, "new", "Kept", "--count", "12", *design)
    (wine.DRIVE_C / "pools.csv").write_text(_POOL_RESULTS, encoding="ascii")
    wine.output_of(cgt, "import", "Kept", "C:/pools.csv")
    wine.output_of(cgt, "withdraw", "Kept", "S5", "--reason", "leaked")
    expect(states(cgt) == _STATES, f"release {_LAST_RELEASE} stores a batch")
    with window_open(folder, data, "its"):
        try_while_open(folder, "an upgrade", installer, "/S")

    (stale := folder / "_internal" / "of an earlier version.dll").touch()
    wine.output_of(installer, "/S")
    expect(not stale.exists(), "an upgrade replaces the program")
    with window_open(folder, data, "the new"):
        try_while_open(folder, "uninstalling", *uninstall)
    is_backed_up = any(data.glob("*-backups/*.format-1.sqlite3"))
    expect(states(cgt) == _STATES and is_backed_up, "the batch is upgraded, and keeps its states")
    try_program(folder, "installed")
    try_backups(cgt, data)

    batches = (data / "batches.sqlite3").read_bytes()
    wine.output_of(*uninstall)
    left = [path.name for path in folder.iterdir()]
    expect(left == ["uninstall.exe"] and not shortcut.exists(), "uninstalling removes the program")
    expect((data / "batches.sqlite3").read_bytes() == batches, "uninstalling keeps the batches")
    wine.output_of(installer, "/S")
    expect(shortcut.exists(), "a first install adds a Start-menu entry for this user")


def try_backups(cgt: Path, data: Path) -> None:
    (stick := wine.DRIVE_C / "Backups").mkdir()
    wine.output_of(cgt, "backup-folder", "C:/Backups")
    (backup,) = stick.glob("*/*.sqlite3")
    for bytes_left in (None, 9000):
        wine.output_of(cgt, "withdraw", "Kept", "S1", "--reason", "leaked")
        (file := data / "batches.sqlite3").write_bytes(file.read_bytes()[:bytes_left])
        wine.output_of(cgt, "restore", f"C:\\{_backslashed(backup)}")
    expect(states(cgt) == _STATES, "a second folder's backup replaces a whole and a damaged file")


def _backslashed(path: Path) -> str:
    return "\\".join(path.relative_to(wine.DRIVE_C).parts)


def main() -> None:
    set_up([*FOR_A_BUILD, "git", *wine.SYSTEM_PACKAGES], "[build]")
    if "DISPLAY" not in os.environ:
        os.execvp("xvfb-run", ["xvfb-run", "--auto-servernum", sys.executable, *sys.argv])
    try:
        wine.fresh_windows()
        wine.freeze(python := wine.windows_python(), ROOT)
        archive, installer = make_zip(), make_installer("makensis")
        for path in (archive, installer):
            print(f"Made {path.name} ({path.stat().st_size / 1e6:.0f} MB)", flush=True)
        shutil.unpack_archive(archive, stick := wine.DRIVE_C / "USB stick")
        try_program(stick / "cgt-gui", "unzipped")
        try_installer(installer, released_installer(python))
    finally:
        wine.stop_all()


if __name__ == "__main__":
    main()
