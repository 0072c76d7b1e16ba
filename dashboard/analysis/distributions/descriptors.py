"""One number for a distribution. Positions are weighed by counts, as population moments."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dashboard.analysis.distributions.bins import Floats
from dashboard.analysis.distributions.frame import BinCounts, Frame
from dashboard.errors import InputError


@dataclass(frozen=True)
class Shapes:
    """The counts of many distributions over the same bins, with the moments of each."""

    counts: Floats
    positions: Floats
    widths: Floats | None = None

    @cached_property
    def totals(self) -> Floats:
        totals = self.counts.sum(axis=1)
        return np.where(totals > 0, totals, np.nan)

    @cached_property
    def mean(self) -> Floats:
        return self.counts @ self.positions / self.totals

    def moment(self, power: int) -> Floats:
        offsets = self.positions - self.mean[:, None]
        terms = self.counts.copy()
        for _ in range(power):
            terms *= offsets
        return np.asarray(terms.sum(axis=1) / self.totals)

    @cached_property
    def variance(self) -> Floats:
        """Each row's variance: exactly 0 if all is in one bin, however the mean was rounded."""
        return np.asarray(self.moment(2) * (np.count_nonzero(self.counts, axis=1) > 1))

    def standardised(self, power: int) -> Floats:
        return self.moment(power) / np.where(self.variance > 0, self.variance, np.nan) ** (
            power / 2
        )

    def quantile(self, share: float) -> Floats:
        """The first position where the running count reaches the share."""
        running = np.cumsum(self.counts, axis=1)
        reached = (running >= running[:, -1:] * share) & (running > 0)
        return np.where(np.isnan(self.totals), np.nan, self.positions[reached.argmax(axis=1)])

    def humps(self) -> Floats:
        """A score for having two humps: twice the smaller side's share above the deepest valley.

        It is 0 for one hump however lopsided, and nears 1 for two equal ones. Each bin adds one to
        the total, so that two stray values do not beat two humps of many.
        """
        widths = 1 if self.widths is None else self.widths
        heights, size = self.counts / widths, len(self.positions)
        left = np.maximum.accumulate(heights, axis=1)
        right = np.maximum.accumulate(heights[:, ::-1], axis=1)[:, ::-1]
        valley = (np.minimum(left, right) - heights).argmax(axis=1)[:, None]
        above = np.maximum(heights - np.take_along_axis(heights, valley, axis=1), 0) * widths
        before = (above * (np.arange(size) < valley)).sum(axis=1)
        return np.asarray(2 * np.minimum(before, above.sum(axis=1) - before) / (self.totals + size))


@dataclass(frozen=True)
class Descriptor:
    """A statistic that describes a distribution in one number, such as its skewness."""

    title: str
    compute: Callable[[Shapes], Floats]
    is_position: bool = False
    power: int = 0
    """1 if it is a length along the positions, and 2 if it is the square of one."""
    of_bins: bool = False
    """It goes by the bins that are drawn, and not by the values themselves."""


DESCRIPTORS = {
    "mean": Descriptor("Average", lambda s: s.mean, True),
    "median": Descriptor("Median", lambda s: s.quantile(0.5), True),
    "min": Descriptor("Minimum", lambda s: s.quantile(0), True),
    "max": Descriptor("Maximum", lambda s: s.quantile(1), True),
    "stdev": Descriptor("Standard deviation", lambda s: np.sqrt(s.variance), power=1),
    "variance": Descriptor("Variance", lambda s: s.variance, power=2),
    "skewness": Descriptor("Lean (skewness)", lambda s: s.standardised(3)),
    "kurtosis": Descriptor("Tails (kurtosis)", lambda s: s.standardised(4) - 3),
    "humps": Descriptor("Two humps", Shapes.humps, of_bins=True),
    "bimodality": Descriptor(
        "Split or lopsided (bimodality)", lambda s: (s.standardised(3) ** 2 + 1) / s.standardised(4)
    ),
}


def basis_of(frame: Frame, name: str | None, descriptor: str) -> BinCounts:
    return frame.counted(name) if DESCRIPTORS[descriptor].of_bins else frame.measurable(name)


def describe(counted: BinCounts, descriptor: str) -> Floats:
    """The descriptor's value for each row, NaN where it is undefined."""
    if counted.bins.positions is None:
        raise InputError(f"Bins that have no order have no {descriptor}.")
    with np.errstate(all="ignore"):
        shapes = Shapes(counted.counts, counted.bins.positions, counted.bins.widths)
        scores = DESCRIPTORS[descriptor].compute(shapes)
    return np.where(np.isfinite(scores), scores, np.nan)
