"""Distances between distributions. Each is a plain distance between points made from the counts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from dashboard.analysis.distributions.bins import Floats
from dashboard.analysis.distributions.frame import BinCounts
from dashboard.errors import InputError


@dataclass(frozen=True)
class Metric:
    """A distance between distributions: how their counts become points, and the norm."""

    title: str
    about: str
    of_shape: bool
    """It compares shares, not counts."""
    needs_order: bool
    norm: float
    """1, 2 or infinity."""
    points: Callable[[Floats, Floats], Floats]
    """Makes the points from the counts, or the shares, and the positions."""


def _running(amounts: Floats, _: Floats) -> Floats:
    return np.cumsum(amounts, axis=1)


def _areas(shares: Floats, positions: Floats) -> Floats:
    return np.asarray(np.cumsum(shares, axis=1) * np.append(np.diff(positions), 0))


METRICS = {
    "area": Metric("Shape (area)", "The area between two running shares", True, True, 1, _areas),
    "drawn": Metric(
        "Shape (as drawn)",
        "How many bins apart two shapes lie, on average",
        True,
        True,
        1,
        _running,
    ),
    "ks": Metric(
        "Shape (KS)", "The largest gap between running shares", True, True, np.inf, _running
    ),
    "shares": Metric(
        "Shape (bin by bin)", "Euclidean distance between shares", True, False, 2, lambda x, _: x
    ),
    "euclidean": Metric(
        "Counts (Euclidean)", "Euclidean distance between counts", False, False, 2, lambda x, _: x
    ),
    "mdpa": Metric(
        "Counts (MDPA)", "The sum of the gaps between running counts", False, True, 1, _running
    ),
}


def metrics_for(columns: Sequence[BinCounts]) -> list[str]:
    is_ordered = all(column.bins.positions is not None for column in columns)
    return [name for name, metric in METRICS.items() if is_ordered or not metric.needs_order]


def metric_for(name: str | None, columns: Sequence[BinCounts]) -> str:
    offered = metrics_for(columns)
    if name is not None and name not in offered:
        why = "needs bins in an order" if name in METRICS else "is not known"
        raise InputError(f"The metric “{name}” {why}. Use {', '.join(offered)}.")
    return name or offered[0]


def points_of(columns: Sequence[BinCounts], metric: Metric) -> Floats:
    """Each row as a point for the metric, or NaN if it has no shape.

    Each of several columns is scaled to the same mean spread.
    """
    parts = []
    for column in columns:
        with np.errstate(all="ignore"):
            amounts = column.counts / column.totals[:, None] if metric.of_shape else column.counts
        positions = column.bins.positions
        points = metric.points(amounts, np.zeros(0) if positions is None else positions)
        known = points[np.isfinite(points[:, 0])]
        if len(columns) > 1 and len(known):
            points = points / (distances(known, known.mean(axis=0), metric.norm).mean() or 1)
        parts.append(points)
    return np.hstack(parts)


def distances(points: Floats, to: Floats, norm: float) -> Floats:
    return np.asarray(np.linalg.norm(points - to, norm, axis=-1))
