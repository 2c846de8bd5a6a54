"""Assays as files: what is exported comes back the same, and what cannot work is refused."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from cgt_gui.lab.assays.assay import Assay, Volumes
from cgt_gui.lab.assays.cutoffs import Cutoffs, Threshold
from cgt_gui.lab.assays.rule import AwaitedCutoff, Rule, Target
from cgt_gui.lab.assays.templates import TEMPLATES
from cgt_gui.lab.measurements import Kind, Pointer
from cgt_gui.lab.stages import Stage
from cgt_gui.pooling.request import Accuracy
from cgt_gui.readers.assay_files import read_assay
from cgt_gui.readers.source import SourceFile, open_file
from cgt_gui.workflow.opening import open_store
from cgt_gui.writers.assay_files import assay_bytes

QPCR = Rule(targets=(Target("N"),), cutoffs=Cutoffs(Threshold("<=", 38)), internal_control="RP")
ODD_ONES = [
    Assay('=1+1 "Süd" \\', max_pool=None, accuracy=Accuracy(0.95, 0.99), max_missed=1e-7),
    Assay("Sizes", volumes=Volumes(2.5, 5, 80, 200), positive_cts=(22.5, 31), apart=("Owner",)),
    Assay("Pinned", QPCR, QPCR),
    Assay("Learnt from retests").with_rule(Stage.RETESTS, QPCR),
    Assay("Learnt from pools").with_rule(Stage.POOLS, QPCR),
    Assay("Pointed", replace(QPCR, pointer=Pointer("Sheet 1", 3, 2, Kind.CT)), QPCR),
    Assay("Cutoff each time", Rule(Kind.SIGNAL, awaited=AwaitedCutoff(0.1, True))),
]


def again(assay):
    return read_assay(SourceFile("a.toml", assay_bytes(assay)))


@pytest.mark.parametrize("assay", [*TEMPLATES, *ODD_ONES], ids=lambda assay: assay.name)
def test_an_exported_assay_comes_back_the_same(assay):
    assert again(assay) == assay


def test_each_kit_goes_through_cgt_unchanged(cgt, shared, tmp_path):
    for kit in (kits := sorted((shared / "kits").glob("*.toml"))):
        name = cgt("assay", "add", kit, "--json").json["name"]
        assert cgt("assay", "export", name, "-o", tmp_path / "out.toml").code == 0
        assert read_assay(open_file(tmp_path / "out.toml")) == read_assay(open_file(kit))
        assert "--replace" in cgt("assay", "add", tmp_path / "out.toml").err
    assert len(cgt("assay", "list", "--json").json["assays"]) == len(kits) == 6


def test_format_1_s_assays_can_travel_as_files(tmp_path):
    old = shutil.copy(Path(__file__).parents[1] / "store/formats/1.sqlite3", tmp_path)
    assays = open_store(Path(old)).assays()
    assert list(map(again, assays)) == assays != []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_that_went_through_notepad_is_read(encoding):
    source = SourceFile("a.toml", 'name = "Süd"\r\nmax_pool = 5\r\n'.encode(encoding))
    assert (read_assay(source).name, read_assay(source).max_pool) == ("Süd", 5)


START = 'name = "A"\nmax_pool = 5\n'
TEST, SIGNAL = f"{START}[test]\n", f'{START}[test]\nvalues = "signal"\npositive = "> 1"\n'


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ('name = "A"', "max_pool: This key is missing"),
        ("max_pool = 5", "name: This key is missing"),
        ('name = "A"\nmax_pool = 0', "max_pool"),
        ('name = "A"\nmax_pool = 2.5', "max_pool"),
        (f"{START}maxpool = 5", "Did you mean max_pool?"),
        (f"{START}sensitivity = 95", "sensitivity"),
        (f"{START}aliquot_ul = -1", "aliquot_ul"),
        (f"{START}test = 3", "test"),
        (f"{START}[test", "line 3"),
        (f'{TEST}postive = "<= 38"', "test.postive"),
        (f"{TEST}positive = 38", "test.positive"),
        (f'{TEST}positive = ">= 38"', "test.positive"),
        (f'{TEST}positive = "<= 38"\nnegative = ">= 37"', "test.negative"),
        (f'{TEST}targets = ["N"]\npositive = {{ E = "<= 38" }}', "no target E"),
        (f'{TEST}targets = ["N", "E"]\nneeded = 3', "test.needed"),
        (f'{TEST}targets = ["N", "n"]', "test.targets"),
        (f'{TEST}internal_control_valid = "< 30"', "test.internal_control_valid"),
        (f'{TEST}values = "od"', "test.values"),
        (f'{TEST}values = "signal"', "test.positive"),
        (f'{TEST}values = "call"\npositive = "> 1"', "test.values"),
        (f"{TEST}wells_per_test = 0", "test.wells_per_test"),
        (f'{SIGNAL}formula = "S / NC"', "test.valid"),
        (f'{SIGNAL}formula = "S / BLANK"', "test.formula"),
        (f"{SIGNAL}formula = \"S + open('x', 'w')\"", "test.formula"),
        (f'{SIGNAL}formula = "S ** 9 ** 9 ** 9"', "test.formula"),
        (f'{SIGNAL}valid = ["PC = 3"]', "test.valid"),
        (f'{TEST}controls = [{{ name = "NC", wells = ["Z9"] }}]', "test.controls.wells"),
        (f'{TEST}controls = [{{ name = "NC", expect = "low" }}]', "test.controls.expect"),
        (
            f'{TEST}controls = [{{ name = "A", wells = "A1" }}, {{ name = "B", wells = "a01" }}]',
            "A1",
        ),
        (f'{SIGNAL}negative = "< 0.8"\n[pool_test]\npositive = "> 0.5"', "pool_test.negative"),
    ],
)
def test_an_assay_that_cannot_work_is_refused_naming_the_key(cgt, tmp_path, text, named):
    (tmp_path / "a.toml").write_text(text + "\n")
    run = cgt("assay", "add", tmp_path / "a.toml")
    assert (run.code, named in run.err) == (1, True), run.err
    assert [each["name"] for each in cgt("assay", "list", "--json").json["assays"]] == ["Standard"]
