"""Counts and sums that a further click on the same filter finds ready.

When only one column's conditions change from one question to the next, that column is the pivot.
The rows that pass the other conditions are then counted once by the pivot's parts, in a small
cube. Each further answer adds up some of its slices, whatever the number of rows. The idea is that
of Falcon and of Mosaic.
"""

import threading
from collections import deque
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from math import prod
from typing import Any

import numpy as np
import pyarrow as pa
from cachetools import LRUCache
from numpy.typing import NDArray

from dashboard.tables.arrow_values import to_floats
from dashboard.tables.local.kept import KeptArrays
from dashboard.tables.local.passes import Indexes, add_up, look_up
from dashboard.tables.local.ranking import Codes, narrow
from dashboard.tables.local.tally import Integers
from dashboard.tables.questions import MISS_LEVELS, Key, Parts, Where

Floats = NDArray[np.float64]
Axis = tuple[Codes, int]
"""A place for each row, and how many places there are."""

MOST_CELLS = 1 << 19
_RECENT = 32


@dataclass(frozen=True)
class Pivot:
    """The column whose filter is being changed, cut into parts, and the other conditions."""

    parts: Parts
    rest: Where
    failures: Integers
    """For each part, how many of the column's own conditions it fails."""


def split(where: Where, column: str | None) -> tuple[Where, Where]:
    """The conditions on `column`, and the rest."""
    own = tuple(condition for condition in where if condition.column == column)
    return own, tuple(condition for condition in where if condition.column != column)


