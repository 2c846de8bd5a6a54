"""Plate grids under a row of column numbers, with row letters, row numbers or neither."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.measurements import Kind
from cgt_gui.lab.plates.formats import PLATE_96, PLATE_384, ROW_LETTERS, parse_well, well_name
from cgt_gui.lab.remarks import Remark, Topic
from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.containers.sheet import Row, notes_say
from cgt_gui.readers.kinds import is_value
from cgt_gui.readers.numerals import is_number, whole_number
from cgt_gui.readers.series import Role, Series, SeriesCell, role_of
from cgt_gui.readers.shapes.page import Page, larger_plate
from cgt_gui.readers.vocabulary import captions, plain
from cgt_gui.readers.vocabulary.headings import (
    COLUMN_NUMBER,
    NAME_HEADINGS,
    ROW_NUMBER,
    Heading,
    heading_of,
)
from cgt_gui.readers.vocabulary.run_words import control_in

PLATE_HEIGHTS = {plate.columns: plate.rows for plate in (PLATE_96, PLATE_384)}
_ROW_OF_LETTER = {letter: row for row, letter in enumerate(ROW_LETTERS)}
_WHOLE_PLATES = {tuple(range(1, width + 1)): height for width, height in PLATE_HEIGHTS.items()}
_MARGIN = 3
_FEWEST_TO_MEND = 3
_FEWEST_WORDED = 6

# One read of a grid: the sheet's row for each of the plate's rows.
Layer = dict[int, int]


@dataclass(frozen=True)
class Frame:
    """A row of column numbers."""

    top: int
    columns: range
    numbers: tuple[int, ...]

    @property
    def with_margin(self) -> range:
        return range(max(self.columns.start - _MARGIN, 0), self.columns.stop)


def row_of_letter(cell: str) -> int | None:
    return _ROW_OF_LETTER.get(cell.upper().removeprefix("ROW ").removesuffix(":"))


def find_grids(page: Page) -> Iterator[Series]:
    for top in range(len(page.sheet.rows)):
        for frame in _frames(page.sheet, top):
            if not page.is_taken(top, frame.columns.start):
                frame = _mended(page.sheet, frame)
                yield from (
                    _lettered(page, frame) or _numbered(page, frame) or _unlettered(page, frame)
                )


def grid_series(
    page: Page,
    top: int,
    columns: range,
    entries: list[SeriesCell],
    label: str = "",
    corner: str = "",
) -> Series:
    """Name a grid, and judge it, by its own label and by what stands over it."""
    title = page.title(top, columns) or ("" if page.is_taken(top) else page.title(top))
    corner = corner if len(corner) > 1 and corner[0].isalpha() and plain(corner) != "well" else ""
    texts = {label, corner, title, page.caption(top, columns), page.name}
    ct_texts = {text for text in texts if heading_of(text) is Heading.CT}
    role = role_of(*texts - ct_texts)
    if label in ct_texts:
        role, label = Role.MEASURED, page.target_title(top) or page.name or label
    return Series(
        page.sheet,
        top,
        label or title or corner or page.name,
        tuple(entries),
        group=page.plate_title(top) or (title if label else ""),
        heading=label or corner,
        kind=Kind.CT if ct_texts and role is Role.MEASURED else None,
        role=role,
        is_grid=True,
        time_point=page.time_point(top, columns) + _time_point_in(label),
    )


def _time_point_in(label: str) -> str:
    match = captions.TIME_POINT.search(label) or captions.DURATION.search(label)
    return match[0] if match else ""


def _column_numbers(cells: Row) -> list[tuple[int, int | None]]:
    """Each filled cell's column and number. Only a long line of X1, X2, … heads a plate."""
    worded = {at: int(m[1]) for at, cell in enumerate(cells) if (m := COLUMN_NUMBER.match(cell))}
    if len(worded) >= _FEWEST_WORDED:
        return list(worded.items())
    return [(at, whole_number(cell)) for at, cell in enumerate(cells) if cell]


def _row_number(cell: str) -> int | None:
    match = ROW_NUMBER.match(cell)
    return int(match[1]) if match else None


