import json
import os
import subprocess
import sys

import openpyxl
import pytest

from tests.labwork import (
    ABI,
    GEN5,
    ct_rows,
    ids_in,
    in_no_negative_pool,
    read_csv,
    read_xlsx,
    real_calls,
    true_cts,
    write_csv,
)


@pytest.mark.parametrize(
    ("run", "retests"),
    [("cleary-48", ["S32", "S48"]), ("pbest-384", ["S14", "S72", "S142", "S272"])],
)
def test_published_runs(cgt, shared, tmp_path, run, retests):
    folder = shared / "experiments" / run
    assert cgt("new", run, "--design", folder / "design.csv").code == 0
    status = cgt("import", run, folder / "results.csv", "--json").json
    assert cgt("retest", run, "-o", tmp_path / "list.csv").code == 0
    assert [row["Sample ID"] for row in read_csv(tmp_path / "list.csv")] == retests
    assert any("controls were not checked" in warning for warning in status["warnings"])
    assert any("Follow-up" in warning for warning in status["warnings"]) == (run == "pbest-384")


@pytest.mark.parametrize(
    ("file", "options"),
    [
        (ABI, ["--read", "E", "--read", "RdRp", "--internal-control", "RNAse P"]),
        (GEN5, ["--read", "450", "--cutoff", "0.9"]),
    ],
)
def test_real_exports(cgt, shared, file, options):
    cgt("new", "B", "--count", 384, "--prevalence", "5%", "--no-controls")
    pools = cgt("import", "B", shared / "exports" / file, *options, "--json").json["pools"]
    expected = real_calls(shared, file)
    assert [pool["result"] for pool in pools] == [expected[pool["well"]] for pool in pools]
    assert {"positive", "negative"} <= {pool["result"] for pool in pools}


def test_sample_lists_come_out_of_the_workbooks_unchanged(cgt, shared, tmp_path):
    folder = shared / "sample-lists"
    for name, expected in json.loads((folder / "expected.json").read_text("utf-8")).items():
        run = cgt("new", name, "--samples", folder / name, "--prevalence", "2%", "--json")
        if "refused_naming" in expected:
            assert (run.code, expected["refused_naming"] in run.err) == (1, True)
            continue
        wells = true_cts(run.json, expected["ids"])
        cgt("sheets", name, "-o", tmp_path / "sheets.xlsx")
        cgt("import", name, write_csv(tmp_path / "run.csv", ct_rows(wells)))
        cgt("retest", name, "-o", tmp_path / "retest.xlsx")
        cgt("report", name, "-o", tmp_path / "report.xlsx")
        for file, sheet, column in (
            ("sheets", "By tube", "B"),
            ("retest", "Retest list", "A"),
            ("report", "Samples", "A"),
        ):
            cells = openpyxl.load_workbook(tmp_path / f"{file}.xlsx")[sheet][column][1:]
            assert [(cell.value, cell.data_type) for cell in cells] == [
                (id_, "s") for id_ in expected["ids"]
            ]


def test_a_batch_of_two_plates_from_plan_to_report(cgt, tmp_path):
    positives = [f"S{number}" for number in range(7, 1000, 41)]
    status = cgt("new", "B", "--count", 1000, "--prevalence", "2.7%", "--json").json
    assert len(ids_in(status, "waiting")) == 1000
    first = write_csv(tmp_path / "1.csv", ct_rows(true_cts(status, positives, 1)))
    second = write_csv(tmp_path / "2.csv", ct_rows(true_cts(status, positives, 2)))
    assert set(positives).isdisjoint(ids_in(cgt("import", "B", first, "--json").json, "cleared"))
    cgt("import", "B", second, "--plate-number", 2)

    cgt("retest", "B", "-o", tmp_path / "list.xlsx")
    retests = [row["Sample ID"] for row in read_xlsx(tmp_path / "list.xlsx")]
    assert retests == in_no_negative_pool(status, positives)
    cgt("report", "B", "-o", tmp_path / "early.csv")
    assert {row["Report"] for row in read_csv(tmp_path / "early.csv")} == {"provisional"}

    rows = [
        ["Sample ID", "Result"],
        *([id_, "POS" if id_ in positives else "neg"] for id_ in retests),
    ]
    assert (
        ids_in(cgt("confirm", "B", write_csv(tmp_path / "3.csv", rows), "--json").json, "positive")
        == positives
    )
    cgt("report", "B", "-o", tmp_path / "report.csv")
    report = read_csv(tmp_path / "report.csv")
    assert [row["Sample ID"] for row in report if row["Result"] == "positive"] == positives
    assert {row["Report"] for row in report} == {"final"}
    assert all(
        row["Pool size"] and "weak positive" in row["Note"]
        for row in report
        if row["Result"] == "cleared"
    )
    assert cgt("list", "--json").json["batches"] == [
        {"name": "B", "samples": 1000, "next": "finished"}
    ]


