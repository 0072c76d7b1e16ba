"""The rows, bins and scores of the Distributions tab, worked out in pandas from the manual."""

import re
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd

from tests.walks.answers import BLANK, is_dated, is_numeric, number_in

DAY = pd.Timedelta(days=1)
_EPOCH = pd.Timestamp("1970-01-01")
_PERIODS = {"day": "D", "week": "W-SUN", "month": "M", "year": "Y"}


def plain(value):
    if pd.isna(value):
        return BLANK
    if isinstance(value, pd.Timestamp):
        return f"{value:%Y-%m-%d}"
    return value if isinstance(value, str) else f"{value:.12g}"


def members(rows, spec):
    """The table's rows that are in each row of the tab, by its name, in the table's order."""
    if "group_by" in spec:
        cells = rows[spec["group_by"]]
        return {plain(key): own for key, own in rows.groupby(cells, dropna=False)}
    if "slices" not in spec:
        names = rows[spec["label"]].map(plain) if "label" in spec else (rows.index + 1).astype(str)
        return {name: rows.iloc[[at]] for at, name in enumerate(names)}
    slices, found = spec["slices"], {}
    periods = rows[slices["column"]].dt.to_period(_PERIODS[slices.get("every", "day")])
    covers, first, last = slices.get("covers", 1), periods.min(), periods.max()
    if pd.isna(first):
        return found
    for start in pd.period_range(first, max(first, last - covers + 1)):
        name, end = plain(start.start_time), plain((start + covers - 1).end_time)
        name += f" to {end.removeprefix(name[:5])}" * (covers > 1)
        found[name] = rows[(periods >= start) & (periods < start + covers)]
    return found


def as_numbers(cells):
    """Dates are in days."""
    return (cells - _EPOCH) / DAY if is_dated(cells) else cells


def _range_in(label, cells):
    """From where, and to below where."""
    if not is_dated(cells):

        def read(text):
            return number_in(text)[0]

    elif found := re.fullmatch(r"(?:in|on) (.*)", label):
        period = pd.Period(found[1], "YMD"[found[1].count(" ")])
        return tuple((one.start_time - _EPOCH) / DAY for one in (period, period + 1))
    else:

        def read(text):
            return (pd.Timestamp(text) - _EPOCH) / DAY

    for pattern, ends in {
        r"(?:under|before) (\S+)": lambda a: (-np.inf, a),
        r"(\S+) or less": lambda a: (-np.inf, a + 1),
        r"(\S+) or (?:more|later)": lambda a: (a, np.inf),
        r"(\S+) to (?:under|before) (\S+)": lambda a, b: (a, b),
        r"(\S+) to (\S+)": lambda a, b: (a, b + 1),
        r"(\S+)": lambda a: (a, a + 1),
    }.items():
        if found := re.fullmatch(pattern, label):
            return ends(*map(read, found.groups()))
    raise AssertionError(f"“{label}” names no range")


