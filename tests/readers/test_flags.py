"""An instrument's own words beside a value, in every place that they may stand."""

import pytest

from cgt_gui.lab.measurements import Flag, Kind, Pointer, Says
from cgt_gui.readers.results import read_results
from tests.readers.files import only_read, reads, table, text, values, workbook


def flags(source, **options):
    """What the flags say, by read and well. A shared one has a star."""
    return {
        (read.name, each.well or each.name): [f.says + "*" * f.is_shared for f in each.flags]
        for read in read_results(source, **options).reads
        for each in read.measurements
        if each.flags and read.kind != "call"
    }


def said_beside_no_ct(heading, word):
    rows = [["Well", "Target", "Ct", heading], ["A1", "N", "Undetermined", word], ["A2", "N", 25]]
    first = only_read(table(rows)).measurements[0]
    assert first.value is None
    return [flag.says for flag in first.flags if flag.says != "nothing"]


@pytest.mark.parametrize(
    "heading",
    [
        *("Result", "Call", "Interpretation", "Amp Status", "Status", "Ct Comment", "StatusCodes"),
        *("Flag", "Flags", "QC", "Quality issue(s)", "Result Quality Issues", "Failure", "Ct Call"),
        *("N Result", "Call (FAM)", "Auto Interpretation", "Well Status", "Befund", "Résultat"),
        *("Beurteilung", "Statut", "Interpretación", "Estado", "Error", "Warnings"),
    ],
)
def test_a_strange_word_under_any_heading_of_flags_is_unknown(heading):
    assert said_beside_no_ct(heading, "Wobbly") == ["unknown"]


WORDS = {
    "negative": [
        *("Negative", "NEG (NTC)", "pdcNegative", "Absence", "SARS-CoV-2 Not Detected"),
        *("Target not detected", "MTB NOT DETECTED", "nicht nachweisbar", "Non détecté"),
        *("No detectado", "Negative for Influenza A"),
    ],
    "positive": ["Detected", "Presence", "MTB DETECTED LOW", "Positif", "Flu negative, RSV pos"],
    "inconclusive": ["Unconfirmed", "NEG (Multi Ct)", "? - Call uncertain", "douteux", "dudoso"],
    "invalid": ["Not tested", "IC Failed", "nicht getestet", "Non testé", "no válido", "Error 5"],
    "no-curve": ["No Amp", "NO_AMP", "keine Amplifikation", "sin amplificación", "Undetermined"],
    "curve": ["Amp", "amplifié"],
    "unknown": ["neg?", "not negative", "Probably negative", "IC not detected", "1500", "Review"],
}


@pytest.mark.parametrize(("word", "says"), [(w, says) for says in WORDS for w in WORDS[says]])
def test_what_a_verdict_says(word, says):
    assert said_beside_no_ct("Result", word) == [says]


@pytest.mark.parametrize("heading", ["Result", "Status", "Flags", "QC", "Comment"])
@pytest.mark.parametrize(
    "word",
    ["OK", "Pass", "Valid", "None", "-", "Negative Control", "NTC", "No errors", "gültig", "N/A"],
)
def test_everyday_words_say_nothing(heading, word):
    assert said_beside_no_ct(heading, word) == []


@pytest.mark.parametrize(
    ("heading", "word", "says"),
    [
        ("Comments", "well not tested", ["invalid"]),
        ("Bemerkung", "bitte wiederholen", ["inconclusive"]),
        ("Notes", "second swab", ["unusual"]),
        ("Notes", "repeat of failed run", []),
        ("Notes", "from positive pool 3", []),
        ("Expected result", "Positive", []),
        ("Qual.", "Positive", ["positive"]),
        ("NOAMP", "Y", ["no-curve"]),
        ("EXPFAIL", "Y", ["no-curve"]),
        ("NOSIGNAL", "Y", ["invalid"]),
        ("BADROX", "N", []),
        ("HIGHSD", "Y", []),
        ("Valid", "no", ["invalid"]),
        ("Valid", "yes", []),
        ("Inhibited", "yes", ["unknown"]),
        ("Inhibited", "no", []),
        ("Curve Quality", "0.83", []),
        ("IC Result", "Positive", []),
        ("IC Result", "Failed", ["invalid"]),
        ("Quality issue(s)", "LOW_PASSIVE_REFERENCE", ["unknown"]),
    ],
)
def test_the_heading_decides_what_a_word_says(heading, word, says):
    assert said_beside_no_ct(heading, word) == says


def test_no_call_is_odd_beside_negatives_unless_of_a_control():
    source = text("Sample,Ct,Result\nK-1,-,Negative\nK-2,-,N/A\nNTC,-,N/A\n")
    assert list(flags(source).values()) == [["negative"], ["unknown"], ["nothing"]]


EACH_ITS_OWN = {("N", "A1"): ["inconclusive"], ("RP", "A1"): ["positive"]}
LONG = "Well,Target,Ct\nA1,N,-\nA1,RP,27\n"
WIDE = "Well,N Ct,RP Ct\nA1,-,27\n"


