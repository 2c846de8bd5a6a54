"""Repeats, and an analyser's growing export: no other plate or day may stand in for a test."""

from dataclasses import replace

import pytest

from cgt_gui.lab.plates.outline import PlateName
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.awaited import outline_of
from cgt_gui.lab.words.evidence import evidence
from cgt_gui.store.store import Store
from cgt_gui.workflow.exports import retest_placement
from cgt_gui.workflow.proposal import accept, propose_retests
from tests.labwork import ct_rows, true_cts, write_csv

NONE = "Undetermined"
DESIGN = ("--prevalence", "5%", "--family", "dorfman", "--pool-size", 4, "--assay", "Kit")
POOL_CTS = {"Ann": 28.13, "Bob": 27.61}
TUBES = ("--plate", "tubes")
FIXED = """[test]
controls = [
    { name = "NC", expect = "negative", wells = ["A1"] },
    { name = "PC", expect = "positive", wells = ["B1"] },
]"""


@pytest.fixture
def lab(cgt, tmp_path, own_database):
    class Lab:
        def assay(self, rule=""):
            (path := tmp_path / "kit.toml").write_text(
                f'name = "Kit"\nmax_pool = 8\nmark_plates = true\n{rule}'
            )
            assert cgt("assay", "add", path).code == 0

        def new(self, name, *options):
            ids = [["Sample ID"], *([f"{name[0]}{n}x"] for n in range(8))]
            samples = write_csv(tmp_path / "ids.csv", ids)
            return cgt("new", name, "--samples", samples, *DESIGN, *options, "--json").json

        def status(self, name):
            return cgt("status", name, "--json").json

        def take(self, name, rows, *options, command="import"):
            file = write_csv(tmp_path / "run.csv", rows)
            return cgt(command, name, file, *options, "--json").json

        def retest_list(self, name):
            assert cgt("retest", name, "-o", tmp_path / "list.csv").code == 0
            return self.status(name)

        def up_to_retests(self, name):
            """Its status once its first sample's pool was positive, and the list is out."""
            status = self.new(name)
            positive = {status["pools"][0]["well"]: POOL_CTS[name]}
            self.take(name, ct_rows(true_cts(status, []) | positive))
            return self.retest_list(name)

        def request(self, name):
            store = Store(own_database)
            accept(store, propose_retests(store.load(name), [0]), "doubted")

    return Lab()


def grave(status):
    return [each["code"] for each in status["findings"] if each["severity"] != "note"]


def marks(status):
    return [each["well"] for each in status["retest_controls"] if each["kind"] == "positive"]


def retest_file(status, ct):
    """The whole plate, on which only the first sample and the positive controls amplified."""
    wells = {f"{row}{column}": NONE for row in "ABCDEFGH" for column in range(1, 13)}
    controls = {each["well"] for each in status["retest_controls"]}
    first = next(well for well in ("A1", "B1", "C1") if well not in controls)
    return ct_rows(wells | dict.fromkeys(marks(status), 21.0) | {first: ct})


def tubes(day, cts):
    return [[name, f"2026-03-{day} 09:1{n}", ct] for n, (name, ct) in enumerate(cts.items())]


HEADING = [["Sample ID", "Start time", "Ct"]]
ANNS_POOLS = HEADING + tubes(10, {"Pool 1": 28.13, "Pool 2": NONE})
ANNS_RETESTS = tubes(11, {"A0x": 26.27, "A1x": NONE, "A2x": NONE, "A3x": NONE})


def test_an_open_batch_keeps_the_mark_of_a_retest_plate_that_has_its_results(lab):
    lab.assay()
    ann = lab.up_to_retests("Ann")
    lab.take("Ann", retest_file(ann, 26.27), command="confirm")
    assert marks(lab.up_to_retests("Bob")) != marks(ann)


def test_an_analyser_s_old_row_is_not_taken_for_the_repeat_in_silence(lab):
    lab.assay()
    lab.new("Ann", *TUBES)
    lab.take("Ann", ANNS_POOLS)
    lab.take("Ann", ANNS_POOLS + ANNS_RETESTS, command="confirm")
    lab.request("Ann")
    grown = ANNS_POOLS + ANNS_RETESTS + tubes(12, {"Z1": NONE})
    assert grave(lab.take("Ann", grown, command="confirm")) == ["same-file-again"]
    lab.request("Ann")
    assert grave(lab.take("Ann", grown + tubes(13, {"A0x": 26.27}), command="confirm")) == []


