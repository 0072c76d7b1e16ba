"""From counts to intensities between 0 and 1, with no more lines than the screen has."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dashboard.analysis.distributions.bins import Bins, Floats, Integers
from dashboard.analysis.distributions.descriptors import describe
from dashboard.analysis.distributions.frame import BinCounts, Frame
from dashboard.analysis.distributions.metrics import METRICS
from dashboard.analysis.distributions.ordering import metric_of
from dashboard.analysis.selection import where_of
from dashboard.view.distributions import Look, Order

BOX_STEPS = 96
_TYPICAL_INTENSITY = 0.5
_LOG_STRENGTH = 10


def scaling_of(frame: Frame, order: Order, look: Look) -> str:
    """The look's scaling, or else `global` for a metric of counts and `row` otherwise.

    Clusters of counts cannot be seen in a picture of shapes, nor the reverse.
    """
    metric = metric_of(frame, order)
    return look.scaling or ("global" if metric and not METRICS[metric].of_shape else "row")


def curve_of(look: Look, scaling: str) -> str:
    """The look's curve, or else `log` for a global scale with no strength, or `power`.

    On one scale, any other curve that lets small rows be seen draws all large ones alike.
    """
    return look.curve or ("log" if scaling == "global" and not look.strength else "power")


@dataclass(frozen=True)
class Shading:
    """A mapping from counts to colour intensities between 0 and 1."""

    curve: str
    strength: float
    highest: float | None
    """The count that is drawn strongest. With None, each row's own highest."""

    @classmethod
    def of(cls, look: Look, scaling: str, panes: Sequence[BinCounts]) -> "Shading":
        """One shading for all the panes. The default strength lets a typical row be seen."""
        peaks = np.concatenate([counted.peaks for counted in panes])
        highest, curve = float(peaks.max(initial=0)) or 1.0, curve_of(look, scaling)
        strength = _LOG_STRENGTH if curve == "log" else 1.0
        if scaling == "global" and (peaks > 0).any():
            typical = max(1e-12, float(np.median(peaks[peaks > 0])) / highest)
            if curve == "log":
                # The first gives a typical row half the intensity. The second keeps its contrast.
                wanted = min((1 - 2 * typical) / typical**2, _LOG_STRENGTH / typical)
                strength = float(f"{max(1, wanted):.2g}")
            else:
                strength = min(1000, max(1, round(-math.log(1 - _TYPICAL_INTENSITY) / typical)))
        strength *= 3 if curve == "sigmoid" else 1
        return cls(curve, look.strength or strength, highest if scaling == "global" else None)

    def bend(self, shares: Floats) -> Floats:
        if self.curve == "log":
            return np.asarray(np.log1p(self.strength * shares) / np.log1p(self.strength))
        if self.curve == "sigmoid":
            return np.asarray(2 / (1 + np.exp(-self.strength * shares)) - 1)
        return shares if self.strength == 1 else 1 - (1 - shares) ** self.strength

    def share_at(self, intensity: float) -> float:
        """The share that is drawn at this intensity: the inverse of `bend`."""
        if self.curve == "log":
            return math.expm1(intensity * math.log1p(self.strength)) / self.strength
        if self.curve == "sigmoid":
            return 2 * math.atanh(intensity) / self.strength
        return float(1 - (1 - intensity) ** (1 / self.strength))

    def intensities(self, counted: BinCounts) -> Floats:
        peaks = np.where(counted.peaks > 0, counted.peaks, 1)[:, None]
        return self.bend(counted.counts / (self.highest or peaks))


def shading_of(live: Frame, name: str) -> Shading:
    """The shading that a distribution has in the table and in every pane."""
    source, spec, look = live.source, live.spec, live.spec.look_of(name)
    pinned = (Frame(source, where_of(source, pin.filters), spec) for pin in spec.pins)
    panes = [frame.drawn(name) for frame in (live, *pinned)]
    return Shading.of(look, scaling_of(live, spec.order, look), panes)


def line_starts(rows: int, pixels: int) -> Integers:
    """The first row of each line."""
    lines = min(rows, max(1, pixels))
    return np.arange(lines) * rows // max(1, lines)


def reduced(values: Floats, starts: Integers, how: str) -> Floats:
    if len(starts) == len(values):
        return values
    if how != "mean":
        return (np.fmin if how == "min" else np.fmax).reduceat(values, starts)
    sizes = np.diff(starts, append=len(values)).reshape(-1, *[1] * (values.ndim - 1))
    return np.asarray(np.add.reduceat(values, starts) / sizes)


def _box_marks(counted: BinCounts, along: Bins) -> Floats:
    """Each row's lowest, mean less stdev, mean, mean plus stdev and highest, from 0 to 1."""
    low, mean, spread, high = (describe(counted, name) for name in ("min", "mean", "stdev", "max"))
    marks = np.column_stack(
        [low, np.fmax(low, mean - spread), mean, np.fmin(high, mean + spread), high]
    )
    assert along.positions is not None
    middles = (np.arange(len(along)) + 0.5) / len(along)
    return np.where(np.isnan(marks), np.nan, np.interp(marks, along.positions, middles))


def box_marks_of(frame: Frame, name: str) -> Floats:
    key = frame.key("boxes", frame.spread(name))
    return frame.source.memo.get(
        key, lambda: _box_marks(frame.measurable(name), frame.counted(name).bins)
    )


def box_lines(marks: Floats, starts: Integers, how: str) -> Floats:
    """The intensities of box plots. Rows on one line give their least, mean or greatest marks."""
    if how == "mean":
        known = reduced(1.0 * np.isfinite(marks), starts, how)
        marks = reduced(np.nan_to_num(marks), starts, how) / np.where(known > 0, known, np.nan)
    else:
        marks = reduced(marks, starts, how)
    low, lower, mean, upper, high = (np.floor(marks * BOX_STEPS)[:, [at]] for at in range(5))
    steps = np.arange(BOX_STEPS)
    zones = [
        np.abs(steps - mean) < 1,
        (lower <= steps) & (steps <= upper),
        (low <= steps) & (steps <= high),
    ]
    return np.select(zones, [1.0, 0.5, 0.18], 0.0)
