"""Dates by year, month and day."""

from datetime import date, datetime, time, timedelta
from typing import Literal

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from dashboard.columns import order_key

Unit = Literal["year", "month", "day"]
_NUMPY_UNITS: dict[Unit, str] = {"year": "Y", "month": "M", "day": "D"}
_MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


def coarsest_unit(first: date, last: date) -> Unit | None:
    """The largest of year, month and day in which two dates differ, or None."""
    return next((unit for unit in _NUMPY_UNITS if _floor(first, unit) != _floor(last, unit)), None)


def calendar_edges(values: pa.Array, unit: Unit) -> NDArray[np.int64]:
    periods = values.to_numpy(zero_copy_only=False).astype(f"datetime64[{_NUMPY_UNITS[unit]}]")
    return np.concatenate([[0], np.flatnonzero(periods[1:] != periods[:-1]) + 1, [len(values)]])


def period_starts(first: date, last: date, unit: Unit) -> list[date]:
    """The first day of each period after that of `first`, through that of `last`."""
    low, high = np.array([first, last], "M8[us]").astype(f"M8[{_NUMPY_UNITS[unit]}]")
    return list(np.arange(low + 1, high + 1).astype("M8[D]").tolist())


def period_of(moment: date, unit: Unit) -> tuple[date, date | None]:
    """The first day of a date's period, and of the next one, or None at the calendar's end."""
    start = _floor(moment, unit)
    try:
        return start, _floor(start + timedelta({"year": 366, "month": 31, "day": 1}[unit]), unit)
    except OverflowError:
        return start, None


def period_name(moment: date, period: str) -> str:
    year, month = str(moment.year), f"{_MONTHS[moment.month - 1]} {moment.year}"
    quarter = f"Q{(moment.month + 2) // 3} {year}"
    return {"year": year, "quarter": quarter, "month": month, "day": f"{moment.day} {month}"}[
        period
    ]


def name_if_period(start: date, below: date) -> str | None:
    for unit in _NUMPY_UNITS:
        ends = [end and datetime.combine(end, time()) for end in period_of(start, unit)]
        if ends == [order_key(start), order_key(below)]:
            return period_name(start, unit)
    return None


def _floor(moment: date, unit: Unit) -> date:
    return date(
        moment.year, 1 if unit == "year" else moment.month, moment.day if unit == "day" else 1
    )
