"""Placing a file that goes by well. What it says about itself is believed."""

from dataclasses import replace

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.controls import Control
from cgt_gui.lab.checks.findings import findings_of
from cgt_gui.lab.importing.name_resolver import OtherBatches
from cgt_gui.lab.importing.placing import Destination, WrongWell
from cgt_gui.lab.measurements import Call, Says
from cgt_gui.lab.plates.formats import PLATE_384
from cgt_gui.lab.records.attempts import Fault
from cgt_gui.lab.state.awaited import outlines_of
from tests.lab.small_lab import (
    BLANK,
    CT,
    PAIRS,
    POOLS,
    RETESTS,
    S1,
    S2,
    TWO_TARGETS,
    batch_of,
    by_name,
    by_well,
    cell,
    checks,
    flagged,
    imported,
    read,
    recording_of,
    signs,
    states,
    with_calls,
    with_retest_wells,
)

CLEAN = {"A1": None, "B1": None, "C1": None, "D1": 20}
BATCH_C = OtherBatches(["C"], {"k-7": "C"})


def named(name, value=None):
    return cell(value, name=name)


def plate(batch=None, **changed):
    return imported(batch or batch_of(PAIRS), read(*by_well(**CLEAN | changed)))


def two_plates():
    """Pools 1 and 2 stand in A1 and B1 of a shared plate; pool 3 in A1 of the second."""
    batch = batch_of([{0}, {1}, {2}], controls=False)
    sites = batch.plan.plate_map.sites
    plate_map = replace(batch.plan.plate_map, sites=sites | {2: replace(sites[0], plate=2)})
    return replace(batch, first_plan=replace(batch.plan, plate_map=plate_map))


def shared(controls=True):
    """The pools stand in A2 and B2, NC in C2 and PC in D2."""
    return batch_of(PAIRS, start_well="A2", controls=controls)


def test_a_blank_cell_is_no_result():
    assert plate(A1=BLANK).ledger.pools.results[0].fault is Fault.NOT_IN_FILE


def test_a_blank_cell_that_the_instrument_calls_positive_is_a_doubt():
    doubt = BLANK._replace(flags=flagged(None, Says.POSITIVE).flags)
    assert signs(plate(A1=doubt).ledger.pools.results) == "?-"


def test_one_blank_target_does_not_hide_another_s_ct():
    reads = (read(*by_well(**CLEAN | {"A1": v}), name=n) for n, v in (("E", BLANK), ("N", 25)))
    assert signs(imported(batch_of(PAIRS, rule=TWO_TARGETS), *reads).ledger.pools.results) == "+-"


def test_a_file_with_nothing_for_the_plate_s_tests_is_refused():
    with pytest.raises(BadInput, match="no result for any"):
        plate(A1=BLANK, B1=BLANK)


def test_a_well_that_the_plate_lacks_is_refused_unless_it_is_blank():
    with pytest.raises(BadInput, match="well P24"):
        plate(P24=None)
    assert states(plate(P24=BLANK)) == "cccc"


def test_each_row_goes_to_the_plate_that_the_file_gives_it():
    file = read(*by_well(plate=2, A1=25), *by_well(plate=1, A1=None, B1=None))
    batch = imported(two_plates(), file, to=Destination(POOLS, asks_for_plate=True))
    assert (states(batch), checks(batch)) == ("ccr", {})


def test_a_plate_that_is_wholly_blank_has_not_been_run_yet():
    file = read(*by_well(plate=1, A1=None, B1=BLANK), *by_well(plate=2, A1=BLANK))
    assert states(imported(two_plates(), file)) == "crw"


def test_one_plate_s_results_do_not_wait_for_another_s():
    file = read(*by_well(plate=1, A1=None, B1=None), *by_well(plate=2, H12=None))
    assert states(imported(two_plates(), file)) == "ccr"


def test_a_file_that_gives_no_plate_goes_to_the_one_that_was_chosen():
    batch = imported(two_plates(), read(*by_well(A1=None)), to=Destination(POOLS, 2))
    assert (states(batch), checks(batch)) == ("wwc", {})


def test_a_file_of_one_plate_is_refused_as_another():
    with pytest.raises(BadInput, match="of plate 1, not of plate 2"):
        imported(two_plates(), read(*by_well(plate=1, A1=None)), to=Destination(POOLS, 2))


