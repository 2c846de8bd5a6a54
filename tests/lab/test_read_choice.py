"""Which of a file's reads count, and for which disease. Where that is unsure, a person chooses."""

from dataclasses import replace

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.importing import read_choice
from cgt_gui.lab.importing.read_choice import default_targets, find_read, resolve_rule
from cgt_gui.lab.measurements import Kind, Measurement, ResultsFile
from tests.lab.small_lab import CT, TWO_DISEASES, TWO_TARGETS, cutoffs, read, rule_of

ONE_DISEASE, FLU_AND_RSV = ("",), ("flu", "rsv")


def file_of(*names, kind=Kind.CT):
    return ResultsFile(tuple(read(name=name, kind=kind) for name in names))


def diseases_of(rule):
    return {target.name: target.disease for target in rule.targets}


def test_a_read_is_found_in_any_letter_case_but_its_exact_name_comes_first():
    assert find_read(file_of("E", "Orf1"), "ORF1").name == "Orf1"
    assert find_read(file_of("ORF1", "Orf1"), "Orf1").name == "Orf1"


@pytest.mark.parametrize("names", [("E",), ("ORF1", "Orf1")])
def test_a_read_that_is_absent_or_could_be_either_of_two_is_refused(names):
    with pytest.raises(BadInput, match="no read named orf1"):
        find_read(file_of(*names), "orf1")


def test_the_assay_s_own_targets_count_if_the_file_has_them_all():
    assert default_targets(file_of("RP", "n", "e"), TWO_TARGETS, ONE_DISEASE) == ("e", "n")


def test_reads_that_are_named_after_the_diseases_count():
    assert default_targets(file_of("RSV", "Flu"), TWO_DISEASES, FLU_AND_RSV) == ("Flu", "RSV")


@pytest.mark.parametrize("kind", [Kind.CT, Kind.CALL])
@pytest.mark.parametrize("names", [("E", "S"), ("E", "n", "N")])
def test_only_some_of_the_assay_s_targets_never_count_unasked(names, kind):
    file = file_of(*names, kind=kind)
    assert default_targets(file, TWO_TARGETS, ONE_DISEASE) == ()


def test_other_numbers_than_the_assay_s_never_count_unasked():
    other = read(name="S", preselected=True)
    assert default_targets(ResultsFile((other,)), CT, ONE_DISEASE) == ()
    with_calls = ResultsFile((other, read(name="Result", kind=Kind.CALL)))
    assert default_targets(with_calls, CT, ONE_DISEASE) == ()


def test_a_file_s_one_column_of_calls_counts_whatever_the_assay_s_targets():
    file = ResultsFile((read(name="Result", kind=Kind.CALL, preselected=True),))
    assert default_targets(file, CT, ONE_DISEASE) == ("Result",)


def test_with_no_targets_in_the_assay_the_file_s_one_measurement_counts():
    file = ResultsFile((read(name="Mean"), read(name="OD", preselected=True)))
    assert default_targets(file, Rule(), ONE_DISEASE) == ("OD",)
    assert default_targets(file_of("Mean"), Rule(), ONE_DISEASE) == ()
    assert default_targets(file_of("E", "N"), Rule(), ONE_DISEASE) == ()


def test_the_one_read_that_is_left_beside_controls_and_ignored_reads_counts():
    usual, file = Rule(internal_control="RP", ignore=("ROX",)), file_of("rp", "ROX", "MS2", "N")
    assert default_targets(file, usual, ONE_DISEASE, helpers=("MS2", None)) == ("N",)
    assert default_targets(file, usual, ONE_DISEASE) == ()


def test_the_rule_takes_the_file_s_spelling_of_each_read():
    rule = resolve_rule(replace(CT, internal_control="RP"), file_of("n", "rp"), ONE_DISEASE)
    assert (rule.target_names, rule.internal_control) == (("n",), "rp")
    elisa = rule_of("OD", kind=Kind.SIGNAL, cutoffs=cutoffs(">= 1"), reference="Ref")
    assert resolve_rule(elisa, file_of("OD", "REF", kind=Kind.SIGNAL), ONE_DISEASE) == replace(
        elisa, reference="REF"
    )


def test_a_signal_needs_a_cutoff():
    with pytest.raises(BadInput, match="needs a cutoff"):
        resolve_rule(rule_of("OD", kind=Kind.SIGNAL), file_of("OD", kind=Kind.SIGNAL), ONE_DISEASE)


@pytest.mark.parametrize("kind", [Kind.CT, Kind.CALL])
def test_a_target_is_for_the_disease_that_the_assay_gives_it_or_that_it_is_named_after(kind):
    rule = rule_of(("A", "flu"), "RSV", kind=kind)
    resolved = resolve_rule(rule, file_of("A", "RSV", kind=kind), FLU_AND_RSV)
    assert diseases_of(resolved) == {"A": "flu", "RSV": "rsv"}


