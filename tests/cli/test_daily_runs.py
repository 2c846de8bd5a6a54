"""A lab's habits from one day's file to the next, and the slips that they must not hide."""

import pytest

from tests.cli.teaching_lab import TeachingLab, U, calls, grave

GOOD = ["negative", "positive", "negative"]


@pytest.fixture
def lab(cgt, tmp_path):
    lab = TeachingLab(cgt, tmp_path)
    lab.assay()
    lab.batch()
    return lab


def plate(lab, names=("Pool 1", "Pool 2", "Pool 3"), cts=(U, 27.31, U), control=U):
    rows = map("{},{},{}".format, ("A1", "B1", "C1"), names, cts)
    return lab.write("Well,Sample,Ct", *rows, f"D1,NC,{control}", "E1,PC,21.47")


def numbered(lab, first):
    return plate(lab, [f"Pool {first + step}" for step in range(3)])


@pytest.mark.parametrize("first", [2, 340])
def test_pools_may_bear_the_labs_running_numbers(lab, first):
    assert lab.teach_fully(numbered(lab, 211)) == ["names"]
    status = lab.json("import", "B", numbered(lab, first))
    assert (calls(status), grave(status)) == (GOOD, [])


def test_numbers_of_pools_are_believed_until_they_are_answered_for(lab):
    assert lab.teach_fully(numbered(lab, 1)) == []
    assert "Pool 340" in lab.refusal("import", "B", numbered(lab, 340))
    lab.teach(numbered(lab, 95), "names=speaks")
    assert "Pool 340" in lab.refusal("import", "B", numbered(lab, 340))


def test_running_numbers_do_not_hide_another_batchs_file(lab):
    lab.teach_fully(numbered(lab, 211))
    lab.batch("Other")
    theirs = plate(lab, [f"Pool {number} @ Other" for number in (1, 2, 3)])
    assert "belongs to the batch Other" in lab.refusal("import", "B", theirs)


@pytest.mark.parametrize(
    ("example", "findings"),
    [(("Ash", "Elm", "Oak"), []), (("K-1", "K-2", "K-3"), ["strange-names"])],
)
def test_names_that_follow_no_pattern_may_be_any(lab, example, findings):
    lab.teach(plate(lab, example))
    assert (
        grave(lab.json("import", "B", plate(lab, ("Mill End", "St. Anne", "Dale Top")))) == findings
    )


def test_the_labs_own_names_do_not_hide_a_blank_in_a_pools_well(lab):
    lab.teach(plate(lab, ("K-1", "K-2", "K-3")))
    status = lab.json("import", "B", plate(lab, ("K-4", "K-5", "Blank")))
    (finding,) = (each for each in status["findings"] if each["code"] == "strange-names")
    assert finding["samples"] == status["pools"][2]["samples"]


def sheet_of(lab, status, first=1):
    """All the plates of a batch in one file. Only its last pool is positive."""
    wells = [(each, each["kind"] == "positive") for each in status["controls"]]
    wells += [(pool, pool is status["pools"][-1]) for pool in status["pools"]]
    rows = (
        f"{each['plate'] + first - 1},{each['well']},{target},{ct}"
        for each, is_positive in wells
        for target, ct in (("N", 24.31 if is_positive else U), ("RP", 27.52))
    )
    return lab.write("Plate,Well,Target,Ct", *rows)


