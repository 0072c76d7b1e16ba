"""The small chart in a column's header: the selected rows against all."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from dashboard.analysis.buckets import Buckets, buckets_of
from dashboard.analysis.formatting import counted, share, span, writer
from dashboard.analysis.selection import selected
from dashboard.analysis.source import Source
from dashboard.tables.arrow_values import to_values, value_at
from dashboard.tables.questions import Parts, Where
from dashboard.view import View


@dataclass(frozen=True)
class Bar:
    """One bar. `selected` is a fraction of it, and the other numbers are of the chart."""

    left: float
    width: float
    height: float
    selected: float
    tip: str


@dataclass(frozen=True)
class Profile:
    """The chart in one column's header."""

    kind: Literal["histogram", "top values"]
    bars: list[Bar]
    captions: list[str]
    tip: str


def profiles_of(source: Source, view: View, names: list[str]) -> list[Profile]:
    columns, where = [buckets_of(source, name) for name in names], selected(source, view)
    chosen = _selected_rows(source, where, columns) if where else [None] * len(names)
    return [_profile(source, *pair) for pair in zip(columns, chosen, strict=True)]


def _selected_rows(source: Source, where: Where, columns: list[Buckets]) -> list[list[int]]:
    asked = [_parts(buckets) for buckets in columns]
    misses = source.table.miss_counts(where, [parts for parts, _ in asked])
    return [counts[at, 0].tolist() for counts, (_, at) in zip(misses, asked, strict=True)]


def _parts(buckets: Buckets) -> tuple[Parts, NDArray[np.int64]]:
    """The column cut so that each bar is a part, and which part each is."""
    values, name = buckets.counts.values, buckets.groups.column
    firsts = buckets.counts.places_of(buckets.groups.firsts).astype(np.int64)
    edges = firsts if buckets.scale else np.union1d(firsts, firsts + 1)
    edges = edges[(edges > 0) & (edges < len(values))]
    return Parts(name, tuple(to_values(values.take(edges)))), edges.searchsorted(firsts, "right")


def _profile(source: Source, buckets: Buckets, chosen: list[int] | None) -> Profile:
    counts, rows, bars = buckets.counts, buckets.rows.tolist(), []
    for index, (slot, label, n) in enumerate(
        zip(buckets.slots.tolist(), buckets.labels, rows, strict=True)
    ):
        tip = f"{label[:200]}: {counted(n, 'row')} ({share(n, counts.total)})"
        if chosen is not None:
            tip += f", {chosen[index]:,} selected"
        place = (sum(rows[:index]) / counts.total, n / counts.total, 1.0)
        if buckets.scale:
            place = (slot / buckets.width, 1 / buckets.width, n / max(rows))
        bars.append(Bar(*place, 1 if chosen is None else chosen[index] / n, tip))

    kinds, caption = (
        counted(len(counts.rows), "different value"),
        counted(len(counts.rows), "value"),
    )
    if counts.is_coarse:
        kinds, caption = "Too many different values to count", "many values"
    tip = f"{kinds}, {counted(counts.blanks, 'blank')}"
    if not buckets.scale:
        return Profile("top values", bars, [caption if rows else "empty"], tip)
    ends = value_at(counts.values, 0), value_at(counts.lasts, -1)
    extent = span(writer(source, buckets.groups.column), *ends)
    return Profile("histogram", bars, buckets.captions, f"{extent}\n{tip}")
