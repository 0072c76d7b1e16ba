"""The bins of a distribution. They come from the whole column, whatever is filtered."""

from dataclasses import dataclass
from itertools import pairwise, takewhile

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dashboard.analysis.buckets import MOST_BARS, finite_part, place_of, scale_of, value_of
from dashboard.analysis.counts import TOO_MANY, Counts
from dashboard.analysis.filters.axis import percentiles
from dashboard.analysis.filters.phrases import interval_phrase
from dashboard.analysis.formatting import brief, compact
from dashboard.columns import Column, Value, order_key, plain
from dashboard.errors import InputError
from dashboard.tables.arrow_values import index_of, to_floats, to_values
from dashboard.tables.questions import Interval
from dashboard.view.distributions import MOST_BINS, Spread

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
FEW_VALUES = 30
_CROWDED = 0.45
OTHER = "(other)"


@dataclass(frozen=True)
class Bins:
    labels: list[str]
    ticks: list[str]
    """Short enough for an axis."""
    positions: Floats | None
    """None if the bins have no order."""
    column: Column | None = None
    """Of dates or times, if the positions are such."""
    are_ranges: bool = False
    """Then each tick is where its bin starts, and a position is only the bin's middle."""
    edges: tuple[Value, ...] = ()
    """Between ranges."""

    def of_values(self, counts: Counts) -> Integers:
        """The range that each value is in."""
        starts = [index_of(counts.values, edge) for edge in self.edges]
        return np.searchsorted(starts, np.arange(len(counts.rows)), side="right")

    def __len__(self) -> int:
        return len(self.labels if self.positions is None else self.positions)

    @property
    def is_uneven(self) -> bool:
        steps = np.diff(self.positions) if self.positions is not None else np.zeros(0)
        return len(steps) > 1 and bool(steps.max() > 1.2 * steps.min())

    def write(self, position: float) -> str:
        if self.column is None:
            return compact(position, 4)
        return plain(value_of(round(position / 1e6) * 1e6, self.column))


def bins_of_columns(spread: Spread) -> Bins:
    names = list(spread.from_columns)
    alike = takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False))
    shared = len(names[0][: len(list(alike))].rstrip("0123456789")) if len(names) > 1 else 0
    shared *= not names[0][shared - 1 : shared + 1].isalpha()
    ticks = [name[shared:].replace("_plus", "+").replace("_", "–") or name for name in names]
    positions = np.array(spread.positions or range(1, len(names) + 1), dtype=np.float64)
    return Bins(names, ticks, None if spread.nominal else positions)


def bins_of_values(spread: Spread, column: Column, counts: Counts) -> tuple[Bins, Integers]:
    """The bins, and the bin of each of the distinct values."""
    if not len(counts.rows):
        raise InputError(f"“{column.name}” has no values.")
    if spread.nominal or not column.is_scaled:
        return _categories(spread, column, counts)
    moments = None if column.is_numeric else column
    places = to_floats(counts.values)
    if spread.edges:
        edges = sorted({column.parse(edge) for edge in spread.edges}, key=order_key)
    elif (
        counts.kinds - bool(counts.blanks) <= (spread.bins or FEW_VALUES)
        and np.abs(places).max() < 1e100
    ):
        labels = list(map(plain, to_values(counts.values)))
        return Bins(labels, labels, places, moments), np.arange(len(places))
    else:
        edges = scale_of(column, counts, spread.bins or MOST_BARS).edges()
        fullest = np.diff(
            counts.running[[0, *(index_of(counts.values, e) for e in edges), -1]]
        ).max()
        if column.is_numeric and not spread.bins and fullest > _CROWDED * counts.running[-1]:
            edges = _widening_edges(column, counts) or edges
    bounds = list(pairwise([None, *edges, None]))
    labels = [interval_phrase(column, Interval(*ends, with_high=False)) for ends in bounds]
    reach = place_of(edges[-1]) - place_of(edges[0])
    ticks = [brief(edge, column, reach) for edge in edges]
    bins = Bins(labels, ["", *ticks], _middles(edges, column, places), moments, True, tuple(edges))
    return bins, bins.of_values(counts)


