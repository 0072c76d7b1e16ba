"""Counts the parts of several columns by how many conditions their rows fail."""

from collections.abc import Iterator, Sequence

import numpy as np

from dashboard.tables.local.ranking import Codes, Ranked, narrow
from dashboard.tables.local.tally import Integers
from dashboard.tables.questions import MISS_LEVELS, Parts

_PAIR_CELLS = 1 << 16
_CHUNK = 1 << 16


def part_count(column: Ranked, parts: Parts) -> int:
    return column.blank + 1 if parts.starts is None else len(parts.starts) + 2


def in_pairs(sizes: Sequence[int]) -> Iterator[list[int]]:
    """Two columns of few parts are counted in one pass, as the cells of their cross-table."""
    waiting: list[int] = []
    for index, size in enumerate(sizes):
        if size * size * MISS_LEVELS > _PAIR_CELLS:
            yield [index]
        elif waiting:
            yield [waiting.pop(), index]
        else:
            waiting.append(index)
    if waiting:
        yield waiting


def cells_of(columns: Sequence[tuple[Ranked, Parts]]) -> Codes:
    """Each row's cell in the cross-table, spaced to leave room for its number of misses."""
    cells = MISS_LEVELS * int(np.prod([part_count(*column) for column in columns]))
    found = np.zeros(len(columns[0][0].codes), dtype=np.min_scalar_type(cells))
    for column, parts in columns:
        codes = column.codes
        if parts.starts is not None:
            edges = [*(column.place_of(start) for start in parts.starts), column.blank]
            part = np.searchsorted(edges, np.arange(column.blank + 1), side="right")
            codes = narrow(part, len(edges)).take(codes)
        found *= found.dtype.type(part_count(column, parts))
        found += codes
    found *= found.dtype.type(MISS_LEVELS)
    return found


def count_misses(cells: Codes, misses: Codes, sizes: list[int]) -> list[Integers]:
    total = MISS_LEVELS * int(np.prod(sizes))
    counts, step = np.zeros(total, dtype=np.int64), max(_CHUNK, total)
    for start in range(0, len(cells), step):
        counts += np.bincount(
            cells[start : start + step] + misses[start : start + step], minlength=total
        )
    table = counts.reshape(*sizes, MISS_LEVELS)
    return [table.sum(axis=1), table.sum(axis=0)] if len(sizes) == 2 else [table]
