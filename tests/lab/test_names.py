"""What a file says about itself is believed: its batch, its plate and its names."""

from dataclasses import replace

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.control_names import control_named
from cgt_gui.lab.assays.controls import USUAL_CONTROLS, Control
from cgt_gui.lab.importing import identity
from cgt_gui.lab.importing.name_resolver import NameResolver, OtherBatches, tagged
from cgt_gui.lab.importing.rows import Row, rows_of
from cgt_gui.lab.measurements import Call, ResultsFile
from cgt_gui.lab.state.batch import Batch
from tests.lab.small_lab import (
    BLANK,
    CT,
    NO_OTHERS,
    PAIRS,
    POOLS,
    RETESTS,
    S1,
    S4,
    batch_of,
    by_name,
    by_well,
    imported,
    read,
    states,
)

OURS, THEIRS = "CGT0000000001", "CGT0000000002"
OTHERS = OtherBatches(["C"])


def batch(name="B", pool_names=()):
    return Batch(replace(batch_of(PAIRS, names=pool_names).plan, name=name, code=OURS))


def names(stage=POOLS, **fields):
    return NameResolver(batch(**fields), stage, OTHERS)


def named(name, well="A1"):
    return Row(1, well, name)


@pytest.mark.parametrize(
    ("name", "pool"),
    [
        ("Pool 2 @ B", 1),
        (f"Pool 2 @ {OURS}", 1),
        ("B_pool02", 1),
        (f"{OURS}P1WB1", 1),
        ("Pool 2 @ C", None),
        ("Pool 3", None),
        ("2", None),
        ("No. 2", None),
        ("Smith @ B", None),
    ],
)
def test_a_pool_is_known_by_its_name_or_label_beside_its_own_batch(name, pool):
    assert names().subject(name) == pool


@pytest.mark.parametrize(
    ("name", "sample"),
    [("S4 @ B", S4), ("No. 1 @ B", S1), ("No. 4 @ B", S4), ("No. 5 @ B", None)],
)
def test_a_sample_is_known_by_its_id_or_its_number_beside_its_own_batch(name, sample):
    assert names(RETESTS).subject(name) == sample


def test_a_pool_s_name_never_stands_for_a_sample_with_a_number_for_its_id():
    plan = batch().plan
    numbered = (replace(each, id=str(n)) for n, each in enumerate(plan.samples, start=1))
    ours = NameResolver(Batch(replace(plan, samples=tuple(numbered))), RETESTS, OTHERS, True)
    assert [ours.subject(name) for name in ("2", "Pool 2", "P2")] == [1, None, None]
    assert ours.pool_by_bare_number("2") is None


@pytest.mark.parametrize(
    ("batch_name", "name", "subject", "expected"),
    [
        ("Monday", "Pool 7", 6, "Pool 7 @ Monday"),
        ("Monday", "Müller", 6, "No. 7 @ Monday"),
        ("März", "Témoin", None, f"Témoin @ {OURS}"),
    ],
)
def test_a_name_that_an_instrument_could_garble_gives_way(batch_name, name, subject, expected):
    assert tagged(batch(batch_name).plan, name, subject) == expected


def test_a_name_of_ours_is_ours_whatever_else_it_looks_like():
    ours = names(pool_names=("NC", "Pool 1 @ C"))
    assert (ours.subject("NC"), ours.control("NC")) == (0, None)
    assert (ours.subject("Pool 1 @ C"), ours.other_batch("Pool 1 @ C")) == (1, None)
    assert names(pool_names=("X", "X @ B")).subject("X @ B") == 1


def test_a_control_is_known_beside_its_batch_and_a_batch_s_name_is_no_tag_by_itself():
    assert names().control("Negative control @ B").name == "NC"
    assert names(name="NC").control("NC").name == "NC"


