"""Plans and assays in words, the same on screen and on paper."""

from collections import Counter

from cgt_gui.lab.assays.assay import Assay, Volumes
from cgt_gui.lab.bench.volumes import microlitres, pool_volume, retest_volume, tube_volume
from cgt_gui.lab.measurements import Kind
from cgt_gui.lab.plates.laying_out import next_free_well
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.planning import planning_facts, pool_limit_words, pooling_rules
from cgt_gui.lab.words.rules import layout_words, rule_words
from cgt_gui.wording import counted, in_full, percent, span

Facts = list[tuple[str, str]]


def pooling_note(assay: Assay) -> str:
    """What a cleared sample's reader must know."""
    swab = " or an inadequate sample" if assay.rule(Stage.POOLS).kind is Kind.CT else ""
    return (
        f"A cleared sample was tested in a pool, not alone. A pool can hide a weak positive{swab}."
    )


def design_words(plan: BatchPlan) -> str:
    if not plan.pools:
        return "No pooling: each sample is tested alone"
    family = plan.family.label if plan.family else "The lab's own design"
    sizes = span([len(pool) for pool in plan.pools])
    splits = [len(pools) for pools in plan.design.pools_of if pools]
    words = (
        f"{family}: {counted(len(plan.pools), 'pool')} of {sizes}, each sample in {span(splits)}"
    )
    alone = len(plan.samples) - len(splits)
    return f"{words}, but {alone:,} tested alone" if alone else words


def plan_facts(plan: BatchPlan, with_expected_tests: bool = True) -> Facts:
    facts = [("Samples", f"{len(plan.samples):,}"), ("Assay", plan.assay.name)]
    if plan.prevalence is not None:
        risks = plan.risks and f", from {percent(min(plan.risks))} to {percent(max(plan.risks))}"
        facts.append(("Estimated prevalence", f"{percent(plan.prevalence)}{risks or ''}"))
    facts.append(("Design", design_words(plan)))
    if rules := pooling_rules(plan.assay):
        facts.append(("Rules", rules))
    if plan.assay.negatives > 1:
        facts.append(("To clear a sample", counted(plan.assay.negatives, "negative pool")))
    if with_expected_tests and plan.expected_tests is not None:
        expected = f"{plan.expected_tests:,.1f}, retests included"
        bound = f"lower bound {plan.lower_bound:,.1f}"
        if plan.expected_missed:
            bound += ", if none is missed"
        facts.append(("Expected tests", f"{expected} ({bound})"))
    if plan.expected_missed:
        facts.append(("Expected to miss", f"about {plan.expected_missed:.1%} of positives"))
    if plan.pools:
        facts.append(("Plates" if plan.plate.has_wells else "Run in", _plate_words(plan)))
    facts.append(("Planned", f"{plan.stamp.when} by {plan.stamp.user}"))
    return facts


def _plate_words(plan: BatchPlan) -> str:
    plate_map = plan.plate_map
    names = in_full(dict.fromkeys(each.control.name for each in plate_map.controls_of(1)))
    if not plan.plate.has_wells:
        return plan.plate.title + (f", with the controls {names}" if names else "")
    controls = f"each with the controls {names}" if names else "without controls"
    text = f"{len(plate_map.plates)} × {plan.plate.title}, {controls}"
    if names and plan.assay.mark_plates:
        text += ", and marked by the well of its positive control"
    rule = plan.assay.rule(Stage.POOLS)
    if rule.wells_per_test > 1:
        text += f"; {rule.wells_per_test} wells for each pool"
    if plate_map.shared_plates:
        text += f"; the first is shared, from {plate_map.sites[0].well}"
        if free := next_free_well(plan.plate, rule, plate_map, 1):
            text += f", and free from {free}"
    return text


def assay_facts(assay: Assay) -> Facts:
    return [*pooling_facts(assay), *rule_facts(assay), *layout_facts(assay)]


def pooling_facts(assay: Assay) -> Facts:
    accuracy = assay.accuracy
    quality = "not entered, so all figures assume a perfect test"
    if assay.dilution:
        quality = "not entered, so dilution is the only loss that is counted"
    if not accuracy.is_perfect:
        quality = (
            f"{percent(accuracy.sensitivity)} sensitive and {percent(accuracy.specificity)} "
            f"specific in a pool; {percent(accuracy.individual_sensitivity)} and "
            f"{percent(accuracy.individual_specificity)} alone"
        )
    return [
        *([("Looks for", assay.looks_for)] if assay.looks_for else []),
        ("Largest pool", pool_limit_words(assay)),
        ("To clear a sample", counted(assay.negatives, "negative pool")),
        ("Accuracy", quality),
        *planning_facts(assay),
        ("Aliquot", aliquot_words(assay.volumes)),
    ]


def aliquot_words(volumes: Volumes) -> str:
    aliquot = microlitres(volumes.aliquot_ul)
    if volumes.test_ul is None:
        return aliquot
    return f"at least {aliquot}, and enough for a test of {microlitres(volumes.test_ul)}"


def layout_facts(assay: Assay) -> Facts:
    pools, alone = (layout_words(assay.rule(stage)) for stage in Stage)
    if assay.mark_plates:
        pools, alone = (f"{words}; each plate is marked" for words in (pools, alone))
    if pools == alone:
        return [("Plate", alone)]
    return [("Pools' plate", pools), ("Retests' plate", alone)]


def rule_facts(assay: Assay) -> Facts:
    """How pools and samples are called: once, if that is the same."""
    pools, alone = (
        "chosen at the first import" if rule.is_blank else rule_words(rule)
        for rule in map(assay.rule, Stage)
    )
    return [("Results", alone)] if pools == alone else [("Pools", pools), ("Retests", alone)]


def volume_facts(plan: BatchPlan) -> Facts:
    if not plan.pools:
        return []
    volumes = plan.assay.volumes
    pools = [pool_volume(plan, pool) for pool in range(len(plan.pools))]
    retest = f"{microlitres(retest_volume(plan))} for a retest"
    return [
        ("Transfers", f"{plan.design.transfers:,} of {microlitres(volumes.aliquot_ul)} each"),
        ("In each pool", f"{span(pools)} µL"),
        ("From each tube", f"up to {microlitres(tube_volume(plan))}, including {retest}"),
    ]


def usage_facts(batch: Batch) -> Facts:
    plan, ledger = batch.plan, batch.ledger
    pools, retests = len(ledger.pools.results), len(ledger.retests.results)
    parts = f"{counted(pools, 'pool')} and {counted(retests, 'retest')}"
    facts = [("Tests used", f"{batch.tests_used:,}: {parts}, not counting controls and repeats")]
    if plan.expected_tests is not None:
        facts.append(("Tests planned", f"{plan.expected_tests:,.1f} on average"))
    everyone = counted(len(plan.samples), "test")
    if batch.is_decided and (saved := len(plan.samples) - batch.tests_used):
        difference = f"{abs(saved):,} {'fewer' if saved > 0 else 'more'}"
        everyone += f"; pooling took {difference} ({abs(saved) / len(plan.samples):.0%})"
    return [*facts, ("Testing everyone", everyone)]


def tally(counts: Counter[State]) -> str:
    return ", ".join(f"{counts[state]:,} {state}" for state in State if counts[state])
