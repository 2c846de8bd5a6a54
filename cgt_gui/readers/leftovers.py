"""Account for all that a file has besides the series that are offered.

A Ct that no read has flags the negative that it speaks of, or is named in a remark. Anything
else that stands beside a value goes with it as unclear, for the assay to know or to ask about.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from cgt_gui.lab.cells import Cell
from cgt_gui.lab.cycles import HIGHEST_CT, LikeCts, like_cts
from cgt_gui.lab.measurements import Call, Flag, Kind, Says
from cgt_gui.lab.questions import About, Unclear, Weight
from cgt_gui.lab.remarks import Remark, Topic
from cgt_gui.readers.flag_meanings import is_plainly_harmless
from cgt_gui.readers.kinds import kind_of
from cgt_gui.readers.numerals import to_number
from cgt_gui.readers.result_cells import ResultCells
from cgt_gui.readers.series import Role, Series, SeriesCell, TableKey
from cgt_gui.readers.spoken_of import is_beside, is_of_internal_control, reads_spoken_of
from cgt_gui.readers.stand_ins import LAST_CYCLES, says_no_amplification
from cgt_gui.readers.unclear import (
    ColumnBeside,
    beside_a_value,
    is_a_negative,
    is_empty,
    with_a_code,
)
from cgt_gui.readers.values import is_negative
from cgt_gui.readers.vocabulary import captions, plain
from cgt_gui.readers.vocabulary.cell_words import call_in
from cgt_gui.readers.vocabulary.flag_headings import Sort, flag_heading, only_describes
from cgt_gui.readers.vocabulary.headings import is_another_ct

_SAME_CURVE_CYCLES = 3
_MOST_NAMED = 12
_MAY_BE_LEFT_OVER = (Role.MEASURED, Role.CALCULATED, Role.ASIDE, Role.LOOSE)


def accounted_for(results: list[Series], found: Sequence[Series]) -> list[Series]:
    """The results, with the flags and remarks that the rest of what was `found` calls for."""
    # A quantity that is offered beside calls still speaks against a negative one.
    has_calls = any(s.kind is Kind.CALL and s.role is Role.MEASURED for s in results)
    reads = [series for series in results if series.role is Role.MEASURED or not has_calls]
    account = _Account(results, reads)
    taken = {_key(series, entry) for series in reads for entry in series.entries}
    # "Pool 1, pos" looks like a note in the margin too, and then has no label.
    taken |= {(sheet, "", *cell) for sheet, _, *cell in taken}
    for series in found:
        is_taken = all(_key(series, entry) in taken for entry in series.entries if entry.cell)
        if not is_taken and _may_bear_on_results(series):
            account.hear(series)
    return account.closed()


def _may_bear_on_results(series: Series) -> bool:
    """Layouts and descriptions do not, unless their cells turn out to be Ct values."""
    is_description = series.column is not None and only_describes(series.heading)
    if series.role is Role.LAYOUT or (is_description and series.role is Role.MEASURED):
        return _says_cts(series)
    if series.role is Role.RESTATED:
        return series.kind is Kind.CT
    return series.role in _MAY_BE_LEFT_OVER and not is_description


def _key(series: Series, entry: SeriesCell) -> tuple[object, ...]:
    return series.sheet.name, series.label, entry.row, entry.place, entry.cell


class _Account:
    """The results, as they hear of one leftover series after another."""

    def __init__(self, results: list[Series], reads: list[Series]) -> None:
        self._results, self._reads, self._cells = results, reads, ResultCells(results)
        self._measured = [series for series in results if series.role is Role.MEASURED] or results
        self._negative = {id(e) for s in results for e in s.entries if is_negative(e, s)}
        self._not_taken: defaultdict[tuple[Topic, str], list[Cell]] = defaultdict(list)
        # What each text says as a flag, of whichever of its test's targets it is one.
        self._said: defaultdict[tuple[int | None, str, str], set[Says]] = defaultdict(set)
        for entry in (entry for series in results for entry in series.entries):
            for flag in entry.flags:
                self._said[entry.plate, entry.place, flag.text].add(flag.says)

    def hear(self, source: Series) -> None:
        """Flag the negatives that a leftover series speaks against, or else take note of it."""
        reads = reads_spoken_of(source, self._measured)
        is_out_of_sight = source.sheet.is_hidden and not self._results[0].sheet.is_hidden
        is_apart = not any(is_beside(source, read) for read in reads)
        holds_cts = _says_cts(source) or self._seems_to_hold_cts(source, is_apart)
        news = [e for e in _values(source, holds_cts) if not self._is_known(source, e, reads)]
        if news and holds_cts and captions.STATISTIC.search(source.heading or source.label):
            news = self._without_means(source, news, reads)
        if is_apart and not is_out_of_sight and len(reads) == 1:
            self._note(source, self._denials(source, reads))
        if is_out_of_sight:
            self._note(source, news if source.role is not Role.ASIDE else [])
        elif holds_cts:
            self._note(source, self._flag_cts(source, news, reads, is_apart))
        elif is_apart and self._holds_our_signals(source):
            numbers = (entry for entry in source.entries if to_number(entry.cell) is not None)
            self._note(source, [e for e in numbers if not self._is_known(source, e, reads)])
        else:
            for read in reads:
                self._put_beside(source, read, is_shared=len(reads) > 1)
            if source.role is not Role.ASIDE and is_apart:
                is_loose = source.role is Role.LOOSE
                self._note(source, [e for e in news if is_loose or not self._tests(source, e)])
        if is_apart and not is_out_of_sight and not news and source.role is Role.MEASURED:
            negatives = (e for e in source.entries if is_a_negative(e.cell))
            self._note(
                source, [e for e in negatives if not self._tests(source, e)], Topic.OTHER_TABLE
            )

    def closed(self) -> list[Series]:
        """The results with all their flags and remarks."""
        remarks = [
            Remark(topic, tuple(dict.fromkeys(cells)), table)
            for (topic, table), cells in self._not_taken.items()
        ]
        if disputed := _disputed(self._measured):
            remarks.append(Remark(Topic.TABLES_DISAGREE, tuple(map(Cell, dict.fromkeys(disputed)))))
        remarks += dict.fromkeys(each for read in self._results for each in self._comments(read))
        return [
            replace(self._cells.flagged(read), remarks=(*read.remarks, *remarks))
            for read in self._results
        ]

    def _comments(self, read: Series) -> Iterator[Remark]:
        """The comments that a person pinned to a row with a negative, or with any signal."""
        entries = read.entries if read.kind is Kind.SIGNAL else self._negatives(read)
        rows = {entry.row for entry in entries} if read.sheet.comments else set()
        for row, text in read.sheet.comments:
            if row in rows:
                yield Remark(Topic.PINNED_COMMENT, (Cell("", text, read.sheet.place(row)),))

    def _negatives(self, read: Series) -> list[SeriesCell]:
        return [entry for entry in read.entries if id(entry) in self._negative]

    def _denials(self, source: Series, reads: list[Series]) -> list[SeriesCell]:
        """The cells of another table of Ct values that have none where the read has one."""
        if source.kind is not Kind.CT or source.role is not Role.MEASURED:
            return []
        silent = (entry for entry in source.entries if says_no_amplification(entry.cell))
        return [entry for entry in silent if self._all_amplified(self._tests(source, entry, reads))]

    def _all_amplified(self, cells: Sequence[SeriesCell]) -> bool:
        return bool(cells) and all(id(e) not in self._negative and to_number(e.cell) for e in cells)

    def _seems_to_hold_cts(self, source: Series, is_apart: bool) -> bool:
        """Whether another table, or a column with no heading, has numbers like our tests' Cts."""
        numbers = [number for entry in source.entries if (number := to_number(entry.cell))]
        are_measured = like_cts(numbers) is LikeCts.WHOLLY and not all(n % 1 == 0 for n in numbers)
        if not are_measured or self._measured[0].kind is not Kind.CT:
            return False
        if not is_apart:
            return not source.heading
        is_about_tests = source.names_are_pools or any(
            captions.PLACE_IN_A_NOTE.match(entry.place) or self._tests(source, entry)
            for entry in source.entries
        )
        return is_about_tests and source.role in (Role.MEASURED, Role.LOOSE)

    def _holds_our_signals(self, source: Series) -> bool:
        """Whether a list that goes by name has signals of its own for the tests of a plate."""
        is_measured = source.role is Role.MEASURED and captions.SIGNAL.search(source.heading)
        if not is_measured or self._measured[0].kind is not Kind.SIGNAL:
            return False
        return source.names_are_pools or any(self._tests(source, e) for e in source.entries)

    def _tests(
        self, source: Series, place: SeriesCell, reads: Sequence[Series] = ()
    ) -> list[SeriesCell]:
        """The cells of these reads, or of all, that are for the same test as `place`."""
        same_test = self._cells.same_test
        return [each for read in reads or self._reads for each in same_test(read, source, place)]

    def _is_known(self, source: Series, place: SeriesCell, reads: Sequence[Series]) -> bool:
        """Whether a cell only repeats a read's value."""
        if call_in(place.cell) is Call.POSITIVE and reads and reads[0].kind is Kind.CT:
            return self._all_amplified(self._tests(source, place, reads))
        is_mean = captions.STATISTIC.search(source.heading or source.label)
        tests = self._tests(source, place, reads if is_mean else ())
        return any(_agree(place.cell, each.cell) for each in tests)

    def _without_means(
        self, source: Series, news: list[SeriesCell], reads: Sequence[Series]
    ) -> list[SeriesCell]:
        """The cells that do not just sum up replicates, of which one amplified.

        Replicates share a name. Wells with no name count as replicates if they share their mean.
        """
        amplified = {
            e.name for r in reads for e in r.entries if e.name and self._all_amplified([e])
        }
        names = {name.casefold() for name in amplified}
        means = {
            e.cell for e in source.entries if self._all_amplified(self._tests(source, e, reads))
        }

        def is_mean(place: SeriesCell) -> bool:
            own = {e.name.casefold() for e in (place, *self._tests(source, place, reads)) if e.name}
            return not own.isdisjoint(names) if own else place.cell in means

        return [place for place in news if not is_mean(place)]

    def _flag_cts(
        self, source: Series, news: list[SeriesCell], reads: list[Series], is_apart: bool
    ) -> list[SeriesCell]:
        """Flag the negatives for which `source` has a Ct. Returns those that a remark must name."""
        disputed = {
            id(place): [e for e in self._tests(source, place, reads) if id(e) in self._negative]
            for place in news
        }
        count = sum(map(bool, disputed.values()))
        negatives = max((len(self._negatives(read)) for read in reads), default=0)
        rows = max((len(read.entries) for read in reads), default=0)
        if count > 1 and 2 * count >= negatives and 2 * count > rows:
            return news  # It is another target or another plate, rather than a second opinion.
        for place in news:
            said = f"{source.heading or source.label or 'Ct'}: {place.cell}"
            for entry in disputed[id(place)]:
                self._cells.flag(entry, Flag(said, Says.CURVE, len(reads) > 1 and not is_apart))
        if is_apart or not source.heading:
            return news
        return [place for place in news if self._is_far_off(source, place, reads)]

    def _is_far_off(self, source: Series, place: SeriesCell, reads: list[Series]) -> bool:
        """Whether a Ct beside a read's own is too far from it to be of the same curve."""
        cts = [ct for each in self._tests(source, place, reads) if (ct := to_number(each.cell))]
        own = to_number(place.cell) or 0
        return bool(cts) and all(ct > 0 and abs(ct - own) > _SAME_CURVE_CYCLES for ct in cts)

    def _put_beside(self, source: Series, read: Series, is_shared: bool) -> None:
        """Hand each of a read's cells what another column has for its test."""
        heading, texts = str(source.heading or source.label), {}
        for place in source.entries:
            is_known = to_number(place.cell) and self._is_known(source, place, [read])
            for entry in self._cells.same_test(read, source, place):
                if place.cell not in ("", entry.name) and not is_known:
                    texts[id(entry)] = str(place.cell)
        if is_of_internal_control(source, read):
            self._flag_missing_controls(heading, read, texts, is_shared)
        elif texts:
            self._mark_unclear(heading, read, texts, is_shared)

    def _mark_unclear(
        self, heading: str, read: Series, texts: dict[int, str], is_shared: bool
    ) -> None:
        negatives = self._negatives(read)
        lacking = _lacking_a_verdict(heading, negatives, texts)
        if read.kind is Kind.SIGNAL:
            # Only the cutoff will tell which are negative, and numbers stand beside them all.
            negatives = [e for e in read.entries if to_number(texts.get(id(e), "")) is None]
        column = ColumnBeside(
            heading, *([texts.get(id(e), "") for e in some] for some in (negatives, read.entries))
        )
        for entry in read.entries:
            text, unclear = texts.get(id(entry), ""), None
            call, said = call_in(text), self._said.get((entry.plate, entry.place, text))
            if id(entry) in lacking and not said:
                unclear = Unclear(About.WORD, heading, text, Weight.PLAIN, is_note=True)
            elif said == {Says.NEGATIVE}:
                unclear = with_a_code(About.WORD, heading, text)
            elif not said and call and call.is_reactive:
                if read.kind is Kind.SIGNAL or id(entry) in self._negative:
                    self._cells.flag(entry, Flag(f"{heading}: {text}", Says(call), is_shared))
            elif not said:
                unclear = beside_a_value(heading, text, read.kind)
            if unclear:
                is_beside_a_signal = read.kind is Kind.SIGNAL and to_number(text) is not None
                is_note = unclear.is_note or (
                    column.has_as_note(unclear) and not is_beside_a_signal
                )
                self._cells.mark(entry, unclear._replace(is_shared=is_shared, is_note=is_note))

    def _flag_missing_controls(
        self, heading: str, read: Series, texts: dict[int, str], is_shared: bool
    ) -> None:
        """Flag the samples whose internal control is called negative, where others' is positive."""
        calls = [(entry, call_in(texts.get(id(entry), ""))) for entry in self._negatives(read)]
        if any(call is Call.POSITIVE for _, call in calls):
            for entry, call in calls:
                if entry.is_sample and call is Call.NEGATIVE:
                    said = f"{heading}: {texts[id(entry)]}"
                    self._cells.flag(entry, Flag(said, Says.UNUSUAL, is_shared))

    def _note(
        self, source: Series, places: Sequence[SeriesCell], topic: Topic = Topic.NOT_TAKEN
    ) -> None:
        if not places:
            return
        sheet, cells = source.sheet, self._not_taken[topic, _table_name(source)]
        cells += [Cell(str(e.place), str(e.cell), sheet.place(e.row)) for e in places[:_MOST_NAMED]]
        if rest := places[_MOST_NAMED:]:
            cells.append(Cell("", "…", sheet.place(rest[0].row, rest[-1].row)))


