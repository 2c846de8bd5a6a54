"""Tables kept by hand, our own results sheets, and cells that a technician points at."""

import pytest

from cgt_gui.lab.measurements import Kind, Measurement, Pointer
from cgt_gui.lab.plates.formats import PLATE_384, PLATE_FORMATS
from cgt_gui.readers.results import UnknownLayout, read_results
from tests.readers.files import (
    grid,
    lines,
    only_read,
    preselected,
    reads,
    refusal,
    sentences,
    signals,
    table,
    text,
    values,
    workbook,
)

CALLS = {
    "positive": ["Positive", "POS", "+", "Detected", "reactive", "+ve", "positiv", "yes"],
    "negative": ["NEGATIVE", "neg.", "-", "–", "Not detected", "non-reactive", "-ve", "No"],
    "inconclusive": ["Inconclusive", "equivocal", "+/-", "?"],
    "invalid": ["Invalid", "failed", "N/A", "not tested"],
}


@pytest.mark.parametrize(("word", "call"), [(w, call) for call in CALLS for w in CALLS[call]])
def test_words_for_calls(word, call):
    source = table([["Pool", "Result"], ["P1", "pos"], ["P2", word], ["P3", "neg"]])
    assert preselected(source) == {"P1": "positive", "P2": call, "P3": "negative"}


@pytest.mark.parametrize("word", ["maybe", "neg?", "not negative", "Undetermined", "31.2"])
def test_an_unknown_call_is_refused_by_name(word):
    source = table([["Pool", "Result"], ["P1", "neg"], ["P2", word], ["P3", "pos"]])
    assert f"“{word}” is not a known result (P2, row 3)" in refusal(source)


def test_names_go_by_their_heading_and_stay_text():
    pools = only_read(text("pool,result\nP1,neg\nP2,\n"))
    assert pools.measurements == (
        Measurement("negative", name="P1"),
        Measurement("invalid", name="P2", is_blank=True),
    )
    samples = only_read(text("Sample ID,Result\n007,neg\n1E5,pos\n\nChecked by: AB\n"))
    assert [reading.name for reading in samples.measurements] == ["007", "1E5"]
    assert (pools.names_are_pools, samples.names_are_pools) == (True, False)


def test_padded_ids_in_a_workbook():
    source = workbook({"Sheet": [["Sample", "Result"], [77, "neg"]]}, formats={"A2": "00000"})
    assert values(source) == {"00077": "negative"}


def test_pools_without_headings_are_not_row_p():
    assert [r.name for r in only_read(text("P1,neg\nP2,pos\n")).measurements] == ["P1", "P2"]


def test_a_column_for_each_pathogen():
    assert reads(text("Pool,CT,NG\n1,neg,pos\n2,neg,neg\n")) == {
        "CT": {"1": "negative", "2": "negative"},
        "NG": {"1": "positive", "2": "negative"},
    }
    for other in ("neg", "pos", "28"):
        assert set(reads(text(f"Pool,CT,NG\n1,31,{other}\n2,neg,neg\n"))) == {"CT", "NG"}


def test_a_grid_of_signs():
    source = text(",1,2,3\nA,-,+,-\nB,-,,-\n")
    assert list(values(source).values()) == [
        *("negative", "positive", "negative", "negative", "invalid", "negative")
    ]


def test_a_grid_of_dashes_alone_clears_no_one():
    with pytest.raises(UnknownLayout):
        read_results(table(grid(dict.fromkeys(signals(), "-"))))


def test_undetermined_beside_numbers_means_ct():
    read = only_read(text(",1,2\nA,Undetermined,25.5\nB,,Undetermined\n"))
    assert (read.kind, [r.value for r in read.measurements]) == (
        "ct",
        [None, 25.5, "invalid", None],
    )


def test_bare_numbers_do_not_state_their_kind():
    assert not only_read(text("Pool,Result\n1,25.5\n2,0\n")).kind_is_stated
    assert only_read(text("Pool,OD450\n1,2.5\n2,0\n")).kind_is_stated


def test_a_hidden_sheet_is_passed_over():
    sheets = {name: [["Pool", "Result"], [1, call]] for name, call in [("Old", "-"), ("New", "+")]}
    assert values(workbook(sheets, hidden=["Old"])) == {"1": "positive"}


@pytest.mark.parametrize(
    "content",
    [
        "sample,P1,P2,P3\nS1,1,0,1\nS2,0,1,1\n",
        "A01,0040000101\nB01,0040000102\n",
        "Sample ID\nK-1\nK-2\n",
        "Dear colleague, the results follow tomorrow.\n",
    ],
)
def test_other_tables_are_no_results(content):
    with pytest.raises(UnknownLayout):
        read_results(text(content))