def _frames(sheet: Sheet, top: int) -> list[Frame]:
    """Each run of rising whole numbers in a row."""
    runs: list[list[tuple[int, int]]] = []
    for column, number in _column_numbers(sheet.rows[top]):
        if not number:
            continue
        last_column, last_number = runs[-1][-1] if runs else (-2, 0)
        if column == last_column + 1 and last_number < number <= last_number + PLATE_96.columns:
            runs[-1].append((column, number))
        elif runs and (column, number) == (last_column + 2, last_number + 2):
            runs[-1] += [(column - 1, number - 1), (column, number)]  # One number was lost.
        elif number <= PLATE_384.columns:
            runs.append([(column, number)])
    return [
        Frame(top, range(run[0][0], run[-1][0] + 1), tuple(number for _, number in run))
        for run in runs
        if len(run) > 1 or sheet.text(top, run[0][0] - 1) == "<>" or len(sheet.filled(top)) == 1
    ]


def _mended(sheet: Sheet, frame: Frame) -> Frame:
    """The frame, with its first or last number back if that was lost, or its corner."""
    top, (start, stop), numbers = (
        frame.top,
        (frame.columns.start, frame.columns.stop),
        frame.numbers,
    )
    if len(numbers) < _FEWEST_TO_MEND:
        return frame
    first_cells = [sheet.text(top + down, start) for down in (1, 2)]
    are_letters = list(map(row_of_letter, first_cells)) == [0, 1]
    are_numbers = list(map(_row_number, first_cells)) == [1, 2]
    if are_letters or (are_numbers and has_values_only(sheet, top, stop)):
        start, stop = start + 1, stop + 1
    if numbers[0] == 2 and has_values_only(sheet, top, start - 1) and start > 1:
        start, numbers = start - 1, (1, *numbers)
    if numbers[-1] + 1 in PLATE_HEIGHTS and has_values_only(sheet, top, stop):
        stop, numbers = stop + 1, (*numbers, numbers[-1] + 1)
    return Frame(top, range(start, stop), numbers)


def has_values_only(sheet: Sheet, top: int, column: int) -> bool:
    """Whether a column has no sound heading, and values in its first rows."""
    cells = [sheet.text(top + down, column) for down in (1, 2)]
    heading = sheet.text(top, column)
    is_lost = not heading or heading[0] == "#" or (is_value(heading) and not whole_number(heading))
    return is_lost and all(map(is_value, cells))


def _shift_fault(sheet: Sheet, frame: Frame) -> BadInput | None:
    """A number that was cut out, rather than blanked, leaves later ones over the wrong values."""
    lacks_one = len(frame.numbers) + 1 == frame.numbers[-1] in PLATE_HEIGHTS
    if not lacks_one or not has_values_only(sheet, frame.top, frame.columns.stop):
        return None
    return BadInput(
        f"The grid under {sheet.place(frame.top)} has more columns than column numbers.",
        "Write the missing number over its column.",
    )


def _entries(sheet: Sheet, frame: Frame, layer: Layer, is_turned: bool = False) -> list[SeriesCell]:
    entries = []
    for line, row in layer.items():
        for column, number in zip(frame.columns, frame.numbers, strict=True):
            well = well_name(number - 1, line) if is_turned else well_name(line, number - 1)
            entries.append(SeriesCell(sheet.text(row, column), row, well))
    return entries


def _lettered(page: Page, frame: Frame) -> list[Series]:
    sheet = page.sheet
    start = _first_letter(sheet, frame)
    if start is None:
        return []
    first_row, letter_column = start
    lines = _lines_by_letter(sheet, frame, first_row, letter_column)
    between = range(frame.top + 1, first_row)
    if any(is_number(sheet.text(row, column)) for row in between for column in frame.columns):
        if frame.numbers not in _WHOLE_PLATES:
            return []
        # Numbers stand above the first letter, so only a letter's own line is surely its row's.
        lines = {letter: rows[:1] for letter, rows in lines.items()}
    corner = sheet.text(frame.top, letter_column)
    if corner != "<>" and _is_row_of_values(sheet, frame, corner, list(lines)):
        return []
    if frame.numbers[-1] > PLATE_384.columns:
        raise larger_plate()
    bottom = max(rows[-1] for rows in lines.values())
    faults = (page.split_number_fault(frame.top, rows[0], spare=1) for rows in lines.values())
    fault = next(filter(None, faults), None) or _shift_fault(sheet, frame)
    layers = _layers(sheet, frame, letter_column, lines)
    columns = range(letter_column, frame.columns.stop)
    found = [
        grid_series(page, frame.top, columns, _entries(sheet, frame, layer), label, corner)
        for label, layer in layers
    ]
    page.take(range(frame.top, bottom + 1), columns)
    by_label = {plain(label): series for (label, _), series in zip(layers, found, strict=True)}
    return [replace(_with_siblings(series, by_label), fault=fault) for series in found]


