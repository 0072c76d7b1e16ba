"""Values as they travel in Arrow arrays."""

from bisect import bisect_left, bisect_right
from contextlib import suppress
from decimal import Decimal
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dashboard.columns import Column, ColumnType, Value, header_of, order_key
from dashboard.tables.questions import Condition, Interval

_FEW_VALUES = 30
_LAST = int(np.datetime64("9999-12-31T23:59:59.999999").astype(np.int64))


def column_of(field: pa.Field) -> Column:
    kind = field.type.value_type if pa.types.is_dictionary(field.type) else field.type
    names: list[tuple[bool, ColumnType]] = [
        (pa.types.is_integer(kind) or pa.types.is_decimal(kind), "integer"),
        (pa.types.is_floating(kind), "number"),
        (pa.types.is_date(kind), "date"),
        (pa.types.is_timestamp(kind), "datetime"),
        (pa.types.is_time(kind), "time"),
        (pa.types.is_boolean(kind), "boolean"),
    ]
    name: ColumnType = next((name for holds, name in names if holds), "text")
    return Column(field.name, name, name == "datetime" and kind.tz is not None, header_of(field))


def without_zone(values: pa.Array) -> pa.Array:
    """The values without a time zone. `Column.utc` remembers that they are in UTC."""
    if pa.types.is_timestamp(values.type) and values.type.tz:
        return values.cast(pa.timestamp(values.type.unit))
    return values


def whole(column: pa.ChunkedArray) -> pa.Array:
    """The column as one array, without a copy if it has one chunk."""
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()


def decoded(cells: pa.Array) -> pa.Array:
    return cells.dictionary_decode() if pa.types.is_dictionary(cells.type) else cells


def plain_cells(cells: pa.Array) -> pa.Array:
    return without_zone(decoded(cells))


def to_values(array: pa.Array) -> list[Any]:
    values: list[Any] = array.to_pylist()
    if pa.types.is_decimal(array.type):
        return [None if value is None else int(value) for value in values]
    return values


def value_at(array: pa.Array, index: int) -> Any:
    value = array[index].as_py()
    return int(value) if isinstance(value, Decimal) else value


def index_of(ordered: pa.Array, value: Value, *, after: bool = False) -> int:
    """Where `value` would go in an ordered array without blanks: before its equal, or after."""
    search = bisect_right if after else bisect_left
    return search(range(len(ordered)), order_key(value), key=lambda at: _key_at(ordered, at))


def _key_at(ordered: pa.Array, index: int) -> Any:
    return order_key(value_at(ordered, index))


def span_of(ordered: pa.Array, interval: Interval) -> tuple[int, int]:
    """The slice of an ordered array that lies in the interval."""
    start, stop = 0, len(ordered)
    if interval.low is not None:
        start = index_of(ordered, interval.low, after=not interval.with_low)
    if interval.high is not None:
        stop = index_of(ordered, interval.high, after=interval.with_high)
    return start, max(start, stop)


def passing(ordered: pa.Array, condition: Condition) -> NDArray[np.bool_]:
    """Whether each of these distinct values passes, and last whether a blank does."""
    passes = np.zeros(len(ordered) + 1, dtype=bool)
    for interval in condition.intervals:
        passes[slice(*span_of(ordered, interval))] = True
    passes[_places_of(ordered, condition.values)] = True
    if condition.like is not None:
        passes[:-1] |= matches_like(ordered, condition.like)
    passes[_places_of(ordered, condition.apart_from)] = False
    passes[-1] = condition.blank
    return ~passes if condition.negated else passes


def _places_of(ordered: pa.Array, values: tuple[Value, ...]) -> list[int]:
    """The indexes in `ordered` of the values that it holds. Many are looked up in one pass."""
    if (
        len(values) > _FEW_VALUES
        and len({*map(type, values), type(value_at(ordered, 0)) if len(ordered) else None}) == 1
    ):
        with suppress(pa.ArrowException, OverflowError):
            return list(
                pc.index_in(pa.array(values, ordered.type), ordered).drop_null().to_pylist()
            )
    return [at for value in values for at in range(*span_of(ordered, Interval(value, value)))]


def to_floats(values: pa.Array) -> NDArray[np.float64]:
    """The values as floats: numbers as they are, dates and times in microseconds, blanks NaN."""
    if pa.types.is_date(values.type):
        values = values.cast(pa.timestamp("us"))
    if pa.types.is_temporal(values.type):
        values = values.cast(pa.int64())
    return np.asarray(values.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False))


def on_scale(places: NDArray[np.float64], kind: pa.DataType) -> pa.Array:
    """The inverse of `to_floats`, for averages. An average of dates is the day it falls on."""
    numbers = pa.array(places, from_pandas=True)
    if not pa.types.is_temporal(kind):
        return numbers
    # Rounding must not carry the last moment of the year 9999 past it.
    microseconds = pc.min_element_wise(pc.round(numbers).cast(pa.int64()), _LAST, skip_nulls=False)
    if pa.types.is_date(kind):
        return pc.floor_temporal(microseconds.cast(pa.timestamp("us")), unit="day").cast(kind)
    return microseconds.cast(kind)


def midway(lower: pa.Array, upper: pa.Array) -> pa.Array:
    low, high = to_floats(lower), to_floats(upper)
    with np.errstate(invalid="ignore"):
        return on_scale(np.where(low == high, low, low / 2 + high / 2), lower.type)


def ranks_of(values: pa.Array) -> NDArray[np.float64]:
    """Numbers that sort as the values do. NaN is a blank."""
    distinct = pc.unique(values).drop_null()
    if pa.types.is_large_string(values.type):
        distinct = pa.array(sorted(to_values(distinct), key=order_key), values.type)
    else:
        distinct = distinct.sort()
    return to_floats(pc.index_in(values, distinct))


def to_text(values: pa.Array) -> pa.Array:
    """Values as text that can be searched, written as the sheet writes them."""
    text = values.cast(pa.large_string())
    if pa.types.is_temporal(values.type):
        return pc.replace_substring_regex(text, r"\.0+$", "")
    return text


def matches_like(values: pa.Array, pattern: str) -> NDArray[np.bool_]:
    found = pc.match_like(to_text(values), pattern, ignore_case=True).fill_null(False)
    return np.asarray(found.to_numpy(zero_copy_only=False))