class Spread:
    """A distribution, with the bins that its labels promise."""

    def __init__(self, table, given, labels):
        self.given, self.labels, self.edges = given, labels, None
        self.is_dated, self.is_ordered = False, not given.get("nominal")
        if "from_columns" in given:
            assert labels == given["from_columns"]
            self.positions = np.array(given.get("positions") or range(1, len(labels) + 1), float)
            return
        cells = table[given["from_values"]].dropna()
        self.weights = (
            table[given["weight"]].fillna(0) if "weight" in given else pd.Series(1, table.index)
        )
        self.is_dated = is_dated(cells)
        self.is_ordered &= self.is_dated or is_numeric(cells)
        self.values = as_numbers(cells)
        if self.is_ordered and re.search(" or (more|later)", labels[-1]):
            ranges = [_range_in(label, cells) for label in labels]
            assert all(a[1] == b[0] for a, b in pairwise(ranges)), labels
            self.edges = np.array([low for low, _ in ranges[1:]])
            self.bin_of = pd.Series(np.searchsorted(self.edges, self.values, "right"), cells.index)
            bounds = self._bounds() - 0.5 * labels[0].endswith("or less")
            self.positions = (bounds[:-1] + bounds[1:]) / 2
            return
        names = [plain(float(x)) if is_numeric(cells) and x != "(other)" else x for x in labels]
        self.bin_of = cells.map(lambda c: names.index(plain(c) if plain(c) in names else "(other)"))
        self.positions = np.unique(self.values) if self.is_ordered else None
        if labels[-1] == "(other)" and "edges" not in given:
            sizes = self.weights[cells.index].groupby(cells).sum().clip(lower=0)
            is_kept = sizes.index.map(plain).isin(names)
            assert sizes[is_kept].min() >= sizes[~is_kept].max() - 1e-6, labels

    def _bounds(self):
        steps = np.diff(self.edges) if len(self.edges) > 1 else [np.ptp(self.values) / 2 or 1]
        return np.array([self.edges[0] - steps[0], *self.edges, self.edges[-1] + steps[-1]])

    @property
    def widths(self):
        """Of the narrowest. Automatic bins that widen are on a log scale."""
        widths = np.ones(len(self.labels)) if self.edges is None else np.diff(self._bounds())
        if widths.max() > 1.2 * widths.min() and "edges" not in self.given:
            inner = (abs(np.log2(b / a)) if a * b > 0 else 1 for a, b in pairwise(self.edges))
            widths = np.array([1, *inner, 1])
        return widths / widths.min() if widths.max() > 1.2 * widths.min() else widths * 0 + 1

    @cached_property
    def _entries(self):
        """The bin and the weight of each row that has a value."""
        return {row: (at, self.weights[row]) for row, at in self.bin_of.items()}

    def counts(self, rows):
        if "from_columns" in self.given:
            return rows[self.labels].sum().to_numpy(float)
        counts = np.zeros(len(self.labels))
        for row in self._entries.keys() & rows.index.tolist():
            counts[self._entries[row][0]] += self._entries[row][1]
        return counts

    def score(self, rows, by):
        if by == "humps":
            return humps(self.counts(rows), self.widths)
        if "from_columns" in self.given:
            return described(self.positions, self.counts(rows), by)
        own = rows.index.intersection(self.values.index)
        sums = self.weights[own].groupby(self.values[own]).sum()
        return described(sums.index.to_numpy(float), sums.to_numpy(float), by)

    def point(self, rows, metric):
        counts = self.counts(rows)
        if metric in ("euclidean", "mdpa"):
            return counts if metric == "euclidean" else counts.cumsum()
        shares = counts / (counts.sum() or np.nan)
        if metric == "area":
            return shares.cumsum()[:-1] * np.diff(self.positions) if len(shares) > 1 else shares
        return shares if metric == "shares" else shares.cumsum()


def described(places, weights, by):
    places, weights = places[weights > 0], weights[weights > 0]
    if not len(places):
        return np.nan
    mean = np.average(places, weights=weights)
    second, third, fourth = (np.average((places - mean) ** n, weights=weights) for n in (2, 3, 4))
    second *= len(places) > 1
    lean, tails = third / (second or np.nan) ** 1.5, fourth / (second or np.nan) ** 2
    return {
        "mean": mean,
        "median": places[np.argmax(weights.cumsum() >= weights.cumsum()[-1] / 2)],
        "min": places[0],
        "max": places[-1],
        "stdev": second**0.5,
        "variance": second,
        "skewness": lean,
        "kurtosis": tails - 3,
        "bimodality": (lean**2 + 1) / tails,
    }[by]


def humps(counts, widths):
    heights = [count / width for count, width in zip(counts, widths, strict=True)]
    depths = [min(max(heights[: at + 1]), max(heights[at:])) - h for at, h in enumerate(heights)]
    valley = depths.index(max(depths))
    above = [max(0, h - heights[valley]) * w for h, w in zip(heights, widths, strict=True)]
    smaller = min(sum(above[:valley]), sum(above[valley:]))
    return 2 * smaller / (sum(counts) + len(counts)) if sum(counts) else np.nan


def summarised(cells, statistic):
    if not cells.count() and statistic != "Sum":
        return None
    if statistic == "Commonest":
        sizes = cells.value_counts()
        return set(sizes[sizes == sizes.max()].index)
    return cells.agg({"Sum": "sum", "Average": "mean", "Greatest": "max", None: "min"}[statistic])
