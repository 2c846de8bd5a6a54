"""A negative needs each disease, target and replicate, and a read with no values is a read."""

import openpyxl
import pytest

from tests.labwork import write_csv

NONE = "Undetermined"
SIMPLE = ("--count", 12, "--prevalence", "5%", "--family", "dorfman", "--pool-size", 4)
TWO_DISEASES = 'targets = { CT = "Chlamydia", NG = "Gonorrhoea" }'
DUPLICATES = 'targets = ["N"]\ninternal_control = "RP"\nwells_per_test = 2'


@pytest.fixture
def offer(cgt, tmp_path):
    def offer(rule, rows, *options):
        (kit := tmp_path / "kit.toml").write_text(f'name = "Kit"\nmax_pool = 8\n[test]\n{rule}')
        cgt("assay", "add", kit)
        cgt("new", "B", *SIMPLE, "--assay", "Kit", "--no-controls", *options)
        return cgt("import", "B", write_csv(tmp_path / "run.csv", rows), "--json")

    return offer


def reads(cgt, path):
    return [each["name"] for each in cgt("read", path, "--json").json["reads"]]


@pytest.mark.parametrize("names", [("Chlamydia", "Gonorrhoea"), ("CT", "NG")])
@pytest.mark.parametrize(
    ("second", "state"),
    [
        ("pending", "retest"),
        ("", "retest"),
        ("-", "retest"),
        ("n/a", "retest"),
        ("negative", "cleared"),
    ],
)
def test_a_column_of_calls_speaks_for_its_own_disease_alone(offer, names, second, state):
    heading = ["Sample ID", *(f"{name} result" for name in names)]
    rows = [heading, ["Pool 1", "negative", second], ["Pool 2", "positive", second]]
    first = offer(TWO_DISEASES, rows).json["samples"][0]
    assert first["results"] == {"Chlamydia": "cleared", "Gonorrhoea": state}


@pytest.mark.parametrize("rule", [TWO_DISEASES, 'targets = ["Chlamydia", "E"]'])
def test_a_call_for_one_target_of_two_is_not_taken_for_the_whole_test(offer, rule):
    refusal = offer(rule, [["Sample ID", "Chlamydia result"], ["Pool 1", "negative"]])
    assert "which of the file's reads" in refusal.err


@pytest.mark.parametrize("lacking", [["N"], ["RP"], ["N", "RP"]])
@pytest.mark.parametrize("heading", ["Sample", "Well"])
def test_a_test_with_fewer_replicates_than_the_others_is_not_negative(offer, heading, lacking):
    places = (
        [f"Pool {n}" for n in (1, 1, 2, 2, 3, 3)]
        if heading == "Sample"
        else [f"{r}1" for r in "ABCDEF"]
    )
    rows = [[place, target, ct] for place in places for target, ct in (("N", NONE), ("RP", 27.1))]
    rows = [row for at, row in enumerate(rows) if at > 1 or row[1] not in lacking]
    status = offer(DUPLICATES, [[heading, "Target", "Ct"], *rows]).json
    assert [pool["result"] for pool in status["pools"]] == ["invalid", "negative", "negative"]


def test_two_wells_may_hold_a_read_each(offer):
    rows = [[f"Pool {n}", *cells] for n in (1, 2, 3) for cells in (("N", NONE), ("RP", 27.1))]
    status = offer(DUPLICATES, [["Sample", "Target", "Ct"], *rows]).json
    assert {pool["result"] for pool in status["pools"]} == {"negative"}


@pytest.mark.parametrize(
    ("rows", "count"),
    [
        (["Sample ID,A OD,B OD", "Pool 1,0.11,", "Pool 2,1.21,"], 2),
        (["Sample ID,Target,Result", "Pool 1,A,negative", "Pool 1,B,"], 2),
        (["Sample ID,HIV result,Retest result", "Pool 1,negative,", "Pool 2,positive,"], 1),
        (["Sample ID,HIV result,Cartridge result", "Pool 1,negative,OK", "Pool 2,positive,OK"], 1),
        (["Sample ID,Result,Owner", "Pool 1,negative,", "Pool 2,positive,"], 1),
    ],
)
def test_an_unfilled_column_is_a_read_only_if_it_is_for_a_target(cgt, tmp_path, rows, count):
    path = write_csv(tmp_path / "run.csv", [row.split(",") for row in rows])
    assert len(reads(cgt, path)) == count


@pytest.mark.parametrize(("title", "count"), [("ORF1ab", 2), ("Plate 2", 1), ("Repeat", 1)])
def test_an_unfilled_sheet_is_a_read_only_if_it_is_for_a_target(cgt, tmp_path, title, count):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, cts in (("N gene", (NONE, 24.3)), (title, (None, None))):
        sheet = book.create_sheet(name)
        for row in (("Well", "Sample", "Ct"), ("A1", "Pool 1", cts[0]), ("B1", "PC", cts[1])):
            sheet.append(row)
    book.save(tmp_path / "run.xlsx")
    assert len(reads(cgt, tmp_path / "run.xlsx")) == count
