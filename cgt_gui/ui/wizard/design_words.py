"""The wizard's table of designs, and what it says of the chosen one."""

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.results.measurements import Kind
from cgt_gui.lab.stages import Stage
from cgt_gui.pooling.dilution import ct_delay, share_lost
from cgt_gui.pooling.options import Option
from cgt_gui.pooling.request import Family
from cgt_gui.wording import counted, percent, span
from cgt_gui.workflow.planning import BatchRequest, plate_map_for

_USUAL_LAST_CYCLE = 40


def design_columns(option: Option, order: BatchRequest) -> dict[str, str]:
    """One row of the table, by heading."""
    plan, assay, count = option.plan, order.assay, option.plan.design.sample_count
    design, tests = plan.design, option.tests_with_follow_up
    is_exact = plan.is_exact and tests == plan.expected_tests
    columns = {
        "Design": option.title,
        "Expected\ntests": f"{'' if is_exact else '≈ '}{tests:,.1f}",
        "10–90%\nrange": span([option.p10, option.p90]),
        "Tests\nsaved": f"{round(100 * (1 - tests / count))}%",
        "Pipetting\nsteps": f"{design.transfers:,}",
        "Largest\npool": str(design.largest_pool or "–"),
        "Ct\ndelay": f"{ct_delay(design.largest_pool):.1f}",
        "Plates": str(len(plate_map_for(order, plan).plates)),
        "Above the\nlower bound": f"{max(tests / plan.lower_bound - 1, 0):.1%}"
        if plan.lower_bound
        else "–",
    }
    if assay.rule(Stage.POOLS).kind is not Kind.CT:
        del columns["Ct\ndelay"]
    if not order.plate.has_wells:
        del columns["Plates"]
    if not assay.accuracy.is_perfect:
        columns["Positives\nmissed"] = f"{option.missed:.1%}" + " ⚠" * option.misses_too_many
        columns["…without\nfollow-up"] = f"{option.missed_without_follow_up:.1%}"
    if assay.positive_cts:
        columns["Lost to\ndilution"] = f"{_lost(assay, design.largest_pool):.1%}"
    return columns


def about(option: Option, recommended: Option, order: BatchRequest) -> str:
    plan, assay = option.plan, order.assay
    design = plan.design
    sentences = []
    if not recommended.plan.design.pools:
        sentences.append("Pooling does not pay here: test each sample alone.")
    if design.pools:
        sentences.append(
            f"{counted(len(design.pools), 'pool')}, with each sample in "
            f"{'up to ' * (plan.family in (None, Family.BERNOULLI))}{design.most_splits}. "
            "Samples that no negative pool clears are then tested alone."
        )
    if plan.family is Family.GRID:
        sentences.append(
            "The pools follow each rack's rows and columns, for a multichannel pipette."
        )
    sentences.append(
        f"With a perfect test, no design within your pool limit can average under "
        f"{plan.lower_bound:,.1f} tests: that is the lower bound."
    )
    if assay.accuracy.is_perfect:
        risk = (
            "These figures assume a perfect test. Enter the assay's sensitivity to see how many "
            "positives each design would miss: overlapping pools can miss more than simple ones."
        )
    else:
        risk = (
            "The follow-up retests cleared samples when a positive pool is left unexplained; "
            "its tests are included. Figures with ≈ are simulated."
        )
    if assay.positive_cts:
        sizes = sorted({4, 8, 16, 32, max(design.largest_pool, 2)})
        losses = ", ".join(f"{size}: {percent(_lost(assay, size))}" for size in sizes)
        risk += f" Of your own positives, dilution pushes past the cutoff, by pool size: {losses}."
    return f"{' '.join(sentences)}\n\n{risk}"


def _lost(assay: Assay, pool_size: int) -> float:
    cutoff = assay.rule(Stage.POOLS).all_cutoffs[0].positive
    return share_lost(assay.positive_cts, cutoff.number if cutoff else _USUAL_LAST_CYCLE, pool_size)
