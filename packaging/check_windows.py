"""On Debian: build the Windows zip and installer under Wine, and try both as a lab would."""

import os
import shutil
import sys
import time
from pathlib import Path

import wine
from environment import FOR_A_BUILD, set_up
from product import NAME
from windows_packages import make_installer, make_zip

_WINDOW_SECONDS = 60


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


def try_window(folder: Path, data: Path) -> None:
    """Off screen, the sign of a working window is that it notes which batch it has opened."""
    window, settings = wine.start(folder / "cgt-gui.exe"), data / "window.ini"
    deadline = time.monotonic() + _WINDOW_SECONDS
    while not settings.exists() and window.poll() is None and time.monotonic() < deadline:
        time.sleep(0.5)
    has_opened = settings.exists() and "batch=Kept" in settings.read_text(encoding="utf-8")
    expect(has_opened and not (data / "log.txt").exists(), "the window opens a stored batch")
    wine.stop_all()
    window.communicate()


def try_installer(installer: Path) -> None:
    (user,) = (path for path in wine.DRIVE_C.glob("users/*") if path.name != "Public")
    folder, data = user / "AppData/Local/Programs/cgt-gui", user / "AppData/Local/cgt-gui"
    shortcut = user / f"AppData/Roaming/Microsoft/Windows/Start Menu/Programs/{NAME}.lnk"
    wine.output_of(installer, "/S")
    expect(shortcut.exists(), "the installer adds a Start-menu entry for this user")
    try_program(folder, "installed")

    wine.output_of(folder / "cgt.exe", "new", "Kept", "--count", "94", "--prevalence", "0.027")
    batches = (data / "batches.sqlite3").read_bytes()
    try_window(folder, data)
    (stale := folder / "_internal" / "of an earlier version.dll").touch()
    wine.output_of(installer, "/S")
    is_listed = "Kept" in wine.output_of(folder / "cgt.exe", "list")
    expect(is_listed and not stale.exists(), "an upgrade replaces the program and keeps the batch")

    # With _?= it runs in place, so that it can be waited for, and cannot delete itself.
    wine.output_of(folder / "uninstall.exe", "/S", f"_?=C:\\{_backslashed(folder)}")
    left = [path.name for path in folder.iterdir()]
    expect(left == ["uninstall.exe"] and not shortcut.exists(), "uninstalling removes the program")
    expect((data / "batches.sqlite3").read_bytes() == batches, "uninstalling keeps the batches")


def _backslashed(path: Path) -> str:
    return "\\".join(path.relative_to(wine.DRIVE_C).parts)


def main() -> None:
    set_up([*FOR_A_BUILD, *wine.SYSTEM_PACKAGES], "[build]")
    if "DISPLAY" not in os.environ:
        os.execvp("xvfb-run", ["xvfb-run", "--auto-servernum", sys.executable, *sys.argv])
    try:
        wine.fresh_windows()
        print(wine.output_of(wine.windows_python(), "packaging/freeze.py").splitlines()[-1])
        archive, installer = make_zip(), make_installer("makensis")
        for path in (archive, installer):
            print(f"Made {path.name} ({path.stat().st_size / 1e6:.0f} MB)", flush=True)
        shutil.unpack_archive(archive, stick := wine.DRIVE_C / "USB stick")
        try_program(stick / "cgt-gui", "unzipped")
        try_installer(installer)
    finally:
        wine.stop_all()


if __name__ == "__main__":
    main()
