"""The intervals of a widget. They come from the whole column, whatever is filtered."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from dashboard.analysis.buckets import finite_part, place_of
from dashboard.analysis.counts import Counts, starting_at
from dashboard.analysis.filters.axis import BOX_PERCENTILES, Axis, percentiles
from dashboard.analysis.formatting import as_written
from dashboard.analysis.source import Source
from dashboard.columns import Column, Value
from dashboard.tables.arrow_values import index_of, to_floats, to_values
from dashboard.tables.questions import Condition, Interval, containing
from dashboard.view.base import Range
from dashboard.view.filters import Widget

_BARS = 30
_FEW_VALUES = 12


@dataclass(frozen=True)
class Piece:
    """An interval: which of the column's values it holds, and where it is on the axis."""

    range: Range
    interval: Interval
    start: int
    stop: int
    left: float
    right: float


@dataclass(frozen=True)
class Layout:
    """A widget's column cut into intervals: for its buttons, its box plot and its bars."""

    column: Column
    counts: Counts
    axis: Axis | None = None
    """None for a column of words, or one with nothing to lay out."""
    domain: tuple[Piece, ...] = ()
    box: tuple[Piece, ...] = ()
    bars: tuple[Piece, ...] = ()

    @property
    def nbytes(self) -> int:
        return self.counts.nbytes + 30_000


def layout_of(source: Source, widget: Widget, cuts: tuple[Interval, ...] = ()) -> Layout:
    """A widget's layout. If the column's counts are coarse, they are also cut at `cuts`."""
    key = ("layout", widget.column, widget.intervals, widget.round, widget.log, widget.each)
    layout = source.memo.get(key, lambda: _lay_out(source, widget, ()))
    if not layout.counts.is_coarse:
        return layout
    if not layout.column.is_scaled and (text := widget.search.strip()):
        found = source.counts(widget.column, (Condition(widget.column, like=containing(text)),))
        commonest = to_values(found.values.take(found.commonest()[: widget.listed]))
        cuts += tuple(Interval(value, value) for value in commonest)
    known = {piece.interval for piece in (*layout.domain, *layout.box)}
    cuts = tuple(cut for cut in cuts if cut not in known)
    return source.memo.get((*key, cuts), lambda: _lay_out(source, widget, cuts)) if cuts else layout


def _lay_out(source: Source, widget: Widget, cuts: tuple[Interval, ...]) -> Layout:
    column, counts = as_written(source, widget.column), source.counts(widget.column)
    if not column.is_scaled or len((finite := finite_part(counts))[0]) == 0:
        return Layout(column, source.counts(widget.column, (), cuts) if cuts else counts)
    places, rows = finite
    if widget.each and has_few_whole_values(column, counts):
        return _each_value(column, counts, tuple(places.tolist()))
    axis = Axis(column, float(places[0]), float(places[-1]), widget.log and column.is_numeric)

    def pieces(edges: list[Value]) -> tuple[Piece, ...]:
        indexes = [0, *(index_of(counts.values, edge) for edge in edges), len(counts.rows)]
        fractions = [0, *axis.fractions([place_of(edge) for edge in edges]).tolist(), 1]
        return tuple(
            Piece(
                Range(from_=column.to_view(low), below=column.to_view(high)),
                Interval(low, high, with_high=high is None),
                *indexes[at : at + 2],
                *fractions[at : at + 2],
            )
            for at, (low, high) in enumerate(pairwise([None, *edges, None]))
        )

    domain = (axis.round_edges if widget.round else axis.equal_edges)(widget.intervals)
    box = [axis.edge(place) for place in percentiles(places, rows, BOX_PERCENTILES)]
    bars = _bar_edges(axis, pieces(domain))
    if counts.is_coarse:
        counts = source.counts(widget.column, (), (*starting_at([*domain, *box, *bars]), *cuts))
    return Layout(column, counts, axis, pieces(domain), pieces(box), pieces(bars))


def has_few_whole_values(column: Column, counts: Counts) -> bool:
    if not column.is_numeric or counts.is_coarse or not 0 < len(counts.rows) <= _FEW_VALUES:
        return False
    places = to_floats(counts.values)
    return bool((np.abs(places) < 1e15).all() and not (places % 1).any())


def _each_value(column: Column, counts: Counts, steps: tuple[float, ...]) -> Layout:
    """A layout with an interval for each value. It has no box, which would only repeat them."""
    pieces = tuple(
        Piece(
            Range(from_=int(value), through=int(value)),
            Interval(int(value), int(value)),
            at,
            at + 1,
            at / len(steps),
            (at + 1) / len(steps),
        )
        for at, value in enumerate(steps)
    )
    axis = Axis(column, steps[0], steps[-1] + 1, steps=steps)
    return Layout(column, counts, axis, domain=pieces, bars=pieces)


def _bar_edges(axis: Axis, domain: tuple[Piece, ...]) -> list[Value]:
    """The edges of the bars, cut within each interval so that no bar straddles two."""
    edges = []
    for piece in domain:
        bars = max(1, round(_BARS * (piece.right - piece.left)))
        inner = np.linspace(piece.left, piece.right, bars + 1)[1:-1].tolist()
        edges += [axis.edge(axis.place(fraction)) for fraction in inner] + [piece.interval.high]
    known = [edge for edge in edges if edge is not None]
    # Whole numbers would leave gaps between bars that are narrower than one.
    if axis.column.type == "integer":
        known = [math.ceil(place_of(edge)) - 0.5 for edge in known]
    return sorted(set(known), key=place_of)
