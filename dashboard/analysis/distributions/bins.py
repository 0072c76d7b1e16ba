"""The bins of a distribution. They come from the whole column, whatever is filtered."""

from dataclasses import dataclass
from itertools import pairwise, takewhile

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dashboard.analysis.buckets import DAY, MOST_BARS, finite_part, place_of, scale_of, value_of
from dashboard.analysis.counts import TOO_MANY, Counts
from dashboard.analysis.distributions.bands import bounds_in
from dashboard.analysis.distributions.periods import shortest_period, spanned, starts_of
from dashboard.analysis.filters.axis import percentiles
from dashboard.analysis.filters.phrases import interval_phrase
from dashboard.analysis.formatting import brief, compact
from dashboard.columns import Column, Value, order_key, plain
from dashboard.errors import InputError
from dashboard.tables.arrow_values import index_of, to_floats, to_values
from dashboard.tables.questions import Interval
from dashboard.view.distributions import MOST_BINS, Period, Spread

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
FEW_VALUES = 30
_CROWDED = 0.45
_HEAVY_TAIL = 0.05
_WHOLE_WEIGHT = 2**40
_LENGTHS = ((DAY, "days"), (DAY / 24, "hours"), (DAY / 1440, "min"))
OTHER = "(other)"


@dataclass(frozen=True)
class Bins:
    """The bins of a distribution: their labels, axis ticks and positions."""

    labels: list[str]
    ticks: list[str]
    """Short enough for an axis."""
    positions: Floats | None
    """None if the bins have no order."""
    column: Column | None = None
    """The column, if the positions are dates or times."""
    are_ranges: bool = False
    """Whether bins are ranges: each tick is then a bin's start, and a position its middle."""
    edges: tuple[Value, ...] = ()
    """The values between the bins, if they are ranges."""
    widths: Floats | None = None
    """The widths in units of the narrowest, for ranges or bands that are not equally wide."""

    def of_values(self, counts: Counts) -> Integers:
        """The index of the bin that each of the counts' values is in."""
        starts = [index_of(counts.values, edge) for edge in self.edges]
        return np.searchsorted(starts, np.arange(len(counts.rows)), side="right")

    def __len__(self) -> int:
        return len(self.labels if self.positions is None else self.positions)

    @property
    def are_words(self) -> bool:
        return self.positions is None or not any(map(str.isdigit, "".join(self.ticks)))

    def write(self, position: float) -> str:
        if self.column is None:
            return compact(position, 4)
        return plain(value_of(round(position / 1e6) * 1e6, self.column))

    def write_length(self, length: float, power: int = 1) -> str:
        """A length of time in words, such as “3 days”. With `power` 2 it is a squared one."""
        fitting = (unit for unit in _LENGTHS if length >= (2 * unit[0]) ** power)
        size, name = next(fitting, _LENGTHS[-1] if length else _LENGTHS[0])
        return f"{compact(length / size**power, 3)} {name}" + "²" * (power == 2)


def bins_of_columns(spread: Spread) -> Bins:
    names = list(spread.from_columns)
    alike = takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False))
    shared = len(names[0][: len(list(alike))].rstrip("0123456789")) if len(names) > 1 else 0
    shared *= not names[0][shared - 1 : shared + 1].isalpha()
    ticks = [name[shared:].replace("_plus", "+").replace("_", "–") or name for name in names]
    positions = np.array(spread.positions or range(1, len(names) + 1), dtype=np.float64)
    if spread.nominal:
        return Bins(names, ticks, None)
    return Bins(names, ticks, positions, widths=_band_widths(spread.from_columns))


def _band_widths(names: tuple[str, ...]) -> Floats | None:
    widths = np.diff(bounds_in(names) or [])
    # Names such as 2023_11, 2023_12 and 2024_01 have two numbers too, but do not rise as bands do.
    return _if_unequal(widths) if len(widths) and widths.min() > 0 else None


