"""Other people's files, judged by their own answers and their own scoring."""

import json
import runpy

import msgspec
import pytest

from cgt_gui.lab.importing.read_choice import could_be_ct
from cgt_gui.lab.measurements import ResultsFile, Says
from cgt_gui.readers.designs import read_design
from cgt_gui.readers.results import read_results
from cgt_gui.readers.sample_lists import read_samples
from cgt_gui.readers.source import open_file
from tests.readers.files import only_read, refusal


@pytest.mark.parametrize(("folder", "count"), [("exports", 41), ("diagnostic-exports", 7)])
def test_every_real_export_is_right(shared, cgt, folder, count):
    scoring = runpy.run_path(str(shared / "tools/score_exports.py"))
    verdicts = {}
    for entry in json.loads((shared / folder / "expected.json").read_text(encoding="utf-8")):
        run = cgt("read", shared / folder / entry["file"], "--json")
        if entry["kind"] == "kinetic":
            is_named = "kinetic run" in run.err or "not yet analysed" in run.err
            verdicts[entry["file"]] = ("right", "") if is_named else ("read", "")
        else:
            judge = scoring["judge_ct" if entry["kind"] == "ct" else "judge_signal"]
            verdicts[entry["file"]] = judge(run.json["reads"], scoring["fingerprint"](entry))
    assert len(verdicts) >= count
    assert {file: verdict for file, verdict in verdicts.items() if verdict[0] != "right"} == {}


def test_real_exports_object_only_where_their_instruments_did(shared):
    harmless = (Says.NEGATIVE, Says.NO_CURVE, Says.NOTHING)
    objections = set()
    for path in (*shared.glob("exports/*/*"), *shared.glob("diagnostic-exports/*-*")):
        if "kinetic" in path.name or "curves-only" in path.name:
            continue
        results = read_results(open_file(path))
        assert msgspec.json.decode(msgspec.json.encode(results), type=ResultsFile) == results
        for each in (each for read in results.reads for each in read.measurements):
            assert each.plate is None
            if each.value is None or any(flag.says is Says.UNUSUAL for flag in each.flags):
                objections |= {flag.text for flag in each.flags if flag.says not in harmless}
        assert not any(r.is_of_whole_file for read in results.reads for r in read.remarks)
        assert not any(map(could_be_ct, results.reads))
    # The m2000 gives its well A9 a Ct, and reports it as not detected.
    assert {text for text in objections if "Ebola" not in text} == {
        "SPIKE",
        "Unconfirmed",
        "Ct: 29.39",
    }


def test_every_sample_list(shared):
    folder = shared / "sample-lists"
    for name, expected in json.loads((folder / "expected.json").read_text("utf-8")).items():
        source = open_file(folder / name)
        if "ids" in expected:
            assert [sample.id for sample in read_samples(source)] == expected["ids"]
        else:
            assert expected["refused_naming"] in refusal(source, read_samples)


@pytest.mark.parametrize(
    ("run", "in_no_negative_pool"), [("cleary-48", ["S32", "S48"]), ("pbest-384", ["S72", "S142"])]
)
def test_published_runs(shared, run, in_no_negative_pool):
    design = read_design(open_file(shared / "experiments" / run / "design.csv"))
    read = only_read(open_file(shared / "experiments" / run / "results.csv"))
    pools = dict(zip(design.pool_names, design.pools, strict=True))
    negative = [pools[each.name] for each in read.measurements if each.value in (None, "negative")]
    cleared = set().union(*negative)
    assert [s.id for at, s in enumerate(design.samples) if at not in cleared] == in_no_negative_pool
