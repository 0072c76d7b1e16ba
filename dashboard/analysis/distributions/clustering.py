"""Orders points so that like ones are neighbours, and cuts the order into clusters."""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np
from scipy.cluster import hierarchy, vq
from scipy.spatial.distance import cdist, pdist

from dashboard.analysis.distributions.bins import Floats, Integers
from dashboard.analysis.distributions.paths import MOST_ROUNDS, short_path

Progress = Callable[[float], None]
Clusters = list[Integers]
"""The points of each cluster in order, and the clusters in order."""

_LARGEST_PART = 500
_SAMPLE = 4000
_FEW, _MANY = 300, 30_000
_STARTS, _REFITS = 4, 8
_LEAST_PART = 1 / 3
"""The smallest balanced cluster, as a fraction of an even share of the rows."""


@dataclass(frozen=True)
class Space:
    """Points, and the norm that measures the distances between them."""

    points: Floats
    norm: float

    @property
    def _metric(self) -> str:
        return {1: "cityblock", 2: "euclidean", math.inf: "chebyshev"}[self.norm]

    def between(self, some: Floats, others: Floats) -> Floats:
        return np.asarray(cdist(some, others, self._metric))

    def condensed(self) -> Floats:
        return np.asarray(pdist(self.points, self._metric))

    def steps(self, order: Integers) -> Floats:
        return np.asarray(np.linalg.norm(np.diff(self.points[order], axis=0), self.norm, axis=1))


def cluster(points: Floats, norm: float, method: str, count: int, progress: Progress) -> Clusters:
    """The points' indexes in ordered clusters. Equal points stay together, in their own order."""
    if not len(points):
        return []
    _, firsts, kinds = np.unique(points, axis=0, return_index=True, return_inverse=True)
    firsts, kinds = np.sort(firsts), np.argsort(np.argsort(firsts))[kinds]
    space = Space(points[firsts], norm)
    ways: dict[str, Callable[[Space, int, Progress], Clusters]] = {
        "balanced": partial(_by_balance, kinds),
        "path": _by_path,
        "linkage": _by_linkage,
        "nearest": _by_nearest,
    }
    found = ways[method](space, count, progress) if len(firsts) > 1 else [np.arange(1)]
    places = np.argsort(np.concatenate(found))[kinds]
    order = np.argsort(places, kind="stable")
    return np.split(order, np.searchsorted(places[order], np.cumsum(list(map(len, found)))[:-1]))


def _by_linkage(space: Space, count: int, _: Progress) -> Clusters:
    """Clusters by complete linkage, with the order of leaves that makes the shortest path."""
    tree = hierarchy.linkage(space.condensed(), "complete", optimal_ordering=True)
    order = hierarchy.leaves_list(tree).astype(np.int64)
    labels = hierarchy.fcluster(tree, count, "maxclust")[order]
    return np.split(order, np.flatnonzero(np.diff(labels)) + 1)


def _by_nearest(space: Space, count: int, progress: Progress) -> Clusters:
    """Clusters a nearest-neighbour path from the first point, by cutting its longest steps."""
    size, points = len(space.points), space.points.copy()
    order = np.arange(size)
    for done in range(1, size):
        nearest = done + int(space.between(points[done - 1 : done], points[done:]).argmin())
        for swapped in (order, points):
            swapped[[done, nearest]] = swapped[[nearest, done]]
        if done % 500 == 0:
            progress(1 - (1 - done / size) ** 2)
    return np.split(order, np.sort(np.argsort(-space.steps(order), kind="stable")[: count - 1]) + 1)


def _by_path(space: Space, count: int, progress: Progress) -> Clusters:
    """Clusters by k-means, and orders the points along a short path through the clusters.

    A large cluster is divided again, so no step needs the distances between all points.
    """
    everything = np.arange(len(space.points))
    bands = _divide(space, everything, count, None, None)
    found = _thread(space, _parts_of(space, bands), progress)
    if len(everything) > _FEW:
        return found
    # On a few points, where k-means draws its borders matters more.
    other = _thread(space, [[band] for band in _by_linkage(space, count, progress)], progress, True)
    return min(found, other, key=lambda clusters: space.steps(np.concatenate(clusters)).sum())


