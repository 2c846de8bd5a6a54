import argparse
import csv
from math import comb, hypot

import pytest

from cgt_gui.cli.design_options import add_design_options, with_limits
from cgt_gui.pooling.request import Accuracy, Request


@pytest.fixture
def ask(cgt):
    return lambda line: cgt(*line.split(), "--json").json


def test_plan_lists_pools_of_sample_numbers_beside_the_bound(ask):
    answer = ask("plan --count 12 --prevalence 5% --family dorfman --pool-size 4")
    assert answer["pools"] == [[1, 2, 3, 4], [5, 6, 7, 8], [9, 10, 11, 12]]
    assert answer["expected_tests"] == pytest.approx(3 + 12 * (1 - 0.95**4))
    assert answer["lower_bound"] == pytest.approx(12 * 0.3728, abs=0.01)
    assert answer["exact"] is True


def test_plan_agrees_with_bingroup2(ask):
    answer = ask(
        "plan --count 10 --prevalence 0.01 --family dorfman --pool-size 10 --sensitivity 99% "
        "--specificity 0.99 --individual-sensitivity 0.99 --individual-specificity 0.99"
    )
    figures = answer["expected_tests"], answer["sensitivity"], answer["specificity"]
    assert figures == pytest.approx((2.0371, 0.9801, 0.9991), abs=5e-5)


def test_plan_says_what_its_figures_rest_on(cgt):
    batch = ["plan", "--count", "1000", "--prevalence", "2.7%"]
    assert "239.3 (exact)" in cgt(*batch).out
    assert "if the test is perfect" in cgt(*batch).out
    assert "(simulated: too many" in cgt(*batch, "--family", "bernoulli", "--pools", "400").out
    imperfect = cgt(*batch, "--splits", "4", "--sensitivity", "95%").out
    assert "18.5% without it" in imperfect
    assert "Only missed positives bring the expected tests under the bound" in imperfect


def test_theory_agrees_with_the_reference(ask, shared):
    with (shared / "reference" / "theory.csv").open() as file:
        for row in csv.DictReader(file):
            command = f"theory --prevalence {row['prevalence']}"
            answer = ask(command)
            for limit in (10, 32):
                limited = ask(f"{command} --max-pool {limit}")
                answer[f"lower_bound_max_pool_{limit}"] = limited["lower_bound"]
            for key in list(row)[1:-3]:
                assert answer[key] == pytest.approx(float(row[key]), abs=2e-5), (row, key)


@pytest.mark.parametrize("prevalence", ["0", "1e-12", "2.7%", "100%"])
def test_theory_and_simulate_answer_at_any_prevalence(cgt, ask, prevalence):
    assert "Doubly constant" in cgt("theory", "--prevalence", prevalence).out
    assert 0 <= ask(f"theory --prevalence {prevalence}")["lower_bound"] <= 1
    for family in ("optimised", "bernoulli", "constant-tests", "hypercube"):
        words = f"simulate --count 20 --runs 3 --prevalence {prevalence} --family {family}"
        assert "Positives left cleared  0%" in cgt(*words.split()).out


@pytest.mark.parametrize(
    ("design", "p10", "mean", "p90"),
    [
        ("individual --count 1000", 1000, 1000, 1000),
        ("dorfman --count 1001 --pool-size 7", 276, 317.7, 360),
        ("bernoulli --count 1000 --pool-size 37 --pools 190", 243, 296.8, 368),
        ("constant-tests --count 1000 --splits 4 --pool-size 25", 204, 249.7, 302),
        ("doubly-constant --count 1000", 205, 245.0, 296),
    ],
)
def test_simulate_reproduces_the_papers_table(ask, design, p10, mean, p90):
    answer = ask(f"simulate --runs 1000 --prevalence 0.027 --max-pool none --family {design}")
    error = hypot(answer["standard_error"], answer["standard_error"])  # the paper's and ours
    assert answer["mean"] == pytest.approx(mean, abs=3 * error)
    assert (answer["p10"], answer["p90"]) == pytest.approx((p10, p90), abs=7 * error)
    assert answer["missed"] == 0


@pytest.mark.parametrize(
    ("design", "tests", "error", "missed"),
    [
        ("--family dorfman --pool-size 7", 307, 1.3, 0.05),
        ("--splits 4 --pools 159 --no-follow-up", 226, 1.2, 0.186),
        ("--splits 4 --pools 159 --no-follow-up --negatives 2", 438, 3.8, 0.012),
        ("--splits 4 --pools 159", 285, 2.2, 0.027),
    ],
)
def test_simulate_reproduces_the_figures_for_an_imperfect_test(ask, design, tests, error, missed):
    """`error` is the standard error of the 600 runs behind each expected figure."""
    answer = ask(f"simulate --count 1000 --runs 10000 --prevalence 2.7% --sensitivity 95% {design}")
    assert answer["mean"] == pytest.approx(tests, abs=3 * error)
    assert answer["missed"] == pytest.approx(missed, abs=0.004)