def _table_name(source: Series) -> str:
    """What a leftover is known by from day to day: the words of its headings, or of its own row."""
    is_odd_row = source.role is Role.LOOSE and bool(source.heading)
    cells = source.sheet.filled(source.entries[0].row if is_odd_row else source.top)
    if source.is_grid or (source.column is None and source.role is not Role.LOOSE):
        cells = [source.label]
    words = (word for cell in cells for word in cell.split() if any(map(str.isalpha, word)))
    return " ".join(word for word in words if not captions.PLACE_IN_A_NOTE.fullmatch(word))


def _lacking_a_verdict(
    heading: str, negatives: list[SeriesCell], texts: dict[int, str]
) -> set[int]:
    """The negatives with nothing in a column that calls the others negative, or in order."""
    about = flag_heading(heading)
    if about is None or about.sort in (Sort.COMMENT, Sort.ALARM):
        return set()
    lacking = {id(entry) for entry in negatives if is_empty(texts.get(id(entry), ""))}
    called = [e for e in negatives if id(e) not in lacking and is_plainly_harmless(texts[id(e)])]
    return lacking if len(called) > len(lacking) else set()


def _says_cts(source: Series) -> bool:
    """Whether a leftover's heading, or its word for no amplification, shows Ct values."""
    is_headed = source.kind is Kind.CT or is_another_ct(source.heading or source.label)
    is_ct = is_headed or kind_of(source) is Kind.CT
    return is_ct and any(to_number(entry.cell) for entry in source.entries)


