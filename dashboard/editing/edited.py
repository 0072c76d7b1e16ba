"""A table of a file with its edits applied. A column that an edit leaves alone is reused."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from dashboard.columns import Column, ColumnRole, plain
from dashboard.editing.changes import ColumnDefinition
from dashboard.editing.ledger import Ledger
from dashboard.editing.overlay import (
    ARROW_TYPES,
    Replacement,
    from_cell,
    from_typed,
    overlaid,
)
from dashboard.expressions import references
from dashboard.reading.book import Cell, CellValue
from dashboard.tables.arrow_values import column_of, plain_cells, to_values, value_at, whole
from dashboard.tables.column_data import ColumnData


@dataclass(frozen=True, eq=False)
class Original:
    """A table as it was read from its file, before any edit."""

    number: int
    sheet: str | None
    data: pa.Table
    odd: pa.Table
    places: NDArray[np.int32]
    """The row of the sheet that each row came from, if it came from a workbook."""

    @cached_property
    def fields(self) -> dict[str, pa.Field]:
        return {f"c{index}": field for index, field in enumerate(self.data.schema)}

    def stored(self, name: str) -> ColumnData:
        odd = whole(self.odd[name]) if name in self.odd.column_names else None
        return ColumnData(whole(self.data[name]), odd)


class EditedTable:
    def __init__(
        self, original: Original, ledger: Ledger, earlier: "EditedTable | None" = None
    ) -> None:
        self.original, self.ledger = original, ledger
        self.own = own = ledger.of_table(original.number)
        self.every_heading = {
            key: ColumnDefinition(name=field.name) for key, field in original.fields.items()
        } | dict(own.headings)
        self.headings = {key: one for key, one in self.every_heading.items() if one.present}
        self.keys = {heading.name: key for key, heading in self.headings.items()}
        self.present = own.present(original.data.num_rows)
        self.ids = None if self.present.all() else np.flatnonzero(self.present)
        """The ids of the rows that are left, if any have gone."""
        self._made: dict[str, tuple[object, ColumnData]] = {}
        self._earlier = dict(earlier._made) if earlier else {}
        self.columns = {heading.name: self.column(key) for key, heading in self.headings.items()}
        self._earlier.clear()

    def arrow(self) -> tuple[pa.Table, pa.Table]:
        """Two Arrow tables: the values, and the text of the odd cells."""
        fields, in_file = [], self.original.fields
        for (name, stored), key in zip(self.columns.items(), self.headings, strict=True):
            metadata = in_file[key].metadata if key in in_file else None
            fields.append(pa.field(name, stored.values.type, metadata=metadata))
        data = pa.Table.from_arrays(
            [s.values for s in self.columns.values()], schema=pa.schema(fields)
        )
        return data, pa.table({n: s.odd for n, s in self.columns.items() if s.odd is not None})

    @property
    def renamed(self) -> dict[str, str]:
        """The present name of each renamed column, by its former name."""
        former = self.own.former_names.items()
        return {
            n: self.headings[key].name
            for n, key in former
            if key in self.headings and n not in self.keys
        }

    @property
    def roles(self) -> dict[str, ColumnRole]:
        return {one.name: one.role for one in self.headings.values() if one.role}

    def formula_of(self, name: str) -> str | None:
        formula = self.headings[self.keys[name]].formula if name in self.keys else None
        return formula and references.named(formula, self.name_of)

    def name_of(self, key: str) -> str:
        return self.every_heading[key].name

    def written(self, name: str, row: int) -> str:
        """A cell's text as one would type it. `row` is the row's id."""
        stored, at = self.columns[name], int(self.present[:row].sum())
        odd = stored.odd is not None and value_at(stored.odd, at)
        value = odd or to_values(plain_cells(stored.values[at : at + 1]))[0]
        return "" if value is None else plain(value)

    def place_of(self, key: str, row: int) -> tuple[int, int] | None:
        """A cell's row and column in the workbook's sheet, or None if it is not from one."""
        field = self.original.fields.get(key)
        header = field and column_of(field).header
        return (
            (int(self.original.places[row]), header[1])
            if header and row < len(self.original.places)
            else None
        )

    def column(self, key: str) -> ColumnData:
        if key not in self._made:
            recipe, make = self._recipe(key)
            earlier = self._earlier.get(key)
            self._made[key] = earlier if earlier and earlier[0] == recipe else (recipe, make())
        return self._made[key][1]

    def calculated(self, formula: str) -> ColumnData:
        from dashboard.expressions.evaluation import calculate  # It loads the parser.

        return calculate(formula, lambda key: self.column(key).values, int(self.present.sum()))

    def _recipe(self, key: str) -> tuple[object, Callable[[], ColumnData]]:
        """A key of all that the column depends on, and a function that makes the column."""
        heading, rows = self.headings[key], len(self.own.rows)
        if formula := heading.formula:
            used = [self.column(other) for other in references.keys_in(formula)]
            return (formula, rows, used), lambda: self.calculated(formula)
        field = self.original.fields.get(key) or pa.field("", ARROW_TYPES[heading.type or "text"])
        column, typed = column_of(field), self.own.cells.get(key, {})
        results = self._results.get(column.header[1], {}) if column.header else {}

        def make() -> ColumnData:
            is_new = key not in self.original.fields
            stored = (
                ColumnData(pa.nulls(0, field.type)) if is_new else self.original.stored(field.name)
            )
            replacements = self._from_cells(column, results)
            replacements |= {row: from_typed(column, put.value) for row, put in typed.items()}
            stored = overlaid(stored, len(self.present), replacements)
            return stored if self.ids is None else stored.at(self.ids)

        return (rows, typed, repr(results)), make

    def _from_cells(self, column: Column, results: dict[int, CellValue]) -> dict[int, Replacement]:
        since_1904 = self.ledger.since_1904
        return {row: from_cell(column, value, since_1904) for row, value in results.items()}

    @cached_property
    def _results(self) -> dict[int, dict[int, CellValue]]:
        """The workbook's changed values in this table, by the sheet's column and row id."""
        ledger, places = self.ledger, self.original.places
        if self.original.sheet not in ledger.sheets or not len(places):
            return {}
        sheet = ledger.sheets.index(self.original.sheet or "")
        cells: list[Cell] = [cell for cell in ledger.results if cell[0] == sheet]
        wanted = np.array([cell[1] for cell in cells], dtype=places.dtype)
        rows = np.minimum(np.searchsorted(places, wanted), len(places) - 1)
        found: dict[int, dict[int, CellValue]] = {}
        for cell, row, is_read in zip(cells, rows.tolist(), places[rows] == wanted, strict=True):
            if is_read:
                found.setdefault(cell[2], {})[row] = ledger.results[cell]
        return found
