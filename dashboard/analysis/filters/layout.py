"""The intervals of a widget. They come from the whole column, whatever is filtered."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from dashboard.analysis.buckets import finite_part, place_of
from dashboard.analysis.filters.axis import BOX_PERCENTILES, Axis, percentiles
from dashboard.analysis.source import Counts, Source
from dashboard.columns import Column, Value
from dashboard.tables.arrow_values import index_of
from dashboard.tables.questions import Interval
from dashboard.view.base import Range
from dashboard.view.filters import Widget

_BARS = 30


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


def layout_of(source: Source, widget: Widget) -> Layout:
    key = ("layout", widget.column, widget.intervals, widget.round, widget.log)
    return source.memo.get(key, lambda: _lay_out(source, widget))


def _lay_out(source: Source, widget: Widget) -> Layout:
    column, counts = source.column(widget.column), source.counts(widget.column)
    if not column.is_scaled:
        return Layout(column, counts)
    places, rows = finite_part(counts)
    if len(places) == 0:
        return Layout(column, counts)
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

    domain = pieces((axis.round_edges if widget.round else axis.equal_edges)(widget.intervals))
    box = pieces([axis.edge(place) for place in percentiles(places, rows, BOX_PERCENTILES)])
    return Layout(column, counts, axis, domain, box, pieces(_bar_edges(axis, domain)))


def _bar_edges(axis: Axis, domain: tuple[Piece, ...]) -> list[Value]:
    """Each interval is cut into bars, so that no bar straddles two."""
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
