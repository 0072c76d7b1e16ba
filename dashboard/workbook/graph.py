"""Which formulas use which cells."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dashboard.reading.book import LAST_COLUMN, LAST_ROW, Cell
from dashboard.workbook.patterns import End
from dashboard.workbook.resolving import Formula

Integers = NDArray[np.int64]


def keys_of(sheets: Any, rows: Any, columns: Any) -> Any:
    """Numbers that sort cells by sheet, then column, then row."""
    return (sheets << 34) | (columns << 20) | rows


def cell_of(key: int) -> Cell:
    return key >> 34, key & LAST_ROW, key >> 20 & LAST_COLUMN


def sorted_keys(cells: Iterable[Cell]) -> Integers:
    return np.sort(np.array([s << 34 | c << 20 | r for s, r, c in cells], dtype=np.int64))


class Graph:
    """The dependency graph of a workbook's formulas, with its references held as ranges."""

    def __init__(self, formulas: Mapping[Cell, Formula]) -> None:
        self.keys = sorted_keys(formulas)
        self.cells = list(map(cell_of, self.keys.tolist()))
        copies: dict[Formula, list[int]] = defaultdict(list)
        for index, cell in enumerate(self.cells):
            copies[formulas[cell]].append(index)
        users, targets = [], []
        for formula, indexes in copies.items():
            for sheet, first, last in formula.targets:
                users.append(indexes)
                targets.append((sheet, *_flat(first, 0, 0), *_flat(last, LAST_ROW, LAST_COLUMN)))
        self.users = np.array([index for run in users for index in run], dtype=np.int64)
        """For each reference, the index of its formula. The arrays below are its range."""
        table = np.repeat(np.array(targets, np.int64).reshape(-1, 9), [len(r) for r in users], 0).T
        _, rows, columns = cell_of(self.keys[self.users])  # type: ignore[arg-type]
        self.sheets = table[0].copy()
        self.tops, self.bottoms = np.sort((table[[1, 5]] + table[[3, 7]] * rows) & LAST_ROW, 0)
        self.lefts, self.rights = np.sort(
            (table[[2, 6]] + table[[4, 8]] * columns) & LAST_COLUMN, 0
        )

    def dependents(self, cell: Cell) -> list[Cell]:
        sheet, row, column = cell
        hits = np.flatnonzero((self.tops <= row) & (row <= self.bottoms))
        hits = hits[(self.lefts[hits] <= column) & (column <= self.rights[hits])]
        users = self.users[hits[self.sheets[hits] == sheet]]
        return sorted(self.cells[index] for index in set(users.tolist()))

    def naming_none_of(self, filled: Integers) -> dict[Cell, Cell]:
        """The formulas that refer to a single cell not in `filled`, each with such a cell."""
        named = keys_of(self.sheets, self.tops, self.lefts)
        blank = (self.tops == self.bottoms) & (self.lefts == self.rights) & ~np.isin(named, filled)
        pairs = zip(self.users[blank].tolist(), named[blank].tolist(), strict=True)
        return {self.cells[user]: cell_of(key) for user, key in pairs}

    def downstream(self, cells: Iterable[Cell]) -> set[Cell]:
        """The formulas that use any of these formulas, at any distance."""
        keys = sorted_keys(cells)
        starts = np.searchsorted(self.keys, keys[np.isin(keys, self.keys)]) + len(self.keys)
        if not len(starts):
            return set()
        from scipy.sparse.csgraph import dijkstra

        firsts = np.unique(self._flow[starts].indices)
        if not len(firsts):
            return set()
        distances = dijkstra(self._flow, indices=firsts, unweighted=True, min_only=True)
        return self._among(np.isfinite(distances))

    @cached_property
    def circular(self) -> set[Cell]:
        if not self.cells:
            return set()
        from scipy.sparse.csgraph import connected_components

        _, parts = connected_components(self._flow, connection="strong")
        return self._among((np.bincount(parts)[parts] > 1) | (self._flow.diagonal() > 0))

    def _among(self, nodes: NDArray[np.bool_]) -> set[Cell]:
        return {self.cells[index] for index in np.flatnonzero(nodes[len(self.cells) :]).tolist()}

    @cached_property
    def _flow(self) -> Any:
        """Edges from each formula to its users, through a segment tree whose leaves they are.

        A range then needs a few edges for each column, so running totals are not quadratic.
        """
        from scipy.sparse import csr_array

        size = len(self.keys)
        columns = np.unique(self.keys >> 20)
        firsts = np.searchsorted(columns, self.sheets << 14 | self.lefts)
        widths = np.searchsorted(columns, self.sheets << 14 | self.rights, "right") - firsts
        which = np.repeat(np.arange(len(widths)), widths)
        within = np.arange(len(which)) - (np.cumsum(widths) - widths)[which]
        column = columns[firsts[which] + within] << 20
        low = np.searchsorted(self.keys, column | self.tops[which]) + size
        high = np.searchsorted(self.keys, column | self.bottoms[which], "right") + size
        users, nodes = self.users[which] + size, np.arange(2, 2 * size)
        edges = [(nodes, nodes // 2)]
        while len(low):
            low, high, users = (part[low < high] for part in (low, high, users))
            for node, is_taken in ((low, low % 2 == 1), (high - 1, high % 2 == 1)):
                edges.append((node[is_taken], users[is_taken]))
            low, high = (low + 1) // 2, high // 2
        ends = tuple(np.concatenate(side).astype(np.int32) for side in zip(*edges, strict=True))
        return csr_array((np.ones(len(ends[0])), ends), shape=(2 * size, 2 * size))


def _flat(end: End, open_row: int, open_column: int) -> tuple[int, int, bool, bool]:
    """A row and a column, and whether each moves with the formula."""
    return (
        open_row if end.row is None else end.row,
        open_column if end.column is None else end.column,
        end.row is not None and not end.fixed_row,
        end.column is not None and not end.fixed_column,
    )
