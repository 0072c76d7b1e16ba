"""The bars of a column's small charts. They come from the whole column, so charts compare."""

import math
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from dashboard.analysis.counts import Counts, starting_at
from dashboard.analysis.formatting import as_written, brief, span, writer
from dashboard.analysis.source import Source
from dashboard.columns import Column, Value
from dashboard.tables.arrow_values import to_floats, to_values, value_at
from dashboard.tables.questions import Groups

MOST_BARS = 20
TOP_VALUES = 8
_SECOND = 1e6
DAY = 86_400 * _SECOND
_CLOCK_STEPS = [_SECOND * seconds for seconds in (1, 5, 15, 60, 300, 900, 3600, 7200, 21_600)]


@dataclass(frozen=True)
class Scale:
    """Equal steps along a column of numbers, dates or times, in the units of `to_floats`."""

    column: Column
    low: float
    step: float
    steps: int

    def fraction(self, places: NDArray[np.float64]) -> NDArray[np.float64]:
        """How far along the scale, from 0 to 1. A whole number is in the middle of its unit."""
        offset = places + _unit(self.column) / 2 - self.low
        return np.clip(offset / (self.step * self.steps), 0, 1)

    def edges(self) -> list[Value]:
        """The values between its steps."""
        places = (self.low + self.step * at for at in range(1, max(2, self.steps)))
        return list(dict.fromkeys(value_of(place, self.column) for place in places))

    def is_beyond(self, place: float) -> bool:
        """Whether a value is off the scale, in a tail that is gathered into an end bar."""
        return not self.low <= place < self.low + self.step * self.steps

    def stops(self) -> tuple[list[Value], list[float]]:
        """Round values that a dragged threshold snaps to, and the fraction of each."""
        step = round_step(self.step / 5, self.column)
        first, last = self.low / step, (self.low + self.step * self.steps) / step
        places = np.arange(math.ceil(first), math.floor(last) + 1, dtype=np.float64) * step
        if self.column.type == "time":
            places = places[places < DAY]
        return [value_of(place, self.column) for place in places], self.fraction(places).tolist()


@dataclass(frozen=True)
class Buckets:
    """The bars of a column's small chart: the values, position and rows of each."""

    groups: Groups
    """The values of each bar that holds rows."""
    slots: NDArray[np.int64]
    """Where each is drawn, from 0 to below `width`."""
    width: int
    rows: NDArray[np.int64]
    labels: list[str]
    captions: list[str]
    """The two ends of the scale, if there is one."""
    counts: Counts
    scale: Scale | None
    """None if the bars are the most common values."""

    @property
    def nbytes(self) -> int:
        return self.counts.nbytes


def buckets_of(source: Source, name: str) -> Buckets:
    return source.memo.get(("buckets", name), lambda: _buckets(source, name))


def _buckets(source: Source, name: str) -> Buckets:
    column, counts = as_written(source, name), source.counts(name)
    scale = None
    if column.is_scaled and len(counts.rows):
        scale = scale_of(column, counts, MOST_BARS)
        if counts.is_coarse:
            counts = source.counts(name, (), starting_at(scale.edges()))
        places = to_floats(counts.values)
        slot = np.clip(np.floor((places - scale.low) / scale.step + 1e-9), 0, scale.steps - 1)
        slots, starts = np.unique(slot.astype(np.int64), return_index=True)
        stops = np.append(starts[1:], len(places))
    else:
        starts = counts.commonest()[:TOP_VALUES]
        slots, stops = np.arange(len(starts)), starts + 1
    groups, write = counts.groups(name, starts, stops), writer(source, name)
    firsts, lasts = groups.firsts, groups.lasts
    return Buckets(
        groups,
        slots,
        scale.steps if scale else len(starts),
        counts.running[stops] - counts.running[starts],
        [span(write, *ends) for ends in zip(to_values(firsts), to_values(lasts), strict=True)],
        _captions(scale, firsts, lasts) if scale else [],
        counts,
        scale,
    )


def _captions(scale: Scale, firsts: pa.Array, lasts: pa.Array) -> list[str]:
    """The labels of the scale's two ends. A gathered tail shows the value at which it begins."""

    def short(values: pa.Array, index: int) -> str:
        return brief(value_at(values, index), scale.column, scale.step * scale.steps)

    low = f"≤{short(lasts, 0)}" if scale.is_beyond(to_floats(firsts)[0]) else short(firsts, 0)
    high = f"≥{short(firsts, -1)}" if scale.is_beyond(to_floats(lasts)[-1]) else short(lasts, -1)
    return list(dict.fromkeys([low, high]))


def finite_part(counts: Counts) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """The values as floats, and their rows, without infinities or numbers that would overflow."""
    places, rows = to_floats(counts.values), counts.rows
    if counts.is_coarse:  # Half of a run's rows are taken to be at each of its ends.
        places = np.column_stack([places, to_floats(counts.lasts)]).ravel()
        rows = np.column_stack([rows - rows // 2, rows // 2]).ravel()
    finite = np.abs(places) < 1e300
    return places[finite], rows[finite]


def scale_of(column: Column, counts: Counts, bars: int) -> Scale:
    """A round scale of about `bars` steps. It omits a long thin tail, which would flatten it."""
    places, rows = finite_part(counts)
    if len(places) == 0:
        return Scale(column, 0, 1, 1)
    running = np.cumsum(rows)
    low, high = float(places[0]), float(places[-1])
    core_low, core_high = places[np.searchsorted(running, running[-1] * np.array([0.01, 0.99]))]
    if (core := core_high - core_low) > 0:
        low = float(core_low) if core_low - low > core / 2 else low
        high = float(core_high) if high - core_high > core / 2 else high
    step = round_step((high - low) / bars, column)
    low = math.floor(low / step) * step
    return Scale(column, low, step, max(1, math.floor((high - low) / step + 1e-9) + 1))


def place_of(value: Value) -> float:
    """One value as a float, in the units of `to_floats`."""
    if isinstance(value, time):
        value = datetime.combine(date(1970, 1, 1), value)
    if isinstance(value, date):
        return float(np.datetime64(value, "us").astype(np.int64))
    return float(value)


def value_of(place: float, column: Column) -> Value:
    """The column's value for a float in the units of `to_floats`."""
    if column.is_numeric:
        return round(place) if column.type == "integer" else float(f"{place:.12g}")
    epoch = datetime(1970, 1, 1)
    offset = timedelta(microseconds=min(place, DAY - 1) if column.type == "time" else place)
    moment = epoch + min(max(offset, datetime.min - epoch), datetime.max - epoch)
    if column.type == "time":
        return moment.time()
    return moment.date() if column.type == "date" else moment


def _unit(column: Column) -> float:
    return {"integer": 1, "date": DAY}.get(column.type, 0)


def round_step(least: float, column: Column) -> float:
    """The first round step that is no less than `least`, and no finer than the column."""
    least = max(least, _unit(column))
    if column.is_numeric:
        return _round_up(least) if least > 1e-300 else 1
    return next((step for step in _CLOCK_STEPS if step >= least), math.ceil(least / DAY) * DAY)


def _round_up(least: float) -> float:
    """The least number from `least` on that is 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * digit for digit in (1, 2, 5, 10) if power * digit >= least * (1 - 1e-12))
