"""The axis of a column of numbers, dates or times, and the edges of its intervals."""

import math
from dataclasses import dataclass
from datetime import date, datetime, time

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dashboard.analysis.buckets import DAY, round_step, value_of
from dashboard.columns import Column, Value

Floats = NDArray[np.float64]
BOX_PERCENTILES = (2, 25, 50, 75, 98)
_DIGITS = 12


@dataclass(frozen=True)
class Axis:
    """Maps a column's values, as floats from `to_floats`, to fractions of an axis from 0 to 1."""

    column: Column
    low: float
    high: float
    log: bool = False
    steps: tuple[float, ...] = ()
    """Values that each get an equal stretch of the axis, which ends one past the last."""

    def fractions(self, places: ArrayLike) -> Floats:
        low, high = self._stretch([self.low, self.high])
        inside = np.clip(np.asarray(places, dtype=np.float64), self.low, self.high)
        return (self._stretch(inside) - low) / (high - low) if high > low else inside * 0 + 0.5

    def place(self, fraction: float) -> float:
        if not self.log:
            return self.low + fraction * (self.high - self.low)
        low, high = self._stretch([self.low, self.high])
        at = float(low + fraction * (high - low))
        return math.exp(at) if self.low > 0 else math.copysign(math.expm1(abs(at)), at)

    def _stretch(self, places: ArrayLike) -> Floats:
        """The places on the axis's own scale. A log axis that reaches 0 is signed log(1 + |x|)."""
        given = np.asarray(places, dtype=np.float64)
        if self.steps:
            return np.interp(given, [*self.steps, self.high], range(len(self.steps) + 1))
        if not self.log:
            return given
        return np.log(given) if self.low > 0 else np.sign(given) * np.log1p(np.abs(given))

    def edge(self, place: float) -> Value:
        """A place as a value that a view can hold. A date rounds up to a whole day."""
        if self.column.is_numeric:
            return float(f"{place:.{_DIGITS}g}")
        unit = DAY if self.column.type == "date" else 1e6
        return value_of(math.ceil(place / unit) * unit, self.column)

    def equal_edges(self, intervals: int) -> list[Value]:
        if self.log:
            return [self.edge(self.place(i / intervals)) for i in range(1, intervals)]
        width = self.high - self.low
        return [self.edge(self.low + i * width / intervals) for i in range(1, intervals)]

    def round_edges(self, intervals: int) -> list[Value]:
        """Edges at round values, which may make fewer intervals than were asked for."""
        step = round_step((self.high - self.low) / intervals, self.column)
        if self.log:
            edges = [self.snap(i / intervals, digits=1) for i in range(1, intervals)]
        elif self.column.is_dated and step > 20 * DAY:
            edges = self._month_starts(intervals)
        else:
            steps = range(math.floor(self.low / step) + 1, math.floor(self.high / step) + 1)
            edges = [self.edge(step * index) for index in steps[: intervals + 1]]
        return list(dict.fromkeys(edges)) or self.equal_edges(intervals)

    def _month_starts(self, intervals: int) -> list[Value]:
        ends = [value_of(place, self.column) for place in (self.low, self.high)]
        first, last = (end.year * 12 + end.month - 1 for end in ends if isinstance(end, date))
        least = max(1, (last - first + 1) / intervals)
        years = 12 * round(round_step(least / 12, Column("", "integer")))
        step = next((months for months in (1, 2, 3, 6) if months >= least), years)
        months = range(first // step * step + step, last + 1, step)
        return [self.column.parse(date(m // 12, m % 12 + 1, 1).isoformat()) for m in months]

    def snap(self, fraction: float, digits: int = 2) -> Value:
        """A round value within about a pixel or two of a place that was pointed at."""
        if self.steps:
            return int(self.steps[min(int(fraction * len(self.steps)), len(self.steps) - 1)])
        place = self.place(fraction)
        if self.log:
            rounded = float(f"{place:.{digits}g}")
            return round(rounded) if self.column.type == "integer" else rounded
        step = round_step((self.high - self.low) / 200, self.column)
        return value_of(round(place / step) * step, self.column)


def through_the_day(end: Value | None) -> Value | None:
    """An upper end at midnight moved to that day's end, so “through 31 March” takes it all in."""
    return (
        datetime.combine(end, time.max)
        if isinstance(end, datetime) and end.time() == time.min
        else end
    )


def percentiles(places: Floats, rows: NDArray[np.int64], wanted: ArrayLike) -> Floats:
    """Percentiles of sorted values that occur `rows` times, interpolated as PERCENTILE.INC."""
    running = np.cumsum(rows)
    ranks = (running[-1] - 1) * np.asarray(wanted) / 100
    below, above = (
        places[np.searchsorted(running, r, side="right")] for r in (np.floor(ranks), np.ceil(ranks))
    )
    return np.asarray(below + (above - below) * (ranks - np.floor(ranks)))
