"""What a file says about itself, and that all of it can be stored."""

import msgspec
import pytest

from cgt_gui.lab.cells import Cell
from cgt_gui.lab.measurements import ResultsFile
from cgt_gui.lab.remarks import Remark, Topic
from cgt_gui.lab.words.remarks import remark_text
from cgt_gui.readers.results import read_results
from tests.readers.files import only_read, text, workbook

CTS = "Well,Ct\nA1,25\n"
GRID = ",1,2,3\nA,0.1,0.2,0.3\nB,0.4,0.5,0.6\n"


def plates(content):
    return [read.measurements[0].plate for read in read_results(text(content)).reads]


@pytest.mark.parametrize("name", ["2", "Plate 2", "P2", "Platte 02", "CGT0123456789P2"])
@pytest.mark.parametrize(
    "form",
    [
        "Plate,Well,Ct\n{},A1,25\n",
        "Well,Ct,Plate ID\nA1,25,{}\n",
        "Plate,{}\n" + CTS,
        "Plate number: {}\n" + CTS,
        "* N° de plaque = {}\n\n" + CTS,
        "Operator,AB,Plate,{}\n\n" + CTS,
        CTS + "\nPlate:,{}\n",
        "Plate,{}\n" + GRID,
    ],
)
def test_a_stated_plate(form, name):
    assert plates(form.format(name)) == [2]


@pytest.mark.parametrize(
    "content",
    [
        "Run,Well,Ct\n2,A1,25\n",
        "Experiment,2\n" + CTS,
        "Plate,Well,Ct\n20260114,A1,25\n",
        "Plate barcode,Well,Ct\n17,A1,25\n",
        "Plate,96\n" + CTS,
        "Plate 1\n" + GRID,
        "Software Version,3\nPlate Number,Plate 1\n" + GRID,
        "Plate,Repeat,Well,Absorbance\n1,1,A1,0.5\n",
    ],
)
def test_what_is_no_plates_number(content):
    assert plates(content) == [None]


def test_each_read_has_its_own_plate():
    assert plates("Plate,Well,Ct\n1,A1,20\n2,A1,30\n") == [1, 2]
    assert plates("Plate: 1\nWell,Ct\nA1,20\n\nPlate: 2\nWell,Ct\nA1,30\n") == [1, 2]


@pytest.mark.parametrize(
    "content",
    [
        "Batch,Monday 2\n" + CTS,
        "* Experiment Name = Monday 2\n* Experiment Barcode = NA\n" + CTS,
        "Experiment: Monday 2  Selected Filter: FAM\n" + CTS,
        "Experiment File Name,C:\\Runs\\Monday 2.eds\nProtocol File Name,fast.prcl\n" + CTS,
        "# File Name: /runs/Monday 2.eds\n" + CTS,
        "Plattenname,Monday 2\n" + CTS,
        "Plate,Run ID,Well,Ct\n1,Monday 2,A1,25\n",
        "Well,Ct,Batch\nA1,25,Monday 2\n",
    ],
)
def test_labels(content):
    assert read_results(text(content)).labels == ("Monday 2",)


ROLES = {
    "negative": ["NTC", "Neg Ctrl", "Neg Ctrl-01", "Negativkontrolle", "Témoin négatif"],
    "positive": ["Pos Ctrl", "POSITIVE_CONTROL", "pos", "Control positivo"],
    None: ["Unkn", "Std", "Blank", "NRT", "IPC", "Control", ""],
}


@pytest.mark.parametrize("heading", ["Task", "Content", "Sample type", "Assay Role"])
def test_roles(heading):
    cases = [(role, call) for call in ROLES for role in ROLES[call]]
    rows = "".join(f"A{number},{role},25\n" for number, (role, _) in enumerate(cases, 1))
    read = only_read(text(f"Well,{heading},Ct\n{rows}"))
    assert [each.control for each in read.measurements] == [call for _, call in cases]


@pytest.mark.parametrize(
    "content",
    [
        ",,1,2,3\nA,Content,NTC,Unkn,Unkn\n,Cq,,25,26\nB,Content,Unkn,,\n,Cq,27,,\n",
        "Well,A1,A2,A3\nType,NTC,Unkn,Unkn\nCt,-,25,26\n",
    ],
)
def test_roles_in_other_shapes(content):
    assert [each.control for each in only_read(text(content)).measurements[:2]] == [
        "negative",
        None,
    ]


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Batch", 7],
            ["Well", "Pool", "Target", "Ct", "Flag"],
            ["A1", 1, 16, -3, 4],
            ["A2", 2, 16, "-"],
        ],
        [["Pool", 450], [1, "OVER"], [2, 0.5]],
        [["Pooling batch", 7], ["Plate", "Well", "Pool", "Result"], [1, "A1", 1, "neg"]],
    ],
)
def test_all_that_is_read_can_be_stored(rows):
    results = read_results(workbook({"0": rows}))
    assert msgspec.json.decode(msgspec.json.encode(results), type=ResultsFile) == results


@pytest.mark.parametrize("topic", Topic)
def test_every_remark_has_a_sentence(topic):
    assert remark_text(Remark(topic, (Cell("A1", "x"),))).endswith(".")


def test_a_remark_names_every_well():
    wells = tuple(Cell(f"A{number}") for number in range(1, 13))
    assert remark_text(Remark(Topic.OMITTED, wells)).endswith("A9, A10, A11 and A12.")
