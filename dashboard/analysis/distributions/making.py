"""Gestures that make distribution columns, order them and set how they look."""

from typing import Any, Literal

from dashboard.analysis.distributions.current import changed, frame_of, spec_of
from dashboard.analysis.distributions.descriptors import DESCRIPTORS
from dashboard.analysis.distributions.form import DistributionForm
from dashboard.analysis.distributions.frame import Frame
from dashboard.analysis.distributions.metrics import metrics_for
from dashboard.analysis.distributions.ordering import arrange, clustering, compared
from dashboard.analysis.distributions.picture import curve_of, scaling_of
from dashboard.analysis.distributions.suggestions import first_order, statistic_for
from dashboard.analysis.selection import selected
from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.view import View, ViewGesture
from dashboard.view.distributions import (
    MOST_COLUMNS,
    MOST_PINS,
    Distributions,
    Look,
    Order,
    OwnLook,
    Pin,
    Sorted,
    Summary,
    TableSort,
)


def use_distributions(source: Source, view: View, spec: Distributions) -> View:
    return view.but(distributions=spec)


def save_distribution(
    source: Source, view: View, form: DistributionForm, editing: str | None = None
) -> View:
    """Adds or changes a distribution.

    If the rows change, the tab starts afresh with those of the other distributions that suit them.
    """
    before, spread, rows = view.distributions, form.spread(source), form.row_fields()
    columns = [spread if one.name == editing else one for one in before.columns] if before else []
    if before and any(one.name == spread.name != editing for one in before.columns):
        raise InputError(f"There is already a distribution “{spread.name}”. Give this one a name.")
    columns += [spread] * (spread not in columns)
    if len(columns) > MOST_COLUMNS:
        raise InputError(f"At most {MOST_COLUMNS} distributions fit side by side.")
    columns = [one for one in columns if form.rows != "each" or one.from_values is None]
    spec = Distributions.model_validate({**rows, "columns": columns})
    frame = Frame(source, selected(source, view), spec)
    is_ordered = frame.counted(spread.name).bins.positions is not None
    if before and (before.group_by, before.slices) == (spec.group_by, spec.slices):
        spec = _with_columns(source, view, before.but(**rows), spec, {editing: spread.name})
    else:
        order = Order() if spec.slices else first_order(len(frame), is_ordered)
        spec = spec.but(order=order.but(column=spread.name), look=before.look if before else Look())
    return view.but(distributions=spec)


def remove_distribution(source: Source, view: View, name: str) -> View:
    spec = spec_of(view)
    fewer = spec.but(columns=[spread for spread in spec.columns if spread.name != name])
    return view.but(distributions=_with_columns(source, view, spec, fewer, {}))


def _with_columns(
    source: Source,
    view: View,
    spec: Distributions,
    new: Distributions,
    renamed: dict[str | None, str],
) -> Distributions:
    """The settings with `new`'s columns. An order that they cannot give becomes the table's."""
    is_stale = spec.sort and spec.sort.column in {
        s.name for s in set(spec.columns) - set(new.columns)
    }
    names = {spread.name for spread in new.columns}
    looks = (own.but(name=renamed.get(own.name, own.name)) for own in spec.looks)
    spec = spec.but(
        columns=new.columns,
        sort=None if is_stale else spec.sort,
        looks=[own for own in looks if own.name in names],
    )
    frame = Frame(source, selected(source, view), spec)

    def kept(order: Order) -> Order:
        if order.by != "column" and order.column is not None:
            order = order.but(column=renamed.get(order.column, order.column))
        if order.by == "table" and order.column not in names:
            order = order.but(column=None)
        order = order.but(columns=[renamed.get(name, name) for name in order.columns])
        try:
            if order.by == "cluster" and order.metric == "drawn":
                columns = [frame.counted(name) for name in compared(order)]
                order = order.but(metric="drawn" if "drawn" in metrics_for(columns) else None)
            arrange(frame, order, wait=False)
        except InputError:
            return Order()
        return order

    return spec.but(
        order=kept(spec.order), pins=[pin.but(order=kept(pin.order)) for pin in spec.pins]
    )


def toggle_ordinary(
    source: Source, view: View, place: Literal["beside", "strips"], column: str
) -> View:
    names = getattr(spec_of(view), place)
    if column in names:
        return changed(view, **{place: [name for name in names if name != column]})
    view = _summarising(source, view, column)
    frame_of(source, view).values(column)
    return changed(view, **{place: (*names, column)})


def _summarising(source: Source, view: View, column: str) -> View:
    """The view with a suitable summary for a column that comes into use. Others keep theirs."""
    spec = spec_of(view)
    if not spec.is_grouped or column in spec.ordinary:
        return view
    kept = [one for one in spec.summaries if one.column in spec.ordinary]
    statistic = statistic_for(source, spec, column)
    new = [Summary(column=column, statistic=statistic)] if statistic else []
    return changed(view, summaries=kept + new)


