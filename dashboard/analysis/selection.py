"""Which rows a view selects, and in what order the sheet has them."""

from dashboard.analysis.source import Source
from dashboard.columns import Column
from dashboard.tables.questions import Condition, Interval, Order, Where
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
    return Condition(
        column.name,
        intervals=tuple(interval_of(column, part) for part in given.ranges),
        values=tuple(column.parse(value) for value in given.values if value is not None),
        blank=None in given.values,
    )


def selected(source: Source, view: View) -> Where:
    return tuple(condition_of(source, one) for one in view.filters if one.ranges or one.values)


def sheet_order(view: View) -> Order:
    """Groups come first, so that each is one run of rows."""
    grouped = tuple(Sort(column=name) for name in view.overview.by)
    return grouped + tuple(sort for sort in view.sort if sort.column not in view.overview.by)
