"""Marked plates through `cgt`: whose a file seems to be, and the mark on every paper."""

import re

import openpyxl
import pytest

from cgt_gui.store.store import Store
from tests.labwork import ct_rows, pdf_pages, read_csv, true_cts, write_csv

NONE = "Undetermined"
SIMPLE = ("--prevalence", "5%", "--family", "dorfman", "--pool-size", 4, "--assay", "Kit")
FIXED = """[test]
controls = [
    { name = "NC", expect = "negative", wells = ["A1"] },
    { name = "PC", expect = "positive", wells = ["B1"] },
]"""
ELISA = f'{FIXED}\nvalues = "signal"\nformula = "S / PC"\npositive = ">= 0.5"\nvalid = ["PC < 1.1"]'


@pytest.fixture
def plan(cgt, tmp_path):
    """Saves a marked assay, and plans batches of these sizes, named A, B and so on."""

    def plan(*counts, rule="", options=()):
        (path := tmp_path / "kit.toml").write_text(
            f'name = "Kit"\nmax_pool = 8\nmark_plates = true\n{rule}'
        )
        assert cgt("assay", "add", path).code == 0
        batches = zip("ABC", counts, strict=False)
        return [
            cgt("new", name, "--count", n, *SIMPLE, *options, "--json").json for name, n in batches
        ]

    return plan


@pytest.fixture
def run(cgt, tmp_path):
    def run(name, rows, command="import"):
        return cgt(command, name, write_csv(tmp_path / "run.csv", rows), "--json").json

    return run


def whole_plate(cts):
    """An export that lists the empty wells too."""
    return ct_rows({f"{r}{c}": NONE for r in "ABCDEFGH" for c in range(1, 13)} | cts)


def grave(status):
    return {each["code"]: each["text"] for each in status["findings"] if each["severity"] != "note"}


def marks(controls):
    return [each["well"] for each in controls if each["kind"] == "positive"]


def test_a_file_that_went_to_the_wrong_batch_first_is_taken_quietly_by_its_own(plan, run):
    _, second = plan(12, 12)
    file = whole_plate(true_cts(second, ["S1"]))
    wrong = run("A", file)
    assert "seems to be the file of plate 1 of B" in grave(wrong)["control-failed"]
    assert {each["state"] for each in wrong["samples"]} == {"retest"}
    assert grave(run("B", file)) == {}


def test_an_exchange_that_is_put_right_leaves_no_finding(plan, run):
    first, second = plan(12, 12)
    files = {"A": whole_plate(true_cts(first, ["S1"])), "B": whole_plate(true_cts(second, ["S5"]))}
    for name, other in ("AB", "BA"):
        assert [each["code"] for each in run(name, files[other])["findings"]] == ["control-failed"]
    for name, file in files.items():
        assert run(name, file)["findings"] == []


def test_a_positive_pool_in_the_well_of_our_mark_does_not_let_another_file_pass(plan, run):
    small, large = plan(12, 80, rule=FIXED)
    (pool,) = (each for each in large["pools"] if each["well"] == marks(small["controls"])[1])
    wrong = run("A", whole_plate(true_cts(large, pool["samples"])))
    assert "plate 1 of B" in grave(wrong)["control-failed"]
    assert {each["result"] for each in wrong["pools"]} == {"invalid"}


def test_a_control_that_simply_failed_is_blamed_on_no_other_plate(plan, run):
    first, _ = plan(12, 12)
    failed = run(
        "A", whole_plate(true_cts(first, []) | dict.fromkeys(marks(first["controls"]), NONE))
    )
    assert "seems to be" not in grave(failed)["control-failed"]


@pytest.mark.parametrize(
    "paper",
    [
        ("retest", "-o", "list.csv"),
        ("worklist", "--retest", "--format", "csv", "-o", "list.csv"),
    ],
)
def test_retests_differ_from_another_batch_s_pools(plan, run, cgt, tmp_path, monkeypatch, paper):
    monkeypatch.chdir(tmp_path)
    second, first = reversed(plan(12, 16))  # A's four retests would stand as B's four pools do
    run("A", ct_rows(true_cts(first, ["S1"])))
    assert cgt(paper[0], "A", *paper[1:]).code == 0
    assert marks(cgt("status", "A", "--json").json["retest_controls"]) != marks(second["controls"])
    wrong = run("A", whole_plate(true_cts(second, [])), "confirm")
    assert "plate 1 of B" in grave(wrong)["control-failed"]


def test_a_well_is_free_for_the_next_mark_once_its_plate_has_results(plan, run, cgt):
    (first,) = plan(12)
    run("A", ct_rows(true_cts(first, [])))
    assert marks(cgt("new", "B", "--count", 12, *SIMPLE, "--json").json["controls"]) == ["E1"]


def test_planning_opens_no_other_batch(plan, cgt, monkeypatch):
    plan(12)
    monkeypatch.delattr(Store, "load")
    assert marks(cgt("new", "B", "--count", 12, *SIMPLE, "--json").json["controls"]) == ["F1"]


@pytest.mark.parametrize(
    ("heading", "places"),
    [
        ("Well", ["A1", "B1", "C1", "D1"]),
        ("Sample", ["NC", "PC", "Pool 1", "Positive control (mark)"]),
    ],
)
def test_no_formula_or_validity_rule_uses_the_mark(plan, run, heading, places):
    # With the mark in its mean, PC would be 2: too high to be valid, and 0.6 would be negative.
    plan(4, rule=ELISA)
    status = run("A", [[heading, "OD 450"], *zip(places, (0.05, 1.0, 0.6, 3.0), strict=True)])
    assert (status["pools"][0]["result"], grave(status)) == ("positive", {})


def test_every_paper_has_the_mark_in_its_well(plan, cgt, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plan(12, 12, rule=FIXED)
    for command in (
        "sheets B -o s.pdf",
        "sheets B -o s.xlsx",
        "worklist B --format cfx -o cfx.csv",
    ):
        assert cgt(*command.split()).code == 0
    text = re.sub(r"\s+", " ", " ".join(pdf_pages("s.pdf")))
    assert "PC: positive control, in B1. PC: once more, to mark this plate, in G1." in text
    assert [1, "G1", "Positive control (mark)"] in [
        list(row[:3]) for row in openpyxl.load_workbook("s.xlsx")["Results"].values
    ]
    (row,) = (each for each in read_csv(tmp_path / "cfx.csv") if each["Row"] == "G")
    assert "Positive control (mark) @ B" in row.values()


def test_the_key_travels_in_the_assay_s_file(plan, cgt, tmp_path):
    plan(rule=FIXED)
    assert cgt("assay", "export", "Kit", "-o", tmp_path / "out.toml").code == 0
    text = (tmp_path / "out.toml").read_text()
    assert "mark_plates = true" in text and "is_mark" not in text
