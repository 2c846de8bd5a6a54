"""Headings that take several rows, as "Ct values" over "First run" over "N gene" do."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from cgt_gui.readers.containers.sheet import Covered, Sheet
from cgt_gui.readers.kinds import is_value
from cgt_gui.readers.series import Role, role_of
from cgt_gui.readers.vocabulary import captions
from cgt_gui.readers.vocabulary.headings import (
    SUBHEADING,
    Heading,
    ct_qualifier,
    heading_of,
    heads_places,
)

_MOST_MORE_ROWS = 3
_LOOK_AHEAD = 12
_UNCLEAR_ALONE = (Heading.OTHER, Heading.STEP)
_OF_A_TARGET = (*_UNCLEAR_ALONE, Heading.CT, Heading.RESULT, Heading.FLAG, Heading.BOOKKEEPING)


@dataclass(frozen=True)
class HeadingRows:
    """A list's headings. `top` is the one of their rows that heads the wells or names."""

    sheet: Sheet
    top: int
    span: range

    @cached_property
    def rows(self) -> range:
        first = last = self.top
        while self.top - first < _MOST_MORE_ROWS and self._may_stand_above(first - 1):
            first -= 1
        for row in range(self.top + 1, self.top + 1 + _MOST_MORE_ROWS):
            if not self._may_stand_below(row):
                break
            if self._divides_a_heading(row):
                last = row
        return range(first, last + 1)

    def by_column(self) -> dict[int, str]:
        """Each column's own heading, after those of its groups that are needed to understand it."""
        stacks = self._stacks()
        counts = Counter(stack[-1] for stack in stacks.values())
        grouped = [set(stack[:-1]) for stack in stacks.values() if len(stack) > 1]
        over_all = set.intersection(*grouped) if grouped else set()
        # Where Ct values have headings of their own, a bare name beside them is just a name.
        has_own_cts = any(heading_of(own) is Heading.CT for own in counts)
        names_need_groups = self.rows.stop > self.top + 1 and not has_own_cts
        headings = {}
        for column, (*groups, own) in stacks.items():
            kind, beside = heading_of(own), stacks.get(column - 1, [""])[-1]
            # Under a dye, Seegene heads a column with the target, and the next with "C(t)" alone.
            is_named_beside = counts[beside] == 1 and heading_of(beside) is Heading.OTHER
            is_repeated = counts[own] > 1 and kind in _OF_A_TARGET
            is_unclear = kind in _UNCLEAR_ALONE and bool(groups) and self._has_values(column)
            if ct_qualifier(own) == "" and is_named_beside:
                groups = []
            elif is_repeated or (is_unclear and names_need_groups):
                groups = [g for g in groups if g not in over_all or self._names_values(g)]
            else:
                groups = [g for g in groups if is_unclear and self._names_values(g)]
            headings[column] = " ".join((*groups, own)) if groups else own
        return headings

    def _stacks(self) -> dict[int, list[str]]:
        """The texts over each column, from the top. A group's text holds up to the next one."""
        sheet, stacks = self.sheet, {}
        groups: dict[int, str] = {}
        for column in self._columns(self.rows.stop - 1):
            written = [row for row in self.rows if self._text(row, column)]
            is_merged_down = isinstance(sheet.text(self.top, column), Covered)
            if not written or (written[-1] < self.top and not is_merged_down):
                groups = {}
                continue
            for row in list(groups):
                was_merged = isinstance(sheet.text(row, column - 1), Covered)
                has_ended = was_merged and not isinstance(sheet.text(row, column), Covered)
                if has_ended or row >= written[0]:
                    del groups[row]
            groups |= {row: sheet.text(row, column) for row in written[:-1]}
            stacks[column] = [*groups.values(), sheet.text(written[-1], column)]
        return stacks

    def _text(self, row: int, column: int) -> str:
        cell = self.sheet.text(row, column)
        return "" if row != self.top and _is_result(cell) else cell

    def _columns(self, last_row: int) -> range:
        """Those of the top row, and any after them that have a heading further down."""
        stop = max((at + 1 for at, cell in enumerate(self.sheet.rows[self.top]) if cell), default=0)
        while any(self.sheet.text(row, stop) for row in range(self.top + 1, last_row + 1)):
            stop += 1
        return range(self.span.start, min(stop, self.span.stop))

    @cached_property
    def _place_column(self) -> int:
        places = (at for at in self._columns(self.top) if heads_places(self._text(self.top, at)))
        return next(places, self.span.start)

    def _may_stand_above(self, row: int) -> bool:
        cells = self.sheet.rows[row][self.span.start : self.span.stop] if row >= 0 else ()
        is_title = any(
            self.sheet.text(row, at) and self.sheet.text(self.top, at)
            for at in range(self.span.start, self._place_column + 1)
            if not heads_places(self.sheet.text(row, at))
        )
        return any(cells) and not is_title and not any(map(_is_result, cells))

    def _may_stand_below(self, row: int) -> bool:
        # Only the first run of cells counts, since another table may stand beside this one.
        runs = self.sheet.runs(row)
        if not runs or self.sheet.text(row, self._place_column):
            return False
        return not any(_is_result(cell) or heads_places(cell) for cell in runs[0])

    def _divides_a_heading(self, row: int) -> bool:
        """Whether a row heads Ct values, or has several cells under one heading."""
        for column in self._columns(row):
            cell, left = self._text(row, column), self._text(row, column - 1)
            shares_heading = self._text(self.top, column) in ("", self._text(self.top, column - 1))
            if heading_of(cell) is Heading.CT or (cell and left and shares_heading):
                return True
        return False

    def _has_values(self, column: int) -> bool:
        rows = range(self.rows.stop, self.rows.stop + _LOOK_AHEAD)
        cells = [cell for row in rows if (cell := self.sheet.text(row, column))]
        return not cells or any(map(is_value, cells))

    def _names_values(self, group: str) -> bool:
        """Whether a group's heading says what sort of values stand under it."""
        if heading_of(group) is Heading.CT:
            return True
        is_telling = bool(captions.SIGNAL.search(group)) or role_of(group) is not Role.MEASURED
        # Over an instrument's single row of headings, such words are the table's title.
        return is_telling and self.rows.stop > self.top + 1


def _is_result(cell: str) -> bool:
    return is_value(cell) and heading_of(cell) is Heading.OTHER and not SUBHEADING.match(cell)
