"""What an assay tells the planner, in words."""

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.validation import Validation
from cgt_gui.wording import counted, in_full, percent


def pooling_rules(assay: Assay) -> str:
    """Empty if there are none."""
    rules = ["simple pools only"] * assay.simple_pools_only
    if assay.apart:
        rules.append(f"kept apart by {in_full(assay.apart)}")
    rules += (f"alone if {column} is {value or 'blank'}" for column, value in assay.alone)
    return "; ".join(rules)


def pool_limit_words(assay: Assay) -> str:
    if not assay.is_max_pool_given:
        return "not given yet: only the lab's validation can tell"
    words = counted(assay.max_pool, "sample") if assay.max_pool else "no limit"
    return f"{words}. {study_words(assay.validation)}" if assay.validation else words


def study_words(study: Validation) -> str:
    return (
        f"In the study of {study.stamp.time:%Y-%m-%d}, pools of {study.pool_size} found "
        f"{len(study.detected):,} of {counted(len(study.positives), 'positive')}"
    )


def planning_facts(assay: Assay) -> list[tuple[str, str]]:
    """Only what the lab has set."""
    facts = {"Rules": pooling_rules(assay)}
    if assay.positive_cts:
        limit = f"a detection limit of Ct {assay.detection_limit:g}" if assay.dilution else ""
        facts["Dilution"] = (
            f"from {counted(len(assay.positive_cts), 'positive')} of the lab's own, "
            + (f"with {limit}" if limit else "once the detection limit is given")
        )
    if assay.max_missed is not None:
        facts["May miss"] = f"at most {percent(assay.max_missed)} of positives"
    costs = [f"a pool's test counts as {assay.pool_cost:g} retests"] * (assay.pool_cost != 1)
    if assay.transfer_cost:
        costs.append(f"{1 / assay.transfer_cost:,.4g} pipetting steps count as one test")
    facts["Costs"] = "; ".join(costs)
    return [(name, words) for name, words in facts.items() if words]