@pytest.mark.parametrize(
    ("stage", "name", "other"),
    [
        (POOLS, "Pool 9 @ D", "D"),
        (RETESTS, "No. 9 @ D", "D"),
        (RETESTS, "S1 @ D", "D"),
        (RETESTS, "Smith @ C", "C"),
        (RETESTS, "Smith @ home", None),
        (POOLS, "C_pool1", "C"),
        (POOLS, "C", None),
        (POOLS, f"{THEIRS}P1WA1", THEIRS),
        (POOLS, f"{OURS}P1WA1", None),
    ],
)
def test_a_well_s_name_may_show_that_it_is_another_batch_s(stage, name, other):
    assert names(stage).other_batch(name) == other


def test_a_results_sheet_of_another_batch_is_refused_even_on_a_shared_plate():
    shared = batch_of(PAIRS, start_well="A2")
    identity.check_titles(ResultsFile((), "b"), shared, POOLS, names(), OTHERS)
    with pytest.raises(BadInput, match="belongs to the batch D"):
        identity.check_titles(ResultsFile((), "D"), shared, POOLS, names(), OTHERS)


def test_a_file_is_of_the_plates_for_which_it_has_values():
    rows = rows_of([read(*by_well(plate=1, A1=BLANK), *by_well(plate=2, A1=None))])
    identity.check_plates(rows, POOLS, 2)
    with pytest.raises(BadInput, match="of plate 2"):
        identity.check_plates(rows, POOLS, 1)


def test_names_of_the_other_stage_are_refused_unless_some_are_of_this_one():
    identity.check_names([named("Pool 1"), named("S1")], batch(), POOLS, names(), OTHERS)
    with pytest.raises(BadInput, match="not of pools"):
        identity.check_names([named("S1")], batch(), POOLS, names(), OTHERS)


def test_an_instrument_s_own_numbering_is_no_sign_of_the_other_stage():
    numbered = batch(pool_names=("1", "2"))
    ours = NameResolver(numbered, RETESTS, OTHERS)
    identity.check_names([named("1"), named("2")], numbered, RETESTS, ours, OTHERS)


@pytest.mark.parametrize(
    ("name", "is_strange"), [("P1", False), ("P2", True), ("A01", False), ("NTC", False)]
)
def test_a_pool_s_number_its_well_and_a_control_are_no_strange_names(name, is_strange):
    assert identity.is_stranger(named(name), 0, names()) is is_strange


def test_a_strange_name_is_refused_only_if_it_is_numbered_like_ours():
    identity.check_stranger(named("Bob"), "Ann", batch().plan, NO_OTHERS)
    with pytest.raises(BadInput, match="where this batch has K-12"):
        identity.check_stranger(named("T-7"), "K-12", batch().plan, NO_OTHERS)


def test_a_well_in_a_column_of_names_is_not_also_the_name_of_a_control():
    rule = replace(CT, controls=(*USUAL_CONTROLS, Control("A")))
    file = read(*by_name(("A1", None), ("B1", None), ("C1", None), ("D1", 20), ("E1", None)))
    assert states(imported(batch_of(PAIRS, rule=rule), file)) == "cccc"


def test_a_usual_name_means_the_kit_s_own_control_or_else_the_usual_one():
    water, calibrator = Control("Aqua", Call.NEGATIVE), Control("Cal")
    assert control_named("NTC", (calibrator, water)) == water
    assert control_named("NTC", (calibrator,)) == Control("NC", Call.NEGATIVE)


@pytest.mark.parametrize("name", ["NC", "Negative control"])
def test_a_control_s_own_name_or_title_comes_before_the_usual_names(name):
    assert control_named(name, (Control("Aqua", Call.NEGATIVE), *USUAL_CONTROLS)).name == "NC"


@pytest.mark.parametrize("name", ["Pool 1 @ B", "Spare @ B", "Pool 1 B"])
def test_a_name_from_an_earlier_plan_is_refused_as_such(name):
    second = Batch(replace(batch().plan, edition=2))
    with pytest.raises(BadInput, match="earlier plan"):
        identity.check_names(
            [named(name)], second, POOLS, NameResolver(second, POOLS, OTHERS), OTHERS
        )
