import pytest

from cgt_gui.lab.samples import Sample
from cgt_gui.readers.designs import OwnDesign, read_design
from tests.readers.files import refusal, text, workbook

SAMPLES = (Sample("007"), Sample("S2"))


@pytest.mark.parametrize(
    "source",
    [
        text("sample,1,2,3\n007,1,0,1\nS2,0,1,1\n"),
        text(",1,2,3\n007,1,0,1\nS2,0,1,1\n"),
        text("Design 4\nVersion;1\n\nID;1;2;3\n007;1,0;0,0;1,0\n\nS2;0;1;1\n"),
        workbook(
            {"Notes": [["Ours"]], "Design": [["", 1, 2, 3], ["007", 1, 0, 1], ["S2", 0, 1, 1]]}
        ),
    ],
)
def test_a_design(source):
    assert read_design(source) == OwnDesign(SAMPLES, ("1", "2", "3"), ((0,), (1,), (0, 1)))


def test_a_single_pool():
    assert read_design(text("ID,All\n007,1\nS2,1\n")) == OwnDesign(SAMPLES, ("All",), ((0, 1),))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("ID,A,B\nS1,1,0\ns1,0,1\n", "s1 more than once"),
        ("ID,A,a\nS1,1,0\nS2,0,1\n", "pool A and a more than once"),
        ("ID,A,B\nS1,1,0\nS2,2,1\n", "“2” for sample S2 in pool A"),
        ("ID,A,B\nS1,x,0\nS2,1,1\nS3,1,0\n", "“x” for sample S1 in pool A"),
        ("ID,A,B\nS1,1,0\nS2,1,\n", "nothing for sample S2 in pool B"),
        ("ID,A,B\nS1,1,0\nS2,1,0\n", "no sample in pool B"),
        ("ID,A,\nS1,1,0\nS2,1,1\n", "Column 3 has no pool name"),
        ("ID,A,B\nS1,1,0\n,1,1\n", "no sample ID in row 3"),
        ("S1,1,0\nS2,0,1\nS3,1,1\n", "does not hold a pooling design"),
        ("Well,Ct\nA1,20.5\n", "does not hold a pooling design"),
    ],
)
def test_refusals_name_their_cause(content, cause):
    assert cause in refusal(text(content), read_design)


def test_the_id_column_may_stand_anywhere_and_notes_come_along():
    design = read_design(text("A,B,C,Sample ID,Ward\n1,0,1,K-1,North\n0,1,1,K-2,South\n"))
    assert design.pool_names == ("A", "B", "C")
    assert design.samples[1] == Sample("K-2", extras=(("Ward", "South"),))
