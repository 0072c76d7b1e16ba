"""Gestures that select rows of the tab, and that hand its results to the whole dashboard."""

import math
from itertools import count, pairwise
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from dashboard.analysis.distributions.bins import Integers
from dashboard.analysis.distributions.current import changed, frame_of, spec_of
from dashboard.analysis.distributions.descriptors import DESCRIPTORS
from dashboard.analysis.distributions.frame import Frame
from dashboard.analysis.distributions.making import set_order
from dashboard.analysis.distributions.metrics import METRICS, distances, points_of
from dashboard.analysis.distributions.ordering import (
    Arrangement,
    arrange,
    compared,
    listed_rows,
    metric_of,
)
from dashboard.analysis.distributions.picks import pack, picked_in
from dashboard.analysis.distributions.rows import SliceRows
from dashboard.analysis.filters.clicks import own_filter, replaced
from dashboard.analysis.source import Source
from dashboard.errors import InputError
from dashboard.tables.arrow_values import to_values, value_at
from dashboard.view import View, ViewGesture
from dashboard.view.base import Range
from dashboard.view.distributions import Added, ClusterName, Distributions
from dashboard.view.filters import Filter

Position = Annotated[int, Field(ge=0)]
Way = Literal["replace", "add", "toggle"]
_MOST_NAMED = 2000
_LEAST_ZOOMED = 5


def zoomed(spec: Distributions, rows: int) -> range:
    """The positions that the overview shows."""
    start = min(round(spec.zoom[0] * rows), max(0, rows - 1))
    return range(start, min(rows, max(start + 1, round(spec.zoom[1] * rows))))


def _arranged(source: Source, view: View) -> tuple[Frame, Arrangement]:
    frame = frame_of(source, view)
    return frame, arrange(frame, frame.spec.order, wait=False)


def pick_rows(
    source: Source,
    view: View,
    start: Position,
    stop: Position,
    of: Literal["overview", "table"],
    way: Way = "replace",
) -> View:
    frame, arranged = _arranged(source, view)
    rows = (arranged.rows if of == "overview" else listed_rows(frame, arranged))[start:stop]
    picked = picked_in(frame) & (way != "replace")
    picked[rows] = way != "toggle" or not picked[rows].all()
    return changed(view, picked=pack(frame.rows.ids[picked]))


def clear_picks(source: Source, view: View) -> View:
    return changed(view, picked="")


def _picks(frame: Frame) -> Integers:
    rows = np.flatnonzero(picked_in(frame))
    if not len(rows):
        raise InputError("Select a row first: click it in the table or in the overview.")
    return rows


def zoom_rows(
    source: Source,
    view: View,
    factor: Annotated[float, Field(gt=0)],
    at: Annotated[float, Field(ge=0, le=1)] = 0.5,
    by: float = 0,
) -> View:
    """Zooms the overview about the point `at` and pans it `by`, both fractions of its height."""
    (low, high), rows = spec_of(view).zoom, len(frame_of(source, view))
    size = min(1, max((high - low) / factor, _LEAST_ZOOMED / max(1, rows)))
    low = min(1 - size, max(0, low + (at + by) * (high - low) - at * size))
    return changed(view, zoom=(round(low, 8), round(low + size, 8)))


def zoom_to_picks(source: Source, view: View) -> View:
    frame, arranged = _arranged(source, view)
    places = arranged.places[_picks(frame)]
    margin = max(0, math.ceil((_LEAST_ZOOMED - np.ptp(places) - 1) / 2))
    ends = np.clip(np.array([places.min() - margin, places.max() + 1 + margin]) / len(frame), 0, 1)
    return changed(view, zoom=ends.round(8).tolist())


def order_by_likeness(source: Source, view: View) -> View:
    frame, arranged = _arranged(source, view)
    rows = _picks(frame)
    label, occurrence = frame.name_of(int(rows[arranged.places[rows].argmin()]))
    return set_order(source, view, {"by": "similarity", "to": label, "occurrence": occurrence})


def name_cluster(source: Source, view: View, index: Position, text: str) -> View:
    """Names a cluster, by way of its most typical row. An empty text removes the name."""
    frame, arranged = _arranged(source, view)
    order = frame.spec.order
    if order.by != "cluster" or index >= len(arranged.bands):
        raise InputError("That cluster is no longer shown.")
    rows = arranged.rows[arranged.bands[index].start : arranged.bands[index].stop]
    metric = METRICS[str(metric_of(frame, order))]
    points = points_of([frame.counted(name) for name in compared(order)], metric)[rows]
    label, occurrence = frame.name_of(
        int(rows[distances(points, points.mean(axis=0), metric.norm).argmin()])
    )
    members = set(rows.tolist())
    names = [n for n in frame.spec.names if frame.row_named(n.label, n.occurrence) not in members]
    if text.strip():
        names.append(ClusterName(name=text.strip(), label=label, occurrence=occurrence))
    return changed(view, names=names)


