"""Where a list of results begins and ends, and which well or name each of its rows is about."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import pairwise

from cgt_gui.lab.plates.formats import parse_well
from cgt_gui.lab.remarks import Remark, Topic
from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.containers.sheet import notes_say
from cgt_gui.readers.footers import is_summary
from cgt_gui.readers.kinds import is_value
from cgt_gui.readers.numerals import is_number, whole_number
from cgt_gui.readers.series import Role, role_of
from cgt_gui.readers.shapes.heading_rows import HeadingRows
from cgt_gui.readers.shapes.page import Page, larger_plate
from cgt_gui.readers.vocabulary import captions, plain, sample_words
from cgt_gui.readers.vocabulary.flag_headings import flag_heading
from cgt_gui.readers.vocabulary.headings import NAME_HEADINGS, Heading, heading_of, heads_places
from cgt_gui.readers.vocabulary.instruments import REPORTED_CT, ROTOR_HEADINGS

_ALSO_RESULTS = ("pos", "no", "nr")
_BEYOND_384 = re.compile(r"[A-P](2[5-9]|[34]\d)|A[A-F]\d\d?|(2[5-9]|[34]\d)[A-P]")
_COLUMN_FIRST = re.compile(r"(\d\d?)\s?[-:]?\s?([A-P])")
_LOOK_AHEAD = 12
_WIDEST = 2**14

PlaceOf = Callable[[int], str | None]
# A table's rows, by their plate and their target.
Parts = dict[tuple[str, str], list[int]]


@dataclass
class ListTable:
    sheet: Sheet
    top: int
    """The row of its headings, or the one before its first where it has none."""
    span: range
    is_headed: bool = True
    place_columns: tuple[int, ...] = ()
    rows: dict[int, str | None] = field(default_factory=dict)
    """Each row's well, or the well's number; None in a table of names."""
    names: dict[int, str] = field(default_factory=dict)
    """The name of each row that has no well or name of its own."""
    doubt: Remark | None = None
    remarks: tuple[Remark, ...] = ()

    @cached_property
    def heading_rows(self) -> HeadingRows:
        return HeadingRows(self.sheet, self.top, self.span)

    @cached_property
    def headings(self) -> dict[int, str]:
        return self.heading_rows.by_column() if self.is_headed else {}

    @property
    def start(self) -> int:
        """The first row under its headings."""
        return self.heading_rows.rows.stop if self.is_headed else self.top + 1

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset(map(plain, self.headings.values()))

    @cached_property
    def kinds(self) -> dict[int, Heading]:
        """What each heading stands for."""
        reported = {word for word, others in REPORTED_CT.items() if self.words >= others}
        return {
            column: Heading.CT if plain(cell) in reported else heading_of(cell)
            for column, cell in self.headings.items()
        }

    @cached_property
    def is_from_rotor(self) -> bool:
        return bool(self.words & ROTOR_HEADINGS) or notes_say(self.sheet, captions.ROTOR_STAMP)

    @property
    def has_wells(self) -> bool:
        return bool(next(iter(self.rows.values()), None))

    @property
    def extent(self) -> range:
        """Its rows, those amid them, and those right under them up to a gap or a heading."""
        sheet, stop = self.sheet, max(self.rows) + 1
        while sheet.filled(stop) and _has_value(sheet.filled(stop)):
            stop += 1
        return range(self.start, stop)

    @property
    def name_column(self) -> int | None:
        if not self.is_headed and not self.has_wells:
            return self.place_columns[0]
        named = sorted(self.columns(Heading.POOL, Heading.SAMPLE)) or self.columns(Heading.NAME)
        if not named:
            return None
        if not self.has_wells and self._may_name_people(named[0]):
            # Beside "blood_sample_id", those are patients or owners.
            others = {at: plain(self.heading(at)) for at in self.columns(Heading.OTHER)}
            named = [at for at in others if sample_words.LONG_ID_HEADING.match(others[at])] or named
        return named[0]

    def _may_name_people(self, column: int) -> bool:
        """Whether a column is headed "Name", and has few such as "Pool 1" or "K-12" in it."""
        if plain(self.heading(column)) != "name":
            return False
        names = self.cells(column)
        return 2 * sum(any(map(str.isdigit, name)) for name in names) < max(len(names), 1)

    def columns(self, *wanted: Heading) -> list[int]:
        """The columns under these headings, in the order of the headings."""
        return [at for kind in wanted for at, its in self.kinds.items() if its is kind]

    def is_placed(self, row: int) -> bool:
        """Whether a row has its own well or name, rather than going on from the row above."""
        return any(self.sheet.text(row, column) for column in self.place_columns)

    def heading(self, column: int | None) -> str:
        return "" if column is None else self.headings.get(column, "")

    def cells(self, column: int) -> list[str]:
        return [cell for row in self.rows if (cell := self.sheet.text(row, column))]


def find_headed_tables(page: Page, expects_tubes: bool = False) -> list[ListTable]:
    """Wells are sought first, lest a setting such as "Barcode, 17" head a list of names."""
    sheet = page.sheet
    tops = [top for top in range(len(sheet.rows)) if _is_heading_row(sheet, top)]
    tables: list[ListTable] = []
    listed = Page(sheet)
    by_well = partial(_fill_by_well, expects_tubes=expects_tubes)
    by_name = partial(_fill_by_name, page=page, listed=listed)
    for fill in (by_well, by_name):
        for top in tops:
            places = [at for at, cell in enumerate(sheet.rows[top]) if heads_places(cell)]
            places = [at for at in places if not page.is_taken(top, at)]
            spans = (s for s in _side_by_side(sheet, top, places) if not listed.is_taken(top, s[0]))
            for table in filter(fill, [ListTable(sheet, top, span) for span in spans]):
                table = _without_neighbour(table)
                tables.append(table)
                listed.take((top, top + 1, *table.rows), table.span)
    return tables


def find_unheaded_tables(page: Page) -> Iterator[ListTable]:
    """Columns of wells under a heading that we do not know, or under none."""
    sheet = page.sheet
    of_names: set[int] = set()
    for first, cells in enumerate(sheet.rows):
        if page.is_taken(first):
            continue
        of_names.update(at for at, cell in enumerate(cells) if heading_of(cell) in NAME_HEADINGS)
        # Under "Sample", 1A and 1B are replicates rather than wells.
        wells = [
            at
            for at, cell in enumerate(cells)
            if well_in(cell) and not (cell[0].isdigit() and at in of_names)
        ]
        if not wells:
            continue
        top = next((row for row in (first - 1, first - 2) if sheet.filled(row)), first - 1)
        is_headed = len(sheet.filled(top)) > 1 and not page.is_taken(top)
        # Wells with values between them start separate lists; otherwise some are samples' names.
        starts = [
            wells[0],
            *(at for was, at in pairwise(wells) if any(map(is_value, cells[was:at]))),
        ]
        for column, span in zip(starts, _spans(starts[1:]), strict=True):
            table = ListTable(sheet, top if is_headed else first - 1, span, is_headed, (column,))
            table.rows = dict(_one_round(_body(sheet, first, _wells_in(sheet, column))))
            if len(table.rows) > 1:  # a lone well is left for the search for loose values
                page.take(range(first, max(table.rows) + 1))
            if len(starts) < len(wells):
                table.doubt = Remark(Topic.TWO_WELL_COLUMNS)
            if len(set(table.rows.values())) > (0 if table.heading(column) == "<>" else 1):
                page.take([first])
                if not is_headed and are_pool_names(table.cells(column)):
                    table.rows = dict.fromkeys(table.rows)
                yield table


def _one_round(body: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """Stop where the wells start over after a title or a gap: that is another read."""
    rows: dict[int, str] = {}
    for row, well in body:
        if (
            len(rows) > 1
            and row - 1 not in rows
            and well == next(iter(rows.values())) != next(reversed(rows.values()))
        ):
            return
        rows[row] = well
        yield row, well


def are_pool_names(cells: Sequence[str]) -> bool:
    """Pools named P1, P2, … are likelier than a run in a plate's last row alone."""
    return all(cell[0] in "Pp" for cell in cells)