def _is_row_of_values(sheet: Sheet, frame: Frame, corner: str, letters: list[int]) -> bool:
    """Whether these are no column numbers, but values that happen to rise."""
    has_gaps = frame.numbers[-1] - frame.numbers[0] >= len(frame.numbers)
    own_letter = row_of_letter(corner)
    return (
        (own_letter is not None and own_letter <= letters[0])
        or (has_gaps and bool(corner))
        or (len(letters) < 2 and len(frame.numbers) < 3)
        or any(map(parse_well, sheet.rows[frame.top][: frame.columns.start]))
    )


def _first_letter(sheet: Sheet, frame: Frame) -> tuple[int, int] | None:
    for row in range(frame.top + 1, frame.top + 5):
        for column in reversed(range(frame.with_margin.start, frame.columns.start)):
            if row_of_letter(sheet.text(row, column)) is not None:
                return row, column
        if _opens_grid(sheet, frame, row):
            break
    return None


def _lines_by_letter(sheet: Sheet, frame: Frame, start: int, column: int) -> dict[int, list[int]]:
    """The sheet's rows for each of the plate's rows: several where reads are interleaved."""
    lines: dict[int, list[int]] = {}
    current = -1
    for row in range(start, len(sheet.rows)):
        cell = sheet.text(row, column)
        letter = row_of_letter(cell) if cell else current
        if letter is None or letter < current or (not cell and _opens_grid(sheet, frame, row)):
            break
        current = letter
        lines.setdefault(letter, []).append(row)
    # Whatever follows the last letter's own lines, such as a row of means, is not the plate's.
    *earlier, last = lines.values()
    if earlier:
        del last[max(map(len, earlier)) :]
    else:
        del last[next((at for at, row in enumerate(last) if not sheet.filled(row)), len(last)) :]
    return lines


def _opens_grid(sheet: Sheet, frame: Frame, row: int) -> bool:
    numbers = tuple(whole_number(sheet.text(row, column)) for column in frame.columns)
    return numbers == frame.numbers and not sheet.text(row, frame.columns.stop)


def _layers(
    sheet: Sheet, frame: Frame, letter_column: int, lines: dict[int, list[int]]
) -> list[tuple[str, Layer]]:
    """Sort a grid's lines into reads: by their labels where they have any, else by their order."""
    label_columns = [*range(letter_column + 1, frame.columns.start), frame.columns.stop]
    for column in label_columns:
        labelled: dict[tuple[str, int], Layer] = {}
        for plate_row, rows in lines.items():
            seen: Counter[str] = Counter()
            for row in rows:
                label = sheet.text(row, column)
                if label or any(sheet.text(row, at) for at in frame.columns):
                    seen[label] += 1
                    labelled.setdefault((label, seen[label]), {})[plate_row] = row
        # A column of dilutions or remarks differs from row to row, as no label does.
        depth = max(map(len, lines.values()))
        if labelled and len(labelled) <= depth and all(label for label, _ in labelled):
            return [(label, layer) for (label, _), layer in labelled.items()]
    # A blank line may hold a read's place, unless the reads are all there without it.
    filled = {letter: [row for row in rows if sheet.filled(row)] for letter, rows in lines.items()}
    is_even = len(set(map(len, filled.values()))) == 1
    ordered: dict[int, Layer] = {}
    for plate_row, rows in (filled if is_even else lines).items():
        for line, row in enumerate(rows):
            ordered.setdefault(line, {})[plate_row] = row
    return [("", layer) for layer in ordered.values()]


def _with_siblings(series: Series, by_label: dict[str, Series]) -> Series:
    """Bio-Rad's plate view gives each well's content and sample on lines beside its Cq."""
    if series.kind is not Kind.CT or "content" not in by_label:
        return series
    roles = {entry.well: entry.cell for entry in by_label["content"].entries if entry.cell}
    samples = by_label["sample"].entries if "sample" in by_label else ()
    names = {entry.well: entry.cell or None for entry in samples}
    entries = (entry for entry in series.entries if entry.cell or entry.well in roles)
    named = tuple(
        replace(entry, name=names.get(entry.well), control=control_in(roles.get(entry.well, "")))
        for entry in entries
    )
    return replace(series, entries=named, blank_is_negative=True)


