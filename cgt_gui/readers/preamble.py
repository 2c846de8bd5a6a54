"""What a file says about itself around its tables: its batch, its run and its plate."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise
from pathlib import PureWindowsPath
from typing import NamedTuple

from cgt_gui.lab.bench.codes import batch_code_in
from cgt_gui.lab.measurements import Kind
from cgt_gui.lab.plates.formats import PLATE_96, PLATE_384
from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.plate_numbers import is_readers_default, plate_number
from cgt_gui.readers.series import Role, Series, TableKey, prefer
from cgt_gui.readers.vocabulary import plain, run_words
from cgt_gui.readers.vocabulary.headings import Heading, heading_of

_MOST_CELLS = 8
_KEY_AND_VALUE = re.compile(r"([^:=]+)[:=]\s*(.+)")
_BETWEEN_SETTINGS = re.compile(r"\s{2,}(?=[^:=]+:\s)|;\s")
_EXTENSION = re.compile(r"\.[a-z]\w{1,6}$", re.IGNORECASE)


class Setting(NamedTuple):
    """A line such as "Plate: 2". A title that stands alone has no key."""

    sheet: Sheet
    row: int
    key: str
    value: str


def find_settings(sheets: Sequence[Sheet], found: Sequence[Series]) -> list[Setting]:
    """The settings outside the tables that were found, in the file's order."""
    tables = (series for series in found if series.role < Role.ASIDE)
    taken = {(series.sheet.name, entry.row) for series in tables for entry in series.entries}
    return [
        Setting(sheet, row, plain(key), str(value))
        for sheet in prefer(list(sheets), lambda sheet: not sheet.is_hidden)
        for row in range(len(sheet.rows))
        if (sheet.name, row) not in taken
        for key, value in _settings_in(sheet.filled(row))
    ]


def _settings_in(cells: list[str]) -> Iterator[tuple[str, str]]:
    if len(cells) > _MOST_CELLS:
        yield from (("", cell) for cell in cells if batch_code_in(cell))
        return
    for key, value in pairwise(cells):
        # A word after "Plate" may just be the next heading.
        is_setting = len(cells) == 2 and heading_of(value) in (Heading.OTHER, Heading.BOOKKEEPING)
        if is_setting or key.endswith(":") or any(map(str.isdigit, value)):
            yield key, value
    for cell in cells:
        parts = _BETWEEN_SETTINGS.split(cell)
        matches = [match for part in parts if (match := _KEY_AND_VALUE.fullmatch(part))]
        yield from ((match[1], match[2].strip()) for match in matches)
        if not matches and (len(cells) == 1 or batch_code_in(cell)):
            yield "", cell


def labels(settings: Sequence[Setting], found: Sequence[Series]) -> tuple[str, ...]:
    """What the file calls its batch, run, experiment or plate, in its settings and its columns."""
    of_tables = {id(series.labels): series.labels for series in found}  # Its series share them.
    names = [*map(_label_in, settings), *chain.from_iterable(of_tables.values())]
    return tuple(
        str(name)
        for name in dict.fromkeys(names)
        if plain(name) not in run_words.NO_LABEL and not _is_worded_plate(name)
    )


def _label_in(setting: Setting) -> str:
    key, value = setting.key, setting.value
    if run_words.FILE_KEY.match(key):
        return _EXTENSION.sub("", PureWindowsPath(value).name)
    if batch_code_in(value):
        return value
    is_label = run_words.LABEL_KEY.match(key) or run_words.BARCODE_KEY.match(key)
    is_only_a_number = run_words.PLATE_KEY.match(key) and plate_number(value)
    return value if is_label and not is_only_a_number else ""


def with_stated_plates(found: Sequence[Series], settings: Sequence[Setting]) -> list[Series]:
    """Number each series' plate by the setting over it, its sheet's name, or the whole file's."""
    tops: defaultdict[str, list[int]] = defaultdict(list)
    for name, top in sorted({series.table for series in found if series.role is not Role.LOOSE}):
        tops[name].append(top)
    over: defaultdict[TableKey, list[Setting]] = defaultdict(list)
    elsewhere = []
    for setting in filter(_is_about_plate, settings):
        below = tops[setting.sheet.name]
        if (at := bisect_left(below, setting.row)) < len(below):
            over[setting.sheet.name, below[at]].append(setting)
        else:
            elsewhere.append(setting)
    # A setting holds for the tables under it, until the next.
    for name, rows in tops.items():
        for earlier, later in pairwise(rows):
            over[name, later] = over[name, later] or over[name, earlier]

    def plate_of(series: Series) -> int | None:
        name = series.sheet.name
        named = [Setting(series.sheet, 0, "plate", name)] * _is_worded_plate(name)
        near_to_far = (over[series.table], named, elsewhere)
        return next(filter(None, (_number(each, series) for each in near_to_far)), None)

    return [_on_plate(series, plate_of(series)) for series in found]


def _is_about_plate(setting: Setting) -> bool:
    if batch_code_in(setting.value):
        return True
    if setting.key:
        is_size = setting.value in (PLATE_96.key, PLATE_384.key)
        return run_words.PLATE_KEY.match(setting.key) is not None and not is_size
    return _is_worded_plate(setting.value)


def _is_worded_plate(text: str) -> bool:
    return run_words.WORDED_PLATE.match(plain(text)) is not None


def _number(settings: Sequence[Setting], series: Series) -> int | None:
    """The plate's number, if the settings agree on one. Our own barcode outranks the rest."""
    if series.kind is not Kind.CT:
        # Plate readers title their grids "Plate 1" unasked, even those that leave no other mark.
        settings = [
            each
            for each in settings
            if each.key or series.is_result or batch_code_in(each.value)
            if not is_readers_default(each.value, each.sheet)
        ]
    numbered = [each.value for each in settings if plate_number(each.value)]
    numbers = set(map(plate_number, prefer(numbered, lambda text: bool(batch_code_in(text)))))
    return numbers.pop() if len(numbers) == 1 else None


def _on_plate(series: Series, plate: int | None) -> Series:
    if plate is None:
        return series
    entries = (replace(entry, plate=entry.plate or plate) for entry in series.entries)
    return replace(series, entries=tuple(entries))