def _with_column(source: Source, view: View, wanted: str, value: str, spec: Distributions) -> View:
    taken = {column.name for column in source.table.columns} | {s.name for s in spec.columns}
    names = (wanted[:180] if number == 1 else f"{wanted[:180]} ({number})" for number in count(1))
    name = next(name for name in names if name not in taken)
    filters = [one for one in view.filters if one.applies]
    added = Added.model_validate(
        {"name": name, "value": value, "filters": filters, "distributions": spec}
    )
    return view.but(added=(*view.added, added))


def add_as_column(source: Source, view: View, value: Literal["score", "place", "cluster"]) -> View:
    frame, spec = frame_of(source, view), spec_of(view)
    order = spec.order
    shape = order.column if order.by == "column" else frame.spread(order.column).name
    if value == "score" and order.by in DESCRIPTORS:
        wanted = f"{frame.spread(order.column).name} {order.by}"
    else:
        wanted = {
            "score": f"Distance from {order.to}",
            "place": f"{shape} order",
            "cluster": f"{shape} cluster",
        }[value]
    kept = spec.essentials().but(sort=spec.sort if order.by == "table" else None)
    view = _with_column(source, view, wanted, value, kept)
    name = view.added[-1].name
    beside = (*spec.beside, name) if value == "score" else (name, *spec.beside)
    shown = changed(view, beside=spec.beside if value == "cluster" and spec.slices else beside)
    return shown.with_sheet(order=(name, *view.sheet.order))


def keep_picks(source: Source, view: View, keep: bool) -> View:
    """Filters to the picked rows, or leaves them out.

    It goes by the rows' own values where it can, so that the filter outlasts a newer file.
    """
    frame = frame_of(source, view)
    rows, key = _picks(frame), _key_column(frame)
    if isinstance(frame.rows, SliceRows):
        ranges = _periods(frame.rows, rows, keep)
        new = Filter(column=frame.rows.groups.column, ranges=ranges, values=() if keep else (None,))
        filters = (*view.filters, new)
    elif key is not None and len(rows) <= _MOST_NAMED:
        own = own_filter(view.filters, key)
        values = tuple(map(source.column(key).to_view, to_values(frame.values(key).take(rows))))
        base = own if own.applies else Filter(column=key, every=True)
        new = Filter(column=key, values=values) if keep else base.but(without=base.without + values)
        filters = replaced(view.filters, own, new)
    else:
        spec = frame.spec.essentials().but(picked=pack(frame.rows.ids[rows]), names=(), order={})
        view = _with_column(source, view, "Selected", "picked", spec)
        filters = (*view.filters, Filter(column=view.added[-1].name, values=(keep,)))
    return changed(view, picked="", zoom=(0, 1), search="").but(filters=filters).with_sheet(start=0)


def _key_column(frame: Frame) -> str | None:
    """A column that tells the rows apart."""
    source, spec = frame.source, frame.spec
    if spec.is_grouped:
        return spec.group_by
    others = [c.name for c in source.table.columns[:8] if c.type == "text"]
    names = [name for name in (spec.label, *others) if name is not None]
    exact = (name for name in names if not source.counts(name).is_coarse)
    return next((n for n in exact if source.counts(n).kinds == source.table.count(())), None)


def _periods(slices: SliceRows, rows: Integers, keep: bool) -> tuple[Range, ...]:
    """The ranges of time that these slices cover, or without `keep` those that they do not."""
    breaks = np.flatnonzero(np.diff(slices.ids[rows]) > slices.covers)
    ends = []
    for first, last in zip(
        rows[np.append(0, breaks + 1)], rows[np.append(breaks, -1)], strict=True
    ):
        ends += [
            value_at(slices.labels, first).isoformat(),
            value_at(slices.ends, last).isoformat(),
        ]
    spans = list(pairwise([None, *ends, None]))[int(keep) :: 2]
    return tuple(Range(from_=low, below=high) for low, high in spans)


GESTURES: list[ViewGesture] = [
    pick_rows,
    clear_picks,
    zoom_rows,
    zoom_to_picks,
    order_by_likeness,
    name_cluster,
    add_as_column,
    keep_picks,
]
