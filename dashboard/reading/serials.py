"""Dates and times as Excel counts them: in days since the start of 1900 or 1904."""

from datetime import date, datetime, time, timedelta

_DAY = timedelta(days=1)
_FALSE_LEAP_DAY = 60
"""Excel counts a 29 February 1900."""


def _epoch(since_1904: bool) -> datetime:
    return datetime(1904, 1, 1) if since_1904 else datetime(1899, 12, 30)


def to_serial(value: date | time, since_1904: bool = False) -> float:
    if isinstance(value, time):
        return (datetime.combine(date.min, value) - datetime.min) / _DAY
    moment = value if isinstance(value, datetime) else datetime.combine(value, time())
    days = (moment.replace(tzinfo=None) - _epoch(since_1904)) / _DAY
    return days - (not since_1904 and days <= _FALSE_LEAP_DAY)


def from_serial(days: float, since_1904: bool = False) -> datetime | None:
    """The moment for a serial number, to the millisecond as in Excel. None if there is none."""
    if not 0 <= days < 2_957_000:
        return None
    days += not since_1904 and days < _FALSE_LEAP_DAY
    return _epoch(since_1904) + timedelta(milliseconds=round(days * 86_400_000))
