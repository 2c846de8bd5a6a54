"""The program as a lab gets it: built, or installed by pip, and far from this checkout."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from cgt_gui.ui.help.manual import PAGES
from tests.labwork import pdf_pages, read_xlsx
from tests.shipped.desktop import virtual_desktop

ROOT = Path(__file__).resolve().parents[2]
BUILT = os.environ.get("BUILT_APPLICATION")
CURVE_BLUE = "#0072b2"  # the legend has it too, but on the right

pytestmark = pytest.mark.skipif(
    not BUILT or sys.platform != "linux", reason="is run by packaging/check.py, on Linux"
)


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def installed(requirement, folder):
    run(sys.executable, "-m", "venv", folder)
    pins = ("--constraint", ROOT / "packaging" / "constraints.txt")
    run(folder / "bin" / "pip", "install", "--no-compile", *pins, requirement, cwd=folder)
    return folder / "bin"


def built(folder):
    return shutil.copytree(BUILT, folder / "a folder named ü", symlinks=True)


def from_a_wheel(folder):
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    return installed(next(folder.glob("*.whl")), folder / "environment")


def from_git(folder):
    """From a repository of its own, so that what is tried is the files as they now stand."""
    run("git", "init", "--bare", repository := folder / "project.git")
    git = ("git", "--git-dir", repository, "--work-tree", ROOT)
    run(*git, "add", "--all", cwd=ROOT)
    run(*git, "-c", "user.name=test", "-c", "user.email=", "commit", "--no-gpg-sign", "-m", "all")
    return installed(f"git+{repository.as_uri()}", folder / "environment")


@pytest.mark.parametrize("obtain", [built, from_a_wheel, from_git])
def test_it_works_with_no_python_on_the_path(obtain, tmp_path):
    programs = obtain(tmp_path)
    variables = {"HOME": str(tmp_path), "PATH": str(tmp_path / "nothing"), "LANG": "C.UTF-8"}

    def cgt(*words):
        return json.loads(run(programs / "cgt", *words, "--json", env=variables, cwd=tmp_path))

    assert cgt("self-check")["passed"]
    cgt("demo", "demo")
    assert "DEMO-094" in pdf_pages(tmp_path / "demo" / "pooling-sheets.pdf")[1]
    results = [row["Result"] for row in read_xlsx(tmp_path / "demo" / "report.xlsx")]
    assert (len(results), results.count("positive")) == (94, 3)
    (manual,) = programs.parent.rglob("cgt_gui/docs")
    assert {page.name for page in manual.glob("*.md")} == set(PAGES)

    cgt("new", "Monday", "--count", "94", "--prevalence", "2.7%")
    with virtual_desktop(tmp_path) as desktop, desktop.running(programs / "cgt-gui", variables):
        assert not desktop.shows_on_the_left(CURVE_BLUE)
        desktop.press("ctrl+2")
        desktop.wait_until(lambda: desktop.shows_on_the_left(CURVE_BLUE), "the plot")
    data = tmp_path / ".local" / "share" / "cgt-gui"
    assert (data / "batches.sqlite3").exists() and not (data / "log.txt").exists()


def test_the_build_carries_its_licences():
    notices = Path(BUILT, "THIRD-PARTY-NOTICES.txt").read_text(encoding="utf-8")
    for words in ("GNU LESSER GENERAL PUBLIC LICENSE", "numpy", "openpyxl", "pyqtgraph", "Python"):
        assert words in notices
