"""The counts of a distribution column: one row of bins for each row of the tab."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dashboard.analysis.counts import Counts, starting_at
from dashboard.analysis.distributions.bins import (
    Bins,
    Floats,
    Integers,
    bins_of_columns,
    bins_of_values,
    fine_bins,
)
from dashboard.analysis.distributions.lists import items_of
from dashboard.analysis.distributions.rows import GroupRows, Rows, SliceRows, rows_of
from dashboard.analysis.formatting import BLANK, as_written
from dashboard.analysis.source import Source
from dashboard.columns import Column, Scalar, plain
from dashboard.errors import InputError
from dashboard.tables.arrow_values import to_floats, value_at
from dashboard.tables.questions import Measure, Where
from dashboard.view.distributions import Distributions, Look, Spread, Statistic

_MOST_CELLS = 60_000_000
_MOST_FINE_CELLS = 4_000_000

Binning = Callable[[Spread, Column, Counts, Floats | None], tuple[Bins, Integers]]


@dataclass(frozen=True)
class BinCounts:
    """A distribution column's bins, and a matrix of counts by row and bin."""

    bins: Bins
    counts: Floats

    @cached_property
    def totals(self) -> Floats:
        return np.asarray(self.counts.sum(axis=1))

    @cached_property
    def peaks(self) -> Floats:
        return np.asarray(self.counts.max(axis=1))

    @property
    def nbytes(self) -> int:
        return self.counts.nbytes

    def of_rows(self, rows: Integers) -> "BinCounts":
        return BinCounts(self.bins, self.counts[rows])

    def evened(self) -> "BinCounts":
        """The counts that each bin would hold if it were as narrow as the narrowest."""
        widths = self.bins.widths
        return self if widths is None else BinCounts(self.bins, self.counts / widths)

    def drawn(self, look: Look) -> "BinCounts":
        return self.evened() if look.wide_bins == "evened" else self


