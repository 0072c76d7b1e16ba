"""How the values of one node fall into groups."""

import hashlib
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from dashboard.analysis.counts import Counts, starting_at
from dashboard.analysis.formatting import Writer, span
from dashboard.analysis.overview import calendar
from dashboard.analysis.overview.even_split import even_split
from dashboard.analysis.selection import interval_of
from dashboard.analysis.source import Source
from dashboard.columns import Column, Value
from dashboard.tables.arrow_values import index_of, span_of, value_at
from dashboard.tables.questions import Groups, Interval
from dashboard.view.overview import Cuts, Overview, Path, Step

Method = Literal["even", "flat", "calendar", "own"]
_FEW_WORDS = 60
_FEW_NUMBERS = 24


@dataclass(frozen=True)
class Division:
    """A node's values divided into groups.

    Group i has the values from `edges[i]` to below `edges[i + 1]`. Blanks are one more group.
    """

    column: Column
    counts: Counts
    edges: NDArray[np.int64]
    method: Method
    unit: calendar.Unit | None = None

    def __len__(self) -> int:
        return len(self.edges) - 1 + (self.counts.blanks > 0)

    @cached_property
    def offsets(self) -> NDArray[np.int64]:
        """The number of rows before each group, and then the total."""
        offsets = self.counts.running[self.edges]
        return np.append(offsets, self.counts.total) if self.counts.blanks else offsets

    @cached_property
    def sizes(self) -> NDArray[np.int64]:
        return np.diff(self.offsets)

    @cached_property
    def groups(self) -> Groups:
        blank = pa.nulls(len(self) - len(self.edges) + 1, self.counts.values.type)
        filled = self.counts.groups(self.column.name, self.edges[:-1], self.edges[1:])
        ends = (pa.concat_arrays([end, blank]) for end in (filled.firsts, filled.lasts))
        return Groups(self.column.name, *ends)

    def some_groups(self, indexes: list[int]) -> Groups:
        chosen = pa.array(indexes, pa.int64())
        every = self.groups
        return Groups(every.column, every.firsts.take(chosen), every.lasts.take(chosen))

    def is_blank(self, index: int) -> bool:
        return index == len(self.edges) - 1

    def inside(self, index: int) -> Counts:
        if self.is_blank(index):
            return Counts(self.counts.values[:0], self.counts.rows[:0], self.counts.blanks)
        return self.counts.part(self.edges[index], self.edges[index + 1])

    def ends(self, index: int) -> tuple[Value, Value] | tuple[None, None]:
        if self.is_blank(index):
            return None, None
        first, stop = int(self.edges[index]), int(self.edges[index + 1])
        return value_at(self.counts.values, first), value_at(self.counts.lasts, stop - 1)

    def label(self, index: int, write: Writer) -> str:
        first, last = self.ends(index)
        if self.unit and isinstance(first, date):
            return calendar.period_name(first, self.unit)
        return span(write, first, last)

    def step(self, index: int) -> Step:
        """The zoom into a group."""
        name, to_view = self.column.name, self.column.to_view
        first, last = self.ends(index)
        if first is None:
            return Step(column=name, blank=True)
        if self.unit and isinstance(first, date):
            start, below = calendar.period_of(first, self.unit)
            return Step(column=name, from_=to_view(start), below=to_view(below))
        return Step(column=name, from_=to_view(first), through=to_view(last))


def own_cuts(overview: Overview, path: Path, column: str) -> Cuts | None:
    ours = (cuts for cuts in overview.cuts if cuts.zoom == path and cuts.column in (None, column))
    return next(ours, None)


def is_flat(source: Source, overview: Overview, name: str) -> bool:
    if overview.flat != "auto":
        return overview.flat
    few = _FEW_NUMBERS if source.column(name).is_scaled else _FEW_WORDS
    counts = source.counts(name)
    return len(counts.rows) <= few and not counts.is_coarse


def _calendar_unit(overview: Overview, column: Column, counts: Counts) -> calendar.Unit | None:
    if column.name in overview.calendar and column.is_dated and len(counts.rows):
        return calendar.coarsest_unit(value_at(counts.values, 0), value_at(counts.lasts, -1))
    return None


def needed_cuts(overview: Overview, path: Path, column: Column, counts: Counts) -> list[Interval]:
    """Where coarse counts must be cut for `divide` to be exact."""
    if own := own_cuts(overview, path, column.name):
        joined = (interval_of(column, one) for one in own.joined)
        return [*starting_at(map(column.parse, own.at or ())), *joined]
    if unit := _calendar_unit(overview, column, counts):
        ends = value_at(counts.values, 0), value_at(counts.lasts, -1)
        return [*starting_at(calendar.period_starts(*ends, unit))]
    return []


def divide(
    source: Source, overview: Overview, path: Path, column: Column, counts: Counts, flat: bool
) -> Division:
    """Divides a node's values by the first of: own cuts, calendar, `flat`, an even split."""
    if cuts := own_cuts(overview, path, column.name):
        return Division(column, counts, _cut(cuts, column, counts.values), "own")
    if unit := _calendar_unit(overview, column, counts):
        edges = calendar.calendar_edges(counts.values, unit)
        return Division(column, counts, edges, "calendar", unit)
    if flat and not counts.is_coarse:
        return Division(column, counts, np.arange(len(counts.rows) + 1), "flat")
    return Division(column, counts, _even_edges(source, counts, overview.bins), "even")


def _even_edges(source: Source, counts: Counts, bins: int) -> NDArray[np.int64]:
    def split() -> pa.Table:
        return pa.table({"edge": even_split(counts.rows, bins)})

    if len(counts.rows) <= bins:
        return np.arange(len(counts.rows) + 1)
    question = ("even split", hashlib.sha256(counts.rows.data).hexdigest(), bins)
    return np.asarray(source.remember(question, split)["edge"])


def _cut(cuts: Cuts, column: Column, values: pa.Array) -> NDArray[np.int64]:
    is_edge = np.full(len(values) + 1, cuts.at is None)
    for joined in cuts.joined:
        start, stop = span_of(values, interval_of(column, joined))
        is_edge[start + 1 : stop] = False
    is_edge[[0, len(values), *(index_of(values, column.parse(at)) for at in cuts.at or ())]] = True
    return np.flatnonzero(is_edge)
