"""Finds the rows that name a table's columns, among its titles, its metadata and its data."""

import re
from dataclasses import dataclass

import numpy as np

from dashboard.reading.grid import Area, Grid
from dashboard.reading.layout.names import joined_names, spans
from dashboard.reading.layout.patch import AMOUNT, DATE, WORDS, Patch
from dashboard.reading.text import Indexes

_ROWS_SEARCHED = 60
_ROWS_SAMPLED = 40
_MOST_STACKED = 4
_MOST_METADATA = 20
_DENSE = 0.6
_DATE_NAME = re.compile(r"(?i)\b(date|time|day|month|period|datum|fecha)\b")
_UNIT = re.compile(
    r"[-–]|[(\[].*[)\]]|.*[%°$€£²³].{0,9}|[kmcµ]?[gmlsWVA]h?(/\w{1,3})?|no\.?|n|pcs|min|h|Hz|[hkM]?Pa"
    r"|USD|EUR|GBP|(?i:units?|years?|days?|hours?|number|count|percent|tonnes|thousands?|millions?)"
)


@dataclass(frozen=True)
class Header:
    """The rows that hold a table's column names, and where its data starts."""

    top: int
    bottom: int
    """The names are in the rows from `top` to before `bottom`. A table may have none."""
    data: int
    """The first row after the names and any metadata under them."""


def find_header(grid: Grid, area: Area, rows: Indexes) -> Header:
    """The header of the table in an area. `rows` are the area's rows that hold anything."""
    return _Search(grid, area, rows).header()


