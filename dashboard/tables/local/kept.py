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
from dashboard.tables.local.ranking import Codes, Indexes, Ranked, rank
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

_MEMO_BYTES_PER_ROW = 80
_LEAST_MEMO_BYTES = 16 << 20


class KeptArrays:
    def __init__(self, arrays: dict[str, pa.Array], size: int) -> None:
        self._arrays, self._size = arrays, size
        self._parent: KeptArrays | None = None
        self._ranks = Memo(1 << 62)
        self._memo = Memo(max(_LEAST_MEMO_BYTES, _MEMO_BYTES_PER_ROW * size))

    def inherit(self, earlier: "KeptArrays", same: set[str]) -> None:
        """Takes the ranks, orders and masks that follow from columns that are the same in both."""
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
        return passes.take(codes)

    def _masked(self, where: Where) -> NDArray[np.bool_]:
        def make() -> NDArray[np.bool_]:
            if len(where) == 1:
                return self._mask(where[0])
            return reduce(np.logical_and, (self._masked((condition,)) for condition in where))

        return self._memo.get(("mask", where), make)

    def _missed(self, where: Where) -> Codes:
        missed = np.full(self._size, len(where), dtype=np.uint8)
        for condition in where:
            missed -= self._masked((condition,)).view(np.uint8)
        return np.minimum(missed, MISS_LEVELS - 1, out=missed)

    def _places(self, where: Where) -> NDArray[np.int64]:
        return np.asarray(self._selected(where) if where else np.arange(self._size), np.int64)

    def _selected(self, where: Where) -> Indexes:
        return self._memo.get(("selected", where), lambda: np.flatnonzero(self._masked(where)))

    def _ordered(self, where: Where, order: Order) -> Indexes:
        def make() -> Indexes:
            if not where:
                keys = [(self._ranked(sort.column), sort.descending) for sort in order]
                return permutation(keys, self._size)
            every_row = self._ordered((), order)
            return every_row[self._masked(where).take(every_row)]

        if where and not order:
            return self._selected(where)
        return self._memo.get(("ordered", where, order), make)

    def _codes(self, where: Where, column: str) -> Codes:
        codes = self._ranked(column).codes
        return codes.take(self._selected(where)) if where else codes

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
        return self._ranked(groups.column).grouping(groups).take(self._codes(where, groups.column))

    def _tally(self, where: Where, groups: Grouping | None, column: str) -> Tally:
        codes, size = self._codes(where, column), self._ranked(column).blank + 1
        if groups is None:
            return tally(None, 1, codes, size)
        return tally(self._group_of(where, groups), len(groups), codes, size)
