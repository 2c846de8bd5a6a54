"""Where a kit puts its controls and its tests. Controls are placed by clicking their wells."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QLineEdit, QRadioButton, QSpinBox, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.controls import Control
from cgt_gui.lab.assays.rule import MOST_WELLS_PER_TEST, Fill, Rule
from cgt_gui.lab.measurements import Call
from cgt_gui.lab.plates.formats import PLATE_FORMATS, PlateFormat, parse_well_or_tube
from cgt_gui.lab.plates.laying_out import fitting_plate, lay_out, tests_per_plate
from cgt_gui.lab.words.rules import FILL_WORDS
from cgt_gui.ui.assays.fields import blaming
from cgt_gui.ui.widgets.basics import caption_for, combo, label, row, select
from cgt_gui.ui.widgets.looks import CALL_LOOKS
from cgt_gui.ui.widgets.plate_view import PlateView, Well
from cgt_gui.ui.widgets.rows import Rows

_EXPECTED = {"negative": Call.NEGATIVE, "positive": Call.POSITIVE, "blank, calibrator": None}
_INTERNAL = {"either way": None, "must amplify": True, "must not": False}
_INTERNAL_COLUMN = 3


class ControlRow:
    def __init__(self, control: Control) -> None:
        self.in_hand = QRadioButton()
        self.name = QLineEdit(control.name, placeholderText="such as NC")
        self.expect, self.internal_control = combo(13), combo(10)
        self.expect.addItems(list(_EXPECTED))
        self.expect.setCurrentIndex(list(_EXPECTED.values()).index(control.expect))
        self.internal_control.addItems(list(_INTERNAL))
        self.internal_control.setCurrentIndex([*_INTERNAL.values()].index(control.internal_control))
        self.wells = QLineEdit(", ".join(control.wells), placeholderText="where there is room")
        self.fields = (self.in_hand, self.name, self.expect, self.internal_control, self.wells)
        names = ("Place this control", "Name", "Must be", "Internal control", "Wells")
        for field, name in zip(self.fields, names, strict=True):
            field.setAccessibleName(name)

    @property
    def typed_wells(self) -> list[str]:
        typed = re.findall(r"[^\s,;]+", self.wells.text())
        return [parse_well_or_tube(text) or text for text in typed]

    def value(self) -> Control:
        if odd := [well for well in self.typed_wells if not parse_well_or_tube(well)]:
            raise BadInput(f"No plate has a well {odd[0]}.", "Click the wells on the picture.")
        return Control(
            self.name.text().strip(),
            _EXPECTED[self.expect.currentText()],
            tuple(self.typed_wells),
            _INTERNAL[self.internal_control.currentText()],
        )


class PlateForm(QWidget):
    valueChanged = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.controls = Rows(
            ("", "Control", "Must be", "Internal control", "Wells"),
            "control",
            lambda: self._row(Control("")),
        )
        self.wells_per_test = QSpinBox(minimum=1, maximum=MOST_WELLS_PER_TEST)
        self.fill = combo(16)
        self.fill.setAccessibleName("Filling order")
        for fill in Fill:
            self.fill.addItem(FILL_WORDS[fill], fill)
        self.format = combo(13)
        self.format.setAccessibleName("Plate shown")
        for key, plate in PLATE_FORMATS.items():
            if plate.has_wells:
                self.format.addItem(plate.title, key)
        self.picture = PlateView()
        self._example: Mapping[str, Well] = {}
        self._hint = label(muted=True, wraps=False)
        self.controls.footer.insertWidget(1, self._hint)

        caption = caption_for("&Wells for each test", self.wells_per_test)
        layout = QVBoxLayout(self)
        layout.addWidget(self.controls)
        layout.addWidget(self.picture, stretch=1)
        layout.addLayout(row(caption, self.wells_per_test, self.fill, None, self.format))

        self.controls.rowsChanged.connect(self._changed)
        self.wells_per_test.valueChanged.connect(self._changed)
        self.fill.activated.connect(self._changed)
        self.format.activated.connect(self._changed)
        self.picture.wellClicked.connect(self._toggle)

    @property
    def plate(self) -> PlateFormat:
        return PLATE_FORMATS[self.format.currentData()]

    def value(self) -> Rule:
        """A rule that has this layout, and says nothing else."""
        with blaming("Controls", self.controls):
            return Rule(
                controls=tuple(each.value() for each in self.controls.rows),
                wells_per_test=self.wells_per_test.value(),
                fill=Fill(self.fill.currentData()),
            )

    def setValue(self, rule: Rule) -> None:
        with QSignalBlocker(self):
            self.controls.show_rows([self._row(control) for control in rule.controls])
            for first in self.controls.rows[:1]:
                first.in_hand.setChecked(True)
            self.wells_per_test.setValue(rule.wells_per_test)
            select(self.fill, rule.fill)
            select(self.format, fitting_plate([rule]).key)
            self._changed()

    def show_example(self, plate: PlateFormat, wells: Mapping[str, Well]) -> None:
        """Draw a run's values in the tests' place, so that its controls can be found by eye."""
        self._example = wells
        if wells:
            select(self.format, plate.key)
        self.format.setHidden(bool(wells))
        self._draw()

    def ask_about_internal_control(self, has_one: bool) -> None:
        self.controls.hide_columns(set() if has_one else {_INTERNAL_COLUMN})

    def _row(self, control: Control) -> ControlRow:
        new = ControlRow(control)
        new.in_hand.toggled.connect(self._say_what_a_click_does)
        for line in (new.name, new.wells):
            line.textEdited.connect(lambda: new.in_hand.setChecked(True))
            line.textEdited.connect(self._changed)
        for choice in (new.expect, new.internal_control):
            choice.activated.connect(self._changed)
        return new

    def _in_hand(self) -> ControlRow | None:
        return next((each for each in self.controls.rows if each.in_hand.isChecked()), None)

    def _toggle(self, well: str) -> None:
        """Give the well to the chosen control, or take it away if that has it already."""
        if chosen := self._in_hand():
            added = [well] * (well not in chosen.typed_wells)
            for each in self.controls.rows:
                kept = [other for other in each.typed_wells if other != well]
                each.wells.setText(", ".join(kept + added * (each is chosen)))
            self.picture.select(())
            self._changed()

    def _say_what_a_click_does(self) -> None:
        chosen = self._in_hand()
        name = chosen and (chosen.name.text().strip() or "this control")
        self._hint.setText(f"Click the wells of {name} on the picture." if name else "")

    def _changed(self) -> None:
        self._say_what_a_click_does()
        self._draw()
        self.valueChanged.emit()

    def _draw(self) -> None:
        with suppress(BadInput):  # the last picture stays, and the summary says what is wrong
            rule = self.value()
            wells = full_plate(self.plate, rule)
            if self._example:
                fixed = {well for control in rule.controls for well in control.wells}
                for well in wells.keys() - fixed:
                    wells[well] = self._example.get(well, Well(CALL_LOOKS[None], "", well))
            self.picture.show_wells(self.plate, wells)


def full_plate(plate: PlateFormat, rule: Rule) -> dict[str, Well]:
    """A full plate: its controls, and each test's number."""
    plate_map = lay_out(range(tests_per_plate(plate, rule, True) or 0), plate, rule)
    wells = {
        well: Well(CALL_LOOKS[None], str(test + 1), f"{well}: test {test + 1}")
        for well, test in plate_map.subjects_on(1).items()
    }
    for well, control in plate_map.controls_on(1).items():
        look = replace(CALL_LOOKS[control.expect if control.wells else None], symbol="")
        where = "on every plate" if control.wells else "placed by the program"
        wells[well] = Well(look, control.name, f"{well}: {control.title}, {where}", True)
    return wells