def _values(source: Series, holds_cts: bool) -> Iterator[SeriesCell]:
    """The cells that a read should have: loose values, Ct values, and calls of a signal."""
    counts = Counter(to_number(entry.cell) for entry in source.entries)
    for entry in source.entries:
        number, call = to_number(entry.cell) or 0, call_in(entry.cell)
        is_stand_in = number in LAST_CYCLES and counts[number] > 1
        is_ct = holds_cts and 0 < number <= HIGHEST_CT and not is_stand_in
        is_loose = source.role is Role.LOOSE and not holds_cts
        if is_ct or is_loose or (call and call.is_reactive):
            yield entry


def _agree(first: str, second: str) -> bool:
    """Whether two cells have the same call, or the same number but for its rounding."""
    one, other = to_number(first), to_number(second)
    if one is None or other is None:
        return (call_in(first) or plain(first)) == (call_in(second) or plain(second))
    digits = min(len(f"{number:f}".rstrip("0").partition(".")[2]) for number in (one, other))
    return abs(one - other) <= 0.51 / 10.0**digits


def _disputed(reads: Sequence[Series]) -> list[str]:
    """The wells or names to which two tables give different results for one target."""
    cells: defaultdict[object, dict[TableKey, SeriesCell]] = defaultdict(dict)
    for read in reads:
        for entry in read.entries if read.kind is not Kind.SIGNAL else ():
            if entry.cell:
                test = (entry.plate, entry.well, entry.name)
                cells[read.label, read.group, test].setdefault(read.table, entry)
    return [
        first.place
        for first, *others in (list(each.values()) for each in cells.values())
        if not all(_agree(first.cell, other.cell) for other in others)
    ]
