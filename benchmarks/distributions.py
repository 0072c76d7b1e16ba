"""Times clustering, and the Distributions tab in Chromium."""

import subprocess
import sys
import time
from pathlib import Path

import numpy as np

from benchmarks.harness import Figure, browser, choice_to_paint, server
from dashboard.analysis.distributions.clustering import Space, cluster
from dashboard.analysis.distributions.frame import Frame
from dashboard.analysis.distributions.metrics import METRICS, points_of
from dashboard.analysis.source import Source
from dashboard.reading import read_file
from dashboard.settings import bundled
from dashboard.tables.local import LocalTable
from dashboard.view.distributions import Distributions
from tests.browser.page import Page

PLANES = {
    "group_by": "tailnum",
    "columns": [{"name": "delay", "from_values": "arr_delay"}],
    "order": {"by": "cluster"},
}
SETTINGS = {
    ".look-scheme": ["Greens", "YlOrRd"],
    ".look-curve": ["sigmoid", "power"],
    ".look-reduce": ["max", "mean"],
    ".look-cells": ["strip", "histogram"],
    ".look-kind": ["boxes", "heatmap"],
}
_ALONE = """
import os, sys, time, numpy
from benchmarks.harness import peak_megabytes
from dashboard.analysis.distributions.clustering import cluster
points, began = numpy.load(sys.argv[1]), time.perf_counter()
cluster(points, 1, "path", 8, lambda _: None)
print(time.perf_counter() - began, peak_megabytes(os.getpid()))
"""


def ordering(scratch: Path) -> list[Figure]:
    source = Source(LocalTable(read_file(bundled("data") / "flights.parquet").main.data, ""))
    counted = Frame(source, (), Distributions.model_validate(PLANES)).counted()
    busiest = counted.of_rows(np.argsort(-counted.totals, kind="stable")[:3000])
    space, seconds = Space(points_of([busiest], METRICS["area"]), 1), []

    def length(method: str) -> float:
        began = time.perf_counter()
        clusters = cluster(space.points, space.norm, method, 8, lambda _: None)
        seconds.append(time.perf_counter() - began)
        return float(space.steps(np.concatenate(clusters)).sum())

    *_, ours, theirs = map(length, ["path"] * 5 + ["linkage"])
    chance = np.random.default_rng(1)
    many = busiest.of_rows(chance.integers(0, 3000, 100_000))
    many.counts[:] = chance.poisson(many.counts + 0.1)
    np.save(scratch / "points.npy", points_of([many], METRICS["area"]))
    command = [sys.executable, "-c", _ALONE, scratch / "points.npy"]
    large = np.array([subprocess.check_output(command).split() for _ in range(3)], dtype=float)
    return [
        ("clustering 3,000 rows, s", seconds[:-1], 50, 1),
        ("  by SciPy's optimal leaf order, s", seconds[-1:], 50, None),
        ("  our path over SciPy's", [ours / theirs], 50, 0.9),
        ("clustering 100,000 rows, s", large[:, 0], 50, 15),
        ("  memory, MB", large[:, 1], 50, 1000),
    ]


def figures(file: Path) -> list[Figure]:
    with browser() as driver, server(file.with_name("home"), file) as (_, address):
        page = Page(driver, address).open({"tab": "distributions", "distributions": PLANES})
        orders = []
        for turn, metric in enumerate(["ks", "euclidean", "area"] * 8):
            taken = choice_to_paint(page, ".order-metric", metric)
            page.until(lambda: not page.all(".clustering"))
            orders += [taken] * (turn >= 3)
        changes = [(name, value) for name, values in SETTINGS.items() for value in values]
        settings = [choice_to_paint(page, *change) for change in changes * 3]
    return [
        ("a cached order of 4,044 rows, ms", orders, 95, 250),
        ("a change of its settings, ms", settings, 95, 250),
        *ordering(file.parent),
    ]