@pytest.mark.parametrize(
    "content",
    [
        "Well,Target,Ct,Result\nA1,N,-,Equivocal\nA1,RP,27,Positive\n",
        "Well,N Ct,N Result,RP Ct,RP Result\nA1,-,Equivocal,27,Positive\n",
        "Well,Ct (N),Ct (RP),Call (RP),Call (N)\nA1,-,27,Positive,Equivocal\n",
        ",N,,RP,\nWell,Ct,Result,Ct,Result\nA1,-,Equivocal,27,Positive\n",
        "Well,N,C(t),RP,C(t)\nA1,Equivocal,N/A,+,27\n",
        LONG + "\nWell,Target,Call\nA1,RP,Positive\nA1,N,Equivocal\n",
        LONG + "\nWell,N,RP\nA1,Equivocal,Positive\n",
        LONG + "\nWell,Target,Call,Cq\nA1,N,Equivocal,-\nA1,RP,Positive,27\n",
        "Well,Sample,N Ct,RP Ct\nA1,K,-,27\n\nSample,N Result,RP Result\nK,Equivocal,Positive\n",
    ],
)
def test_each_target_has_its_own_verdict(content):
    assert flags(text(content)) == EACH_ITS_OWN
    assert set(reads(text(content))) == {"N", "RP"}


@pytest.mark.parametrize(
    "content",
    [
        "Well,N Ct,RP Ct,Result\nA1,-,27,Negative\n",
        "Well,Target,Ct,Result\nA1,N,-,Negative\nA1,RP,27,Negative\n",
        "Well,Target,Ct,Result\nA1,N,-,Negative\n,RP,27,\n",
        WIDE + "\nWell,Result\nA1,Negative\n",
    ],
)
def test_a_wells_verdict_is_shared(content):
    assert flags(text(content)) == {("N", "A1"): ["negative*"], ("RP", "A1"): ["negative*"]}


def test_a_curves_status_is_never_shared():
    source = text("Well,Target,Ct,Amp Status\nA1,N,-,No Amp\nA1,RP,29,No Amp\n")
    assert flags(source) == {("N", "A1"): ["no-curve"], ("RP", "A1"): ["no-curve"]}


def test_noamp_on_a_whole_well_is_of_the_target_without_a_ct():
    source = text("Well,Target,Ct,NOAMP\nA1,N,-,Y\nA1,RP,27,Y\nA2,N,33,Y\nA2,RP,27,Y\n")
    assert list(flags(source).values()) == [["no-curve"], ["no-curve"], ["nothing*"], ["no-curve"]]


@pytest.mark.parametrize(
    "content",
    [
        "Ct\n,1,2,3\nA,-,-,25\nB,-,-,-\n\nResult\n,1,2,3\nA,,Failed,\nB,,,\n",
        ",,1,2,3\nA,Cq,-,-,25\n,Status,,Failed,\nB,Cq,-,-,-\n,Status,,,\n",
        "Well,A1,A2,A3\nCt,-,-,25\nFlags,,Not loaded,\n",
        "Well,Ct\nA1,-\nA2,-\n\nWell,Comment\nA1,\nA2,not tested\n",
        "Well,OD450,Status\nA1,0.05,\nA2,0.04,Failed\n",
    ],
)
def test_flags_in_other_shapes(content):
    assert {well: says for (_, well), says in flags(text(content)).items()} == {"A2": ["invalid"]}


@pytest.mark.parametrize(
    "content",
    [
        "Ct\n,1,2,3\nA,-,-,25\n\nAmp Status\n,1,2,3\nA,No Amp,Amp,Amp\n",
        "Well,Ct,Result\nA1,-,No Amp\nA2,-,Amp\nA3,25,Amp\n",
        "Well,A1,A2,A3\nCt,-,-,25\nAmp Status,No Amp,Amp,Amp\n",
    ],
)
def test_words_for_curves_are_no_second_read(content):
    assert values(text(content)) == {"A1": None, "A2": None, "A3": 25}
    assert list(flags(text(content)).values()) == [["no-curve"], ["curve"], ["curve"]]


def test_each_targets_grid_has_the_calls_that_follow_it():
    section = "Ct {}\n,1,2,3\nA,{},30,30\n\nResult\n,1,2,3\nA,{},,\n\n"
    source = text(section.format("N", "-", "Equivocal") + section.format("RP", 27, "Positive"))
    assert list(flags(source).values()) == [["inconclusive"], ["positive"]]


def test_calls_on_another_sheet_find_their_plate():
    sheets = {
        "Ct": [["Plate", "Well", "Ct"], [1, "A1", "-"], [2, "A1", "-"]],
        "Calls": [["Plate", "Well", "Call"], [2, "A1", "Failed"]],
    }
    assert flags(workbook(sheets)) == {("Plate 2 Ct", "A1"): ["invalid"]}


def test_flags_beside_cells_that_were_pointed_at():
    source = text("Where,How,Status\nA1,No Ct,Failed\nA2,25,\n")
    pointer = Pointer("Text", 1, 1, Kind.CT, well_column=0)
    assert flags(source, pointer=pointer) == {("Chosen cells", "A1"): ["invalid"]}


def test_a_blank_beside_a_verdict_is_not_merely_blank():
    first = only_read(text("Pool,Ct,Result\n1,,Positive\n2,25,Positive\n")).measurements[0]
    assert (first.value, first.is_blank) == ("invalid", False)


def test_a_well_called_positive_is_not_unused():
    source = text("Well,Sample,Ct,Call\nA1,K,25,Positive\nA2,,,Positive\nA3,,,Negative\n")
    assert values(source) == {"A1": 25, "A2": "invalid"}


@pytest.mark.parametrize(
    ("cp", "status", "flag"),
    [("35.00", ">", ">"), ("35.00", "> - Late Cp call", "> - Late Cp call"), (">35", "", ">35")],
)
def test_roches_late_calls_are_capped(cp, status, flag):
    (late,) = only_read(text(f"Include,Pos,Cp,Status\nTrue,A1,{cp},{status}\n")).measurements
    assert (late.value, late.flags) == (35, (Flag(flag, Says.CAPPED),))


def test_only_roche_caps():
    assert values(text("Well,Ct\nA1,>35\nA2,25\n"))["A1"] == "invalid"