def set_order(source: Source, view: View, changes: dict[str, Any]) -> View:
    """Changes the order. The colour scale follows the metric again if that may have changed."""
    frame, spec = frame_of(source, view), spec_of(view)
    order = spec.order.but(**changes)
    if (spec.order.by == "column") != (order.by == "column") and "column" not in changes:
        order = order.but(column=None)
    if order.by != spec.order.by:
        order = order.but(descending=changes.get("descending", False))
    if order.by in DESCRIPTORS:
        ordered = [s.name for s in spec.columns if frame.counted(s.name).bins.positions is not None]
        column = order.column if order.column in ordered else next(iter(ordered), None)
        order = order.but(column=column, columns=())
    elif order.by in ("similarity", "cluster"):
        offered = metrics_for([frame.counted(name) for name in compared(order)])
        order = order.but(
            metric=order.metric if order.metric in offered else None, descending=False
        )
        if order.by == "cluster":
            order = _with_defaults(spec.order, order, changes, "drawn" in offered)
    arrange(frame, order, wait=False)
    if not changes.keys() <= {"descending", "clusters"}:
        view = _with_looks(view, {"scaling": None, "curve": None, "strength": None})
    is_scored = spec.sort is not None and spec.sort.what == "score"
    sort = spec.sort if "by" not in changes or (order.by == "table" and not is_scored) else None
    return changed(view, order=order, zoom=(0, 1), sort=sort)


def _with_defaults(before: Order, order: Order, changes: dict[str, Any], is_ordered: bool) -> Order:
    """The order with a suggested clustering's defaults if it is new, but not if only adjusted."""
    usual, is_new = clustering(is_ordered), before.by != "cluster"
    if is_new and "method" not in changes and order.method == Order().method:
        order = order.but(method=usual.method)
    if (is_new or compared(before) != compared(order)) and order.metric is None:
        order = order.but(metric=usual.metric)
    return order


def order_by_column(source: Source, view: View, column: str) -> View:
    view = _summarising(source, view, column)
    return set_order(source, view, {"by": "column", "column": column, "columns": ()})


def choose_order(
    source: Source, view: View, part: Literal["metric", "method", "clusters"], text: str
) -> View:
    return set_order(source, view, {part: text or None})


def choose_compared(source: Source, view: View, text: str) -> View:
    """Compares rows on the distribution of this name, or with no name on all of them."""
    every = [] if text else [spread.name for spread in spec_of(view).columns]
    return set_order(source, view, {"column": text or None, "columns": every})


def _with_looks(view: View, changes: dict[str, Any], name: str | None = None) -> View:
    """Changes the look of one distribution, or without a name of all."""
    spec = spec_of(view)
    if name is None or len(spec.columns) == 1:
        looks = [own.but(look=own.look.but(**changes)) for own in spec.looks]
        return changed(view, look=spec.look.but(**changes), looks=looks)
    others = {spread.name for spread in spec.columns} - {name}
    own = OwnLook(name=name, look=spec.look_of(name).but(**changes))
    return changed(view, looks=[*(one for one in spec.looks if one.name in others), own])


def set_look(source: Source, view: View, part: str, text: str, name: str | None = None) -> View:
    frame = frame_of(source, view)
    look = frame.spec.look_of(frame.spread(name).name)
    changes = {part: text or None} | ({"strength": None} if part in ("scaling", "curve") else {})
    if part == "scaling":
        changes["curve"] = None
    if part == "strength" and text:  # It is the strength of the curve that is shown.
        changes["curve"] = curve_of(look, scaling_of(frame, frame.spec.order, look))
    return _with_looks(view, changes, name)


def choose_styled(source: Source, view: View, text: str) -> View:
    return changed(view, styling=frame_of(source, view).spread(text).name)


def sort_table(source: Source, view: View, column: str | None, what: Sorted = "auto") -> View:
    """A click on a header: ascending, descending, then in the overview's order again."""
    now = spec_of(view).sort
    again = now is not None and (now.column, now.what) == (column, what)
    if column is None or (now and again and now.descending):
        return changed(view, sort=None)
    return changed(view, sort=TableSort(column=column, descending=again, what=what))


def search_rows(source: Source, view: View, text: str) -> View:
    return changed(view, search=text)


def toggle_part(source: Source, view: View, part: Literal["table", "show_me"]) -> View:
    return changed(view, **{part: not getattr(spec_of(view), part)})


def follow_recommendation(source: Source, view: View, order: Order, look: Look) -> View:
    view = _with_looks(view, dict(look), frame_of(source, view).spread(order.column).name)
    return changed(view, order=order, zoom=(0, 1), show_me=False)


def pin_overview(source: Source, view: View) -> View:
    spec = spec_of(view)
    if len(spec.pins) >= MOST_PINS:
        raise InputError(f"At most {MOST_PINS} overviews can be pinned.")
    filters = tuple(one for one in view.filters if one.applies)
    return changed(
        view,
        pins=(*spec.pins, Pin(filters=filters, order=spec.order)),
        table=spec.table and not spec.pins,
    )


def unpin_overview(source: Source, view: View, index: int) -> View:
    return changed(view, pins=[pin for at, pin in enumerate(spec_of(view).pins) if at != index])


def cancel_clustering(source: Source, view: View) -> View:
    """Goes back to the table's order. The run then stops, since no page asks for it."""
    return set_order(source, view, {"by": "table"})


GESTURES: list[ViewGesture] = [
    use_distributions,
    save_distribution,
    remove_distribution,
    toggle_ordinary,
    set_order,
    order_by_column,
    choose_order,
    choose_compared,
    set_look,
    choose_styled,
    sort_table,
    search_rows,
    toggle_part,
    follow_recommendation,
    pin_overview,
    unpin_overview,
    cancel_clustering,
]
