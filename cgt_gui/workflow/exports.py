"""Pooling sheets, the retest list and the report, as files or for the printer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from cgt_gui import __version__
from cgt_gui.errors import BadInput
from cgt_gui.lab.laboratory import Laboratory
from cgt_gui.lab.plates.laying_out import lay_out
from cgt_gui.lab.plates.outline import PlateOutline
from cgt_gui.lab.records.events import Event, RetestsPlaced
from cgt_gui.lab.records.papers import Exported, Paper
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.state.awaited import awaited_plates
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.state.repeats import new_marks
from cgt_gui.lab.words.report import Report
from cgt_gui.store.store import Store
from cgt_gui.wording import listed
from cgt_gui.workflow.sending import Outgoing, Release, send
from cgt_gui.workflow.stamp import stamp_now
from cgt_gui.writers import pooling_sheets, report, retest_list
from cgt_gui.writers.document import Document
from cgt_gui.writers.tables import Table, csv_bytes

SUFFIXES = {
    Paper.SHEETS: (".pdf", ".xlsx"),
    Paper.RETEST_LIST: (".xlsx", ".csv", ".pdf"),
    Paper.REPORT: (".xlsx", ".csv", ".pdf"),
}
_RESULTS_ON: dict[Paper, tuple[State, ...]] = {
    Paper.SHEETS: (),
    Paper.RETEST_LIST: (),
    Paper.REPORT: (State.CLEARED, State.NEGATIVE, State.POSITIVE, State.INCONCLUSIVE),
}


@dataclass(frozen=True)
class PageOptions:
    """The choices about a paper."""

    size: str = "A4"
    with_pool_list: bool = False
    start_well: str | None = None
    """For retests that get their wells now, on a plate that is shared with other work."""


def awaited_elsewhere(store: Store, batch: Batch) -> tuple[PlateOutline, ...]:
    """The other batches' plates that this one's retest plates must differ from."""
    needs_marks = batch.plan.assay.mark_plates
    return store.catalogue.awaited_plates(besides=batch.plan.name) if needs_marks else ()


def retest_placement(
    batch: Batch, elsewhere: Sequence[PlateOutline], start_well: str | None = None
) -> list[Event]:
    """Give wells to the retests that have none. They go on new plates, so no earlier test moves.

    A plate that is to be repeated gets a new mark, if another has its old one.
    """
    moves = new_marks(batch, elsewhere)
    if not (samples := batch.unplaced_retests):
        return moves
    batch = batch.after(moves, stamp_now()) if moves else batch
    plan, plates = batch.plan, batch.ledger.retests.plate_map.plates
    placed = lay_out(
        samples,
        plan.plate,
        plan.assay.test,
        plan.has_controls,
        first_plate=len(plates) + 1,
        start_well=start_well,
        marked_among=(*awaited_plates(batch), *elsewhere) if plan.assay.mark_plates else None,
    )
    return [*moves, RetestsPlaced(placed)]


def place_retests(store: Store, batch: Batch) -> Batch:
    return store_placement(store, batch, retest_placement(batch, awaited_elsewhere(store, batch)))


def store_placement(store: Store, batch: Batch, placement: Sequence[Event]) -> Batch:
    return store.append(batch, placement, stamp_now()) if placement else batch


class Export:
    """One paper of one batch. Nothing is stored until it is sent."""

    def __init__(
        self,
        batch: Batch,
        paper: Paper,
        options: PageOptions,
        lab: Laboratory,
        elsewhere: Sequence[PlateOutline] = (),
    ) -> None:
        """A retest list needs `awaited_elsewhere`, since it gives the retests their wells."""
        _check_has_content(batch, paper)
        self._before, self._paper, self._options = batch, paper, options
        self._stamp = stamp_now()
        is_list = paper is Paper.RETEST_LIST
        self._placement = retest_placement(batch, elsewhere, options.start_well) if is_list else []
        self._batch = batch.after(self._placement, self._stamp) if self._placement else batch
        self.report = Report(self._batch, self._stamp, lab)

    @property
    def paper(self) -> Paper:
        is_early = self._paper is Paper.REPORT and not self.report.is_final
        return Paper.PROVISIONAL_REPORT if is_early else self._paper

    def document(self, part: Report | None = None) -> Document:
        """Its pages. `part` is one owner's share of the report."""
        if self._paper is Paper.SHEETS:
            return pooling_sheets.sheets_document(self._batch, self._options.with_pool_list)
        if self._paper is Paper.RETEST_LIST:
            return retest_list.retest_document(self._batch)
        return report.report_document(part or self.report)

    def to_file(self, path: Path, data: bytes | None = None) -> Outgoing:
        """The paper as the kind of file that the name asks for, or else as `data`."""
        files = {path: self._render(path, self.report) if data is None else data}
        return self._outgoing([self._record(path.name, self.report)], files)

    def to_files(self, parts: Mapping[Path, Report]) -> Outgoing:
        """A file for each part of the report. Each is on record with its own samples alone."""
        files = {path: self._render(path, part) for path, part in parts.items()}
        records = [self._record(path.name, part) for path, part in parts.items()]
        return self._outgoing(records, files)

    def to_printer(self, job: Release) -> Outgoing:
        return self._outgoing([self._record(None, self.report)], {}, job)

    def save(self, store: Store, path: Path) -> Batch:
        return send(store, self.to_file(path))

    def _outgoing(
        self, records: list[Exported], files: dict[Path, bytes], job: Release | None = None
    ) -> Outgoing:
        return Outgoing(self._before, self._stamp, self._placement, records, files, job)

    def _record(self, destination: str | None, part: Report) -> Exported:
        given = self._batch.states(*_RESULTS_ON[self._paper], among=part.samples)
        return Exported(self.paper, destination, given, __version__)

    def _tables(self, part: Report) -> list[Table]:
        if self._paper is Paper.SHEETS:
            return pooling_sheets.sheets_tables(self._batch)
        if self._paper is Paper.RETEST_LIST:
            return retest_list.retest_tables(self._batch)
        return report.report_tables(part)

    def _render(self, path: Path, part: Report) -> bytes:
        suffix, known = path.suffix.lower(), SUFFIXES[self._paper]
        if suffix not in known:
            raise BadInput(
                f"The {self._paper} cannot be saved as {path.name}.",
                f"Give a name with one of these endings: {listed(known)}.",
            )
        # Qt and openpyxl are slow to load, so each is loaded only for its own kind of file.
        if suffix == ".pdf":
            from cgt_gui.writers.painter.pages import pdf_bytes

            return pdf_bytes(self.document(part), self._options.size)
        if suffix == ".xlsx":
            from cgt_gui.writers.workbook import workbook_bytes

            return workbook_bytes(self._tables(part), self._batch.plan.title, self._options.size)
        if self._paper is Paper.RETEST_LIST:
            return csv_bytes(retest_list.retest_table(self._batch))
        return csv_bytes(report.results_table(part, for_csv=True))


def _check_has_content(batch: Batch, paper: Paper) -> None:
    name = batch.plan.name
    if paper is Paper.SHEETS and not batch.plan.pools:
        raise BadInput(
            f"{name} has no pools: each sample is tested alone.",
            "Export its retest list, which gives every sample a well.",
        )
    is_untested = not batch.tests_used and not batch.counts[State.RETEST]
    if paper is Paper.RETEST_LIST and is_untested:
        raise BadInput(
            f"{name} has no pool results yet, so no one knows whom to retest.",
            "Import the pool results first.",
        )
