"""Cutoffs that can be used, but that were more likely mistyped."""

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.formula import OWN_VALUE
from cgt_gui.lab.assays.rule import LOWEST_CT_CUTOFF, Rule
from cgt_gui.lab.measurements import Call, Kind

_MOST_CYCLES = 50


def likely_slips(assay: Assay) -> list[str]:
    """A sentence for each such cutoff."""
    slips = _odd_cts(assay.test)
    if assay.pool_test:
        slips += _odd_cts(assay.pool_test) + _stricter_for_pools(assay.test, assay.pool_test)
    return list(dict.fromkeys(slips))


def _odd_cts(rule: Rule) -> list[str]:
    if rule.kind is not Kind.CT or rule.formula != OWN_VALUE:
        return []
    limits = [("internal control's limit", rule.internal_control_valid)]
    for cutoffs in rule.all_cutoffs:
        limits += [("cutoff", cutoffs.positive), ("cutoff for negative", cutoffs.negative)]
    return [
        f"The {name} is Ct {limit.number:g}, but a kit's usually lies between "
        f"{LOWEST_CT_CUTOFF} and {_MOST_CYCLES}."
        for name, limit in limits
        if limit and not LOWEST_CT_CUTOFF <= limit.number <= _MOST_CYCLES
    ]


def _stricter_for_pools(alone: Rule, pools: Rule) -> list[str]:
    if (alone.kind, alone.formula) != (pools.kind, pools.formula):
        return []
    slips = []
    of_pools = {target.name: pools.cutoffs_of(target) for target in pools.targets}
    pairs = [(alone.cutoffs_of(t), of_pools[t.name]) for t in alone.targets if t.name in of_pools]
    for kit_s, pool_s in pairs or [(alone.cutoffs, pools.cutoffs)]:
        if not kit_s.positive or not pool_s.positive:
            continue
        is_another = kit_s.positive.number != pool_s.negative_from
        if is_another and pool_s.call(kit_s.positive.number) is Call.NEGATIVE:
            slips.append(
                f"A pool is positive only at {pool_s.positive}, though one sample is at "
                f"{kit_s.positive}. Pooling weakens a signal, so positives would be cleared."
            )
    return slips
