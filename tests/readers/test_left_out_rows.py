"""Lists and studies lose no row, column or decimal, and name what they leave out."""

import pytest

from cgt_gui.lab.laboratory import Laboratory
from cgt_gui.lab.lims import Column, LimsFormat
from cgt_gui.lab.words.report import Report
from cgt_gui.readers.ct_tables import read_pairs, read_positive_cts
from cgt_gui.readers.sample_lists import read_list, read_samples
from cgt_gui.workflow.opening import open_store
from cgt_gui.workflow.stamp import stamp_now
from cgt_gui.writers.lims_file import lims_rows
from tests.readers.containers import excel_2003, ods, web_page
from tests.readers.files import preselected, refusal, text, values, workbook
from tests.readers.test_hand_kept_layouts import merged


@pytest.mark.parametrize(
    "owner",
    [
        *("Total Care Ltd", "Total", "Max", "Count Dracula", "End of Lane Farm", "3 Samples Inc"),
        *("The Old Mill Farm", "Created by Nature", "Page 3", "Ward 5: children"),
    ],
)
@pytest.mark.parametrize("stem", ["K", "100"])
def test_an_owner_is_no_footer(owner, stem):
    found = read_list(text(f"Owner,Sample ID\nDale,{stem}1\nDale,{stem}2\n{owner},{stem}3\n"))
    assert [each.id for each in found.samples] == [f"{stem}{n}" for n in (1, 2, 3)]
    assert found.notes == ()


@pytest.mark.parametrize("last", ["SD-101", "Mean-1", "SD 101", "Sum7", "Max", "Total Care 7"])
def test_an_id_is_no_footer(last):
    assert read_samples(text(f"Sample ID,Age\nK1,4\nK2,5\n{last},6\n"))[-1].id == last
    pairs, notes = read_pairs(text(f"ID,Alone,Pooled\nAl,20,23\n{last},36,39\nBo,21,24\n"))
    assert ([pair.sample for pair in pairs], notes) == (["Al", last, "Bo"], ())
    assert values(text(f"Sample,Ct\nK1,Undetermined\n{last},31.5\n"))[last] == 31.5


@pytest.mark.parametrize(
    "footer",
    ["Total,3", "Total:,3 samples", "Total submitted,3", ",Anzahl: 3", "Checked by:,AB", "n = 3"],
)
@pytest.mark.parametrize("stem", ["K", ""])
def test_a_footer_is_quoted(footer, stem):
    found = read_list(text(f"Owner,Sample ID\nA,{stem}1\nB,{stem}2\nC,{stem}3\n{footer}\n"))
    assert len(found.samples) == 3
    assert f"“{footer.strip(',').replace(',', ', ')}” (row 5)" in found.notes[0]


@pytest.mark.parametrize("word", ["Tube", "SD", "Total"])
def test_a_numbered_sample_may_have_such_a_word_beside_it(word):
    assert len(read_samples(text(f"Sample ID,Kind\n101,{word}\n102,{word}\n"))) == 2
    source = text(f"Owner,Sample ID,Ct\n{word},101,24.5\n{word},102,31.5\n")
    assert values(source) == {"101": 24.5, "102": 31.5}


def test_a_list_without_headings_keeps_its_first_sample_and_names_its_title():
    found = read_list(text("Monday,swabs\nK1,Hill Farm\nK2\nK3\nK4\n"), "1")
    assert [each.id for each in found.samples] == ["K1", "K2", "K3", "K4"]
    assert "“Monday, swabs” (row 1)" in found.notes[0]


@pytest.mark.parametrize(
    "footer", ["Mean,25,28", "SD,7.1,7.3", "Mean of the weak,30,33", "Total,2", "K3,-,No Ct"]
)
def test_a_study_names_what_it_leaves_out(footer):
    pairs, (note,) = read_pairs(text(f"ID,Alone,Pooled\nK1,20,23\nK2,30,33\n{footer}\n"))
    assert [pair.sample for pair in pairs] == ["K1", "K2"] and "(row 4)" in note


