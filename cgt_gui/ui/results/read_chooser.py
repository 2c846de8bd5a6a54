"""The reads of a file, and the rule that the technician makes of them."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.results.measurements import Kind, Read, ResultsFile
from cgt_gui.ui.assays.rule_form import RuleForm
from cgt_gui.ui.widgets.basics import caption_for, combo, row, select, tooltip
from cgt_gui.wording import counted
from cgt_gui.workflow import read_choice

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
        self.rule = RuleForm()

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(caption_for("&Tick each target or read that counts", self.reads))
        layout.addWidget(self.reads, stretch=1)
        layout.addLayout(row(self._kind_caption, self.kind))
        layout.addWidget(self.rule)

        self.reads.itemChanged.connect(self._adapt)
        self.reads.currentRowChanged.connect(self._adapt)
        self.kind.activated.connect(self._adapt)
        self.rule.valueChanged.connect(self._grey_out_helpers)

    def show_file(self, file: ResultsFile, usual: Rule) -> None:
        self._file, self._usual = file, usual
        ticked = read_choice.default_targets(file, usual.targets, usual.internal_control)
        with QSignalBlocker(self.reads):
            self.reads.clear()
            for read in file.reads:
                noun = _NOUNS[read.kind] if read.kind_is_stated else "number"
                text = f"{read.name} ({counted(len(read.measurements), noun)})\n{read.origin}"
                item = QListWidgetItem(text.strip(), self.reads)
                item.setToolTip(tooltip(text))
                item.setCheckState(
                    Qt.CheckState.Checked if read.name in ticked else Qt.CheckState.Unchecked
                )
            first = next((at for at, read in enumerate(file.reads) if read.name in ticked), 0)
            self.reads.setCurrentRow(first)
        select(self.kind, read_choice.remembered_kind(ticked, usual))
        self.rule.offer_reads([read.name for read in file.reads])
        self._adapt(is_new_file=True)

    def value(self) -> Rule:
        """Raises `BadInput` while a choice is still missing."""
        reads = self._ticked()
        read_choice.kind_of(reads, self._told())
        return replace(self.rule.value(), targets=tuple(read.name for read in reads))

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
            self.rule.setValue(read_choice.rule_for(kind, self._usual))
        self.valueChanged.emit()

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
        self.valueChanged.emit()
