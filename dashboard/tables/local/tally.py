"""How often each value occurs in each group. Every statistic follows from that."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dashboard.tables.local.passes import Indexes, add_up

Integers = NDArray[np.int64]


@dataclass(frozen=True)
class Tally:
    """The number of rows for each (group, code) that occurs, in order of group, then of code."""

    group: Integers
    code: Integers
    rows: Integers
    groups: int

    def only(self, keep: NDArray[np.bool_]) -> "Tally":
        return Tally(self.group[keep], self.code[keep], self.rows[keep], self.groups)

    @cached_property
    def bounds(self) -> Integers:
        """Where each group's entries start. Group g has `bounds[g]` to below `bounds[g + 1]`."""
        return np.searchsorted(self.group, np.arange(self.groups + 1))

    @cached_property
    def running(self) -> Integers:
        return np.concatenate([[0], np.cumsum(self.rows)])

    @cached_property
    def sizes(self) -> Integers:
        return np.diff(self.running[self.bounds])


def tally(group: Indexes | None, groups: int, codes: Indexes, size: int) -> Tally:
    """Counts the rows of each group and code. With `group` None, all rows are one group.

    Codes are below `size`. Rows whose group is `groups` are left out.
    """
    cells = (groups + 1) * size

    def pairs(run: slice) -> Indexes:
        if group is None:
            return codes[run]
        found: Indexes = np.multiply(
            group[run], size, dtype=np.uint32 if cells < 2**32 else np.uint64
        )
        found += codes[run]
        return found

    if cells <= max(len(codes), 1 << 16):
        counts = add_up(len(codes), cells, pairs)[: groups * size]
        present = np.flatnonzero(counts)
        rows = counts[present]
    else:
        every = pairs(slice(None))
        present, rows = np.unique(every[every < groups * size], return_counts=True)
    return Tally(*np.divmod(present.astype(np.int64), size), rows.astype(np.int64), groups)