def _widening_edges(column: Column, counts: Counts) -> list[Value]:
    """At 1, 2, 5, 10 and so on, on both sides of 0, for values that crowd near it."""
    places, rows = finite_part(counts)
    if not places.any():
        return []
    low, high = percentiles(places, rows, [0.5, 99.5])
    sizes, order = np.abs(places[places != 0]), np.argsort(np.abs(places[places != 0]))
    [least] = percentiles(sizes[order], rows[places != 0][order], [8])
    steps = np.outer(10.0 ** np.arange(-9, 16), [1, 2, 5]).ravel()
    steps = steps[steps >= least]
    edges = [edge for edge in (*-steps[::-1], 0, *steps) if low < edge <= high]
    return [value_of(edge, column) for edge in edges] if 5 <= len(edges) <= FEW_VALUES else []


def fine_bins(bins: Bins, counts: Counts, most: int) -> tuple[Bins, Integers]:
    """As `bins_of_values`, with a bin for each value, or for each run if they are too many."""
    firsts, lasts = (np.clip(to_floats(e), -1e100, 1e100) for e in (counts.values, counts.lasts))
    places = firsts + (lasts - firsts) / 2
    bin_of = np.arange(len(places)) * min(most, len(places)) // len(places)
    means = np.bincount(bin_of, places * counts.rows) / np.bincount(bin_of, counts.rows)
    is_exact = len(means) == len(places) and not counts.is_coarse
    return Bins([], [], places if is_exact else means, bins.column, not is_exact), bin_of


def _middles(edges: list[Value], column: Column, places: Floats) -> Floats:
    """An open end is taken to be as wide as its neighbour."""
    inner = np.array([place_of(edge) for edge in edges])
    if not np.abs(inner).max() < 1e100:
        raise InputError(f"“{column.name}” has values that are too large to measure bins by.")
    spread = float(np.ptp(np.clip(places, -1e100, 1e100)))
    widths = np.diff(inner) if len(inner) > 1 else np.array([spread / 2 or 1.0])
    bounds = np.concatenate([[inner[0] - widths[0]], inner, [inner[-1] + widths[-1]]])
    if column.type == "integer":  # From 0 to below 10 means from 0 through 9.
        bounds = bounds - 0.5
    return np.asarray((bounds[:-1] + bounds[1:]) / 2)


def _categories(spread: Spread, column: Column, counts: Counts) -> tuple[Bins, Integers]:
    if counts.is_coarse:
        raise InputError(f"“{column.name}” has {TOO_MANY}. Choose another column.")
    if spread.edges:
        values: list[Value] = list(dict.fromkeys(map(column.parse, spread.edges)))
        typed = pa.array(values) if column.is_scaled else pa.array(values, counts.values.type)
        bin_of = np.asarray(pc.index_in(counts.values, typed).fill_null(len(values)), np.int64)
    else:
        most = spread.bins or (MOST_BINS if spread.nominal is False else FEW_VALUES)
        common = np.sort(counts.commonest()[:most])
        values = to_values(counts.values.take(common))
        bin_of = np.full(len(counts.rows), len(values))
        bin_of[common] = np.arange(len(values))
    labels = [*map(plain, values), *[OTHER] * bool((bin_of == len(values)).any())]
    is_ordered = bool(spread.edges) if spread.nominal is None else not spread.nominal
    if is_ordered and len(labels) > len(values):
        missed = plain(to_values(counts.values.filter(bin_of == len(values))[:1])[0])
        raise InputError(f"The order of “{column.name}” leaves out “{missed}”.")
    return Bins(labels, labels, np.arange(1.0, len(labels) + 1) if is_ordered else None), bin_of
