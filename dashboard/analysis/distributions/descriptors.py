"""One number for a distribution. Positions are weighed by counts, as population moments."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dashboard.analysis.distributions.bins import Floats
from dashboard.analysis.distributions.frame import Counted
from dashboard.errors import InputError


@dataclass(frozen=True)
class Shapes:
    counts: Floats
    positions: Floats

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
        """Exactly 0 where all is in one bin, whatever rounding did to the mean."""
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


@dataclass(frozen=True)
class Descriptor:
    title: str
    compute: Callable[[Shapes], Floats]
    is_position: bool = False


DESCRIPTORS = {
    "mean": Descriptor("Average", lambda s: s.mean, True),
    "median": Descriptor("Median", lambda s: s.quantile(0.5), True),
    "min": Descriptor("Minimum", lambda s: s.quantile(0), True),
    "max": Descriptor("Maximum", lambda s: s.quantile(1), True),
    "stdev": Descriptor("Standard deviation", lambda s: np.sqrt(s.variance)),
    "variance": Descriptor("Variance", lambda s: s.variance),
    "skewness": Descriptor("Lean (skewness)", lambda s: s.standardised(3)),
    "kurtosis": Descriptor("Tails (kurtosis)", lambda s: s.standardised(4) - 3),
    "bimodality": Descriptor(
        "Two peaks (bimodality)", lambda s: (s.standardised(3) ** 2 + 1) / s.standardised(4)
    ),
}


def describe(counted: Counted, descriptor: str) -> Floats:
    """NaN where it is undefined."""
    if counted.bins.positions is None:
        raise InputError(f"Bins that have no order have no {descriptor}.")
    with np.errstate(all="ignore"):
        scores = DESCRIPTORS[descriptor].compute(Shapes(counted.counts, counted.bins.positions))
    return np.where(np.isfinite(scores), scores, np.nan)
