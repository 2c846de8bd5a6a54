"""Numbers that are not what they seem: stand-ins for no Ct, and Ct values that pass for signals."""

import pytest

from cgt_gui.lab.remarks import Remark, Topic
from tests.readers.files import only_read, reads, text


def column(*cells, headings="Well,Ct", before=""):
    rows = "".join(f"A{number},{cell}\n" for number, cell in enumerate(cells, 1))
    return text(f"{before}{headings}\n{rows}")


def cts(source):
    read = only_read(source)
    assert read.kind == "ct"
    return [each.value for each in read.measurements]


@pytest.mark.parametrize("last", ["40", "45.00", "50.0"])
def test_a_repeated_last_cycle_is_no_amplification(last):
    source = column(last, 25, last)
    assert cts(source) == [None, 25, None]
    (remark,) = only_read(source).remarks
    assert (remark, remark.is_doubt) == (Remark(Topic.STAND_IN, text=last[:2]), False)


@pytest.mark.parametrize(
    "source",
    [
        column(40, 25),
        column(40, 40, "Undetermined"),
        column(40, 40, 42.5),
        column("40,FAM", "40,FAM", ",FAM", headings="Well,Cq,Fluor"),
        column("40,>", "40,>", "25,", headings="Well,Cp,StatusCodes"),
    ],
    ids=["once", "file has a word", "not the last", "blanks are negatives", "capped"],
)
def test_otherwise_it_is_a_ct(source):
    assert cts(source)[0] == 40


def test_the_stand_in_is_the_whole_files():
    source = text("Well,Target,Ct\nA1,N,40\nA1,RP,40\nA2,N,22\nA2,RP,27\n")
    assert reads(source) == {"N": {"A1": None, "A2": 22}, "RP": {"A1": None, "A2": 27}}


@pytest.mark.parametrize(
    ("headings", "before", "meaning"),
    [
        ("Well,Ct,FCN,MR", "", None),
        ("Well,Ct", "App Type,m2000\n", None),
        ("Well,Cq,Efficiency,R²", "", None),
        ("Well,Cq,Sample Type,Target Type", "", "invalid"),
        ("Well,Ct", "", "invalid"),
    ],
)
def test_minus_one_goes_by_the_instrument(headings, before, meaning):
    source = column(-1, "-1.00", -1, 27.5, headings=headings, before=before)
    assert cts(source) == [meaning, meaning, meaning, 27.5]


@pytest.mark.parametrize("headings", ["Well,N Ct,IC Ct", "Well,N,IC Ct"])
@pytest.mark.parametrize("stand_in", [-1, 999])
def test_a_target_of_stand_ins_is_still_offered(headings, stand_in):
    source = column(f"{stand_in},21", f"{stand_in},22", "27.5,23", headings=headings)
    assert reads(source)["N"] == {"A1": "invalid", "A2": "invalid", "A3": 27.5}


@pytest.mark.parametrize("cells", [(999, 999, 24), (100, 100, 24), (1000, 1000, 1000)])
def test_large_stand_ins_do_not_make_signals(cells):
    assert cts(column(*cells))[0] == "invalid"


@pytest.mark.parametrize(
    ("cells", "headings", "before", "is_stated"),
    [
        ((24, 0), "Well,Value", "Note: fluorescence was read at 60 degrees\n", False),
        ((24, 0), "Well,Value", "Software version,3\nUnit of curves,RFU\n\n", False),
        ((24, 0), "Well,Raw data", "", False),
        ((900, 70), "Well,Value", "Note,we saw fluorescence\nOperator,A,B\n", False),
        ((0.1, 2.5), "Well,CT", "Mode,Absorbance\n", False),
        ((0.1, 2.5), "Well,Value", "Mode,Absorbance\n", True),
        ((24, 0), "Well,RFU", "", True),
    ],
)
def test_signals_must_be_called_so(cells, headings, before, is_stated):
    read = only_read(column(*cells, headings=headings, before=before))
    assert (read.kind, read.kind_is_stated) == ("signal", is_stated)
