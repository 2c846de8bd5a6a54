"""A Ct or a word that speaks against a negative is never dropped, wherever it stands."""

import io

import openpyxl
import pytest
from openpyxl.comments import Comment

from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.importing.read_choice import known_kind
from cgt_gui.readers.results import read_results
from cgt_gui.readers.source import SourceFile
from tests.readers.files import (
    grid,
    only_read,
    preselected,
    sentences,
    table,
    text,
    untaught,
    workbook,
)

U = "Undetermined"
HEADINGS = ["Well", "Sample", "Target", "Ct"]
# Pool 2, in B1, holds S5 to S8.
ROWS = [
    ["A1", "Pool 1", "N", 27.3],
    ["B1", "Pool 2", "N", U],
    ["C1", "Pool 3", "N", U],
    ["D1", "NTC", "N", U],
    ["E1", "PC", "N", 21.4],
]
MAIN = [HEADINGS, *ROWS]
NAMELESS = [[row[0], *row[2:]] for row in MAIN]


@pytest.fixture
def imported(cgt, tmp_path):
    """Import a file, and tell whether S5 is cleared, and whether anything is asked."""

    def run(source):
        path = tmp_path / source.name
        path.write_bytes(source.data)
        cgt(
            "new", "B", "--count", 12, "--prevalence", "5%", "--family", "dorfman", "--pool-size", 4
        )
        read = cgt("read", path, "--json").json["reads"][0]["name"]
        answer = cgt("import", "B", path, "--read", read, "--json").json
        states = {
            each["id"]: each["state"] for each in cgt("status", "B", "--json").json["samples"]
        }
        assert states["S9"] == "cleared"
        return states["S5"] == "cleared", any(f["severity"] != "note" for f in answer["findings"])

    return run


HELD_BACK, ASKED_ABOUT, CLEAN = (False, True), (True, True), (True, False)


def with_column(heading, own, negative="", positive=""):
    cells = [positive, own, negative, negative, positive]
    return table([[*HEADINGS, heading], *([*row, c] for row, c in zip(ROWS, cells, strict=True))])


def ct_grid(title, ct):
    return [[title], *grid({"A1": 27.3, "B1": ct, "C1": U, "D1": U, "E1": 21.4})]


def by_name(heading, ct):
    return [["Pool", heading], ["Pool 1", 27.3], ["Pool 2", ct], ["Pool 3", U]]


SECOND_TABLES = {
    "grid below": lambda ct: table([*MAIN, [], *ct_grid("Ct", ct)]),
    "grid above": lambda ct: table([*ct_grid("Repeat run", ct), [], *MAIN]),
    "grid on a sheet": lambda ct: workbook({"Results": MAIN, "Map": ct_grid("Cq values", ct)}),
    "sheet by name": lambda ct: workbook({"Results": MAIN, "Summary": by_name("Ct", ct)}),
    "means by name": lambda ct: workbook({"Results": MAIN, "Summary": by_name("Ct Mean", ct)}),
    "marked well": lambda ct: table([*MAIN, ["B1*", "Pool 2", "N", ct]]),
    "repeated well": lambda ct: table([*MAIN[:3], ["B1 rpt", "", "N", ct], *MAIN[3:]]),
    "bare second row": lambda ct: table(
        [
            ["Pool", "Ct"],
            *([r[1], r[3]] for r in ROWS[:2]),
            ["", ct],
            *([r[1], r[3]] for r in ROWS[2:]),
        ]
    ),
    "in the margin": lambda ct: table([*MAIN, [], [], ["B1 again", ct]]),
    "one row on a sheet": lambda ct: workbook({"Results": MAIN, "Repeat": [["B1", ct]]}),
    "with its target": lambda ct: workbook({"Results": MAIN, "Repeat": [["B1", "N", ct]]}),
    "titled as a curve": lambda ct: workbook(
        {"Results": MAIN, "More": [["Amplification data"], ["Well", "Ct"], ["B1", ct]]}
    ),
    "in a sentence": lambda ct: table([*MAIN, [], [f"Pool 2 was run again: Ct {ct}"]]),
}


@pytest.mark.parametrize("layout", SECOND_TABLES)
def test_a_ct_elsewhere_holds_a_negative_back(imported, layout):
    assert imported(SECOND_TABLES[layout](24.5)) == HELD_BACK


