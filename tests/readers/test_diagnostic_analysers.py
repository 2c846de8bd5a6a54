"""Cartridges, calls that name their analyte, and other ways of diagnostic analysers.

Their clean files are in `good_files.py`.
"""

import pytest

from cgt_gui.lab.measurements import Kind, Pointer
from cgt_gui.readers.results import read_results
from tests.readers.files import (
    grid,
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


def cartridge(name, verdict, *analytes, errors="<None>"):
    lines = [f"Sample ID,{name}", f"Test Result,{verdict}", ""]
    lines += ["Analyte Name,Ct,Analyte Result", *analytes] if analytes else []
    return "\n".join([*lines, "", "Errors", errors, "", ""])


POSITIVE = cartridge("P-1", "Zika POSITIVE", "E,29.4,POS")


def objections(source):
    (read,) = read_results(source).reads
    harmless = ("negative", "nothing")
    return [flag.text for flag in read.measurements[-1].flags if flag.says not in harmless]


@pytest.mark.parametrize(
    ("verdict", "errors", "said"),
    [
        ("Zika NEGATIVE", "<None>", []),
        ("INVALID", "<None>", ["INVALID"]),
        ("Zika NEGATIVE", "Probe check out of range", ["Probe check out of range"]),
    ],
)
def test_a_cartridges_own_words_stay_with_its_values(verdict, errors, said):
    source = text(POSITIVE + cartridge("P-2", verdict, "E,0.0,NEG", errors=errors))
    assert values(source) == {"P-1": 29.4, "P-2": None}
    assert objections(source) == said


def test_a_cartridge_that_failed_is_invalid():
    assert values(text(POSITIVE + cartridge("P-2", "ERROR"))) == {"P-1": 29.4, "P-2": "invalid"}


def test_a_cartridge_without_a_name_lends_no_one_its_values():
    source = text(cartridge("P-0", "ERROR") + POSITIVE + cartridge("", "POSITIVE", "E,33.3,POS"))
    assert values(source) == {"P-0": "invalid", "P-1": 29.4}
    assert "33.3 (row 21)" in sentences(only_read(source))[0]


def test_cartridges_with_calls_alone():
    source = text(cartridge("P-1", "MTB DETECTED") + cartridge("P-2", "MTB NOT DETECTED"))
    assert values(source) == {"P-1": "positive", "P-2": "negative"}


def call_list(word):
    return table([["Pool", "Result"], [1, "MTB NOT DETECTED"], [2, word], [3, "MTB DETECTED"]], ";")


@pytest.mark.parametrize(
    ("word", "call"),
    [
        ("Target Not Detected", "negative"),
        ("MTB Trace DETECTED", "positive"),
        ("MTB DETECTED VERY LOW|Rif Resistance NOT DETECTED", "positive"),
        ("SARS-CoV-2 PRESUMPTIVE POS", "inconclusive"),
        ("ERROR 5007", "invalid"),
    ],
)
def test_calls_that_name_the_analyte(word, call):
    assert preselected(call_list(word)) == {"1": "negative", "2": call, "3": "positive"}


@pytest.mark.parametrize(
    "word", ["MTB NOT DETECTED?", "IC not detected", "IC detected", "not positive", "NEG ERR"]
)
def test_a_hedged_call_is_refused_by_name(word):
    assert word in refusal(call_list(word))


def test_a_negative_call_with_a_code_of_its_own_is_unusual():
    flags = [each.flags for each in only_read(call_list("MTB NOT DETECTED XQ")).measurements]
    assert [[flag.says for flag in each] for each in flags] == [[], ["unusual"], []]


def test_a_well_0_shifts_all_wells_and_is_said():
    read = only_read(text("Well,Ct\n0,20\n12,21\n"))
    assert [each.well for each in read.measurements] == ["A1", "B1"]
    assert "well 0" in sentences(read)[0] and not read.preselected


def test_a_later_table_with_more_columns_is_no_part_of_the_list():
    source = text("Pool,Ct\n1,20\n2,-\n\nReagent,Lot,Opened,Expires\nMix,17,May,June\n")
    assert preselected(source) == {"1": 20, "2": None}


def test_a_table_beside_the_list_keeps_its_own_names():
    source = text("Well,Ct,,Pool,Weight\nA1,20,,7,1.5\nA2,-,,8,2.5\n")
    assert [(m.well, m.name) for m in only_read(source).measurements] == [
        ("A1", None),
        ("A2", None),
    ]


def test_a_target_of_stand_ins_is_offered_beside_its_control():
    rows = [
        [f"A{n}", target, ct] for n in range(1, 9) for target, ct in (("V", -1), ("IC", 20 + n))
    ]
    assert set(reads(table([["Well", "Target", "Ct"], *rows]))) == {"V", "IC"}


def test_a_sheets_name_gives_its_plate():
    read = only_read(workbook({"Plate 2": [["Well", "Ct"], ["A1", 20]]}))
    assert read.measurements[0].plate == 2


def test_a_grid_that_was_pointed_at_has_the_flags_of_another():
    cts, words = grid({"A1": 25, "A2": "No Ct"}), grid({"A2": "Failed"})
    read = only_read(table([*cts, [], ["Status"], *words]), pointer=Pointer("Text", 1, 1, Kind.CT))
    assert [flag.says for flag in read.measurements[1].flags] == ["invalid"]
