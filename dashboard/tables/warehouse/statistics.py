"""The statistics of the `Table` protocol, in SQL. All are exact."""

from collections.abc import Sequence
from decimal import Decimal

import ibis
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dashboard.tables.arrow_values import midway, on_scale, to_floats
from dashboard.tables.questions import Condition, Measure, Where
from dashboard.tables.warehouse.fields import LONG
from dashboard.tables.warehouse.functions import Expr, microseconds
from dashboard.tables.warehouse.grouping import NONE, Grouped, Grouper
from dashboard.tables.warehouse.paging import ordering, sort_keys, whole_order
from dashboard.tables.warehouse.scans import Scans


class Statistics:
    """The computation of one measure for each group."""

    def __init__(
        self, scans: Scans, where: Where, by: Sequence[Grouper], groups: int, measure: Measure
    ) -> None:
        self._scans, self._where, self._by, self._groups = scans, where, by, groups
        self._measure, self._name = measure, measure.column
        self._field = scans.fields[measure.column]

    def compute(self) -> pa.Array:
        match self._measure.statistic:
            case "rows":
                grouped = Grouped(self._scans, self._where, self._by)
                return _counts(self._each(grouped, grouped.rows, r=grouped.rows.count()))
            case "distinct":
                grouped = self._filled(v=self._field.value)
                return _counts(self._each(grouped, grouped.rows, r=grouped.rows.v.nunique()))
            case "sum":
                return self._sum()
            case "mean":
                grouped = self._filled(v=self._place())
                means = self._each(grouped, grouped.rows, r=grouped.rows.v.mean())
                return on_scale(_floats(means["r"]), self._field.kind)
            case "variance":
                return self._variance()
            case "median":
                return midway(*self._ranked("median"))
            case "least" | "greatest":
                return self._extreme()
            case "mode":
                return self._mode()

    def _filled(self, **values: Expr) -> Grouped:
        filled = Condition(self._name, blank=True, negated=True)
        return Grouped(self._scans, (*self._where, filled), self._by, **values)

    def _place(self) -> Expr:
        value = self._field.value
        return (value if self._field.column.is_numeric else microseconds(value)).cast("float64")

    def _each(self, grouped: Grouped, rows: Expr, **results: Expr) -> pa.Table:
        """Aggregates to one row for each group, of nulls if the group has no cells."""
        answer = self._scans.fetch(rows.aggregate(by=grouped.keys, **results))
        found, places = grouped.find(answer), np.full(self._groups + 1, NONE)
        places[found] = np.arange(answer.num_rows)
        return answer.take(pa.array(places[:-1], mask=places[:-1] == NONE))

    def _sum(self) -> pa.Array:
        is_whole = self._field.column.type == "integer"
        grouped = self._filled(v=self._field.value.cast(LONG) if is_whole else self._field.value)
        sums = self._each(grouped, grouped.rows, r=grouped.rows.v.sum())["r"]
        if not is_whole:
            return pa.array(_floats(sums.cast(pa.float64()).fill_null(0)), from_pandas=True)
        exact = [int(total or 0) for total in sums.to_pylist()]
        if sum(map(abs, exact)) < 2**62:
            return pa.array(exact, pa.int64())
        return pa.array(map(Decimal, exact), pa.decimal256(76))

    def _variance(self) -> pa.Array:
        """Each group's variance. Infinities are masked, since DuckDB fails on them."""
        grouped = self._filled(v=self._place())
        value = grouped.rows.v
        is_finite = value.abs() < 1e150
        spread = is_finite.ifelse(value, 0).var()
        answer = self._each(grouped, grouped.rows, r=spread, finite=is_finite.ifelse(1, 0).min())
        variances = np.where(_floats(answer["finite"]) == 1, _floats(answer["r"]), np.nan)
        return pa.array(variances, from_pandas=True)

    def _extreme(self) -> pa.Array:
        if self._measure.k > 1:
            return self._ranked(self._measure.statistic)[0]
        grouped = self._filled(k=self._scans.key(self._name))
        key = grouped.rows.k
        extreme = key.min() if self._measure.statistic == "least" else key.max()
        return self._values(self._each(grouped, grouped.rows, r=extreme)["r"])

    def _tally(self) -> tuple[Grouped, Expr]:
        grouped = self._filled(k=self._scans.key(self._name))
        return grouped, grouped.rows.group_by(*grouped.keys, "k").agg(n=grouped.rows.count())

    def _ranked(self, statistic: str) -> list[pa.Array]:
        """Each group's two middle values, or its kth least or greatest.

        It uses running counts of the values, which are far fewer than the rows.
        """
        grouped, tally = self._tally()
        so_far = ibis.window(group_by=grouped.keys, order_by="k", rows=(None, 0))
        total = tally.n.sum().over(ibis.window(group_by=grouped.keys))
        tally = tally.mutate(reached=tally.n.sum().over(so_far), total=total)
        reached, total, k = tally.reached, tally.total, self._measure.k
        from_here_on = {
            "median": [2 * reached >= total, 2 * reached > total],
            "least": [reached >= k],
            "greatest": [(reached > total - k) & (total >= k)],
        }[statistic]
        firsts = {f"r{at}": tally.k.min(where=test) for at, test in enumerate(from_here_on)}
        answer = self._each(grouped, tally, **firsts)
        return [self._values(answer[name]) for name in firsts]

    def _mode(self) -> pa.Array:
        """Each group's commonest value. As in Excel, it must occur at least twice."""
        grouped, tally = self._tally()
        tally = tally.mutate(most=tally.n.max().over(ibis.window(group_by=grouped.keys)))
        modes = tally.filter(tally.n == tally.most, tally.n > 1)
        answer = self._each(grouped, modes, r=modes.k.min(), ties=modes.count())
        if (pc.max(answer["ties"].cast(pa.int64())).as_py() or 0) <= 1:
            return self._values(answer["r"])

        order = whole_order(self._scans, self._measure.order)
        every = self._filled(k=self._scans.key(self._name), **sort_keys(self._scans, order))
        rows, modes = every.rows, modes.view()
        alike = (rows[key].identical_to(modes[key]) for key in grouped.keys)
        rows = rows.semi_join(modes, [rows.k == modes.k, *alike])
        turn = ibis.row_number().over(group_by=grouped.keys, order_by=ordering(rows, order))
        rows = rows.select("k", *grouped.keys, turn=turn)
        rows = rows.filter(rows.turn == 0)
        return self._values(self._each(every, rows, r=rows.k.min())["r"])

    def _values(self, keys: pa.ChunkedArray) -> pa.Array:
        return self._scans.from_keys(self._name, keys)


def _counts(answer: pa.Table) -> pa.Array:
    return answer["r"].cast(pa.int64()).fill_null(0).combine_chunks()


def _floats(numbers: pa.ChunkedArray) -> np.ndarray:
    return to_floats(numbers.combine_chunks())
