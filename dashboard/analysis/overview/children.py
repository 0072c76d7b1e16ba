"""What zooming into a group would show, for the small bars beside it."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pyarrow as pa

from dashboard.analysis.counts import Counts
from dashboard.analysis.formatting import Writer, counted, writer
from dashboard.analysis.overview.division import Division, divide, is_flat
from dashboard.analysis.overview.nodes import Node

MOST_CHILDREN = 32


@dataclass(frozen=True)
class Child:
    """One small bar beside a group: its label, its first row in the sheet and its size."""

    label: str
    start: int
    rows: int


def children_of(node: Node, indexes: list[int]) -> list[list[Child]]:
    """The children of each of these groups. One of one value, with no next column, has none."""
    source, division = node.source, node.division
    inside = {index: (node.column, division.inside(index)) for index in indexes}
    single = [index for index, (_, counts) in inside.items() if counts.kinds == 1]
    for index in single:
        del inside[index]
    if node.next_column and single:
        following = source.column(node.next_column)
        for index, counts in zip(single, _counts_in(node, single, following.name), strict=True):
            inside[index] = following, counts

    names = {column.name for column, _ in inside.values()}
    flat = {name: is_flat(source, node.overview, name) for name in names}
    writers = {name: writer(source, name) for name in names}

    def children(index: int) -> list[Child]:
        column, counts = inside[index]
        path = node.path_into(index)
        # Runs do not end where periods or a person's own groups do.
        overview = node.overview.but(calendar=(), cuts=()) if counts.is_coarse else node.overview
        below = divide(source, overview, path, column, counts, flat[column.name])
        start = node.start + int(division.offsets[index])
        return [
            Child(
                _label(below, first, stop, writers[column.name]),
                start + int(below.offsets[first]),
                int(below.offsets[stop] - below.offsets[first]),
            )
            for first, stop in _runs(len(below))
        ]

    return [children(index) if index in inside else [] for index in indexes]


def _counts_in(node: Node, indexes: list[int], column: str) -> list[Counts]:
    def ask() -> pa.Table:
        groups = node.division.some_groups(indexes)
        return node.source.table.value_counts_by(node.rows_where, groups, column, roughly=True)

    answer = node.source.remember(("children", node.key, indexes, column), ask)
    bounds = np.searchsorted(answer["group"].to_numpy(), np.arange(len(indexes) + 1))
    return [Counts.of(answer[start:stop]) for start, stop in pairwise(bounds)]


def _runs(children: int) -> list[tuple[int, int]]:
    """The start and stop of each bar. Neighbours share one when there are too many to draw."""
    each = -(-children // MOST_CHILDREN)
    return [(first, min(first + each, children)) for first in range(0, children, each)]


def _label(division: Division, first: int, stop: int, write: Writer) -> str:
    more = f" and {counted(stop - first - 1, 'other')}" if stop - first > 1 else ""
    return division.label(first, write) + more
