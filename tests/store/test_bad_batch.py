"""One batch that cannot be read shuts no other, and pushes out no backup that can read it."""

import shutil
import sqlite3
import zlib
from contextlib import closing

import msgspec
import pytest

from cgt_gui.errors import BadInput
from cgt_gui.store.backups import list_backups
from cgt_gui.store.store import Store
from cgt_gui.workflow.proposal import accept, propose_withdrawal
from tests.cli.small_lab import RETESTS, checks
from tests.labwork import ct_rows, ids_in
from tests.store.flips import FORMATS


def spoil(path, statement, reseal=False):
    """With `reseal`, the first batch's card vouches for it, as if our own code had written it."""
    with closing(sqlite3.connect(path)) as connection, connection:
        assert connection.execute(statement).rowcount
        if reseal:
            rows = connection.execute("SELECT plan FROM batches WHERE id = 1").fetchall()
            query = "SELECT time, user, kind, body FROM events WHERE batch = 1 ORDER BY number"
            text = "".join(
                f"{cell}\0" for row in [*rows, *connection.execute(query)] for cell in row
            )
            (body,) = connection.execute("SELECT body FROM cards WHERE batch = 1").fetchone()
            card = msgspec.json.encode(
                msgspec.json.decode(body) | {"seal": zlib.crc32(text.encode())}
            )
            update = "UPDATE cards SET body = ?, checksum = ? WHERE batch = 1"
            connection.execute(update, (card.decode(), zlib.crc32(card)))


HARM = {
    "a step decayed": ("UPDATE events SET body = body || ' ' WHERE batch = 1", False),
    "a step is no text": ("UPDATE events SET user = CAST(x'ff' AS TEXT) WHERE batch = 1", False),
    "its card decayed": ("UPDATE cards SET body = CAST(x'ff' AS TEXT) WHERE batch = 1", False),
    "a step does not decode": ("UPDATE events SET body = '{}' WHERE batch = 1", True),
}


@pytest.fixture(params=HARM)
def harm(request):
    return HARM[request.param]


def test_the_others_go_on_and_a_restore_brings_it_back(lab, cgt, own_database, harm):
    lab.new("C")
    good, whole = cgt("status", "B", "--json").json, list_backups(own_database)
    spoil(own_database, *harm)
    said, is_our_fault = cgt("status", "B").err, harm[1]
    assert "The batch B cannot be read" in said
    assert ("program is at fault" in said, "damaged" in said) == (is_our_fault, not is_our_fault)
    assert cgt("list", "--json").json["unreadable"] == ["B"]
    found = cgt("list", "--sample", "S3", "--json").json["batches"]
    assert [each["name"] for each in found] == ["C", "B"]

    assert ids_in(lab.run(ct_rows(lab.wells), batch="C").json, "retest") == ["S1", "S2", "S3", "S4"]
    for number in range(5, 12):
        latest = cgt("withdraw", "C", f"S{number}", "--reason", "leaked", "--json").json
    assert "B cannot be read" in latest["warnings"][-1]
    backups = list_backups(own_database)
    assert backups[5:] == whole, "the five newest, and all from before"

    assert cgt("restore", backups[0].path, "--json").json["lost"] == []
    assert cgt("status", "C", "--json").json["samples"] == latest["samples"]
    assert cgt("status", "B", "--json").json["samples"] == good["samples"]
    Store(own_database).check_file()


def test_a_file_that_the_bad_batch_has_taken_is_still_noticed(lab, own_database):
    lab.new("C")
    spoil(own_database, *HARM["a step decayed"])
    assert "file-in-other-batch" in checks(lab.run(ct_rows(lab.wells), batch="C").json)


def test_an_open_window_adds_no_step_to_it(lab, own_database):
    store = Store(own_database)
    batch = accept(store, propose_withdrawal(store.load("B"), 0), "leaked")
    spoil(own_database, *HARM["a step decayed"])
    with pytest.raises(BadInput, match="B cannot be read"):
        accept(store, propose_withdrawal(batch, 1), "leaked")


def test_a_batch_that_decodes_but_cannot_be_worked_out_is_named(lab, withdraw, cgt, own_database):
    withdraw("S1")
    beyond = """UPDATE events SET body = '{"sample":99,"reason":""}' WHERE kind = 'withdrawn'"""
    spoil(own_database, beyond, reseal=True)
    assert "The batch B cannot be read" in cgt("status", "B").err


def test_an_upgrade_takes_the_others_and_keeps_its_rows(cgt, own_database, harm):
    own_database.parent.mkdir()
    shutil.copyfile(FORMATS / "2.sqlite3", own_database)
    spoil(own_database, *harm)
    (bad,) = (each for each in cgt("list").out.splitlines() if "Cannot be read" in each)
    assert bad.startswith("Finished")
    assert "The batch Finished cannot be read" in cgt("status", "Finished").err
    assert cgt("withdraw", "At the bench", "001", "--reason", "leaked").code == 0
    with closing(sqlite3.connect(own_database)) as connection:
        connection.execute("ATTACH ? AS old", (str(list_backups(own_database)[-1].path),))
        query = "SELECT * FROM old.events WHERE batch = 1 EXCEPT SELECT * FROM events"
        assert connection.execute(query).fetchall() == []
    (warning,) = cgt("restore", list_backups(own_database)[0].path, "--json").json["warnings"]
    assert warning == "No backup can read these batches: Finished."


def test_a_finished_batch_that_is_mended_whole_has_lost_nothing(lab, cgt, own_database):
    lab.retest_wells()
    lab.run(ct_rows(RETESTS), command="confirm")
    cgt("report", "B", "-o", lab.folder / "report.csv")
    good = cgt("status", "B", "--json").json
    spoil(own_database, "UPDATE events SET body = body || ' ' WHERE number = 0")
    lab.new("C")
    assert cgt("restore").out.count("damaged batches: 1,") == 1
    assert cgt("restore", list_backups(own_database)[0].path, "--json").json["warnings"] == []
    assert cgt("status", "B", "--json").json == good
