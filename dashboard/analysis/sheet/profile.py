"""The small chart in a column's header."""

from dataclasses import dataclass
from typing import Literal

from dashboard.analysis.buckets import buckets_of
from dashboard.analysis.formatting import counted, share, span, writer
from dashboard.analysis.source import Source
from dashboard.tables.arrow_values import value_at
from dashboard.view import View


@dataclass(frozen=True)
class Bar:
    """`left`, `width` and `height` are fractions of the chart."""

    left: float
    width: float
    height: float
    tip: str


@dataclass(frozen=True)
class Profile:
    kind: Literal["histogram", "top values"]
    bars: list[Bar]
    captions: list[str]
    tip: str


def profile_of(source: Source, view: View, name: str) -> Profile:
    buckets, write = buckets_of(source, name), writer(source, name)
    counts, rows = buckets.counts, buckets.rows.tolist()
    tips = [
        f"{label[:200]}: {counted(n, 'row')} ({share(n, counts.total)})"
        for label, n in zip(buckets.labels, rows, strict=True)
    ]
    tip = f"{counted(len(counts.rows), 'different value')}, {counted(counts.blanks, 'blank')}"
    if buckets.scale:
        bars = [
            Bar(slot / buckets.width, 1 / buckets.width, n / max(rows), text)
            for slot, n, text in zip(buckets.slots.tolist(), rows, tips, strict=True)
        ]
        extent = span(write, value_at(counts.values, 0), value_at(counts.values, -1))
        return Profile("histogram", bars, buckets.captions, f"{extent}\n{tip}")
    bars = [
        Bar(sum(rows[:index]) / counts.total, n / counts.total, 1, text)
        for index, (n, text) in enumerate(zip(rows, tips, strict=True))
    ]
    return Profile(
        "top values", bars, [counted(len(counts.rows), "value") if rows else "empty"], tip
    )