def _side_by_side(sheet: Sheet, top: int, places: list[int]) -> list[range]:
    """The columns of each list in a row of headings.

    A new one starts where they repeat, or with wells or names of its own after an empty column.
    """
    if not places:
        return []
    headings, (first, *others) = sheet.rows[top], places
    lead = first - next(column for column, cell in enumerate(headings) if cell)
    breaks = {at - lead for at in others if plain(headings[at]) == plain(headings[first])}
    for at in others:
        is_after_gap = not any(sheet.text(row, at - 1) for row in range(top, top + _LOOK_AHEAD))
        before = (sheet.text(top + down, c) for down in (1, 2) for c in range(first + 1, at))
        if is_after_gap and any(map(is_value, before)) and sheet.text(top, at + 1):
            breaks.add(at)
    return _spans(sorted(breaks))


def _without_neighbour(table: ListTable) -> ListTable:
    """The table without another one that stands beside it, after an empty column."""
    sheet, last = table.sheet, max(*table.place_columns, *table.columns(Heading.CT)[:1], 0)
    width = min(max(len(sheet.rows[row]) for row in table.rows), table.span.stop)
    used = [at for at in range(last + 1, width) if table.heading(at) or table.cells(at)]
    for before, start in pairwise(used if not table.columns(Heading.CT) else [last, *used]):
        beyond = [at for at in used if at >= start]
        if start > before + 1 and len(beyond) > 1 and _is_another_table(table, beyond):
            return replace(table, span=range(table.span.start, start))
    return table


