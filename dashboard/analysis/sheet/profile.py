"""The small chart in a column's header: the selected rows against all."""

from dataclasses import dataclass
from typing import Literal

from dashboard.analysis.buckets import Buckets, buckets_of
from dashboard.analysis.formatting import counted, share, span, writer
from dashboard.analysis.selection import selected
from dashboard.analysis.source import Source
from dashboard.tables.arrow_values import index_of, to_values, value_at
from dashboard.tables.questions import Parts, Where
from dashboard.view import View


@dataclass(frozen=True)
class Bar:
    """`left`, `width` and `height` are fractions of the chart, and `selected` of the bar."""

    left: float
    width: float
    height: float
    selected: float
    tip: str


@dataclass(frozen=True)
class Profile:
    kind: Literal["histogram", "top values"]
    bars: list[Bar]
    captions: list[str]
    tip: str


def profiles_of(source: Source, view: View, names: list[str]) -> list[Profile]:
    columns, where = [buckets_of(source, name) for name in names], selected(source, view)
    chosen = _selected_rows(source, where, columns) if where else [None] * len(names)
    return [_profile(source, *pair) for pair in zip(columns, chosen, strict=True)]


def _selected_rows(source: Source, where: Where, columns: list[Buckets]) -> list[list[int]]:
    firsts = [to_values(buckets.groups.firsts) for buckets in columns]
    parts = [
        Parts(buckets.groups.column, tuple(values[1:]) if buckets.scale else None)
        for buckets, values in zip(columns, firsts, strict=True)
    ]
    chosen = []
    for buckets, values, misses in zip(
        columns, firsts, source.table.miss_counts(where, parts), strict=True
    ):
        places = (
            range(len(values))
            if buckets.scale
            else (index_of(buckets.counts.values, v) for v in values)
        )
        chosen.append([int(misses[place, 0]) for place in places])
    return chosen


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

    tip = f"{counted(len(counts.rows), 'different value')}, {counted(counts.blanks, 'blank')}"
    if not buckets.scale:
        return Profile(
            "top values", bars, [counted(len(counts.rows), "value") if rows else "empty"], tip
        )
    ends = value_at(counts.values, 0), value_at(counts.values, -1)
    extent = span(writer(source, buckets.groups.column), *ends)
    return Profile("histogram", bars, buckets.captions, f"{extent}\n{tip}")
