"""A stable sort of rows by the codes of several columns."""

from collections.abc import Sequence

import numpy as np

from dashboard.tables.local.ranking import Codes, Indexes, Ranked


def permutation(keys: Sequence[tuple[Ranked, bool]], rows: int) -> Indexes:
    """Row numbers in the order of the keys, each a column and whether it descends.

    As many keys as fit are packed into a word above the row's place. A plain sort of those is
    stable, and several times faster than `argsort`.
    """
    place_bits = max(rows - 1, 1).bit_length()
    order: Indexes | None = None
    waiting = list(keys)
    bits = place_bits + sum(column.blank.bit_length() for column, _ in keys)
    word = np.dtype(np.uint32 if bits <= 32 else np.uint64)
    while waiting:
        packed = np.arange(rows, dtype=word)
        used = place_bits
        while waiting and used + waiting[-1][0].blank.bit_length() <= 64:
            column, descending = waiting.pop()
            codes = _descending(column) if descending else column.codes
            shifted = (codes if order is None else codes[order]).astype(word)
            shifted <<= used
            packed |= shifted
            used += column.blank.bit_length()
        packed.sort()
        packed &= (1 << place_bits) - 1
        order = packed.astype(np.uint32, copy=False) if order is None else order[packed]
    return np.arange(rows, dtype=np.uint32) if order is None else order


def _descending(column: Ranked) -> Codes:
    if column.blank == 0:
        return column.codes
    flipped: Codes = np.where(
        column.codes == column.blank, column.codes, (column.blank - 1) - column.codes
    )
    return flipped
