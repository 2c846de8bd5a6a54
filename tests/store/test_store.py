"""Lab-wide settings, and a batch whose name, code or samples change with its history."""

from dataclasses import dataclass, replace

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.records.events import Replanned
from cgt_gui.lab.samples import Sample
from cgt_gui.store.backups import list_backups
from cgt_gui.store.settings import Setting
from cgt_gui.store.store import Store


@dataclass(frozen=True)
class Letterhead:
    name: str = ""
    logo: bytes = b""


def test_a_setting_has_its_default_until_it_is_saved(own_database):
    head, copies = Setting("head", Letterhead()), Setting("copies", 1)
    assert Store(own_database).setting(head) == Letterhead()
    for value in (Letterhead("Lab"), Letterhead("Süd'); --", b"\x89PNG\0")):
        Store(own_database).save_setting(head, value)
        assert Store(own_database).setting(head) == value
    assert Store(own_database).setting(copies) == 1


@pytest.fixture
def store(cgt, own_database):
    for name in ("Monday", "Tuesday"):
        cgt("new", name, "--count", 12, "--prevalence", "2%")
    return Store(own_database)


def change_plan(store, name, /, **changes):
    batch = store.load(name)
    return store.append(batch, [Replanned(replace(batch.plan, **changes))], batch.plan.stamp)


def test_a_batch_is_found_by_what_its_plan_has_become(store):
    before = store.load("Monday").plan
    samples = (Sample("New"), *before.samples[1:])
    change_plan(store, "Monday", name="Friday", code="CGT0000000001", samples=samples)

    def found(text):
        return [hit.batch.name for hit in store.catalogue.search(text)]

    assert (found("new"), found("fri"), found("mon")) == (["Friday"], ["Friday"], [])
    assert found("S2") == ["Tuesday", "Friday"]
    assert store.catalogue.batches_of_samples(["S1"], besides="Tuesday") == {}
    assert store.catalogue.with_code("CGT0000000001").name == "Friday"
    assert store.catalogue.with_code(before.code) is None
    store.check_file()


def test_a_restore_knows_a_batch_whose_name_and_code_have_changed(store, cgt):
    backup = list_backups(store.path)[0].path
    change_plan(store, "Monday", name="Friday", code="CGT0000000001")
    done = cgt("restore", backup, "--json").json
    assert (done["set_back"], done["lost"]) == (["Monday"], [])


def test_a_name_that_is_taken_is_refused_but_not_a_change_of_case(store):
    with pytest.raises(BadInput, match="already a batch named TUESDAY"):
        change_plan(store, "Monday", name="TUESDAY")
    assert store.load("Monday").history == ()
    change_plan(store, "Monday", name="MONDAY")
    assert sorted(store.catalogue.names()) == ["MONDAY", "Tuesday"]


def test_a_command_says_when_it_has_made_the_file(cgt, own_database, tmp_path):
    plan = ("--count", 12, "--prevalence", "2%")
    assert cgt("new", "Monday", *plan, "--json").json["new_file"] == str(own_database)
    assert "new_file" not in cgt("new", "Tuesday", *plan, "--json").json
    other = tmp_path / "stick" / "batches.sqlite3"
    assert f"a new one was made: {other}" in cgt("new", "Monday", *plan, "--db", other).out


def test_a_file_that_goes_away_under_an_open_window_is_not_begun_again(store, tmp_path):
    batch = store.load("Monday")
    store.path.parent.rename(tmp_path / "pocket")
    for ask in (store.catalogue.names, lambda: store.create(replace(batch.plan, name="New"))):
        with pytest.raises(BadInput, match="is not there"):
            ask()
    assert not store.path.parent.exists()
