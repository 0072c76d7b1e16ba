"""Finds and reads the tables on a sheet."""

from bisect import bisect_left
from dataclasses import dataclass, field, replace

import numpy as np

from dashboard.columns import column_letters
from dashboard.errors import InputError
from dashboard.reading.assembling import assemble, unique_names
from dashboard.reading.choices import Choices, TableChoices
from dashboard.reading.grid import Area, Cells, Grid, Records, Sheet, as_slice
from dashboard.reading.layout.decoration import names_again, rules, with_merged_labels
from dashboard.reading.layout.footers import count_footnotes
from dashboard.reading.layout.headers import Header, find_header
from dashboard.reading.layout.names import joined_names
from dashboard.reading.layout.patch import Patch
from dashboard.reading.layout.regions import regions_of
from dashboard.reading.layout.totals import find_totals
from dashboard.reading.model import FoundTable, ReadColumn, entries_of
from dashboard.reading.text import TEXT, Indexes, clipped, listed, quoted, row_numbers
from dashboard.reading.types.inference import infer_all
from dashboard.reading.types.native import adopt

_LONGEST_NAME = 60


def tables_of(sheet: Sheet, choices: Choices) -> list[FoundTable]:
    if isinstance(sheet, Records):
        key = f"{sheet.sheet or ''}#1"
        return [_of_records(sheet, key, choices.of_table(key))] if sheet.names else []
    regions = regions_of(sheet)
    tables = []
    for number, region in enumerate(regions, 1):
        key = f"{sheet.sheet or ''}#{number}"
        reader = _TableReader(sheet, region, choices.of_table(key))
        table = reader.read(key)
        if len(regions) > 1:
            title = reader.title or f"Table {number}"
            table = replace(table, name=f"{sheet.sheet}: {title}" if sheet.sheet else title)
            table.notes.append(f"This is {table.area}, one of {len(regions)} tables on its sheet.")
        tables.append(table)
    return tables


def _of_records(sheet: Records, key: str, choices: TableChoices) -> FoundTable:
    places = range(len(sheet.names))
    names = unique_names(sheet.names, places)
    read: dict[str, ReadColumn] = {}
    untyped: dict[str, Cells] = {}
    for name, column in zip(names, sheet.columns, strict=True):
        if isinstance(column, Cells):
            untyped[name] = column
            continue
        read[name] = adopt(column)
        if name in choices.types:
            untyped[name] = Cells.of(read[name].values.cast(TEXT))
    inferred = infer_all(list(untyped.values()), [choices.types.get(name) for name in untyped])
    read.update(zip(untyped, inferred, strict=True))
    data, odd, notes = assemble(names, [read[name] for name in names], places, first_row=1)
    area = Area(0, 0, data.num_rows + 1, len(names))
    weight = (data.num_rows + 1) * len(names)
    return FoundTable(
        key, sheet.name, sheet.sheet, area, data, odd, sheet.notes + notes, weight=weight
    )


