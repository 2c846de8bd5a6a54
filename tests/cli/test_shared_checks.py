"""The checks in `../shared/tools`, run on the installed `cgt` as a lab's script would run it."""

import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

CGT = Path(sysconfig.get_path("scripts"), "cgt")


@pytest.mark.parametrize(
    "tool",
    [
        "check_slips.py",
        "check_doubts.py",
        "check_release.py",
        "check_records.py",
        "check_awkward_files.py",
        "check_teaching.py",
    ],
)
def test_every_case_holds(shared, tool):
    command = [sys.executable, shared / "tools" / tool, CGT]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr


def test_the_second_folder_of_awkward_files_is_read(shared):
    tool, folder = shared / "tools" / "check_awkward_files.py", shared / "awkward-files-2"
    run = subprocess.run([sys.executable, tool, CGT, folder], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
