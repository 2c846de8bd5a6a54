"""What a list says of each row besides its values: its name, plate and role, and if it counts."""

from collections.abc import Iterator

from cgt_gui.lab.bench.codes import batch_code_in
from cgt_gui.readers.containers.sheet import Covered, shown
from cgt_gui.readers.plate_numbers import is_readers_default, plate_number
from cgt_gui.readers.series import SeriesCell
from cgt_gui.readers.shapes.tables import ListTable
from cgt_gui.readers.times import heads_times, when_in
from cgt_gui.readers.vocabulary import cell_words, pattern, plain, run_words
from cgt_gui.readers.vocabulary.headings import Heading
from cgt_gui.readers.vocabulary.instruments import PLATE_COUNTER_HEADINGS

_REFERENCE = pattern(r"(std|standard|blank|cal|calibrator|nrt|nac|control$|(neg|pos)\w*\sc\w+)\b")


def row_places(table: ListTable) -> dict[int, SeriesCell]:
    """For each row, a cell that lacks only its text."""
    sheet, plates = table.sheet, _plates(table)
    omits, includes = table.columns(Heading.OMIT), table.columns(Heading.INCLUDE)
    roles = [at for at, cell in table.headings.items() if plain(cell) in run_words.ROLE_HEADINGS]
    times = [at for at, cell in table.headings.items() if heads_times(cell)]
    labels = [at for at in _label_columns(table) if len(set(table.cells(at))) > 1]

    def texts(row: int, columns: list[int]) -> dict[int, str]:
        return {at: str(cell) for at in columns if (cell := shown(sheet.text(row, at)))}

    def words(row: int, columns: list[int]) -> list[str]:
        return [plain(shown(sheet.text(row, at))) for at in columns]

    return {
        row: SeriesCell(
            "",
            row,
            well,
            _name_at(table, row) or None,
            plates.get(row),
            is_omitted=not cell_words.YES.isdisjoint(words(row, omits))
            or not cell_words.NO.isdisjoint(words(row, includes)),
            control=next(filter(None, map(run_words.control_in, words(row, roles))), None),
            is_reference=any(map(run_words.REFERENCE_ROLE.search, words(row, roles))),
            when=when_in(texts(row, times).values()),
            labels=tuple(c for at, c in texts(row, labels).items() if _is_label(table, at, c)),
        )
        for row, well in table.rows.items()
    }


def column_labels(table: ListTable) -> Iterator[str]:
    """What the table's columns call its batch, run or plate. A plate's number is no name."""
    for column in _label_columns(table):
        yield from (c for c in dict.fromkeys(table.cells(column)) if _is_label(table, column, c))


def _label_columns(table: ListTable) -> list[int]:
    return [at for at, cell in table.headings.items() if run_words.LABEL_KEY.match(plain(cell))]


def _is_label(table: ListTable, column: int, cell: str) -> bool:
    is_plate = run_words.PLATE_KEY.match(plain(table.heading(column)))
    return bool(batch_code_in(cell)) or not (is_plate and plate_number(cell))


def add_unplaced_rows(table: ListTable) -> None:
    """Add the rows that have no well or name: those that go on from above, and controls.

    A sheet may name a sample on the first of its rows only. An export leaves a control unnamed,
    and it then goes by its role.
    """
    extent, has_wells = table.extent, table.has_wells
    if len(table.rows) == len(extent):
        return
    given = {_test_in(table, row, row) for row in table.rows}
    is_named_once = _names_replicates_once(table)
    head = None
    for row in extent:
        if table.is_placed(row):
            head = row if row in table.rows else None
            continue
        is_expected = head is not None and (
            is_named_once or _test_in(table, head, row) not in given
        )
        if head is not None and _goes_on(table, head, row, is_expected):
            table.rows[row], table.names[row] = table.rows[head], _name_at(table, head)
        elif not has_wells and (role := _control_role(table, row)):
            head, table.rows[row], table.names[row] = row, None, role
        else:
            head = None
            continue
        given.add(_test_in(table, head, row))
    table.rows = dict(sorted(table.rows.items()))


def _goes_on(table: ListTable, head: int, row: int, is_expected: bool) -> bool:
    """Whether an unplaced row is one more target or replicate of the row `head`."""
    if not _target(table, row) or _name_at(table, row) not in ("", _name_at(table, head)):
        return False
    if isinstance(table.sheet.text(row, table.place_columns[0]), Covered):
        return True
    # A bare "Control" may be said of a sample's internal control.
    roles = ("", "control", plain(_control_role(table, head)))
    return is_expected and plain(_control_role(table, row)) in roles


def _names_replicates_once(table: ListTable) -> bool:
    """Whether most wells or names have a target again in the unplaced rows under them."""
    repeating = 0
    for head in table.rows:
        row, targets = head + 1, [_target(table, head)]
        while not table.is_placed(row) and _target(table, row) and not _control_role(table, row):
            targets.append(_target(table, row))
            row += 1
        repeating += len(set(targets)) < len(targets)
    return repeating > 1 and 2 * repeating > len(table.rows)


def _test_in(table: ListTable, head: int, row: int) -> tuple[str, str]:
    """The well or name of the row `head`, with the target of `row`."""
    return table.rows[head] or _name_at(table, head), _target(table, row)


def _target(table: ListTable, row: int) -> str:
    columns = table.columns(Heading.TARGET, Heading.DYE)
    return table.sheet.text(row, columns[0]) if columns else ""


def _control_role(table: ListTable, row: int) -> str:
    """The words that make a row a control, a standard or a blank; "" for any other row."""
    for column, heading in table.headings.items():
        cell = shown(table.sheet.text(row, column))
        is_role = plain(heading) in run_words.ROLE_HEADINGS
        is_note = table.kinds[column] in (Heading.BOOKKEEPING, Heading.OTHER)
        if is_role and _REFERENCE.match(plain(cell)):
            return cell
        # Outside a column of roles, "neg" is a result.
        if run_words.control_in(cell) and (is_role or (is_note and not cell_words.call_in(cell))):
            return cell
    return ""


def _name_at(table: ListTable, row: int) -> str:
    if row in table.names or table.name_column is None:
        return table.names.get(row, "")
    return str(shown(table.sheet.text(row, table.name_column)))


def _plates(table: ListTable) -> dict[int, int]:
    """The plate's number for each row that has one."""
    plates: dict[int, int] = {}
    for column in table.columns(Heading.PLATE):
        if _is_counted_by_reader(table, column):
            continue
        is_barcode = not run_words.PLATE_KEY.match(plain(table.heading(column)))
        text = ""
        for row in table.rows:
            # Over wells, a plate that is written once holds for the rows under it.
            text = shown(table.sheet.text(row, column)) or (text if table.rows[row] else "")
            if (number := plate_number(text)) and (not is_barcode or batch_code_in(text)):
                plates.setdefault(row, number)
    return plates


def _is_counted_by_reader(table: ListTable, column: int) -> bool:
    """Whether the column has only what a plate reader writes for any plate that it reads alone."""
    names = set(table.cells(column))
    if len(names) != 1 or table.columns(Heading.CT):
        return False
    is_counter = names == {"1"} and table.words >= PLATE_COUNTER_HEADINGS
    return is_counter or is_readers_default(names.pop(), table.sheet)
