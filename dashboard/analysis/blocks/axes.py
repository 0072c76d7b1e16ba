"""Gives each tuple of a block of rows, or of columns, its span along that axis."""

from dataclasses import dataclass

import numpy as np

from dashboard.analysis.blocks.structure import ROOT, Axis, Family, Level
from dashboard.analysis.blocks.tuples import Integers, Queries, Tuples, bare, key_for
from dashboard.tables.arrow_values import ranks_of
from dashboard.view.blocks import Block

Span = tuple[Integers, Integers]
"""Where each starts, and where it stops."""
TITLES = " titles"
"""Stands for the row of the blocks' titles. No block's id is in a level under this name."""


@dataclass(frozen=True)
class Nodes:
    """The tuples of a block that splits an axis, by that axis's dimensions alone, in order."""

    tuples: Tuples
    parent: Integers


def sibling_order(queries: Queries, block: Block, tuples: Tuples, *outer: Integers) -> Integers:
    """By `outer`, then with totals last, by the sorts, and by the block's own dimensions."""
    keys: list[np.ndarray] = list(outer)
    own = queries.slots([block.id])
    keys += [tuples.codes[slot] == len(queries.domain(slot[1])) for slot in own[:1]]
    for sort in (one for one in block.encodings if one.is_sort):
        if sort.function:
            ranks = ranks_of(tuples.measures[bare(sort)])
        else:
            domain, codes = queries.domain(key_for(sort)), tuples.codes[block.id, key_for(sort)]
            ranks = np.where(codes < len(domain) - domain.null_count, codes, np.nan)
        keys.append(-ranks if sort.channel == "sort_descending" else ranks)
    keys += [tuples.codes[slot] for slot in own]
    return np.lexsort(keys[::-1]) if keys else np.arange(len(tuples))


def nodes_of(queries: Queries, axis: Axis) -> dict[str, Nodes]:
    family = queries.family
    found = {ROOT: Nodes(Tuples({}, {}, np.zeros(1, dtype=bool)), np.zeros(1, dtype=np.int64))}
    for name, block in family.blocks.items():
        if block.layout == axis:
            sorts = [measure for measure in block.measures if measure.is_sort]
            tuples = queries.tuples(name, family.path(axis, name), sorts)
            parent = tuples.places_in(found[family.container(axis, name)].tuples)
            order = sibling_order(queries, block, tuples, parent)
            order = order[parent[order] >= 0]
            found[name] = Nodes(tuples.take(order), parent[order])
    return found


class Spans:
    """Walks the tree of nodes. With `leaves_only`, headers and titles take no room of their own."""

    def __init__(
        self, family: Family, axis: Axis, parents: dict[str, Integers], leaves_only: bool = False
    ) -> None:
        self._parents, self._least = parents, 0 if leaves_only else 1
        self.levels = dict(family.levels[axis])
        if axis == "rows":
            root = self.levels[ROOT]
            headers = [
                all(
                    family.blocks[n].layout == "columns"
                    for n in (*level.splitters, *level.spanning)
                )
                for level in root
            ]
            at = [*headers, False].index(False)
            self.levels[ROOT] = [*root[:at], Level([], [TITLES]), *root[at:]]
        self._sizes: dict[str, Integers] = {}
        self.of: dict[str, Span] = {}
        """A splitter's by its own nodes, and another block's by its container's."""
        self.size = int(self._measure(ROOT)[0])
        self._place(ROOT, np.zeros(1, dtype=np.int64))

    def _within(self, container: str, splitter: str) -> Integers:
        count = len(self._parents[container])
        return np.bincount(self._parents[splitter], self._sizes[splitter], count).astype(np.int64)

    def _level_size(self, container: str, level: Level) -> Integers:
        size = np.zeros(len(self._parents[container]), dtype=np.int64)
        for splitter in level.splitters:
            size += self._within(container, splitter)
        return np.maximum(size, self._least * bool(level.spanning))

    def _measure(self, container: str) -> Integers:
        size = np.zeros(len(self._parents[container]), dtype=np.int64)
        for level in self.levels.get(container, ()):
            for splitter in level.splitters:
                self._measure(splitter)
            size += self._level_size(container, level)
        self._sizes[container] = np.maximum(size, 1)
        return self._sizes[container]

    def _place(self, container: str, start: Integers) -> None:
        self.of[container] = start, start + self._sizes[container]
        for level in self.levels.get(container, ()):
            stop, cursor = start + self._level_size(container, level), start
            self.of.update(dict.fromkeys(level.spanning, (start, stop)))
            for splitter in level.splitters:
                parent, sizes = self._parents[splitter], self._sizes[splitter]
                within = self._within(container, splitter)
                before = np.cumsum(sizes) - sizes - (np.cumsum(within) - within)[parent]
                self._place(splitter, cursor[parent] + before)
                cursor = cursor + within
            start = stop