@pytest.mark.parametrize("layout", SECOND_TABLES)
def test_saying_the_same_twice_asks_nothing(imported, layout):
    assert imported(SECOND_TABLES[layout](U)) == CLEAN


@pytest.mark.parametrize(
    "source",
    [
        workbook({"Results": NAMELESS, "Summary": by_name("Ct", 24.5)}),
        workbook({"Results": NAMELESS, "Calls": [["Pool", "Result"], ["Pool 2", "Positive"]]}),
        workbook({"Results": MAIN, "Old": by_name("Ct", 24.5)}, hidden=["Old"]),
        table([*MAIN, ["B!", "", "N", 24.5]]),
        table([*MAIN, [], ["Tube", "Cq"], ["second", 24.5]]),
    ],
)
def test_a_result_that_cannot_be_placed_is_named(imported, source):
    assert preselected(source) is None
    assert any(word in sentences(only_read(source))[0] for word in ("24.5", "Positive"))
    assert imported(source) == ASKED_ABOUT


def test_a_row_typed_without_its_target_holds_a_negative_back(imported):
    assert imported(table([*NAMELESS, [], ["Repeat"], ["B1", 31.2]])) == HELD_BACK


@pytest.mark.parametrize(("cell", "outcome"), [("D3", ASKED_ABOUT), ("D2", CLEAN), ("D1", CLEAN)])
def test_a_comment_pinned_to_a_negative_is_named(imported, cell, outcome):
    book = openpyxl.load_workbook(io.BytesIO(workbook({"Results": MAIN}).data))
    book.active[cell].comment = Comment("Ct 31.2 with a manual threshold", "")
    book.save(data := io.BytesIO())
    assert imported(SourceFile("run.xlsx", data.getvalue())) == outcome


def test_a_table_that_denies_a_ct_is_named():
    source = workbook({"Results": MAIN, "Summary": [["Pool", "Ct"], ["Pool 1", U], ["Pool 2", U]]})
    assert f"Pool 1 {U} (sheet Summary, row 2)" in sentences(only_read(source))[0]


def test_two_sheets_that_disagree_are_named():
    other = [HEADINGS, ["A1", "Pool 1", "N", 31.9], *ROWS[1:]]
    for read in read_results(workbook({"First": MAIN, "Second": other})).reads:
        assert "disagree about A1." in sentences(read)[0]


@pytest.mark.parametrize("others", ["", U])
@pytest.mark.parametrize(
    "heading",
    ["Manual Ct", "Cq (manual threshold)", "Repeat", "Ct Mean", "Ct2", "Rep 2", "E gene", ""],
)
def test_a_second_column_of_values(imported, heading, others):
    assert imported(with_column(heading, 24.5, others, 27.1)) == HELD_BACK


def test_the_mean_of_replicates_is_no_second_value():
    rows = [["A1", "K", "N", U, 31.5], ["A2", "K", "N", 31.5, 31.5], ["A3", "L", "N", U, ""]]
    read = only_read(table([[*HEADINGS, "Ct Mean"], *rows]))
    assert [each.flags for each in read.measurements] == [(), (), ()]


@pytest.mark.parametrize(
    "column",
    [
        *((h, "Positive", "Negative", "Positive") for h in ("Clinical Result", "Patient Result")),
        *((heading, "Positive") for heading in ("Result Type", "Data Flag", "Lab says")),
        *((h, "Clot") for h in ("Error Type", "Flag Name", "Message", "Exception", "Problem")),
        ("Data Quality", "Poor", "Good", "Good"),
        ("Message", "well 2 failed", "well was read", "read twice"),
        *(("Comment", words) for words in ("SARS-CoV-2 detected", "positive?", "weak pos")),
        *(("Notes", words) for words in ("repeat", "do not report", "dried out")),
        *(
            ("Result", word, "NEG", "POS")
            for word in ("NEG ERR", "Negative INH", "NEG XQ", "", "-")
        ),
        ("Result", "Negative - RPT", "Negative", "Positive"),
        ("Result", "MTB NOT DETECTED XQ", "MTB NOT DETECTED", "MTB DETECTED"),
        ("IC Result", "Negative", "Positive", "Positive"),
        *((heading, 15000, "", 20000) for heading in ("Quantity", "Copies", "SQ")),
        ("Viral load", 15000, 0, 20000),
        ("User comment", "dried out"),
        ("Manual Ct", 3.2),
    ],
    ids=str,
)
def test_what_sets_a_negative_apart_holds_it_back(imported, column):
    assert imported(with_column(*column)) == HELD_BACK


