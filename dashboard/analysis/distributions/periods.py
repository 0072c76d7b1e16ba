"""Periods of the calendar, numbered from 1970."""

from typing import get_args

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from dashboard.analysis.counts import Counts
from dashboard.columns import Column
from dashboard.tables.arrow_values import to_floats
from dashboard.view.distributions import Period

_UNITS = {"minute": "m", "hour": "h", "day": "D", "week": "W", "month": "M", "year": "Y"}
PERIODS: tuple[Period, ...] = get_args(Period)
_ROUND_STEPS: dict[Period, tuple[int, ...]] = {
    "minute": (1, 5, 15, 30),
    "hour": (1, 3, 6, 12),
    "day": (1, 2),
    "week": (1, 2),
    "month": (1, 2, 3, 6),
    "year": (1, 2, 5, 10, 20, 50, 100, 500, 10_000),
}


def is_daily(every: Period) -> bool:
    return every not in ("minute", "hour")


def _shift(every: Period) -> np.timedelta64:
    """The offset that starts weeks on a Monday. NumPy's start on a Thursday."""
    return np.timedelta64(3 if every == "week" else 0, "D")


def periods_of(values: pa.Array, every: Period) -> NDArray[np.int64]:
    moments = np.asarray(values.cast(pa.timestamp("us"))) + _shift(every)
    return np.asarray(moments.astype(f"M8[{_UNITS[every]}]").astype(np.int64))


def starts_of(numbers: NDArray[np.int64], every: Period) -> pa.Array:
    at = numbers.astype(f"M8[{_UNITS[every]}]").astype("M8[us]") - _shift(every)
    bounds = np.array(["0001-01-01", "9999-12-31"], "M8[us]")
    moments = pa.array(np.clip(at, *bounds))
    return moments.cast(pa.date32()) if is_daily(every) else moments


def spanned(counts: Counts, every: Period) -> range:
    """The numbers of the periods from that of the first value through that of the last."""
    ends = pa.concat_arrays([counts.values[:1], counts.lasts[-1:]])
    first, last = periods_of(ends, every).tolist()
    return range(first, last + 1)


def shortest_period(
    column: Column, counts: Counts, most: float, least: Period = "minute"
) -> Period | None:
    """The shortest period, from `least` on, of which the values span at most `most`."""
    for every in PERIODS[PERIODS.index(least) :]:
        if (is_daily(every) or column.type != "date") and len(spanned(counts, every)) <= most:
            return every
    return None


def round_moments(ends: pa.Array, most: int) -> tuple[pa.Array, Period]:
    """Up to `most` evenly spaced starts of periods between two moments, and their period."""
    low, high = to_floats(ends)
    for every, steps in _ROUND_STEPS.items():
        first, last = periods_of(ends, every).tolist()
        for step in steps if is_daily(every) or ends.type != pa.date32() else ():
            if (last - first + 1) / step <= most:
                starts = starts_of(np.arange(first + -first % step, last + 1, step), every)
                places = to_floats(starts)
                return starts.filter((low <= places) & (places <= high)), every
    return ends[:0], "year"
