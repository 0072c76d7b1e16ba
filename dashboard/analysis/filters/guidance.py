"""For each interval or value of each widget: its rows, and what a click on it would do.

A column's values are cut into parts that are wholly in or out of every interval and of the column's
filter. The table counts each part by how many filters its rows fail, and all else follows.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dashboard.analysis.filters.clicks import Filters, own_filter, replaced
from dashboard.analysis.filters.layout import Layout, Piece, layout_of
from dashboard.analysis.selection import condition_of, interval_of, where_of
from dashboard.analysis.source import Source
from dashboard.columns import Scalar
from dashboard.tables.arrow_values import passing, span_of, to_values, value_at
from dashboard.tables.questions import Condition, Interval, Parts
from dashboard.view.filters import Filter, Widget

Integers = NDArray[np.int64]
Truths = NDArray[np.bool_]


@dataclass(frozen=True)
class Effects:
    """For each interval or value: whether it is ticked, its rows, and what a click would do."""

    active: Truths
    misses: Integers
    """Its rows that fail 0, 1, 2, 3, and more filters."""
    change: Integers
    """The size of the selection after a click on it, less the size now."""


@dataclass(frozen=True)
class Guide:
    """The guidance for one widget: its rows by interval or value, and each click's effect."""

    source: Source
    filters: Filters
    widget: Widget
    layout: Layout
    own: Filter
    edges: Integers | None
    """Part i has the values from `edges[i]` to below `edges[i + 1]`, or (None) just value i."""
    misses: Integers
    """Each part's rows by how many filters they fail. The last part is the blanks."""

    @cached_property
    def domain(self) -> Effects:
        return self._intervals(self.layout.domain)

    @cached_property
    def box(self) -> Effects:
        return self._intervals(self.layout.box)

    @cached_property
    def bars(self) -> Integers:
        return self._sums(self.misses, self.layout.bars)

    @cached_property
    def values(self) -> Effects:
        """The effects of clicking single values: each of a column of words, then the blanks."""
        passes, kept = self._passes, self._kept(self._passes)
        if self.own.contains and self.layout.counts.is_coarse:  # A run may pass in part.
            resumed = replaced(self.filters, self.own, self.own.but(paused=False))
            kept = self.source.table.count(where_of(self.source, resumed))
        after = kept + np.where(passes, -self._others, self._others)
        if len(set(self.own.values)) == 1 and not self.own.but(values=()).has_parts:
            after = np.where(passes, self._others.sum(), after)
        change = after - self._selected
        if self.edges is None:  # A run of values cannot be clicked.
            return Effects(passes, self.misses, change * np.append(self.layout.counts.is_single, 1))
        return Effects(passes[-1:], self.misses[-1:], change[-1:])

    def value_at(self, index: int) -> Scalar | None:
        """The value at an index of `values`, or None for the blanks."""
        if index == len(self.values.change) - 1:
            return None
        return self.layout.column.to_view(value_at(self.layout.counts.values, index))

    def _intervals(self, pieces: Sequence[Piece]) -> Effects:
        mine = [interval_of(self.layout.column, one) for one in self.own.ranges]
        active = np.array([piece.interval in mine for piece in pieces], dtype=bool)
        gained = self._sums(self._others * (self._allowed & ~self._passes), pieces)
        after = self._kept(self._passes) + gained
        for index in np.flatnonzero(active).tolist():
            left = [
                r for r, i in zip(self.own.ranges, mine, strict=True) if i != pieces[index].interval
            ]
            rest = self.own.but(ranges=left)
            after[index] = self._kept(self._passing(rest)) if rest.has_parts else self._others.sum()
        return Effects(active, self._sums(self.misses, pieces), after - self._selected)

    def _sums(self, by_part: Integers, pieces: Sequence[Piece]) -> Integers:
        """Sums amounts by part into each piece. Pieces lie side by side from the first value."""
        running = np.concatenate([0 * by_part[:1], by_part.cumsum(axis=0)])
        if self.edges is None or not pieces:
            return running[:0]
        return np.diff(running[self.edges.searchsorted([0, *(p.stop for p in pieces)])], axis=0)

    def _kept(self, passes: Truths) -> int:
        return int(self._others[passes].sum())

    def _passing(self, one: Filter) -> Truths:
        """Whether each part passes a filter, judged by its first value."""
        values = self.layout.counts.values
        firsts = values if self.edges is None else values.take(self.edges[:-1])
        return passing(firsts, condition_of(self.source, one))

    @cached_property
    def _passes(self) -> Truths:
        return self._passing(self.own)

    @cached_property
    def _allowed(self) -> Truths:
        """The parts that `without` does not name."""
        if not self.own.without:
            return np.ones(len(self.misses), dtype=bool)
        return self._passing(self.own.but(every=True))

    @cached_property
    def _others(self) -> Integers:
        """By part, the rows that pass every filter but the column's own."""
        fails_own = ~self._passes & self.own.applies
        return np.where(fails_own, self.misses[:, 1], self.misses[:, 0])

    @cached_property
    def _selected(self) -> int:
        return int(self.misses[:, 0].sum())


def guides_of(source: Source, filters: Filters, widgets: Sequence[Widget]) -> list[Guide]:
    owns = [own_filter(filters, widget.column) for widget in widgets]
    cuts = [_cuts_of(condition_of(source, own)) for own in owns]
    layouts = [layout_of(source, *pair) for pair in zip(widgets, cuts, strict=True)]
    edges = [_edges(*pair) for pair in zip(layouts, cuts, strict=True)]
    parts = [_parts(*pair) for pair in zip(layouts, edges, strict=True)]
    misses = source.table.miss_counts(where_of(source, filters), parts)
    each = zip(widgets, layouts, owns, edges, misses, strict=True)
    return [Guide(source, filters, *all_of) for all_of in each]


def _cuts_of(condition: Condition) -> tuple[Interval, ...]:
    singles = (Interval(value, value) for value in (*condition.values, *condition.apart_from))
    return (*condition.intervals, *singles)


def _edges(layout: Layout, cuts: tuple[Interval, ...]) -> Integers | None:
    if layout.axis is None:
        return None
    pieces = (*layout.domain, *layout.box, *layout.bars)
    known = {piece.interval for piece in pieces}
    ends = [end for cut in cuts if cut not in known for end in span_of(layout.counts.values, cut)]
    return np.unique([0, *ends, *(piece.stop for piece in pieces)])


def _parts(layout: Layout, edges: Integers | None) -> Parts:
    values = layout.counts.values
    if edges is None and not layout.counts.is_coarse:
        return Parts(layout.column.name, None)
    starts = values[1:] if edges is None else values.take(edges[1:-1])
    return Parts(layout.column.name, tuple(to_values(starts)))
