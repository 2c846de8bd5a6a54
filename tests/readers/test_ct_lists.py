"""Lists of Ct values, in the layouts of qPCR machines and with their traps."""

import pytest

from cgt_gui.lab.plates.formats import PLATE_96, PLATE_384, PLATE_FORMATS
from tests.readers.files import (
    only_read,
    preselected,
    reads,
    refusal,
    sentences,
    table,
    text,
    values,
    workbook,
)

ROTOR = PLATE_FORMATS["rotor-72"]


@pytest.mark.parametrize(
    "heading",
    [
        *("Ct", "CT", "Cт", "Cq", "Cp", "Crt", "CrossingPoint", "C(t)", "Ct (dRn)", "Cq (∆Rn)"),
        *("Cq (ΔR)", "Ct SYBR", "FAM Ct", "Ct-Wert", "Ct value", "Threshold Cycle (Ct)"),
    ],
)
def test_headings_of_a_ct(heading):
    read = only_read(table([["Well", heading], ["A1", 21.5], ["A2", 30]]))
    assert (read.kind, read.preselected, read.measurements[0].value) == ("ct", True, 21.5)


@pytest.mark.parametrize(
    "word", ["Undetermined", "UNDET.", "NaN", "N/A", "n. def.", "No Ct", "No Cq", "-", "0", "0,00"]
)
def test_words_for_no_amplification(word):
    assert values(table([["Well", "Ct"], ["A1", word], ["A2", 30]])) == {"A1": None, "A2": 30}


@pytest.mark.parametrize(
    "cell", ["oops", "#N/A", "neg?", ">40", "-1", "999", "2 5", "inf", "1e999"]
)
def test_an_unreadable_ct_is_invalid_and_named(cell):
    read = only_read(table([["Well", "Ct"], ["A1", cell], ["A2", 30], ["A3", 31]]))
    assert read.measurements[0].value == "invalid"
    assert f"A1 (“{cell}”)" in sentences(read)[0]


@pytest.mark.parametrize("well", ["B7", "b07", "B:7", " B 7 "])
def test_spellings_of_a_well(well):
    assert values(table([["Well", "Ct"], [well, 20]])) == {"B7": 20}


def test_statistics_beside_the_ct_are_not_read():
    source = text("""
        Well,Ct Mean,Ct Threshold,ΔCt,Delta Ct,Cq SD,Rep. Ct,Ct,Cq Conf,Quantity
        A1,31,9.2,7,7,8,31,Undetermined,0,12
        A2,31,9.2,8,8,8,31,31,0.9,14
    """)
    assert reads(source) == {"Ct": {"A1": None, "A2": 31}}


def test_means_alone_are_never_preselected():
    assert preselected(text("Well,Ct Mean\nA1,31\nA2,Undetermined\n")) is None


BIO_RAD = "Well,Fluor,Content,Sample,Cq\nA1,FAM,Unkn,P1,\nA2,FAM,Unkn,P2,25.5\n"
ROCHE = """
    Experiment: run 4  Selected Filter: FAM (465-510)
    Include→Color→Pos→Name→Cp→Concentration→Standard→Status
    True→255→A1→P1→→→0→
    True→255→A2→P2→25.5→→0→
"""
EPPENDORF = "Pos;Name;Ct SYBR;Ct Mean SYBR;Ct Dev. SYBR;Amount SYBR\nA1;P1;;;;-\nA2;P2;25,5;;;-\n"


@pytest.mark.parametrize("export", [BIO_RAD, ROCHE, EPPENDORF])
def test_a_blank_is_negative_where_the_instrument_has_no_word(export):
    assert preselected(text(export)) == {"A1": None, "A2": 25.5}


