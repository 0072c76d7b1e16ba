import math
import threading
from itertools import pairwise, permutations

import numpy as np
import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.cluster import hierarchy

from dashboard.analysis.distributions import jobs
from dashboard.analysis.distributions.clustering import Space, cluster
from dashboard.analysis.distributions.paths import short_path
from dashboard.analysis.source import Source
from dashboard.tables.cache import AnswerCache
from tests.samples import source_of

norms = st.sampled_from([1, 2, math.inf])
points = st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=1, max_size=40).map(
    lambda rows: np.array(rows, dtype=float)
)


def order_of(points, norm, method, count=3):
    return np.concatenate(cluster(points, norm, method, count, lambda _: None))


def length(points, norm, order):
    return Space(points, norm).steps(np.asarray(order)).sum()


def scipy_order(points, norm):
    tree = hierarchy.linkage(Space(points, norm).condensed(), "complete", optimal_ordering=True)
    return hierarchy.leaves_list(tree)


@given(points, norms, st.sampled_from(list(jobs.METHODS)), st.integers(1, 6))
def test_every_row_is_in_one_cluster(points, norm, method, count):
    clusters = cluster(points, norm, method, count, lambda _: None)
    assert sorted(np.concatenate(clusters)) == list(range(len(points)))
    assert len(clusters) <= count
    assert all(map(len, clusters))


@given(st.integers(0, 10**6), st.integers(1, 7))
def test_a_path_through_a_few_points_is_near_the_shortest(seed, size):
    chance = np.random.default_rng(seed)
    places, (entry, leaving) = chance.random((size, 2)), chance.random((2, size))
    between = Space(places, 2).between(places, places)

    def cost(order):
        return entry[order[0]] + sum(between[step] for step in pairwise(order)) + leaving[order[-1]]

    assert cost(short_path(between, entry, leaving)) <= 1.15 * min(
        map(cost, permutations(range(size)))
    )


@given(st.integers(0, 10**6), st.integers(2, 60), norms)
def test_the_default_is_no_longer_than_the_best_leaf_order(seed, size, norm):
    places = np.random.default_rng(seed).lognormal(size=(size, 4))
    ours, theirs = (
        length(places, norm, o) for o in (order_of(places, norm, "path"), scipy_order(places, norm))
    )
    assert ours <= theirs * (1 + 1e-9)


def test_linkage_is_scipys_and_nearest_is_greedy():
    places = np.random.default_rng(1).random((50, 3))
    assert list(order_of(places, 1, "linkage")) == list(scipy_order(places, 1))
    wanted, left = [0], set(range(1, 50))
    while left:
        wanted.append(min(left, key=lambda other: math.dist(places[wanted[-1]], places[other])))
        left.remove(wanted[-1])
    assert list(order_of(places, 2, "nearest")) == wanted


@pytest.mark.parametrize("count", [2, 5, 9])
def test_each_true_cluster_stays_in_one_band(count):
    chance = np.random.default_rng(2)
    kinds = chance.integers(0, 5, 3000)
    places = chance.normal(size=(5, 6))[kinds] * 20 + chance.normal(size=(3000, 6))
    assert np.count_nonzero(np.diff(kinds[order_of(places, 2, "path", count)])) == 4


def until(condition):
    for _ in range(1200):
        if outcome := condition():
            return outcome
        threading.Event().wait(0.05)
    raise AssertionError("It never came about.")


def test_a_long_run_is_done_apart_and_cached_or_stops_when_no_one_waits(tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "_PATIENCE", 1)
    source = Source(source_of(a=[1]).table, AnswerCache(tmp_path))
    places = np.random.default_rng(3).random((4500, 4))

    def ask(method):
        task = jobs.Task(places, 1, method, 4)
        return jobs.outcome(source, method, len(places), method, lambda: task, wait=False)

    def workers():
        return [one for one in psutil.Process().children() if jobs.__name__ in one.cmdline()]

    assert ask("linkage") == 0
    [worker] = until(lambda: ask("linkage") == 0 and workers())
    until(lambda: not worker.is_running())
    until(lambda: not isinstance(ask("path"), float))
    assert ask("path")["row"].to_pylist() == list(order_of(places, 1, "path", 4))