def _numbered(page: Page, frame: Frame) -> list[Series]:
    """A grid whose rows are numbered: row 1 is A. With 8 columns and 12 rows it is on its side."""
    sheet, side, layer = page.sheet, frame.columns.start - 1, Layer()
    corner, row = sheet.text(frame.top, side), frame.top + 1
    if len(frame.numbers) < _FEWEST_TO_MEND or heading_of(corner) in (Heading.STEP, *NAME_HEADINGS):
        return []
    while number := _row_number(sheet.text(row, side)):
        if number - 1 in layer or number > PLATE_384.columns:
            return []
        layer[number - 1] = row
        row += 1
    height, is_counted = _WHOLE_PLATES.get(frame.numbers), sorted(layer) == list(range(len(layer)))
    is_whole_height = is_counted and len(layer) in PLATE_HEIGHTS.values()
    turned_height = PLATE_HEIGHTS.get(len(layer), 0) if is_counted else 0
    if len(layer) > 1 and height and max(layer) < height:
        entries, is_whole = _entries(sheet, frame, layer), len(layer) == height
    elif frame.numbers == tuple(range(1, turned_height + 1)):
        entries, is_whole = _entries(sheet, frame, layer, is_turned=True), False
    elif is_whole_height and not height and frame.numbers[-1] <= PLATE_384.columns:
        entries, is_whole = _entries(sheet, frame, layer), False
    else:
        return []
    columns = range(side, frame.columns.stop)
    series = grid_series(page, frame.top, columns, entries, corner=corner)
    page.take(range(frame.top, row), columns)
    # Only a whole plate shows which numbers are its rows, and that they count from 1.
    doubt = None if is_whole else Remark(Topic.ROWS_UNLETTERED, text=str(height or PLATE_96.rows))
    faults = (page.split_number_fault(frame.top, at, spare=1) for at in layer.values())
    return [replace(series, doubt=doubt, fault=next(filter(None, faults), None))]


def _unlettered(page: Page, frame: Frame) -> list[Series]:
    """With no letters, a line's place under the numbers is its row, so blank lines count."""
    sheet = page.sheet
    height = _WHOLE_PLATES.get(frame.numbers)
    if height is None:
        return []
    rows = list(_unlettered_rows(sheet, frame))
    filled = [row for row in rows if any(sheet.text(row, column) for column in frame.columns)]
    if not filled:
        return []
    page.take(range(frame.top, filled[-1] + 1), frame.columns)
    overflows = filled[-1] - frame.top > height
    if overflows and any(plain(cell).startswith("time") for cell in sheet.rows[frame.top]):
        return [Series(sheet, frame.top, "", (), role=Role.CURVE)]
    plates = [filled[start : start + height] for start in range(0, len(filled), height)]
    are_stacked = all(plate[-1] - plate[0] == height - 1 for plate in plates)
    doubt = fault = None
    if len(filled) != height and not (are_stacked and len(filled) % height == 0):
        plates, is_exported = [rows[:height]], notes_say(sheet, captions.READER_STAMP)
        ends_in_place = filled[-1] - frame.top == height
        if overflows or len(rows) < height or not (is_exported or ends_in_place):
            fault = rows_unclear(sheet, frame.top, height)
        elif not is_exported:
            doubt = Remark(Topic.ROWS_UNLETTERED, text=str(height))
    entries = (_entries(sheet, frame, dict(enumerate(plate))) for plate in plates)
    found = (grid_series(page, frame.top, frame.with_margin, each) for each in entries)
    return [replace(series, doubt=doubt, fault=fault) for series in found]


def rows_unclear(sheet: Sheet, top: int, height: int) -> BadInput:
    return BadInput(
        f"The grid under {sheet.place(top)} has no row letters and not {height} rows, so it is "
        "unclear which row is which.",
        "Export it again, or write each row's letter before it.",
    )


def _unlettered_rows(sheet: Sheet, frame: Frame) -> Iterator[int]:
    for row in range(frame.top + 1, len(sheet.rows)):
        margin = filter(None, sheet.rows[row][: min(frame.columns.start, 2)])
        if not all(map(captions.MARGIN_NOTE.match, margin)):
            return
        if _opens_grid(sheet, frame, row):
            return
        yield row