@pytest.mark.parametrize("footer", ["Total,2", "Gesamt,2", "Mean,24.5\nSD,1.2", "Total:,2 samples"])
def test_a_total_under_results_is_no_sample(footer):
    source = text(f"Sample,Ct\nK1,24.5\nK2,Undetermined\n{footer}\n")
    assert preselected(source) == {"K1": 24.5, "K2": None}


def listed_with(owner, covered):
    return [["Sample ID", "Owner"], ["K1", owner], ["K2", *covered], ["K3", "Dale"], ["K4"]]


SPANNING = '<t:table-cell t:number-rows-spanned="2"><x:p>Hill</x:p></t:table-cell>'


@pytest.mark.parametrize(
    "source",
    [
        merged(listed_with("Hill", []), "B2:B3"),
        web_page(listed_with('<td rowspan="2">Hill</td>', [])),
        excel_2003(listed_with('<Cell ss:MergeDown="1"><Data>Hill</Data></Cell>', [])),
        ods(listed_with(SPANNING, ["<t:covered-table-cell><x:p>Old</x:p></t:covered-table-cell>"])),
    ],
)
def test_a_merged_owner_has_all_its_rows(source):
    assert [each.extras[0][1] for each in read_samples(source)] == ["Hill", "Hill", "Dale", ""]


def test_a_merged_id_is_one_sample():
    rows = [["No", "Sample ID", "Owner"], [1, "K1", "Hill"], [2], [3, "K2", "Dale"]]
    assert [each.id for each in read_samples(merged(rows, "B2:B3", "C2:C3"))] == ["K1", "K2"]
    rows[2] = [2, "", "Moor"]
    assert "no sample ID in sheet" in refusal(merged(rows, "B2:B3"), read_samples)


def test_columns_with_one_heading_stay_apart(cgt, tmp_path, own_database):
    path = tmp_path / "list.csv"
    path.write_text("Sample ID,Owner,owner,Owner (2),Date\nK1,a,b,c\nK2,d,e,f,Friday\nTotal,2\n")
    read = cgt("read", path, "--as", "samples", "--json").json
    assert list(read["samples"][0]["extras"]) == ["Owner", "owner (3)", "Owner (2)", "Date"]
    made = cgt("new", "B", "--samples", path, "--prevalence", "2%", "--json").json
    assert all("“Total, 2” (row 4)" in each["warnings"][-1] for each in (read, made))
    cgt("report", "B", "-o", tmp_path / "report.csv")
    assert ",d,e,f" in (tmp_path / "report.csv").read_text()
    held = ("Sample ID", "Result", "Owner", "owner (3)", "Date (sample list)")
    report = Report(open_store(own_database).load("B"), stamp_now(), Laboratory())
    *_, last = lims_rows(report, LimsFormat(tuple(map(Column, held))))
    assert last[2:] == ["d", "e", "Friday"]


@pytest.mark.parametrize(
    ("content", "cts"),
    [
        ("Ct\n25,31\n30\n36,05\n", (25.31, 30, 36.05)),
        ("25,31\n30,95\n", (25.31, 30.95)),
        ("Positives, 2026\nCt, N gene\n25,31\nUndetermined\n30,9\nMean,28,1\n", (25.31, 30.9)),
        ("Ct,Age\n25,31\n30,45\n", (25, 30)),
        ("1,25\n2,31\n", (25, 31)),
    ],
)
def test_one_column_keeps_its_decimals(content, cts):
    assert read_positive_cts(text(content))[0] == cts


def test_decimals_that_cannot_be_put_back_are_refused():
    assert "shifted" in refusal(text("ID,Ct\nK1,25,31\nK2,30,95\n"), read_positive_cts)
    assert "shifted" in refusal(text("Alone,Pooled\n25,31,28,4\n"), read_pairs)
    assert "decimal commas" in refusal(workbook({"S": [["Ct"], [25, 31]]}), read_positive_cts)
