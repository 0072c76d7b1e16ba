"""Gestures that select rows, and that arrange the filter panel."""

from typing import Annotated, Any, Literal

from pydantic import Field

from dashboard.analysis.filters import clicks
from dashboard.analysis.filters.axis import through_the_day
from dashboard.analysis.filters.clicks import Filters, edited, own_filter, replaced
from dashboard.analysis.filters.defaults import default_scatter, widget_for
from dashboard.analysis.filters.layout import layout_of
from dashboard.analysis.filters.scatter import dragged_range, with_side_dragged
from dashboard.analysis.overview.nodes import locate
from dashboard.analysis.source import Source
from dashboard.columns import Column, order_key
from dashboard.errors import InputError
from dashboard.tables.arrow_values import matches_like, to_values
from dashboard.tables.questions import containing
from dashboard.view import View, ViewGesture
from dashboard.view.base import Given, Range
from dashboard.view.filters import Widget

Fraction = Annotated[float, Field(ge=0, le=1)]
Span = tuple[Fraction, Fraction]
_MOST_TICKED = 500


def set_filters(source: Source, view: View, filters: Filters) -> View:
    """Sets the filters, and scrolls the sheet to its top or to that of the zoomed groups."""
    filtered, zoom = view.but(filters=filters), view.overview.zoom
    node = locate(source, filtered, zoom) if zoom else None
    return filtered.with_sheet(start=node.start if node and node.counts.total else 0)


def follow_proposal(source: Source, view: View, filters: Filters) -> View:
    return _with_panel(set_filters(source, view, filters), target=None)


def toggle_range(source: Source, view: View, column: str, range: Range) -> View:
    return set_filters(source, view, clicks.with_range_toggled(source, view.filters, column, range))


def toggle_value(source: Source, view: View, column: str, value: Given | None) -> View:
    return set_filters(source, view, clicks.with_value_toggled(source, view.filters, column, value))


def drag_range(source: Source, view: View, column: str, x: Span) -> View:
    axis = layout_of(source, _widget(view, column)).axis
    if axis is None:
        raise InputError(f"“{column}” has no range of values.")
    return _edit(source, view, column, ranges=(dragged_range(axis, *x),))


def type_range(source: Source, view: View, column: str, texts: tuple[str, str]) -> View:
    """Filters to a typed range. Both ends are included, and an empty one is open."""
    typed = source.column(column)
    low, high = (typed.parse(text) if text.strip() else None for text in texts)
    high = high if ":" in texts[1] else through_the_day(high)
    if low is not None and high is not None and order_key(low) > order_key(high):
        raise InputError(f"The range starts at {texts[0]}, which is after its end, {texts[1]}.")
    chosen = Range(from_=typed.to_view(low), through=typed.to_view(high))
    return _edit(source, view, column, ranges=() if chosen == Range() else (chosen,))


def drag_box(source: Source, view: View, x: Span, y: Span) -> View:
    scatter = view.filter_panel.scatter or default_scatter(source)
    filters = with_side_dragged(source, view.filters, scatter.x, *x)
    return set_filters(source, view, with_side_dragged(source, filters, scatter.y, *y))


def tick_all(source: Source, view: View, column: str) -> View:
    """Ticks all values, or all that the widget's search finds."""
    text, own = _widget(view, column).search.strip(), own_filter(view.filters, column)
    if not text:
        return _edit(source, view, column, every=True, values=(), without=(), contains=None)
    counts = source.counts(column)
    found = counts.values.filter(matches_like(counts.values, containing(text)))
    if len(found) > _MOST_TICKED or counts.is_coarse:
        if own.contains not in (None, text):
            raise InputError(
                f"There are too many values to add to those that contain “{own.contains}”."
            )
        return keep_containing(source, view, column)
    added = dict.fromkeys(map(source.column(column).to_view, to_values(found)))
    ticked = own.values if own.every else tuple({**dict.fromkeys(own.values), **added})
    without = tuple(value for value in own.without if value not in added)
    return _edit(source, view, column, values=ticked, without=without)


def keep_containing(source: Source, view: View, column: str) -> View:
    text = _widget(view, column).search.strip() or None
    return _edit(source, view, column, contains=text, every=False, without=())


def remove_filter(source: Source, view: View, column: str, criteria: Given | None = None) -> View:
    return set_filters(
        source, view, replaced(view.filters, own_filter(view.filters, column, criteria), None)
    )


def pause_filter(source: Source, view: View, column: str, criteria: Given | None = None) -> View:
    """Pauses a filter, or resumes it."""
    own = own_filter(view.filters, column, criteria)
    return set_filters(source, view, replaced(view.filters, own, own.but(paused=not own.paused)))


def keep_criteria(source: Source, view: View, column: str, criteria: Given) -> View:
    own = own_filter(view.filters, column, criteria)
    return set_filters(source, view, replaced(view.filters, own, own.but(paused=False)))


def add_widget(source: Source, view: View, column: str) -> View:
    """Opens a column's widget at the top of the panel, where it can be seen."""
    widget = next((w for w in view.widgets if w.column == column), None) or widget_for(
        source, column
    )
    others = (other for other in view.widgets if other.column != column)
    return _with_panel(view.but(widgets=(widget, *others)), open=True)


def remove_widget(source: Source, view: View, column: str) -> View:
    """Closes a column's widget, and removes its filter."""
    closed = view.but(widgets=tuple(widget for widget in view.widgets if widget.column != column))
    return (
        remove_filter(source, closed, column)
        if own_filter(view.filters, column).has_parts
        else closed
    )


def set_widget(source: Source, view: View, column: str, changes: dict[str, Any]) -> View:
    old = _widget(view, column)
    return view.but(widgets=tuple(old.but(**changes) if w is old else w for w in view.widgets))


def search_values(source: Source, view: View, column: str, text: str) -> View:
    return set_widget(source, view, column, {"search": text})


def toggle_filter_panel(source: Source, view: View) -> View:
    return _with_panel(view, open=not view.filter_panel.open)


def set_target(source: Source, view: View, text: str) -> View:
    target = Column("", "integer").try_parse(text)
    if text.strip() and not (isinstance(target, int) and target >= 1):
        raise InputError(f"Type a number of rows, such as 500, not “{text}”.")
    return _with_panel(view, target=target)


def toggle_scatter(source: Source, view: View) -> View:
    return _with_panel(view, scatter=None if view.filter_panel.scatter else default_scatter(source))


def set_scatter(source: Source, view: View, side: Literal["x", "y"], column: str) -> View:
    scatter = view.filter_panel.scatter or default_scatter(source)
    return _with_panel(view, scatter=scatter.but(**{side: column}))


def _edit(source: Source, view: View, column: str, **changes: object) -> View:
    return set_filters(source, view, edited(view.filters, column, **changes))


def _widget(view: View, column: str) -> Widget:
    for widget in view.widgets:
        if widget.column == column:
            return widget
    raise InputError(f"The filter of “{column}” is no longer shown.")


def _with_panel(view: View, **changes: object) -> View:
    return view.but(filter_panel=view.filter_panel.but(**changes))


GESTURES: list[ViewGesture] = [
    set_filters,
    follow_proposal,
    toggle_range,
    toggle_value,
    drag_range,
    type_range,
    drag_box,
    tick_all,
    keep_containing,
    remove_filter,
    pause_filter,
    keep_criteria,
    add_widget,
    remove_widget,
    set_widget,
    search_values,
    toggle_filter_panel,
    set_target,
    toggle_scatter,
    set_scatter,
]
