"""What the local engine works out once and keeps: ranks, masks, orders and groups."""

from functools import reduce

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from dashboard.tables.arrow_values import (
    passing,
)
from dashboard.tables.local.combining import Combined, by_period, combine
from dashboard.tables.local.ordering import permutation
from dashboard.tables.local.passes import Indexes, look_up
from dashboard.tables.local.ranking import Codes, Ranked, narrow, rank
from dashboard.tables.local.tally import Tally, tally
from dashboard.tables.memo import Memo
from dashboard.tables.questions import (
    MISS_LEVELS,
    Combinations,
    Condition,
    Groups,
    Key,
    Order,
    Where,
    columns_in,
)

Grouping = Groups | Combinations

_FIRST_ROWS = 1000
_MEMO_BYTES_PER_ROW = 48
_LEAST_MEMO_BYTES = 16 << 20


class KeptArrays:
    """The layer of the local engine that caches ranks, masks, orders and groups."""

    def __init__(self, arrays: dict[str, pa.Array], size: int) -> None:
        self._arrays, self._size = arrays, size
        self._parent: KeptArrays | None = None
        self._ranks = Memo(1 << 62)
        self._memo = Memo(max(_LEAST_MEMO_BYTES, _MEMO_BYTES_PER_ROW * size))

    def inherit(self, earlier: "KeptArrays", same: set[str]) -> None:
        """Reuses an earlier table's ranks, orders and masks of the `same` columns."""
        if same:
            self._ranks.take(earlier._ranks, same.__contains__)
            self._memo.take(earlier._memo, lambda key: columns_in(key) <= same)

    def _ranked(self, column: str) -> Ranked:
        if self._parent and column in self._parent._arrays:
            return self._parent._ranked(column)
        return self._ranks.get(column, lambda: rank(self._arrays[column]))

    def _passing(self, condition: Condition) -> NDArray[np.bool_]:
        ranked = self._ranked(condition.column)
        return self._memo.get(("passing", condition), lambda: passing(ranked.values, condition))

    def _mask(self, condition: Condition) -> NDArray[np.bool_]:
        passes, codes = self._passing(condition), self._ranked(condition.column).codes
        found = np.flatnonzero(passes)
        if len(found) and found[-1] - found[0] + 1 == len(found):
            # Two comparisons are several times quicker than a look-up.
            return (codes >= int(found[0])) & (codes <= int(found[-1]))
        return look_up(passes, codes)

    def _masked(self, where: Where) -> NDArray[np.bool_]:
        def make() -> NDArray[np.bool_]:
            if len(where) == 1:
                return self._mask(where[0])
            return reduce(np.logical_and, (self._masked((condition,)) for condition in where))

        return self._memo.get(("mask", where), make)

    def _missed(self, where: Where) -> Codes:
        def make() -> Codes:
            missed = np.full(self._size, len(where), dtype=np.uint8)
            for condition in where:
                missed -= self._masked((condition,)).view(np.uint8)
            return np.minimum(missed, MISS_LEVELS - 1, out=missed)

        return self._memo.get(("missed", where), make)

    def _places(self, where: Where) -> NDArray[np.int64]:
        return np.asarray(self._selected(where) if where else np.arange(self._size), np.int64)

    def _selected(self, where: Where) -> Indexes:
        def make() -> Indexes:
            return narrow(np.flatnonzero(self._masked(where)), self._size)

        return self._memo.get(("selected", where), make)

    def _ordered(self, where: Where, order: Order) -> Indexes:
        def make() -> Indexes:
            if not where:
                keys = [(self._ranked(sort.column), sort.descending) for sort in order]
                return permutation(keys, self._size)
            every_row = self._ordered((), order)
            return every_row.compress(look_up(self._masked(where), every_row))

        if where and not order:
            return self._selected(where)
        return self._memo.get(("ordered", where, order), make)

    def _rows_at(self, where: Where, order: Order, rows: range) -> Indexes:
        """The row numbers at these positions. A new selection's first pages need no full pass."""
        if where and rows.stop <= _FIRST_ROWS and ("ordered", where, order) not in self._memo:
            for reach in (16 * _FIRST_ROWS, self._size // 32):
                found = self._ordered((), order)[:reach]
                for condition in where:
                    codes = self._ranked(condition.column).codes.take(found)
                    found = found.compress(self._passing(condition).take(codes))
                if len(found) >= rows.stop:
                    return found[rows.start : rows.stop]
        return self._ordered(where, order)[rows.start : rows.stop]

    def _codes(self, where: Where, column: str) -> Codes:
        codes = self._ranked(column).codes
        return look_up(codes, self._selected(where)) if where else codes

    def _keyed(self, key: Key) -> Ranked:
        ranked, period = self._ranked(key.column), key.period
        return self._memo.get(key, lambda: by_period(ranked, period)) if period else ranked

    def _combined(self, where: Where, keys: tuple[Key, ...]) -> Combined:
        def make() -> Combined:
            rows = self._selected(where) if where else slice(None)
            columns = [(ranked.codes[rows], ranked.blank + 1) for ranked in map(self._keyed, keys)]
            return combine(columns, len(self._selected(where)) if where else self._size)

        return self._memo.get(("combined", where, keys), make)

    def _group_of(self, where: Where, groups: Grouping) -> Codes:
        if isinstance(groups, Combinations):
            group = self._combined(groups.where, groups.keys).group
            if where == groups.where:
                return group
            every = np.full(self._size, len(groups), dtype=group.dtype)
            every[self._places(groups.where)] = group
            return every[self._places(where)]
        grouping = self._ranked(groups.column).grouping(groups)
        return look_up(grouping, self._codes(where, groups.column))

    def _tally(self, where: Where, groups: Grouping | None, column: str) -> Tally:
        codes, size = self._codes(where, column), self._ranked(column).blank + 1
        if groups is None:
            return tally(None, 1, codes, size)
        return tally(self._group_of(where, groups), len(groups), codes, size)
