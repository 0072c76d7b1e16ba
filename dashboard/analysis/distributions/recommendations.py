"""Settings that suit a distribution, each tried on a sample of its rows."""

from dataclasses import dataclass

import numpy as np

from dashboard.analysis.distributions.bins import Floats, Integers
from dashboard.analysis.distributions.descriptors import basis_of, describe
from dashboard.analysis.distributions.frame import Frame
from dashboard.analysis.distributions.jobs import Task
from dashboard.analysis.distributions.metrics import METRICS, points_of
from dashboard.analysis.distributions.ordering import cluster_count, clustering, metric_of
from dashboard.analysis.distributions.picture import Shading, box_lines, box_marks_of, scaling_of
from dashboard.view.distributions import Look, Order

SAMPLE_ROWS = 100


@dataclass(frozen=True)
class Recommendation:
    """A suggested order and look, with a small picture of its result."""

    title: str
    order: Order
    look: Look
    lines: Floats


def recommendations(frame: Frame) -> list[Recommendation]:
    spec = frame.spec
    is_own = spec.order.by != "column" and spec.order.column in [one.name for one in spec.columns]
    name = frame.spread(spec.order.column if is_own else None).name
    rows = np.sort(np.random.default_rng(1).permutation(len(frame))[:SAMPLE_ROWS])
    sample, plain = frame.counted(name).of_rows(rows), Look(cells=spec.look_of(name).cells)
    ordered = sample.bins.positions is not None
    is_peaked = np.median(Shading("power", 1, None).intensities(sample)) < 0.2
    emphasis, strength = ("Rare values stand out", 8) if is_peaked else ("Peaks stand out", 0.5)
    settings = [
        ("Alike shapes together", clustering(ordered), plain),
        (
            "Alike sizes together",
            clustering(ordered).but(metric="euclidean"),
            plain.but(scheme="YlOrRd"),
        ),
        (emphasis, clustering(ordered), plain.but(strength=strength, scheme="YlGnBu")),
        ("In time order" if spec.slices else "As the table has them", Order(), plain),
    ]
    if ordered:
        settings += [
            ("From low to high", Order(by="mean"), plain),
            ("Box plots, by average", Order(by="mean"), plain.but(kind="boxes")),
            (
                "Leaning left to leaning right",
                Order(by="skewness", descending=True),
                plain.but(scheme="Purples"),
            ),
            (
                "Most divided first",
                Order(by="humps", descending=True),
                plain.but(scheme="Greens"),
            ),
            ("Narrow to wide", Order(by="stdev"), plain.but(kind="boxes", scheme="Oranges")),
        ]
    orders = [(title, order.but(column=name), look) for title, order, look in settings]
    return [Recommendation(*one, _lines(frame, rows, *one[1:])) for one in orders]


def _lines(frame: Frame, sampled: Integers, order: Order, look: Look) -> Floats:
    sample, rows = frame.counted(order.column).of_rows(sampled), np.arange(len(sampled))
    if order.by == "cluster":
        metric = METRICS[str(metric_of(frame, order))]
        task = Task(
            points_of([sample], metric), metric.norm, order.method, cluster_count(order, len(rows))
        )
        found = task.run()["row"].to_numpy()
        rows = np.concatenate([found, np.setdiff1d(rows, found)])
    elif order.by != "table":
        rows = np.argsort(
            describe(basis_of(frame, order.column, order.by).of_rows(sampled), order.by)
            * (-1 if order.descending else 1),
            kind="stable",
        )
    shown = sample.of_rows(rows).drawn(look)
    if look.kind == "boxes":
        return box_lines(
            box_marks_of(frame, str(order.column))[sampled[rows]], np.arange(len(rows)), "mean"
        )
    return Shading.of(look, scaling_of(frame, order, look), [shown]).intensities(shown)
