from datetime import date

import numpy as np

from cgt_gui.pooling import decoding
from cgt_gui.workflow.known_cases import Case
from cgt_gui.workflow.self_check import run_self_check


def test_it_passes_and_leaves_a_dated_record_but_no_batch(cgt, own_database):
    answer = cgt("self-check", "--json").json
    (record,) = own_database.with_name("self-checks").iterdir()
    assert answer["passed"] and answer["file"] == str(record)
    assert "PASSED" in record.read_text("utf-8") and str(date.today().year) in record.name
    assert not own_database.exists()


def test_a_program_that_clears_wrongly_fails_it(cgt, tmp_path, monkeypatch):
    monkeypatch.setattr(decoding, "cleared", lambda design, *_: np.ones(design.sample_count, bool))
    run = cgt("self-check", "-o", tmp_path / "record.txt")
    assert run.code == 1 and "FAILED" in run.out
    assert "FAIL  Decoding: a failed control" in (tmp_path / "record.txt").read_text("utf-8")


def test_a_crash_is_recorded_as_a_failure():
    check = run_self_check([Case("Sums", 2, lambda _: 1 + 1), Case("Ratios", 1, lambda _: 1 / 0)])
    assert "only 1 of 2" in check.verdict and "ZeroDivisionError" in check.record
