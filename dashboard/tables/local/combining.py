"""The combinations of several columns' values that rows have."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dashboard.tables.local.passes import Indexes, count_codes, look_up
from dashboard.tables.local.ranking import Codes, Ranked, narrow
from dashboard.tables.local.tally import Integers


@dataclass(frozen=True)
class Combined:
    """Rows grouped by several columns: each row's group, and each group's codes and size."""

    group: Codes
    """The group of each of the rows that were combined."""
    codes: list[Indexes]
    """For each column, the code that each group has."""
    rows: Integers

    @property
    def nbytes(self) -> int:
        return self.group.nbytes + self.rows.nbytes + sum(codes.nbytes for codes in self.codes)


def by_period(column: Ranked, period: str) -> Ranked:
    """The column with each date or time replaced by the first day of its period."""
    starts = pc.floor_temporal(column.values.cast(pa.timestamp("us")), unit=period).cast(
        pa.date32()
    )
    days = starts.cast(pa.int32()).to_numpy()
    is_new = np.diff(days, prepend=days[:1] - 1) > 0
    count = int(is_new.sum())
    codes = narrow(np.append(np.cumsum(is_new) - 1, count), count)
    return Ranked(starts.filter(is_new), look_up(codes, column.codes))


def combine(columns: Sequence[tuple[Codes, int]], rows: int) -> Combined:
    """Groups rows by columns, each given as its codes and how many there are. Groups are sorted."""
    group: Indexes = np.zeros(rows, dtype=np.uint8)
    counts, codes = np.array([rows][: rows > 0], dtype=np.int64), list[Indexes]()
    for column, size in columns:
        cells = len(counts) * size
        pairs = np.multiply(group, size, dtype=np.uint32 if cells < 2**32 else np.uint64)
        pairs += column
        if cells <= max(4 * rows, 1 << 16):
            counts = count_codes(pairs, cells)
            present = np.flatnonzero(counts)
            numbers = np.zeros(cells, dtype=np.min_scalar_type(len(present)))
            numbers[present] = np.arange(len(present))
            group, counts = look_up(numbers, pairs), counts[present]
        else:
            present, group, counts = np.unique(pairs, return_inverse=True, return_counts=True)
        outer, inner = np.divmod(present.astype(np.int64), size)
        codes = [*(earlier[outer] for earlier in codes), inner.astype(np.int32)]
    return Combined(narrow(group, len(counts)), codes, counts)
