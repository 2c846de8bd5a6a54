"""A test's targets: the reads that count, their diseases, and how many make a positive."""

from collections import Counter

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QSpinBox, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.cutoffs import Cutoffs
from cgt_gui.lab.assays.rule import Rule, Target
from cgt_gui.lab.measurements import Kind
from cgt_gui.ui.widgets.basics import label, row
from cgt_gui.ui.widgets.rows import Rows
from cgt_gui.ui.widgets.threshold_field import ThresholdField

_CUTOFF_COLUMNS = {2, 3}


class TargetRow:
    def __init__(self, target: Target, cutoffs: Cutoffs, is_ct: bool) -> None:
        self.name = QLineEdit(target.name, placeholderText="as the file names it")
        self.disease = QLineEdit(target.disease, placeholderText="only if there are several")
        self.name.setAccessibleName("Target")
        self.disease.setAccessibleName("Its disease")
        self.positive = ThresholdField("target's cutoff", is_short=True)
        self.negative = ThresholdField("target's cutoff for negative", "all else", is_short=True)
        self.positive.setValue(cutoffs.positive, "<=" if is_ct else ">=")
        self.negative.setValue(cutoffs.negative, ">" if is_ct else "<")
        self.fields = (self.name, self.disease, self.positive, self.negative)

    @property
    def target(self) -> Target:
        return Target(self.name.text().strip(), self.disease.text().strip())


class TargetsForm(QWidget):
    valueChanged = Signal()

    def __init__(self, are_reads_fixed: bool = False) -> None:
        super().__init__()
        self._is_ct, self._are_reads_fixed = True, are_reads_fixed
        self.table = Rows(
            ("Read", "Disease", "Positive", "Negative"),
            "target",
            lambda: self._row(Target(""), Cutoffs()),
            is_fixed=are_reads_fixed,
        )
        self.has_own_cutoffs = QCheckBox("Each has its own cutoffs")
        self.table.footer.insertWidget(1, self.has_own_cutoffs)
        self.needed: dict[str, QSpinBox] = {}
        self._needed_rows = QFormLayout()
        self.setFocusProxy(self.table)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table)
        layout.addLayout(self._needed_rows)
        self.table.rowsChanged.connect(self._changed)
        self.has_own_cutoffs.toggled.connect(self._changed)

    def targets(self) -> tuple[Target, ...]:
        if lone := [r.target for r in self.table.rows if r.target.disease and not r.target.name]:
            raise BadInput(f"{lone[0].disease} has no read.", "Type the read that shows it.")
        return tuple(each.target for each in self._filled())

    def needed_counts(self) -> dict[str, int]:
        return {disease: box.value() for disease, box in self.needed.items() if box.value() > 1}

    def own_cutoffs(self) -> list[Cutoffs]:
        """Those of each target; none if they share the rule's."""
        rows = self._filled() if self.has_own_cutoffs.isChecked() else []
        return [Cutoffs(each.positive.value(), each.negative.value()) for each in rows]

    def setValue(self, rule: Rule) -> None:
        with QSignalBlocker(self):
            self.drop_cutoffs(rule.kind)
            self.table.show_rows([self._row(each, rule.cutoffs_of(each)) for each in rule.targets])
            self.has_own_cutoffs.setChecked(any(each.cutoffs for each in rule.targets))
            self._changed()
            for disease, box in self.needed.items():
                box.setValue(rule.needed.get(disease, 1))

    def drop_cutoffs(self, kind: Kind) -> None:
        """Keep the targets, for another kind of value."""
        self._is_ct = kind is Kind.CT
        self.table.show_rows([self._row(each.target, Cutoffs()) for each in self.table.rows])
        self.has_own_cutoffs.setChecked(False)
        self.has_own_cutoffs.setEnabled(kind is not Kind.CALL)

    def _filled(self) -> list[TargetRow]:
        return [each for each in self.table.rows if each.target.name]

    def _row(self, target: Target, cutoffs: Cutoffs) -> TargetRow:
        new = TargetRow(target, cutoffs, self._is_ct)
        new.name.setReadOnly(self._are_reads_fixed)
        new.name.setFrame(not self._are_reads_fixed)
        for line in (new.name, new.disease):
            line.textEdited.connect(self._changed)
        for cutoff in (new.positive, new.negative):
            cutoff.valueChanged.connect(self.valueChanged)
        return new

    def _changed(self) -> None:
        has_several = len(self.table.rows) > 1
        self.has_own_cutoffs.setVisible(has_several)
        if not has_several:
            self.has_own_cutoffs.setChecked(False)
        self.table.hide_columns(set() if self.has_own_cutoffs.isChecked() else _CUTOFF_COLUMNS)
        self._ask_how_many()
        self.valueChanged.emit()

    def _ask_how_many(self) -> None:
        """One field for each disease that has several targets."""
        before = self.needed_counts()
        while self._needed_rows.rowCount():
            self._needed_rows.removeRow(0)
        counts = Counter(each.target.disease for each in self._filled())
        self.needed = {disease: QSpinBox() for disease, count in counts.items() if count > 1}
        for disease, box in self.needed.items():
            box.setRange(1, counts[disease])
            box.setValue(before.get(disease, 1))
            box.valueChanged.connect(self.valueChanged)
            box.setAccessibleName(caption := f"{disease or 'A test'} is positive with")
            rest = label(f"of {counts[disease]}; fewer is inconclusive", wraps=False)
            self._needed_rows.addRow(label(caption, wraps=False), row(box, rest, None))