def _if_unequal(widths: Floats) -> Floats | None:
    """The widths in units of the narrowest, or None if they are about equal, as months are."""
    return widths / widths.min() if widths.max() > 1.2 * widths.min() > 0 else None


def bins_of_values(
    spread: Spread, column: Column, counts: Counts, weights: Floats | None = None
) -> tuple[Bins, Integers]:
    """The bins, and the bin of each of the distinct values. `weights` has each one's total."""
    if not len(counts.rows):
        raise InputError(f"“{column.name}” has no values.")
    if spread.nominal or not column.is_scaled:
        return _categories(spread, column, counts, weights)
    moments = None if column.is_numeric else column
    places, widens = to_floats(counts.values), False
    if spread.edges:
        edges = sorted({column.parse(edge) for edge in spread.edges}, key=order_key)
    elif spread.every and (starts := _calendar_edges(column, counts, spread.every)):
        edges = starts
    elif (
        counts.kinds - bool(counts.blanks) <= (spread.bins or FEW_VALUES)
        and np.abs(places).max() < 1e100
    ):
        labels = list(map(plain, to_values(counts.values)))
        return Bins(labels, labels, places, moments), np.arange(len(places))
    else:
        edges, widens = _round_edges(spread, column, counts)
        if weights is not None and _hide_weight(edges, heavy := _weighed(counts, weights)):
            edges, widens = _round_edges(spread, column, heavy)
    bounds = list(pairwise([None, *edges, None]))
    labels = [interval_phrase(column, Interval(*ends, with_high=False)) for ends in bounds]
    reach = place_of(edges[-1]) - place_of(edges[0])
    ticks = ["", *(brief(edge, column, reach) for edge in edges)]
    middles, widths = _middles(edges, column, places), _widths(edges, widens)
    bins = Bins(labels, ticks, middles, moments, True, tuple(edges), widths)
    return bins, bins.of_values(counts)


def _calendar_edges(column: Column, counts: Counts, every: Period) -> list[Value]:
    """The starts of periods, as edges. A newer file that spans too many gets longer periods."""
    period = shortest_period(column, counts, MOST_BINS, every) if column.is_dated else None
    if period is None:
        return []
    starts = starts_of(np.array(spanned(counts, period)[1:], np.int64), period)
    return to_values(starts.cast(counts.values.type))


def _round_edges(spread: Spread, column: Column, counts: Counts) -> tuple[list[Value], bool]:
    """Round edges for the bins, and whether they widen away from 0."""
    edges = scale_of(column, counts, spread.bins or MOST_BARS).edges()
    is_crowded = column.is_numeric and not spread.bins and _shares(edges, counts).max() > _CROWDED
    widening = _widening_edges(column, counts) if is_crowded else []
    return widening or edges, bool(widening)


def _shares(edges: list[Value], counts: Counts) -> Floats:
    starts = [0, *(index_of(counts.values, edge) for edge in edges), -1]
    return np.asarray(np.diff(counts.running[starts]) / counts.running[-1])


def _weighed(counts: Counts, weights: Floats) -> Counts:
    """The counts, with each value's rows in proportion to its weight."""
    rows = np.ceil(weights / weights.sum() * _WHOLE_WEIGHT).astype(np.int64)
    ends = None if counts.run_ends is None else counts.run_ends.filter(rows > 0)
    return Counts(counts.values.filter(rows > 0), rows[rows > 0], 0, ends)


def _hide_weight(edges: list[Value], heavy: Counts) -> bool:
    """Whether bins that suit the rows crowd the weight into one, or gather it as a thin tail."""
    shares = _shares(edges, heavy)
    if shares.max() > _CROWDED or len(edges) < 2:
        return len(heavy.rows) > 1
    first, second, *_ = map(place_of, edges)
    last, before, *_ = map(place_of, edges[::-1])
    places, rows = finite_part(heavy)
    gathered = (places < 2 * first - second) | (places >= 2 * last - before)
    return bool(rows[gathered].sum() > _HEAVY_TAIL * rows.sum())


