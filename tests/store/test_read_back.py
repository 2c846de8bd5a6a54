"""Every kind of event and finding is read back as it was stored, and nothing else is stored."""

import math
import os
import sys
from dataclasses import replace
from datetime import UTC, date, datetime
from typing import get_args

import numpy as np
import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.lots import Lot
from cgt_gui.lab.assays.rule import UNNAMED, Rule
from cgt_gui.lab.cells import Cell
from cgt_gui.lab.checks.findings import CHECKS
from cgt_gui.lab.laboratory import Laboratory
from cgt_gui.lab.measurements import SATURATED, Call, Flag, Kind, Measurement, Read, Says
from cgt_gui.lab.plates.plate_map import Place, PlateMap, Site
from cgt_gui.lab.records import events, facts
from cgt_gui.lab.records.attempts import Attempt
from cgt_gui.lab.records.observations import Observation, RecordedFinding
from cgt_gui.lab.records.papers import Exported, ExportEnded, Fate, Paper
from cgt_gui.lab.records.restores import Restored
from cgt_gui.lab.records.runs import ResultsRecorded, Run
from cgt_gui.lab.records.verdicts import Correction, State
from cgt_gui.lab.remarks import Remark, Topic
from cgt_gui.lab.samples import Sample
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.stamp import Stamp
from cgt_gui.store.records import EVENT_KINDS
from cgt_gui.store.store import Store
from cgt_gui.workflow.laboratory import save_laboratory
from tests.labwork import ct_rows, plan_of, write_csv

STAMP = Stamp("Zoë", datetime(2030, 1, 2, 3, 4, 5, tzinfo=UTC))
PLAN = plan_of([(0, 1), (2, 3)], 4)
REPORT = Exported(Paper.REPORT, "r.xlsx", {UNNAMED: {State.CLEARED: (0, 1)}}, "1.0", Fate.UNKNOWN)
REMARK = facts.Remarked(Remark(Topic.DECIMAL_COMMA, (Cell("A1", "1,234"),)))

WITHOUT_FACTS = """
    bench-unfinished called-otherwise-today called-positive-by-instrument control-failed
    controls-unchecked decided-otherwise-today doubted-positive earlier-signal file-used-twice
    follow-up instrument-disagrees internal-control-lost just-past-cutoff late-amplification
    laxer-cutoff left-standing may-be-old-plan mishap named-like-wells near-cutoff no-valid-result
    open-question other-method plate-assumed pooling-rule-broken positive-overruled recall
    refused-today same-file-again skipped-signal tube-missing unchecked-after-failure
    positive-too-strong validity-unchecked wells-look-empty
"""
FACTS = dict.fromkeys(WITHOUT_FACTS.split()) | {
    "control-as-target": facts.Reads(("RP",)),
    "control-wells-disagree": facts.Controls(("PC",)),
    "could-be-pool-rerun": facts.PoolPlates((1, 2)),
    "doubtful-read": REMARK,
    "expired-lot": facts.ExpiredLot("L7", date(2029, 12, 31)),
    "fewer-targets": facts.Reads(("N", "E")),
    "file-in-other-batch": facts.Batches(("Monday",)),
    "inhibited-pool": facts.UsualCt(27.25),
    "late-negative-control": facts.Controls(("NC",)),
    "lost-in-restore": facts.LostSteps(2, True, ("Late",), "Monday"),
    "many-positive-pools": facts.PositivePools(9, 1.5),
    "misnamed-file": facts.FileNameSays(("Monday",), (2,)),
    "names-left-out": facts.Rows(("Blank",)),
    "no-internal-control": facts.Reads(("RP",)),
    "old-warning": facts.OldWarning("Look at A1."),
    "overfull-pool": facts.PoolSize(9, 8),
    "pool-missed-a-positive": facts.Positives(("S1",)),
    "pool-size-unvalidated": facts.PoolSize(12),
    "pool-too-strong": facts.Strength(6.5),
    "pools-over-limit": facts.PoolSize(40, 32),
    "pools-overflow": facts.Volume(320, 200.5),
    "remark": REMARK,
    "retests-overflow": facts.Volume(300, 200),
    "several-days": facts.Rows(("Pool 1",)),
    "strange-names": facts.Rows(("Smith",)),
    "stray-signal": facts.Rows(("H12",)),
    "tubes-run-short": facts.Volume(1200, 1000),
    "unchosen-target": facts.Reads(("E",)),
    "unexplained-pool": facts.Reads(("N",)),
    "unusual-cutoff": facts.Cutoff(25),
}
OVERTURNED = Correction(0, UNNAMED, State.POSITIVE, State.CLEARED)
FINDINGS = tuple(
    RecordedFinding(code, Observation((0,), each, Stage.POOLS, 1, 0, (0, 1), (OVERTURNED,)))
    for code, each in FACTS.items()
)


def results(*values, findings=()):
    cells = tuple(Measurement(each, "A1", flags=(Flag("OK", Says.NOTHING),)) for each in values)
    run = Run(Stage.POOLS, Rule(), (Read("N", Kind.CT, cells),), "run.csv", lot=Lot("L7"))
    attempts = {0: Attempt({UNNAMED: Call.NEGATIVE}), 1: Attempt({UNNAMED: Call.POSITIVE})}
    return ResultsRecorded(run, attempts, findings=findings)