@pytest.mark.parametrize(
    "content",
    [
        "Well,Sample,Target,Ct\nA1,P1,N,\nA2,P2,N,25.5\n",
        "Well,Sample Name,Target Name,Task,Reporter,Ct\nA1,P1,N,UNKNOWN,FAM,\nA2,P2,N,NTC,FAM,25\n",
        BIO_RAD + "A3,FAM,Unkn,P3,NaN\n",
        BIO_RAD.replace("P1,", "P1"),
    ],
    ids=["kept by hand", "instrument has a word", "file has a word", "line stops early"],
)
def test_any_other_blank_is_invalid(content):
    first = only_read(text(content)).measurements[0]
    assert (first.well, first.value, first.is_blank) == ("A1", "invalid", True)


def test_an_error_cell_is_not_a_blank():
    rows = [["Well", "Fluor", "Content", "Cq"], ["A1", "FAM", "Unkn", "#DIV/0!"]]
    source = workbook({"0": [*rows, ["A2", "FAM", "Unkn", 22], ["A3", "FAM", "Unkn", ""]]})
    assert values(source) == {"A1": "invalid", "A2": 22, "A3": None}


def test_omitted_wells_are_invalid_and_unused_ones_left_out():
    source = text("""
        Well,Omit,Sample,Target,Ct
        A1,true,P1,N,Undetermined
        A2,TRUE,P2,N,22
        A3,false,P3,N,23
        A4,false,,,
    """)
    assert values(source) == {"A1": "invalid", "A2": "invalid", "A3": 23}


def test_excluded_and_doubted_blanks_are_not_negative():
    source = text(ROCHE + "    False→255→A3→P3→→→0→\n    True→255→A4→P4→→→0→? - Call uncertain\n")
    assert reads(source) == {
        "FAM (465-510)": {"A1": None, "A2": 25.5, "A3": "invalid", "A4": "invalid"}
    }


@pytest.mark.parametrize(
    ("preamble", "plate", "well"),
    [
        ("", None, "C1"),
        ("", PLATE_96, "C1"),
        ("", PLATE_384, "B1"),
        ("", ROTOR, "25"),
        ("* Block Type = 384-Well Block\n", PLATE_96, "B1"),
        ("Block Type,96alum\n", PLATE_384, "C1"),
    ],
)
def test_numbered_wells_follow_the_file_and_else_the_batch(preamble, plate, well):
    assert values(text(f"{preamble}Well,Ct\n25,20\n"), plate=plate) == {well: 20}


def test_a_high_number_in_any_section_means_384_wells():
    source = text("""
        Well→Detector Name→Ct
        25→N→20
        Slope→→cycles/log decade

        Well→Detector Name→Ct
        100→E→21
    """)
    assert reads(source) == {"N": {"B1": 20}, "E": {"E4": 21}}


def test_default_sample_names_show_the_size():
    assert values(text("Well,Sample Name,Ct\n25,B1,20\n26,B2,21\n")) == {"B1": 20, "B2": 21}


def test_a_running_number_is_no_well():
    assert values(text("No.,Sample,Ct\n1,K-9,20\n2,K-4,21\n")) == {"K-9": 20, "K-4": 21}


def test_a_racks_position_is_no_well():
    source = text("Sample ID,Rack,Position,Ct\nK-9,R1,C3,20\nK-4,R1,D3,21\n")
    assert values(source) == {"K-9": 20, "K-4": 21}


def test_names_like_wells_or_cts_stay_names():
    read = only_read(text("Sample Name,Well,Ct\nB7,A1,20\n31.5,A2,Undetermined\n"))
    assert [(r.name, r.well, r.value) for r in read.measurements] == [
        ("B7", "A1", 20),
        ("31.5", "A2", None),
    ]


ROTOR_GENE = """
    Melt analysis of Melt A.Green (N1)
    No.,Colour,Name,Peak 1
    {0},255,P1,81.5

    Quantitative analysis of Cycling A.Green (N1)
    No.,Colour,Name,Type,Ct,Ct Comment
    {0},255,P1,Unknown,,NEG (NTC)
    {1},255,P2,Unknown,22.5,
    {2},255,P3,Unknown,,NEG (Multi Ct)
"""