def own_workbook(results, label="Pooling batch", heading="Pool", wells=("A1", "G2")):
    places = [
        (plate, well, name)
        for plate in (1, 2)
        for well, name in zip(wells, (f"Pool {plate}", "Negative control"), strict=True)
    ]
    rows = [[*place, result] for place, result in zip(places, results, strict=True)]
    return workbook(
        {
            "Plate 1": grid(signals()),
            "By pool": [["Pool", "Plate", "Well", "Samples"], ["Pool 1", 1, "A1", 12]],
            "Results": [[label, "Monday 2"], [], ["Plate", "Well", heading, "Result"], *rows],
        }
    )


@pytest.mark.parametrize(
    ("label", "heading"), [("Pooling batch", "Pool"), ("Retest batch", "Sample ID")]
)
def test_our_own_sheet_is_one_read_across_plates(label, heading):
    results = read_results(own_workbook(["pos", "neg", "", ""], label, heading))
    (read,) = results.reads
    assert (results.batch_name, read.kind, read.preselected) == ("Monday 2", "call", True)
    assert read.measurements == (
        Measurement("positive", "A1", "Pool 1", 1),
        Measurement("negative", "G2", "Negative control", 1, is_reference=True),
        Measurement("invalid", "A1", "Pool 2", 2, is_blank=True),
        Measurement("invalid", "G2", "Negative control", 2, is_blank=True, is_reference=True),
    )


def test_our_own_sheet_keeps_tube_numbers():
    read = only_read(own_workbook(["neg"] * 4, wells=("1", "25")))
    assert [reading.well for reading in read.measurements] == ["1", "25", "1", "25"]


def test_our_own_sheet_unfilled_has_no_results():
    assert "no results" in refusal(own_workbook([""] * 4))


def test_pointing_at_a_grid():
    plate = signals(0, 16, 24) | {"B2": ""}
    rows = [["Run"], *(["x", *line] for line in lines(plate, 16, 24))]
    pointer = Pointer("Text", 1, 1, Kind.SIGNAL)
    assert values(table(rows), plate=PLATE_384, pointer=pointer) == plate | {"B2": "invalid"}


@pytest.mark.parametrize(
    ("heading", "places", "keys"),
    [
        ("Where", ["a01", "B2", "C3"], ["A1", "B2", "C3"]),
        ("Which", ["P1", "P2", "P3"], ["P1", "P2", "P3"]),
        ("Which", ["007", "8", "13"], ["007", "8", "13"]),
        ("Well", ["7", "8", "13"], ["A7", "A8", "B1"]),
    ],
)
def test_pointing_at_a_list(heading, places, keys):
    rows = [["How", heading], *zip(["22", "No Ct", ""], places, strict=True)]
    found = values(table(rows), pointer=Pointer("Text", 1, 0, Kind.CT, well_column=1))
    assert found == dict(zip(keys, [22, None, "invalid"], strict=True))


def test_pointing_at_a_rotors_tubes():
    pointer = Pointer("Text", 1, 1, Kind.CALL, well_column=0)
    read = only_read(text("Tube,x\n25,+\n"), plate=PLATE_FORMATS["rotor-72"], pointer=pointer)
    assert read.measurements == (Measurement("positive", "25"),)


@pytest.mark.parametrize(
    ("pointer", "cause"),
    [
        (Pointer("Gone", 1, 1, Kind.SIGNAL), "no sheet named Gone"),
        (Pointer("Plate", 2, 1, Kind.SIGNAL), "not A1"),
        (Pointer("Plate", 0, 1, Kind.SIGNAL), "not A1"),
        (Pointer("Plate", 50, 50, Kind.SIGNAL), "hold no results"),
        (Pointer("Notes", 0, 0, Kind.CT), "hold no results"),
        (Pointer("Plate", 1, 1, Kind.CT, well_column=1), "same column"),
    ],
)
def test_a_pointer_that_misses(pointer, cause):
    source = workbook({"Plate": grid(signals()), "Notes": [["by AB"]]})
    assert cause in refusal(source, pointer=pointer)


def test_calls_count_where_the_ct_column_was_never_used():
    assert values(text("Pool,Ct,Result\n1,,neg\n2,,pos\n")) == {"1": "negative", "2": "positive"}


def test_blank_cts_come_with_their_remedy():
    assert "write Undetermined" in sentences(only_read(text("Pool,Ct\n1,\n2,31\n")))[0]
