"""What an assay learns holds at once for its open batches, and a person's choices go over that."""

from dataclasses import replace

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.cutoffs import parse_threshold
from cgt_gui.lab.assays.lessons import Lessons
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.importing.read_choice import UnclearKind
from cgt_gui.lab.importing.settling import (
    RuleChoices,
    has_fewer_targets,
    lessons_for,
    settle_rule,
    usual_rule,
)
from cgt_gui.lab.measurements import Kind, Pointer, ResultsFile
from tests.lab.small_lab import (
    CT,
    PAIRS,
    POOLS,
    RETESTS,
    TWO_TARGETS,
    batch_of,
    by_well,
    cutoffs,
    imported,
    plate_reads,
    read,
    rule_of,
)

WITH_CONTROL = replace(CT, internal_control="RP", internal_control_valid=parse_threshold("<= 35"))
ELISA = rule_of("450", kind=Kind.SIGNAL, cutoffs=cutoffs(">= 1"))
HERE, THERE = Pointer("Sheet", 1, 1, Kind.CT), Pointer("Sheet", 9, 1, Kind.CT)


def once_taught(planned, learnt):
    saved = Assay(test=learnt, lessons={learnt.kind: Lessons()})
    return usual_rule(batch_of(PAIRS, rule=planned), RETESTS, saved)


def settled(usual, *reads, **choices):
    file = ResultsFile(reads)
    return settle_rule(batch_of(PAIRS, rule=usual), usual, file, RuleChoices(**choices))


def test_an_open_batch_takes_on_an_internal_control_with_its_limit_but_keeps_its_cutoffs():
    assert once_taught(CT, replace(WITH_CONTROL, cutoffs=cutoffs("<= 30"))) == WITH_CONTROL


def test_a_limit_is_taken_on_only_with_its_internal_control():
    laxer = replace(WITH_CONTROL, internal_control_valid=parse_threshold("<= 40"))
    assert once_taught(WITH_CONTROL, laxer) == WITH_CONTROL
    assert once_taught(CT, replace(laxer, targets=(), internal_control="N")) == CT


def test_an_open_batch_keeps_its_targets_and_adds_to_the_reads_that_it_ignores():
    usual = once_taught(replace(CT, ignore=("ROX",)), replace(TWO_TARGETS, ignore=("Cy5",)))
    assert (usual.target_names, usual.ignore) == (("N",), ("ROX", "Cy5"))


def test_what_was_learnt_of_another_method_does_not_hold():
    assert once_taught(CT, replace(ELISA, reference="620")) == CT


def test_an_open_batch_finds_its_values_where_they_were_last_pointed_at():
    assert once_taught(replace(CT, pointer=HERE), replace(CT, pointer=THERE)).pointer == THERE
    assert once_taught(replace(CT, pointer=HERE), CT).pointer == HERE
    assert once_taught(TWO_TARGETS, replace(TWO_TARGETS, pointer=THERE)).pointer == THERE


def test_today_s_lessons_count_and_the_plan_s_copy_only_if_they_are_gone():
    old, new = Lessons(("old",)), Lessons(("new",))
    batch = batch_of(PAIRS, lessons={Kind.CT: old})
    assert lessons_for(batch, Kind.CT, Assay(lessons={Kind.CT: new})) == new
    assert lessons_for(batch, Kind.CT, Assay()) == old


def test_the_chosen_reads_are_those_of_every_role():
    choices = RuleChoices(("N",), internal_control="RP", reference="620", ignore=("ROX",))
    assert choices.read_names == ("N", "RP", "620", "ROX")


def test_a_written_rule_takes_the_place_of_the_assay_s():
    written, file = replace(CT, cutoffs=cutoffs("<= 35")), ResultsFile((read(),))
    assert settle_rule(batch_of(PAIRS), CT, file, RuleChoices.of(written)) == written


def test_a_read_that_was_given_another_role_is_not_taken_for_the_target():
    usual, reads = replace(CT, targets=()), (read(), read(name="RP"))
    assert settled(usual, *reads, internal_control="RP", internal_control_limit=35) == WITH_CONTROL
    assert settled(usual, *reads, ignore=("RP",)) == replace(CT, ignore=("RP",))


def test_a_reference_is_subtracted_whether_it_was_chosen_or_is_the_assay_s():
    reads = [read(name=name, kind=Kind.SIGNAL) for name in ("450", "620")]
    with_reference = replace(ELISA, reference="620")
    assert settled(replace(ELISA, targets=()), *reads, reference="620") == with_reference
    assert settled(with_reference, *reads) == with_reference


def test_bare_numbers_are_cts_only_if_a_person_or_the_assay_says_so():
    cells = by_well(A1=25.3, B1=31.2)
    bare = read(*cells, kind=Kind.SIGNAL, kind_is_stated=False, preselected=True)
    with pytest.raises(UnclearKind):
        settled(Rule(), bare)
    assert settled(Rule(), bare, kind=Kind.CT).kind is Kind.CT
    assert settled(CT, bare).kind is Kind.CT


def test_a_person_who_contradicts_the_file_about_its_values_is_refused():
    with pytest.raises(BadInput, match="of the kind"):
        settled(CT, read(), kind=Kind.SIGNAL)


def test_an_extra_target_of_one_run_is_not_asked_of_the_next_if_the_assay_names_its_own():
    batch = batch_of(PAIRS)
    reads = plate_reads(batch, POOLS, E=[20, None], N=[20, None])
    batch = imported(batch, *reads, rule=TWO_TARGETS)
    assert settle_rule(batch, CT, ResultsFile((read(),)), RuleChoices()) == CT


def test_one_call_may_sum_up_several_targets():
    assert not has_fewer_targets(rule_of("Result", kind=Kind.CALL), TWO_TARGETS)


def test_only_a_lone_target_that_was_pointed_at_anew_takes_another_s_place():
    planned, other = replace(CT, pointer=HERE), CT.with_targets(["E"])
    assert once_taught(planned, replace(other, pointer=THERE)).target_names == ("E",)
    assert once_taught(planned, replace(other, pointer=HERE)).target_names == ("N",)
    assert once_taught(TWO_TARGETS, replace(other, pointer=THERE)).target_names == ("E", "N")
