import json
import os
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

from cgt_gui.cli.main import main
from cgt_gui.workflow.stamp import set_operator

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(autouse=True)
def own_database(tmp_path, monkeypatch):
    """No test may touch the batches of whoever runs it."""
    path = tmp_path / "data" / "batches.sqlite3"
    monkeypatch.setenv("CGT_DB", str(path))
    set_operator("")
    return path


@pytest.fixture
def shared():
    if not SHARED.is_dir():
        pytest.skip("needs other people's data files, in ../shared")
    return SHARED


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def cgt(capsys):
    """Run a `cgt` command in this process."""

    def run(*words):
        try:
            code = main([str(word) for word in words])
        except SystemExit as stop:
            code = stop.code
        return Run(code, *capsys.readouterr())

    return run