def _is_another_table(table: ListTable, columns: list[int]) -> bool:
    """Whether these columns have values, and open with labels of their own."""
    first, cells = table.heading(columns[0]), table.cells(columns[0])
    if heading_of(first) in (Heading.CT, Heading.RESULT) or flag_heading(first):
        return False
    is_ours = len(cells) == len(table.rows) and all(map(is_value, cells)) and first
    has_values = any(is_number(cell) for at in columns[1:] for cell in table.cells(at))
    return has_values and (not is_ours or role_of(first) is not Role.MEASURED)


def _spans(breaks: list[int]) -> list[range]:
    return [range(*ends) for ends in pairwise([0, *breaks, _WIDEST])]


def _is_heading_row(sheet: Sheet, row: int) -> bool:
    cells = sheet.filled(row)
    if len(cells) < 2 or is_number(cells[0]) or well_in(cells[0]):
        return False
    if cells[0].casefold() == captions.BLOCK_OPENING:
        return False  # It names a plate, which may well be called "Pools".
    places = [plain(cell) for cell in cells if heads_places(cell)]
    if any(place not in _ALSO_RESULTS for place in places):
        return True
    return bool(places) and any(
        heading_of(cell) in (Heading.CT, Heading.RESULT) or captions.SIGNAL.search(cell)
        for cell in cells
    )


def well_in(cell: str) -> str | None:
    """A cell's well, written A1 or column first as 1A. In lower case, 1h and 2d are times."""
    if not 1 < len(cell) < 7:
        return None
    turned = _COLUMN_FIRST.fullmatch(cell)
    return parse_well(turned[2] + turned[1] if turned else cell.removesuffix(":"))


def _wells_in(sheet: Sheet, *columns: int) -> PlaceOf:
    """The wells of columns that are known to hold wells, and so may be spelled freely."""

    def well(row: int) -> str | None:
        text = "".join(sheet.text(row, column) for column in columns)
        return well_in(text.upper().replace("-", ":"))

    return well


