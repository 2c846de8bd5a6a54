"""How a stage's plates are drawn: each well's colour, label and description."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.lab.plates.plate_map import Place, PlacedControl, PlateMap, Site
from cgt_gui.lab.records.attempts import PlateCheck
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.evidence import evidence, outcome
from cgt_gui.ui.widgets.looks import CALL_LOOKS
from cgt_gui.ui.widgets.plate_view import Well
from cgt_gui.wording import counted


class PlatePicture:
    """One stage of a batch on plates. Tubes have no wells, so they are drawn numbered, in rows."""

    def __init__(self, batch: Batch, stage: Stage) -> None:
        self.batch, self.stage = batch, stage
        self.has_wells = batch.plan.plate.has_wells
        self.format, self.plate_map = batch.plan.plate, batch.ledger.stage(stage).plate_map
        if not self.has_wells:
            self.format, self.plate_map = _in_rows(self.plate_map)

    def title(self, plate: int) -> str:
        if self.has_wells:
            return self.stage.plate_title(plate)
        return "Pool tubes" if self.stage is Stage.POOLS else f"Retests, list {plate}"

    def places(self, subjects: Sequence[int]) -> list[Place]:
        sites = self.plate_map.sites
        return [
            place for subject in subjects if subject in sites for place in sites[subject].places
        ]

    def wells(self, plate: int, check: PlateCheck | None = None) -> Mapping[str, Well]:
        """As they stand; the controls by `check`, if a run is being previewed."""
        ledger = self.batch.ledger.stage(self.stage)
        check = check or ledger.checks.get(plate)
        wells = {}
        for well, subject in self.plate_map.subjects_on(plate).items():
            attempt, (text, name) = ledger.results.get(subject), self._names(subject)
            said = f"{outcome(attempt)} ({evidence(attempt)})" if attempt else "no result yet"
            look = CALL_LOOKS[attempt.call if attempt else None]
            wells[well] = Well(look, text, f"{self._at(well)}{name}: {said}")
        checks = {each.control.title: each for each in reversed(check.controls if check else ())}
        for well, control in self.plate_map.controls_on(plate).items():
            # By hand, a mark is entered with its control.
            found = checks.get(control.title) or checks.get(replace(control, is_mark=False).title)
            said = "no result yet"
            if found:
                said = f"{'passed' if found.passed else 'FAILED'} ({evidence(found.attempt)})"
            look = CALL_LOOKS[found.attempt.call if found and control.expect else None]
            wells[well] = Well(look, control.name, f"{self._at(well)}{control.title}: {said}", True)
        return wells

    def _at(self, well: str) -> str:
        return f"{well}: " if self.has_wells else ""

    def _names(self, subject: int) -> tuple[str, str]:
        """What a well is labelled with, and what a sentence calls it."""
        plan = self.batch.plan
        if self.stage is Stage.RETESTS:
            return str(subject + 1), f"Tube {subject + 1}, {plan.sample_ids[subject]}"
        samples = counted(len(self.batch.design.pools[subject]), "sample")
        return plan.pool_label(subject), f"{plan.pool_title(subject)}, {samples}"


def _in_rows(tubes: PlateMap) -> tuple[PlateFormat, PlateMap]:
    sites: dict[int, Site] = {}
    controls, most = [], 1
    for plate in tubes.plates:
        subjects = tubes.sites_on(plate)
        sites |= {s: Site(plate, (str(number),)) for number, s in enumerate(subjects, start=1)}
        numbered = list(enumerate(tubes.controls_of(plate), start=len(subjects) + 1))
        controls += [PlacedControl(each.control, Site(plate, (str(n),))) for n, each in numbered]
        most = max(most, len(subjects) + len(numbered))
    columns = max(10, 5 * math.ceil(math.sqrt(1.5 * most) / 5))
    form = PlateFormat("tubes", max(math.ceil(most / columns), 2), columns, is_rotor=True)
    return form, PlateMap(sites, tuple(controls))
