from dataclasses import replace

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.cutoffs import Cutoffs, Threshold
from cgt_gui.lab.assays.rule import Rule, Target
from cgt_gui.lab.measurements import Kind
from cgt_gui.store.store import Store
from cgt_gui.workflow.assays import recent_prevalence, save_assay
from tests.labwork import ct_rows, true_cts, write_csv

FLU = Assay("Flu", Rule(Kind.CT, (Target("N"),), Cutoffs(Threshold("<=", 38))), max_pool=5)


@pytest.fixture
def store(own_database):
    store = Store(own_database)
    save_assay(store, FLU, None)
    return store


def test_a_batch_keeps_the_assay_that_it_was_planned_with(cgt, store, tmp_path):
    status = cgt("new", "B", "--count", 20, "--prevalence", "1%", "--assay", "flu", "--json").json
    assert max(len(pool["samples"]) for pool in status["pools"]) == 5
    save_assay(store, replace(FLU, test=FLU.test.with_cutoffs(Cutoffs(Threshold("<=", 25)))), "Flu")
    file = write_csv(tmp_path / "run.csv", ct_rows(true_cts(status, ["S1"])))
    assert cgt("import", "B", file, "--json").json["pools"][0]["result"] == "positive"


def test_an_assay_s_ct_cutoff_is_never_applied_to_a_signal(cgt, store, tmp_path):
    cgt("new", "B", "--count", 5, "--prevalence", "1%", "--assay", "Flu", "--no-controls")
    assert (
        "--cutoff"
        in cgt(
            "import",
            "B",
            write_csv(tmp_path / "od.csv", [["Well", "OD"], ["A1", 2.5], ["B1", 0.1]]),
            "--read",
            "OD",
        ).err
    )


def test_a_file_that_lacks_the_assay_s_internal_control_is_refused(cgt, store, tmp_path):
    save_assay(store, replace(FLU, test=replace(FLU.test, internal_control="RP")), "Flu")
    status = cgt("new", "B", "--count", 5, "--prevalence", "1%", "--assay", "Flu", "--json").json
    assert (
        "no read named RP"
        in cgt("import", "B", write_csv(tmp_path / "r.csv", ct_rows(true_cts(status, [])))).err
    )


def test_renaming_onto_another_assay_loses_neither(store):
    save_assay(store, Assay("RSV"), None)
    with pytest.raises(BadInput, match="already an assay"):
        save_assay(store, Assay("FLU"), "RSV")
    assert [assay.name for assay in store.assays()] == ["Flu", "RSV"]


def test_prevalence_comes_from_decided_real_batches_of_the_assay(cgt, store, tmp_path):
    for name, positives in (("One", 2), ("Two", 5)):
        cgt("new", name, "--count", 50, "--prevalence", "50%", "--assay", "Flu")
        rows = [[f"S{at + 1}", "positive" if at < positives else "negative"] for at in range(50)]
        cgt("confirm", name, write_csv(tmp_path / "r.csv", [["Sample ID", "Result"], *rows]))
    cgt("new", "Unfinished", "--count", 50, "--prevalence", "2%", "--assay", "Flu")
    assert cgt("demo", tmp_path / "demo", "--db", store.path).code == 0

    recent = recent_prevalence(store, "Flu")
    assert (recent.batches, recent.samples, recent.estimate) == (2, 100, 0.07)
    assert store.has_batch("Practice")
    assert recent_prevalence(store, "Practice qPCR") is None


def test_a_file_of_another_target_than_the_assay_s_needs_a_choice(cgt, store, tmp_path):
    save_assay(store, replace(FLU, test=FLU.test.with_targets(["A", "B"])), "Flu")
    status = cgt("new", "B", "--count", 5, "--prevalence", "1%", "--assay", "Flu", "--json").json
    assert (
        "--read"
        in cgt("import", "B", write_csv(tmp_path / "r.csv", ct_rows(true_cts(status, [])))).err
    )
