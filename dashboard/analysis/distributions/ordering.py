"""The order of the overview's rows, and of the table's."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa

from dashboard.analysis.distributions.bins import Floats, Integers
from dashboard.analysis.distributions.descriptors import DESCRIPTORS, basis_of, describe
from dashboard.analysis.distributions.frame import BinCounts, Frame
from dashboard.analysis.distributions.jobs import METHODS, Task, outcome
from dashboard.analysis.distributions.metrics import METRICS, distances, metric_for, points_of
from dashboard.analysis.formatting import BLANK
from dashboard.columns import plain
from dashboard.errors import InputError
from dashboard.tables.arrow_values import matches_like, ranks_of, value_at
from dashboard.tables.questions import containing
from dashboard.view.distributions import Order, TableSort

_MOST_BANDS = 120


@dataclass(frozen=True)
class Band:
    """A cluster, or a run of rows with one text in the column that they are ordered by."""

    name: str
    start: int
    stop: int


@dataclass(frozen=True)
class Arrangement:
    """The rows in an order, with any scores and bands that it gives."""

    rows: Integers
    """The rows' indexes from top to bottom."""
    scores: Floats | None = None
    """Each row's score, by its index. NaN is undefined."""
    bands: list[Band] = field(default_factory=list)
    progress: float | None = None
    """How far the clustering has come, while the rows are still in the table's order."""

    @property
    def nbytes(self) -> int:
        return 2 * self.rows.nbytes

    @property
    def places(self) -> Integers:
        places = np.empty_like(self.rows)
        places[self.rows] = np.arange(len(self.rows))
        return places


def compared(order: Order) -> tuple[str | None, ...]:
    return order.columns or (order.column,)


def metric_of(frame: Frame, order: Order) -> str | None:
    if order.by not in ("similarity", "cluster"):
        return None
    return metric_for(order.metric, [frame.counted(name) for name in compared(order)])


def clustering(is_ordered: bool) -> Order:
    """The clustering that a new view starts with."""
    return Order(by="cluster", method="balanced", metric="drawn" if is_ordered else None)


def cluster_count(order: Order, rows: int) -> int:
    return order.clusters or min(8, max(2, round(math.log2(max(rows, 1))) - 2))


def arrange(frame: Frame, order: Order, wait: bool = True) -> Arrangement:
    if order.by == "cluster":
        return _clustered(frame, order, wait)
    if order.by == "table":
        return _sorted(frame, frame.spec.sort)
    if order.by not in ("column", "similarity", *DESCRIPTORS):
        known = ", ".join(["table", "column", "similarity", "cluster", *DESCRIPTORS])
        raise InputError(f"Rows cannot be ordered by “{order.by}”. Use {known}.")
    key = frame.key(frame.spec.columns, frame.spec.summaries, order)
    return frame.source.memo.get(key, lambda: _by_score(frame, order))


def _by_score(frame: Frame, order: Order) -> Arrangement:
    if order.by == "column":
        return _by_column(frame, order.column or "", order.descending)
    if order.by in DESCRIPTORS:
        scores = describe(basis_of(frame, order.column, order.by), order.by)
        return Arrangement(_ranking(scores, order.descending), scores)
    chosen, scores = _likeness(frame, order)
    ranked = scores.copy()
    ranked[chosen or 0 : 0 if chosen is None else chosen + 1] = -1
    return Arrangement(_ranking(ranked, order.descending), scores)


def _ranking(scores: Floats, descending: bool) -> Integers:
    """The rows in order of score. Scores that differ only by rounding keep their rows' order."""
    fractions, exponents = np.frexp(np.where(np.abs(scores) < 1e-13, 0, scores))
    rounded = np.ldexp(np.round(fractions, 12), exponents)
    return np.argsort(-rounded if descending else rounded, kind="stable")


def _likeness(frame: Frame, order: Order) -> tuple[int | None, Floats]:
    """The chosen row, or None if it is filtered out, and each row's distance from it."""
    metric, home = METRICS[str(metric_of(frame, order))], frame
    chosen = row = frame.row_named(order.to, order.occurrence)
    if row is None:
        home = frame.unfiltered()
        row = home.row_named(order.to, order.occurrence)
    if row is None:
        raise InputError(f"No row is labelled “{BLANK if order.to is None else order.to}”.")
    columns = [
        BinCounts(ours.bins, np.vstack([ours.counts, home.counted(name).counts[row]]))
        for name in compared(order)
        for ours in [frame.counted(name)]
    ]
    points = points_of(columns, metric)
    return chosen, distances(points[:-1], points[-1], metric.norm)


