"""The `Table` protocol on an Arrow table in memory or mapped from disk."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from dashboard.columns import Value
from dashboard.tables.arrow_values import (
    column_of,
    decoded,
    plain_cells,
    to_floats,
    to_values,
    whole,
)
from dashboard.tables.cache import fingerprint
from dashboard.tables.local import statistics
from dashboard.tables.local.cubes import MOST_CELLS, Cubes
from dashboard.tables.local.kept import Grouping
from dashboard.tables.local.passes import Indexes
from dashboard.tables.local.tally import Tally, tally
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
    spread_runs,
)


def _arrays(table: pa.Table) -> dict[str, pa.Array]:
    return dict(zip(table.column_names, map(whole, table.columns), strict=True))


class LocalTable(Cubes):
    def __init__(
        self,
        data: pa.Table,
        version: str,
        odd: pa.Table | None = None,
        ids: NDArray[np.int64] | None = None,
    ) -> None:
        """`ids` are the rows' ids, in rising order. Without them, a row's id is its position."""
        self.version, self._ids = version, ids
        self.columns = tuple(column_of(field) for field in data.schema)
        self._grouped_by: str | None = None
        """A total is quickest to add up from the groups that were asked for just before it."""
        self._odd = {} if odd is None else _arrays(odd)
        super().__init__(_arrays(data), data.num_rows)

    def count(self, where: Where) -> int:
        return self._selection_size(where)

    def window(
        self,
        where: Where,
        order: Order,
        rows: range,
        columns: Sequence[str],
        tests: Sequence[Condition] = (),
    ) -> Window:
        picked = self._rows_at(where, order, rows)
        indices = pa.array(picked)
        cells = {name: self._cells(name, indices) for name in columns}
        passed = [self._passing(t)[self._ranked(t.column).codes[picked]].tolist() for t in tests]
        odd = {
            name: self._odd[name].take(indices).dictionary_decode().to_pylist()
            for name in columns
            if name in self._odd
        }
        return Window(
            cells, passed, odd, (picked if self._ids is None else self._ids[picked]).tolist()
        )

    def batch(self, where: Where, order: Order, rows: range, columns: Sequence[str]) -> Batch:
        picked = self._ordered(where, order)[rows.start : rows.stop]
        values, odd = (
            {name: decoded(arrays[name].take(picked)) for name in columns if name in arrays}
            for arrays in (self._arrays, self._odd)
        )
        return Batch(pa.table(values), odd)

    def only(self, where: Where, columns: Sequence[str]) -> "LocalTable":
        places = self._places(where)
        data, odd = (
            pa.table({name: arrays[name].take(places) for name in columns if name in arrays})
            for arrays in (self._arrays, self._odd)
        )
        return LocalTable(data, fingerprint((self.version, "only", where, columns)), odd)

    def row_ids(self, where: Where) -> NDArray[np.int64]:
        places = self._places(where)
        return places if self._ids is None else self._ids[places]

    def position_of(self, where: Where, order: Order, row: int) -> int | None:
        ids = self._ordered(where, order)
        found = np.flatnonzero((ids if self._ids is None else self._ids[ids]) == row)
        return int(found[0]) if len(found) else None

    def cells(self, where: Where, column: str) -> pa.Array:
        cells = self._arrays[column]
        return plain_cells(cells.take(self._selected(where)) if where else cells)

    def with_column(
        self, name: str, keys: Groups | NDArray[np.int64], values: pa.Array, identity: str
    ) -> "LocalTable":
        if isinstance(keys, Groups):
            indices = self._group_of((), keys).astype(np.int32)
        else:
            indices = np.full(self._size, len(keys), dtype=np.int32)
            indices[keys if self._ids is None else np.searchsorted(self._ids, keys)] = np.arange(
                len(keys)
            )
        entries = pa.concat_arrays([values, pa.nulls(1, values.type)])
        column = pa.DictionaryArray.from_arrays(indices, entries)
        wider = LocalTable(
            pa.table({name: column}), fingerprint((self.version, identity)), ids=self._ids
        )
        wider.columns = (*self.columns, *wider.columns)
        wider._arrays, wider._odd, wider._parent = self._arrays | wider._arrays, self._odd, self
        return wider

    def sample(self, runs: int, length: int) -> dict[str, list[Value | None]]:
        places = [at for run in spread_runs(self._size, runs, length) for at in run]
        indices = pa.array([at for at in places if at < self._size], pa.int64())
        return {column.name: self._cells(column.name, indices) for column in self.columns}

    def value_counts(self, where: Where, column: str, cuts: tuple[Interval, ...] = ()) -> pa.Table:
        ranked, counts = self._ranked(column), self._by_value(where, column)
        present = np.flatnonzero(counts)
        return pa.table({"value": ranked.decode(present), "rows": counts[present]})

    def value_counts_by(
        self, where: Where, groups: Groups, column: str, roughly: bool = False
    ) -> pa.Table:
        counted = self._tally(where, groups, column)
        values = self._ranked(column).decode(counted.code)
        return pa.table({"group": counted.group, "value": values, "rows": counted.rows})

    def cross_counts(
        self, where: Where, down: Groups, across: Groups, weight: str | None = None
    ) -> NDArray[Any]:
        if weight is not None:
            shape = len(down) + 1, len(across) + 1
            cells = np.ravel_multi_index([self._group_of(where, g) for g in (down, across)], shape)
            amounts = np.append(to_floats(self._ranked(weight).values), 0)
            sums = np.bincount(cells, amounts[self._codes(where, weight)], shape[0] * shape[1])
            return sums.reshape(shape)[:-1, :-1]
        pairs = self._group_of(where, down), len(down), self._group_of(where, across)
        counted = tally(*pairs, len(across) + 1)
        counts = np.zeros((len(down), len(across) + 1), dtype=np.int64)
        counts[counted.group, counted.code] = counted.rows
        return counts[:, :-1]

    def combinations(self, where: Where, keys: tuple[Key, ...], most: int) -> pa.Table:
        combined, columns = self._combined(where, keys), []
        for key, codes in zip(keys, combined.codes, strict=True):
            values = self._keyed(key).values
            entries = pa.concat_arrays([values, pa.nulls(1, values.type)])
            columns.append(pa.DictionaryArray.from_arrays(codes[:most], entries, safe=False))
        names = [*map(str, range(len(keys))), "rows"]
        return pa.table([*columns, pa.array(combined.rows[:most])], names)

    def miss_counts(self, where: Where, columns: Sequence[Parts]) -> list[NDArray[np.int64]]:
        return [self._misses(where, parts) for parts in columns]

    def miss_patterns(self, where: Where) -> dict[tuple[int, ...], int]:
        word = np.min_scalar_type((1 << len(where)) - 1)
        failed = np.zeros(self._size, dtype=word)
        for index, condition in enumerate(where):
            failed |= (~self._masked((condition,))).astype(word) << index
        counted = tally(None, 1, failed, 1 << len(where))
        return {
            tuple(index for index in range(len(where)) if pattern >> index & 1): count
            for pattern, count in zip(counted.code.tolist(), counted.rows.tolist(), strict=True)
        }

    def aggregate(self, where: Where, groups: Grouping | None, measure: Measure) -> pa.Array:
        if isinstance(groups, Groups):
            self._grouped_by = groups.column
        if not isinstance(groups, Combinations) and self._adds_up(measure):
            by = groups.column if groups is not None else self._grouped_by or measure.column
            if self._ranked(by).blank < MOST_CELLS // 8:
                return self._added_up(where, by, groups, measure)
        return statistics.compute(
            self._tally(where, groups, measure.column),
            self._ranked(measure.column),
            measure,
            lambda tied: self._earliest(tied, where, groups, measure),
        )

    def _adds_up(self, measure: Measure) -> bool:
        """Whether the measure follows from counts and sums, which for integers must fit a float."""
        if measure.statistic not in ("sum", "mean"):
            return measure.statistic == "rows"
        values = self._ranked(measure.column).values
        if pa.types.is_integer(values.type) and len(values):
            return bool(max(-values[0].as_py(), values[-1].as_py()) * self._size < 2**53)
        return bool(pa.types.is_floating(values.type))

    def _added_up(self, where: Where, by: str, groups: Groups | None, measure: Measure) -> pa.Array:
        column, count = self._ranked(by), 1 if groups is None else len(groups)
        group = np.zeros(column.blank + 1, np.uint8) if groups is None else column.grouping(groups)

        def in_groups(amounts: NDArray[Any]) -> NDArray[Any]:
            return np.bincount(group, amounts, count + 1)[:count]

        if measure.statistic == "rows":
            return pa.array(in_groups(self._by_value(where, by)).astype(np.int64))
        cells, sums = map(in_groups, self._by_value(where, by, measure.column))
        if measure.statistic == "mean":
            with np.errstate(all="ignore"):
                return pa.array(sums / cells, from_pandas=True)
        is_whole = pa.types.is_integer(self._ranked(measure.column).values.type)
        return pa.array(sums.astype(np.int64) if is_whole else sums, from_pandas=True)

    def find(
        self,
        where: Where,
        order: Order,
        tests: Sequence[Condition],
        after: tuple[int, int],
        backwards: bool,
    ) -> Hit | None:
        ordered = self._ordered(where, order)
        running = self._memo.get(
            ("hits", where, order, tuple(tests)), lambda: self._running_hits(ordered, tests)
        )
        total = int(running[-1])
        if total == 0:
            return None

        def hits_in(position: int) -> list[int]:
            passed = self.window(where, order, range(position, position + 1), (), tests).passed
            return [test for test, rows in enumerate(passed) if any(rows)]

        position, test = min(after[0], len(ordered)), after[1]
        earlier = int(running[position]) + sum(hit < test for hit in hits_in(position))
        index = (earlier - 1 if backwards else earlier + (test in hits_in(position))) % total
        position = int(np.searchsorted(running, running.dtype.type(index), side="right")) - 1
        return Hit(position, hits_in(position)[index - int(running[position])], index + 1, total)

    def _running_hits(self, ordered: Indexes, tests: Sequence[Condition]) -> Indexes:
        """For each position, and one past the last, how many hits come before it."""
        hits = np.zeros(self._size, dtype=np.min_scalar_type(len(tests)))
        for test in tests:
            if self._passing(test).any():
                hits += self._mask(test)
        running = np.zeros(len(ordered) + 1, dtype=np.min_scalar_type(self._size * len(tests)))
        np.cumsum(hits[ordered], out=running[1:])
        return running

    def _cells(self, column: str, indices: pa.Array) -> list[Value | None]:
        return to_values(plain_cells(self._arrays[column].take(indices))) if len(indices) else []

    def _earliest(self, tied: Tally, where: Where, groups: Grouping | None, by: Measure) -> Tally:
        """Of each group's tied entries, the one whose value comes first in the measure's order."""
        ranked = self._ranked(by.column)
        wanted = np.zeros(ranked.blank + 1, dtype=bool)
        wanted[tied.code] = True
        rows = self._ordered(where, by.order)
        rows = rows[wanted[ranked.codes[rows]]]
        group = np.zeros(len(rows), dtype=np.int64)
        if groups is not None:
            group += self._group_of((), groups)[rows]
        entries = tied.group * len(wanted) + tied.code
        seen = group * len(wanted) + ranked.codes[rows]
        seen = seen[np.isin(seen, entries)]
        _, firsts = np.unique(seen // len(wanted), return_index=True)
        return tied.only(np.isin(entries, seen[firsts]))
