"""Kills, rival writers, full disks and damage: nothing stored is lost, and nothing is half done."""

import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.store import database
from cgt_gui.store.store import Store
from cgt_gui.workflow.proposal import accept, propose_withdrawal
from tests.labwork import ct_rows, ids_in, true_cts, write_csv

# Dies with no clean-up at the Nth statement that writes. The tiny cache has SQLite write at once.
KILLED_AT = """
import os, sys
from cgt_gui.cli.main import main
from cgt_gui.store import database

left, connect = int(sys.argv[1]), database.connect

def count_down(statement):
    global left
    left -= not statement.startswith(("SELECT", "PRAGMA", "--"))
    if not left:
        os._exit(9)

def doomed(path=None):
    connection = connect(path)
    connection.execute("PRAGMA cache_size = 1")
    connection.set_trace_callback(count_down)
    return connection

database.connect = doomed
sys.exit(main(sys.argv[2:]))
"""
WITHDRAWING = """
import sys
from cgt_gui.cli.main import main
sys.exit(sum(main(["withdraw", "B", sample, "--reason", "test"]) for sample in sys.argv[1:]))
"""


@pytest.fixture
def results(cgt, tmp_path):
    status = cgt("new", "B", "--count", 384, "--prevalence", "2.7%", "--json").json
    padding = [["Operator notes", "x" * 100]] * 500
    return write_csv(tmp_path / "run.csv", [*padding, [], *ct_rows(true_cts(status, ["S7"]))])


def contents(path):
    """Every table, apart from the times of day."""
    Store(path).check_file()
    with closing(sqlite3.connect(path)) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        queries = [
            "batch, number, kind, body FROM events",
            "* FROM files",
            "batch, key, is_open FROM cards",
        ]
        return [connection.execute(f"SELECT {query}").fetchall() for query in queries]


def test_an_import_killed_at_any_statement_is_wholly_before_or_wholly_after(
    cgt, results, own_database, tmp_path
):
    pristine = shutil.copy(own_database, tmp_path / "pristine")
    before = contents(own_database)
    cgt("import", "B", results)
    after, seen, journals = contents(own_database), [], 0
    for statement in range(1, 200):
        copy = shutil.copy(pristine, tmp_path / f"{statement}.sqlite3")
        command = [
            sys.executable,
            "-c",
            KILLED_AT,
            str(statement),
            "import",
            "B",
            results,
            "--db",
            copy,
        ]
        code = subprocess.run(command, capture_output=True).returncode
        journals += copy.with_name(f"{copy.name}-journal").exists()
        seen.append([before, after].index(contents(copy)))
        if code != 9:
            break
    assert code == 0
    assert seen == sorted(seen) and seen.count(0) > 5 and seen[-1] == 1
    assert journals > 1, "some kills came in the middle of writing"


def test_two_processes_write_at_once_and_no_update_is_lost(cgt, results):
    halves = [[f"S{number}" for number in range(first, 41, 2)] for first in (1, 2)]
    rivals = [
        subprocess.Popen([sys.executable, "-c", WITHDRAWING, *half], stdout=subprocess.DEVNULL)
        for half in halves
    ]
    assert [rival.wait() for rival in rivals] == [0, 0]
    assert ids_in(cgt("status", "B", "--json").json, "withdrawn") == [f"S{n}" for n in range(1, 41)]


def test_a_change_that_was_previewed_on_a_stale_batch_is_refused(cgt, results, own_database):
    store = Store(own_database)
    proposal = propose_withdrawal(store.load("B"), 0)
    cgt("import", "B", results)
    with pytest.raises(BadInput, match="changed in another window"):
        accept(store, proposal, "leaked")
    assert len(store.load("B").history) == 1


def test_a_full_disk_loses_nothing(cgt, results, own_database, monkeypatch):
    def with_no_room(path, connect=database.connect):
        connection = connect(path)
        connection.execute("PRAGMA max_page_count = 1")  # SQLite raises it to the present size
        return connection

    before = own_database.read_bytes()
    with monkeypatch.context() as patch:
        patch.setattr(database, "connect", with_no_room)
        assert "disk is full" in cgt("import", "B", results).err
    assert own_database.read_bytes() == before
    assert cgt("import", "B", results).code == 0


def run_sql(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        connection.execute(statement)


DAMAGE = {
    "no database": (lambda path: path.write_bytes(b"plain text " * 100), "damaged"),
    "cut short": (lambda path: path.write_bytes(path.read_bytes()[:9000]), "damaged"),
    "pages zeroed": (
        lambda path: path.write_bytes(path.read_bytes()[:4096].ljust(path.stat().st_size, b"\0")),
        "damaged",
    ),
    "one call altered": (
        lambda path: path.write_bytes(
            path.read_bytes().replace(b'{"":"positive"}', b'{"":"negative"}')
        ),
        "damaged",
    ),
    "newer": (lambda path: run_sql(path, "PRAGMA user_version = 99"), "newer version"),
    "foreign": (
        lambda path: (path.unlink(), run_sql(path, "CREATE TABLE t (x)")),
        "another program",
    ),
    "last step gone": (lambda path: run_sql(path, "DELETE FROM events"), "damaged"),
    "user altered": (lambda path: run_sql(path, "UPDATE events SET user = 'x'"), "damaged"),
    "table altered": (lambda path: run_sql(path, "ALTER TABLE files ADD note"), "damaged"),
}


@pytest.mark.parametrize("kind", DAMAGE)
def test_an_unusable_file_is_reported_left_untouched_and_can_be_restored(
    cgt, results, own_database, kind
):
    cgt("import", "B", results)
    good = cgt("status", "B", "--json").json
    spoil, named = DAMAGE[kind]
    spoil(own_database)
    spoiled = own_database.read_bytes()
    for words in (["status", "B"], ["withdraw", "B", "S1", "--reason", "x"]):
        run = cgt(*words)
        assert (run.code, named in run.err) == (1, True), run.err
    assert own_database.read_bytes() == spoiled

    newest = cgt("restore", "--json").json["backups"][0]
    kept = cgt("restore", newest, "--json").json["kept"]
    assert cgt("status", "B", "--json").json == good
    assert Path(kept).read_bytes()[100:] == spoiled[100:]  # SQLite's header counts the copies


def test_a_damaged_backup_is_not_restored(cgt, results, own_database):
    before = own_database.read_bytes()
    assert "damaged" in cgt("restore", results).err
    assert own_database.read_bytes() == before


@pytest.mark.skipif(not shutil.which("strace"), reason="needs strace")
def test_a_step_ends_by_syncing_the_removal_of_its_journal(results, own_database, tmp_path):
    tracing = ["strace", "-y", "-e", "trace=unlink,unlinkat,fsync,fdatasync", "-o", tmp_path / "t"]
    subprocess.run([*tracing, sys.executable, "-c", WITHDRAWING, "S1"], capture_output=True)
    calls = (tmp_path / "t").read_text().splitlines()
    (removal,) = (at for at, call in enumerate(calls) if f'"{own_database}-journal"' in call)
    assert f"<{own_database.parent}>)" in calls[removal + 1]


def test_looking_creates_no_file(cgt, own_database):
    assert cgt("list", "--json").json == {"batches": []}
    assert not own_database.exists()
