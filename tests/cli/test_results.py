"""What `cgt import` and `cgt confirm` make of files: above all, who is not cleared."""

import pytest

from tests.cli.small_lab import NONE, RETESTS, fill_in, results, warns
from tests.labwork import ct_rows, ids_in, in_no_negative_pool, true_cts, write_csv


def test_a_clean_plate_has_no_warning(lab):
    status = lab.run(ct_rows(lab.wells)).json
    assert ids_in(status, "retest") == ["S1", "S2", "S3", "S4"]
    assert status["samples"][4]["reason"] == "Cleared by Pool 2 (plate 1, B1, no amplification)"
    assert status["warnings"] == []


def test_a_missing_well_clears_no_one(lab):
    del lab.wells["B1"]
    status = lab.run(ct_rows(lab.wells)).json
    assert results(status) == ["positive", "invalid", "negative"]
    assert warns(status, "Pool 2")


@pytest.mark.parametrize("fault", [{"D1": 33.0}, {"E1": NONE}, {"D1": None}, {"E1": ""}])
def test_a_failed_or_missing_control_is_stored_and_the_plate_can_be_run_again(lab, fault):
    wells = {well: ct for well, ct in (lab.wells | fault).items() if ct is not None}
    status = lab.run(ct_rows(wells)).json
    assert results(status) == ["invalid"] * 3
    assert warns(status, "control failed")
    status = lab.run(ct_rows(lab.wells)).json
    assert (results(status), status["warnings"]) == (["positive", "negative", "negative"], [])


def test_a_full_plate_turned_round_fails_whatever_its_pools_hold(cgt, tmp_path):
    status = cgt(
        "new",
        "F",
        "--count",
        282,
        "--family",
        "dorfman",
        "--pool-size",
        3,
        "--prevalence",
        "20%",
        "--json",
    ).json
    wells = true_cts(status, ["S1"])
    turned = {
        f"{'HGFEDCBA'[ord(well[0]) - 65]}{13 - int(well[1:])}": ct for well, ct in wells.items()
    }
    assert len(turned) == 96
    assert set(
        results(cgt("import", "F", write_csv(tmp_path / "t.csv", ct_rows(turned)), "--json").json)
    ) == {"invalid"}


def test_a_valid_result_is_replaced_only_with_a_reason(lab):
    lab.run(ct_rows(lab.wells))
    corrected = ct_rows(lab.wells | {"B1": 30.0})
    refusal = lab.run(corrected)
    assert refusal.code == 1
    assert "S5 from cleared to retest" in refusal.err and "--replace" in refusal.err
    assert results(lab.run(corrected, "--replace", "wrong threshold").json) == [
        "positive",
        "positive",
        "negative",
    ]
    history = [step["what"] for step in lab.cgt("history", "B", "--json").json["history"]]
    assert len(history) == 3 and "wrong threshold" in history[2]


def test_the_same_results_again_are_refused(lab):
    lab.run(ct_rows(lab.wells))
    assert "already have valid results" in lab.run(ct_rows(lab.wells)).err


def test_a_run_of_just_the_invalid_well_leaves_the_others_standing(lab):
    lab.run(ct_rows({well: ct for well, ct in lab.wells.items() if well != "B1"}))
    status = lab.run(ct_rows({"B1": NONE, "D1": NONE, "E1": 20.0})).json
    assert results(status) == ["positive", "negative", "negative"]


def test_results_by_name_leave_the_others_alone_and_warn_of_controls(lab):
    status = lab.run([["Pool", "Result"], ["pool 02", "Negative"], ["Pool 9", "negative"]]).json
    assert results(status) == [None, "negative", None]
    assert warns(status, "controls were not checked") and warns(status, "Pool 9")


@pytest.mark.parametrize(
    "controls", [[["NTC", "positive"], ["PC", "positive"]], [["Negative control", "negative"]]]
)
def test_controls_that_a_list_names_are_checked(lab, controls):
    assert (
        results(lab.run([["Pool", "Result"], ["Pool 2", "negative"], *controls]).json)[1]
        == "invalid"
    )