@pytest.mark.parametrize(
    "column",
    [
        ("Comment", "second swab", "second swab", "second swab"),
        ("Comment", "OK"),
        ("Comment", "", "checked", "checked"),
        ("Ward", "North", "South", "South"),
        ("Clinic", "North", "South", "North"),
        ("Expected result", "Positive"),
        ("Tm1", 81.2),
        ("Holds", "K-5 X-6", "K-1 K-2", "K-3 K-4"),
        ("Extracted ng", 12.5, 30.1, 22.0),
        ("Quantity", "", "", 20000),
        ("Result", "", "", "Positive"),
        ("Result", "MTB NOT DETECTED", "MTB NOT DETECTED", "MTB DETECTED"),
        ("Result", "Not detected", "Negative", "Positive"),
    ],
    ids=str,
)
def test_what_ordinary_negatives_have_too_asks_nothing(imported, column):
    assert imported(with_column(*column)) == CLEAN


@pytest.mark.parametrize(
    "content",
    [
        "Pool,Result,Copies\n1,neg,15000\n2,neg,\n3,neg,\n4,pos,2000\n",
        "Pool,Result,Ct Mean\n1,neg,24.5\n2,neg,\n3,neg,\n4,pos,20.5\n",
        "Well,Ct,Message\nA1,-,clot\nA2,-,bubble\nA3,-,clot\nA4,-,\n",
        "Well,Ct,Result\nA1,-,Suspected negative\nA2,-,Suspected negative\n",
        "Well,OD450,Comment\nA1,0.05,dried out\nA2,1.5,\nA3,0.06,\n",
    ],
)
def test_in_reads_of_any_kind_and_on_most_negatives(content):
    first = untaught(text(content)).reads[0].measurements[0]
    assert {flag.says for flag in first.flags} & {"unusual", "unknown", "curve"}


def test_signals_by_name_that_differ_from_the_plates_are_named():
    plate = [["Well", "Sample", "OD450"], ["A1", "Pool 1", 0.05], ["A2", "Pool 2", 1.5]]
    source = workbook({"Plate": plate, "Again": [["Pool", "OD450"], ["Pool 1", 1.9]]})
    assert "Pool 1 1.9 (sheet Again, row 2)" in sentences(only_read(source))[0]


def test_notes_that_agree_or_only_look_like_wells_ask_nothing(imported):
    rows = [["Kit", "B12 assay", 2], [], *MAIN, ["Cutoff", "", "", 38], [], ["Pool 1 is positive"]]
    assert imported(table(rows)) == CLEAN


def test_a_description_in_a_list_kept_by_hand_asks_nothing():
    read = only_read(text("Pool,Ct,Ward\n1,-,North\n2,-,North\n3,-,South\n4,25,North\n"))
    assert not any(each.flags for each in read.measurements)


def test_a_control_may_differ_from_the_samples(imported):
    rows = [[*row, "water" if row[0] == "D1" else ""] for row in NAMELESS[1:]]
    assert imported(table([[*NAMELESS[0], "Comment"], *rows])) == CLEAN


def test_a_comment_on_another_targets_row_is_about_the_whole_well():
    rows = "".join(f"A{n},RP,27,{'dried out' * (n == 2)}\nA{n},N,{U},\n" for n in (1, 2, 3))
    _, target = untaught(text("Well,Target,Ct,Comment\n" + rows)).reads
    assert [bool(each.flags) for each in target.measurements] == [False, True, False]


@pytest.mark.parametrize("cell", ["N/A", "-", 0, "NaN", f"{U}*", f"{U} †"])
def test_a_lone_spelling_of_negative(imported, cell):
    assert imported(table([*MAIN[:2], [*ROWS[1][:3], cell], *MAIN[3:]])) == HELD_BACK


def test_no_kind_is_assumed_while_no_read_is_chosen():
    assert known_kind([], Rule()) is None
