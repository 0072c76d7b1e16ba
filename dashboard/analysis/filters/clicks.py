"""What a click on an interval or a value does to a column's filter."""

import pyarrow as pa

from dashboard.analysis.selection import condition_of, interval_of
from dashboard.analysis.source import Source
from dashboard.columns import Column, Scalar, Value
from dashboard.tables.arrow_values import passing
from dashboard.view.base import Range
from dashboard.view.filters import Filter

Filters = tuple[Filter, ...]


def own_filter(filters: Filters, column: str, criteria: Scalar | None = None) -> Filter:
    """The filter that a column's widget edits, or an empty one."""
    ours = (one for one in filters if (one.column, one.criteria) == (column, criteria))
    return next(ours, Filter(column=column, criteria=criteria))


def replaced(filters: Filters, old: Filter, new: Filter | None) -> Filters:
    """The filters with `new` in place of `old`, or appended. An empty filter is dropped."""
    kept = (new,) if new and not new.is_empty else ()
    place = filters.index(old) if old in filters else len(filters)
    return (*filters[:place], *kept, *filters[place + 1 :])


def edited(filters: Filters, column: str, **changes: object) -> Filters:
    """The filters with changes to the column's own, which is also resumed if it was paused."""
    own = own_filter(filters, column)
    return replaced(filters, own, own.but(**changes, paused=False))


def with_range_toggled(source: Source, filters: Filters, name: str, clicked: Range) -> Filters:
    column, ranges = source.column(name), own_filter(filters, name).ranges
    others = tuple(r for r in ranges if interval_of(column, r) != interval_of(column, clicked))
    return edited(filters, name, ranges=others if len(others) < len(ranges) else (*ranges, clicked))


def with_value_toggled(
    source: Source, filters: Filters, name: str, clicked: Scalar | None
) -> Filters:
    """The filters after a click on a value. One in by `every` or `contains` goes to `without`."""
    column, own = source.column(name), own_filter(filters, name)

    def others(values: tuple[Scalar | None, ...]) -> tuple[Scalar | None, ...]:
        return tuple(
            value for value in values if _parsed(column, value) != _parsed(column, clicked)
        )

    rest = own.but(values=others(own.values), without=others(own.without))
    values, without = rest.values, rest.without
    was_in = _accepts(source, own, clicked)
    if was_in and _accepts(source, rest, clicked):
        without += (clicked,)
    elif not was_in and not _accepts(source, rest, clicked):
        values += (clicked,)
    return edited(filters, name, values=values, without=without)


def _parsed(column: Column, given: Scalar | None) -> Value | None:
    return None if given is None else column.parse(given)


def _accepts(source: Source, one: Filter, given: Scalar | None) -> bool:
    value = _parsed(source.column(one.column), given)
    values = source.counts(one.column).values[:0]
    if value is not None:
        values = pa.array([value], values.type)
    return bool(passing(values, condition_of(source, one))[0])
