"""A stable sort of rows by the codes of several columns."""

from collections.abc import Iterator, Sequence

import numpy as np
import pyarrow.compute as pc

from dashboard.tables.local.passes import Indexes, look_up
from dashboard.tables.local.ranking import Codes, Ranked

_DIGIT_BITS = 12
"""Arrow sorts so few different numbers by counting them: stable, and in one pass."""


def permutation(keys: Sequence[tuple[Ranked, bool]], rows: int) -> Indexes:
    """Row numbers in the order of the keys, each a column and whether it descends."""
    order: Indexes | None = None
    for digit in _digits(keys):
        places = pc.array_sort_indices(digit if order is None else look_up(digit, order))
        order = (
            np.asarray(places).astype(np.uint32)
            if order is None
            else look_up(order, np.asarray(places))
        )
    return np.arange(rows, dtype=np.uint32) if order is None else order


def _digits(keys: Sequence[tuple[Ranked, bool]]) -> Iterator[Codes]:
    """The keys' digits for a radix sort, the least significant first."""
    for column, descending in reversed(keys):
        codes, bits = _descending(column) if descending else column.codes, column.blank.bit_length()
        if bits <= _DIGIT_BITS:
            yield codes
            continue
        for shift in range(0, bits, _DIGIT_BITS):
            yield (codes >> shift).astype(np.uint16) & np.uint16((1 << _DIGIT_BITS) - 1)


def _descending(column: Ranked) -> Codes:
    flipped = np.append(np.arange(column.blank)[::-1], column.blank)
    return look_up(flipped.astype(column.codes.dtype), column.codes)