def test_with_several_diseases_a_number_must_be_for_one_but_a_call_may_be_for_all():
    with pytest.raises(BadInput, match="which disease X is for"):
        resolve_rule(rule_of(("A", "flu"), "X"), file_of("A", "X"), FLU_AND_RSV)
    calls = resolve_rule(rule_of("X", kind=Kind.CALL), file_of("X", kind=Kind.CALL), FLU_AND_RSV)
    assert diseases_of(calls) == {"X": ""}


@pytest.mark.parametrize(
    ("kind", "names", "needed"),
    [(Kind.CALL, "E", {}), (Kind.CALL, "EN", {"": 2}), (Kind.CT, "E", {"": 2})],
)
def test_only_a_lone_call_stands_for_all_the_targets_that_a_positive_needs(kind, names, needed):
    rule = rule_of(*names, kind=kind, needed={"": 2})
    assert resolve_rule(rule, file_of(*names, kind=kind), ONE_DISEASE).needed == needed


def test_a_read_that_is_chosen_is_no_longer_ignored():
    rule = replace(CT, ignore=("E", "ROX")).with_targets(["e"])
    assert (rule.target_names, rule.ignore) == (("e",), ("ROX",))


@pytest.mark.parametrize(("beyond", "could_be"), [(12, True), (13, False)])
def test_numbers_of_which_many_lie_beyond_any_ct_are_signals(beyond, could_be):
    numbers = [*range(41, 71), *range(71, 71 + beyond)]
    bare = read(*map(Measurement, map(float, numbers)), kind_is_stated=False)
    assert read_choice.could_be_ct(bare) is could_be


def test_nothing_is_known_of_the_kind_while_no_read_is_chosen():
    assert read_choice.known_kind([], Rule()) is None


RENAMED = replace(file_of("N", "RP"), former_names=(("N", "FAM"), ("RP", "VIC")))


@pytest.mark.parametrize(
    ("file", "wanted", "names"),
    [
        (RENAMED, ["fam"], ["FAM", "RP"]),
        (RENAMED, ["FAM", "N"], ["N", "RP"]),
        (replace(RENAMED, reads=file_of("N", "FAM").reads), ["FAM"], ["N", "FAM"]),
    ],
)
def test_a_script_may_ask_for_a_read_by_its_former_name_unless_that_is_unclear(file, wanted, names):
    assert [each.name for each in read_choice.under_former_names(file, wanted).reads] == names


CARTRIDGE = replace(
    file_of("Probe A", "SPC", "QC"), verdicts=file_of("Test Result", kind=Kind.CALL).reads
)
VERDICT = rule_of("Test Result", kind=Kind.CALL, ignore=("QC",))


def test_an_analyser_s_verdict_counts_if_it_is_the_assay_s_target():
    assert default_targets(CARTRIDGE, VERDICT, ONE_DISEASE) == ("Test Result",)
    assert read_choice.with_verdicts(CARTRIDGE, CT) == (CARTRIDGE, CT)


def test_the_probes_behind_a_verdict_are_kept_and_not_judged():
    file, rule = read_choice.with_verdicts(CARTRIDGE, replace(VERDICT, internal_control="SPC"))
    assert file == ResultsFile((*CARTRIDGE.verdicts, *CARTRIDGE.reads))
    assert rule.ignore == ("QC", "Probe A")


def test_calls_that_each_name_a_disease_count_only_if_every_disease_has_one():
    both = ("Flu result", "RSV result")
    assert default_targets(file_of(*both, kind=Kind.CALL), TWO_DISEASES, FLU_AND_RSV) == both
    assert default_targets(file_of(*both), TWO_DISEASES, FLU_AND_RSV) == ()


@pytest.mark.parametrize(
    ("name", "counts"),
    [("Result", True), ("Flu and RSV result", True), ("Flu result", False), ("A", False)],
)
def test_a_lone_call_sums_up_all_diseases_unless_it_names_just_one(name, counts):
    file = ResultsFile((read(name=name, kind=Kind.CALL, preselected=True),))
    assert default_targets(file, TWO_DISEASES, FLU_AND_RSV) == ((name,) if counts else ())


def test_with_one_target_a_call_that_mentions_it_is_not_thereby_the_result():
    reads = read(name="N flag", kind=Kind.CALL), read(name="Call", kind=Kind.CALL, preselected=True)
    assert default_targets(ResultsFile(reads), CT, ONE_DISEASE) == ("Call",)


@pytest.mark.parametrize(("kind", "disease"), [(Kind.CALL, "flu"), (Kind.CT, "")])
def test_only_a_call_takes_its_disease_from_a_word_in_its_name(kind, disease):
    meant = read_choice.with_targets_meant(rule_of("A result", kind=kind), TWO_DISEASES)
    assert diseases_of(meant) == {"A result": disease}
    rule = resolve_rule(rule_of("Flu result", kind=kind), file_of("Flu result", kind=kind), ["flu"])
    assert diseases_of(rule) == {"Flu result": disease}


def test_beside_only_one_of_two_targets_another_call_is_not_taken_for_their_sum():
    file = file_of("Flu B", "Result", kind=Kind.CALL)
    assert default_targets(file, rule_of("Flu", "Flu B"), ONE_DISEASE) == ()
