"""Cuts a run of counts into groups so that the largest |size - mean size| is least.

A bisection finds the least deviation for which a split exists. For a given deviation, the places
that j groups can reach form a few runs, so each test costs about k² log m steps for m values.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Run = tuple[int, int]


def even_split(counts: NDArray[np.int64], groups: int) -> list[int]:
    """The edges of min(groups, len(counts)) groups, from 0 to len(counts). Counts are positive."""
    if groups >= len(counts):
        return list(range(len(counts) + 1))
    if groups == 1:
        return [0, len(counts)]
    splitter = _Splitter(counts, groups)
    heaviest = int(np.argmax(counts))
    least = max(0, int(counts[heaviest]) * groups - splitter.total)

    # Many splits tie when one value fixes the deviation. Prefer the one that is even elsewhere.
    spread = _around(counts, groups, heaviest) if least else None
    if spread and splitter.deviation(spread) == least:
        return spread
    enough = splitter.deviation(spread) if spread else 2 * int(counts[heaviest]) * groups
    while splitter.reach(enough) is None:
        enough *= 2
    best = bisect_left(range(enough), True, least, key=lambda d: splitter.reach(d) is not None)
    return spread if spread and splitter.deviation(spread) == best else splitter.edges(best)


def _around(counts: NDArray[np.int64], groups: int, alone: int) -> list[int] | None:
    """The edges with one value in a group of its own, and each side split evenly by its share."""
    left, right = counts[:alone], counts[alone + 1 :]
    shares = [
        (on_left, groups - 1 - on_left)
        for on_left in range(min(1, len(left)), min(groups - 1, len(left)) + 1)
        if min(1, len(right)) <= groups - 1 - on_left <= len(right)
    ]
    if not shares:
        return None
    rows = int(left.sum()), int(right.sum())
    on_left, on_right = min(
        shares, key=lambda share: sum(r * r / n for r, n in zip(rows, share, strict=True) if n)
    )
    return even_split(left, on_left) + [alone + 1 + edge for edge in even_split(right, on_right)]


class _Splitter:
    """Finds splits within a deviation.

    Deviations are multiplied by the number of groups, which keeps them whole.
    """

    def __init__(self, counts: NDArray[np.int64], groups: int) -> None:
        self.counts, self.groups = counts, groups
        self.running: Sequence[int] = np.concatenate([[0], np.cumsum(counts)]).data
        self.total = self.running[-1]

    def deviation(self, edges: list[int]) -> int:
        sizes = (self.running[stop] - self.running[start] for start, stop in pairwise(edges))
        return max(abs(size * self.groups - self.total) for size in sizes)

    def sizes_within(self, deviation: int) -> tuple[int, int]:
        least = -((deviation - self.total) // self.groups)
        return max(1, least), (self.total + deviation) // self.groups

    def reach(self, deviation: int) -> list[list[Run]] | None:
        """The edges at which 0, 1, 2... groups can end, or None if the last cannot end the run."""
        smallest, largest = self.sizes_within(deviation)
        if smallest > largest:
            return None
        # Only a value wider than the slack can leave a gap in what a run of edges reaches.
        wide: Sequence[int] = np.flatnonzero(self.counts > largest - smallest + 1).data
        reached = [[(0, 0)]]
        for _ in range(self.groups):
            runs: list[Run] = []
            for first, last in reached[-1]:
                for stop in (*wide[bisect_left(wide, first) : bisect_left(wide, last)], last):
                    low = bisect_left(self.running, self.running[first] + smallest)
                    high = bisect_right(self.running, self.running[stop] + largest) - 1
                    if low <= high:
                        joins = runs and low <= runs[-1][1] + 1
                        runs.append((runs.pop()[0] if joins else low, high))
                    first = stop + 1
            reached.append(runs)
        return reached if reached[-1] and reached[-1][-1][1] == len(self.counts) else None

    def edges(self, deviation: int) -> list[int]:
        """The edges of a split within the deviation.

        It walks back from the end, taking the allowed edge that is nearest to an even share.
        """
        reached = self.reach(deviation)
        assert reached
        smallest, largest = self.sizes_within(deviation)
        edges = [len(self.counts)]
        for before in reversed(range(self.groups)):
            end = self.running[edges[-1]]
            low = bisect_left(self.running, end - largest)
            high = bisect_right(self.running, end - smallest) - 1
            ideal = end * before / (before + 1)
            near = bisect_left(self.running, ideal)
            allowed = [
                min(max(edge, first, low), last, high)
                for first, last in reached[before]
                if max(first, low) <= min(last, high)
                for edge in (near - 1, near)
            ]
            edges.append(min((abs(self.running[edge] - ideal), edge) for edge in allowed)[1])
        return edges[::-1]