@pytest.mark.parametrize(
    ("tubes", "plate"),
    [((8, 9, 72), None), ((8, 9, 72), PLATE_96), (("A8", "B1", "I8"), ROTOR)],
)
def test_rotor_tubes_are_numbers(tubes, plate):
    found = reads(text(ROTOR_GENE.format(*tubes)), plate=plate)
    assert found == {"N1": {"8": None, "9": 22.5, "72": "invalid"}}


def test_lettered_tubes_are_not_taken_unasked_for_a_plates_wells():
    read = only_read(text(ROTOR_GENE.format("A1", "A2", "A3")), plate=PLATE_96)
    assert not read.preselected
    assert "rotor" in sentences(read)[0]


def test_worksheets_of_a_small_rotor():
    section = """
        Start Worksheet - Analysis - Cycling {} Result
        Well,Sample Name,Cq,Efficiency,R²
        13,P1,{},0.9,0.99
        14,P2,,,
        End Worksheet
    """
    source = text(section.format("Flu", 20) + section.format("RSV", 30))
    assert reads(source) == {"Flu": {"13": 20, "14": None}, "RSV": {"13": 30, "14": None}}


TWO_TARGETS = {"N": {"A1": 20, "A2": None}, "RP": {"A1": 27, "A2": 28}}


@pytest.mark.parametrize(
    "content",
    [
        "Well,Target,Ct\nA1,N,20\nA1,RP,27\nA2,N,Undetermined\nA2,RP,28\n",
        "Well,Target,Ct\nA1,N,20\nA1,RP,27\nA2,n,Undetermined\nA2,RP.,28\n",
        "Well,Target,Ct\nA1,N,20\n,RP,27\nA2,N,Undetermined\n,RP,28\n",
        "Well,Gene,Dye,Ct\nA1,None,N,20\nA1,,RP,27\nA2,None,N,No Ct\nA2,,RP,28\n",
        "Well,Ct (N),Ct (RP)\nA1,20,27\nA2,-,28\n",
        "Well,N,RP\nA1,20,27\nA2,Undetermined,28\n",
        "Well,N Ct,RP\nA1,20,27\nA2,-,28\n",
        ",N,RP\nWell,Ct,Ct\nA1,20,27\nA2,-,28\n",
        "Target: N\nWell,Ct\nA1,20\nA2,-\n\nTarget: RP\nWell,Ct\nA1,27\nA2,28\n",
    ],
)
def test_ways_of_naming_targets(content):
    assert reads(text(content)) == TWO_TARGETS
    assert preselected(text(content)) is None


def test_a_sheet_for_each_target():
    sheets = {
        "N": [["Well", "Cq"], ["A1", 20], ["A2", "NaN"]],
        "RP": [["Well", "Cq"], ["A1", 27], ["A2", 28]],
    }
    assert reads(workbook(sheets)) == TWO_TARGETS


def test_a_target_left_blank_still_counts():
    source = text("Well,Ct N,Ct E\nA1,Undetermined,\nA2,30,\n")
    assert reads(source)["E"] == {"A1": "invalid", "A2": "invalid"}


def test_plates_in_one_list_are_separate_reads():
    source = text("Plate,Well,Target,Ct\n1,A1,N,20\n2,A1,N,30\n")
    assert reads(source) == {"Plate 1 N": {"A1": 20}, "Plate 2 N": {"A1": 30}}


def test_lists_side_by_side_keep_their_own_wells():
    source = text("Well,Ct,,Well,Ct\nA1,20,,A7,-\nA2,21,,A8,33\n")
    assert preselected(source) == {"A1": 20, "A2": 21, "A7": None, "A8": 33}


def test_curves_and_melts_beside_the_results():
    source = text("""
        [Amplification Data]
        Well→Cycle→Target Name→Ct→Rn
        A1→1→N→11→0.1
        A1→2→N→12→0.2
        [Results]
        Well→Target Name→Ct
        A1→N→20
        [Melt Curve Result]
        Well→Target Name→Ct
        A1→N→65.5
    """)
    assert reads(source) == {"N": {"A1": 20}}


