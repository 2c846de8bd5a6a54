"""A file that names its batch is believed, by any name or barcode that the batch has had."""

from dataclasses import replace

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.importing import identity
from cgt_gui.lab.importing.name_resolver import NameResolver, OtherBatches
from cgt_gui.lab.importing.rows import Row
from cgt_gui.lab.measurements import ResultsFile
from cgt_gui.lab.plates.formats import PLATE_96, TUBES
from cgt_gui.lab.state.awaited import outline_of
from cgt_gui.lab.state.batch import Batch
from tests.lab.small_lab import (
    PAIRS,
    POOLS,
    RETESTS,
    batch_of,
    by_name,
    cell,
    checks,
    imported,
    read,
    recording_of,
    with_calls,
    with_retest_wells,
)

OUR_CODE, THEIR_CODE = "CGT0000000001", "CGT0000000002"
BATCH = Batch(replace(batch_of(PAIRS).plan, code=OUR_CODE))
OTHERS = OtherBatches(["Monday", "Trial v2"], aliases={THEIR_CODE.lower(): "Monday"})
NAMES = NameResolver(BATCH, POOLS, OTHERS)


def row(name, *labels):
    return Row(1, "A1", name, {"N": cell(None, labels=labels)})


@pytest.mark.parametrize("text", ["MONDAY", "Monday v2", f"{THEIR_CODE}P1", f"{THEIR_CODE}V2R1"])
def test_a_batch_is_known_by_its_name_or_its_barcode_under_any_of_its_plans(text):
    assert OTHERS.called(text) == "Monday"


def test_a_name_may_end_as_a_later_plan_s_does():
    assert OTHERS.called("Trial v2") == "Trial v2"


@pytest.mark.parametrize(
    "ours",
    [row("Pool 1 @ B"), row(f"{OUR_CODE}P1WA1"), row("Pool 1", "B"), row(None, f"{OUR_CODE}P1")],
)
def test_a_row_is_ours_by_its_tag_its_barcode_or_its_label(ours):
    assert NAMES.is_said_to_be_ours(ours)
    assert NAMES.batch_of(ours) is None


def test_a_row_is_another_batch_s_by_its_label():
    assert not NAMES.is_said_to_be_ours(row("Pool 1", "Monday"))
    assert NAMES.batch_of(row("Pool 1", "Monday")) == "Monday"


def test_a_title_that_only_some_rows_have_does_not_speak_for_the_file():
    file = ResultsFile((read(cell(None, labels=("Monday",))),), labels=("Monday",))
    identity.check_titles(file, BATCH, POOLS, NAMES, OTHERS)
    with pytest.raises(BadInput, match="belongs to the batch Monday"):
        identity.check_titles(replace(file, reads=()), BATCH, POOLS, NAMES, OTHERS)


def test_a_plate_is_shared_only_with_a_batch_whose_tests_fit_beside_ours():
    batch = batch_of(PAIRS, start_well="A2")

    def shares(*start_wells):
        plates = [outline_of(batch_of(PAIRS, start_well=well), POOLS, 1) for well in start_wells]
        return identity.shares_a_plate(batch, POOLS, "C", OtherBatches(plates={"C": plates}))

    assert shares("A2", "A3")
    assert not shares("A2")
    assert not shares()


def test_a_file_that_has_our_former_name_is_not_taken_for_another_s():
    plan = replace(BATCH.plan, former_names=("Monday 2",))
    assert identity.batches_in("Monday 2.csv", plan, OTHERS) == []


def test_a_name_that_is_no_well_is_not_the_default_of_a_row_with_no_well():
    assert not identity.is_default_name("K-0012", None)


@pytest.mark.parametrize(("well", "words"), [("A1", "has K7 in A1: a"), (None, "has K7: a")])
def test_another_batch_s_sample_is_refused_with_its_well_if_it_has_one(well, words):
    rows = [Row(1, "B1", None), Row(1, well, "K7")]
    with pytest.raises(BadInput, match=words):
        identity.check_samples(rows, BATCH.plan, OtherBatches(samples={"k7": "Monday"}))


def test_a_list_of_another_batch_s_samples_is_refused_as_that_batch_s():
    batch = with_retest_wells(with_calls(BATCH, "+-"))
    file, others = read(*by_name(("K7", None))), OtherBatches(samples={"k7": "C"})
    with pytest.raises(BadInput, match="a sample of C"):
        recording_of(batch, file, to=RETESTS, others=others)


@pytest.mark.parametrize(
    ("plate", "name", "others", "is_stray"),
    [
        (TUBES, "Pool 3", OtherBatches(awaits_pools=True), False),
        (TUBES, "Pool 3", OtherBatches(), True),
        (PLATE_96, "Pool 3", OtherBatches(awaits_pools=True), True),
        (TUBES, "K7", OtherBatches(awaits_pools=True), True),
        (TUBES, "K7", OtherBatches(samples={"k7": "C"}), False),
        (TUBES, "S1", OtherBatches(samples={"s1": "C"}), True),
    ],
)
def test_a_list_s_other_positive_is_a_check_unless_it_is_other_work(plate, name, others, is_stray):
    file = read(*by_name(("Pool 1", None), ("Pool 2", None), (name, 25)))
    batch = imported(batch_of(PAIRS, plate=plate, controls=False), file, others=others)
    assert ("stray-signal" in checks(batch)) is is_stray
