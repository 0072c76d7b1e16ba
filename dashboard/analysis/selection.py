"""Which rows a view selects, and in what order the sheet has them."""

from dashboard.analysis.source import Source
from dashboard.columns import Column
from dashboard.errors import InputError
from dashboard.expressions.criteria import condition_for
from dashboard.tables.questions import Condition, Interval, Order, Where, containing
from dashboard.view import View
from dashboard.view.base import Range
from dashboard.view.filters import Filter
from dashboard.view.sheet import Sort


def interval_of(column: Column, given: Range) -> Interval:
    high = given.through if given.below is None else given.below
    return Interval(
        low=None if given.from_ is None else column.parse(given.from_),
        high=None if high is None else column.parse(high),
        with_high=given.below is None,
    )


def condition_of(source: Source, given: Filter) -> Condition:
    column = source.column(given.column)
    if given.criteria is not None:
        return condition_for(column, given.criteria)
    if given.contains and column.is_scaled:
        raise InputError(f"“contains” needs text, but “{column.name}” is a {column.type} column.")
    ranges = (Range(),) if given.every else given.ranges
    return Condition(
        column.name,
        intervals=tuple(interval_of(column, part) for part in ranges),
        values=tuple(column.parse(value) for value in given.values if value is not None),
        blank=(given.every or None in given.values) and None not in given.without,
        like=given.contains and containing(given.contains),
        apart_from=tuple(column.parse(value) for value in given.without if value is not None),
    )


def where_of(source: Source, filters: tuple[Filter, ...]) -> Where:
    return tuple(condition_of(source, one) for one in filters if one.applies)


def selected(source: Source, view: View) -> Where:
    return where_of(source, view.filters)


def sheet_order(view: View) -> Order:
    """The sheet's sort: by the grouped columns first, so that each group is one run of rows."""
    grouped = tuple(Sort(column=name) for name in view.overview.by)
    return grouped + tuple(sort for sort in view.sort if sort.column not in view.overview.by)
