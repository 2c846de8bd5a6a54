"""The .eds of Design & Analysis, whose results are JSON."""

import json

import pytest

from cgt_gui.lab.measurements import Call, Says
from cgt_gui.lab.plates.formats import PLATE_384
from cgt_gui.readers.results import read_results
from tests.readers.containers import zipped
from tests.readers.files import only_read, reads, refusal, sentences, values

FLAT, RISING = {"cq": -1.0, "ampStatus": "NO_AMP"}, {"cq": 24.25, "ampStatus": "AMP"}


def reaction(curve, target="N", **more):
    return {"targetName": target, "task": "UNKNOWN", "amplificationResult": curve} | more


def run_file(wells, block="BLOCK_96W_02ML", status="COMPLETED"):
    """`wells` maps each well's number, from 0, to its reactions."""
    results = [{"wellIndex": at, "reactionResults": each} for at, each in wells.items()]
    parts = {
        "summary.json": {"name": "Monday", "analysis": {"primary": {"status": status}}},
        "setup/plate_setup.json": {
            "blockType": block,
            "wells": [{"index": at, "sampleName": f"K-{at}"} for at in wells],
        },
        "primary/analysis_result.json": {"wellResults": results},
    }
    return zipped("run.eds", {name: json.dumps(part) for name, part in parts.items()})


def beside_ordinary_wells(odd):
    wells = {0: [odd], 1: [reaction(RISING)], 2: [reaction(FLAT)], 3: [reaction(FLAT)]}
    return only_read(run_file(wells)).measurements[0]


@pytest.mark.parametrize(
    ("block", "well"), [("BLOCK_96W_01ML", "C2"), ("BLOCK_384W", "B2"), ("BLOCK_48W", "D2")]
)
def test_wells_are_counted_along_the_block_s_rows(block, well):
    source = run_file({0: [reaction(FLAT)], 25: [reaction(RISING)]}, block)
    read = only_read(source)
    assert values(source) == {"A1": None, well: 24.25}
    assert (read.preselected, read.remarks, read.measurements[1].name) == (True, (), "K-25")
    assert "Monday" in read_results(source).labels


def test_an_unknown_block_follows_the_batch_s_plate():
    source = run_file({25: [reaction(RISING)]}, block=None)
    assert values(source, plate=PLATE_384) == {"B2": 24.25}
    assert sentences(only_read(source))


def test_each_target_is_a_read_and_controls_keep_their_role():
    source = run_file(
        {
            0: [reaction(FLAT), reaction(RISING, "IC")],
            95: [reaction(FLAT, task="NTC"), reaction(FLAT, "IC", task="NTC")],
        }
    )
    assert reads(source) == {"N": {"A1": None, "H12": None}, "IC": {"A1": 24.25, "H12": None}}
    assert read_results(source).reads[0].measurements[1].control is Call.NEGATIVE


@pytest.mark.parametrize(
    ("odd", "value"),
    [
        (reaction({"cq": float("nan"), "ampStatus": "NO_AMP"}), None),
        (reaction({"cq": float("nan")}), Call.INVALID),
        (reaction({"cq": None, "ampStatus": "NO_AMP"}), Call.INVALID),
        (reaction({"ampStatus": "NO_AMP"}), Call.INVALID),
        (reaction({"cq": 0.0}), Call.INVALID),
        (reaction({"cq": -2.0}), Call.INVALID),
        (reaction(None), Call.INVALID),
        (reaction(FLAT, omitted=True), Call.INVALID),
    ],
)
def test_only_a_stated_lack_of_amplification_is_negative(odd, value):
    assert beside_ordinary_wells(odd).value is value


@pytest.mark.parametrize(
    ("odd", "says"),
    [
        (reaction({"cq": -1, "ampStatus": "INCONCLUSIVE"}), Says.INCONCLUSIVE),
        (reaction({"cq": -1, "ampStatus": "AMP"}), Says.CURVE),
        (reaction(FLAT | {"flags": ["BADROX"]}), Says.INVALID),
        (reaction(FLAT, resultQCIssues=["LOW_PASSIVE_REFERENCE"]), Says.UNKNOWN),
        (reaction(FLAT, curveQCFailed=True), Says.INVALID),
    ],
)
def test_the_instrument_s_doubts_are_flags(odd, says):
    assert says in [flag.says for flag in beside_ordinary_wells(odd).flags]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (zipped("run.eds", {"setup/plate_setup.json": "{}"}), "not yet analysed"),
        (run_file({0: [reaction(None)]}), "not yet analysed"),
        (run_file({0: [reaction(FLAT)]}, status="NOT_ANALYZED"), "out of date"),
        (run_file({96: [reaction(FLAT)]}), "damaged"),
        (run_file({-1: [reaction(FLAT)]}, block=None), "damaged"),
        (zipped("run.eds", {"primary/analysis_result.json": '{"wellRes'}), "damaged"),
    ],
)
def test_refusals_name_their_cause(source, cause):
    assert cause in refusal(source)
