"""The rows of the tab: the table's own, groups of them, or slices of time."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from dashboard.analysis.counts import Counts, starting_at
from dashboard.analysis.distributions.bins import Floats, Integers
from dashboard.analysis.distributions.periods import is_daily, periods_of, starts_of
from dashboard.analysis.source import Source
from dashboard.columns import Column
from dashboard.errors import InputError
from dashboard.tables.arrow_values import to_floats
from dashboard.tables.questions import Condition, Groups, Measure, Statistic, Where
from dashboard.view.distributions import Distributions, Slices

MOST_ROWS = 2_000_000
_MOST_SLICES = 100_000
_MOST_COARSE_SLICES = 1000
ROW_NUMBER = Column("Row", "integer")


def rows_of(source: Source, where: Where, spec: Distributions) -> "Rows":
    def make() -> "Rows":
        if spec.slices:
            return SliceRows.of_slices(source, where, spec.slices)
        if spec.group_by is not None:
            return GroupRows.of(source, where, spec.group_by)
        return TableRows.of(source, where, spec.label)

    return source.memo.get(("distribution rows", where, spec.rows_key), make)


def _within_limit(rows: int, advice: str, most: int = MOST_ROWS) -> None:
    if rows > most:
        raise InputError(f"{rows:,} rows are more than this tab can order ({most:,}). {advice}")


def _places(values: pa.Array, distinct: pa.Array) -> Integers:
    return np.asarray(pc.index_in(values, distinct).fill_null(-1), dtype=np.int64)


@dataclass(frozen=True)
class TableRows:
    """The tab's rows when each is one row of the table."""

    source: Source
    where: Where
    ids: Integers
    """A rising number for each, which stays the same whatever is filtered."""
    labels: pa.Array
    label_column: Column

    @classmethod
    def of(cls, source: Source, where: Where, label: str | None) -> "TableRows":
        _within_limit(source.table.count(where), "Filter them, or group them.")
        ids = source.table.row_ids(where)
        if label is None:
            return cls(source, where, ids, pa.array(ids + 1), ROW_NUMBER)
        column = source.column(label)
        return cls(source, where, ids, source.table.cells(where, label), column)

    @property
    def nbytes(self) -> int:
        return int(self.ids.nbytes + self.labels.nbytes)

    def sums(self, name: str) -> Floats:
        return to_floats(self.values(name))

    def values(self, name: str, statistic: Statistic | None = None) -> pa.Array:
        return self.source.table.cells(self.where, name)

    def occurrences(self, name: str, distinct: Counts) -> tuple[Integers, Integers, Integers]:
        """Three arrays: a part, an index into `distinct`, and how often the part has it."""
        value = _places(self.values(name), distinct.values)
        rows = np.flatnonzero(value >= 0)
        return rows, value[rows], np.ones(len(rows), dtype=np.int64)

    def finish(self, amounts: NDArray[Any]) -> NDArray[Any]:
        """Turns amounts by part into amounts by row. The two differ only for slices."""
        return amounts

    @property
    def parts(self) -> int:
        return len(self.ids)


@dataclass(frozen=True)
class GroupRows:
    """The tab's rows when each is the group of rows with one value of a column."""

    source: Source
    where: Where
    ids: Integers
    labels: pa.Array
    label_column: Column
    groups: Groups

    @classmethod
    def of(cls, source: Source, where: Where, name: str) -> "GroupRows":
        column, every = source.column(name), source.distinct(name)
        counts = source.counts(name, where)
        _within_limit(counts.kinds, "Filter them, or group by another column.")
        labels = pa.concat_arrays([counts.values, pa.nulls(counts.blanks > 0, counts.values.type)])
        ids = _places(labels, every.values) % (len(every.rows) + 1)
        return cls(source, where, ids, labels, column, Groups(name, labels, labels))

    @property
    def nbytes(self) -> int:
        return int(self.ids.nbytes + self.labels.nbytes)

    @property
    def parts(self) -> int:
        return len(self.groups)

    def _each(self, statistic: Statistic, name: str) -> pa.Array:
        return self.source.table.aggregate(self.where, self.groups, Measure(statistic, name))

    def sums(self, name: str) -> Floats:
        return self.finish(to_floats(self._each("sum", name)))

    def values(self, name: str, statistic: Statistic | None = None) -> pa.Array:
        """The statistic of a column for each group, or without one the groups' labels."""
        if statistic is None:
            return self.labels
        if statistic != "mode":
            return self._each(statistic, name)
        return pc.coalesce(self._each("mode", name), self._each("least", name))

    def occurrences(self, name: str, distinct: Counts) -> tuple[Integers, Integers, Integers]:
        counted = self.source.table.value_counts_by(self.where, self.groups, name)
        value = _places(counted["value"].combine_chunks(), distinct.values)
        group, rows = (counted[part].to_numpy()[value >= 0] for part in ("group", "rows"))
        return group, value[value >= 0], rows

    def finish(self, amounts: NDArray[Any]) -> NDArray[Any]:
        return amounts


