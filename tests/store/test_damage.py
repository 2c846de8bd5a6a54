"""A damaged file of batches is never taken for a good one."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.store.backups import list_backups
from cgt_gui.store.store import Store
from cgt_gui.workflow.proposal import accept, propose_withdrawal
from tests.labwork import ids_in
from tests.store.flips import FORMATS, try_flips


@pytest.mark.parametrize(("file", "count"), [("2.sqlite3", 200), ("1.sqlite3", 80)])
def test_a_flipped_bit_is_harmless_or_reported(file, count, tmp_path):
    tally, faults = try_flips(FORMATS / file, tmp_path, count)
    assert faults == []
    assert tally["harmless"] and tally["reported"]


@pytest.mark.parametrize("name", ["whole", "all-lost", "import-lost", "withdrawal-lost"])
def test_a_damaged_file_of_format_1_is_neither_upgraded_nor_backed_up(shared, cgt, tmp_path, name):
    original = shared / "damaged" / f"{name}.sqlite3"
    run = cgt("status", "Own", "--json", "--db", copy := shutil.copyfile(original, tmp_path / "b"))
    if name == "whole":
        assert len(ids_in(run.json, "withdrawn")) == 1
    else:
        assert "is damaged" in run.err
        assert (copy.read_bytes(), list_backups(copy)) == (original.read_bytes(), [])


def spoil_index(path, index, old, new):
    """Alter an index's page, and leave its table whole."""
    with closing(sqlite3.connect(path)) as connection:
        query = "SELECT rootpage FROM sqlite_master WHERE name = ?"
        (page,) = connection.execute(query, (index,)).fetchone()
    data = bytearray(path.read_bytes())
    at = data.index(old, (page - 1) * 4096, page * 4096)
    data[at : at + len(old)] = new
    path.write_bytes(data)


def test_a_name_that_its_index_has_lost_is_damage_and_not_a_missing_batch(lab, cgt, own_database):
    assert "no batch named" in cgt("status", "C").err
    spoil_index(own_database, "sqlite_autoindex_cards_1", b"b", b"c")
    assert "is damaged" in cgt("status", "B").err
    assert "is damaged" in cgt("status", "C").err


@pytest.mark.parametrize(
    "statement",
    [
        "DELETE FROM settings",
        "DELETE FROM cards WHERE key = 'c'",
        "UPDATE sample_index SET id = 'S0' WHERE key = 's1' AND batch = 2",
        "UPDATE files SET data = x'00'",
    ],
)
def test_damage_elsewhere_in_the_file_stops_a_step(lab, withdraw, own_database, statement):
    lab.new("C")
    Store(own_database).save_assay(Assay("Kit"))
    with closing(sqlite3.connect(own_database, isolation_level=None)) as connection:
        connection.execute(statement)
    assert "is damaged" in withdraw("S1").err


def test_damage_under_an_open_window_rotates_out_no_backup(lab, own_database):
    store = Store(own_database)
    batch = accept(store, propose_withdrawal(store.load("B"), 0), "leaked")
    good = list_backups(own_database)
    own_database.write_bytes(own_database.read_bytes().replace(b"Well,Target", b"Well,Targes"))
    for sample in range(1, 8):
        batch = accept(store, propose_withdrawal(batch, sample), "spilt")
    assert list_backups(own_database) == good
    assert "is damaged" in store.backup_failures[0]


@pytest.mark.parametrize("lose", [lambda path: path.write_bytes(b""), Path.unlink])
def test_a_file_that_is_empty_or_gone_is_not_new_if_it_has_backups(lab, cgt, own_database, lose):
    good, backups = cgt("status", "B", "--json").json, list_backups(own_database)
    lose(own_database)
    for words in (["list"], ["new", "C", "--count", 8, "--prevalence", "1%"]):
        assert "there are backups" in cgt(*words).err
    assert list_backups(own_database) == backups
    assert cgt("restore", backups[0].path).code == 0
    assert cgt("status", "B", "--json").json == good


def test_starting_afresh_keeps_the_backups_out_of_rotation(lab, cgt, own_database):
    backups = {backup.path.name for backup in list_backups(own_database)}
    own_database.unlink()
    assert cgt("restore", "--afresh").code == 0
    for name in "CDEFGH":
        lab.new(name)
    (aside,) = own_database.parent.glob("*-backups.replaced-*")
    assert {path.name for path in aside.iterdir()} == backups


def test_an_sqlite_that_is_too_old_is_not_blamed_on_the_file(lab, cgt, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 8))
    assert "too old" in cgt("list").err
