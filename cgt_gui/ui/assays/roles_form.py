"""One row for each read of a file, with what it is to the assay."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QWidget

from cgt_gui.lab.importing.roles import Role, has_amplified
from cgt_gui.lab.measurements import Kind, Read, ResultsFile
from cgt_gui.ui.widgets.basics import combo, label, scaled_font, tab_through
from cgt_gui.wording import counted

_WORDS = {
    Role.TARGET: "Target",
    Role.INTERNAL_CONTROL: "Internal control",
    Role.REFERENCE: "Reference",
    Role.NOT_USED: "Not used",
}
_NOUNS = {Kind.CT: "Ct value", Kind.SIGNAL: "signal", Kind.CALL: "call"}


class RolesForm(QWidget):
    valueChanged = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.choices: dict[str, QComboBox] = {}
        self.shown_read: Read | None = None
        """The read whose values are worth drawing: the first target, or the last one touched."""
        self._reads: dict[str, Read] = {}
        self._rows = QGridLayout(self)
        self._rows.setVerticalSpacing(0)
        self._rows.setColumnStretch(0, 1)
        self._rows.setContentsMargins(0, 0, 0, 0)

    def show_file(
        self, file: ResultsFile, roles: Mapping[str, Role], internal_control: str | None
    ) -> None:
        """`internal_control` is the assay's own, which cannot be made a target."""
        for old in self.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly):
            old.hide()
            old.deleteLater()
        self._reads = {read.name: read for read in (*file.verdicts, *file.reads)}
        self.choices = {}
        for name in dict.fromkeys((*self._reads, *roles)):
            read, role = self._reads.get(name), roles.get(name)
            is_control = bool(internal_control) and role is Role.INTERNAL_CONTROL
            offered = _roles_for(read, role) if read and not is_control else [role, Role.NOT_USED]
            self._add_row(name, read, [each for each in _WORDS if each in offered], role)
        tab_through(self, self.choices.values())
        targets = (read for name, read in self._reads.items() if roles.get(name) is Role.TARGET)
        self.shown_read = next(targets, next(iter(self._reads.values()), None))

    def value(self) -> dict[str, Role]:
        """The role of each read that has one."""
        chosen = {name: choice.currentData() for name, choice in self.choices.items()}
        return {name: Role(role) for name, role in chosen.items() if role}

    def _add_row(self, name: str, read: Read | None, roles: list[Role], role: Role | None) -> None:
        choice = self.choices[name] = combo(12)
        choice.setAccessibleName(f"Role of {name}")
        choice.setPlaceholderText("(choose)")
        for each in roles:
            choice.addItem(_WORDS[each], each)
        choice.setCurrentIndex(choice.findData(role))
        choice.activated.connect(partial(self._take_choice, name))
        contents = label(_contents(read) if read else "not in this file", muted=True)
        contents.setFont(scaled_font(contents.font(), 0.9))
        contents.setContentsMargins(0, 0, 0, 8)
        at = self._rows.rowCount()
        self._rows.addWidget(label(name, bold=True), at, 0)
        self._rows.addWidget(contents, at + 1, 0)
        self._rows.addWidget(choice, at, 1, 2, 1, Qt.AlignmentFlag.AlignTop)

    def _take_choice(self, name: str, _index: int) -> None:
        self.shown_read = self._reads.get(name, self.shown_read)
        self.valueChanged.emit()


def _roles_for(read: Read, its_own: Role | None) -> list[Role | None]:
    """Only a signal is subtracted, and only what is no signal can be an internal control."""
    helper = Role.REFERENCE if read.kind is Kind.SIGNAL else Role.INTERNAL_CONTROL
    return [Role.TARGET, helper, its_own, Role.NOT_USED] if read.kind_is_stated else list(Role)


def _contents(read: Read) -> str:
    """What a read holds, so that a person can tell a target from an internal control."""
    values = [each.value for each in read.measurements]
    if read.kind is Kind.CT:
        amplified = sum(map(has_amplified, values))
        return f"amplified in {amplified:,} of {len(values):,}"
    count = counted(len(values), _NOUNS[read.kind] if read.kind_is_stated else "number")
    return f"{count}, {read.origin}" if read.origin else count
