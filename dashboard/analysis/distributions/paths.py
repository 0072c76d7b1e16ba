"""A short path through a few hundred points, between two fixed ends.

Shortest edges are joined greedily. Then all moves that bring a point beside one of its nearest
neighbours are scored at once, and those that gain and do not touch each other are made.
"""

from collections.abc import Iterator

import numpy as np

from dashboard.analysis.distributions.bins import Floats, Integers

_NEIGHBOURS = 8
_LONGEST_RUN = 3
MOST_ROUNDS = 50


def short_path(
    between: Floats,
    entry: Floats,
    leaving: Floats,
    start: Integers | None = None,
    rounds: int = MOST_ROUNDS,
) -> Integers:
    """The points' indexes along a short path, given the distances `between` them.

    `entry` and `leaving` are what it costs to begin and to end at each point.
    """
    size = len(between)
    first, last = size, size + 1
    costs = np.zeros((size + 2, size + 2))
    costs[:size, :size] = between
    for end, cost in ((first, entry), (last, leaving)):
        # Every path pays this once. It makes the ends the last to be joined.
        costs[end, :size] = costs[:size, end] = cost - cost.min() + between.mean()
    near = _nearest(between, _NEIGHBOURS)
    path = _greedy(costs, near) if start is None else np.array([first, *start, last])
    near = np.column_stack([near, np.full(size, first), np.full(size, last)])
    for _ in range(rounds):
        if not _improve(path, costs, near):
            break
    return path[1:-1]


def _nearest(between: Floats, count: int) -> Integers:
    """The indexes of each point's `count` nearest neighbours, and of the point itself."""
    count = min(count, len(between) - 1)
    return np.argpartition(between, count, axis=1)[:, : count + 1]


def _greedy(costs: Floats, near: Integers) -> Integers:
    """A first path that joins the shortest edges, and ends at the last two points of `costs`."""
    size = len(costs)
    links: list[list[int]] = [[] for _ in range(size)]
    other_end = list(range(size))

    def join(a: int, b: int) -> None:
        links[a].append(b)
        links[b].append(a)
        far_a, far_b = other_end[a], other_end[b]
        other_end[far_a], other_end[far_b] = far_b, far_a

    join(size - 2, size - 1)
    loose = np.arange(size - 2)
    while True:
        froms, tos = np.repeat(loose, near.shape[1]), near.ravel()
        shortest = np.argsort(costs[froms, tos], kind="stable")
        for a, b in zip(froms[shortest].tolist(), tos[shortest].tolist(), strict=True):
            if len(links[a]) < 2 and len(links[b]) < 2 and a != b and other_end[a] != b:
                join(a, b)
        loose = np.array([point for point in range(size) if len(links[point]) < 2])
        if len(loose) == 2:
            break
        near = loose[_nearest(costs[np.ix_(loose, loose)], _NEIGHBOURS)]
    join(*loose.tolist())
    path = [size - 1, size - 2]
    for _ in range(size - 1):
        a, b = links[path[-1]]
        path.append(b if a == path[-2] else a)
    return np.array(path[1:])


def _improve(path: Integers, costs: Floats, near: Integers) -> bool:
    """Makes one round of moves in place, and returns whether there were any.

    Edge e joins `path[e]` and `path[e + 1]`.
    """
    place = np.argsort(path)
    here, there = place[: len(near), None], place[near]
    lengths = costs[path[:-1], path[1:]]
    moves = [
        *_reversals(path, costs, lengths, here, there),
        *_shifts(path, costs, lengths, here, there),
    ]
    least = lengths.sum() * 1e-12
    found = sorted(
        (-gain, *points)
        for gains, parts in moves
        for good in [gains > least]
        for gain, *points in zip(
            gains[good].tolist(),
            *(np.broadcast_to(part, gains.shape)[good].tolist() for part in parts),
            strict=True,
        )
    )
    order, touched = path.tolist(), set[int]()
    for _, *points in found:
        if touched.isdisjoint(points):
            move = _reverse if len(points) == 4 else _shift
            if move(order, *points):
                touched.update(points)
    path[:] = order
    return bool(touched)


Moves = Iterator[tuple[Floats, tuple[Integers, ...]]]


def _reversals(
    path: Integers, costs: Floats, lengths: Floats, here: Integers, there: Integers
) -> Moves:
    """2-opt: edges a–b and c–d become a–c and b–d."""
    for back in (0, 1):
        one, other = here - back, np.clip(there - back, 0, len(lengths) - 1)
        a, b, c, d = path[one], path[one + 1], path[other], path[other + 1]
        gains = lengths[one] + lengths[other] - costs[a, c] - costs[b, d]
        yield gains * (one != other), (a, b, c, d)


def _shifts(
    path: Integers, costs: Floats, lengths: Floats, here: Integers, there: Integers
) -> Moves:
    """Or-opt: the run from a to b leaves its place, and goes between c and d."""
    for reach in range(1 - _LONGEST_RUN, _LONGEST_RUN):
        far = np.clip(here + reach, 1, len(path) - 2)
        low, high = np.minimum(here, far), np.maximum(here, far)
        a, b, before, after = path[here], path[far], path[low - 1], path[high + 1]
        saved = lengths[low - 1] + lengths[high] - costs[before, after]
        for side in (-1, 1):
            beside = np.clip(there + side, 0, len(path) - 1)
            edge, c, d = np.minimum(there, beside), path[there], path[beside]
            gains = saved + costs[c, d] - costs[c, a] - costs[b, d]
            is_apart = (beside != there) & ((edge < low - 1) | (edge > high))
            yield gains * is_apart, (a, b, c, d, before, after, path[(low + high) // 2])


def _reverse(order: list[int], a: int, b: int, c: int, d: int) -> bool:
    """Makes a 2-opt move, or returns False if an earlier one has turned one of its edges."""
    at_a, at_b, at_c, at_d = map(order.index, (a, b, c, d))
    if at_b - at_a != at_d - at_c:
        return False
    low, high = sorted((max(at_a, at_b), max(at_c, at_d)))
    order[low:high] = order[low:high][::-1]
    return True


def _shift(order: list[int], a: int, b: int, c: int, d: int, *_: int) -> bool:
    low, high = sorted((order.index(a), order.index(b)))
    run = order[low : high + 1]
    del order[low : high + 1]
    at_c, at_d = order.index(c), order.index(d)
    into = max(at_c, at_d)
    order[into:into] = run if (run[0] == a) == (at_c < at_d) else run[::-1]
    return True