def _widths(edges: list[Value], widens: bool) -> Floats | None:
    """The bins' relative widths, or None if they are equal.

    Widening bins are measured on a log scale. Otherwise an open end is as wide as its neighbour.
    """
    places = np.array([place_of(edge) for edge in edges])
    if not widens:
        return _if_unequal(np.pad(np.diff(places), 1, "edge")) if len(edges) > 1 else None
    with np.errstate(all="ignore"):
        steps = np.abs(np.log2(places[1:] / places[:-1]))
    return _if_unequal(np.pad(np.where(np.isfinite(steps), steps, 1), 1, constant_values=1))


def _widening_edges(column: Column, counts: Counts) -> list[Value]:
    """Edges at 1, 2, 5, 10 and so on, on both sides of 0, for values that crowd near it."""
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


def fine_bins(
    bins: Bins, counts: Counts, weights: Floats | None, most: int
) -> tuple[Bins, Integers]:
    """Like `bins_of_values`, with a bin for each value, or for each run if they are too many."""
    firsts, lasts = (np.clip(to_floats(e), -1e100, 1e100) for e in (counts.values, counts.lasts))
    places = firsts + (lasts - firsts) / 2
    bin_of = np.arange(len(places)) * min(most, len(places)) // len(places)
    amounts = counts.rows.astype(np.float64)
    if weights is not None:
        amounts = np.where(np.bincount(bin_of, weights)[bin_of] > 0, weights, amounts)
    means = np.bincount(bin_of, places * amounts) / np.bincount(bin_of, amounts)
    is_exact = len(means) == len(places) and not counts.is_coarse
    return Bins([], [], places if is_exact else means, bins.column, not is_exact), bin_of


def _middles(edges: list[Value], column: Column, places: Floats) -> Floats:
    """The middle of each bin. An open end is taken to be as wide as its neighbour."""
    inner = np.array([place_of(edge) for edge in edges])
    if not np.abs(inner).max() < 1e100:
        raise InputError(f"“{column.name}” has values that are too large to measure bins by.")
    spread = float(np.ptp(np.clip(places, -1e100, 1e100)))
    widths = np.diff(inner) if len(inner) > 1 else np.array([spread / 2 or 1.0])
    bounds = np.concatenate([[inner[0] - widths[0]], inner, [inner[-1] + widths[-1]]])
    if column.type == "integer":  # From 0 to below 10 means from 0 through 9.
        bounds = bounds - 0.5
    return np.asarray((bounds[:-1] + bounds[1:]) / 2)


def _categories(
    spread: Spread, column: Column, counts: Counts, weights: Floats | None
) -> tuple[Bins, Integers]:
    if counts.is_coarse:
        raise InputError(f"“{column.name}” has {TOO_MANY}. Choose another column.")
    if spread.edges:
        values: list[Value] = list(dict.fromkeys(map(column.parse, spread.edges)))
        typed = pa.array(values) if column.is_scaled else pa.array(values, counts.values.type)
        bin_of = np.asarray(pc.index_in(counts.values, typed).fill_null(len(values)), np.int64)
    else:
        most = spread.bins or (MOST_BINS if spread.nominal is False else FEW_VALUES)
        ranked = counts.commonest()
        if weights is not None:
            ranked = ranked[np.argsort(-weights[ranked], kind="stable")]
        common = np.sort(ranked[:most])
        values = to_values(counts.values.take(common))
        bin_of = np.full(len(counts.rows), len(values))
        bin_of[common] = np.arange(len(values))
    labels = [*map(plain, values), *[OTHER] * bool((bin_of == len(values)).any())]
    is_ordered = bool(spread.edges) if spread.nominal is None else not spread.nominal
    if is_ordered and len(labels) > len(values):
        missed = plain(to_values(counts.values.filter(bin_of == len(values))[:1])[0])
        raise InputError(f"The order of “{column.name}” leaves out “{missed}”.")
    return Bins(labels, labels, np.arange(1.0, len(labels) + 1) if is_ordered else None), bin_of
