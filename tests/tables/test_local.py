"""The short cuts of the local engine change no answer."""

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import strategies as st

from dashboard.tables.local import LocalTable
from dashboard.tables.questions import (
    Condition,
    Groups,
    Interval,
    Measure,
    Parts,
)
from dashboard.view.sheet import Sort
from tests.tables.brute_force import assert_counts, counted, kept, passes, some_groups
from tests.tables.engines import ENGINES, drawn


@drawn(ENGINES[:1])
def test_a_run_of_clicks_on_few_columns(some):
    """Later answers come from what the engine kept for earlier ones."""
    (rows, table), names, by = some.table(), (some.name(), some.name()), some.name()
    groups, runs = some_groups(some, rows, by)
    values = [[value for value, _ in counted(rows, name) if value is not None] for name in names]
    starts = tuple(value for value in values[0][1:] if some.coin())
    asked, where = [Parts(names[0], starts), Parts(names[1], None)], ()
    for _ in range(6):
        misses = [sum(not passes(row, one) for one in where) for row in rows]
        for counts in table.miss_counts(where, asked):
            assert counts.sum(axis=0).tolist() == [
                *map([min(4, n) for n in misses].count, range(5))
            ]
        selected = kept(rows, where)
        assert table.count(where) == len(selected)
        assert_counts(table.value_counts(where, by).to_pylist(), counted(selected, by))
        sums = [sum(row["place"] for row in selected if row[by] in run) for run in runs]
        assert table.aggregate(where, groups, Measure("sum", "place")).to_pylist() == sums
        total = table.aggregate(where, None, Measure("sum", "number")).to_pylist()
        assert total == pytest.approx([sum(row["number"] or 0 for row in selected)])

        start = some.draw(st.sampled_from([None, *starts]))
        click = Condition(names[0], (Interval(start),), blank=some.coin(), negated=some.coin())
        if some.coin():
            click = Condition(names[1], values=tuple(v for v in values[1] if some.coin()))
        where = (*(one for one in where if one.column != click.column or some.coin()), click)


def test_passes_over_many_runs_of_rows():
    size = 400_000
    a, b, c = np.random.default_rng(1).integers(0, [[9], [700], [5000]], (3, size))
    table = LocalTable(pa.table({"a": a, "b": b, "c": c / 4}), "test")
    table.miss_counts((), [Parts("b", (100, 600))])
    for low in (100, 600):
        where, order = (Condition("b", (Interval(low),)),), (Sort(column="a"),)
        chosen, every = np.flatnonzero(b >= low), Groups("a", *[pa.array(range(9))] * 2)
        sums = table.aggregate(where, every, Measure("sum", "c"))
        assert sums.to_pylist() == np.bincount(a[chosen], c[chosen] / 4).tolist()
        ordered = chosen[np.argsort(a[chosen], kind="stable")]
        for start in (0, 800, 50_000):
            assert table.window(where, order, range(start, start + 9), []).ids == [
                *ordered[start:][:9]
            ]
