from functools import cache
from itertools import pairwise

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from dashboard.analysis.overview.even_split import even_split


def sizes_of(counts, groups):
    edges = even_split(np.array(counts, dtype=np.int64), groups)
    assert (edges[0], edges[-1]) == (0, len(counts))
    assert all(start < stop for start, stop in pairwise(edges))
    return [sum(counts[start:stop]) for start, stop in pairwise(edges)]


def least_deviation(counts, groups):
    @cache
    def best(start, left):
        if left == 1:
            return abs(sum(counts[start:]) * groups - sum(counts))
        return min(
            max(abs(sum(counts[start:stop]) * groups - sum(counts)), best(stop, left - 1))
            for stop in range(start + 1, len(counts) - left + 2)
        )

    return best(0, groups)


@settings(max_examples=1500)
@given(
    st.lists(st.integers(1, 4) | st.integers(1, 40) | st.integers(1, 900), min_size=1, max_size=22),
    st.integers(1, 10),
)
def test_no_split_is_more_even(counts, asked):
    sizes, groups = sizes_of(counts, asked), min(asked, len(counts))
    assert len(sizes) == groups
    assert max(abs(size * groups - sum(counts)) for size in sizes) == least_deviation(
        counts, groups
    )


def test_the_rest_is_spread_evenly_around_a_heavy_value():
    assert sizes_of([1] * 20 + [1000] + [1] * 40, 7) == [10, 10, 1000, 10, 10, 10, 10]


def test_a_million_values():
    assert sizes_of([1] * 1_000_000, 8) == [125_000] * 8


def test_no_values():
    assert even_split(np.array([], dtype=np.int64), 8) == [0]