def test_a_plate_that_the_batch_lacks_is_refused():
    with pytest.raises(BadInput, match="no plate 2"):
        imported(batch_of(PAIRS), read(*by_well(plate=2, **CLEAN)))


@pytest.mark.parametrize("others", [[], by_well(plate=1, B1=25)])
def test_a_plate_that_no_one_names_is_asked_for_or_checked(others):
    file = read(*by_well(A1=None), *others)
    assert checks(imported(two_plates(), file)) == {"plate-assumed": {S1}}
    with pytest.raises(BadInput, match="which plate"):
        imported(two_plates(), file, to=Destination(POOLS, asks_for_plate=True))


def test_the_names_in_a_file_tell_its_plate():
    batch = imported(two_plates(), read(*by_well(A1=named("Pool 3"))))
    assert (states(batch), checks(batch)) == ("wwc", {})


def test_on_a_shared_plate_the_names_in_their_own_wells_tell_the_plate():
    batch = two_plates()
    plate_map = replace(batch.plan.plate_map, shared_plates=(2,))
    batch = replace(batch, first_plan=replace(batch.plan, plate_map=plate_map))
    file = read(*by_well(A5=named("Pool 1"), B5=named("Pool 2"), A1=named("Pool 3")))
    assert states(imported(batch, file)) == "wwc"
    file = read(*file.measurements, *by_well(C5=named("Pool 3")))
    assert states(imported(batch, file)) == "wwc"


@pytest.mark.parametrize(
    "changed",
    [
        {"A1": named("Pool 2"), "B1": named("Pool 1")},
        {"A1": named("Pool 1"), "B1": named("Pool 1")},
        {"A1": named("Pool 1"), "C1": named("Pool 1")},
        {"H12": named("Pool 1")},
        {"A1": named("Pool 2", BLANK)},
    ],
)
def test_a_pool_s_name_in_a_well_that_is_not_its_own_is_refused(changed):
    with pytest.raises(WrongWell, match="belongs in plate 1"):
        plate(**changed)


@pytest.mark.parametrize("well", ["A1", "H12", None])
def test_a_pool_of_another_plate_is_refused(well):
    file = read(*by_well(B1=None), cell(None, well=well, name="Pool 3"))
    with pytest.raises(WrongWell, match="belongs in plate 2"):
        imported(two_plates(), file, to=Destination(POOLS, 1))


def test_a_name_is_read_from_whichever_target_gives_it():
    for names in (("E", "N"), ("N", "E")):
        files = (CLEAN | {"A1": named("Pool 2")}, CLEAN)
        reads = sorted(zip(names, files, strict=True), key=lambda pair: pair[0])
        with pytest.raises(WrongWell):
            imported(
                batch_of(PAIRS, rule=TWO_TARGETS), *(read(*by_well(**v), name=n) for n, v in reads)
            )


@pytest.mark.parametrize(
    ("spares", "expected"),
    [
        (by_well(H12=25), "?-"),
        (by_well(G12=25, H12=None), "?-"),
        (by_well(H12=None), "--"),
        (by_well(H12=BLANK), "--"),
        ([cell(25)], "?-"),
    ],
)
def test_a_pool_s_name_in_a_spare_well_too_is_a_replicate(spares, expected):
    own = by_well(**CLEAN | {"A1": named("Pool 1")})
    batch = imported(batch_of(PAIRS), read(*own, *(named("Pool 1", each) for each in spares)))
    assert (signs(batch.ledger.pools.results), checks(batch)) == (expected, {})


def test_a_value_listed_by_name_beside_the_wells_is_a_replicate():
    file = read(*by_well(**CLEAN), *by_name(("Pool 1", 25)))
    assert signs(imported(batch_of(PAIRS), file).ledger.pools.results) == "?-"


def test_a_name_that_is_not_the_pool_s_is_checked():
    batch = plate(A1=named("Smith"), B1=named("Sample 2"))
    assert checks(batch) == {"strange-names": {S1, S2}}
    assert findings_of(batch)[0].seen.facts.labels == ("Smith",)


@pytest.mark.parametrize(
    ("name", "labels", "refusal"),
    [
        ("Pool 1", ("C",), "belongs to the batch C"),
        ("Pool 1 @ C", (), "belongs to the batch C"),
        ("K-7", (), "a sample of C"),
        ("Pool 9", (), "where this batch has Pool 1"),
        ("S1", (), "results of samples"),
    ],
)
def test_a_file_of_another_batch_or_stage_is_refused(name, labels, refusal):
    file = read(*by_well(**CLEAN | {"A1": named(name)}))
    with pytest.raises(BadInput, match=refusal):
        recording_of(batch_of(PAIRS), file, others=BATCH_C, labels=labels)


