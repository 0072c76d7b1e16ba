"""Counts of rows: by value, by run of values, by group, and by the filters that they fail."""

import operator
from collections.abc import Sequence
from typing import Any

import ibis
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dashboard.columns import order_key
from dashboard.errors import InputError
from dashboard.tables.arrow_values import index_of, ranks_of, to_floats, to_values
from dashboard.tables.questions import MISS_LEVELS, Groups, Interval, Key, Parts, Where
from dashboard.tables.warehouse.fields import Cut
from dashboard.tables.warehouse.functions import folded
from dashboard.tables.warehouse.grouping import (
    NONE,
    ByKeys,
    ByPlace,
    ByValue,
    Grouped,
    Grouper,
    Integers,
    by_groups,
    by_groups_to_add,
)
from dashboard.tables.warehouse.scans import Scans

_RUNS = 200
_COMMONEST = 30


def value_counts(scans: Scans, where: Where, name: str, cuts: tuple[Interval, ...]) -> pa.Table:
    if (listed := scans.listed(where, name)) is not None:
        return listed

    def ask() -> pa.Table:
        return _runs(scans, where, [], name, _cuts(scans, where, name, cuts)).drop_columns("group")

    return scans.remember(("runs", where, name, cuts), ask)


def value_counts_by(
    scans: Scans, where: Where, groups: Groups, name: str, roughly: bool
) -> pa.Table:
    grouper, listed = by_groups(scans, groups), scans.listed((), name)
    if listed is None or (roughly and len(groups) * listed.num_rows > 2 * scans.most_values):
        return _runs(scans, where, [grouper], name, _cuts(scans, (), name, ()))
    grouped = Grouped(scans, where, [grouper], v=scans.fields[name].value)
    answer = scans.fetch(grouped.rows.group_by(*grouped.keys, "v").agg(n=grouped.rows.count()))
    return _in_order(grouped.find(answer), scans.fields[name].received(answer["v"]), answer)


