"""Passes over all rows, in runs that are shared among the cores."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Indexes = NDArray[np.integer[Any]]
Result = TypeVar("Result")

_RUN = 1 << 19
_WIDENED_RUN = 1 << 16
"""`bincount` widens what it counts, and so many then still fit the processor's cache."""
_ARROW_COUNTS = 1 << 15
"""Up to so many cells Arrow's `mode` counts by direct addressing, and not by sorting."""
_CORES = min(4, os.cpu_count() or 1)


@cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(_CORES)


def _shared(rows: int, step: int, work: Callable[[list[slice]], Result]) -> list[Result]:
    runs = [slice(start, min(rows, start + step)) for start in range(0, rows, step)]
    cores = max(1, min(_CORES, round(rows / _RUN)))
    others = [_pool().submit(work, runs[core::cores]) for core in range(1, cores)]
    return [work(runs[::cores]), *(other.result() for other in others)]


def add_up(
    rows: int,
    size: int,
    cells: Callable[[slice], Indexes],
    amounts: Callable[[slice], NDArray[np.float64]] | None = None,
) -> NDArray[Any]:
    """How many rows are in each cell, or the sum of their amounts."""

    def by_numpy(runs: list[slice]) -> NDArray[Any]:
        totals = np.zeros(size, dtype=np.float64 if amounts else np.int64)
        with np.errstate(all="ignore"):  # Infinities may meet.
            for run in runs:
                totals += np.bincount(cells(run), amounts(run) if amounts else None, size)
        return totals

    def by_arrow(runs: list[slice]) -> NDArray[Any]:
        """Counts with Arrow, which is quicker than `bincount` and releases the GIL."""
        totals = np.zeros(size, dtype=np.int64)
        for run in runs:
            counted = pc.mode(cells(run), n=size)
            totals[np.asarray(counted.field("mode"))] += np.asarray(counted.field("count"))
        return totals

    if amounts is None and size <= _ARROW_COUNTS and rows > _WIDENED_RUN:
        first, *others = _shared(rows, _RUN, by_arrow)
    else:
        first, *others = _shared(rows, max(_WIDENED_RUN, 2 * size), by_numpy)
    with np.errstate(all="ignore"):
        return sum(others, first)


def count_codes(codes: Indexes, size: int) -> NDArray[np.int64]:
    return add_up(len(codes), size, codes.__getitem__)


def look_up(table: NDArray[Any], indexes: Indexes) -> NDArray[Any]:
    """`table[indexes]`, for indexes that are known to be in range. NumPy would widen them first."""
    entries = table.view(f"u{table.itemsize}")
    found, given = np.empty(len(indexes), dtype=entries.dtype), pa.array(entries)

    def work(runs: list[slice]) -> None:
        for run in runs:
            found[run] = pc.take(given, indexes[run], boundscheck=False)

    _shared(len(indexes), _RUN, work)
    return found.view(table.dtype)
