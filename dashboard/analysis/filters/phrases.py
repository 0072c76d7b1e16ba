"""Filters in plain words."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from dashboard.analysis.formatting import as_written
from dashboard.analysis.overview.calendar import name_if_period
from dashboard.analysis.selection import interval_of
from dashboard.analysis.source import Source
from dashboard.columns import Column, Scalar, Value, order_key, plain
from dashboard.expressions.criteria import criteria_in_words
from dashboard.tables.questions import Interval
from dashboard.view.filters import Filter

WHOLE_DAY = " 23:59:59.999999"
_MOST_NAMED = 4


def filter_phrase(source: Source, one: Filter) -> str:
    column = as_written(source, one.column)
    if one.criteria is not None:
        return f"{column.name} {criteria_in_words(one.criteria)}"
    left_out = _either(value_phrase(column, value) for value in one.without)
    if one.every:
        return f"{column.name} is not {left_out}" if left_out else f"{column.name} is anything"
    intervals = _joined([interval_of(column, part) for part in one.ranges])
    parts = [interval_phrase(column, interval) for interval in intervals]
    parts += [value_phrase(column, value) for value in one.values]
    clauses = [f"is {_either(parts)}"] * bool(parts) + [f"contains “{one.contains}”"] * bool(
        one.contains
    )
    return f"{column.name} {' or '.join(clauses)}" + (
        f", but is not {left_out}" if left_out else ""
    )


def value_phrase(column: Column, given: Scalar | None) -> str:
    return "blank" if given is None else plain(column.parse(given))


def interval_phrase(column: Column, interval: Interval) -> str:
    low, high, through = interval.low, interval.high, interval.with_high
    if column.type == "integer":  # Say which whole numbers are in it.
        low = math.ceil(low) if isinstance(low, float) and math.isfinite(low) else low
        if isinstance(high, int | float) and math.isfinite(high):
            high, through = math.floor(high) if through else math.ceil(high) - 1, True
    if (
        isinstance(low, date)
        and isinstance(high, date)
        and not through
        and (period := name_if_period(low, high))
    ):
        return f"{'on' if period.count(' ') == 2 else 'in'} {period}"
    first, last = (_end(column, end, (low, high)) for end in (low, high))
    first = first.removesuffix(" 00:00")
    last = last.removesuffix(WHOLE_DAY if through else " 00:00")
    more, less, under = (
        ("or more", "or less", "under")
        if column.is_numeric
        else ("or later", "or earlier", "before")
    )
    if low is None or high is None:
        if high is None:
            return "not blank" if low is None else f"{first} {more}"
        return f"{last} {less}" if through else f"{under} {last}"
    if through:
        return first if low == high else f"{first} to {last}"
    return f"{first} to {under} {last}"


def _end(column: Column, end: Value | None, both: Sequence[Value | None]) -> str:
    if isinstance(end, float) and math.isfinite(end):
        # As few digits as keep a typed value whole and the two ends apart.
        numbers = {number for number in both if isinstance(number, float)}
        digits = 12 if float(f"{end:.7g}") == end else max(4, len(f"{abs(end):.0f}"))
        while digits < 17 and len({f"{number:.{digits}g}" for number in numbers}) < len(numbers):
            digits += 1
        return f"{end:{'' if column.is_label else ','}.{min(digits, 17)}g}"
    if isinstance(end, int) and not isinstance(end, bool) and not column.is_label:
        return f"{end:,}"
    return "" if end is None else plain(end)


def _joined(intervals: list[Interval]) -> list[Interval]:
    """The intervals in order, with those that touch or overlap merged."""
    joined: list[Interval] = []
    for one in sorted(intervals, key=lambda i: () if i.low is None else (order_key(i.low),)):
        last = joined[-1] if joined else None
        if last is None or not (
            last.high is None or one.low is None or order_key(one.low) <= order_key(last.high)
        ):
            joined.append(one)
        elif last.high is not None and (
            one.high is None
            or (order_key(one.high), one.with_high) > (order_key(last.high), last.with_high)
        ):
            joined[-1] = replace(last, high=one.high, with_high=one.with_high)
    return joined


def _either(parts: Iterable[str]) -> str:
    names = list(parts)
    if len(names) > _MOST_NAMED:
        names = [*names[: _MOST_NAMED - 1], f"{len(names) - _MOST_NAMED + 1:,} others"]
    return " or ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