EVENTS = [
    events.Replanned(replace(PLAN, edition=2)),
    REPORT,
    ExportEnded({1: Fate.LEFT}),
    events.Renamed("Süd"),
    events.TubesAdded((Sample("Late", "R1", "A1"),)),
    events.Pipetted(Stage.POOLS, ((0, 0), (1, 0))),
    events.Undone(Stage.POOLS),
    events.Mishap(Stage.POOLS, 3, events.Problem.WRONG_WELL, (1,), Place(1, "A1"), "slipped"),
    results(24.5, None, SATURATED, Call.INVALID, findings=FINDINGS),
    events.LotCorrected(8, Lot("L8", date(2031, 1, 31))),
    events.RetestsRequested((0, 2), "to be sure", positives=(2,)),
    events.RunTakenElsewhere(8, "CGT0123456789", "Tuesday", is_taken=True),
    events.RetestsPlaced(PlateMap({0: Site(1, ("A1", "A2"))})),
    events.TubesFound((3,)),
    events.SampleWithdrawn(1, "leaked"),
    events.ClosedInconclusive(2, "no more of it"),
    events.FindingsConfirmed(FINDINGS, "looked"),
    events.StatesKept({0: (State.CLEARED, State.RETEST)}),
    Restored(2, STAMP.time, {UNNAMED: {State.POSITIVE: (2,)}}, (REPORT,), ((Stage.POOLS, 1),)),
    events.Released("A. Reviewer"),
    events.SetAside("no kit"),
]


@pytest.fixture
def store(own_database):
    store = Store(own_database)
    store.create(PLAN)
    return store


def test_every_kind_has_an_example():
    """For a new kind, add one to EVENTS, FACTS or WITHOUT_FACTS above."""
    assert {type(each) for each in EVENTS} == {*get_args(events.Event)} == {*EVENT_KINDS.values()}
    assert FACTS.keys() == CHECKS.keys()
    assert {type(each) for each in FACTS.values() if each} == {*get_args(facts.Facts)}


def test_every_example_is_read_back(store):
    store.append(store.load("B"), EVENTS, STAMP)
    history = Store(store.path).load("Süd").history
    assert [(entry.event, entry.stamp) for entry in history] == [(each, STAMP) for each in EVENTS]


def confirming(found):
    return events.FindingsConfirmed((RecordedFinding("pool-too-strong", Observation((0,), found)),))


@pytest.mark.parametrize(
    "event",
    [
        confirming(facts.Strength(True)),  # does not decode
        results(math.inf),  # would come back as "no amplification"
        results(math.nan),
        events.SampleWithdrawn(99, "no such sample"),  # its verdicts cannot be worked out
        results(findings=(RecordedFinding("no-such-code", Observation((0,))),)),  # nor its findings
        events.SetAside(object()),
    ],
)
def test_a_step_that_would_not_be_read_back_is_not_stored(store, event):
    before = store.path.read_bytes()
    with pytest.raises(BadInput, match="fault in the program") as refusal:
        store.append(store.load("B"), [events.SetAside("good"), event], STAMP)
    assert "damaged" not in str(refusal.value) and store.path.read_bytes() == before


@pytest.mark.parametrize(
    "save",
    [
        lambda store: store.create(replace(PLAN, name="C", code="C", expected_tests=math.inf)),
        lambda store: store.save_assay(Assay("Kit", max_pool=8.5)),
        lambda store: save_laboratory(store, Laboratory(requires_review=1)),
    ],
    ids=["a plan", "an assay", "a setting"],
)
def test_nor_is_anything_else(store, save):
    before = store.path.read_bytes()
    with pytest.raises(BadInput, match="fault in the program"):
        save(store)
    assert store.path.read_bytes() == before


class Marked(str):
    pass


@pytest.mark.parametrize(
    ("given", "read"),
    [
        (events.SetAside(Marked("text")), events.SetAside("text")),
        (events.RetestsRequested([np.int64(1), 2]), events.RetestsRequested((1, 2))),
        (confirming(facts.Strength(np.float32(6.5))), confirming(facts.Strength(6.5))),
        (results(24, np.float64(30.25)), results(24.0, 30.25)),
    ],
)
def test_differences_that_mean_nothing_are_no_reason_to_refuse(store, given, read):
    returned = store.append(store.load("B"), [given], STAMP)
    assert repr(returned.history[0].event) == repr(read)
    assert returned == Store(store.path).load("B")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a name that is no text")
def test_a_file_whose_name_is_in_another_encoding_is_imported(lab, cgt, tmp_path):
    lab.new("C")
    file = write_csv(tmp_path / os.fsdecode(b"S\xfcd.csv"), ct_rows(lab.wells))
    assert cgt("import", "C", file, "--json").json["next"] == "retest-list"
    assert "S?d.csv" in cgt("history", "C").out


@pytest.mark.parametrize("cell", ["inf", "1e999"])
def test_a_cell_that_is_no_finite_number_is_stored_as_invalid(lab, cell):
    lab.new("C")
    status = lab.run(ct_rows(lab.wells | {"B1": cell}), "--cutoff", 38, batch="C").json
    assert status["pools"][1]["result"] == "invalid"
