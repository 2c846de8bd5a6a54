"""`cgt assay teach`, and what a taught assay then makes of a file."""

import shutil
import tomllib

import pytest

from tests.cli.teaching_lab import TeachingLab, U, calls, grave

WELLS = {"A1": "Pool 1", "B1": "Pool 2", "C1": "Pool 3", "D1": "NC", "E1": "PC"}
GOOD = ["negative", "positive", "negative"]
HELD = ["invalid", "positive", "negative"]
VERIFIED = "word:status:verified"


@pytest.fixture
def lab(cgt, tmp_path):
    return TeachingLab(cgt, tmp_path)


def run(lab, heading="Status", usual="Verified", none=U, above=(), **changed):
    """A plate whose Pool 2 is positive. `changed` has a well's Ct and its word."""
    cts = {"B1": 27.31 + lab.files / 100, "E1": 21.47}
    rows = (
        f"{well},{name},{changed.get(well, f'{cts.get(well, none)},{usual}')}"
        for well, name in WELLS.items()
    )
    return lab.write(*above, f"Well,Sample,Ct,{heading}", *rows)


def multiplex(lab, *targets, **changed):
    """The last target comes in every well but the negative control's."""
    rows = []
    for well, name in WELLS.items():
        for target in targets:
            amplifies = well != "D1" if target == targets[-1] else well in ("B1", "E1")
            usual = 24.13 + len(rows) / 10 if amplifies else U
            rows.append(f"{well},{name},{target},{changed.get(f'{well}_{target}', usual)}")
    return lab.write("Well,Sample,Target,Ct", *rows)


@pytest.fixture
def taught(lab):
    """A batch that was planned before its assay learnt that "Verified" is harmless."""
    lab.assay()
    lab.batch()
    lab.json(
        "--operator", "Ann", "assay", "teach", "Kit", run(lab), f"--answer={VERIFIED}=harmless"
    )
    return lab


def test_each_real_export_is_taught_with_few_questions_and_then_asks_none(
    shared, lab, own_database
):
    counts = []
    for path in (*shared.glob("exports/*/*"), *shared.glob("diagnostic-exports/*-*")):
        shutil.rmtree(own_database.parent, ignore_errors=True)
        lab.assay()
        if "kinetic" in path.name or "curves-only" in path.name:
            assert path.name in lab.refusal("assay", "teach", "Kit", path)
            continue
        counts.append(len(lab.teach_fully(path)))
        assert counts[-1] <= 3 and lab.questions(path) == [], path.name
    assert len(counts) == 46


def test_a_question_shows_its_cells_and_what_the_controls_suggest(lab):
    lab.assay()
    (blank,) = lab.teach(run(lab, usual="OK", none=""))["questions"]
    assert (blank["id"], blank["suggested"]) == ("blank", "negative")
    assert blank["answers"] == ["negative", "positive", "inconclusive", "invalid"]
    assert "A1, C1 and D1" in blank["text"]
    (word,) = lab.teach(run(lab, usual="OK", A1=f"{U},x=1?"))["questions"]
    assert word["suggested"] is None and not set("= ?") & set(word["id"])


