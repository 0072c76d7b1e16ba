"""All that analysis code may ask of a table, whatever engine holds it."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from dashboard.columns import Column, Value
from dashboard.tables.questions import (
    Batch,
    Combinations,
    Condition,
    Groups,
    Hit,
    Interval,
    Key,
    Measure,
    Order,
    Parts,
    Where,
    Window,
)


class Rows(Protocol):
    """Reading rows, for the sheet, exports and edits."""

    def window(
        self,
        where: Where,
        order: Order,
        rows: range,
        columns: Sequence[str],
        tests: Sequence[Condition] = (),
    ) -> Window:
        """The rows at these positions, as far as there are any."""

    def batch(self, where: Where, order: Order, rows: range, columns: Sequence[str]) -> Batch:
        """Like `window`, but as Arrow arrays, for many rows. Times in UTC keep their zone."""

    def row_ids(self, where: Where) -> NDArray[np.int64]:
        """The selected rows' ids: numbers that rise in file order, and that no edit changes."""

    def position_of(self, where: Where, order: Order, row: int) -> int | None:
        """The position of the row whose id is `row`, or None if it is not selected."""

    def cells(self, where: Where, column: str) -> pa.Array:
        """The column's value for each of `row_ids`. The caller keeps their number within bounds."""

    def sample(self, runs: int, length: int) -> dict[str, list[Value | None]]:
        """Each column's values in about `runs` runs of `length` rows, from all over the table."""

    def find(
        self,
        where: Where,
        order: Order,
        tests: Sequence[Condition],
        after: tuple[int, int],
        backwards: bool,
    ) -> Hit | None:
        """The next (position, test) that passes, in reading order and wrapping round."""


class Aggregates(Protocol):
    """Counting and summarising groups of rows."""

    def count(self, where: Where) -> int: ...

    def value_counts(self, where: Where, column: str, cuts: tuple[Interval, ...] = ()) -> pa.Table:
        """`value` and `rows` for each value that occurs, in order. Blanks are last, as null.

        An engine that will not list so many gives runs of values, each from `value` through
        `last`. Their rows are exact, and none lies across an end of one of the `cuts`.
        """

    def value_counts_by(
        self, where: Where, groups: Groups, column: str, roughly: bool = False
    ) -> pa.Table:
        """The value counts of each group in turn, with the group's index in a column `group`.

        `roughly` lets an engine give runs of values where that keeps the answer small.
        """

    def cross_counts(
        self, where: Where, down: Groups, across: Groups, weight: str | None = None
    ) -> NDArray[Any]:
        """How many rows are in each pair of groups, or their sum of a column of numbers."""

    def combinations(self, where: Where, keys: tuple[Key, ...], most: int) -> pa.Table:
        """The first `most` combinations that occur, sorted with blanks last.

        There is a column for each key, then `rows`. A key's column is dictionary-encoded, and its
        blank is a null in the dictionary.
        """

    def aggregate(
        self, where: Where, groups: Groups | Combinations | None, measure: Measure
    ) -> pa.Array:
        """A result for each group, or one for all rows. Null where there is no answer."""


class Misses(Protocol):
    """Counting rows by the filters that they fail, for the filter panel."""

    def miss_counts(self, where: Where, columns: Sequence[Parts]) -> list[NDArray[np.int64]]:
        """For each part of each column, its rows at each of the `MISS_LEVELS`."""

    def miss_patterns(self, where: Where) -> dict[tuple[int, ...], int]:
        """How many rows fail exactly the conditions at these indexes, for each set that occurs."""


class Table(Rows, Aggregates, Misses, Protocol):
    """An engine implements the three parts above, and can make other tables of its kind."""

    @property
    def version(self) -> str:
        """A string that differs whenever the data does, so that it can key a cache."""

    @property
    def columns(self) -> Sequence[Column]: ...

    def only(self, where: Where, columns: Sequence[str]) -> "Table":
        """A table of these rows and columns, from which nothing of the others can be learned."""

    def with_column(
        self, name: str, keys: Groups | NDArray[np.int64], values: pa.Array, identity: str
    ) -> "Table":
        """The table with one more column: a value for each group or row id, and blank elsewhere."""