def test_copies_and_summaries_on_other_sheets_add_nothing():
    results = [
        ["Well", "Sample", "Target", "Cq"],
        ["A1", "P1", "N", 20.123],
        ["A2", "P2", "N", "-"],
    ]
    sheets = {
        "Results": [[]] * 300 + results,
        "Target Call": results,
        "Replicates": [["Sample", "Target", "Cq Mean"], ["P1", "N", 20], ["P2", "N", "No Cq"]],
    }
    read = only_read(workbook(sheets))
    assert (str(read.origin), read.preselected) == ("sheet Results, rows 302 to 303", True)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Well,Ct\nA1,20\nA01,Undetermined\n", "Well A1 is given twice"),
        ("Well,Fluor,Content,Cq\nA1,FAM,Unkn,\nA2,FAM,Unkn,\n", "no results"),
        ("Well,Sample,Target,Ct\nA1,,,\nA2,,,\n", "no results"),
        ("Well,Sample,Target,Ct\n", "No results"),
        ("Well,Cycle,Rn\nA1,1,0.1\nA1,2,0.3\n", "curves"),
        ("Well,Ct\nA1,20,5\nA2,31,25\n", "Row 2 has more cells"),
        ("Well,Ct\nA24,20\nA25,21\n", "beyond P24"),
        ("Well,Ct\n385,20\n", "beyond P24"),
        (BIO_RAD + "A3,FAM,Unkn,P3,21\nA4,FAM,Un", "cut short"),
    ],
)
def test_refusals_name_their_cause(content, cause):
    assert cause in refusal(text(content))


def test_a_well_repeated_alike_is_read_once():
    assert len(only_read(text("Well,Ct\nA1,20\nA1,20.0\n")).measurements) == 1


def test_a_well_repeated_with_other_flags_keeps_them_all():
    (well,) = only_read(text("Well,Ct,Status\nA1,-,OK\nA1,-,Failed\n")).measurements
    assert [flag.text for flag in well.flags] == ["OK", "Failed"]


def test_a_name_given_again_is_a_replicate():
    read = only_read(text("Pool,Ct\n7,20\n8,-\n7,21\n8,-\n"))
    found = [(each.name, each.value) for each in read.measurements]
    assert found == [("7", 20), ("8", None), ("7", 21), ("8", None)]


def test_the_points_of_a_named_samples_curve_are_no_replicates():
    assert "curves" in refusal(text("Sample,Cycle,Rn\nK-1,1,0.1\nK-1,2,0.3\n"))


def test_a_channel_with_no_ct_at_all_still_counts():
    section = "Quantitative analysis of Cycling A.{} (Page 1)\nNo.,Name,Type,Ct\n1,,Unknown,{}\n\n"
    source = text(section.format("Green", 22) + section.format("Yellow", ""))
    assert reads(source) == {"Green": {"1": 22}, "Yellow": {"1": None}}


def test_signs_beside_each_targets_ct_are_left_out():
    assert reads(text("Well,N,C(t),RP,C(t)\nA1,+,20,+,27\nA2,-,N/A,+,28\n")) == TWO_TARGETS


@pytest.mark.parametrize("setting", ["Barcode,X17", "Name,Run 4", "Sample ID,none", "Pool,mixed"])
@pytest.mark.parametrize("gap", ["", "\n"])
def test_a_setting_above_the_list_does_not_swallow_it(setting, gap):
    rows = "A1,no,N,20\nA1,no,RP,27\nA2,no,N,-\nA2,no,RP,28\n"
    content = f"{setting}\nOperator,AB\nWell,Omit,Target,Ct\n{rows}"
    assert reads(text(content.replace("\n", "\n" + gap))) == TWO_TARGETS