def test_answers_hold_for_an_open_batch_and_its_records_name_them(taught, tmp_path):
    status = taught.json("import", "B", run(taught))
    assert (calls(status), grave(status)) == (GOOD, [])
    taught.json("assay", "teach", "Kit", "--take-back", VERIFIED)
    assert calls(taught.json("status", "B")) == GOOD
    assert taught.questions(run(taught)) == [VERIFIED]
    said = "“Verified” under “Status”: it has no bearing on the result (Ann, "
    assert said in taught.json("history", "B")["history"][-1]["what"]

    import openpyxl

    taught.json("report", "B", "-o", tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    assert any(said in str(cell) for sheet in book for row in sheet.values for cell in row)


def test_what_was_taught_travels_in_the_assays_file(taught, tmp_path, own_database):
    path = tmp_path / "kit.toml"
    taught.json("assay", "export", "Kit", "-o", path)
    (answer,) = tomllib.loads(path.read_text("utf-8"))["taught"]["ct"]["answers"]
    assert (answer["word"], answer["answer"], answer["user"]) == ("Verified", "harmless", "Ann")
    shutil.rmtree(own_database.parent)
    taught.json("assay", "add", path)
    assert taught.questions(run(taught, A1=f"{U},Halted")) == ["word:status:halted"]
    path.write_text(path.read_text("utf-8").replace('"harmless"', '"speaks"'), "utf-8")
    assert "taught.answers.answer" in taught.refusal("assay", "add", path, "--replace")


def test_an_answer_at_an_import_is_for_that_run_only(taught):
    file = run(taught, A1=f"{U},Halted")
    status = taught.json("import", "B", file, "--answer", "word:status:halted=positive")
    assert calls(status)[0] == "inconclusive"
    assert taught.questions(file) == ["word:status:halted"]


def test_a_comment_is_never_remembered(taught):
    file = run(taught, "Comment", "", A1=f"{U},new tips")
    taught.teach(file, "comment:new-tips=harmless")
    assert taught.questions(file) == ["comment:new-tips"]


def test_a_column_that_speaks_leads_to_its_words(taught):
    example = run(taught, "Reportable", "Go")
    assert [q["id"] for q in taught.teach(example, "column:reportable=speaks")["questions"]] == [
        "word:reportable:go"
    ]
    taught.teach(example, "word:reportable:go=harmless")
    assert calls(taught.json("import", "B", run(taught, "Reportable", "Go", A1=f"{U},No"))) == HELD


@pytest.mark.parametrize(
    ("cell", "call"),
    [("30.2,Anything", "positive"), (f"{U},Failed", "invalid"), (f"{U},POS", "inconclusive")],
)
def test_a_harmless_column_overrules_no_number_and_no_known_word(taught, cell, call):
    taught.teach(run(taught, "Bench", "Left"), "column:bench=harmless")
    assert calls(taught.json("import", "B", run(taught, "Bench", "Right", A1=cell)))[0] == call


@pytest.mark.parametrize("cell", ["31.2*", "weak pos?"])
def test_what_speaks_of_a_signal_cannot_be_called_negative(taught, cell):
    file = run(taught, A1=f"{cell},Verified")
    (question,) = taught.questions(file)
    refusal = taught.refusal("import", "B", file, "--answer", f"{question}=negative")
    assert "positive, inconclusive and invalid" in refusal


def test_no_answer_passes_a_control(lab):
    lab.assay()
    lab.batch()
    lab.teach(multiplex(lab, "N", "RP"))
    answer = ("--answer", "value:fine=positive")
    assert calls(lab.json("import", "B", multiplex(lab, "N", "RP", A1_RP="fine"), *answer)) == HELD
    lab.batch("C")
    status = lab.json("import", "C", multiplex(lab, "N", "RP", E1_N="fine"), *answer)
    assert grave(status) == ["control-failed"]


def test_a_question_about_the_controls_is_answered_by_importing_again(taught):
    file = run(taught, none="")
    assert grave(taught.json("import", "B", file)) == ["control-failed", "open-question"]
    status = taught.json("import", "B", file, "--answer", "blank=negative")
    assert (calls(status), status["findings"]) == (GOOD, [])


def test_a_blank_beside_a_word_for_negative_stays_invalid(taught):
    taught.teach(run(taught, none=""), "blank=negative")
    assert calls(taught.json("import", "B", run(taught, A1=",Verified"))) == HELD


@pytest.mark.parametrize("control", ["RNase P", "Cy5"])
def test_the_internal_control_is_told_by_its_name_or_its_values(lab, control):
    lab.assay("[test]", 'positive = "<= 38"', "[pool_test]", 'positive = "<= 40"')
    lab.batch()
    roles = lab.teach(multiplex(lab, "E", "N", control))["roles"]
    assert roles == {"E": "target", "N": "target", control: "internal-control"}
    file = multiplex(lab, "E", "N", control, **{f"A1_{control}": U, "C1_E": 39, "C1_N": 39})
    assert calls(lab.json("import", "B", file)) == ["invalid", "positive", "positive"]
    lab.json("assay", "export", "Kit", "-o", lab.folder / "kit.toml")
    test = tomllib.loads((lab.folder / "kit.toml").read_text("utf-8"))["test"]
    assert (test["internal_control"], test["positive"]) == (control, "<= 38")


def test_a_read_that_is_not_used_asks_nothing_and_a_new_one_does(lab):
    lab.assay()
    lab.batch()
    on_purpose = ("--role", "X=not-used", "--answer", "role:x:not-used=harmless")
    lab.json("assay", "teach", "Kit", multiplex(lab, "N", "X", "RP"), *on_purpose)
    status = lab.json("import", "B", multiplex(lab, "N", "X", "Y", "RP", A1_X=22.2))
    assert (calls(status), grave(status)[0]) == (
        ["invalid", "positive", "invalid"],
        "open-question",
    )
    assert [q["id"] for q in status["questions"]] == ["read:y"]


def test_another_method_has_its_own_lessons(lab):
    lab.assay("[pool_test]", 'values = "signal"', 'positive = ">= 0.3"')
    assert "“ct”" in lab.refusal("assay", "teach", "Kit", run(lab))
    lab.json("assay", "teach", "Kit", run(lab), "--stage", "retests")
    lab.batch()
    ods = {
        "A1": "0.05,Left",
        "B1": "1.5,Left",
        "C1": "0.06,Left",
        "D1": "0.04,Left",
        "E1": "2,Left",
    }
    file = lab.write("Well,OD450,Bench", *(f"{well},{od}" for well, od in ods.items()))
    assert calls(lab.json("import", "B", file)) == GOOD


def test_a_plate_number_that_is_not_ours_is_asked_about(taught):
    file = run(taught, above=["Plate number,17", ""])
    assert "--answer plate=harmless|speaks" in taught.refusal("import", "B", file)
    assert "no plate 17" in taught.refusal("import", "B", file, "--answer", "plate=speaks")
    assert calls(taught.json("import", "B", file, "--answer", "plate=harmless")) == GOOD


def test_a_table_is_asked_about_even_if_the_example_has_no_positive_in_it(taught):
    def with_table(call):
        return run(taught, above=["Name,Outcome", "Mill Farm,negative", f"Hill Farm,{call}", ""])

    assert taught.teach_fully(with_table("negative")) == ["table:name-outcome"]
    assert taught.questions(with_table("positive")) == []
    taught.teach(with_table("negative"), "table:name-outcome=speaks")
    assert grave(taught.json("import", "B", with_table("positive"))) == ["doubtful-read"]


def test_standards_that_the_example_had_are_no_stray_signal(taught):
    def with_well(name):
        path = run(taught)
        path.write_text(f"{path.read_text()}H12,{name},18.3,Verified\n")
        return path

    assert grave(taught.json("import", "B", with_well("STD1"))) == ["stray-signal"]
    taught.teach(with_well("STD1"))
    for name, findings in (("STD2", []), ("Smith", ["stray-signal"])):
        taught.batch(name)
        assert grave(taught.json("import", name, with_well(name))) == findings


def test_another_unit_is_no_negative(lab):
    lab.assay("[test]", 'values = "signal"', 'positive = ">= 40"')
    lab.batch("B", 12, "--plate", "tubes", "--no-controls")
    lab.teach(lab.write("Pool,Load", "1,20 copies/mL", "2,Not detected"))
    file = lab.write("Pool,Load", "1,3.1 log copies/mL", "2,1.250 copies/mL", "3,Not detected")
    assert calls(lab.json("import", "B", file)) == HELD


def test_a_title_may_change_but_not_its_wavelength(lab):
    def titled(title):
        return lab.write(title, ",1,2,3", "A,0.05,1.5,0.06", "B,0.04,1.7,0.07")

    lab.assay("[test]", 'values = "signal"', 'positive = ">= 0.3"')
    lab.teach(titled("Monday's absorbance at 450 nm"))
    assert lab.questions(titled("Tuesday's absorbance at 450 nm")) == []
    assert "lacks" in lab.refusal("read", titled("Absorbance at 620 nm"), "--assay", "Kit")


def test_an_example_that_cannot_teach_is_refused_by_name(lab):
    lab.assay("[test]", 'targets = ["N", "E"]')
    assert "lacks E," in lab.refusal("assay", "teach", "Kit", multiplex(lab, "N", "RP"))
    empty = lab.write("Well,Ct", "A1,", "B1,")
    assert f"{empty.name} has no results" in lab.refusal("assay", "teach", "Kit", empty)
    lab.json("assay", "export", "Kit", "-o", lab.folder / "kit.toml")
    assert "taught" not in (lab.folder / "kit.toml").read_text("utf-8")


def test_wrong_controls_are_pointed_out_before_anything_is_learnt(lab):
    lab.assay()
    file = run(lab, D1="30.1,Verified")
    answer = lab.teach(file, f"{VERIFIED}=harmless")
    assert (answer["taught"], answer["answers"]) == (False, [])
    assert [q["id"] for q in answer["questions"]] == ["controls"]
    assert "negative control failed (D1, Ct 30.1" in answer["warnings"][0]
    assert lab.teach(file, "controls=harmless")["taught"]


def test_an_unknown_question_or_answer_is_refused_with_the_choices(taught):
    file = run(taught, A1=f"{U},Halted")
    for command in (("assay", "teach", "Kit", file), ("import", "B", file)):
        assert "are word:status:halted." in taught.refusal(*command, "--answer", "halted=harmless")
        assert "and harmless." in taught.refusal(*command, "--answer", "word:status:halted=fine")
        assert "ID=ANSWER" in taught.refusal(*command, "--answer", "harmless")
    assert VERIFIED in taught.refusal("assay", "teach", "Kit", "--take-back", "blank")
    assert "not-used" in taught.refusal("assay", "teach", "Kit", file, "--role", "Ct=spare")


def test_an_untaught_assay_asks_nothing_but_can_be_answered(lab):
    lab.assay()
    lab.batch()
    status = lab.json("import", "B", file := run(lab, "Bench", "", A1=f"{U},dried out"))
    assert (calls(status), grave(status), status["questions"]) == (HELD, ["no-valid-result"], [])
    assert calls(lab.json("import", "B", file, "--answer", "column:bench=harmless")) == GOOD