@dataclass(frozen=True)
class Frame:
    """The tab's rows under some filters, with their counts and values computed on demand."""

    source: Source
    where: Where
    spec: Distributions
    is_signed: bool = False
    """Its counts are only parts of those that are shown, so they may be negative."""

    @cached_property
    def rows(self) -> Rows:
        return rows_of(self.source, self.where, self.spec)

    def __len__(self) -> int:
        return len(self.rows.ids)

    def key(self, *more: object) -> tuple[object, ...]:
        """A cache key for a result that depends on the frame's rows and on `more`."""
        return ("distributions", self.where, self.spec.rows_key, *more)

    def spread(self, name: str | None) -> Spread:
        for spread in self.spec.columns:
            if name in (None, spread.name):
                return spread
        raise InputError(f"There is no distribution “{name}”.")

    def counted(self, name: str | None = None) -> BinCounts:
        spread = self.spread(name)
        return self.source.memo.get(self.key(spread, self.is_signed), lambda: _count(self, spread))

    def drawn(self, name: str) -> BinCounts:
        """A distribution's counts as they are drawn: evened for wide bins if its look says so."""
        counted = self.counted(name)
        if counted.bins.widths is None or self.spec.look_of(name).wide_bins != "evened":
            return counted
        return self.source.memo.get(self.key("evened", self.spread(name)), counted.evened)

    def parted(self, name: str, picked: NDArray[np.bool_], finely: bool = False) -> BinCounts:
        """Two rows of counts: the picked rows' sum and the rest's.

        What overlapping slices share counts once.
        """
        frame, slices = self, self.spec.slices
        if slices and slices.covers > 1 and len(self):
            periods = self.spec.but(slices=slices.but(covers=1))
            frame = Frame(self.source, self.where, periods, is_signed=True)
            picked = np.convolve(picked, np.ones(slices.covers))[: len(frame)] > 0
        column = frame.measurable(name) if finely else frame.counted(name)
        sums = np.array([picked @ column.counts, ~picked @ column.counts])
        return BinCounts(column.bins, np.maximum(sums, 0))

    def measurable(self, name: str | None = None) -> BinCounts:
        """A distribution in bins so fine that an average or a median is the values' own."""
        spread, counted = self.spread(name), self.counted(name)
        if not counted.bins.are_ranges:
            return counted
        most = max(len(counted.bins), _MOST_FINE_CELLS // max(1, len(self)))

        def binning(
            _: Spread, __: Column, counts: Counts, weights: Floats | None
        ) -> tuple[Bins, Integers]:
            return fine_bins(counted.bins, counts, weights, most)

        return self.source.memo.get(
            self.key("fine", spread, self.is_signed), lambda: _count(self, spread, binning)
        )

    def is_estimated(self, name: str | None = None) -> bool:
        """Whether a distribution's descriptors are estimated from the middles of bands."""
        positions = self.spread(name).positions or ()
        return self.measurable(name).bins.are_ranges or any(place % 1 for place in positions)

    def statistic(self, name: str) -> Statistic | None:
        """The statistic that a group shows of an ordinary column. None if a row has one value."""
        column = self.source.column(name)
        if not self.spec.is_grouped or name == self.spec.key_column:
            return None
        chosen = (one.statistic for one in self.spec.summaries if one.column == name)
        usual: Statistic = "mean" if column.is_scaled else "mode"
        return next(chosen, usual) if column.is_numeric else usual

    def values(self, name: str) -> pa.Array:
        statistic = self.statistic(name)
        key = self.key("values", name, statistic)
        return self.source.memo.get(key, lambda: self.rows.values(name, statistic))

    def unfiltered(self) -> "Frame":
        return Frame(self.source, (), self.spec)

    def label(self, row: int) -> str:
        value, rows = value_at(self.rows.labels, row), self.rows
        if isinstance(rows, SliceRows) and rows.covers > 1:
            end = value_at(rows.ends, row)
            last = end if isinstance(end, datetime) else end - timedelta(days=1)
            shared = plain(value)[: 11 if isinstance(end, datetime) else 5]
            return f"{plain(value)} to {plain(last).removeprefix(shared)}"
        return BLANK if value is None else plain(value)

    def labelled(self, label: Scalar | None) -> Integers:
        """The indexes of the rows that have this label."""
        labels = self.rows.labels
        if label is None:
            return np.flatnonzero(np.asarray(labels.is_null()))
        value = self.rows.label_column.try_parse(label)
        try:
            found = pc.equal(labels, pa.scalar(value, labels.type)).fill_null(False)
        except (pa.ArrowException, OverflowError):
            return np.arange(0)
        return np.flatnonzero(np.asarray(found))

    def row_with_id(self, identity: int) -> int | None:
        row = int(np.searchsorted(self.rows.ids, identity))
        return row if row < len(self) and self.rows.ids[row] == identity else None

    def name_of(self, row: int) -> tuple[Scalar | None, int]:
        """A row's label, and which of all the table's rows with that label it is."""
        label = self.rows.label_column.to_view(value_at(self.rows.labels, row))
        if self.spec.is_grouped:
            return label, 0
        whole = self.unfiltered()
        return label, int(
            np.searchsorted(whole.rows.ids[whole.labelled(label)], self.rows.ids[row])
        )

    def row_named(self, label: Scalar | None, occurrence: int | None) -> int | None:
        if occurrence is None or self.spec.is_grouped:
            return next(iter(self.labelled(label).tolist()), None)
        whole = self.unfiltered()
        rows = whole.labelled(label)[occurrence : occurrence + 1]
        return self.row_with_id(whole.rows.ids[rows[0]]) if len(rows) else None


def _count(frame: Frame, spread: Spread, binning: Binning = bins_of_values) -> BinCounts:
    source, rows = frame.source, frame.rows
    for name in spread.sources:
        source.column(name)
    amounts = spread.from_columns or (() if spread.weight is None else (spread.weight,))
    for name in amounts:
        if not source.column(name).is_numeric:
            raise InputError(f"“{name}” is a {source.column(name).type} column, so it is no count.")
    if spread.from_columns:
        bins = _within_limit(bins_of_columns(spread), rows)
        counts = np.column_stack([rows.sums(name) for name in spread.from_columns])
    elif spread.from_list is not None:
        bins, counts = _count_lists(source, rows, spread, spread.from_list, binning)
    else:
        assert isinstance(rows, GroupRows)
        bins, counts = _count_values(source, rows, spread, str(spread.from_values), binning)
    counts = np.where(np.isnan(counts), 0.0, counts)
    if frame.is_signed:
        return BinCounts(bins, counts)
    if counts.min(initial=0) < -1e-6 or counts.max(initial=0) > 1e100:
        row, at = np.argwhere((counts < -1e-6) | (counts > 1e100))[0]
        name = amounts[min(at, len(amounts) - 1)]
        raise InputError(
            f"“{name}” comes to {counts[row, at]:g} in a row, and a count cannot be that."
        )
    return BinCounts(bins, np.maximum(counts, 0))


def _within_limit(bins: Bins, rows: Rows) -> Bins:
    if len(bins) * len(rows.ids) > _MOST_CELLS:
        size = f"{len(rows.ids):,} rows of {len(bins):,} bins"
        raise InputError(f"{size} are too many. Filter the rows, or use fewer bins.")
    return bins


def _count_values(
    source: Source, rows: GroupRows, spread: Spread, name: str, binning: Binning
) -> tuple[Bins, Floats]:
    distinct = source.counts(name)
    weights = None if spread.weight is None else _weights(source, name, spread.weight)
    bins, bin_of = binning(spread, as_written(source, name), distinct, weights)
    _within_limit(bins, rows)
    if distinct.is_coarse and bins.edges:
        distinct = source.counts(name, (), starting_at(bins.edges))
        bin_of = bins.of_values(distinct)
    # The engine counts runs of neighbouring values, of which a bin may have several or none.
    starts = np.flatnonzero(np.diff(bin_of, prepend=-1))
    runs = distinct.groups(name, starts, np.append(starts[1:], len(bin_of)))
    counted = source.table.cross_counts(rows.where, rows.groups, runs, spread.weight)
    counts = np.zeros((len(bins), rows.parts))
    np.add.at(counts, bin_of[starts], counted.T)
    return bins, rows.finish(np.ascontiguousarray(counts.T))


def _weights(source: Source, name: str, weight: str) -> Floats | None:
    """The total weight of each distinct value in the whole table, or None if none has any."""
    counts = source.counts(name)
    if not len(each := np.arange(len(counts.rows))):
        return None

    def ask() -> pa.Table:
        groups = counts.groups(name, each, each + 1)
        return pa.table({"sum": source.table.aggregate((), groups, Measure("sum", weight))})

    sums = to_floats(source.remember(("weights", name, weight), ask)["sum"].combine_chunks())
    sums = np.clip(np.nan_to_num(sums), 0, 1e100)
    return sums if sums.any() else None


def _count_lists(
    source: Source, rows: Rows, spread: Spread, name: str, binning: Binning
) -> tuple[Bins, Floats]:
    from scipy.sparse import csr_array  # Slow to import, and needed for nothing else.

    cells = source.distinct(name)
    items = items_of(name, cells)
    bins, bin_of = binning(spread, items.column, items.counts, None)
    _within_limit(bins, rows)
    entries = np.ones(len(items.cell)), (items.cell, bin_of[items.value])
    part, cell, times = rows.occurrences(name, cells)
    in_parts = csr_array((times, (part, cell)), (rows.parts, len(cells.rows)))
    return bins, rows.finish(
        (in_parts @ csr_array(entries, (len(cells.rows), len(bins)))).toarray()
    )
