"""The net effect of a file's edits. Each edit gives a new ledger that shares what it can."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from dashboard.editing.changes import (
    CellOverride,
    ColumnDefinition,
    Edit,
    SetCells,
    SetColumn,
    SetContents,
    SetRows,
)
from dashboard.reading.book import Cell, CellValue
from dashboard.workbook.workbook import Content

Key = TypeVar("Key")
Held = TypeVar("Held")


@dataclass(frozen=True)
class TableLedger:
    """The net effect of the edits to one table's cells, columns and rows."""

    cells: Mapping[str, Mapping[int, CellOverride]] = field(default_factory=dict)
    headings: Mapping[str, ColumnDefinition] = field(default_factory=dict)
    rows: tuple[SetRows, ...] = ()
    former_names: Mapping[str, str] = field(default_factory=dict)
    """The key of the column that last had each name."""

    def after(self, change: SetCells | SetRows | SetColumn) -> "TableLedger":
        if isinstance(change, SetRows):
            return replace(self, rows=(*self.rows, change))
        if isinstance(change, SetColumn):
            former = dict.fromkeys((*change.formerly, change.before.name), change.key)
            names = {**self.former_names, **former}
            return replace(
                self, headings={**self.headings, change.key: change.after}, former_names=names
            )
        by_column: dict[str, dict[int, CellOverride | None]] = {}
        for key, row, _, put in change.cells:
            by_column.setdefault(key, {})[row] = put
        changed = {key: _merged(self.cells.get(key, {}), puts) for key, puts in by_column.items()}
        return replace(self, cells={**self.cells, **changed})

    def present(self, rows_in_file: int) -> NDArray[np.bool_]:
        """For every row id that has been given, whether the row is in the table now."""
        size = max([rows_in_file, *(stop for change in self.rows for _, stop in change.runs[-1:])])
        present = np.ones(size, dtype=bool)
        for change in self.rows:
            for start, stop in change.runs:
                present[start:stop] = change.present
        return present


@dataclass(frozen=True, eq=False)
class Ledger:
    """A file's edits in order, and their net effect on its tables and its workbook."""

    edits: tuple[Edit, ...] = ()
    tables: Mapping[int, TableLedger] = field(default_factory=dict)
    contents: Mapping[Cell, Content] = field(default_factory=dict)
    results: Mapping[Cell, CellValue] = field(default_factory=dict)
    sheets: tuple[str, ...] = ()
    since_1904: bool = False

    @property
    def revision(self) -> int:
        return self.edits[-1].number if self.edits else 0

    def of_table(self, number: int) -> TableLedger:
        return self.tables.get(number) or TableLedger()

    def after(self, edit: Edit) -> "Ledger":
        ledger = replace(self, edits=(*self.edits, edit))
        for change in edit.changes:
            if isinstance(change, SetContents):
                gone = set(change.restored)
                results = {cell: v for cell, v in ledger.results.items() if cell not in gone}
                ledger = replace(
                    ledger,
                    contents=_merged(ledger.contents, {cell: new for cell, _, new in change.cells}),
                    results=results | dict(change.results),
                    sheets=change.sheets,
                    since_1904=change.since_1904,
                )
            else:
                table = ledger.of_table(change.table).after(change)
                ledger = replace(ledger, tables={**ledger.tables, change.table: table})
        return ledger

    @cached_property
    def latest(self) -> dict[int, tuple[Edit, bool]]:
        """For each original edit's number: its latest step, and whether it is in force.

        The latest step is its last undo or redo, or else the edit itself.
        """
        latest: dict[int, tuple[Edit, bool]] = {}
        for edit in self.edits:
            if edit.undoes is None:
                latest[edit.number] = edit, True
            else:
                latest[edit.undoes] = edit, not latest[edit.undoes][1]
        return latest


def _merged(old: Mapping[Key, Held], new: Mapping[Key, Held | None]) -> dict[Key, Held]:
    return {key: held for key, held in {**old, **new}.items() if held is not None}
