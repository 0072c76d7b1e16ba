"""Gestures that add, change and remove summary columns."""

from dashboard.analysis.criteria import split_criteria
from dashboard.analysis.overview.drafts import Draft, aggregate_of
from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.view import View
from dashboard.view.overview import Aggregate, GroupOrder


def save_summary(
    source: Source, view: View, form: Draft, replacing: Aggregate | None = None
) -> View:
    new, old = aggregate_of(source, form), view.overview.aggregates
    if new in old and new != replacing:
        raise InputError("That summary is already there.")
    if replacing:
        return _replace(view, replacing, new)
    return view.with_overview(aggregates=(*old, new))


def move_threshold(source: Source, view: View, index: int, value: str) -> View:
    """By place, so that a second quick move finds the summary that the first has changed."""
    olds = view.overview.aggregates[index : index + 1]
    if not olds or olds[0].criteria is None:
        raise InputError("That summary is no longer shown.")
    operator, _ = split_criteria(olds[0].criteria)
    return _replace(view, olds[0], olds[0].but(criteria=operator + value))


def remove_summary(source: Source, view: View, summary: Aggregate) -> View:
    aggregates, order = list(view.overview.aggregates), view.overview.order
    if summary not in aggregates:
        return view
    index = aggregates.index(summary)
    del aggregates[index]
    if isinstance(order.by, int) and order.by >= index:
        order = GroupOrder() if order.by == index else order.but(by=order.by - 1)
    return view.with_overview(aggregates=aggregates, order=order)


def toggle_charts(source: Source, view: View) -> View:
    return view.with_overview(charts=not view.overview.charts)


def _replace(view: View, old: Aggregate, new: Aggregate) -> View:
    aggregates = list(view.overview.aggregates)
    if old not in aggregates:
        raise InputError("That summary is no longer shown.")
    aggregates[aggregates.index(old)] = new
    return view.with_overview(aggregates=aggregates)


GESTURES = [save_summary, move_threshold, remove_summary, toggle_charts]
