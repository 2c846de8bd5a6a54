"""Mutation testing of the modules that decide a verdict: see `docs/testing.md`.

Arguments, if any, pick the mutants whose keys hold one of them, as in `judging` or `Batch.next`.
"""

import gc
import io
import mmap
import os
import signal
import sys
import time
import tomllib
from collections import defaultdict
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path

import pytest

from tests.mutation.mutants import MODULES, function_named, mutants_of
from tests.mutation.named import named_mutants

_HERE = Path(__file__).parent
_TESTS = (_HERE.parent / "lab", _HERE.parent / "pooling" / "test_decoding.py")
_SECONDS_FOR_A_TEST = 10
_PASSED, _FAILED, _NOT_TRIED = range(3)


class _Collector:
    """Keeps the tests that are plain calls: those with no fixture, and no random examples."""

    def __init__(self):
        self.tests = []

    def pytest_collection_finish(self, session):
        for item in session.items:
            arguments = item.callspec.params if hasattr(item, "callspec") else {}
            if set(item.fixturenames) <= set(arguments) and not hasattr(item.obj, "hypothesis"):
                self.tests.append(partial(item.obj, **arguments))


def collect():
    collector = _Collector()
    options = ["--collect-only", "--noconftest", "--assert=plain", "-p", "no:pytest-qt"]
    with redirect_stdout(io.StringIO()) as output:
        code = pytest.main([*options, *map(str, _TESTS)], [collector])
    if code != pytest.ExitCode.OK:
        raise SystemExit(f"{output.getvalue()}The tests cannot be collected.")
    return collector.tests


def trace(tests):
    """The tests that reach each function and each module. All must pass as the code stands."""
    reached, seconds = defaultdict(set), {}
    for test in tests:
        codes, start = set(), time.perf_counter()
        sys.settrace(lambda frame, *_, codes=codes: codes.add(frame.f_code))
        try:
            test()
        finally:
            sys.settrace(None)
        seconds[test] = time.perf_counter() - start
        for code in codes:
            reached[code].add(test)
            reached[code.co_filename].add(test)
    return defaultdict(list, {key: sorted(some, key=seconds.get) for key, some in reached.items()})


def first_failure(mutant, tests):
    """The index of the first test to fail in a copy of this process that has the mutant."""
    running = memoryview(mmap.mmap(-1, 8)).cast("q")  # shared with the copy
    if child := os.fork():
        code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if code not in (_PASSED, _FAILED, -signal.SIGALRM):
            raise SystemExit(f"This mutant could not be tried: {mutant.key}")
        return None if code == _PASSED else running[0]
    code = _NOT_TRIED
    try:
        mutant.apply()
        code = _FAILED
        for running[0], test in enumerate(tests):
            signal.alarm(_SECONDS_FOR_A_TEST)
            test()
        code = _PASSED
    finally:
        os._exit(code)


def survives(mutant, reaching):
    function = function_named(mutant.module, mutant.unit)
    tests = reaching[function.__code__ if function else sys.modules[mutant.module].__file__]
    if (failed := first_failure(mutant, tests)) is not None:
        tests.insert(0, tests.pop(failed))  # it is likely to catch the next mutant here too
    return failed is None


def explained_keys():
    groups = tomllib.loads((_HERE / "survivors.toml").read_text(encoding="utf-8"))
    return {key for group in groups["survivors"] if group["reason"] for key in group["mutants"]}


def main(words):
    start, tests = time.perf_counter(), collect()
    reaching = trace(tests)
    named = list(named_mutants())
    mutants = [*named, *(mutant for module in MODULES for mutant in mutants_of(module))]
    mutants = [each for each in mutants if not words or any(word in each.key for word in words)]
    if not mutants:
        raise SystemExit("No mutant's key holds any of these words.")
    explained, survivors = explained_keys() - {each.key for each in named}, set()
    gc.freeze()  # so that a child does not copy the memory that it shares
    for mutant in mutants:
        if survives(mutant, reaching):
            survivors.add(mutant.key)
            if mutant.key not in explained:
                print(f"SURVIVED {mutant.key}", flush=True)
        elif mutant in named:
            print(f"killed   {mutant.change}", flush=True)
    for key in () if words else sorted(explained - survivors):
        print(f"Listed in survivors.toml, but no longer a survivor: {key}")
    unexplained = survivors - explained
    print(
        f"{len(mutants)} mutants, {len(mutants) - len(survivors)} killed, "
        f"{len(survivors)} survived: {len(survivors & explained)} explained, "
        f"{len(unexplained)} unexplained ({len(tests)} tests, {time.perf_counter() - start:.0f} s)"
    )
    return 1 if unexplained else 0


if __name__ == "__main__":
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # a process with threads is not safe to fork
    sys.exit(main(sys.argv[1:]))