class Cubes(KeptArrays):
    """The layer of the local engine that answers counts and sums from cached cubes."""

    def __init__(self, arrays: dict[str, pa.Array], size: int) -> None:
        super().__init__(arrays, size)
        self._lock = threading.Lock()
        self._pivots: LRUCache[Where, Pivot | None] = LRUCache(_RECENT)
        self._asked: deque[Where] = deque([()], _RECENT)
        self._partings: dict[str, deque[Parts]] = {}

    def _pivot(self, where: Where) -> Pivot | None:
        """The pivot, guessed from recent questions. A wrong one costs only time."""
        if not where:
            return None
        with self._lock:
            if where in self._pivots:
                return self._pivots[where]
            earlier = [(), *self._asked][::-1]
            self._asked.append(where)
        names = dict.fromkeys(condition.column for condition in where)
        changed = (n for old in earlier for n in names if split(old, n)[1] == split(where, n)[1])
        pivot = self._pivot_on(where, name) if (name := next(changed, None)) else None
        with self._lock:
            self._pivots[where] = pivot
        return pivot

    def _pivot_on(self, where: Where, name: str) -> Pivot | None:
        """A pivot on this column, by the first widget's parts that each pass or fail whole."""
        own, rest = split(where, name)
        failures = np.sum([~self._passing(condition) for condition in own], axis=0)
        with self._lock:
            partings = tuple(self._partings.get(name, ()))
        for parts in partings:
            part, size = self._part_of_code(parts)
            by_part = np.zeros(size, dtype=np.int64)
            by_part[part] = failures
            if np.array_equal(by_part[part], failures):
                return Pivot(parts, rest, by_part)
        return None

    def _part_of_code(self, parts: Parts) -> Axis:
        column = self._ranked(parts.column)
        size = column.blank + 1 if parts.starts is None else len(parts.starts) + 2

        def make() -> Codes:
            codes = np.arange(column.blank + 1)
            if parts.starts is None:
                return narrow(codes, size)
            edges = [*(column.place_of(start) for start in parts.starts), column.blank]
            return narrow(np.searchsorted(edges, codes, side="right"), size)

        return self._memo.get(("part of code", parts), make), size

    def _axis(self, parts: Parts) -> Axis:
        codes, (part, size) = self._ranked(parts.column).codes, self._part_of_code(parts)
        if parts.starts is None:
            return codes, size
        return self._memo.get(("part of row", parts), lambda: look_up(part, codes)), size

    def _cube(
        self, where: Where, axes: Sequence[Axis], amounts: tuple[Codes, Floats] | None = None
    ) -> NDArray[Any]:
        """Counts the selected rows along the axes in one pass, or sums their `amounts`.

        `amounts` are the rows' codes, and what each code adds to its cell.
        """
        shape = [size for _, size in axes]
        cells, mask = prod(shape), self._masked(where) if where else None
        kind = np.min_scalar_type(cells)
        few = (
            self._selected(where)
            if mask is not None and self._count(where) < self._size / 3
            else None
        )

        def at(codes: Codes, run: slice) -> Codes:
            return codes[run] if few is None else codes.take(few[run])

        def cell(run: slice) -> Indexes:
            found = at(axes[0][0], run).astype(kind)
            for codes, size in axes[1:]:
                found *= kind.type(size)
                found += at(codes, run)
            if mask is not None and few is None:  # Other rows go to a cell past the last.
                np.maximum(found, ~mask[run] * kind.type(cells), out=found)
            return found

        weigh = amounts and (lambda run: amounts[1].take(at(amounts[0], run)))
        totals = add_up(self._size if few is None else len(few), cells + 1, cell, weigh)
        return totals[:-1].reshape(shape)

    def _count(self, where: Where) -> int:
        count = self._memo.get(
            ("count", where), lambda: np.int64(np.count_nonzero(self._masked(where)))
        )
        return int(count)

    def _selection_size(self, where: Where) -> int:
        if pivot := self._pivot(where):
            key = "sizes", pivot.rest, pivot.parts
            sizes = self._memo.get(key, lambda: self._cube(pivot.rest, [self._axis(pivot.parts)]))
            return int(sizes[pivot.failures == 0].sum())
        return self._count(where) if where else self._size

    def _by_value(self, where: Where, name: str, measured: str | None = None) -> NDArray[Any]:
        """For each code of a column, its number of rows, or the count and the sum of `measured`.

        The column's own conditions are applied last, so zooming into its groups takes no pass.
        """
        own, rest = split(where, name)
        key = "by value", rest, Key(name), measured and Key(measured)
        totals = self._memo.get(key, lambda: self._all_values(rest, name, measured))
        for condition in own:
            totals = np.where(self._passing(condition), totals, 0)
        return totals

    def _all_values(self, where: Where, name: str, measured: str | None) -> NDArray[Any]:
        column, pivot = self._ranked(name), self._pivot(where)
        if not where and measured is None:
            return column.rows
        axis = column.codes, column.blank + 1
        if pivot is None or len(pivot.failures) * axis[1] > MOST_CELLS:
            return self._totals(where, [axis], measured)
        key: Hashable = "cube", pivot.rest, pivot.parts, Key(name), measured and Key(measured)
        cube = self._memo.get(
            key, lambda: self._totals(pivot.rest, [axis, self._axis(pivot.parts)], measured)
        )
        with np.errstate(all="ignore"):
            return np.asarray(cube[..., pivot.failures == 0].sum(axis=-1))

    def _totals(self, where: Where, axes: list[Axis], measured: str | None) -> NDArray[Any]:
        if measured is None:
            return self._cube(where, axes)
        column = self._ranked(measured)
        values = to_floats(column.values)
        if (
            prod(size for _, size in axes) * len(values) <= MOST_CELLS // 2
            and np.isfinite(values).all()
        ):
            tally = self._cube(where, [*axes, (column.codes, column.blank + 1)])[..., :-1]
            with np.errstate(all="ignore"):
                return np.stack([tally.sum(axis=-1), (tally * values).sum(axis=-1)])
        amounts = np.append(np.ones(len(values)), 0), np.append(values, 0)
        return np.stack([self._cube(where, axes, (column.codes, one)) for one in amounts])

    def _misses(self, where: Where, parts: Parts) -> Integers:
        """For each part, its rows at each of the `MISS_LEVELS`."""
        with self._lock:
            known = self._partings.setdefault(parts.column, deque(maxlen=4))
            if parts not in known:
                known.append(parts)
        (part, size), pivot = self._part_of_code(parts), self._pivot(where)
        counts = np.zeros((size, MISS_LEVELS), dtype=np.int64)
        if not where:
            np.add.at(counts[:, 0], part, self._ranked(parts.column).rows)
            return counts
        if pivot is None or size * len(pivot.failures) * MISS_LEVELS > MOST_CELLS:
            return self._cube((), [self._axis(parts), (self._missed(where), MISS_LEVELS)])

        def make() -> Integers:
            cube = self._cube((), [self._axis(parts), self._with_misses(pivot)])
            return cube.reshape(size, -1, MISS_LEVELS)

        cube = self._memo.get(("miss cube", pivot.rest, pivot.parts, parts), make)
        for failures in range(int(pivot.failures.max()) + 1):
            others = cube[:, pivot.failures == failures].sum(axis=1)
            for level in range(MISS_LEVELS):
                counts[:, min(level + failures, MISS_LEVELS - 1)] += others[:, level]
        return counts

    def _with_misses(self, pivot: Pivot) -> Axis:
        """Each row's part of the pivot, and within that how many other conditions it fails."""
        size = len(pivot.failures) * MISS_LEVELS

        def make() -> Codes:
            part, kind = self._axis(pivot.parts)[0], np.min_scalar_type(size)
            found: Codes = np.multiply(part, MISS_LEVELS, dtype=kind) + self._missed(pivot.rest)
            return found

        return self._memo.get(("with misses", pivot.rest, pivot.parts), make), size
