"""The rule of an import is settled in one place, whichever front end asks."""

from dataclasses import replace

import pytest

from cgt_gui.lab.assays.controls import Control
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.assays.shorthand import Shorthand
from cgt_gui.lab.importing.settling import FewerTargets, RuleChoices, settle_rule, usual_rule
from cgt_gui.lab.measurements import Call, ResultsFile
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
)

FILE = ResultsFile((read(*by_well(A1=20), preselected=True),))


def test_a_batch_that_was_planned_with_no_rule_follows_what_its_assay_has_learnt():
    batch = batch_of(PAIRS, rule=Rule())
    assert usual_rule(batch, RETESTS, replace(batch.plan.assay, test=CT)) == CT


def test_a_batch_keeps_the_rule_that_it_was_planned_with():
    batch = batch_of(PAIRS, rule=CT)
    assert usual_rule(batch, RETESTS, replace(batch.plan.assay, test=TWO_TARGETS)) == CT


def test_a_learnt_rule_with_other_controls_does_not_fit_plates_that_are_laid_out():
    batch, other = (
        batch_of(PAIRS, rule=Rule()),
        replace(CT, controls=(Control("N", Call.NEGATIVE),)),
    )
    assert usual_rule(batch, RETESTS, replace(batch.plan.assay, test=other)) == Rule()


def test_choices_are_laid_over_the_assays_rule():
    batch, choices = batch_of(PAIRS), RuleChoices(cutoffs=Shorthand(35))
    assert settle_rule(batch, CT, FILE, RuleChoices()) == CT
    assert settle_rule(batch, CT, FILE, choices).cutoffs == cutoffs("<= 35", "> 37")


def test_a_target_of_an_earlier_run_is_dropped_only_on_purpose():
    batch = batch_of(PAIRS, rule=Rule())
    batch = imported(
        batch, *plate_reads(batch, POOLS, E=[20, None], N=[20, None]), rule=TWO_TARGETS
    )
    with pytest.raises(FewerTargets, match="only N, but E and N"):
        settle_rule(batch, Rule(), FILE, RuleChoices())
    assert settle_rule(batch, Rule(), FILE, RuleChoices(("N",))).target_names == ("N",)
