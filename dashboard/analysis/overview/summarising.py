"""Gestures that add, change and remove summary columns."""

from dashboard.analysis.overview.form import SummaryForm, aggregate_of
from dashboard.analysis.overview.navigation import with_key_columns_first
from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.expressions.criteria import split_criteria
from dashboard.view import View, ViewGesture
from dashboard.view.overview import Aggregate, GroupOrder


def save_summary(
    source: Source, view: View, form: SummaryForm, replacing: Aggregate | None = None
) -> View:
    new = aggregate_of(source, form)
    return with_key_columns_first(_replace(view, replacing, new))


def move_threshold(source: Source, view: View, index: int, value: str) -> View:
    """Sets the bound of a summary's criteria.

    It goes by index, so that a second quick move finds the summary that the first has changed.
    """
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


def _replace(view: View, old: Aggregate | None, new: Aggregate) -> View:
    aggregates = view.overview.aggregates
    if new in aggregates and new != old:
        raise InputError("That summary is already there.")
    if old and old not in aggregates:
        raise InputError("That summary is no longer shown.")
    changed = [new if one == old else one for one in aggregates]
    return view.with_overview(aggregates=changed if old else [*aggregates, new])


GESTURES: list[ViewGesture] = [save_summary, move_threshold, remove_summary, toggle_charts]
