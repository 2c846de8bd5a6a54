"""The wizard's table of designs, and what it says of the chosen one."""

from collections.abc import Iterator
from dataclasses import replace

from cgt_gui.lab.measurements import Kind
from cgt_gui.lab.stages import Stage
from cgt_gui.pooling.dilution import ct_delay
from cgt_gui.pooling.options import Option
from cgt_gui.pooling.outlook import tests_if_none_missed
from cgt_gui.pooling.planner import Plan
from cgt_gui.pooling.recommendation import recommended_design
from cgt_gui.pooling.request import Family, Request
from cgt_gui.wording import counted, span
from cgt_gui.workflow.planning import BatchRequest, plates_for


def design_columns(option: Option, order: BatchRequest) -> dict[str, str]:
    """One row of the table, by heading."""
    plan, assay, count = option.plan, order.assay, option.plan.design.sample_count
    design, tests = plan.design, option.tests_with_follow_up
    request, above = order.request, max(tests, option.tests_if_none_missed)
    is_exact = plan.is_exact and tests == plan.expected_tests
    columns = {
        "Design": option.title,
        "Expected\ntests": f"{'' if is_exact else '≈ '}{tests:,.1f}",
        "10–90%\nrange": span([option.p10, option.p90]),
        "Positives\nmissed": f"{option.missed:.1%}" + " ⚠" * option.misses_too_many,
        "…without\nfollow-up": f"{option.missed_without_follow_up:.1%}",
        "Tests\nsaved": f"{round(100 * (1 - tests / count))}%",
        "Pipetting\nsteps": f"{design.transfers:,}",
        "Largest\npool": str(design.largest_pool or "–"),
        "Ct\ndelay": f"{ct_delay(design.largest_pool):.1f}",
        "Plates": str(plates_for(order, plan)),
        "Above the\nlower bound": f"{max(above / plan.lower_bound - 1, 0):.1%}"
        if plan.lower_bound
        else "–",
    }
    if assay.rule(Stage.POOLS).kind is not Kind.CT or request.dilution:
        del columns["Ct\ndelay"]
    if not order.plate.has_wells:
        del columns["Plates"]
    if request.costs.pool != 1:
        columns["Cost, in\nretests"] = f"{request.costs.of(design, tests):,.1f}"
    if request.is_test_perfect:
        del columns["Positives\nmissed"]
    if assay.accuracy.is_perfect:
        del columns["…without\nfollow-up"]
    return columns


def what_columns_do(recommended: Plan, request: Request) -> str:
    """What the risk groups save, and what the rules cost, if no positive were missed."""
    request = replace(request.without_false_negatives(), max_missed=None)
    if not recommended.design.pools or not (request.risks or request.parts is not None):
        return ""

    def tests(request: Request) -> float:
        return tests_if_none_missed(recommended_design(request, effort=0.3), request)

    own, sentences = tests_if_none_missed(recommended.design, request), []
    if request.risks and (saved := (blind := tests(replace(request, risks=()))) - own) >= 0.05:
        sentences.append(
            f"Knowing the risks saves {saved:,.1f} tests ({saved / blind:.0%}) over one prevalence."
        )
    if request.parts is not None and (extra := own - tests(replace(request, parts=None))) >= 0.05:
        sentences.append(f"The rules on who may share a pool cost {extra:,.1f} tests.")
    return " ".join(sentences)


def about(option: Option, order: BatchRequest, pooling_pays: bool) -> str:
    plan, request = option.plan, order.request
    design = plan.design
    sentences = [] if pooling_pays else ["Pooling does not pay here: test each sample alone."]
    if design.pools:
        splits, alone = (
            [len(pools) for pools in design.pools_of if pools],
            design.pools_of.count(()),
        )
        none = f"; {counted(alone, 'sample')} in none" * bool(alone)
        sentences.append(
            f"{counted(len(design.pools), 'pool')}, with each sample in {span(splits)}{none}. "
            "Samples that no negative pool clears are then tested alone."
        )
    if plan.family is Family.GRID:
        sentences.append(
            "The pools follow each rack's rows and columns, for a multichannel pipette."
        )
    sentences.append(
        f"With a perfect test, no design within your limits can average under "
        f"{plan.lower_bound:,.1f} tests: that is the lower bound."
    )
    if request.costs.transfer:
        steps = f"{1 / request.costs.transfer:,.4g}"
        sentences.append(f"The recommendation counts {steps} pipetting steps as one test.")
    return f"{' '.join(sentences)}\n\n{' '.join(_caveats(option, request))}"


def _caveats(option: Option, request: Request) -> Iterator[str]:
    if request.is_test_perfect:
        yield "These figures assume a perfect test."
    else:
        yield (
            "The follow-up retests cleared samples when a positive pool is left unexplained; "
            "its tests are included. Figures with ≈ are simulated."
        )
    if not request.dilution:
        yield (
            "Dilution is not counted, and can hide many weak positives. To see how many each "
            "design would miss, edit the assay and fill in Misses."
        )
    elif option.tests_if_none_missed > option.tests_with_follow_up:
        yield (
            "A missed positive saves tests: if dilution hid none, this design would take "
            f"{option.tests_if_none_missed:,.1f}."
        )
