"""The reads of a file, and the rule that the technician makes of them."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.importing import read_choice
from cgt_gui.lab.measurements import Kind, Read, ResultsFile
from cgt_gui.lab.words.rules import rule_words
from cgt_gui.ui.assays.rule_form import RuleForm
from cgt_gui.ui.widgets.basics import button, caption_for, combo, label, row, select, tooltip
from cgt_gui.wording import counted

_NOUNS = {Kind.CT: "Ct value", Kind.SIGNAL: "signal", Kind.CALL: "call"}


class ReadChooser(QWidget):
    valueChanged = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._file, self._usual = ResultsFile(()), Rule()
        self.reads = QListWidget()
        self.reads.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.reads.setSpacing(2)
        self.kind = combo()
        for words, kind in (("(choose)", None), ("Ct values", Kind.CT), ("signals", Kind.SIGNAL)):
            self.kind.addItem(words, kind)
        self._kind_caption = caption_for("The numbers a&re", self.kind)
        self.ignore = QCheckBox("The &unticked ones are no targets")
        self.ignore.setToolTip("Their values are kept, but are not asked about")
        self.rule = RuleForm()
        self.sentence = label()
        self.change = button("C&hange it for this import", self._open_form)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(caption_for("&Tick each target or read that counts", self.reads))
        layout.addWidget(self.reads, stretch=1)
        layout.addWidget(self.ignore)
        layout.addLayout(row(self._kind_caption, self.kind))
        layout.addWidget(self.sentence)
        layout.addLayout(row(self.change, None))
        layout.addWidget(self.rule)

        self.reads.itemChanged.connect(self._adapt)
        self.reads.currentRowChanged.connect(self._adapt)
        self.kind.activated.connect(self._adapt)
        self.ignore.toggled.connect(self.valueChanged)
        self.rule.valueChanged.connect(self._grey_out_helpers)

    def show_file(self, file: ResultsFile, usual: Rule, diseases: Sequence[str]) -> None:
        self._file, self._usual = file, usual
        ticked = read_choice.default_targets(file, usual, diseases)
        with QSignalBlocker(self.reads):
            self.reads.clear()
            for read in file.reads:
                noun = _NOUNS[read.kind] if read.kind_is_stated else "number"
                text = f"{read.name} ({counted(len(read.measurements), noun)})\n{read.origin or ''}"
                item = QListWidgetItem(text.strip(), self.reads)
                item.setToolTip(tooltip(text))
                item.setCheckState(
                    Qt.CheckState.Checked if read.name in ticked else Qt.CheckState.Unchecked
                )
            first = next((at for at, read in enumerate(file.reads) if read.name in ticked), 0)
            self.reads.setCurrentRow(first)
        reads = [read for read in file.reads if read.name in ticked]
        select(self.kind, read_choice.known_kind(reads, usual))
        self.rule.offer_reads([read.name for read in file.reads])
        self._adapt(is_new_file=True)

    def value(self) -> Rule:
        """Raises `BadInput` while a choice is still missing."""
        reads = self._ticked()
        read_choice.kind_of(reads, self._told())
        usual, helpers = self._usual.for_kind(self.rule.kind), self._helpers()
        spare = [read.name for read in self._spare_reads() if self.ignore.isChecked()]
        ignore = tuple(name for name in (*usual.ignore, *spare) if name not in helpers)
        bare = replace(usual, internal_control=None, reference=None, ignore=ignore)
        return self.rule.laid_over(bare.with_targets([read.name for read in reads]))

    def shown_read(self) -> Read | None:
        reads = self._file.reads
        return reads[max(self.reads.currentRow(), 0)] if reads else None

    def _ticked(self) -> list[Read]:
        states = (self.reads.item(at).checkState() for at in range(self.reads.count()))
        pairs = zip(self._file.reads, states, strict=True)
        ticked = (read for read, state in pairs if state == Qt.CheckState.Checked)
        return [read for read in ticked if read.name not in self._helpers()]

    def _told(self) -> Kind | None:
        return Kind(self.kind.currentData()) if self.kind.currentData() else None

    def _adapt(self, *_: object, is_new_file: bool = False) -> None:
        """Show the fields for the kind of value that is chosen, or else looked at."""
        read = next(iter(self._ticked()), self.shown_read())
        is_open = read is not None and not read.kind_is_stated
        for widget in (self._kind_caption, self.kind):
            widget.setVisible(is_open)
        kind = (self._told() if is_open else None) or (read.kind if read else Kind.CALL)
        if is_new_file or kind is not self.rule.kind:
            self._show_rule(self._usual.for_kind(kind))
        self._grey_out_helpers()

    def _show_rule(self, rule: Rule) -> None:
        """A rule that the assay gives in full is only stated: a lab keeps to its kit."""
        has_cutoffs = all(cutoffs.positive for cutoffs in rule.all_cutoffs)
        is_given = has_cutoffs and not rule.awaited and rule.kind is not Kind.CALL
        self.rule.setValue(rule)
        self.sentence.setText(f"The rule: {rule_words(rule)}.")
        for widget in (self.sentence, self.change):
            widget.setVisible(is_given)
        self.rule.setVisible(not is_given)

    def _open_form(self) -> None:
        for widget in (self.sentence, self.change):
            widget.hide()
        self.rule.show()

    def _spare_reads(self) -> list[Read]:
        """Those that have no part yet."""
        known = {*self._helpers(), *self._usual.ignore, *(read.name for read in self._ticked())}
        return [read for read in self._file.reads if read.name not in known]

    def _helpers(self) -> tuple[str | None, ...]:
        return self.rule.internal_control.currentData(), self.rule.reference.currentData()

    def _grey_out_helpers(self) -> None:
        """An internal control or a reference is no target. Its tick is kept, in case of a slip."""
        with QSignalBlocker(self.reads):
            for at, read in enumerate(self._file.reads):
                item, enabled = self.reads.item(at), Qt.ItemFlag.ItemIsEnabled
                is_helper = read.name in self._helpers()
                item.setFlags(item.flags() & ~enabled if is_helper else item.flags() | enabled)
        self.reads.viewport().update()
        self.ignore.setVisible(bool(self._ticked() and self._spare_reads()))
        self.valueChanged.emit()