@pytest.mark.parametrize(("example", "today"), [(12, 400), (400, 12)])
def test_a_file_may_hold_more_or_fewer_plates_than_the_example(lab, example, today):
    file = sheet_of(lab, lab.batch("Example", example))
    lab.teach(file, *(["plate=speaks"] if example == 12 else []))
    status = lab.json("import", "Today", sheet_of(lab, lab.batch("Today", today)))
    assert calls(status) == ["negative"] * (today // 4 - 1) + ["positive"]
    assert grave(status) == []


def beside(lab, heading, first, others):
    rows = (f"B1,27.31,{others}", f"C1,{U},{others}", f"D1,{U},{others}", f"E1,21.47,{others}")
    return lab.write(f"Well,Ct,{heading}", f"A1,{U},{first}", *rows)


@pytest.mark.parametrize(
    ("heading", "first", "others", "call"),
    [
        ("Reportable", "No", "Yes", "invalid"),
        ("Shape", "Sigmoid", "Flat", "invalid"),
        ("Shape", "Non-sigmoid", "Flat", "negative"),
        ("Released", "No", "No", "negative"),
        ("Urgent", "No", "Yes", "negative"),
        ("Model", "Sigmoid", "Sigmoid", "negative"),
    ],
)
def test_words_against_a_negative_need_no_teaching(lab, heading, first, others, call):
    assert calls(lab.json("import", "B", beside(lab, heading, first, others)))[0] == call


def test_a_harmless_column_does_not_release_a_withheld_result(lab):
    lab.teach_fully(beside(lab, "Reportable", "Yes", "Yes"))
    file = beside(lab, "Reportable", "No", "Yes")
    assert calls(lab.json("import", "B", file)) == ["invalid", "positive", "negative"]


def test_no_answer_makes_a_negative_of_a_failure_in_rdes(lab):
    cts = {"A1": -1, "B1": 27.31, "C1": -1}
    rows = [f"{well},,unkn,N,toi,FAM,{ct}" for well, ct in cts.items()]
    lab.teach(plate(lab, cts=cts.values()), "value:minus-1=negative")
    lab.batch("Bare", 12, "--no-controls")
    file = lab.write("Well,Sample,Sample Type,Target,Target Type,Dye,Cq", *rows)
    status = lab.json("import", "Bare", file, "--read", "N")
    assert calls(status) == ["invalid", "positive", "invalid"]


@pytest.mark.parametrize("option", ["--plate=384", "--values=ct", "--stage=pools"])
def test_an_option_of_an_example_needs_the_example(lab, option):
    lab.teach(plate(lab, cts=("", 27.31, ""), control=""), "blank=negative")
    run = lab.cgt("assay", "teach", "Kit", "--take-back", "blank", option)
    assert run.code == 2
    assert option.partition("=")[0] in run.err.splitlines()[-1]


def test_pools_under_name_keep_their_results_beside_a_longer_id(lab):
    rows = (f"Pool {n},X-{n},{ct}" for n, ct in enumerate((U, 27.31, U), 1))
    assert calls(lab.json("import", "B", lab.write("Name,lab_sample_id,Ct", *rows))) == GOOD


def test_plates_under_the_labs_own_numbers_are_counted_from_the_lowest(lab):
    assert lab.teach_fully(sheet_of(lab, lab.batch("Example", 400), first=311)) == ["plate"]
    file = sheet_of(lab, lab.batch("Today", 420), first=313)
    status = lab.json("import", "Today", file)
    assert (calls(status), grave(status)) == (["negative"] * 104 + ["positive"], [])
    lab.batch("Larger", 800)
    assert "unclear which is which" in lab.refusal("import", "Larger", file)


def test_one_n_a_does_not_void_the_blanks_that_mean_negative(lab):
    lab.teach(plate(lab, cts=("", 27.31, ""), control=""), "blank=negative")
    status = lab.json("import", "B", plate(lab, cts=("", 26.52, ""), control="n/a"))
    assert (calls(status), grave(status)) == (GOOD, [])
    lab.batch("C")
    status = lab.json("import", "C", plate(lab, cts=("", "n/a", ""), control=""))
    assert calls(status) == ["negative", "invalid", "negative"]
    assert [each["id"] for each in status["questions"]] == ["value:n-a"]


def test_blanks_stay_invalid_where_nan_is_the_word_for_negative(lab):
    lab.teach(plate(lab, cts=("NaN", 27.31, "NaN"), control="NaN"))
    status = lab.json("import", "B", plate(lab, cts=("", "NaN", ""), control="NaN"))
    assert (calls(status), status["questions"]) == (["invalid", "negative", "invalid"], [])


def results(lab, *cells, heading="Result"):
    rows = (f"Pool {number},{cell}" for number, cell in enumerate(cells, 1))
    return lab.write(f"Sample ID,{heading}", *rows)


@pytest.mark.parametrize("example", [["Zika NEGATIVE"], ["Zika NEGATIVE"] * 3])
@pytest.mark.parametrize(
    ("verdict", "call"),
    [
        ("Zika POSITIVE", "positive"),
        ("Zika DETECTED LOW", "positive"),
        ("Zika not detected", "negative"),
        ("Zika NEGATIVE", "negative"),
        ("Dengue NEGATIVE", "invalid"),
        ("Zika NEGATIVE dried", "invalid"),
        ("Zika probably NEGATIVE", "invalid"),
    ],
)
def test_an_analyte_is_learnt_for_every_wording(lab, example, verdict, call):
    lab.teach_fully(results(lab, *example))
    assert calls(lab.json("import", "B", results(lab, verdict)))[0] == call


def test_an_analyte_is_forgotten_with_its_answer(lab):
    lab.teach_fully(results(lab, "Zika NEGATIVE"))
    lab.json("assay", "teach", "Kit", "--take-back", "value:zika-negative")
    assert calls(lab.json("import", "B", results(lab, "Zika not detected")))[0] == "invalid"


def test_amounts_may_stand_under_result_with_their_unit_beside_them(lab):
    none = "Target Not Detected,"
    file = results(lab, none, "4.18E+04,cp/mL", none, heading="Result,Unit")
    assert calls(lab.json("import", "B", file, "--values=signal", "--cutoff=20")) == GOOD


def test_a_read_is_found_under_the_name_of_its_own_heading(lab):
    cells = ("pos,neg", "neg,pos", "neg,neg")
    rows = [f"Pool {number},{pair}" for number, pair in enumerate(cells, 1)]
    file = lab.write(",HIV,HBV", "Sample,Result,Result", *rows)
    assert [read["name"] for read in lab.json("read", file)["reads"]] == [
        "HIV Result",
        "HBV Result",
    ]
    status = lab.json("import", "B", file, "--read=Result (2)", "--ignore-read=Result")
    assert (calls(status), grave(status)) == (GOOD, [])


def test_one_diseases_positive_says_nothing_against_anothers_negative(lab):
    file = results(lab, "pos,neg", "neg,pos", "neg,neg", heading="HIV,HBV")
    assert calls(lab.json("import", "B", file, "--read=HBV", "--ignore-read=HIV")) == GOOD


def test_a_stored_assay_finds_its_target_under_that_name_too(cgt, tmp_path):
    lab = TeachingLab(cgt, tmp_path)
    lab.assay("[test]", 'targets = ["N (2)"]', 'ignore = ["N"]')
    lab.batch()
    rows = (f"Pool 1,22.1,{U}", f"Pool 2,{U},27.3", f"Pool 3,{U},{U}")
    assert calls(lab.json("import", "B", lab.write(",Old,New", "Sample,N,N", *rows))) == GOOD