def _by_balance(rows: Integers, space: Space, count: int, progress: Progress) -> Clusters:
    """Like `_by_path`, but a few odd rows join their nearest cluster and do not use one up.

    `rows` has the point of each row. The centres are fitted again without those of small clusters.
    """
    chance = np.random.default_rng(1)
    sample = space.points[chance.permutation(rows)[:_SAMPLE]]
    fitted, fits = sample, []
    for _ in range(_REFITS):
        centres = _best_centres(fitted, count, chance)
        sizes = np.bincount(vq.vq(sample, centres)[0], minlength=len(centres))
        is_small = sizes < _LEAST_PART * len(sample) / count
        fits.append((sizes.min(), centres))
        fitted = fitted[~is_small[vq.vq(fitted, centres)[0]]]
        if not is_small.any() or len(np.unique(fitted, axis=0)) < count:
            break
    _, centres = max(fits, key=lambda fit: fit[0])
    bands = _around(space, np.arange(len(space.points)), centres, None, None)
    return _thread(space, _parts_of(space, bands), progress)


def _best_centres(points: Floats, count: int, chance: np.random.Generator) -> Floats:
    count = min(count, len(np.unique(points, axis=0)))
    tries = (_centres(points, count, chance) for _ in range(_STARTS))
    return min(tries, key=lambda centres: np.square(vq.vq(points, centres)[1]).sum())


def _centres(points: Floats, count: int, chance: np.random.Generator) -> Floats:
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")  # A cluster may end up empty, and is then dropped.
        centres, _ = vq.kmeans2(points, min(count, len(points)), 15, minit="++", rng=chance)
    return np.asarray(centres)


def _parts_of(space: Space, bands: Clusters) -> list[Clusters]:
    def split(group: Integers, before: Floats | None, after: Floats | None) -> Clusters:
        if len(group) <= _LARGEST_PART:
            return [group]
        count = min(8, math.ceil(1.5 * len(group) / _LARGEST_PART))
        groups = _divide(space, group, count, before, after)
        if len(groups) == 1:
            groups = np.array_split(group, 2)
        return [part for parts in each(groups, before, after) for part in parts]

    def each(groups: Clusters, before: Floats | None, after: Floats | None) -> list[Clusters]:
        centres = [before, *(space.points[group].mean(axis=0) for group in groups), after]
        return [split(group, centres[at], centres[at + 2]) for at, group in enumerate(groups)]

    return each(bands, None, None)


def _divide(
    space: Space, group: Integers, count: int, before: Floats | None, after: Floats | None
) -> Clusters:
    """Divides a group of points by k-means, into clusters ordered along a short path."""
    points, chance = space.points[group], np.random.default_rng(1)
    sample = points[chance.permutation(len(points))[:_SAMPLE]]
    return _around(space, group, _centres(sample, count, chance), before, after)


def _around(
    space: Space, group: Integers, centres: Floats, before: Floats | None, after: Floats | None
) -> Clusters:
    """The points nearest to each centre, in the order of a short path through the centres."""
    labels, _ = vq.vq(space.points[group], centres)
    used = np.unique(labels)
    entry, leaving = (
        _costs(space, centres[used], None if end is None else end[None]) for end in (before, after)
    )
    order = short_path(space.between(centres[used], centres[used]), entry, leaving)
    return [group[labels == label] for label in used[order]]


def _costs(space: Space, points: Floats, targets: Floats | None) -> Floats:
    """The distance from each point to the nearest target, or zeros without targets."""
    return np.zeros(len(points)) if targets is None else space.between(points, targets).min(axis=1)


def _thread(
    space: Space, bands: list[Clusters], progress: Progress, keep_order: bool = False
) -> Clusters:
    parts = [part for band in bands for part in band]
    done, last, paths = 0, None, []
    rounds = MOST_ROUNDS if len(space.points) <= _MANY else 2  # The first rounds gain the most.
    for part, following in pairwise([*parts, None]):
        assert part is not None
        points = space.points[part]
        onward = None
        if following is not None:
            onward = space.points[
                following[:1] if keep_order else following[:: len(following) // 200 + 1]
            ]
        ends = _costs(space, points, last), _costs(space, points, onward)
        start = np.arange(len(part)) if keep_order else None
        paths.append(part[short_path(space.between(points, points), *ends, start, rounds)])
        done, last = done + len(part), space.points[paths[-1][-1:]]
        progress(done / len(space.points))
    bounds = np.cumsum([0, *map(len, bands)])
    return [np.concatenate(paths[start:stop]) for start, stop in pairwise(bounds)]
