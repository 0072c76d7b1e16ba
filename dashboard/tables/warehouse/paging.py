"""Rows by their position in an order, fetched by key.

Counts of the first key's values say which of them hold the positions. Where that leaves too many
rows to sort, the same is done among those rows, with a narrower range or the next key. The first
counts are the overview's own, and all are cached, so a page nearby costs one query.
"""

import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import ibis
import numpy as np
import pyarrow as pa

from dashboard.errors import Unanswered
from dashboard.tables.arrow_values import value_at
from dashboard.tables.questions import Condition, Order, Where, within
from dashboard.tables.warehouse.counting import value_counts
from dashboard.tables.warehouse.functions import Expr, folded
from dashboard.tables.warehouse.scans import Scans
from dashboard.view.sheet import Sort

CHANGED = "The table has changed since it was counted. Press Refresh."
_PAGE_ROWS = 500


@dataclass(frozen=True)
class Slab:
    """Rows that are few enough to sort, or all alike, and the positions wanted among them."""

    where: Where
    order: Order
    rows: range
    size: int


def whole_order(scans: Scans, order: Order) -> Order:
    sorts: dict[str, Sort] = {}
    for sort in (*order, *(Sort(column=name) for name in scans.ties)):
        sorts.setdefault(sort.column, sort)
    return tuple(sorts.values())


def sort_keys(scans: Scans, order: Order) -> dict[str, Expr]:
    return {f"k{at}": scans.key(sort.column) for at, sort in enumerate(order)}


def ordering(rows: Expr, order: Order, backwards: bool = False) -> list[Expr]:
    """The Ibis sort keys for an order, on rows that have selected the `sort_keys`."""
    return [
        (ibis.asc if sort.descending == backwards else ibis.desc)(
            rows[f"k{at}"], nulls_first=backwards
        )
        for at, sort in enumerate(order)
    ]


def slabs(scans: Scans, where: Where, order: Order, rows: range, total: int) -> Iterator[Slab]:
    if total <= scans.most_values or not order:
        yield Slab(where, order, rows, total)
        return
    name = order[0].column
    counts = value_counts(scans, where, name, ())
    firsts = counts["value"].combine_chunks()
    lasts = counts["last"].combine_chunks() if "last" in counts.column_names else firsts
    filled, places = len(firsts) - firsts.null_count, np.arange(len(firsts))
    if order[0].descending:
        places[:filled] = places[:filled][::-1].copy()
    sizes = counts["rows"].to_numpy()[places]
    bounds = np.concatenate([[0], np.cumsum(sizes)])
    if bounds[-1] < rows.stop:
        raise Unanswered(CHANGED)
    touched = range(
        bounds.searchsorted(rows.start, side="right") - 1, bounds.searchsorted(rows.stop)
    )

    def stands_alone(at: int) -> int | None:
        return at if at == filled or sizes[at] > scans.most_values // 2 else None

    for alone, neighbours in groupby(touched, stands_alone):
        run = list(neighbours)
        low, high = sorted(places[[run[0], run[-1]]].tolist())
        first, last = value_at(firsts, low), value_at(lasts, high)
        start, stop = int(bounds[run[0]]), int(bounds[run[-1] + 1])
        part = range(max(start, rows.start) - start, min(stop, rows.stop) - start)
        narrower, rest = (*where, within(name, first, last)), order[first == last :]
        if alone is None or (stop - start == total and first != last):
            yield Slab(narrower, rest, part, stop - start)
        else:
            yield from slabs(scans, narrower, rest, part, stop - start)


def fetch_rows(
    scans: Scans,
    where: Where,
    order: Order,
    rows: range,
    columns: Sequence[str],
    tests: Sequence[Condition] = (),
    is_strict: bool = False,
) -> pa.Table:
    """The rows at these positions, with a column for each of `columns`, then of `tests`.

    Rows added since the counts shift the rest. A page can bear that, but an export would lose some.
    """
    total = scans.count(where)
    if is_strict and rows.start == 0 and scans.count_anew(where) != total:
        raise Unanswered(CHANGED)
    rows, fields = range(rows.start, min(rows.stop, total)), [scans.fields[n] for n in columns]
    names = [f"c{at}" for at in range(len(columns) + len(tests))]
    kinds = [*(one.kind for one in fields), *[pa.bool_()] * len(tests)]
    parts = [pa.schema(zip(names, kinds, strict=True)).empty_table()]
    if not rows or not names:
        return parts[0]
    values = [*(one.value for one in fields), *map(scans.passes, tests)]
    for slab in slabs(scans, where, whole_order(scans, order), rows, total):
        answer = _fetch(scans, slab, dict(zip(names, values, strict=True)))
        if is_strict and slab.order and answer["among"][0].as_py() != slab.size:
            raise Unanswered(CHANGED)
        cells = [one.received(answer[name]) for one, name in zip(fields, names, strict=False)]
        parts.append(pa.table([*cells, *(answer[name] for name in names[len(cells) :])], names))
    return pa.concat_tables(parts).combine_chunks()


def _fetch(scans: Scans, slab: Slab, values: dict[str, Expr]) -> pa.Table:
    if slab.order:
        answer = rows_among(scans, in_order(scans, slab.where, slab.order, values), [slab.rows])
    else:
        answer = scans.fetch(scans.select(slab.where, **values).limit(len(slab.rows)))
    if answer.num_rows < len(slab.rows):
        raise Unanswered(CHANGED)
    return answer


def in_order(scans: Scans, where: Where, order: Order, values: dict[str, Expr]) -> Expr:
    """The selected rows, with each one's position in `at` and their number in `among`."""
    rows = scans.select(where, **values, **sort_keys(scans, order))
    position = ibis.row_number().over(order_by=ordering(rows, order))
    return rows.select(*values, at=position, among=rows.count().over(ibis.window()))


def rows_among(scans: Scans, rows: Expr, runs: Sequence[range]) -> pa.Table:
    """Fetches the rows at the positions in `runs`, from a relation made by `in_order`."""
    tests = [(rows.at >= run.start) & (rows.at < run.stop) for run in runs or [range(0)]]
    answer = scans.fetch(rows.filter(folded(tests, operator.or_)))
    return answer.take(np.argsort(answer["at"].cast(pa.int64())))


def page_rows(
    scans: Scans,
    where: Where,
    order: Order,
    rows: range,
    columns: Sequence[str],
    tests: Sequence[Condition] = (),
) -> pa.Table:
    """Like `fetch_rows`, but through whole cached pages, so that scrolling seldom queries."""
    start = rows.start // _PAGE_ROWS * _PAGE_ROWS
    page = range(start, -(-rows.stop // _PAGE_ROWS) * _PAGE_ROWS) if rows else range(0)
    question = "page", where, order, page, tuple(columns), tuple(tests)
    kept = scans.remember(question, lambda: fetch_rows(scans, where, order, page, columns, tests))
    return kept.slice(min(rows.start - start, kept.num_rows), len(rows))