class _Search:
    """The search for a header. Indexes are into `self.top`, the first rows that hold anything."""

    def __init__(self, grid: Grid, area: Area, rows: Indexes) -> None:
        self.grid, self.area = grid, area
        deeper = rows[_ROWS_SEARCHED :: max(1, len(rows) // _ROWS_SAMPLED)]
        sample = Patch.of(grid, area, np.concatenate([rows[:_ROWS_SEARCHED], deeper]))
        self.top = sample[:_ROWS_SEARCHED]
        body = sample[sample.counts > 1] if sample.counts.max() > 1 else sample
        self.usual_width = np.percentile(body.counts, 75)
        self.looks = body.column_looks()
        self.typed = self.looks >= AMOUNT
        self.used = body[len(body) // 2 :].filled.mean(axis=0) > 0.2
        self.fit, self.misfit = self.top.against(self.looks)
        self.is_data = (self.fit > 0) & (self.misfit == 0)
        self.is_heading = self.misfit > self.fit
        for index in np.flatnonzero(self.fit[: _ROWS_SEARCHED // 2] > 1).tolist():
            if self.top.is_run_of_years(index):
                self.is_data[index], self.is_heading[index] = False, True
            elif self.top.counts[index] >= self.usual_width:
                break

    def header(self) -> Header:
        chain = self._headings() if self.usual_width > 1 else []
        if chain:
            main = self._main_row(chain)
            first, (stop, data) = self._upward(main, main + 1), self._downward(main, chain[-1] + 1)
            if stop == data and (self._completes(stop - 1) or self._names_corner(first, stop)):
                stop = data = stop + 1
            first = min(first, self._upward(main, stop))
        else:
            main = self._first_full_row()
            if self._is_unnamed(main):
                return self._above_data(main)
            stop = data = main + 1 + self._completes(main)
            first = self._upward(main, stop)
        rows = self.top.rows.tolist()
        return Header(rows[first], rows[stop - 1] + 1, rows[data - 1] + 1)

    def _is_dense(self, rows: slice) -> bool:
        return bool(self.top.filled[rows].any(axis=0).sum() >= max(2, _DENSE * self.usual_width))

    def _headings(self) -> list[int]:
        """The first run of rows that has words over the values and spans the table."""
        for start in np.flatnonzero(self.is_heading & (self.top.counts > 1)).tolist():
            stop = start + 1
            for index in range(stop, min(len(self.top), start + _MOST_METADATA)):
                if self.is_data[index]:
                    break
                if self.is_heading[index] and (index == stop or self.misfit[index] > 1):
                    stop = index + 1
            earlier = self.top.counts[:start][~self.is_heading[:start]]
            if (earlier >= min(self.usual_width, self.top.counts[start:stop].max())).any():
                return []
            are_pairs = self.usual_width > 2 and not self.top.filled[start:stop, 2:].any()
            if self._is_dense(slice(start, stop)) and not are_pairs:
                return list(range(start, stop))
        return []

    def _is_gapless(self, index: int) -> bool:
        """Whether a row fills every used column but the first, which is often left empty."""
        return bool((self.top.filled[index] | ~self.used)[1:].all())

    def _main_row(self, chain: list[int]) -> int:
        rows = [i for i in chain if self._is_gapless(i) and not self._is_label_and_value(i)]
        if not rows:
            return chain[-1]
        # A row such as “Customer, Acme, Date, 2024-01-31” has a few values among its words.
        values = (self.top.looks >= AMOUNT).sum(axis=1)
        if 0 < values[rows[0]] * 3 < self.top.counts[rows[0]] and not self.top.years(rows[0]):
            rows = [index for index in rows if not values[index]] or rows
        if self.typed.tolist() == [True, True] and self.top.filled[rows[0], 0] and len(rows) > 2:
            return rows[-1] if not self._is_more_names(rows[-2], rows[-1]) else rows[-2]
        dated = self.looks == DATE
        for index in rows if self.top.filled[rows[0], 0] else []:
            if any(map(_DATE_NAME.search, self.top.text[index, dated])):
                return index
        # A gap under a full row, with another after the gap, makes the first a title.
        apart = [i for i in rows[1:] if self.misfit[i] > 1 and not self._follows(i)]
        return apart[-1] if apart else rows[0]

    def _is_label_and_value(self, index: int) -> bool:
        cells = self.top.cells(index)
        return len(cells) == 2 and cells[0].endswith(":") and not cells[1].endswith(":")

    def _follows(self, index: int) -> bool:
        """Whether a row is as close to the one before as any rows are."""
        gaps = np.diff(self.top.rows)
        return bool(gaps[index - 1] == gaps.min())

    def _downward(self, main: int, end: int) -> tuple[int, int]:
        """Where the names stop, and where the data starts."""
        under = range(main + 1, end)
        names = [self._is_more_names(main, index) for index in under]
        if all(names) and len(under) < _MOST_STACKED:
            return end, end
        outnumbered = self.is_data[end:].sum() > len(under)
        tagged = all(cell.startswith(("#", "{")) for cell in self.top.cells(end - 1))
        # Words in a column of words, and in two of values, are a row that is not filled in yet.
        is_unfit = self.misfit[end - 1] > 1 + self.top.filled[end - 1, ~self.typed].any()
        if outnumbered and (tagged or (self.typed[0] and is_unfit)):
            if len(under) == 1 and not tagged:
                return end, end
            return main + 1, end
        stop = main + 1 + [*names, False].index(False)
        return stop, stop

    def _is_more_names(self, main: int, index: int) -> bool:
        """Whether a row under the names is units or parts of names, and no slip in the data."""
        over_values = [text for text in self.top.text[index, self.typed] if text]
        if over_values and all(map(_UNIT.fullmatch, over_values)) and self.misfit[index]:
            return self.misfit[index] > 1 or WORDS not in self.top.looks[index, ~self.typed]
        if not self.is_heading[index] or over_values[0].startswith(("#", "{")):
            return False
        if not self.top.filled[index, 0] and not self.top.filled[index, ~self.typed].any():
            return True
        repeats = self._faults(main, index + 1) < self._faults(main, index)
        return repeats and len(over_values) > 1

    def _faults(self, first: int, stop: int) -> int:
        """How many columns these rows leave without a name of their own."""
        names = joined_names(self.top[first:stop], self.grid.merged, self.area.left)
        wanted = [name for name, used in zip(names, self.used, strict=True) if name or used]
        return len(wanted) - len(set(wanted) - {""})

    def _upward(self, main: int, stop: int) -> int:
        first = main
        while first and stop - first < _MOST_STACKED and self._follows(first):
            if self._is_title(first - 1):
                break
            needed = self._faults(first - 1, stop) < self._faults(first, stop)
            if not needed and not self._names_groups(first - 1, stop):
                break
            first -= 1
        return first

    def _is_title(self, index: int) -> bool:
        alone = self.top.counts[index] == 1 and self.top.filled[index, 0]
        return bool(alone or self._is_label_and_value(index))

    def _names_groups(self, index: int, stop: int) -> bool:
        found = spans(self.top[index:stop], 0, self.grid.merged, self.area.left)
        groups = [(first, end) for first, end in found if end - first > 1]
        cells = self.top.cells(index)
        if len(cells) > len(set(cells)) > 1 and self._is_gapless(index):
            return True  # Each group's name is written over each of its columns.
        if len(found) == 1:
            return bool(groups) and bool(self.typed[slice(*groups[0])].all())
        return len(groups) > 1

    def _first_full_row(self) -> int:
        if self.usual_width == 1:
            titles = [i for i in range(1, min(4, len(self.top) - 1)) if not self._follows(i)]
            return titles[-1] if titles and self.top.looks[titles[-1]].max() == WORDS else 0
        dense = [index for index in range(len(self.top)) if self._is_dense(slice(index, index + 1))]
        for index in dense:
            later = index + 1 < len(self.top)
            wider_next = later and self.top.counts[index + 1] > self.top.counts[index]
            is_title = wider_next and (not self._follows(index + 1) or self._groups_next(index))
            if not (later and self._is_label_and_value(index)) and not is_title:
                return index
        return dense[0] if dense else 0

    def _groups_next(self, index: int) -> bool:
        return self._is_gapless(index + 1) and self._names_groups(index, index + 2)

    def _is_unnamed(self, index: int) -> bool:
        if not self.is_data[index] or self.top.years(index):
            return False
        steps = self.top.steps(index)
        counted = steps > 2 or (steps == 2 and not self.top.filled[index, 0])
        return not (counted and index + 1 < len(self.top) and not self.top.steps(index + 1))

    def _above_data(self, index: int) -> Header:
        """The header above data that starts here: names for only a few columns, or none."""
        while index and self.fit[index - 1] and not self.misfit[index - 1]:
            index -= 1
        rows = self.top.rows.tolist()
        if index and not self._is_title(index - 1):
            return Header(rows[index - 1], rows[index - 1] + 1, rows[index - 1] + 1)
        return Header(rows[index], rows[index], rows[index])

    def _names_corner(self, first: int, stop: int) -> bool:
        """Whether row `stop` holds only the index's name, as pandas writes under stacked names."""
        if stop - first < 2 or stop >= len(self.top) or self.top.filled[first:stop, 0].any():
            return False
        return self._is_title(stop) and self.top.text[stop, 0].isidentifier()

    def _completes(self, main: int) -> bool:
        """Whether the next row names just the columns that this one leaves to a group."""
        if main + 2 >= len(self.top) or self.top.filled[main + 1, 0] or self._is_gapless(main):
            return False
        return not self.fit[main + 1] and not self._faults(main, main + 2)
