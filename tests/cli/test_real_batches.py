"""Rules, risks, costs and dilution through `cgt`."""

import pytest

from tests.labwork import write_csv

HEADINGS = ["Sample ID", "Owner", "Symptoms", "Risk"]
ROWS = [
    [f"K{at}", f"Farm {at % 3}", "fever" if at < 4 else "none", "60%" if at < 4 else "0,01"]
    for at in range(40)
]
OWNERS = {row[0]: row[1] for row in ROWS}


@pytest.fixture
def new(cgt, tmp_path):
    def run(*words, rows=ROWS):
        samples = write_csv(tmp_path / "list.csv", [HEADINGS, *rows])
        return cgt("new", "B", "--samples", samples, *words, "--json")

    return run


def pooled(status):
    return {sample for pool in status["pools"] for sample in pool["samples"]}


def codes(status):
    return {finding["code"]: finding["severity"] for finding in status["findings"]}


def test_groups_are_numbered_in_the_order_given(cgt):
    words = ("--group", "3:70%", "--group", "10:0.01", "--max-pool", "10", "--json")
    planned = cgt("plan", *words, "--pool-cost", "2", "--transfer-cost", "0,05").json
    tests = 3 + 1 + 10 * (1 - 0.99**10)
    assert planned["pools"] == [list(range(4, 14))] and planned["warnings"] == []
    assert planned["expected_tests"] == pytest.approx(tests)
    assert planned["expected_cost"] == pytest.approx(tests + 1 + 0.5)
    simulated = cgt("simulate", *words, "--runs", 20_000).json
    assert simulated["mean"] == pytest.approx(tests, abs=0.1)


@pytest.mark.parametrize(
    "words",
    [
        ("--risk-column", "risk"),
        ("--risk-column", "Symptoms", "--risk", "Fever=60%", "--prevalence", "1%"),
    ],
)
def test_a_risk_column_gives_the_plan_of_its_groups(cgt, new, words):
    status = new(*words).json
    planned = cgt("plan", "--group", "4:60%", "--group", "36:1%", "--json").json
    assert pooled(status) == {f"K{at}" for at in range(4, 40)}
    for key in ("expected_tests", "lower_bound"):
        assert status[key] == pytest.approx(planned[key])


@pytest.mark.parametrize("family", ["optimised", "dorfman", "grid", "doubly-constant"])
def test_the_assay_s_rules_and_the_options_both_hold(cgt, new, tmp_path, family):
    (kit := tmp_path / "kit.toml").write_text('name = "Vet"\nmax_pool = 10\napart = "owner"')
    cgt("assay", "add", kit)
    words = ("--assay", "Vet", "--alone", "Symptoms=FEVER", "--family", family)
    status = new("--prevalence", "2%", *words).json
    assert pooled(status) == {f"K{at}" for at in range(4, 40)}
    assert all(len({OWNERS[each] for each in pool["samples"]}) == 1 for pool in status["pools"])
    assert status["findings"] == []


def test_no_negative_pool_clears_a_sample_that_is_tested_alone(cgt, new, tmp_path):
    status = new("--prevalence", "1%", "--alone", "Symptoms=fever").json
    rows = [["Pool", "Result"], *([pool["name"], "negative"] for pool in status["pools"])]
    after = cgt("import", "B", write_csv(tmp_path / "r.csv", rows), "--json").json
    assert [sample["state"] for sample in after["samples"]] == ["retest"] * 4 + ["cleared"] * 36


def test_an_own_design_that_breaks_a_rule_is_a_check(cgt, tmp_path):
    rows = [["A", "Ash", 1, 0], ["B", "Ash", 1, 0], ["C", "Ash", 0, 1], ["D", "Elm", 0, 1]]
    design = write_csv(tmp_path / "own.csv", [["Sample", "Owner", "P", "Q"], *rows])
    status = cgt("new", "B", "--design", design, "--apart", "Owner", "--json").json
    (finding,) = status["findings"]
    assert (finding["severity"], finding["samples"]) == ("check", ["C", "D"])
    assert (status["expected_tests"], status["lower_bound"]) == (None, None)
    results = write_csv(tmp_path / "r.csv", [["Pool", "Result"], ["P", "neg"], ["Q", "neg"]])
    assert "kept apart by Owner" in cgt("import", "B", results, "--strict").err