@dataclass
class _TableReader:
    grid: Grid
    region: Area
    choices: TableChoices
    title: str = ""
    notes: list[str] = field(default_factory=list)

    def read(self, key: str) -> FoundTable:
        grid, (area, ends_as_told) = self.grid, self._area()
        rows = grid.filled_rows(area)
        header = self._header(area, rows)
        self._leave_out_above(area, rows, header)
        rows = rows[bisect_left(rows, header.data) :]
        if not ends_as_told and (footnotes := count_footnotes(grid, area, rows)):
            self._leave_out(area, rows[-footnotes:], "text under the table")
            rows = rows[:-footnotes]
        wanted = self._wanted_names(area, header)
        rows = self._without_decoration(area, rows, header)
        if len(rows) and rows[-1] - rows[0] >= len(rows):
            self.notes.append(f"Empty rows are left out: {rows[-1] - rows[0] + 1 - len(rows):,}.")

        has_data = np.asarray(grid.filled(area)[:, as_slice(rows - area.top)].any(axis=1))
        places = [area.left + at for at, name in enumerate(wanted) if name or has_data[at]]
        if not places:
            raise InputError(f"The range {area} holds nothing.")
        if spacers := sorted(set(range(places[0], places[-1])) - set(places)):
            letters = listed(map(column_letters, spacers), len(spacers))
            self.notes.append(
                f"Empty columns are left out: {letters}. Both sides are read as one table."
            )
        names = unique_names((wanted[place - area.left] for place in places), places)
        rows, columns = self._columns(area, rows, places, names, keep_totals=ends_as_told)
        self._note_uneven_rows(rows, header, [p for p in places if not wanted[p - area.left]])
        first, bottom = (int(rows[0]), int(rows[-1]) + 1) if len(rows) else (header.data,) * 2
        data, odd, notes = assemble(names, columns, places, first)
        # Cover sheets and lists of contents are words; the table that they introduce has numbers.
        typed = sum(entries_of(column.values).type != TEXT for column in columns)
        weight = (len(rows) + 0.1) * (len(columns) + 4 * typed) / (1000 if grid.hidden else 1)
        return FoundTable(
            key,
            grid.name,
            grid.sheet,
            Area(header.top, places[0], bottom, places[-1] + 1),
            data,
            odd,
            grid.notes + self.notes + notes,
            header.bottom - header.top,
            header.data - header.bottom,
            weight,
            rows if grid.sheet else None,
        )

    def _area(self) -> tuple[Area, bool]:
        """The cells to read, and whether a person has said where they end."""
        if not self.choices.range:
            return self.region, False
        told, whole = Area.parse(self.choices.range), self.grid.area
        bottom = told.bottom or (self.region if told.top < self.region.bottom else whole).bottom
        area = replace(told, bottom=min(bottom, whole.bottom), right=min(told.right, whole.right))
        if area.top >= area.bottom or area.width <= 0 or self.grid.trimmed(area) is None:
            raise InputError(f"The range {told} holds nothing. The sheet’s cells are in {whole}.")
        rows = self.grid.filled_rows(self.region)
        self._leave_out(
            self.region, rows[(rows < area.top) | (rows >= area.bottom)], "outside the range"
        )
        if area.left > self.region.left or area.right < self.region.right:
            self.notes.append(f"Only {told} is read, of the cells in {self.region}.")
        return area, bool(told.bottom)

    def _header(self, area: Area, rows: Indexes) -> Header:
        found, told = find_header(self.grid, area, rows), self.choices
        top = area.top if told.range else found.top
        if told.header_rows is not None:
            bottom = top + told.header_rows
        else:
            bottom = found.bottom if found.top <= rows[0] or not told.range else int(rows[0]) + 1
            top = bottom if found.top == found.bottom == bottom else top
        skipped = found.data - found.bottom if bottom == found.bottom else 0
        skipped = skipped if told.skipped_rows is None else told.skipped_rows
        if top == bottom and told.header_rows is None:
            self.notes.append("The first row looks like data, so the columns are named by letter.")
        return Header(top, min(bottom, area.bottom), min(bottom + skipped, area.bottom))

    def _leave_out_above(self, area: Area, rows: Indexes, header: Header) -> None:
        above = rows[: bisect_left(rows, header.data)]
        titles = above[above < header.top]
        if len(titles):
            words = " ".join(Patch.of(self.grid, area, titles[:1]).cells(0)[0].split())
            self.title = clipped(words, _LONGEST_NAME)
        self._leave_out(area, titles, "text above the table")
        self._leave_out(area, above[above >= header.bottom], "details under the names")

    def _leave_out(self, area: Area, rows: Indexes, what: str) -> None:
        if len(rows):
            first = quoted(" ".join(Patch.of(self.grid, area, rows[:1]).cells(0)[:8]))
            verb = "is" if len(rows) == 1 else "are"
            self.notes.append(f"{row_numbers(rows)} {verb} left out, as {what}: {first}.")

    def _wanted_names(self, area: Area, header: Header) -> list[str]:
        if header.top == header.bottom:
            return [""] * area.width
        rows = np.arange(header.top, header.bottom)
        if len(rows) > 1:
            self.notes.append(f"{row_numbers(rows)} are joined into the names of the columns.")
        return joined_names(Patch.of(self.grid, area, rows), self.grid.merged, area.left)

    def _without_decoration(self, area: Area, rows: Indexes, header: Header) -> Indexes:
        again = names_again(self.grid, area, rows, header)
        for unwanted, what in (
            (again, "the names or the title again"),
            (rules(self.grid, area, rows), "a line"),
        ):
            self._leave_out(area, unwanted, what)
            rows = np.setdiff1d(rows, unwanted) if len(unwanted) else rows
        return rows

    def _columns(
        self, area: Area, rows: Indexes, places: list[int], names: list[str], keep_totals: bool
    ) -> tuple[Indexes, list[ReadColumn]]:
        filled_down = with_merged_labels(self.grid, area, rows)
        if filled_down:
            self.notes.append(
                "Text in cells that are merged downward is given to each of their rows."
            )

        def read(chosen: Indexes) -> tuple[list[Cells], list[ReadColumn]]:
            cells = [
                filled_down.get(at, self.grid.columns[at]).at(as_slice(chosen)) for at in places
            ]
            types = [self.choices.types.get(name) for name in names]
            return cells, infer_all(cells, types, semicolons=self.grid.separator == ";")

        cells, columns = read(rows)
        totals = find_totals(cells, columns)
        grand = [] if keep_totals else totals.grand
        counted_twice = np.setdiff1d(np.union1d(totals.subtotals, totals.grand), grand).astype(int)
        if len(counted_twice):
            self.notes.append(
                f"{row_numbers(rows[counted_twice])} may hold subtotals. "
                "Such rows are kept, so a sum may count some values twice."
            )
        if not grand:
            return rows, columns
        self._leave_out(area, rows[grand], "the total of the other rows")
        rows = np.delete(rows, grand)
        return rows, read(rows)[1]

    def _note_uneven_rows(self, rows: Indexes, header: Header, nameless: list[int]) -> None:
        if header.top == header.bottom:
            return
        if nameless:
            letters = listed(unique_names([""] * len(nameless), nameless), len(nameless))
            self.notes.append(f"The file gives no name for {letters}.")
        if self.grid.widths is None:
            return
        named, widths = self.grid.widths[header.top : header.bottom].max(), self.grid.widths[rows]
        beyond = replace(self.grid.area, left=int(named))
        long = rows[self.grid.filled(beyond)[:, rows].any(axis=0)]
        if len(long):
            self.notes.append(
                f"{row_numbers(long)}: there are more cells than names. If a text has a "
                "separator but no quotes, the cells after it are in the wrong columns."
            )
        short = rows[widths < min(named, self.region.right)]
        if len(short):
            cut = (
                " The file may be cut short."
                if short.tolist() == [len(self.grid.widths) - 1]
                else ""
            )
            self.notes.append(
                f"{row_numbers(short)}: there are fewer cells than names. The rest are blank.{cut}"
            )
