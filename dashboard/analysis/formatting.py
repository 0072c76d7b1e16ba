"""How values are written for people."""

import math
from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime, time
from functools import partial

from dashboard.analysis import roles
from dashboard.analysis.source import Source
from dashboard.columns import Column, ColumnType, Value, plain

Writer = Callable[[Value], str]

BLANK = "(blank)"
TYPE_NAMES: dict[ColumnType, str] = {
    "integer": "Whole number",
    "number": "Number",
    "text": "Text",
    "date": "Date",
    "datetime": "Date and time",
    "time": "Time of day",
    "boolean": "Yes or no",
}
_MOST_EXACT_DECIMALS = 5


def as_written(source: Source, name: str) -> Column:
    """The column, for `brief` and for phrases, which write a year or an id as its role says."""
    column = source.column(name)
    return replace(column, is_label=column.is_numeric and roles.is_label(source, name))


def writer(source: Source, name: str) -> Writer:
    """Writes a column's values with the same number of decimals, so that they line up."""
    return source.once(f"writer of {name}", lambda: _writer(source, name))


def _writer(source: Source, name: str) -> Writer:
    column = as_written(source, name)
    separator = "" if column.is_label else ","
    if column.type == "integer":
        return lambda value: format(value, separator)
    if column.type != "number":
        return plain
    sample = [v for v in source.sample[name] if isinstance(v, float) and math.isfinite(v)]
    needed = max(map(_decimals_in, sample[:: len(sample) // 100 + 1]), default=0)
    if needed <= _MOST_EXACT_DECIMALS:
        return partial(_number, least=needed, most=_MOST_EXACT_DECIMALS + 1, separator=separator)
    decimals = 2 if sorted(map(abs, sample))[len(sample) // 2] >= 100 else 4
    return partial(_number, least=decimals, most=decimals, separator=separator)


def amount(value: Value) -> str:
    """A computed number, such as an average: two decimals, or three digits if it is small."""
    if isinstance(value, int):
        return f"{value:,}"
    if not isinstance(value, float):
        return plain(value.replace(microsecond=0) if isinstance(value, datetime | time) else value)
    decimals = 2 - math.floor(math.log10(abs(value))) if 0 < abs(value) < 0.1 else 2
    return _number(value, decimals, decimals, ",")


def brief(value: Value, column: Column, reach: float) -> str:
    """For a small chart's axis. Dates are as exact as its `reach`, in microseconds, calls for."""
    days = reach / 86_400e6
    if isinstance(value, date) and (days > 2 or not isinstance(value, datetime)):
        return str(value)[: 4 if days > 2000 else 7] if days > 150 else str(value)[5:10]
    if isinstance(value, datetime | time):
        return value.strftime("%H:%M")
    if not column.is_numeric or not isinstance(value, int | float):
        return plain(value)
    if abs(value) < 10_000 and column.is_label:
        return f"{value:.4g}"
    return compact(value, 4 if 1000 <= abs(value) < 10_000 else 3)


def compact(number: float, digits: int) -> str:
    """To about so many digits, with K, M, B or T if it has more before its point."""
    rounded = float(f"{number:.{digits}g}")
    for size, letter in ((1e12, "T"), (1e9, "B"), (1e6, "M"), (1e3, "K")):
        if max(size, 10**digits) <= abs(rounded) < 1e15:
            return f"{rounded / size:g}{letter}"
    return f"{number if 100 <= abs(number) < 1000 and isinstance(number, int) else rounded:,g}"


def span(write: Writer, first: Value | None, last: Value | None) -> str:
    if first is None or last is None:
        return BLANK
    if first == last:
        return write(first)
    # A dash beside a minus sign, or between dates, is hard to read.
    hyphens = not isinstance(first, str) and "-" in write(first)
    return f"{write(first)} {'to' if hyphens else '–'} {write(last)}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def size_in_bytes(size: int) -> str:
    unit, name = next(
        (u, n) for u, n in ((1e9, "GB"), (1e6, "MB"), (1e3, "kB")) if size >= u or u == 1e3
    )
    return f"{max(size / unit, 0.1):,.{int(size < 10 * unit)}f} {name}"


def share(part: int, whole: int) -> str:
    """A percentage that never rounds some rows to none or to all."""
    percent = 100 * part / whole if whole else 0
    if 0 < percent < 0.1:
        return "<0.1%"
    return ">99.9%" if 99.9 < percent < 100 else f"{round(percent, 1):g}%"


def half_up(number: float) -> float:
    """A hair farther from zero, so that it is written as Excel rounds: 145.45 as 145.5."""
    return number * (1 + 1e-15) if abs(number) < 1e8 else number


def _decimals_in(value: float) -> int:
    digits, _, exponent = f"{value:.12g}".partition("e")
    return max(0, len(digits.partition(".")[2]) - int(exponent or 0))


def _number(value: Value, least: int, most: int, separator: str) -> str:
    assert isinstance(value, int | float)
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if abs(value) >= 1e15 or 0 < abs(value) < 10.0 ** -min(most, 6):
        return f"{value:.3g}"
    decimals = least if least == most else max(least, min(most, _decimals_in(value)))
    return f"{half_up(value):{separator}.{decimals}f}"
