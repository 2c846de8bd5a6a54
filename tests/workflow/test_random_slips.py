"""Whatever slips are made, no result is wrong without a finding that names its sample."""

import random
from dataclasses import replace

import pytest

from cgt_gui.lab.assays.cutoffs import Cutoffs, Threshold
from cgt_gui.lab.checks.findings import unconfirmed
from cgt_gui.lab.plates.formats import PLATE_96
from cgt_gui.lab.records.events import Problem
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.store.store import Store
from cgt_gui.workflow.proposal import accept, propose_withdrawal
from tests.workflow.played_lab import CUTOFF, SPARE_WELLS, TARGETS, PlayedLab, Well


def missing_tube(lab):
    lab.lose_tube(lab.random.choice(list(lab.positives)))


def withdrawn_tube(lab):
    sample = lab.random.choice([s for s in range(36) if s not in lab.positives])
    lab.batch = accept(lab.store, propose_withdrawal(lab.batch, sample), "leaked")
    lab.pools = [pool - {sample} for pool in lab.pools]


def stray_tube_dilutes_a_pool_away(lab):
    pool = lab.random.choice([p for p, tubes in enumerate(lab.pools) if lab.mixed(tubes)] or [0])
    planned = lab.batch.plan.design
    sample = lab.random.choice([s for s in range(36) if s not in planned.pools[pool]])
    if sample not in lab.missing:
        place = lab.batch.plan.plate_map.sites[pool].places[0]
        lab.mishap(sample, Problem.WRONG_WELL, planned.pools_of[sample], place)
        lab.pools[pool].add(sample)
        if len(lab.batch.design.pools[pool]) > len(planned.pools[pool]):
            lab.pools[pool] = set()


def target_not_chosen(lab, run):
    run.rule = run.rule.with_targets([lab.random.choice(TARGETS)])


def cutoff_of_one_sample(lab, run):
    run.rule = run.rule.with_cutoffs(Cutoffs(Threshold("<=", CUTOFF)))


def cutoff_mistyped(lab, run):
    run.rule = run.rule.with_cutoffs(Cutoffs(Threshold("<=", 28)))


def pipetted_into_a_spare_well(lab, run):
    if well := lab.amplified_well(run):
        run.wells[lab.random.choice(SPARE_WELLS)] = Well("", run.wells[well].cts)
        run.wells[well].cts = {}


def verdict_but_no_ct(lab, run):
    if well := lab.amplified_well(run):
        word = lab.random.choice(["Positive", "Inconclusive", "Repeat", "Abnormal curve"])
        run.wells[well] = Well(run.wells[well].name, {}, word)


def well_left_out_of_the_file(lab, run):
    run.wells.pop(lab.amplified_well(run), None)


def plate_turned_round(lab, run):
    facing = dict(zip(PLATE_96.wells, reversed(PLATE_96.wells), strict=True))
    turned = {facing[well]: Well("", each.cts) for well, each in run.wells.items()}
    run.wells = {well: Well(each.name, {}) for well, each in run.wells.items()} | turned


def another_plate_s_file(lab, run):
    run.plate += 1
    empty(run)


def control_failed_and_the_rerun_is_empty(lab, run):
    wells = {
        w: Well(e.name, {"N": 26.1} if e.name == "NC" else e.cts) for w, e in run.wells.items()
    }
    lab.take(replace(run, wells=wells))
    empty(run)


def rerun_lists_its_empty_wells(lab, run):
    silent = [well for well, each in run.wells.items() if not each.cts and each.name != "NC"]
    if silent:
        lab.take(replace(run, wells={w: e for w, e in run.wells.items() if w != silent[0]}))
        empty(run)


def empty(run):
    run.wells = {w: Well(e.name, e.cts if e.name == "PC" else {}) for w, e in run.wells.items()}


AT_THE_BENCH = [missing_tube, withdrawn_tube, stray_tube_dilutes_a_pool_away]
AT_THE_IMPORT = [target_not_chosen, cutoff_of_one_sample, cutoff_mistyped]
# One for each run: a second could wipe out all trace of the first, and then no one could know.
ON_THE_PLATE = [
    pipetted_into_a_spare_well,
    verdict_but_no_ct,
    well_left_out_of_the_file,
    plate_turned_round,
    another_plate_s_file,
    control_failed_and_the_rerun_is_empty,
    rerun_lists_its_empty_wells,
]


def play(path, seed, makes_slips):
    store, chance = Store(path), random.Random(seed)

    def some(slips, most):
        return chance.sample(slips, chance.randint(0, most)) if makes_slips else []

    with store.step(back_up=False):
        lab = PlayedLab(store, chance)
        for slip in sorted(some(AT_THE_BENCH, 2), key=AT_THE_BENCH.index):
            slip(lab)
        for stage in (Stage.POOLS, Stage.RETESTS, Stage.RETESTS):
            if stage is Stage.POOLS or lab.batch.unplaced_retests:
                run = lab.run(stage)
                for slip in some(AT_THE_IMPORT, 1) + some(ON_THE_PLATE, 1):
                    slip(lab, run)
                lab.take(run)
    return lab


@pytest.mark.parametrize("first_seed", range(0, 400, 100))
def test_no_result_is_wrong_without_a_check_that_names_it(tmp_path, first_seed):
    at_risk = 0
    for seed in range(first_seed, first_seed + 100):
        lab = play(tmp_path / f"{seed}.sqlite3", seed, makes_slips=True)
        named = {sample for finding in unconfirmed(lab.batch) for sample in finding.samples}
        lost = {s for s in lab.positives if lab.batch.verdicts[s].state in ("cleared", "negative")}
        false = set(lab.batch.samples_in(State.POSITIVE)) - lab.positives.keys()
        assert lost | false <= named, f"seed {seed}"
        at_risk += bool(lost)
    assert at_risk > 10, "the slips do bite"


def test_with_no_slips_every_positive_is_found_and_nothing_is_asked(tmp_path):
    for seed in range(100):
        lab = play(tmp_path / f"{seed}.sqlite3", seed, makes_slips=False)
        found = {s for s, verdict in enumerate(lab.batch.verdicts) if verdict.state == "positive"}
        assert (found, unconfirmed(lab.batch)) == (set(lab.positives), []), f"seed {seed}"
        assert lab.batch.is_decided