@pytest.mark.parametrize(
    ("count", "prevalence", "pools"), [(64, "0", 2), (1, "2%", 0), (20, "50%", 0), (20, "100%", 0)]
)
def test_edge_cases_get_a_sensible_plan(cgt, count, prevalence, pools):
    status = cgt("new", "B", "--count", count, "--prevalence", prevalence, "--json").json
    assert len(status["pools"]) == pools
    assert len(ids_in(status, "waiting" if pools else "retest")) == count


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (["new", "C", "--count", 9, "--prevalence", "101%"], "0–100%"),
        (["new", "C", "--count", 9, "--prevalence=-1%"], "0–100%"),
        (["new", "C", "--count", 9], "--prevalence"),
        (["new", "C", "--count", 0, "--prevalence", "2%"], "no samples"),
        (["new", "C", "--count", 50_001, "--prevalence", "2%"], "50,000"),
        (["new", "C", "--count", 9, "--prevalence", "2%", "--assay", "Flu"], "Flu"),
        (["new", "b", "--count", 9, "--prevalence", "2%"], "already a batch"),
        (["new", " ", "--count", 9, "--prevalence", "2%"], "no name"),
        (["new", "C", "--samples", "twice.csv", "--prevalence", "2%"], "K-2"),
        (["new", "C", "--samples", "empty.csv", "--prevalence", "2%"], "empty"),
        (["new", "C", "--samples", "absent.csv", "--prevalence", "2%"], "absent.csv"),
        (["import", "B", "picture.xlsx"], "picture.xlsx"),
        (["import", "B", "twice.csv"], "twice.csv"),
        (["status", "Z"], "no batch named Z"),
        (["retest", "B", "-o", "list.xlsx"], "no pool results"),
        (["sheets", "B", "-o", "sheets.doc"], ".pdf"),
        (["sheets", "B", "-o", "absent/sheets.xlsx"], "does not exist"),
        (["sheets", "B", "-o", "open.xlsx"], "open in Excel"),
        (["withdraw", "B", "S99", "--reason", "leaked"], "S99"),
        (["withdraw", "B", "S1", "--reason", " "], "reason"),
    ],
)
def test_a_refusal_names_cause_and_remedy_and_changes_nothing(
    cgt, tmp_path, monkeypatch, own_database, words, named
):
    monkeypatch.chdir(tmp_path)
    cgt("new", "B", "--count", 20, "--prevalence", "2%")
    write_csv(tmp_path / "twice.csv", [["Sample ID"], ["K-1"], ["K-2"], ["K-2"]])
    for name, data in (
        ("empty.csv", b""),
        ("picture.xlsx", b"\x89PNG\r\n\x1a\n\0\0\0"),
        ("open.xlsx", b"old"),
        ("~$open.xlsx", b""),
    ):
        (tmp_path / name).write_bytes(data)

    def everything():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    before, run = everything(), cgt(*words)
    assert (run.code, run.out) == (1, "")
    assert named in run.err
    assert len(run.err.splitlines()) == 2
    assert everything() == before


def test_an_unclear_id_column_is_asked_for(cgt, tmp_path):
    file = write_csv(tmp_path / "list.csv", [["Left", "Right"], ["K-1", "T-1"], ["K-2", "T-2"]])
    words = ("new", "B", "--samples", file, "--prevalence", "2%", "--json")
    assert "--id-column" in cgt(*words).err
    assert [sample["id"] for sample in cgt(*words, "--id-column", "Right").json["samples"]] == [
        "T-1",
        "T-2",
    ]


def test_withdrawing_keeps_who_and_why(cgt):
    cgt("new", "B", "--count", 20, "--prevalence", "2%")
    assert ids_in(cgt("withdraw", "B", "s3", "--reason", "leaked", "--json").json, "withdrawn") == [
        "S3"
    ]
    last = cgt("history", "B", "--json").json["history"][-1]
    assert last["what"] == "Withdrew S3. Reason: leaked"
    assert last["user"]


def test_a_sample_is_found_across_batches(cgt):
    for name, count in (("Small", 5), ("Large", 120), ("Middle", 12)):
        cgt("new", name, "--count", count, "--prevalence", "2%")
    assert [
        batch["name"] for batch in cgt("list", "--sample", "s12", "--json").json["batches"]
    ] == ["Middle", "Large"]


def test_the_demo_needs_no_display_and_leaves_the_lab_s_batches_alone(tmp_path, own_database):
    environment = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "QT_QPA_PLATFORM")}
    command = [sys.executable, "-m", "cgt_gui.cli", "demo", tmp_path / "demo"]
    said = subprocess.run(
        command, env=environment, capture_output=True, text=True, check=True
    ).stdout
    assert sorted(path.name for path in (tmp_path / "demo").iterdir()) == [
        "pooling-sheets.pdf",
        "report.xlsx",
        "retest-list.xlsx",
    ]
    assert "made-up" in said
    report = read_xlsx(tmp_path / "demo/report.xlsx")
    assert [row["Sample ID"] for row in report if row["Result"] == "positive"] == [
        "DEMO-017",
        "DEMO-052",
        "DEMO-076",
    ]
    assert not own_database.exists()
