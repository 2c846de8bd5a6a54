"""Roles and cutoffs that `cgt assay teach` does not take in silence."""

import pytest

from tests.cli.teaching_lab import TeachingLab, U, calls

WELLS = {"A1": "Pool 1", "B1": "Pool 2", "C1": "Pool 3", "D1": "NC", "E1": "PC"}


@pytest.fixture
def lab(cgt, tmp_path):
    lab = TeachingLab(cgt, tmp_path)
    lab.assay("[test]", 'positive = "<= 38"')
    return lab


def run(lab, **reads):
    """Each read has the letters of the rows in which it amplifies."""
    rows = (
        f"{well},{name},{read},{25.13 + lab.files / 100 if well[0] in hot else U}"
        for well, name in WELLS.items()
        for read, hot in reads.items()
    )
    return lab.write("Well,Sample,Target,Ct", *rows)


def ids(answer):
    return [question["id"] for question in answer["questions"]]


@pytest.mark.parametrize(("flu_a", "cy5"), [("AE", "ACE"), ("ABE", "CE"), ("AE", "ADE")])
def test_a_read_that_may_be_the_internal_control_is_not_guessed(lab, flu_a, cy5):
    file = run(lab, FluA=flu_a, FluB="E", Cy5=cy5)
    answer = lab.teach(file)
    assert not answer["taught"] and "role:cy5:target" in ids(answer)
    assert any("--role" in warning for warning in answer["warnings"])
    roles = ("--role", "Cy5=internal-control", "--role", "FluA=target")
    assert lab.json("assay", "teach", "Kit", file, *roles)["taught"]
    lab.batch()
    status = lab.json("import", "B", run(lab, FluA="AE", FluB="E", Cy5="ACE"))
    assert calls(status) == ["positive", "invalid", "negative"]


@pytest.mark.parametrize("role", ["MS2=target", "FluB=internal-control", "FluB=not-used"])
def test_a_role_that_the_example_speaks_against_is_asked_about_once(lab, role):
    file = run(lab, FluA="AE", FluB="E", MS2="ABCE")
    answer = lab.json("assay", "teach", "Kit", file, "--role", role)
    key = f"role:{role.lower().replace('=', ':')}"
    assert (answer["taught"], ids(answer)) == (False, [key])
    assert lab.json("assay", "teach", "Kit", file, "--role", role, f"--answer={key}=harmless")[
        "taught"
    ]
    assert ids(lab.teach(file)) == []


@pytest.mark.parametrize("hot", ["E", "AE", "ABE"])
def test_a_good_example_is_quiet(lab, hot):
    answer = lab.teach(run(lab, FluA=hot, FluB="E", MS2="ABCE"))
    assert (answer["taught"], answer["questions"], answer["warnings"]) == (True, [], [])


def test_an_assay_that_learnt_another_kit_can_start_again(lab):
    lab.teach(run(lab, N="AE", RP="ABCE"))
    lab.batch()
    right = run(lab, FluA="AE", FluB="E", MS2="ABCE")
    assert "--afresh" in lab.refusal("assay", "teach", "Kit", right)
    answer = lab.json("assay", "teach", "Kit", right, "--afresh")
    assert answer["warnings"] == ["Open batches keep the old rule: B."]
    lab.batch("C")
    assert calls(lab.json("import", "C", right)) == ["positive", "negative", "negative"]


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (['positive = "<= 380"'], "cutoff is Ct 380"),
        (['internal_control = "MS2"', 'internal_control_valid = "<= 3.2"'], "limit is Ct 3.2"),
        (['positive = "<= 38"', "[pool_test]", 'positive = "<= 30"'], "positive only at <= 30"),
    ],
)
def test_a_cutoff_that_looks_mistyped_is_pointed_out(cgt, tmp_path, lines, words):
    lab = TeachingLab(cgt, tmp_path)
    lab.assay("[test]", *lines)
    assert words in " ".join(lab.teach(run(lab, N="AE", MS2="ABCE"))["warnings"])


def test_blank_wells_are_listed_in_the_plate_s_order(lab):
    (blank,) = lab.teach(lab.write("Well,Ct", "D1,", "B1,", "A2,", "A1,", "E1,22.15"))["questions"]
    assert "A1, B1, D1 and A2" in blank["text"]


def test_a_new_read_s_value_is_quoted_with_its_own_well_alone(lab):
    lab.teach(run(lab, N="AE", MS2="ABCE"))
    file = run(lab, N="AE", MS2="ABCE", RSV="C")
    (question,) = lab.json("read", file, "--assay", "Kit")["questions"]
    assert "“RSV”, with “25.15” at C1. " in question["text"]