def test_simulate_agrees_with_the_exact_figures_when_every_test_errs(ask):
    batch = "--count 94 --prevalence 4% --family grid --sensitivity 0.9 --specificity 0.95"
    exact, simulated = ask(f"plan {batch}"), ask(f"simulate {batch} --runs 30001 --no-follow-up")
    error = simulated["standard_error"]
    assert simulated["mean"] == pytest.approx(exact["expected_tests"], abs=4 * error)
    assert simulated["missed"] == pytest.approx(1 - 0.9**2, abs=0.005)


def test_simulate_counts_the_tests_spent_on_confirming(ask):
    # In a 2 × 2 grid, a positive is singled out unless two stand on a diagonal.
    answer = ask("simulate --count 4 --prevalence 10% --splits 2 --pools 4 --runs 100000")
    singled_out = 4 * 0.1 * 0.9**3 + 2 * 4 * 0.1**2 * 0.9**2
    assert answer["unconfirmed_saving"] == pytest.approx(singled_out, abs=0.01)


def test_the_hypercube_scheme_runs_to_its_end(ask):
    # One 3 × 3 square: a pool, six slices, and each crossing if there are several.
    p, q = 0.05, 0.95
    crossings = 9 * (1 - 2 * q**3 + q**5)
    expected = 1 + 6 * (1 - q**9) + crossings - comb(9, 1) * p * q**8
    answer = ask("simulate --count 9 --prevalence 5% --family hypercube --pool-size 9 --runs 50000")
    assert answer["mean"] == pytest.approx(expected, abs=4 * answer["standard_error"])
    assert answer["missed"] == 0


def test_the_hypercube_scheme_takes_its_best_size(ask):
    batch = "simulate --count 972 --prevalence 1% --family hypercube --max-pool none"
    by_size = [ask(f"{batch} --pool-size {size}")["mean"] for size in (3, 9, 27, 81, 243)]
    assert ask(batch)["mean"] == min(by_size)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("plan --count 50001", "50,001 samples are too many"),
        ("simulate --count 99999999999", "too many for one batch"),
        ("plan --count 0", "There are no samples"),
        ("plan --count 9 --negatives 3 --max-splits 2", "3 negative pools"),
        ("plan --count 9 --negatives 2 --family dorfman", "at most 1 pool per sample"),
        ("plan --count 99 --pool-size 40", "pool size of 40 is above the pool limit of 32"),
        ("plan --count 99 --pool-size 4.5", "cannot hold 4.5 samples"),
        ("plan --count 99 --pool-size nan", "pool size cannot be nan"),
        ("plan --count 99 --splits 3 --max-splits 2", "above the limit of 2"),
        ("plan --count 99 --pools 2", "has 2 pools and a pool limit of 32"),
        ("plan --count 99 --family grid --max-splits 1", "above the limit of 1"),
        ("plan --count 99 --family individual --pools 3", "has no pools"),
        ("plan --count 99 --max-pool many", "not a whole number"),
        ("plan --count 99 --sensitivity 95", "write 95% or 0.95"),
        ("plan --count 99 --seed -1", "seed cannot be -1"),
        ("simulate --count 99 --runs 0", "0 runs"),
        ("simulate --count 99 --family hypercube --pool-size 10", "No hypercube fits"),
        ("simulate --count 99 --family hypercube --negatives 2", "takes no negatives"),
        ("theory --max-pool 0", "pool limit cannot be 0"),
    ],
)
def test_refusals_name_the_cause_and_a_remedy(cgt, words, cause):
    run = cgt(*words.split(), "--prevalence", "2%")
    assert (run.code, run.out, len(run.err.splitlines())) == (1, "", 2)
    assert cause in run.err


def test_options_that_are_not_given_fall_back_on_the_base():
    parser = argparse.ArgumentParser()
    add_design_options(parser)
    base = Request(5, 0.01, max_pool=8, negatives=2, accuracy=Accuracy(0.9, 0.98))
    arguments = parser.parse_args(["--max-pool", "none", "--sensitivity", "95%"])
    assert with_limits(arguments, base) == Request(
        5, 0.01, max_pool=None, negatives=2, accuracy=Accuracy(0.95, 0.98)
    )