def _by_column(frame: Frame, name: str, descending: bool) -> Arrangement:
    values = frame.values(name)
    ranks = ranks_of(values)
    rows = _ranking(ranks, descending)
    starts = np.flatnonzero(np.diff(np.nan_to_num(ranks[rows], nan=-1), prepend=-2)).tolist()
    if len(starts) > min(_MOST_BANDS, len(rows) / 2):
        return Arrangement(rows)
    names = (value_at(values, int(rows[start])) for start in starts)
    spans = zip(names, starts, [*starts[1:], len(rows)], strict=False)
    return Arrangement(
        rows, None, [Band(BLANK if n is None else plain(n), a, b) for n, a, b in spans]
    )


def _sorted(frame: Frame, sort: TableSort | None) -> Arrangement:
    if sort is None:
        return Arrangement(np.arange(len(frame)))
    is_spread = sort.column in [spread.name for spread in frame.spec.columns]
    is_ordinary = sort.column in [column.name for column in frame.source.table.columns]
    if not is_spread or (sort.what == "column" and is_ordinary):
        return arrange(frame, Order(by="column", column=sort.column, descending=sort.descending))
    return Arrangement(_ranking(_sort_keys(frame, sort), sort.descending))


def _sort_keys(frame: Frame, sort: TableSort) -> Floats:
    if sort.what == "score" and frame.spec.order.by in ("similarity", *DESCRIPTORS):
        scores = arrange(frame, frame.spec.order).scores
        assert scores is not None
        return scores
    if sort.what in ("score", "row"):
        return np.arange(len(frame), dtype=np.float64)
    counted = frame.counted(sort.column)
    if sort.what == "total" or counted.bins.positions is None:
        return counted.totals
    return describe(frame.measurable(sort.column), "mean")


def _clustered(frame: Frame, order: Order, wait: bool) -> Arrangement:
    if order.method not in METHODS:
        raise InputError(f"There is no method “{order.method}”. Use {', '.join(METHODS)}.")
    if len(frame) > (method := METHODS[order.method]).most:
        raise InputError(
            f"“{method.title}” would take too long on more than {method.most:,} rows. "
            f"Filter them, or choose “{METHODS['path'].title}”."
        )
    names, metric = compared(order), str(metric_of(frame, order))
    count = cluster_count(order, len(frame))

    def task() -> Task:
        points = points_of([frame.counted(name) for name in names], METRICS[metric])
        return Task(points, METRICS[metric].norm, order.method, count)

    question = frame.key(tuple(map(frame.spread, names)), metric, order.method, count)
    found = outcome(frame.source, question, len(frame), order.method, task, wait)
    if not isinstance(found, pa.Table):
        return replace(_sorted(frame, frame.spec.sort), bands=[], progress=found)
    rows, clusters = found["row"].to_numpy(), found["cluster"].to_numpy()
    shapeless = np.ones(len(frame), dtype=bool)
    shapeless[rows] = False
    arranged = Arrangement(np.concatenate([rows, np.flatnonzero(shapeless)]))
    bounds = np.searchsorted(clusters, np.arange(clusters.max(initial=-1) + 2)).tolist()
    titles = [f"Cluster {number}" for number in range(1, len(bounds))]
    for given in frame.spec.names:
        row = frame.row_named(given.label, given.occurrence)
        if row is not None and not shapeless[row]:
            titles[clusters[arranged.places[row]]] = given.name
    return replace(arranged, bands=list(map(Band, titles, bounds, bounds[1:])))


def table_rows(frame: Frame, overview: Arrangement) -> Integers:
    """The rows in the table's order. Until it is sorted, that is the overview's."""
    return overview.rows if frame.spec.sort is None else _sorted(frame, frame.spec.sort).rows


def listed_rows(frame: Frame, overview: Arrangement) -> Integers:
    """The table's rows that have every word that is searched for, in any of their texts."""
    rows, words = table_rows(frame, overview), frame.spec.search.replace(",", " ").split()
    worded = [name for name in frame.spec.beside if not frame.source.column(name).is_scaled]
    texts = [frame.rows.labels, *map(frame.values, worded)] if words else []
    for word in words[:8]:
        rows = rows[
            np.any([matches_like(text.take(rows), containing(word)) for text in texts], axis=0)
        ]
    return rows