@pytest.mark.parametrize("mark", [{"name": "NTC"}, {"control": Call.NEGATIVE}])
def test_a_control_in_a_pool_s_well_is_no_test_of_that_pool(mark):
    batch = plate(A1=cell(None, **mark))
    assert (states(batch), batch.ledger.pools.results[0].fault) == ("rrcc", Fault.NAMED_AS_CONTROL)


def test_a_control_in_one_of_a_pool_s_wells_is_enough():
    batch = batch_of([{S1}], rule=replace(CT, wells_per_test=2), controls=False)
    assert states(imported(batch, read(*by_well(A1=None, B1=named("NTC"))))) == "r"


@pytest.mark.parametrize("has_controls", [True, False])
@pytest.mark.parametrize(
    ("control", "expected"),
    [
        (named("NTC", None), "cccc"),
        (named("NTC", 25), "rrrr"),
        (named("Pos ctrl", 20), "cccc"),
        (named("Pos ctrl", None), "rrrr"),
        (cell(None, name="Smith", control=Call.POSITIVE), "rrrr"),
        (cell(None, name="NTC", control=Call.POSITIVE), "rrrr"),
    ],
)
def test_wells_that_the_file_names_as_controls_are_checked_in_any_batch(
    has_controls, control, expected
):
    batch = plate(
        batch_of(PAIRS, controls=has_controls), D1=20 if has_controls else None, H12=control
    )
    assert (states(batch), checks(batch)) == (expected, {})
    assert batch.ledger.pools.checks[1].controls[-1].site.wells == ("H12",)


def test_a_control_that_the_file_names_as_its_opposite_fails():
    assert states(plate(C1=named("Pos ctrl"))) == "rrrr"


def test_a_control_that_the_file_names_rightly_is_checked_once():
    batch = plate(C1=named("NTC"), D1=named("PC", 20))
    assert len(batch.ledger.pools.checks[1].controls) == 2


def test_a_further_control_is_not_held_to_the_internal_control_of_the_kit_s_own():
    control = Control("NC", Call.NEGATIVE, ("C1",), internal_control=True)
    batch = batch_of(PAIRS, rule=replace(CT, internal_control="IC", controls=(control,)))
    targets = read(*by_well(A1=None, B1=None, C1=None, H12=named("NTC")))
    internal = read(*by_well(A1=28, B1=28, C1=28, H12=None), name="IC")
    batch = imported(batch, targets, internal)
    assert states(batch) == "cccc"
    assert batch.ledger.pools.checks[1].controls[-1].control == Control("NC", Call.NEGATIVE)


def test_other_work_on_a_shared_plate_is_left_alone():
    ours = by_well(A2=named("Pool 1"), B2=None, C2=None, D2=20)
    theirs = by_well(A1=named("Pool 1", 25), B1=named("Pool 2 @ C", 25), C1=named("NTC", 25))
    beside = replace(BATCH_C, plates={"C": outlines_of(batch_of(PAIRS))})
    batch = imported(shared(), read(*theirs, *ours), others=beside, labels=("C",))
    assert (states(batch), checks(batch)) == ("cccc", {})


@pytest.mark.parametrize(
    "wells", [{"A1": named("Pool 1")}, {"A2": named("Pool 1"), "B2": named("Pool 1")}]
)
def test_a_pool_out_of_place_is_refused_on_a_shared_plate_too(wells):
    with pytest.raises(WrongWell):
        imported(shared(), read(*by_well(**{"A2": None, "B2": None} | wells)))


def test_other_work_s_controls_vouch_for_a_shared_plate_if_the_batch_brought_none():
    file = read(*by_well(A1=named("NTC", 25), A2=None, B2=None))
    assert states(imported(shared(controls=False), file)) == "rrrr"


def test_retests_by_well_need_a_retest_plate():
    batch = with_calls(batch_of(PAIRS), "+-")
    with pytest.raises(BadInput, match="no sample has been given a retest well"):
        imported(batch, read(*by_well(**CLEAN)), to=RETESTS)
    with pytest.raises(BadInput, match="results of pools"):
        imported(batch, read(*by_well(A1=named("Pool 1"))), to=RETESTS)


