"""Upgrading format 1. Its file was written by that release, with slips that it did not notice."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from cgt_gui.store import backups, upgrade
from tests.cli.small_lab import checks
from tests.labwork import ids_in

OLD = Path(__file__).with_name("formats") / "1-with-slips.sqlite3"
EVERYONE = [f"S{number}" for number in range(1, 13)]


@pytest.fixture(autouse=True)
def old_file(own_database):
    own_database.parent.mkdir()
    shutil.copyfile(OLD, own_database)


def dump(path):
    with closing(sqlite3.connect(path)) as connection:
        return [*connection.execute("PRAGMA user_version"), *connection.iterdump()]


@pytest.mark.parametrize(
    ("batch", "doubts"),
    [
        ("Late pool", {"just-past-cutoff": EVERYONE[4:8]}),  # Ct 37.5, with a cutoff of 37
        ("Doubted well", {"called-otherwise-today": EVERYONE[:4]}),  # no Ct, but "Inconclusive"
        ("Amplified alone", {"decided-otherwise-today": ["S5"]}),  # in a run that failed
    ],
)
def test_an_old_batch_keeps_its_states_and_today_s_doubts_are_findings(cgt, batch, doubts):
    status = cgt("status", batch, "--json").json
    assert ids_in(status, "cleared") == EVERYONE
    assert checks(status) == doubts


def test_a_batch_with_no_slip_gets_no_doubt(cgt):
    assert checks(cgt("status", "Finished", "--json").json) == {}


def test_a_kept_state_gives_way_to_a_retest(cgt, tmp_path):
    cgt("retest", "Amplified alone", "--flagged", "-o", tmp_path / "list.csv")
    assert ids_in(cgt("status", "Amplified alone", "--json").json, "retest") == ["S5"]


def test_the_old_file_is_backed_up_first_and_for_good(cgt, own_database):
    for sample in EVERYONE[:8]:
        assert cgt("withdraw", "Late pool", sample, "--reason", "leaked").code == 0
    assert dump(backups.list_backups(own_database)[-1].path) == dump(OLD)


def test_an_upgrade_that_fails_halfway_changes_nothing(cgt, own_database, monkeypatch):
    def on_a_filling_disk(path=None, connect=upgrade.connect):
        connection = connect(path)
        if path:
            connection.execute("PRAGMA max_page_count = 1")  # SQLite raises it to the present size
        return connection

    with monkeypatch.context() as patch:
        patch.setattr(upgrade, "connect", on_a_filling_disk)
        assert "disk is full" in cgt("list").err
    assert dump(own_database) == dump(OLD)
    assert len(cgt("list", "--json").json["batches"]) == 6
