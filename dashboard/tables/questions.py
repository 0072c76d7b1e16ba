"""The parts from which questions to a table are built. All name data by value."""

from dataclasses import dataclass, field
from typing import Literal

import pyarrow as pa

from dashboard.columns import Value
from dashboard.view.sheet import Sort


@dataclass(frozen=True)
class Interval:
    """Values between two ends, in the column's order. An end of None is unbounded."""

    low: Value | None = None
    high: Value | None = None
    with_low: bool = True
    with_high: bool = True


@dataclass(frozen=True)
class Condition:
    """A test of one column's cells. A cell passes if any of the given parts accepts it."""

    column: str
    intervals: tuple[Interval, ...] = ()
    values: tuple[Value, ...] = ()
    blank: bool = False
    like: str | None = None
    """An SQL LIKE pattern for the whole of the cell's text, in any case."""
    apart_from: tuple[Value, ...] = ()
    """Values that do not pass, whatever the parts above say."""
    negated: bool = False


def within(column: str, first: Value | None, last: Value | None) -> Condition:
    """The condition for values from `first` through `last`, or for blanks if `first` is None."""
    if first is None:
        return Condition(column, blank=True)
    return Condition(column, intervals=(Interval(first, last),))


Where = tuple[Condition, ...]
"""Rows that pass every condition."""

Order = tuple[Sort, ...]
"""Blanks are last in both directions, and equal rows keep file order."""


@dataclass(frozen=True)
class Groups:
    """Ranges of one column that do not overlap, each from its first through its last value.

    Both ends are values that the column holds. A null in both is the group of blanks.
    """

    column: str
    firsts: pa.Array
    lasts: pa.Array

    def __len__(self) -> int:
        return len(self.firsts)


@dataclass(frozen=True)
class Key:
    """A column to group by. With a period, dates count as the first day of theirs."""

    column: str
    period: str | None = None


@dataclass(frozen=True)
class Combinations:
    """The groups that `Table.combinations` gives for the same rows and keys."""

    where: Where
    keys: tuple[Key, ...]
    count: int

    def __len__(self) -> int:
        return self.count


@dataclass(frozen=True)
class Parts:
    """All of a column's values, cut into runs. Its blanks are one more part, last."""

    column: str
    starts: tuple[Value, ...] | None
    """In order, the values that start a part after the first. With None every value is a part."""


MISS_LEVELS = 5
"""A row fails no condition, one, two, three, or more."""

Statistic = Literal[
    "rows", "distinct", "sum", "mean", "median", "variance", "least", "greatest", "mode"
]


@dataclass(frozen=True)
class Measure:
    """A statistic of one column, for `Table.aggregate` to compute."""

    statistic: Statistic
    column: str
    k: int = 1
    """Which of the least or greatest values, counting repeats."""
    order: Order = ()
    """Of several modes, the one that comes first in this order wins."""


@dataclass(frozen=True)
class Window:
    """The cells of some consecutive rows, as Python values by column."""

    cells: dict[str, list[Value | None]]
    passed: list[list[bool]]
    """For each test that was asked, whether each row passes it."""
    odd: dict[str, list[str | None]] = field(default_factory=dict)
    """In the columns that have any, what the file holds in place of a value, such as “n/a”."""
    ids: list[int] = field(default_factory=list)
    """The rows' ids. A table that cannot be edited may give positions instead."""

    def as_written(self, column: str) -> list[Value | None]:
        """The column's values, with each odd cell's text in place of its blank."""
        return [self.odd_text(column, row) or value for row, value in enumerate(self.cells[column])]

    def odd_text(self, column: str, row: int) -> str | None:
        return self.odd[column][row] if column in self.odd else None


@dataclass(frozen=True)
class Batch:
    """The cells of many consecutive rows, as Arrow arrays."""

    values: pa.Table
    odd: dict[str, pa.Array]
    """The text of the odd cells, as in `Window`."""


@dataclass(frozen=True)
class Hit:
    """A cell that `Table.find` found: its row's position, and the index of the test it passed."""

    position: int
    test: int
    number: int
    """Which hit this is, from 1."""
    total: int


def spread_runs(rows: int, runs: int, length: int) -> list[range]:
    """The positions that `Table.sample` takes."""
    starts = range(0, rows, max(length, -(-rows // runs)))
    return [range(start, start + length) for start in starts]


def containing(text: str) -> str:
    """The LIKE pattern for cells that hold `text`."""
    return f"%{like_literal(text)}%"


def like_literal(text: str) -> str:
    return text.replace("\\", "\\\\").replace("%", "\\%").replace("_", "\\_")


def columns_in(question: object) -> set[str]:
    """The columns named in nested tuples of conditions, sorts, parts and keys."""
    if isinstance(question, Condition | Sort | Parts | Key):
        return {question.column}
    return set().union(*map(columns_in, question)) if isinstance(question, tuple) else set()
