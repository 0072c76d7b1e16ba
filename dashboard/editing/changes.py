"""What the edit log holds. Rows are named by id and columns by key, which no edit changes."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field

from dashboard.columns import ColumnRole, ColumnType, Scalar
from dashboard.reading.book import Cell, CellValue
from dashboard.view.base import Frozen
from dashboard.workbook.workbook import Content


class CellOverride(Frozen):
    """A typed value, as a view would hold it. Without one, the file's value stands."""

    value: Scalar | None = None


class SetCells(Frozen):
    """A change to the values of a table's cells."""

    kind: Literal["cells"] = "cells"
    table: int
    cells: tuple[tuple[str, int, CellOverride | None, CellOverride | None], ...]
    """The column, the row, and the value before and after."""

    def reversed(self) -> "SetCells":
        return self.but(cells=[(key, row, after, before) for key, row, before, after in self.cells])


class SetRows(Frozen):
    """A change that adds or deletes rows. Nothing is erased, so a deleted row comes back whole."""

    kind: Literal["rows"] = "rows"
    table: int
    runs: tuple[tuple[int, int], ...]
    """The start and stop of each run of ids."""
    present: bool

    def reversed(self) -> "SetRows":
        return self.but(present=not self.present)


class ColumnDefinition(Frozen):
    """A column's definition: its name, type or formula, role, and whether it is present."""

    name: str
    type: ColumnType | None = None
    """The type of a new column that is typed into."""
    formula: str | None = None
    """A calculated column's formula, which names other columns by their keys."""
    present: bool = True
    role: ColumnRole | None = None
    """The role, if a person has chosen one."""


class SetColumn(Frozen):
    """A change that adds, deletes or redefines a column."""

    kind: Literal["column"] = "column"
    table: int
    key: str
    before: ColumnDefinition
    after: ColumnDefinition
    formerly: tuple[str, ...] = ()
    """What it was called in earlier files, for the addresses that still say so."""

    def reversed(self) -> "SetColumn":
        return self.but(before=self.after, after=self.before)


class SetContents(Frozen):
    """A change to a workbook's cells, with the results so that opening needs no calculation."""

    kind: Literal["contents"] = "contents"
    cells: tuple[tuple[Cell, Content | None, Content | None], ...]
    results: tuple[tuple[Cell, CellValue], ...]
    restored: tuple[Cell, ...]
    """The cells that have the file's value again."""
    sheets: tuple[str, ...]
    since_1904: bool


Change = Annotated[SetCells | SetRows | SetColumn | SetContents, Field(discriminator="kind")]


class PendingEdit(Frozen):
    """An edit that is not in the log yet, so it has no number, author or time."""

    summary: str
    changes: tuple[Change, ...]
    undoes: int | None = None


class Edit(PendingEdit):
    number: int
    author: str
    at: datetime
