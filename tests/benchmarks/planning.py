"""The planner's tests, time and memory, and the simulator's speed."""

import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from cgt_gui.pooling.planner import plan
from cgt_gui.pooling.request import Request
from cgt_gui.pooling.simulation import simulate

PREVALENCE = 0.027
GROUPS = (305, 0.012), (57, 0.113), (14, 0.698)
RUNS = 10_000
CGT = "import sys; from cgt_gui.cli.main import main; main(sys.argv[1:])"
STATUS = Path("/proc/self/status")


def measure():
    rows = [
        (f"expected tests for {count:,} samples at 2.7%", expected_tests(count), limit)
        for count, limit in ((96, 24.8), (384, 93.2), (1000, 239.4))
    ]
    numpy, thousand, ten_thousand = best_times(
        lambda: python("import numpy"),
        lambda: python(CGT, *plan_words(1000)),
        lambda: python(CGT, *plan_words(10_000)),
    )
    request = Request(1000, PREVALENCE)
    design = plan(request).design
    packed, dense = best_times(
        lambda: simulate(design, request, RUNS), lambda: simulate_densely(design)
    )
    return [
        *rows,
        ("cgt plan, 1,000 samples / import numpy", thousand / numpy, 8),
        ("cgt plan, 10,000 samples / 1,000 samples", ten_thousand / thousand, 12),
        ("cgt plan, 10,000 samples: peak MB", peak_megabytes(plan_words(10_000)), 300),
        ("simulating 10,000 batches / dense matrix products", packed / dense, 1 / 4),
        *real_batches(),
    ]


def real_batches():
    """Three risk groups; and dilution, with made-up positives from Ct 15 to 40."""
    with TemporaryDirectory() as folder:
        cts = Path(folder, "cts.csv")
        cts.write_text("\n".join(["Ct", *(f"{15 + at / 32:.2f}" for at in range(800))]))
        dilution = "--positive-cts", str(cts), "--detection-limit", "37.5"
        cases = {
            "in three groups": group_words,
            "with dilution": lambda times: (
                *plan_words(376 * times),
                *dilution,
                "--max-missed=16%",
            ),
            "with both": lambda times: (*group_words(times), *dilution),
            "with both, and a limit": lambda times: (
                *group_words(times),
                *dilution,
                "--max-missed=7%",
            ),
        }
        for case, words in cases.items():
            numpy, small, large = best_times(
                partial(python, "import numpy"),
                partial(python, CGT, *words(1)),
                partial(python, CGT, *words(10)),
                rounds=3,
            )
            yield f"cgt plan, 376 samples {case} / import numpy", small / numpy, 25
            yield "  3,760 samples / 376 samples", large / small, 12
            yield "  3,760 samples: peak MB", peak_megabytes(words(10)), 300


def group_words(times):
    return "plan", *(f"--group={count * times}:{risk}" for count, risk in GROUPS), "--json"


def expected_tests(count):
    return plan(Request(count, PREVALENCE)).expected_tests


def plan_words(count):
    return "plan", "--count", str(count), "--prevalence", str(PREVALENCE), "--json"


def python(*words):
    command = [sys.executable, "-c", *words]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def best_times(*jobs, rounds=7):
    """The jobs take turns, so that a busy spell on the computer falls on them all."""
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for index, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def peak_megabytes(words):
    """The whole process on Linux; elsewhere, what Python and numpy allocate."""
    if STATUS.exists():
        status = python(f"{CGT}; print(open('{STATUS}').read())", *words)
        return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    traced = f"import tracemalloc as t; t.start(); {CGT}; print(t.get_traced_memory()[1])"
    return int(python(traced, *words).split()[-1]) / 1e6


def simulate_densely(design):
    """The obvious way to simulate, in float32, which numpy multiplies fastest."""
    matrix = np.zeros((design.sample_count, len(design.pools)), np.float32)
    for pool, samples in enumerate(design.pools):
        matrix[samples, pool] = 1
    draws = np.random.default_rng(1).random((RUNS, design.sample_count), np.float32)
    negative = (draws < PREVALENCE).astype(np.float32) @ matrix == 0
    retested = negative.astype(np.float32) @ matrix.T == 0
    return len(design.pools) + retested.sum(axis=1)