@pytest.mark.parametrize(
    ("names", "named"),
    [
        ({"A1": "Pool 2", "B1": "Pool 1"}, "belongs in plate 1, B1"),
        ({"A1": "Pool 1 @ Other"}, "batch Other"),
        ({"A1": "Tuesday Pool 1"}, "batch Tuesday"),
        ({"A1": "S1", "B1": "S2"}, "retest results"),
    ],
)
def test_the_wrong_file_is_refused_by_its_names(lab, names, named):
    lab.new("Tuesday")
    run = lab.run(lab.named(names))
    assert (run.code, named in run.err) == (1, True), run.err


def test_names_with_their_own_batch_are_taken(lab):
    status = lab.run(lab.named({"A1": "Pool 1 @ B", "B1": "B Pool 2", "C1": "Pool 3"})).json
    assert (results(status), status["warnings"]) == (["positive", "negative", "negative"], [])


def test_signs_of_the_wrong_file_warn(lab):
    lab.new("C")
    rows = lab.named({"A1": "patient x", "B1": "patient y"}, lab.wells | {"H12": 25.0})
    lab.run(rows, batch="C")
    status = lab.run(rows).json
    assert warns(status, "C also took results from")
    assert warns(status, "patient x")
    assert warns(status, "H12")


@pytest.mark.parametrize(
    ("more", "options", "named"),
    [
        ({"P24": 20.0}, [], "P24"),
        ({}, ["--plate-number", 2], "no plate 2"),
        ({}, ["--plate-number", 0], "no plate 0"),
        ({}, ["--read", "E"], "no read named E"),
        ({}, ["--competitive"], "signals"),
        ({}, ["--values", "signal", "--cutoff", 38], "kind"),
    ],
)
def test_options_and_wells_that_do_not_fit_are_refused(lab, more, options, named):
    run = lab.run(ct_rows(lab.wells | more), *options)
    assert (run.code, named in run.err) == (1, True), run.err


def test_blank_wells_beyond_the_plate_do_no_harm(lab):
    status = lab.run(ct_rows(lab.wells | {"P24": ""})).json
    assert results(status) == ["positive", "negative", "negative"]


def test_several_targets_need_a_choice_and_one_left_out_warns(lab):
    rows = [*ct_rows(lab.wells), *([well, "E", 30.0] for well in lab.wells)]
    assert "--read" in lab.run(rows).err
    assert warns(lab.run(rows, "--read", "n").json, "Ct values or calls for E")


def test_a_signal_needs_a_cutoff_and_may_take_it_from_the_controls(lab):
    rows = [["Well", "OD"], ["A1", 0.31], ["B1", 0.29], ["C1", 0.1], ["D1", 0.1], ["E1", 1.8]]
    assert "--cutoff" in lab.run(rows).err
    formula = ("--factor", 2, "--offset", "0,1")
    assert "fixed limits" in lab.run(rows, *formula).err
    limits = ("--negative-control-max", 0.2, "--positive-control-min", 1)
    assert results(lab.run(rows, *formula, *limits).json) == ["positive", "negative", "negative"]


def test_bare_numbers_that_could_be_ct_values_are_never_taken_for_signals(lab):
    lab.new("C", "--no-controls")
    rows = [["Well", "Value"], ["A1", 22.1], ["B1", 45], ["C1", 45]]
    assert "--values" in lab.run(rows, "--cutoff", 38, batch="C").err
    status = lab.run(rows, "--cutoff", 38, "--values", "ct", batch="C").json
    assert results(status) == ["positive", "negative", "negative"]


