"""After a restore, repeating the lost steps ends quiet, and any other outcome is asked about."""

import pytest

from cgt_gui.store.backups import list_backups
from cgt_gui.store.store import Store
from cgt_gui.workflow.proposal import accept, propose_setting_aside
from tests.cli.small_lab import NONE, RETESTS, Lab, checks
from tests.labwork import ct_rows, ids_in

CLEAN = {"A1": NONE, "B1": NONE, "C1": NONE, "D1": NONE, "E1": 21.0}
NO_POSITIVE = RETESTS | {"B1": NONE}


@pytest.fixture
def keep(own_database, tmp_path):
    """Puts the newest backup out of the rotation's reach."""
    return lambda: list_backups(own_database)[0].path.rename(tmp_path / "kept.sqlite3")


@pytest.fixture
def lab(cgt, tmp_path):
    """Batch B, just planned."""
    return Lab(cgt, tmp_path)


def pools(lab, wells=None, batch="B"):
    return lab.run(ct_rows(wells or lab.wells), batch=batch).json


def retests(lab, wells=RETESTS, *options, batch="B"):
    return lab.run(ct_rows(wells), *options, command="confirm", batch=batch).json


def finish(lab, batch="B"):
    """S2 is positive, and the report has left."""
    pools(lab, batch=batch)
    lab.cgt("retest", batch, "-o", lab.folder / "list.csv")
    status = retests(lab, batch=batch)
    assert lab.cgt("report", batch, "-o", lab.folder / "report.csv").code == 0
    return status


def restored(lab, backup):
    assert lab.cgt("restore", backup).code == 0
    return lab.cgt("status", "B", "--json").json


def said(status):
    (text,) = (each["text"] for each in status["findings"] if each["code"] == "lost-in-restore")
    return text


def test_the_lost_positive_is_named_at_once_and_a_faithful_repeat_ends_quiet(lab, keep):
    backup = keep()
    finish(lab)
    status = restored(lab, backup)
    assert checks(status) == {"lost-in-restore": ["S2"]}
    assert "S2 was POSITIVE" in said(status)
    status = finish(lab)
    assert (checks(status), ids_in(status, "positive")) == ({}, ["S2"])


def test_an_export_is_one_lost_step(lab, cgt, keep):
    backup = keep()
    cgt("sheets", "B", "-o", lab.folder / "sheets.xlsx")
    assert "and 1 later step of" in said(restored(lab, backup))


def test_a_batch_that_is_given_up_recalls_its_lost_report(lab, cgt, keep, own_database):
    backup = keep()
    finish(lab)
    restored(lab, backup)
    store = Store(own_database)
    accept(store, propose_setting_aside(store.load("B")), "no time")
    assert len(checks(cgt("status", "B", "--json").json)["recall"]) == 12


def test_only_retests_in_other_wells_than_the_lost_list_gave_are_doubted(lab, cgt, keep):
    pools(lab)
    backup = keep()
    lab.retest_wells()
    restored(lab, backup)
    cgt("withdraw", "B", "S3", "--reason", "leaked")
    assert lab.retest_wells()["S4"] == ("1", "C1")
    status = retests(lab, {"A1": NONE, "B1": NONE, "C1": 24.0, "D1": NONE, "E1": 20.0})
    assert checks(status) == {"lost-in-restore": ["S4"]}


def test_a_confirmation_while_waiting_does_not_cover_clearing_a_reported_positive(lab, cgt, keep):
    backup = keep()
    lab.new("Wed")
    finish(lab, "Wed")
    restored(lab, backup)
    lab.new("Wed")
    assert cgt("checked", "Wed", "--reason", "looked").code == 0
    status = pools(lab, CLEAN, "Wed")
    unconfirmed = {f["code"]: f["samples"] for f in status["findings"] if not f["confirmed_by"]}
    assert unconfirmed["recall"] == unconfirmed["lost-in-restore"] == ["S2"]
    assert "S2 was POSITIVE (now cleared)" in said(status)
    assert cgt("report", "Wed", "--strict", "-o", lab.folder / "again.csv").code == 1
    cgt("checked", "Wed", "--reason", "a new swab")
    assert cgt("report", "Wed", "--strict", "-o", lab.folder / "again.csv").code == 0
    report = (lab.folder / "again.csv").read_text()
    assert "corrected: was positive" in report and "recall (checked)" not in report


def test_a_confirmation_during_the_retests_does_not_cover_their_result(lab, cgt, keep):
    backup = keep()
    finish(lab)
    restored(lab, backup)
    pools(lab)
    lab.retest_wells()
    assert cgt("checked", "B", "--reason", "looked").code == 0
    findings = retests(lab, NO_POSITIVE)["findings"]
    unconfirmed = {f["code"]: f["samples"] for f in findings if not f["confirmed_by"]}
    assert unconfirmed["recall"] == unconfirmed["lost-in-restore"] == ["S2"]


def test_a_positive_that_the_lost_steps_had_corrected_is_named(lab, keep):
    pools(lab)
    lab.retest_wells()
    retests(lab)
    backup = keep()
    retests(lab, NO_POSITIVE, "--replace", "the wrong tube")
    status = restored(lab, backup)
    assert checks(status) == {"lost-in-restore": ["S2"]}
    assert "S2 was negative (now positive)" in said(status)


def test_a_late_tube_that_is_added_again_brings_its_lost_result_and_report(lab, cgt, keep):
    pools(lab, CLEAN)
    backup = keep()
    cgt("add", "B", "Late 1", "Late 2")
    lab.retest_wells()
    retests(lab, {"A1": NONE, "B1": 24.0, "C1": NONE, "D1": 20.0})
    assert cgt("report", "B", "-o", lab.folder / "report.csv").code == 0
    restored(lab, backup)
    status = cgt("add", "B", "Late 2", "--json").json
    assert checks(status) == {"recall": ["Late 2"], "lost-in-restore": ["Late 2"]}
