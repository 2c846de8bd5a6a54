"""A block for each cartridge: lines such as "Sample ID, P1" over a small table of its analytes.

The blocks are written out as one list, which is then read like any other.
"""

from dataclasses import dataclass, field, replace
from itertools import islice

from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.kinds import is_value
from cgt_gui.readers.times import heads_times
from cgt_gui.readers.vocabulary import plain
from cgt_gui.readers.vocabulary.flag_headings import Sort, flag_heading
from cgt_gui.readers.vocabulary.headings import Heading, heading_of
from cgt_gui.readers.vocabulary.run_words import ROLE_HEADINGS

_NAMES = (Heading.SAMPLE, Heading.POOL)
_TARGETS = (Heading.TARGET, Heading.DYE)
_TARGET, _CT, _NO_RESULT = "Target", "Ct", "No result"
_WHEN = "Test date"
_MOST_ANALYTES = 30

# Cells by their headings.
Record = dict[str, str]


@dataclass
class _Block:
    """One cartridge's part of the file."""

    top: int
    settings: Record
    """Its sample's name, and what it says of the whole test."""
    analytes: dict[int, Record] = field(default_factory=dict)
    rows: list[int] = field(default_factory=list)

    @property
    def telling_settings(self) -> Record:
        """Without a role such as "Specimen", which in a row of words would pass for a heading."""
        return {
            key: value
            for key, value in self.settings.items()
            if plain(key) not in ROLE_HEADINGS or heading_of(value) not in _NAMES
        }

    @property
    def has_verdict(self) -> bool:
        return any(heading_of(key) is Heading.RESULT for key in self.settings)


def as_one_list(sheet: Sheet) -> tuple[Sheet, Sheet] | None:
    """The list that a sheet's blocks make, and the rest of the sheet. None if it has no blocks."""
    blocks = [block for block in _blocks(sheet) if block.analytes or block.has_verdict]
    if len(blocks) < 2 and not any(block.analytes for block in blocks):
        return None
    targets = dict.fromkeys(each[_TARGET] for b in blocks for each in b.analytes.values())
    records: list[tuple[int, Record]] = []
    for block in blocks:
        # A cartridge that failed has no table, and must not pass for one that was not run.
        failed = ((block.top, {_TARGET: target, _CT: _NO_RESULT}) for target in targets)
        own = list(block.analytes.items() or islice(failed, _MOST_ANALYTES)) or [(block.top, {})]
        records += ((row, block.settings | record) for row, record in own)
    used = {row for block in blocks for row in block.rows}
    return (
        _listed(sheet, blocks[0].top, records),
        replace(sheet, rows=[() if at in used else row for at, row in enumerate(sheet.rows)]),
    )


def verdicts_as_list(sheet: Sheet) -> Sheet | None:
    """A list of what each block says of its whole test. None unless they have analytes too."""
    blocks = [block for block in _blocks(sheet) if block.analytes or block.has_verdict]
    if not any(block.analytes and block.has_verdict for block in blocks):
        return None
    return _listed(sheet, blocks[0].top, [(block.top, block.telling_settings) for block in blocks])


def _listed(sheet: Sheet, top: int, records: list[tuple[int, Record]]) -> Sheet:
    """A sheet with a row for each record, which knows the file's row that it came from."""
    headings = list(dict.fromkeys(key for _, record in records for key in record))
    rows = [headings, *([record.get(key, "") for key in headings] for _, record in records)]
    in_file = [sheet.place(row).first_row - 1 for row in (top, *(row for row, _ in records))]
    return replace(sheet, rows=rows, ends_mid_row=False, file_rows=in_file)


def _blocks(sheet: Sheet) -> list[_Block]:
    blocks: list[_Block] = []
    block, name_key, keys = None, "", set[str]()
    for row in range(len(sheet.rows)):
        key, value = _setting(sheet, row)
        if heading_of(key) in _NAMES and heading_of(value) in (Heading.OTHER, Heading.BOOKKEEPING):
            name_key = name_key or key
            block, keys = (_Block(row, {name_key: value}, rows=[row]) if value else None), set()
            blocks += [block] if block else []
        elif block and _heads_analytes(sheet, row):
            _read_analytes(sheet, row, block)
        elif block and heads_times(key):
            times = (block.settings.get(_WHEN, ""), value)
            block.settings[_WHEN] = " ".join(filter(None, times))
        elif block and (flag_heading(key) or plain(key) in ROLE_HEADINGS):
            if key in keys and heading_of(key) is Heading.RESULT:
                block = None  # The next block has lost the line with its sample's name.
            elif key not in keys and (value := value or _alarms_under(sheet, row, key)):
                block.settings[key] = value
                block.rows.append(row)
            keys.add(key)
    return blocks


def _own_cells(sheet: Sheet, row: int) -> list[str]:
    """A row's cells up to the first blank one, beyond which another table may stand."""
    return sheet.runs(row)[0] if sheet.text(row, 0) else []


def _setting(sheet: Sheet, row: int) -> tuple[str, str]:
    """The two halves of a line such as "Status, Done" or "Status: Done"."""
    cells = _own_cells(sheet, row)
    if len(cells) == 1:
        key, _, value = cells[0].partition(":")
        return key.strip(), value.strip()
    if len(cells) == 2 or (cells and heading_of(cells[0]) is Heading.RESULT):
        return cells[0].removesuffix(":"), ", ".join(cells[1:])
    return "", ""


def _alarms_under(sheet: Sheet, row: int, title: str) -> str:
    """What a section such as "Errors" holds. A blank setting amid others holds nothing."""
    about = flag_heading(title)
    is_section = about is not None and about.sort is Sort.ALARM and not sheet.text(row - 1, 0)
    return " ".join(_own_cells(sheet, row + 1)) if is_section else ""


def _heads_analytes(sheet: Sheet, row: int) -> bool:
    kinds = list(map(heading_of, _own_cells(sheet, row)))
    is_of_wells = not {*_NAMES, Heading.WELL, Heading.POSITION}.isdisjoint(kinds)
    return Heading.CT in kinds and kinds[0] in _TARGETS and not is_of_wells


def _read_analytes(sheet: Sheet, top: int, block: _Block) -> None:
    """A block has one table. A second one is another sample's, and is left to be reported."""
    if block.analytes:
        return
    headings = [_TARGET, *_own_cells(sheet, top)[1:]]
    headings[list(map(heading_of, headings)).index(Heading.CT)] = _CT
    row = top + 1
    while (target := sheet.text(row, 0)) and heading_of(target) not in _NAMES:
        cells = [sheet.text(row, column) for column in range(len(headings))]
        if not any(map(is_value, cells[1:])):
            break
        block.analytes[row] = dict(zip(headings, cells, strict=True))
        if sheet.text(row, len(headings)):  # A decimal comma has shifted its cells.
            block.analytes[row] = {_TARGET: target, _CT: ",".join(_own_cells(sheet, row)[1:])}
        row += 1
    block.rows += range(top, row)