def test_our_own_results_sheet_is_filled_in_plate_by_plate(cgt, tmp_path):
    status = cgt("new", "Big", "--count", 1000, "--prevalence", "2.7%", "--json").json
    truth = {
        pool["name"]: "positive" if "S9" in pool["samples"] else "negative"
        for pool in status["pools"]
    }
    truth |= {"Negative control": "negative", "Positive control": "positive"}
    path = tmp_path / "sheets.xlsx"
    cgt("sheets", "Big", "-o", path)
    assert cgt("import", "Big", path).code == 1

    fill_in(path, lambda plate, name: truth[name] if plate == 1 and name != "Pool 94" else None)
    first = results(cgt("import", "Big", path, "--json").json)
    assert (first[93], set(first[94:])) == ("invalid", {None})
    final = cgt("import", "Big", fill_in(path, lambda _, name: truth[name]), "--json").json
    assert ids_in(final, "retest") == in_no_negative_pool(status, ["S9"])

    cgt("new", "Other", "--count", 1000, "--prevalence", "2.7%")
    assert "belongs to the batch Big" in cgt("import", "Other", path).err
    cgt("retest", "Big", "-o", path)
    fill_in(path, lambda _, name: truth.get(name, "positive" if name == "S9" else "negative"))
    assert ids_in(cgt("confirm", "Big", path, "--json").json, "positive") == ["S9"]


def test_retests_by_well_need_the_list_that_gave_the_wells(lab):
    lab.run(ct_rows(lab.wells))
    assert "Export the retest list" in lab.run(ct_rows(RETESTS), command="confirm").err
    assert lab.retest_wells()["S2"] == ("1", "B1")
    status = lab.run(ct_rows(RETESTS), command="confirm").json
    assert (ids_in(status, "positive"), ids_in(status, "negative")) == (["S2"], ["S1", "S3", "S4"])


def test_a_retest_plate_whose_control_fails_confirms_no_one(lab):
    lab.run(ct_rows(lab.wells))
    lab.retest_wells()
    status = lab.run(ct_rows(RETESTS | {"E1": 31.0}), command="confirm").json
    assert ids_in(status, "retest") == ["S1", "S2", "S3", "S4"]


def test_a_correction_never_moves_a_retest_well(lab):
    lab.run(ct_rows(lab.wells | {"A1": NONE, "C1": 30.0}))
    before = lab.retest_wells()
    lab.run(ct_rows(lab.wells | {"C1": 30.0}), "--replace", "misread")
    after = lab.retest_wells()
    assert before.items() <= after.items()
    assert after["S1"] == ("2", "A1")


def test_the_empty_well_of_a_sample_that_left_the_list_is_no_test(lab):
    lab.run(ct_rows(lab.wells | {"B1": 30.0}))
    lab.retest_wells()
    lab.run(ct_rows(lab.wells), "--replace", "misread")
    wells = {f"{row}1": NONE for row in "ABCDEFGH"} | {"B1": 24.0, "A2": NONE, "B2": 20.0}
    status = lab.run(ct_rows(wells), command="confirm").json
    assert ids_in(status, "negative") == ["S1", "S3", "S4"]


def test_retests_in_other_wells_than_listed_go_by_id_only_when_told(lab):
    lab.run(ct_rows(lab.wells))
    lab.retest_wells()
    rows = lab.named({"A1": "S2", "B1": "S1"}, {"A1": 24.0, "B1": NONE})
    assert "--ignore-wells" in lab.run(rows, command="confirm").err
    assert ids_in(lab.run(rows, "--ignore-wells", command="confirm").json, "positive") == ["S2"]


def test_a_rotor_takes_numbered_tubes(lab):
    status = lab.new("R", "--plate", "rotor-72")
    rows = [
        ["Tube", "Ct"],
        *([tube, ct] for tube, ct in true_cts(status, ["S5"]).items()),
    ]
    assert results(lab.run(rows, batch="R").json) == ["negative", "positive", "negative"]


def test_far_more_positive_pools_than_planned_warns(cgt, tmp_path):
    status = cgt("new", "B", "--count", 384, "--prevalence", "0.5%", "--json").json
    wells = true_cts(status, [f"S{number}" for number in range(1, 385, 5)])
    assert warns(
        cgt("import", "B", write_csv(tmp_path / "r.csv", ct_rows(wells)), "--json").json, "far more"
    )
