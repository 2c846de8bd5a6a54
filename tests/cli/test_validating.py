from datetime import date

import pytest

from cgt_gui.readers.cells import load_sheets
from cgt_gui.readers.source import open_file
from cgt_gui.workflow.opening import open_store
from tests.labwork import write_csv

STUDY = [
    ["No", "Sample", "Ct in pool", "Ct alone"],
    [1, "=A", "22,5", "20"],
    [2, "B", "33,5", "30"],
    [3, "C", "Undetermined", "36"],
    [4, "D", "", "39"],
    [5, "E", "35", "Undetermined"],
]


@pytest.fixture
def validate(cgt, tmp_path):
    def run(*words, rows=STUDY):
        study = write_csv(tmp_path / "study.csv", rows)
        return cgt("validate", study, "--pool-size", 8, *words, "--json")

    return run


def test_counts_those_positive_alone_and_says_that_they_are_few(validate):
    found = validate("--cutoff", 38).json
    assert [found[key] for key in ("positives", "detected", "shift")] == [3, 2, 3]
    assert found["interval"] == pytest.approx([0.2077, 0.9385], abs=1e-4)
    assert any("fewer than 20" in warning for warning in found["warnings"])
    assert validate().json["agreement"] == 0.5


def test_a_published_study_has_its_shift_and_few_weak_positives(cgt, shared):
    found = cgt("validate", shared / "cohorts" / "kemri-pairs.csv", "--pool-size", 6, "--json").json
    assert (found["positives"], found["detected"], round(found["shift"], 2)) == (27, 27, 2.2)
    assert [warning[:22] for warning in found["warnings"]] == ["Few positives are weak"]


def test_a_pool_that_amplified_too_late_to_count_is_named(validate):
    found = validate("--cutoff", 30, rows=STUDY[:3]).json
    assert any("1 pool amplified too late" in warning for warning in found["warnings"])


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".txt"])
def test_the_record_is_dated_and_holds_every_pair(validate, tmp_path, suffix):
    record = tmp_path / f"record{suffix}"
    assert validate("-o", record).code == 0
    text = " ".join(c for sheet in load_sheets(open_file(record)) for r in sheet.rows for c in r)
    assert all(words in text for words in (str(date.today()), "2 of 4", "=A", "33.5", "no Ct"))


def test_the_assay_keeps_the_study_and_takes_it_along(cgt, validate, tmp_path, own_database, qapp):
    assert validate("--assay", "Standard", "-o", tmp_path / "record.pdf").code == 0
    (assay,) = open_store(own_database).assays()
    assert (assay.max_pool, assay.is_max_pool_given, len(assay.validation.pairs)) == (8, True, 5)
    cgt("assay", "export", "Standard", "-o", kit := tmp_path / "kit.toml")
    assert "pools of 8 found 2 of 4" in cgt("assay", "add", kit, "--replace").out
    assert open_store(own_database).assays() == [assay]


@pytest.mark.parametrize(
    ("rows", "words", "cause"),
    [
        ([["Ct"], [20], [30]], (), "two Ct values"),
        ([*STUDY, [6, "F", "3O.1", 28]], (), "“3O.1” is not a Ct value"),
        ([["Sample"], ["A"]], (), "holds no Ct values"),
        (STUDY, ("--cutoff", 15), "No sample"),
        (STUDY, ("--pool-size", 1), "2 or more"),
        (STUDY, ("-o", "record.doc"), ".pdf"),
    ],
)
def test_bad_input_is_named(validate, rows, words, cause):
    run = validate(*words, rows=rows)
    assert run.code == 1 and cause in run.err