def test_an_assay_can_allow_simple_pools_only(cgt, new, tmp_path):
    (kit := tmp_path / "kit.toml").write_text('name = "S"\nmax_pool = 32\nsimple_pools_only = true')
    cgt("assay", "add", kit)
    assert new("--assay", "S", "--prevalence", "2%", "--family", "grid").code == 1
    status = new("--assay", "S", "--prevalence", "2%").json
    assert sum(len(pool["samples"]) for pool in status["pools"]) == 40
    design = write_csv(tmp_path / "own.csv", [["Sample", "P", "Q"], ["A", 1, 1], ["B", 1, 0]])
    own = cgt("new", "Own", "--design", design, "--assay", "S", "--json").json
    assert codes(own) == {"pooling-rule-broken": "check"}


def test_the_default_pool_limit_comes_with_a_note(cgt):
    batch = ("--count", 94, "--prevalence", "2%", "--json")
    assert codes(cgt("new", "A", *batch).json) == {"pool-size-unvalidated": "note"}
    assert codes(cgt("new", "B", *batch, "--max-pool", 32).json) == {}
    assert "No one has validated" in cgt("plan", *batch).json["warnings"][0]


def test_no_recommended_pool_overflows_its_well(cgt):
    batch = ("--count", 96, "--prevalence", "0.01%", "--max-pool", 32, "--plate", 384, "--json")
    status = cgt("new", "A", *batch).json
    assert [len(pool["samples"]) for pool in status["pools"]] == [24] * 4
    assert codes(cgt("new", "B", *batch, "--pool-size", 32).json) == {"pools-overflow": "note"}


@pytest.mark.parametrize(
    ("words", "change", "cause"),
    [
        ("--apart Ward", {}, "no column “Ward”"),
        ("--alone Ward=1", {}, "Owner, Symptoms and Risk"),
        ("--alone Owner", {}, "as in Priority=urgent"),
        ("--apart Owner", {1: ""}, "blank for K7"),
        ("--risk-column Risk", {3: "150%"}, "K7, in “Risk”"),
        ("--risk-column Risk", {3: "high"}, "“high” is not a number"),
        ("--risk-column Risk", {3: "5"}, "write 5%"),
        ("--risk-column Symptoms --risk fever=lots", {}, "“lots” is not a number"),
        ("--risk fever=5%", {}, "--risk-column"),
        ("--pool-cost 0", {}, "cannot cost 0"),
        ("--transfer-cost=-1", {}, "cannot cost -1"),
        ("--detection-limit 37", {}, "--positive-cts"),
    ],
)
def test_bad_input_is_named(cgt, new, words, change, cause):
    rows = [list(row) for row in ROWS]
    for column, cell in change.items():
        rows[7][column] = cell
    run = new("--prevalence", "2%", *words.split(), rows=rows)
    assert run.code == 1 and cause in run.err and len(run.err.splitlines()) == 2
    assert cgt("list", "--json").json["batches"] == []


@pytest.mark.parametrize("group", ["5", "0:2%", "x:2%", "5:200%", "60000:1%"])
def test_a_bad_group_is_refused(cgt, group):
    assert cgt("plan", "--group", group).code == 1


def test_dilution_is_planned_for_and_kept_with_the_batch(cgt, new, tmp_path):
    cts = write_csv(tmp_path / "cts.csv", [["ID", "Ct"], ["a", 20], ["b", "Undet"], ["c", 37]])
    words = ("--prevalence", "0.1%", "--positive-cts", cts, "--detection-limit", 37)
    simple = ("--family", "dorfman", "--pool-size", 3)
    planned = cgt("plan", "--count", 300, *words, *simple, "--json").json
    assert planned["missed"] == pytest.approx(0.184, abs=0.02)  # half of exp(−3 / 3)
    assert "No pooled design" in new(*words, "--max-missed", "5%").err
    assert max(len(pool["samples"]) for pool in new(*words, "--max-missed=22%").json["pools"]) == 3
    assert "Expected to miss" in cgt("status", "B").out
