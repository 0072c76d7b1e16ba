"""Two columns against each other: as points, or as density when there are many rows."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dashboard.analysis.buckets import DAY, finite_part, place_of
from dashboard.analysis.counts import starting_at
from dashboard.analysis.filters.axis import Axis, percentiles, through_the_day
from dashboard.analysis.filters.clicks import Filters, edited
from dashboard.analysis.formatting import as_written
from dashboard.analysis.source import Source
from dashboard.columns import Column, Value
from dashboard.tables.arrow_values import to_floats, to_values
from dashboard.tables.questions import Groups, Where
from dashboard.view.base import Range
from dashboard.view.filters import Scatter

MOST_POINTS = 2000
_CELLS = 40
_MOST_WORDS = 12


@dataclass(frozen=True)
class Side:
    """One axis of the plot, cut into cells. Words get a cell each, the commonest of them."""

    column: Column
    axis: Axis | None
    groups: Groups
    slots: NDArray[np.int64]
    cells: int

    @property
    def nbytes(self) -> int:
        return 10_000

    def fractions(self, values: list[Value | None]) -> NDArray[np.float64]:
        """Each value's place on the axis from 0 to 1, or NaN if the plot does not show it."""
        if self.axis:
            return self.axis.fractions([np.nan if v is None else place_of(v) for v in values])
        places = {
            word: (slot + 0.5) / self.cells
            for slot, word in enumerate(to_values(self.groups.firsts))
        }
        return np.array([places.get(value, np.nan) for value in values])

    def ticks(self) -> tuple[list[Value], list[float]]:
        values = (
            self.axis.round_edges(4 if self.column.is_dated else 6)
            if self.axis
            else to_values(self.groups.firsts)
        )
        return values, self.fractions(list(values)).tolist()


@dataclass(frozen=True)
class Points:
    """The scatter plot's points, as fractions of its axes, and which are selected."""

    x: NDArray[np.float64]
    y: NDArray[np.float64]
    selected: NDArray[np.bool_]


@dataclass(frozen=True)
class Density:
    """The number of all rows and of selected rows in each cell, by y and then x."""

    every: NDArray[np.int64]
    selected: NDArray[np.int64]


def side_of(source: Source, name: str) -> Side:
    return source.memo.get(("side", name), lambda: _side(source, name))


def _side(source: Source, name: str) -> Side:
    column, counts = as_written(source, name), source.counts(name)
    if column.is_scaled and len((finite := finite_part(counts))[0]):
        # Among many rows a few far ones would squeeze the rest, so they are drawn at the edge.
        reach = (0.5, 99.5) if counts.total > MOST_POINTS else (0, 100)
        low, high = percentiles(*finite, reach).tolist()
        axis = Axis(column, low, high) if low < high else Axis(column, *finite[0][[0, -1]].tolist())
        cells = min(_CELLS, int(axis.high - axis.low) + 1) if column.type == "integer" else _CELLS
        if counts.is_coarse:
            edges = (axis.edge(axis.place(at / cells)) for at in range(1, cells))
            counts = source.counts(name, (), starting_at(edges))
        slot = np.minimum(
            (axis.fractions(to_floats(counts.values)) * cells).astype(np.int64), cells - 1
        )
        slots, starts = np.unique(slot, return_index=True)
        groups = counts.groups(name, starts, np.append(starts[1:], len(slot)))
        return Side(column, axis, groups, slots, cells)
    words = counts.values.take(np.sort(counts.commonest()[:_MOST_WORDS]))
    return Side(column, None, Groups(name, words, words), np.arange(len(words)), max(1, len(words)))


def marks_of(source: Source, scatter: Scatter, where: Where) -> Points | Density:
    x, y = side_of(source, scatter.x), side_of(source, scatter.y)
    if source.table.count(()) <= MOST_POINTS:
        window = source.table.window((), (), range(MOST_POINTS), [scatter.x, scatter.y], where)
        across, up = x.fractions(window.cells[scatter.x]), y.fractions(window.cells[scatter.y])
        selected = np.array(window.passed, dtype=bool).reshape(len(where), len(across)).all(axis=0)
        shown = ~np.isnan(across + up)
        return Points(across[shown], up[shown], np.asarray(selected)[shown])

    def count(rows: Where) -> NDArray[np.int64]:
        cells = np.zeros((y.cells, x.cells), dtype=np.int64)
        cells[np.ix_(y.slots, x.slots)] = source.table.cross_counts(rows, y.groups, x.groups)
        return cells

    every = source.memo.get(("density", scatter), lambda: count(()))
    return Density(every, count(where) if where else every)


def dragged_range(axis: Axis, start: float, stop: float) -> Range:
    """The range that a drag selects. It is open at an end of the axis, to take in what is there."""
    low = axis.column.to_view(axis.snap(start)) if start > 0 else None
    high = axis.snap(stop) if stop < 1 else None
    if axis.high - axis.low > 100 * DAY:
        high = through_the_day(high)
    return Range(from_=low, through=axis.column.to_view(high))


def with_side_dragged(
    source: Source, filters: Filters, name: str, start: float, stop: float
) -> Filters:
    side, cleared = side_of(source, name), {"contains": None, "every": False, "without": ()}
    if side.axis:
        return edited(
            filters, name, ranges=(dragged_range(side.axis, start, stop),), values=(), **cleared
        )
    words = to_values(side.groups.firsts)[int(start * side.cells) : int(stop * side.cells) + 1]
    return edited(
        filters, name, ranges=(), values=tuple(map(side.column.to_view, words)), **cleared
    )
