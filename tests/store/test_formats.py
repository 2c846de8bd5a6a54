"""What each released format stored must still open whole. Its file is never made afresh."""

import gzip
import json
import shutil
from pathlib import Path

import pytest

from cgt_gui.lab.assays.assay import Assay, Volumes
from cgt_gui.lab.assays.cutoffs import Cutoffs, Threshold
from cgt_gui.lab.assays.rule import Rule, Target
from cgt_gui.lab.checks.findings import findings_of
from cgt_gui.lab.measurements import Kind
from cgt_gui.lab.state.batch import Batch
from cgt_gui.pooling.request import Accuracy
from cgt_gui.store.histories import extended
from cgt_gui.store.records import EVENT_KINDS, event_kind
from cgt_gui.store.schema import FORMAT_VERSION
from cgt_gui.store.upgrade import format_2_batch
from cgt_gui.workflow.opening import open_store
from tests.labwork import read_csv

FORMATS = Path(__file__).with_name("formats")
# Samples 001 to 006, in pools of two.
STATES = {
    # The second pool was positive, and 006 was withdrawn.
    "Finished": "cleared cleared positive negative cleared withdrawn",
    # 002 was missing, and 003 went into the third pool, which was corrected to positive.
    "At the bench": "cleared retest retest cleared retest retest",
    "Set aside": "waiting waiting waiting waiting waiting waiting",
}


@pytest.fixture(params=range(1, FORMAT_VERSION + 1))
def store(request, own_database):
    own_database.parent.mkdir()
    shutil.copyfile(FORMATS / f"{request.param}.sqlite3", own_database)
    return open_store(own_database)


def test_every_sample_keeps_its_state(store, cgt):
    for name, states in STATES.items():
        samples = cgt("status", name, "--json").json["samples"]
        assert [sample["id"] for sample in samples] == [f"00{n}" for n in range(1, 7)]
        assert [sample["state"] for sample in samples] == states.split()
    listed = cgt("list", "--sample", "004", "--json").json["batches"]
    assert [batch["next"] for batch in listed] == ["set-aside", "retest-list", "finished"]


def test_the_history_and_its_files_are_kept(store, cgt):
    history = cgt("history", "At the bench", "--json").json["history"]
    assert {step["user"] for step in history} == {"bench"} and "misread" in history[-1]["what"]
    imported = store.load("Finished").history[1].event
    assert store.imported_file(imported.run.file_digest).startswith(b"Well,Target,Ct\nA1,N,Undet")


def test_assays_are_kept(store):
    # Format 1's cutoff of 2.1 × the negative control + 0.05, and its Ct 38 with a grey zone of 2.
    signal = Rule(
        Kind.SIGNAL,
        (Target("450"),),
        Cutoffs(Threshold(">=", 0.05)),
        reference="620",
        formula="S - 2.1 * NC",
        valid=("NC <= 0.2", "PC >= 0.8"),
    )
    cutoffs = Cutoffs(Threshold("<=", 38), Threshold(">", 40))
    ct = Rule(Kind.CT, (Target("N"),), cutoffs, "RP", Threshold("<=", 35))
    volumes = Volumes(20, 50, 800, 1000)
    assert store.assays() == [
        Assay("ELISA", signal, signal, max_pool=8, negatives=2, is_max_pool_given=True),
        Assay("qPCR", ct, ct, 16, 1, Accuracy(0.95, 0.99), 0.1, (22.5, 31.0), volumes, True),
    ]


def test_an_open_batch_can_go_on(store, cgt, tmp_path):
    assert cgt("retest", "At the bench", "-o", tmp_path / "retests.csv").code == 0
    rows = read_csv(tmp_path / "retests.csv")
    assert [(row["Sample ID"], row["Ward"]) for row in rows] == [
        (sample, "Süd") for sample in ("002", "003", "005", "006")
    ]


@pytest.mark.parametrize("store", [FORMAT_VERSION], indirect=True)
def test_the_newest_file_has_every_kind_of_event(store):
    kinds = {
        event_kind(entry.event)
        for name in store.catalogue.names()
        for entry in store.load(name).history
    }
    assert kinds == set(EVENT_KINDS)


def test_every_finding_that_was_confirmed_in_format_2_stays_so():
    """Release 0.2.0 encoded and judged these rows. They hold every code that it could store."""
    lines = gzip.decompress((FORMATS / "2-findings.jsonl.gz").read_bytes()).splitlines()
    for old in map(json.loads, lines):
        converted = format_2_batch(old["plan"], old["steps"])
        _, batch = extended(Batch(converted.first_plan), converted.history)
        confirmed = sorted(each.code for each in findings_of(batch) if each.confirmed)
        were = [code for code, _, _, is_confirmed in old["findings"] if is_confirmed]
        if set(batch.counts) == {"waiting"}:  # such samples are no longer recalled
            were = [code for code in were if code != "recall"]
        assert confirmed == were
