"""The numbers behind a summary's chart: each group's distribution, and what stands out in it."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dashboard.analysis.buckets import Buckets, Scale, buckets_of, place_of
from dashboard.analysis.overview.listing import Listing
from dashboard.analysis.summaries import Summary, summary_of
from dashboard.columns import plain
from dashboard.expressions.criteria import COMPARISONS, split_criteria
from dashboard.tables.arrow_values import to_floats
from dashboard.tables.questions import Where
from dashboard.view.overview import Aggregate

Fractions = NDArray[np.float64]


@dataclass(frozen=True)
class Threshold:
    """A criterion's bound on a chart: its value, its place, and the stops it can be dragged to."""

    value: str
    at: float
    stops: list[tuple[str, float]]


@dataclass(frozen=True)
class Charts:
    """A summary's chart for each group asked for. Fractions run along it, and NaN is none."""

    buckets: Buckets
    counts: NDArray[np.int64]
    emphasised: NDArray[np.int64]
    """The part of each bar that is drawn strongly."""
    marker: Fractions | None = None
    band: tuple[Fractions, Fractions] | None = None
    threshold: Threshold | None = None


def charts_of(listing: Listing, summary: Summary, indexes: list[int]) -> Charts:
    node = listing.node
    buckets = buckets_of(node.source, summary.column.name)
    scale, chosen = buckets.scale, pa.array(indexes, pa.int64())

    def count(where: Where) -> NDArray[np.int64]:
        def ask() -> pa.Table:
            groups = node.division.some_groups(indexes)
            return pa.table(
                {"n": node.source.table.cross_counts(where, groups, buckets.groups).ravel()}
            )

        answer = node.source.remember(("bars", node.key, where, indexes, summary.column), ask)
        return np.asarray(answer["n"]).reshape(len(indexes), len(buckets.slots))

    def result_of(function: str) -> Fractions:
        other = summary_of(node.source, Aggregate(function=function, column=summary.column.name))
        return to_floats(listing.results(other).take(chosen))

    counts = count(node.rows_where)
    if summary.criteria:
        passing = count((*node.rows_where, summary.criteria))
        return Charts(buckets, counts, passing, threshold=_threshold(summary, scale))
    results = listing.results(summary).take(chosen)
    if summary.function.chart == "frequency":
        return Charts(buckets, counts, counts * _holds_result(buckets, results))
    if scale is None:
        return Charts(buckets, counts, counts)
    if summary.function.chart == "summary":
        return Charts(buckets, counts, counts, marker=scale.fraction(to_floats(results)))
    mean, deviation = result_of("AVERAGE"), result_of("STDEV")
    low, high = scale.fraction(mean - deviation), scale.fraction(mean + deviation)
    middles = (buckets.slots + 0.5) / buckets.width
    within = (middles >= low[:, None]) & (middles <= high[:, None])
    return Charts(buckets, counts, counts * within, scale.fraction(mean), (low, high))


def _holds_result(buckets: Buckets, results: pa.Array) -> NDArray[np.bool_]:
    firsts, lasts = buckets.groups.firsts, buckets.groups.lasts
    if buckets.scale:
        places = to_floats(results)[:, None]
        return (to_floats(firsts) <= places) & (places <= to_floats(lasts))
    found = np.asarray(pc.index_in(results, firsts).fill_null(-1))
    return np.asarray(found[:, None] == np.arange(len(firsts)))


def _threshold(summary: Summary, scale: Scale | None) -> Threshold | None:
    assert summary.given.criteria is not None
    operator, operand = split_criteria(summary.given.criteria)
    value = summary.column.try_parse(operand)
    if scale is None or operator not in COMPARISONS or value is None:
        return None
    values, fractions = scale.stops()
    stops = [(plain(stop), round(at, 4)) for stop, at in zip(values, fractions, strict=True)]
    return Threshold(plain(value), float(scale.fraction(np.array([place_of(value)]))[0]), stops)