@dataclass(frozen=True)
class SliceRows(GroupRows):
    """The tab's rows when each is a slice of time: a run of the periods that are its groups."""

    periods: Integers
    """The period of each group, numbered as `ids` are."""
    covers: int
    ends: pa.Array
    """Where each slice stops."""

    @classmethod
    def of_slices(cls, source: Source, where: Where, slices: Slices) -> "SliceRows":
        column, every = source.column(slices.column), slices.every
        if not column.is_dated or (column.type == "date" and not is_daily(every)):
            raise InputError(f"“{column.name}” cannot be cut by the {every}.")
        period, moment = partial(periods_of, every=every), partial(starts_of, every=every)
        counts = source.counts(column.name, where)
        first = int(period(source.counts(column.name).values[:1]).sum())
        low, high = 0, -1
        if len(counts.rows):
            low, high = int(period(counts.values[:1])[0]), int(period(counts.lasts[-1:])[0])
            _within_limit(high - first + 1, "Choose a longer period.", _MOST_SLICES)
        if counts.is_coarse:
            _within_limit(high - low + 1, "Choose a longer period.", _MOST_COARSE_SLICES)
            cuts = starting_at(moment(np.arange(low + 1, high + 1)).to_pylist())
            counts = source.counts(column.name, where, cuts)
        periods, starts = np.unique(period(counts.values), return_index=True)
        numbers = np.arange(low, min(high, max(low, high - slices.covers + 1)) + 1)
        stops = np.append(starts[1:], len(counts.rows))[: len(starts)]
        return cls(
            source,
            where,
            numbers - first,
            moment(numbers),
            Column(column.name, "date" if is_daily(every) else "datetime"),
            counts.groups(column.name, starts, stops),
            periods - first,
            slices.covers,
            moment(numbers + slices.covers),
        )

    def values(self, name: str, statistic: Statistic | None = None) -> pa.Array:
        if statistic is None:
            return self.labels
        if statistic == "mode" or not self.source.column(name).is_numeric:
            raise InputError(f"Slices of time can show only numbers, and “{name}” is no number.")
        if statistic == "greatest":
            return pa.array(self._greatest(name), from_pandas=True)
        if statistic == "sum":
            return pa.array(self.sums(name), from_pandas=True)
        filled = (*self.where, Condition(name, blank=True, negated=True))
        rows = self.source.table.aggregate(filled, self.groups, Measure("rows", name))
        counts = self.finish(to_floats(rows))
        with np.errstate(all="ignore"):
            return pa.array(self.sums(name) / counts, from_pandas=True)

    def _greatest(self, name: str) -> Floats:
        if not len(self.ids):
            return np.zeros(0)
        each = np.full(len(self.ids) + self.covers - 1, np.nan)
        each[self.periods - self.ids[0]] = to_floats(self._each("greatest", name))
        return np.asarray(np.fmax.reduce(sliding_window_view(each, self.covers), axis=1))

    def finish(self, amounts: NDArray[Any]) -> NDArray[Any]:
        running = np.cumsum(np.concatenate([np.zeros((1, *amounts.shape[1:])), amounts]), axis=0)
        starts, stops = (np.searchsorted(self.periods, self.ids + at) for at in (0, self.covers))
        return np.asarray(running[stops] - running[starts])


Rows = TableRows | GroupRows
