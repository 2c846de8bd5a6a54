"""What a plate as a whole asks of each test: its replicates, its controls, and no open question."""

from dataclasses import replace

from cgt_gui.lab.assays.controls import USUAL_CONTROLS, Control
from cgt_gui.lab.importing.placing import GatheredControl, PlacedPlate
from cgt_gui.lab.importing.plate_calling import call_plate
from cgt_gui.lab.importing.rows import Gathered
from cgt_gui.lab.measurements import Call, Flag, Kind, Measurement, Says
from tests.lab.small_lab import CT, TWO_TARGETS, cutoffs, flagged, rule_of, signs, wells

NC, PC = USUAL_CONTROLS
NOTHING = {"N": None}


def called(rule, *tests, controls=()):
    gathered = tuple(GatheredControl(control, None, rows) for control, rows in controls)
    return call_plate(PlacedPlate(1, dict(enumerate(tests)), gathered), rule, rule.diseases, {})


def asking(question, value=None):
    flags = (Flag("OK", Says.NOTHING), Flag("new", Says.OPEN, question=question))
    return wells({"N": Measurement(value, flags=flags)})


def test_a_negative_needs_as_many_replicates_as_the_plate_s_other_tests_have():
    rule, both = replace(TWO_TARGETS, wells_per_test=2), {"E": None, "N": None}
    whole, short = wells(both, both), wells(both)
    assert signs(called(rule, whole, short).attempts) == "-x"
    assert signs(called(rule, whole, short, *[Gathered()] * 3).attempts) == "-xxxx"


def test_a_test_s_wells_may_hold_one_target_each():
    rule, test = replace(TWO_TARGETS, wells_per_test=2), wells({"E": None}, {"N": None})
    assert signs(called(rule, test, test).attempts) == "--"


def test_no_formula_uses_a_plate_s_mark():
    rule = rule_of("N", kind=Kind.SIGNAL, cutoffs=cutoffs(">= 1"), valid=("PC >= 1.5",))
    mark = Control("PC", Call.POSITIVE, is_mark=True)
    controls = [(mark, wells({"N": 3})), (PC, wells({"N": 1.25}))]
    (check,) = called(rule, wells({"N": 0.1}), controls=controls).check.validity
    assert (check.means, check.passed) == ({"PC": 1.25}, False)


def test_a_positive_control_needs_a_sound_ct_in_each_of_its_wells():
    def passes(second):
        return called(CT, controls=[(PC, wells({"N": 20}, {"N": second}))]).check.passed

    assert passes(21)
    assert not passes(39)
    assert not passes(Call.POSITIVE)
    assert not passes(flagged(21, Says.NO_CURVE))


def test_an_open_question_holds_up_only_the_tests_that_it_keeps_from_a_result():
    plate = called(CT, wells(NOTHING), asking("word"), asking("word", 20))
    assert signs(plate.attempts) == "-x+"
    assert plate.tests_by_question() == {"word": [1]}


def test_a_question_about_a_control_holds_up_the_plate_only_if_the_control_failed():
    controls = [(NC, asking("column")), (PC, wells({"N": 20}))]
    assert signs(called(CT, wells(NOTHING), controls=controls).attempts) == "-"
    controls = [(NC, asking("column")), (PC, asking("word", Call.INVALID))]
    plate = called(CT, wells(NOTHING), wells(NOTHING), controls=controls)
    assert plate.tests_by_question() == {"word": [0, 1]}
