"""The `Table` protocol on a table in a warehouse."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import ibis
import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from dashboard.columns import Value
from dashboard.errors import InputError
from dashboard.tables.arrow_values import to_values
from dashboard.tables.cache import AnswerCache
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
from dashboard.tables.warehouse import counting, deriving, finding, paging
from dashboard.tables.warehouse.deriving import HIDDEN, NUMBER
from dashboard.tables.warehouse.drivers import Place
from dashboard.tables.warehouse.fields import Field
from dashboard.tables.warehouse.grouping import by_groups
from dashboard.tables.warehouse.running import Warehouse
from dashboard.tables.warehouse.scans import MOST_VALUES, Scans
from dashboard.tables.warehouse.statistics import Statistics


class WarehouseTable:
    def __init__(self, scans: Scans) -> None:
        self._scans, self.version = scans, scans.version
        self.columns = tuple(
            one.column for name, one in scans.fields.items() if not name.startswith(HIDDEN)
        )

    @classmethod
    def open(
        cls,
        warehouse: Warehouse,
        place: Place,
        cache: AnswerCache,
        version: str,
        most_values: int = MOST_VALUES,
    ) -> "WarehouseTable":
        shape = warehouse.shape(place)
        shown = {name: name for name, kind in shape.schema.items() if not kind.is_binary()}
        if not shown:
            raise InputError(f"“{place.table}” has no column that can be shown.")
        hidden = {name: HIDDEN + name for name in shape.key if name not in shown}
        schema = dict.fromkeys(hidden, "int64") | dict(shape.schema)
        relation = ibis.table(schema, place.table, database=place.schema)
        names = shown | hidden
        fields = {ours: Field.of(ours, relation[name]) for name, ours in names.items()}
        ties = tuple(names[name] for name in shape.key or shown)
        return cls(Scans(warehouse, cache, version, relation, fields, ties, None, most_values))

    def count(self, where: Where) -> int:
        return self._scans.count(where)

    def window(
        self,
        where: Where,
        order: Order,
        rows: range,
        columns: Sequence[str],
        tests: Sequence[Condition] = (),
    ) -> Window:
        # In the table's order, so that moving a column asks nothing anew.
        names = sorted(set(columns), key=list(self._scans.fields).index)
        page = paging.page_rows(self._scans, where, order, rows, names, tests)
        found = [to_values(column) for column in page.columns]
        cells = dict(zip(names, found, strict=False))
        positions = range(rows.start, min(rows.stop, self.count(where)))
        return Window({n: cells[n] for n in columns}, found[len(names) :], {}, list(positions))

    def batch(self, where: Where, order: Order, rows: range, columns: Sequence[str]) -> Batch:
        found = paging.fetch_rows(self._scans, where, order, rows, columns, is_strict=True).columns
        zoned = (
            cells.cast(pa.timestamp("us", "UTC")) if self._scans.fields[name].column.utc else cells
            for name, cells in zip(columns, found, strict=True)
        )
        return Batch(pa.table(list(zoned), list(columns)), {})

    def sample(self, runs: int, length: int) -> dict[str, list[Value | None]]:
        """The rows that a file would give, or random ones if there are too many to sort."""
        scans, count, names = self._scans, self.count(()), [one.name for one in self.columns]

        def ask() -> pa.Table:
            values = {f"c{at}": scans.fields[name].value for at, name in enumerate(names)}
            if count > scans.most_values:
                rows = scans.select((), **values)
                return scans.fetch(rows.filter(ibis.random() < ibis.literal(runs * length / count)))
            rows = paging.in_order(scans, (), paging.whole_order(scans, ()), values)
            return paging.rows_among(scans, rows, spread_runs(count, runs, length))

        answer = scans.remember(("sample", runs, length), ask)
        fields = enumerate(scans.fields[name] for name in names)
        return {one.column.name: to_values(one.received(answer[f"c{at}"])) for at, one in fields}

    def only(self, where: Where, columns: Sequence[str]) -> "WarehouseTable":
        return WarehouseTable(deriving.part_of(self._scans, where, columns))

    @cached_property
    def _numbered(self) -> Scans:
        return deriving.numbered(self._scans)

    def row_ids(self, where: Where) -> NDArray[np.int64]:
        return np.asarray(self.cells(where, NUMBER), dtype=np.int64)

    def position_of(self, where: Where, order: Order, row: int) -> int | None:
        tests = [Condition(NUMBER, values=(row,))]
        hit = finding.find(self._numbered, where, order, tests, (0, -1), False)
        return hit.position if hit else None

    def cells(self, where: Where, column: str) -> pa.Array:
        scans = self._numbered
        one, number = scans.fields[column], scans.fields[NUMBER]

        def ask() -> pa.Table:
            answer = scans.fetch(scans.select(where, v=one.value, at=number.value))
            return answer.take(np.argsort(number.received(answer["at"])))

        return one.received(scans.remember(("cells", where, column), ask)["v"])

    def with_column(
        self, name: str, keys: Groups | NDArray[np.int64], values: pa.Array, identity: str
    ) -> "WarehouseTable":
        scans = self._scans if isinstance(keys, Groups) else self._numbered
        groups = keys if isinstance(keys, Groups) else Groups(NUMBER, *[pa.array(keys)] * 2)
        return WarehouseTable(deriving.with_column(scans, name, groups, values, identity))

    def value_counts(self, where: Where, column: str, cuts: tuple[Interval, ...] = ()) -> pa.Table:
        return counting.value_counts(self._scans, where, column, cuts)

    def value_counts_by(
        self, where: Where, groups: Groups, column: str, roughly: bool = False
    ) -> pa.Table:
        return counting.value_counts_by(self._scans, where, groups, column, roughly)

    def cross_counts(
        self, where: Where, down: Groups, across: Groups, weight: str | None = None
    ) -> NDArray[Any]:
        return counting.cross_counts(self._scans, where, down, across, weight)

    def combinations(self, where: Where, keys: tuple[Key, ...], most: int) -> pa.Table:
        return counting.combinations(self._scans, where, keys).slice(0, most)

    def miss_counts(self, where: Where, columns: Sequence[Parts]) -> list[NDArray[np.int64]]:
        return counting.miss_counts(self._scans, where, columns)

    def miss_patterns(self, where: Where) -> dict[tuple[int, ...], int]:
        return counting.miss_patterns(self._scans, where)

    def aggregate(
        self, where: Where, groups: Groups | Combinations | None, measure: Measure
    ) -> pa.Array:
        scans = self._scans
        if isinstance(groups, Combinations):
            by = [counting.by_keys(scans, groups.where, groups.keys)]
            where = tuple(dict.fromkeys((*groups.where, *where)))
            return Statistics(scans, where, by, len(groups), measure).compute()
        if groups is None:
            return Statistics(scans, where, [], 1, measure).compute()
        return Statistics(scans, where, [by_groups(scans, groups)], len(groups), measure).compute()

    def find(
        self,
        where: Where,
        order: Order,
        tests: Sequence[Condition],
        after: tuple[int, int],
        backwards: bool,
    ) -> Hit | None:
        return finding.find(self._scans, where, order, tests, after, backwards)