def _cuts(scans: Scans, where: Where, name: str, asked: tuple[Interval, ...]) -> list[Cut]:
    """Where to cut a column into runs: at a sample's quantiles and the ends of `asked`.

    The sample's commonest values, and the infinities, are runs of their own.
    """
    one, sample = scans.fields[name], scans.sampled(where, name)
    values, rows = to_values(sample["value"].combine_chunks()), sample["rows"].to_numpy()
    runs = min(_RUNS, scans.most_values)
    places = np.searchsorted(np.cumsum(rows), rows.sum() * np.arange(1, runs) / runs)
    cuts = {Cut(values[at], True) for at in places.tolist() if at < len(values)}
    common = np.argsort(-rows, kind="stable")[: min(_COMMONEST, runs // 2)].tolist()
    alone = [values[at] for at in common if rows[at] > 1 or not one.column.is_scaled]
    alone += [-np.inf, np.inf] * (one.column.type == "number")
    for interval in (*asked, *(Interval(value, value) for value in alone)):
        ends = (interval.low, not interval.with_low), (interval.high, interval.with_high)
        cuts |= {one.cut(value, is_after) for value, is_after in ends if value is not None}
    return sorted(cuts, key=lambda cut: (order_key(cut.value), cut.is_after))


def _runs(scans: Scans, where: Where, by: list[Grouper], name: str, cuts: list[Cut]) -> pa.Table:
    runs = ByPlace(scans, name, cuts, range(len(cuts) + 1), NONE)
    grouped = Grouped(scans, where, [*by, runs], k=scans.key(name))
    rows = grouped.rows
    ends = {"first": rows.k.min(), "last": rows.k.max()}
    answer = scans.fetch(rows.group_by(grouped.keys).agg(**ends, n=rows.count()))
    first, last = (scans.from_keys(name, answer[end]) for end in ends)
    group = grouped.find(answer) if by else np.zeros(answer.num_rows, dtype=np.int64)
    return _in_order(group, first, answer, last=last)


def _in_order(group: Integers, values: pa.Array, answer: pa.Table, **more: pa.Array) -> pa.Table:
    order = np.lexsort((ranks_of(values), group))
    counts = pa.table({"group": group, "value": values, "rows": _rows(answer), **more})
    return counts.take(order[group[order] != NONE])


def _rows(answer: pa.Table) -> Integers:
    return np.asarray(answer["n"].cast(pa.int64()))


def cross_counts(
    scans: Scans, where: Where, down: Groups, across: Groups, weight: str | None
) -> NDArray[Any]:
    weights = {} if weight is None else {"w": scans.fields[weight].value.cast("float64")}
    grouped = Grouped(scans, where, [by_groups_to_add(scans, g) for g in (down, across)], **weights)
    rows = grouped.rows
    answer = scans.fetch(
        rows.group_by(grouped.keys).agg(n=rows.w.sum() if weights else rows.count())
    )
    amounts = to_floats(answer["n"].cast(pa.float64()).fill_null(0)) if weights else _rows(answer)
    # Rows of no group land in a last line and column.
    counts = np.zeros((len(down) + 1, len(across) + 1), dtype=amounts.dtype)
    np.add.at(counts, (grouped.find(answer, 0), grouped.find(answer, 1)), amounts)
    return counts[:-1, :-1]


def by_keys(scans: Scans, where: Where, keys: tuple[Key, ...]) -> ByKeys:
    return ByKeys(scans, keys, lambda: combinations(scans, where, keys))


def combinations(scans: Scans, where: Where, keys: tuple[Key, ...]) -> pa.Table:
    def ask() -> pa.Table:
        if not keys:
            return pa.table({"rows": pa.array(filter(None, [scans.count(where)]), pa.int64())})
        for key in keys:
            if key.period is None and scans.listed(where, key.column) is None:
                raise InputError(
                    f"“{key.column}” has more than {scans.most_values:,} different values, too "
                    "many to bring from the warehouse. Filter the rows first."
                )
        grouper = by_keys(scans, where, keys)
        grouped = Grouped(scans, where, [grouper])
        answer = scans.fetch(grouped.rows.group_by(grouped.keys).agg(n=grouped.rows.count()))
        values = grouper.received([answer[name] for name in grouped.keys])
        order = np.lexsort([ranks_of(one) for one in reversed(values)])
        encoded = (pc.dictionary_encode(one.take(order), "encode") for one in values)
        return pa.table([*encoded, _rows(answer)[order]], [*map(str, range(len(keys))), "rows"])

    return scans.remember(("combinations", where, keys), ask)


def miss_counts(scans: Scans, where: Where, columns: Sequence[Parts]) -> list[Integers]:
    """`Table.miss_counts` in one scan, with a grouping set for each column."""
    if not columns:
        return []
    sorters = [_by_parts(scans, parts) for parts in columns]

    def ask() -> pa.Table:
        failures = [scans.passes(condition).ifelse(0, 1).cast("int32") for condition in where]
        missed = folded(failures, operator.add) if where else ibis.literal(0)
        grouped = Grouped(scans, (), [grouper for grouper, _ in sorters], missed=missed)
        # A key is null both for a blank and in the other sets, so each set has a mark as well.
        rows = grouped.rows
        rows = rows.mutate(**{f"m{at}": rows[key].isnull() for at, key in enumerate(grouped.keys)})
        sets = [("missed", key, f"m{at}") for at, key in enumerate(grouped.keys)]
        keys = dict.fromkeys(name for one in sets for name in one)
        answer = scans.fetch(rows.group_by(*keys).agg(n=rows.count()), sets)
        counts = []
        for at, (_, size) in enumerate(sorters):
            ours = answer.filter(answer[f"m{at}"].is_valid())
            levels = np.minimum(np.asarray(ours["missed"].cast(pa.int64())), MISS_LEVELS - 1)
            table = np.zeros((size + 1, MISS_LEVELS), dtype=np.int64)
            np.add.at(table, (grouped.find(ours, at), levels), _rows(ours))
            counts.append(table[:-1].ravel())
        return pa.table({"n": np.concatenate(counts)})

    flat = np.asarray(scans.remember(("misses", where, tuple(columns)), ask)["n"])
    return np.split(flat.reshape(-1, MISS_LEVELS), np.cumsum([size for _, size in sorters])[:-1])


def _by_parts(scans: Scans, parts: Parts) -> tuple[Grouper, int]:
    name, starts = parts.column, parts.starts
    one, values = scans.fields[name], scans.few(name)
    if starts is None:
        values = value_counts(scans, (), name, ())["value"].combine_chunks().drop_null()
        found, size = np.arange(len(values)), len(values) + 1
    elif values is None:
        cuts, size = [one.cut(start, False) for start in starts], len(starts) + 2
        return ByPlace(scans, name, cuts, range(size - 1), size - 1), size
    else:
        edges, size = [index_of(values, start) for start in starts], len(starts) + 2
        found = np.searchsorted(edges, np.arange(len(values)), side="right")
    with_blank = pa.concat_arrays([values, pa.nulls(1, one.kind)])
    return ByValue(scans, name, with_blank, np.append(found, size - 1)), size


def miss_patterns(scans: Scans, where: Where) -> dict[tuple[int, ...], int]:
    def ask() -> pa.Table:
        tests = {str(at): scans.passes(condition) for at, condition in enumerate(where)}
        rows = scans.select((), **{f"t{at}": test for at, test in tests.items()})
        return scans.fetch(rows.group_by([f"t{at}" for at in tests]).agg(n=rows.count()))

    if not where:
        return {(): count} if (count := scans.count(())) else {}
    return {
        tuple(at for at in range(len(where)) if not row[f"t{at}"]): row["n"]
        for row in scans.remember(("patterns", where), ask).to_pylist()
    }