@pytest.mark.parametrize(
    ("name", "findings"), [("A0x", []), ("B0x", ["stray-signal"]), ("Z1", ["stray-signal"])]
)
def test_only_another_batch_s_sample_is_other_work_among_pools(lab, name, findings):
    lab.assay()
    lab.new("Ann", *TUBES)
    lab.new("Bob", *TUBES)
    rows = HEADING + tubes(11, {name: 26.27, "Pool 1": NONE, "Pool 2": NONE})
    assert grave(lab.take("Bob", rows)) == findings


@pytest.mark.parametrize("is_awaited", [True, False])
def test_a_pool_among_retests_is_other_work_while_another_batch_awaits_pools(lab, is_awaited):
    lab.assay()
    lab.new("Ann", *TUBES)
    lab.take("Ann", ANNS_POOLS)
    if is_awaited:
        lab.new("Cid", *TUBES)
    rows = ANNS_POOLS + ANNS_RETESTS + tubes(11, {"Pool 2": 29.41})
    findings = grave(lab.take("Ann", rows, command="confirm"))
    assert findings == ([] if is_awaited else ["stray-signal"])


@pytest.mark.parametrize("command", ["worklist Bob --format csv -o w.csv", "labels Bob -o l.pdf"])
def test_a_file_that_has_no_controls_says_where_those_of_a_marked_plate_go(
    lab, cgt, command, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    lab.assay(FIXED)
    lab.new("Ann")
    mark = lab.new("Bob")["controls"][-1]["well"]
    assert f"Positive control (mark) in {mark}" in cgt(*command.split()).out


@pytest.fixture(params=["", FIXED], ids=["placed", "fixed"])
def reopened(request, lab, cgt, tmp_path):
    """Ann's first retest file. Bob has got its mark, and now Ann's positive is to be repeated."""
    lab.assay(request.param)
    ann = lab.up_to_retests("Ann")
    first = retest_file(ann, 26.27)
    lab.take("Ann", first, command="confirm")
    assert cgt("report", "Ann", "-o", tmp_path / "report.csv").code == 0
    assert marks(lab.up_to_retests("Bob")) == marks(ann)
    lab.request("Ann")
    return first


def test_a_repeat_gets_a_mark_that_no_awaited_plate_has(lab, cgt, reopened):
    ann, bob = lab.retest_list("Ann"), lab.status("Bob")
    assert "Marked retest plate 1 anew" in cgt("history", "Ann").out
    assert "control-failed" in grave(lab.take("Bob", retest_file(ann, 25.31), command="confirm"))
    wrong = lab.take("Ann", retest_file(bob, 24.43), "--replace", "slip", command="confirm")
    assert "control-failed" in grave(wrong)
    right = lab.take("Ann", retest_file(ann, 25.31), "--replace", "its own", command="confirm")
    assert [each["state"] for each in right["samples"][:2]] == ["positive", "negative"]


def test_the_earlier_run_is_read_by_the_mark_that_it_had(lab, reopened):
    lab.retest_list("Ann")
    assert grave(lab.take("Ann", reopened, command="confirm")) == ["same-file-again"]


def test_a_mark_that_is_on_paper_stays(lab, cgt, own_database, reopened):
    ann, store = lab.retest_list("Ann"), Store(own_database)
    batch = store.load("Ann")
    twin = replace(outline_of(batch, Stage.RETESTS, 1), name=PlateName("Cid", Stage.RETESTS, 1))
    assert twin.mark <= set(marks(ann))
    assert retest_placement(batch, [twin]) == []


def test_a_disease_that_has_no_row_is_not_said_to_have_had_no_amplification(lab, own_database):
    lab.assay('[test]\ntargets = { CT = "Chlamydia", NG = "Gonorrhoea" }')
    lab.new("Ann", *TUBES)
    rows = [["Pool 1", "CT", NONE], ["Pool 1", "NG", NONE], ["Pool 2", "CT", NONE]]
    lab.take("Ann", [["Sample ID", "Target", "Ct"], *rows])
    pools = Store(own_database).load("Ann").ledger.pools.results
    assert [evidence(each) for each in pools.values()] == [
        "no amplification",
        "CT no amplification, no value for Gonorrhoea",
    ]


@pytest.mark.parametrize(("day", "findings"), [(10, []), (11, ["several-days"])])
def test_rows_of_one_name_are_replicates_only_on_one_day(lab, day, findings):
    lab.assay()
    lab.new("Ann", *TUBES)
    rows = HEADING + tubes(10, {"Pool 1": NONE, "Pool 2": NONE}) + tubes(day, {"Pool 1": NONE})
    status = lab.take("Ann", rows)
    assert grave(status) == findings
    doubted = [each["samples"] for each in status["findings"] if each["code"] in findings]
    assert [len(each) for each in doubted] == [8] * len(findings)