@pytest.mark.parametrize("well", ["H12", None])
def test_a_sample_that_is_not_on_the_retest_plate_is_refused(well):
    batch = with_retest_wells(with_calls(batch_of(PAIRS), "+-"))
    file = read(*by_well(A1=named("S1")), cell(25, well=well, name="S3"))
    with pytest.raises(WrongWell, match="not on that retest plate"):
        imported(batch, file, to=RETESTS)


def test_a_nameless_retest_plate_that_could_be_a_rerun_of_the_pools_is_checked():
    batch = with_retest_wells(with_calls(batch_of(PAIRS), "x-"))
    nameless = imported(batch, read(*by_well(**CLEAN)), to=RETESTS)
    assert checks(nameless) == {"could-be-pool-rerun": {S1, S2}}
    assert checks(imported(batch, read(*by_well(**CLEAN | {"A1": named("S1")})), to=RETESTS)) == {}


def test_p1_is_a_pool_where_the_plate_has_no_such_well():
    batch = batch_of(PAIRS, names=("P1", "P2"))
    assert states(imported(batch, read(*by_well(P1=25, P2=None)))) == "rrcc"
    batch = batch_of(PAIRS, names=("B1", "P2"))
    assert states(imported(batch, read(*by_well(B1=25, P2=None)))) == "rrcc"


def test_a_well_of_the_plate_is_a_well_even_if_a_pool_is_named_so():
    batch = batch_of(PAIRS, names=("B1", "A1"), plate=PLATE_384, controls=False)
    assert states(imported(batch, read(*by_well(A1=25, B1=None)))) == "rrcc"


def test_names_that_are_all_wells_and_none_a_pool_s_are_wells():
    file = read(*by_name(("a01", 25), ("B01", None)))
    assert states(imported(batch_of(PAIRS, controls=False), file)) == "rrcc"
    assert states(imported(batch_of(PAIRS, names=("B01", "a01")), file)) == "ccrr"


@pytest.mark.parametrize("wells", [{"A1": 25, "P1": None}, {"P1": named("Smith")}])
def test_p1_is_a_well_if_the_file_has_other_wells_or_names(wells):
    with pytest.raises(BadInput, match="well P1"):
        imported(batch_of(PAIRS, names=("P1", "P2")), read(*by_well(**wells)))


def test_names_are_not_wells_if_any_is_a_pool_s_or_no_well_or_the_file_has_wells_too():
    batch = batch_of(PAIRS, names=("B01", "Pool 2"), controls=False)
    assert states(imported(batch, read(*by_name(("a01", None), ("B01", 25))))) == "rrww"
    batch = batch_of(PAIRS, controls=False)
    assert states(imported(batch, read(*by_well(A1=named("B1", 25), B1=named("A1"))))) == "rrcc"
    with pytest.raises(BadInput, match="None of the file's names"):
        imported(batch, read(*by_name(("A1", None), ("Smith", None))))


def test_another_batch_s_pool_in_our_well_of_a_shared_plate_is_refused():
    with pytest.raises(BadInput, match="belongs to the batch C"):
        imported(shared(), read(*by_well(A2=named("Pool 1 @ C"))), others=BATCH_C)


def test_a_role_is_read_from_whichever_target_gives_it():
    marked = CLEAN | {"A1": cell(None, control=Call.NEGATIVE)}
    reads = (read(*by_well(**CLEAN), name="E"), read(*by_well(**marked)))
    assert states(imported(batch_of(PAIRS, rule=TWO_TARGETS), *reads)) == "rrcc"


def test_a_control_listed_by_name_beside_the_wells_is_checked_too():
    batch = imported(batch_of(PAIRS), read(*by_well(**CLEAN), *by_name(("NTC", 25))))
    assert (states(batch), batch.ledger.pools.checks[1].controls[-1].site.wells) == ("rrrr", ())


def test_a_calibrator_s_name_in_another_control_s_well_gives_it_no_value():
    controls = (Control("NC", Call.NEGATIVE), Control("Cal"))
    rule = replace(CT, controls=controls, valid=("Cal > 10",))
    file = read(*by_well(A1=None, B1=None, C1=named("Cal")))
    assert states(imported(batch_of(PAIRS, rule=rule), file)) == "rrrr"
