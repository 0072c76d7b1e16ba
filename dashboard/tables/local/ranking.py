"""A column as its distinct values in order, and each row's place among them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dashboard.columns import Value, fold
from dashboard.tables.arrow_values import index_of, to_values, without_zone
from dashboard.tables.local.passes import Indexes, count_codes, look_up
from dashboard.tables.questions import Groups

Codes = NDArray[np.unsignedinteger[Any]]
_FEW_LOOKUPS = 16


@dataclass(frozen=True)
class Ranked:
    """A column encoded as its sorted distinct values and a code for each row."""

    values: pa.Array
    codes: Codes
    """An index into `values` for each row. A blank is one past the end, so it sorts last."""
    counted: NDArray[np.int64] | None = None

    @cached_property
    def rows(self) -> NDArray[np.int64]:
        """The number of rows that have each code."""
        return count_codes(self.codes, self.blank + 1) if self.counted is None else self.counted

    @property
    def blank(self) -> int:
        return len(self.values)

    @property
    def nbytes(self) -> int:
        return int(self.values.nbytes + self.codes.nbytes)

    def decode(self, codes: Indexes) -> pa.Array:
        return self.values.take(pa.array(codes, mask=codes == self.blank))

    def encode(self, values: pa.Array) -> Indexes:
        """The codes of values that the column holds."""
        if len(values) * 500 > len(self.values) and len(values) > _FEW_LOOKUPS:
            found = pc.index_in(values, self.values).fill_null(self.blank)
            return np.asarray(found, dtype=np.int64)
        codes = [self.blank if v is None else index_of(self.values, v) for v in to_values(values)]
        return np.array(codes, dtype=np.int64)

    def place_of(self, value: Value) -> int:
        return index_of(self.values, value)

    def grouping(self, groups: Groups) -> Codes:
        """For each code, its group, or `len(groups)` if it is in none."""
        firsts = self.encode(groups.firsts)
        lasts = firsts if groups.lasts.equals(groups.firsts) else self.encode(groups.lasts)
        numbers = np.arange(1, len(groups) + 1)
        changes = np.zeros(self.blank + 2, dtype=np.int64)
        changes[firsts] += numbers
        changes[lasts + 1] -= numbers
        found = np.cumsum(changes[:-1])
        return narrow(np.where(found > 0, found - 1, len(groups)), len(groups))


def narrow(codes: Indexes, greatest: int) -> Codes:
    return codes.astype(np.min_scalar_type(greatest), copy=False)


def rank(column: pa.Array) -> Ranked:
    if pa.types.is_dictionary(column.type):
        return _rank_entries(column)
    encoded = pc.dictionary_encode(without_zone(column))
    distinct = encoded.dictionary
    order = np.asarray(_ordering(distinct))
    places = np.full(len(distinct) + 1, len(distinct), dtype=np.min_scalar_type(len(distinct)))
    places[order] = np.arange(len(distinct))
    return Ranked(distinct.take(order), look_up(places, _indexes(encoded)))


def _rank_entries(column: pa.DictionaryArray) -> Ranked:
    """Ranks a dictionary column, whose entries may be unordered, blank, repeated or unused."""
    indexes, size = _indexes(column), len(column.dictionary)
    rows = count_codes(indexes, size + 1)
    used = np.flatnonzero(rows[:-1])
    entries = rank(column.dictionary.take(used))
    codes = np.full(size + 1, entries.blank, dtype=entries.codes.dtype)
    codes[used] = entries.codes
    counted = np.bincount(codes, rows, entries.blank + 1).astype(np.int64)
    if np.array_equal(codes[used], used) and not rows[-1]:
        return Ranked(entries.values, indexes.view(f"u{indexes.itemsize}"), counted)
    return Ranked(entries.values, look_up(codes, indexes), counted)


def in_order(column: pa.Array) -> pa.Array:
    """The column with its dictionary sorted, so that its indices can serve as its codes."""
    if not pa.types.is_dictionary(column.type):
        return column
    ranked, kind = rank(column), column.type.value_type
    entries = pa.concat_arrays([ranked.values.cast(kind), pa.nulls(1, kind)])
    indices = ranked.codes.astype(np.min_scalar_type(-len(entries) - 1))
    return pa.DictionaryArray.from_arrays(indices, entries, safe=False)


def _indexes(column: pa.DictionaryArray) -> Indexes:
    """The column's dictionary indices, with a null as one past the dictionary's end."""
    indices = column.indices
    if indices.null_count:
        indices = indices.cast(pa.int32()).fill_null(len(column.dictionary))
    return np.asarray(indices)


def _ordering(distinct: pa.Array) -> pa.Array:
    if not pa.types.is_large_string(distinct.type):
        return pc.sort_indices(distinct)
    folded = pc.ascii_lower(distinct)
    foreign = pc.invert(pc.string_is_ascii(distinct))
    if foreign.true_count:
        refolded = [fold(text) for text in distinct.filter(foreign).to_pylist()]
        folded = pc.replace_with_mask(folded, foreign, pa.array(refolded, pa.large_string()))
    keys = pa.table({"folded": folded, "exact": distinct})
    return pc.sort_indices(keys, [("folded", "ascending"), ("exact", "ascending")])
