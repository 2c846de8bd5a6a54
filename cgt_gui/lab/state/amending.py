"""What becomes of a plan when its batch is renamed, planned again or given more tubes."""

from dataclasses import replace

from cgt_gui.lab.records.events import Event, Renamed, Replanned, TubesAdded
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.samples import joined


def amended(plan: BatchPlan, event: Event) -> BatchPlan:
    """The plan after an event."""
    match event:
        case Renamed(name):
            return replace(plan, name=name, former_names=(*plan.former_names, plan.name))
        case Replanned(new):
            return new
        case TubesAdded(samples):
            expected = plan.expected_tests
            return replace(
                plan,
                samples=joined(plan.samples, samples),
                risks=plan.risks and (*plan.risks, *[plan.prevalence or 0] * len(samples)),
                expected_tests=None if expected is None else expected + len(samples),
            )
    return plan