def _numbers_in(sheet: Sheet, column: int) -> PlaceOf:
    return lambda row: None if (n := whole_number(sheet.text(row, column))) is None else str(n)


def _has_value(cells: list[str]) -> bool:
    """Whether a row is data. "Omit" and "Pos" are also headings, so they do not count."""
    return any(
        well_in(cell) or (is_value(cell) and heading_of(cell) is Heading.OTHER) for cell in cells
    )


def _opens_another_table(sheet: Sheet, row: int, top: int) -> bool:
    """Whether a row has headings of any kind: one for Ct values, or more than the table above."""
    cells = sheet.filled(row)
    if len(cells) < 2 or _has_value(cells):
        return False
    is_wider = len(cells) > len(sheet.filled(top)) and len(sheet.filled(row - 1)) < 2
    return is_wider or any(heading_of(cell) is Heading.CT for cell in cells)


def _body(sheet: Sheet, start: int, place_of: PlaceOf) -> Iterator[tuple[int, str]]:
    """The rows that have a place, up to the next table; blank rows and remarks are passed over."""
    has_begun = False
    for row in range(start, len(sheet.rows)):
        place, cells = place_of(row), sheet.filled(row)
        if not cells:
            continue
        is_heading = _is_heading_row(sheet, row) and not (place and _has_value(cells))
        if is_heading or (len(cells) == 1 and captions.SECTION_MARK.match(cells[0])):
            return
        if has_begun and _opens_another_table(sheet, row, start - 1):
            return
        if place:
            has_begun = True
            yield row, place
        elif (not has_begun and row > start + _LOOK_AHEAD) or (
            has_begun and len(cells) > 1 and len(sheet.filled(row - 1)) < 2
        ):
            return


def _fill_by_well(table: ListTable, expects_tubes: bool) -> bool:
    sheet, start = table.sheet, table.start
    # "Well ID" is a sample's name to some instruments, so a plain "Well" goes before it.
    columns = sorted(table.columns(Heading.WELL), key=lambda at: "id" in plain(table.heading(at)))
    if not table.columns(Heading.RACK):
        columns += table.columns(Heading.POSITION)
    if table.is_from_rotor or (expects_tubes and table.name_column is None):
        columns += table.columns(Heading.NUMBER)
    pairs = zip(table.columns(Heading.ROW), table.columns(Heading.COLUMN), strict=False)
    choices = [
        *((place, _wells_in(sheet, *place)) for place in (*((at,) for at in columns), *pairs)),
        *(((column,), _numbers_in(sheet, column)) for column in columns),
    ]
    bodies = {choice: dict(_body(sheet, start, choice[1])) for choice in choices}
    longest = max(map(len, bodies.values()), default=0)
    for (place, _), rows in bodies.items():
        if 2 * len(rows) > longest:
            if any(_BEYOND_384.fullmatch(sheet.text(row + 1, place[0])) for row in rows):
                raise larger_plate()
            table.place_columns, table.rows = place, dict(rows)
            return True
    return False


def _fill_by_name(table: ListTable, page: Page, listed: Page) -> bool:
    sheet, column = table.sheet, table.name_column
    if column is None:
        return False
    targets = table.columns(Heading.TARGET, Heading.DYE)

    def name_of(row: int) -> str | None:
        name = sheet.text(row, column)
        if not is_number(name) and is_summary(sheet, row, ignored=targets):
            return None
        is_remark = len(sheet.filled(row)) == 1 and captions.REMARK.search(name)
        is_taken = listed.is_taken(row, column) or page.is_taken(row, column)
        return None if is_remark or is_taken or not any(map(str.isalnum, name)) else name

    table.place_columns = (column,)
    table.rows = dict.fromkeys(row for row, _ in _body(sheet, table.start, name_of))
    return bool(table.rows)
